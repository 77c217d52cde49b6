//! Every row of tests/data.

mod common;
use common::{CURVE, Row, agm, feed, fill, output, project_file, rows};

/// Runs the template for each row, and compares what it prints with a column.
fn check_column(rows: &[Row], template: &str, column: &str, command: &mut std::process::Command) {
    assert!(!rows.is_empty(), "no row is left to check");
    let script: String = rows.iter().map(|row| fill(template, row) + "\n").collect();
    let printed = feed(command, script).success();
    assert_eq!(printed.lines().collect::<Vec<_>>(), rows.iter().map(|row| &row[column]).collect::<Vec<_>>());
}

fn check_assertions(rows: &[Row], template: &str) {
    assert!(!rows.is_empty(), "no row is left to check");
    let script: String = rows.iter().map(|row| fill(template, row) + "\ntrue\n").collect();
    assert_eq!(output(script).lines().count(), rows.len());
}

#[test]
fn counts() {
    check_column(&rows("counts.tsv"), &format!("{CURVE}count(E)"), "count", &mut agm(&[]));
}

#[test]
fn large_counts() {
    let rows = rows("large-counts.tsv");
    check_column(&rows, &format!("{CURVE}count(E)"), "count", &mut agm(&[]));
    // The default passes over SEA where j lies in a subfield.
    let special: Vec<_> = rows
        .into_iter()
        .filter(|row| row["kind"] == "subfield" && row["count"].len() < 80 || row["count"].len() < 30)
        .collect();
    check_column(&special, &format!("{CURVE}count(E, method = \"sea\")"), "count", &mut agm(&["--threads", "1"]));
}

#[test]
fn counts_by_sea_in_small_fields() {
    let takes = |row: &Row| row["p"].len() >= 3 && row["count"].len() < 25 && !row["kind"].starts_with('j');
    let template =
        format!("{CURVE}count(E, method = if contains([0, 1728], j_invariant(E)) {{ \"cm\" }} else {{ \"sea\" }})");
    check_column(&rows("counts.tsv").into_iter().filter(takes).collect::<Vec<_>>(), &template, "count", &mut agm(&[]));
}

#[test]
fn benchmark_counts() {
    check_column(&rows("benchmark.tsv"), &format!("{CURVE}count(E)"), "count", &mut agm(&["--threads", "2"]));
}

/// The degrees lie round those at which the norm changes its method and threads begin to share a count.
#[test]
fn counts_in_high_degrees() {
    let rows = rows("high-degree-counts.tsv");
    for (threads, isa) in [("1", ""), ("4", ""), ("2", "portable")] {
        check_column(&rows, &format!("{CURVE}count(E)"), "count", agm(&["--threads", threads]).env("AGM_ISA", isa));
    }
}

/// The sets of instructions that this processor has, apart from IFMA, which is the default where it exists.
fn instruction_sets() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("pclmulqdq") {
        return vec!["integer", "portable", "avx2"];
    }
    vec!["integer", "portable"]
}

#[test]
fn counts_do_not_depend_on_threads_or_instructions() {
    let small: Vec<_> =
        rows("benchmark.tsv").into_iter().filter(|row| row["count"].len() < 250 && row["p"].len() < 5).collect();
    for isa in instruction_sets() {
        check_column(&small, &format!("{CURVE}count(E)"), "count", agm(&["--threads", "1"]).env("AGM_ISA", isa));
    }
}

#[test]
fn counts_by_the_agm() {
    let is_quick = |row: &Row| row["kind"] == "general" && row["p"].len() <= 2 && row["count"].len() < 30;
    let mut quick: Vec<_> = rows("counts.tsv").into_iter().filter(is_quick).collect();
    quick.extend(rows("benchmark.tsv").into_iter().take(2));
    let template = format!("{CURVE}count(E, method = if is_ordinary(E) {{ \"agm\" }} else {{ \"auto\" }})");
    check_column(&quick, &template, "count", &mut agm(&[]));
}

#[test]
fn standard_binary_curves() {
    let template = "K = GF(2)[z]/({modulus})\ncount(curve([1, from_integer(K, {a}), 0, 0, from_integer(K, {b})]))";
    check_column(&rows("sec-binary-curves.tsv"), template, "count", &mut agm(&[]));
}

#[test]
fn frobenius_lifts() {
    check_assertions(
        &rows("frobenius-lifts.tsv"),
        "R = Zp({p}, {precision})[z]/({modulus})
         E = legendre(R, {a}, {b})
         F = frobenius_lift(E)
         S = agm_sequence(E, 1)
         assert(F.codomain == legendre(R, {a_lift}, {b_lift}) and F.multiplier == R({multiplier}))
         assert(S[1] == F.codomain and multiplier(S, 0, 1) == F.multiplier)
         assert(precision(F.codomain) == {precision} and precision(F.multiplier) == {precision})
         general = frobenius_lift(curve(R, coefficients(E)))
         assert(j_invariant(general.codomain) == j_invariant(F.codomain) and general.kernel == F.kernel)",
    );
}

#[test]
fn canonical_lifts() {
    let template = "L = canonical_lift(E, {precision})
                    assert(j_invariant(L) == Zq(K, {precision})({j_lift}) and reduce(L) == E)
                    assert(precision(j_invariant(L)) == {precision})";
    check_assertions(&rows("canonical-lifts.tsv"), &format!("{CURVE}{template}"));
}

/// The degrees and the values at 2 are those of PARI's `polclass`.
#[test]
fn class_polynomials() {
    let script = "
        for [D, h, value] in [[-3, 1, 2], [-4, 1, 998277], [-12, 1, 946005], [-27, 1, 287966], [-99, 2, 880107],
                [-1012, 4, 71048], [-2999, 73, 519879], [-9999, 88, 491281], [-10000, 20, 144695]] {
            H = class_polynomial(D)
            assert(degree(H) == h and H(2) % 1000003 == value)
        }";
    feed(&mut agm(&[]), script).success();
}

/// The value is that of PARI's `ellpadiclog`.
#[test]
fn the_formal_logarithm_of_a_point_with_given_coordinates() {
    let script = "L = formal_log(point(curve(Zp(2, 20), [0, 0, 1, -1, 0]), 1/4, -5/8)); [L == 465762, precision(L)]";
    assert_eq!(feed(&mut agm(&[]), script).success(), "[true, 20]");
}

#[test]
fn section_6_prints_the_tables_in_100_columns() {
    let script = project_file("scripts/section6.agm");
    let printed = feed(&mut agm(&[script.to_str().unwrap(), "-e", "j_invariant(canonical_lift(E, 12))"]), "").success();
    let rows = rows("section6.tsv");
    for (row, column) in rows.iter().flat_map(|row| ["a", "b", "j"].map(|column| (row, column))) {
        assert!(printed.contains(&format!("{:>2} │ {} ", row["n"], row[column])), "{column}_{}", row["n"]);
    }
    assert!(printed.lines().all(|line| line.chars().count() <= 100));
    assert_eq!(printed.lines().last(), Some(rows[11]["j"].as_str()));
}
