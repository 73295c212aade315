//! The first, coarsest pass over a view. It settles the automatic iteration limit and the colour
//! mapping before anything is drawn, so neither changes while the tiles arrive.

use std::f64::consts::LOG10_2;

use fractalwonder_core::number::Complex;
use fractalwonder_core::{Iterations, Sample, Size};

use crate::control::Phase;
use crate::limits::{Limits, RISE};
use crate::picture::centre;
use crate::plan::Plan;
use crate::reference::MAX_LENGTH;
use crate::{Control, RenderError, jobs};

const MOST_POINTS: u64 = 8192;
const POINTS_A_JOB: usize = 512;
/// The automatic limit rises until the survey has under one undecided point in
/// `UNDECIDED`, and then once more for the edge.
const UNDECIDED: usize = 1000;

pub(crate) struct Survey {
    pub limits: Limits,
    /// At each of [`pixels`].
    pub samples: Vec<Sample>,
    /// Over the points that escaped.
    pub mean_count: f64,
}

/// The distance in pixels between the survey's points: a power of two.
pub(crate) fn spacing(size: Size) -> u32 {
    (size.pixels().div_ceil(MOST_POINTS) as f64).sqrt().ceil().max(1.0).log2().ceil().exp2() as u32
}

/// The pixels surveyed, row by row.
pub(crate) fn pixels(size: Size) -> impl Iterator<Item = (u32, u32)> {
    let spacing = spacing(size) as usize;
    (0..size.height()).step_by(spacing).flat_map(move |y| (0..size.width()).step_by(spacing).map(move |x| (x, y)))
}

impl Survey {
    /// `samples` holds what is already known of [`pixels`], and is completed.
    pub fn run(plan: &mut Plan<'_>, samples: &mut [Sample], control: &Control) -> Result<Self, RenderError> {
        let mut limits = match Limits::fixed(plan.subject) {
            Some(limits) => limits,
            None => Limits::flat(automatic_limit(plan, samples, control)?),
        };
        complete(plan, samples, limits.edge, |sample| sample.holds_at(limits.edge), control)?;
        if plan.subject.iterations == Iterations::Auto {
            // Starting again costs a third more, so the base is as high as costs the undecided points little.
            if samples.iter().any(|sample| sample.count().is_some()) {
                limits.base = limits.edge / RISE;
            }
            if plan.serves_any_limit() {
                limits.ceiling = (limits.edge * RISE * RISE).min(Iterations::MAX);
            }
        }
        let counts = || samples.iter().filter_map(|sample| sample.count());
        let mean_count = counts().sum::<f64>() / counts().count().max(1) as f64;
        Ok(Self { limits, samples: samples.to_vec(), mean_count })
    }
}

/// Iterates the points whose samples are not `kept`.
fn complete(
    plan: &mut Plan<'_>,
    samples: &mut [Sample],
    limit: u64,
    kept: impl Fn(Sample) -> bool,
    control: &Control,
) -> Result<(), RenderError> {
    let (open, positions): (Vec<&mut Sample>, Vec<Complex>) = samples
        .iter_mut()
        .zip(pixels(plan.size).map(|(x, y)| centre(x, y)))
        .filter(|(sample, _)| !kept(**sample))
        .unzip();
    let kernel = plan.kernel(limit, control)?;
    let jobs: Vec<&[Complex]> = positions.chunks(POINTS_A_JOB).collect();
    let results =
        control.time(Phase::Pixels, || jobs::in_order(&jobs, |positions| kernel.sample(positions, limit, control)))?;
    for (sample, result) in open.into_iter().zip(results.into_iter().flatten()) {
        *sample = result;
    }
    Ok(())
}

/// Limits come from one ladder, so that neighbouring views mostly agree on theirs.
fn rung(wanted: u64) -> u64 {
    (0..16).map(|rises| 1000 * RISE.pow(rises)).find(|&limit| limit >= wanted).unwrap_or(Iterations::MAX)
}

fn automatic_limit(plan: &mut Plan<'_>, samples: &mut [Sample], control: &Control) -> Result<u64, RenderError> {
    let depth = (plan.subject.view.zoom.to_wide().log2() * LOG10_2).max(0.0);
    let start = rung((100.0 * depth.powf(1.25)) as u64);
    // Nothing escapes while the whole view still follows its reference. On a boundary with no
    // exterior in reach that lasts for ever, so the search has an end.
    let farthest = (1000 * start).min(MAX_LENGTH as u64);
    let shared = plan.shared_iterations(farthest, control)?;
    if shared >= farthest {
        return Ok(farthest);
    }
    let mut limit = start.max(rung(8 * shared));
    let ceiling = (1024 * limit).min(Iterations::MAX / RISE);

    let (mut best, mut fewest) = (limit, usize::MAX);
    loop {
        complete(plan, samples, limit, |sample| sample.count().is_some() || sample.holds_at(limit), control)?;
        let decided = |sample: &&Sample| sample.is_interior() || (sample.count().is_some() && sample.holds_at(limit));
        let undecided = samples.len() - samples.iter().filter(decided).count();
        if undecided * UNDECIDED <= samples.len() || limit * RISE > ceiling {
            return Ok((limit * RISE).min(Iterations::MAX));
        }
        // Points drawn to a neutral cycle stay undecided at any limit; stop when two rises barely help.
        if undecided == samples.len() || undecided < fewest - fewest / 32 {
            (best, fewest) = (limit, undecided);
        } else if limit >= best * RISE * RISE {
            return Ok(best * RISE);
        }
        limit *= RISE;
    }
}
