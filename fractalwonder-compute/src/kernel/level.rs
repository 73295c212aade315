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
use super::perturb::TOLERANCE;
use super::results::Results;
use crate::reference::Run;
use crate::{Control, RenderError};

/// From this distance between pixels, f64's rounding moves them by under 1e-5 of it.
pub(super) const RESOLVED: f64 = 4e-11;
/// A lane that returns within this share of a pixel of where it was is on a cycle.
pub(super) const CYCLE_SHARE: f64 = 1e-4;

/// The least derivative at which a lane may be iterated directly, with its magnitude alone. Pixels
/// must be resolved even in a dip between two looks at it, and the `+ step` that is left out must
/// be a thousandth of it.
pub(super) fn floor(step: WideComplex) -> f64 {
    (step.abs().to_f64() * 1e3).max(RESOLVED * 2.0)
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
    /// `end` is the orbit's point at the run's end. `margin` is how far, as a power of two, a lane's
    /// derivative may fall before it is lost.
    pub fn new(
        run: &Run,
        end: WideComplex,
        step: WideComplex,
        reach: i32,
        extent: &Extent,
        margin: f64,
    ) -> Option<Self> {
        let a_size = f64::from(run.a.exponent());
        let c = run.a * end;
        // There is something to gain only if some lane is inside the map's own Julia set.
        if run.length == 1 || extent.least_d + a_size > 1.0 || c.exponent() > 3 {
            return None;
        }
        let dc_error = f64::from(run.dc_error) + f64::from(step.exponent() + 1 + reach);
        let step = run.a * run.b * step;
        let (derivative, least) = if step.abs().to_f64() >= RESOLVED {
            (Derivative::Whole, f64::from(step.exponent()))
        } else {
            // The derivative after the first step, or at most 1: more would buy nothing.
            let least = (extent.least_dz + extent.least_d + 2.0 * a_size).min(0.0) - margin;
            if least < rough_log2(floor(step)) {
                return None;
            }
            (Derivative::Magnitude { floor: pow2(2 * least as i32) }, least)
        };
        // Here w is of size 1 whatever the lanes' offsets were, so errors are against the derivative alone.
        let allowance = TOLERANCE + least.min(0.0);
        let exit_size = (a_size + 0.5 * (allowance - f64::from(run.u_error))).min(100.0);
        let c_size = f64::from(c.exponent().max(step.exponent() + reach) + 2);
        let (exit_norm, period) = (pow2((2.0 * exit_size) as i32), run.length.into());
        (dc_error < allowance && exit_size >= c_size.max(2.0)).then_some(Self {
            a: run.a,
            c: c.in_units(0),
            step: step.in_units(0),
            derivative,
            exit_norm,
            period,
        })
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
