//! Where on the palette a smooth count falls, and how dark a distance is.
//!
//! No fixed mapping serves every depth: at home counts run from 2 to thousands, on a deep dendrite
//! they lie within 20 of 2,660, and round a deep minibrot they span hundreds of thousands. So the
//! mapping is fitted to a survey of the picture. It is linear across the lowest counts, which fill
//! the open spaces, and logarithmic above them, where the counts climb ever faster towards the set.
//! The distances that are drawn as dark lines are fitted too, or a picture dense with filaments
//! would be one grey smear.

use crate::data::Sample;

/// The bulk of a picture spans this much of the palette, which runs from dark to light and back.
/// Detail has the highest counts, so it ends up on the bright part.
const BULK_TURNS: f64 = 0.56;
/// No line is drawn wider than 2 to this power, in pixels.
const WIDEST_LINE: f64 = 1.5;

/// The mapping for one picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    pub(super) floor: f64,
    pub(super) per_count: f64,
    pub(super) turns: f32,
    /// Darkening starts at 2 to this power, in pixels from the set.
    pub(super) line: f32,
}

impl Default for Tone {
    fn default() -> Self {
        Self { floor: 1.0, per_count: 0.25, turns: 0.2, line: WIDEST_LINE as f32 }
    }
}

/// Values in order, for means over bands of rank. Unlike quantiles, those move smoothly as the view does.
struct Ranked(Vec<f64>);

impl Ranked {
    fn new(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<f64> = values.collect();
        values.sort_unstable_by(f64::total_cmp);
        (!values.is_empty()).then_some(Self(values))
    }

    fn band(&self, from: f64, to: f64) -> f64 {
        let rank = |share: f64| (share * (self.0.len() - 1) as f64) as usize;
        let band = &self.0[rank(from)..=rank(to)];
        band.iter().sum::<f64>() / band.len() as f64
    }
}

impl Tone {
    /// Fits the mapping to samples spread evenly over a picture.
    pub fn fit(survey: &[Sample]) -> Self {
        let Some(counts) = Ranked::new(survey.iter().filter_map(|sample| sample.count())) else {
            return Self::default();
        };
        let floor = counts.band(0.0, 0.02);
        let knee = (counts.band(0.3, 0.7) - floor).max(0.5);
        let top = ((counts.band(0.88, 0.98) - floor) / knee).asinh().max(1.0);

        let distances =
            survey.iter().map(|sample| f64::from(sample.log_distance())).filter(|distance| !distance.is_nan());
        let typical = Ranked::new(distances.map(|distance| distance.clamp(-30.0, 2.0)))
            .map_or(0.0, |ranked| ranked.band(0.2, 0.7));
        Self {
            floor,
            per_count: knee.recip(),
            turns: (BULK_TURNS / top).clamp(0.14, 0.5) as f32,
            line: (typical.min(0.0) + WIDEST_LINE) as f32,
        }
    }

    /// The position on the palette, in turns.
    #[inline]
    pub(super) fn position(self, count: f64) -> f32 {
        let above = ((count - self.floor) * self.per_count) as f32;
        let turns = quick_ln(above.abs() + (above * above + 1.0).sqrt()).copysign(above) * self.turns;
        // Past the bulk the palette slows down, so the set is edged with colour and not with its dark end.
        let past = (turns - 0.45).max(0.0);
        0.02 + turns - 0.6 * past * past / (past + 0.15)
    }

    /// How much light is left this close to the set. It draws filaments far thinner than a pixel,
    /// and gives some light back where they are so dense that they would blot out the colour.
    #[inline]
    pub(super) fn shade(self, log_distance: f32) -> f32 {
        if log_distance.is_nan() {
            return 1.0;
        }
        let ease = |share: f32| share.clamp(0.0, 1.0).powi(2) * (3.0 - 2.0 * share.clamp(0.0, 1.0));
        let under = self.line - log_distance;
        1.0 - 0.82 * ease(under / 6.0) + 0.5 * ease((under - 8.0) / 16.0)
    }
}

/// The logarithm of a number from 1 up, to 1e-6. The library's was most of the time spent colouring.
#[inline]
fn quick_ln(x: f32) -> f32 {
    const LOW: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();
    let exponent = x.to_bits().wrapping_sub(LOW) >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub(exponent << 23));
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    exponent as i32 as f32 * std::f32::consts::LN_2 + s * (2.0 + s * s * (2.0 / 3.0 + s * s * 0.41))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_band_of_huge_counts_spreads_like_a_shallow_one() {
        let span = |base: f64, scale: f64| {
            let count = |step: i32| base + scale * f64::from(step).powi(2);
            let tone = Tone::fit(&(0..100).map(|step| Sample::escaped(count(step), 0.0)).collect::<Vec<_>>());
            tone.position(count(95)) - tone.position(count(5))
        };
        assert!(span(2.0, 0.01) > 0.4);
        assert!((span(1e9, 0.01) - span(2.0, 0.01)).abs() < 1e-3);
        assert!((span(1e6, 500.0) - span(2.0, 0.01)).abs() < 1e-3);
    }

    #[test]
    fn the_quick_logarithm_is_close() {
        for x in (0..2000).map(|step| 1.0 + step as f32 * 0.003) {
            assert!((quick_ln(x) - x.ln()).abs() < 1e-6, "{x}");
        }
    }

    #[test]
    fn a_survey_with_no_escapes_gives_the_default() {
        assert_eq!(Tone::fit(&[Sample::INTERIOR]), Tone::default());
    }
}
