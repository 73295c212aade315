//! What a run's inner points add to an orbit statistic, so that colouring by one still skips.
//!
//! A run holds only while a pixel stays close to the reference, so its inner points are the
//! reference's own. The point that it ends on is the pixel's, and the kernel observes that itself.

use fractalwonder_core::number::Complex;
use fractalwonder_core::settings::{Statistic, Trap};

use super::{Orbit, Run, Table};
use crate::{Control, RenderError};

/// The effect of one step, short of its last point: a sum gains `inner`, and a trap's squared
/// distance becomes the lesser of `inner` and itself times `growth`.
#[derive(Clone, Copy)]
pub(crate) struct Stride {
    pub inner: f64,
    pub growth: f64,
}

pub(crate) struct Summaries {
    pub statistic: Statistic,
    /// [`Stride::inner`] for each run of the table.
    inner: Vec<f64>,
}

/// A statistic before its first point.
pub(crate) fn blank(statistic: Statistic) -> f64 {
    match statistic {
        Statistic::Exponential => 0.0,
        Statistic::Trap(_) => Trap::FARTHEST * Trap::FARTHEST,
    }
}

impl Stride {
    fn new(statistic: Statistic, inner: f64, length: u32) -> Self {
        let fade = if let Statistic::Trap(trap) = statistic { trap.fade } else { 0.0 };
        Self { inner, growth: (2.0 * fade * f64::from(length)).min(100.0).exp2() }
    }

    /// One plain iteration.
    pub fn single(statistic: Statistic) -> Self {
        Self::new(statistic, blank(statistic), 1)
    }
}

impl Summaries {
    pub fn build(statistic: Statistic, orbit: &Orbit, table: &Table, control: &Control) -> Result<Self, RenderError> {
        let mut summaries = Self { statistic, inner: vec![0.0; table.len()] };
        let onward = |state: f64, joint: Complex, stride: Stride| match statistic {
            Statistic::Exponential => state + (-joint.abs()).exp() + stride.inner,
            Statistic::Trap(trap) => (state.min(trap.norm_from(joint)) * stride.growth).min(stride.inner),
        };
        // From the end, so that the runs which a longer one is made of are known by its turn.
        for start in (0..orbit.end()).rev() {
            let runs: Vec<&Run> = table.runs_from(start).collect();
            let (mut state, mut at) = (blank(statistic), start + 1);
            for run in runs.into_iter().rev() {
                let end = start + run.length as usize;
                while at < end {
                    let part =
                        table.runs_from(at).find(|part| at + part.length as usize <= end).unwrap_or(&Run::SINGLE);
                    state = onward(state, orbit.point(at).in_units(0), summaries.stride(table, part));
                    at += part.length as usize;
                }
                table.place_of(run).into_iter().for_each(|place| summaries.inner[place] = state);
            }
            control.check_cancelled()?;
        }
        Ok(summaries)
    }

    pub fn stride(&self, table: &Table, run: &Run) -> Stride {
        let inner = table.place_of(run).map_or(blank(self.statistic), |place| self.inner[place]);
        Stride::new(self.statistic, inner, run.length)
    }
}
