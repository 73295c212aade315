//! The colours of the picture in hand at one moment: its look, how far its mapping has glided, and
//! how far its palette has turned.

use fractalwonder_core::Look;
use fractalwonder_core::colour::Painter;
use fractalwonder_ui::colouring::Blend;
use fractalwonder_ui::host;

/// An animation's frames begin at least this far apart.
const FRAME_MS: f64 = 15.0;
/// After a frame it rests for this share of what that cost, and so never takes the whole machine.
const REST_SHARE: f64 = 0.5;

/// What colouring needs to know of the moment.
#[derive(Clone, Copy)]
pub struct Cue {
    /// How far cycling has turned the palette.
    pub turn: f64,
    pub moving: bool,
    /// Whether a gesture led to this view, so that its colours must follow on from those on screen.
    pub steered: bool,
}

pub struct Coat {
    pub look: Look,
    pub blend: Blend,
    pub turn: f64,
    pub painter: Painter,
    made_at: f64,
    next_frame: f64,
}

fn painter(look: &Look, blend: &Blend, turn: f64) -> Painter {
    let mut look = look.clone();
    look.style.offset += turn;
    Painter::mapped(&look, blend.mapping())
}

impl Coat {
    pub fn new(look: &Look, blend: Blend, Cue { turn, .. }: Cue) -> Self {
        let (painter, now) = (painter(look, &blend, turn), host::now());
        Self { look: look.clone(), blend, turn, painter, made_at: now, next_frame: now }
    }

    /// Whether it is time for an animation's next frame.
    pub fn is_due(&self, cue: Cue, glides: bool) -> bool {
        (self.turn != cue.turn || (glides && !self.blend.is_over())) && host::now() >= self.next_frame
    }

    pub fn advance(&mut self, cue: Cue, glides: bool) {
        let now = host::now();
        if glides {
            self.blend.advance(now - self.made_at);
        }
        (self.turn, self.made_at) = (cue.turn, now);
        self.painter = painter(&self.look, &self.blend, self.turn);
    }

    pub fn rest_after(&mut self, cost_ms: f64) {
        self.next_frame = (self.made_at + FRAME_MS).max(host::now() + cost_ms * REST_SHARE);
    }
}
