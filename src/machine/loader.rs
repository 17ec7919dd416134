//! Reads an `.icode` file: a saved listing, or code written by hand or by another compiler.

use pest::Parser;

use super::{Address, Cell, Instr, Origins, Program, Routine, Type, listing};
use crate::source::{Diagnostic, Source, Span, words};
use crate::syntax::look_alike_advice;

#[derive(pest_derive::Parser)]
#[grammar = "src/machine/icode.pest"]
struct LineParser;

/// Each instruction with its operands, as the error for a wrong one shows it.
const FORMS: [&str; 20] = [
    "LDA level offset",
    "LDC type constant",
    "LDI",
    "STI",
    "JMP address",
    "FJP address",
    "ADD type",
    "SUB",
    "MUL type",
    "INV",
    "LES type",
    "IXA size",
    "FLT",
    "WRI type",
    "REA type",
    "MST level",
    "JSR parameters address",
    "ENT size",
    "RET",
    "CHK lower upper",
];

pub struct Loaded {
    pub program: Program,
    spans: Vec<Span>,
}

/// Whether a text begins like ICode: with the header or with an instruction.
pub fn recognises(text: &str) -> bool {
    let text = blank_block_comments(text).unwrap_or_default();
    let mut lines = text.split('\n').map(|line| Line::parse(line, 0));
    let first = lines.find(|line| line.is_header || !line.words.is_empty());
    first.is_some_and(|line| line.is_header || form(line.words[0].text).is_some())
}

pub fn load(source: &Source) -> Result<Loaded, Vec<Diagnostic>> {
    let text = blank_block_comments(source.text())
        .map_err(|opening| vec![Diagnostic::error(opening, "unclosed comment")])?;
    let (mut loader, mut start) = (Loader::default(), 0);
    for line in text.split('\n') {
        loader.add(&Line::parse(line, start));
        start += line.len() + 1;
    }
    loader.finish()
}

/// The text with spaces in place of each `(* *)`, or else the opening of one that is not closed.
fn blank_block_comments(text: &str) -> Result<String, Span> {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(['(', ';', '#', '/', '-']) {
        let tail = &rest[at..];
        let (kept, blanked) = if let Some(comment) = tail.strip_prefix("(*") {
            let opening = Span::new(plain.len() + at, plain.len() + at + 2);
            (0, comment.find("*)").ok_or(opening)? + 4)
        } else if [";", "#", "//", "--"].iter().any(|opener| tail.starts_with(opener)) {
            (tail.find('\n').unwrap_or(tail.len()), 0)
        } else {
            (1, 0)
        };
        plain.push_str(&rest[..at + kept]);
        plain.extend(tail[..blanked].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        rest = &tail[kept + blanked..];
    }
    Ok(plain + rest)
}

fn form(name: &str) -> Option<&'static str> {
    FORMS.into_iter().find(|form| form[..3].eq_ignore_ascii_case(name))
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    span: Span,
}

#[derive(Default)]
struct Line<'a> {
    is_header: bool,
    /// The header's length, or the instruction's address.
    number: Option<Word<'a>>,
    words: Vec<Word<'a>>,
}

impl<'a> Line<'a> {
    fn parse(text: &'a str, start: usize) -> Line<'a> {
        let mut line = Line::default();
        let Ok(pairs) = LineParser::parse(Rule::line, text) else {
            line.words.push(Word { text, span: Span::new(start, start + text.len()) });
            return line;
        };
        for pair in pairs.flatten() {
            let span = Span::new(start + pair.as_span().start(), start + pair.as_span().end());
            match pair.as_rule() {
                Rule::header => line.is_header = true,
                Rule::length => line.number = Some(Word { text: pair.as_str(), span }),
                Rule::word => line.words.push(Word { text: pair.as_str(), span }),
                _ => {}
            }
        }
        line
    }
}

#[derive(Default)]
struct Loader {
    code: Vec<Instr>,
    spans: Vec<Span>,
    stated_length: Option<(String, Span)>,
    /// How far the written addresses are off, so that one lost line gives one error.
    drift: i128,
    errors: Vec<Diagnostic>,
}

impl Loader {
    fn add(&mut self, line: &Line) {
        if line.is_header {
            self.stated_length = line.number.map(|length| (length.text.to_owned(), length.span));
        } else if let [name, operands @ ..] = &line.words[..] {
            line.number.into_iter().for_each(|address| self.check_address(address));
            let instr = instruction(*name, operands).unwrap_or_else(|error| {
                self.errors.push(*error);
                Instr::Nop
            });
            self.code.push(instr);
            self.spans.push(name.span.to(operands.last().unwrap_or(name).span));
        } else if let Some(address) = line.number {
            self.errors
                .push(Diagnostic::error(address.span, "expected an instruction after the address"));
        }
    }

    fn check_address(&mut self, address: Word) {
        let drift = address.text.parse::<i128>().unwrap_or(-1) - self.code.len() as i128;
        if std::mem::replace(&mut self.drift, drift) != drift && drift != 0 {
            let message = format!(
                "this is address {}, not {}",
                self.code.len(),
                words::shorten(address.text, 24)
            );
            let help = "addresses count the instructions from 0, and may be left out";
            self.errors.push(Diagnostic::error(address.span, message).help(help));
        }
    }

