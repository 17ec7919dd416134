//! Proves that ICode can do without tags: no cell changes its type, no address leaves its variable.
//!
//! Anyone can write ICode, so it needs this proof. The added instructions come only from the
//! built-in compilers, whose languages have no reals and are checked by their own rules.

use rustc_hash::FxHashMap;

use super::flow::{self, Flow, INDEXING_LENGTH};
use crate::machine::store::MARK_SIZE;
use crate::machine::{Cell, Instr, Program, Type};

/// A variable as the code uses it. The first three stand for the types themselves.
type PlaceId = usize;

#[derive(Clone, Copy)]
enum Item {
    /// A value of the same type as the place.
    Value(PlaceId),
    /// An address up to `reach` cells into the place.
    Pointer {
        place: PlaceId,
        reach: u64,
    },
    /// The address of a parameter that holds an address. It may only be loaded.
    Reference(PlaceId),
    Mark,
}

struct Prover<'a> {
    flow: &'a Flow,
    /// Places that must have the same type are joined, as in union-find.
    same_type: Vec<PlaceId>,
    /// For each place, the cells that are used from its start.
    extents: Vec<u64>,
    /// For a reference parameter, the places passed to it and how far into them.
    passed: Vec<Vec<(PlaceId, u64)>>,
    /// By procedure and offset: the place, and whether it is a reference parameter.
    places: FxHashMap<(usize, i64), (PlaceId, bool)>,
    frame_sizes: Vec<u64>,
    stack: Vec<Item>,
}

pub fn verify(program: &Program, flow: &Flow) -> Option<()> {
    if !program.code.iter().all(is_icode) {
        return Some(());
    }
    let (same_type, extents, passed, places, frame_sizes, stack) = Default::default();
    let mut prover = Prover { flow, same_type, extents, passed, places, frame_sizes, stack };
    (0..3).for_each(|_| _ = prover.new_place());
    // Callers go first, so that the kinds of a procedure's parameters are known in its body.
    let states = flow.states.iter().enumerate();
    let mut order: Vec<_> =
        states.filter_map(|(address, state)| Some(((*state)?.routine, address))).collect();
    order.sort();
    for body in order.chunk_by(|a, b| a.0 == b.0) {
        prover.procedure(&program.code, body)?;
    }
    prover.spread_extents()?;
    prover.check_frames()
}

fn is_icode(instr: &Instr) -> bool {
    use Instr::*;
    matches!(instr, Lda { .. } | Ldc(_) | Ldi | Sti | Jmp(_) | Fjp(_) | Add(_) | Sub | Mul(_) | Inv)
        || matches!(
            instr,
            Les(_) | Ixa(_) | Flt | Wri(_) | Rea(_) | Mst(_) | Jsr { .. } | Ent(_) | Ret | Chk(..)
        )
}

fn of_type(ty: Type) -> PlaceId {
    ty as usize - 1
}

