//! A look as plain numbers, and the light that it gives each sample. shaders/shading.wgsl is its twin.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x8, u32x8};
use fearless_simd_macros::simd;

use super::light::Linear;
use super::mapping::BAND_EDGE;
use super::vector::{LANES, ease, eight, exp2, held, log2};
use super::{Falls, Lamp, Light, Mapping};
use crate::data::{ComputeData, REACHED};
use crate::scene::{Colouring, Interior, Look, Slope, Style};

pub struct Shading {
    pub style: Style,
    pub mapping: Mapping,
    /// The palette once round, and then its first entry again.
    pub ring: Box<[Light; Self::RING + 1]>,
    /// How many entries make a turn: [`Self::RING`], or the palette's exact steps.
    pub entries: usize,
    /// The flat colour of the set.
    pub flat: Light,
    pub lamp: Lamp,
    /// The colours of the x-ray's legend.
    pub legend: Vec<Light>,
}

impl Shading {
    pub const RING: usize = 1024;
    /// A marker takes this share of its step, and leaves this share of the light.
    pub const MARKER: (f32, f32) = (0.12, 0.25);
    /// The turns for a doubling of the period, and the position of period 1. The golden angle keeps a
    /// period apart from its double and its triple.
    pub const PERIOD_TURNS: (f32, f32) = (0.382, 0.15);
    /// The turns for a halving of the interior distance, and for the fourth root of the interior sum.
    pub const DEPTH_TURNS: f32 = 0.05;
    pub const SUM_TURNS: f32 = 0.4;
    /// The light that is left to a coloured interior.
    pub const INTERIOR_LIGHT: f32 = 0.6;
    /// The outline darkens over this many halvings of the distance.
    pub const OUTLINE_WIDTH: f32 = 6.0;
    /// Between these many halvings it gives back this share of the light.
    pub const DENSE: (f32, f32, f32) = (8.0, 24.0, 0.61);

    pub(super) fn new(look: &Look, mapping: Mapping) -> Self {
        let style = look.style;
        let shown = |levels| Linear::from_srgb(levels).within(style.gamut);
        let stops = style.steps.then(|| look.palette.stops()).filter(|stops| stops.len() <= Self::RING);
        let colours = stops.unwrap_or_else(|| look.palette.ring(Self::RING));
        let mut ring = Box::new([[0.0; 4]; Self::RING + 1]);
        for (entry, colour) in ring.iter_mut().zip(colours.iter().chain(&colours[..1])) {
            *entry = colour.graded(style.contrast as f32, style.saturation as f32).within(style.gamut);
        }
        let legend = style.x_ray.legend().into_iter().map(|(levels, _)| shown(levels)).collect();
        let (entries, flat, lamp) = (colours.len(), shown(style.interior_colour), Lamp::new(&style, &mapping));
        Self { style, mapping, ring, entries, flat, lamp, legend }
    }

    /// The position on the palette of samples that escaped.
    #[inline(always)]
    fn exterior<S: Simd>(&self, simd: S, data: &ComputeData, at: usize, log_distance: f32x8<S>) -> f32x8<S> {
        let Mapping { floor, per_unit, ref curve, log_height, .. } = self.mapping;
        let above = if self.style.colouring == Colouring::Distance {
            (-log_distance + (log_height - floor as f32)) * per_unit as f32
        } else {
            let values = match self.style.colouring {
                Colouring::Smooth => eight(&data.counts, at),
                Colouring::Bands => eight(&data.counts, at).map(|count| (count + BAND_EDGE).floor()),
                _ => eight(&data.tracked, at),
            };
            f32x8::from_fn(simd, |lane| ((values[lane] - floor) * per_unit) as f32)
        };
        // Whole numbers here, since an f32 could not hold both a knot and the share of the way to the next.
        let above = held(simd, above, Mapping::SPAN.0, Mapping::SPAN.1);
        let apart = ((above.abs() + 1.0).to_bits() - 1.0_f32.to_bits()).bitcast::<i32x8<S>>();
        let place = above.simd_lt(0.0).select(-apart, apart) + ((Mapping::FLOOR_KNOT as i32) << Mapping::KNOT_BITS);
        let knots = (place >> Mapping::KNOT_BITS).to_array().map(|knot| knot as usize % Mapping::KNOTS);
        let share = (place & ((1 << Mapping::KNOT_BITS) - 1)).to_float::<f32x8<S>>();
        let from = f32x8::from_fn(simd, |lane| curve[knots[lane]]);
        let to = f32x8::from_fn(simd, |lane| curve[knots[lane] + 1]);
        (to - from).mul_add(share * 0.5_f32.powi(Mapping::KNOT_BITS as i32), from)
    }

