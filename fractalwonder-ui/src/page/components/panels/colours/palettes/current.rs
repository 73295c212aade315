//! The picture's palette, and what can be done with it.

use fractalwonder_ui::palettes::{self, Entry, MINE};
use leptos::prelude::*;

use super::parts::{button_if, focus_panel, group, swatch, text};
use crate::components::controls::button;
use crate::components::icons::{self, Icon};
use crate::state::{Desk, Files, Palettes};

pub fn current() -> AnyView {
    let (desk, stored, files): (Desk, Palettes, Files) = (expect_context(), expect_context(), expect_context());
    let palette = desk.current;
    let id = Signal::derive(move || stored.id_of(&palette.read()));
    let is_custom = Signal::derive(move || palette.read().as_built_in().is_none());
    let is_own = Signal::derive(move || id.read().is_some());
    let is_unsaved = Signal::derive(move || is_custom.get() && !is_own.get());
    let key = move || id.get().unwrap_or_else(|| palette.read().name().into());
    let is_favourite = move || stored.is_favourite(&key());

    let about = Signal::derive(move || {
        let entry =
            Entry { palette: palette.get(), is_favourite: false, section: if is_own.get() { MINE } else { "" } };
        let mut tags = entry.tags();
        tags.extend(is_unsaved.get().then(|| "Not saved".into()));
        tags.join(" · ")
    });
    let star = view! {
        <button
            type="button"
            class="icon-button star"
            aria-label="Favourite"
            title="Favourite"
            aria-pressed=Signal::derive(move || is_favourite().to_string())
            hidden=is_unsaved
            on:click=move |_| stored.set_favourite(&key(), !is_favourite())
        >
            <Icon path=icons::STAR />
        </button>
    };
    let words = vec![text("name", Signal::derive(move || palettes::title(&palette.read()))), text("note", about)];
    let style = Signal::derive(move || palettes::background(&palette.read().gradient(), (0.0, 1.0), 128));
    let save = move || {
        focus_panel();
        stored.add(vec![palette.get_untracked()]);
    };
    let delete = move || {
        focus_panel();
        id.get_untracked().inspect(|id| stored.delete(id));
    };
    let buttons = vec![
        button_if(is_unsaved, "Save", Box::new(save)),
        button_if(is_custom, "Edit", Box::new(move || desk.edit())),
        button_if(Signal::derive(move || !is_unsaved.get()), "Duplicate", Box::new(move || desk.duplicate())),
        button("Export", move || files.save_palettes(vec![palette.get_untracked()])),
        button_if(is_own, "Delete", Box::new(delete)),
    ];
    group(
        "current",
        vec![
            group("line", vec![swatch("swatch", style), group("words", words), star.into_any()]),
            text("note description", Signal::derive(move || palette.read().gradient().description.clone())),
            group("buttons", buttons),
        ],
    )
}
