//! Tiles from the GPU, for an export that may block while it waits.

use fractalwonder_core::{Sample, Samples, Size};
use pollster::block_on;
use rayon::prelude::*;

use super::device::MAX_SIDE;
use super::field::pattern;
use super::{Field, Gpu, GpuError, Route, Sweep};
use crate::export::{Deliver, Order};
use crate::picture::{Rect, Scheme, Tile};
use crate::{Control, RenderError};

pub(crate) struct TileSource {
    gpu: Gpu,
    route: Route,
    samples: Samples,
    scheme: Scheme,
    distance: bool,
}

impl TileSource {
    /// The inner error says why the GPU cannot take this picture.
    pub fn open(order: Order<'_>, control: &Control) -> Result<Result<Self, GpuError>, RenderError> {
        let Order { subject, size, scheme, limits, distance, .. } = order;
        let (limit, samples) =
            (limits.edge, if scheme.grid.is_empty() { Samples::Exactly(1) } else { subject.samples });
        let open = |route| {
            Ok(Self { gpu: block_on(Gpu::open(true, || ()))?, route, samples, scheme: scheme.clone(), distance })
        };
        Ok(Route::plan(subject, size, limit, control)?.and_then(open))
    }

    pub fn name(&self) -> String {
        self.gpu.name()
    }

    /// Computes whole rows of tiles, in regions that fit one texture and a modest amount of memory.
    pub fn compute(&self, rects: &[Rect], deliver: Deliver<'_>, control: &Control) -> Result<(), RenderError> {
        let widest = MAX_SIDE / (pattern(self.samples).len() / 8).next_power_of_two() as u32;
        let is_narrow = rects.iter().all(|rect| rect.x < widest);
        for rects in rects.chunk_by(|a, b| is_narrow || (a.y == b.y && a.x / widest == b.x / widest)) {
            block_on(self.region(rects, control))?
                .into_par_iter()
                .try_for_each(|tile| deliver(tile, &Default::default()))?;
        }
        Ok(())
    }

    async fn region(&self, rects: &[Rect], control: &Control) -> Result<Vec<Tile>, RenderError> {
        let (first, last) = (rects[0], rects[rects.len() - 1]);
        let (width, height) = (last.x + last.width - first.x, last.y + last.height - first.y);
        let size = Size::new(width, height).map_err(|_| GpuError::TooLarge)?;
        let field = Field::new(&self.gpu, size, self.samples, self.route.course.limit.into())?;
        let mut sweep = Sweep::within(&self.route, &field, [first.x, first.y]);
        // The export reports its own progress, which is not this part's.
        let unheard = Control::default();
        while !sweep.is_finished() {
            control.check_cancelled()?;
            sweep.advance(&unheard).await?;
        }
        control.count_samples(unheard.samples() as usize);

        let strip = |sample: Sample| {
            sample.count().filter(|_| !self.distance).map_or(sample, |count| Sample::escaped(count, f32::NAN))
        };
        let centres: Vec<Sample> = field.read(&field.centres).await?.map(strip).collect();
        let extras: Vec<Sample> = field.read(&field.extras).await?.map(strip).collect();
        let tile = |&rect: &Rect| {
            let mut tile = Tile::new(rect, &self.scheme);
            for pixel in 0..rect.pixels() as u32 {
                let at =
                    ((rect.y - first.y + pixel / rect.width) * width + rect.x - first.x + pixel % rect.width) as usize;
                tile.centres.set(pixel as usize, centres[at]);
                if extras.get(at).is_some_and(|sample| sample.is_known()) {
                    tile.set_extras(
                        pixel as usize,
                        fractalwonder_core::colour::Sampling::Grid,
                        extras[at..].iter().step_by(centres.len()).copied(),
                    );
                }
            }
            tile
        };
        Ok(rects.iter().map(tile).collect())
    }
}
