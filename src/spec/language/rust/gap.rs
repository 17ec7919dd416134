//! Works out, by a character alone, what pest would do at a place where it skips white space.

use pest_meta::ast::Expr;

use crate::spec::language::concrete::{Concrete, alternatives};

/// A set of ASCII characters, one bit for each.
type Ascii = u128;

/// How many rules deep the beginning of a comment is looked for.
const DEPTH: u8 = 8;

/// The characters that are white space by themselves, and those that may begin any other gap.
pub fn characters(concrete: &Concrete) -> (Ascii, Ascii) {
    let [space, comment] = ["WHITESPACE", "COMMENT"].map(|name| concrete.named(name));
    let body = |rule: usize| &concrete.rules[rule].expr;
    let choices = space.map_or(Vec::new(), |rule| alternatives(body(rule)));
    let blanks = choices.into_iter().map_while(single).fold(0, |all, one| all | one);
    let first = space.into_iter().chain(comment).map(|rule| first(body(rule), concrete, DEPTH));
    (blanks, first.fold(0, |all, some| all | some))
}

/// The characters that the term matches, if it matches them one at a time.
fn single(term: &Expr) -> Option<Ascii> {
    let code = |text: &str| if let &[byte] = text.as_bytes() { Some(byte) } else { None };
    match term {
        Expr::Str(text) => Some(1 << code(text)?),
        Expr::Range(low, high) => Some((code(low)?..=code(high)?).fold(0, |all, it| all | 1 << it)),
        Expr::Ident(name) if name == "NEWLINE" => Some(1 << b'\n' | 1 << b'\r'),
        _ => None,
    }
}

/// At least the characters that the term can begin with. It is all of them if it can be empty.
fn first(term: &Expr, concrete: &Concrete, depth: u8) -> Ascii {
    let of = |inner: &Expr| first(inner, concrete, depth);
    single(term).unwrap_or_else(|| match term {
        Expr::Str(text) => text
            .bytes()
            .next()
            .map_or(Ascii::MAX, |it| Ascii::checked_shl(1, it.into()).unwrap_or(0)),
        Expr::Seq(inner, _) | Expr::RepOnce(inner) => of(inner),
        Expr::Choice(a, b) => of(a) | of(b),
        Expr::Ident(name) if depth > 0 => concrete
            .named(name)
            .map_or(Ascii::MAX, |rule| first(&concrete.rules[rule].expr, concrete, depth - 1)),
        _ => Ascii::MAX,
    })
}
