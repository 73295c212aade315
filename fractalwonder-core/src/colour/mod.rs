//! From stored samples to colours. Nothing here iterates.

mod light;
mod painter;
mod palette;
mod tone;

pub use painter::{Painter, Shading};
pub use palette::Palette;
pub use tone::Tone;
