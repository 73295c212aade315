//! Wakes the studio, once however often it is asked to.

use fractalwonder_ui::host;
use gloo_timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;

#[derive(Default)]
pub struct Alarm {
    soon: bool,
    later: Option<Timeout>,
}

impl Alarm {
    /// After the messages already waiting, so that a burst of them is answered once.
    pub fn soon(&mut self) {
        if !std::mem::replace(&mut self.soon, true) {
            spawn_local(async {
                host::breathe().await;
                super::with(|studio| {
                    studio.alarm.soon = false;
                    studio.turn();
                });
            });
        }
    }

    /// Replaces the timer. With `None` the worker sleeps until a message comes.
    pub fn later(&mut self, milliseconds: Option<u32>) {
        self.later = milliseconds.map(|delay| Timeout::new(delay, || super::with(super::Studio::turn)));
    }
}
