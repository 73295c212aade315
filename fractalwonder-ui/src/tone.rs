//! Keeps colours steady through a gesture.
//!
//! Each picture fits the palette to its own counts. During a gesture several pictures share the
//! screen, and would meet in seams; so they borrow the tone that the gesture started with, for as long
//! as it still suits. A settled picture always has its own, and so depends on its Scene alone.

use fractalwonder_core::View;
use fractalwonder_core::colour::Tone;

/// After this many doublings of zoom, either way, a borrowed tone no longer shows the structure.
const REACH: f64 = 3.5;

/// The tone last fitted, and the zoom that it was fitted at, in doublings.
#[derive(Debug, Default)]
pub struct SteadyTone(Option<(Tone, f64)>);

impl SteadyTone {
    /// The tone for a picture of this view, whose own is `own`.
    pub fn choose(&mut self, own: Tone, view: &View, moving: bool) -> Tone {
        let level = view.zoom.to_wide().log2();
        let kept = self.0.filter(|(_, fitted_at)| moving && (level - fitted_at).abs() < REACH);
        self.0.insert(kept.unwrap_or((own, level))).0
    }
}

#[cfg(test)]
mod tests {
    use fractalwonder_core::{Sample, Scene};

    use super::*;

    fn tone(floor: u32) -> Tone {
        Tone::fit(&(floor..floor + 100).map(|count| Sample::escaped(count.into(), 0.0)).collect::<Vec<_>>())
    }

    #[test]
    fn a_gesture_borrows_a_tone_until_it_goes_far_or_settles() {
        let mut steady = SteadyTone::default();
        for (own, zoom, moving, expected) in [
            (10, 1, false, 10),
            (20, 4, true, 10),
            (30, 8, true, 10),
            (40, 16, true, 40),
            (50, 32, true, 40),
            (50, 32, false, 50),
        ] {
            let view = Scene::from_link(&format!("#zoom={zoom}")).unwrap().subject.view;
            assert_eq!(steady.choose(tone(own), &view, moving), tone(expected), "{zoom}");
        }
    }
}
