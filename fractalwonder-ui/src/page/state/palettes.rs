//! The user's own palettes, and the favourites among all palettes.

use fractalwonder_core::Palette;
use leptos::prelude::*;

#[derive(Clone, PartialEq)]
pub struct OwnPalette {
    /// Never the name of a built-in palette.
    pub id: String,
    pub palette: Palette,
}

#[derive(Clone, Copy)]
pub struct Palettes {
    own: RwSignal<Vec<OwnPalette>>,
    favourites: RwSignal<Vec<String>>,
}

impl Palettes {
    pub(super) fn new() -> Self {
        Self { own: RwSignal::default(), favourites: RwSignal::default() }
    }

    /// The oldest first.
    pub fn all(self) -> Vec<OwnPalette> {
        self.own.get()
    }

    pub fn id_of(self, palette: &Palette) -> Option<String> {
        self.own.with(|all| all.iter().find(|own| own.palette == *palette).map(|own| own.id.clone()))
    }

    /// Its id, which is that of an equal palette if there is one.
    pub fn add(self, palette: Palette) -> String {
        untrack(|| self.id_of(&palette)).unwrap_or_else(|| {
            let id = js_sys::Math::random().to_string();
            self.restore(OwnPalette { id: id.clone(), palette });
            id
        })
    }

    pub fn update(self, id: &str, palette: Palette) {
        self.restore(OwnPalette { id: id.into(), palette });
    }

    pub fn delete(self, id: &str) {
        self.own.update(|all| all.retain(|own| own.id != id));
    }

    pub fn restore(self, own: OwnPalette) {
        self.own.update(|all| match all.iter_mut().find(|other| other.id == own.id) {
            Some(other) => *other = own,
            None => all.push(own),
        });
    }

    /// `key` is the name of a built-in palette, or the id of one's own.
    pub fn is_favourite(self, key: &str) -> bool {
        self.favourites.with(|keys| keys.iter().any(|other| other == key))
    }

    pub fn set_favourite(self, key: &str, is_favourite: bool) {
        self.favourites.update(|keys| {
            keys.retain(|other| other != key);
            keys.extend(is_favourite.then(|| key.into()));
        });
    }
}
