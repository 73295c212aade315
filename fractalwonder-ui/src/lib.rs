//! The parts of the explorer that need no browser, shared by its programs: the page in `page/`,
//! the engine worker in `worker/`, and the worker for files in `clerk/`.

pub mod colouring;
pub mod controls;
pub mod files;
pub mod inspection;
pub mod layers;
pub mod navigation;
pub mod pacing;
pub mod palettes;
pub mod preferences;
pub mod protocol;
pub mod storage;
pub mod text;
