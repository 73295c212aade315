//! Palettes: rings of colour that the smooth count runs round.

use super::light::{Linear, from_hex};

/// One palette a line: its name, then sRGB colours evenly spaced round the ring. Released palettes
/// keep their names and colours, because links refer to them.
const BUILT_IN: &str = include_str!("palettes.txt");

#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    name: &'static str,
    stops: &'static str,
}

impl Default for Palette {
    fn default() -> Self {
        Self::from_line(BUILT_IN.lines().next().unwrap_or_default())
    }
}

impl Palette {
    /// The built-in palettes, the default first.
    pub fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.lines().map(Self::from_line)
    }

    fn from_line(line: &'static str) -> Self {
        let (name, stops) = line.split_once(' ').unwrap_or_default();
        Self { name, stops }
    }

    /// The name that links and flags use.
    pub fn name(&self) -> &str {
        self.name
    }

    /// `count` sRGB colours, evenly spaced round the ring.
    pub fn swatch(&self, count: usize) -> Vec<[u8; 3]> {
        self.ring(count).into_iter().map(Linear::to_srgb).collect()
    }

    /// The palette's own colours.
    pub(super) fn stops(&self) -> Vec<Linear> {
        self.stops.split(' ').filter_map(from_hex).map(Linear::from_srgb).collect()
    }

    pub(super) fn ring(&self, count: usize) -> Vec<Linear> {
        let stops = self.stops();
        let colour = |index: usize| {
            let position = (index * stops.len()) as f32 / count as f32;
            let stop = position as usize;
            stops[stop].mix(stops[(stop + 1) % stops.len()], position.fract())
        };
        (0..count).map(colour).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_ins_are_well_formed() {
        let names: Vec<_> = Palette::built_in().map(|palette| palette.name).collect();
        assert_eq!(names[..5], ["classic", "fire", "ocean", "monochrome", "spectrum"]);
        for palette in Palette::built_in() {
            let written: Vec<&str> = palette.stops.split(' ').collect();
            let read: Vec<String> =
                palette.swatch(written.len()).iter().map(|[r, g, b]| format!("{r:02x}{g:02x}{b:02x}")).collect();
            assert_eq!(read, written);
        }
    }
}
