//! Other programs' palettes, one file a format. They all blend gamma-encoded values.

pub(super) mod ggr;
pub(super) mod kfp;
pub(super) mod map;
pub(super) mod ugr;

use crate::colour::{Blend, Gradient, Palette, Stop};

fn palette(name: &str, blend: Blend, stops: Vec<Stop>) -> Palette {
    Palette::custom(Gradient { blend, category: "Imported".into(), ..Gradient::named(name, stops) })
}

/// How many stops each of `count` curved stretches can have to itself.
fn divisions(count: usize) -> usize {
    (Gradient::MAX_STOPS / count.max(1)).clamp(1, 8)
}

fn mix(from: [f64; 3], to: [f64; 3], share: f64) -> [f64; 3] {
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
}

/// The lines that are not blank, each with its number.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}
