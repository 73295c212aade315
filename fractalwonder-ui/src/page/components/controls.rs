//! Buttons and fields.

use fractalwonder_core::Scene;
use fractalwonder_ui::text::InputError;
use leptos::prelude::*;
use web_sys::SubmitEvent;

use super::icons::Icon;
use crate::state::Explorer;

/// A button that shows only its icon.
#[component]
pub fn IconButton(
    icon: &'static str,
    label: &'static str,
    #[prop(into)] action: Callback<()>,
    #[prop(into, default = true.into())] enabled: Signal<bool>,
) -> impl IntoView {
    view! {
        // Not `disabled`, which would drop the keyboard's focus on the last of a run of undos.
        <button
            type="button"
            class="icon-button"
            aria-label=label
            title=label
            aria-disabled=move || (!enabled.get()).then_some("true")
            on:click=move |_| action.run(())
        >
            <Icon path=icon />
        </button>
    }
}

/// One of a set, of which exactly one is on.
#[component]
pub fn Choice(
    group: &'static str,
    #[prop(into)] chosen: Signal<bool>,
    #[prop(into)] choose: Callback<()>,
    children: Children,
) -> impl IntoView {
    view! {
        <label class="choice">
            <input type="radio" name=group prop:checked=chosen on:change=move |_| choose.run(()) />
            {children()}
        </label>
    }
}

#[component]
pub fn Switch(label: &'static str, on: RwSignal<bool>) -> impl IntoView {
    view! {
        <label class="switch">
            {label}
            <input type="checkbox" role="switch" prop:checked=on on:change=move |event| on.set(event_target_checked(&event)) />
        </label>
    }
}

/// Text for a field, which follows a part of the Scene whenever that part changes.
pub fn following(explorer: Explorer, part: fn(&Scene) -> String) -> RwSignal<String> {
    let current = Memo::new(move |_| explorer.with(part));
    let text = RwSignal::new(current.get_untracked());
    Effect::new(move || text.set(current.get()));
    text
}

/// A field for a number. It is text, because a browser's own number field holds only an f64.
#[component]
pub fn Field(label: &'static str, text: RwSignal<String>, #[prop(optional)] hint: &'static str) -> impl IntoView {
    view! {
        <label class="field">
            <span>{label}</span>
            <input
                type="text"
                autocomplete="off"
                autocapitalize="off"
                spellcheck="false"
                placeholder=hint
                prop:value=text
                on:input=move |event| text.set(event_target_value(&event))
            />
        </label>
    }
}

/// Fields that together make a new Scene, with the button that goes there and any reason why not.
#[component]
pub fn SceneForm(
    button: &'static str,
    read: impl Fn(&Scene) -> Result<Scene, InputError> + 'static,
    children: Children,
) -> impl IntoView {
    let explorer: Explorer = expect_context();
    let problem = RwSignal::new(String::new());
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        problem.set(
            read(&explorer.scene())
                .map(|scene| explorer.go_to(scene))
                .err()
                .map(|error| error.to_string())
                .unwrap_or_default(),
        );
    };
    view! {
        <form on:submit=submit>
            {children()}
            <button type="submit" class="button">{button}</button>
            <p class="problem" role="alert">{problem}</p>
        </form>
    }
}
