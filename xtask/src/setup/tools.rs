//! trunk and wasm-bindgen, built once into the cache folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::process::Run;
use crate::workspace::{self, Workspace};

/// The newest release that builds on the project's oldest supported Rust.
const TRUNK_VERSION: &str = "0.21.14";

struct Tool<'a> {
    package: &'a str,
    program: &'a str,
    version: &'a str,
    locked: bool,
}

/// Returns the folder that holds both programs.
pub fn ensure(workspace: &Workspace) -> Result<PathBuf> {
    let lock = fs::read_to_string(workspace.root.join("Cargo.lock")).context("cannot read Cargo.lock")?;
    let tools = [
        Tool { package: "trunk", program: "trunk", version: TRUNK_VERSION, locked: true },
        Tool {
            package: "wasm-bindgen-cli",
            program: "wasm-bindgen",
            // The program reads only modules made by the same version of the library.
            version: &locked_version(&lock, "wasm-bindgen")?,
            // It does not install from its own lock file.
            locked: false,
        },
    ];
    let root = workspace::cache()?.join("tools");
    for tool in tools {
        if !tool.is_in(&root) {
            tool.install(workspace, &root)?;
        }
    }
    Ok(root.join("bin"))
}

impl Tool<'_> {
    fn is_in(&self, root: &Path) -> bool {
        Command::new(workspace::executable(&root.join("bin"), self.program))
            .arg("--version")
            .probe()
            .is_some_and(|line| line.split_whitespace().nth(1) == Some(self.version))
    }

    fn install(&self, workspace: &Workspace, root: &Path) -> Result<()> {
        eprintln!("Building {}. This takes minutes, once.", self.program);
        workspace
            .cargo()
            .env_remove("CARGO_TARGET_DIR")
            // An unoptimised build is ready in a fraction of the time, and fast enough to use.
            .args(["install", "--debug", "--force", "--root"])
            .arg(root)
            .args(self.locked.then_some("--locked"))
            .arg(format!("{}@{}", self.package, self.version))
            .run()
    }
}

fn locked_version(lock: &str, name: &str) -> Result<String> {
    #[derive(Deserialize)]
    struct Lock {
        package: Vec<Package>,
    }
    #[derive(Deserialize)]
    struct Package {
        name: String,
        version: String,
    }

    let lock: Lock = toml::from_str(lock).context("cannot parse Cargo.lock")?;
    lock.package
        .into_iter()
        .find(|package| package.name == name)
        .map(|package| package.version)
        .with_context(|| format!("Cargo.lock does not list {name}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_comes_from_the_package_of_exactly_that_name() {
        let lock = r#"
            [[package]]
            name = "wasm-bindgen-rayon"
            version = "1.3.0"
            [[package]]
            name = "wasm-bindgen"
            version = "0.2.130"
        "#;
        assert_eq!(locked_version(lock, "wasm-bindgen").unwrap(), "0.2.130");
        assert!(locked_version(lock, "wasm").is_err());
    }
}
