//! Finding a minibrot and saving a PNG: one at a time, with progress, and open to cancelling.

use fractalwonder_core::Scene;
use fractalwonder_ui::protocol::{Errand, ErrandNews, Framed, Request};
use fractalwonder_ui::text::format;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};

use super::{Engine, Explorer, Notices, Severity};
use crate::browser;

#[derive(Clone)]
pub struct Running {
    pub errand: Errand,
    pub fraction: f64,
    /// The Scene that it started from.
    scene: Scene,
}

#[derive(Clone, Copy)]
pub struct Errands {
    pub running: RwSignal<Option<Running>>,
    last_id: StoredValue<u32>,
    explorer: Explorer,
    engine: Engine,
    notices: Notices,
}

impl Errands {
    pub(super) fn new(explorer: Explorer, engine: Engine, notices: Notices) -> Self {
        let errands = Self { running: RwSignal::new(None), last_id: StoredValue::new(0), explorer, engine, notices };
        Effect::new(move || {
            explorer.with(|_| ());
            if engine.failed.get() || errands.is_left_behind() {
                errands.cancel();
            }
        });
        errands
    }

    pub fn start(self, errand: Errand) {
        self.explorer.settle();
        self.explorer.acknowledge();
        if self.engine.failed.get_untracked() {
            return;
        }
        let scene = self.explorer.scene();
        *self.last_id.write_value() += 1;
        let picture = Framed::new(&scene, self.explorer.screen().size);
        self.engine.send(Request::Errand { id: self.last_id.get_value(), errand, picture });
        self.running.set(Some(Running { errand, fraction: 0.0, scene }));
    }

    /// Finds the nearest minibrot, and goes all the way to it.
    pub fn find_minibrot(self) {
        self.start(Errand::FindMinibrot { share_of_the_way: 1.0 });
    }

    /// False if there was nothing to cancel.
    pub fn cancel(self) -> bool {
        self.engine.send(Request::CancelErrand);
        self.finish().is_some()
    }

    pub fn is_searching(self) -> bool {
        self.running
            .with_untracked(|running| running.as_ref().is_some_and(|running| running.errand != Errand::ExportPng))
    }

    /// Whether the user has moved on from where a search began, and would not want to be pulled back.
    fn is_left_behind(self) -> bool {
        let began = self.running.get_untracked().map(|running| running.scene.subject);
        self.is_searching() && began != Some(self.explorer.scene().subject)
    }

    fn finish(self) -> Option<Running> {
        self.running.try_maybe_update(|running| (running.is_some(), running.take())).flatten()
    }

    pub(super) fn hear(self, id: u32, news: ErrandNews, attachment: &JsValue) {
        if id != self.last_id.get_value() || self.is_left_behind() {
            return;
        }
        if let ErrandNews::Progress(fraction) = news {
            return self.running.update(|running| running.iter_mut().for_each(|running| running.fraction = fraction));
        }
        let Some(Running { errand, scene, .. }) = self.finish() else { return };
        let outcome = match news {
            ErrandNews::Found { link, period } => self.arrive(&link, period, errand),
            ErrandNews::Failed(problem) => Err(problem),
            ErrandNews::Exported | ErrandNews::Progress(_) => save(attachment, &scene),
        };
        match outcome {
            Ok(text) => self.notices.show(Severity::Passing, text),
            Err(problem) => self.notices.show(Severity::Problem, format!("{}.", format::title(&problem))),
        }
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

fn save(file: &JsValue, scene: &Scene) -> Result<String, String> {
    let name =
        format!("fractal-wonder-{}.png", format::zoom(&scene.subject.view.zoom).replace(',', "").replace('×', "x"));
    browser::download(file.unchecked_ref(), &name).map_err(|_| "the browser would not save the file")?;
    Ok(format!("Saved {name}."))
}
