//! Replies that carry something large.

use fractalwonder_ui::host;
use fractalwonder_ui::protocol::Reply;
use js_sys::{Array, Float64Array};
use wasm_bindgen_futures::spawn_local;

use super::easel::Easel;
use super::supply::Supply;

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
