//! Every built-in and operator on every kind of ring.
//!
//! `laws/table.txt` has the cells, and `laws/values.agm` makes the values that they speak of from integers that
//! proptest draws. `LAW_CASES` and `LAW_SEED` widen the run.

mod common;
use common::{agm, feed, project_file};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use std::collections::BTreeMap;

const FINITE: [&str; 6] = ["small", "word", "large", "binary", "extension", "tower"];
const LOCAL: [&str; 3] = ["zp", "unramified", "eisenstein"];
const GLOBAL: [&str; 2] = ["qq", "number_field"];
const OPERATORS: [&str; 13] = ["+", "-", "*", "/", "//", "%", "^", "==", "<", "R(v)", "f(t)", "F(P)", "printing"];

/// The integers that one case is made from.
const DRAWS: usize = 60;

/// What one line of the table says of one built-in on some kinds of ring.
struct Cell {
    row: String,
    kinds: Vec<&'static str>,
    code: String,
    /// The words of the error, unless the code must be true.
    refusal: Option<String>,
}

fn all_kinds() -> Vec<&'static str> {
    [&FINITE[..], &LOCAL, &GLOBAL].concat()
}

/// The kinds that some words name. A word with `-` in front takes kinds away.
fn kinds(words: &str) -> Vec<&'static str> {
    let named = |word: &str| match word {
        "all" => all_kinds(),
        "finite" => FINITE.to_vec(),
        "prime" => FINITE[..3].to_vec(),
        "local" => LOCAL.to_vec(),
        "global" => GLOBAL.to_vec(),
        _ => vec![all_kinds().into_iter().find(|kind| *kind == word).unwrap_or_else(|| panic!("no kind {word}"))],
    };
    let mut kinds = Vec::new();
    for word in words.split_whitespace() {
        match word.strip_prefix('-') {
            Some(removed) => kinds.retain(|kind| !named(removed).contains(kind)),
            None => kinds.extend(named(word)),
        }
    }
    kinds
}

fn table() -> Vec<Cell> {
    let text = std::fs::read_to_string(project_file("tests/laws/table.txt")).unwrap();
    let (mut cells, mut row) = (Vec::new(), "");
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some(cell) = line.strip_prefix("  ") else {
            row = line;
            continue;
        };
        let (words, rest) = cell.split_once(": ").unwrap_or_else(|| panic!("no kinds in {line}"));
        let (code, refusal) = rest.split_once("  !! ").map_or((rest, None), |(code, words)| (code, Some(words.into())));
        cells.push(Cell { row: row.to_owned(), kinds: kinds(words), code: code.to_owned(), refusal });
    }
    cells
}

/// The name and the parameters of each built-in, from its declaration. An optional parameter is in brackets.
fn declarations() -> Vec<(String, Vec<String>)> {
    let reference = feed(&mut agm(&["--reference"]), "").success();
    let signatures =
        reference.lines().filter_map(|line| line.strip_prefix("### `")?.strip_suffix(")`")?.split_once('('));
    let parameters = |list: &str| list.split(", ").filter(|name| !name.is_empty()).map(str::to_owned).collect();
    let all: Vec<_> = signatures.map(|(name, list)| (name.to_owned(), parameters(list))).collect();
    assert!(all.len() > 100);
    all
}

/// Runs each line as one input at the prompt, after `setup`. A line that ends without an error gives `Ok` of its value.
/// Any other must have an error that names it.
fn answers(setup: &str, lines: &[String]) -> Vec<Result<String, String>> {
    let folder = tempfile::tempdir().unwrap();
    let numbered = |(k, line): (usize, &String)| {
        let (before, last) = line.rsplit_once("; ").unwrap_or(("", line));
        format!("{before}; print(\"answer\", {}, {last})\n", k + 1)
    };
    let input: String = lines.iter().enumerate().map(numbered).collect();
    let run = feed(agm(&["--seed", "1", "-e", setup, "-i"]).current_dir(&folder), input);
    let printed = run.out.lines().filter_map(|line| line.strip_prefix("answer ")?.split_once(' '));
    let printed: BTreeMap<usize, &str> = printed.map(|(k, value)| (k.parse().unwrap(), value)).collect();
    assert_eq!(run.status, Some(0), "{:.300}", run.err);
    assert!(run.out.starts_with("ready"), "the values cannot be made: {:.300}", run.err);
    let errors = run.errors();
    let answer = |k: usize| {
        if let Some(value) = printed.get(&k) {
            return Ok((*value).to_owned());
        }
        let place = format!("<input {k}>");
        match errors.iter().find(|error| error.contains(&place)) {
            Some(error) => Err(error.clone()),
            None => panic!("{} gives neither a value nor an error", lines[k - 1]),
        }
    };
    (1..=lines.len()).map(answer).collect()
}

