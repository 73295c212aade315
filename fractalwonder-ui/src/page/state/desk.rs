//! Work on a palette that is under way. It outlasts the panel, which on a phone closes at a tap on the picture.

use fractalwonder_core::colour::{Palette, Stripe};
use fractalwonder_ui::palettes::{self, Draft, Entry};
use leptos::prelude::*;

use super::{Explorer, Files, Palettes};

#[derive(Clone, Copy)]
pub struct Desk {
    /// The picture's palette.
    pub current: Memo<Palette>,
    /// What is in the editor, which is open while there is one.
    pub draft: RwSignal<Option<Draft>>,
    /// The part of the image on offer that makes a palette.
    pub stripe: RwSignal<Stripe>,
    /// The stored palette that the draft will replace.
    replaces: StoredValue<Option<String>>,
    /// What the picture returns to if the editor, or the offer of a file, is cancelled.
    before_draft: StoredValue<Palette>,
    before_offer: StoredValue<Palette>,
    explorer: Explorer,
    palettes: Palettes,
    files: Files,
}

impl Desk {
    pub(super) fn new() -> Self {
        let explorer: Explorer = expect_context();
        let desk = Self {
            current: Memo::new(move |_| explorer.with(|scene| scene.look.palette.clone())),
            draft: RwSignal::new(None),
            stripe: RwSignal::default(),
            replaces: StoredValue::default(),
            before_draft: StoredValue::default(),
            before_offer: StoredValue::default(),
            explorer,
            palettes: expect_context(),
            files: expect_context(),
        };
        Effect::new(move || {
            if desk.files.offer.with(Option::is_some) {
                desk.before_offer.set_value(desk.current.get_untracked());
                // Narrower than the whole image, so that dragging it does something.
                desk.stripe.set(Stripe { breadth: 0.1, ..Stripe::default() });
            }
        });
        // Not `current`, which does not change when a drag is let go.
        Effect::new(move || {
            let palette = explorer.with(|scene| scene.look.palette.clone());
            untrack(|| desk.follow(&palette));
        });
        desk
    }

    /// Every palette, in the library's order. It is tracked.
    pub fn entries(self) -> Vec<Entry> {
        let own = self.palettes.all().into_iter().map(|own| (own.id, own.palette)).collect();
        palettes::arranged(own, &|key| self.palettes.is_favourite(key))
    }

    /// One frame of a drag.
    pub fn preview(self, palette: Palette) {
        let mut scene = self.explorer.scene();
        if scene.look.palette != palette {
            scene.look.palette = palette;
            self.explorer.adjust(scene);
        }
    }

    pub fn settle(self) {
        self.explorer.settle();
    }

    pub fn show(self, palette: Palette) {
        self.preview(palette);
        self.settle();
    }

    pub fn show_next(self) {
        self.show(untrack(|| palettes::next(&self.entries(), &self.current.get())));
    }

    /// Opens the editor on the picture's palette.
    pub fn edit(self) {
        self.open(self.current.get_untracked());
    }

    /// Opens the editor on a copy of it.
    pub fn duplicate(self) {
        let own = untrack(|| self.palettes.all());
        let is_taken = |name: &str| own.iter().any(|own| own.palette.name() == name);
        self.open(palettes::copy_of(&self.current.get_untracked(), &is_taken));
    }

    /// Changes the draft and previews it, as one frame of a drag.
    pub fn adjust(self, change: &mut dyn FnMut(&mut Draft)) {
        self.draft.update(|draft| draft.iter_mut().for_each(&mut *change));
        if let Some(palette) = self.draft.with_untracked(|draft| draft.as_ref().map(Draft::palette)) {
            self.preview(palette);
        }
    }

    pub fn commit(self, change: &mut dyn FnMut(&mut Draft)) {
        self.adjust(change);
        self.settle();
    }

    pub fn save_draft(self) {
        let palette = self.current.get_untracked();
        // If another tab has changed the stored palette meanwhile, both are kept.
        let unchanged = untrack(|| self.palettes.id_of(&self.before_draft.read_value()));
        match unchanged.filter(|id| self.replaces.read_value().as_ref() == Some(id)) {
            Some(id) => self.palettes.update(&id, palette),
            None => self.palettes.add(vec![palette]),
        }
        self.draft.set(None);
    }

    pub fn cancel_draft(self) {
        self.draft.set(None);
        self.show(self.before_draft.get_value());
    }

    pub fn close_offer(self) {
        self.files.offer.set(None);
    }

    pub fn cancel_offer(self) {
        self.show(self.before_offer.get_value());
        self.close_offer();
    }

    fn open(self, palette: Palette) {
        self.before_draft.set_value(self.current.get_untracked());
        self.replaces.set_value(untrack(|| self.palettes.id_of(&palette)));
        self.draft.set(Some(Draft::new(palette.clone())));
        self.show(palette);
    }

    /// The editor follows the picture through Undo and Back. It closes if the picture takes some other
    /// palette of the library or of a file, which Save would write over the one being edited.
    fn follow(self, palette: &Palette) {
        if self.explorer.is_moving() || self.draft.with(Option::is_none) {
            return;
        }
        let is_another = palette.as_built_in().is_some()
            || self.files.offer.with(Option::is_some)
            || self.palettes.id_of(palette).is_some_and(|id| Some(id) != self.replaces.get_value());
        self.draft.update(|draft| match draft {
            Some(draft) if !is_another || draft.palette() == *palette => draft.follow(palette),
            _ => *draft = None,
        });
    }
}
