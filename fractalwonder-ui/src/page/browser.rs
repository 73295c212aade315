//! The browser's services, one function each.

use std::time::Duration;

use fractalwonder_core::Size;
use fractalwonder_ui::navigation::Position;
use gloo_events::{EventListener, EventListenerOptions};
use js_sys::{Array, Object, Promise};
use leptos::prelude::{StoredValue, document, set_timeout, window};
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, EventTarget, HtmlAnchorElement, HtmlInputElement, MouseEvent, Url};

/// An iOS canvas any larger stays blank, and an iPad passes for a Mac but for its touch screen.
const MOST_TOUCH_PIXELS: f64 = 4096.0 * 4096.0;
/// An 8K screen.
const MOST_PIXELS: f64 = 8192.0 * 4400.0;
const WIDE_GAMUT: &str = "(color-gamut: p3)";

/// Milliseconds, on the clock of event time stamps.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |clock| clock.now())
}

/// Listens for as long as the page lives. The handler may prevent the default action.
pub fn listen<E: JsCast>(target: &EventTarget, name: &'static str, mut handler: impl FnMut(&E) + 'static) {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, name, options, move |event| handler(event.unchecked_ref())).forget();
}

/// Listens for as long as the calling component or effect lasts.
pub fn listen_while_shown<E: JsCast>(
    target: &EventTarget,
    names: &[&'static str],
    handler: impl Fn(&E) + Clone + 'static,
) {
    let listen = |&name: &&'static str| {
        let (options, handler) = (EventListenerOptions::enable_prevent_default(), handler.clone());
        EventListener::new_with_options(target, name, options, move |event| handler(event.unchecked_ref()))
    };
    StoredValue::new_local(names.iter().map(listen).collect::<Vec<_>>());
}

// Even naming the storage throws where it is forbidden, so each call catches.
#[wasm_bindgen(js_namespace = localStorage)]
extern "C" {
    #[wasm_bindgen(catch, js_name = getItem)]
    fn get_item(key: &str) -> Result<Option<String>, JsValue>;

    #[wasm_bindgen(catch, js_name = setItem)]
    fn set_item(key: &str, value: &str) -> Result<(), JsValue>;
}

/// Empty if there is nothing, or the browser refuses.
pub fn stored(key: &str) -> String {
    get_item(key).ok().flatten().unwrap_or_default()
}

/// False if the browser refuses.
pub fn store(key: &str, value: &str) -> bool {
    set_item(key, value).is_ok()
}

/// Whether threads may share memory.
pub fn is_isolated() -> bool {
    js_sys::Reflect::get(&window(), &"crossOriginIsolated".into()).is_ok_and(|flag| flag.is_truthy())
}

/// Tells boot.js that a picture is done, so that the connection is free for the offline copy.
pub fn announce_picture() {
    _ = web_sys::Event::new("fractalwonder-picture").and_then(|event| window().dispatch_event(&event));
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static GLUE: String;
}

/// The address of one of this build's files, which are all in the folder of the page's own script.
pub fn asset(path: &str) -> String {
    GLUE.with(|glue| glue.trim_end_matches(|letter| letter != '/').to_owned() + path)
}

fn matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

pub fn prefers_stillness() -> bool {
    matches("(prefers-reduced-motion: reduce)")
}

pub fn is_touched() -> bool {
    matches("(pointer: coarse)")
}

pub fn has_wide_gamut() -> bool {
    matches(WIDE_GAMUT)
}

/// Calls `changed` when the page is hidden or shown, or moves to a display of another gamut.
pub fn watch_display(changed: impl Fn() + Copy + 'static) {
    listen(&document(), "visibilitychange", move |_: &JsValue| changed());
    if let Ok(Some(query)) = window().match_media(WIDE_GAMUT) {
        listen(&query, "change", move |_: &JsValue| changed());
    }
}

/// Whether the screen is too small to spare room beside the picture.
pub fn is_cramped() -> bool {
    matches("(max-width: 640px), (max-height: 480px)")
}

/// The canvas, which fills the window.
#[derive(Clone, Copy, PartialEq)]
pub struct Screen {
    /// In device pixels.
    pub size: Size,
    /// Device pixels to a CSS pixel.
    pub density: f64,
}

