//! Clocks, and tables in Markdown.

use crate::common::{agm, feed};
use std::env;
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

/// A measurement is repeated for this many milliseconds, or this many times. The least time is taken, since
/// a shared machine only ever adds to it.
const BUDGET: f64 = 1500.0;
const REPEATS: usize = 200;

pub fn least(mut measure: impl FnMut() -> f64) -> f64 {
    let (start, mut times) = (Instant::now(), vec![measure()]);
    while times.len() < REPEATS && start.elapsed().as_secs_f64() * 1e3 < BUDGET {
        times.push(measure());
    }
    times.into_iter().fold(f64::MAX, f64::min)
}

/// The folders of `LD_LIBRARY_PATH` that hold GMP. Cargo adds others, whose search would be a tenth of a short count.
fn library_path() -> OsString {
    let path = env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
    env::join_paths(env::split_paths(&path).filter(|folder| folder.join("libgmp.so.10").exists())).unwrap()
}

/// The milliseconds of a whole process, which must print `expected` if that is given.
fn one_run(command: &mut Command, expected: Option<&str>) -> f64 {
    command.env("LD_LIBRARY_PATH", library_path());
    let start = Instant::now();
    let output = command.output().unwrap();
    let time = start.elapsed().as_secs_f64() * 1e3;
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(
        expected.is_none_or(|expected| String::from_utf8_lossy(&output.stdout).trim() == expected),
        "a wrong count"
    );
    time
}

pub fn process_time(command: &mut Command, expected: Option<&str>) -> f64 {
    least(|| one_run(command, expected))
}

pub fn agm_time(script: &str, options: &[&str], expected: Option<&str>) -> f64 {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    process_time(agm(options).arg(file.path()), expected)
}

/// The least milliseconds of a script for each set of instructions and number of threads, and of the work of a `peer`. They
/// take turns, so that a slow minute falls on all alike.
pub fn times_in_turn(
    script: &str,
    settings: &[(&str, &str)],
    mut peer: Option<Peer>,
    expected: Option<&str>,
) -> (Vec<f64>, Option<f64>) {
    let (mut times, mut peer_times, mut spent) = (vec![f64::MAX; settings.len()], Vec::new(), 0.0);
    for round in 0..REPEATS {
        if round >= 3 && spent > 2.0 * BUDGET {
            break;
        }
        // The run that follows the peer's finds the caches cold, so each round begins with another setting.
        for turn in (round..round + settings.len()).map(|turn| turn % settings.len()) {
            let (isa, threads) = settings[turn];
            let time = one_run(agm(&["--threads", threads, "-e", script]).env("AGM_ISA", isa), expected);
            (times[turn], spent) = (times[turn].min(time), spent + time);
        }
        if let Some(peer) = peer.as_mut().filter(|_| peer_times.iter().sum::<f64>() < 3.0 * BUDGET) {
            peer_times.push(peer.time(expected));
        }
    }
    (times, peer_times.into_iter().reduce(f64::min))
}

/// The peak memory in megabytes, read from the process while it waits at its prompt after its first line of output.
pub fn peak_memory(script: &str) -> Option<f64> {
    let mut child = agm(&["-i"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    writeln!(child.stdin.as_ref()?, "{script}").ok()?;
    BufReader::new(child.stdout.as_mut()?).read_line(&mut String::new()).ok()?;
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
    child.wait().ok()?;
    Some(
        status
            .ok()?
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))?
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()?
            / 1024.0,
    )
}

/// GP, if it is installed.
pub fn gp() -> Option<Command> {
    Command::new("gp").arg("--version").output().ok()?;
    let mut command = Command::new("gp");
    command.args(["-qf", "-s", "1G"]);
    Some(command)
}

/// A running GP that does one piece of work on demand. Its own clock counts whole milliseconds only.
pub struct Peer {
    process: Child,
    answers: BufReader<ChildStdout>,
    work: &'static str,
}

impl Peer {
    /// GP after the `setup`, if it is installed.
    pub fn new(setup: &str, work: &'static str) -> Option<Self> {
        let mut process = gp()?.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        write!(process.stdin.as_ref()?, "{setup}").ok()?;
        Some(Self { answers: BufReader::new(process.stdout.take()?), process, work })
    }

    /// The milliseconds until GP has printed a value, and the value.
    fn ask(&mut self, question: &str) -> (f64, String) {
        let (start, mut answer) = (Instant::now(), String::new());
        self.process.stdin.as_ref().unwrap().write_all(format!("print({question})\n").as_bytes()).unwrap();
        self.answers.read_line(&mut answer).unwrap();
        (start.elapsed().as_secs_f64() * 1e3, answer)
    }

    /// The milliseconds of the work, less those of an empty question.
    fn time(&mut self, expected: Option<&str>) -> f64 {
        let empty = (0..3).map(|_| self.ask("0").0).fold(f64::MAX, f64::min);
        let (time, answer) = self.ask(self.work);
        assert!(expected.is_none_or(|expected| answer.trim() == expected), "PARI's count");
        time - empty
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}

/// The least milliseconds of `work` alone in GP, and its value, if GP is installed.
pub fn gp_time(setup: &str, work: &str) -> Option<(f64, String)> {
    let script = format!(
        "{setup}T = []; until(#T >= {REPEATS} || vecsum(T) >= {BUDGET}, \
         t = getwalltime(); r = {work}; T = concat(T, getwalltime() - t));\n\
         print(vecmin(T), \" \", r)\n"
    );
    let printed = feed(&mut gp()?, script).success();
    let (time, value) = printed.split_once(' ')?;
    Some((time.parse().ok()?, value.to_owned()))
}

/// Three significant digits, or a dash.
pub fn figure(value: impl Into<Option<f64>>) -> String {
    value
        .into()
        .map_or("-".into(), |v| format!("{v:.0$}", (2 - v.abs().max(0.1).log10().floor() as i32).max(0) as usize))
}

pub fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn line(name: &str, figures: &[Option<f64>]) {
    println!("| {name} | {} |", figures.iter().map(|v| figure(*v)).collect::<Vec<_>>().join(" | "));
}
