//! Finding each tool, and installing it when it is missing.

pub mod chromium;
pub mod node;
pub mod rustup;
mod system;
pub mod tools;
pub mod vulkan;
pub mod wasm;
