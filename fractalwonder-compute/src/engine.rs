//! Fills a [`Picture`]: coarse first, then from the centre outward, then its edges and extra samples.
//!
//! Every pass computes pixel centres that no earlier pass did, so the previews cost no extra
//! samples, and a pass skips what is known, so a paused or inherited picture just carries on.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Release};

use fractalwonder_core::colour::Painter;
use fractalwonder_core::number::Complex;
use fractalwonder_core::{Sample, Size};

use crate::control::Phase;
use crate::kernel::Kernel;
use crate::limits::{Limits, is_undecided};
use crate::picture::{Picture, Rect, TILE, centre, tile_rects};
use crate::plan::Plan;
use crate::reference::Reference;
use crate::refine::Refinement;
use crate::survey::{self, Survey};
use crate::{Control, Inspection, RenderError, Stage, jobs};

/// The spacings of the passes after the survey.
pub(crate) const PASSES: [u32; 3] = [4, 2, 1];

/// Renders pictures, keeping the reference orbit from one to the next.
#[derive(Default)]
pub struct Engine {
    reference: Option<Reference>,
}

/// The pixels at multiples of `spacing` but not of `coarser`, in a square of `spacing` tiles a side.
/// That is about a tile's worth of samples in every pass.
struct Job {
    pass: usize,
    spacing: u32,
    coarser: u32,
    tiles: Vec<Rect>,
}

impl Engine {
    /// Computes only the first coarse pass, which settles the picture's limit and tone.
    pub fn survey(&mut self, picture: &Picture, control: &Control) -> Result<(), RenderError> {
        take_survey(picture, &mut self.plan(picture), control).map(drop)
    }

    /// Computes whatever the picture lacks, on the current rayon pool.
    pub fn render(&mut self, picture: &Picture, control: &Control) -> Result<(), RenderError> {
        let mut plan = self.plan(picture);
        let limits = take_survey(picture, &mut plan, control)?;
        let kernel = plan.kernel(limits.ceiling, control)?;
        control.time(Phase::Pixels, || {
            fill_centres(picture, &kernel, limits, control)?;
            refine_edges(picture, &kernel, limits, control)?;
            add_extras(picture, &kernel, limits, control)
        })
    }

    /// Iterates the centre of one pixel again, and traces its orbit.
    #[doc(hidden)]
    pub fn inspect(&mut self, picture: &Picture, x: u32, y: u32, control: &Control) -> Result<Inspection, RenderError> {
        let mut plan = self.plan(picture);
        let limit = take_survey(picture, &mut plan, control)?.ceiling;
        plan.kernel(limit, control)?.inspect(centre(x, y), limit, control)
    }

    pub(crate) fn plan<'a>(&'a mut self, picture: &'a Picture) -> Plan<'a> {
        Plan::new(&picture.subject, picture.size, true, picture.channels, &mut self.reference)
    }
}

fn take_survey(picture: &Picture, plan: &mut Plan<'_>, control: &Control) -> Result<Limits, RenderError> {
    if let Some(survey) = picture.survey.get() {
        return Ok(survey.limits);
    }
    let mut samples: Vec<Sample> = survey::pixels(picture.size).map(|(x, y)| picture.centre(x, y)).collect();
    let outcome = Survey::run(plan, &mut samples, control);
    for ((x, y), sample) in survey::pixels(picture.size).zip(samples) {
        picture.set_centre(x, y, sample);
    }
    let survey = outcome?;
    let limits = picture.survey.get_or_init(|| survey).limits;
    picture.spacing.fetch_min(survey::spacing(picture.size), Release);
    Ok(limits)
}

/// A picture's tiles in squares of `side` tiles, nearest the centre first.
pub(crate) fn squares(size: Size, side: u32) -> Vec<Vec<Rect>> {
    let across = size.width().div_ceil(side * TILE);
    let mut squares = vec![Vec::new(); (across * size.height().div_ceil(side * TILE)) as usize];
    for tile in tile_rects(size, 0..size.height()) {
        squares[(tile.y / (side * TILE) * across + tile.x / (side * TILE)) as usize].push(tile);
    }
    squares.sort_by_key(|tiles| from_centre(tiles[0], side * TILE, size));
    squares
}

fn from_centre(corner: Rect, side: u32, size: Size) -> u64 {
    let along = |start: u32, length: u32| u64::from((2 * start + side).abs_diff(length)).pow(2);
    along(corner.x, size.width()) + along(corner.y, size.height())
}

