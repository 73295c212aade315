//! A field in colour.

use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Sample, Samples, Size};
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::field::pattern;
use super::resources::Texture;
use super::shaders::Paint;
use super::{Field, Gpu, GpuError};
use crate::survey;

/// Encoded sRGB, as the screen and files take it.
pub struct Image(pub(super) Texture);

impl Image {
    pub fn new(gpu: &Gpu, size: Size) -> Self {
        Self(gpu.texture([size.width(), size.height(), 1], TextureFormat::Rgba8Unorm, TextureUsages::RENDER_ATTACHMENT))
    }

    /// Colours all of a field of the same size.
    pub fn paint(&self, field: &Field, painter: &Painter) {
        let (gpu, shading) = (&field.gpu, painter.shading());
        let paint = Paint {
            floor: field.packing.pack(Sample::escaped(shading.mapping.floor, 0.0)),
            per_count: (shading.mapping.per_unit * field.packing.unit) as f32,
            turns: 0.2,
            line: shading.mapping.line,
            survey_spacing: survey::spacing(field.size),
            extra_count: pattern(field.samples).len() as u32,
            adaptive: (field.samples == Samples::Auto).into(),
        };
        let paint = gpu.buffer_of(&[paint], BufferUsages::UNIFORM);
        let ring = gpu.buffer_of(&shading.ring[..1024], BufferUsages::UNIFORM);
        let [centres, extras, survey] = [&field.centres, &field.extras, &field.survey].map(Texture::binding);
        let resources = [paint.0.as_entire_binding(), centres, extras, survey, ring.0.as_entire_binding()];
        gpu.draw(&gpu.colour, &self.0.view, &[gpu.bind(&gpu.colour.get_bind_group_layout(0), resources)]);
    }

    /// Reads back the pixels as RGBA, row by row.
    pub async fn read(&self, gpu: &Gpu) -> Result<Vec<[u8; 4]>, GpuError> {
        self.0.read(gpu).await
    }
}
