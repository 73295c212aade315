//! What the page draws round the picture.

mod controls;
mod icons;
mod messages;
mod panels;
mod readout;
mod stage;
mod toolbar;

use leptos::prelude::*;

use crate::input::{Steering, listen_to_keys};
use crate::state::{self, Chrome};

#[component]
pub fn App() -> impl IntoView {
    state::provide();
    let chrome: Chrome = expect_context();
    let steering = Steering::new(expect_context(), chrome);
    provide_context(steering);
    listen_to_keys(expect_context(), steering, expect_context(), chrome);

    view! {
        <main class:idle=chrome.idle class:with-panel=move || chrome.panel.get().is_some()>
            <stage::Stage />
            <readout::ProgressLine />
            <toolbar::Toolbar />
            <panels::OpenPanel />
            <toolbar::Corner />
            <readout::Readout />
            <messages::Messages />
        </main>
    }
}
