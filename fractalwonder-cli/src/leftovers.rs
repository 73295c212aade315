//! What must not outlast the command, even if a signal ends it: temporary files, and the ffmpeg that writes one.

use std::path::PathBuf;
use std::process::Child;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{fs, thread};

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};

const POLL: Duration = Duration::from_millis(20);

pub struct Leftovers {
    pub files: Vec<PathBuf>,
    pub child: Option<Child>,
}

static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers { files: Vec::new(), child: None });

/// A signal waits while this is held, so it never comes between making a thing and listing it.
pub fn lock() -> MutexGuard<'static, Leftovers> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Leftovers {
    pub fn end_child(&mut self) {
        if let Some(mut child) = self.child.take() {
            _ = child.kill();
            _ = child.wait();
        }
    }
}

/// Where a signal cannot be caught it keeps its usual effect, so failures here are passed over.
fn watch() {
    let caught = Arc::new(AtomicUsize::new(0));
    let waiting = caught.clone();
    let watcher = thread::Builder::new().spawn(move || {
        while waiting.load(Relaxed) == 0 {
            thread::sleep(POLL);
        }
        let mut leftovers = lock();
        leftovers.end_child();
        leftovers.files.iter().for_each(|file| _ = fs::remove_file(file));
        // Ending by the signal itself is what stops a shell's loop too.
        _ = low_level::emulate_default_handler(waiting.load(Relaxed) as i32);
    });
    if watcher.is_err() {
        return;
    }
    let catch = |signal: i32| _ = flag::register_usize(signal, caught.clone(), signal as usize);
    catch(signal::SIGINT);
    catch(signal::SIGTERM);
    #[cfg(unix)]
    {
        // Under nohup, which takes the terminal away, a hang-up must stay ignored.
        if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
            catch(signal::SIGHUP);
        }
        // Past a limit on a file's size, a write then fails as it does on a full disk.
        _ = flag::register(signal::SIGXFSZ, Arc::default());
    }
}
