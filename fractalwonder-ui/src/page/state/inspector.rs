//! The inspector: whether it is on, and what the engine last said of the point under the pointer.

use fractalwonder_ui::inspection::Report;
use fractalwonder_ui::navigation::Position;
use fractalwonder_ui::protocol::Request;
use leptos::prelude::*;

use super::{Engine, Explorer};

#[derive(Clone, Copy)]
pub struct Inspector {
    pub on: RwSignal<bool>,
    /// Empty until the present picture has been inspected.
    pub report: RwSignal<Report>,
    engine: Engine,
}

impl Inspector {
    pub(super) fn new(explorer: Explorer, engine: Engine) -> Self {
        let inspector = Self { on: RwSignal::new(false), report: RwSignal::default(), engine };
        Effect::new(move || {
            // The middle, so that it says something at once, and the arrow keys can bring a point to it.
            if inspector.on.get() {
                inspector.point_at(explorer.screen().middle());
            } else {
                engine.send(Request::StopInspecting);
            }
        });
        let subject = Memo::new(move |_| explorer.with(|scene| scene.subject.clone()));
        Effect::new(move || {
            subject.track();
            inspector.on.track();
            inspector.report.set(Report::default());
        });
        inspector
    }

    /// False if it is off.
    pub fn point_at(self, at: Position) -> bool {
        let on = self.on.get_untracked();
        if on {
            self.engine.send(Request::Inspect { x: at.re as u32, y: at.im as u32 });
        }
        on
    }

    /// False if it was off.
    pub fn close(self) -> bool {
        self.on.try_maybe_update(|on| (*on, std::mem::take(on))) == Some(true)
    }
}
