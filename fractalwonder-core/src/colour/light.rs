//! Linear light, in which colours are blended, and its sRGB encoding.

use std::ops::{Add, Mul};
use std::sync::LazyLock;

/// A colour in linear light, with sRGB's primaries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Linear(pub [f32; 3]);

/// Fine enough that the darkest sRGB level is five entries wide.
const ENCODING_STEPS: usize = 1 << 14;

/// sRGB's curve as a table, since every pixel needs it three times.
pub(super) struct Encoding(Box<[u8]>);

pub(super) static SRGB: LazyLock<Encoding> = LazyLock::new(|| {
    let thresholds: Vec<f32> = (0..255_u8).map(|level| decode(f32::from(level) + 0.5)).collect();
    let level = |step: usize| thresholds.partition_point(|&edge| edge < step as f32 / ENCODING_STEPS as f32) as u8;
    Encoding((0..=ENCODING_STEPS).map(level).collect())
});

fn decode(level: f32) -> f32 {
    let value = level / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

impl Encoding {
    #[inline]
    pub fn encode(&self, colour: Linear) -> [u8; 3] {
        colour.0.map(|value| self.0[usize::from((value * ENCODING_STEPS as f32 + 0.5) as u16).min(ENCODING_STEPS)])
    }
}

impl Linear {
    pub fn from_srgb(levels: [u8; 3]) -> Self {
        Self(levels.map(|level| decode(f32::from(level))))
    }

    #[inline]
    pub fn mix(self, other: Self, share: f32) -> Self {
        self * (1.0 - share) + other * share
    }
}

impl Add for Linear {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|channel| self.0[channel] + other.0[channel]))
    }
}

impl Mul<f32> for Linear {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_survives_a_round_trip() {
        for level in 0..=255 {
            assert_eq!(SRGB.encode(Linear::from_srgb([level; 3])), [level; 3]);
        }
    }

    #[test]
    fn half_way_from_black_to_white_is_half_the_light() {
        assert_eq!(SRGB.encode(Linear::default().mix(Linear::from_srgb([255; 3]), 0.5)), [188; 3]);
    }
}
