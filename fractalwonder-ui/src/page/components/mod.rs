//! What the page draws round the picture.

mod controls;
mod icons;
mod messages;
mod panels;
mod readout;
mod settings;
mod stage;
mod toolbar;
mod x_ray;

use leptos::prelude::*;

use crate::input::{Steering, listen_to_keys};
use crate::state::{self, Chrome};

#[component]
pub fn App() -> impl IntoView {
    state::provide();
    let chrome: Chrome = expect_context();
    let steering = Steering::new(expect_context(), chrome, expect_context());
    provide_context(steering);
    listen_to_keys(expect_context(), steering, expect_context(), chrome, expect_context());

    view! {
        <main class:idle=chrome.idle class:with-panel=move || chrome.panel.get().is_some()>
            <stage::Stage />
            <x_ray::OrbitOverlay />
            <x_ray::XRayCards />
            <readout::ProgressLine />
            <toolbar::Toolbar />
            <panels::OpenPanel />
            <toolbar::Corner />
            <readout::Readout />
            <messages::Messages />
        </main>
    }
}
