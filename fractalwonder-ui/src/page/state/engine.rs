//! The line to the engine worker, which is started with the page.

use std::ops::Deref;

use fractalwonder_ui::protocol::{Backend, Reply, Request, State};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::{Line, Notices, Severity};
use crate::browser;

const ONE_THREAD: &str = "Drawing on one thread, which is slower: this host or browser allows no more.";

/// A reference, since most of the page's closures hold a copy.
#[derive(Clone, Copy)]
pub struct Engine(&'static Line);

impl Deref for Engine {
    type Target = Line;

    fn deref(&self) -> &Line {
        self.0
    }
}

impl Engine {
    pub(super) fn new(notices: Notices) -> Self {
        Self(Box::leak(Box::new(Line::new("engine", notices))))
    }

    /// `heard` gets the replies that are not about the engine itself.
    pub(super) fn start(self, heard: impl Fn(Reply, JsValue) + 'static) {
        let backend = match Backend::forced_by(&window().location().search().unwrap_or_default()) {
            Ok(Some(Backend::Cpu)) => "cpu",
            Ok(Some(Backend::Gpu)) => "gpu",
            Ok(None) => "auto",
            Err(problem) => {
                self.notices.show(Severity::Problem, format!("Part of this address was ignored. {problem}."));
                "auto"
            }
        };
        if !browser::is_isolated() {
            self.notices.add(Severity::Note, ONE_THREAD);
        }
        self.0.start(format!("&backend={backend}"), heard);
        let describe_display =
            move || self.send(Request::Display { hidden: document().hidden(), wide: browser::has_wide_gamut() });
        describe_display();
        browser::watch_display(describe_display);
        Effect::new(move || {
            if self.status.read().state == State::Done {
                browser::announce_picture();
            }
        });
    }
}
