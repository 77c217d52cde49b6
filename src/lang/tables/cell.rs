//! Reads the text of one cell as a value. A cell that agm wrote is read strictly. A cell from another program may hold
//! a number in many notations, or a number that has been rounded.

use super::part::{Doubt, Notes};
use crate::error::excerpt;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use rug::Integer;

/// What pandas writes for a missing value, where it does not leave the cell empty.
const MISSING: [&str; 3] = ["NaN", "nan", "<NA>"];

/// A double holds every integer of this many bits.
const DOUBLE_BITS: u32 = 53;

/// A spreadsheet keeps this many digits of a number, and writes zeros for the others.
const SPREADSHEET_DIGITS: usize = 15;

/// What a cell from another program looks like.
#[derive(Debug, PartialEq, Eq)]
pub enum Look {
    Missing,
    Integer(Integer),
    /// A floating-point number that may have lost digits of the integer that it came from.
    Rounded,
    /// Digits in groups of three, as in 1,009 or 1.000. The marks between the groups may separate thousands, but they
    /// may also be decimal points or separate the items of a list.
    Grouped,
    /// Any other number with a decimal point.
    Fraction,
    Text,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number that a text of digits alone denotes in this radix.
fn natural(digits: &str, radix: u32) -> Option<Integer> {
    let is_plain = digits.chars().all(|c| c.is_digit(radix));
    is_plain.then(|| Integer::from_str_radix(digits, radix as i32).ok())?
}

/// Whether a text is one to three digits without a leading zero, followed by any number of groups of a mark and three
/// digits.
fn is_grouped(unsigned: &str) -> bool {
    let mut groups = unsigned.split([',', '.', '\'', '’', ' ', '\u{A0}', '\u{202F}']);
    let leads = groups.next().is_some_and(|first| is_digits(first) && first.len() <= 3 && !first.starts_with('0'));
    leads && groups.all(|group| is_digits(group) && group.len() == 3)
}

/// Whether a text is a large floating-point number as programs write it, such as 1.5E+20. The plus is required, since a
/// text such as 1e5 may be a hexadecimal number.
fn is_scientific(unsigned: &str) -> bool {
    let Some((mantissa, exponent)) = unsigned.split_once(['e', 'E']) else { return false };
    let (whole, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, "0"));
    exponent.strip_prefix('+').is_some_and(is_digits) && is_digits(whole) && is_digits(decimals)
}

impl Look {
    /// Classifies the text of a cell.
    pub fn of(text: &str) -> Self {
        let magnitude = text.strip_prefix(['-', '−']);
        let signed = |n: Integer| Self::Integer(if magnitude.is_some() { -n } else { n });
        let unsigned = magnitude.or(text.strip_prefix('+')).unwrap_or(text);
        let (digits, radix) = unsigned.strip_prefix("0x").map_or((unsigned, 10), |digits| (digits, 16));
        if text.is_empty() || MISSING.contains(&text) {
            return Self::Missing;
        } else if let Some(n) = natural(digits, radix) {
            return signed(n);
        } else if is_scientific(unsigned) {
            return Self::Rounded;
        } else if is_grouped(unsigned) {
            return Self::Grouped;
        }
        let Some((whole, decimals)) = unsigned.split_once(['.', ',']) else { return Self::Text };
        match natural(whole, 10).filter(|_| is_digits(decimals)) {
            None => Self::Text,
            Some(_) if decimals.bytes().any(|digit| digit != b'0') => Self::Fraction,
            Some(n) if n.significant_bits() > DOUBLE_BITS => Self::Rounded,
            Some(n) => signed(n),
        }
    }

    /// Whether the cell looks like a number of any kind.
    pub fn is_number(&self) -> bool {
        !matches!(self, Self::Missing | Self::Text)
    }
}

/// Whether an integer looks as if a spreadsheet had rounded it: it has at least 17 digits, and all but the first 13 to
/// 15 of them are zeros.
fn may_be_rounded(text: &str) -> bool {
    let digits = text.trim_start_matches('-');
    let kept = digits.trim_end_matches('0').len();
    is_digits(digits)
        && digits.len() > SPREADSHEET_DIGITS + 1
        && (SPREADSHEET_DIGITS - 2..=SPREADSHEET_DIGITS).contains(&kept)
}

/// The value of a cell that another program may have written: an integer, nothing, or else the text as a string. It
/// fails for a floating-point number that may have lost digits. `line` is the line number for messages.
pub fn foreign(text: &str, line: usize, notes: &mut Notes) -> Outcome<Value> {
    let place = || format!("line {line} has {}", excerpt(text));
    match Look::of(text) {
        Look::Missing => Ok(Value::Nothing),
        Look::Integer(n) => {
            if may_be_rounded(text) {
                notes
                    .add(Doubt::Rounding, || format!("{}, which a spreadsheet may have rounded to 15 digits", place()));
            }
            Ok(n.into())
        }
        Look::Rounded => fail(format!("{}, a number that a spreadsheet has rounded, or may have", place()))
            .hint("give that column the format Text, or in pandas the dtype str, enter the digits again, and save"),
        Look::Grouped => {
            notes.add(Doubt::Grouping, || format!("{}, which stays a string: its marks may group thousands", place()));
            Ok(text.into())
        }
        Look::Fraction | Look::Text => Ok(text.into()),
    }
}

/// The integer that agm prints as this text.
pub fn printed_integer(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_printed = is_digits(digits) && (text == "0" || !digits.starts_with('0'));
    is_printed.then(|| text.parse().ok())?
}

/// The value of a cell that agm wrote: an integer, nothing, or else the string that `decode` makes of the text.
pub fn written_by_agm(text: &str, decode: impl FnOnce(&str) -> String) -> Value {
    match printed_integer(text) {
        Some(n) => n.into(),
        None if text.is_empty() => Value::Nothing,
        None => decode(text).as_str().into(),
    }
}
