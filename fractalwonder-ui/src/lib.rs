//! The parts of the explorer that need no browser, shared by its two programs: the page in `page/`
//! and the engine worker in `worker/`.

pub mod colouring;
pub mod controls;
pub mod inspection;
pub mod layers;
pub mod navigation;
pub mod pacing;
pub mod preferences;
pub mod protocol;
pub mod text;
