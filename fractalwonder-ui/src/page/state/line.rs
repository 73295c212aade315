//! The page's end of a line to a worker that draws.
//!
//! Requests are held until the worker is ready and has canvases. One that crashes is replaced, and is told again
//! whatever still stands. If it crashes again on the same Scene, the next is not shown that Scene, so the user can move
//! on. If it crashes even so, the line is dead. Only a new Scene resets that count, so nothing restarts in a loop.

use std::rc::Rc;

use fractalwonder_ui::host::BUILD;
use fractalwonder_ui::protocol::{ErrandNews, Reply, Request, State, Status};
use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{HtmlCanvasElement, Worker};

use super::{Notices, Severity, workers};

const RESTARTED: &str = "The drawing engine stopped, perhaps for lack of memory, and has been restarted.";
const SHUNNED: &str = "the engine stops on it, perhaps for lack of memory. Undo, or try a smaller window";
const STOPPED: &str = "The drawing engine keeps stopping. Reloading keeps your place.";
const UNAVAILABLE: &str = "The drawing engine could not be loaded. Check the connection, or try a newer browser.";

/// Places in `Inner::standing`.
const SCENE: usize = 1;
const PORTRAIT: usize = 3;

#[derive(Default)]
struct Inner {
    heard: Option<Rc<dyn Fn(Reply, JsValue)>>,
    worker: Option<Worker>,
    is_ready: bool,
    has_canvases: bool,
    /// Messages for when it is ready, each as `[request, transfer]`.
    held: Vec<Array>,
    /// The last message of each kind that holds until the next of its kind.
    standing: [Option<Array>; 4],
    /// That of the Scene on show, unless it is another worker's.
    serial: Option<u32>,
    /// Since the last Scene was sent.
    crashes: u32,
    search: Option<u32>,
    raw_data_owed: u32,
    /// What the workers before this one had computed.
    earlier_samples: u64,
}

impl Inner {
    fn hold(&mut self, request: &Request, message: Array) {
        self.remember(request, &message);
        if matches!(request, Request::Canvases) {
            // The worker has nowhere to draw until it has these, so they go first.
            self.held.insert(0, message);
            self.has_canvases = true;
        } else {
            self.held.push(message);
        }
    }

    fn remember(&mut self, request: &Request, message: &Array) {
        let place = match *request {
            Request::Display { .. } => 0,
            Request::Show { serial, .. } => {
                (self.serial, self.crashes) = (Some(serial), 0);
                SCENE
            }
            Request::Rest => {
                self.serial = None;
                SCENE
            }
            Request::Inspect { .. } | Request::StopInspecting => 2,
            Request::Portrait(_) => PORTRAIT,
            Request::Search { id, .. } => return self.search = Some(id),
            Request::RawData => return self.raw_data_owed += 1,
            _ => return,
        };
        self.standing[place] = Some(message.clone());
    }

    fn hang_up(&mut self) {
        self.worker.take().inspect(workers::dismiss);
        (self.is_ready, self.has_canvases) = (false, false);
    }
}

#[derive(Clone, Copy)]
pub struct Line {
    program: &'static str,
    /// That of its dying.
    gravity: Severity,
    inner: StoredValue<Inner, LocalStorage>,
    pub(super) notices: Notices,
    /// The worker's last report, which may be about an earlier Scene.
    pub status: RwSignal<Status>,
    /// Zero until it has started.
    pub threads: RwSignal<u32>,
    pub failed: RwSignal<bool>,
    restarts: RwSignal<u32>,
}

impl Line {
    pub(super) fn new(program: &'static str, gravity: Severity, notices: Notices) -> Self {
        Self {
            program,
            gravity,
            inner: StoredValue::new_local(Inner::default()),
            notices,
            status: RwSignal::default(),
            threads: RwSignal::new(0),
            failed: RwSignal::new(false),
            restarts: RwSignal::new(0),
        }
    }

    /// `heard` gets the replies that are not about the worker itself.
    pub(super) fn start(self, heard: impl Fn(Reply, JsValue) + 'static) {
        self.inner.write_value().heard = Some(Rc::new(heard));
        self.connect();
    }

    /// A view that is built anew for each worker. A canvas dies with its worker, so whatever gives one needs this.
    pub fn each_run(self, view: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
        let view: Box<dyn Fn() -> AnyView + Send + Sync> = Box::new(view);
        let keyed = move || {
            // Leptos keeps the elements of a view whose type is unchanged, so the type alternates.
            let (is_odd, view) = (self.restarts.get() % 2 == 1, untrack(&view));
            if is_odd { vec![view].into_any() } else { view }
        };
        keyed.into_any()
    }

    /// Hands the canvases over for good.
    pub fn give(self, request: Request, canvases: &[HtmlCanvasElement]) {
        match canvases.iter().map(HtmlCanvasElement::transfer_control_to_offscreen).collect() {
            Ok(canvases) => self.post(request, &canvases),
            Err(_) => self.fail("This browser is too old to draw in the background. Try a newer one."),
        }
    }