fn setup(kind: &str, draws: &[u32]) -> String {
    let values = std::fs::read_to_string(project_file("tests/laws/values.agm")).unwrap();
    format!("kind = {kind:?}; draws = {draws:?}\n{values}\nprint(\"ready\")")
}

fn check_column(kind: &str) {
    let cells: Vec<_> = table().into_iter().filter(|cell| cell.kinds.contains(&kind)).collect();
    let lines: Vec<_> = cells.iter().map(|cell| cell.code.clone()).collect();
    assert!(!lines.is_empty());
    let number = |name: &str, default: u32| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let config = Config {
        cases: number("LAW_CASES", 6),
        rng_seed: RngSeed::Fixed(number("LAW_SEED", 1).into()),
        max_shrink_time: number("LAW_SHRINK", 30_000),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&proptest::collection::vec(0..1_000_000u32, DRAWS), |draws| {
        let fault = |(cell, answer): (&Cell, Result<String, String>)| match (&answer, &cell.refusal) {
            (Ok(value), None) if value == "true" => None,
            (Err(error), Some(words)) if error.lines().next().is_some_and(|headline| headline.contains(words)) => None,
            (Ok(text) | Err(text), _) => {
                Some(format!("{} on {kind}: {}\n    gives {text:.400}\n", cell.row, cell.code))
            }
        };
        let faults: String = cells.iter().zip(answers(&setup(kind, &draws), &lines)).filter_map(fault).collect();
        if faults.is_empty() { Ok(()) } else { Err(TestCaseError::fail(faults)) }
    });
    outcome.unwrap_or_else(|failure| panic!("{}", failure.to_string().replace(",\n   ", ",")));
}

macro_rules! columns {
    ($($kind:ident),*) => {$(
        #[test]
        fn $kind() {
            check_column(stringify!($kind));
        }
    )*};
}
columns!(small, word, large, binary, extension, tower, zp, unramified, eisenstein, qq, number_field);

#[test]
fn every_built_in_and_operator_has_a_cell_for_every_kind_of_ring() {
    let table = table();
    let rows: Vec<_> =
        declarations().into_iter().map(|declared| declared.0).chain(OPERATORS.map(String::from)).collect();
    for row in &rows {
        let is_covered = |kind: &&str| table.iter().any(|cell| cell.row == *row && cell.kinds.contains(kind));
        let lacking: Vec<_> = all_kinds().into_iter().filter(|kind| !is_covered(kind)).collect();
        assert!(lacking.is_empty(), "{row} has no cell for {lacking:?}");
    }
    for cell in &table {
        assert!(rows.contains(&cell.row), "there is no built-in {}", cell.row);
        let calls_it = |other: &Cell| other.row == cell.row && other.code.contains(&cell.row);
        assert!(OPERATORS.contains(&&*cell.row) || table.iter().any(calls_it), "no cell of {} calls it", cell.row);
    }
}

/// A function is no valid argument, so a call that succeeds with one has not looked at it.
#[test]
fn no_argument_is_ignored() {
    const SAMPLES: [&str; 11] = ["2", "a", "f", "E", "P", "K", "[]", "[1, 2]", "M", "\"gp\"", "true"];
    const TAKE_ANYTHING: [&str; 7] = ["print", "str", "type", "help", "contains", "assert", "export"];
    let mut calls = Vec::new();
    for (name, parameters) in declarations().iter().filter(|declared| !TAKE_ANYTHING.contains(&&*declared.0)) {
        let required = parameters.iter().filter(|parameter| !parameter.starts_with('[')).count();
        for (place, parameter) in parameters.iter().enumerate().filter(|(_, parameter)| *parameter != "[headers]") {
            let mut lists = vec![Vec::new()];
            for k in 0..required {
                let choices = if k == place { &["pick"][..] } else { &SAMPLES };
                lists =
                    lists.iter().flat_map(|list| choices.iter().map(|&next| [&list[..], &[next]].concat())).collect();
            }
            let named = (place >= required).then(|| format!("{} = pick", parameter.trim_matches(['[', ']'])));
            let call = |list: &Vec<&str>| [list.clone(), Vec::from_iter(named.as_deref())].concat().join(", ");
            calls.extend(lists.iter().map(|list| format!("{name}({})", call(list))));
        }
    }
    assert!(calls.len() > 500);
    for kind in ["extension", "zp", "qq"] {
        for (call, answer) in calls.iter().zip(answers(&setup(kind, &[7; DRAWS]), &calls)) {
            assert!(answer.is_err(), "{call} on {kind} gives {answer:?}");
        }
    }
}
