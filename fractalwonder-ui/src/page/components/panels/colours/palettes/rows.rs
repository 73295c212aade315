//! Labelled rows in which a value is slid, picked or typed.

use fractalwonder_ui::controls::Scale;
use leptos::prelude::*;

use super::parts::{group, text};
use crate::components::controls::{Menu, Range};
use crate::state::Explorer;

/// Takes a typed value as one frame of a drag, or says why not.
pub type Take = Callback<String, Result<(), String>>;

/// `widget` sits between the label and the field. Without one, the field takes its room.
pub fn typed(label: &'static str, widget: Option<AnyView>, value: Signal<String>, take: Take) -> AnyView {
    let (explorer, problem): (Explorer, _) = (expect_context(), RwSignal::new(String::new()));
    // A value that arrives another way replaces the one refused.
    Effect::new(move || value.with(|_| problem.set(String::new())));
    let commit = move |event| {
        problem.set(take.run(event_target_value(&event)).err().unwrap_or_default());
        explorer.settle();
    };
    let row = view! {
        <div class="row">
            <span aria-hidden="true">{label}</span>
            {widget}
            <input type="text" autocomplete="off" spellcheck="false" aria-label=label prop:value=value on:change=commit />
        </div>
    };
    group("", vec![row.into_any(), text("problem", problem)])
}

pub fn number(label: &'static str, scale: Scale, value: Signal<f64>, adjust: Callback<f64>) -> AnyView {
    let spoken: Signal<String> = Memo::new(move |_| ((value.get() * 1e3).round() / 1e3).to_string()).into();
    let place = Signal::derive(move || scale.place(value.get()));
    let slider =
        view! { <Range label steps=scale.steps() place spoken slide=move |place| adjust.run(scale.value(place)) /> };
    let take = Callback::new(move |text: String| scale.read(label, &text).map(|value| adjust.run(value)));
    typed(label, Some(slider.into_any()), spoken, take)
}

/// A choice among `names`, by their places.
pub fn menu(label: &'static str, names: &[&str], chosen: Signal<usize>, choose: Callback<usize>) -> AnyView {
    let options = names.iter().enumerate().map(|(place, &name)| (place.to_string(), name.into())).collect();
    let value = Signal::derive(move || chosen.get().to_string());
    view! { <Menu label options value choose=move |place: String| choose.run(place.parse().unwrap_or_default()) /> }
        .into_any()
}
