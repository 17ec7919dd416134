//! ICode as text, in the columns that Cocktail's compiler prints.

use std::io::{self, Write};
use std::rc::Rc;

use super::{Address, Cell, Instr, Program, TypeCode};

/// The width of an operand's column.
const COLUMN: usize = 4;

/// Any program as an ICode file, which loads as the same program.
pub fn write(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", header(program.code.len()))?;
    if program.start != 0 {
        writeln!(out, "START {}", program.start)?;
    }
    write_lines(0..program.code.len(), out, |address, line| {
        write_address(address, line);
        write_instruction(program.code[address], &program.texts, COLUMN, line);
    })
}

/// Writes a line for each item, in any notation.
pub fn write_lines<T>(
    items: impl Iterator<Item = T>,
    out: &mut dyn Write,
    mut line: impl FnMut(T, &mut Vec<u8>),
) -> io::Result<()> {
    let mut text = Vec::new();
    for item in items {
        line(item, &mut text);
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
#[inline(always)]
fn write_address(address: usize, out: &mut Vec<u8>) {
    let (high, mut low) = (address / SMALL.len(), SMALL[address % SMALL.len()]);
    if high == 0 {
        out.push(b' ');
    } else {
        itoa::Buffer::new().format(high).bytes().for_each(|digit| out.push(digit));
        low = low.map(|digit| digit.max(b'0'));
    }
    out.extend_from_slice(&[low[0], low[1], low[2], low[3], b':', b' ', b' ', b' ']);
}

/// `LDA    0    3`
pub fn spell(program: &Program, address: Address) -> String {
    spelt(program.code[address as usize], &program.texts, COLUMN)
}

/// `LDA 0 3`
pub fn spell_tightly(instr: Instr, texts: &[Rc<str>]) -> String {
    spelt(instr, texts, 0)
}

fn spelt(instr: Instr, texts: &[Rc<str>], width: usize) -> String {
    let mut text = Vec::new();
    write_instruction(instr, texts, width, &mut text);
    String::from_utf8_lossy(&text).into_owned()
}

#[inline(always)]
fn write_instruction(instr: Instr, texts: &[Rc<str>], width: usize, out: &mut Vec<u8>) {
    let mut write = |name: &[u8; 3], numbers: &[i64]| write_words(name, numbers, width, out);
    match instr {
        Instr::Lda { level, offset } => write(b"LDA", &[level.into(), offset]),
        Instr::Ldc(Cell::Int(value)) => write(b"LDC", &[TypeCode::Integer as i64, value]),
        Instr::Ldc(Cell::Bool(value)) => write(b"LDC", &[TypeCode::Boolean as i64, value.into()]),
        Instr::Ldc(Cell::Real(value)) => {
            write(b"LDC", &[TypeCode::Real as i64]);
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
        addition => write_addition(addition, texts, width, out),
    }
}

fn write_addition(instr: Instr, texts: &[Rc<str>], width: usize, out: &mut Vec<u8>) {
    let (name, numbers): (&str, &[i64]) = match instr {
        Instr::Dup => ("DUP", &[]),
        Instr::Pop => ("POP", &[]),
        Instr::Load { level, offset } => ("LOAD", &[level.into(), offset]),
        Instr::Save { level, offset } => ("SAVE", &[level.into(), offset]),
        Instr::Fetch(cells) => ("FETCH", &[cells.into()]),
        Instr::Assign(cells) => ("ASSIGN", &[cells.into()]),
        Instr::Index { lower, upper, size } => ("INDEX", &[lower, upper, size.into()]),
        Instr::Field(offset) => ("FIELD", &[offset.into()]),
        Instr::Operate(ty, _) => ("OPR", &[ty as i64]),
        Instr::Negate(ty) => ("NEG", &[ty as i64]),
        Instr::Truncate => ("TRUNC", &[]),
        Instr::Ordinal => ("ORD", &[]),
        Instr::Truth => ("BOOL", &[]),
        Instr::Compute(_) => ("CALC", &[]),
        Instr::Not => ("NOT", &[]),
        Instr::Within(lower, upper) => ("WITHIN", &[lower, upper]),
        Instr::Branch { when, target } => (if when { "JNZ" } else { "JZ" }, &[target.into()]),
        Instr::Call { level, target } => ("CALL", &[level.into(), target.into()]),
        Instr::Leave { arguments, result: false } => ("LEAVE", &[arguments.into()]),
        Instr::Leave { arguments, result: true } => ("RETURN", &[arguments.into()]),
        Instr::ReadInto => ("READ", &[]),
        Instr::Get => ("GET", &[]),
        Instr::GetChar => ("GETCHAR", &[]),
        Instr::Eof => ("EOF", &[]),
        Instr::Put { ty, .. } => ("PUT", &[ty as i64]),
        Instr::PutChar { .. } => ("PUTCHAR", &[]),
        Instr::PutText(_) => ("TEXT", &[]),
        _ => ("NOP", &[]),
    };
    write_words(name.as_bytes(), numbers, width, out);
    let last = match instr {
        Instr::Operate(_, operation) | Instr::Compute(operation) => format!(" {operation}"),
        Instr::Put { end, .. } | Instr::PutChar { end } | Instr::PutText(end) => {
            format!(" {:?}", texts[end as usize])
        }
        _ => return,
    };
    out.extend(last.bytes());
}

#[inline(always)]
fn write_words(name: &[u8], numbers: &[i64], width: usize, out: &mut Vec<u8>) {
    out.extend_from_slice(name);
    for &number in numbers {
        write_number(number, width, out);
    }
}

/// Each number below 10,000, aligned to the right in four places.
static SMALL: [[u8; 4]; 10_000] = {
    let (mut table, mut number) = ([*b"   0"; 10_000], 1);
    while number < table.len() {
        let [_, a, b, c] = if number < 10 { *b"    " } else { table[number / 10] };
        table[number] = [a, b, c, b'0' + (number % 10) as u8];
        number += 1;
    }
    table
};

/// Appends a space and a number, aligned to the right. A listing is mostly this, hence the table.
#[inline(always)]
fn write_number(number: i64, width: usize, out: &mut Vec<u8>) {
    match usize::try_from(number).ok().and_then(|it| SMALL.get(it)).filter(|_| width == COLUMN) {
        Some(&[a, b, c, d]) => out.extend_from_slice(&[b' ', a, b, c, d]),
        None => write_any_number(number, width, out),
    }
}

fn write_any_number(number: i64, width: usize, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    out.resize(out.len() + 1 + width.saturating_sub(digits.len()), b' ');
    out.extend_from_slice(digits);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_printf_would() {
        for number in (-1_100..21_000).chain([100_007, 4_000_000_000]) {
            let mut text = Vec::new();
            write_address(number.max(0) as usize, &mut text);
            write_number(number, COLUMN, &mut text);
            assert_eq!(text, format!("{:5}:    {number:4}", number.max(0)).as_bytes());
        }
    }
}
