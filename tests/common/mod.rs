//! Runs the `agm` binary as a user does, and reads the reference values.
#![allow(dead_code, reason = "each test file uses its own part")]

mod data;

#[allow(unused_imports, reason = "each test file uses its own part")]
pub use data::{CURVE, Row, fill, project_file, rows};

use std::io::Write;
use std::process::{Command, Stdio};

pub const AGM: &str = env!("CARGO_BIN_EXE_agm");

/// What agm, Rust's run time and GMP write when they fail. After a panic agm goes on, or ends as after any error.
const CRASH_WORDS: [&str; 6] =
    ["internal error", "panicked at", "overflowed its stack", "memory allocation of", "fatal runtime error", "GNU MP:"];

/// The first line of a text that reports a crash.
pub fn crash_report(text: &str) -> Option<&str> {
    text.lines().find(|line| CRASH_WORDS.iter().any(|words| line.contains(words)))
}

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

/// Runs a command with some bytes as its standard input. It may fail, but must not crash.
#[track_caller]
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let run = feed_unchecked(command, &input);
    if let Some(crash) = run.crash() {
        panic!("a crash: {crash}\n{:.300}\n{:.2000}", String::from_utf8_lossy(input.as_ref()), run.err);
    }
    run
}

/// [`feed`] for a command that is meant to be killed.
pub fn feed_unchecked(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

#[track_caller]
pub fn run(script: impl AsRef<[u8]>) -> Run {
    feed(&mut agm(&["--seed", "1"]), script)
}

impl Run {
    /// What shows that the run crashed, if anything does.
    pub fn crash(&self) -> Option<String> {
        match self.status {
            None => Some("a signal ended the run".to_owned()),
            Some(101) => Some("the status is that of a panic".to_owned()),
            // A shell adds 128 to the signal that ended its command, and 130 is agm's own status after Ctrl-C.
            Some(status @ (129 | 131..=159)) => Some(format!("the status is that of signal {}", status - 128)),
            Some(_) => crash_report(&self.err).map(str::to_owned),
        }
    }

    /// Each error with the lines under it, from after `error: `. Warnings are left out.
    pub fn errors(&self) -> Vec<String> {
        let mut errors: Vec<String> = Vec::new();
        let mut is_in_error = false;
        for line in self.err.split_inclusive('\n') {
            if let Some(headline) = line.strip_prefix("error: ") {
                errors.push(headline.to_owned());
                is_in_error = true;
            } else if line.starts_with("warning: ") {
                is_in_error = false;
            } else if is_in_error && let Some(error) = errors.last_mut() {
                error.push_str(line);
            }
        }
        errors
    }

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
        let run = run(script);
        let is_refusal = |error: &String| error.contains("--> <") && error.contains('^') && error.contains(words);
        assert!(
            run.status == Some(1) && run.errors().iter().any(is_refusal),
            "{script:.200}\nshould say {words:?}, and says\n{}",
            run.err
        );
    }
}
