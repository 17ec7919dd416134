//! Records a run for the page: after each instruction, the registers and the cells that changed.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::evaluation::Numbering;
use super::narration::{Before, narrate};
use super::operands::Operands;
use super::routines;
use crate::eval::{NodeId, StepId};
use crate::limits;
use crate::machine::{Address, Cell, Console, Options, Origins, Program, Stepper, Stop, entry};
use crate::source::Source;

/// A program that is ready to run.
pub struct Run<'a> {
    pub program: &'a Program,
    pub origins: &'a dyn Origins,
    /// For each instruction, the node that it is code for.
    pub nodes: &'a [NodeId],
    /// For each instruction, what an emitter read for it. Empty if rules made the code.
    pub asked: &'a [Vec<StepId>],
    pub options: Options,
    pub input: &'a mut dyn Read,
}

impl Run<'_> {
    /// The instructions, each with where it came from and where it leads.
    pub(super) fn code(&self, operands: &Operands, numbering: &Numbering) -> Value {
        let instruction = |address: Address| {
            let node = self.nodes[address as usize];
            let asked = self.asked.get(address as usize).map_or(&[][..], Vec::as_slice);
            let (parts, sources) = operands.explain(&self.origins.spell(address), node, asked);
            let target = self.program.code[address as usize].target();
            let node = numbering.of(node);
            json!({ "address": address, "node": node, "parts": parts, "sources": sources, "target": target })
        };
        (self.program.start..self.program.code.len() as Address).map(instruction).collect()
    }
}

pub fn record(run: &mut Run, source: &Source) -> Value {
    let Run { program, origins, options, .. } = *run;
    let mut recorder = Recorder::new(Stepper::new(program, options));
    let (ending, cut) = match recorder.run(run.input) {
        Ok(true) => ("The program has ended.".to_owned(), false),
        Ok(false) => (
            format!(
                "The recording was cut after {} steps. The program goes on.",
                recorder.machine.steps
            ),
            true,
        ),
        Err(Stop::Fault(fault)) => {
            (fault.report(program, origins, source).render_short(source), false)
        }
        Err(Stop::CannotRead(error) | Stop::CannotWrite(error)) => {
            (format!("cannot read the input: {error}"), false)
        }
    };
    let entered: Vec<_> = recorder.routines.iter().map(|&entry| origins.routine(entry)).collect();
    let (routines, shapes) = routines::describe(&entered);
    json!({
        "moments": recorder.moments,
        "sentences": Value::from_iter(recorder.sentences),
        "frames": recorder.frames,
        "routines": routines,
        "shapes": shapes,
        "ending": ending,
        "cut": cut,
    })
}

struct Recorder<'a> {
    machine: Stepper<'a>,
    /// The store as the page will have it. `None` shows as undefined.
    known: Vec<Option<Cell>>,
    moments: Vec<Value>,
    sentences: IndexSet<String>,
    frames: Vec<Value>,
    /// The frames that exist now, by their numbers in `frames`.
    active: Vec<usize>,
    routines: IndexSet<Address>,
    /// What has been recorded, in cells and bytes of output.
    volume: usize,
}

impl<'a> Recorder<'a> {
    fn new(machine: Stepper<'a>) -> Recorder<'a> {
        let (known, moments, sentences, frames, active, routines) = Default::default();
        Recorder { machine, known, moments, sentences, frames, active, routines, volume: 0 }
    }

    /// Tells whether the program came to its end.
    fn run(&mut self, input: &mut dyn Read) -> Result<bool, Stop> {
        let printed = RefCell::new(Vec::new());
        let mut output = Shared(&printed);
        let mut console = Console::new(input, &mut output);
        self.note(None, &[]);
        while self.machine.steps < limits::PAGE_STEPS && self.volume < limits::PAGE_VOLUME {
            let before = Before::of(&self.machine);
            let goes_on = self.machine.step(&mut console)?;
            self.note(Some(before), &printed.take());
            if !goes_on {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Records the state after an instruction, or at the start.
    fn note(&mut self, before: Option<Before>, printed: &[u8]) {
        let (address, old_sp) = before.as_ref().map_or((None, 0), |it| (Some(it.address), it.sp));
        let sentence = before.map(|it| narrate(&it, &self.machine)).unwrap_or_default();
        let (sentence, _) = self.sentences.insert_full(sentence);
        let (changes, frame) = (self.changes(old_sp), self.frame());
        self.volume += changes.len() + printed.len();
        let (pc, sp, printed) =
            (self.machine.pc, self.machine.store.sp(), String::from_utf8_lossy(printed));
        self.moments.push(json!([address, pc, sp, frame, changes, printed, sentence]));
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
            let moment = self.moments.len();
            self.frames.push(
                json!({ "base": base, "routine": routine, "caller": caller, "moment": moment }),
            );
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
