//! What a Fractal Wonder picture is: exact numbers, the [`Scene`], computed data, colouring, and
//! the files that hold them. No threads, GPU or DOM.

pub mod colour;
mod data;
pub mod format;
pub mod number;
mod scene;

pub use data::{ComputeData, Sample};
pub use scene::{Fractal, Iterations, Look, Point, Samples, Scene, SceneError, Similarity, Size, Subject, View};
