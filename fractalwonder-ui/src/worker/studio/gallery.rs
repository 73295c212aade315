//! The thumbnails of the named looks. Looks that need the same channels share one small picture.

use std::sync::Arc;

use fractalwonder_compute::Picture;
use fractalwonder_core::settings::{Channels, Interior, Preset};
use fractalwonder_core::{Look, Size, Subject};
use fractalwonder_ui::colouring::thumbnails;

use crate::compositor::Surface;

#[derive(Default)]
pub struct Gallery {
    /// A canvas for each look, while the page shows them.
    frames: Vec<(Surface, Look)>,
    /// How many of them show the subject.
    drawn: usize,
    subject: Option<Subject>,
    pictures: Vec<Arc<Picture>>,
}

fn size() -> Size {
    Size::new(thumbnails::WIDTH, thumbnails::HEIGHT).expect("both sides are within the limits")
}

impl Gallery {
    pub fn hang(&mut self, surfaces: impl Iterator<Item = Surface>) {
        self.frames = surfaces.zip(Preset::all().map(|preset| preset.look(&Look::default()))).collect();
        // Those that need no further channel come first, since they are all ready as soon as one is.
        self.frames.sort_by_key(|(_, look)| {
            let channels = Channels::of(look);
            (channels.interior != Interior::Flat, channels.orbit.is_some())
        });
        self.drawn = 0;
    }

    /// The next thumbnail that is out of date, and the picture to render for it.
    pub fn next(&mut self, shown: &Subject, screen: Size) -> Option<(usize, Arc<Picture>)> {
        self.frames.first()?;
        let subject = thumbnails::subject(shown, screen);
        if self.subject.as_ref() != Some(&subject) {
            (self.drawn, self.pictures) = (0, Vec::new());
        }
        let subject = &*self.subject.insert(subject);
        let (_, look) = self.frames.get(self.drawn)?;
        if !self.pictures.iter().any(|picture| picture.serves(look)) {
            let picture = Picture::for_look(subject, look, size()).ok()?;
            self.pictures.iter().for_each(|earlier| picture.inherit(earlier));
            self.pictures.push(Arc::new(picture));
        }
        Some((self.drawn, self.pictures.iter().find(|picture| picture.serves(look))?.clone()))
    }

    /// Draws a thumbnail whose render has ended, unless the canvases have changed meanwhile.
    pub fn draw(&mut self, index: usize) {
        let Some((surface, look)) = self.frames.get(index).filter(|_| index == self.drawn) else { return };
        if let Some(picture) = self.pictures.iter().find(|picture| picture.serves(look)) {
            surface.show_picture(picture, look, size());
        }
        self.drawn += 1;
    }
}
