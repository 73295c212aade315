//! The size and framing of an export, its limits, and how long it has left.

use fractalwonder_core::{Scene, Size, View};
use serde::{Deserialize, Serialize};

use crate::text::{format, pasted};

/// Each size by its longer side and its shorter.
pub const PRINT_SIZES: [(&str, u32, u32); 3] = [("4K", 3840, 2160), ("6K", 6144, 3456), ("8K", 7680, 4320)];
pub const MOVIE_SIZES: [(&str, u32, u32); 5] =
    [("360p", 640, 360), ("720p", 1280, 720), ("1080p", 1920, 1080), ("1440p", 2560, 1440), ("4K", 3840, 2160)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Output {
    Png,
    Clipboard,
    Raw,
}

impl Output {
    /// Refuses a picture that the browser could not hold.
    pub fn check(self, size: Size) -> Result<(), String> {
        // A file waits in the browser until it is whole, and may take 2 GB. The clipboard decodes its picture.
        let (what, megapixels) = match self {
            Self::Png => ("a PNG made in the browser", 700),
            Self::Clipboard => ("the clipboard", 36),
            Self::Raw => ("raw data made in the browser", 125),
        };
        if size.pixels() <= megapixels * 1_000_000 {
            return Ok(());
        }
        Err(format!("{} is past the limit of {megapixels} megapixels for {what}.", describe(size)))
    }
}

pub fn describe(size: Size) -> String {
    format!("{} × {}", size.width(), size.height())
}

/// Upright if the screen is.
pub fn named_size(sizes: &[(&str, u32, u32)], name: &str, screen: Size) -> Option<Size> {
    let &(_, long, short) = sizes.iter().find(|(known, ..)| *known == name)?;
    if screen.height() > screen.width() { Size::new(short, long) } else { Size::new(long, short) }.ok()
}

pub fn typed_size(width: &str, height: &str) -> Result<Size, String> {
    let side = |text| pasted::magnitude("size", text, true).ok()?.parse().ok();
    side(width).zip(side(height)).and_then(|(width, height)| Size::new(width, height).ok()).ok_or_else(|| {
        format!("The width and the height must each be from 1 to {} pixels.", format::count(Size::MAX_SIDE.into()))
    })
}

/// The view that shows, on a picture of the size `to`, all that `view` shows on one of the size `from`.
pub fn reframed(view: &View, from: Size, to: Size) -> View {
    let shape = |size: Size| f64::from(size.width()) / f64::from(size.height());
    let mut view = view.clone();
    // Less than half a pixel at each side is not worth another zoom.
    if (shape(from) - shape(to)) * f64::from(to.height()) >= 1.0 {
        view.zoom = View::zoom_near(view.zoom.to_wide() * (shape(to) / shape(from)), 7);
    }
    view
}

/// The same for a Scene's view. A camera's field spans the shorter side already.
pub fn fitted(scene: &Scene, from: Size, to: Size) -> View {
    let view = &scene.subject.view;
    if scene.subject.fractal.is_marched() { view.clone() } else { reframed(view, from, to) }
}

/// Works out the time left from the pace so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// The time in milliseconds and the share done, when the present stage was first seen, and last.
    seen: Option<[(f64, f64); 2]>,
}

impl Estimate {
    pub fn note(&mut self, now: f64, fraction: f64) {
        // Progress goes back when the reference orbit gives way to the pixels.
        let first = self.seen.filter(|[first, last]| fraction >= last.1 && first.1 > 0.0).map(|[first, _]| first);
        self.seen = Some([first.unwrap_or((now, fraction)), (now, fraction)]);
    }

    pub fn fraction(self) -> f64 {
        self.seen.map_or(0.0, |[_, last]| last.1)
    }

    /// Nothing until there is a second's work to go by.
    pub fn words(self) -> Option<String> {
        let [first, last] = self.seen.filter(|[first, last]| last.0 - first.0 >= 1000.0 && last.1 > first.1)?;
        Some(roughly((last.0 - first.0) * (1.0 - last.1) / (last.1 - first.1) / 1000.0) + " left")
    }
}

pub fn roughly(seconds: f64) -> String {
    match seconds.ceil() as u64 {
        seconds @ ..90 => format!("about {seconds} s"),
        seconds @ ..5400 => format!("about {} min", (seconds + 30) / 60),
        seconds => format!("about {} h", seconds.saturating_add(1800) / 3600),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size(text: &str) -> Size {
        text.parse().unwrap()
    }

    #[test]
    fn a_narrower_picture_zooms_out_and_a_wider_one_keeps_its_height() {
        let view = Scene::from_link("#zoom=1e2000&rotation=30").unwrap().subject.view;
        let zoom = |to| reframed(&view, size("800x400"), size(to)).zoom.to_string();
        assert_eq!(["100x100", "1600x800", "900x100"].map(zoom), ["5e1999", "1e2000", "1e2000"]);
    }

    #[test]
    fn sizes_follow_the_screen_and_stop_at_the_limits() {
        assert_eq!(named_size(&PRINT_SIZES, "8K", size("390x844")), Some(size("4320x7680")));
        assert_eq!(typed_size(" 10,000", "65535"), Ok(size("10000x65535")));
        for side in ["", "0", "65536", "-1", "1.5", "wide"] {
            assert!(typed_size("5", side).unwrap_err().contains("65,535"), "{side}");
        }
        for output in [Output::Png, Output::Clipboard, Output::Raw] {
            assert_eq!(output.check(size("7680x4320")), Ok(()));
            assert!(output.check(size("65535x65535")).unwrap_err().contains("megapixels"));
        }
    }

    #[test]
    fn the_estimate_starts_afresh_with_each_stage() {
        let mut estimate = Estimate::default();
        let mut after = |now, fraction| {
            estimate.note(now, fraction);
            estimate.words().unwrap_or_default()
        };
        assert_eq!([after(0.0, 0.0), after(9000.0, 0.25), after(11_000.0, 0.5)], ["", "", "about 4 s left"]);
        assert_eq!([after(12_000.0, 0.125), after(72_000.0, 0.25)], ["", "about 6 min left"]);
    }
}
