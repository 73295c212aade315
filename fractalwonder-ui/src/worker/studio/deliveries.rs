//! Replies that carry something large.

use fractalwonder_ui::protocol::{ErrandNews, Reply};
use js_sys::{Array, Float64Array, Uint8Array};
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, BlobPropertyBag};

use super::easel::Easel;
use super::supply::Supply;
use crate::host;

pub fn raw_data(easel: Option<&Easel>) {
    let deliver = |raw: Option<Vec<f64>>| {
        let Some(raw) = raw else { return host::reply(&Reply::RawData) };
        let data = Float64Array::from(raw.as_slice());
        host::reply_with(&Reply::RawData, &data, &Array::of1(&data.buffer()));
    };
    match easel.filter(|easel| matches!(easel.supply, Supply::Gpu { .. })).and_then(|easel| easel.field.clone()) {
        Some(field) => spawn_local(async move { deliver(field.raw().await.ok()) }),
        None => deliver(easel.map(|easel| easel.picture.raw())),
    }
}

pub fn errand(id: u32, news: ErrandNews, file: &[u8]) {
    if !matches!(news, ErrandNews::Exported) {
        return host::reply(&Reply::Errand { id, news });
    }
    let options = BlobPropertyBag::new();
    options.set_type("image/png");
    let blob = Blob::new_with_u8_array_sequence_and_options(&Array::of1(&Uint8Array::from(file)), &options);
    host::reply_with(&Reply::Errand { id, news }, &blob.unwrap_throw(), &Array::new());
}
