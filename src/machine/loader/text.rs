//! A text in double quotes, with Rust's escapes.

/// How long the text is that `rest` begins with. One that is not closed ends with its line.
pub fn length(rest: &str) -> usize {
    let mut escaped = true;
    for (at, c) in rest.char_indices() {
        match c {
            '\n' => return at,
            '"' if !escaped => return at + 1,
            _ => escaped = c == '\\' && !escaped,
        }
    }
    rest.len()
}

/// What a word in quotes stands for.
pub fn unquote(word: &str) -> Option<String> {
    let (mut chars, mut text) = (word.strip_prefix('"')?.chars(), String::new());
    loop {
        text.push(match chars.next()? {
            '"' => return Some(text),
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'u' => {
                    let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                itself => Some(itself).filter(|it| ['\\', '"', '\''].contains(it))?,
            },
            c => c,
        });
    }
}
