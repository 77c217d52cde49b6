//! What to write in place of a name that is not known.

use super::library::Library;

/// Names from GP, Sage and Magma, and what agm has for them.
const FOREIGN: &[(&[&str], &str)] = &[
    (&["ellcard", "ellsea", "cardinality", "count_points"], "count(E)"),
    (&["Order", "ellorder"], "count(E) for a curve, or order(P) for a point"),
    (&["ellinit", "EllipticCurve"], "curve([a1, a2, a3, a4, a6]), curve(K, [a4, a6]) or curve(y^2 = x^3 + 1)"),
    (&["ffgen", "ffinit", "FiniteField", "GaloisField"], "K<z> = GF(3^6), or GF(3)[z]/(f) for a modulus of your own"),
    (&["ellap", "trace_of_frobenius", "TraceOfFrobenius"], "trace(E)"),
    (&["Mod", "Integers", "IntegerModRing", "Zmod"], "GF(p)(a) for a residue mod p, or Zp(p, m)(a) for one mod p^m"),
    (&["mod"], "a % b"),
    (&["div"], "a // b"),
    (&["eq", "ne"], "a == b or a != b"),
    (&["Qp", "pAdicRing", "pAdicField"], "Zp(p, m)"),
    (&["Qq", "UnramifiedExtension"], "Zq(K, m) or Zp(p, m)[z]/(f)"),
    (&["PolynomialRing", "polygen", "var", "Pol"], "R = QQ[x]"),
    (&["NumberField", "nfinit", "ext"], "K = QQ[i]/(i^2 + 1)"),
    (&["Rationals", "RationalField"], "QQ"),
    (&["elldivpol", "DivisionPolynomial"], "division_polynomial(E, m)"),
    (&["ellissupersingular", "IsSupersingular"], "is_supersingular(E)"),
    (&["ellfromj", "EllipticCurve_from_j", "EllipticCurveFromjInvariant"], "curve_from_j(j)"),
    (&["elltwist", "quadratic_twist", "QuadraticTwist"], "twist(E)"),
    (&["ellmul", "elladd", "ellsub", "ellneg"], "n*P, P + Q, P - Q or -P"),
    (&["ellisogeny", "IsogenyFromKernel"], "isogeny(E, kernel)"),
    (&["polclass", "hilbert_class_polynomial", "HilbertClassPolynomial"], "class_polynomial(D)"),
    (&["ellpadiclog"], "formal_log(P)"),
    (&["ellgroup", "abelian_group", "AbelianGroup"], "group_structure(E)"),
    (&["ellgenerators", "gens", "Generators"], "generators(E)"),
    (&["elllog", "fflog", "znlog", "Log"], "discrete_log(Q, P)"),
    (&["ellweilpairing", "WeilPairing"], "weil_pairing(P, Q, n)"),
    (&["elltatepairing", "ReducedTatePairing"], "tate_pairing(P, Q, n)"),
    (&["fforder", "znorder", "multiplicative_order"], "order(a)"),
    (&["j", "jInvariant"], "j_invariant(E)"),
    (&["disc"], "discriminant(E)"),
    (&["isprime", "ispseudoprime"], "is_prime(n)"),
    (&["factormod", "factorff", "nffactor", "Factorization", "Factorisation"], "factor(f)"),
    (&["polroots", "polrootsmod", "polrootspadic", "polrootsff", "nfroots"], "roots(f)"),
    (&["polhensellift", "HenselLift"], "hensel(f, g)"),
    (&["newtonpoly"], "newton_polygon(f)"),
    (&["minpoly"], "minimal_polynomial(a)"),
    (&["poldegree"], "degree(f)"),
    (&["subst", "subs", "Evaluate"], "f(t)"),
    (&["random_element"], "random(K)"),
    (&["gen"], "generator(K)"),
    (&["parent", "Parent", "base_ring", "BaseRing"], "ring(v)"),
    (&["length"], "len(list)"),
    (&["range"], "1..17"),
    (&["vector"], "[f(n) for n in 1..17]"),
    (&["append", "push", "listput", "Append", "concat"], "L += [v]"),
    (&["read", "attach"], "load(\"file.agm\")"),
    (&["True"], "true"),
    (&["False"], "false"),
    (&["then", "do", "end", "elif", "def"], "blocks in braces: if c { } else { }, for n in 1..17 { }, fn f(a) { }"),
];

fn foreign(name: &str) -> Option<String> {
    FOREIGN.iter().find(|entry| entry.0.contains(&name)).map(|entry| format!("here, write {}", entry.1))
}

/// The name among `known` that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let plain =
        |name: &str| name.chars().take(40).filter(|&c| c != '_').flat_map(char::to_lowercase).collect::<String>();
    let distances = known.into_iter().map(|other| (strsim::damerau_levenshtein(&plain(name), &plain(other)), other));
    let (distance, best) = distances.min()?;
    (distance <= (name.chars().count() / 3).min(3)).then(|| format!("did you mean `{best}`?"))
}

/// Advice for an unknown name, given the names of the variables.
pub fn for_name(library: &Library, name: &str, variables: &[&str]) -> Option<String> {
    let is_known = |part: &str| variables.contains(&part);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let product = name.char_indices().map(|(at, _)| name.split_at(at)).find(|(a, b)| is_known(a) && is_known(b));
    if let Some(advice) = foreign(name).filter(|_| name.len() > 1) {
        Some(advice)
    } else if stem.len() < name.len() && is_known(stem) {
        Some(format!("if this is a power, write {stem}^{}", &name[stem.len()..]))
    } else if matches!(stem, "e" | "E") && stem.len() < name.len() {
        Some(format!("a power of ten is written 10^{}", &name[1..]))
    } else if let Some((a, b)) = product {
        Some(format!("if this is a product, write {a}*{b}"))
    } else {
        let variable = (name.chars().count() == 1)
            .then(|| format!("QQ[{name}] makes {name} a variable, and K<{name}> = GF(3^6) a generator"));
        nearest(name, variables.iter().copied().chain(library.all().map(|builtin| builtin.name))).or(variable)
    }
}

/// Advice for a field that another system has as a method.
pub fn for_field(library: &Library, name: &str) -> Option<String> {
    foreign(name).or_else(|| library.find(name).map(|builtin| format!("here, write {}", builtin.signature())))
}
