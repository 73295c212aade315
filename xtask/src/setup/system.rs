//! Debian packages.

use std::process::Command;

use anyhow::{Result, bail};

use crate::process::Run;

const INSTALL: [&str; 3] = ["install", "--yes", "--no-install-recommends"];

pub fn has_apt() -> bool {
    which::which("apt-get").is_ok()
}

/// Installs the packages as root. Anyone else is given the command, since a build tool should not
/// ask for a password.
pub fn install(purpose: &str, packages: &[&str]) -> Result<()> {
    if Command::new("id").arg("-u").probe().as_deref() != Some("0") {
        bail!(
            "{purpose} is missing. Install it, then try again:\n\n    sudo apt-get {} {}",
            INSTALL.join(" "),
            packages.join(" ")
        );
    }
    // One unreachable source fails the update, though the others may hold all that is needed.
    if let Err(error) = Command::new("apt-get").arg("update").run() {
        eprintln!("warning: {error:#}");
    }
    Command::new("apt-get").env("DEBIAN_FRONTEND", "noninteractive").args(INSTALL).args(packages).run()
}
