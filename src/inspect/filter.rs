//! Choosing attributes by name.

use crate::eval::Subject;
use crate::eval::runtime::Table;
use crate::source::words;

pub struct Filter {
    attributes: Vec<bool>,
    checks: bool,
}

impl Filter {
    /// No names choose everything. `check` chooses the checks, and a thread's name both its halves.
    pub fn new(names: &[impl AsRef<str>], table: &Table) -> Result<Filter, String> {
        let all = names.is_empty();
        let mut filter = Filter { attributes: vec![all; table.attributes.len()], checks: all };
        for name in names.iter().map(|name| name.as_ref().trim()) {
            let named = table.attributes.iter().map(|attribute| attribute.answers_to(name));
            if name != "check" && !named.clone().any(|named| named) {
                let known: Vec<&str> =
                    table.attributes.iter().map(|it| it.name).chain(["check"]).collect();
                let guess = words::did_you_mean(name, known.iter().copied());
                let guess = guess.map(|guess| format!(" ({guess})")).unwrap_or_default();
                let (name, known) = (words::quote(name), words::list(known, "and"));
                return Err(format!("there is no attribute {name}{guess}; the names are {known}"));
            }
            filter.checks |= name == "check";
            filter.attributes.iter_mut().zip(named).for_each(|(chosen, named)| *chosen |= named);
        }
        Ok(filter)
    }

    pub fn accepts(&self, subject: Subject) -> bool {
        match subject {
            Subject::Attribute(id) => self.attributes[id as usize],
            Subject::Check(_) => self.checks,
        }
    }
}