impl Prover<'_> {
    fn procedure(&mut self, code: &[Instr], body: &[(u32, usize)]) -> Option<()> {
        let routine = body[0].0 as usize;
        let flow::Routine { entry, parameters, .. } = self.flow.routines[routine];
        let locals = if let Instr::Ent(size) = code[entry as usize] { size } else { 0 };
        self.frame_sizes.push(MARK_SIZE as u64 + u64::from(parameters) + u64::from(locals));
        let mut next = 0;
        for &(_, address) in body {
            if address < next || address == entry as usize && matches!(code[address], Instr::Ent(_))
            {
                continue;
            }
            (self.stack.is_empty() || !self.flow.is_target[address]).then_some(())?;
            let index = flow::indexing(code, address, self.flow);
            self.instruction(index.unwrap_or(code[address]), routine)?;
            next = address + if index.is_some() { INDEXING_LENGTH } else { 1 };
        }
        Some(())
    }

    fn instruction(&mut self, instr: Instr, routine: usize) -> Option<()> {
        use Type::{Boolean, Integer, Real};
        let (operands, result): (&[Type], Option<Type>) = match instr {
            Instr::Ldc(Cell::Int(_)) => (&[], Some(Integer)),
            Instr::Ldc(Cell::Real(_)) => (&[], Some(Real)),
            Instr::Ldc(Cell::Bool(_)) => (&[], Some(Boolean)),
            Instr::Add(ty) | Instr::Mul(ty) => (&[ty, ty], Some(ty)),
            Instr::Sub => (&[Integer, Integer], Some(Integer)),
            Instr::Inv => (&[Boolean], Some(Boolean)),
            Instr::Les(ty) => (&[ty, ty], Some(Boolean)),
            Instr::Flt => (&[Integer], Some(Real)),
            Instr::Wri(ty) => (&[ty], None),
            Instr::Rea(ty) => (&[], Some(ty)),
            Instr::Fjp(_) => (&[Boolean], None),
            Instr::Jmp(_) | Instr::Ret => (&[], None),
            _ => return self.addressing(instr, routine),
        };
        operands.iter().try_for_each(|&ty| self.pop_value(of_type(ty)))?;
        self.stack.extend(result.map(|ty| Item::Value(of_type(ty))));
        (self.stack.is_empty() || !matches!(instr, Instr::Fjp(_) | Instr::Jmp(_) | Instr::Ret))
            .then_some(())
    }

    fn addressing(&mut self, instr: Instr, routine: usize) -> Option<()> {
        let pushed = match instr {
            Instr::Lda { level, offset } => {
                match self.place(self.flow.ancestor(routine, level)?, offset, false) {
                    (place, true) => Item::Reference(place),
                    (place, false) => Item::Pointer { place, reach: 0 },
                }
            }
            Instr::Ldi => match self.stack.pop()? {
                Item::Reference(place) => Item::Pointer { place, reach: 0 },
                pointer => Item::Value(self.access(pointer)?),
            },
            Instr::Sti => {
                let place = self.access(*self.stack.iter().nth_back(1)?)?;
                return self.pop_value(place).and_then(|()| self.stack.pop()).map(drop);
            }
            Instr::Index { lower, upper, size } => {
                self.pop_value(of_type(Type::Integer))?;
                let Item::Pointer { place, reach } = self.stack.pop()? else { return None };
                let last = u64::try_from(upper.checked_sub(lower)?).ok()?;
                Item::Pointer { place, reach: last.checked_mul(size.into())?.checked_add(reach)? }
            }
            Instr::Mst(_) => Item::Mark,
            Instr::Jsr { parameters, target } => {
                return self.call(self.flow.routine_at[&target], parameters);
            }
            _ => return None,
        };
        self.stack.push(pushed);
        Some(())
    }

    fn call(&mut self, callee: usize, parameters: u32) -> Option<()> {
        for offset in (0..i64::from(parameters)).rev().map(|number| number + MARK_SIZE as i64) {
            let argument = self.stack.pop()?;
            match (argument, self.place(callee, offset, matches!(argument, Item::Pointer { .. }))) {
                (Item::Value(value), (parameter, false)) => self.join(value, parameter)?,
                (Item::Pointer { place, reach }, (parameter, true)) => {
                    self.passed[parameter].push((place, reach));
                    self.join(place, parameter)?;
                }
                _ => return None,
            }
        }
        matches!(self.stack.pop()?, Item::Mark).then_some(())
    }

    fn new_place(&mut self) -> PlaceId {
        self.extents.push(1);
        self.passed.push(Vec::new());
        self.same_type.push(self.same_type.len());
        self.same_type.len() - 1
    }

    /// The place at an offset. If it is new, `is_reference` says what it is.
    fn place(&mut self, routine: usize, offset: i64, is_reference: bool) -> (PlaceId, bool) {
        self.places.get(&(routine, offset)).copied().unwrap_or_else(|| {
            let new = (self.new_place(), is_reference);
            self.places.insert((routine, offset), new);
            new
        })
    }

    /// Notes a load or store through the pointer.
    fn access(&mut self, pointer: Item) -> Option<PlaceId> {
        let Item::Pointer { place, reach } = pointer else { return None };
        self.extents[place] = self.extents[place].max(reach.checked_add(1)?);
        Some(place)
    }

    fn pop_value(&mut self, like: PlaceId) -> Option<()> {
        let Item::Value(value) = self.stack.pop()? else { return None };
        self.join(value, like)
    }

    fn join(&mut self, a: PlaceId, b: PlaceId) -> Option<()> {
        let [a, b] = [a, b].map(|mut place| {
            while self.same_type[place] != place {
                self.same_type[place] = self.same_type[self.same_type[place]];
                place = self.same_type[place];
            }
            place
        });
        self.same_type[a.max(b)] = a.min(b);
        (a == b || a.max(b) > of_type(Type::Boolean)).then_some(())
    }

    /// What a procedure uses of a reference parameter, it uses of every variable passed to it.
    fn spread_extents(&mut self) -> Option<()> {
        let mut waiting: Vec<PlaceId> = (0..self.extents.len()).collect();
        // Recursion that moves further into an array each time would never settle.
        let mut work = 16 * (waiting.len() + self.passed.iter().map(Vec::len).sum::<usize>());
        while let Some(parameter) = waiting.pop() {
            work = work.checked_sub(self.passed[parameter].len())?;
            for &(place, reach) in &self.passed[parameter] {
                let needed = reach.checked_add(self.extents[parameter])?;
                if needed > self.extents[place] {
                    self.extents[place] = needed;
                    waiting.push(place);
                }
            }
        }
        Some(())
    }

    /// Every place lies in its frame. Places that overlap have one type and are no references.
    fn check_frames(&mut self) -> Option<()> {
        let mut places: Vec<_> = self.places.drain().collect();
        places.sort();
        let mut previous: Option<(usize, u64, PlaceId)> = None;
        for ((routine, offset), (place, is_reference)) in places {
            let start = u64::try_from(offset).ok().filter(|&start| start >= MARK_SIZE as u64)?;
            let mut end = start.checked_add(if is_reference { 1 } else { self.extents[place] })?;
            if let Some((_, reached, other)) = previous.filter(|it| it.0 == routine && it.1 > start)
            {
                self.join(place, other).filter(|()| !is_reference)?;
                end = end.max(reached);
            }
            previous = Some((routine, end, place)).filter(|_| end <= self.frame_sizes[routine]);
            previous?;
        }
        Some(())
    }
}
