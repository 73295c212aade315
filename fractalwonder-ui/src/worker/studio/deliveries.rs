//! Replies that carry something large.

use fractalwonder_ui::host;
use wasm_bindgen_futures::spawn_local;

use super::easel::Easel;
use super::supply::Supply;

pub fn raw_data(easel: Option<&Easel>) {
    let deliver = |raw: Option<Vec<f64>>| host::deliver_raw(raw.as_deref());
    match easel.filter(|easel| matches!(easel.supply, Supply::Gpu { .. })).and_then(|easel| easel.field.clone()) {
        Some(field) => spawn_local(async move { deliver(field.raw().await.ok()) }),
        None => deliver(easel.map(|easel| easel.picture.raw())),
    }
}
