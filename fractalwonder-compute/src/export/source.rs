//! Where an export's tiles come from.

use fractalwonder_core::number::Complex;
use fractalwonder_core::{Samples, Size, Subject};

use crate::kernel::Kernel;
use crate::picture::{Rect, Tile, pattern};
use crate::refine::Refinement;
use crate::{Control, RenderError, jobs};

/// What the tiles are to hold.
#[derive(Clone, Copy)]
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "only the native GPU reads all of it"))]
pub(crate) struct Order<'a> {
    pub subject: &'a Subject,
    pub size: Size,
    pub samples: Samples,
    pub limit: u64,
    pub distance: bool,
}

/// Takes each tile as it is finished, on any thread.
pub(crate) type Deliver<'a> = &'a (dyn Fn(Tile) -> Result<(), RenderError> + Sync);

/// Computes whole rows of tiles.
pub(super) type Source<'a> = Box<dyn Fn(&[Rect], Deliver<'_>) -> Result<(), RenderError> + 'a>;

/// Hears the name of the GPU in use, or why none is.
pub(super) type Report<'a> = Box<dyn FnOnce(Result<String, String>) + Send + 'a>;

pub(super) fn cpu<'a>(kernel: Kernel<'a>, order: Order<'a>, control: &'a Control) -> Source<'a> {
    let pattern = pattern(order.samples);
    Box::new(move |rects, deliver| {
        let compute = |&rect: &Rect| {
            let mut tile = Tile::new(rect, order.samples);
            let positions: Vec<Complex> = (0..rect.pixels()).map(|pixel| rect.centre_of(pixel)).collect();
            for (pixel, sample) in kernel.sample(&positions, control)?.into_iter().enumerate() {
                tile.centres.set(pixel, sample);
            }
            if !pattern.is_empty()
                && let Some(refined) = Refinement::of(&tile, order.limit).sample(&kernel, &pattern, control)?
            {
                refined.store(&mut tile);
            }
            deliver(tile)
        };
        jobs::in_order(rects, compute).map(drop)
    })
}

/// None if the GPU cannot take the order.
#[cfg(not(target_arch = "wasm32"))]
pub(super) fn gpu<'a>(
    order: Order<'a>,
    report: Report<'_>,
    control: &'a Control,
) -> Result<Option<Source<'a>>, RenderError> {
    let opened = crate::gpu::TileSource::open(order, control)?;
    report(opened.as_ref().map(crate::gpu::TileSource::name).map_err(ToString::to_string));
    control.enter(crate::Stage::Pixels);
    Ok(opened.ok().map(|gpu| -> Source<'a> { Box::new(move |rects, deliver| gpu.compute(rects, deliver, control)) }))
}

/// A browser's GPU cannot be waited for on a thread of the pool.
#[cfg(target_arch = "wasm32")]
#[expect(clippy::unnecessary_wraps, reason = "it stands in for the native function")]
pub(super) fn gpu<'a>(_: Order<'a>, _: Report<'_>, _: &'a Control) -> Result<Option<Source<'a>>, RenderError> {
    Ok(None)
}
