//! A picture, or its raw data.

use std::io::{self, Write};
use std::sync::Arc;

use fractalwonder_compute::gpu::space::Printer;
use fractalwonder_compute::{Control, Export, RenderError};
use fractalwonder_core::{Scene, Size};
use fractalwonder_ui::files::export::Output;
use fractalwonder_ui::host::spool::{self, Spool};
use web_sys::Blob;

use crate::pool::Pool;
use crate::progress;

pub async fn export(output: Output, scene: Scene, size: Size) -> Result<Blob, String> {
    let (control, mut file) = (Arc::new(Control::default()), Reporting(Spool::start()));
    let watched = control.clone();
    let _watch = progress::watch(move || watched.progress().fraction);
    let written = if scene.subject.fractal.is_3d() {
        print(output, &scene, size, file, &control).await
    } else {
        let job = Pool::start().await.run(move || {
            let export = Export::new(&scene, size);
            if output == Output::Raw { export.raw(&mut file) } else { export.png(&mut file) }.run(&control)?;
            Ok(file.flush()?)
        });
        job.await
    };
    written.map_err(|error| error.to_string())?;
    spool::finish(if output == Output::Raw { "application/octet-stream" } else { "image/png" }).await
}

/// A 3D fractal, on the GPU and with no pool.
async fn print(
    output: Output,
    scene: &Scene,
    size: Size,
    mut file: Reporting,
    control: &Control,
) -> Result<(), RenderError> {
    let printer = Printer::open().await?;
    match output {
        Output::Raw => printer.npy(scene, size, &mut file, control).await?,
        Output::Png | Output::Clipboard => printer.png(scene, size, &mut file, control).await?,
    }
    Ok(file.flush()?)
}

/// With no pool no timer runs during an export, so each write is a chance to report.
struct Reporting(Spool);

impl Write for Reporting {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        progress::report();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
