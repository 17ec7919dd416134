//! Random MiniLAX and Pascal-: nested procedures, arrays, up-level access and aliased parameters.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Boolean,
    /// In Pascal-, a record of an integer and a `Row`.
    Real,
    /// Four integers, from index 0.
    Row,
    /// Two rows, from index 1.
    Grid,
}

use Type::*;

struct Writer {
    rng: Rng,
    pascal: bool,
    variables: Vec<(String, Type)>,
    /// Each with its parameters' types, and whether they are passed by reference.
    procedures: Vec<(String, Vec<(Type, bool)>)>,
    names: usize,
}

pub fn minilax(seed: u64) -> String {
    format!("PROGRAM random;\n{}.\n", Writer::new(seed, false).block(0))
}

pub fn pascal(seed: u64) -> String {
    let types = "Row = array [0..3] of integer; Grid = array [1..2] of Row;
        Pair = record n: integer; r: Row end;";
    format!("program random;\ntype {types}\n{}.\n", Writer::new(seed, true).block(0))
}

impl Writer {
    fn new(seed: u64, pascal: bool) -> Writer {
        Writer {
            rng: Rng::with_seed(seed),
            pascal,
            variables: Vec::new(),
            procedures: Vec::new(),
            names: 0,
        }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn name(&mut self, letter: char) -> String {
        self.names += 1;
        format!("{letter}{}", self.names)
    }

    fn declare(&mut self, ty: Type) -> String {
        let name = self.name('v');
        self.variables.push((name.clone(), ty));
        let spelt = match (ty, self.pascal) {
            (Integer, _) => "INTEGER",
            (Boolean, _) => "BOOLEAN",
            (Real, false) => "REAL",
            (Row, false) => "ARRAY [0..3] OF INTEGER",
            (Grid, false) => "ARRAY [1..2] OF ARRAY [0..3] OF INTEGER",
            (Real, true) => "Pair",
            (Row, true) => "Row",
            (Grid, true) => "Grid",
        };
        format!("{name}: {spelt}")
    }

    fn block(&mut self, depth: usize) -> String {
        let mut types = vec![Integer, Integer, Boolean, Real, Row, Grid];
        self.rng.shuffle(&mut types);
        types.truncate(if depth == 0 { 6 } else { self.rng.usize(1..4) });
        let mut parts: Vec<_> = types.into_iter().map(|ty| self.declare(ty)).collect();
        let procedures = if depth < 3 { self.rng.usize(..3) } else { 0 };
        parts.extend((0..procedures).map(|_| self.procedure(depth + 1)));
        let (opening, closing) = if self.pascal { ("var", ";") } else { ("DECLARE", "") };
        format!("{opening}\n{}{closing}\nBEGIN\n{}\nEND", parts.join(";\n"), self.statements(0))
    }

    fn procedure(&mut self, depth: usize) -> String {
        let (name, visible) = (self.name('p'), self.variables.len());
        let (mut kinds, mut formals) = (Vec::new(), Vec::new());
        for _ in 0..self.rng.usize(..4) {
            let ty = self.pick(&[Integer, Integer, Boolean, Real, Row, Grid]);
            let by_reference = self.rng.bool() || !self.pascal && matches!(ty, Row | Grid);
            kinds.push((ty, by_reference));
            formals.push(format!("{}{}", if by_reference { "VAR " } else { "" }, self.declare(ty)));
        }
        self.procedures.push((name.clone(), kinds));
        let callable = self.procedures.len();
        let block = self.block(depth);
        self.variables.truncate(visible);
        self.procedures.truncate(callable);
        format!("PROCEDURE {name}{};\n{block}", bracketed(&formals, "; "))
    }

    fn statements(&mut self, depth: usize) -> String {
        let count = self.rng.usize(1..if depth == 0 { 8 } else { 4 });
        (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>().join(";\n")
    }

    fn statement(&mut self, depth: usize) -> String {
        let types = if self.pascal {
            [Integer, Boolean, Real, Row]
        } else {
            [Integer, Integer, Boolean, Real]
        };
        let ty = self.pick(&types);
        let simple = if self.pascal { Integer } else { ty };
        let (begin, end) = if self.pascal { ("begin ", " end") } else { ("", "") };
        match self.rng.usize(..if depth < 2 { 14 } else { 11 }) {
            0 if !self.pascal => {
                format!("{} := {}", self.variable(Real), self.expression(Integer, 2))
            }
            0..=4 => format!("{} := {}", self.variable(ty), self.expression(ty, 2)),
            5 => format!("READ ({})", self.variable(simple)),
            6 | 7 if !self.procedures.is_empty() => self.call(),
            6..=10 => format!("WRITE ({})", self.expression(simple, 2)),
            11 | 12 => {
                let (cond, then) = (self.expression(Boolean, 2), self.statements(depth + 1));
                format!(
                    "IF {cond} THEN {begin}\n{then}{end}\nELSE {begin}\n{}\nEND",
                    self.statements(depth + 1)
                )
            }
            _ => {
                let (i, limit, body) =
                    (self.whole(Integer), self.expression(Integer, 0), self.statements(depth + 1));
                let (test, step) = (self.comparison(), self.pick(&["1", "1", "2", &i]).to_owned());
                let cond = if self.rng.u8(..4) > 0 {
                    format!("{i} {test} {limit}")
                } else {
                    format!("NOT ({limit} {test} {i})")
                };
                format!("{i} := 0;\nWHILE {cond} DO {begin}\n{body};\n{i} := {i} + {step}\nEND")
            }
        }
    }

    fn call(&mut self) -> String {
        let (name, formals) = self.procedures[self.rng.usize(..self.procedures.len())].clone();
        let actual = |(ty, by_reference)| {
            if by_reference { self.variable(ty) } else { self.expression(ty, 1) }
        };
        format!("{name}{}", bracketed(&formals.into_iter().map(actual).collect::<Vec<_>>(), ", "))
    }

    fn whole(&mut self, ty: Type) -> String {
        let fitting: Vec<_> = self.variables.iter().filter(|it| it.1 == ty).cloned().collect();
        self.pick(&fitting).0
    }

    fn variable(&mut self, ty: Type) -> String {
        let index = |writer: &mut Writer, range| match writer.rng.u8(..8) {
            0 => writer.expression(Integer, 1),
            _ => writer.rng.u8(range).to_string(),
        };
        match (ty, self.rng.u8(..5)) {
            (Integer, 0) => format!("{}[{}]", self.variable(Row), index(self, 0..4)),
            (Row, 0) => format!("{}[{}]", self.variable(Grid), index(self, 1..3)),
            (Integer, 1) if self.pascal => format!("{}.n", self.variable(Real)),
            (Row, 1) if self.pascal => format!("{}.r", self.variable(Real)),
            _ => self.whole(ty),
        }
    }

    fn comparison(&mut self) -> &'static str {
        if self.pascal { self.pick(&["<", "<", "<=", "=", "<>", ">=", ">"]) } else { "<" }
    }

    fn expression(&mut self, ty: Type, depth: usize) -> String {
        let has_operators = matches!(ty, Integer | Boolean) || ty == Real && !self.pascal;
        let (operator, operands) = match (ty, self.rng.usize(..if depth == 0 { 2 } else { 5 })) {
            (_, choice) if choice == 0 || !has_operators => return self.variable(ty),
            (Integer, 1) if self.rng.u8(..25) == 0 => {
                return self.pick(&["3037000500", "9223372036854775806"]).into();
            }
            (Integer, 1) => return self.rng.u8(..5).to_string(),
            (Real, 1) => {
                return self.pick(&["0.5", "2.0", "1.25", "0.0", "7.5E-3", "1.0E200"]).into();
            }
            (_, 1) => return self.pick(&["TRUE", "FALSE"]).into(),
            (Boolean, 2) => return format!("(NOT {})", self.expression(Boolean, depth - 1)),
            (Integer, 2) if self.pascal => {
                return format!("(-{})", self.expression(Integer, depth - 1));
            }
            (Boolean, 3) if self.pascal => (self.pick(&["and", "or"]), Boolean),
            (Boolean, _) => (
                self.comparison(),
                self.pick(&[Integer, Boolean, if self.pascal { Integer } else { Real }]),
            ),
            _ if self.pascal => (self.pick(&["+", "+", "-", "-", "*", "*", "div", "mod"]), ty),
            _ => (self.pick(&["+", "*"]), ty),
        };
        format!(
            "({} {operator} {})",
            self.expression(operands, depth - 1),
            self.expression(operands, depth - 1)
        )
    }
}

fn bracketed(items: &[String], separator: &str) -> String {
    if items.is_empty() { String::new() } else { format!(" ({})", items.join(separator)) }
}
