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

/// The values are those of PARI's `ellmul`.
#[test]
fn multiples_over_small_extensions_of_a_large_prime() {
    let multiple = "E = curve(K, [1, 1, 0, 0, (z + 2)^2 + z*(z + 2) - z^3 - z^2]); Q = -3^90*point(E, z, z + 2)";
    let quadratic = "116453317873648173428682634347448900289z + 151759259562335680751957803648701524651";
    let cubic = "150750525154974667767656666854399581701z^2 + 78520613463790834903808605559586055002z \
        + 104168353280252644409385213718590453349";
    check(&[
        (&format!("K = GF(2^127 - 1)[z]/(z^2 + 1); {multiple}; Q.y == {quadratic}"), "true"),
        (&format!("K = GF(2^127 - 1)[z]/(z^3 - 5); {multiple}; Q.y == {cubic}"), "true"),
    ]);
}

/// By PARI the point G has the order 2^16. The second generator adds one long coset, which is its own negative.
#[test]
fn a_kernel_does_not_depend_on_its_generators() {
    let curve = "E = curve(GF(131071), [1, 0]); G = point(E, 129528, 129371)\n";
    check(&[(
        &format!("{curve}F = isogeny(E, [2*G, G]); [degree(F), degree(F.kernel), F.kernel == isogeny(E, G).kernel]"),
        "[65536, 32768, true]",
    )]);
}

/// Where Frobenius is an integer, all ℓ + 1 subgroups are rational, and many share a j.
#[test]
fn isogenies_are_complete_on_special_curves() {
    let distinct = "fn kernels(E, l) { unique([isogeny(E, F.kernel).kernel for F in isogenies(E, l)]) }\n";
    check(&[
        (
            &format!(
                "{distinct}K = GF(431^2); [len(kernels(curve(K, a), l)) for a in [[1, 0], [0, 1], [0, 6, 0, 1, 0]] for l in [5, 13]]"
            ),
            "[6, 14, 6, 14, 6, 14]",
        ),
        (
            &format!("{distinct}K = GF(23^2); [len(kernels(curve(K, [0, 1]), l)) for l in [2, 3, 7, 13, 23]]"),
            "[3, 4, 8, 14, 0]",
        ),
    ]);
}

#[test]
fn a_small_logarithm_needs_no_order() {
    let secp256k1 = "G = point(curve(GF(2^256 - 2^32 - 977), [0, 7]), 1)\n";
    check(&[
        (
            &format!("{secp256k1}[discrete_log(k*G, G) for k in [0, 1, 5, 10^6, 2^32 - 1]]"),
            "[0, 1, 5, 1000000, 4294967295]",
        ),
        (&format!("{secp256k1}discrete_log(-5G, G) == order(G) - 5"), "true"),
        ("K<z> = GF(2^61); [discrete_log(z^k, z) for k in [1, 77, 10^9]]", "[1, 77, 1000000000]"),
        // No one has found a factor of 2^1277 − 1, and the count of this curve would take hours.
        ("K<z> = GF(2^1277); discrete_log(z^1000, z)", "1000"),
        ("P = point(curve(GF(2^3217 - 1), [3, 1]), 0, 1); discrete_log(1000P, P)", "1000"),
        // The answer is the least: −1 has order 2, and 2 has order 127.
        ("K = GF(2^127 - 1); [discrete_log(K(-1)^7, K(-1)), discrete_log(K(2)^1000, K(2))]", "[1, 111]"),
    ]);
    refuse(&[(&format!("{secp256k1}discrete_log(5G, G, multiple = 7)"), "7 does not kill")]);
}

#[test]
fn the_largest_prime_of_an_order_comes_first() {
    let group = "l = next_prime(2^69); m = next_prime(2^100); p = 2l*m + 1; while not is_prime(p) { p += 2l*m }
        g = GF(p)(3)^((p - 1)/(l*m)); assert(g^l != 1 and g^m != 1)\n";
    // This k is 5 modulo l and −7 modulo m.
    check(&[(
        &format!("{group}k = 5 + l*ZZ(GF(m)(-12)/l); discrete_log(g^k, g, multiple = l*m) == k % (l*m)"),
        "true",
    )]);
    refuse(&[(&format!("{group}discrete_log(g^(3^99), g, multiple = l*m)"), "101 bits, above the limit of 80")]);
}

#[test]
fn a_refusal_names_its_cause() {
    let curve = "E = curve(GF(101), [1, 3]); P = point(E, 3); R = QQ[t]; C = curve([t, 1])\n";
    for (call, words) in [
        ("twist(E, 0)", "d is 0 in GF(101)"),
        ("twist(E, 101)", "d is 0 in GF(101)"),
        ("twist(curve([1, 1]), 0)", "d is 0 in QQ"),
        ("twist(curve(Zp(5, 6), [1, 1]), O(5^3))", "d is 0 to its precision"),
        ("isogenies(E, 10007)", "`l` of isogenies is above the limit of 10000"),
        ("isogenies(E, 2003)", "division polynomial must be factored, is above the limit of 2000"),
        ("isogenies(E, -3)", "expects a prime"),
        ("order(P, effort = 63)", "`effort` of order is above the limit of 62"),
        ("has_good_reduction(E)", "not over GF(101)"),
        ("count(C)", "not over fractions(QQ[t])"),
        ("minimal_model(C)", "not over fractions(QQ[t])"),
        ("curve([1, 2], [3, 4])", "expects a ring"),
        ("point(E, [1, 2, 3])", "a point is [x, y]"),
        ("point(C, 1)", "y is not found from x"),
        ("isogeny(E, [P, 1])", "item 2 of the list is an integer"),
        ("tate_pairing(P, P, 101)", "no multiple of the characteristic"),
        ("discrete_log(GF(7)(2), E)", "an element of a finite field"),
    ] {
        refuse(&[(&format!("{curve}{call}"), words)]);
    }
    // PARI counts 10179 points over GF(101^2), which is 2(q + 1) − 10225. A generator of that field is no square.
    check(&[(&format!("{curve}K<z> = GF(101^2); count(twist(E, z))"), "10225")]);
}

/// The first order is that of RFC 8032. The second curve is a twist, as 2 is no square modulo 101.
#[test]
fn other_models_give_the_same_group() {
    let ed25519 = "K = GF(2^255 - 19); E = curve(K, -x^2 + y^2 = 1 - K(121665)/121666*x^2*y^2)\n";
    check(&[
        (&format!("{ed25519}verify(E, 8*(2^252 + 27742317777372353535851937790883648493))"), "true"),
        ("E = curve(GF(101), 2y^2 = x^3 + 5x^2 + x); count(E) + count(curve(GF(101), [0, 5, 0, 1, 0]))", "204"),
    ]);
    refuse(&[
        ("ZZ(\"1234 5678\")", "decimal or hexadecimal"),
        ("K<a> = GF(25); L<b> = GF(625); K(b)", "does not lie in"),
    ]);
}
