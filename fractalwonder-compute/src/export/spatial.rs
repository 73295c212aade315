//! Exports a 3D Scene, waiting for the GPU.

use std::io::Write;

use fractalwonder_core::format::{bmp, npy, png};
use fractalwonder_core::settings::Gamut;
use pollster::block_on;

use super::{Export, Exported};
use crate::control::Phase;
use crate::gpu::space::Printer;
use crate::{Control, RenderError};

pub(super) fn run(export: Export<'_>, control: &Control) -> Result<Exported, RenderError> {
    let Export { scene, size, picture, is_bmp, mut raw, gpu, .. } = export;
    let (printer, mut scene) = (block_on(Printer::open())?, scene.clone());
    if let Some(report) = gpu {
        report(Ok(printer.marcher.gpu().name()));
    }
    if is_bmp {
        scene.look.style.gamut = Gamut::Srgb;
    }
    if let Some(raw) = &mut raw {
        npy::write_header(raw, size)?;
    }
    let print = |rgb: Option<&mut (dyn Write + Send)>| {
        let (rgb, raw) = (rgb.map(|rgb| rgb as &mut dyn Write), raw.map(|raw| raw as &mut dyn Write));
        control.time(Phase::Pixels, || block_on(printer.print(&scene, size, rgb, raw, control)))
    };
    let iterations = match picture {
        Some(out) if is_bmp => bmp::write(out, size, |rgb| print(Some(rgb))),
        Some(out) => png::write(out, &scene, size, |rgb| print(Some(rgb))),
        None => print(None),
    };
    Ok(Exported { limit: iterations?.into(), stored_bytes: 0 })
}
