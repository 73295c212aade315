//! The files that are written and read.

mod icc;
pub mod npy;
pub mod png;
pub mod text;
