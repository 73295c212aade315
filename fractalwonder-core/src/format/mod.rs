//! The files that are written and read.

pub mod npy;
pub mod png;
pub mod text;
