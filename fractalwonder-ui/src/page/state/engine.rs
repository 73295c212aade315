//! The page's end of the line to the engine worker.

use fractalwonder_ui::host::BUILD;
use fractalwonder_ui::protocol::{Backend, Reply, Request, State, Status};
use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{HtmlCanvasElement, MessageEvent, Worker};

use super::{Notices, Severity, workers};
use crate::browser;

enum Line {
    /// Requests, and what they transfer, held until the engine can hear them.
    Waiting(Vec<(Request, Array)>),
    Open(Worker),
    Dead,
}

#[derive(Clone, Copy)]
pub struct Engine {
    line: StoredValue<Line, LocalStorage>,
    notices: Notices,
    /// The engine's last report, which may be about an earlier Scene.
    pub status: RwSignal<Status>,
    /// Zero until it has started.
    pub threads: RwSignal<u32>,
    pub failed: RwSignal<bool>,
}

impl Engine {
    pub(super) fn new(notices: Notices) -> Self {
        Self {
            line: StoredValue::new_local(Line::Waiting(Vec::new())),
            notices,
            status: RwSignal::default(),
            threads: RwSignal::new(0),
            failed: RwSignal::new(false),
        }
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
        let Ok(worker) = workers::start("engine", &format!("&backend={backend}")) else {
            return self.fail("This browser would not start the drawing engine.");
        };
        let describe_display =
            move || self.send(Request::Display { hidden: document().hidden(), wide: browser::has_wide_gamut() });
        describe_display();
        browser::watch_display(describe_display);
        let stopped = worker.clone();
        browser::listen(&worker, "error", move |_: &JsValue| {
            stopped.terminate();
            self.fail(match self.threads.get_untracked() {
                0 => "The drawing engine could not be loaded. Check the connection, or try a newer browser.",
                _ => "The drawing engine stopped, perhaps for lack of memory. Reloading keeps your place.",
            });
        });
        browser::listen(&worker.clone(), "message", move |event: &MessageEvent| {
            let message: Array = event.data().unchecked_into();
            match serde_wasm_bindgen::from_value(message.get(0)) {
                Ok(Reply::Ready { build, threads }) if build == BUILD => self.open(worker.clone(), threads),
                Ok(Reply::Ready { .. }) | Err(_) => self.fail("Fractal Wonder has just been updated. Reload to go on."),
                Ok(Reply::Status(status)) => self.note(status),
                Ok(Reply::WithoutGpu(why)) => {
                    self.notices.show(Severity::Passing, format!("Drawing on the CPU, because {why}."));
                }
                Ok(reply) => heard(reply, message.get(1)),
            }
        });
    }

    /// Hands the canvases over for good.
    pub fn give(self, request: Request, canvases: &[HtmlCanvasElement]) {
        match canvases.iter().map(HtmlCanvasElement::transfer_control_to_offscreen).collect() {
            Ok(canvases) => self.post(request, canvases),
            Err(_) => self.fail("This browser is too old to draw in the background. Try a newer one."),
        }
    }

    pub fn send(self, request: Request) {
        self.post(request, Array::new());
    }

    fn post(self, request: Request, transfer: Array) {
        let sent = self.line.try_update_value(|line| match line {
            Line::Waiting(held) => {
                // The engine has nowhere to draw until it has these.
                let place = if matches!(request, Request::Canvases) { 0 } else { held.len() };
                held.insert(place, (request, transfer));
                true
            }
            Line::Open(worker) => serde_wasm_bindgen::to_value(&request).is_ok_and(|request| {
                worker.post_message_with_transfer(&Array::of2(&request, &transfer), &transfer).is_ok()
            }),
            Line::Dead => true,
        });
        if sent == Some(false) {
            self.fail("The drawing engine cannot be reached.");
        }
    }

    fn open(self, worker: Worker, threads: u32) {
        if self.failed.get_untracked() {
            return;
        }
        self.threads.set(threads);
        if let Some(Line::Waiting(held)) =
            self.line.try_update_value(|line| std::mem::replace(line, Line::Open(worker)))
        {
            for (request, transfer) in held {
                self.post(request, transfer);
            }
        }
    }

    fn note(self, status: Status) {
        if let (State::Error, Some(error)) = (status.state, &status.error) {
            self.notices.show(Severity::Problem, format!("This view cannot be drawn: {error}."));
        }
        self.status.set(status);
    }

    fn fail(self, message: &str) {
        self.line.set_value(Line::Dead);
        self.failed.set(true);
        self.notices.show(Severity::Fatal, message);
    }
}
