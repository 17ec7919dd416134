//! `view --watch`: writes the page again whenever the program, its input or its language changes.
//!
//! Each page is made by a process of its own, started with the same arguments. So it is just what
//! `view` would write, and a rule that never ends is stopped by the next edit.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs};

use super::failure::{Failure, Outcome};
use super::interrupt::Guarded;
use super::report::Reporter;
use super::view::View;
use super::{input, output};
use crate::inspect::page::live;

const POLL: Duration = Duration::from_millis(50);
/// After this long, the page says that a build is going on.
const PATIENCE: Duration = Duration::from_millis(600);

/// The files of the language, if it can change. The flag says that it has just been built.
pub type LanguageFiles<'a> = &'a mut dyn FnMut(bool) -> Vec<PathBuf>;

/// Goes on until the process is interrupted, unless the first page cannot even be tried.
pub fn watch(args: &View, language: LanguageFiles, reporter: &Reporter) -> Outcome {
    let mut page = Page::new(args)?;
    let mut look = |built| look(args, language(built));
    let mut is_first = true;
    loop {
        let (mut seen, started) = (look(false), Instant::now());
        let mut attempt = Some(Attempt::start().map_err(cannot_start)?);
        let mut said_busy = false;
        while look(false) == seen {
            if let Some(finished) = attempt.take_if(|it| it.has_ended()) {
                let Ended { html, messages, status } = finished.finish();
                if is_first && status == Some(2) {
                    return Err(Failure::Reported(2));
                }
                page.show(&html, &messages)?;
                reporter.line(None, "note", &page.summary(!html.is_empty(), is_first));
                is_first = false;
                for (file, state) in look(!html.is_empty()) {
                    seen.entry(file).or_insert(state);
                }
            } else if attempt.is_some() && !said_busy && started.elapsed() > PATIENCE {
                page.tell(true, "")?;
                said_busy = true;
            }
            thread::sleep(POLL);
        }
    }
}

/// For each file that the page is made from, its size and time, if it is there.
type Look = BTreeMap<PathBuf, Option<(u64, SystemTime)>>;

fn look(args: &View, language: Vec<PathBuf>) -> Look {
    let state = |path: &Path| fs::metadata(path).and_then(|it| Ok((it.len(), it.modified()?))).ok();
    let files = language.into_iter().chain([args.file.clone()]).chain(args.input.clone());
    files.map(|path| (path.clone(), state(&path))).collect()
}

fn cannot_start(error: io::Error) -> Failure {
    Failure::Usage(format!("cannot start the process that writes the page: {error}"))
}

/// The page, and the script beside it that tells an open page the news.
struct Page {
    path: PathBuf,
    news: PathBuf,
    /// That of the page last written.
    stamp: Option<String>,
}

impl Page {
    fn new(args: &View) -> Outcome<Page> {
        let path = args.page();
        if [&args.file, &path].into_iter().chain(&args.input).any(|it| input::is_standard(it)) {
            return Err(Failure::Usage("`--watch` needs files, and cannot use `-`".to_owned()));
        }
        let mut news = OsString::from(&path);
        news.push(".js");
        let news = PathBuf::from(news);
        for written in [&path, &news] {
            output::protect(&args.file, "the source", Some(written))?;
            args.input.iter().try_for_each(|it| output::protect(it, "the input", Some(written)))?;
        }
        Ok(Page { path, news, stamp: None })
    }

    /// Without a new page, the messages are shown over the old one.
    fn show(&mut self, html: &str, messages: &str) -> Outcome {
        if html.is_empty() {
            return self.tell(false, messages.trim_end());
        }
        self.write(html)?;
        self.tell(false, "")
    }

    fn write(&mut self, html: &str) -> Outcome {
        let news = self.news.file_name().unwrap_or_default().to_string_lossy();
        output::to_path(Some(&self.path), |out| live::write_page(html, &news, out))?;
        self.stamp = Some(live::stamp(html));
        Ok(())
    }

    fn tell(&mut self, busy: bool, trouble: &str) -> Outcome {
        if self.stamp.is_none() {
            self.write(live::BLANK)?;
        }
        let stamp = self.stamp.as_deref().unwrap_or_default();
        output::to_path(Some(&self.news), |out| live::write_news(stamp, busy, trouble, out))
    }

    fn summary(&self, is_new: bool, is_first: bool) -> String {
        let what = if is_new { "wrote" } else { "the errors are shown in" };
        let advice =
            if is_first { "; leave it open, and it follows your edits until Ctrl-C" } else { "" };
        format!("{what} {}{advice}", self.path.display())
    }
}

/// A process that is writing the page. Dropping it ends the process.
struct Attempt {
    process: Guarded<Process>,
    html: JoinHandle<String>,
    messages: JoinHandle<String>,
}

struct Ended {
    /// Empty if there is no page.
    html: String,
    messages: String,
    status: Option<i32>,
}

impl Attempt {
    fn start() -> io::Result<Attempt> {
        let for_watcher =
            |arg: OsString| if arg == "--watch" { "--for-watcher".into() } else { arg };
        let (html, stdout) = io::pipe()?;
        let (messages, stderr) = io::pipe()?;
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1).map(for_watcher)).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::null()).stdout(stdout).stderr(stderr);
        Ok(Attempt {
            process: Guarded::new(|| command.spawn().map(Process))?,
            html: thread::spawn(|| io::read_to_string(html).unwrap_or_default()),
            messages: thread::spawn(|| echo(messages)),
        })
    }

    fn has_ended(&self) -> bool {
        self.html.is_finished() && self.messages.is_finished()
    }

    fn finish(self) -> Ended {
        let status = self.process.with(|it| it.0.wait()).ok().and_then(|status| status.code());
        let [html, mut messages] =
            [self.html, self.messages].map(|it| it.join().unwrap_or_default());
        if status.is_none() {
            messages.push_str("error: the compiler was ended by a signal");
        }
        Ended { html: if status.is_some() { html } else { String::new() }, messages, status }
    }
}

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// Passes the messages on to standard error as they come, and keeps them for the page.
fn echo(messages: impl Read) -> String {
    let lines = BufReader::new(messages).lines().map_while(Result::ok);
    lines.inspect(|line| super::report::print(line)).map(|line| line + "\n").collect()
}
