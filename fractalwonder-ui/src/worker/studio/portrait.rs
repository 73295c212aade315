//! A bookmark's thumbnail.

use std::sync::{Arc, Mutex};

use fractalwonder_compute::{Engine, Picture};
use fractalwonder_core::{Samples, Scene, Size};
use fractalwonder_ui::colouring::thumbnails;
use fractalwonder_ui::host;
use fractalwonder_ui::protocol::Reply;
use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{FileReaderSync, ImageEncodeOptions, OffscreenCanvas};

use crate::compositor::Surface;

/// The shape of the looks' thumbnails, at twice the size of a bookmark's card.
const SIZE: (u32, u32) = (320, 200);
const SAMPLES: u8 = 4;
const QUALITY: f64 = 0.8;

pub struct Portrait {
    pub scene: Scene,
    pub picture: Arc<Picture>,
    /// For a view that is not on show, so that the main engine keeps its reference orbit.
    pub engine: Arc<Mutex<Engine>>,
}

fn size() -> Size {
    Size::new(SIZE.0, SIZE.1).expect("both sides are within the limits")
}

impl Portrait {
    pub fn begin(scene: Scene, screen: Size) -> Option<Self> {
        let mut subject = thumbnails::subject(&scene.subject, screen);
        subject.samples = Samples::Exactly(SAMPLES);
        let picture = Picture::for_look(&subject, &scene.look, size()).inspect_err(|_| reply(&scene, None)).ok()?;
        Some(Self { scene, picture: Arc::new(picture), engine: Arc::default() })
    }

    pub fn deliver(self, is_rendered: bool) {
        spawn_local(async move { reply(&self.scene, if is_rendered { self.encode().await.ok() } else { None }) });
    }

    async fn encode(&self) -> Result<String, JsValue> {
        let canvas = OffscreenCanvas::new(SIZE.0, SIZE.1)?;
        Surface::on(canvas.clone()).show_picture(&self.picture, &self.scene.look, size());
        let options = ImageEncodeOptions::new();
        options.set_type("image/jpeg");
        options.set_quality(QUALITY);
        let file = JsFuture::from(canvas.convert_to_blob_with_options(&options)?).await?;
        FileReaderSync::new()?.read_as_data_url(file.unchecked_ref())
    }
}

fn reply(scene: &Scene, url: Option<String>) {
    host::reply_with(&Reply::Portrait(scene.to_link()), &url.into(), &Array::new());
}
