//! When the engine gives up its picture for a newer view, and how large it makes the next.
//!
//! A gesture brings a new view every frame. Starting afresh for each would never finish even a coarse
//! pass, so during one the engine first shows something of the picture in hand. A zoom or a turn
//! shares no pixels with the picture before, so it gets a small draft; a pan gets the full size,
//! and inherits all but a strip. Times are in milliseconds.

use fractalwonder_core::{Samples, Size, Subject};

/// A gesture whose view has not changed for this long is resting, and gets its full picture.
pub const REST_MS: f64 = 80.0;
/// How long a gesture may keep the engine on an earlier view whose first pixels are under way.
const PATIENCE_MS: f64 = 400.0;
const DRAFT_PIXELS: f64 = 400_000.0;

/// A picture to make.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub subject: Subject,
    pub screen: Size,
    pub draft: bool,
}

/// How far the picture in hand has got.
#[derive(Clone, Copy, Debug)]
pub enum Headway {
    /// Still on its reference orbit.
    Preparing,
    Unseen,
    /// On the screen, and started this long ago.
    Seen {
        age: f64,
    },
    Finished,
}

impl Target {
    /// What to hand to the renderer.
    pub fn order(&self) -> (Subject, Size) {
        let mut subject = self.subject.clone();
        if !self.draft {
            return (subject, self.screen);
        }
        subject.samples = Samples::Exactly(1);
        let height = self.screen.height().div_ceil((self.screen.pixels() as f64 / DRAFT_PIXELS).sqrt().ceil() as u32);
        // Rounded up, to cover the screen.
        let width = (u64::from(self.screen.width()) * u64::from(height)).div_ceil(self.screen.height().into());
        (subject, Size::new(width as u32, height).unwrap_or(self.screen))
    }

    /// The picture to start now, if the one in hand will not do. `still_for` is how long ago the view
    /// changed, if a gesture is under way.
    pub fn next(
        subject: &Subject,
        screen: Size,
        still_for: Option<f64>,
        held: Option<(&Self, Headway)>,
    ) -> Option<Self> {
        let wanted = |draft| Some(Self { subject: subject.clone(), screen, draft });
        let alike = |(held, _): &(&Self, _)| held.subject.fractal == subject.fractal && held.screen == screen;
        let Some((held, headway)) = held.filter(alike) else { return wanted(false) };
        let still_for = still_for.unwrap_or(f64::INFINITY);
        let hurried = still_for < REST_MS;
        if held.subject == *subject && (hurried || !held.draft) {
            return None;
        }
        let worth_waiting_for = match headway {
            Headway::Preparing => hurried,
            Headway::Unseen => still_for < PATIENCE_MS,
            Headway::Seen { age } => hurried && age < REST_MS,
            Headway::Finished => false,
        };
        if worth_waiting_for {
            return None;
        }
        let (old, new) = (&held.subject.view, &subject.view);
        wanted(hurried && (held.draft || old.zoom != new.zoom || old.rotation != new.rotation))
    }
}

#[cfg(test)]
mod tests {
    use fractalwonder_core::Scene;

    use super::*;

    fn target(link: &str, draft: bool) -> Target {
        Target { subject: Scene::from_link(link).unwrap().subject, screen: Size::new(1171, 2533).unwrap(), draft }
    }

    /// Whether the next picture is a draft, if one is started.
    fn next(held: &Target, headway: Headway, link: &str, still_for: Option<f64>) -> Option<bool> {
        let wanted = target(link, false);
        Target::next(&wanted.subject, wanted.screen, still_for, Some((held, headway))).map(|next| next.draft)
    }

    #[test]
    fn a_settled_scene_never_waits() {
        for headway in [Headway::Preparing, Headway::Unseen, Headway::Seen { age: 1.0 }, Headway::Finished] {
            assert_eq!(next(&target("#zoom=1", false), headway, "#zoom=2", None), Some(false));
            assert_eq!(next(&target("#zoom=1", false), headway, "#zoom=1", None), None);
        }
    }

    #[test]
    fn a_gesture_waits_to_see_something_but_not_once_it_rests() {
        let held = target("#zoom=1", true);
        assert_eq!(next(&held, Headway::Preparing, "#zoom=2", Some(5.0)), None);
        assert_eq!(next(&held, Headway::Preparing, "#zoom=2", Some(90.0)), Some(false));
        assert_eq!(next(&held, Headway::Unseen, "#zoom=2", Some(90.0)), None);
        assert_eq!(next(&held, Headway::Seen { age: 20.0 }, "#zoom=2", Some(5.0)), None);
        assert_eq!(next(&held, Headway::Seen { age: 120.0 }, "#zoom=2", Some(5.0)), Some(true));
        assert_eq!(next(&held, Headway::Finished, "#zoom=1", Some(5.0)), None);
        assert_eq!(next(&held, Headway::Finished, "#zoom=1", Some(90.0)), Some(false));
    }

    #[test]
    fn a_pan_keeps_the_full_size_and_a_turn_does_not() {
        let held = target("#re=0", false);
        assert_eq!(next(&held, Headway::Finished, "#re=1", Some(0.0)), Some(false));
        assert_eq!(next(&held, Headway::Finished, "#re=0&rotation=1", Some(0.0)), Some(true));
    }

    #[test]
    fn a_draft_is_small_and_covers_the_screen() {
        let (subject, size) = target("", true).order();
        assert_eq!((subject.samples, size), (Samples::Exactly(1), Size::new(391, 845).unwrap()));
    }
}
