//! A thread that puts questions to one language, in the order in which they come.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::folder::Folder;
use crate::cli::STACK;
use crate::ide::program::{self, Question};
use crate::lang::Language;

/// How often an idle worker looks at its folder.
const POLL: Duration = Duration::from_millis(200);

type Job = Box<dyn FnOnce(&mut Analyst) + Send>;

/// Who answers.
pub enum Analyst {
    BuiltIn(&'static Language),
    Folder(Box<Folder>),
}

impl Analyst {
    /// `None` if the language is a folder that has never been without errors.
    pub fn ask<T: DeserializeOwned>(
        &mut self,
        text: &str,
        question: &Question,
    ) -> Option<Result<T, String>> {
        let answer = match self {
            Analyst::BuiltIn(language) => program::answer(language, text, question),
            Analyst::Folder(folder) => folder.ask(text, question)?,
        };
        Some(answer.and_then(|json| serde_json::from_value(json).map_err(|it| it.to_string())))
    }

    fn keep_current(&mut self) {
        if let Analyst::Folder(folder) = self {
            folder.build_if_changed();
        }
    }
}

pub struct Worker(Sender<Job>);

impl Worker {
    pub fn new(mut analyst: Analyst) -> Worker {
        let (sender, jobs) = mpsc::channel::<Job>();
        let pause = if matches!(analyst, Analyst::Folder(_)) { POLL } else { Duration::MAX };
        let work = move || {
            survive(|| analyst.keep_current());
            loop {
                let job = match jobs.recv_timeout(pause) {
                    Err(RecvTimeoutError::Disconnected) => return,
                    job => job.ok(),
                };
                survive(|| {
                    analyst.keep_current();
                    job.into_iter().for_each(|job| job(&mut analyst));
                });
            }
        };
        // Without its thread, each job is dropped, and so each request gets an error.
        let _ = thread::Builder::new().stack_size(STACK).spawn(work);
        Worker(sender)
    }

    pub fn give(&self, job: impl FnOnce(&mut Analyst) + Send + 'static) {
        let _ = self.0.send(Box::new(job));
    }
}

/// Goes on after a panic, which Rust has printed.
pub fn survive(work: impl FnOnce()) {
    let _ = panic::catch_unwind(AssertUnwindSafe(work));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::Message;
    use crate::lang::LANGUAGES;

    #[test]
    fn a_panic_ends_only_its_own_job() {
        let (worker, (sender, answers)) =
            (Worker::new(Analyst::BuiltIn(LANGUAGES[0])), mpsc::channel());
        worker.give(|_| panic!("on purpose"));
        worker.give(move |it| sender.send(it.ask("?", &Question::Check { lint: false })).unwrap());
        let messages: Vec<Message> = answers.recv().unwrap().unwrap().unwrap();
        assert!(messages[0].is_error);
    }
}
