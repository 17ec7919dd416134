//! Reads a grammar's files as the editor has them, and remembers what it has read.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use crate::cli::grammar;
use crate::cli::lsp::documents::Documents;
use crate::ide::grammar::Project;
use crate::spec::load;

pub struct Reading {
    /// A folder, or an `.ag` file.
    pub start: PathBuf,
    pub project: Project,
    listing: BTreeSet<PathBuf>,
    /// `None` for a file that could not be read.
    texts: BTreeMap<PathBuf, Option<String>>,
}

impl Reading {
    pub fn new(start: &Path, documents: &Documents) -> Reading {
        let (listing, texts) = (listing(start, documents), RefCell::new(BTreeMap::new()));
        let open = |path: &Path| {
            let text = read(path, documents);
            texts.borrow_mut().insert(path.to_owned(), text.as_ref().ok().cloned());
            text
        };
        let files = listing.iter().filter_map(|path| Some(load::source(path, &open(path).ok()?)));
        let project = Project::new(files.collect(), start, &open);
        Reading { start: start.to_owned(), project, listing, texts: texts.into_inner() }
    }

    pub fn is_current(&self, documents: &Documents) -> bool {
        listing(&self.start, documents) == self.listing
            && self.texts.iter().all(|(path, text)| read(path, documents).ok() == *text)
    }
}

/// The files of the folder, with those that have never been saved.
fn listing(start: &Path, documents: &Documents) -> BTreeSet<PathBuf> {
    let folder = if start.is_dir() { Some(start) } else { start.parent() };
    let Some(folder) = folder.filter(|folder| folder.is_absolute() && folder.is_dir()) else {
        return BTreeSet::from([start.to_owned()]);
    };
    let open = documents.all().filter(|it| it.path.parent() == Some(folder) && super::is_part(it));
    load::files_at(folder).into_iter().flatten().chain(open.map(|it| it.path.clone())).collect()
}

fn read(path: &Path, documents: &Documents) -> io::Result<String> {
    documents.at(path).map_or_else(|| grammar::open(path), |it| Ok(it.text.plain.clone()))
}
