//! Compiling shaders.

use std::cell::RefCell;

use wgpu::TextureFormat;

use super::constants::with_constants;
use super::{Gpu, lavapipe};

/// One of a family of compute shaders.
pub(super) trait Shader: Copy + PartialEq {
    /// Short of the shared constants.
    fn source(self) -> String;

    /// Spelled out, because a derived layout would leave out whatever a shader happens not to read.
    fn bindings(self) -> Vec<wgpu::BindingType>;
}

/// Those of a family that have been needed so far.
pub(super) struct Pipelines<S>(RefCell<Vec<(S, wgpu::ComputePipeline)>>);

impl<S: Shader> Pipelines<S> {
    pub fn new() -> Self {
        Self(RefCell::default())
    }

    pub fn get(&self, gpu: &Gpu, shader: S) -> wgpu::ComputePipeline {
        let mut compiled = self.0.borrow_mut();
        let place = compiled.iter().position(|(known, _)| *known == shader).unwrap_or_else(|| {
            let (mut source, mut bindings) = (shader.source(), shader.bindings());
            if gpu.driver.is_lavapipe() {
                (source, bindings) = lavapipe::without_uniforms(&source, &bindings);
            }
            compiled.push((shader, computing(&gpu.device, &source, &bindings)));
            compiled.len() - 1
        });
        compiled[place].1.clone()
    }
}

fn compile(device: &wgpu::Device, source: &str) -> wgpu::ShaderModule {
    let source = wgpu::ShaderSource::Wgsl(with_constants(source).into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
}

pub(super) fn drawing(device: &wgpu::Device, source: &str, format: TextureFormat) -> wgpu::RenderPipeline {
    let (module, compilation_options) = (&compile(device, source), wgpu::PipelineCompilationOptions::default);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: compilation_options(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: compilation_options(),
            targets: &[Some(format.into())],
        }),
        primitive: wgpu::PrimitiveState::default(),
        depth_stencil: None,
        multisample: wgpu::MultisampleState::default(),
        multiview_mask: None,
        cache: None,
    })
}

fn computing(device: &wgpu::Device, source: &str, bindings: &[wgpu::BindingType]) -> wgpu::ComputePipeline {
    let visibility = wgpu::ShaderStages::COMPUTE;
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
    let group = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
    let layout = wgpu::PipelineLayoutDescriptor { bind_group_layouts: &[Some(&group)], ..Default::default() };
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: Some(&device.create_pipeline_layout(&layout)),
        module: &compile(device, source),
        entry_point: None,
        compilation_options: wgpu::PipelineCompilationOptions::default(),
        cache: None,
    })
}
