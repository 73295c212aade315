//! Pointer, wheel and key events.

mod keyboard;
mod pointer;
mod steering;
mod transfer;

pub use keyboard::listen_to_keys;
pub use pointer::listen_to_pointers;
pub use steering::Steering;
pub use transfer::listen_to_transfers;
