//! The engine through its public interface. One binary, since each would link the kernels anew.

mod exactness;
mod exploring;
mod exporting;
mod gpu;
mod minibrots;
mod support;
mod truth;
