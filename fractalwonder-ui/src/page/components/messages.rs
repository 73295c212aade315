//! The notice, and the progress of an errand.

use fractalwonder_ui::protocol::Errand;
use leptos::prelude::*;

use super::controls::IconButton;
use super::icons;
use crate::state::{Errands, Explorer, Notices, Severity};

#[component]
pub fn Messages() -> impl IntoView {
    view! {
        // Always present, since a screen reader announces only changes to a region that it knows.
        <div class="messages" aria-live="polite">
            <Notice />
            <ErrandProgress />
        </div>
    }
}

#[component]
fn Notice() -> impl IntoView {
    let (explorer, notices): (Explorer, Notices) = (expect_context(), expect_context());
    move || {
        let notice = notices.current()?;
        let action = match notice.severity {
            Severity::Passing => ().into_any(),
            Severity::Problem => {
                view! { <IconButton icon=icons::CLOSE label="Dismiss" action=move || explorer.acknowledge() /> }
                    .into_any()
            }
            Severity::Fatal => {
                let reload = |_| _ = window().location().reload();
                view! { <button type="button" class="button" on:click=reload>"Reload"</button> }.into_any()
            }
        };
        let role = if notice.severity == Severity::Passing { "status" } else { "alert" };
        Some(view! {
            <div class="message glass" role=role>
                <p>{notice.text}</p>
                {action}
            </div>
        })
    }
}

#[component]
fn ErrandProgress() -> impl IntoView {
    let errands: Errands = expect_context();
    let errand = Memo::new(move |_| errands.running.with(|running| running.as_ref().map(|running| running.errand)));
    let fraction = move || errands.running.with(|running| running.as_ref().map_or(0.0, |running| running.fraction));
    move || {
        let doing = match errand.get()? {
            Errand::ExportPng => "Making the PNG",
            Errand::FindMinibrot { .. } => "Looking for a minibrot",
        };
        Some(view! {
            <div class="message glass">
                <label>{doing} <progress value=fraction /></label>
                <button type="button" class="button" on:click=move |_| _ = errands.cancel()>"Cancel"</button>
            </div>
        })
    }
}
