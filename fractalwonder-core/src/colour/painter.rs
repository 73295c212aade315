//! Colours samples: the count picks from the palette, and the distance darkens the boundary.

use super::Tone;
use super::light::{Encoding, Linear, SRGB};
use crate::data::Sample;
use crate::scene::Look;

const RING: usize = 1024;

/// A [`Look`] made ready for one picture.
pub struct Painter {
    ring: Box<[Linear; RING]>,
    tone: Tone,
    encoding: &'static Encoding,
}

/// A [`Painter`] as plain numbers, for its twin in a shader. Not part of the stable interface.
#[doc(hidden)]
pub struct Shading {
    pub ring: Vec<[f32; 4]>,
    pub floor: f64,
    pub per_count: f64,
    pub turns: f32,
    pub line: f32,
}

impl Shading {
    pub const RING: usize = RING;
}

impl Painter {
    #[doc(hidden)]
    pub fn shading(&self) -> Shading {
        let Tone { floor, per_count, turns, line } = self.tone;
        Shading {
            ring: self.ring.iter().map(|&Linear([r, g, b])| [r, g, b, 1.0]).collect(),
            floor,
            per_count,
            turns,
            line,
        }
    }

    pub fn new(look: &Look, tone: Tone) -> Self {
        let ring = look.palette.ring(RING);
        Self { ring: Box::new(std::array::from_fn(|index| ring[index])), tone, encoding: &SRGB }
    }

    /// The sRGB colour of a pixel: its samples, each coloured, averaged in linear light.
    #[inline]
    pub fn pixel(&self, samples: impl Iterator<Item = Sample>) -> [u8; 3] {
        let (sum, count) =
            samples.fold((Linear::default(), 0.0), |(sum, count), sample| (sum + self.colour(sample), count + 1.0));
        self.encoding.encode(sum * f32::recip(count))
    }

    #[inline]
    fn colour(&self, sample: Sample) -> Linear {
        let Some(count) = sample.count() else { return Linear::default() };
        // In 256ths of an entry. Wrapping to unsigned takes a negative position round the ring too.
        let position = (self.tone.position(count) * (256 * RING) as f32) as i32 as usize;
        let (index, share) = (position / 256, (position % 256) as i32 as f32 / 256.0);
        self.ring[index % RING].mix(self.ring[(index + 1) % RING], share) * self.tone.shade(sample.log_distance())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pixel(samples: &[Sample]) -> [u8; 3] {
        Painter::new(&Look::default(), Tone::default()).pixel(samples.iter().copied())
    }

    #[test]
    fn the_set_is_black_and_its_edge_is_darkened() {
        assert_eq!(pixel(&[Sample::INTERIOR]), [0; 3]);
        assert_eq!(pixel(&[Sample::reached(100)]), [0; 3]);
        let (far, near) = (pixel(&[Sample::escaped(12.0, 8.0)]), pixel(&[Sample::escaped(12.0, -9.0)]));
        assert!(near.iter().zip(far).all(|(&near, far)| 0 < near && near < far));
        assert_eq!(pixel(&[Sample::escaped(12.0, f32::NAN)]), far);
    }

    #[test]
    fn samples_are_averaged_in_linear_light() {
        let bright = Sample::escaped(12.0, 8.0);
        let half = SRGB.encode(Linear::from_srgb(pixel(&[bright])) * 0.5);
        assert!(pixel(&[bright, Sample::INTERIOR]).iter().zip(half).all(|(&got, half)| got.abs_diff(half) <= 1));
    }
}
