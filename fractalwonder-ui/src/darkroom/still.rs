//! A picture, or its raw data.

use std::io::{self, Write};
use std::sync::Arc;

use fractalwonder_compute::{Control, Export, RenderError};
use fractalwonder_core::{Scene, Size};
use fractalwonder_ui::files::export::Output;
use fractalwonder_ui::host::spool::{self, Spool};
use web_sys::Blob;

use crate::pool::Pool;
use crate::progress;

pub async fn export(pool: Pool, output: Output, scene: Scene, size: Size) -> Result<Blob, String> {
    let (control, mut file) = (Arc::new(Control::default()), Reporting(Spool::start()));
    let watched = control.clone();
    let _watch = progress::watch(move || watched.progress().fraction);
    let job = pool.run(move || {
        let export = Export::new(&scene, size);
        if output == Output::Raw { export.raw(&mut file) } else { export.png(&mut file) }.run(&control)?;
        file.flush().map_err(RenderError::from)
    });
    job.await.map_err(|error| error.to_string())?;
    spool::finish(if output == Output::Raw { "application/octet-stream" } else { "image/png" }).await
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
