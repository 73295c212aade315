//! An MP4, by way of ffmpeg.

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::{ChildStdin, Command, Stdio};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use fractalwonder_compute::movie::{Frame, Script, yuv};
use fractalwonder_core::Size;

use super::Sink;
use crate::failure::Failure;
use crate::leftovers;
use crate::output::{Output, shown};

const MISSING: &str =
    "output: an .mp4 is made by ffmpeg, which is not on the PATH; install it, or write a folder of PNGs or a .y4m";
/// Given for the input too, so that no version of ffmpeg finds anything to convert.
const COLOURS: &str =
    "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -chroma_sample_location left";
const ENCODING: &str = "-c:v h264 -crf 17 -movflags +faststart+write_colr -f mp4";

pub struct Ffmpeg {
    size: Size,
    name: String,
    frames: Option<ChildStdin>,
    complaints: Option<JoinHandle<String>>,
    file: Option<Output>,
}

impl Ffmpeg {
    pub fn start(path: &Path, script: &Script, threads: Option<u16>) -> Result<Self, Failure> {
        let file = Output::create(path)?;
        let (size, rate, threads) = (script.size, script.rate, threads.unwrap_or(0));
        let input = format!("-f rawvideo -pixel_format yuv420p -video_size {size} -framerate {rate} {COLOURS} -i -");
        // Without the protocol, a colon in a folder's name would be taken for one.
        let mut place = OsString::from("file:");
        place.push(file.place());
        let mut command = Command::new("ffmpeg");
        command
            .args(format!("-v error -xerror -y {input} {COLOURS} -threads {threads} {ENCODING}").split(' '))
            .arg(place);
        // Ctrl-C is for this command alone, which then ends ffmpeg.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let mut leftovers = leftovers::lock();
        let started = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
        let child = leftovers.child.insert(started.map_err(|error| match error.kind() {
            ErrorKind::NotFound => Failure::Input(MISSING.into()),
            _ => Failure::System(format!("cannot run ffmpeg: {error}")),
        })?);
        let complaints = child.stderr.take().map(|said| thread::spawn(|| io::read_to_string(said).unwrap_or_default()));
        Ok(Self { size, name: shown(path), frames: child.stdin.take(), complaints, file: Some(file) })
    }

    /// Lets ffmpeg end. It can succeed after failing to write, so any complaint counts too.
    fn wait(&mut self) -> Result<(), Failure> {
        self.frames = None;
        let said = self.complaints.take().and_then(|said| said.join().ok()).unwrap_or_default();
        let status = loop {
            // The lock is not held for long, or a signal would have to wait.
            let status = leftovers::lock().child.as_mut().and_then(|child| child.try_wait().transpose());
            match status {
                Some(status) => break status?,
                None => thread::sleep(Duration::from_millis(2)),
            }
        };
        match said.lines().next() {
            None if status.success() => Ok(()),
            None => Err(self.failure(&status.to_string())),
            Some(cause) => Err(self.failure(cause)),
        }
    }

    fn failure(&self, cause: &str) -> Failure {
        Failure::System(format!("ffmpeg could not write {}: {cause}", self.name))
    }
}

impl Sink for Ffmpeg {
    fn begin(&mut self) -> Result<(), Failure> {
        Ok(())
    }

    fn write(&mut self, _: u32, pixels: &Frame) -> Result<(), Failure> {
        let planes = yuv::planes(pixels, self.size, yuv::BT_709);
        if self.frames.as_mut().is_some_and(|frames| frames.write_all(&planes).is_ok()) {
            return Ok(());
        }
        self.wait().and(Err(self.failure("it stopped reading")))
    }

    fn finish(mut self: Box<Self>) -> Result<(), Failure> {
        self.wait()?;
        self.file.take().map_or(Ok(()), Output::keep)
    }
}

impl Drop for Ffmpeg {
    /// Before its file is removed, which it might otherwise make again.
    fn drop(&mut self) {
        leftovers::lock().end_child();
    }
}
