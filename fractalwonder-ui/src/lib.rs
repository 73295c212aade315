//! What the explorer's programs share: the page in `page/`, the engine worker in `worker/`, the worker for
//! files in `clerk/`, the one for exports in `darkroom/`, and the one for 3D in `sculptor/`.
//! Only `host` needs a browser.

pub mod colouring;
pub mod controls;
pub mod drafts;
pub mod files;
#[cfg(target_arch = "wasm32")]
pub mod host;
pub mod inspection;
pub mod layers;
pub mod navigation;
pub mod pacing;
pub mod palettes;
pub mod preferences;
pub mod protocol;
pub mod storage;
pub mod text;
