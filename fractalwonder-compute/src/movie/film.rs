//! Makes a script's frames, keeping the samples that neighbouring frames share.

use std::collections::BTreeMap;

use fractalwonder_core::colour::{Light, Painter};
use fractalwonder_core::settings::Channels;

use rayon::prelude::*;

use super::develop::{Exposure, develop};
use super::ladder::Ladder;
use super::lens::Lens;
use super::path::Path;
use super::sheet::{self, Sheet, Sighting, Tile};
use super::stock::Stock;
use super::tones::Tones;
use super::{Frame, Script};
use crate::control::Phase;
use crate::{Control, RenderError};

/// Samples are iterated this many doublings ahead. One frame of a slow zoom has too few new ones to share out.
const AHEAD: f64 = 0.125;

pub struct Film {
    script: Script,
    pub(super) path: Path,
    pub(super) sheet: Sheet,
    lens: Lens,
    ladder: Ladder,
    tones: Tones,
    stocks: BTreeMap<Tile, Stock>,
    patches: Vec<Light>,
}

impl Film {
    /// Computes the reference orbit. This and [`Self::frame`] run on the current rayon pool.
    pub fn new(script: &Script, control: &Control) -> Result<Self, RenderError> {
        if script.is_turntable() {
            return Err(RenderError::Spatial);
        }
        let (path, mut subject) = (Path::new(script), script.scene.subject.clone());
        subject.view = path.deepest.clone();
        Ok(Self {
            script: script.clone(),
            sheet: Sheet::new(script, &path),
            lens: Lens::new(subject, script.size, Channels::of(&script.scene.look), control)?,
            ladder: Ladder::new(path.octaves / f64::from(script.frames)),
            tones: Tones::new(script, &path),
            path,
            stocks: BTreeMap::new(),
            patches: Vec::new(),
        })
    }

    /// Any frame, counted from 0. They cost least in order.
    pub fn frame(&mut self, frame: u32, control: &Control) -> Result<Frame, RenderError> {
        control.check_cancelled()?;
        let (time, sightings) = (self.script.time(frame), self.sight(frame));
        if in_sight(&sightings).any(|(tile, stages)| self.stocks.get(&tile).is_none_or(|stock| stock.stages < stages)) {
            self.restock(frame, &sightings, control)?;
        }
        let (pose, mut look) = (self.path.pose(time), self.script.look_at(frame));
        let mapping =
            self.tones.mapping(&look.style, time, (&self.path, &self.lens.focus(), &mut self.ladder), control)?;
        // The lamp stands still on the screen, while the normals turn with the picture.
        look.style.light_angle += pose.turn.to_degrees();

        let Self { sheet, stocks, patches, lens, .. } = self;
        let exposure = |sighting| {
            let &Sighting { tile, ref bounds, .. } = sighting;
            Some(Exposure {
                sighting,
                bounds: bounds.as_ref()?,
                pitch: sheet.sectors[tile.sector].pitch,
                rolls: &stocks[&tile].rolls,
                magnified: (sheet.depth_of(tile) - pose.out) as f32,
            })
        };
        Ok(control.time(Phase::Colour, || {
            let exposures: Vec<Exposure<'_>> = sightings.iter().filter_map(exposure).collect();
            develop(&exposures, &Painter::mapped(&look, mapping), (lens.size, sheet::origin(lens.size, pose)), patches)
        }))
    }

    pub(super) fn sight(&self, frame: u32) -> Vec<Sighting> {
        let pose = self.path.pose(self.script.time(frame));
        self.sheet.sight(pose, self.path.spread(pose))
    }

    /// Forgets the samples that are done with, and iterates those that this frame and the next few lack.
    fn restock(&mut self, frame: u32, sightings: &[Sighting], control: &Control) -> Result<(), RenderError> {
        let out = |frame| self.path.pose(self.script.time(frame)).out;
        let ahead =
            (frame + 1..self.script.frames).take(64).take_while(|&later| (out(later) - out(frame)).abs() < AHEAD);
        let later = ahead.last().map(|later| self.sight(later)).unwrap_or_default();
        let (kept, wanted) =
            (most_stages(sightings.iter().chain(&later).map(wants)), in_sight(sightings).chain(in_sight(&later)));
        self.stocks.retain(|tile, stock| kept.get(tile).inspect(|&&stages| stock.truncate(stages)).is_some());
        self.stock(&most_stages(wanted), control)
    }

    /// Iterates tiles until each has this many stages.
    pub(super) fn stock(&mut self, wanted: &BTreeMap<Tile, usize>, control: &Control) -> Result<(), RenderError> {
        let (focus, sheet, mut jobs) = (self.lens.focus(), &self.sheet, Vec::new());
        for &tile in wanted.keys() {
            self.stocks.entry(tile).or_default();
        }
        for (&tile, stock) in &mut self.stocks {
            if let Some(&stages) = wanted.get(&tile).filter(|&&stages| stock.stages < stages) {
                jobs.push((tile, stock, stages, self.ladder.limit(&focus, sheet.depth_of(tile), control)?));
            }
        }
        // The largest go first, so that no thread is left with one at the end.
        jobs.sort_by_key(|&(_, _, stages, _)| std::cmp::Reverse(stages));
        control.time(Phase::Pixels, || {
            jobs.into_iter().par_bridge().try_for_each(|(tile, stock, stages, limit)| {
                (stock.stages..stages).try_for_each(|_| stock.grow(tile, limit, sheet, &focus, control))
            })
        })
    }

    pub(super) fn forget(&mut self) {
        self.stocks.clear();
    }
}

fn wants(sighting: &Sighting) -> (Tile, usize) {
    (sighting.tile, sighting.stages)
}

pub(super) fn in_sight(sightings: &[Sighting]) -> impl Iterator<Item = (Tile, usize)> {
    sightings.iter().filter(|sighting| sighting.bounds.is_some()).map(wants)
}

fn most_stages(wanted: impl Iterator<Item = (Tile, usize)>) -> BTreeMap<Tile, usize> {
    let mut most = BTreeMap::new();
    for (tile, stages) in wanted {
        most.entry(tile).and_modify(|most: &mut usize| *most = stages.max(*most)).or_insert(stages);
    }
    most
}
