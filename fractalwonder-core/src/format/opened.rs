//! What a file turns out to hold.

use crate::colour::{Palette, one_line};
use crate::scene::{Look, Scene, SceneError, Size};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Opened {
    /// At least one.
    pub items: Vec<Item>,
    /// What could not be carried over, a sentence each.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a file holds some hundreds at most")]
pub enum Item {
    /// With the settings that its file gives for it, as link fields.
    Palette(Palette, Vec<(&'static str, String)>),
    Bookmark(Bookmark),
    /// A picture with no view in it, which a palette can be made from.
    Image,
}

/// A whole Scene with a name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bookmark {
    pub name: String,
    pub scene: Scene,
    /// In milliseconds since 1970, if it was made here.
    pub created: Option<u64>,
    /// A `data:` URL of a PNG, JPEG or WebP picture.
    pub thumbnail: Option<String>,
    /// A palette that the file names and does not hold, which the user may have.
    pub wanted_palette: Option<String>,
    /// The picture that the file asks for.
    pub size: Option<Size>,
    pub output: Option<String>,
}

/// Why a file cannot be opened, on one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OpenError(pub(super) String);

impl From<SceneError> for OpenError {
    fn from(error: SceneError) -> Self {
        Self(error.to_string())
    }
}

impl OpenError {
    /// Says where in the file the trouble is.
    pub(super) fn at(self, place: impl std::fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }
}

pub(super) fn refuse<T>(why: impl Into<String>) -> Result<T, OpenError> {
    Err(OpenError(why.into()))
}

/// A value from a file, quoted on one line and shortened.
pub(super) fn quoted(value: &str) -> String {
    let shown = one_line(value, 32);
    format!("\"{shown}{}\"", if value.trim().chars().count() > 32 { "\u{2026}" } else { "" })
}

impl Item {
    pub fn name(&self) -> &str {
        match self {
            Self::Palette(palette, _) => palette.name(),
            Self::Bookmark(bookmark) => &bookmark.name,
            Self::Image => "",
        }
    }

    /// What a look becomes when this palette is dropped on it. Other items leave it as it is.
    pub fn dress(&self, look: &Look) -> Look {
        let Self::Palette(palette, fields) = self else { return look.clone() };
        let scene = Scene { look: Look { palette: palette.clone(), ..*look }, ..Scene::default() };
        scene.with_fields(fields).unwrap_or(scene).look
    }
}

impl Bookmark {
    pub fn new(name: &str, scene: Scene) -> Self {
        let name = Some(one_line(name, 100)).filter(|name| !name.is_empty()).unwrap_or_else(|| "Untitled".into());
        Self { name, scene, ..Self::default() }
    }
}

impl From<Item> for Opened {
    fn from(item: Item) -> Self {
        Self { items: vec![item], notes: Vec::new() }
    }
}

/// A name that every system takes for a file, and that is no path.
pub fn file_name(name: &str, extension: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " -_,()+".contains(c);
    let stem: String = name.chars().take(60).map(|c| if is_safe(c) { c } else { '_' }).collect();
    let stem = stem.trim_matches([' ', '_', '-']);
    let upper = stem.to_ascii_uppercase();
    let is_device = ["CON", "PRN", "AUX", "NUL"].contains(&upper.as_str())
        || (upper.chars().count() == 4
            && ["COM", "LPT"].iter().any(|kind| upper.starts_with(kind))
            && upper.ends_with(char::is_numeric));
    let prefix = if stem.is_empty() {
        "fractal"
    } else if is_device {
        "fractal-"
    } else {
        ""
    };
    format!("{prefix}{stem}.{extension}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_made_safe_for_files() {
        for (name, safe) in [
            ("../../etc/passwd", "etc_passwd.json"),
            ("<img src=x>: \"why?\"\n", "img src_x__ _why.json"),
            ("Côte d'Azur 2", "Côte d_Azur 2.json"),
            ("nul", "fractal-nul.json"),
            ("Com1", "fractal-Com1.json"),
            ("...", "fractal.json"),
            ("-rf\u{202e}gnp", "rf_gnp.json"),
        ] {
            assert_eq!(file_name(name, "json"), safe);
        }
        assert!(file_name(&"\u{20000}".repeat(500), "f3.toml").len() < 255);
    }
}
