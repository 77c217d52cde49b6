//! Work goes on with the threads that the system grants.
#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

mod common;
use common::{AGM, CURVE, Row, Run, feed, fill, rows};
use std::process::Command;

/// Two primes that only the sieve separates, from PARI's `nextprime(10^23)` and `nextprime(10^24)`.
const SIEVED: &str = "p = 10^23 + 117; q = 10^24 + 7; factor(p*q) == [[p, 1], [q, 1]]";

/// Runs a script on 64 threads, after a line of the shell has set some limits.
fn run_under(limits: &str, script: &str) -> Run {
    feed(Command::new("sh").args(["-c", &format!("{limits}; \"$0\" --threads 64"), AGM]), script)
}

/// Counts by the lift and by SEA, both large enough to be shared.
fn check_counts_under(limits: &str) {
    let first = |file: &str, is_chosen: fn(&Row) -> bool| rows(file).into_iter().find(is_chosen).unwrap();
    let by_lift = first("benchmark.tsv", |row| row["modulus"].starts_with("z^2003"));
    let by_sea = first("large-counts.tsv", |row| row["p"].len() > 55 && row["kind"] == "general");
    for row in [by_lift, by_sea] {
        assert_eq!(run_under(limits, &fill(&format!("{CURVE}count(E)"), &row)).success(), row["count"], "{limits}");
    }
}

#[test]
fn the_stacks_leave_room_for_the_work() {
    let limits = "ulimit -v 200000";
    check_counts_under(limits);
    assert_eq!(run_under(limits, SIEVED).success(), "true");
}

/// Seven stacks of 1 GB fit.
#[test]
fn only_some_threads_start() {
    let limits = "ulimit -v 8000000; export RUST_MIN_STACK=1073741824";
    check_counts_under(limits);
    assert_eq!(run_under(limits, SIEVED).success(), "true");
}

#[test]
fn no_thread_starts() {
    let limits = "ulimit -v 1000000; export RUST_MIN_STACK=2147483648";
    check_counts_under(limits);
    let refused = run_under(limits, SIEVED);
    assert_eq!(refused.status, Some(1));
    assert!(refused.err.starts_with("error: the quadratic sieve cannot start a thread"), "{}", refused.err);
}
