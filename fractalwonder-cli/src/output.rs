//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::Failure;

/// A file written under a temporary name beside its own, which it takes on [`Output::keep`].
pub struct Output {
    path: PathBuf,
    file: BufWriter<File>,
    /// None for a pipe or a device, which is written in place.
    temporary: Option<TempPath>,
}

impl Output {
    pub fn create(path: &Path) -> Result<Self, Failure> {
        Self::open(path).map_err(|error| Failure::Input(format!("cannot write {}: {}", shown(path), error.kind())))
    }

    fn open(path: &Path) -> io::Result<Self> {
        // Through a symbolic link, so that the link stays one.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let (file, temporary) = if fs::metadata(&path).is_ok_and(|existing| !existing.is_file()) {
            (File::options().write(true).open(&path)?, None)
        } else {
            let folder = path.parent().unwrap_or(Path::new(""));
            // Made as any new file is, since tempfile's own are private to their owner.
            let made =
                tempfile::Builder::new().prefix(".fractalwonder-").make_in(folder, |name| File::create_new(name))?;
            let (file, temporary) = made.into_parts();
            (file, Some(temporary))
        };
        Ok(Self { path, file: BufWriter::with_capacity(1 << 18, file), temporary })
    }

    /// Gives the file its name. It must have been flushed.
    pub fn keep(mut self) -> Result<(), Failure> {
        let renamed = self.temporary.take().map_or(Ok(()), |temporary| temporary.persist(&self.path));
        renamed.map_err(|failed| Failure::System(self.named(&failed.error).to_string()))
    }

    fn named(&self, error: &io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", shown(&self.path)))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| self.named(&error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(|error| self.named(&error))
    }
}

/// A path on one line.
pub fn shown(path: &Path) -> String {
    path.display().to_string().replace(char::is_control, "?")
}
