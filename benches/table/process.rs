//! Times whole processes, side by side.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A command line. `{}` stands for a file, which otherwise comes last.
#[derive(Clone)]
pub struct Tool(Vec<String>);

impl Tool {
    pub fn ours(command: &str) -> Tool {
        Tool(vec![env!("CARGO_BIN_EXE_minilax-ag").to_owned(), command.to_owned()])
    }

    /// The peer that an environment variable names.
    pub fn peer(variable: &str) -> Option<Tool> {
        let words: Vec<_> = env::var(variable).ok()?.split_whitespace().map(Into::into).collect();
        (!words.is_empty()).then_some(Tool(words))
    }

    pub fn installed(name: &str) -> Option<Tool> {
        Command::new(name).arg("-v").output().ok().map(|_| Tool(vec![name.to_owned()]))
    }

    pub fn on(&self, file: &Path) -> Command {
        let mut command = Command::new(&self.0[0]);
        for word in &self.0[1..] {
            command.arg(if word == "{}" { file.as_os_str() } else { word.as_ref() });
        }
        command.args((!self.0.iter().any(|word| word == "{}")).then_some(file));
        command.stdin(Stdio::null());
        command
    }
}

/// Each command's best time in milliseconds. They take turns, so that noise hits them alike.
pub fn race<const N: usize>(rounds: u32, mut commands: [Option<Command>; N]) -> [Option<f64>; N] {
    let mut best = [None; N];
    for _ in 0..rounds {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            *best = command.as_mut().map(time).map(|new| new.min(best.unwrap_or(new)));
        }
    }
    best
}

fn time(command: &mut Command) -> f64 {
    let start = Instant::now();
    let status = command.stdout(Stdio::null()).status();
    assert!(status.as_ref().is_ok_and(|status| status.success()), "{command:?}: {status:?}");
    start.elapsed().as_secs_f64() * 1e3
}
