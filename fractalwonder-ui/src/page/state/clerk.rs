//! The page's end of the line to the clerk.

use std::rc::Rc;

use fractalwonder_ui::files::{Answer, Step, Task};
use js_sys::Array;
use wasm_bindgen::JsValue;

use super::workers::{self, UPDATED};

pub fn ask(task: &Task, files: &Array, done: Rc<dyn Fn(Answer, JsValue)>) {
    let hear = move |heard: Result<Array, &'static str>| {
        let read =
            |reply: Array| Ok((serde_wasm_bindgen::from_value(reply.get(0)).map_err(|_| UPDATED)?, reply.get(1)));
        match heard.and_then(read) {
            Ok((answer, attachment)) => done(answer, attachment),
            Err(problem) => done(vec![(Step::Problem, format!("{problem}."))], JsValue::UNDEFINED),
        }
        false
    };
    workers::hire("clerk", Array::of2(&serde_wasm_bindgen::to_value(task).unwrap_or_default(), files), Box::new(hear));
}
