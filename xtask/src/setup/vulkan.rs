//! An adapter for the native GPU tests.

use std::path::Path;

use anyhow::Result;

use super::system;

/// On Debian and its kin, installs Mesa's drivers. They include lavapipe, which needs no GPU.
pub fn ensure() -> Result<()> {
    let drivers = Path::new("/usr/share/vulkan/icd.d").read_dir();
    if system::has_apt() && !drivers.is_ok_and(|mut drivers| drivers.next().is_some()) {
        system::install("A Vulkan driver", &["mesa-vulkan-drivers", "libvulkan1"])?;
    }
    Ok(())
}
