//! Runs the rules, on a register machine whose stack is on the heap.
//!
//! `assemble` and `translate` make its instructions, `execute` is its inner loop, and `services` has
//! the instructions that the loop leaves to others.

mod assemble;
mod choice;
mod execute;
mod fault;
mod icode;
mod instruction;
mod library;
mod print;
mod services;
mod store;
mod streams;
mod trace;
mod translate;
mod writer;

pub use assemble::assemble;
pub use fault::Halt;
pub use instruction::Image;
pub use store::{Word, coordinate, position};
pub use streams::{Streams, Target};

use choice::Selections;
use execute::{Pause, WINDOW};
use fault::Problem;
use instruction::{MATCHED_FIELDS, Reg, Service};
use store::Texts;
use streams::Outputs;

use super::files::Files;
use super::front::{Constructor, Kind, Library, Program, Routine};
use crate::limits;

#[derive(Clone, Copy)]
pub struct Options {
    pub max_steps: Option<u64>,
    /// In cells of eight bytes.
    pub max_store: u64,
}

pub struct Machine<'a> {
    program: &'a Program,
    image: &'a Image,
    files: &'a Files,
    options: Options,
    outputs: Outputs<'a>,

    pc: usize,
    /// Where the registers of the innermost call begin in `stack`.
    base: usize,
    stack: Vec<Word>,
    /// The first `depth` of them are the calls in progress.
    frames: Vec<Frame>,
    depth: usize,
    steps_left: u64,

    /// The fields of terms, up to `top`.
    terms: Vec<Word>,
    top: usize,
    /// The context variables, and then the fields of the tables' entries.
    cells: Vec<Option<Word>>,
    texts: Texts,
    selections: Selections,
    library: library::State,
}

/// Where a call was made, and the caller's registers.
#[derive(Clone, Copy, Default)]
struct Frame {
    site: u32,
    base: u32,
}

/// The least that a full stack or store grows by, in cells.
const GROWTH: usize = 1 << 10;

impl<'a> Machine<'a> {
    pub fn new(
        (program, image, files): (&'a Program, &'a Image, &'a Files),
        options: Options,
        streams: Streams<'a>,
    ) -> Machine<'a> {
        let opens_files = |predicate: &Routine| predicate.library == Some(Library::OpenOutput);
        Machine {
            program,
            image,
            files,
            options,
            outputs: Outputs::new(streams, program.predicates.iter().any(opens_files)),
            pc: 0,
            base: 0,
            stack: vec![0; WINDOW],
            frames: vec![Frame::default()],
            depth: 0,
            steps_left: options.max_steps.unwrap_or(u64::MAX),
            terms: vec![0; MATCHED_FIELDS],
            top: 0,
            cells: vec![None; program.context_variables],
            texts: image.texts.clone(),
            selections: Selections::default(),
            library: library::State::default(),
        }
    }

    /// Elaborates a grammar rule or the root, with the coordinate of its phrase and the values of its
    /// symbols, and gives its outputs.
    pub fn reduce(
        &mut self,
        (predicate, rule): (usize, usize),
        phrase: Word,
        values: &[Word],
    ) -> Result<&[Word], Halt> {
        let outputs = self.program.predicates[predicate].outputs.len();
        let end = outputs + 1 + values.len();
        self.stack.resize(self.stack.len().max(end), 0);
        self.stack[outputs] = phrase;
        self.stack[outputs + 1..end].copy_from_slice(values);
        (self.pc, self.base, self.depth) = (self.image.rules[predicate][rule] as usize, 0, 1);
        self.step().and_then(|()| self.run()).map_err(|problem| self.halt(problem))?;
        Ok(&self.stack[..outputs])
    }

    /// The word for a string or an identifier.
    pub fn text(&mut self, text: &str) -> Word {
        self.texts.word(text.as_bytes())
    }

    /// Writes out what is pending, unless writing has failed and would leave half a file.
    pub fn finish(mut self, result: Result<(), Halt>) -> Result<(), Halt> {
        match result {
            Err(Halt::CannotWrite(_)) => result,
            _ => result.and(self.outputs.finish().map_err(Halt::CannotWrite)),
        }
    }

    fn run(&mut self) -> Result<(), Problem> {
        loop {
            match self.execute() {
                Pause::Serve(index) => match self.image.services[index as usize] {
                    Service::Halt => return Ok(()),
                    service => self.pc = self.serve(service)?,
                },
                Pause::Overflow => return Err(Problem::Overflow),
                Pause::DivisionByZero => return Err(Problem::DivisionByZero),
                Pause::Terms(fields) => {
                    let room = self.room()?;
                    grow(&mut self.terms, self.top + fields + MATCHED_FIELDS, room)?;
                }
                Pause::Call(_) if self.steps_left == 0 => return Err(Problem::Steps),
                Pause::Call(_) if self.depth >= limits::GENTLE_CALL_DEPTH => {
                    return Err(Problem::Depth);
                }
                Pause::Call(base) => {
                    let room = self.room()?;
                    grow(&mut self.stack, base + WINDOW, room)?;
                    let room = self.room()?.min(limits::GENTLE_CALL_DEPTH - self.frames.len());
                    grow(&mut self.frames, self.depth + 1, room)?;
                }
            }
        }
    }

    fn step(&mut self) -> Result<(), Problem> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Problem::Steps)?;
        Ok(())
    }

    /// The cells that are still to be had.
    fn room(&self) -> Result<usize, Problem> {
        let calls = self.stack.len() - WINDOW + self.frames.len();
        let bytes = self.texts.bytes() + self.selections.bytes() + self.library.bytes();
        let used = calls + self.terms.len() + 2 * self.cells.len() + bytes / size_of::<Word>();
        (self.options.max_store as usize).checked_sub(used).ok_or(Problem::Store)
    }

    fn get(&self, register: impl Into<usize>) -> Word {
        self.stack[self.base + register.into()]
    }

    fn set(&mut self, register: Reg, value: Word) {
        self.stack[self.base + usize::from(register)] = value;
    }

    fn functor(&self, term: Word) -> &'a Constructor {
        &self.program.functors[store::functor(term) as usize]
    }

    fn field(&self, term: Word, index: usize) -> Option<(Word, Kind)> {
        let kind = *self.functor(term).fields.get(index)?;
        Some((self.terms[store::address(term) + index], kind))
    }
}

/// Makes `cells` at least `needed` long, with some to spare, but adds no more than `room`.
fn grow<T: Clone + Default>(cells: &mut Vec<T>, needed: usize, room: usize) -> Result<(), Problem> {
    let missing = needed.saturating_sub(cells.len());
    if missing > room {
        return Err(Problem::Store);
    }
    if missing > 0 {
        let added = (missing + GROWTH + cells.len() / 16).min(missing.max(room / 4));
        cells.try_reserve_exact(added).map_err(|_| Problem::Memory)?;
        cells.resize(cells.len() + added, T::default());
    }
    Ok(())
}
