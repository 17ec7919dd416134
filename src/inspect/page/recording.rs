//! Records a run for the page: after each instruction, the registers and the cells that changed.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::evaluation::Numbering;
use crate::eval::{Attributed, NodeId};
use crate::limits;
use crate::machine::{Address, Cell, Console, Options, Origins, Program, Stepper, Stop, entry};

/// A program that is ready to run.
pub struct Run<'a> {
    pub program: &'a Program,
    pub origins: &'a dyn Origins,
    /// For each instruction, the node that it is code for.
    pub nodes: &'a [NodeId],
    pub options: Options,
    pub input: &'a mut dyn Read,
}

pub fn record(run: Run, tree: &dyn Attributed, numbering: &Numbering) -> Value {
    let Run { program, origins, nodes, options, input } = run;
    let mut recorder = Recorder::new(Stepper::new(program, options));
    let (ending, cut) = match recorder.run(input) {
        Ok(true) => ("The program has ended.".to_owned(), false),
        Ok(false) => (
            format!(
                "The recording was cut after {} steps. The program goes on.",
                recorder.machine.steps
            ),
            true,
        ),
        Err(Stop::Fault(fault)) => (
            fault.report(program, origins, tree.tree().source()).render_short(tree.tree().source()),
            false,
        ),
        Err(Stop::CannotRead(error) | Stop::CannotWrite(error)) => {
            (format!("cannot read the input: {error}"), false)
        }
    };
    let routine = |&entry: &Address| {
        let routine = origins.routine(entry);
        let variables = routine
            .variables
            .iter()
            .map(|it| json!({ "name": it.name, "offset": it.offset, "size": it.size }));
        json!({ "name": routine.name, "variables": variables.collect::<Value>() })
    };
    let line = |address: Address| {
        let node = numbering.of(nodes[address as usize]);
        json!({ "address": address, "text": origins.spell(address), "node": node })
    };
    json!({
        "code": (program.start..program.code.len() as Address).map(line).collect::<Value>(),
        "moments": recorder.moments,
        "frames": recorder.frames,
        "routines": recorder.routines.iter().map(routine).collect::<Value>(),
        "ending": ending,
        "cut": cut,
    })
}

struct Recorder<'a> {
    machine: Stepper<'a>,
    /// The store as the page will have it. `None` shows as undefined.
    known: Vec<Option<Cell>>,
    moments: Vec<Value>,
    frames: Vec<Value>,
    /// The frames that exist now, by their numbers in `frames`.
    active: Vec<usize>,
    routines: IndexSet<Address>,
    /// What has been recorded, in cells and bytes of output.
    volume: usize,
}

impl<'a> Recorder<'a> {
    fn new(machine: Stepper<'a>) -> Recorder<'a> {
        let (known, moments, frames, active, routines) = Default::default();
        Recorder { machine, known, moments, frames, active, routines, volume: 0 }
    }

    /// Tells whether the program came to its end.
    fn run(&mut self, input: &mut dyn Read) -> Result<bool, Stop> {
        let printed = RefCell::new(Vec::new());
        let mut output = Shared(&printed);
        let mut console = Console::new(input, &mut output);
        self.note(None, 0, &[]);
        while self.machine.steps < limits::PAGE_STEPS && self.volume < limits::PAGE_VOLUME {
            let (address, sp) = (self.machine.pc, self.machine.store.sp());
            let goes_on = self.machine.step(&mut console)?;
            self.note(Some(address), sp, &printed.take());
            if !goes_on {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Records the state after the instruction at `address`.
    fn note(&mut self, address: Option<Address>, old_sp: usize, printed: &[u8]) {
        let (changes, frame) = (self.changes(old_sp), self.frame());
        self.volume += changes.len() + printed.len();
        let (pc, sp, printed) =
            (self.machine.pc, self.machine.store.sp(), String::from_utf8_lossy(printed));
        self.moments.push(json!([address, pc, sp, frame, changes, printed]));
    }

    /// An instruction changes only the top of the stack, and the cells that it stores in.
    fn changes(&mut self, old_sp: usize) -> Vec<(usize, String)> {
        let stored = std::mem::take(&mut self.machine.store.changed);
        let cells = self.machine.store.cells();
        self.known.resize(self.known.len().max(cells.len()), None);
        let top = old_sp.min(cells.len() - 1).max(1)..cells.len();
        // Looking at a cell is far cheaper than recording it, but it is not free.
        self.volume += (top.len() + stored.len()) / 256;
        let change = |place: usize| {
            let cell = cells.get(place).copied()?;
            let now = Some(cell).filter(|cell| !matches!(cell, Cell::Undef { .. }));
            (std::mem::replace(&mut self.known[place], now) != now)
                .then(|| (place, cell.to_string()))
        };
        stored.chain(top).filter_map(change).take(limits::PAGE_VOLUME).collect()
    }

    /// The number of the current frame.
    fn frame(&mut self) -> usize {
        let calls = &self.machine.calls;
        self.active.truncate(calls.len() + 1);
        if self.active.len() == calls.len() {
            let (routine, _) = self
                .routines
                .insert_full(entry(calls.last().map(|call| call.0), self.machine.program));
            let (base, caller) = (self.machine.store.ap, self.active.last());
            self.frames.push(json!({ "base": base, "routine": routine, "caller": caller }));
            self.active.push(self.frames.len() - 1);
        }
        self.active[calls.len()]
    }
}

/// Lets the recorder take the output while the console holds on to its writer.
struct Shared<'a>(&'a RefCell<Vec<u8>>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
