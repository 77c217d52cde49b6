//! Times the `agm` process beside PARI's `ellcard`, and prints Markdown tables.
//!
//! `cargo bench` runs all parts. `cargo bench -- counts 3^150` runs one part, on the rows that match.

#[path = "../tests/common/mod.rs"]
mod common;

use common::{CURVE, Row, agm, feed, fill, project_file, rows};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A measurement is repeated for this many milliseconds, or this many times. The least time is taken, since
/// a shared machine only ever adds to it.
const BUDGET: f64 = 1500.0;
const REPEATS: usize = 200;

const GP_CURVE: &str = "z = ffgen(Mod(1, {p})*({modulus}), 'z); a = [{a1}, {a2}, {a3}, {a4}, {a6}];\n";

fn least(mut measure: impl FnMut() -> f64) -> f64 {
    let mut times = vec![measure()];
    while times.len() < REPEATS && times.iter().sum::<f64>() < BUDGET {
        times.push(measure());
    }
    times.into_iter().fold(f64::MAX, f64::min)
}

/// The milliseconds of a whole process, which must print `expected` if that is given.
fn process_time(command: &mut Command, expected: Option<&str>) -> f64 {
    least(|| {
        let start = Instant::now();
        let output = command.output().unwrap();
        let time = start.elapsed().as_secs_f64() * 1e3;
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(
            expected.is_none_or(|expected| String::from_utf8_lossy(&output.stdout).trim() == expected),
            "a wrong count"
        );
        time
    })
}

fn agm_time(script: &str, options: &[&str], expected: Option<&str>) -> f64 {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    process_time(agm(options).arg(file.path()), expected)
}

