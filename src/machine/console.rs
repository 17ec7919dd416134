//! What a program reads and writes, for both executors.

use std::fmt::Display;
use std::io::{Read, Write};

use super::Problem;
use super::input::Input;
use crate::limits;
use crate::source::words;
use crate::syntax::look_alike_advice;

pub struct Console<'a> {
    input: Input<'a>,
    output: &'a mut dyn Write,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Console<'a> {
        Console { input: Input::new(input), output }
    }

    pub fn flush(&mut self) -> std::io::Result<()> {
        self.output.flush()
    }

    /// As C's `%5d`.
    pub fn write_integer(&mut self, value: i64) -> Result<(), Problem> {
        Ok(writeln!(self.output, "{value:5}")?)
    }

    /// As C's `%15.5E`.
    pub fn write_real(&mut self, value: f64) -> Result<(), Problem> {
        Ok(writeln!(self.output, "{:>15}", super::listing::c_exponent(&format!("{value:.5E}")))?)
    }

    /// Without padding.
    pub fn put(&mut self, value: impl Display, end: &str) -> Result<(), Problem> {
        Ok(write!(self.output, "{value}{end}")?)
    }

    pub fn put_real(&mut self, value: f64, end: &str) -> Result<(), Problem> {
        self.put(format_args!("{value:?}"), end)
    }

    pub fn put_char(&mut self, code: i64, end: &str) -> Result<(), Problem> {
        let c = u32::try_from(code).ok().and_then(char::from_u32);
        self.put(c.ok_or(Problem::Character(code))?, end)
    }

    pub fn read_integer(&mut self) -> Result<i64, Problem> {
        self.read_word("an integer", |word| word.parse().ok())
    }

    pub fn read_real(&mut self) -> Result<f64, Problem> {
        self.read_word("a real number", |word| word.parse().ok().filter(|it: &f64| it.is_finite()))
    }

    pub fn read_boolean(&mut self) -> Result<bool, Problem> {
        self.read_word("TRUE, FALSE or an integer", |word| {
            let spelt = word.to_ascii_lowercase().parse().ok();
            spelt.or_else(|| Some(word.parse::<i64>().ok()? == 1))
        })
    }

    pub fn get_char(&mut self) -> Result<i64, Problem> {
        let c = self.skip_space()?.ok_or(Problem::NoInput("a character"))?;
        self.input.advance();
        Ok(c as i64)
    }

    /// An integer, as far as its digits go.
    pub fn get(&mut self) -> Result<i64, Problem> {
        self.skip_space()?.ok_or(Problem::NoInput("an integer"))?;
        let digits =
            self.take(|text, c| c.is_ascii_digit() || text.is_empty() && "+-".contains(c))?;
        match digits.parse() {
            Ok(value) => Ok(value),
            Err(_) => {
                Err(malformed("an integer", &(digits + &self.take(|_, c| !c.is_whitespace())?)))
            }
        }
    }

    pub fn at_end(&mut self) -> Result<bool, Problem> {
        Ok(self.skip_space()?.is_none())
    }

    fn read_word<T>(
        &mut self,
        expected: &'static str,
        parse: fn(&str) -> Option<T>,
    ) -> Result<T, Problem> {
        self.skip_space()?.ok_or(Problem::NoInput(expected))?;
        let word = self.take(|_, c| !c.is_whitespace())?;
        parse(&word).ok_or_else(|| malformed(expected, &word))
    }

    /// Takes characters while `wanted` accepts them, given those taken so far.
    fn take(&mut self, wanted: fn(&str, char) -> bool) -> Result<String, Problem> {
        let mut text = String::new();
        while let Some(c) = self.peek()?.filter(|&c| wanted(&text, c)) {
            if text.len() >= limits::INPUT_WORD {
                return Err(malformed("a shorter word", &text));
            }
            text.push(c);
            self.input.advance();
        }
        Ok(text)
    }

    fn skip_space(&mut self) -> Result<Option<char>, Problem> {
        while self.peek()?.is_some_and(char::is_whitespace) {
            self.input.advance();
        }
        self.peek()
    }

    fn peek(&mut self) -> Result<Option<char>, Problem> {
        // A prompt must be on the screen before the program waits for the answer.
        if self.input.would_wait() {
            self.output.flush()?;
        }
        self.input.peek().map_err(Problem::CannotRead)
    }
}

fn malformed(expected: &'static str, word: &str) -> Problem {
    let digits = word.trim_start_matches(['+', '-']);
    let too_large = expected == "an integer"
        && digits.len() > 18
        && digits.bytes().all(|it| it.is_ascii_digit());
    let remark =
        look_alike_advice(word).or(too_large.then(|| "it is too large for 64 bits".to_owned()));
    let remark = remark.map(|remark| format!("; {remark}")).unwrap_or_default();
    Problem::BadInput { expected, found: words::quote(word) + &remark }
}
