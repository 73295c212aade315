//! The CPU's pixel loops: from points of a view to samples.

mod cohort;
mod direct;
mod lanes;
mod level;
mod perturb;
mod pool;
mod results;

use cohort::Cohort;
use direct::{Derivative, Quadratic};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use fractalwonder_core::number::{Complex, Wide, WideComplex};
use fractalwonder_core::{Sample, Size, Subject};
use lanes::{DC, DZ, Lanes, Z};
use perturb::Journey;
pub(crate) use results::ESCAPE_RADIUS;
use results::Results;

use crate::reference::Reference;
use crate::simd::{Complexes, Reals, vectorised};
use crate::{Control, RenderError};

/// Julia pixels that pass by 0 have their spacing squared, and must still be resolved after it.
const JULIA_RESOLVED: f64 = 1e-5;
/// How near a Julia orbit must return to be on a cycle. Its slow passages depend on the constant,
/// not on the pixel, so a share of a pixel would take them for cycles.
const JULIA_CYCLE: f64 = 1e-13;

/// Each [`Journey::margin`] tried. The last lets no lane leave the reference before it escapes.
const MARGINS: [f64; 3] = [2.0, 16.0, f64::INFINITY];

/// Iterates points of one view.
pub(crate) struct Kernel<'a> {
    /// None where plain f64 is exact enough.
    reference: Option<&'a Reference>,
    julia: Option<Complex>,
    /// The point that offsets are measured from, and the view's centre in pixels from it.
    origin: Complex,
    centre: Complex,
    size: Size,
    step: WideComplex,
    limit: u64,
    distance: bool,
}

impl<'a> Kernel<'a> {
    /// Whether a view with pixels of this size is past plain f64.
    pub fn needs_reference(subject: &Subject, pixel: Wide) -> bool {
        pixel.to_f64() < if subject.fractal.julia_constant().is_some() { JULIA_RESOLVED } else { level::RESOLVED }
    }

    pub fn new(subject: &Subject, size: Size, reference: Option<&'a Reference>, limit: u64, distance: bool) -> Self {
        let step = subject.view.step(size);
        let origin = reference.map_or(&subject.view.centre, |reference| &reference.point);
        let centre = (subject.view.centre.offset_from(origin) * step.recip()).in_units(0);
        let julia = subject.fractal.julia_constant().map(fractalwonder_core::Point::to_complex);
        Self { reference, julia, origin: origin.to_complex(), centre, size, step, limit, distance }
    }

    /// The samples at positions on the picture, given as `x + iy` from its top left corner.
    pub fn sample(&self, positions: &[Complex], control: &Control) -> Result<Vec<Sample>, RenderError> {
        let mut samples = vec![Sample::UNKNOWN; positions.len()];
        let mut results = Results { samples: &mut samples, limit: self.limit, distance: self.distance };
        let middle = Complex::new(self.size.width().into(), self.size.height().into()) * 0.5;
        let offset = |id: usize| (positions[id] - middle).conj() + self.centre;
        match self.reference {
            None => self.iterate_directly(
                Lanes::new((0..positions.len()).map(|id| (id, offset(id)))),
                &mut results,
                control,
            )?,
            Some(reference) => {
                // A lane exactly on the reference would have no size to share an exponent by.
                let point =
                    |id: usize| (id, Some(offset(id)).filter(|dc| dc.norm() > 1e-18).unwrap_or(Complex::ONE * 1e-9));
                let reach = (self.size.radius() + self.centre.abs() + 1.0).log2();
                let mut lanes = Lanes::new((0..positions.len()).map(point));
                for margin in MARGINS {
                    let (start, step) = self.start(lanes, reach);
                    let (constant, reach) = (self.julia.unwrap_or(self.origin), reach.ceil() as i32);
                    let lost = Journey { reference, constant, step, reach, margin, results: &mut results, control }
                        .run(start)?;
                    if lost.is_empty() {
                        break;
                    }
                    lanes = Lanes::new((0..lost.len()).map(|lane| point(lost.id(lane))));
                }
            }
        }
        control.count_samples(positions.len());
        Ok(samples)
    }

    /// The cohort at index 0 of the first orbit, and the constant's change per pixel.
    fn start(&self, mut lanes: Lanes, reach: f64) -> (Cohort, WideComplex) {
        let scale = self.step.exponent();
        if self.julia.is_some() {
            vectorised!(simd => place(simd, &mut lanes, Complex::ZERO, self.step.in_units(scale)));
        }
        let mut cohort = Cohort::new(lanes, scale);
        cohort.measure();
        cohort.extent.leverage = reach;
        (cohort, if self.julia.is_some() { WideComplex::ZERO } else { self.step })
    }

    fn iterate_directly(
        &self,
        mut lanes: Lanes,
        results: &mut Results<'_>,
        control: &Control,
    ) -> Result<(), RenderError> {
        let step = self.step.in_units(0);
        let derivative = if self.distance { Derivative::Whole } else { Derivative::None };
        let map = if let Some(constant) = self.julia {
            vectorised!(simd => place(simd, &mut lanes, self.origin, step));
            Quadratic { cycle_norm: JULIA_CYCLE.powi(2), ..results.final_map(constant, Complex::ZERO, derivative) }
        } else {
            let map = results.final_map(self.origin, step, derivative);
            results.fill(&map.take_bulbs(&mut lanes), Sample::INTERIOR);
            map
        };
        results.finish(&map, lanes, control).map(drop)
    }
}

/// Starts each lane's orbit at its own point, as a Julia set does.
#[simd]
fn place<S: Simd>(simd: S, lanes: &mut Lanes, origin: Complex, step: Complex) {
    let (origin, step) = (Complexes::splat(simd, origin), Complexes::splat(simd, step));
    for (block, live) in lanes.blocks() {
        for at in (0..live).step_by(Reals::<S>::LEN) {
            block.set(Z, at, block.get(simd, DC, at).mul_add(step, origin));
            block.set(DZ, at, step);
        }
    }
}
