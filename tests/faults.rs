//! Small inputs that are easy to get wrong, with values from PARI/GP or from a law.

mod common;
use common::{AGM, agm, check, feed, output, refuse, run};
use std::process::Command;

#[test]
fn padic_points_keep_their_digits() {
    check(&[
        ("P = point(curve(Zp(5, 3), [0, 0, 1, -1, 0]), 0, 0); 14P; 29P", "[-14, 4]\n[-21, 35]"),
        ("P = point(curve(Zp(5, 10), [1, 1]), 0, 1); (5^6*(9P) + P).x == 33*5^7", "true"),
        (
            "P = point(curve(Zp(5, 9), [1, 1]), 0, 1); R = with_precision(2P, 4) - 2P; R; R + P",
            "[O(5^4)]\n[O(5^4), 1 + O(5^4)]",
        ),
        ("E = curve(Zp(5, 9), [1, 1]); precision(point(E, [O(5^4)]) + point(E, 0, 1))", "4"),
        (
            "E = legendre(Zp(2, 40), 1, 81); P = random_point(E); (10^30 + 1)*P - 10^30*P == P and precision(10^30*P + P) > 20",
            "true",
        ),
    ]);
    refuse(&[("P = point(curve(Zp(5, 9), [1, 1]), 0, 1); (2P - 2P).x", "zero to its precision")]);
}

#[test]
fn isogenies_of_even_degree_and_in_characteristic_two() {
    check(&[
        ("E = curve([0, 0, 1, -1, 0]); dual(multiplication(E, 2))(point(E, 0, 0))", "[1, 0]"),
        ("F = frobenius_lift(legendre(Zp(2, 30), 1, 81)); dual(F)*F == multiplication(F.domain, 2)", "true"),
        ("F = frobenius_lift(curve(Zp(2, 30), [1, 0, 0, 0, 1])); degree((frobenius_lift(F.codomain)*F).kernel)", "2"),
        ("F = frobenius_lift(curve(Zp(2, 30), [1, 0, 0, 0, 1])); degree((dual(F)*F).kernel)", "3"),
        ("F = multiplication(curve([1, 1]), 4); degree(dual(F*F))", "256"),
    ]);
    refuse(&[
        ("frobenius_lift(curve([1, 0, 1, 4, -6]), kernel = 2, p = 3)", "does not reduce to Frobenius"),
        ("frobenius_lift(curve(Zp(5, 20), [5^4, 5^6]))", "minimal_model"),
    ]);
}

#[test]
fn twists_are_other_classes() {
    let classes = "fn class(E) { [count(E), len([1 for a in 0..q - 1 if 2*above(E, a) == 0])] }
        fn above(E, a) { x = from_integer(ring(E), a); h = E.a1*x + E.a3
            if h^2 + 4*(x^3 + E.a2*x^2 + E.a4*x + E.a6) == 0 { point(E, x) } else { 1 } }\n";
    check(&[
        ("twist(curve(GF(7), [1, 0]))", "curve(GF(7), y^2 = x^3 + 3*x)"),
        ("sort([count(T) for T in twists(curve(GF(9), [1, 0]))])", "[4, 7, 10, 10, 13, 16]"),
        ("sort([trace(T) for T in twists(curve(GF(2^10), [0, 0, 1, 0, 0]))])", "[-64, -32, -32, 0, 32, 32, 64]"),
        ("trace(twist(curve(GF(2), [0, 0, 1, 0, 0]))) != 0", "true"),
        (&format!("{classes}q = 3; E = curve(GF(3), [1, 0]); class(E) != class(twist(E))"), "true"),
    ]);
}

#[test]
fn formulas_are_evaluated_in_the_lifted_ring() {
    let lifted =
        |formula: &str| format!("K<z> = GF(9); R = Zq(K, 4); k = 5; L = [5, 7]; Z = ZZ[X]; f = 5X + 7\n{formula}");
    for formula in
        ["R(k*z + 7)", "R(L[1]*z + L[2])", "R(abs(-5)*z + 7)", "R(f(z))", "R(sum([k*z, 7]))", "R(z + 4z + 7)"]
    {
        assert_eq!(output(lifted(formula)), "5*z + 7", "{formula}");
    }
    check(&[
        (&lifted("curve(R, [k*z, 7]).a4; curve(R, y^2 = x^3 + k*z*x + 7).a4"), "5*z\n5*z"),
        (&lifted("R(K(k*z + 7)); roots(X - k*z, R)"), "2*z + 1\n[5*z]"),
        (&lifted("fn g(t) { k*t + 7 }; R(g(R(z)))"), "5*z + 7"),
    ]);
    refuse(&[(&lifted("fn g(t) { k*t + 7 }; R(g(z))"), "computes mod p")]);
}

