//! Writing a file in one step: whenever the program is killed or the disk fills, the path holds either the whole old
//! file or the whole new one.
//!
//! The text goes to a draft in the same folder, and reaches the disk before the draft gets its name. On Linux the draft
//! has no name until then, so the system removes it if the program ends first.

use super::system::unnamed;
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The folder that holds a path.
fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A name beside `path` that no other running program uses.
fn draft_path(path: &Path) -> PathBuf {
    folder(path).join(format!(".agm-{}.tmp", std::process::id()))
}

/// Writes a draft, and waits until it is on the disk.
fn fill(mut file: &File, text: &str, permissions: Option<&Permissions>) -> io::Result<()> {
    if let Some(permissions) = permissions {
        file.set_permissions(permissions.clone())?;
    }
    file.write_all(text.as_bytes())?;
    file.sync_all()
}

/// A full draft without a name, where the system has such files.
fn unnamed_draft(path: &Path, text: &str, permissions: Option<&Permissions>) -> io::Result<Option<File>> {
    let Some(draft) = unnamed::create(folder(path)) else { return Ok(None) };
    fill(&draft, text, permissions)?;
    Ok(Some(draft))
}

/// Makes a full draft at [`draft_path`], and calls `publish` to give it its final name. The draft's own name is
/// removed, whether or not that succeeds.
fn with_named_draft(
    path: &Path,
    text: &str,
    permissions: Option<&Permissions>,
    publish: impl FnOnce(&Path) -> io::Result<()>,
) -> io::Result<()> {
    let name = draft_path(path);
    // An earlier process with the same id may have been killed and left a draft.
    drop(fs::remove_file(&name));
    let is_linked = unnamed_draft(path, text, permissions)?.is_some_and(|draft| unnamed::link(&draft, &name).is_ok());
    let written = if is_linked { Ok(()) } else { fill(&File::create_new(&name)?, text, permissions) };
    let result = written.and_then(|()| publish(&name));
    drop(fs::remove_file(&name));
    result
}

/// Makes a file, and fails if the path is taken.
pub fn create(path: &Path, text: &str) -> io::Result<()> {
    if unnamed_draft(path, text, None)?.is_some_and(|draft| unnamed::link(&draft, path).is_ok()) {
        return Ok(());
    }
    with_named_draft(path, text, None, |draft| match fs::hard_link(draft, path) {
        // Some file systems have no links.
        Err(error) if error.kind() != ErrorKind::AlreadyExists && !is_taken(path) => fs::rename(draft, path),
        linked => linked,
    })
}

/// Whether a file, a folder or a link has this path.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Makes a file, or replaces the one that the path leads to and keeps its permissions.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let Ok(old) = path.metadata() else { return create(path, text) };
    if !old.is_file() {
        return fs::write(path, text);
    }
    let path = path.canonicalize()?;
    with_named_draft(&path, text, Some(&old.permissions()), |draft| fs::rename(draft, &path))
}
