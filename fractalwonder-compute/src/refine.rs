//! Extra samples for the pixels of a tile that need them.

use fractalwonder_core::Sample;
use fractalwonder_core::number::Complex;

use crate::kernel::Kernel;
use crate::picture::{Rect, TILE, Tile};
use crate::{Control, RenderError};

/// The pixels of one tile that lack their extra samples.
pub(crate) struct Refinement {
    rect: Rect,
    pixels: Vec<usize>,
}

/// Extra samples, ready to store.
pub(crate) struct Refined {
    pixels: Vec<usize>,
    samples: Vec<Sample>,
}

impl Refinement {
    pub fn of(tile: &Tile, limit: u64) -> Self {
        Self {
            rect: tile.rect,
            pixels: (0..tile.rect.pixels()).filter(|&pixel| tile.lacks_extras(pixel, limit)).collect(),
        }
    }

    /// None if the tile lacks nothing.
    pub fn sample(
        self,
        kernel: &Kernel<'_>,
        pattern: &[Complex],
        control: &Control,
    ) -> Result<Option<Refined>, RenderError> {
        let around = |&pixel: &usize| pattern.iter().map(move |&offset| self.rect.centre_of(pixel) + offset);
        let positions: Vec<Complex> = self.pixels.iter().flat_map(around).collect();
        let mut samples = Vec::with_capacity(positions.len());
        for positions in positions.chunks((TILE * TILE) as usize) {
            samples.extend(kernel.sample(positions, control)?);
        }
        Ok((!samples.is_empty()).then_some(Refined { pixels: self.pixels, samples }))
    }
}

impl Refined {
    pub fn store(self, tile: &mut Tile) {
        for (&pixel, group) in self.pixels.iter().zip(self.samples.chunks(self.samples.len() / self.pixels.len())) {
            tile.set_extras(pixel, group.iter().copied());
        }
    }
}
