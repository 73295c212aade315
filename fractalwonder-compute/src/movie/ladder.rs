//! The iteration limit, as a continuous function of depth.
//!
//! A sample is iterated once, at the limit for its own distance from the pole, and every frame sees that one result.
//! So nothing can turn black or be freed from one frame to the next.

use std::collections::BTreeMap;

use fractalwonder_core::number::Complex;
use fractalwonder_core::{Iterations, Sample};

use super::lens::Focus;
use crate::picture::centre;
use crate::{Control, RenderError, survey};

/// The fewest doublings between two surveys.
const CLOSEST: f64 = 2.0;

pub(super) struct Ladder {
    /// Rung 0 is the deepest view, and each is this many doublings wider.
    spacing: f64,
    limits: BTreeMap<u32, u64>,
}

impl Ladder {
    /// `stride` is the doublings from one frame to the next.
    pub fn new(stride: f64) -> Self {
        Self { spacing: stride.max(CLOSEST), limits: BTreeMap::new() }
    }

    /// The limit for the view that is `out` doublings wider than the deepest.
    pub fn limit(&mut self, focus: &Focus<'_>, out: f64, control: &Control) -> Result<u64, RenderError> {
        if focus.lens.subject.iterations != Iterations::Auto {
            return Ok(focus.lens.limit);
        }
        let (rung, share) = ((out / self.spacing) as u32, (out / self.spacing).fract());
        let mut at = |rung| self.at(focus, rung, control).map(|limit| limit as f64);
        // Never less than the next deeper rung's, all of whose view is in sight.
        let (deeper, own, wider) = (at(rung.saturating_sub(1))?, at(rung)?, at(rung + 1)?);
        let (from, to) = (deeper.max(own), own.max(wider));
        let limit = (from * (to / from).powf(share)).round() as u64;
        Ok(if focus.serves_any_limit(out) { limit } else { limit.min(focus.lens.limit) })
    }

    fn at(&mut self, focus: &Focus<'_>, rung: u32, control: &Control) -> Result<u64, RenderError> {
        let lens = focus.lens;
        if let Some(&limit) = if rung == 0 { Some(&lens.limit) } else { self.limits.get(&rung) } {
            return Ok(limit);
        }
        let out = f64::from(rung) * self.spacing;
        let first = survey::first_limit(lens.subject.view.zoom.to_wide().log2() - out);
        let most = if focus.serves_any_limit(out) { lens.limit.max(survey::HIGHEST_RISE * first) } else { lens.limit };
        let positions: Vec<Complex> = survey::pixels(lens.size).map(|(x, y)| centre(x, y)).collect();
        let (kernel, samples) = (focus.kernel(out, 1.0), &mut vec![Sample::UNKNOWN; positions.len()]);
        let limit = survey::climb([first.min(most), most], lens.channels.interior, samples, |samples, limit, kept| {
            survey::fill(&kernel, positions.iter().copied(), samples, limit, kept, control)
        })?;
        self.limits.insert(rung, limit);
        Ok(limit)
    }
}
