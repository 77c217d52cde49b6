//! Counts over large fields, by SEA, and the borders between the methods.

use crate::common::{CURVE, Row, agm, feed, fill};
use crate::measure::{agm_time, figure, gp, gp_time, header, line, peak_memory};

/// The most seconds that PARI gets for one count in the sweep.
const PATIENCE: u32 = 30;

pub fn name(row: &Row) -> String {
    row["kind"].clone()
}

/// The GP code that makes z, a generator of the row's field.
fn gp_field(row: &Row) -> String {
    fill(if row["modulus"] == "z" { "z = Mod(1, {p})" } else { "z = ffgen(Mod(1, {p})*({modulus}), 'z)" }, row)
}

/// The times of agm on all cores and on one, and PARI's.
fn times(row: &Row) -> [Option<f64>; 3] {
    let script = fill(CURVE, row) + "count(E)";
    let [all, one] = [&[][..], &["--threads", "1"]].map(|options| agm_time(&script, options, Some(&row["count"])));
    let pari =
        gp_time(&format!("{};\n", gp_field(row)), &fill("ellcard(ellinit([{a1}, {a2}, {a3}, {a4}, {a6}], z))", row));
    assert!(pari.as_ref().is_none_or(|pari| pari.1 == row["count"]), "PARI's count");
    [Some(all), Some(one), pari.map(|pari| pari.0)]
}

pub fn counts(rows: &[Row]) {
    header(&["Field", "Curves", "agm, ms", "PARI, ms", "Ratio", "One thread, ms", "Ratio", "Peak, MB"]);
    for field in rows.chunk_by(|a, b| a["kind"] == b["kind"]) {
        let each: Vec<_> = field.iter().map(times).collect();
        let [all, one, pari]: [Option<f64>; 3] = std::array::from_fn(|k| each.iter().map(|times| times[k]).sum());
        let ratio = |time: Option<f64>| Some(pari? / time?);
        let peak = peak_memory(&(fill(CURVE, &field[0]) + "count(E)"));
        line(&format!("{} | {}", name(&field[0]), field.len()), &[all, pari, ratio(all), one, ratio(one), peak]);
    }
}

pub fn prime_orders() {
    header(&["200 curves over GF(2^256 - 189)", "agm, ms", "PARI, ms", "Ratio"]);
    let work = "[b | b <- [3..202], isprime(ellsea(ellinit([-3, b], 2^256 - 189), 1))]";
    let (pari, curves) = (gp_time("", work), "K = GF(2^256 - 189)\nL = [curve(K, [-3, b]) for b in 3..202]\n");
    for (name, answers) in [("a loop", "[has_prime_order(E) for E in L]"), ("a list", "has_prime_order(L)")] {
        let script = format!("{curves}A = {answers}\n[k + 2 for k in 1..200 if A[k]]");
        let time = agm_time(&script, &[], pari.as_ref().map(|pari| pari.1.as_str()));
        let pari = pari.as_ref().map(|pari| pari.0);
        line(&format!("`has_prime_order` on {name}"), &[Some(time), pari, pari.map(|pari| pari / time)]);
    }
}

/// Fields on both sides of each border between methods: a bound below p, and the degrees.
const BORDERS: &[(&str, &[usize])] = &[
    ("2^40", &[1, 2]),
    ("2^50", &[1]),
    ("2^56", &[1]),
    ("2^64", &[1, 2, 4]),
    ("2^80", &[1]),
    ("2^27", &[2, 3]),
    ("2^22", &[2, 3, 8]),
    ("1", &[20, 26, 60, 600]),
    ("2", &[13, 17, 40]),
    ("12", &[5, 7, 30]),
    ("100", &[3, 4, 6, 20]),
    ("1000", &[3, 4, 5, 8, 30]),
    ("10000", &[4, 5, 8, 10, 20]),
    ("65500", &[3, 4, 8, 10, 12, 24]),
    ("262100", &[5, 10, 14, 18]),
    ("1048500", &[4, 8, 14, 20]),
];

/// The default method against `ellcard`, both without start-up.
pub fn borders() {
    header(&["Field", "Method", "agm, ms", "PARI, ms", "Ratio"]);
    for (bound, d) in BORDERS.iter().flat_map(|(bound, degrees)| degrees.iter().map(move |d| (bound, d))) {
        let setup = format!(
            "p = next_prime({bound}); K<z> = GF(p, {d}); E = curve(K, [1, (z + 2)^77, 0, 0, (z + 5)^1001 + z])\n"
        );
        // Both sides repeat a short count for 50 ms.
        let timed = "t = clock(); k = 0; while clock() < t + 50000 { n = count(E); k += 1 }\nprint((clock() - t) // k, last_method(), p, n, modulus(K))";

        let printed = feed(&mut agm(&[]), setup + timed).success();
        let [time, method, p, count, modulus] = printed.splitn(5, ' ').collect::<Vec<_>>()[..] else {
            panic!("{printed}")
        };
        let time = time.parse::<f64>().unwrap() / 1e3;
        let row = Row::from([("p".into(), p.into()), ("modulus".into(), modulus.into())]);
        let field = if *d == 1 { fill("z = Mod(-polcoef({modulus}, 0), {p})", &row) } else { gp_field(&row) };
        let pari = gp().and_then(|mut gp| {

            let work = "n = ellcard(ellinit([1, (z + 2)^77, 0, 0, (z + 5)^1001 + z], z))";
            let timed = format!("t = getwalltime(); k = 0; until(getwalltime() > t + 50, {work}; k++); print((getwalltime() - t)*1./k, \" \", n)");
            let printed = feed(&mut gp, format!("{field};\nalarm({PATIENCE}, {timed});\n")).success();
            let (time, value) = printed.split_once(' ')?;
            assert_eq!(value, count, "PARI's count");
            time.parse::<f64>().ok()
        });
        let ratio =
            pari.map_or(format!("above {}", figure(f64::from(PATIENCE) * 1e3 / time)), |pari| figure(pari / time));
        println!("| {p}^{d} | {method} | {} | {} | {ratio} |", figure(time), figure(pari));
    }
}
