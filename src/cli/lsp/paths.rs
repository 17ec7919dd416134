//! URIs and paths, and real files for the grammars that the binary carries.

use std::fs;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use serde_json::Value;

use crate::cli::folder::Cache;
use crate::embedded;

/// The path has no link in its folder, so that each file has one. A URI that is no file's gives a
/// relative path.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        return uri.as_str().replace('/', "%2F").into();
    }
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map_or("", |it| it.as_str());
    let path = PathBuf::from(match host {
        "" | "localhost" if cfg!(windows) => path.trim_start_matches('/').to_owned(),
        "" | "localhost" => path.into_owned(),
        host => format!("//{host}{path}"),
    });
    path.parent()
        .zip(path.file_name())
        .map_or(path.clone(), |(it, name)| real_folder(it).join(name))
}

pub fn real_folder(folder: &Path) -> PathBuf {
    let Ok(real) = fs::canonicalize(folder) else { return folder.to_owned() };
    // Windows puts a mark before it that editors do not know.
    let plain = real.to_str().map(|it| it.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", ""));
    plain.map_or(real, PathBuf::from)
}

/// The URI of one of a grammar's files. One that the binary carries has a relative path.
pub fn to_uri(path: &Path) -> Option<Uri> {
    let path = if path.is_relative() { unpacked(path)? } else { path.to_owned() };
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = match path.bytes().take_while(|&byte| byte == b'/').count() {
        0 => "file:///",
        1 => "file://",
        _ => "file:",
    };
    format!("{start}{}", escape(&path, "/:")).parse().ok()
}

/// The URI of a file in the same folder, as the editor spells that.
pub fn beside(uri: &Uri, name: &str) -> Option<Uri> {
    format!("{}/{}", uri.as_str().rsplit_once('/')?.0, escape(name, "")).parse().ok()
}

/// Some editors leave spaces, brackets or letters such as `é` unescaped.
pub fn mend_uri(params: &mut Value) {
    if let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri") {
        *uri = escape(uri, "%/:?#@!$&'()*+,;=");
    }
}

fn escape(text: &str, kept: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~".contains(c) || kept.contains(c);
    let spell = |byte: u8| match char::from(byte) {
        c if is_plain(c) => c.to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(spell).collect()
}

/// A copy in the cache, with the rest of its grammar around it. An edit would have no effect, so
/// the copies cannot be written to.
fn unpacked(path: &Path) -> Option<PathBuf> {
    let root = Cache::open().ok()?.path("sources").join(env!("CARGO_PKG_VERSION"));
    let is_current = |name: &str| fs::read_to_string(root.join(name)).ok() == embedded::text(name);
    let names = || embedded::LANGUAGES.iter().map(|(name, _)| *name);
    let wanted = names().find(|name| Path::new(name) == path)?;
    if !is_current(wanted) {
        for name in names().filter(|name| !name.contains("/tests/") && !is_current(name)) {
            let copy = root.join(name);
            let _ = fs::remove_file(&copy);
            // Another server may be writing the same.
            let _ = embedded::unpack(&copy, embedded::text(name)?).and_then(|()| protect(&copy));
        }
    }
    Some(root.join(wanted)).filter(|copy| copy.exists())
}

fn protect(file: &Path) -> std::io::Result<()> {
    let mut permissions = fs::metadata(file)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(file, permissions)
}
