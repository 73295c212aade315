//! From stored samples to colours. Nothing here iterates.

mod encode;
mod falls;
mod lamp;
mod light;
mod mapping;
mod painter;
mod palette;
mod shade;
mod shading;
mod tone;
mod vector;
mod x_ray;

pub(crate) use light::from_hex;
pub use painter::Painter;
pub use palette::Palette;
pub use tone::Tone;
// The engine and its shaders share these. They are not part of the stable interface.
#[doc(hidden)]
pub use {
    encode::DITHER,
    falls::{Falls, Rim},
    lamp::Lamp,
    light::Light,
    mapping::{BAND_EDGE, Mapping},
    shading::Shading,
    x_ray::Sampling,
};
