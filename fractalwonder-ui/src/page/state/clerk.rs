//! The page's end of the line to the clerk. Each task has a worker of its own, so none is fetched until it is
//! needed, and its memory goes with it.

use std::cell::Cell;
use std::rc::Rc;

use fractalwonder_ui::files::{Answer, Step, Task};
use js_sys::Array;
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Event, MessageEvent, Worker, WorkerOptions, WorkerType};

use super::engine::BUILD;

const UNAVAILABLE: &str = "The part of Fractal Wonder that handles files could not be loaded. Check the connection.";
const STOPPED: &str = "The files could not be handled, perhaps for lack of memory.";
const UPDATED: &str = "Fractal Wonder has just been updated. Reload, and try again.";

fn problem(text: &str) -> Answer {
    vec![(Step::Problem, text.into())]
}

pub fn ask(task: &Task, files: &Array, done: Rc<dyn Fn(Answer, JsValue)>) {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let worker = Worker::new_with_options(&format!("./clerk-loader.js?build={BUILD}"), &options);
    let (Ok(worker), Ok(task)) = (worker, serde_wasm_bindgen::to_value(task)) else {
        return done(problem(UNAVAILABLE), JsValue::UNDEFINED);
    };
    let (line, unsent) = (worker.clone(), Cell::new(Some(Array::of2(&task, files))));
    let hear = move |event: Event| {
        let data = event.dyn_ref::<MessageEvent>().map(MessageEvent::data);
        let (answer, attachment) = match (unsent.take(), data) {
            (Some(task), Some(build)) if build == BUILD && line.post_message(&task).is_ok() => return,
            (Some(_), Some(_)) => (problem(UPDATED), JsValue::UNDEFINED),
            (unsent, None) => {
                // Or it would be reported again, as the page's own crash.
                event.prevent_default();
                (problem(if unsent.is_some() { UNAVAILABLE } else { STOPPED }), JsValue::UNDEFINED)
            }
            (None, Some(reply)) => {
                let reply: Array = reply.unchecked_into();
                (serde_wasm_bindgen::from_value(reply.get(0)).unwrap_or_else(|_| problem(UPDATED)), reply.get(1))
            }
        };
        line.terminate();
        line.set_onmessage(None);
        line.set_onerror(None);
        done(answer, attachment);
    };
    let hear = Closure::<dyn Fn(Event)>::new(hear).into_js_value();
    worker.set_onmessage(Some(hear.unchecked_ref()));
    worker.set_onerror(Some(hear.unchecked_ref()));
}
