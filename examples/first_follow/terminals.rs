//! Sets of terminals.

use super::Symbol;

pub type Terminals = minilax_ag::Set<Symbol>;

/// All of the set, where a trace would show only its first few.
pub fn braced(terminals: &Terminals) -> String {
    format!("{{{}}}", terminals.iter().map(Symbol::text).collect::<Vec<_>>().join(" "))
}
