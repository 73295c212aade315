//! The picture in hand, and the colouring of its tiles as they arrive.
//!
//! Colouring goes in rounds, each of all the tiles that have changed. A round is cut into slices so
//! that gestures are drawn in between, and rounds are spaced so that they take little from iterating.

use std::rc::Rc;
use std::sync::Arc;

use fractalwonder_compute::gpu::Field;
use fractalwonder_compute::{Picture, Rect};
use fractalwonder_core::colour::{Painter, Tone};
use fractalwonder_core::{Look, View};
use fractalwonder_ui::pacing::{Headway, Target};

use super::supply::Supply;
use crate::compositor::Compositor;
use crate::host::{self, Pool};

const SLICE_MS: f64 = 10.0;
/// A quick picture is then coloured only once, and one made during a gesture gets past its coarsest pass.
const FIRST_ROUND_MS: f64 = 20.0;
/// Between rounds there is a rest of this many times the last one's cost, within these bounds.
const REST_FACTOR: f64 = 12.0;
const REST_MS: (f64, f64) = (80.0, 600.0);
const TILES_A_THREAD: usize = 8;

struct Round {
    tiles: Vec<Rect>,
    spacing: u32,
    last: bool,
    cost: f64,
}

pub struct Easel {
    pub target: Target,
    pub picture: Arc<Picture>,
    pub supply: Supply,
    /// The picture's data on the GPU, if that does the colouring.
    pub field: Option<Rc<Field>>,
    /// Whether every sample has been computed.
    pub computed: bool,
    /// Present once the compositor has a sheet for this picture, in the present look.
    painter: Option<(Painter, Tone)>,
    round: Option<Round>,
    /// When the next round is due.
    due: f64,
    seen: bool,
    finished: bool,
}

impl Easel {
    pub fn new(target: Target, picture: Picture, supply: Supply) -> Self {
        let (picture, due) = (Arc::new(picture), host::now() + FIRST_ROUND_MS);
        Self {
            target,
            picture,
            supply,
            field: None,
            computed: false,
            painter: None,
            round: None,
            due,
            seen: false,
            finished: false,
        }
    }

    /// Colours it all again, on a new sheet.
    pub fn restart(&mut self) {
        // A field is never filled twice, so it must have the tiles that this round had yet to give it.
        if let (Some(round), Some(field)) = (self.round.take(), &self.field) {
            round.tiles.into_iter().for_each(|tile| field.upload(&self.picture, tile));
        }
        (self.painter, self.due, self.seen, self.finished) = (None, 0.0, false, false);
    }

    /// Gives up a borrowed tone.
    pub fn settle(&mut self) {
        if self.painter.as_ref().is_some_and(|(_, tone)| Some(*tone) != self.picture.tone()) {
            self.restart();
        }
    }

    /// Puts off the next round, given what the last one cost.
    pub fn rest_after(&mut self, cost_ms: f64) {
        self.due = host::now() + (cost_ms * REST_FACTOR).clamp(REST_MS.0, REST_MS.1);
    }

    pub fn headway(&self, preparing: bool) -> Headway {
        match (self.seen, preparing) {
            (true, _) => Headway::Seen,
            (false, true) => Headway::Preparing,
            (false, false) => Headway::Unseen,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Whether [`Self::colour`] should be called again without delay.
    pub fn is_colouring(&self) -> bool {
        self.round.is_some() || (self.computed && !self.finished)
    }

    /// Does one slice of colouring, if any is due. True if that changed what the screen should show.
    /// `choose` may put another tone in place of the picture's own. `idle` is the pool, if no job is on it.
    pub fn colour(
        &mut self,
        compositor: &mut Compositor,
        look: &Look,
        choose: impl FnOnce(Tone, &View) -> Tone,
        idle: Pool,
    ) -> bool {
        let start = host::now();
        // The last round takes over from one under way, so that no tile is coloured twice for it.
        let due = self.round.as_ref().map_or(self.computed || start >= self.due, |round| self.computed && !round.last);
        if due && !self.finished {
            self.round = self.begin_round(compositor, look, choose);
        }
        let (Some(round), Some((painter, _))) = (&mut self.round, &self.painter) else { return false };
        while !round.tiles.is_empty() && host::now() < start + SLICE_MS {
            let batch =
                round.tiles.split_off(round.tiles.len().saturating_sub(TILES_A_THREAD * idle.threads() as usize));
            match &self.field {
                Some(field) => batch.iter().for_each(|&tile| field.upload(&self.picture, tile)),
                None => compositor.colour_tiles(&self.picture, painter, &batch, idle != Pool::None),
            }
        }
        let now = host::now();
        round.cost += now - start;
        let Some(round) = self.round.take_if(|round| round.tiles.is_empty()) else { return false };
        if let Some(field) = &self.field {
            compositor.colour_field(field, painter);
        }
        compositor.publish(round.spacing);
        self.rest_after(round.cost);
        (self.seen, self.finished) = (true, round.last);
        true
    }

    fn begin_round(
        &mut self,
        compositor: &mut Compositor,
        look: &Look,
        choose: impl FnOnce(Tone, &View) -> Tone,
    ) -> Option<Round> {
        // The spacing is read before the tiles, so that it never claims more than they hold.
        let (spacing, tone) = (self.picture.spacing()?, self.picture.tone()?);
        let (spacing, mut tiles) = match self.supply {
            Supply::Undecided => return None,
            Supply::Cpu => (spacing, self.picture.take_changed()),
            Supply::Gpu { spacing: swept, .. } => (swept.map_or(spacing, |swept| swept.min(spacing)), Vec::new()),
        };
        if let Some(unfinished) = self.round.take() {
            tiles.extend(unfinished.tiles);
            tiles.sort_unstable_by_key(|tile| (tile.y, tile.x));
            tiles.dedup();
        }
        if self.painter.is_none() {
            let tone = choose(tone, &self.target.subject.view);
            self.painter = Some((Painter::new(look, tone), tone));
            let (subject, size) = self.target.order();
            compositor.open(&subject.view, size);
            // A field keeps its samples from one look to the next.
            if self.field.is_none() {
                tiles = self.picture.tiles().collect();
            }
        }
        (self.computed || self.field.is_some() || !tiles.is_empty()).then_some(Round {
            tiles,
            spacing,
            last: self.computed,
            cost: 0.0,
        })
    }
}
