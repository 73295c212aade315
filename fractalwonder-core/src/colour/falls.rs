//! The slope of the smooth count by finite differences.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use fearless_simd_macros::simd;

use super::vector::{LANES, eight};
use crate::data::{ComputeData, REACHED, Sample};

/// The samples just outside a rectangle, [`Sample::UNKNOWN`] where there are none.
#[derive(Clone, Debug, Default)]
pub struct Rim {
    /// These two run from a pixel before the rectangle to a pixel after it.
    pub above: Vec<Sample>,
    pub below: Vec<Sample>,
    pub left: Vec<Sample>,
    pub right: Vec<Sample>,
}

/// How fast the count falls to the right and upward at each of some samples, times `ln 2 / 2`.
#[derive(Clone, Debug, Default)]
pub struct Falls {
    pub right: Vec<f32>,
    pub up: Vec<f32>,
}

impl Falls {
    /// For a rectangle of pixels, row by row. A neighbour that has not escaped is skipped, so the
    /// difference is one-sided beside the set and at the picture's border.
    pub fn new(centres: &ComputeData, rim: &Rim) -> Self {
        let width = rim.above.len() - 2;
        let count = |sample: &Sample| sample.count().unwrap_or(f64::INFINITY);
        let [above, below] = [&rim.above, &rim.below].map(|row| row[1..].iter().map(count).collect::<Vec<f64>>());
        let rows: Vec<&[f64]> =
            [&above[..]].into_iter().chain(centres.counts.chunks(width)).chain([&below[..]]).collect();

        let mut falls =
            Self { right: vec![0.0; centres.counts.len() + LANES], up: vec![0.0; centres.counts.len() + LANES] };
        let mut row = vec![0.0; width + 2];
        for (y, rows) in rows.windows(3).enumerate() {
            row[1..=width].copy_from_slice(rows[1]);
            (row[0], row[width + 1]) = (count(&rim.left[y]), count(&rim.right[y]));
            dispatch!(Level::new(), simd => {
                differences(simd, [&row, rows[1], &row[2..]], &mut falls.right[y * width..]);
                differences(simd, [rows[2], rows[1], rows[0]], &mut falls.up[y * width..]);
            });
        }
        falls
    }
}

#[simd]
fn differences<S: Simd>(simd: S, [before, own, after]: [&[f64]; 3], falls: &mut [f32]) {
    const SCALE: f32 = std::f32::consts::LN_2 / 2.0;
    let zero = f32x8::splat(simd, 0.0);
    for at in (0..own.len()).step_by(LANES) {
        let (before, own, after) = (eight(before, at), eight(own, at), eight(after, at));
        let has_escaped = f32x8::from_fn(simd, |lane| own[lane] as f32).simd_gt(REACHED as f32);
        let (mut sum, mut sides) = (zero, zero);
        for (other, sign) in [(before, -SCALE), (after, SCALE)] {
            let count = f32x8::from_fn(simd, |lane| other[lane] as f32);
            let fall = f32x8::from_fn(simd, |lane| (own[lane] - other[lane]) as f32);
            let counts = has_escaped & count.simd_gt(REACHED as f32) & fall.abs().simd_lt(1e15);
            (sum, sides) = (counts.select(fall.mul_add(sign, sum), sum), counts.select(sides + 1.0, sides));
        }
        sides.simd_gt(1.5).select(sum * 0.5, sum).store_slice(&mut falls[at..at + LANES]);
    }
}
