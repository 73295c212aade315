//! A picture's computed data, held on the GPU.

use std::cell::Cell;

use fractalwonder_core::{Sample, Samples, Size};
use wgpu::{TextureFormat, TextureUsages};

use super::device::MAX_SIDE;
use super::packed::Packing;
use super::resources::Texture;
use super::{Gpu, GpuError};
use crate::picture::{Picture, Rect};
use crate::survey;

pub(super) fn pattern(samples: Samples) -> Vec<fractalwonder_core::number::Complex> {
    let mut subject = fractalwonder_core::Subject::default();
    subject.samples = samples;
    crate::picture::Scheme::of(&subject).grid
}

pub struct Field {
    pub(super) gpu: Gpu,
    pub(super) size: Size,
    pub(super) samples: Samples,
    pub(super) packing: Packing,
    pub(super) centres: Texture,
    /// A layer for each extra sample; a single texel if there are none.
    pub(super) extras: Texture,
    /// The CPU's first coarse pass, which shows wherever nothing finer has arrived.
    pub(super) survey: Texture,
    /// Where the centres, and where the extras, need no iterating.
    pub(super) known: [Cell<Option<Rect>>; 2],
}

impl Field {
    pub(super) fn new(gpu: &Gpu, size: Size, samples: Samples, limit: u64) -> Result<Self, GpuError> {
        if !Self::fits(size) {
            return Err(GpuError::TooLarge);
        }
        let usage = TextureUsages::STORAGE_BINDING | TextureUsages::COPY_DST;
        let texture = |extent| gpu.texture(extent, TextureFormat::Rg32Uint, usage);
        let (width, height, layers, spacing) =
            (size.width(), size.height(), pattern(samples).len() as u32, survey::spacing(size));
        Ok(Self {
            gpu: gpu.clone(),
            size,
            samples,
            packing: Packing::new(limit),
            centres: texture([width, height, 1]),
            extras: texture(if layers == 0 { [1; 3] } else { [width, height, layers] }),
            survey: texture([width.div_ceil(spacing), height.div_ceil(spacing), 1]),
            known: Default::default(),
        })
    }

    /// Whether a picture of this size is within WebGPU's default limits.
    pub fn fits(size: Size) -> bool {
        size.width().max(size.height()) <= MAX_SIDE
    }

    /// The field of a picture that has been surveyed, with only the survey in it.
    pub fn of(gpu: &Gpu, picture: &Picture) -> Result<Self, GpuError> {
        let field = Self::new(gpu, picture.size, picture.subject.samples, picture.limit().unwrap_or(1))?;
        let size = field.survey.texture.size();
        let all = Rect { x: 0, y: 0, width: size.width, height: size.height };
        field.write(&field.survey, all, survey::pixels(picture.size).map(|(x, y)| picture.centre(x, y)));
        Ok(field)
    }

    /// Copies one of the CPU's tiles in.
    pub fn upload(&self, picture: &Picture, rect: Rect) {
        let tile = picture.read(rect.x, rect.y);
        self.write(&self.centres, rect, tile.centres.iter());
        if (0..rect.pixels()).any(|pixel| tile.extras(pixel).len() > 0) {
            let (tile, layers) = (&*tile, 0..pattern(self.samples).len());
            let layer =
                |layer| (0..rect.pixels()).map(move |pixel| tile.extras(pixel).nth(layer).unwrap_or(Sample::UNKNOWN));
            self.write(&self.extras, rect, layers.flat_map(layer));
        }
    }

    fn write(&self, texture: &Texture, rect: Rect, samples: impl Iterator<Item = Sample>) {
        let words: Vec<[u32; 2]> = samples.map(|sample| self.packing.pack(sample)).collect();
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(8 * rect.width),
            rows_per_image: Some(rect.height),
        };
        self.gpu.queue.write_texture(
            texture.at(rect.x, rect.y),
            bytemuck::cast_slice(&words),
            layout,
            extent(rect, texture),
        );
    }

    /// Copies in what a [`Sweep`](super::Sweep) has left in the field of an earlier picture, where
    /// the two share pixels.
    pub fn inherit(&self, picture: &Picture, earlier: &Self, earlier_picture: &Picture) {
        let Some((dx, dy)) = picture.shift_to(earlier_picture).filter(|_| self.packing.limit == earlier.packing.limit)
        else {
            return;
        };
        let has_same_extras = self.samples == earlier.samples && self.samples != Samples::Exactly(1);
        let parts = [(&self.centres, &earlier.centres), (&self.extras, &earlier.extras)];
        for (part, (to, from)) in parts.into_iter().enumerate().take(1 + usize::from(has_same_extras)) {
            self.known[part]
                .set(earlier.known[part].get().and_then(|rect| rect.moved_within(-dx, -dy, Rect::covering(self.size))));
            if let Some(rect) = self.known[part].get() {
                let source = from.at((i64::from(rect.x) + dx) as u32, (i64::from(rect.y) + dy) as u32);
                self.gpu
                    .submit(|encoder| encoder.copy_texture_to_texture(source, to.at(rect.x, rect.y), extent(rect, to)));
            }
        }
    }

    pub(super) async fn read(&self, texture: &Texture) -> Result<impl Iterator<Item = Sample>, GpuError> {
        Ok(texture.read(&self.gpu).await?.into_iter().map(|words| self.packing.unpack(words)))
    }

    /// Reads back what [`Picture::raw`] would give.
    pub async fn raw(&self) -> Result<Vec<f64>, GpuError> {
        Ok(self.read(&self.centres).await?.flat_map(Sample::raw).collect())
    }
}

fn extent(rect: Rect, texture: &Texture) -> wgpu::Extent3d {
    wgpu::Extent3d { width: rect.width, height: rect.height, ..texture.texture.size() }
}
