//! The first, coarsest pass over a view. It settles the automatic iteration limit and the colour
//! mapping before anything is drawn, so neither changes while the tiles arrive.

use std::f64::consts::LOG10_2;

use fractalwonder_core::colour::Tone;
use fractalwonder_core::number::Complex;
use fractalwonder_core::{Iterations, Sample, Size};

use crate::control::Phase;
use crate::plan::Plan;
use crate::reference::MAX_LENGTH;
use crate::{Control, RenderError, jobs};

const MOST_POINTS: u64 = 8192;
const POINTS_A_JOB: usize = 512;
/// The automatic limit rises by this factor until the survey has under one undecided point in
/// `UNDECIDED`, and then once more for the pixels that the survey missed.
const RISE: u64 = 4;
const UNDECIDED: usize = 1000;

#[derive(Clone, Copy)]
pub(crate) struct Survey {
    pub limit: u64,
    pub tone: Tone,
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
        let limit = match plan.subject.iterations {
            Iterations::Exactly(limit) => limit,
            Iterations::Auto => automatic_limit(plan, samples, control)?,
        };
        complete(plan, samples, limit, |sample| sample.holds_at(limit), control)?;
        let counts = || samples.iter().filter_map(|sample| sample.count());
        Ok(Self { limit, tone: Tone::fit(samples), mean_count: counts().sum::<f64>() / counts().count().max(1) as f64 })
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
    let centre = |(x, y): (u32, u32)| Complex::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
    let (open, positions): (Vec<&mut Sample>, Vec<Complex>) =
        samples.iter_mut().zip(pixels(plan.size).map(centre)).filter(|(sample, _)| !kept(**sample)).unzip();
    let kernel = plan.kernel(limit, control)?;
    let jobs: Vec<&[Complex]> = positions.chunks(POINTS_A_JOB).collect();
    let results =
        control.time(Phase::Pixels, || jobs::in_order(&jobs, |positions| kernel.sample(positions, control)))?;
    for (sample, result) in open.into_iter().zip(results.into_iter().flatten()) {
        *sample = result;
    }
    Ok(())
}

fn automatic_limit(plan: &mut Plan<'_>, samples: &mut [Sample], control: &Control) -> Result<u64, RenderError> {
    // Limits come from one ladder, so that neighbouring views mostly agree on theirs.
    let rung = |wanted: u64| {
        (0..16).map(|rises| 1000 * RISE.pow(rises)).find(|&limit| limit >= wanted).unwrap_or(Iterations::MAX)
    };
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
