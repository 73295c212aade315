//! The settings of this device, kept in the browser's storage where it allows that.

use fractalwonder_ui::preferences::{Preferences, STORAGE_KEY};
use leptos::prelude::*;

use crate::browser;

#[derive(Clone, Copy)]
pub struct Device(RwSignal<Preferences>);

impl Device {
    pub(super) fn new() -> Self {
        Self(RwSignal::new(Preferences::read(&browser::stored(STORAGE_KEY))))
    }

    pub fn preferences(self) -> Preferences {
        self.0.get()
    }

    /// A change that cannot be stored still lasts for this visit.
    pub fn change(self, change: impl FnOnce(&mut Preferences)) {
        self.0.update(change);
        if let Some(record) = self.0.get_untracked().write_over(&browser::stored(STORAGE_KEY)) {
            browser::store(STORAGE_KEY, &record);
        }
    }
}
