//! The choice of palette.

use fractalwonder_core::colour::Palette;
use fractalwonder_ui::text::format;
use leptos::prelude::*;

use crate::components::controls::Choice;
use crate::state::Explorer;

const SWATCH_STOPS: usize = 32;

#[component]
pub fn Colours() -> impl IntoView {
    let choices = Palette::built_in().map(|palette| view! { <Swatch palette /> }).collect_view();
    view! { <div class="palettes" role="radiogroup" aria-label="Palette">{choices}</div> }
}

#[component]
fn Swatch(palette: Palette) -> impl IntoView {
    let explorer: Explorer = expect_context();
    let stops: Vec<String> = palette.swatch(SWATCH_STOPS).iter().map(|[r, g, b]| format!("rgb({r} {g} {b})")).collect();
    let name = format::title(palette.name());
    let palette = StoredValue::new(palette);
    let chosen = Signal::derive(move || explorer.with(|scene| scene.look.palette == *palette.read_value()));
    view! {
        <Choice group="palette" chosen choose=move || explorer.edit(|scene| scene.look.palette = palette.get_value())>
            <span>{name}</span>
            <span class="swatch" style:background=format!("linear-gradient(90deg, {})", stops.join(", ")) />
        </Choice>
    }
}
