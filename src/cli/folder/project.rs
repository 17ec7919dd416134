//! The crate in the cache. All languages share it, and so its compiled dependencies.
//!
//! ```text
//! Cargo.toml, Cargo.lock    name the language that is built now
//! library/                  this crate's own sources
//! languages/ID/             the Rust of one folder
//! target/
//! ```

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::cache::{self, Cache};
use crate::cli::failure::Outcome;
use crate::{embedded, limits};

/// A profile of our own, which the user's settings for `dev` do not reach.
pub const PROFILE: &str = "language";

/// The first resolver lets macros and the program share the crates that both use.
///
/// The language is compiled at every edit, so it is not optimised. The library, with the machine,
/// is compiled once. A panic in a rule has to unwind to become a message.
const MANIFEST: &str = r#"[package]
name = "language"
edition = "2024"

[dependencies]
minilax-ag = { path = "library", default-features = false, features = ["compiler"] }

[workspace]
exclude = ["library"]
resolver = "1"

[profile.language]
inherits = "dev"
opt-level = 0
debug = false
strip = "debuginfo"
incremental = true
lto = false
overflow-checks = true
panic = "unwind"

[profile.language.package.minilax-ag]
opt-level = 1
debug-assertions = false
overflow-checks = false
incremental = false

[profile.language.package.pest]
opt-level = 1
"#;

const MAIN: &str = r#"include!("generated.rs");

fn main() -> std::process::ExitCode {
    minilax_ag::__compiler::for_folder(&LANGUAGE)
}
"#;

pub struct Project {
    pub root: PathBuf,
    /// The name of the folder's binary and of its crate.
    pub name: String,
}

impl Project {
    /// The caller holds the cache's lock.
    pub fn lay_out(cache: &Cache, folder: &Path, rust: &str) -> Outcome<Project> {
        let name = format!("language_{}", cache::digest(fs::canonicalize(folder).ok()));
        let project = Project { root: cache.path("crate"), name };
        let written = project.write_library().and_then(|()| project.write_language(rust));
        written.map_err(|error| cache.failure(error))?;
        project.evict();
        Ok(project)
    }

    pub fn manifest(&self) -> PathBuf {
        self.root.join("Cargo.toml")
    }

    pub fn lock_file(&self) -> PathBuf {
        self.root.join("Cargo.lock")
    }

    pub fn target(&self) -> PathBuf {
        self.root.join("target")
    }

    pub fn generated(&self) -> PathBuf {
        self.root.join("languages").join(&self.name).join("generated.rs")
    }

    /// Another version of this program may have been here. The stamp is written last.
    fn write_library(&self) -> io::Result<()> {
        let library = self.root.join("library");
        let stamp = library.join(embedded::DIGEST.to_string());
        if stamp.exists() {
            return Ok(());
        }
        cache::remove(&library);
        for (path, content) in embedded::LIBRARY {
            embedded::unpack(&library.join(path), content)?;
        }
        fs::write(library.join("Cargo.toml"), embedded::MANIFEST)?;
        fs::write(self.lock_file(), embedded::LOCK)?;
        fs::write(stamp, "")
    }

    /// The files are written even if they are the same, so that rustc runs and reads the folder's.
    fn write_language(&self, rust: &str) -> io::Result<()> {
        let name = &self.name;
        let binary = format!("[[bin]]\nname = \"{name}\"\npath = \"languages/{name}/main.rs\"\n");
        fs::write(self.manifest(), format!("{MANIFEST}\n{binary}"))?;
        let folder = self.root.join("languages").join(name);
        fs::create_dir_all(&folder)?;
        cache::touch(&folder);
        fs::write(self.generated(), rust)?;
        fs::write(folder.join("main.rs"), MAIN)
    }

    fn evict(&self) {
        let output = self.target().join(PROFILE);
        for language in cache::stale(&self.root.join("languages"), limits::CACHED_FOLDERS) {
            let name = language.file_name().unwrap_or_default().to_string_lossy();
            let places = ["", "deps", "incremental"].map(|place| output.join(place));
            let made = places.iter().flat_map(|place| cache::entries(place));
            made.filter(|it| it.to_string_lossy().contains(&*name))
                .for_each(|it| cache::remove(&it));
            cache::remove(&language);
        }
        // Cargo keeps what earlier versions of Rust and of this program have left.
        if cache::size(&self.target()) > limits::CACHED_BYTES {
            cache::remove(&self.target());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cargo_made_for_the_oldest_folders_is_removed() {
        let root = tempfile::tempdir().unwrap();
        let project = Project { root: root.path().to_owned(), name: "language_new".to_owned() };
        let deps = project.target().join(PROFILE).join("deps");
        embedded::unpack(&deps.join("libpest.rlib"), "").unwrap();
        for number in 0..limits::CACHED_FOLDERS + 3 {
            embedded::unpack(&root.path().join(format!("languages/old_{number:03}/main.rs")), "")
                .unwrap();
            embedded::unpack(&deps.join(format!("old_{number:03}-1234")), "").unwrap();
        }
        project.write_language("").unwrap();
        project.evict();
        assert!(project.generated().exists() && deps.join("libpest.rlib").exists());
        assert_eq!(cache::entries(&root.path().join("languages")).count(), limits::CACHED_FOLDERS);
        assert_eq!(cache::entries(&deps).count(), limits::CACHED_FOLDERS);

        fs::File::create(deps.join("huge")).unwrap().set_len(limits::CACHED_BYTES + 1).unwrap();
        project.evict();
        assert!(!project.target().exists());
    }
}
