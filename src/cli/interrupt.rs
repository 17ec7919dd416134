//! Tidies up when Ctrl-C or SIGTERM ends the process, which runs no destructor by itself.

use std::ffi::c_int;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, Weak, mpsc};
use std::time::Duration;
use std::{fmt, mem, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

/// How long tidying may take. A reader that has stopped reading must not keep the process alive.
const GRACE: Duration = Duration::from_secs(2);

/// Signals come to the whole process, so this list is the one global that changes.
static GUARDED: Mutex<Vec<Weak<dyn Tidy>>> = Mutex::new(Vec::new());

/// A value that is dropped even if the process is interrupted: a buffer, or a temporary file.
pub struct Guarded<T>(Arc<Mutex<Option<T>>>);

impl<T: Send + 'static> Guarded<T> {
    /// No interrupt comes between the making and the guarding.
    pub fn new(make: impl FnOnce() -> io::Result<T>) -> io::Result<Guarded<T>> {
        static WATCHER: Once = Once::new();
        // Without a watcher, a signal just ends the process.
        WATCHER.call_once(|| drop(watch()));
        let mut all = lock(&GUARDED);
        let value = Arc::new(Mutex::new(Some(make()?)));
        all.retain(|value| value.strong_count() > 0);
        all.push(Arc::downgrade(&value) as Weak<dyn Tidy>);
        Ok(Guarded(value))
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(lock(&self.0).as_mut().expect("an interrupt that takes the value keeps the lock"))
    }
}

impl<T: Write + Send + 'static> Write for Guarded<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|out| out.write(bytes))
    }

    /// Under one lock, so that an interrupt does not cut a number in two.
    fn write_fmt(&mut self, text: fmt::Arguments) -> io::Result<()> {
        self.with(|out| out.write_fmt(text))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(Write::flush)
    }
}

trait Tidy: Send + Sync {
    fn tidy(&self);
}

impl<T: Send> Tidy for Mutex<Option<T>> {
    fn tidy(&self) {
        let mut value = lock(self);
        *value = None;
        // Whoever wants the value now waits for the end of the process.
        mem::forget(value);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    thread::Builder::new().spawn(move || signals.forever().next().map(end)).map(drop)
}

/// Here a signal can only set a flag.
#[cfg(not(unix))]
fn watch() -> io::Result<()> {
    use std::sync::atomic::{AtomicBool, Ordering};

    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, interrupted.clone())?;
    }
    let poll = move || {
        while !interrupted.load(Ordering::Relaxed) {
            thread::sleep(Duration::from_millis(20));
        }
        end(SIGINT)
    };
    thread::Builder::new().spawn(poll).map(drop)
}

/// Drops what is guarded, and then lets the signal end the process, so that a shell sees the cause.
fn end(signal: c_int) {
    tidy_up();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    process::exit(128 + signal);
}

/// Drops what is guarded. The process must end next, since nothing can be guarded any more.
pub fn tidy_up() {
    let all = lock(&GUARDED);
    let (busy, all_done) = mpsc::channel::<()>();
    for value in all.iter().filter_map(Weak::upgrade) {
        let busy = busy.clone();
        thread::spawn(move || {
            value.tidy();
            let _ = io::stdout().flush();
            drop(busy);
        });
    }
    drop(busy);
    let _ = all_done.recv_timeout(GRACE);
    mem::forget(all);
}
