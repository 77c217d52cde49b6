//! Lifts of Frobenius, canonical lifts and class polynomials.

use crate::measure::{agm_time, gp_time, header, line, process_time};
use std::process::Command;

/// A name, and the code that is timed.
const LIFTS: &[(&str, &str)] = &[
    ("`canonical_lift`, GF(101), 1000 digits", "canonical_lift(curve(GF(101), [1, 3]), 1000)"),
    ("`canonical_lift`, GF(101), 10,000 digits", "canonical_lift(curve(GF(101), [1, 3]), 10000)"),
    ("`canonical_lift`, GF(31^3), 800 digits", "K<z> = GF(31^3); canonical_lift(curve(K, [1, z]), 800)"),
    ("`frobenius_lift`, GF(1009^2), 10 digits", "K<z> = GF(1009^2); frobenius_lift(curve(Zq(K, 10), [1, z]))"),
    ("`frobenius_lift`, GF(211^5), 40 digits", "K<z> = GF(211^5); frobenius_lift(curve(Zq(K, 40), [1, z]))"),
    (
        "`agm_sequence`, GF(101^10), 20 digits, 30 steps",
        "K<z> = GF(101^10); agm_sequence(curve(Zq(K, 20), [1, z]), 30)",
    ),
    ("`agm_sequence`, GF(17^30), 30 digits, 60 steps", "K<z> = GF(17^30); agm_sequence(curve(Zq(K, 30), [1, z]), 60)"),
    ("`dual` of a lift, p = 47, 10 digits", "dual(frobenius_lift(legendre(Zp(47, 10), 1, 3)))"),
    ("`dual` of a lift, p = 1009, 10 digits", "dual(frobenius_lift(legendre(Zp(1009, 10), 1, 3)))"),
    ("`absolute_frobenius_lift`, p = 163, 30 digits", "absolute_frobenius_lift(curve(GF(163), [-1, 0]), 30)"),
];

/// The time of the build of agm that `AGM_BASELINE` names, if it can do the work.
fn baseline_time(script: &str) -> Option<f64> {
    let mut command = Command::new("timeout");
    command.args(["150", &std::env::var("AGM_BASELINE").ok()?, "-e", script]);
    command.output().ok()?.status.success().then(|| process_time(&mut command, None))
}

pub fn lifts(words: &[String]) {
    header(&["Work", "agm, ms", "Baseline, ms", "Ratio"]);
    for (name, code) in LIFTS.iter().filter(|row| words.is_empty() || words.iter().any(|word| row.0.contains(word))) {
        let script = format!("fn work() {{ {code} }}\nresult = work()");
        let (time, baseline) = (agm_time(&script, &[], None), baseline_time(&script));
        line(name, &[Some(time), baseline, baseline.map(|baseline| baseline / time)]);
    }
}

pub fn class_polynomials() {
    header(&["`class_polynomial`", "agm, ms", "PARI, ms", "Ratio"]);
    for discriminant in [-9911, -9999, -10_000, -999_911, -999_999, -1_000_000, -1_000_003] {
        let pari = gp_time("", &format!("subst(polclass({discriminant}), x, 2) % 1000003"));
        let script = format!("H = class_polynomial({discriminant}); H(2) % 1000003");
        let time = agm_time(&script, &[], pari.as_ref().map(|pari| pari.1.as_str()));
        let pari = pari.map(|pari| pari.0);
        line(&discriminant.to_string(), &[Some(time), pari, pari.map(|pari| pari / time)]);
    }
}
