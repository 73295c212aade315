//! The gestures and the keys.

use fractalwonder_ui::navigation::KEY_HELP;
use leptos::prelude::*;

const GESTURES: [(&str, &str); 8] = [
    ("Drag", "Move"),
    ("Scroll or pinch", "Zoom"),
    ("Twist", "Rotate"),
    ("Double tap", "Zoom in a step"),
    ("Hold", "Keep zooming in"),
    ("Tap", "Julia set of that point, and back"),
    ("Shift + drag", "Zoom to a box"),
    ("Shift + hold", "Keep zooming out"),
];

#[component]
pub fn Help() -> impl IntoView {
    let row = |how: AnyView, what: &'static str| view! { <div><dt>{how}</dt><dd>{what}</dd></div> };
    let keys = |keys: &'static str| keys.split(' ').map(|key| view! { <kbd>{key}</kbd> }).collect_view().into_any();
    view! {
        <h3>"Gestures"</h3>
        <dl class="help">{GESTURES.map(|(how, what)| row(how.into_any(), what))}</dl>
        <h3>"Keys"</h3>
        <dl class="help">{KEY_HELP.map(|(how, what)| row(keys(how), what))}</dl>
    }
}
