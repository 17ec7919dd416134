//! The procedures that a run has entered, with their variables, as the page's data.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::eval::deeper;
use crate::machine::{Routine, Shape, Variable};

/// The routines, and the shapes that they refer to by number.
pub fn describe(routines: &[Routine]) -> (Value, Value) {
    let mut shapes = Shapes::default();
    let routine =
        |it: &Routine| json!({ "name": it.name, "variables": shapes.variables(&it.variables) });
    (routines.iter().map(routine).collect(), shapes.described.into())
}

/// Types share their parts, and written out in full they could be exponential.
#[derive(Default)]
struct Shapes {
    numbers: FxHashMap<*const Shape, usize>,
    described: Vec<Value>,
}

impl Shapes {
    /// From the lowest offset up.
    fn variables(&mut self, variables: &[Variable]) -> Value {
        let mut sorted: Vec<&Variable> = variables.iter().collect();
        sorted.sort_by_key(|it| it.offset);
        let variable = |it: &Variable| json!({ "name": it.name, "offset": it.offset, "shape": self.number(&it.shape) });
        sorted.into_iter().map(variable).collect()
    }

    fn number(&mut self, shape: &Shape) -> usize {
        if let Some(&known) = self.numbers.get(&std::ptr::from_ref(shape)) {
            return known;
        }
        let mut described = deeper(|| match shape {
            Shape::Cell => json!({}),
            Shape::Reference => json!({ "reference": true }),
            // An index may be too large for a number of JavaScript's.
            Shape::Array(lower, _, element) => {
                json!({ "lower": lower.to_string(), "element": self.number(element) })
            }
            Shape::Record(fields) => json!({ "fields": self.variables(fields) }),
        });
        described["size"] = shape.size().into();
        self.numbers.insert(shape, self.described.len());
        self.described.push(described);
        self.described.len() - 1
    }
}
