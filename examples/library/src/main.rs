//! Repmin: `(3 (1 4))` becomes `(1 (1 1))`. The tree is built by hand, with no pest grammar.
//!
//! ```text
//! cargo run -p repmin -- '(3 (1 4))'
//! ```

use std::io::{self, Write};
use std::process::ExitCode;

use minilax_ag::{Diagnostic, Source, Span, TraceOptions};

minilax_ag::include_grammar!("repmin");

/// `tree` recurses, so its input is kept short.
const LONGEST: usize = 1_000;

fn main() -> io::Result<ExitCode> {
    let text = std::env::args_os().nth(1).unwrap_or("(3 (1 4))".into());
    let source = Source::new("argument", text.to_string_lossy());
    match evaluate(&source) {
        Ok((ev, result)) => {
            ev.write_trace(&mut io::stderr(), &TraceOptions::default())?;
            writeln!(io::stdout(), "{result}").map(|()| ExitCode::SUCCESS)
        }
        Err(error) => {
            writeln!(io::stderr(), "{}", error.render(&source)).map(|()| ExitCode::FAILURE)
        }
    }
}

fn evaluate(source: &Source) -> Result<(Eval, String), Diagnostic> {
    let (mut ast, mut at) = (Ast::new(source), 0);
    let top = tree(&mut ast, source.text(), &mut at)?;
    if at < source.text().len() {
        return Err(expected("the end", at));
    }
    let root = ast.make_root(0..at, top);
    let ev = ast.finish(root).traced();
    let result = ev.run(|ev| root.Replaced(ev))?;
    Ok((ev, result))
}

/// tree = number | "(" tree " " tree ")"
fn tree(ast: &mut Ast, text: &str, at: &mut usize) -> Result<Tree, Diagnostic> {
    let start = *at;
    if start > LONGEST {
        return Err(expected("a shorter text", start));
    }
    if take('(', text, at).is_err() {
        *at += text[start..].bytes().take_while(u8::is_ascii_digit).count();
        let value = text[start..*at].parse().map_err(|_| expected("a number or `(`", start))?;
        return Ok(ast.make_leaf(start..*at, value));
    }
    let left = tree(ast, text, at)?;
    take(' ', text, at)?;
    let right = tree(ast, text, at)?;
    take(')', text, at)?;
    Ok(ast.make_fork(start..*at, left, right))
}

fn take(wanted: char, text: &str, at: &mut usize) -> Result<(), Diagnostic> {
    text[*at..]
        .starts_with(wanted)
        .then(|| *at += 1)
        .ok_or_else(|| expected(&format!("`{wanted}`"), *at))
}

fn expected(what: &str, at: usize) -> Diagnostic {
    Diagnostic::error(Span::new(at, at), format!("expected {what}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(text: &str) -> String {
        evaluate(&Source::new("test", text)).map_or_else(|error| error.to_string(), |it| it.1)
    }

    #[test]
    fn every_leaf_becomes_the_least() {
        assert_eq!(outcome("((5 3) (8 (2 9)))"), "((2 2) (2 (2 2)))");
        assert_eq!(outcome("7"), "7");
        assert_eq!(outcome("(1 2"), "expected `)`");
    }

    #[test]
    fn the_evaluation_has_a_trace_and_a_graph() {
        let (ev, _) = evaluate(&Source::new("test", "(2 1)")).unwrap();
        let (mut trace, mut graph) = (Vec::new(), Vec::new());
        ev.write_trace(&mut trace, &TraceOptions::default()).unwrap();
        ev.write_dot(&mut graph, &[]).unwrap();
        assert!(String::from_utf8(trace).unwrap().contains("Least (inh) = 1"));
        assert!(String::from_utf8(graph).unwrap().contains("constraint=false"));
    }
}
