//! The files that are written and read.

#[doc(hidden)]
pub mod bmp;
mod icc;
mod json;
mod locations;
pub mod npy;
mod open;
mod opened;
mod palettes;
pub mod png;
#[cfg(test)]
mod tests;
pub mod text;
mod values;

// The page and the command line share these. They are not part of the stable interface; the files are.
#[doc(hidden)]
pub use {
    json::write as write_json,
    locations::{kfr::write as write_kfr, toml::write as write_f3},
    open::{Context, is_image, open, open_png},
    opened::{Bookmark, Item, OpenError, Opened, file_name},
};
