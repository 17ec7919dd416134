//! Sets of variables, for `flow.ag`.

use minilax_ag::{Nodes, Set, Show};

use super::{Definition, Formal};

pub type Vars = Set<Definition>;

/// The variables that a call passes by reference, each with its formal.
#[derive(Clone)]
pub struct Lent(Vec<(Definition, Definition)>);

impl Lent {
    pub fn new(variable: Option<Definition>, formal: Option<Formal>) -> Lent {
        Lent(variable.zip(formal.map(Formal::into)).into_iter().collect())
    }

    /// The formals that stand for one of these variables.
    pub fn formals_for(&self, variables: &Vars) -> Vars {
        self.0.iter().filter(|(variable, _)| variables.contains(variable)).map(|it| it.1).collect()
    }

    /// The variables that are passed for some other formal than these.
    pub fn not_for(&self, formals: &Vars) -> Vars {
        self.0.iter().filter(|(_, formal)| !formals.contains(formal)).map(|it| it.0).collect()
    }
}

impl FromIterator<Lent> for Lent {
    fn from_iter<I: IntoIterator<Item = Lent>>(all: I) -> Lent {
        Lent(all.into_iter().flat_map(|lent| lent.0).collect())
    }
}

impl Show for Lent {
    fn show(&self, nodes: &Nodes) -> String {
        self.0.show(nodes)
    }
}
