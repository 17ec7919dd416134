//! Makes an instruction of a line's words, or says what is wrong with them.

use super::line::Word;
use crate::machine::{Cell, Instr, Type};
use crate::source::{Diagnostic, words};
use crate::syntax::look_alike_advice;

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

pub fn form(name: &str) -> Option<&'static str> {
    FORMS.into_iter().find(|form| form[..3].eq_ignore_ascii_case(name))
}

type Checked<T> = Result<T, Box<Diagnostic>>;

pub fn instruction(name: Word, operands: &[Word]) -> Checked<Instr> {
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
