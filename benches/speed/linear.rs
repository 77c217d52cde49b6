//! Work whose time and memory must grow in step with its size. Each pattern runs at one size and at ten times that.

use crate::common::{agm, feed};
use crate::measure::{header, least, line, peak_memory};
use std::path::Path;

/// Some work of size `n`. Only `timed` is timed.
struct Pattern {
    name: &'static str,
    n: usize,
    setup: &'static str,
    timed: &'static str,
}

const TABLE: &str = "T = table([[k, str(\"row \", k)] for k in 1..n], headers = [\"b\", \"s\"])";
const CURVE: &str = "E = curve(GF(2^61 - 1), [1, 3]); P = random_point(E)";

const fn pattern(name: &'static str, n: usize, setup: &'static str, timed: &'static str) -> Pattern {
    Pattern { name, n, setup, timed }
}

const PATTERNS: &[Pattern] = &[
    pattern("save and load a table of strings", 10_000, TABLE, "save(file, overwrite = true); load(file)"),
    pattern("s += T.b[i]", 10_000, TABLE, "s = 0; for i in 1..n { s += T.b[i] }"),
    pattern("L[1] += [i]", 50_000, "L = [[]]", "for i in 1..n { L[1] += [i] }"),
    pattern("L[1] = L[1] + [i]", 50_000, "L = [[]]", "for i in 1..n { L[1] = L[1] + [i] }"),
    pattern("M[1][i] = i", 50_000, "M = [list(1..n)]", "for i in 1..n { M[1][i] = i }"),
    pattern("s += str(i)", 50_000, "s = \"\"", "for i in 1..n { s += str(i) }"),
    pattern("s = s + …, with len(s)", 50_000, "s = \"\"", "while len(s) < 2n { s = s + \"é\" + \",\" }"),
    pattern("sum of lists", 50_000, "L = [[k] for k in 1..n]", "s = sum(L)"),
    pattern("sum of strings", 50_000, "L = [str(k) for k in 1..n]", "s = sum(L)"),
    pattern("product(1..n)", 10_000, "", "s = product(1..n)"),
    pattern("product of a list", 10_000, "L = list(1..n)", "s = product(L)"),
    pattern(
        "coefficient(f, k)",
        10_000,
        "P = GF(7)[x]; f = P(list(1..n))",
        "s = [coefficient(f, k) for k in 0..degree(f)]",
    ),
    pattern("unique of points", 5000, CURVE, "s = unique([random_point(E) for k in 1..n])"),
    pattern("unique of curves", 5000, "K = GF(2^61 - 1); L = [curve(K, [1, k]) for k in 1..n]", "s = unique(L)"),
    pattern(
        "unique of p-adic values",
        5000,
        "R = Zp(5, 30); L = [random(R)/5^random(3) for k in 1..n]",
        "s = unique(L)",
    ),
    pattern("unique of rows", 5000, "L = [[k/2, str(k % 7)] for k in 1..n]", "s = unique(L)"),
    pattern(
        "v = multiplication(E, -1)*v",
        400,
        CURVE,
        "v = multiplication(E, 1); for k in 1..n { v = multiplication(E, -1)*v }",
    ),
];

/// Scripts of n lines, where `#` is the number of the line.
const LINES: &[(&str, usize, &str)] = &[
    ("a script of different names", 10_000, "name# = # + 1"),
    ("a script of L += [k]", 10_000, "L += [#]"),
    ("a script of functions", 10_000, "fn function#(a) { a + # }"),
];

/// The milliseconds of the timed part of a script, and the peak megabytes of all of it.
fn costs(setup: &str, timed: &str) -> (f64, Option<f64>) {
    let script = format!("{setup}; started = clock(); {timed}; clock() - started");
    let time = least(|| feed(&mut agm(&[]), &script).success().parse::<f64>().unwrap() / 1e3);
    (time, peak_memory(&script))
}

fn report(name: &str, n: usize, costs: impl Fn(usize) -> (f64, Option<f64>)) {
    let (time, memory) = costs(n);
    let (long_time, long_memory) = costs(10 * n);
    let memory_growth = long_memory.zip(memory).map(|(long, short)| long / short);
    line(&format!("`{name}` | {n}"), &[Some(time), Some(long_time / time), memory_growth]);
}

fn write_lines(file: &Path, n: usize, template: &str) {
    let lines = (1..=n).map(|k| template.replace('#', &k.to_string()) + "\n");
    std::fs::write(file, lines.collect::<String>()).unwrap();
}

pub fn linear(words: &[String]) {
    let is_chosen = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("work.agm");
    header(&["Work", "n", "ms", "Time at 10n, over that", "Memory at 10n, over that"]);
    for Pattern { name, n, setup, timed } in PATTERNS.iter().filter(|pattern| is_chosen(pattern.name)) {
        report(name, *n, |n| costs(&format!("n = {n}; file = {file:?}; {setup}"), timed));
    }
    for (name, n, template) in LINES.iter().filter(|lines| is_chosen(lines.0)) {
        report(name, *n, |n| {
            write_lines(&file, n, template);
            costs("L = []", &format!("load({file:?})"))
        });
    }
}
