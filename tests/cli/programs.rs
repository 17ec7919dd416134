//! Runs every program in `tests/programs`. A program's comments say what to expect of it:
//!
//! - `flags:` for `run`, and `in:` for a line of input;
//! - `out:` and `code:` for lines of output and of the listing, with ` | ` between them;
//! - `error:`, `warning:` and `run-time error:` for a message on that line that holds the text.
//!   `error at 7:` also gives the column. There may be no other messages.

use pretty_assertions::Comparison;

use crate::support::{ROOT, files, read, run};

const SEVERITIES: [(&str, i32); 3] = [("warning", 0), ("error", 1), ("run-time error", 3)];

struct Expectation<'a> {
    line: usize,
    key: &'a str,
    column: Option<&'a str>,
    text: &'a str,
}

#[test]
fn programs_do_what_their_comments_say() {
    let paths =
        ["attrs/minilax/tests", "attrs/pascal/tests", "attrs/winzig/tests", "tests/programs"]
            .map(files)
            .concat();
    let names = paths.iter().map(|path| path.strip_prefix(ROOT).unwrap().to_str().unwrap());
    let faults: Vec<_> =
        names.filter_map(|name| check(name).err().map(|why| format!("{name}: {why}"))).collect();
    assert!(!paths.is_empty() && faults.is_empty(), "{}", faults.join("\n\n"));
}

fn check(name: &str) -> Result<(), String> {
    let text = read(name);
    let all = expectations(&text, name.ends_with(".icode"));
    let lines = |key| {
        let texts = all.iter().filter(|it| it.key == key).flat_map(|it| it.text.split(" | "));
        texts.collect::<Vec<_>>()
    };
    let command = format!("run {name} --error-format short {}", lines("flags").join(" "));
    let outcome = run(&command, lines("in").join("\n"));
    messages(&all, outcome.status, &outcome.err)?;
    same(lines("out"), outcome.out.lines().map(str::trim).collect())?;
    if !lines("code").is_empty() {
        same(lines("code"), instructions(&run(&format!("compile {name}"), "").ok()))?;
    }
    Ok(())
}

fn expectations(text: &str, is_icode: bool) -> Vec<Expectation<'_>> {
    let brackets = if is_icode { &[("; ", "\n")][..] } else { &[("(* ", " *)"), ("{ ", " }")] };
    let mut all = Vec::new();
    for (line, content) in (1..).zip(text.split_inclusive('\n')) {
        for (open, close) in brackets {
            let comments = content.split(open).skip(1).filter_map(|rest| rest.split(close).next());
            for (head, text) in comments.filter_map(|comment| comment.split_once(": ")) {
                let (key, column) = head.split_once(" at ").unzip();
                all.push(Expectation { line, key: key.unwrap_or(head), column, text });
            }
        }
    }
    all
}

fn messages(all: &[Expectation], status: i32, stderr: &str) -> Result<(), String> {
    let status_of = |key| SEVERITIES.iter().find(|it| it.0 == key).map(|it| it.1);
    let wanted: Vec<_> = all.iter().filter(|it| status_of(it.key).is_some()).collect();
    let fits = |(wanted, message): (&&Expectation, &str)| match message
        .splitn(5, ':')
        .collect::<Vec<_>>()[..]
    {
        [_, line, column, severity, text] => {
            (line, severity.trim()) == (&wanted.line.to_string(), wanted.key)
                && wanted.column.is_none_or(|wanted| wanted == column)
                && text.contains(wanted.text)
        }
        _ => false,
    };
    let agree = wanted.len() == stderr.lines().count()
        && wanted.iter().zip(stderr.lines()).all(fits)
        && status == wanted.iter().filter_map(|it| status_of(it.key)).max().unwrap_or(0);
    if agree { Ok(()) } else { Err(format!("exit {status} with these messages:\n{stderr}")) }
}

/// A listing without its heading, its addresses and its padding.
fn instructions(listing: &str) -> Vec<String> {
    let lines = listing.lines().filter(|line| !line.is_empty() && !line.starts_with("Code:"));
    lines.map(|line| line.split_whitespace().skip(1).collect::<Vec<_>>().join(" ")).collect()
}

fn same<T: AsRef<str>>(wanted: Vec<&str>, found: Vec<T>) -> Result<(), String> {
    let found: Vec<_> = found.iter().map(AsRef::as_ref).collect();
    if wanted == found { Ok(()) } else { Err(Comparison::new(&wanted, &found).to_string()) }
}
