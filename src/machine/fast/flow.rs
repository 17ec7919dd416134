//! Finds the procedures of a program, how they nest, and the height of the stack everywhere.

use rustc_hash::FxHashMap;

use crate::machine::store::MARK_SIZE;
use crate::machine::{Address, Instr, Program};

/// The executor has a base register for each level, named by a byte. Register 0 is for constants.
const DEEPEST_LEVEL: u8 = u8::MAX;
const MARK: u32 = MARK_SIZE as u32;

pub struct Flow {
    /// A procedure comes after one that calls it. The first is the main program.
    pub routines: Vec<Routine>,
    pub routine_at: FxHashMap<Address, usize>,
    /// The state before each instruction; `None` if it cannot be reached.
    pub states: Vec<Option<State>>,
    /// Whether an instruction can be reached other than from the one before.
    pub is_target: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Routine {
    pub entry: Address,
    pub parent: Option<usize>,
    /// 1 for the main program.
    pub level: u8,
    /// The cells between the mark and the local variables.
    pub parameters: u32,
    /// `None` if it never returns.
    pub exit: Option<Exit>,
}

/// How a procedure returns.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Exit {
    /// The cells that it drops below its frame.
    pub arguments: u32,
    pub result: bool,
}

impl Exit {
    fn of(instr: Instr) -> Option<Exit> {
        match instr {
            Instr::Ret => Some(Exit::default()),
            Instr::Leave { arguments, result } => Some(Exit { arguments, result }),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State {
    pub routine: u32,
    /// The cells from the frame's base to the top.
    pub height: u32,
    /// Whether an MST is waiting for its JSR.
    calling: bool,
}

impl Flow {
    /// The procedure whose frame is `steps` static links from that of `routine`.
    pub fn ancestor(&self, routine: usize, steps: u32) -> Option<usize> {
        (0..steps).try_fold(routine, |routine, _| self.routines[routine].parent)
    }
}

/// `None` if the heights or the nesting are not the same on every path.
pub fn analyse(program: &Program) -> Option<Flow> {
    let exit = Some(Exit::default());
    let main = Routine { entry: program.start, parent: None, level: 1, parameters: 0, exit };
    let (states, is_target) = (vec![None; program.code.len()], vec![false; program.code.len()]);
    let routine_at = FxHashMap::from_iter([(program.start, 0)]);
    let flow = Flow { routines: vec![main], routine_at, states, is_target };
    let searched = vec![false; program.code.len()];
    let mut walker = Walker { code: &program.code, flow, waiting: Vec::new(), searched };
    let mut routine = 0;
    while let Some(&Routine { entry, parameters, .. }) = walker.flow.routines.get(routine) {
        let state = State {
            routine: routine as u32,
            height: parameters.checked_add(MARK)?,
            calling: false,
        };
        walker.waiting.push((entry, state));
        while let Some((address, state)) = walker.waiting.pop() {
            *walker.flow.is_target.get_mut(address as usize)? = true;
            walker.walk(address, state)?;
        }
        routine += 1;
    }
    Some(walker.flow)
}

struct Walker<'a> {
    code: &'a [Instr],
    flow: Flow,
    waiting: Vec<(Address, State)>,
    /// The instructions that `find_exit` has seen.
    searched: Vec<bool>,
}

impl Walker<'_> {
    /// Follows straight code until it ends or joins what is known.
    fn walk(&mut self, start: Address, mut state: State) -> Option<()> {
        // For each open MST, the height below its mark and its level.
        let mut marks: Vec<(u32, u32)> = Vec::new();
        for address in start as usize.. {
            state.calling = !marks.is_empty();
            if let Some(known) = self.flow.states.get_mut(address)?.replace(state) {
                return (known == state && !state.calling).then_some(());
            }
            let instr = self.code[address];
            let (mut popped, mut pushed) = effect(instr)?;
            let callee = match instr {
                Instr::Mst(level) => {
                    marks.push((state.height, level));
                    None
                }
                Instr::Jsr { parameters, target } => {
                    let below = state.height.checked_sub(popped)?;
                    let (_, level) = marks.pop().filter(|mark| mark.0 == below)?;
                    Some(self.call(state, level, target, parameters)?)
                }
                Instr::Call { level, target } => Some(self.call(state, level, target, 0)?),
                _ => None,
            };
            if let Some(exit) = callee.and_then(|callee| callee.exit) {
                (popped, pushed) = (popped.checked_add(exit.arguments)?, exit.result.into());
            }
            let below = state.height.checked_sub(popped)?;
            let floor =
                marks.last().filter(|_| !matches!(instr, Instr::Mst(_))).map_or(0, |mark| mark.0)
                    + MARK;
            state.height =
                below.checked_add(pushed).filter(|&it| below >= floor && it < i32::MAX as u32)?;
            if let Instr::Jmp(target) | Instr::Fjp(target) | Instr::Branch { target, .. } = instr {
                // A jump to 0 stops the machine.
                (target != 0 && marks.is_empty()).then(|| self.waiting.push((target, state)))?;
            }
            if let Some(exit) = Exit::of(instr) {
                return (self.flow.routines[state.routine as usize].exit == Some(exit))
                    .then_some(());
            }
            if matches!(instr, Instr::Jmp(_)) || callee.is_some_and(|it| it.exit.is_none()) {
                break;
            }
        }
        Some(())
    }

    /// The procedure that is called.
    fn call(
        &mut self,
        caller: State,
        level: u32,
        entry: Address,
        parameters: u32,
    ) -> Option<Routine> {
        let parent = Some(self.flow.ancestor(caller.routine as usize, level)?);
        let level = Some(self.flow.routines[parent?].level).filter(|&it| it < DEEPEST_LEVEL)? + 1;
        if !self.flow.routine_at.contains_key(&entry) {
            let exit = self.find_exit(entry);
            self.flow.routine_at.insert(entry, self.flow.routines.len());
            self.flow.routines.push(Routine { entry, parent, level, parameters, exit });
        }
        let callee = self.flow.routines[self.flow.routine_at[&entry]];
        // ENT is where the store's limit is checked.
        let enters = matches!(self.code.get(entry as usize)?, Instr::Ent(_));
        (enters && (callee.parent, callee.parameters) == (parent, parameters)).then_some(callee)
    }

    /// One return that can be reached from `entry`. `walk` will hold the others to it.
    fn find_exit(&mut self, entry: Address) -> Option<Exit> {
        let mut waiting = vec![entry as usize];
        while let Some(address) = waiting.pop() {
            if self.searched.get_mut(address).is_none_or(|seen| std::mem::replace(seen, true)) {
                continue;
            }
            match self.code[address] {
                Instr::Jmp(target) => waiting.push(target as usize),
                Instr::Fjp(target) | Instr::Branch { target, .. } => {
                    waiting.extend([address + 1, target as usize])
                }
                exit @ (Instr::Ret | Instr::Leave { .. }) => return Exit::of(exit),
                _ => waiting.push(address + 1),
            }
        }
        None
    }
}

/// The cells that an instruction pops and pushes, apart from what a called procedure does.
fn effect(instr: Instr) -> Option<(u32, u32)> {
    use Instr::*;
    Some(match instr {
        Nop | Jmp(_) | Ret | PutText(_) | Call { .. } => (0, 0),
        Lda { .. } | Ldc(_) | Rea(_) | Load { .. } | Get | GetChar | Eof => (0, 1),
        Fjp(_) | Wri(_) | Pop | Save { .. } | Branch { .. } | ReadInto => (1, 0),
        Put { .. } | PutChar { .. } => (1, 0),
        Ldi | Inv | Flt | Chk(..) | Field(_) | Not | Within(..) => (1, 1),
        Negate(_) | Truncate | Ordinal | Truth => (1, 1),
        Add(_) | Sub | Mul(_) | Les(_) | Ixa(_) | Index { .. } | Compute(_) | Operate(..) => (2, 1),
        Sti => (2, 0),
        Dup => (1, 2),
        Mst(_) => (0, MARK),
        Jsr { parameters, .. } => (parameters.checked_add(MARK)?, 0),
        Ent(size) => (0, size),
        Fetch(count) => (1, count),
        Assign(count) => (count.checked_add(1)?, 0),
        Leave { result, .. } => (result.into(), 0),
    })
}

/// Reads `CHK lower upper; LDC 1 lower; SUB; IXA size` at `address` as one `Index`.
pub fn indexing(code: &[Instr], address: usize, flow: &Flow) -> Option<Instr> {
    use crate::machine::Cell::Int;
    match *code.get(address..address + INDEXING_LENGTH)? {
        [Instr::Chk(lower, upper), Instr::Ldc(Int(start)), Instr::Sub, Instr::Ixa(size)]
            if start == lower
                && !flow.is_target[address + 1..address + INDEXING_LENGTH].contains(&true) =>
        {
            Some(Instr::Index { lower, upper, size: size.try_into().ok()? })
        }
        _ => None,
    }
}

pub const INDEXING_LENGTH: usize = 4;
