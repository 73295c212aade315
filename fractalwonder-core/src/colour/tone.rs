//! Where on the palette a smooth count falls.
//!
//! No fixed mapping serves every depth: at home counts run from 2 to thousands, on a deep dendrite
//! they lie within 20 of 2,660, and round a deep minibrot they span hundreds of thousands. So the
//! mapping is fitted to a survey of the picture. It is linear across the lowest counts, which fill
//! the open spaces, and logarithmic above them, where the counts climb ever faster towards the set.

use crate::data::Sample;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    floor: f64,
    per_count: f64,
    turns: f32,
}

impl Default for Tone {
    fn default() -> Self {
        Self { floor: 1.0, per_count: 0.25, turns: 0.2 }
    }
}

impl Tone {
    /// Fits the mapping to samples spread evenly over a picture.
    pub fn fit(survey: impl Iterator<Item = Sample>) -> Self {
        let mut counts: Vec<f64> = survey.filter_map(Sample::count).collect();
        if counts.is_empty() {
            return Self::default();
        }
        counts.sort_unstable_by(f64::total_cmp);
        // Means over bands of rank, which unlike single quantiles move smoothly as the view does.
        let band = |from: f64, to: f64| {
            let rank = |share: f64| (share * (counts.len() - 1) as f64) as usize;
            let band = &counts[rank(from)..=rank(to)];
            band.iter().sum::<f64>() / band.len() as f64
        };
        let floor = band(0.0, 0.02);
        let knee = (band(0.3, 0.7) - floor).max(0.5);
        let top = ((band(0.9, 0.99) - floor) / knee).asinh().max(1.0);
        Self { floor, per_count: knee.recip(), turns: (0.95 / top).clamp(0.2, 0.5) as f32 }
    }

    /// The position on the palette, in turns.
    #[inline]
    pub(super) fn position(self, count: f64) -> f32 {
        let above = ((count - self.floor) * self.per_count) as f32;
        (above.abs() + (above * above + 1.0).sqrt()).ln().copysign(above) * self.turns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_band_of_huge_counts_spreads_like_a_shallow_one() {
        let span = |base: f64, scale: f64| {
            let count = |step: i32| base + scale * f64::from(step).powi(2);
            let tone = Tone::fit((0..100).map(|step| Sample::escaped(count(step), 0.0)));
            tone.position(count(95)) - tone.position(count(5))
        };
        assert!(span(2.0, 0.01) > 0.5);
        assert!((span(1e9, 0.01) - span(2.0, 0.01)).abs() < 1e-3);
        assert!((span(1e6, 500.0) - span(2.0, 0.01)).abs() < 1e-3);
    }

    #[test]
    fn a_survey_with_no_escapes_gives_the_default() {
        assert_eq!(Tone::fit([Sample::INTERIOR].into_iter()), Tone::default());
    }
}
