//! Reference counts and lifts on the model of IFMA, which only the unit tests have.

#[path = "../tests/common/data.rs"]
#[allow(dead_code, reason = "the other tests use the rest")]
mod data;

use crate::{Curve, Field, Integer, Method};
use data::{Row, rows};
use std::process::Command;

/// The coefficients of a sum of terms such as `-2*z^3`, from the constant up.
fn coefficients(polynomial: &str) -> Vec<Integer> {
    let mut all = Vec::new();
    for term in polynomial.replace('-', "+-").split('+').filter(|term| !term.is_empty()) {
        let (factor, exponent) = match term.split_once('z') {
            None => (term, 0),
            Some((factor, "")) => (factor, 1),
            Some((factor, power)) => (factor, power.trim_start_matches('^').parse().unwrap()),
        };
        all.resize(all.len().max(exponent + 1), Integer::new());
        all[exponent] = match factor.trim_end_matches('*') {
            "" => Integer::from(1),
            "-" => Integer::from(-1),
            digits => digits.parse().unwrap(),
        };
    }
    all
}

fn curve(row: &Row) -> Curve {
    let p: Integer = row["p"].parse().unwrap();
    let field = Field::new(p, coefficients(&row["modulus"])).unwrap();
    let a = ["a1", "a2", "a3", "a4", "a6"].map(|column| field.element(coefficients(&row[column])));
    Curve::new(a.each_ref()).unwrap()
}

fn check_counts(file: &str, method: Option<Method>, is_chosen: impl Fn(&Row) -> bool) {
    let chosen: Vec<_> = rows(file).into_iter().filter(is_chosen).collect();
    assert!(!chosen.is_empty(), "no row of {file} is left to check");
    for row in chosen {
        let count = match method {
            Some(method) => curve(&row).count_by(method),
            None => curve(&row).count(),
        };
        assert_eq!(count.unwrap().to_string(), row["count"]);
    }
}

fn check_canonical_lifts() {
    for row in rows("canonical-lifts.tsv") {
        let j = curve(&row).canonical_j(row["precision"].parse().unwrap()).unwrap();
        let mut expected = coefficients(&row["j_lift"]);
        expected.resize(j.len(), Integer::new());
        assert_eq!(j, expected);
    }
}

/// The caches hold tables for one set of instructions, so the test runs itself again in a process of its own.
#[test]
fn the_model_of_ifma_gives_the_reference_values() {
    const NAME: &str = "tests::the_model_of_ifma_gives_the_reference_values";
    if std::env::var_os("AGM_ISA").is_none_or(|name| name != "model") {
        let mut itself = Command::new(std::env::current_exe().unwrap());
        let run = itself.args(["--exact", NAME]).env("AGM_ISA", "model").output().unwrap();
        let report = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success() && report.contains(" 1 passed"), "{}\n{report}", run.status);
        return;
    }
    assert_eq!(crate::kernel::isa_name(), "model");
    check_counts("benchmark.tsv", None, |row| row["count"].len() < 250 && row["p"].len() < 5);
    check_counts("counts.tsv", Some(Method::Agm), |row| row["kind"] == "general" && row["p"] == "2");
    check_counts("high-degree-counts.tsv", None, |row| row["modulus"].starts_with("z^709"));
    check_counts("large-counts.tsv", None, |row| row["kind"] == "general" && row["count"].len() < 35);
    check_canonical_lifts();
}
