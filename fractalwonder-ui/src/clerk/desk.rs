//! The clerk's end of the line to the page.

use fractalwonder_core::colour::Palette;
use fractalwonder_ui::files::intake::Intake;
use fractalwonder_ui::files::{self, Answer, Step, Task};
use fractalwonder_ui::text::format;
use gloo_events::EventListener;
use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use web_sys::{Blob, DedicatedWorkerGlobalScope, File, MessageEvent};

use crate::reader::Reader;

/// Says its build, which tells the page that it is listening.
pub fn open() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let line = scope.clone();
    let listener = EventListener::new(&scope, "message", move |event| {
        let message: Array = event.unchecked_ref::<MessageEvent>().data().unchecked_into();
        let task = serde_wasm_bindgen::from_value(message.get(0)).unwrap_throw();
        let (answer, attachment) = carry_out(task, &message.get(1).unchecked_into());
        let answer = serde_wasm_bindgen::to_value(&answer).unwrap_throw();
        line.post_message(&Array::of2(&answer, &attachment)).unwrap_throw();
    });
    listener.forget();
    scope.post_message(&env!("FRACTALWONDER_BUILD").into()).unwrap_throw();
}

fn carry_out(task: Task, attached: &Array) -> (Answer, JsValue) {
    match task {
        Task::Open { shown, own_palettes, keep } => {
            let (scene, screen) = shown.open().expect_throw("the page sends only Scenes that it has read");
            let palettes = own_palettes.iter().filter_map(|field| Palette::from_field(field).ok()).collect();
            let mut intake = Intake::new(scene, screen, palettes);
            for file in attached.iter().map(File::unchecked_from_js) {
                intake.add(&file.name(), file.size() as u64, Reader::new(&file));
            }
            (intake.finish(keep), JsValue::UNDEFINED)
        }
        Task::Write { name, format, records } => match files::write(&name, format, &records) {
            Ok((name, text)) => {
                let options = web_sys::BlobPropertyBag::new();
                // A browser adds .txt to the name of a file that it takes for plain text.
                options.set_type("application/octet-stream");
                let file = Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options);
                (vec![(Step::Save, name)], file.unwrap_throw().into())
            }
            Err(why) => (vec![(Step::Problem, format!("{}.", format::title(&why)))], JsValue::UNDEFINED),
        },
    }
}
