//! Finding a minibrot and exporting a picture or a movie: one at a time, with progress, and open to cancelling.

use fractalwonder_core::{Scene, Size, View};
use fractalwonder_ui::files::export::{Estimate, Output};
use fractalwonder_ui::protocol::{Errand, ErrandNews, Framed, Job, Request, Shoot};
use fractalwonder_ui::text::format;
use js_sys::{Function, Promise};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::{Darkroom, Engine, Explorer, Notices, Severity, files};
use crate::browser;

#[derive(Clone)]
pub struct Running {
    pub errand: Errand,
    pub estimate: Estimate,
    /// The Scene that it started from.
    scene: Scene,
}

#[derive(Clone, Copy)]
pub struct Errands {
    pub running: RwSignal<Option<Running>>,
    /// A movie's latest frame, as an address.
    pub preview: RwSignal<String>,
    last_id: StoredValue<u32>,
    /// Fulfils and rejects the promise of a PNG that the clipboard is waiting on.
    clipboard: StoredValue<Option<[Function; 2]>, LocalStorage>,
    darkroom: StoredValue<Option<Darkroom>, LocalStorage>,
    explorer: Explorer,
    engine: Engine,
    notices: Notices,
}

impl Errands {
    pub(super) fn new(explorer: Explorer, engine: Engine, notices: Notices) -> Self {
        let errands = Self {
            running: RwSignal::new(None),
            preview: RwSignal::default(),
            last_id: StoredValue::new(0),
            clipboard: StoredValue::new_local(None),
            darkroom: StoredValue::new_local(None),
            explorer,
            engine,
            notices,
        };
        Effect::new(move || {
            explorer.with(|_| ());
            if (engine.failed.get() && errands.is_searching()) || errands.is_left_behind() {
                errands.cancel();
            }
        });
        // A movie may have taken an hour, so the browser asks before it leaves.
        browser::listen(&window(), "beforeunload", move |event: &web_sys::Event| {
            if errands.is_filming() {
                event.prevent_default();
            }
        });
        errands
    }

    pub fn start(self, errand: Errand) {
        self.explorer.settle();
        if let (Errand::FindMinibrot { share_of_the_way }, true) = (errand, self.is_free()) {
            let picture = Framed::new(&self.explorer.scene(), self.explorer.screen().size);
            let id = self.begin(errand, self.explorer.scene());
            self.engine.send(Request::Search { id, share_of_the_way, picture });
        }
    }

    pub fn film(self, shoot: Shoot) {
        if self.is_free() {
            self.preview.set(String::new());
            self.develop(Errand::Movie, self.explorer.scene(), &Job::Movie(shoot));
        }
    }

    /// Exports the Scene on show, with this view.
    pub fn export(self, output: Output, view: View, size: Size) {
        if !self.is_free() {
            return;
        }
        let mut scene = self.explorer.scene();
        scene.subject.view = view;
        let job = Job::Export(output, Framed::new(&scene, size));
        self.develop(Errand::Export(output), scene, &job);
        if output == Output::Clipboard {
            self.copy_when_done();
        }
    }

    fn copy_when_done(self) {
        let file = Promise::new(&mut |fulfil, reject| self.clipboard.set_value(Some([fulfil, reject])));
        let (copy, id) = (browser::copy_png(&file), self.last_id.get_value());
        leptos::task::spawn_local(async move {
            let is_copied = if let Ok(copy) = copy { copy.await.is_ok() } else { false };
            // It is gone if the export was cancelled or failed, which the user knows.
            if id != self.last_id.get_value() || self.clipboard.write_value().take().is_none() {
                return;
            }
            self.cancel();
            if is_copied {
                self.notices.show(Severity::Passing, "Image copied.");
            } else {
                self.notices.show(Severity::Problem, "The browser refused to copy the image. Download it instead.");
            }
        });
    }

    /// An export may have taken minutes, so nothing replaces it.
    fn is_free(self) -> bool {
        self.explorer.acknowledge();
        if self.is_exporting() {
            self.notices.show(Severity::Passing, "An export is under way. Wait for it, or cancel it.");
        }
        !self.is_exporting() && !self.engine.failed.get_untracked()
    }

    /// Replaces any errand under way, and gives the new one's id.
    fn begin(self, errand: Errand, scene: Scene) -> u32 {
        self.cancel();
        self.running.set(Some(Running { errand, estimate: Estimate::default(), scene }));
        *self.last_id.write_value() += 1;
        self.last_id.get_value()
    }

