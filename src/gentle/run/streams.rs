//! Where a running specification writes.

use std::io::{self, Write};

/// A file that `OpenOutput` has opened.
pub trait Target: Write {
    fn finish(self: Box<Self>) -> io::Result<()>;
}

pub struct Streams<'a> {
    pub out: &'a mut dyn Write,
    pub trace: &'a mut dyn Write,
    pub create: &'a dyn Fn(&str) -> io::Result<Box<dyn Target>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Out,
    /// The open file, or without one standard output.
    Target,
}

/// The streams may lead to the same place, so one is flushed before another is written.
pub struct Outputs<'a> {
    streams: Streams<'a>,
    file: Option<Box<dyn Target>>,
    /// Whether the last text went to the file.
    at_file: bool,
    /// Whether it ended within a line, which the trace then does not break.
    in_line: bool,
    /// Whether the run goes on when a reader such as `head` has left, since it may write files.
    outlives_pipes: bool,
}

impl<'a> Outputs<'a> {
    pub fn new(streams: Streams<'a>, outlives_pipes: bool) -> Outputs<'a> {
        Outputs { streams, file: None, at_file: false, in_line: false, outlives_pipes }
    }

    pub fn write(&mut self, channel: Channel, bytes: &[u8]) -> io::Result<()> {
        self.attempt(|it| it.streams.trace.flush())?;
        let to_file = channel == Channel::Target && self.file.is_some();
        if to_file != self.at_file {
            self.attempt(|it| it.stream().flush())?;
        }
        (self.at_file, self.in_line) = (to_file, !bytes.ends_with(b"\n"));
        self.attempt(|it| it.stream().write_all(bytes))
    }

    pub fn trace(&mut self, line: &str) -> io::Result<()> {
        if !self.in_line {
            self.attempt(|it| it.stream().flush())?;
        }
        self.attempt(|it| it.streams.trace.write_all(line.as_bytes()))
    }

    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        match write(self) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && self.outlives_pipes => {
                Ok(())
            }
            other => other,
        }
    }

    fn stream(&mut self) -> &mut dyn Write {
        match &mut self.file {
            Some(file) if self.at_file => file,
            _ => self.streams.out,
        }
    }

    pub fn open(&mut self, name: &str) -> io::Result<()> {
        self.close()?;
        if name != "/dev/stdout" {
            self.file = Some((self.streams.create)(name)?);
        }
        Ok(())
    }

    pub fn close(&mut self) -> io::Result<()> {
        self.at_file = false;
        self.file.take().map_or(Ok(()), Target::finish)
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.close()?;
        self.attempt(|it| it.streams.trace.flush())?;
        self.streams.out.flush()
    }
}
