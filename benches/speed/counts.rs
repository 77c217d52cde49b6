//! Counts in small characteristic, and what the process itself costs.

use crate::common::{CURVE, Row, agm, feed, fill, project_file};
use crate::measure::{Peer, agm_time, figure, gp_time, header, line, peak_memory, process_time, times_in_turn};
use std::process::Command;

const GP_CURVE: &str = "z = ffgen(Mod(1, {p})*({modulus}), 'z); a = [{a1}, {a2}, {a3}, {a4}, {a6}];\n";

fn gp_count(row: &Row) -> Option<f64> {
    let (time, count) = gp_time(&fill(GP_CURVE, row), "ellcard(ellinit(a, z))")?;
    assert_eq!(count, row["count"], "PARI's count");
    Some(time)
}

fn size(row: &Row) -> (f64, f64) {
    (row["p"].parse().unwrap(), row["modulus"][2..].split('+').next().unwrap().parse().unwrap())
}

pub fn name(row: &Row) -> String {
    format!("{}^{}", size(row).0, size(row).1)
}

fn count_script(row: &Row, arguments: &str) -> String {
    fill(CURVE, row) + &format!("count(E{arguments})")
}

pub fn counts(rows: &[Row]) {
    let mut paths = vec!["portable", "avx2", "ifma"];
    paths.retain(|path| agm(&["-e", "1"]).env("AGM_ISA", path).output().unwrap().status.success());
    let ratios: Vec<_> = paths.iter().rev().map(|path| format!("Ratio, {path}")).collect();
    let ratios: Vec<_> = ratios.iter().map(String::as_str).collect();
    header(&[&["Field", "agm, ms", "PARI, ms"], &ratios[..], &["Gain of two threads", "Peak, MB"]].concat());
    for row in rows {
        let (script, peer) = (count_script(row, ""), Peer::new(&fill(GP_CURVE, row), "ellcard(ellinit(a, z))"));
        let mut commands: Vec<_> = paths.iter().rev().map(|path| (*path, "2")).collect();
        commands.push((commands[0].0, "1"));
        let (times, pari) = times_in_turn(&script, &commands, peer, Some(&row["count"]));
        let mut figures = vec![Some(times[0]), pari];
        figures.extend(times[..paths.len()].iter().map(|time| pari.map(|pari| pari / time)));
        figures.extend([Some(times[paths.len()] / times[0]), peak_memory(&script)]);
        line(&name(row), &figures);
    }
}

pub fn products(rows: &[Row]) {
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

pub fn paper(row: &Row) {
    header(&["The paper's curve", "agm, ms", "PARI, ms", "agm / PARI"]);
    let (time, pari) = (agm_time(&count_script(row, ", method = \"agm\""), &[], Some(&row["count"])), gp_count(row));
    line("method = \"agm\"", &[Some(time), pari, pari.map(|pari| time / pari)]);
}

pub fn loops() {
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

/// The milliseconds of a count that no table has, which random points of the curve and of its twist then check.
fn unlisted(name: &str, field: &str) -> f64 {
    let script = format!("set_seed(1); {field}; E = curve([1, 0, 0, 0, random(K)]); ");
    let count = feed(&mut agm(&[]), script.clone() + "count(E)").success();
    let isa = std::env::var("AGM_ISA").unwrap_or_default();
    let times = times_in_turn(&(script.clone() + "count(E)"), &[(&isa, "1"), (&isa, "2")], None, Some(count.trim())).0;
    let (one, two) = (times[0], times[1]);
    let verdict = agm(&["-e", &format!("{script}verify(E, {count}, 1)")]).output().unwrap();
    assert_eq!(verdict.stdout, b"true\n", "the count over {name}");
    line(name, &[Some(two), Some(one / two), peak_memory(&(script + "count(E)"))]);
    two
}

pub fn growth() {
    header(&["Field", "agm, ms", "Gain of two threads", "Peak, MB"]);
    let small = unlisted("2^2003", "K = GF(2)[z]/(z^2003 + z^541 + z^487 + z^102 + 1)");
    unlisted("2^4423", "K = GF(2)[z]/(z^4423 + z^271 + 1)");
    let large = unlisted("2^10007", "K = GF(2)[z]/(z^10007 + z^2891 + 1)");
    unlisted("3^5003", "K = GF(3)[z]/(z^5003 + z^8 + z^7 + z^5 + z^4 + z^3 + z^2 + 2z + 1)");
    println!("\nFrom 2^2003 to 2^10007 the time grows as d^{:.2}.", (large / small).ln() / (10007f64 / 2003.0).ln());
}

pub fn scripts() {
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
