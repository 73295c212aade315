//! The picture in hand, and the colouring of its tiles as they arrive.
//!
//! Colouring goes in rounds, each of all the tiles that have changed. A round is cut into slices so
//! that gestures are drawn in between, and rounds are spaced so that they take little from iterating.

use std::sync::Arc;

use fractalwonder_compute::{Picture, Rect};
use fractalwonder_core::Look;
use fractalwonder_core::colour::Painter;
use fractalwonder_ui::pacing::{Headway, Target};

use crate::compositor::Compositor;
use crate::host::{self, Pool};

const SLICE_MS: f64 = 10.0;
/// Between rounds there is a rest of this many times the last one's cost, within these bounds.
const REST_FACTOR: f64 = 10.0;
const REST_MS: (f64, f64) = (40.0, 500.0);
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
    /// Whether every sample has been computed.
    pub computed: bool,
    started: f64,
    /// Present once the compositor has a sheet for this picture, in the present look.
    painter: Option<Painter>,
    round: Option<Round>,
    /// When the next round is due; `None` until the first has been published.
    due: Option<f64>,
    finished: bool,
}

impl Easel {
    pub fn new(target: Target, picture: Picture) -> Self {
        let (picture, started) = (Arc::new(picture), host::now());
        Self { target, picture, computed: false, started, painter: None, round: None, due: None, finished: false }
    }

    /// Colours it all again, on a new sheet.
    pub fn restart(&mut self) {
        (self.painter, self.round, self.due, self.finished) = (None, None, None, false);
    }

    pub fn headway(&self, preparing: bool) -> Headway {
        match self.due {
            _ if self.finished => Headway::Finished,
            Some(_) => Headway::Seen { age: host::now() - self.started },
            None if preparing => Headway::Preparing,
            None => Headway::Unseen,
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
    /// `idle` is the pool, if no job is on it.
    pub fn colour(&mut self, compositor: &mut Compositor, look: &Look, idle: Pool) -> bool {
        let start = host::now();
        if self.round.is_none() && !self.finished && (self.computed || self.due.is_none_or(|due| start >= due)) {
            self.round = self.begin_round(compositor, look);
        }
        let (Some(round), Some(painter)) = (&mut self.round, &self.painter) else { return false };
        while !round.tiles.is_empty() && host::now() < start + SLICE_MS {
            let batch =
                round.tiles.split_off(round.tiles.len().saturating_sub(TILES_A_THREAD * idle.threads() as usize));
            compositor.colour(&self.picture, painter, &batch, idle != Pool::None);
        }
        let now = host::now();
        round.cost += now - start;
        let Some(round) = self.round.take_if(|round| round.tiles.is_empty()) else { return false };
        compositor.publish(round.spacing);
        self.due = Some(now + (round.cost * REST_FACTOR).clamp(REST_MS.0, REST_MS.1));
        self.finished = round.last;
        true
    }

    fn begin_round(&mut self, compositor: &mut Compositor, look: &Look) -> Option<Round> {
        // The spacing is read before the tiles, so that it never claims more than they hold.
        let (spacing, tone) = (self.picture.spacing()?, self.picture.tone()?);
        let mut tiles = self.picture.take_changed();
        if self.painter.is_none() {
            self.painter = Some(Painter::new(look, tone));
            compositor.open(&self.target.subject.view, self.target.order().1);
            tiles = self.picture.tiles().collect();
        }
        (self.computed || !tiles.is_empty()).then_some(Round { tiles, spacing, last: self.computed, cost: 0.0 })
    }
}
