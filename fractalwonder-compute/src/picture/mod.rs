//! A picture being explored: the tiles that the engine fills while the page paints them.

mod tile;

use std::sync::atomic::Ordering::{AcqRel, Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{OnceLock, PoisonError, RwLock, RwLockReadGuard};

use fractalwonder_core::colour::{Painter, Tone};
use fractalwonder_core::number::Complex;
use fractalwonder_core::{Iterations, Sample, Samples, Size, Subject};
pub use tile::Rect;
pub(crate) use tile::{DETAILED, TILE, Tile, pattern};

use crate::RenderError;
use crate::survey::Survey;

/// The most that a picture's tiles may take, so that it fits a browser's 32-bit memory.
const MAX_MEGABYTES: u64 = 1200;
/// Pixels are carried over when two views' grids agree to this share of a pixel.
const ALIGNED: f64 = 1e-5;

/// The tiles of one [`Subject`] at one size.
pub struct Picture {
    pub(crate) subject: Subject,
    pub(crate) size: Size,
    tiles: Vec<(RwLock<Tile>, AtomicBool)>,
    pub(crate) survey: OnceLock<Survey>,
    pub(crate) spacing: AtomicU32,
}

/// The tiles that cover some rows of a picture, row by row.
pub(crate) fn tile_rects(size: Size, rows: std::ops::Range<u32>) -> impl Iterator<Item = Rect> {
    rows.step_by(TILE as usize).flat_map(move |y| {
        let rect = move |x| Rect { x, y, width: TILE.min(size.width() - x), height: TILE.min(size.height() - y) };
        (0..size.width()).step_by(TILE as usize).map(rect)
    })
}

impl Picture {
    pub fn new(subject: &Subject, size: Size) -> Result<Self, RenderError> {
        let megabytes = |samples| (size.pixels() * (14 + 12 * pattern(samples).len() as u64)) >> 20;
        let mut subject = subject.clone();
        // A screen with this many pixels has no need of smoothing.
        if subject.samples == Samples::Auto && megabytes(Samples::Auto) > MAX_MEGABYTES {
            subject.samples = Samples::Exactly(1);
        }
        let needed = megabytes(subject.samples);
        if needed > MAX_MEGABYTES {
            return Err(RenderError::TooLarge { needed, limit: MAX_MEGABYTES });
        }
        let tile = |rect| (RwLock::new(Tile::new(rect, subject.samples)), AtomicBool::new(false));
        let tiles = tile_rects(size, 0..size.height()).map(tile).collect();
        Ok(Self { subject, size, tiles, survey: OnceLock::new(), spacing: AtomicU32::new(u32::MAX) })
    }

    /// Copies the pixels that an earlier picture shares with this one, as after a pan by whole pixels
    /// or a new iteration limit. The engine iterates again only those that the limit could change.
    pub fn inherit(&self, earlier: &Self) {
        let Some((dx, dy)) = self.shift_to(earlier) else { return };
        let same_pattern = self.subject.samples == earlier.subject.samples;
        for rect in self.tiles() {
            let Some(sought) = rect.moved_within(dx, dy, Rect::covering(earlier.size)) else { continue };
            for source in tile_rects(earlier.size, sought.y / TILE * TILE..sought.y + sought.height) {
                let Some(shared) = source.moved_within(-dx, -dy, rect) else { continue };
                let from = earlier.read(source.x, source.y);
                self.write(rect.x, rect.y, |tile| {
                    let row = |y| (shared.x..shared.x + shared.width).map(move |x| (x, y));
                    for (x, y) in (shared.y..shared.y + shared.height).flat_map(row) {
                        let old = source.index_of((i64::from(x) + dx) as u32, (i64::from(y) + dy) as u32);
                        let new = rect.index_of(x, y);
                        tile.centres.set(new, from.centres.get(old));
                        if same_pattern && from.extras(old).len() > 0 {
                            tile.set_extras(new, from.extras(old));
                        }
                    }
                });
            }
        }
    }

    /// What to add to a pixel's coordinates to find it in another picture, if the two share a grid.
    pub(crate) fn shift_to(&self, other: &Self) -> Option<(i64, i64)> {
        let map = self.subject.view.onto(self.size, &other.subject.view, other.size)?;
        let whole = Complex::new(map.shift.re.round(), map.shift.im.round());
        let drift = (map.shift - whole).abs() + (map.scale - Complex::ONE).abs() * f64::from(Size::MAX_SIDE);
        let shared = self.subject.fractal == other.subject.fractal && drift < ALIGNED && whole.abs() < 1e6;
        shared.then_some((whole.re as i64, whole.im as i64))
    }

    /// The iteration limit in use. An automatic one is known once the first coarse pass is in.
    pub fn limit(&self) -> Option<u64> {
        match self.subject.iterations {
            Iterations::Exactly(limit) => Some(limit),
            Iterations::Auto => self.survey.get().map(|survey| survey.limit),
        }
    }

    /// The mapping to colour with, known once the first coarse pass is in and fixed from then on.
    pub fn tone(&self) -> Option<Tone> {
        self.survey.get().map(|survey| survey.tone)
    }

    /// The distance in pixels between the samples of the finest finished pass.
    pub fn spacing(&self) -> Option<u32> {
        Some(self.spacing.load(Acquire)).filter(|&spacing| spacing != u32::MAX)
    }

    pub fn tiles(&self) -> impl Iterator<Item = Rect> + use<> {
        tile_rects(self.size, 0..self.size.height())
    }

    /// The tiles that have changed since this was last called.
    pub fn take_changed(&self) -> Vec<Rect> {
        self.tiles()
            .zip(&self.tiles)
            .filter(|(_, (_, changed))| changed.swap(false, AcqRel))
            .map(|(rect, _)| rect)
            .collect()
    }

    /// Colours one of [`Self::tiles`] into `rgba`, four bytes a pixel, row by row. A pixel not yet
    /// computed takes the colour of a nearby coarse sample, or is transparent if there is none.
    pub fn paint(&self, tile: Rect, painter: &Painter, rgba: &mut [u8]) {
        self.read(tile.x, tile.y).paint(painter, rgba.as_chunks_mut().0);
    }

    /// The smooth count and distance at each pixel's centre, row by row; NaN where not yet computed.
    pub fn raw(&self) -> Vec<f64> {
        let mut raw = vec![[0.0; 2]; self.size.pixels() as usize];
        for rect in self.tiles() {
            let tile = self.read(rect.x, rect.y);
            for (pixel, sample) in (0..).zip(tile.centres.iter()) {
                let (x, y) = (rect.x + pixel % rect.width, rect.y + pixel / rect.width);
                raw[y as usize * self.size.width() as usize + x as usize] = sample.raw();
            }
        }
        raw.into_flattened()
    }

    fn slot(&self, x: u32, y: u32) -> &(RwLock<Tile>, AtomicBool) {
        &self.tiles[(y / TILE * self.size.width().div_ceil(TILE) + x / TILE) as usize]
    }

    /// The tile that holds pixel (`x`, `y`).
    pub(crate) fn read(&self, x: u32, y: u32) -> RwLockReadGuard<'_, Tile> {
        self.slot(x, y).0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn write(&self, x: u32, y: u32, change: impl FnOnce(&mut Tile)) {
        let (tile, changed) = self.slot(x, y);
        change(&mut tile.write().unwrap_or_else(PoisonError::into_inner));
        changed.store(true, Release);
    }

    pub(crate) fn centre(&self, x: u32, y: u32) -> Sample {
        let tile = self.read(x, y);
        tile.centres.get(tile.rect.index_of(x, y))
    }

    pub(crate) fn set_centre(&self, x: u32, y: u32, sample: Sample) {
        self.write(x, y, |tile| tile.centres.set(tile.rect.index_of(x, y), sample));
    }
}
