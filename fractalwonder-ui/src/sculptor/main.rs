//! The sculptor: the worker that draws the 3D fractals. It is fetched when the first one is asked for, and speaks as
//! the engine does.

#[cfg(target_arch = "wasm32")]
mod atelier;
#[cfg(target_arch = "wasm32")]
mod order;
#[cfg(target_arch = "wasm32")]
mod stand;

fn main() {
    #[cfg(target_arch = "wasm32")]
    if fractalwonder_ui::host::prepare_thread() {
        wasm_bindgen_futures::spawn_local(atelier::open());
    }
}
