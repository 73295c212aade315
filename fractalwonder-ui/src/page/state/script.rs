//! `window.fractalwonder`, for scripts and tests. Outside scripts rely on its names.

use std::collections::VecDeque;

use fractalwonder_ui::protocol::{Backend, Phases, Request, State};
use futures_channel::oneshot;
use js_sys::{Object, Promise, Reflect};
use leptos::prelude::*;
use serde::Serialize;
use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;

use super::{Engine, Errands, Explorer};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    state: State,
    backend: Backend,
    threads: u32,
    samples_computed: f64,
    render_ms: f64,
    phases: Phases,
}

#[derive(Clone, Copy)]
pub struct Script {
    /// Calls of `rawData`, which the engine answers in order.
    waiting: StoredValue<VecDeque<oneshot::Sender<JsValue>>, LocalStorage>,
    explorer: Explorer,
    engine: Engine,
    errands: Errands,
    file_tasks: StoredValue<u32>,
}

impl Script {
    pub fn install(explorer: Explorer, engine: Engine, &errands: &Errands, file_tasks: StoredValue<u32>) -> Self {
        let script = Self { waiting: StoredValue::new_local(VecDeque::new()), explorer, engine, errands, file_tasks };
        let status = Closure::<dyn Fn() -> JsValue>::new(move || script.status());
        let raw_data = Closure::<dyn Fn() -> Promise>::new(move || script.raw_data());
        let api = Object::new();
        // Setting a property of a plain object cannot fail.
        _ = Reflect::set(&api, &"status".into(), &status.into_js_value());
        _ = Reflect::set(&api, &"rawData".into(), &raw_data.into_js_value());
        _ = Reflect::set(&window(), &"fractalwonder".into(), &api);
        Effect::new(move || {
            if engine.failed.get() {
                script.waiting.write_value().clear();
            }
        });
        script
    }

    pub fn deliver(self, data: JsValue) {
        let caller = self.waiting.write_value().pop_front();
        if let Some(caller) = caller.filter(|_| !data.is_undefined()) {
            _ = caller.send(data);
        }
    }

    fn status(self) -> JsValue {
        self.explorer.catch_up();
        let report = self.engine.status.get_untracked();
        let state = match self.explorer.state() {
            State::Done if self.errands.is_searching() || self.file_tasks.get_value() > 0 => State::Rendering,
            state => state,
        };
        let status = Status {
            state,
            backend: report.backend,
            threads: self.engine.threads.get_untracked(),
            samples_computed: report.samples_computed as f64,
            render_ms: report.render_ms,
            phases: report.phases,
        };
        serde_wasm_bindgen::to_value(&status).unwrap_or_default()
    }

    fn raw_data(self) -> Promise {
        self.explorer.catch_up();
        let (caller, answer) = oneshot::channel();
        if !self.engine.failed.get_untracked() {
            self.waiting.write_value().push_back(caller);
            self.engine.send(Request::RawData);
        }
        wasm_bindgen_futures::future_to_promise(async {
            answer.await.map_err(|_| js_sys::Error::new("the picture could not be rendered").into())
        })
    }
}
