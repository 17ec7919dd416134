//! The files that the binary carries. `build/embed.rs` lists them.
//!
//! `LIBRARY`, `MANIFEST` and `LOCK` are this crate as a language folder is built against it, and
//! `DIGEST` tells one state of them from another. `LANGUAGES` are the language folders.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Each file's path in the repository, and its content.
pub type Files = &'static [(&'static str, &'static [u8])];

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The text of a file of [`LANGUAGES`], with `\n` for line ends whatever the checkout had.
pub fn text(path: &str) -> Option<String> {
    let (_, bytes) = LANGUAGES.iter().find(|(known, _)| *known == path)?;
    Some(String::from_utf8_lossy(bytes).replace("\r\n", "\n"))
}

/// The files of [`LANGUAGES`] below a folder, by their paths from there.
pub fn below(folder: &str) -> impl Iterator<Item = (&'static str, String)> {
    LANGUAGES.iter().filter_map(move |(path, _)| {
        Some((path.strip_prefix(folder)?.strip_prefix('/')?, text(path)?))
    })
}

/// A built-in language as a folder that stands alone. MiniLAX's `.pest` file lies outside its own.
pub fn language(name: &str) -> Vec<(String, String)> {
    let (folder, grammar) = (format!("attrs/{name}"), format!("{name}.pest"));
    let near = |text: String| text.replace(&format!("../../{grammar}"), &grammar);
    let files = below(&folder).map(|(path, text)| (path.to_owned(), near(text)));
    files.chain(text(&grammar).map(|text| (grammar.clone(), text))).collect()
}

/// Writes a file that does not exist yet, and the folders above it.
pub fn unpack(path: &Path, content: impl AsRef<[u8]>) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create_new(path)?.write_all(content.as_ref())
}
