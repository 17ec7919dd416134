//! Help for names that other Pascals define, and Pascal- does not.

use minilax_ag::names::Symbol;

use super::types::Kind;

/// For an undefined name in a place where one of the `wanted` kind belongs.
pub fn undefined(name: &Symbol, wanted: Kind) -> Option<String> {
    let help = match (wanted, name.text().to_lowercase().as_str()) {
        (Kind::Type, "real" | "float" | "double" | "char" | "string" | "text") => {
            "the only types are `integer`, `Boolean`, and the arrays and records that you define"
        }
        (Kind::Type, "int" | "longint" | "byte" | "word") => "the type is called `integer`",
        (Kind::Type, "bool") => "the type is called `Boolean`",
        (Kind::Procedure, "writeln" | "print" | "println" | "printf" | "output") => {
            "`write(n)` prints one integer, and ends the line"
        }
        (Kind::Procedure, "readln" | "input" | "scanf") => "`read(n)` reads one integer",
        (Kind::Procedure, "inc") => "write it out, as in `n := n + 1`",
        (Kind::Procedure, "dec") => "write it out, as in `n := n - 1`",
        (Kind::Procedure, "break" | "continue" | "exit" | "halt" | "return") => {
            "nothing leaves a loop or a procedure early: use a `Boolean` variable, and `if`"
        }
        (Kind::Procedure, "switch") => "Pascal- has no `switch`: use `if` and `else`",
        _ => return None,
    };
    Some(help.to_owned())
}
