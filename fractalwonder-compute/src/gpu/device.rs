//! The GPU device, and handing it work.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use wgpu::{BindingResource, TextureFormat};

use super::lavapipe::Driver;
use super::pace::Pace;
use super::pipelines::{Pipelines, drawing};
use super::shaders::{self, Program};

/// Why the GPU is not doing a job.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    #[error("there is no GPU to be had")]
    NoAdapter,
    #[error("the only GPU is simulated in software")]
    Software,
    #[error("the GPU failed: {0}")]
    Lost(String),
    #[error("this view is past the GPU's range, which ends a little beyond a zoom of 1e30")]
    TooDeep,
    #[error("this view needs too many iterations for the GPU")]
    TooLong,
    #[error("this picture is too large for the GPU")]
    TooLarge,
    #[cfg_attr(target_arch = "wasm32", error("3D needs WebGPU, which this browser does not offer"))]
    #[cfg_attr(
        not(target_arch = "wasm32"),
        error("3D needs a Vulkan, Metal or DX12 driver, and there is none; a software one such as lavapipe will do")
    )]
    Needed,
}

impl GpuError {
    /// With no CPU to fall back on, a missing GPU needs more said.
    pub fn for_3d(self) -> Self {
        if matches!(self, Self::NoAdapter) { Self::Needed } else { self }
    }
}

/// The side of the largest texture, in WebGPU's default limits. We ask hardware for no more than those.
pub(super) const MAX_SIDE: u32 = 8192;

/// A handle to one device. It stays on the thread that opened it, as a browser demands.
#[derive(Clone)]
pub struct Gpu {
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only a canvas needs it"))]
    pub(super) instance: wgpu::Instance,
    pub(super) adapter: wgpu::Adapter,
    pub(super) driver: Driver,
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    /// Each is compiled when first needed.
    programs: Rc<Pipelines<Program>>,
    colour: Rc<OnceCell<wgpu::RenderPipeline>>,
    /// With every lane busy, as last measured.
    pub(super) pace: Rc<Cell<Pace>>,
    /// Whether anything has been drawn since the last dispatch, which the next must wait behind.
    pub(super) has_drawn: Rc<Cell<bool>>,
    paintings: Arc<AtomicU32>,
    failure: Arc<OnceLock<String>>,
}

impl Gpu {
    /// `on_loss` is called if the device is lost or reports any error, after which it is not trusted.
    pub async fn open(allow_software: bool, on_loss: fn()) -> Result<Self, GpuError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await.map_err(|_| GpuError::NoAdapter)?;
        if !allow_software && adapter.get_info().device_type == wgpu::DeviceType::Cpu {
            return Err(GpuError::Software);
        }
        let (driver, mut wanted) = (Driver::of(&adapter), wgpu::DeviceDescriptor::default());
        if driver.is_lavapipe() {
            wanted.required_limits.max_storage_buffers_per_shader_stage =
                adapter.limits().max_storage_buffers_per_shader_stage;
        }
        let requested = adapter.request_device(&wanted).await;
        let (device, queue) = requested.map_err(|error| GpuError::Lost(error.to_string()))?;

        let failure = Arc::new(OnceLock::new());
        let fail = |failure: Arc<OnceLock<String>>| {
            move |why: String| {
                failure.get_or_init(|| why);
                on_loss();
            }
        };
        let (lost, erred) = (fail(failure.clone()), fail(failure.clone()));
        device.set_device_lost_callback(move |_, why| lost(why));
        device.on_uncaptured_error(Arc::new(move |error| erred(error.to_string())));

        Ok(Self {
            instance,
            adapter,
            driver,
            device,
            queue,
            programs: Rc::new(Pipelines::new()),
            colour: Rc::default(),
            pace: Rc::default(),
            has_drawn: Rc::default(),
            paintings: Arc::default(),
            failure,
        })
    }

    /// Compiles the plane's colouring now, so that the first picture need not wait for that.
    pub fn warm_up(&self) {
        self.colour();
    }

    pub(super) fn colour(&self) -> &wgpu::RenderPipeline {
        self.colour.get_or_init(|| drawing(&self.device, &shaders::COLOUR.concat(), TextureFormat::Rgba8Unorm))
    }

    /// An error once the device has been lost.
    pub fn check(&self) -> Result<(), GpuError> {
        self.failure.get().map_or(Ok(()), |why| Err(GpuError::Lost(why.clone())))
    }

    pub fn name(&self) -> String {
        self.adapter.get_info().name
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// How many paintings of an [`Image`](super::Image) it has yet to finish. Asking for one never
    /// waits, so whoever asks faster than it paints must hold back, or its queue grows without end.
    pub fn paintings(&self) -> u32 {
        self.paintings.load(Relaxed)
    }

    /// Counts the work submitted so far as one of [`Self::paintings`].
    pub(super) fn count_painting(&self) {
        let paintings = self.paintings.clone();
        paintings.fetch_add(1, Relaxed);
        self.queue.on_submitted_work_done(move || _ = paintings.fetch_sub(1, Relaxed));
    }

    /// Binds resources in order.
    pub(super) fn bind(&self, layout: &wgpu::BindGroupLayout, resources: &[BindingResource<'_>]) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources.iter().cloned()).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    pub(super) fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }

    pub(super) fn dispatch(&self, program: Program, resources: &[BindingResource<'_>], groups: [u32; 3]) {
        self.run(&self.programs.get(self, program), resources, groups);
    }

    pub(super) fn run(&self, pipeline: &wgpu::ComputePipeline, resources: &[BindingResource<'_>], [x, y, z]: [u32; 3]) {
        let group = self.bind(&pipeline.get_bind_group_layout(0), resources);
        self.submit(|encoder| {
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.dispatch_workgroups(x, y, z);
        });
    }

    /// Covers `target` once for each bind group, in order.
    pub(super) fn draw(&self, pipeline: &wgpu::RenderPipeline, target: &wgpu::TextureView, groups: &[wgpu::BindGroup]) {
        self.has_drawn.set(true);
        self.submit(|encoder| {
            let attachment = wgpu::RenderPassColorAttachment {
                view: target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations::default(),
            };
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(attachment)],
                ..Default::default()
            });
            pass.set_pipeline(pipeline);
            for group in groups {
                pass.set_bind_group(0, group, &[]);
                pass.draw(0..3, 0..1);
            }
        });
    }
}
