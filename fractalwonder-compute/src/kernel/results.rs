//! From finished lanes to samples.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use fractalwonder_core::Sample;
use fractalwonder_core::number::Complex;

use super::direct::{Derivative, Quadratic};
use super::lanes::{COUNT, DZ, Lanes, Z};
use super::level::cycle_norm;
use crate::simd::{Reals, log2, vectorised};
use crate::{Control, RenderError};

pub(crate) const ESCAPE_RADIUS: f64 = 256.0;

pub(super) struct Results<'a> {
    pub samples: &'a mut [Sample],
    pub limit: u64,
    pub distance: bool,
}

impl Results<'_> {
    pub fn fill(&mut self, lanes: &Lanes, sample: Sample) {
        for lane in 0..lanes.len() {
            self.samples[lanes.id(lane)] = sample;
        }
    }

    /// The picture's own map, out to the escape radius.
    pub fn final_map(&self, c: Complex, step: Complex, derivative: Derivative) -> Quadratic {
        // One past the limit, since a lane may arrive having escaped at exactly the limit.
        let (limit, exit_norm) = (self.limit as f64 + 1.0, ESCAPE_RADIUS * ESCAPE_RADIUS);
        Quadratic { c, step, derivative, floor: 0.0, exit_norm, cycle_norm: cycle_norm(step), period: 1.0, limit }
    }

    /// Iterates lanes under [`Self::final_map`] and records them. Returns those that were lost.
    pub fn finish(&mut self, map: &Quadratic, lanes: Lanes, control: &Control) -> Result<Lanes, RenderError> {
        let mut fates = map.iterate(lanes, control)?;
        self.fill(&fates.interior, Sample::INTERIOR);
        self.fill(&fates.reached, Sample::reached(self.limit));
        let escaped = &mut fates.exited;
        vectorised!(simd => take_logarithms(simd, escaped));
        for lane in 0..escaped.len() {
            let log_distance = if self.distance { escaped.value(DZ, lane) as f32 } else { f32::NAN };
            self.samples[escaped.id(lane)] = if escaped.value(COUNT, lane) <= self.limit as f64 {
                Sample::escaped(escaped.value(Z, lane), log_distance)
            } else {
                Sample::reached(self.limit)
            };
        }
        Ok(fates.lost)
    }
}

/// Leaves the smooth count in `Z` and the logarithm of the distance in `DZ`.
#[simd]
fn take_logarithms<S: Simd>(simd: S, escaped: &mut Lanes) {
    for (block, live) in escaped.blocks() {
        for at in (0..live).step_by(Reals::<S>::LEN) {
            let log_z = log2(simd, block.get(simd, Z, at).norm()) * 0.5;
            let log_ln_z = log2(simd, log_z * std::f64::consts::LN_2);
            let log_dz = log2(simd, block.get(simd, DZ, at).norm()) * 0.5;
            block.set_reals::<S>(Z, at, block.reals(simd, COUNT, at) + 1.0 - log_ln_z);
            block.set_reals::<S>(DZ, at, log_z + log_ln_z - log_dz + 1.0);
        }
    }
}