/// The peak memory in megabytes, read from the process while it waits at its prompt after its first line of output.
fn peak_memory(script: &str) -> Option<f64> {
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

/// The least milliseconds of `work` alone in GP, and its value, if GP is installed.
fn gp_time(setup: &str, work: &str) -> Option<(f64, String)> {
    Command::new("gp").arg("--version").output().ok()?;
    let script = format!(
        "{setup}T = []; until(#T >= {REPEATS} || vecsum(T) >= {BUDGET}, \
         t = getwalltime(); r = {work}; T = concat(T, getwalltime() - t));\n\
         print(vecmin(T), \" \", r)\n"
    );
    let printed = feed(Command::new("gp").args(["-qf", "-s", "1G"]), script).success();
    let (time, value) = printed.split_once(' ')?;
    Some((time.parse().ok()?, value.to_owned()))
}

fn gp_count(row: &Row) -> Option<f64> {
    let (time, count) = gp_time(&fill(GP_CURVE, row), "ellcard(ellinit(a, z))")?;
    assert_eq!(count, row["count"], "PARI's count");
    Some(time)
}

/// Three significant digits, or a dash.
fn figure(value: impl Into<Option<f64>>) -> String {
    value
        .into()
        .map_or("-".into(), |v| format!("{v:.0$}", (2 - v.abs().max(0.1).log10().floor() as i32).max(0) as usize))
}

fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

fn line(name: &str, figures: &[Option<f64>]) {
    println!("| {name} | {} |", figures.iter().map(|v| figure(*v)).collect::<Vec<_>>().join(" | "));
}

fn size(row: &Row) -> (f64, f64) {
    (row["p"].parse().unwrap(), row["modulus"][2..].split('+').next().unwrap().parse().unwrap())
}

fn name(row: &Row) -> String {
    format!("{}^{}", size(row).0, size(row).1)
}

fn count_script(row: &Row, arguments: &str) -> String {
    fill(CURVE, row) + &format!("count(E{arguments})")
}

fn counts(rows: &[Row]) {
    header(&["Field", "agm, ms", "PARI, ms", "Ratio", "One thread, ms", "Ratio", "Peak, MB"]);
    let mut times = Vec::new();
    for row in rows {
        let (script, pari) = (count_script(row, ""), gp_count(row));
        let [all, one] = [&[][..], &["--threads", "1"]].map(|options| agm_time(&script, options, Some(&row["count"])));
        line(
            &name(row),
            &[Some(all), pari, pari.map(|t| t / all), Some(one), pari.map(|t| t / one), peak_memory(&script)],
        );
        times.push((name(row), all));
    }
    let time = |wanted: &str| times.iter().find(|entry| entry.0 == wanted).map(|entry| entry.1);
    if let Some((small, large)) = time("3^509").zip(time("3^1511")) {
        println!("\nFrom 3^509 to 3^1511 the time grows as d^{:.2}.", (large / small).ln() / (1511f64 / 509.0).ln());
    }
}

fn products(rows: &[Row]) {
    header(&["Field", "Digits", "One product, µs", "Count on one thread, in products"]);
    for row in rows {
        let (p, d) = size(row);
        let digits = (d / 2.0 + 14.0 / p.log2()).floor() + if p == 2.0 { 3.0 } else { 2.0 };
        let script = fill(CURVE, row)
            + &format!(
                "R = Zq(K, {digits}); a = random(R); b = random(R); c = a*b; n = 10 + 10^7 // {d}^2
                 t = clock(); for k in 1..n {{ c = a }}; idle = clock() - t
                 t = clock(); for k in 1..n {{ c = a*b }}; 1000*(clock() - t - idle) // n"
            );
        let product = feed(&mut agm(&["--threads", "1"]), script).success().parse::<f64>().unwrap() / 1e3;
        let count = agm_time(&count_script(row, ""), &["--threads", "1"], Some(&row["count"]));
        println!("| {} | {digits} | {} | {} |", name(row), figure(product), figure(count * 1e3 / product));
    }
}

fn paper(row: &Row) {
    header(&["The paper's curve", "agm, ms", "PARI, ms", "agm / PARI"]);
    let (time, pari) = (agm_time(&count_script(row, ", method = \"agm\""), &[], Some(&row["count"])), gp_count(row));
    line("method = \"agm\"", &[Some(time), pari, pari.map(|pari| time / pari)]);
}

fn loops() {
    header(&["100 curves, per curve", "Loop, ms", "count(list), ms", "PARI, ms", "Ratio of the loop"]);
    for (p, d, modulus) in [(2, 163, "z^163+z^7+z^6+z^3+1"), (3, 97, "z^97+z^12+2")] {
        let curves =
            format!("K = GF({p})[z]/({modulus})\nL = [curve([1, 0, 0, 0, (z + 1)^(7^60 + n)]) for n in 1..100]\n");
        let work = "sum(n = 1, 100, ellcard(ellinit([1, 0, 0, 0, b*(z + 1)^n], z)))";
        let pari = gp_time(&format!("z = ffgen(Mod(1, {p})*({modulus}), 'z); b = (z + 1)^(7^60);\n"), work);
        let total = pari.as_ref().map(|pari| pari.1.as_str());
        let [each, all] = ["sum([count(E) for E in L])", "sum(count(L))"]
            .map(|work| agm_time(&(curves.clone() + work), &[], total) / 100.0);
        let pari = pari.map(|pari| pari.0 / 100.0);
        line(&format!("{p}^{d}"), &[Some(each), Some(all), pari, pari.map(|pari| pari / each)]);
    }
}

/// The time of a count that no table has. Only agm's own spare digits check it.
fn unlisted(name: &str, field: &str) -> f64 {
    let script = format!("set_seed(1)\n{field}\nE = curve([1, 0, 0, 0, random(K)])\ncount(E)");
    let time = agm_time(&script, &[], None);
    line(name, &[Some(time), peak_memory(&script)]);
    time
}

fn growth() {
    header(&["Field", "agm, ms", "Peak, MB"]);
    let [small, large] = [1009, 65521].map(|p| unlisted(&format!("{p}^17"), &format!("K = GF({p}, 17)")));
    unlisted("2^10007", "K = GF(2)[z]/(z^10007 + z^2891 + 1)");
    unlisted("3^5003", "K = GF(3)[z]/(z^5003 + z^8 + z^7 + z^5 + z^4 + z^3 + z^2 + 2z + 1)");
    println!("\nFrom 1009^17 to 65521^17 the time grows as p^{:.2}.", (large / small).ln() / (65521f64 / 1009.0).ln());
}

fn scripts() {
    header(&["Run", "ms"]);
    line("an empty program", &[Some(process_time(&mut Command::new("true"), None))]);
    line("agm -e 1", &[Some(process_time(&mut agm(&["-e", "1"]), Some("1")))]);
    for terms in [20_000, 200_000] {
        let sum: Vec<_> = (0..terms).map(|k| format!("{}*x^{k}", k + 2)).collect();
        line(
            &format!("reading {terms} terms"),
            &[Some(agm_time(&format!("R = ZZ[x]\nf = {}", sum.join(" + ")), &[], None))],
        );
    }
    let mut paths: Vec<_> = project_file("scripts").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        line(&path.file_name().unwrap().to_string_lossy(), &[Some(process_time(agm(&[]).arg(&path), None))]);
    }
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let (fields, parts): (Vec<_>, Vec<_>) =
        arguments.iter().map(String::as_str).partition(|argument| argument.contains('^'));
    let all = rows("benchmark.tsv");
    let chosen: Vec<_> =
        all.iter().filter(|row| fields.is_empty() || fields.contains(&name(row).as_str())).cloned().collect();
    match Command::new("gp").arg("--version-short").output() {
        Ok(version) => println!("PARI/GP {}", String::from_utf8_lossy(&version.stdout).trim()),
        Err(_) => println!("gp is not installed, so only agm's columns are filled."),
    }
    let steps: [(&str, &dyn Fn()); 6] = [
        ("counts", &|| counts(&chosen)),
        ("products", &|| products(&chosen)),
        ("paper", &|| paper(&all[0])),
        ("loops", &loops),
        ("growth", &growth),
        ("scripts", &scripts),
    ];
    steps.iter().filter(|step| parts.is_empty() || parts.contains(&step.0)).for_each(|step| step.1());
}
