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
    line: impl Fn(usize, &mut Vec<u8>),
) -> io::Result<()> {
    let mut text = Vec::new();
    for address in program.start as usize..program.code.len() {
        line(address, &mut text);
        text.push(b'\n');
        if text.len() > 1 << 16 {
            out.write_all(&text)?;
            text.clear();
        }
    }
    out.write_all(&text)
}

fn header(length: usize) -> String {
    format!("Code: (Codelength ={length:4})")
}

/// `   12:   `
fn write_address(address: usize, out: &mut Vec<u8>) {
    pad(address as i64, 5, out);
    out.extend_from_slice(b":   ");
}

/// `LDA    0    3`
pub fn spell(instr: Instr) -> String {
    let mut text = Vec::new();
    write_instruction(instr, &mut text);
    String::from_utf8_lossy(&text).into_owned()
}

fn write_instruction(instr: Instr, out: &mut Vec<u8>) {
    let mut write = |name: &[u8; 3], operands: &[i64]| {
        out.extend_from_slice(name);
        for &operand in operands {
            out.push(b' ');
            pad(operand, 4, out);
        }
    };
    match instr {
        Instr::Lda { level, offset } => write(b"LDA", &[level.into(), offset]),
        Instr::Ldc(Cell::Int(value)) => write(b"LDC", &[Type::Integer as i64, value]),
        Instr::Ldc(Cell::Bool(value)) => write(b"LDC", &[Type::Boolean as i64, value.into()]),
        Instr::Ldc(Cell::Real(value)) => {
            write(b"LDC", &[Type::Real as i64]);
            out.extend(format!(" {}", real(value)).bytes());
        }
        Instr::Ldi => write(b"LDI", &[]),
        Instr::Sti => write(b"STI", &[]),
        Instr::Jmp(target) => write(b"JMP", &[target.into()]),
        Instr::Fjp(target) => write(b"FJP", &[target.into()]),
        Instr::Add(ty) => write(b"ADD", &[ty as i64]),
        Instr::Sub => write(b"SUB", &[]),
        Instr::Mul(ty) => write(b"MUL", &[ty as i64]),
        Instr::Inv => write(b"INV", &[]),
        Instr::Les(ty) => write(b"LES", &[ty as i64]),
        Instr::Ixa(size) => write(b"IXA", &[size]),
        Instr::Flt => write(b"FLT", &[]),
        Instr::Wri(ty) => write(b"WRI", &[ty as i64]),
        Instr::Rea(ty) => write(b"REA", &[ty as i64]),
        Instr::Mst(level) => write(b"MST", &[level.into()]),
        Instr::Jsr { parameters, target } => write(b"JSR", &[parameters.into(), target.into()]),
        Instr::Ent(size) => write(b"ENT", &[size.into()]),
        Instr::Ret => write(b"RET", &[]),
        Instr::Chk(lower, upper) => write(b"CHK", &[lower, upper]),
        addition => out.extend(format!("{addition:?}").bytes()),
    }
}

/// Appends a number, aligned to the right. A listing is mostly this, so it avoids `format!`.
fn pad(number: i64, width: usize, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    let end = out.len() + width.max(digits.len());
    out.extend_from_slice(&[b' '; 24]);
    out.truncate(end);
    out.iter_mut().rev().zip(digits.iter().rev()).for_each(|(place, &digit)| *place = digit);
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
