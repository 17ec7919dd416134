//! What a program's comments expect of it, and where it does otherwise.

use std::io::{self, Write};

use serde::Deserialize;

use super::comments::{self, Marks};
use super::process::Ended;
use crate::source::words;

/// The keys that expect a message, each with the severity and the exit status that go with it.
const MESSAGES: [(&str, &str, i32); 4] = [
    ("lint", "warning", 0),
    ("warning", "warning", 0),
    ("error", "error", 1),
    ("run-time error", "run-time error", 3),
];

/// The keys that give lines of text.
const TEXTS: [&str; 4] = ["flags", "in", "out", "code"];

/// Runs the compiler on the program, with these arguments and this input.
pub type Run<'a> = &'a dyn Fn(&[&str], &str) -> Result<Ended, String>;

pub struct Expectations<'a>(Vec<Expectation<'a>>);

/// `KEY: TEXT` or `KEY at COLUMN: TEXT`
struct Expectation<'a> {
    line: usize,
    key: &'a str,
    column: Option<usize>,
    text: &'a str,
}

/// A line of `--error-format json`.
#[derive(Deserialize)]
struct Message {
    line: Option<usize>,
    column: Option<usize>,
    severity: String,
    message: String,
}

pub struct Problem {
    line: Option<usize>,
    text: String,
}

impl<'a> Expectations<'a> {
    pub fn read(program: &'a str, marks: &[Marks]) -> Expectations<'a> {
        Expectations(
            comments::find(program, marks).into_iter().filter_map(Expectation::read).collect(),
        )
    }

    pub fn compare(&self, run: Run) -> Result<Vec<Problem>, String> {
        if self.0.iter().all(|it| ["flags", "in"].contains(&it.key)) {
            return Err("no comment expects anything; an empty `out:` expects no output".to_owned());
        }
        let flags = self.lines("flags").into_iter().flat_map(|(_, it)| it.split_whitespace());
        let input: String = self.lines("in").iter().flat_map(|(_, it)| [it, "\n"]).collect();
        let ended = run(&["run"].into_iter().chain(flags).collect::<Vec<_>>(), &input)?;
        let mut problems = self.messages(&ended, "lint");
        // What follows from an unexpected message would only hide it.
        if problems.is_empty() {
            problems.extend(self.difference("out", ended.out.lines().map(str::to_owned).collect()));
        }
        if problems.is_empty() && self.has("code") {
            problems.extend(self.difference("code", instructions(&run(&["compile"], "")?.out)));
        }
        if problems.is_empty() && self.has("lint") {
            problems = self.messages(&run(&["check", "--lint"], "")?, "run-time error");
        }
        Ok(problems)
    }

    fn has(&self, key: &str) -> bool {
        self.0.iter().any(|it| it.key == key)
    }

    /// Each with the line of its comment.
    fn lines(&self, key: &str) -> Vec<(usize, &'a str)> {
        let lines = |it: &Expectation<'a>| {
            let line = it.line;
            it.text.split(" | ").map(move |text| (line, text.trim()))
        };
        self.0.iter().filter(|it| it.key == key).flat_map(lines).collect()
    }

    /// Every message must be expected, and every one expected must come, but for the key `absent`.
    fn messages(&self, ended: &Ended, absent: &str) -> Vec<Problem> {
        let kind = |key| MESSAGES.iter().find(|it| it.0 == key && key != absent);
        let mut wanted: Vec<_> = self.0.iter().filter_map(|it| Some((it, kind(it.key)?))).collect();
        let status = wanted.iter().map(|(_, kind)| kind.2).max().unwrap_or(0);
        // Of two on one line, the more exact chooses first.
        wanted.sort_by_key(|(it, _)| (it.column.is_none(), usize::MAX - it.text.len()));
        let (mut found, mut problems) = (Message::all(&ended.err), Vec::new());
        for (expected, (_, severity, _)) in wanted {
            match found.iter().position(|it| it.severity == *severity && expected.fits(it)) {
                Some(index) => drop(found.remove(index)),
                None => problems.push(expected.missing()),
            }
        }
        problems.extend(found.iter().map(Message::unexpected));
        if problems.is_empty() && ended.status != Some(status) {
            let found = ended.status.map_or("a signal".to_owned(), |it| it.to_string());
            problems
                .push(Problem::general(format!("expected exit status {status}, found {found}")));
        }
        problems.sort_by_key(|problem| problem.line);
        problems
    }

