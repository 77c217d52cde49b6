//! Times agm beside PARI/GP, and prints Markdown tables.
//!
//! `cargo bench` runs all parts. `cargo bench -- counts 3^150` runs one part, on the rows whose names hold the other words.

#[path = "../../tests/common/mod.rs"]
mod common;
mod counts;
mod large;
mod lifts;
mod linear;
mod measure;
mod tasks;

use common::{Row, rows};
use std::process::Command;

/// A part takes the words that choose its rows.
type Part = (&'static str, fn(&[String]));

const PARTS: &[Part] = &[
    ("counts", |words| counts::counts(&chosen("benchmark.tsv", counts::name, words))),
    ("products", |words| counts::products(&chosen("benchmark.tsv", counts::name, words))),
    ("paper", |_| counts::paper(&rows("benchmark.tsv")[0])),
    ("lifts", lifts::lifts),
    ("classes", |_| lifts::class_polynomials()),
    ("loops", |_| counts::loops()),
    ("growth", |_| counts::growth()),
    ("scripts", |_| counts::scripts()),
    ("linear", linear::linear),
    ("large", |words| large::counts(&chosen("large-benchmark.tsv", large::name, words))),
    ("prime-orders", |_| large::prime_orders()),
    ("borders", |_| large::borders()),
    ("everyday", |words| tasks::tasks(&chosen("everyday.tsv", tasks::name, words))),
    ("groups", |words| tasks::tasks(&chosen("groups.tsv", tasks::name, words))),
    ("variants", |words| tasks::tasks(&chosen("everyday-variants.tsv", tasks::name, words))),
];

fn chosen(file: &str, name: fn(&Row) -> String, words: &[String]) -> Vec<Row> {
    rows(file).into_iter().filter(|row| words.is_empty() || words.iter().any(|word| name(row).contains(word))).collect()
}

fn main() {
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let (parts, words): (Vec<_>, Vec<_>) = arguments.partition(|argument| PARTS.iter().any(|part| part.0 == argument));
    match Command::new("gp").arg("--version-short").output() {
        Ok(version) => println!("PARI/GP {}", String::from_utf8_lossy(&version.stdout).trim()),
        Err(_) => println!("gp is not installed, so only agm's columns are filled."),
    }
    PARTS
        .iter()
        .filter(|part| parts.is_empty() || parts.iter().any(|name| name == part.0))
        .for_each(|part| part.1(&words));
}