    fn develop(self, errand: Errand, scene: Scene, job: &Job) {
        let id = self.begin(errand, scene);
        self.darkroom.set_value(Some(Darkroom::start(job, Box::new(move |news, file| self.hear(id, news, &file)))));
    }

    /// Finds the nearest minibrot, and goes all the way to it.
    pub fn find_minibrot(self) {
        self.start(Errand::FindMinibrot { share_of_the_way: 1.0 });
    }

    /// False if there was nothing to cancel.
    pub fn cancel(self) -> bool {
        if self.is_searching() {
            self.engine.send(Request::CancelSearch);
        }
        self.release_clipboard();
        self.finish().is_some()
    }

    fn release_clipboard(self) {
        if let Some([_, reject]) = self.clipboard.write_value().take() {
            _ = reject.call0(&JsValue::NULL);
        }
    }

    pub fn is_exporting(self) -> bool {
        matches!(*self.running.read_untracked(), Some(Running { errand: Errand::Export(_) | Errand::Movie, .. }))
    }

    pub fn is_filming(self) -> bool {
        matches!(*self.running.read_untracked(), Some(Running { errand: Errand::Movie, .. }))
    }

    pub fn is_searching(self) -> bool {
        matches!(*self.running.read_untracked(), Some(Running { errand: Errand::FindMinibrot { .. }, .. }))
    }

    /// Whether the user has moved on from where a search began, and would not want to be pulled back.
    fn is_left_behind(self) -> bool {
        let began = self.running.get_untracked().map(|running| running.scene.subject);
        self.is_searching() && began != Some(self.explorer.scene().subject)
    }

    fn finish(self) -> Option<Running> {
        self.darkroom.set_value(None);
        self.running.try_maybe_update(|running| (running.is_some(), running.take())).flatten()
    }

    pub(super) fn hear(self, id: u32, news: ErrandNews, attachment: &JsValue) {
        if id != self.last_id.get_value() || self.is_left_behind() {
            return;
        }
        if let ErrandNews::Progress(fraction) = news {
            if let Some(running) = &mut *self.running.write() {
                running.estimate.note(browser::now(), fraction);
            }
            return;
        }
        if let ErrandNews::Preview(address) = news {
            return self.preview.set(address);
        }
        let Some(Running { errand, scene, .. }) = self.finish() else { return };
        let outcome = match news {
            ErrandNews::Found { link, period } => self.arrive(&link, period, errand),
            ErrandNews::Failed(problem) => {
                self.release_clipboard();
                Err(problem)
            }
            _ => return self.deliver(errand, attachment, &scene),
        };
        match outcome {
            Ok(text) => self.notices.show(Severity::Passing, text),
            Err(problem) => self.notices.show(Severity::Problem, format!("{}.", format::title(&problem))),
        }
    }

    fn deliver(self, errand: Errand, file: &JsValue, scene: &Scene) {
        let extension = match errand {
            Errand::Export(Output::Clipboard) => {
                _ = self.clipboard.get_value().map(|[fulfil, _]| fulfil.call1(&JsValue::NULL, file));
                return;
            }
            Errand::Export(Output::Raw) => ".npy",
            Errand::Movie => ".mp4",
            _ => ".png",
        };
        let (severity, text) = files::save(file, &(format::file_stem(scene) + extension));
        self.notices.show(severity, text);
    }

    fn arrive(self, link: &str, period: u64, errand: Errand) -> Result<String, String> {
        if period == 1 {
            return Ok("The nearest is the whole set. Zoom in on a branch at its edge, then try again.".into());
        }
        let found = Scene::from_link(link).map_err(|error| error.to_string())?;
        let gain = found.subject.view.zoom.to_wide() / self.explorer.view().zoom.to_wide();
        self.explorer.edit(|scene| scene.subject = found.subject);
        let period = format::count(period);
        Ok(match errand {
            _ if gain.log2() < 1.0 => {
                format!(
                    "Found a minibrot of period {period}. For a deeper one, centre on a detail of its edge and zoom in first."
                )
            }
            Errand::FindMinibrot { share_of_the_way: ..1.0 } => format!("On the way to a minibrot of period {period}."),
            _ => format!("Found a minibrot of period {period}."),
        })
    }
}