    fn finish(mut self) -> Result<Loaded, Vec<Diagnostic>> {
        let length = self.code.len();
        for (instr, &span) in self.code.iter().zip(&self.spans) {
            if let Instr::Jmp(target) | Instr::Fjp(target) | Instr::Jsr { target, .. } = *instr
                && target as usize >= length
            {
                let message =
                    format!("address {target} is outside the code, which is 0..{}", length - 1);
                self.errors.push(Diagnostic::error(span, message));
            }
        }
        match self.stated_length.filter(|(stated, _)| stated.parse() != Ok(length)) {
            _ if length > 1 && self.code.iter().all(|instr| matches!(instr, Instr::Nop)) => {
                let error = Diagnostic::error(self.spans[0], "no line of this file is ICode");
                let help = "a listing in another machine's notation runs only from its source";
                return Err(vec![error.help(help)]);
            }
            _ if !self.errors.is_empty() => {}
            _ if length == 0 => {
                self.errors.push(Diagnostic::error(Span::default(), "there is no instruction"))
            }
            Some((stated, span)) => {
                let (stated, found) =
                    (words::shorten(&stated, 24), words::count(length, "instruction"));
                let error = Diagnostic::error(
                    span,
                    format!("the header says {stated}, but the file has {found}"),
                );
                self.errors
                    .push(error.help("if the file is complete, correct or delete the header"));
            }
            None => return Ok(Loaded { program: Program::new(self.code), spans: self.spans }),
        }
        Diagnostic::sort(&mut self.errors);
        Err(self.errors)
    }
}

type Checked<T> = Result<T, Box<Diagnostic>>;

fn instruction(name: Word, operands: &[Word]) -> Checked<Instr> {
    let Some(form) = form(name.text) else {
        let guess = words::did_you_mean(name.text, FORMS.map(|form| &form[..3]));
        let error = Diagnostic::error(
            name.span,
            format!("unknown instruction {}", words::quote(name.text)),
        );
        return Err(error.help(look_alike_advice(name.text).or(guess)).into());
    };
    Ok(match (&form[..3], operands) {
        ("LDA", [level, offset]) => Instr::Lda { level: level.count()?, offset: offset.integer()? },
        ("LDC", [ty, constant]) => Instr::Ldc(constant.constant(ty.type_code()?)?),
        ("LDI", []) => Instr::Ldi,
        ("STI", []) => Instr::Sti,
        ("JMP", [target]) => Instr::Jmp(target.count()?),
        ("FJP", [target]) => Instr::Fjp(target.count()?),
        ("ADD", [ty]) => Instr::Add(ty.number_type()?),
        ("SUB", []) => Instr::Sub,
        ("MUL", [ty]) => Instr::Mul(ty.number_type()?),
        ("INV", []) => Instr::Inv,
        ("LES", [ty]) => Instr::Les(ty.type_code()?),
        ("IXA", [size]) => Instr::Ixa(size.integer()?),
        ("FLT", []) => Instr::Flt,
        ("WRI", [ty]) => Instr::Wri(ty.type_code()?),
        ("REA", [ty]) => Instr::Rea(ty.type_code()?),
        ("MST", [level]) => Instr::Mst(level.count()?),
        ("JSR", [cells, target]) => {
            Instr::Jsr { parameters: cells.count()?, target: target.count()? }
        }
        ("ENT", [size]) => Instr::Ent(size.count()?),
        ("RET", []) => Instr::Ret,
        ("CHK", [lower, upper]) => Instr::Chk(lower.integer()?, upper.integer()?),
        (mnemonic, _) => {
            let wanted = words::count(form.matches(' ').count(), "operand");
            let error = Diagnostic::error(
                name.span,
                format!("{mnemonic} takes {wanted}, not {}", operands.len()),
            );
            return Err(error.help(format!("write `{form}`; a comment begins with `;`")).into());
        }
    })
}

impl Word<'_> {
    fn expect<T>(&self, value: Option<T>, expected: &str) -> Checked<T> {
        value.ok_or_else(|| {
            let message = format!("expected {expected}, found {}", words::quote(self.text));
            Diagnostic::error(self.span, message).help(look_alike_advice(self.text)).into()
        })
    }

    fn integer(&self) -> Checked<i64> {
        self.expect(self.text.parse().ok(), "an integer that is not too large for 64 bits")
    }

    fn count(&self) -> Checked<u32> {
        self.expect(self.text.parse().ok(), "a number from 0 to 4294967295")
    }

    fn type_code(&self) -> Checked<Type> {
        let ty = [Type::Integer, Type::Real, Type::Boolean]
            .into_iter()
            .find(|&it| self.text.parse() == Ok(it as u8));
        self.expect(ty, "the type 1 (integer), 2 (real) or 3 (Boolean)")
    }

    fn number_type(&self) -> Checked<Type> {
        self.expect(
            self.type_code().ok().filter(|&it| it != Type::Boolean),
            "the type 1 (integer) or 2 (real)",
        )
    }

    fn constant(&self, ty: Type) -> Checked<Cell> {
        match ty {
            Type::Integer => self.integer().map(Cell::Int),
            Type::Real => self.expect(
                self.text.parse().ok().filter(|it: &f64| it.is_finite()).map(Cell::Real),
                "a finite real",
            ),
            Type::Boolean => self.expect(
                ["0", "1"].contains(&self.text).then_some(Cell::Bool(self.text == "1")),
                "0 or 1",
            ),
        }
    }
}

impl Origins for Loaded {
    fn span(&self, address: Address) -> Span {
        self.spans[address as usize]
    }

    fn spell(&self, address: Address) -> String {
        listing::spell(self.program.code[address as usize])
    }

    fn routine(&self, entry: Address) -> Routine {
        let name =
            if entry == 0 { "the main program".into() } else { format!("procedure {entry}") };
        Routine { name, variables: Vec::new() }
    }
}
