//! Help for the errors of `conditions.ag` whose cure depends on the case.

use minilax_ag::names::{Env, Symbol};

use super::types::{Operator, Type};

/// In lower case these are names, and so reach the checks.
const NAME_LIKE_KEYWORDS: [&str; 5] = ["READ", "WRITE", "TRUE", "FALSE", "NOT"];

pub fn undeclared<D: Copy + PartialEq>(name: &Symbol, env: &Env<D>) -> Option<String> {
    let keyword =
        NAME_LIKE_KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(name.text()));
    keyword
        .map(|it| format!("keywords are written in upper case: `{it}`"))
        .or_else(|| env.suggest(name))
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
