//! Taking the picture away, as a link or a file.

use fractalwonder_ui::protocol::Errand;
use leptos::prelude::*;

use crate::state::{Chrome, Errands, Explorer, Notices};

#[component]
pub fn Share() -> impl IntoView {
    let (explorer, errands): (Explorer, Errands) = (expect_context(), expect_context());
    let (notices, chrome): (Notices, Chrome) = (expect_context(), expect_context());
    let copy_link = move |_| {
        explorer.settle();
        // The query holds settings of this device, which are no part of the picture.
        let address = window().location().href().unwrap_or_default();
        let site = address.split(['?', '#']).next().unwrap_or_default();
        notices.copy("Link", format!("{site}{}", explorer.scene().to_link()));
        chrome.make_room();
    };
    let download = move |_| {
        errands.start(Errand::ExportPng);
        chrome.make_room();
    };
    view! {
        <p class="note">"The link opens this very picture, at any depth."</p>
        <div class="buttons"><button type="button" class="button" on:click=copy_link>"Copy link"</button></div>
        <p class="note">"The file is as large as this window, and has the link inside it."</p>
        <div class="buttons"><button type="button" class="button" on:click=download>"Download PNG"</button></div>
    }
}
