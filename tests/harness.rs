//! The tests' own helpers tell a crash from a refusal, and an error from a warning.
#![cfg(unix)]

mod common;
use common::{Run, feed, feed_unchecked, run};
use std::process::Command;

fn shell(line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    command
}

#[test]
fn each_kind_of_crash_is_seen() {
    for line in [
        "kill -KILL $$",
        "exit 101",
        "exit 134",
        "echo 'error: internal error, which is a bug in agm' >&2",
        "echo \"thread 'main' panicked at src/main.rs\" >&2; exit 1",
        "echo 'memory allocation of 8 bytes failed' >&2; exit 1",
    ] {
        assert!(feed_unchecked(&mut shell(line), "").crash().is_some(), "{line}");
    }
    assert_eq!(run("1/0").crash(), None);
}

#[test]
#[should_panic(expected = "a crash")]
fn a_crash_after_the_words_of_a_refusal_fails_the_test() {
    feed(&mut shell("echo 'error: division by zero' >&2; kill -KILL $$"), "");
}

#[test]
fn a_warning_is_no_part_of_an_error() {
    let err = "warning: a\n --> <input 1>\nerror: b\n --> <input 2>\nwarning: c\n --> <input 3>\nerror: d\n";
    let run = Run { status: Some(0), out: String::new(), err: err.to_owned() };
    assert_eq!(run.errors(), ["b\n --> <input 2>\n", "d\n"]);
}
