//! Says what an instruction did, as the rest of a sentence that begins with "It".
//!
//! `@7` stands for cell 7, and `&7` for the largest part that begins there. The page puts in the names.

use crate::machine::{Address, Cell, Instr, Stepper};
use crate::source::words;

/// What a sentence needs of the machine before the instruction.
pub struct Before {
    pub address: Address,
    pub sp: usize,
    top: Cell,
    /// The cell below the top one.
    second: Cell,
}

impl Before {
    pub fn of(machine: &Stepper) -> Before {
        let (cells, sp) = (machine.store.cells(), machine.store.sp());
        Before { address: machine.pc, sp, top: cells[sp], second: cells[sp - 1] }
    }
}

pub fn narrate(before: &Before, machine: &Stepper) -> String {
    let Before { address, top, second, .. } = *before;
    let (store, pc) = (&machine.store, machine.pc);
    let result = store.cells()[store.sp()];
    let place = |level: u32, offset: i64| store.base(level).unwrap_or(0).saturating_add(offset);
    let reached = if let Cell::Adr(place) = result { place } else { 0 };
    let computed = |sign: &str| format!("replaced {second} {sign} {top} by the result, {result}.");
    match machine.program.code[address as usize] {
        Instr::Lda { level, offset } => {
            let (way, place) = (following(level), place(level, offset));
            format!("{way}pushed the address of &{place}, which has offset {offset}.")
        }
        Instr::Load { level, offset } => {
            let (way, value) = (following(level), value(result));
            format!("{way}pushed {value}, which is in @{}.", place(level, offset))
        }
        Instr::Save { level, offset } => {
            format!("{}stored {} in @{}.", following(level), value(top), place(level, offset))
        }
        Instr::Ldc(constant) => format!("pushed the constant {constant}."),
        Instr::Ldi | Instr::Fetch(1) => {
            format!("replaced the address of {top} by what is there, {}.", value(result))
        }
        Instr::Fetch(count) => format!("pushed a copy of the {count} cells from {top} on."),
        Instr::Sti | Instr::Assign(1) => format!("stored {} in {second}.", value(top)),
        Instr::Assign(count) => {
            format!("stored the top {count} cells, from @{} on.", store.changed.start)
        }
        Instr::Jmp(target) => format!("jumped to {target}."),
        Instr::Fjp(_) | Instr::Branch { .. } if pc == address + 1 => {
            format!("popped {top}, and so went straight on.")
        }
        Instr::Fjp(_) | Instr::Branch { .. } => format!("popped {top}, and so jumped to {pc}."),
        Instr::Add(_) => computed("+"),
        Instr::Sub => computed("-"),
        Instr::Mul(_) => computed("*"),
        Instr::Les(_) => computed("<"),
        Instr::Operate(_, operation) | Instr::Compute(operation) => {
            computed(&operation.to_string())
        }
        Instr::Inv | Instr::Not | Instr::Negate(_) => {
            format!("negated {top}, which gives {result}.")
        }
        Instr::Flt => format!("turned the integer {top} into the real {result}."),
        Instr::Truncate | Instr::Ordinal => format!("turned {top} into the integer {result}."),
        Instr::Truth => format!("turned the integer {top} into {result}."),
        Instr::Chk(lower, upper) => format!("checked that {top} lies within {lower}..{upper}."),
        Instr::Within(lower, upper) => {
            format!("tested whether {top} lies within {lower}..{upper}, which gives {result}.")
        }
        Instr::Ixa(_) => format!("moved the address on by {top} elements, to cell {reached}."),
        Instr::Index { lower, upper, .. } => {
            format!(
                "checked that {top} lies within {lower}..{upper}, and moved the address on to that element, at cell {reached}."
            )
        }
        Instr::Field(_) => format!("moved the address on to the field, at cell {reached}."),
        Instr::Mst(level) => format!(
            "began a frame for a call: a static link to @{}, a dynamic link to the caller, and \
             room for the return address.",
            place(level, 0)
        ),
        Instr::Jsr { target, .. } => format!(
            "entered @{}, saved the return address {}, and jumped to {target}.",
            store.ap,
            address + 1
        ),
        Instr::Call { target, .. } => format!(
            "began @{} with its two links and the return address {}, and jumped to {target}.",
            store.ap,
            address + 1
        ),
        Instr::Ent(0) => "began a procedure that needs no more room.".to_owned(),
        Instr::Ent(size) => {
            format!("reserved {} for variables.", words::count(size as usize, "cell"))
        }
        Instr::Ret | Instr::Leave { .. } if pc == 0 => "ended the program.".to_owned(),
        Instr::Leave { result: true, .. } => {
            format!("dropped the frame, and returned {result} to @{}, at {pc}.", store.ap)
        }
        Instr::Ret | Instr::Leave { .. } => {
            format!(
                "dropped the frame, and followed its dynamic link back to @{}, at {pc}.",
                store.ap
            )
        }
        Instr::Rea(_) | Instr::Get => format!("read {result} and pushed it."),
        Instr::GetChar => format!("read a character and pushed its code, {result}."),
        Instr::ReadInto => format!("read a number into {top}."),
        Instr::Eof => format!("tested whether the input has ended, which gives {result}."),
        Instr::Wri(_) | Instr::Put { .. } => format!("popped {top} and printed it."),
        Instr::PutChar { .. } => format!("popped {top} and printed the character with that code."),
        Instr::PutText(_) => "printed its text.".to_owned(),
        Instr::Dup => format!("pushed a copy of {}.", value(top)),
        Instr::Pop => format!("dropped {}.", value(top)),
        Instr::Nop => "did nothing: it only marks a place.".to_owned(),
    }
}

fn following(level: u32) -> String {
    match level {
        0 => String::new(),
        _ => format!("followed {} and ", words::count(level as usize, "static link")),
    }
}

fn value(cell: Cell) -> String {
    match cell {
        Cell::Adr(place) => format!("the address of &{place}"),
        Cell::Undef { .. } => "an undefined value".to_owned(),
        _ => cell.to_string(),
    }
}
