//! The compositor's back end where there is no WebGPU: tiles coloured on the CPU, on 2D canvases.

use fractalwonder_compute::{Picture, Rect};
use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Similarity, Size};
use js_sys::Uint8ClampedArray;
use rayon::prelude::*;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d};

pub struct Surface {
    canvas: OffscreenCanvas,
    context: OffscreenCanvasRenderingContext2d,
}

impl Surface {
    pub fn on(canvas: OffscreenCanvas) -> Self {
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

    pub fn show_picture(&self, picture: &Picture, painter: &Painter, size: Size) {
        self.fit(size);
        picture.tiles().for_each(|tile| self.put(tile, &paint(picture, painter, tile)));
    }

    /// Shows sheets, bottom first, each with where its pixels fall on a screen of this size.
    pub fn show<'a>(&self, size: Size, has_gaps: bool, sheets: impl Iterator<Item = (&'a Sheet, Similarity)>) {
        self.fit(size);
        for (index, (sheet, map)) in sheets.enumerate() {
            if index == 0 && has_gaps {
                // What lies just outside a picture is most like its border.
                let [r, g, b, count] = sheet.border;
                let [r, g, b] = [r, g, b].map(|sum| sum / count.max(1));
                self.context.set_fill_style_str(&format!("rgb({r} {g} {b})"));
                self.context.fill_rect(0.0, 0.0, size.width().into(), size.height().into());
            }
            // Rounding noise would make the canvas resample a layer that lies exactly on its pixels.
            let snap = |value: f64| if (value - value.round()).abs() < 1e-7 { value.round() } else { value };
            let [a, b, x, y] = [map.scale.re, map.scale.im, map.shift.re, map.shift.im].map(snap);
            self.context.set_transform(a, b, -b, a, x, y).unwrap_throw();
            self.context.draw_image_with_offscreen_canvas(&sheet.surface.canvas, 0.0, 0.0).unwrap_throw();
        }
        self.context.reset_transform().unwrap_throw();
    }
}

pub struct Sheet {
    surface: Surface,
    size: Size,
    /// The sum of a colour from each tile on the border, and in the last place their number.
    border: [u32; 4],
}

impl Sheet {
    pub fn new(size: Size) -> Self {
        Self {
            surface: Surface::on(OffscreenCanvas::new(size.width(), size.height()).unwrap_throw()),
            size,
            border: [0; 4],
        }
    }

    /// With `spread` it waits for the pool, which must be idle.
    pub fn colour(&mut self, picture: &Picture, painter: &Painter, tiles: &[Rect], spread: bool) {
        let paint = |tile: &Rect| paint(picture, painter, *tile);
        let painted: Vec<_> =
            if spread { tiles.par_iter().map(paint).collect() } else { tiles.iter().map(paint).collect() };
        for (&tile, rgba) in tiles.iter().zip(painted) {
            self.surface.put(tile, &rgba);
            let on_border = |start: u32, length: u32, whole: u32| start == 0 || start + length == whole;
            if on_border(tile.x, tile.width, self.size.width()) || on_border(tile.y, tile.height, self.size.height()) {
                for (sum, level) in self.border.iter_mut().zip([rgba[0], rgba[1], rgba[2], 1]) {
                    *sum += u32::from(level);
                }
            }
        }
    }
}

impl Drop for Sheet {
    /// The garbage collector does not know how large a canvas is, and may leave it for long.
    fn drop(&mut self) {
        self.surface.canvas.set_width(0);
    }
}

fn paint(picture: &Picture, painter: &Painter, tile: Rect) -> Vec<u8> {
    let mut rgba = vec![0; (4 * tile.width * tile.height) as usize];
    picture.paint(tile, painter, &mut rgba);
    rgba
}
