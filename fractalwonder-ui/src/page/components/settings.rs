//! A row for each control in the table. Every row of a kind is one view type, which keeps the page small.

use fractalwonder_ui::controls::{Control, Group, Scale, Widget};
use leptos::prelude::*;

use super::controls::{Menu, Range, Toggle};
use crate::state::Explorer;

pub fn settings(group: Group) -> Vec<AnyView> {
    group.controls().map(setting).collect()
}

/// Rows that fold away under a title, and are there only while their group applies.
pub fn folded(group: Group, title: &'static str, rows: Vec<AnyView>) -> AnyView {
    let explorer: Explorer = expect_context();
    let caveat = Signal::derive(move || explorer.with(|scene| group.caveat(scene).to_owned()));
    view! {
        <details hidden=Signal::derive(move || !explorer.with(|scene| group.applies(scene)))>
            <summary>{title}</summary>
            {rows}
            <p class="note">{caveat}</p>
        </details>
    }
    .into_any()
}

/// A control, joined to the Scene.
#[derive(Clone, Copy)]
struct Bound {
    control: &'static Control,
    text: Signal<String>,
    /// Why the last value typed was refused.
    problem: RwSignal<String>,
    explorer: Explorer,
}

impl Bound {
    /// One frame of a drag.
    fn adjust(self, text: &str) {
        match self.control.set(&self.explorer.scene(), text) {
            Ok(scene) => {
                self.problem.set(String::new());
                self.explorer.adjust(scene);
            }
            Err(error) => self.problem.set(error.to_string()),
        }
    }

    fn commit(self, text: &str) {
        self.adjust(text);
        self.explorer.settle();
    }
}

fn setting(control: &'static Control) -> AnyView {
    let explorer: Explorer = expect_context();
    let text: Signal<String> = Memo::new(move |_| explorer.with(|scene| control.text(scene))).into();
    let (label, problem) = (control.label, RwSignal::new(String::new()));
    let bound = Bound { control, text, problem, explorer };
    // A value that arrives another way replaces the one refused.
    Effect::new(move || text.with(|_| problem.set(String::new())));
    let row = match control.widget() {
        Widget::Menu(options) => {
            let options = options.into_iter().map(|(value, name)| (value.into(), name)).collect();
            view! { <Menu label options value=text choose=move |value: String| bound.commit(&value) /> }.into_any()
        }
        Widget::Switch { off, on } => {
            let is_on = Signal::derive(move || text.get() != off);
            view! { <Toggle label on=is_on set=move |wanted| bound.commit(if wanted { on } else { off }) /> }.into_any()
        }
        Widget::Slider(scale) => typed(bound, slider(bound, scale)),
        Widget::Colour => typed(bound, picker(bound)),
    };
    view! {
        <div class="setting" title=control.help() hidden=Signal::derive(move || !explorer.with(|scene| control.applies(scene)))>
            {row}
            <p class="problem" role="alert">{Signal::<String>::from(problem)}</p>
        </div>
    }
    .into_any()
}

fn slider(bound: Bound, scale: Scale) -> AnyView {
    let place = Signal::derive(move || scale.place(bound.text.get().parse().unwrap_or_default()));
    let slide = move |place| bound.adjust(&scale.value(place).to_string());
    view! { <Range label=bound.control.label steps=scale.steps() place spoken=bound.text slide /> }.into_any()
}

fn picker(bound: Bound) -> AnyView {
    view! {
        <input
            type="color"
            aria-label=format!("{} picker", bound.control.label)
            prop:value=Signal::derive(move || format!("#{}", bound.text.get()))
            on:input=move |event| bound.adjust(&event_target_value(&event))
            on:change=move |_| bound.explorer.settle()
            on:blur=move |_| bound.explorer.settle()
        />
    }
    .into_any()
}

/// A widget, with a field in which its value can be typed.
fn typed(bound: Bound, widget: AnyView) -> AnyView {
    view! {
        <div class="row">
            <span aria-hidden="true">{bound.control.label}</span>
            {widget}
            <input
                type="text"
                autocomplete="off"
                autocapitalize="off"
                spellcheck="false"
                aria-label=bound.control.label
                prop:value=bound.text
                on:change=move |event| bound.commit(&event_target_value(&event))
            />
        </div>
    }
    .into_any()
}
