//! Palettes to choose from: the first few, the whole library, or those of a file.

use fractalwonder_core::colour::{BuiltIn, Palette};
use fractalwonder_ui::palettes::{self, Entry, SAFE};
use js_sys::JsString;
use leptos::prelude::*;

use super::current::current;
use super::parts::{button_if, changing, group, icon_button, swatch, text};
use crate::components::controls::{Field, Menu, button};
use crate::components::icons;
use crate::state::{Desk, Files, Palettes};

/// So many palettes are in the panel's overview.
const SHELF: usize = 12;
/// About one for each CSS pixel of a swatch.
const SWATCH_SAMPLES: u32 = 101;

#[derive(Clone, Copy, Default)]
struct Search {
    tag: RwSignal<String>,
    query: RwSignal<String>,
}

impl Search {
    fn finds(self, entry: &Entry) -> bool {
        entry.matches(&self.tag.read(), &self.query.read(), |text| JsString::from(text).to_lower_case().into())
    }

    fn field(self) -> AnyView {
        view! { <Field label="Search" text=self.query hint="Search" /> }.into_any()
    }
}

pub fn shelf(browsing: RwSignal<bool>) -> Vec<AnyView> {
    let (desk, files, search): (Desk, Files, _) = (expect_context(), expect_context(), Search::default());
    let entries = listed(desk);
    let first = changing(Box::new(move || entries.get().into_iter().take(SHELF).map(|it| tile(it, search)).collect()));
    let more =
        vec![button("All palettes", move || browsing.set(true)), button("From an image", move || files.choose_image())];
    vec![radios("tiles palettes shelf", first), group("buttons", more), current()]
}

pub fn library(browsing: RwSignal<bool>) -> AnyView {
    let (desk, stored, files): (Desk, Palettes, Files) = (expect_context(), expect_context(), expect_context());
    let (search, entries) = (Search::default(), listed(desk));
    let filter = changing(Box::new(move || {
        let tags = palettes::filters(&entries.read());
        // The last favourite, or the last palette of a category, takes its filter with it.
        if !tags.contains(&search.tag.read_untracked()) {
            search.tag.maybe_update(|tag| !std::mem::take(tag).is_empty());
        }
        let tags = tags.into_iter().map(|tag| (tag.clone(), tag));
        let options = [(String::new(), "All palettes".into())].into_iter().chain(tags).collect();
        vec![
            view! { <Menu label="Show" options value=search.tag.into() choose=move |tag| search.tag.set(tag) /> }
                .into_any(),
        ]
    }));
    let back = icon_button(icons::BACK, "Back to Colours", true.into(), Callback::new(move |()| browsing.set(false)));
    let export = move || files.save_palettes(stored.all().into_iter().map(|own| own.palette).collect());
    let buttons = vec![
        button("Import", move || files.choose()),
        button_if(Signal::derive(move || !stored.all().is_empty()), "Export my palettes", Box::new(export)),
    ];
    let head = group("head line", vec![back, search.field(), filter]);
    let legend = text("note safe-key", SAFE.to_owned());
    group("sheet", vec![head, list(entries, search), legend, group("buttons", buttons), group("foot", vec![current()])])
}

/// For a file of many gradients.
pub fn picker(file: String, offered: Vec<Palette>) -> AnyView {
    let (desk, stored, search): (Desk, Palettes, _) = (expect_context(), expect_context(), Search::default());
    let about = format!("{} palettes. Choose one to see it on the picture.", offered.len());
    let entries: Vec<Entry> =
        offered.into_iter().map(|palette| Entry { palette, is_favourite: false, section: "" }).collect();
    let entries = Signal::stored(entries);
    let is_chosen = Signal::derive(move || entries.read().iter().any(|entry| entry.palette == *desk.current.read()));
    let keep_one = move || {
        stored.add(vec![desk.current.get_untracked()]);
        desk.close_offer();
    };
    let keep_all = move || {
        stored.add(entries.get_untracked().into_iter().map(|entry| entry.palette).collect());
        desk.close_offer();
    };
    let buttons = vec![
        button_if(is_chosen, "Keep this one", Box::new(keep_one)),
        button("Keep all", keep_all),
        button("Cancel", move || desk.cancel_offer()),
    ];
    let head = group("head line", vec![text("name", file), search.field()]);
    group("sheet", vec![head, text("note", about), list(entries, search), group("foot buttons", buttons)])
}

/// Storage reports each change twice, and tiles that are rebuilt lose the keyboard's focus.
fn listed(desk: Desk) -> Signal<Vec<Entry>> {
    Memo::new(move |_| desk.entries()).into()
}

/// A search only hides tiles, so typing makes no swatch afresh.
fn list(entries: Signal<Vec<Entry>>, search: Search) -> AnyView {
    let section = move |run: &[Entry]| {
        let tiles = run.iter().map(|entry| tile(entry.clone(), search)).collect();
        group("section", vec![text("heading", run[0].section.to_owned()), group("tiles palettes", tiles)])
    };
    let sections = move || entries.read().chunk_by(|one, next| one.section == next.section).map(section).collect();
    group("found", vec![radios("", changing(Box::new(sections))), text("note none", "No palette matches.".to_owned())])
}

fn radios(class: &'static str, tiles: AnyView) -> AnyView {
    view! { <div class=class role="radiogroup" aria-label="Palette">{tiles}</div> }.into_any()
}

fn tile(entry: Entry, search: Search) -> AnyView {
    let desk: Desk = expect_context();
    let name = palettes::title(&entry.palette);
    let style = palettes::background(&entry.palette.gradient(), (0.0, 1.0), SWATCH_SAMPLES);
    let is_safe = entry.palette.as_built_in().is_some_and(BuiltIn::is_colour_blind_safe);
    let hint = if is_safe { format!("{name} ({SAFE})") } else { name.clone() };
    let marks = ["swatch", "swatch safe", "swatch starred", "swatch safe starred"];
    let class = marks[usize::from(is_safe) + 2 * usize::from(entry.is_favourite)];
    let entry = StoredValue::new(entry);
    let chosen = Signal::derive(move || *desk.current.read() == entry.read_value().palette);
    view! {
        <label class="choice" title=hint hidden=Signal::derive(move || !search.finds(&entry.read_value()))>
            <input type="radio" name="palette" prop:checked=chosen on:change=move |_| desk.show(entry.get_value().palette) />
            {vec![swatch(class, style.into()), text("caption", name)]}
        </label>
    }
    .into_any()
}