#[test]
fn exact_input_stays_exact() {
    check(&[
        (
            "R = Zp(3, 4)[z]/(2z^2 + z + 1); j_invariant(canonical_lift(curve(R, [0, 1, 0, 0, z]), 10))",
            "-8071*z + 24730",
        ),
        (
            "A = Zp(3, 2)[z]/(z^2 + 100); R = A[u]/(u^2 - 300z); w = generator(with_precision(R, 9)); w^4 == -9000000",
            "true",
        ),
        ("P = QQ[x]; roots((x - 1)^2*(x - 2), Zp(5, 20))", "[1, 2]"),
        ("P = QQ[x]; roots(5x - 1, Zp(5, 1)); roots(x^2 - 25, Zp(5, 4))", "[1/5 + O(5^0)]\n[-5, 5]"),
        ("R = Zp(5, 6)[u]/(u^2 - 5); u + O(u^4)", "u + O(5^2)"),
    ]);
}

#[test]
fn a_reduction_is_of_the_curve() {
    check(&[
        // The curve is 11a1, which has five points mod 2 and mod 3.
        ("trace(curve([-13392, -1080432]), p = 3); trace(curve([-13392, -1080432]), p = 2)", "-1\n-2"),
        ("P = QQ[x]; reduce(x/(5x + 1), 5)", "x"),
        ("K = QQ[i]/(i^2 + 1); E = curve(K, [i, 1]); trace(E, p = 2 - i) == trace(curve(GF(5), [2, 1]))", "true"),
        // Both generators have the norm 65, and only 2 + i divides both.
        ("K = QQ[i]/(i^2 + 1); reduce(i, p = [(2 + i)(3 + 2i), (2 + i)(3 - 2i)])", "3"),
        ("K = QQ[s]/(s^2 + 5); reduce(s, p = [3, 1 + s]); valuation(2, p = [2, 1 + s])", "2\n1"),
        ("order(point(curve([0, 1]), 2, 3)); order(point(curve([0, 0, 1, -1, 0]), 0, 0))", "6\ninfinity"),
        ("verify(curve(GF(7), [0, 1]), 6)", "false"),
        ("K<z> = GF(9); P = QQ[x]; len(factor(x^2 + 1, K))", "2"),
        ("A<z> = GF(9); K = A[t]/(t^2 - z); Zq(K, 3)", "Zp(3, 3)[z]/(z^2 + 2*z + 2)[t]/(t^2 + 2*z)"),
    ]);
}

#[test]
fn embeddings_commute() {
    check(&[
        ("A = GF(23)[i]/(i^2 + 1); B = GF(23^2); A(B(i))", "i"),
        ("A = GF(19)[i]/(i^2 + 1); B = GF(19^4); C = GF(19^8); A(C(B(i)))", "i"),
        ("A = GF(23)[i]/(i^2 + 1); E = curve(A, [i, 1]); A(GF(23^2)(E)) == E", "true"),
        // Conway's polynomials are compatible: the generator goes to the norm of the larger one.
        ("A<a> = GF(3^4); B<b> = GF(3^6); C<c> = GF(3^12); [C(a) == c^6643, B(a^10) == b^91]", "[true, true]"),
        (
            "A = Zp(7, 9)[i]/(i^2 + 1); B = Zq(GF(7^4), 6); [B(i)^2, precision(B(i)), A(B(i/7))]",
            "[-1, 6, 1/7*i + O(7^5)]",
        ),
    ]);
    refuse(&[
        ("A<a> = GF(3^4); GF(3^6)(a)", "does not lie in"),
        ("A = Zp(7, 9)[i]/(i^2 + 1); B<b> = Zq(GF(7^4), 6); A(B(i) + 7^5*b)", "does not lie in"),
        ("A = GF(7)[i]/(i^2 + 1); B = GF(49); b = B(i); set_embedding(A, -b)", "does not commute"),
        ("A = GF(7)[i]/(i^2 + 1); B = GF(49); set_embedding(A, z)", "no embedding"),
    ]);
}

#[test]
fn powers_are_taken_modulo_their_modulus() {
    // Fermat's theorem, and x^q = x modulo an irreducible polynomial.
    check(&[
        ("n = 2^127 - 1; 3^(n - 1) % n; (2*3^(n - 1) - 5^n) % n == n - 3; -3^(n - 1) % -n", "1\ntrue\n-1"),
        ("n = 2^127 - 1; L = [3]; 7 % n * L[1]^abs(n) % n % 4", "1"),
        ("P = GF(2)[x]; f = x^127 + x + 1; x^(2^127) % f; (x^(2^127) - x + 1) % f", "x\n1"),
        ("P = QQ[x]; x^(10^30 + 1) % (x^2 + 1); e = 3; x(x - 1)^e % (x - 2); (1/2)^e % 1", "x\n2\n1/8"),
    ]);
    refuse(&[("e = 5; 3^e % 0", "division by zero"), ("power_mod(6, -1, 9)", "the factor 3")]);
}

