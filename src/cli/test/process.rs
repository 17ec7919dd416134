//! Runs a compiler so that no endless loop, in a program or in a rule, stops the tests.

use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use crate::cli::failure::plain;
use crate::cli::interrupt::Guarded;
use crate::limits;

pub struct Ended {
    /// `None` if a signal ended the process.
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

/// A process that ends when this is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub fn run(command: &mut Command, input: &str, timeout: Duration) -> Result<Ended, String> {
    let failed = |error| format!("cannot run the compiler: {}", plain(&error));
    let (process, deadline) = (start(command, input).map_err(failed)?, Instant::now() + timeout);
    let (out, err) = process.with(|it| (collect(it.0.stdout.take()), collect(it.0.stderr.take())));
    let text = |stream: Receiver<Vec<u8>>| match stream
        .recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        Err(_) => Err(format!("no end after {timeout:?}; `--timeout` allows more")),
        Ok(bytes) if bytes.len() > limits::TEST_OUTPUT => {
            Err(format!("too much output: the limit is {} MiB", limits::TEST_OUTPUT >> 20))
        }
        Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
    };
    let (out, err) = (text(out)?, text(err)?);
    Ok(Ended { status: process.with(|it| it.0.wait()).map_err(failed)?.code(), out, err })
}

fn start(command: &mut Command, input: &str) -> io::Result<Guarded<Running>> {
    let mut file = tempfile::tempfile()?;
    file.write_all(input.as_bytes())?;
    file.rewind()?;
    command.stdin(file).stdout(Stdio::piped()).stderr(Stdio::piped());
    Guarded::new(|| command.spawn().map(Running))
}

/// Gives what the stream held when it ends, or as soon as that is too much.
fn collect(stream: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (mut bytes, limit) = (Vec::new(), limits::TEST_OUTPUT as u64 + 1);
        let _ = stream.map(|stream| stream.take(limit).read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}
