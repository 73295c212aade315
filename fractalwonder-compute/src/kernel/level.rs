//! A minibrot's period as one step of a quadratic map.
//!
//! A run from index 0 is `z -> Z + A z^2 + B dc`. With `w = A z` that is `w -> w^2 + A (Z + B dc)`:
//! the Mandelbrot map again, at the minibrot's own scale. While lanes circle there, the direct loop
//! takes them a whole period for the price of one plain iteration, interior tests included.

use fractalwonder_core::Sample;
use fractalwonder_core::number::{Complex, WideComplex, pow2};

use super::cohort::{Cohort, Extent, rough_log2};
use super::direct::{Derivative, Quadratic};
use super::lanes::Lanes;
use super::results::Results;
use crate::reference::Run;
use crate::{Control, RenderError};

/// From this distance between pixels, f64's rounding moves them by under 1e-5 of it.
pub(super) const RESOLVED: f64 = 4e-11;
/// A lane that returns within this share of a pixel of where it was is on a cycle.
pub(super) const CYCLE_SHARE: f64 = 1e-4;

/// The least derivative at which a lane may be iterated directly, with its magnitude alone: pixels
/// must be resolved, and the `+ step` that is left out must be a thousandth of it.
pub(super) fn floor(step: WideComplex) -> f64 {
    (step.abs().to_f64() * 1e3).max(RESOLVED / 8.0)
}

/// The size of derivative at which a lane starts. The margin is for its later passes near 0.
pub(super) fn entry_size(step: WideComplex) -> f64 {
    rough_log2(floor(step)) + 10.0
}

pub(super) struct Level {
    a: WideComplex,
    c: Complex,
    step: Complex,
    derivative: Derivative,
    exit_norm: f64,
    period: f64,
}

impl Level {
    /// `end` is the orbit's point at the run's end, and `allowance` the relative error it may have.
    pub fn new(
        run: &Run,
        end: WideComplex,
        step: WideComplex,
        reach: i32,
        extent: &Extent,
        allowance: f64,
        shortcuts: bool,
    ) -> Option<Self> {
        let a_size = f64::from(run.a.exponent());
        let exit_size = (a_size + 0.5 * (allowance - f64::from(run.u_error))).min(100.0);
        let (c, step) = (run.a * end, run.a * run.b * step);
        let c_size = f64::from(c.exponent().max(step.exponent() + reach) + 2);
        // The run must hold well past the map's own Julia set, and some lane must be inside that.
        if run.length == 1 || exit_size < c_size.max(2.0) || extent.least_d + a_size > 1.0 || c.exponent() > 3 {
            return None;
        }
        let derivative = if step.abs().to_f64() >= RESOLVED {
            Derivative::Whole
        } else if shortcuts && extent.least_dz + a_size > entry_size(step) {
            Derivative::Magnitude { floor: floor(step).powi(2) }
        } else {
            return None;
        };
        let (exit_norm, period) = (pow2((2.0 * exit_size) as i32), run.length.into());
        Some(Self { a: run.a, c: c.in_units(0), step: step.in_units(0), derivative, exit_norm, period })
    }

    /// Iterates a cohort at index 0. Returns the lanes that outgrew the run, and those that were lost.
    pub fn iterate(
        &self,
        mut cohort: Cohort,
        results: &mut Results<'_>,
        control: &Control,
    ) -> Result<(Cohort, Lanes), RenderError> {
        let Self { a, c, step, derivative, exit_norm, period } = *self;
        let cycle_norm = (step.abs().min(1e-2) * CYCLE_SHARE).powi(2);
        let map = Quadratic { c, step, derivative, exit_norm, cycle_norm, period, limit: results.limit as f64 };
        // Only a lane on its first step is sure to be on the map's critical orbit.
        if cohort.lead == 0.0 && matches!(derivative, Derivative::Whole) {
            results.fill(&map.take_bulbs(&mut cohort.lanes), Sample::INTERIOR);
        }
        cohort.rebase(WideComplex::ZERO, a, 0);
        let fates = map.iterate(cohort.lanes, control)?;
        results.fill(&fates.interior, Sample::INTERIOR);
        results.fill(&fates.reached, Sample::reached(results.limit));

        let mut exited = Cohort { lanes: fates.exited, ..cohort };
        exited.rebase(WideComplex::ZERO, a.recip(), -a.exponent());
        Ok((exited, fates.lost))
    }
}
