//! Replies that carry something large.

use fractalwonder_ui::files::export::Output;
use fractalwonder_ui::protocol::{Errand, ErrandNews, Reply};
use js_sys::{Array, Float64Array};
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::easel::Easel;
use super::spool;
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

pub fn errand(id: u32, errand: Errand, news: ErrandNews) {
    let file =
        spool::finish(if errand == Errand::Export(Output::Raw) { "application/octet-stream" } else { "image/png" });
    if !matches!(news, ErrandNews::Exported) {
        return host::reply(&Reply::Errand { id, news });
    }
    spawn_local(async move {
        // A browser that has no room for a blob says so only when it is read.
        let end = file.as_ref().and_then(|file| file.slice_with_i32(-1).ok());
        let is_whole = if let Some(end) = end { JsFuture::from(end.array_buffer()).await.is_ok() } else { false };
        let no_room = || ErrandNews::Failed("the browser has no room for a file this large".into());
        let news = if is_whole { news } else { no_room() };
        host::reply_with(&Reply::Errand { id, news }, &file.into(), &Array::new());
    });
}
