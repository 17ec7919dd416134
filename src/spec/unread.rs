//! The `.ag` files below a grammar's folder that are no part of it.

use std::path::{Path, PathBuf};

use super::Loc;
use super::model::Grammar;

/// Subfolders are not read, so a file that is moved into one loses its checks without a word.
pub fn warn_of_unread(folder: &Path, grammar: &mut Grammar) {
    let real = |file: &Path| file.canonicalize().ok();
    let read: Vec<_> = grammar.files.iter().map(|file| real(Path::new(file.name()))).collect();
    for file in files_below(folder, "ag").iter().filter(|file| !read.contains(&real(file))) {
        let name = file.strip_prefix(folder).unwrap_or(file).to_string_lossy().replace('\\', "/");
        let message = format!("`{name}` is not read, since it lies in a subfolder");
        grammar.warn(Loc::default(), message, format!("add `import \"{name}\";`, or move it"));
    }
}

/// The files with this extension at any depth. Hidden ones, links to folders and cargo's own
/// folder are passed over.
pub fn files_below(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let (mut files, mut waiting) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = waiting.pop() {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        for entry in entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b".")) {
            let path = entry.path();
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                waiting.extend((!path.join("CACHEDIR.TAG").exists()).then_some(path));
            } else if path.extension().is_some_and(|end| end.eq_ignore_ascii_case(extension)) {
                files.push(path);
            }
        }
    }
    files.sort();
    files
}
