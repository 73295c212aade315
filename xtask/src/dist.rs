//! `cargo xtask dist`: the static site.

use anyhow::Result;

use crate::process::Run;
use crate::setup::node::Node;
use crate::setup::{tools, wasm};
use crate::workspace::{self, Workspace};

/// What the modules use. Enabling everything would let wasm-opt emit instructions that some
/// browsers reject.
const WASM_FEATURES: [&str; 4] =
    ["--enable-threads", "--enable-simd", "--enable-bulk-memory", "--enable-nontrapping-float-to-int"];

const FOR_SPEED: &[&str] = &["-O2"];
/// Both passes make a module shorter, and its gzipped form longer.
const FOR_DOWNLOAD: &[&str] = &["-Oz", "--skip-pass=inlining-optimizing", "--skip-pass=merge-similar-functions"];

#[derive(clap::Args, Clone, Copy)]
#[group(skip)]
pub struct Options {
    /// Build incrementally and skip wasm-opt: the site is larger, and ready sooner
    #[arg(long)]
    pub quick: bool,
}

pub fn run(workspace: &Workspace, options: Options) -> Result<()> {
    // Asked for first, so that a missing Node.js is reported before the long build.
    let node = (!options.quick).then(|| Node::ensure(workspace)).transpose()?;
    bundle(workspace, if options.quick { "quick" } else { "release" })?;
    node.map_or(Ok(()), |node| shrink(workspace, &node))
}

fn bundle(workspace: &Workspace, profile: &str) -> Result<()> {
    let toolchain = wasm::Toolchain::ensure(workspace)?;
    let tools = tools::ensure(workspace)?;
    let trunk = workspace::executable(&tools, "trunk");

    // `--offline` keeps trunk from downloading tools, but it binds trunk's cargo too.
    toolchain.cargo(workspace)?.args(["fetch", "--target", wasm::TARGET]).run()?;
    toolchain
        .command(workspace, trunk, &[tools])?
        // trunk refuses the usual NO_COLOR=1, wanting `true` or `false`.
        .env_remove("NO_COLOR")
        .args(["build", "--offline", "--skip-version-check"])
        // Optimised by cargo alone: trunk's release mode would run a wasm-opt that `--quick` could not skip.
        .args(["--cargo-profile", profile, "--release=false"])
        // Integrity hashes would not survive `shrink`.
        .args(["--no-sri", "--public-url", "./", "--dist"])
        .arg(workspace.dist())
        .run()
}

fn shrink(workspace: &Workspace, node: &Node) -> Result<()> {
    for module in workspace::files_ending(&workspace.dist(), ".wasm")? {
        let is_engine = module.file_name().is_some_and(|name| name.to_string_lossy().starts_with("engine"));
        node.command()
            .arg("node_modules/binaryen/bin/wasm-opt")
            .args(if is_engine { FOR_SPEED } else { FOR_DOWNLOAD })
            .args(WASM_FEATURES)
            .arg(&module)
            .arg("--output")
            .arg(&module)
            .run()?;
    }
    Ok(())
}
