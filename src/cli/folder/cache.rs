//! The place where folders are built and their compilers kept, and how it stays small.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use fs4::FileExt;

use crate::cli::failure::{Failure, Outcome, plain};

const VARIABLE: &str = "MINILAX_AG_CACHE";

/// All our files are in this folder, so that nothing else in the cache's place is ever removed.
const OURS: &str = "minilax-ag-1";

/// A file in an entry, whose time is that of the entry's last use.
const USED: &str = "used";

pub struct Cache(PathBuf);

impl Cache {
    pub fn open() -> Outcome<Cache> {
        let place = variable(VARIABLE).or_else(usual_place).and_then(|it| path::absolute(it).ok());
        let lost =
            || Failure::Build(format!("there is no home folder to build in: set {VARIABLE}"));
        Ok(Cache(place.ok_or_else(lost)?.join(OURS)))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// Only the holder of the lock may change the cache. It ends with the file, or the process.
    pub fn lock(&self, waiting: impl FnOnce()) -> Outcome<File> {
        let lock = || {
            fs::create_dir_all(&self.0)?;
            let file = File::create(self.path("lock"))?;
            if FileExt::try_lock(&file).is_err() {
                waiting();
                FileExt::lock(&file)?;
            }
            Ok(file)
        };
        lock().map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: io::Error) -> Failure {
        let (place, why) = (self.0.display(), plain(&error));
        Failure::Build(format!("cannot build in {place}: {why}; {VARIABLE} names another place"))
    }
}

fn usual_place() -> Option<PathBuf> {
    if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(env::home_dir()?.join("Library/Caches"))
    } else {
        let chosen = variable("XDG_CACHE_HOME").filter(|path| path.is_absolute());
        chosen.or_else(|| Some(env::home_dir()?.join(".cache")))
    }
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// A name for an entry.
pub fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Marks an entry as just used. A cache that cannot be written to can still be read.
pub fn touch(entry: &Path) {
    let _ = File::create(entry.join(USED)).and_then(|file| file.set_modified(SystemTime::now()));
}

/// The entries of a folder, but for the `keep` that were used last.
pub fn stale(folder: &Path, keep: usize) -> Vec<PathBuf> {
    let mut all: Vec<_> = entries(folder).collect();
    all.sort_by_cached_key(|it| fs::metadata(it.join(USED)).and_then(|file| file.modified()).ok());
    all.truncate(all.len().saturating_sub(keep));
    all
}

/// What cannot be removed now, such as a running program on Windows, is tried again next time.
pub fn remove(path: &Path) {
    let _ = if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
}

/// The bytes in all files at or below a path.
pub fn size(path: &Path) -> u64 {
    match fs::symlink_metadata(path) {
        Ok(folder) if folder.is_dir() => entries(path).map(|entry| size(&entry)).sum(),
        other => other.map_or(0, |file| file.len()),
    }
}

pub fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_entries_used_longest_ago_are_stale() {
        let folder = tempfile::tempdir().unwrap();
        let entry = |name| folder.path().join(name);
        for (seconds, name) in (1..).zip(["a", "b", "c"]) {
            fs::create_dir(entry(name)).unwrap();
            let time = SystemTime::UNIX_EPOCH + Duration::from_secs(seconds);
            File::create(entry(name).join(USED)).unwrap().set_modified(time).unwrap();
        }
        fs::create_dir(entry("unfinished")).unwrap();
        touch(&entry("a"));
        assert_eq!(stale(folder.path(), 2), ["unfinished", "b"].map(entry));
        assert!(stale(folder.path(), 4).is_empty());
    }
}
