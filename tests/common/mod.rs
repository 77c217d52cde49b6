//! Runs the `agm` binary as a user does, and reads the reference values.
#![allow(dead_code, reason = "each test file uses its own part")]

mod data;

#[allow(unused_imports, reason = "each test file uses its own part")]
pub use data::{CURVE, Row, fill, project_file, rows};

use std::io::Write;
use std::process::{Command, Stdio};

pub const AGM: &str = env!("CARGO_BIN_EXE_agm");

/// What a run wrote, and how it ended.
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

pub fn agm(arguments: &[&str]) -> Command {
    let mut command = Command::new(AGM);
    command.args(arguments);
    command
}

/// Runs a command with some bytes as its standard input.
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn run(script: impl AsRef<[u8]>) -> Run {
    feed(&mut agm(&["--seed", "1"]), script)
}

impl Run {
    /// The output of a run that must succeed.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}\n{}", self.out, self.err);
        self.out.trim_end().to_owned()
    }
}

/// The output of a script that must succeed.
#[track_caller]
pub fn output(script: impl AsRef<[u8]>) -> String {
    run(script).success()
}

/// Checks that each script prints the text beside it.
#[track_caller]
pub fn check(cases: &[(&str, &str)]) {
    assert!(!cases.is_empty());
    for (script, expected) in cases {
        assert_eq!(output(script), *expected, "{script}");
    }
}

/// Checks that each script fails with a place, a caret and the words beside it.
#[track_caller]
pub fn refuse(cases: &[(&str, &str)]) {
    assert!(!cases.is_empty());
    for (script, words) in cases {
        let Run { status, err, .. } = run(script);
        let has_place = err.contains("--> <") && err.contains('^') && !err.contains("internal error");
        assert!(
            status == Some(1) && has_place && err.contains(words),
            "{script:.200}\nshould say {words:?}, and says\n{err}"
        );
    }
}
