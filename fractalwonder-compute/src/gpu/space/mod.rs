//! The 3D fractals, ray-marched on the GPU.
//!
//! A [`Shot`] is all that decides where rays go and what light they find. A [`Film`] gathers the samples of one, a
//! short dispatch at a time, and is then developed in any palette and exposure. shaders/space has the algorithms.

mod dye;
mod film;
mod print;
mod programs;
mod shot;
mod twins;

pub use film::Film;
pub use print::Printer;
pub use programs::Marcher;
pub use shot::Shot;

#[cfg(test)]
mod tests;
