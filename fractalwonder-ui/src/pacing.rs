//! When the engine gives up its picture for a newer view, and how large it makes the next.
//!
//! A gesture brings a new view every frame. Starting afresh for each would never finish even a coarse
//! pass, so during one the engine first shows something of the picture in hand. A zoom or a turn
//! shares no pixels with the picture before, so it gets a small draft; a pan gets the full size,
//! and inherits all but a strip. Times are in milliseconds.

use fractalwonder_core::{Samples, Size, Subject, View};

/// A gesture whose view has not changed for this long is resting, and gets its full picture.
const REST_MS: f64 = 80.0;
/// How long a gesture may keep the engine on an earlier view whose first pixels are under way.
const PATIENCE_MS: f64 = 400.0;
const DRAFT_PIXELS: f64 = 400_000.0;
const WIDE_DRAFT_FACTOR: f64 = 0.3;

/// A picture to make.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub subject: Subject,
    pub screen: Size,
    pub finish: Finish,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Full,
    Draft,
    /// A draft of more than the view. When zooming out, one of the view alone would have shrunk from
    /// the screen's edges by the time it was drawn.
    WideDraft,
}

/// How far the picture in hand has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Headway {
    /// Still on its reference orbit.
    Preparing,
    Unseen,
    /// Some of it has reached the screen.
    Seen,
}

impl Target {
    /// What to hand to the renderer.
    pub fn order(&self) -> (Subject, Size) {
        let mut subject = self.subject.clone();
        if self.finish == Finish::Full {
            return (subject, self.screen);
        }
        subject.samples = Samples::Exactly(1);
        if self.finish == Finish::WideDraft {
            subject.view.zoom = View::zoom_near(subject.view.zoom.to_wide() * WIDE_DRAFT_FACTOR, 3);
        }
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
        let wanted = |finish| Some(Self { subject: subject.clone(), screen, finish });
        let alike = |(held, _): &(&Self, _)| held.subject.fractal == subject.fractal && held.screen == screen;
        let Some((held, headway)) = held.filter(alike) else { return wanted(Finish::Full) };
        let still_for = still_for.unwrap_or(f64::INFINITY);
        let hurried = still_for < REST_MS;
        if held.subject == *subject && (hurried || held.finish == Finish::Full) {
            return None;
        }
        let worth_waiting_for = match headway {
            Headway::Preparing => hurried,
            Headway::Unseen => still_for < PATIENCE_MS,
            Headway::Seen => false,
        };
        if worth_waiting_for {
            return None;
        }
        let (old, new) = (&held.subject.view, &subject.view);
        let panning =
            held.finish == Finish::Full && old.zoom == new.zoom && (old.rotation, old.skew) == (new.rotation, new.skew);
        wanted(match (hurried && !panning, new.zoom < old.zoom) {
            (false, _) => Finish::Full,
            (true, false) => Finish::Draft,
            (true, true) => Finish::WideDraft,
        })
    }
}

#[cfg(test)]
mod tests {
    use fractalwonder_core::Scene;

    use super::Finish::{Draft, Full, WideDraft};
    use super::*;

    fn target(link: &str, finish: Finish) -> Target {
        Target { subject: Scene::from_link(link).unwrap().subject, screen: Size::new(1171, 2533).unwrap(), finish }
    }

    /// The finish of the next picture, if one is started.
    fn next(held: &Target, headway: Headway, link: &str, still_for: Option<f64>) -> Option<Finish> {
        let wanted = target(link, Full);
        Target::next(&wanted.subject, wanted.screen, still_for, Some((held, headway))).map(|next| next.finish)
    }

    #[test]
    fn a_settled_scene_never_waits() {
        for headway in [Headway::Preparing, Headway::Unseen, Headway::Seen] {
            assert_eq!(next(&target("#zoom=1", Full), headway, "#zoom=2", None), Some(Full));
            assert_eq!(next(&target("#zoom=1", Full), headway, "#zoom=1", None), None);
        }
    }

    #[test]
    fn a_gesture_waits_to_see_something_but_not_once_it_rests() {
        let held = target("#zoom=1", Draft);
        assert_eq!(next(&held, Headway::Preparing, "#zoom=2", Some(5.0)), None);
        assert_eq!(next(&held, Headway::Preparing, "#zoom=2", Some(90.0)), Some(Full));
        assert_eq!(next(&held, Headway::Unseen, "#zoom=2", Some(90.0)), None);
        assert_eq!(next(&held, Headway::Seen, "#zoom=2", Some(5.0)), Some(Draft));
        assert_eq!(next(&held, Headway::Seen, "#zoom=1", Some(5.0)), None);
        assert_eq!(next(&held, Headway::Seen, "#zoom=1", Some(90.0)), Some(Full));
    }

    #[test]
    fn a_pan_keeps_the_full_size_and_a_turn_does_not() {
        let held = target("#re=0", Full);
        assert_eq!(next(&held, Headway::Seen, "#re=1", Some(0.0)), Some(Full));
        assert_eq!(next(&held, Headway::Seen, "#re=0&rotation=1", Some(0.0)), Some(Draft));
    }

    #[test]
    fn a_draft_is_small_and_covers_the_screen() {
        let (subject, size) = target("", Draft).order();
        assert_eq!((subject.samples, size), (Samples::Exactly(1), Size::new(391, 845).unwrap()));
    }

    #[test]
    fn zooming_out_drafts_more_than_the_view() {
        assert_eq!(next(&target("#zoom=20", Full), Headway::Seen, "#zoom=10", Some(0.0)), Some(WideDraft));
        assert_eq!(target("#zoom=10", WideDraft).order().0.view, target("#zoom=3", Full).subject.view);
    }
}
