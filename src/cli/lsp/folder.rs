//! Keeps a language folder built. Its files are polled, since not every editor can watch them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::SystemTime;

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams,
};
use serde_json::Value;

use super::Event;
use super::client::{self, Client};
use super::process::Process;
use crate::cli::failure::plain;
use crate::cli::folder::{self, Build};
use crate::ide::program::Question;
use crate::ide::{Message, grammar};

/// What a build has found.
pub struct Report {
    pub is_first: bool,
    pub files: Vec<Faulted>,
}

/// A file as it was built, and what rustc said about it.
pub struct Faulted {
    pub path: PathBuf,
    pub text: String,
    pub messages: Vec<Message>,
}

/// The size and time of each file, if it is there.
type Look = BTreeMap<PathBuf, Option<(u64, SystemTime)>>;

pub struct Folder {
    number: usize,
    path: PathBuf,
    client: Client,
    events: Sender<Event>,
    /// How the files looked at the last build.
    seen: Option<Look>,
    inputs: BTreeSet<PathBuf>,
    /// The last that was built. It goes on serving while the folder has errors.
    compiler: Option<PathBuf>,
    process: Option<Process>,
    builds: usize,
}

impl Folder {
    pub fn new(number: usize, path: PathBuf, client: Client, events: Sender<Event>) -> Folder {
        let (seen, inputs, compiler, process, builds) = Default::default();
        Folder { number, path, client, events, seen, inputs, compiler, process, builds }
    }

    pub fn ask(&mut self, text: &str, question: &Question) -> Option<Result<Value, String>> {
        let compiler = self.compiler.as_ref()?;
        let mut process = match self.process.take().map_or_else(|| Process::start(compiler), Ok) {
            Ok(process) => process,
            Err(error) => {
                return Some(Err(format!("cannot start the language: {}", plain(&error))));
            }
        };
        let answer = process.ask(text, question);
        self.process = answer.is_ok().then_some(process);
        Some(answer.and_then(|answer| answer))
    }

    pub fn build_if_changed(&mut self) {
        // The cache may have dropped the compiler.
        let is_lost = self.compiler.take_if(|it| self.process.is_none() && !it.exists()).is_some();
        let before = self.look();
        if self.seen.as_ref() == Some(&before) && !is_lost {
            return;
        }
        self.builds += 1;
        self.seen = Some(before.clone());
        let files = self.build();
        // A file that has changed meanwhile keeps its old look, and so is built again.
        let after = self.look().into_iter();
        self.seen = Some(
            after.map(|(path, now)| (path.clone(), *before.get(&path).unwrap_or(&now))).collect(),
        );
        let _ = self
            .events
            .send(Event::Built(self.number, Report { is_first: self.builds == 1, files }));
    }

    fn look(&self) -> Look {
        let state =
            |path: &Path| fs::metadata(path).and_then(|it| Ok((it.len(), it.modified()?))).ok();
        let own = folder::own_files(&self.path).unwrap_or_default();
        own.union(&self.inputs).map(|path| (path.clone(), state(path))).collect()
    }

    fn build(&mut self) -> Vec<Faulted> {
        let mut has_started = false;
        let build = folder::build(&self.path, &mut |_| {
            if !std::mem::replace(&mut has_started, true) {
                let title = format!("Building {}", self.name());
                self.progress(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                    title,
                    ..Default::default()
                }));
            }
        });
        if has_started {
            self.progress(WorkDoneProgress::End(Default::default()));
        }
        let Build { compiler, messages, inputs } = match build {
            Ok(build) => build,
            Err(failure) => {
                client::warn(format!("{}: {failure}", self.name()));
                return Vec::new();
            }
        };
        if compiler.is_none() && self.builds == 1 {
            client::warn(format!(
                "{} has errors, so its programs cannot be analysed yet",
                self.name()
            ));
        }
        self.inputs = inputs;
        let is_generated = has_started || compiler.is_some();
        if compiler.is_some() {
            (self.compiler, self.process) = (compiler, None);
        }
        // The generator's errors are found in the unsaved text, as for any grammar.
        let files =
            messages.files.iter().enumerate().filter(|_| is_generated).map(|(index, file)| {
                Faulted {
                    path: file.name().into(),
                    text: file.text().to_owned(),
                    messages: grammar::messages(&messages, index),
                }
            });
        files.filter(|file| !file.messages.is_empty()).collect()
    }

    fn progress(&self, step: WorkDoneProgress) {
        if self.client.has_progress {
            let token = ProgressToken::String(format!("build {} {}", self.number, self.builds));
            if matches!(step, WorkDoneProgress::Begin(_)) {
                self.client.ask::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams {
                    token: token.clone(),
                });
            }
            client::notify::<Progress>(ProgressParams {
                token,
                value: ProgressParamsValue::WorkDone(step),
            });
        }
    }

    fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}
