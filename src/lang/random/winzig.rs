//! Random WinZigC: functions with side effects, every loop, `case`, and undeclared variables.

use fastrand::Rng;

struct Writer {
    rng: Rng,
    variables: Vec<String>,
    functions: usize,
    in_function: bool,
    loops: usize,
}

pub fn winzig(seed: u64) -> String {
    let globals: Vec<String> = (0..4).map(|number| format!("g{number}")).collect();
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        variables: Vec::new(),
        functions: 0,
        in_function: true,
        loops: 0,
    };
    let mut text = format!("program random:\nvar {} : integer;\n", globals.join(", "));
    for number in 0..writer.rng.usize(..4) {
        writer.variables = [&globals[..2], &["a", "b", "c"].map(String::from)].concat();
        writer.functions += usize::from(number % 2 == 1);
        let body = writer.statements(0);
        writer.functions = number + 1;
        text += &format!(
            "function f{number}(a, b : integer) : integer;\nvar c : integer;\nbegin\n{body}\nend f{number};\n"
        );
    }
    (writer.variables, writer.in_function) = (globals, false);
    format!("{text}begin\n{}\nend random.\n", writer.statements(0))
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn variable(&mut self) -> String {
        self.variables[self.rng.usize(..self.variables.len())].clone()
    }

    fn statements(&mut self, depth: usize) -> String {
        let count = self.rng.usize(1..if depth == 0 { 9 } else { 3 });
        (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>().join(";\n")
    }

    fn block(&mut self, depth: usize) -> String {
        format!("begin\n{}\nend", self.statements(depth + 1))
    }

    fn statement(&mut self, depth: usize) -> String {
        let v = self.variable();
        match self.rng.usize(..if depth < 2 { 17 } else { 11 }) {
            0 => {
                let assignment = format!("t{} := {}", self.variables.len(), self.integer(2));
                self.variables.push(format!("t{}", self.variables.len()));
                assignment
            }
            1 => format!("{v} :=: {}", self.variable()),
            2 => format!("read({v})"),
            3 if self.in_function => {
                format!("if {} then return {}", self.boolean(1), self.integer(2))
            }
            4 if self.loops > 0 => format!("if {} then exit", self.boolean(1)),
            3..=7 => format!("{v} := {}", self.integer(2)),
            8..=10 => format!("output({}, \"and\", {})", self.integer(2), self.integer(1)),
            11 => format!(
                "if {} then {} else {}",
                self.boolean(2),
                self.block(depth),
                self.block(depth)
            ),
            12 => format!("for ({v} := 0; {v} <= 3; {v} := {v} + 1) {}", self.block(depth)),
            13 => format!("while {v} > 0 do begin {}; {v} := pred({v}) end", self.block(depth)),
            14 => format!("repeat {}; {v} := succ({v}) until {v} >= 2", self.block(depth)),
            15 => {
                let (selector, first) = (self.integer(1), self.block(depth));
                format!(
                    "case {selector} of 0, 4: {first};\n1..2: {};\notherwise {} end",
                    self.block(depth),
                    self.block(depth)
                )
            }
            _ => {
                self.loops += 1;
                let body = self.block(depth);
                self.loops -= 1;
                format!("loop {v} := {v} + 1; if {v} > 3 then exit; {body} pool")
            }
        }
    }

    fn integer(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 2 } else { 6 }) {
            0 => self.variable(),
            1 if self.rng.u8(..25) == 0 => "9223372036854775806".to_owned(),
            1 => self.rng.u8(1..5).to_string(),
            2 if self.functions > 0 => {
                format!(
                    "f{}({}, {})",
                    self.rng.usize(..self.functions),
                    self.integer(depth - 1),
                    self.integer(depth - 1)
                )
            }
            2 => format!("-{}", self.integer(depth - 1)),
            _ => {
                let operator = self.pick(&["+", "+", "-", "-", "*", "*", "/", "mod"]);
                format!("({} {operator} {})", self.integer(depth - 1), self.integer(depth - 1))
            }
        }
    }

    fn boolean(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 4 } else { 6 }) {
            0 => "eof".to_owned(),
            1..=3 => format!(
                "({} {} {})",
                self.integer(1),
                self.pick(&["<", "<=", "=", "<>", ">=", ">"]),
                self.integer(1)
            ),
            4 => format!("not {}", self.boolean(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.boolean(depth - 1),
                self.pick(&["and", "or"]),
                self.boolean(depth - 1)
            ),
        }
    }
}
