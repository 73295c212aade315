//! The built-in palettes. Released ones keep their names and colours, because links refer to them.

use super::{Gradient, Stop};
use crate::colour::from_hex;

/// One palette a line: its name, then sRGB colours evenly spaced round the ring.
const LIBRARY: &str = include_str!("library.txt");

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuiltIn(&'static str);

impl BuiltIn {
    /// The default first.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        LIBRARY.lines().map(Self)
    }

    pub(super) fn first() -> Self {
        Self(LIBRARY.lines().next().unwrap_or_default())
    }

    pub(super) fn name(self) -> &'static str {
        self.0.split(' ').next().unwrap_or_default()
    }

    pub fn category(self) -> &'static str {
        "Classic"
    }

    /// Whether it has 768 steps with detail all along.
    pub fn is_wide(self) -> bool {
        false
    }

    pub fn is_colour_blind_safe(self) -> bool {
        false
    }

    pub(super) fn gradient(self) -> Gradient {
        let colours: Vec<[u8; 3]> = self.0.split(' ').skip(1).filter_map(from_hex).collect();
        let stop = |(index, &levels)| Stop::from_levels(index as f64 / colours.len() as f64, levels);
        Gradient {
            category: self.category().into(),
            ..Gradient::named(self.name(), colours.iter().enumerate().map(stop).collect())
        }
    }
}
