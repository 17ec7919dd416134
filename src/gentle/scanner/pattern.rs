//! Rewrites a pattern of lex as a regular expression.

use std::collections::HashMap;

use crate::limits;

pub struct Pattern {
    pub token: String,
    /// What must follow the token, after a `/` or as a final `$`.
    pub context: Option<String>,
}

impl Pattern {
    pub fn whole(&self) -> String {
        format!("{}(?:{})", self.token, self.context.as_deref().unwrap_or_default())
    }
}

/// The named patterns of `LEXDEF.b`.
pub type Definitions = HashMap<String, String>;

/// Reads the pattern at the start of `text`, and gives the rest of the text too.
pub fn read<'a>(text: &'a str, definitions: &Definitions) -> Result<(Pattern, &'a str), String> {
    if text.starts_with('<') {
        return Err("start conditions need C; for the character, write `\"<\"`".to_owned());
    }
    let mut reader = Reader { rest: text, definitions };
    let anchor = if reader.eat('^') { "(?m:^)" } else { "" };
    let token = format!("{anchor}(?:{})", reader.expression()?);
    let context = if reader.eat('/') { Some(reader.expression()?) } else { None };
    let context = match reader.eat('$') {
        true => Some(format!("(?:{})\\n", context.unwrap_or_default())),
        false => context,
    };
    match reader.rest.chars().next() {
        Some(c) if !c.is_whitespace() => Err(format!("`{c}` is out of place; put it in quotes")),
        _ => Ok((Pattern { token, context }, reader.rest)),
    }
}

/// The expression for just this text.
pub fn literal(text: &str) -> String {
    text.chars().map(character).collect()
}

fn character(c: char) -> String {
    if c.is_ascii_alphanumeric() { c.into() } else { format!("\\x{{{:X}}}", c as u32) }
}

struct Reader<'a, 'd> {
    rest: &'a str,
    definitions: &'d Definitions,
}

impl Reader<'_, '_> {
    fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    /// The next character of the line.
    fn next(&mut self, missing: &str) -> Result<char, String> {
        let c = self.rest.chars().next().filter(|&c| c != '\n');
        c.filter(|&c| self.eat(c)).ok_or_else(|| format!("{missing} is missing"))
    }

    fn is_at_end(&self) -> bool {
        let ends = |text: &str| text.chars().next().is_none_or(char::is_whitespace);
        ends(self.rest)
            || self.rest.starts_with('/')
            || self.rest.strip_prefix('$').is_some_and(ends)
    }

    fn expression(&mut self) -> Result<String, String> {
        // Where the open groups begin in `out`, and the last thing that can be repeated.
        let (mut out, mut groups, mut last) = (String::new(), Vec::new(), None);
        while !self.is_at_end() {
            let (start, is_count) =
                (out.len(), self.rest.as_bytes().get(1).is_some_and(u8::is_ascii_digit));
            let (text, atom) = match self.next("a character")? {
                '(' => {
                    groups.push(start);
                    ("(?:".to_owned(), None)
                }
                ')' => (")".to_owned(), Some(groups.pop().ok_or("a `(` is missing")?)),
                '|' => ("|".to_owned(), None),
                c @ ('*' | '+' | '?' | '{') if c != '{' || is_count => {
                    // In a group of its own, or `a+?` would be a lazy `a+`.
                    out.insert_str(last.ok_or(format!("`{c}` has nothing to repeat"))?, "(?:");
                    let count = if c == '{' { self.until('}')? + "}" } else { String::new() };
                    (format!("{c}{count})"), last)
                }
                c => (self.atom(c)?, Some(start)),
            };
            out += &text;
            last = atom;
            if out.len() > limits::GENTLE_PATTERN_BYTES {
                return Err(format!(
                    "it is too large: the limit is {} bytes",
                    limits::GENTLE_PATTERN_BYTES
                ));
            }
        }
        if groups.is_empty() { Ok(out) } else { Err("a `)` is missing".to_owned()) }
    }

    fn atom(&mut self, first: char) -> Result<String, String> {
        Ok(match first {
            '.' => ".".to_owned(),
            '[' => self.class()?,
            '"' => {
                let mut text = String::new();
                while !self.eat('"') {
                    text.push(self.unescaped("a closing `\"`")?);
                }
                format!("(?:{})", literal(&text))
            }
            '{' => {
                let name = self.until('}')?;
                let definition = self.definitions.get(&name);
                definition
                    .ok_or(format!("`LEXDEF.b` does not define `{name}` before this"))?
                    .clone()
            }
            '\\' => character(self.escape()?),
            c => character(c),
        })
    }

    fn until(&mut self, end: char) -> Result<String, String> {
        let mut text = String::new();
        while !self.eat(end) {
            text.push(self.next(&format!("a `{end}`"))?);
        }
        Ok(text)
    }

    fn class(&mut self) -> Result<String, String> {
        let mut out = if self.eat('^') { "[^" } else { "[" }.to_owned();
        // The first character may be a `]`.
        loop {
            if self.rest.starts_with("[:") {
                out += &(self.until(']')? + "]");
            } else {
                out += &character(self.unescaped("a `]`")?);
                if !self.rest.starts_with("-]") && self.eat('-') {
                    // For lex the last byte is the last character.
                    let last = self.unescaped("a `]`")?;
                    out +=
                        &format!("-{}", character(if last == '\u{FF}' { char::MAX } else { last }));
                }
            }
            if self.eat(']') {
                return Ok(out + "]");
            }
        }
    }

    fn unescaped(&mut self, missing: &str) -> Result<char, String> {
        if self.eat('\\') { self.escape() } else { self.next(missing) }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<char, String> {
        let (skip, radix, most) = if self.rest.starts_with('x') { (1, 16, 2) } else { (0, 8, 3) };
        let digits = self.rest[skip..].chars().take(most).map_while(|c| c.to_digit(radix));
        let (length, code) =
            digits.fold((0, 0), |(length, code), it| (length + 1, code * radix + it));
        if let Some(c) = char::from_u32(code).filter(|_| length > 0) {
            self.rest = &self.rest[skip + length..];
            return Ok(c);
        }
        Ok(match self.next("a character after `\\`")? {
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            c => c,
        })
    }
}
