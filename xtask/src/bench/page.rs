//! Timing the page in Chromium.

use std::path::PathBuf;

use anyhow::Result;
use serde::Deserialize;

use super::SIZE;
use super::cli::Phases;
use super::measure::measure;
use super::views::View;
use crate::dist;
use crate::server::Server;
use crate::setup::chromium;
use crate::setup::node::Node;
use crate::workspace::Workspace;

/// The part of `window.fractalwonder.status()` that is reported.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PageRun {
    pub render_ms: f64,
    /// From a wheel step on the finished picture to its first new pixels.
    pub wheel_ms: f64,
    pub threads: u32,
    pub phases: Phases,
}

pub struct Page<'a> {
    node: Node<'a>,
    chromium: PathBuf,
    url: String,
}

impl<'a> Page<'a> {
    /// Builds the site as it is published, and serves it.
    pub fn set_up(workspace: &'a Workspace) -> Result<Self> {
        let node = Node::ensure(workspace)?;
        let chromium = chromium::ensure()?;
        dist::run(workspace, dist::Options { quick: false })?;
        Ok(Self { node, chromium, url: Server::spawn(workspace.dist())? })
    }

    pub fn time(&self, view: &View) -> Result<PageRun> {
        let mut command = self.node.command();
        command
            .arg("xtask/js/time-page.mjs")
            .arg(&self.chromium)
            .arg(format!("{}/?backend=cpu{}", self.url, view.fragment()))
            .args([SIZE.0.to_string(), SIZE.1.to_string()]);
        measure(&mut command)?.successful()?.last_line()
    }
}
