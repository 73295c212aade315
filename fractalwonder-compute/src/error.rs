//! Why a render did not finish.

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    #[error("the render was cancelled")]
    Cancelled,
    /// The [`Control`](crate::Control)'s time slice ran out. Rendering again carries on.
    #[error("the render is paused")]
    Paused,
    #[error("iterations: this view needs a reference orbit past the limit of {limit} steps; set at most that many")]
    OrbitTooLong { limit: u64 },
    #[error("size: this picture needs {needed} MB, past the limit of {limit} MB; use fewer pixels or samples")]
    TooLarge { needed: u64, limit: u64 },
    #[error("fractal: a 3D fractal is drawn only by an export, on the GPU")]
    Spatial,
    #[error(transparent)]
    Gpu(#[from] crate::gpu::GpuError),
    #[error(transparent)]
    Write(#[from] std::io::Error),
}
