//! `for-editor`: a folder's compiler answers the language server's questions, a line of JSON each.

use std::io::{self, BufRead};
use std::sync::mpsc;
use std::{process, thread};

use super::failure::{Failure, Outcome};
use crate::ide::program::{self, Question};
use crate::lang::Language;

pub const COMMAND: &str = "for-editor";

/// An answer's line begins with this, which tells it from what a rule may print.
pub const MARK: &str = "\u{1E}";

pub fn serve(language: &Language) -> Outcome {
    let (sender, lines) = mpsc::channel();
    // The process ends with its input, even while a rule goes round for ever.
    thread::spawn(move || {
        let _ = io::stdin().lock().lines().map_while(Result::ok).try_for_each(|it| sender.send(it));
        process::exit(0)
    });
    for line in lines {
        let (text, question): (String, Question) = serde_json::from_str(&line)
            .map_err(|error| Failure::Usage(format!("this is no question: {error}")))?;
        println!("\n{MARK}{}", serde_json::json!(program::answer(language, &text, &question)));
    }
    Ok(())
}
