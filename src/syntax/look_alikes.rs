//! Characters that slides and word processors put in place of ASCII.

const LOOK_ALIKES: [(&str, char); 19] = [
    ("∗×✱＊⋅·", '*'),
    ("–—−‐‑‒", '-'),
    ("‘’‚‛′´", '\''),
    ("“”„‟″", '"'),
    ("∶：꞉", ':'),
    ("；\u{37E}", ';'),
    ("，", ','),
    ("（", '('),
    ("）", ')'),
    ("［", '['),
    ("］", ']'),
    ("｛", '{'),
    ("｝", '}'),
    ("＜‹〈⟨", '<'),
    ("＞›〉⟩", '>'),
    ("＋", '+'),
    ("＝", '='),
    ("∕÷⁄", '/'),
    ("。．", '.'),
];

/// Single characters that stand for several.
const LIGATURES: [(&str, &str); 7] =
    [("≤⩽", "<="), ("≥⩾", ">="), ("≠", "<>"), ("≔←", ":="), ("…‥", ".."), ("ﬁ", "fi"), ("ﬂ", "fl")];

/// The ASCII character that `c` imitates, or `c` itself.
pub fn plain(c: char) -> char {
    let found = LOOK_ALIKES.iter().find(|(alikes, _)| !c.is_ascii() && alikes.contains(c));
    found.map_or(c, |&(_, plain)| plain)
}

/// What to type in place of `c`, if it is a look-alike.
pub fn replacement(c: char) -> Option<String> {
    let ligature = LIGATURES.iter().find(|(alikes, _)| alikes.contains(c));
    ligature.map(|(_, text)| text.to_string()).or((plain(c) != c).then(|| plain(c).into()))
}

/// Names the first look-alike or invisible character in `text`, with the remedy.
pub fn advice(text: &str) -> Option<String> {
    text.chars().find_map(|c| {
        let code = format!("U+{:04X}", c as u32);
        let invisible = matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}');
        match replacement(c) {
            Some(plain) => {
                Some(format!("`{c}` ({code}) only looks like `{plain}`: type `{plain}`"))
            }
            None => {
                invisible.then(|| format!("an invisible character ({code}) is here: delete it"))
            }
        }
    })
}
