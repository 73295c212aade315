//! Colouring pictures into layers, and stacking the layers on the screen, with WebGPU or without.
//!
//! A picture is coloured into a *sheet*, out of sight. Once published it is a layer, and later tiles
//! are coloured straight into it. [`Layers`] decides what goes where.

mod canvas;

use fractalwonder_compute::gpu::{self, Field, Gpu, Image};
use fractalwonder_compute::{Picture, Rect};
use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Size, View};
use fractalwonder_ui::layers::{Layer, Layers};
use web_sys::OffscreenCanvas;

use self::canvas::Surface;

enum Screen {
    Canvas(Surface),
    /// A canvas that has had a WebGPU context can have no other, so the page lays a spare one over it.
    Gpu {
        screen: Box<gpu::Screen>,
        spare: OffscreenCanvas,
    },
}

enum Sheet {
    Canvas(canvas::Sheet),
    Gpu(Image),
}

pub struct Compositor {
    screen: Screen,
    inset: Surface,
    layers: Layers<Sheet>,
    unpublished: Option<Layer<Sheet>>,
    /// Whether the layers are of an earlier look, to be shown only until there is one of the new.
    outdated: bool,
}

impl Compositor {
    pub fn new([main, spare, inset]: [OffscreenCanvas; 3], gpu: Option<&Gpu>) -> Self {
        let screen = match gpu.map(|gpu| gpu::Screen::on_canvas(gpu, main.clone())) {
            None => Screen::Canvas(Surface::on(main)),
            Some(Ok(screen)) => Screen::Gpu { screen: Box::new(screen), spare },
            Some(Err(_)) => Screen::Canvas(Surface::on(spare)),
        };
        Self { screen, inset: Surface::on(inset), layers: Layers::default(), unpublished: None, outdated: false }
    }

    pub fn gpu(&self) -> Option<&Gpu> {
        if let Screen::Gpu { screen, .. } = &self.screen { Some(screen.gpu()) } else { None }
    }

    /// Goes on without the GPU, for good. Every layer is lost with it.
    pub fn give_up_gpu(&mut self) {
        if let Screen::Gpu { spare, .. } = &self.screen {
            self.screen = Screen::Canvas(Surface::on(spare.clone()));
            self.layers.clear();
            self.unpublished = None;
        }
    }

    /// Starts the sheet that is coloured from now on.
    pub fn open(&mut self, view: &View, size: Size) {
        let image =
            self.gpu().map_or_else(|| Sheet::Canvas(canvas::Sheet::new(size)), |gpu| Sheet::Gpu(Image::new(gpu, size)));
        self.unpublished = Some(Layer { view: view.clone(), size, spacing: u32::MAX, image });
    }

    fn sheet(&mut self) -> Option<&mut Sheet> {
        self.unpublished.as_mut().or(self.layers.newest_mut()).map(|layer| &mut layer.image)
    }

    /// Colours tiles on the CPU. With `spread` it waits for the pool, which must be idle.
    pub fn colour_tiles(&mut self, picture: &Picture, painter: &Painter, tiles: &[Rect], spread: bool) {
        if let Some(Sheet::Canvas(sheet)) = self.sheet() {
            sheet.colour(picture, painter, tiles, spread);
        }
    }

    /// Colours the whole sheet on the GPU.
    pub fn colour_field(&mut self, field: &Field, painter: &Painter) {
        if let Some(Sheet::Gpu(image)) = self.sheet() {
            image.paint(field, painter);
        }
    }

    /// Says that the whole sheet now has samples at most `spacing` pixels apart.
    pub fn publish(&mut self, spacing: u32) {
        if let Some(layer) = self.unpublished.take() {
            if std::mem::take(&mut self.outdated) {
                self.layers.clear();
            }
            self.layers.push(Layer { spacing, ..layer });
        } else if let Some(layer) = self.layers.newest_mut() {
            layer.spacing = spacing;
        }
    }

    /// The look has changed.
    pub fn outdate(&mut self) {
        self.outdated = true;
    }

    /// The fractal has changed, so no layer is of any use.
    pub fn clear(&mut self) {
        self.layers.clear();
    }

    /// Shows the best that there is of this view. If that is nothing, the last frame stays.
    pub fn draw(&mut self, view: &View, size: Size) {
        let stack = self.layers.arrange(view, size);
        let Some(bottom) = stack.first() else { return };
        let sheets = stack.iter().map(|placed| (&placed.layer.image, placed.map));
        match &mut self.screen {
            Screen::Canvas(surface) => {
                let sheets =
                    sheets.filter_map(
                        |(sheet, map)| if let Sheet::Canvas(sheet) = sheet { Some((sheet, map)) } else { None },
                    );
                surface.show(size, !bottom.fills(size), sheets);
            }
            Screen::Gpu { screen, .. } => {
                screen.show(
                    size,
                    sheets.filter_map(
                        |(sheet, map)| if let Sheet::Gpu(image) = sheet { Some((image, map)) } else { None },
                    ),
                );
            }
        }
    }

    pub fn draw_inset(&self, picture: &Picture, painter: &Painter, size: Size) {
        self.inset.show_picture(picture, painter, size);
    }
}
