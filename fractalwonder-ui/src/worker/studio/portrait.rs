//! A bookmark's thumbnail.

use std::sync::{Arc, Mutex};

use fractalwonder_compute::{Engine, Picture};
use fractalwonder_core::{Samples, Scene, Size};
use fractalwonder_ui::colouring::thumbnails;
use fractalwonder_ui::host::portrait::{self, SAMPLES, size};
use wasm_bindgen_futures::spawn_local;
use web_sys::OffscreenCanvas;

use crate::compositor::Surface;

pub struct Portrait {
    pub scene: Scene,
    pub picture: Arc<Picture>,
    /// For a view that is not on show, so that the main engine keeps its reference orbit.
    pub engine: Arc<Mutex<Engine>>,
}

impl Portrait {
    pub fn begin(scene: Scene, screen: Size) -> Option<Self> {
        let mut subject = thumbnails::subject(&scene.subject, screen);
        subject.samples = Samples::Exactly(SAMPLES);
        let Ok(picture) = Picture::for_look(&subject, &scene.look, size()) else {
            reply(scene, None);
            return None;
        };
        Some(Self { scene, picture: Arc::new(picture), engine: Arc::default() })
    }

    pub fn deliver(self, is_rendered: bool) {
        let canvas = OffscreenCanvas::new(size().width(), size().height()).ok().filter(|_| is_rendered);
        if let Some(canvas) = &canvas {
            Surface::on(canvas.clone()).show_picture(&self.picture, &self.scene.look, size());
        }
        reply(self.scene, canvas);
    }
}

fn reply(scene: Scene, canvas: Option<OffscreenCanvas>) {
    spawn_local(async move { portrait::deliver(&scene, canvas).await });
}
