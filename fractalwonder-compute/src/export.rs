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
use fractalwonder_core::{Iterations, Sample, Scene, Size};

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
}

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
        Self { scene, size, png: None, raw: None, distance: true }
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

    /// Renders on the current rayon pool.
    pub fn run(self, control: &Control) -> Result<Exported, RenderError> {
        let Self { scene, size, png, mut raw, distance } = self;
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
        let pattern = if png.is_some() { pattern(scene.subject.samples) } else { Vec::new() };
        let strips = Strips { scene, size, kernel: plan.kernel(limit, control)?, limit, pattern, painter, control };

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

struct Strips<'a> {
    scene: &'a Scene,
    size: Size,
    kernel: Kernel<'a>,
    limit: u64,
    pattern: Vec<Complex>,
    painter: Option<Painter>,
    control: &'a Control,
}

impl Strips<'_> {
    /// Returns the bytes of computed data.
    fn write(&self, rgb: &mut dyn Write, mut raw: Option<&mut (dyn Write + Send)>) -> Result<u64, RenderError> {
        let (size, control) = (self.size, self.control);
        let row_samples = u64::from(size.width() * TILE) * (1 + self.pattern.len() as u64);
        let height = TILE * (STRIP_SAMPLES / row_samples).max(1) as u32;
        let (done, mut stored) = (AtomicU64::new(0), 0);
        for top in (0..size.height()).step_by(height as usize) {
            let rects: Vec<Rect> = tile_rects(size, top..size.height().min(top + height)).collect();
            // A row of a wide, heavily sampled picture is itself too much to hold.
            let (mut tiles, mut colours) = (Vec::new(), Vec::new());
            for rects in rects.chunks(STRIP_SAMPLES as usize / (TILE * TILE) as usize / (1 + self.pattern.len()) * 2) {
                let mut computed = control.time(Phase::Pixels, || {
                    jobs::in_order(rects, |&rect| {
                        let tile = self.compute(rect)?;
                        let pixels = rect.pixels() as u64;
                        control.advance((done.fetch_add(pixels, Relaxed) + pixels) as f64 / size.pixels() as f64);
                        Ok(tile)
                    })
                })?;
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

    fn compute(&self, rect: Rect) -> Result<Tile, RenderError> {
        let mut tile = Tile::new(rect, self.scene.subject.samples);
        let positions: Vec<Complex> = (0..rect.pixels()).map(|pixel| rect.centre_of(pixel)).collect();
        for (pixel, sample) in self.kernel.sample(&positions, self.control)?.into_iter().enumerate() {
            tile.centres.set(pixel, sample);
        }
        if !self.pattern.is_empty()
            && let Some(refined) =
                Refinement::of(&tile, self.limit).sample(&self.kernel, &self.pattern, self.control)?
        {
            refined.store(&mut tile);
        }
        Ok(tile)
    }
}

fn paint(tile: &Tile, painter: &Painter) -> Vec<[u8; 3]> {
    let row = |y| (0..tile.rect.width).map(move |x| tile.colour(x, y, painter).unwrap_or_default());
    (0..tile.rect.height).flat_map(row).collect()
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
