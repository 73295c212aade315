//! Renders a Scene afresh into files, a strip at a time, so memory does not grow with the height.
//!
//! Jobs are whole tiles and nothing is inherited, so the bytes depend on the Scene and the size
//! alone, and not on the number of threads.

use std::io::{self, Write};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use fractalwonder_core::colour::Painter;
use fractalwonder_core::format::{npy, png};
use fractalwonder_core::number::Complex;
use fractalwonder_core::{Iterations, Sample, Samples, Scene, Size, Subject};

use crate::control::Phase;
use crate::kernel::Kernel;
use crate::picture::{Rect, TILE, Tile, pattern, tile_rects};
use crate::plan::Plan;
use crate::refine::Refinement;
use crate::survey::{self, Survey};
use crate::{Control, RenderError, jobs};

/// About how many samples a strip holds: enough that threads seldom wait for its last tile.
const STRIP_SAMPLES: u64 = 1 << 21;

/// The files to write for one Scene.
pub struct Export<'a> {
    scene: &'a Scene,
    size: Size,
    png: Option<&'a mut (dyn Write + Send)>,
    raw: Option<&'a mut (dyn Write + Send)>,
    distance: bool,
    gpu: Option<Report<'a>>,
}

/// Hears the name of the GPU in use, or why none is.
type Report<'a> = Box<dyn FnOnce(Result<String, String>) + Send + 'a>;

/// What an export found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// The iteration limit used.
    pub limit: u64,
    /// The size of all the tiles' computed data, had it been kept.
    pub stored_bytes: u64,
}

impl<'a> Export<'a> {
    pub fn new(scene: &'a Scene, size: Size) -> Self {
        Self { scene, size, png: None, raw: None, distance: true, gpu: None }
    }

    /// Writes the picture as a PNG that carries its Scene.
    pub fn png(self, out: &'a mut (dyn Write + Send)) -> Self {
        Self { png: Some(out), ..self }
    }

    /// Writes the smooth count and distance at each pixel's centre as a `.npy` array.
    pub fn raw(self, out: &'a mut (dyn Write + Send)) -> Self {
        Self { raw: Some(out), ..self }
    }

    /// Leaves the distance out: NaN in the raw data, and no darkened boundary in the picture.
    pub fn without_distance(self) -> Self {
        Self { distance: false, ..self }
    }

    /// Iterates on the GPU, even a software one, if there is one and the view is within its range.
    /// Before any tile is computed, `report` hears the GPU's name, or why the CPU is used instead.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn on_gpu(self, report: impl FnOnce(Result<String, String>) + Send + 'a) -> Self {
        Self { gpu: Some(Box::new(report)), ..self }
    }

    /// Renders on the current rayon pool.
    pub fn run(self, control: &Control) -> Result<Exported, RenderError> {
        let Self { scene, size, png, mut raw, distance, gpu } = self;
        let mut reference = None;
        let mut plan = Plan::new(&scene.subject, size, distance, &mut reference);
        let (limit, painter) = match scene.subject.iterations {
            Iterations::Exactly(limit) if png.is_none() => (limit, None),
            _ => {
                let mut samples = vec![Sample::UNKNOWN; survey::pixels(size).count()];
                let survey = Survey::run(&mut plan, &mut samples, control)?;
                (survey.limit, png.is_some().then(|| Painter::new(&scene.look, survey.tone)))
            }
        };
        let samples = if png.is_some() { scene.subject.samples } else { Samples::Exactly(1) };
        let order = Order { subject: &scene.subject, size, samples, limit, distance };
        let source = match gpu.map(|report| gpu_source(order, report, control)).transpose()?.flatten() {
            Some(source) => source,
            None => cpu_source(plan.kernel(limit, control)?, order, control),
        };
        let strips = Strips { size, samples_a_pixel: 1 + pattern(samples).len() as u64, source, painter, control };

        if let Some(raw) = &mut raw {
            npy::write_header(raw, size)?;
        }
        let stored_bytes = match png {
            Some(out) => png::write(out, scene, size, |rgb| strips.write(rgb, raw))?,
            None => strips.write(&mut io::sink(), raw)?,
        };
        Ok(Exported { limit, stored_bytes })
    }
}

/// What the tiles of an export are to hold.
#[derive(Clone, Copy)]
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "only the native GPU reads all of it"))]
pub(crate) struct Order<'a> {
    pub subject: &'a Subject,
    pub size: Size,
    pub samples: Samples,
    pub limit: u64,
    pub distance: bool,
}

/// Computes tiles, and calls its second argument as they are done.
type Source<'a> = Box<dyn Fn(&[Rect], &(dyn Fn(Rect) + Sync)) -> Result<Vec<Tile>, RenderError> + 'a>;