    pub fn send(self, request: Request) {
        let is_shunning = self.inner.read_value().crashes > 1;
        match request {
            Request::RawData if is_shunning => self.pass_on(Reply::RawData, JsValue::UNDEFINED),
            // It may be of the very Scene, and one more crash would be the last.
            Request::Portrait(Some(_)) if is_shunning => {}
            request => self.post(request, &Array::new()),
        }
    }

    #[expect(clippy::needless_pass_by_value, reason = "a request is made to be sent, and callers would only add `&`")]
    fn post(self, request: Request, transfer: &Array) {
        if self.failed.get_untracked() {
            return;
        }
        let message = Array::of2(&serde_wasm_bindgen::to_value(&request).unwrap_or_default(), transfer);
        self.inner.write_value().hold(&request, message);
        self.flush();
    }

    fn flush(self) {
        let mut inner = self.inner.write_value();
        let Some(worker) = inner.worker.clone().filter(|_| inner.is_ready && inner.has_canvases) else { return };
        let post = |message: Array| worker.post_message_with_transfer(&message, &message.get(1)).is_ok();
        let is_sent = inner.held.drain(..).all(post);
        drop(inner);
        if !is_sent {
            self.fail("The drawing engine cannot be reached.");
        }
    }

    fn connect(self) {
        let hear = move |message: Option<JsValue>| match message {
            Some(message) => self.hear(message),
            None => self.restart(),
        };
        match workers::engage(self.program, hear) {
            Some(worker) => self.inner.write_value().worker = Some(worker),
            None => self.fail("This browser would not start the drawing engine."),
        }
    }

    fn hear(self, message: JsValue) {
        match workers::read(message) {
            Some((Reply::Ready { build, threads }, _)) if build == BUILD => {
                self.threads.set(threads);
                self.inner.write_value().is_ready = true;
                self.flush();
            }
            Some((Reply::Ready { .. }, _)) | None => {
                self.fail("Fractal Wonder has just been updated. Reload to go on.");
            }
            Some((Reply::Status(status), _)) => self.note(status),
            Some((Reply::WithoutGpu(why), _)) => {
                self.notices.report(Severity::Passing, &format!("Drawing on the CPU, because {why}."));
            }
            Some((reply, attachment)) => self.pass_on(reply, attachment),
        }
    }

    fn pass_on(self, reply: Reply, attachment: JsValue) {
        let mut inner = self.inner.write_value();
        inner.raw_data_owed = inner.raw_data_owed.saturating_sub(matches!(reply, Reply::RawData).into());
        let heard = inner.heard.clone();
        drop(inner);
        if let Some(heard) = heard {
            heard(reply, attachment);
        }
    }

    fn note(self, mut status: Status) {
        if let (State::Error, Some(error)) = (status.state, &status.error) {
            self.notices.report(Severity::Problem, &format!("This view cannot be drawn: {error}."));
        }
        status.samples_computed += self.inner.read_value().earlier_samples;
        self.status.set(status);
    }

    fn restart(self) {
        let mut inner = self.inner.write_value();
        inner.crashes += 1;
        let Inner { is_ready, crashes, serial, search, .. } = *inner;
        if !is_ready || crashes > 2 {
            drop(inner);
            if crashes > 1 {
                // The word on an earlier crash no longer holds.
                self.notices.dismiss();
            }
            return self.fail(if is_ready { STOPPED } else { UNAVAILABLE });
        }
        inner.hang_up();
        let is_shunned = crashes == 2;
        if is_shunned {
            (inner.standing[SCENE], inner.standing[PORTRAIT]) = (None, None);
        }
        inner.held = inner.standing.iter().flatten().cloned().collect();
        inner.earlier_samples = self.status.read_untracked().samples_computed;
        let owed = std::mem::take(&mut inner.raw_data_owed);
        drop(inner);

        *self.restarts.write() += 1;
        self.connect();
        if let Some(id) = search {
            self.pass_on(
                Reply::Search { id, news: ErrandNews::Failed("the search stopped".into()) },
                JsValue::UNDEFINED,
            );
        }
        (0..owed).for_each(|_| self.send(Request::RawData));
        if let Some(serial) = serial.filter(|_| is_shunned) {
            self.notices.dismiss();
            self.note(Status { serial, state: State::Error, error: Some(SHUNNED.into()), ..Status::default() });
        } else {
            self.note(Status::default());
            self.notices.report(Severity::Problem, RESTARTED);
        }
    }

    fn fail(self, message: &str) {
        self.inner.write_value().hang_up();
        self.failed.set(true);
        self.notices.report(self.gravity, message);
    }

    /// Gives a dead line another try.
    pub(super) fn revive(self) {
        if !self.failed.get_untracked() {
            return;
        }
        self.inner.update_value(|inner| {
            (inner.standing[SCENE], inner.crashes, inner.raw_data_owed) = (None, 0, 0);
            inner.held = inner.standing.iter().flatten().cloned().collect();
        });
        self.failed.set(false);
        *self.restarts.write() += 1;
        self.connect();
    }
}
