//! The language, and what it says about bad input.

mod common;
use common::{check, output, refuse, run};

#[test]
fn arithmetic() {
    check(&[
        ("[-2^2, 2^3^2, 2**3, 2^-1, 0^0, -7 // 2, -7 % 3, 6/4]", "[-4, 512, 8, 1/2, 1, -4, 2, 3/2]"),
        ("[0x1F, 0XfF, 1_000_000, 007, 2^{3 + 1}]", "[31, 255, 1000000, 7, 16]"),
        ("[1 < 2 <= 2, not 1 == 2 and true, false or 1 != 1, false and 1/0 == 1]", "[true, true, false, false]"),
        ("a := 2; a; a += 3; a *= 2; a -= 1; a; _ + 1", "2\n9\n10"),
    ]);
}

#[test]
fn products_as_on_paper() {
    let ring = |code: &str| output(format!("R = QQ[x]; f = x^2 + 1; {code}"));
    assert_eq!(ring("[2x^4, 2 x^4, 3(x + 1), (x - 1)(x - 2)]"), "[2*x^4, 2*x^4, 3*x + 3, x^2 - 3*x + 2]");
    assert_eq!(ring("[x(x - 1)^2, -x(x - 1)(x + 1), x^2(x - 1)]"), "[x^3 - 2*x^2 + x, -x^3 + x, x^3 - x^2]");
    assert_eq!(
        ring("[f(2), f(2)^2, f(x + 1), x(2), 1/2*x, f/(2x)]"),
        "[5, 25, x^2 + 2*x + 2, 2*x, 1/2*x, (1/2*x^2 + 1/2)/x]"
    );
    assert_eq!(ring("[x² − 1, 2·x × 3, x⁻¹, 2\u{a0}x \\cdot \\left(x\\right)]"), "[x^2 - 1, 6*x, 1/x, 2*x^2]");
    assert_eq!(ring("x - 2x^2 + 3 - x + 1/2*x^2 - f"), "-5/2*x^2 + 2");
    refuse(&[
        ("R = QQ[x]; 1/2x", "ambiguous"),
        ("R = QQ[x]; 1/x(x - 1)", "ambiguous"),
        ("R = QQ[x]; f = x + 1; f(x)(x)", "ambiguous"),
        ("a = 2; a(3)", "a product is written"),
        ("K<x> = GF(9); curve(y^2 = x^3 + 1)", "ambiguous"),
    ]);
}

#[test]
fn lines_and_comments() {
    check(&[
        ("s = 1\n  + 2 # two\n  # more\n  - 4\ns\n-3", "-1\n-3"),
        ("t = 1 +\n 8\nt // 2\n// a comment\nt; // another (", "4\n9"),
        ("[1,\n // note\n 2\n - 5,\n]", "[1, -3]"),
        ("#!/usr/bin/env agm\nif 1 > 2 {\n 1\n}\nelse {\n 2\n}", "2"),
        ("", ""),
    ]);
}

#[test]
fn control_and_functions() {
    check(&[
        ("for n in 1..9 { if n == 2 { continue } else if n == 4 { break }; n }", "1\n3"),
        ("n = 0; while n < 3 { n = n + 1 }; n", "3"),
        ("fn f(n) { if n < 2 { 1 } else { n*f(n - 1) } }; f(20); f(n = 3)", "2432902008176640000\n6"),
        ("a = 1; fn f(b) { a = b; for k in 1..9 { if k == a { return k } } }; f(4); a", "4\n1"),
        ("n = 7; [n*k for n in 1..3 if n != 2 for k in [1, 10]]; n", "[1, 10, 3, 30]\n7"),
        ("L = [[1, 2], 3]; M = L; L[1][2] = 5; L = L + [4]; L; M; L[2..3]", "[[1, 5], 3, 4]\n[[1, 2], 3]\n[3, 4]"),
        ("[a, [b, c]] = [1, [2, 3]]; a + b + c; count = 3; count(GF(9))", "6\n9"),
    ]);
}

