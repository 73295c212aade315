//! How the GPU is to iterate a view, if f32 is exact enough for it.
//!
//! The arithmetic goes by pixel size, each with a margin that keeps the error under a fiftieth of a
//! pixel, so nothing moves on the screen when a zoom crosses from one to the next.

use bytemuck::Zeroable;
use fractalwonder_core::number::Complex;
use fractalwonder_core::{Size, Subject};

use super::GpuError;
use super::packed::MAX_LIMIT;
use super::shaders::Course;
use crate::reference::{Orbit, Reference};
use crate::{Control, Picture, RenderError};

/// The least pixel for plain f32. A Julia set's is larger, since a pass by 0 squares it.
const PLAIN_MANDELBROT: f64 = 1e-4;
const PLAIN_JULIA: f64 = 2e-3;
/// The least pixel for perturbation: a thousand times f32's least number, and a zoom of 1e30 on the
/// tallest picture.
const PERTURBED: f64 = 1e-35;
/// A reference that comes nearer 0 than this has lanes follow it out of f32's range.
const CLOSEST_PASS: f64 = 1e-30;
/// Two orbits of this length fill half of the largest buffer.
const MAX_ORBIT: u64 = 1 << 22;
/// How far the linear start may move a pixel, in pixels.
const START_ERROR: f64 = 1e-3;
/// Past this many steps for a typical pixel, the CPU's skipping should outweigh the GPU's width.
const WORTH_STEPS: f64 = 10_000.0;

pub struct Route {
    pub(super) course: Course,
    /// Empty for plain f32.
    pub(super) orbit: Vec<[f32; 2]>,
}

fn single(value: Complex) -> [f32; 2] {
    [value.re as f32, value.im as f32]
}

impl Route {
    /// The route for a surveyed picture, if the GPU can take it and, unless `insist`, is likely faster.
    pub fn for_picture(picture: &Picture, insist: bool, control: &Control) -> Result<Option<Self>, RenderError> {
        let Some(survey) = picture.survey.get() else { return Ok(None) };
        let route = Self::plan(&picture.subject, picture.size, survey.limits.edge, control)?.ok();
        Ok(route.filter(|route| {
            insist || route.orbit.is_empty() || survey.mean_count - f64::from(route.course.skipped) < WORTH_STEPS
        }))
    }

    pub(super) fn plan(
        subject: &Subject,
        size: Size,
        limit: u64,
        control: &Control,
    ) -> Result<Result<Self, GpuError>, RenderError> {
        let (wide_step, julia) = (subject.view.step(size), subject.fractal.julia_constant());
        let (step, pixel) = (wide_step.in_units(0), wide_step.abs());
        if pixel.to_f64() < PERTURBED || limit > MAX_LIMIT {
            return Ok(Err(if pixel.to_f64() < PERTURBED { GpuError::TooDeep } else { GpuError::TooLong }));
        }
        let (drift, slope) = if julia.is_some() { (Complex::ZERO, step) } else { (step, Complex::ZERO) };
        let mut course = Course {
            centre: single(subject.view.centre.to_complex()),
            julia: single(julia.map_or(Complex::ZERO, fractalwonder_core::Point::to_complex)),
            drift: single(drift),
            slope: single(slope),
            limit: limit as u32,
            is_julia: julia.is_some().into(),
            middle: [size.width(), size.height()].map(|side| side as f32 / 2.0),
            ..Course::zeroed()
        };
        if pixel.to_f64() >= if julia.is_some() { PLAIN_JULIA } else { PLAIN_MANDELBROT } {
            return Ok(Ok(Self { course, orbit: Vec::new() }));
        }

        let radius = size.radius();
        let mut reference = Reference::new(&subject.fractal, &subject.view.centre, pixel);
        reference.prepare(pixel, pixel * radius, limit.min(MAX_ORBIT), control)?;
        let (first, critical) = (&reference.first.orbit, &reference.critical().orbit);
        if first.end().max(critical.end()) as u64 == MAX_ORBIT {
            return Ok(Err(GpuError::TooLong));
        }
        if (1..critical.end()).any(|index| critical.point(index).abs().to_f64() < CLOSEST_PASS) {
            return Ok(Err(GpuError::TooDeep));
        }
        let mut orbit: Vec<[f32; 2]> = points(first).map(single).collect();
        let critical_start = if julia.is_some() { orbit.len() } else { 0 };
        if julia.is_some() {
            orbit.extend(points(critical).map(single));
        }
        course.first_end = first.end() as u32;
        course.critical = [critical_start, orbit.len() - 1].map(|index| index as u32);
        let (skipped, slope) = linear_start(first, slope, drift, radius);
        (course.skipped, course.slope) = (skipped, single(slope));
        Ok(Ok(Self { course, orbit }))
    }
}

fn points(orbit: &Orbit) -> impl Iterator<Item = Complex> {
    (0..=orbit.end()).map(|index| orbit.point(index).in_units(0))
}

/// How long the whole view follows the orbit linearly, and its change per pixel by then. Starting
/// there saves most of a deep view's steps, and the rounding errors that they would add.
fn linear_start(orbit: &Orbit, mut slope: Complex, drift: Complex, radius: f64) -> (u32, Complex) {
    let (mut skipped, mut error) = (0, 0.0);
    for z in points(orbit).take(orbit.end()) {
        if slope != Complex::ZERO {
            error += radius * radius * slope.abs() / (2.0 * z.abs());
        }
        if error > START_ERROR {
            break;
        }
        (skipped, slope) = (skipped + 1, z * slope * 2.0 + drift);
    }
    (skipped, slope)
}
