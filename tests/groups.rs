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
fn a_table_is_read_as_spreadsheets_save_it() {
    let folder = tempfile::tempdir().unwrap();
    let script = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        format!("T = read_table({:?}); [T.p, T.n]", folder.path().join(name))
    };
    let wide: Vec<u8> =
        "\u{feff}p\tn\r\n7\t123456789012345678901234567890\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = "[[7], [123456789012345678901234567890]]";
    check(&[
        (
            &script(
                "a",
                b"Courbes, \xe9t\xe9;;\r\n;;\r\np;n;note\r\n7;123456789012345678901234567890;\"a;b\"\r\n;;\r\n",
            ),
            expected,
        ),
        (&script("b", &wide), expected),
        (&script("c", b"\xef\xbb\xbfsep=,\np,n\n\n0x7, 123456789012345678901234567890\n"), expected),
    ]);
    refuse(&[
        (&script("d", b"p,n\n7,1.23457E+29\n"), "a spreadsheet has rounded"),
        (&script("e", b"p,n;m\n7,1;2\n"), "the separator could be"),
        (&script("f", b"p,n\n7,1,000\n"), "line 2 has 3 cells"),
        (&script("crlf", b"p,n\r\n\r\n7,1,000\r\n"), "line 3 has 3 cells"),
    ]);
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
