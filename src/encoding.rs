//! Turns bytes, as people's editors save them, into plain text. Programs and their input share it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// DOS ends a text file with this character.
pub const CTRL_Z: char = '\x1A';

/// The text with `\n` for line ends and plain spaces. `None` if the bytes are not text.
pub fn decode(bytes: Vec<u8>) -> Option<String> {
    let (encoding, mark) = sniff(&bytes);
    let mut text = match (encoding == UTF_8, mark) {
        (true, 0) => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
        (true, _) => mixed(&bytes[mark..]),
        (false, _) => {
            // An odd last byte is a Ctrl-Z or line end that a byte-minded tool has added.
            let whole = &bytes[mark..bytes.len() & !1];
            encoding.decode_without_bom_handling(whole).0.into_owned()
        }
    };
    if let Some(end) = text.rfind(|c: char| c != CTRL_Z && !c.is_ascii_whitespace()) {
        text.truncate(text[end..].find(CTRL_Z).map_or(text.len(), |offset| end + offset));
    } else {
        text.clear();
    }
    if is_binary(&text) {
        return None;
    }
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    // Not stopping at the first odd byte lets the compiler test many at once.
    if text.as_bytes().iter().fold(true, |plain, byte| plain & is_plain(byte)) {
        return Some(text);
    }
    let lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    Some(lines.chars().map(plain_space).collect())
}

/// The encoding and the length of its byte-order mark. `UTF_8` also stands for Windows-1252.
pub fn sniff(start: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(start).unwrap_or(match start {
        [1..=0x7F, 0] | [1..=0x7F, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7F] | [0, 1..=0x7F, 0, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

/// Whether some of the bytes can only be read as Windows-1252.
pub fn is_windows_1252(bytes: &[u8]) -> bool {
    sniff(bytes).0 == UTF_8 && str::from_utf8(bytes).is_err()
}

/// UTF-8 where it is valid, and Windows-1252 for every other byte.
pub fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn plain_space(c: char) -> char {
    match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\n' | '\t' => c,
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Text has no NUL, and few other control characters.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(4096)];
    let controls = start.iter().filter(|&&byte| byte < b' ' && !(9..=13).contains(&byte)).count();
    text.as_bytes().contains(&0) || controls > 2 && controls * 20 > start.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saved_forms_give_the_same_text() {
        let clean = "a := 1; (* é *)\nb\n";
        let utf16 =
            |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect();
        let forms: [Vec<u8>; 9] = [
            format!("\u{FEFF}{clean}").into(),
            utf16(u16::to_le_bytes, &format!("\u{FEFF}{clean}")),
            utf16(u16::to_be_bytes, &format!("\u{FEFF}{clean}")),
            utf16(u16::to_le_bytes, clean),
            b"a\xA0:= 1; (* \xE9 *)\nb\n".to_vec(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.replacen(' ', "\x0C", 1).into(),
            format!("{clean}\x1A").into(),
        ];
        for form in forms {
            assert_eq!(decode(form).as_deref(), Some(clean));
        }
    }

    #[test]
    fn binary_files_are_not_text() {
        assert_eq!(decode(b"\x7FELF\x02\x01\x01\0\0\0".to_vec()), None);
    }
}