#[test]
fn messages_name_the_cause() {
    refuse(&[
        ("R = Zp(5, 10)[u]/(u^2 - 5); S = R[v]/(v^2 - 2)", "no extension can stand on an Eisenstein"),
        ("K<z> = GF(2^163); count(curve(y^2 + x*y = x^3 + x^2 + 1))", "the curve is over QQ"),
        ("is_ordinary(curve([1, 1]))", "curve(K, …)"),
        ("E = curve(GF(7), [1, 3]); count([E, 5])", "item 2 of the list is an integer, and not a curve"),
        ("E = curve(GF(7), [1, 3]); isogeny(E, [point(E), E])", "item 2 of the list is a curve, and not a point"),
        ("K = QQ[i]/(i^2 + 1); reduce(i, p = [2 + i, 2 - i])", "does not name a prime ideal"),
        ("product(1..10^9)", "the product would take"),
        ("P = Zp(5, 4)[x]; x/P(O(5))", "digits do not decide"),
    ]);
    check(&[("product(-10^9..10^9); sum(1..10^12); product(-3..-1)", "0\n500000000000500000000000\n-6")]);
}

#[test]
fn surprising_readings_warn_once_and_keep_their_value() {
    for (script, value, words) in [
        ("3^-1 % 7", "1/3", "power_mod(3, -1, 7)"),
        ("[(2/3) % 7 for k in 1..2]", "[2/3, 2/3]", "2*power_mod(3, -1, 7) % 7"),
        ("e = -2; 3^e % 7", "1/9", "power_mod(9, -1, 7)"),
        ("ZZ(\"1e5\")", "485", "10^5"),
        ("GF(101)(\"3E2\")", "85", "3*10^2"),
        ("ZZ(\"0b101\")", "45313", "write 5;"),
        ("n = 0; fn f() { n += 1 }; f(); n", "0", "copy of `n`"),
        ("n = 0; fn f() { n = n + 1; n }; f() + n", "1", "copy of `n`"),
        ("L = [1]; fn f() { L[1] = 2 }; f(); L", "[1]", "copy of `L`"),
        ("fn f() { found = true }; found = false; f(); found", "false", "own `found`"),
        ("fn add(L) { L += [2] }; M = [1]; add(M); M", "[1]", "its argument `L`"),
    ] {
        let run = run(script);
        assert!(run.err.matches("warning:").count() == 1 && run.err.contains(words), "{script}: {}", run.err);
        assert!(run.err.contains("--> <stdin>:1:"), "{script}: {}", run.err);
        assert_eq!(run.success(), value, "{script}");
    }
}

#[test]
fn changes_in_place_keep_values_apart_and_are_undone() {
    check(&[
        (
            "L = [[1], \"a\"]; M = L; L[1] += [2]; L[2] = L[2] + \"b\" + \"c\"; [L, M]",
            "[[[1, 2], \"abc\"], [[1], \"a\"]]",
        ),
        ("L = [[1], [2]]; L[1] = L[2] + [3]; L += L; L = L + (1..2); L", "[[2, 3], [2], [2, 3], [2], 1, 2]"),
        ("s = \"é\"; t = s; s += s; [len(s), t]; sum([[1], 2..3, []])", "[2, \"é\"]\n[1, 2, 3]"),
    ]);
    for rounds in [3, 3000] {
        let failing = format!("for k in 1..{rounds} {{ L[1] += [k]; L += [k]; s += \"é\"; L[2] = 1/({rounds} - k) }}");
        let input = format!("L = [[0], 0]; s = \"a\"\n{failing}\n[L, s, len(s)]");
        assert_eq!(feed(&mut agm(&["-i"]), input).success(), "[[[0], 0], \"a\", 1]");
    }
}