#[test]
fn rings() {
    check(&[
        (
            "K.<w> = GF(3, 2); K; w^2; K(1/2); K([1, 2]); K(\"w^3\")",
            "GF(3)[w]/(w^2 + 2*w + 2)\nw + 1\n2\n2*w + 1\n2*w + 1",
        ),
        ("K = GF(5)[z]/(2z + 1); z; count(K)", "2\n5"),
        ("QQ[i]/(i^2 + 1)[t]/(3t^2 - i); t^4", "QQ[i]/(i^2 + 1)[t]/(t^2 - 1/3*i)\n-1/9"),
        ("K<z> = GF(9); R = Zq(K, 4); R(5z + 7); K(R(5z + 7)); ZZ(Zp(3, 2)(7))", "5*z + 7\n2*z + 1\n-2"),
        (
            "R = Zp(3, 12); [R(1)/3, R(3^12)/3, R(1/9), R(5) + O(3^1)]",
            "[1/3 + O(3^11), O(3^11), 1/9 + O(3^10), -1 + O(3^1)]",
        ),
        ("R = Zp(3, 5); [exp(R(0)), log(R(1)), sqrt(R(0)), R(0)^0, valuation(R(0))]", "[1, 0, 0, 1, infinity]"),
        ("K<x> = GF(9); division_polynomial(curve([x, 1]), 2)", "T^3 + x*T + 1"),
        (
            "K<z> = GF(4); L = K[t]/(t^2 + t + z); P = L[X]; len(roots(X^16 - X)); count(curve(L, [1, 0, 0, 0, 1]))",
            "16\n16",
        ),
        // PARI's polisirreducible takes this modulus, and no earlier one of the rule.
        ("GF(2^1000)", "GF(2)[z]/(z^1000 + z^5 + z^4 + z^3 + 1)"),
    ]);
}

#[test]
fn errors_name_their_cause() {
    refuse(&[
        ("1 +* 2", "syntax error: unexpected `*`"),
        ("f(1, (2)", "never closed"),
        ("[1)", "does not match"),
        ("\"open", "not closed"),
        ("1 +", "ends in the middle"),
        ("1\n\n+ 2", "cannot begin with `+`"),
        ("1.5", "3/2"),
        ("1 000", "1_000_000"),
        ("f(x) = x^2", "fn f(a)"),
        ("break", "inside a loop"),
        ("cuont(1)", "did you mean `count`"),
        ("K<z> = GF(9); z149", "z^149"),
        ("Zp(9, 5)", "9 is not prime"),
        ("GF(6)", "6 is not prime"),
        ("GF(3)[z]/(z^2 - 1)", "reducible: it has the factor z + 1"),
        ("QQ[t]/(t^4 + 4)", "the factor t^2 - 2*t + 2"),
        ("Zp(3, 5)[t]/(t^3 + 3t + 27)", "[-2 (width 1), -1/2 (width 2)]"),
        ("curve([0, 0])", "singular"),
        ("curve(y^2 = x^4 + 1)", "not a Weierstrass equation"),
        ("count(legendre(Zp(3, 5), 1, 4))", "bad reduction"),
        ("agm_sequence(legendre(Zp(3, 5), 1, 2), 1)", "supersingular"),
        ("canonical_lift(curve(GF(5), [0, 1]), 3)", "supersingular"),
        ("canonical_lift(curve(GF(2^89 - 1), [1, 0]), 3)", "supersingular"),
        ("canonical_lift(curve(GF(2^130 - 5), [0, 1]), 3)", "supersingular"),
        ("count(curve(GF(5), [0, 1]), method = \"agm\")", "supersingular"),
        ("count(curve(GF(5), [1, 1]), methd = \"agm\")", "did you mean `method`"),
        ("point(curve([0, 1]), 1, 1)", "not on the curve"),
        ("R = Zp(3, 5)[x]; teichmuller(x)", "not a p-adic ring"),
        ("1/0", "division by zero"),
        ("1/Zp(3, 5)(243)", "at least 6 digits are needed"),
        ("sqrt(Zp(2, 2)(1))", "at least 3 digits are needed"),
        ("R = Zp(3, 5)[x]; roots((x - 1)^2*(x + 1))", "separated: [-1]"),
        ("valuation(Zp(3, 5)(243)) == 7", "digits are needed"),
        ("with_precision(Zp(3, 5)(1), 6)", "pad = true"),
        ("K<a> = GF(9); L<b> = GF(27); a + b", "mixed rings"),
        ("factor((2^61 - 1)*(2^89 - 1), effort = 8)", "did not split"),
        ("[1, 2][0]", "1..2"),
        ("assert(1 + 1 == 3)", "the left side is  2"),
        ("print x", "arguments go in brackets"),
    ]);
}