fn cpu_source<'a>(kernel: Kernel<'a>, order: Order<'a>, control: &'a Control) -> Source<'a> {
    let pattern = pattern(order.samples);
    Box::new(move |rects, done| {
        jobs::in_order(rects, |&rect| {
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
            done(rect);
            Ok(tile)
        })
    })
}

#[cfg(not(target_arch = "wasm32"))]
fn gpu_source<'a>(
    order: Order<'a>,
    report: Report<'_>,
    control: &'a Control,
) -> Result<Option<Source<'a>>, RenderError> {
    let opened = crate::gpu::TileSource::open(order, control)?;
    report(opened.as_ref().map(crate::gpu::TileSource::name).map_err(ToString::to_string));
    control.enter(crate::Stage::Pixels);
    Ok(opened.ok().map(|gpu| -> Source<'a> {
        Box::new(move |rects, done| gpu.compute(rects, control).inspect(|_| rects.iter().copied().for_each(done)))
    }))
}

/// A browser's GPU cannot be waited for on a thread of the pool.
#[cfg(target_arch = "wasm32")]
#[expect(clippy::unnecessary_wraps, reason = "it stands in for the native function")]
fn gpu_source<'a>(_: Order<'a>, _: Report<'_>, _: &'a Control) -> Result<Option<Source<'a>>, RenderError> {
    Ok(None)
}

struct Strips<'a> {
    size: Size,
    samples_a_pixel: u64,
    source: Source<'a>,
    painter: Option<Painter>,
    control: &'a Control,
}

impl Strips<'_> {
    /// Returns the bytes of computed data.
    fn write(&self, rgb: &mut dyn Write, mut raw: Option<&mut (dyn Write + Send)>) -> Result<u64, RenderError> {
        let (size, control) = (self.size, self.control);
        let row_samples = u64::from(size.width().next_multiple_of(TILE) * TILE) * self.samples_a_pixel;
        let height = TILE * (STRIP_SAMPLES / row_samples).clamp(1, 64) as u32;
        let (done, mut stored) = (AtomicU64::new(0), 0);
        for top in (0..size.height()).step_by(height as usize) {
            let rects: Vec<Rect> = tile_rects(size, top..size.height().min(top + height)).collect();
            // A row of a wide, heavily sampled picture is itself too much to hold.
            let (mut tiles, mut colours) = (Vec::new(), Vec::new());
            for rects in rects.chunks((2 * STRIP_SAMPLES / u64::from(TILE * TILE) / self.samples_a_pixel) as usize) {
                let count = |rect: Rect| {
                    let pixels = rect.pixels() as u64;
                    control.advance((done.fetch_add(pixels, Relaxed) + pixels) as f64 / size.pixels() as f64);
                };
                let mut computed = control.time(Phase::Pixels, || (self.source)(rects, &count))?;
                if let Some(painter) = &self.painter {
                    colours.extend(
                        control.time(Phase::Colour, || jobs::in_order(&computed, |tile| Ok(paint(tile, painter))))?,
                    );
                }
                stored += computed.iter().map(Tile::bytes).sum::<usize>() as u64;
                computed.iter_mut().for_each(Tile::drop_extras);
                tiles.append(&mut computed);
            }
            let across = size.width().div_ceil(TILE) as usize;
            for (row, tiles) in tiles.chunks(across).enumerate() {
                let colours = colours.get(row * across..(row + 1) * across).unwrap_or_default();
                write_rows(tiles, colours, rgb, raw.as_deref_mut())?;
            }
        }
        Ok(stored)
    }
}

fn paint(tile: &Tile, painter: &Painter) -> Vec<[u8; 3]> {
    let mut rgba = vec![[0; 4]; tile.rect.pixels()];
    tile.paint(painter, &mut rgba);
    rgba.into_iter().map(|[r, g, b, _]| [r, g, b]).collect()
}

/// Writes the rows of pixels that cross one row of tiles.
fn write_rows(
    tiles: &[Tile],
    colours: &[Vec<[u8; 3]>],
    rgb: &mut dyn Write,
    mut raw: Option<&mut (dyn Write + Send + '_)>,
) -> io::Result<()> {
    let mut values = Vec::new();
    for y in 0..tiles[0].rect.height as usize {
        let span = |tile: &Tile| y * tile.rect.width as usize..(y + 1) * tile.rect.width as usize;
        for (tile, colours) in tiles.iter().zip(colours) {
            rgb.write_all(colours[span(tile)].as_flattened())?;
        }
        if let Some(raw) = &mut raw {
            values.clear();
            for tile in tiles {
                values.extend(span(tile).map(|pixel| tile.centres.get(pixel).raw()));
            }
            npy::write_values(raw, values.as_flattened())?;
        }
    }
    Ok(())
}
