//! Counts in small characteristic, and what the process itself costs.

use crate::common::{CURVE, Row, agm, feed, fill, project_file};
use crate::measure::{agm_time, figure, gp_time, header, line, peak_memory, process_time};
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

/// The time of a count that no table has. Only agm's own spare digits check it.
fn unlisted(name: &str, field: &str) -> f64 {
    let script = format!("set_seed(1)\n{field}\nE = curve([1, 0, 0, 0, random(K)])\ncount(E)");
    let time = agm_time(&script, &[], None);
    line(name, &[Some(time), peak_memory(&script)]);
    time
}

pub fn growth() {
    header(&["Field", "agm, ms", "Peak, MB"]);
    let [small, large] = [1009, 65521].map(|p| unlisted(&format!("{p}^17"), &format!("K = GF({p}, 17)")));
    unlisted("2^10007", "K = GF(2)[z]/(z^10007 + z^2891 + 1)");
    unlisted("3^5003", "K = GF(3)[z]/(z^5003 + z^8 + z^7 + z^5 + z^4 + z^3 + z^2 + 2z + 1)");
    println!("\nFrom 1009^17 to 65521^17 the time grows as p^{:.2}.", (large / small).ln() / (65521f64 / 1009.0).ln());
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
