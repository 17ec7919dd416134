//! Every `$ minilax-ag` command in the docs is run, and must print what stands below it.
//!
//! Standard error comes first. A line that is only `...` stands for any number of lines.

use std::path::Path;

use crate::support::{ROOT, files, read, run};

#[test]
fn commands_print_what_the_docs_show() {
    let mut pages = files("docs");
    pages.retain(|path| path.extension().is_some_and(|it| it == "md"));
    pages.push(Path::new(ROOT).join("README.md"));
    let texts: Vec<_> = pages.iter().map(read).collect();
    let blocks = texts.iter().flat_map(|text| text.split("```console").skip(1));
    let sessions = blocks.flat_map(|block| block.split("\n```").next().unwrap().split("\n$ "));
    let results: Vec<_> = sessions.filter_map(check).collect();
    let faults: Vec<_> = results.iter().cloned().filter_map(Result::err).collect();
    assert!(!results.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

/// `None` if the command is another program's.
fn check(session: &str) -> Option<Result<(), String>> {
    let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
    let piped = command.strip_prefix("echo ").and_then(|rest| rest.split_once(" | "));
    let (input, program) = piped.unwrap_or(("", command));
    let outcome = run(program.strip_prefix("minilax-ag ")?, input.trim_matches('\''));
    let printed = outcome.err + &outcome.out;
    let agrees = matches(&lines(shown), &lines(&printed));
    Some(if agrees { Ok(()) } else { Err(format!("$ {command}\n{printed}")) })
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}
