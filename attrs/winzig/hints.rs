//! Help for names that other languages declare, and WinZigC does not.

use minilax_ag::names::Symbol;

use super::types::Kind;

/// For an undeclared name in a place where one of the `wanted` kind belongs.
pub fn undeclared(name: &Symbol, wanted: Kind) -> Option<String> {
    let help = match (wanted, name.text()) {
        (Kind::Type, "real" | "float" | "double" | "string") => {
            "the only types are `integer`, `char`, `boolean`, and the enumerations that you declare"
        }
        (Kind::Type, "int" | "long") => "the type is called `integer`",
        (Kind::Type, "bool") => "the type is called `boolean`",
        _ => return None,
    };
    Some(help.to_owned())
}
