//! Tells whether a word in a Rust expression is a new variable, by the text on both sides of it.

/// `before` and `after` are the rest of the expression.
pub fn binds(before: &str, after: &str) -> bool {
    let in_pattern =
        |c: char| c.is_alphanumeric() || c.is_whitespace() || "_,()[]{}&:@.".contains(c);
    let (opening, left) = before.split_at(before.trim_end_matches(in_pattern).len());
    let (right, closing) = after.split_at(after.len() - after.trim_start_matches(in_pattern).len());
    follows_let_or_for(left) || is_parameter(opening, closing) || is_in_arm(before, right, closing)
}

fn follows_let_or_for(left: &str) -> bool {
    let mut words = left.rsplit(|c: char| !c.is_alphanumeric() && c != '_');
    words.find(|word| ["let", "for", "in"].contains(word)).is_some_and(|word| word != "in")
}

/// Between the bars of a closure, which stands where an operand can begin.
fn is_parameter(opening: &str, closing: &str) -> bool {
    let before_bar = opening.strip_suffix('|').map(str::trim_end);
    closing.starts_with('|')
        && before_bar.is_some_and(|it| it.ends_with(['(', ',', '=', '{']) || it.ends_with("move"))
}

/// In a `match`, only the brackets around the word lie between it and the guard or the `=>`.
fn is_in_arm(before: &str, right: &str, closing: &str) -> bool {
    let (mut depth, mut lowest, mut rest) = (0, 0, right);
    for (at, c) in right.char_indices() {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        if depth < lowest {
            (lowest, rest) = (depth, &right[at + 1..]);
        }
    }
    let this_arm = before.rsplit(['\n', '{']).next().and_then(|it| it.rsplit("=>").next());
    let is_guard = this_arm.is_some_and(|it| it.contains(" if "));
    !is_guard && (rest.trim().is_empty() && closing.starts_with("=>") || rest.starts_with(" if "))
}

#[cfg(test)]
mod tests {
    /// `X` marks the word.
    fn binds(expression: &str) -> bool {
        let (before, after) = expression.split_once('X').unwrap();
        super::binds(before, after)
    }

    #[test]
    fn patterns_bind() {
        for expression in [
            "{ let X = 1; 2 }",
            "{ let (a, mut X) = b; 2 }",
            "if let Some(X) = a { 1 } else { 2 }",
            "{ for (_, X) in a {} }",
            "a.map(|X| 1)",
            "a.fold(0, |b, &(_, X)| 1)",
            "a.map(|X: Expr| 1)",
            "match a { X => 1 }",
            "match a { None => 0, Some(X) if f(1) > 2 => 1 }",
            "match a { (Some(X), Some(b)) => 1 }",
            "match a { Pair { X, .. } => 1 }",
        ] {
            assert!(binds(expression), "{expression}");
        }
    }

    #[test]
    fn uses_do_not() {
        for expression in [
            "{ let a = X; 2 }",
            "if let Some(a) = X { 1 } else { 2 }",
            "{ for a in X {} }",
            "a.map_or_else(|| X, |b| 1)",
            "a.then(|b| f(X), |c| 1)",
            "a || f(X) || b",
            "match X { Some(a) => 1 }",
            "match a { 1 => X, 2 => b }",
            "match a { 1 => f(X), (b, c) => b }",
            "match a { 1 => { X } b if c => b }",
            "match a { Some(b) if b == X => 1 }",
        ] {
            assert!(!binds(expression), "{expression}");
        }
    }
}