    /// The position on the palette of samples proven interior, and the light that is left to them.
    #[inline(always)]
    fn interior<S: Simd>(&self, simd: S, tracked: [f64; LANES]) -> [f32x8<S>; 2] {
        let value = f32x8::from_fn(simd, |lane| tracked[lane] as f32);
        let position = match self.style.interior {
            Interior::Period => log2(simd, value).mul_add(Self::PERIOD_TURNS.0, Self::PERIOD_TURNS.1),
            Interior::Distance => (-value + self.mapping.log_height) * Self::DEPTH_TURNS,
            Interior::Exponential | Interior::Flat => held(simd, value, 0.0, 1e9).sqrt().sqrt() * Self::SUM_TURNS,
        };
        [position, f32x8::splat(simd, Self::INTERIOR_LIGHT)]
    }

    /// How much light is left this close to the set. It draws filaments far thinner than a pixel,
    /// and gives some light back where they are so dense that they would blot out the colour.
    #[inline(always)]
    fn outline<S: Simd>(&self, simd: S, log_distance: f32x8<S>, log_thickness: f32) -> f32x8<S> {
        let beyond = log_distance - (self.mapping.line + log_thickness);
        let (from, to, back) = Self::DENSE;
        let near = ease(simd, beyond.mul_add(Self::OUTLINE_WIDTH.recip(), 1.0));
        let dense = ease(simd, beyond.mul_add((to - from).recip(), to / (to - from)));
        (dense.mul_add(-back, near) - (1.0 - back)).mul_add(self.style.outline as f32, 1.0)
    }
}

/// Gives each sample its light. Without `falls`, the stored normal stands in for differences.
#[simd]
pub(super) fn shade<S: Simd>(
    simd: S,
    shading: &Shading,
    data: &ComputeData,
    falls: Option<&Falls>,
    lights: &mut [Light],
) {
    let Shading { style, ring, lamp, .. } = shading;
    let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
    let (offset, log_thickness) = (style.offset.rem_euclid(1.0) as f32, (style.thickness as f32).log2());
    let flat = f32x4::from_slice(simd, &shading.flat);
    for (at, lights) in (0..).step_by(LANES).zip(lights.chunks_mut(LANES)) {
        let counts = eight(&data.counts, at);
        let count = f32x8::from_fn(simd, |lane| counts[lane] as f32);
        let log_distance = f32x8::load_array(simd, eight(&data.log_distances, at));
        let is_interior = count.simd_eq(f32::INFINITY);
        let has_escaped = count.simd_gt(REACHED as f32) & !is_interior;

        let [lit, gloss] = match (style.slope, falls) {
            (Slope::Off, _) => [one, zero],
            (Slope::Derivative, _) | (Slope::Differences, None) => {
                lamp.by_derivative(simd, u32x8::load_array(simd, eight(&data.marks, at)).bitcast(), log_distance)
            }
            (Slope::Differences, Some(Falls { right, up })) => {
                let fall = [f32x8::load_array(simd, eight(right, at)), f32x8::load_array(simd, eight(up, at))];
                lamp.by_differences(simd, fall, log_distance)
            }
        };
        // The share of the sample that the set does not cover.
        let open =
            if style.edge_smoothing { held(simd, exp2(simd, log_distance - log_thickness), 0.0, 1.0) } else { one };
        let left = has_escaped.select(open * shading.outline(simd, log_distance, log_thickness), zero);
        let (mut gain, gloss, mut covered) = (lit * left, gloss * left, has_escaped.select(one - open, one));

        let mut position = shading.exterior(simd, data, at, log_distance);
        if style.interior != Interior::Flat && is_interior.any_true() {
            let [inner, left] = shading.interior(simd, eight(&data.tracked, at));
            (position, gain) = (is_interior.select(inner, position), is_interior.select(left, gain));
            covered = is_interior.select(zero, covered);
        }
        let turned = position + offset;
        let place = held(simd, turned - turned.floor(), 0.0, 0.999_999) * shading.entries as f32;
        let mut share = place - place.floor();
        if style.steps {
            if style.markers {
                gain = share.simd_lt(Shading::MARKER.0).select(gain * Shading::MARKER.1, gain);
            }
            share = zero;
        }

        let (entry, to) = (place.to_int::<i32x8<S>>().to_array(), gain * share);
        let [from, to, gloss, covered] = [gain - to, to, gloss, covered].map(SimdBase::to_array);
        for (lane, light) in (0..LANES).zip(lights) {
            let entry = entry[lane] as usize % Shading::RING;
            let rest = flat.mul_add(covered[lane], gloss[lane]);
            let rest = f32x4::from_slice(simd, &ring[entry + 1]).mul_add(to[lane], rest);
            f32x4::from_slice(simd, &ring[entry]).mul_add(from[lane], rest).store_slice(light);
        }
    }
}
