//! The one message that the page shows at a time.

use std::time::Duration;

use leptos::prelude::*;

use crate::browser;

const PASSING: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    /// Goes away by itself.
    Passing,
    /// Stays until it is dismissed or the user moves on.
    Problem,
    /// Nothing but a reload will mend it.
    Fatal,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub severity: Severity,
    pub text: String,
    shown_at: f64,
}

#[derive(Clone, Copy)]
pub struct Notices(RwSignal<Option<Notice>>);

impl Notices {
    pub(super) fn new() -> Self {
        Self(RwSignal::new(None))
    }

    pub fn current(self) -> Option<Notice> {
        self.0.get()
    }

    pub fn show(self, severity: Severity, text: impl Into<String>) {
        if self.is_fatal() {
            return;
        }
        let notice = Some(Notice { severity, text: text.into(), shown_at: browser::now() });
        self.0.set(notice.clone());
        if severity == Severity::Passing {
            set_timeout(
                move || _ = self.0.try_maybe_update(|now| (*now == notice && now.take().is_some(), ())),
                PASSING,
            );
        }
    }

    pub fn dismiss(self) {
        if !self.is_fatal() {
            self.0.maybe_update(|notice| notice.take().is_some());
        }
    }

    /// Copies `text`, and says whether that worked. `what` starts a sentence.
    pub fn copy(self, what: &'static str, text: String) {
        leptos::task::spawn_local(async move {
            if browser::copy(&text).await {
                self.show(Severity::Passing, format!("{what} copied."));
            } else {
                self.show(Severity::Problem, "The browser refused to copy. The address bar holds this view too.");
            }
        });
    }

    fn is_fatal(self) -> bool {
        self.0.with_untracked(|notice| notice.as_ref().is_some_and(|notice| notice.severity == Severity::Fatal))
    }
}