impl Screen {
    pub fn measure() -> Self {
        let bounds = document().document_element().map(|root| root.get_bounding_client_rect());
        let (width, height) = bounds.map_or((1.0, 1.0), |bounds| (bounds.width().max(1.0), bounds.height().max(1.0)));
        let most = if window().navigator().max_touch_points() > 0 { MOST_TOUCH_PIXELS } else { MOST_PIXELS };
        let density = window().device_pixel_ratio().min((0.999 * most / (width * height)).sqrt());
        let side = |length: f64| ((length * density).round() as u32).clamp(1, Size::MAX_SIDE);
        Self { size: Size::new(side(width), side(height)).expect("both sides are within the limits"), density }
    }

    /// Calls `changed` whenever the size or the pixel ratio may have changed.
    pub fn watch(changed: impl Fn() + Copy + 'static) {
        listen(&window(), "resize", move |_: &JsValue| changed());
        watch_ratio(changed);
    }

    pub fn middle(self) -> Position {
        Position::new(self.size.width().into(), self.size.height().into()) * 0.5
    }

    /// Where an event happened, to the whole device pixel.
    pub fn locate(self, event: &MouseEvent) -> Position {
        // web-sys would cut off the fraction, which on a dense screen is several pixels' worth.
        let read = |name: &str| js_sys::Reflect::get(event, &name.into()).ok().and_then(|value| value.as_f64());
        let [x, y] = ["clientX", "clientY"].map(|name| (read(name).unwrap_or_default() * self.density).round());
        Position::new(x, y)
    }
}

/// Moving a window to another monitor changes the ratio with no resize event.
fn watch_ratio(changed: impl Fn() + Copy + 'static) {
    if let Ok(Some(query)) = window().match_media(&format!("(resolution: {}dppx)", window().device_pixel_ratio())) {
        let listener = EventListener::once(&query, "change", move |_| {
            changed();
            watch_ratio(changed);
        });
        listener.forget();
    }
}

/// False if the browser refuses, as it does on a page not served securely.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

#[wasm_bindgen]
extern "C" {
    /// An old browser has none, so this catches.
    type ClipboardItem;

    #[wasm_bindgen(constructor, catch)]
    fn new(kinds: &Object) -> Result<ClipboardItem, JsValue>;
}

/// Copies a PNG that is still to come, since a browser allows the request only during the click.
pub fn copy_png(file: &Promise) -> Result<JsFuture, JsValue> {
    let kinds = Object::new();
    js_sys::Reflect::set(&kinds, &"image/png".into(), file)?;
    let (item, clipboard) = (ClipboardItem::new(&kinds)?, window().navigator().clipboard());
    if clipboard.is_undefined() { Err(JsValue::NULL) } else { Ok(clipboard.write(&Array::of1(&item)).into()) }
}

/// Opens the file chooser, for these media types or, given none, for any file.
pub fn choose_files(accept: &str, chosen: Box<dyn FnOnce(Array)>) {
    let Ok(input) = document().create_element("input").map(JsCast::unchecked_into::<HtmlInputElement>) else { return };
    input.set_type("file");
    input.set_accept(accept);
    input.set_multiple(true);
    let held = input.clone();
    let choose = move |_: &_| chosen(held.files().map(|files| Array::from(&files)).unwrap_or_default());
    EventListener::once(&input, "change", choose).forget();
    input.click();
}

pub fn download(file: &Blob, name: &str) -> Result<(), JsValue> {
    let url = Url::create_object_url_with_blob(file)?;
    let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    // Safari asks the user first, and reads the file only afterwards.
    set_timeout(move || _ = Url::revoke_object_url(&url), Duration::from_mins(1));
    Ok(())
}

/// Gives the keyboard to the first element that matches, if any does.
pub fn focus(selector: &str) {
    if let Ok(Some(element)) = document().query_selector(selector) {
        _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

pub fn toggle_fullscreen() {
    if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    } else if let Some(root) = document().document_element() {
        // A refusal leaves the page as it was, which the user can see.
        _ = root.request_fullscreen();
    }
}
