//! The engine worker. It owns the canvas, the pictures and the thread pool.

#[cfg(target_arch = "wasm32")]
mod compositor;
#[cfg(target_arch = "wasm32")]
#[path = "../pool.rs"]
mod pool;
#[cfg(target_arch = "wasm32")]
mod studio;

fn main() {
    #[cfg(target_arch = "wasm32")]
    if fractalwonder_ui::host::prepare_thread() {
        wasm_bindgen_futures::spawn_local(studio::open());
    }
}
