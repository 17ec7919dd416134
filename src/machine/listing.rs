//! ICode as text, in the columns that Cocktail's compiler prints.

use std::io::{self, Write};

use super::{Cell, Instr, Program, Type};

/// The listing of a program that is all ICode.
pub fn write(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", header(program.code.len()))?;
    write_lines(program, out, |address, line| {
        write_address(address, line);
        write_instruction(program.code[address], line);
    })
}

/// Writes a line for each instruction, in any notation.
pub fn write_lines(
    program: &Program,
    out: &mut dyn Write,
    line: impl Fn(usize, &mut String),
) -> io::Result<()> {
    let mut text = String::new();
    for address in program.start as usize..program.code.len() {
        line(address, &mut text);
        text.push('\n');
        if text.len() > 1 << 16 {
            out.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    out.write_all(text.as_bytes())
}

fn header(length: usize) -> String {
    format!("Code: (Codelength ={length:4})")
}

/// `   12:   `
fn write_address(address: usize, out: &mut String) {
    pad(itoa::Buffer::new().format(address), 5, out);
    out.push_str(":   ");
}

/// `LDA    0    3`
pub fn spell(instr: Instr) -> String {
    let mut text = String::new();
    write_instruction(instr, &mut text);
    text
}

fn write_instruction(instr: Instr, out: &mut String) {
    let mut write = |name: &str, operands: &[i64]| {
        out.push_str(name);
        for &operand in operands {
            out.push(' ');
            pad(itoa::Buffer::new().format(operand), 4, out);
        }
    };
    match instr {
        Instr::Lda { level, offset } => write("LDA", &[level.into(), offset]),
        Instr::Ldc(Cell::Int(value)) => write("LDC", &[Type::Integer as i64, value]),
        Instr::Ldc(Cell::Bool(value)) => write("LDC", &[Type::Boolean as i64, value.into()]),
        Instr::Ldc(Cell::Real(value)) => {
            write("LDC", &[Type::Real as i64]);
            out.extend([" ", &real(value)]);
        }
        Instr::Ldi => write("LDI", &[]),
        Instr::Sti => write("STI", &[]),
        Instr::Jmp(target) => write("JMP", &[target.into()]),
        Instr::Fjp(target) => write("FJP", &[target.into()]),
        Instr::Add(ty) => write("ADD", &[ty as i64]),
        Instr::Sub => write("SUB", &[]),
        Instr::Mul(ty) => write("MUL", &[ty as i64]),
        Instr::Inv => write("INV", &[]),
        Instr::Les(ty) => write("LES", &[ty as i64]),
        Instr::Ixa(size) => write("IXA", &[size]),
        Instr::Flt => write("FLT", &[]),
        Instr::Wri(ty) => write("WRI", &[ty as i64]),
        Instr::Rea(ty) => write("REA", &[ty as i64]),
        Instr::Mst(level) => write("MST", &[level.into()]),
        Instr::Jsr { parameters, target } => write("JSR", &[parameters.into(), target.into()]),
        Instr::Ent(size) => write("ENT", &[size.into()]),
        Instr::Ret => write("RET", &[]),
        Instr::Chk(lower, upper) => write("CHK", &[lower, upper]),
        addition => out.push_str(&format!("{addition:?}")),
    }
}

fn pad(digits: &str, width: usize, out: &mut String) {
    (digits.len()..width).for_each(|_| out.push(' '));
    out.push_str(digits);
}

/// The shortest text that reads back as the same real.
pub fn real(value: f64) -> String {
    c_exponent(&format!("{value:?}").to_ascii_uppercase())
}

/// Rewrites Rust's `1.5E-7` as C's `1.5E-07`.
pub fn c_exponent(number: &str) -> String {
    match number
        .split_once('E')
        .and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?)))
    {
        Some((digits, exponent)) => format!("{digits}E{exponent:+03}"),
        None => number.to_owned(),
    }
}
