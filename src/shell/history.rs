//! The history file. Each entry is appended as it is entered, so that shells can share the file and
//! a killed one loses nothing.
//!
//! The format is rustyline's: a line `#V2`, then one entry in each line, with `\n` and `\\` as escapes.

use std::fs::{self, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

const HEADER: &str = "#V2";

/// The end of the file that is read at start-up, in bytes.
const RECENT_BYTES: u64 = 4 << 20;

fn path() -> Option<PathBuf> {
    Some(dirs::data_dir()?.join("agm").join("history"))
}

fn unescape(line: &str) -> String {
    line.split("\\\\").map(|part| part.replace("\\n", "\n")).collect::<Vec<_>>().join("\\")
}

/// The latest entries, oldest first.
pub fn load() -> io::Result<Vec<String>> {
    let mut file = fs::File::open(path().ok_or(io::ErrorKind::NotFound)?)?;
    let mut bytes = Vec::new();
    let start = file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(RECENT_BYTES)))?;
    file.take(RECENT_BYTES).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.lines().skip(usize::from(start > 0)).filter(|line| *line != HEADER).map(unescape).collect())
}

/// Adds an entry in one write, which the system does not interleave with another shell's.
pub fn append(entry: &str) -> io::Result<()> {
    let path = path().ok_or(io::ErrorKind::NotFound)?;
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut options = OpenOptions::new();
    // An entry may hold a private key.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.create(true).append(true).open(path)?;
    let header = if file.metadata()?.len() == 0 { format!("{HEADER}\n") } else { String::new() };
    file.write_all(format!("{header}{}\n", entry.replace('\\', "\\\\").replace('\n', "\\n")).as_bytes())
}
