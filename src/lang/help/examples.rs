//! The example scripts, built into the program.

use crate::lang::Source;
use crate::lang::failure::{Context, Outcome, fail};
use std::sync::Arc;

macro_rules! scripts {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../../scripts/", $name, ".agm")))),*] };
}

/// The name and the text of each. A script's first line says what it does.
pub const EXAMPLES: &[(&str, &str)] = scripts!(
    "section6",
    "count_3_150",
    "section1_ordinary",
    "section1_supersingular",
    "proposition_4_4",
    "corollary_2_6",
    "mestre",
    "binary_curve",
    "prime_order",
    "prime_order_256",
    "p256",
    "audit",
    "class_polynomial",
    "section7"
);

pub fn find(name: &str) -> Outcome<Arc<Source>> {
    match EXAMPLES.iter().find(|example| example.0 == name.trim_end_matches(".agm")) {
        Some((name, text)) => Ok(Source::new(&format!("{name}.agm"), text)),
        None => fail(format!("there is no example {name:?}")).hint(format!(
            "the examples are {}",
            EXAMPLES.iter().map(|example| example.0).collect::<Vec<_>>().join(", ")
        )),
    }
}
