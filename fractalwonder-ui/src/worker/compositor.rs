//! Everything that touches a canvas: colouring tiles into layers, and stacking the layers on the screen.
//!
//! A picture is coloured into a *sheet*, out of sight. Once published it is a layer, and later tiles
//! are coloured straight into it. [`Layers`] decides what goes where; this is its 2D canvas back end.

use fractalwonder_compute::{Picture, Rect};
use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Size, View};
use fractalwonder_ui::layers::{Layer, Layers};
use js_sys::Uint8ClampedArray;
use rayon::prelude::*;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d};

struct Surface {
    canvas: OffscreenCanvas,
    context: OffscreenCanvasRenderingContext2d,
}

impl Surface {
    fn on(canvas: OffscreenCanvas) -> Self {
        let context = canvas.get_context("2d").ok().flatten().expect_throw("no 2D canvas").unchecked_into();
        Self { canvas, context }
    }

    /// Setting a canvas's size clears it, even if the size is the same.
    fn fit(&self, size: Size) {
        if (self.canvas.width(), self.canvas.height()) != (size.width(), size.height()) {
            self.canvas.set_width(size.width());
            self.canvas.set_height(size.height());
        }
    }

    fn put(&self, tile: Rect, rgba: &[u8]) {
        // A copy, because image data may not lie in shared memory.
        let pixels = ImageData::new_with_js_u8_clamped_array(&Uint8ClampedArray::from(rgba), tile.width).unwrap_throw();
        self.context.put_image_data(&pixels, tile.x.into(), tile.y.into()).unwrap_throw();
    }
}

struct Sheet {
    surface: Surface,
    /// The sum of a colour from each tile on the border, and in the last place their number.
    border: [u32; 4],
}

impl Drop for Sheet {
    /// The garbage collector does not know how large a canvas is, and may leave it for long.
    fn drop(&mut self) {
        self.surface.canvas.set_width(0);
    }
}

pub struct Compositor {
    screen: Surface,
    inset: Surface,
    layers: Layers<Sheet>,
    unpublished: Option<Layer<Sheet>>,
    /// Whether the layers are of an earlier look, to be shown only until there is one of the new.
    outdated: bool,
}

impl Compositor {
    pub fn new(screen: OffscreenCanvas, inset: OffscreenCanvas) -> Self {
        let (screen, inset) = (Surface::on(screen), Surface::on(inset));
        Self { screen, inset, layers: Layers::default(), unpublished: None, outdated: false }
    }

    /// Starts the sheet that tiles go to from now on.
    pub fn open(&mut self, view: &View, size: Size) {
        let surface = Surface::on(OffscreenCanvas::new(size.width(), size.height()).unwrap_throw());
        let image = Sheet { surface, border: [0; 4] };
        self.unpublished = Some(Layer { view: view.clone(), size, spacing: u32::MAX, image });
    }

    /// Colours tiles into the sheet. With `spread` it waits for the pool, which must be idle.
    pub fn colour(&mut self, picture: &Picture, painter: &Painter, tiles: &[Rect], spread: bool) {
        let Some(layer) = self.unpublished.as_mut().or(self.layers.newest_mut()) else { return };
        let paint = |tile: &Rect| paint(picture, painter, *tile);
        let painted: Vec<_> =
            if spread { tiles.par_iter().map(paint).collect() } else { tiles.iter().map(paint).collect() };
        for (&tile, rgba) in tiles.iter().zip(painted) {
            layer.image.surface.put(tile, &rgba);
            let on_border = |start: u32, length: u32, whole: u32| start == 0 || start + length == whole;
            if on_border(tile.x, tile.width, layer.size.width()) || on_border(tile.y, tile.height, layer.size.height())
            {
                for (sum, level) in layer.image.border.iter_mut().zip([rgba[0], rgba[1], rgba[2], 1]) {
                    *sum += u32::from(level);
                }
            }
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
    pub fn draw(&self, view: &View, size: Size) {
        let stack = self.layers.arrange(view, size);
        let Some(bottom) = stack.first() else { return };
        self.screen.fit(size);
        let context = &self.screen.context;
        if !bottom.fills(size) {
            // What lies just outside a picture is most like its border.
            let [r, g, b, count] = bottom.layer.image.border;
            let [r, g, b] = [r, g, b].map(|sum| sum / count.max(1));
            context.set_fill_style_str(&format!("rgb({r} {g} {b})"));
            context.fill_rect(0.0, 0.0, size.width().into(), size.height().into());
        }
        for placed in stack {
            // Rounding noise would make the canvas resample a layer that lies exactly on its pixels.
            let snap = |value: f64| if (value - value.round()).abs() < 1e-7 { value.round() } else { value };
            let (scale, shift) = (placed.map.scale, placed.map.shift);
            let [a, b, x, y] = [scale.re, scale.im, shift.re, shift.im].map(snap);
            context.set_transform(a, b, -b, a, x, y).unwrap_throw();
            context.draw_image_with_offscreen_canvas(&placed.layer.image.surface.canvas, 0.0, 0.0).unwrap_throw();
        }
        context.reset_transform().unwrap_throw();
    }

    pub fn draw_inset(&self, picture: &Picture, painter: &Painter, size: Size) {
        self.inset.fit(size);
        picture.tiles().for_each(|tile| self.inset.put(tile, &paint(picture, painter, tile)));
    }
}

fn paint(picture: &Picture, painter: &Painter, tile: Rect) -> Vec<u8> {
    let mut rgba = vec![0; (4 * tile.width * tile.height) as usize];
    picture.paint(tile, painter, &mut rgba);
    rgba
}
