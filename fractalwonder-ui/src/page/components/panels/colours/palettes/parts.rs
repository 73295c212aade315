//! What the palette views are built from. Each is one view type however often it is used, which keeps the page small.

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, PointerEvent};

use crate::browser;
use crate::components::controls::IconButton;
use crate::state::Explorer;

/// A derived signal. The closure is boxed first, so that the signal's code is not made anew for each.
pub fn live<T: Send + Sync + 'static>(read: impl Fn() -> T + Send + Sync + 'static) -> Signal<T> {
    #[inline(never)]
    fn erased<T: Send + Sync + 'static>(read: Box<dyn Fn() -> T + Send + Sync>) -> Signal<T> {
        Signal::derive(read)
    }
    erased(Box::new(read))
}

/// The same for text, which notifies only when it differs, and so leaves alone what is being typed over it.
pub fn steady(read: impl Fn() -> String + Send + Sync + 'static) -> Signal<String> {
    #[inline(never)]
    fn erased(read: Box<dyn Fn() -> String + Send + Sync>) -> Signal<String> {
        Memo::new(move |_| read()).into()
    }
    erased(Box::new(read))
}

pub fn group(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn text(class: &'static str, text: impl Into<Signal<String>>) -> AnyView {
    #[inline(never)]
    fn paragraph(class: &'static str, text: Signal<String>) -> AnyView {
        view! { <p class=class role=(class == "problem").then_some("alert")>{text}</p> }.into_any()
    }
    paragraph(class, text.into())
}

pub fn swatch(class: &'static str, style: Signal<String>) -> AnyView {
    view! { <span class=class style=style /> }.into_any()
}

/// Built afresh whenever a signal that `build` reads changes.
pub fn changing(build: Box<dyn Fn() -> Vec<AnyView> + Send + Sync>) -> AnyView {
    build.into_any()
}

pub fn button_if(shown: Signal<bool>, label: &'static str, action: Box<dyn Fn()>) -> AnyView {
    let hidden = live(move || !shown.get());
    view! { <button type="button" class="button" hidden=hidden on:click=move |_| action()>{label}</button> }.into_any()
}

pub fn icon_button(icon: &'static str, label: &'static str, enabled: Signal<bool>, action: Callback<()>) -> AnyView {
    view! { <IconButton icon label enabled action /> }.into_any()
}

/// A press or a move of a held pointer, in shares of the box that it began in.
#[derive(Clone, Copy)]
pub struct Touch {
    pub is_first: bool,
    pub x: f64,
    pub y: f64,
    /// The box's, in CSS pixels.
    pub width: f64,
}

/// A box that reports drags, and settles the Scene after each.
pub fn pad(class: &'static str, children: Vec<AnyView>, touched: Arc<dyn Fn(Touch)>) -> AnyView {
    let (explorer, node): (Explorer, _) = (expect_context(), NodeRef::<Div>::new());
    Effect::new(move || {
        let Some(pad) = node.get() else { return };
        let (held, touched) = (pad.clone(), touched.clone());
        browser::listen_while_shown(&pad, &["pointerdown", "pointermove"], move |event: &PointerEvent| {
            let is_first = event.type_() == "pointerdown" && event.button() == 0 && event.is_primary();
            if is_first {
                _ = held.set_pointer_capture(event.pointer_id());
            }
            if event.is_primary() && held.has_pointer_capture(event.pointer_id()) {
                let bounds = held.get_bounding_client_rect();
                let x = (f64::from(event.client_x()) - bounds.x()) / bounds.width();
                let y = (f64::from(event.client_y()) - bounds.y()) / bounds.height();
                touched(Touch { is_first, x, y, width: bounds.width() });
            }
        });
        explorer.settle_after(&pad, &["lostpointercapture"]);
    });
    view! { <div node_ref=node class=class>{children}</div> }.into_any()
}

/// For when the control that has the keyboard's focus is about to go.
pub fn focus_panel() {
    if let Ok(Some(panel)) = document().query_selector(".panel:focus-within") {
        _ = panel.unchecked_into::<HtmlElement>().focus();
    }
}

/// For when the panel's whole content is about to be replaced.
pub fn start_at_top() {
    focus_panel();
    if let Ok(Some(body)) = document().query_selector(".panel-body") {
        body.set_scroll_top(0);
    }
}
