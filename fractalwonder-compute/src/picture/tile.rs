//! One tile's computed data, and its colours.

use fractalwonder_core::colour::Painter;
use fractalwonder_core::number::Complex;
use fractalwonder_core::{ComputeData, Sample, Samples, Size};

/// The side of a tile, in pixels.
pub(crate) const TILE: u32 = 64;
/// Under [`Samples::Auto`], pixels nearer the set than 2 to this power get extra samples.
pub(crate) const DETAILED: f32 = 1.5;

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub(crate) fn covering(size: Size) -> Self {
        Self { x: 0, y: 0, width: size.width(), height: size.height() }
    }

    /// The part that lies in `bounds` after moving by (`dx`, `dy`).
    pub(crate) fn moved_within(self, dx: i64, dy: i64, bounds: Self) -> Option<Self> {
        let span = |start: i64, length: u32, low: u32, room: u32| {
            let (from, to) = (start.max(low.into()), (start + i64::from(length)).min(i64::from(low + room)));
            (from < to).then_some((from as u32, (to - from) as u32))
        };
        let (x, width) = span(i64::from(self.x) + dx, self.width, bounds.x, bounds.width)?;
        let (y, height) = span(i64::from(self.y) + dy, self.height, bounds.y, bounds.height)?;
        Some(Self { x, y, width, height })
    }

    /// The index of pixel (`x`, `y`) of the picture, counted row by row within this rectangle.
    pub(crate) fn index_of(self, x: u32, y: u32) -> usize {
        ((y - self.y) * self.width + x - self.x) as usize
    }

    pub(crate) fn pixels(self) -> usize {
        self.width as usize * self.height as usize
    }

    /// The centre of the pixel with this index, counted row by row.
    #[inline]
    pub(crate) fn centre_of(self, pixel: usize) -> Complex {
        let (x, y) = (self.x + pixel as u32 % self.width, self.y + pixel as u32 / self.width);
        Complex::new(f64::from(x) + 0.5, f64::from(y) + 0.5)
    }
}

/// Where a pixel's extra samples lie, from its centre: a lattice with one point in each of `count`
/// rows and columns. For a square count it is the rotated grid.
pub(crate) fn pattern(samples: Samples) -> Vec<Complex> {
    let count = match samples {
        Samples::Auto => 4,
        Samples::Exactly(1) => return Vec::new(),
        Samples::Exactly(count) => usize::from(count),
    };
    let side = count.isqrt();
    let mut rows: Vec<usize> = (0..count).collect();
    rows.sort_by_key(|row| (side - 1 - row % side, row / side));
    let place = |index: usize| (index as f64 + 0.5) / count as f64 - 0.5;
    rows.into_iter().enumerate().map(|(column, row)| Complex::new(place(column), place(row))).collect()
}

pub(crate) struct Tile {
    pub rect: Rect,
    /// The sample at each pixel's centre.
    pub centres: ComputeData,
    /// For each pixel, 1 + which group of `extras` is its own, or 0. Empty until one has a group.
    groups: Vec<u16>,
    extras: ComputeData,
    group_size: usize,
    adaptive: bool,
}

impl Tile {
    pub fn new(rect: Rect, samples: Samples) -> Self {
        Self {
            rect,
            centres: ComputeData::unknown(rect.pixels()),
            groups: Vec::new(),
            extras: ComputeData::default(),
            group_size: pattern(samples).len(),
            adaptive: samples == Samples::Auto,
        }
    }

    pub fn bytes(&self) -> usize {
        self.centres.bytes() + size_of_val(self.groups.as_slice()) + self.extras.bytes()
    }

    /// A pixel's extra samples: all of them, or none.
    #[inline]
    pub fn extras(&self, pixel: usize) -> impl ExactSizeIterator<Item = Sample> + Clone {
        let end = usize::from(self.groups.get(pixel).copied().unwrap_or(0)) * self.group_size;
        (end.saturating_sub(self.group_size)..end).map(|index| self.extras.get(index))
    }

    pub fn set_extras(&mut self, pixel: usize, samples: impl Iterator<Item = Sample>) {
        self.groups.resize(self.rect.pixels(), 0);
        match usize::from(self.groups[pixel]) {
            0 => {
                samples.for_each(|sample| self.extras.push(sample));
                self.groups[pixel] = (self.extras.iter().len() / self.group_size) as u16;
            }
            group => samples.zip((group - 1) * self.group_size..).for_each(|(sample, at)| self.extras.set(at, sample)),
        }
    }

    /// Whether a pixel should have extra samples, and lacks ones that hold at this limit.
    pub fn lacks_extras(&self, pixel: usize, limit: u64) -> bool {
        let mut extras = self.extras(pixel);
        if extras.len() > 0 {
            !extras.all(|sample| sample.holds_at(limit))
        } else {
            !self.adaptive || self.has_detail(pixel)
        }
    }

    fn has_detail(&self, pixel: usize) -> bool {
        let centre = self.centres.get(pixel);
        if centre.count().is_some() {
            return centre.log_distance() < DETAILED || centre.log_distance().is_nan();
        }
        let (width, x) = (self.rect.width as usize, pixel % self.rect.width as usize);
        let beside = [(x > 0, pixel.wrapping_sub(1)), (x + 1 < width, pixel + 1)];
        let across = [(pixel >= width, pixel.wrapping_sub(width)), (pixel + width < self.rect.pixels(), pixel + width)];
        beside.into_iter().chain(across).any(|(exists, other)| exists && self.centres.get(other).count().is_some())
    }

    /// Colours the tile as RGBA, row by row. A pixel not yet computed takes the colour of the nearest
    /// coarse sample above and to its left, or is transparent if there is none.
    pub fn paint(&self, painter: &Painter, rgba: &mut [[u8; 4]]) {
        let (width, opaque) = (self.rect.width as usize, |[r, g, b]: [u8; 3]| [r, g, b, 255]);
        for y in 0..self.rect.height as usize {
            for x in 0..width {
                let pixel = y * width + x;
                let (centre, extras) = (self.centres.get(pixel), self.extras(pixel));
                rgba[pixel] = if extras.len() > 0 {
                    opaque(painter.pixel(extras.chain(self.adaptive.then_some(centre))))
                } else if centre.is_known() {
                    opaque(painter.pixel(std::iter::once(centre)))
                } else if pixel == 0 {
                    [0; 4]
                } else {
                    // Its parent on the next coarser lattice comes earlier, so it has its colour already.
                    let coarser = usize::MAX << ((x | y).trailing_zeros() + 1);
                    rgba[(y & coarser) * width + (x & coarser)]
                };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_is_centred_with_one_point_a_row_and_column() {
        for count in 2..=Samples::MAX {
            let points = pattern(Samples::Exactly(count));
            let mut rows: Vec<f64> = points.iter().map(|point| point.im).collect();
            rows.sort_by(f64::total_cmp);
            assert_eq!(rows, points.iter().map(|point| point.re).collect::<Vec<_>>());
            assert!(rows.iter().sum::<f64>().abs() < 1e-12 && rows.len() == usize::from(count));
        }
        let eighths: Vec<_> =
            pattern(Samples::Exactly(4)).iter().map(|point| (point.re * 8.0, point.im * 8.0)).collect();
        assert_eq!(eighths, [(-3.0, -1.0), (-1.0, 3.0), (1.0, -3.0), (3.0, 1.0)]);
    }
}
