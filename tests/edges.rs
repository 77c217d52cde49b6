//! Conditions that the other tests meet from one side only. Each was found by `tools/mutants.py`.

mod common;
use common::{check, output, refuse};

/// The number of points of y² = x³ + a·x + b over GF(p), by trying all pairs.
fn enumerate(p: u32, a: u32, b: u32) -> u32 {
    let above = |x: u32| (0..p).filter(|y| y * y % p == (x * x * x + a * x + b) % p).count() as u32;
    1 + (0..p).map(above).sum::<u32>()
}

/// In a small field a prime can kill a point and have another multiple within Hasse's bound.
#[test]
fn verify_accepts_only_the_true_order() {
    for p in [5, 7, 11, 13] {
        let pairs = (0..p).flat_map(|a| (0..p).map(move |b| (a, b)));
        let smooth: Vec<_> = pairs.filter(|(a, b)| (4 * a * a * a + 27 * b * b) % p != 0).collect();
        let accepted = |(a, b): &(u32, u32)| format!("[n for n in 1..30 if verify(curve(GF({p}), [{a}, {b}]), n)]\n");
        let script: String = smooth.iter().map(accepted).collect();
        let expected: Vec<_> = smooth.iter().map(|&(a, b)| format!("[{}]", enumerate(p, a, b))).collect();
        assert_eq!(output(script), expected.join("\n"), "p = {p}");
    }
}

/// The counts are PARI's. The prime is 2, which the parity shows, or 3, which SEA meets first.
#[test]
fn the_prime_beside_a_cofactor_may_be_small() {
    let holds = |b: u32, cofactor: &str| {
        output(format!("has_prime_order(curve(GF(2^100 + 277), [1, {b}]), cofactor = {cofactor})"))
    };
    assert_eq!(holds(1, "1267650600228230757016104509766 // 2"), "true");
    assert_eq!(holds(4, "1267650600228228360096331611447 // 3"), "true");
    assert_eq!(holds(2, "1267650600228228500424339645956 // 4"), "false");
}

/// By PARI these curves have one point each.
#[test]
fn the_random_point_of_a_trivial_group_is_zero() {
    for curve in ["curve(GF(2), [0, 0, 1, 1, 1])", "curve(GF(3), [2, 2])", "curve(K, [0, 0, 1, 0, z])"] {
        check(&[(&format!("K<z> = GF(4); E = {curve}; [random_point(E)] == points(E)"), "true")]);
    }
}

/// Proposition 3.2 needs a unit A, and B ≡ A mod 16.
#[test]
fn a_dyadic_legendre_curve_must_have_mestres_form() {
    let words = "for p = 2 a Legendre curve must be";
    refuse(&[
        ("frobenius_lift(legendre(Zp(2, 20), 1, 9))", words),
        ("frobenius_lift(legendre(Zp(2, 20), 4, 68))", words),
        ("agm_sequence(legendre(Zp(2, 20), 1, 9), 1)", words),
    ]);
}

/// With X = (x + ab)²/4x and Y = y·(ab − x)(ab + x)/8x², dX/Y is −2·dx/y.
#[test]
fn each_step_of_mestres_sequence_has_the_multiplier_minus_two() {
    let script = "S = agm_sequence(legendre(Zp(2, 20), 1, 81), 3); [multiplier(S, 0, k) == (-2)^k for k in 1..3]";
    check(&[(script, "[true, true, true]")]);
}

#[test]
fn a_rational_function_is_padded_above_and_below() {
    let script = "P = Zp(5, 6)[x]
        padded = with_precision((3x^2 + 2 + O(5^3))/(x + 1 + O(5^2)), 5, pad = true)
        [padded == (3x^2 + 2)/(x + 1), precision(padded)]";
    check(&[(script, "[true, 5]")]);
}

/// F and −F share their map of x. They share the multiplier too if it is zero, or if the characteristic is 2.
#[test]
fn an_isogeny_differs_from_its_negative() {
    for isogeny in [
        "reduce(frobenius_lift(legendre(Zp(5, 5), 1, 2)))",
        "isogenies(curve(GF(2), [0, 0, 1, 0, 0]), 3)[1]",
        "multiplication(curve(GF(2), [1, 0, 0, 0, 1]), 1)",
    ] {
        let script =
            format!("F = {isogeny}; minus = multiplication(F.codomain, -1); [minus*F == F, minus*minus*F == F]");
        check(&[(&script, "[false, true]")]);
    }
}

/// By PARI's `ellorder`. The point reduces to zero above 3, where the ramification is p − 1.
#[test]
fn a_torsion_point_may_vanish_at_a_ramified_prime() {
    let script = "K = QQ[w]/(w^2 + 3); order(point(curve(K, [1, 0, 1, 4, -6]), -1/3, 14w/9 - 1/3))";
    check(&[(script, "3")]);
}

/// The value is PARI's `ellpadiclog` modulo 2^400. The series has no term to spare at only a few precisions.
#[test]
fn a_formal_logarithm_is_right_at_every_precision() {
    let log = "879030221363367617313221898048779598761578232223109459601910\
               286989756707446252692916814543632283175738884556628013706940";
    let script = format!(
        "a = [1, -1, 1, 0, 0]; P = 4*point(curve(a), 0, 0)
         fn is_right(m) {{ L = formal_log(point(curve(Zp(2, m), a), P.x, P.y)); precision(L) == m and L == {log} }}
         [m for m in 10..400 if not is_right(m)]"
    );
    check(&[(&script, "[]")]);
}

/// The curve has five points other than zero, and one of them is its own negative. The bounds are five standard
/// deviations from 1200.
#[test]
fn random_points_are_uniform() {
    let script = "E = curve(GF(7), [1, 3]); drawn = [random_point(E) for k in 1..6000]
        [abs(len([P for P in drawn if P == Q]) - 1200) < 155 for Q in points(E) if Q != 0*Q]";
    check(&[(script, "[true, true, true, true, true]")]);
}

/// For p ≡ 3 mod 4 Frobenius is −p over GF(p²), so the group is the kernel of p + 1. By PARI p and both factors are prime.
#[test]
fn a_square_group_needs_no_factors() {
    let script = "p = 4*(2^200 + 235)*(2^201 + 2615) - 1
        group_structure(curve(GF(p^2), [1, 0]), effort = 1) == [p + 1, p + 1]";
    check(&[(script, "true")]);
}
