//! Values as text: in full for `print`, and in brief for traces and messages.

use super::Machine;
use super::fault::Problem;
use super::store::{self, Word};
use super::streams::Channel;
use crate::gentle::front::{Category, Kind};
use crate::source::words;

/// Once `print` has written this many bytes of a string, the rest becomes `...`.
const STRING_BYTES: usize = 37;

/// About the characters of a value in a trace.
const BRIEF: usize = 60;

impl Machine<'_> {
    /// In the layout of Gentle 97: each field of a term has a line of its own.
    pub(super) fn print(&mut self, value: Word, kind: Kind) -> Result<(), Problem> {
        let (mut next, mut open) = (Some((value, kind)), Vec::<(Word, usize)>::new());
        let mut line = Vec::new();
        loop {
            match next {
                Some((term, Kind::Term)) if self.field(term, 0).is_some() => {
                    line.extend(self.functor(term).name.bytes().chain(*b"("));
                    open.push((term, 0));
                }
                Some((value, kind)) => self.atom(value, kind, &mut line),
                None => line.push(b')'),
            }
            // What the next line shows: a field of the innermost open term, or its end.
            let is_last = open.is_empty();
            next = open.last_mut().and_then(|(term, index)| {
                let field = self.field(*term, *index)?;
                line.extend((*index > 0).then_some(b','));
                *index += 1;
                Some(field)
            });
            line.push(b'\n');
            self.write(Channel::Out, &line)?;
            if is_last {
                return Ok(());
            }
            self.step()?;
            open.truncate(open.len() - usize::from(next.is_none()));
            line.clear();
            line.resize(3 * open.len(), b' ');
        }
    }

    fn atom(&self, value: Word, kind: Kind, out: &mut Vec<u8>) {
        let text = match kind {
            Kind::String => return quoted(self.texts.string(value), out),
            Kind::Int => value.to_string(),
            Kind::Term => self.functor(value).name.clone(),
            Kind::Abstract => format!("<<{value}>>"),
            Kind::Key => format!("#{value}"),
            Kind::Pos => {
                let at = store::position(value);
                (1_000_000_000 + 1000 * u64::from(at.line) + u64::from(at.column)).to_string()
            }
        };
        out.extend(text.bytes());
    }

    /// On one line, with `…` for what does not fit.
    pub(super) fn brief(&self, value: Word, kind: Kind) -> String {
        let mut text = String::new();
        self.add_brief(value, kind, &mut text);
        text
    }

    fn add_brief(&self, value: Word, kind: Kind, out: &mut String) {
        let text = || String::from_utf8_lossy(self.texts.string(value));
        match kind {
            Kind::Term => {
                let functor = self.functor(value);
                *out += &functor.name;
                for (index, (field, kind)) in
                    (0..).map_while(|at| self.field(value, at)).enumerate()
                {
                    *out += if index == 0 { "(" } else { ", " };
                    if out.len() >= BRIEF {
                        out.push('…');
                        break;
                    }
                    self.add_brief(field, kind, out);
                }
                out.extend((!functor.fields.is_empty()).then_some(')'));
            }
            Kind::String => *out += &format!("{:?}", words::shorten(&text(), BRIEF)),
            Kind::Abstract if self.texts.get(value).is_some() => *out += &words::quote(&text()),
            Kind::Pos => *out += &format!("@{}", store::position(value)),
            Kind::Int | Kind::Abstract | Kind::Key => {
                let mut bytes = Vec::new();
                self.atom(value, kind, &mut bytes);
                *out += &String::from_utf8_lossy(&bytes);
            }
        }
    }

    /// The values in the registers from `first` on.
    pub(super) fn briefs(&self, first: usize, kinds: &[Kind]) -> String {
        let values = self.stack[first..].iter().zip(kinds);
        values.map(|(&value, &kind)| self.brief(value, kind)).collect::<Vec<_>>().join(", ")
    }

    /// A call with its inputs, or a phrase with its coordinate. They are in the registers from `base` on.
    pub(super) fn invocation(&self, predicate: usize, base: usize) -> String {
        let predicate = &self.program.predicates[predicate];
        let first = base + predicate.outputs.len();
        match self.briefs(first, &predicate.inputs) {
            _ if predicate.category == Category::Nonterm => {
                predicate.name.clone() + &self.brief(self.stack[first], Kind::Pos)
            }
            inputs if inputs.is_empty() => predicate.name.clone(),
            inputs => format!("{}({inputs})", predicate.name),
        }
    }

    pub(super) fn write(&mut self, channel: Channel, bytes: &[u8]) -> Result<(), Problem> {
        self.outputs.write(channel, bytes).map_err(Problem::CannotWrite)
    }
}

fn quoted(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    let start = out.len();
    for &byte in text {
        let continues_a_character = byte & 0xC0 == 0x80 && out.len() - start < STRING_BYTES + 3;
        match byte {
            _ if out.len() - start >= STRING_BYTES && !continues_a_character => {
                out.extend(b"...");
                break;
            }
            b'\\' | b'"' => out.extend([b'\\', byte]),
            b'\n' => out.extend(b"\\n"),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}