    /// The first line that differs. Spaces around a line and empty lines at the end do not count.
    fn difference(&self, key: &str, found: Vec<String>) -> Option<Problem> {
        let wanted = self.lines(key);
        (0..wanted.len().max(found.len())).find_map(|index| {
            let (wanted, found) = (wanted.get(index), found.get(index).map(|it| it.trim()));
            let (line, wanted) = wanted.copied().unzip();
            let show = |text: Option<&str>| {
                text.map_or("no more".to_owned(), |it| format!("`{}`", words::shorten(it, 200)))
            };
            let text = || {
                format!(
                    "line {} of `{key}`: expected {}, found {}",
                    index + 1,
                    show(wanted),
                    show(found)
                )
            };
            (wanted.unwrap_or("") != found.unwrap_or("")).then(|| Problem { line, text: text() })
        })
    }
}

impl<'a> Expectation<'a> {
    fn read((line, comment): (usize, &'a str)) -> Option<Expectation<'a>> {
        let (head, text) = comment.trim_start_matches([' ', '\t', '*']).split_once(':')?;
        let (key, column) = match head.split_once(" at ") {
            Some((key, column)) => (key, Some(column.parse().ok()?)),
            None => (head, None),
        };
        let is_key = TEXTS.contains(&key) || MESSAGES.iter().any(|it| it.0 == key);
        is_key.then(|| Expectation { line, key, column, text: text.trim() })
    }

    fn fits(&self, found: &Message) -> bool {
        found.line == Some(self.line)
            && self.column.is_none_or(|column| found.column == Some(column))
            && found.message.contains(self.text)
    }

    fn missing(&self) -> Problem {
        let text = format!("missing {}{}: {}", self.key, at(self.column), self.text);
        Problem { line: Some(self.line), text }
    }
}

impl Message {
    /// What is not JSON, such as the complaint about a wrong flag, is a message with no place.
    fn all(stderr: &str) -> Vec<Message> {
        let other = |text: &str| Message {
            line: None,
            column: None,
            severity: "text".to_owned(),
            message: text.to_owned(),
        };
        let lines = stderr.lines().filter(|line| !line.is_empty());
        let all = lines.map(|line| serde_json::from_str(line).unwrap_or_else(|_| other(line)));
        all.filter(|message| message.severity != "note").collect()
    }

    fn unexpected(&self) -> Problem {
        let text = format!("unexpected {}{}: {}", self.severity, at(self.column), self.message);
        Problem { line: self.line, text }
    }
}

impl Problem {
    pub fn general(text: String) -> Problem {
        Problem { line: None, text }
    }

    pub fn write(&self, file: &str, out: &mut dyn Write) -> io::Result<()> {
        match self.line {
            Some(line) => writeln!(out, "{file}:{line}: {}", self.text),
            None => writeln!(out, "{file}: {}", self.text),
        }
    }
}

fn at(column: Option<usize>) -> String {
    column.map(|column| format!(" at {column}")).unwrap_or_default()
}

/// A listing without its heading, its addresses and its padding.
fn instructions(listing: &str) -> Vec<String> {
    let is_address = |word: &&str| word.trim_end_matches([':', '.']).parse::<u64>().is_ok();
    let lines = listing.lines().filter(|line| !line.is_empty() && !line.starts_with("Code:"));
    lines
        .map(|it| it.split_whitespace().skip_while(is_address).collect::<Vec<_>>().join(" "))
        .collect()
}
