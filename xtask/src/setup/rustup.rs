//! Components of the toolchain that started xtask.

use anyhow::{Context, Result};

use crate::process::Run;
use crate::workspace::Workspace;

/// Makes `cargo <subcommand>` work by adding `component` if it does not.
pub fn ensure_subcommand(workspace: &Workspace, subcommand: &str, component: &str) -> Result<()> {
    let version = workspace.cargo().args([subcommand, "--version"]).probe();
    if version.is_some() {
        return Ok(());
    }
    add(workspace, "component", component).with_context(|| format!("{component} is missing"))
}

/// Runs `rustup <kind> add <name>`, where the kind is `component` or `target`.
pub fn add(workspace: &Workspace, kind: &str, name: &str) -> Result<()> {
    workspace.command("rustup").args([kind, "add", name]).run()
}
