//! The named looks and the palettes, with every setting one level down.

mod looks;
mod sphere;

use fractalwonder_core::colour::Palette;
use fractalwonder_ui::controls::Group;
use fractalwonder_ui::text::format;
use leptos::prelude::*;

use crate::components::controls::{Choice, Switch};
use crate::components::settings::settings;
use crate::state::{Explorer, Inspector};

const SWATCH_STOPS: usize = 32;

#[component]
pub fn Colours() -> impl IntoView {
    let palettes: Vec<_> = Palette::built_in().map(swatch).collect();
    let details: Vec<_> = Group::DETAILS.into_iter().map(|(group, title)| details(group, title)).collect();
    view! {
        <looks::Looks />
        <h3>"Palette"</h3>
        <div class="tiles palettes" role="radiogroup" aria-label="Palette">{palettes}</div>
        {settings(Group::Palette)}
        <h3>"Fine tuning"</h3>
        <div class="groups">{details}</div>
    }
}

fn swatch(palette: Palette) -> AnyView {
    let explorer: Explorer = expect_context();
    let stops: Vec<String> = palette.swatch(SWATCH_STOPS).iter().map(|[r, g, b]| format!("rgb({r} {g} {b})")).collect();
    let name = format::title(palette.name());
    let palette = StoredValue::new(palette);
    let chosen = Signal::derive(move || explorer.with(|scene| scene.look.palette == *palette.read_value()));
    view! {
        <Choice group="palette" chosen choose=move || explorer.edit(|scene| scene.look.palette = palette.get_value())>
            <span class="swatch" style=format!("background: linear-gradient(90deg, {})", stops.join(", ")) />
            {name}
        </Choice>
    }
    .into_any()
}

fn details(group: Group, title: &'static str) -> AnyView {
    let (explorer, inspector): (Explorer, Inspector) = (expect_context(), expect_context());
    let mut rows = settings(group);
    match group {
        Group::Light => rows.insert(1, sphere::Sphere().into_any()),
        Group::XRay => rows.push(view! { <Switch label="Inspect points" on=inspector.on /> }.into_any()),
        _ => {}
    }
    let caveat = Signal::derive(move || explorer.with(|scene| group.caveat(scene).to_owned()));
    view! {
        <details>
            <summary>{title}</summary>
            {rows}
            <p class="note">{caveat}</p>
        </details>
    }
    .into_any()
}
