//! Orders and logarithms on curves of cryptographic size, whose parameters are published or come from PARI.

mod common;

use common::{check, refuse};

const BN254: &str = "u = 4965661367192848881; p = 36u^4 + 36u^3 + 24u^2 + 6u + 1; r = p - 6u^2\n";

#[test]
fn hard_cofactors_are_no_obstacle() {
    let twist = "K = GF(p)[i]/(i^2 + 1); E = curve(K, [0, 3/(9 + i)]); Q = (2p - r)*random_point(E)\n";
    let sike = "p = 2^372*3^239 - 1; K = GF(p)[i]/(i^2 + 1); E = curve(K, [0, 6, 0, 1, 0])\n";
    check(&[
        (
            &format!(
                "{BN254}E = curve(GF(p), [0, 3]); [order(point(E, 1, 2)) == r, embedding_degree(E, r), cm_discriminant(E)]"
            ),
            "[true, 12, -3]",
        ),
        (&format!("{BN254}{twist}order(Q) == r"), "true"),
        (&format!("{sike}group_structure(E) == [p + 1, p + 1] and (p + 1) % order(random_point(E)) == 0"), "true"),
        (&format!("{sike}P = 2^372*random_point(E); discrete_log(5^100*P, P) == 5^100 % order(P)"), "true"),
    ]);
}

/// A curve of discriminant −11 over p = (1 + 11v²)/4 has trace ±1.
#[test]
fn a_curve_of_trace_one_gives_up_its_logarithms() {
    let anomalous = "v = 2^100 + 1; while not is_prime((1 + 11v^2)/4) { v += 2 }; p = (1 + 11v^2)/4
        E = [E for E in twists(curve_from_j(GF(p), -32768)) if p*random_point(E) == 0][1]; P = random_point(E)\n";
    check(&[(
        &format!("{anomalous}[discrete_log(k*P, P, multiple = p) == k for k in [0, 1, 3^99, p - 1]]"),
        "[true, true, true, true]",
    )]);
}

#[test]
fn a_logarithm_that_is_absent_or_hopeless_says_so() {
    let small = "E = curve(GF(631), [30, 34]); P = point(E, 36, 60); Q = point(E, 121, 387)\n";
    check(&[(&format!("{small}[discrete_log(Q, P), discrete_log(GF(7)(3), GF(7)(2))]"), "[[], []]")]);
    refuse(&[
        (&format!("{BN254}P = point(curve(GF(p), [0, 3]), 1, 2); discrete_log(3^99*P, P)"), "about 2^127 steps"),
        (&format!("{small}weil_pairing(P, Q, 4)"), "4 does not kill"),
        (&format!("{small}order(P, multiple = 7)"), "7 does not kill"),
        (&format!("{small}R = GF(631)[x]; isogeny(E, x - 36)"), "not the x of a subgroup"),
    ]);
}
