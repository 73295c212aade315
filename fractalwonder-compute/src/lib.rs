//! Fractal Wonder's engine: from a Scene to tiles of computed data, natively and in wasm. No DOM.
//!
//! An [`Engine`] fills a [`Picture`] that is shown as it arrives; an [`Export`] streams one to files.
//! Both run on the current rayon pool and answer to a [`Control`].

mod control;
mod engine;
mod error;
mod export;
// The page's worker drives this directly. It is not part of the crate's stable interface.
#[doc(hidden)]
pub mod gpu;
mod inspect;
mod jobs;
mod kernel;
mod limits;
mod minibrot;
#[doc(hidden)]
pub mod movie;
mod picture;
mod plan;
mod reference;
mod refine;
mod simd;
mod survey;

pub use control::{Control, Progress, Stage, Timings};
pub use engine::Engine;
pub use error::RenderError;
pub use export::{Export, Exported};
#[doc(hidden)]
pub use inspect::Inspection;
pub use minibrot::{Minibrot, MinibrotError, find_minibrot};
pub use picture::{Picture, Rect};
