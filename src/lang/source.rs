//! Script text, decoded from the bytes that editors save.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The largest script, in bytes.
const MAX_BYTES: u64 = 64 << 20;

/// The first line of a saved session, which names its format.
pub const SESSION_HEADER: &str = "# A saved agm session, format 1.";

/// The characters of Windows-1252 from 0x80 to 0x9F. Elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of another.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start, end: other.end }
    }
}

/// A script, or one input at the prompt.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    /// The text, with "\n" for every line end.
    pub text: String,
    /// The file, if there is one.
    pub path: Option<PathBuf>,
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

/// UTF-16 if a mark or the zero bytes show it, and otherwise UTF-8 with Windows-1252 for what is not valid.
fn decode(bytes: &[u8]) -> io::Result<String> {
    // Without a mark, UTF-16 shows by the zero byte beside a first character in ASCII.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text += chunk.valid();
                text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
            }
            Some(text)
        }
    };
    text.filter(|text| !text.contains('\0')).ok_or_else(|| invalid("it is a binary file, not text"))
}

/// The text in UTF-16 whose units `unit` reads from two bytes, if it is valid.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().ok()
}

fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|offset| WINDOWS_1252.chars().nth(offset.into()));
    special.unwrap_or(byte.into())
}

impl Source {
    pub fn new(name: &str, text: &str) -> Arc<Self> {
        Self::with_path(name, text.to_owned(), None)
    }

    /// A source that takes over its text.
    pub fn with_path(name: &str, mut text: String, path: Option<PathBuf>) -> Arc<Self> {
        const LINE_ENDS: [char; 3] = ['\r', '\u{2028}', '\u{2029}'];
        if text.starts_with('\u{FEFF}') || LINE_ENDS.iter().any(|&end| text.contains(end)) {
            text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace(LINE_ENDS, "\n");
        }
        Arc::new(Self { name: name.to_owned(), text, path })
    }

    /// Whether `save` wrote this.
    pub fn is_session(&self) -> bool {
        self.text.starts_with(SESSION_HEADER)
    }

    /// Reads a script to its end. A saved session may have any size.
    pub fn read(name: &str, mut reader: impl Read, path: Option<PathBuf>) -> io::Result<Arc<Self>> {
        let mut bytes = Vec::new();
        if reader.by_ref().take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
            if !bytes.starts_with(SESSION_HEADER.as_bytes()) {
                return Err(invalid("its size is above the limit of 64 MB for a script"));
            }
            reader.read_to_end(&mut bytes)?;
        }
        let text = match String::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => text,
            Ok(text) => decode(text.as_bytes())?,
            Err(error) => decode(error.as_bytes())?,
        };
        Ok(Self::with_path(name, text, path))
    }

    pub fn open(path: &Path) -> io::Result<Arc<Self>> {
        if path.is_dir() {
            return Err(invalid("it is a folder, not a script"));
        }
        Self::read(&path.to_string_lossy(), std::fs::File::open(path)?, Some(path.to_owned()))
    }

    /// Where a byte of the text lies.
    pub fn position(&self, byte: usize) -> Position<'_> {
        let start = self.text[..byte].rfind('\n').map_or(0, |at| at + 1);
        Position {
            line_number: self.text[..start].matches('\n').count() + 1,
            line: self.text[start..].split('\n').next().unwrap_or_default(),
            offset: byte - start,
        }
    }
}

/// A place in a line of a source.
pub struct Position<'a> {
    /// From 1.
    pub line_number: usize,
    pub line: &'a str,
    /// The bytes of the line before the place.
    pub offset: usize,
}

impl Position<'_> {
    /// The number of the character in its line, from 1.
    pub fn column(&self) -> usize {
        self.line[..self.offset].chars().count() + 1
    }
}

/// The text of a file of data, in any encoding that a script may have.
pub fn read_data(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(invalid("it is above the limit of 64 MB"));
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(invalid("it is a workbook; save the sheet as CSV"));
    }
    decode(&bytes)
}
