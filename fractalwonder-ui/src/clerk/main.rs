//! The clerk: a worker that does one task with files, and is then ended.

#[cfg(target_arch = "wasm32")]
mod desk;
#[cfg(target_arch = "wasm32")]
mod reader;

fn main() {
    #[cfg(target_arch = "wasm32")]
    desk::open();
}
