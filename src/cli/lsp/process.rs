//! A folder's compiler as a process that answers questions. Whatever it does, the server goes on.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::cli::for_editor::{COMMAND, MARK};
use crate::cli::report;
use crate::ide::program::Question;
use crate::limits;

pub struct Process {
    child: Child,
    questions: ChildStdin,
    answers: Receiver<String>,
}

impl Process {
    pub fn start(compiler: &Path) -> io::Result<Process> {
        let mut command = Command::new(compiler);
        let mut child =
            command.arg(COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (questions, output) = child.stdin.take().zip(child.stdout.take()).expect("piped");
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || listen(output, &sender));
        Ok(Process { child, questions, answers })
    }

    /// After the outer error, the process is of no more use.
    pub fn ask(
        &mut self,
        text: &str,
        question: &Question,
    ) -> Result<Result<Value, String>, String> {
        // If this fails the process has ended, which is seen below.
        let _ = self.questions.write_all(format!("{}\n", json!([text, question])).as_bytes());
        let seconds = limits::ANSWER_SECONDS;
        match self.answers.recv_timeout(Duration::from_secs(seconds)) {
            Ok(answer) => serde_json::from_str(&answer).map_err(|error| error.to_string()),
            Err(RecvTimeoutError::Timeout) => Err(format!(
                "the language gave no answer, so a rule may never end: the limit is {seconds} seconds"
            )),
            Err(RecvTimeoutError::Disconnected) => {
                Err("the language's process has crashed; the server's log may tell why".to_owned())
            }
        }
    }
}

/// What a rule prints goes to the server's log.
fn listen(output: impl Read, answers: &Sender<String>) {
    for line in BufReader::new(output).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        match line.strip_prefix(MARK) {
            Some(answer) => drop(answers.send(answer.to_owned())),
            None if line.is_empty() => {}
            None => report::print(&line),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
