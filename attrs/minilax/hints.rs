//! Help for the errors of `conditions.ag` whose cure depends on the case.

use minilax_ag::names::Symbol;

use super::types::{Operator, Type};

/// For an undeclared name in an expression. In lower case, a keyword is a name.
pub fn variable(name: &Symbol) -> Option<String> {
    let upper = name.text().to_uppercase();
    ["TRUE", "FALSE", "NOT"].contains(&upper.as_str()).then(|| in_upper_case(&upper))
}

/// For an undeclared name that is called.
pub fn procedure(name: &Symbol) -> Option<String> {
    let help = match name.text().to_uppercase().as_str() {
        keyword @ ("READ" | "WRITE") => return Some(in_upper_case(keyword)),
        "WRITELN" | "PRINT" | "PRINTLN" | "PRINTF" | "OUTPUT" => {
            "`WRITE (n)` prints one value, and ends the line"
        }
        "READLN" | "INPUT" | "SCANF" => "`READ (n)` reads one value",
        "INC" => "write it out, as in `n := n + 1`",
        "BREAK" | "CONTINUE" | "EXIT" | "HALT" | "RETURN" => {
            "nothing leaves a loop or a procedure early: use a BOOLEAN variable, and IF"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

fn in_upper_case(keyword: &str) -> String {
    format!("keywords are written in upper case: `{keyword}`")
}

/// For an INTEGER where a REAL is needed.
pub fn mixing(found: &Type, needed: &Type) -> Option<&'static str> {
    ((found, needed) == (&Type::Integer, &Type::Real)).then_some(
        "INTEGER becomes REAL only in an assignment: write a constant as `2.0`, \
         or first assign the integer to a REAL variable",
    )
}

pub fn assignment(target: &Type, value: &Type) -> Option<&'static str> {
    match (target, value) {
        (Type::Array(_), Type::Array(_)) => {
            Some("arrays cannot be assigned: copy the elements in a loop")
        }
        (Type::Integer, Type::Real) => {
            Some("nothing turns a REAL into an INTEGER: declare the variable REAL")
        }
        _ => None,
    }
}

pub fn operands(operator: Operator, left: &Type, right: &Type) -> String {
    let types =
        if operator == Operator::Less { ", two REALs or two BOOLEANs" } else { " or two REALs" };
    let mixed = mixing(left, right).or(mixing(right, left));
    mixed.map_or_else(|| format!("`{operator}` takes two INTEGERs{types}"), str::to_owned)
}