#[test]
fn names_from_other_systems_get_advice() {
    for name in ["ellcard", "ellinit", "ffgen", "EllipticCurve", "cardinality", "Order"] {
        refuse(&[(&format!("{name}(1)"), "here, write")]);
    }
    refuse(&[("curve([1, 1]).cardinality()", "count(E)")]);
}

#[test]
fn an_error_shows_its_place_and_the_calls() {
    let expected = "error: division by zero\n --> <stdin>:2:11\n  |\n2 | fn g(a) { 1/a }\n  |           ^^^\n  \
                    = in g, called at <stdin>:3:11\n  = in f, called at <stdin>:4:1\n";
    let failed = run("7\nfn g(a) { 1/a }\nfn f(a) { g(a - 1) }\nf(1)\n8");
    assert_eq!((failed.status, failed.out.as_str(), failed.err.as_str()), (Some(1), "7\n", expected));
}

#[test]
fn an_error_has_no_control_sequence() {
    for script in
        ["assert(false, \"\u{1b}[31m\")", "load(\"\\u{1b}]0;x\u{7}\")", "\u{1b}[2J", "count(1, method = \"\u{9b}\")"]
    {
        let failed = run(script);
        assert!(
            failed.status == Some(1) && failed.err.chars().all(|c| c == '\n' || !c.is_control()),
            "{:?}",
            failed.err
        );
    }
}

#[test]
fn files_as_editors_save_them() {
    let text = "# Lübeck\nR = QQ[x]\nf = 2·x\n\t+ 1\nf";
    let wide = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let variants = [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.chars().map(|c| c as u8).collect(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
    ];
    variants.iter().for_each(|bytes| assert_eq!(output(bytes), "2*x + 1"));
}

#[test]
fn printed_values_read_back() {
    let setup =
        "K<z> = GF(27); Q = QQ[i]/(i^2 + 1); N = Q[t]/(t^3 - i - 2); R = Zp(5, 6)[w]/(w^2 + 2); L = R[u]/(u^3 + 5w)
                 P = L[X]; F = fractions(N[Y]); E = curve([1, z, 0, z^2, 1]); set_seed(3)\n";
    let values = [
        "random(K)",
        "(t + i/3)^5",
        "random(R)/25",
        "random(L)/u^4",
        "with_precision(random(L), 7/3)*X^2 - X/u + O(5^2)",
        "R(5^6)/5",
        "(Y - t)/(i*Y^2)",
        "E",
        "random_point(E)",
        "legendre(w, 1/u)",
        "curve([w/5, 1])",
        "[L, P, F]",
        "[1..3, \"a\\\"\\n\", true, -1/2]",
        "valuation(R(5^6))",
    ];
    for value in values {
        let printed = output(format!("{setup}{value}"));
        let again = output(format!("{setup}v = {value}\nback = {printed}\nassert(back == v)\nback"));
        assert_eq!(again, printed, "{value}");
    }
}
