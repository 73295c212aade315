//! The named looks, each with a thumbnail of the present view that the engine keeps up to date.

use fractalwonder_core::Look;
use fractalwonder_core::settings::Preset;
use fractalwonder_ui::palettes::background;
use fractalwonder_ui::protocol::Request;
use fractalwonder_ui::text::format;
use leptos::html::Canvas;
use leptos::prelude::*;

use crate::components::controls::Choice;
use crate::state::{Engine, Explorer};

#[component]
pub fn Looks() -> impl IntoView {
    let engine: Engine = expect_context();
    let canvases: Vec<NodeRef<Canvas>> = Preset::all().map(|_| NodeRef::new()).collect();
    let cards: Vec<_> = Preset::all()
        .zip(&canvases)
        .map(|(preset, &canvas)| card(preset, view! { <canvas node_ref=canvas aria-hidden="true" /> }.into_any()))
        .collect();
    Effect::new(move || {
        if let Some(canvases) = canvases.iter().map(NodeRef::get).collect::<Option<Vec<_>>>() {
            engine.plane.give(Request::Thumbnails, &canvases);
        }
    });
    on_cleanup(move || engine.send(Request::Thumbnails));
    tiles(cards)
}

/// Each of these would need rays of its own, so they show only their palettes.
pub fn in_3d() -> AnyView {
    let chip = |preset: Preset| {
        let style = background(&preset.look(&Look::default()).palette.gradient(), (0.1, 0.5), 8);
        card(preset, view! { <span class="swatch chip" style=style /> }.into_any())
    };
    tiles(Preset::in_3d().map(chip).collect())
}

fn tiles(cards: Vec<AnyView>) -> AnyView {
    view! { <div class="tiles" role="radiogroup" aria-label="Look">{cards}</div> }.into_any()
}

fn card(preset: Preset, picture: AnyView) -> AnyView {
    let explorer: Explorer = expect_context();
    let chosen = Signal::derive(move || explorer.with(|scene| preset.look(&scene.look) == scene.look));
    let choose = move || explorer.edit(|scene| scene.look = preset.look(&scene.look));
    view! {
        <Choice group="look" chosen choose hint=preset.description>
            {picture}
            {format::title(preset.name)}
        </Choice>
    }
    .into_any()
}
