//! A formula with its parameters: a shape that can be measured and aimed at.

use glam::DVec3;

use super::{Formula, Space};

/// A ray that has not arrived in this many steps is sliding along a surface, and is taken to have met it.
const MOST_STEPS: u32 = 300;
/// A ray is this wide for its length: a few pixels.
const CONE: f64 = 0.003;

/// What holds all of a fractal, centred on the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bounds {
    Ball { radius: f64 },
    Cube { half_side: f64 },
    Endless,
}

#[derive(Clone, Copy)]
pub struct Body {
    pub formula: &'static Formula,
    pub iterations: u32,
    pub bounds: Bounds,
    space: Space,
}

impl Body {
    pub fn new(formula: &'static Formula, space: &Space, iterations: u32) -> Self {
        let bounds = formula.bounds.map_or(Bounds::Endless, |bounds| bounds(space, iterations));
        Self { formula, iterations, bounds, space: *space }
    }

    /// With as much detail as an eye this far off can see.
    pub(super) fn seen_from(formula: &'static Formula, space: &Space, distance: f64) -> Self {
        let wanted = (formula.iterations)(space, (2.0 / distance).log2().max(0.0));
        Self::new(formula, space, (wanted.round() as u32).clamp(1, Space::MAX_ITERATIONS))
    }

    /// The twin of `formula` in the formula's shader.
    pub fn value(&self, point: DVec3) -> f64 {
        (self.formula.value)(&self.space, point, self.iterations)
    }

    /// Far off, an estimate with a logarithm in it is too long, so it is held to the bounds.
    pub fn distance(&self, point: DVec3) -> f64 {
        match self.bounds {
            Bounds::Ball { radius } => self.value(point).min((point.length() - radius).max(radius)),
            _ => self.value(point),
        }
    }

    /// How far a ray goes before it meets the surface, if it does within `reach`.
    pub(super) fn cast(&self, origin: DVec3, direction: DVec3, reach: f64) -> Option<f64> {
        let mut length = 0.0;
        for _ in 0..MOST_STEPS {
            let distance = self.distance(origin + direction * length);
            if distance <= CONE * length {
                break;
            }
            length += distance;
            if length > reach {
                return None;
            }
        }
        Some(length)
    }
}
