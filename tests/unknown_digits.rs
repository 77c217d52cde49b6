//! No digit that a built-in claims depends on a digit of its input that is unknown.
//!
//! Each formula runs twice: on inputs that are cut short and have inexact zeros among their parts, and in a wider ring on
//! the same inputs with random digits in place of the unknown ones. Where both give a result, they must agree part by
//! part on every digit that the first shows. An exact zero shows all its digits.

mod common;
use common::{agm, check, feed, project_file, refuse};

/// Formulas in elements a and b, polynomials f and g, and a rational function r. R is their ring and P is R[x].
const FORMULAS: &str = "\
    a + b; a*b; a/b; b^-2; a^3; -a; norm(a); trace(a); log(a); exp(a); exp(p^2*a); teichmuller(a); frobenius(a); \
    sqrt(a^2)^2; inverse(a); valuation(a) >= 2; valuation(a) == 4; is_square(a); reduce(a); coefficients(a); coefficient(a, 0); \
    coefficient(a, 1); coefficient(a, 2); lead(a); degree(coefficient(a, 0)); R(coefficients(a)); P(a); base(R)(a); \
    coefficient(exp(p^2*a), 2); coefficient(1/a, 1); minimal_polynomial(with_precision(a, min(precision(a), precision(R) - 1))); coefficients(modulus(R)); \
    f + g; f - g; f*g; f^2; over(f, g); over(f, x); 1/f; f // g; f % g; x^5 % f; x^5 // f; x^5000 % (x^2 + 0*f); f(a); f(g); f(x + a); \
    g(x*(1 + a)); at(over(f, g), a); at(over(f, x), p); a*x^2 + b*x + 1; degree(f); degree(f*g); degree(f % g); lead(f); coefficients(f); \
    coefficient(f, 0); coefficient(f, 2); coefficient(f, 3); P(coefficients(f)); R(f); reverse(f); derivative(f); \
    valuation(f) >= 1; reduce(f); frobenius(f); len(roots(f)); [f(t) for t in roots(f)]; newton_polygon(f).vertices; \
    hensel(x^2 - x + p*f, x); exp(P(a)); numerator(f); with_precision(f, 1); \
    r + f; r*r; 1/r; r(a); derivative(r); reduce(r); \
    degree(R[v]/(v^2 - p + a*v^3)); j_invariant(curve_from_j(a)); j_invariant(curve_from_j(1728 + a)) == 1728 + a; \
    coefficients(curve(R, [a, b])); discriminant(curve(R, [1, a, 0, b, 1])); \
    j_invariant(curve(y^2 + y = (1 + a)*x^3 + x + 1)); coefficients(curve(y^2 + y = x^3 + x + 1 + a*x^4)); \
    coefficients(curve((1 + a)*y^2 + y = x^3 + b*x)); division_polynomial(curve(R, [0, 0, 1, a, b]), 3); \
    lead(division_polynomial(curve(R, [0, 0, 1, a, b]), p)); j_invariant(twist(curve(R, [1, 0, 0, 0, 1]), a)); \
    j_invariant(legendre(a, b)); count(curve(R, [1, a, 0, b, 1])); sum([a, b, f]); product([a, b, f])";

/// Each is made from its number of digits.
const RINGS: [(u32, &str); 5] = [
    (5, "Zp(5, m)"),
    (2, "Zp(2, m)"),
    (5, "Zp(5, m)[u]/(u^2 + 625u - 2)"),
    (3, "Zp(3, m)[u]/(u^3 - 3)"),
    (3, "(Zp(3, m)[w]/(w^2 + 1))[u]/(u^2 - 3w)"),
];

const ROUNDS: usize = 40;

#[test]
fn claimed_digits_survive_a_change_of_the_unknown_ones() {
    let formulas: Vec<_> = FORMULAS.split("; ").collect();
    let definitions = std::fs::read_to_string(project_file("tests/properties/unknown_digits.agm")).unwrap();
    let mut compared = vec![0; formulas.len()];
    for (p, ring) in RINGS {
        let mut setup = format!("p = {p}\nfn make(m) {{ {ring} }}\n{definitions}\n");
        for (k, formula) in formulas.iter().enumerate() {
            setup += &format!("fn formula{k}(inputs) {{ [R, P, x, a, b, f, g, r] = inputs; {formula} }}\n");
        }
        // At the prompt, a line that is refused does not stop the next.
        let round = (0..formulas.len()).map(|k| format!("compare({k}, formula{k}(short), formula{k}(long))\n"));
        let round = format!("[short, long] = draw()\n{}", round.collect::<String>());
        let run = feed(&mut agm(&["--seed", "1", "-e", &setup, "-i"]), round.repeat(ROUNDS));
        assert!(run.status == Some(0) && !run.err.contains("internal error"), "{ring}: {:.2000}", run.err);
        assert!(!run.err.contains("in draw") && !run.err.contains("in agree"), "{ring}: {:.2000}", run.err);
        for line in run.out.lines() {
            let (k, verdict) = line.split_once(' ').unwrap();
            let k: usize = k.parse().unwrap();
            assert_eq!(verdict, "agrees", "{} in {ring}", formulas[k]);
            compared[k] += 1;
        }
    }
    let never: Vec<_> = formulas.iter().zip(&compared).filter(|(_, count)| **count == 0).collect();
    assert!(never.is_empty(), "these were always refused: {never:?}");
}

#[test]
fn an_inexact_zero_stays_inexact() {
    let zp = |formula: &str| format!("R = Zp(5, 4); P = R[x]; f = O(5)*x^2 + x\n{formula}");
    check(&[
        (&zp("coefficient(R(625)*x^2 + x, 2)/625"), "O(5^0)"),
        (&zp("P(coefficients(f))"), "O(5^1)*x^2 + x"),
        (&zp("1/(O(5)*x + 1)"), "1/(O(5^1)*x + 1)"),
        (&zp("r = (x^2 + O(5))/x; r(5)"), "O(5^0)"),
        (&zp("(x^2 - 1)/(x - 1)"), "x + 1"),
        (&zp("degree(with_precision(f, precision(f), pad = true))"), "1"),
        ("R = Zp(5, 4)[u]/(u^2 - 2); valuation(coefficient(1 + 5u + O(5), 1))", "at_least(1)"),
        ("R = Zp(5, 4)[u]/(u^2 + 625u - 2); coefficient(modulus(R), 1)/625", "O(5^0)"),
    ]);
    let undecided = "the digits do not decide the degree";
    refuse(&[
        (&zp("x^3 % f"), undecided),
        (&zp("x^3 // (R(625)*x^2 + x)"), undecided),
        (&zp("degree(f)"), undecided),
        (&zp("lead(f)"), undecided),
        (&zp("reverse(f)"), undecided),
        (&zp("R[u]/(O(5)*u^3 + u^2 - 2)"), undecided),
        (&zp("log(P(1 + O(5)))"), "not defined"),
        (&zp("R(O(5)*x + 1)"), "does not lie in"),
        (&zp("curve_from_j(O(5))"), "whether j is 0 or 1728"),
    ]);
}