#[test]
fn unique_agrees_with_comparing_all_pairs() {
    let script = "
        fn by_pairs(all) { kept = []; for v in all { if not contains(kept, v) { kept += [v] } }; kept }
        E = curve(GF(11), [1, 3]); R = Zp(3, 3); U = Zp(3, 3)[u]/(u^2 - 3); P = R[x]
        G = point(curve(Zp(5, 3), [1, 1]), 0, 1)
        fn cut(a) { if random(9) == 0 { with_precision(a, random(3)) } else { a } }
        fn item(kind) {
            Q = random_point(E)
            [random([Q, 0*Q, 0, [Q.x, Q.y], [0]]), random([random(20), GF(11)(random(20))]), cut(random(R))/3^random(2),
             cut(random(U)), random([random(27), random(R), random(Zp(3, 2))]), cut(random(R))*x + random(2),
             curve(GF(11), [0, 1 + random(10)]), random(60)*G, [random(3), str(random(3)), [random(R)]],
             random([1..random(3), [1], [], [1, 2], infinity]), multiplication(E, random([-1, 1, 2]))][kind]
        }
        len([1 for kind in 1..11 for all in [[item(kind) for k in 1..150]] if str(unique(all)) == str(by_pairs(all))])";
    assert_eq!(output(script), "11");
}

#[test]
fn messages() {
    let scripts = [
        "n = 100; fn outer(n) { fn g(x) { x + n }; g(1) }; outer(3)",
        "P = QQ[x]\nf = x^4\n  -4x^3",
        "curve(Zp(3, 5), [27, 27])",
        "curve(Zp(3, 5), [-3, 2])",
        "K = QQ[i]/(i^2 + 1); trace(curve(K, [i, 1]), p = 5)",
        "trace(curve([0, -1, 1, 0, 0]), p = 11)",
        "count(GF(7), degree = 2)",
        "P = QQ[x]; factor(x^2 + 1, 5)",
        "order(point(curve(Zp(5, 3), [1, 1]), 0, 1))",
        "K<z> = GF(9); R = Zq(K, 4); fn g(t) { 5t }; R(g(z))",
        "frobenius_lift(curve([1, 0, 1, 4, -6]), kernel = 2, p = 3)",
        "frobenius_lift(curve(Zp(5, 9), [0, 2]))",
        "O(2/3)",
        "ellcard(1)",
        "1/2x",
        "GF(2)(1) + GF(3)(1)",
    ];
    let transcript = |script: &str| {
        let ended = run(script);
        format!("> {}\n{}{}\n", script.replace('\n', "\n> "), ended.err, ended.out)
    };
    insta::assert_snapshot!(scripts.map(transcript).concat());
}

#[test]
fn usual_scripts_get_no_warning() {
    for script in [
        "fn f(a) {\n    b = a\n    -b\n}\nf(1)",
        "fn f(n) { fn g(n) { m = n; m }; m = 2; g(m) }",
        "a = 1\n  - 2",
        "s = 9; fn f(n) { s = 0; for k in 1..n { s += k }; n -= 1; s + n }; f(3)",
        "fn f(L) { L += [1]; L }; f([])",
        "(7/2) % 1; (7/2) % 2; ZZ(\"0x1e5\"); ZZ(\"ff\")",
    ] {
        assert_eq!(run(script).err, "", "{script}");
    }
}

#[test]
fn exports_avoid_the_names_of_the_other_systems() {
    for (name, format) in [("K", "gp"), ("zeta", "gp"), ("I", "sage"), ("lambda", "sage"), ("α", "magma")] {
        let text = output(format!("F<{name}> = GF(25); export(curve(F, [{name}, 1]), format = \"{format}\")"));
        assert!(text.is_ascii() && text.contains("g1 stands for") && text.contains("0, 0, 0, g1, 1]"), "{text}");
    }
    let formatted = |format: &str, script: &str| feed(&mut agm(&["--format", format]), script).success();
    assert_eq!(formatted("csv", "table([[\"\"]], headers = [\"a\"])"), "a\n\"\"");
    assert!(formatted("latex", "P = QQ[α]; α/3").contains("\\tfrac{1}{3}{\\alpha}"));
    assert!(formatted("latex", "3^1000").lines().all(|line| line.len() < 110));
}

#[test]
fn settings_are_checked() {
    assert!(feed(&mut agm(&["--memory", "100000000B"]), "2^(10^8)").err.contains("6 MB"));
    assert_eq!(feed(agm(&[]).env("AGM_ISA", "bogus"), "1").status, Some(2));
}

#[test]
#[cfg(target_os = "linux")]
fn the_callers_limits_and_signals_stand() {
    let shell = |script: &str| feed(Command::new("sh").args(["-c", script, AGM]), "");
    assert_eq!(shell("ulimit -v 250000; \"$0\" -e 'count(curve(GF(101), [1, 3]))'").success(), "87");
    assert!(shell("ulimit -v 250000; \"$0\" -e 'fn f(n) { f(n) + 1 }; f(1)'").err.contains("recursion"));
    let slow = "start = clock(); while clock() < start + 500000 { }; 7";
    assert_eq!(shell(&format!("trap '' INT; \"$0\" -e '{slow}' & sleep 0.2; kill -INT $!; wait $!")).success(), "7");
}
