//! The lines to the two workers that draw: the engine, which starts with the page, and the sculptor, which starts
//! with the first 3D Scene. Each request goes to the one that it concerns.

use std::ops::Deref;
use std::rc::Rc;

use fractalwonder_core::{Scene, Size};
use fractalwonder_ui::host;
use fractalwonder_ui::protocol::{Backend, Framed, Reply, Request, State, Status};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::{Line, Notices, Severity};
use crate::browser;

const ONE_THREAD: &str = "Drawing on one thread, which is slower: this host or browser allows no more.";

/// A pointer, since every closure that uses it holds a copy.
#[derive(Clone, Copy)]
pub struct Engine(&'static Lines);

impl Deref for Engine {
    type Target = Lines;

    fn deref(&self) -> &Lines {
        self.0
    }
}

pub struct Lines {
    pub plane: Line,
    pub space: Line,
    pub in_3d: RwSignal<bool>,
    /// Whether anything has been asked of the sculptor.
    pub has_sculptor: RwSignal<bool>,
    /// Those of the worker whose Scene is on show, with the samples of both.
    pub status: Signal<Status>,
    pub failed: Signal<bool>,
    /// Zero until the engine has started.
    pub threads: RwSignal<u32>,
    /// Holds cycling and animation, as a hidden tab does.
    pub is_paused: RwSignal<bool>,
    notices: Notices,
}

impl Engine {
    pub(super) fn new(notices: Notices) -> Self {
        let (plane, space, in_3d) = (
            Line::new("engine", Severity::Fatal, notices),
            Line::new("sculptor", Severity::Problem, notices),
            RwSignal::new(false),
        );
        let line = move || if in_3d.get() { space } else { plane };
        let status = Signal::derive(move || {
            let samples_computed = plane.status.read().samples_computed + space.status.read().samples_computed;
            Status { samples_computed, ..line().status.get() }
        });
        let (failed, has_sculptor) = (Signal::derive(move || line().failed.get()), RwSignal::new(false));
        Self(Box::leak(Box::new(Lines {
            plane,
            space,
            in_3d,
            has_sculptor,
            status,
            failed,
            threads: plane.threads,
            is_paused: RwSignal::new(false),
            notices,
        })))
    }

    pub fn send(self, request: Request) {
        let is_sculptors = matches!(request, Request::RawData) && self.in_3d.get_untracked();
        if is_sculptors { self.space } else { self.plane }.send(request);
    }

    fn line_for(self, is_3d: bool) -> Line {
        if is_3d && !self.has_sculptor.get_untracked() {
            self.has_sculptor.set(true);
        }
        if is_3d { self.space } else { self.plane }
    }

    pub(super) fn show(self, serial: u32, scene: &Scene, size: Size, moving: bool) {
        let is_3d = scene.subject.fractal.is_3d();
        if is_3d != self.in_3d.get_untracked() {
            self.line_for(!is_3d).send(Request::Rest);
            self.in_3d.set(is_3d);
        }
        if is_3d && !moving {
            self.space.revive();
        }
        self.line_for(is_3d).send(Request::Show { serial, picture: Framed::new(scene, size), moving });
    }

    /// Asks for a bookmark's thumbnail, in place of any other.
    pub(super) fn portray(self, scene: Option<&Scene>, screen: Size) {
        for is_3d in [false, true] {
            let own = scene.filter(|scene| scene.subject.fractal.is_3d() == is_3d);
            if own.is_some() || !is_3d || self.has_sculptor.get_untracked() {
                self.line_for(is_3d).send(Request::Portrait(own.map(|scene| Framed::new(scene, screen))));
            }
        }
    }

    /// `heard` gets the replies that are not about the engine itself.
    pub(super) fn start(self, heard: impl Fn(Reply, JsValue) + 'static) {
        if let Err(problem) = Backend::forced_by(&browser::query()) {
            self.notices.report(Severity::Problem, &format!("Part of this address was ignored. {problem}."));
        }
        if !host::is_isolated() {
            self.notices.add(Severity::Note, ONE_THREAD);
        }
        let heard = Rc::new(heard);
        let start = move |line: Line| {
            let heard = heard.clone();
            line.start(move |reply, attachment| heard(reply, attachment));
            self.describe_display(line);
        };
        start(self.plane);
        Effect::new(move || _ = self.has_sculptor.get().then(|| start(self.space)));
        let redescribe = move || {
            self.describe_display(self.plane);
            self.has_sculptor.get_untracked().then(|| self.describe_display(self.space));
        };
        browser::watch_display(redescribe);
        Effect::watch(move || self.is_paused.track(), move |(), _, _| redescribe(), false);
        Effect::new(move || {
            if self.status.read().state == State::Done {
                browser::announce_picture();
            }
        });
    }

    fn describe_display(self, line: Line) {
        let hidden = document().hidden() || self.is_paused.get_untracked();
        line.send(Request::Display { hidden, wide: browser::has_wide_gamut() });
    }
}
