//! Large, valid MiniLAX programs.

/// A way of being large.
pub struct Shape {
    pub name: &'static str,
    /// The size that `docs/limits.md` promises.
    pub size: usize,
    pub program: fn(usize) -> String,
}

pub const SHAPES: [Shape; 7] = [
    Shape { name: "procedures", size: 10_000, program: procedures },
    Shape { name: "statements", size: 200_000, program: statements },
    Shape { name: "variables", size: 100_000, program: variables },
    Shape { name: "terms", size: 100_000, program: terms },
    Shape { name: "parentheses", size: 1_000, program: parentheses },
    Shape { name: "indices", size: 1_000, program: indices },
    Shape { name: "conditions", size: 1_000, program: conditions },
];

const X: &str = "x: INTEGER";

fn program(declarations: &str, statements: &str) -> String {
    format!("PROGRAM large;\nDECLARE\n{declarations}\nBEGIN\n{statements}\nEND.\n")
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(";\n")
}

/// Ten lines a procedure, with the usual mix of statements.
pub fn procedures(count: usize) -> String {
    let procedure = |k: usize| {
        let callee = k / 2;
        format!(
            "PROCEDURE p{k} (n: INTEGER; VAR a: ARRAY [1..9] OF REAL);
DECLARE i: INTEGER; sum: REAL
BEGIN
  i := 1; sum := 0;
  WHILE i < n DO (* step {k} *)
    IF a[i] < a[i + 1] THEN sum := sum + a[i] * 2.5 ELSE a[i] := i * {k} END;
    i := i + 1
  END;
  IF n < 3 THEN p{callee} (n + 1, a) ELSE x := x + 1 END
END"
        )
    };
    program(&format!("{X};\n{}", each(count, procedure)), "x := 0")
}

fn statements(count: usize) -> String {
    program(X, &format!("x := 0;\n{}WRITE (x)", "x := x + 1;\n".repeat(count)))
}

fn variables(count: usize) -> String {
    program(&each(count, |k| format!("v{k}: INTEGER")), &each(count, |k| format!("v{k} := {k}")))
}

fn terms(count: usize) -> String {
    program(X, &format!("WRITE ({})", vec!["1"; count].join(" + ")))
}

fn parentheses(depth: usize) -> String {
    program(X, &format!("WRITE ({}1{})", "(".repeat(depth), ")".repeat(depth)))
}

fn indices(depth: usize) -> String {
    let element = format!("{}1{}", "a[".repeat(depth), "]".repeat(depth));
    program("a: ARRAY [1..1] OF INTEGER", &format!("a[1] := 1;\nWRITE ({element})"))
}

fn conditions(depth: usize) -> String {
    let (open, close) = ("IF FALSE THEN x := 0 ELSE\n".repeat(depth), " END".repeat(depth));
    program(X, &format!("{open}WRITE (1){close}"))
}
