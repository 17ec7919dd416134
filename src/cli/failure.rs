//! The ways a command can fail, and their exit statuses.

use std::io;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// What went wrong has been reported, and this is the status.
    #[error("")]
    Reported(u8),
    /// The file holds nothing that could be a program.
    #[error("{file}: {why}")]
    NoProgram { file: String, why: String },
    #[error("{0}")]
    Usage(String),
    /// A language folder could not be built, through no fault of its own.
    #[error("{0}")]
    Build(String),
    #[error("cannot read {file}: {}", plain(error))]
    Read { file: String, error: io::Error },
    #[error("cannot write {file}: {}", plain(error))]
    Write { file: String, error: io::Error },
}

impl Failure {
    pub const ERRORS: Failure = Failure::Reported(1);
    pub const FAULT: Failure = Failure::Reported(3);

    pub fn status(&self) -> u8 {
        match self {
            Failure::Reported(status) => *status,
            Failure::NoProgram { .. } => 1,
            _ if self.is_closed_pipe() => 0,
            _ => 2,
        }
    }

    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Failure::Write { error, .. } if is_closed_pipe(error))
    }
}

/// Whoever was reading, such as `head`, has seen enough. That is no error.
pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// The system's words, without its error number or a temporary file's name.
pub fn plain(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
