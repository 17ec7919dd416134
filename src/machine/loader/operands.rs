//! Makes an instruction of a line's words, or says what is wrong with them.

use super::line::Word;
use super::text;
use crate::machine::assembly::mnemonics::*;
use crate::machine::assembly::{Label, Op, Target};
use crate::machine::{Operation, TypeCode};
use crate::source::{Diagnostic, words};
use crate::syntax::look_alike_advice;

/// Each instruction with its operands, as the error for a wrong one shows it.
const ICODE: [&str; 20] = [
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

const ADDITIONS: [&str; 29] = [
    "NOP",
    "DUP",
    "POP",
    "LOAD level offset",
    "SAVE level offset",
    "FETCH size",
    "ASSIGN size",
    "INDEX lower upper size",
    "FIELD offset",
    "OPR type operation",
    "NEG type",
    "TRUNC",
    "ORD",
    "BOOL",
    "CALC operation",
    "NOT",
    "WITHIN lower upper",
    "JZ address",
    "JNZ address",
    "CALL level address",
    "LEAVE arguments",
    "RETURN arguments",
    "READ",
    "GET",
    "GETCHAR",
    "EOF",
    "PUT type text",
    "PUTCHAR text",
    "TEXT text",
];

fn forms() -> impl Iterator<Item = &'static str> {
    ICODE.into_iter().chain(ADDITIONS)
}

pub fn mnemonics() -> impl Iterator<Item = &'static str> {
    forms().map(mnemonic)
}

pub fn is_icode(name: &str) -> bool {
    form(name).is_some_and(|form| ICODE.contains(&form))
}

pub fn form(name: &str) -> Option<&'static str> {
    forms().find(|form| mnemonic(form).eq_ignore_ascii_case(name))
}

fn mnemonic(form: &str) -> &str {
    form.split_once(' ').map_or(form, |(mnemonic, _)| mnemonic)
}

type Checked<T> = Result<T, Box<Diagnostic>>;

/// Gives the label that has a name.
type Labels<'a, 'b> = &'b mut dyn FnMut(Word<'a>) -> Label;

pub fn instruction<'a>(name: Word, operands: &[Word<'a>], labels: Labels<'a, '_>) -> Checked<Op> {
    let form = form(name.text).ok_or_else(|| unknown(name))?;
    Ok(match (mnemonic(form), operands) {
        ("LDA", [level, offset]) => LDA(level.count()?, offset.integer()?),
        ("LDC", [ty, constant]) => constant.constant(ty.type_code()?)?,
        ("LDI", []) => LDI,
        ("STI", []) => STI,
        ("JMP", [to]) => JMP(to.target(labels)?),
        ("FJP", [to]) => FJP(to.target(labels)?),
        ("ADD", [ty]) => ADD(ty.number_type()?),
        ("SUB", []) => SUB,
        ("MUL", [ty]) => MUL(ty.number_type()?),
        ("INV", []) => INV,
        ("LES", [ty]) => LES(ty.type_code()?),
        ("IXA", [size]) => IXA(size.integer()?),
        ("FLT", []) => FLT,
        ("WRI", [ty]) => WRI(ty.type_code()?),
        ("REA", [ty]) => REA(ty.type_code()?),
        ("MST", [level]) => MST(level.count()?),
        ("JSR", [cells, to]) => JSR(cells.count()?, to.target(labels)?),
        ("ENT", [size]) => ENT(size.count()?),
        ("RET", []) => RET,
        ("CHK", [lower, upper]) => CHK(lower.integer()?, upper.integer()?),
        ("NOP", []) => NOP,
        ("DUP", []) => DUP,
        ("POP", []) => POP,
        ("LOAD", [level, offset]) => LOAD(level.count()?, offset.integer()?),
        ("SAVE", [level, offset]) => SAVE(level.count()?, offset.integer()?),
        ("FETCH", [size]) => FETCH(size.count()?),
        ("ASSIGN", [size]) => ASSIGN(size.count()?),
        ("INDEX", [lower, upper, size]) => INDEX(lower.integer()?, upper.integer()?, size.count()?),
        ("FIELD", [offset]) => FIELD(offset.count()?),
        ("OPR", [ty, operation]) => OPR(ty.type_code()?, operation.operation()?),
        ("NEG", [ty]) => NEG(ty.number_type()?),
        ("TRUNC", []) => TRUNC,
        ("ORD", []) => ORD,
        ("BOOL", []) => BOOL,
        ("CALC", [operation]) => CALC(operation.operation()?),
        ("NOT", []) => NOT,
        ("WITHIN", [lower, upper]) => WITHIN(lower.integer()?, upper.integer()?),
        ("JZ", [to]) => JZ(to.target(labels)?),
        ("JNZ", [to]) => JNZ(to.target(labels)?),
        ("CALL", [level, to]) => CALL(level.count()?, to.target(labels)?),
        ("LEAVE", [cells]) => LEAVE(cells.count()?),
        ("RETURN", [cells]) => RETURN(cells.count()?),
        ("READ", []) => READ,
        ("GET", []) => GET,
        ("GETCHAR", []) => GETCHAR,
        ("EOF", []) => EOF,
        ("PUT", [ty, end]) => PUT(ty.type_code()?, end.quoted()?),
        ("PUTCHAR", [end]) => PUTCHAR(end.quoted()?),
        ("TEXT", [text]) => TEXT(text.quoted()?),
        _ => return Err(miscounted(name, form, operands.len()).into()),
    })
}

