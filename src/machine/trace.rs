//! `--trace-exec`: each instruction with the registers and the top of the stack.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::store::MARK_SIZE;
use super::{
    Address, Cell, Console, Instr, Options, Origins, Program, Routine, Stepper, Stop, Variable,
    entry,
};

const CELLS_SHOWN: usize = 4;
const FRAMES_SHOWN: usize = 4;
const VARIABLES_SHOWN: usize = 12;

pub fn run_traced(
    program: &Program,
    origins: &dyn Origins,
    options: Options,
    console: &mut Console,
    out: &mut dyn Write,
) -> Result<(), Stop> {
    let (mut machine, mut routines) = (Stepper::new(program, options), FxHashMap::default());
    let mut just_called = false;
    writeln!(
        out,
        "   PC  {:<24}    AP    SP  top of the stack, after the instruction",
        "instruction"
    )
    .map_err(Stop::CannotWrite)?;
    loop {
        let (address, depth) = (machine.pc, machine.calls.len());
        // The trace and the program's own output must appear in their true order.
        if does_input_or_output(program.code[address as usize]) {
            out.flush().map_err(Stop::CannotWrite)?;
        }
        let stepped = machine.step(console);
        console.flush().map_err(Stop::CannotWrite)?;
        let goes_on = stepped?;
        let (ap, sp, top) = (machine.store.ap, machine.store.sp(), top(machine.store.cells()));
        writeln!(out, "{address:>5}  {:<24} {ap:>5} {sp:>5}  {top}", origins.spell(address))
            .map_err(Stop::CannotWrite)?;
        // A frame is complete one instruction after the call, when its variables have their room.
        if std::mem::replace(&mut just_called, machine.calls.len() > depth) {
            write_frames(&machine, origins, &mut routines, out).map_err(Stop::CannotWrite)?;
        }
        if !goes_on {
            return Ok(());
        }
    }
}

fn does_input_or_output(instr: Instr) -> bool {
    use Instr::*;
    matches!(instr, Rea(_) | ReadInto | Get | GetChar | Eof)
        || matches!(instr, Wri(_) | Put { .. } | PutChar { .. } | PutText(_))
}

fn top(cells: &[Cell]) -> String {
    let first = cells.len().saturating_sub(CELLS_SHOWN).max(1);
    format!("{}{}", if first > 1 { "…, " } else { "" }, joined(&cells[first..]))
}

fn joined(cells: &[Cell]) -> String {
    cells.iter().map(Cell::to_string).collect::<Vec<_>>().join(", ")
}

/// `routines` keeps what `origins` has told, by entry address.
fn write_frames(
    machine: &Stepper,
    origins: &dyn Origins,
    routines: &mut FxHashMap<Address, Routine>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let cells = machine.store.cells();
    for depth in (0..=machine.calls.len()).rev().take(FRAMES_SHOWN) {
        let call = depth.checked_sub(1).map(|index| machine.calls[index]);
        let (entry, base) =
            (entry(call.map(|call| call.0), machine.program), call.map_or(1, |call| call.1));
        let routine = routines.entry(entry).or_insert_with(|| origins.routine(entry));
        let link = |cell: &Cell| match *cell {
            Cell::Adr(place) => place.to_string(),
            Cell::Mark(address) => address.to_string(),
            other => other.to_string(),
        };
        write!(out, "       | frame of {} at {base}", routine.name)?;
        let names = ["static link", "dynamic link", "return address"];
        for (name, cell) in names.iter().zip(cells.iter().skip(base).take(MARK_SIZE)) {
            write!(out, ", {name} {}", link(cell))?;
        }
        let end = machine.calls.get(depth).map_or(cells.len(), |above| above.1.min(cells.len()));
        let shown = routine.variables.iter().take(VARIABLES_SHOWN);
        let mut values: Vec<_> = shown.filter_map(|it| variable(it, base, &cells[..end])).collect();
        values.extend((routine.variables.len() > VARIABLES_SHOWN).then(|| "…".to_owned()));
        writeln!(out, "{}{}", if values.is_empty() { "" } else { ": " }, values.join(", "))?;
    }
    match (machine.calls.len() + 1).saturating_sub(FRAMES_SHOWN) {
        0 => Ok(()),
        hidden => writeln!(out, "       | … and {hidden} more"),
    }
}

/// `name = value`, if the variable is on the stack yet.
fn variable(variable: &Variable, base: usize, cells: &[Cell]) -> Option<String> {
    let first = base.checked_add_signed(variable.offset as isize)?;
    let value = match cells.get(first..)?.get(..variable.size as usize)? {
        [cell] => cell.to_string(),
        all if all.len() <= CELLS_SHOWN => format!("[{}]", joined(all)),
        all => format!("[{}, …]", joined(&all[..CELLS_SHOWN])),
    };
    Some(format!("{} = {value}", variable.name))
}
