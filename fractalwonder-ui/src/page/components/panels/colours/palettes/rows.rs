//! Labelled rows in which a value is slid, picked or typed.

use std::sync::Arc;

use fractalwonder_ui::controls::Scale;
use leptos::prelude::*;

use super::parts::{group, live, steady, text};
use crate::components::controls::{Menu, Range};
use crate::state::Desk;

/// Takes a typed value as one frame of a drag, or says why not.
pub type Take = Box<dyn Fn(&str) -> Result<(), String>>;
type Getter<T> = Box<dyn Fn() -> T + Send + Sync>;
type Setter<T> = Arc<dyn Fn(T) + Send + Sync>;

/// `widget` sits between the label and the field. Without one, the field takes its room.
pub fn typed(label: &'static str, widget: Option<AnyView>, value: Signal<String>, take: Take) -> AnyView {
    let (desk, problem): (Desk, _) = (expect_context(), RwSignal::new(String::new()));
    // A value that arrives another way replaces the one refused.
    Effect::new(move || value.with(|_| problem.set(String::new())));
    let commit = move |event| {
        problem.set(take(&event_target_value(&event)).err().unwrap_or_default());
        desk.settle();
    };
    let row = view! {
        <div class="row">
            <span aria-hidden="true">{label}</span>
            {Vec::from_iter(widget)}
            <input type="text" autocomplete="off" spellcheck="false" aria-label=label prop:value=value on:change=commit />
        </div>
    };
    group("", vec![row.into_any(), text("problem", problem)])
}

pub fn number(label: &'static str, scale: Scale, get: Getter<f64>, adjust: Setter<f64>) -> AnyView {
    let spoken = steady(move || ((get() * 1e3).round() / 1e3).to_string());
    let (place, slid) = (live(move || scale.place(spoken.get().parse().unwrap_or_default())), adjust.clone());
    let slider = view! { <Range label steps=scale.steps() place spoken slide=move |place| slid(scale.value(place)) /> };
    typed(label, Some(slider.into_any()), spoken, Box::new(move |text| scale.read(label, text).map(&*adjust)))
}

/// A choice among `names`, by their places.
pub fn menu(label: &'static str, names: &[&str], chosen: Getter<usize>, choose: Setter<usize>) -> AnyView {
    let options = names.iter().enumerate().map(|(place, &name)| (place.to_string(), name.into())).collect();
    let (value, choose) =
        (steady(move || chosen().to_string()), move |place: String| choose(place.parse().unwrap_or_default()));
    view! { <Menu label options value choose /> }.into_any()
}