fn unknown(name: Word) -> Diagnostic {
    let guess = words::did_you_mean(name.text, mnemonics());
    Diagnostic::error(name.span, format!("unknown instruction {}", words::quote(name.text)))
        .help(look_alike_advice(name.text).or(guess))
}

fn miscounted(name: Word, form: &str, found: usize) -> Diagnostic {
    let wanted = words::count(form.matches(' ').count(), "operand");
    Diagnostic::error(name.span, format!("{} takes {wanted}, not {found}", mnemonic(form)))
        .help(format!("write `{form}`; a comment begins with `;`"))
}

impl<'a> Word<'a> {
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

    fn target(&self, labels: Labels<'a, '_>) -> Checked<Target> {
        match self.text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            true => Ok(labels(*self).into()),
            false => self.count().map(Target::from),
        }
    }

    fn operation(&self) -> Checked<Operation> {
        self.expect(self.text.parse().ok(), "one of + - * / mod and or < <= = <> >= >")
    }

    fn quoted(&self) -> Checked<String> {
        let expected = r#"a text in quotes, whose escapes are \n \r \t \0 \\ \" and \u{…}"#;
        self.expect(text::unquote(self.text), expected)
    }

    fn type_code(&self) -> Checked<TypeCode> {
        let ty = [TypeCode::Integer, TypeCode::Real, TypeCode::Boolean]
            .into_iter()
            .find(|&it| self.text.parse() == Ok(it as u8));
        self.expect(ty, "the type 1 (integer), 2 (real) or 3 (Boolean)")
    }

    fn number_type(&self) -> Checked<TypeCode> {
        self.expect(
            self.type_code().ok().filter(|&it| it != TypeCode::Boolean),
            "the type 1 (integer) or 2 (real)",
        )
    }

    fn constant(&self, ty: TypeCode) -> Checked<Op> {
        match ty {
            TypeCode::Integer => self.integer().map(LDC),
            TypeCode::Real => self.expect(
                self.text.parse().ok().filter(|it: &f64| it.is_finite()).map(LDC),
                "a finite real",
            ),
            TypeCode::Boolean => self
                .expect(["0", "1"].contains(&self.text).then_some(LDC(self.text == "1")), "0 or 1"),
        }
    }
}
