//! Takes the darkroom's one job from the page, and hands back the file.

use fractalwonder_ui::host;
use fractalwonder_ui::protocol::{ErrandNews, Job};
use js_sys::Array;
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use crate::pool::Pool;
use crate::still;

pub fn open() {
    host::listen(|job, _| {
        spawn_local(async {
            match carry_out(job).await {
                Ok(file) => host::reply_with(&ErrandNews::Exported, &file, &Array::new()),
                Err(problem) => host::reply(&ErrandNews::Failed(problem)),
            }
        });
    });
    host::report_for_duty();
}

async fn carry_out(job: Job) -> Result<Blob, String> {
    let Job::Export(output, picture) = job;
    let (scene, size) = picture.open().expect_throw("the page sends only Scenes that it has read");
    still::export(Pool::start().await, output, scene, size).await
}
