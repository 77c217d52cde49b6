//! The built-in functions, by topic. Calls, help, completion, the reference and a test of the example all
//! come from the one declaration of each.

mod counting;
mod curves;
mod files;
mod groups;
mod lifts;
mod lists;
mod numbers;
mod padic;
mod points;
mod polynomials;
mod rings;
mod session;

use super::interpreter::Library;
use std::sync::LazyLock;

/// All the built-ins.
pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::new(TOPICS));

static TOPICS: &[super::interpreter::Topic] = &[
    ("Rings", rings::ALL),
    ("Numbers", numbers::ALL),
    ("p-adic values", padic::ALL),
    ("Polynomials", polynomials::ALL),
    ("Curves and points", curves::ALL),
    ("Lifts and isogenies", lifts::ALL),
    ("Counting", counting::ALL),
    ("Groups and pairings", groups::ALL),
    ("Lists and tables", lists::ALL),
    ("Files", files::ALL),
    ("The shell", session::ALL),
];
