//! The variables that code uses: which must have the same type, and how far each one reaches.

use rustc_hash::FxHashMap;

use crate::machine::TypeCode;

/// A variable as the code uses it. The first three stand for the types themselves.
pub type PlaceId = usize;

pub fn of_type(ty: TypeCode) -> PlaceId {
    ty as usize - 1
}

pub struct Places {
    /// Places that must have the same type are joined, as in union-find.
    same_type: Vec<PlaceId>,
    /// For each place, the cells that are used from its start.
    extents: Vec<u64>,
    /// For a reference parameter, the places passed to it and how far into them.
    passed: Vec<Vec<(PlaceId, u64)>>,
    /// By procedure and offset: the place, and whether it is a reference parameter.
    in_frames: FxHashMap<(usize, i64), (PlaceId, bool)>,
}

impl Places {
    pub fn new() -> Places {
        let (same_type, extents, passed, in_frames) = Default::default();
        let mut places = Places { same_type, extents, passed, in_frames };
        (0..=of_type(TypeCode::Boolean)).for_each(|_| _ = places.add());
        places
    }

    pub fn add(&mut self) -> PlaceId {
        self.extents.push(1);
        self.passed.push(Vec::new());
        self.same_type.push(self.same_type.len());
        self.same_type.len() - 1
    }

    /// The place at an offset. If it is new, `is_reference` says what it is.
    pub fn at(&mut self, routine: usize, offset: i64, is_reference: bool) -> (PlaceId, bool) {
        self.in_frames.get(&(routine, offset)).copied().unwrap_or_else(|| {
            let new = (self.add(), is_reference);
            self.in_frames.insert((routine, offset), new);
            new
        })
    }

    /// Notes that this many cells are used from the place's start.
    pub fn extend(&mut self, place: PlaceId, cells: u64) {
        self.extents[place] = self.extents[place].max(cells);
    }

    /// Notes that a reference parameter may point up to `reach` cells into the place.
    pub fn pass(&mut self, place: PlaceId, reach: u64, parameter: PlaceId) -> Option<()> {
        self.passed[parameter].push((place, reach));
        self.join(place, parameter)
    }

    /// Requires one type of both. `None` if they have different ones.
    pub fn join(&mut self, a: PlaceId, b: PlaceId) -> Option<()> {
        let [a, b] = [a, b].map(|mut place| {
            while self.same_type[place] != place {
                self.same_type[place] = self.same_type[self.same_type[place]];
                place = self.same_type[place];
            }
            place
        });
        self.same_type[a.max(b)] = a.min(b);
        (a == b || a.max(b) > of_type(TypeCode::Boolean)).then_some(())
    }

    /// Every place must lie where `fits` allows, given its procedure, start and end.
    /// Places that overlap must have one type and be no references.
    pub fn check_frames(mut self, fits: impl Fn(usize, i64, i64) -> bool) -> Option<()> {
        self.spread_extents()?;
        let mut places: Vec<_> = self.in_frames.drain().collect();
        places.sort();
        let mut previous: Option<(usize, i64, PlaceId)> = None;
        for ((routine, start), (place, is_reference)) in places {
            let cells = if is_reference { 1 } else { self.extents[place] };
            let mut end =
                start.checked_add_unsigned(cells).filter(|&it| fits(routine, start, it))?;
            if let Some((_, reached, other)) = previous.filter(|it| it.0 == routine && it.1 > start)
            {
                self.join(place, other).filter(|()| !is_reference)?;
                end = end.max(reached);
            }
            previous = Some((routine, end, place));
        }
        Some(())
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
}
