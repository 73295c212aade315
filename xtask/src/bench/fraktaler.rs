//! Timing Fraktaler 3 in batch mode, on the CPU.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::SIZE;
use super::measure::{Usage, measure};
use super::views::View;

pub const NAME: &str = "Fraktaler 3";

/// Offers double and then long double, on the CPU alone. Left to itself, Fraktaler 3 picks
/// number types that are up to eight times slower.
const WISDOM: &str = r#"
[hardware]
cpu = [{ name = "cpu", platform = -1, device = 0, enabled = true }]

[type.double]
mantissa = 53
exponent = 11
device = [{ platform = -1, device = 0, enabled = true, speed = 2.0 }]

[type."long double"]
mantissa = 64
exponent = 15
device = [{ platform = -1, device = 0, enabled = true, speed = 1.0 }]
"#;

pub struct Fraktaler<'a> {
    program: &'a Path,
    scratch: &'a Path,
}

impl<'a> Fraktaler<'a> {
    pub fn new(program: &'a Path, scratch: &'a Path) -> Self {
        Self { program, scratch }
    }

    pub fn time(&self, view: &View) -> Result<Usage> {
        let folder = tempfile::tempdir_in(self.scratch)?;
        fs::write(folder.path().join("wisdom.toml"), WISDOM)?;
        fs::write(folder.path().join("view.f3.toml"), parameters(view))?;

        let mut command = Command::new(self.program);
        command.current_dir(&folder).args(["--batch", "--quiet", "--no-persistence"]).args([
            "--wisdom",
            "wisdom.toml",
            "view.f3.toml",
        ]);
        let usage = measure(&mut command)?.successful()?.usage;
        ensure!(folder.path().join("out.exr").is_file(), "{NAME} wrote no picture; it must be built with EXR support");
        Ok(usage)
    }
}

/// All four limits are set, since any left at its default would cut the render short.
fn parameters(view: &View) -> String {
    let View { re, im, zoom, .. } = view;
    let limit = view.iterations;
    let (width, height) = SIZE;
    format!(
        r#"
location.real = "{re}"
location.imag = "{im}"
location.zoom = "{zoom}"
bailout.iterations = {limit}
bailout.maximum_reference_iterations = {limit}
bailout.maximum_perturb_iterations = {limit}
bailout.maximum_bla_steps = {limit}
image.width = {width}
image.height = {height}
image.subframes = 1
render.filename = "out"
"#
    )
}