fn fill_centres(picture: &Picture, kernel: &Kernel<'_>, limits: Limits, control: &Control) -> Result<(), RenderError> {
    let mut jobs = Vec::new();
    let mut unfinished = Vec::new();
    let mut coarser = survey::spacing(picture.size);
    for spacing in PASSES {
        if spacing < coarser {
            let (pass, squares) = (unfinished.len(), squares(picture.size, spacing));
            unfinished.push((spacing, AtomicUsize::new(squares.len())));
            jobs.extend(squares.into_iter().map(|tiles| Job { pass, spacing, coarser, tiles }));
            coarser = spacing;
        }
    }
    jobs::in_order(&jobs, |job| {
        let worked = job.run(picture, kernel, limits, control)?;
        unfinished[job.pass].1.fetch_sub(1, AcqRel);
        let left = |(_, left): &(u32, AtomicUsize)| left.load(Acquire);
        if let Some((spacing, _)) = unfinished.iter().take_while(|pass| left(pass) == 0).last() {
            picture.spacing.fetch_min(*spacing, Release);
        }
        control.advance(1.0 - unfinished.iter().map(left).sum::<usize>() as f64 / jobs.len() as f64);
        if worked { control.checkpoint() } else { Ok(()) }
    })
    .map(drop)
}

impl Job {
    /// Returns whether there was anything to do.
    fn run(
        &self,
        picture: &Picture,
        kernel: &Kernel<'_>,
        limits: Limits,
        control: &Control,
    ) -> Result<bool, RenderError> {
        let mut positions: Vec<Complex> = Vec::with_capacity((TILE * TILE) as usize);
        let mut open = Vec::new();
        for rect in &self.tiles {
            let tile = picture.read(rect.x, rect.y);
            let mut pixels = Vec::with_capacity((TILE / self.spacing).pow(2) as usize);
            for y in (0..rect.height).step_by(self.spacing as usize) {
                for x in (0..rect.width).step_by(self.spacing as usize) {
                    let (pixel, x, y) = ((y * rect.width + x) as usize, rect.x + x, rect.y + y);
                    if (x | y) & (self.coarser - 1) != 0 && !limits.keeps(tile.centres.get(pixel)) {
                        pixels.push(pixel);
                        positions.push(centre(x, y));
                    }
                }
            }
            open.push(pixels);
        }
        if positions.is_empty() {
            return Ok(false);
        }
        let mut samples = kernel.sample(&positions, limits.base, control)?.into_iter();
        for (rect, pixels) in self.tiles.iter().zip(open).filter(|(_, pixels)| !pixels.is_empty()) {
            picture.write(rect.x, rect.y, |tile| {
                pixels.into_iter().zip(&mut samples).for_each(|(pixel, sample)| tile.centres.set(pixel, sample));
            });
        }
        Ok(true)
    }
}

fn refine_edges(picture: &Picture, kernel: &Kernel<'_>, limits: Limits, control: &Control) -> Result<(), RenderError> {
    if limits.base == limits.ceiling {
        return Ok(());
    }
    jobs::in_order(&squares(picture.size, 1).concat(), |&rect| {
        let open = Some(picture.read(rect.x, rect.y)).filter(|tile| tile.centres.iter().any(is_undecided));
        let Some(mut centres) = open.map(|tile| tile.centres.clone()) else { return Ok(()) };
        if !limits.refine_edges(rect, &mut centres, kernel, control)? {
            return Ok(());
        }
        picture.write(rect.x, rect.y, |tile| tile.centres = centres);
        control.checkpoint()
    })
    .map(drop)
}

fn add_extras(picture: &Picture, kernel: &Kernel<'_>, limits: Limits, control: &Control) -> Result<(), RenderError> {
    let (look, scheme) = (picture.look(), &picture.scheme);
    let Some(mapping) = (!scheme.grid.is_empty()).then(|| picture.mapping(&look)).flatten() else { return Ok(()) };
    let painter = Painter::mapped(&look, mapping);
    control.enter(Stage::Refining);
    let (tiles, done) = (squares(picture.size, 1).concat(), AtomicUsize::new(0));
    jobs::in_order(&tiles, |&rect| {
        control.check_cancelled()?;
        control.advance(done.fetch_add(1, AcqRel) as f64 / tiles.len() as f64);
        if picture.is_smoothed(rect) {
            return Ok(());
        }
        let rim = picture.rim(rect);
        let refinement = Refinement::of(&picture.read(rect.x, rect.y), &rim, scheme, &painter, limits);
        if let Some(refined) = refinement.sample(kernel, scheme, limits, control)? {
            picture.write(rect.x, rect.y, |tile| refined.store(tile));
        }
        picture.note_smoothed(rect, &look);
        control.checkpoint()
    })
    .map(drop)
}
