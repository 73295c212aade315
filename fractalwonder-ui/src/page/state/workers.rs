//! Starts workers. The clerk and the darkroom are hired for one task each, so neither is fetched until it is
//! needed, and its memory goes with it.

use std::cell::Cell;

use fractalwonder_ui::host::BUILD;
use js_sys::Array;
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Event, MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::browser;

const UNAVAILABLE: &str =
    "The part of Fractal Wonder that handles files could not be loaded. Check the connection, or reload";
const STOPPED: &str = "The files could not be handled, perhaps for lack of memory";
pub const UPDATED: &str = "Fractal Wonder has just been updated. Reload, and try again";

/// `query` is added to the worker's address, and is empty or starts with `&`.
pub fn start(program: &str, query: &str) -> Result<Worker, JsValue> {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    options.set_name(program);
    Worker::new_with_options(&browser::asset(&format!("loader.js?program={program}{query}")), &options)
}

/// Hears each `[message, attachment]`, or why there will be no more, and says whether it expects another.
type Hear = Box<dyn Fn(Result<Array, &'static str>) -> bool>;

/// Starts a worker, and posts it `task` once it is listening.
pub fn hire(program: &str, task: Array, hear: Hear) -> Option<Worker> {
    let worker = start(program, "").inspect_err(|_| _ = hear(Err(UNAVAILABLE))).ok()?;
    let (line, unsent) = (worker.clone(), Cell::new(Some(task)));
    let relay = move |event: Event| {
        let heard = match (unsent.take(), event.dyn_ref::<MessageEvent>().map(MessageEvent::data)) {
            (Some(task), Some(build)) if build == BUILD && line.post_message(&task).is_ok() => return,
            (Some(_), Some(_)) => Err(UPDATED),
            (unsent, None) => {
                // Or it would be reported again, as the page's own crash.
                event.prevent_default();
                Err(if unsent.is_some() { UNAVAILABLE } else { STOPPED })
            }
            (None, Some(reply)) => Ok(reply.unchecked_into()),
        };
        if !hear(heard) {
            dismiss(&line);
        }
    };
    let relay = Closure::<dyn Fn(Event)>::new(relay).into_js_value();
    worker.set_onmessage(Some(relay.unchecked_ref()));
    worker.set_onerror(Some(relay.unchecked_ref()));
    Some(worker)
}

/// Ends a worker, and its threads with it.
pub fn dismiss(worker: &Worker) {
    worker.terminate();
    worker.set_onmessage(None);
    worker.set_onerror(None);
}
