//! Opening and saving files.

use fractalwonder_core::Palette;
use leptos::prelude::*;
use web_sys::Blob;

/// What an opened file leaves for the user to decide.
#[derive(Clone)]
pub enum Offer {
    Palettes { file: String, palettes: Vec<Palette> },
    Image { name: String, file: Blob },
}

#[derive(Clone, Copy)]
pub struct Files {
    /// Whoever shows it clears it.
    pub offer: RwSignal<Option<Offer>, LocalStorage>,
}

impl Files {
    pub(super) fn new() -> Self {
        Self { offer: RwSignal::new_local(None) }
    }

    pub fn choose(self) {}

    pub fn choose_image(self) {}

    pub fn save_palettes(self, _palettes: Vec<Palette>) {}
}
