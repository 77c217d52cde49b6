//! The built-ins for polynomials: their parts, factors, roots and polygons.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::algebra::any::factor;
use crate::algebra::integer;
use crate::algebra::{AnyRing, Element, Fraction, NewtonPolygon, Polys, Ring};
use crate::error::{AlgebraError, Error};
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::interpreter::{Builtin, Call, Parameter};
use crate::lang::value::Derived;
use std::borrow::Cow;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "degree",
        parameters: &["v"],
        help: "The degree of a polynomial (-1 for zero), of an isogeny, or of an extension over its base. It is \
               refused if the top coefficient is zero only to its p-adic precision.",
        example: "R = QQ[x]\ndegree(x^4 + 1)  #> 4",
        paper: "",
        run: degree,
    },
    Builtin {
        name: "coefficients",
        parameters: &["f"],
        help: "The coefficients of a polynomial or of an element of an extension, from the constant up. R(list) \
               reverses this. They end with the last that is not exactly zero. For a curve they are a1, a2, a3, a4 \
               and a6.",
        example: "R = QQ[x]\ncoefficients(x^3 + 5x)  #> [0, 5, 0, 1]",
        paper: "",
        run: |call| match call.value("f") {
            Value::Curve(curve) => Value::numbers(&curve.ring, curve.coefficients().map(Clone::clone)),
            _ => coefficients(call).and_then(|(base, f)| Value::numbers(base, f.into_owned())),
        },
    },
    Builtin {
        name: "coefficient",
        parameters: &["f", "k"],
        help: "The coefficient of the k-th power.",
        example: "R = QQ[x]\ncoefficient((x + 1)^4, 2)  #> 6",
        paper: "",
        run: |call| {
            let (base, f) = coefficients(call)?;
            Ok(Value::number(base, Polys(base.clone()).coefficient(&f, call.size("k", usize::MAX)?)))
        },
    },
    Builtin {
        name: "lead",
        parameters: &["f"],
        help: "The leading coefficient.",
        example: "R = QQ[x]\nlead(3x^4 - 1)  #> 3",
        paper: "Theorem 3.1",
        run: |call| {
            let (base, f) = coefficients(call)?;
            let degree = Polys(base.clone()).degree(&f)?;
            Ok(Value::number(base, degree.map_or_else(|| base.zero(), |degree| f[degree].clone())))
        },
    },
    Builtin {
        name: "reverse",
        parameters: &["v"],
        help: "A list in reverse order, or a polynomial with its coefficients so.",
        example: "R = QQ[x]\nreverse(3x^4 - x)  #> -x^3 + 3",
        paper: "Algorithm 5.2",
        run: |call| match call.value("v").as_number() {
            Some((ring, Element::Poly(f))) if let Some(polys) = ring.polynomial_ring() => {
                polys.degree(f)?;
                Ok(Value::number(ring, ring.compose(f.iter().rev().cloned().collect())?))
            }
            _ => Value::list(call.list("v")?.into_iter().rev()),
        },
    },
    Builtin {
        name: "derivative",
        parameters: &["f"],
        help: "The derivative of a polynomial or a rational function.",
        example: "R = QQ[x]\nderivative(1/x)  #> -1/x^2",
        paper: "",
        run: derivative,
    },
    Builtin {
        name: "gcd",
        parameters: &["a", "b"],
        help: "The greatest common divisor of two integers, or the monic one of two polynomials over an exact field.",
        example: "R = QQ[x]\ngcd(x^2 - 1, x^3 - 1)  #> x - 1",
        paper: "",
        run: |call| {
            if let (Some(a), Some(b)) = (call.value("a").as_integer(), call.value("b").as_integer()) {
                return Ok(a.clone().gcd(b).into());
            }
            let [f, g] = call.polynomials(["a", "b"])?;
            f.like(exact(&f.base)?.gcd(&f.coefficients, &g.coefficients)?)
        },
    },
    Builtin {
        name: "resultant",
        parameters: &["f", "g"],
        help: "The resultant of two polynomials over an exact field.",
        example: "R = QQ[x]\nresultant(x^2 + 1, x - 2)  #> 5",
        paper: "",
        run: |call| {
            let [f, g] = call.polynomials(["f", "g"])?;
            Ok(Value::number(&f.base, exact(&f.base)?.resultant(&f.coefficients, &g.coefficients)?))
        },
    },
    Builtin {
        name: "factor",
        parameters: &["f", "effort?", "R?"],
        help: "The list of [factor, exponent]. A polynomial over a finite field, QQ or a tower of number fields has \
               monic factors by rising degree, over its own field or over R, as in factor(f, R). An integer has primes. They are found by Pollard's \
               rho method, then by elliptic curves, whose work doubles with each unit of effort, and in a part of up to \
               10*effort bits, and at most 330, by the quadratic sieve. On one core that takes 2 s for 200 bits and 30 s \
               for 240, and twice as long for each 10 bits more, so the largest sizes take hours. The default \
               effort, 24, finds most primes of 25 digits. A part that does not split is an error, and is never shown as prime.",
        example: "factor(768)  #> [[2, 8], [3, 1]]\nR = QQ[x]\nfactor(2x^3 + 2)  #> [[x + 1, 1], [x^2 - x + 1, 1]]",
        paper: "Section 1",
        run: factorise,
    },
    Builtin {
        name: "roots",
        parameters: &["f", "R?"],
        help: "The distinct roots of a polynomial in its field of coefficients, or in R. In a p-adic ring they need not \
               be integral. Those of a polynomial over QQ have all their digits; where the precision of another does \
               not separate them all, the error lists those that it does.",
        example: "R = QQ[x]\nroots(x^2 + 1, Zp(5, 3))  #> [-57, 57]",
        paper: "Section 1",
        run: |call| {
            let [f] = call.polynomials(["f"])?;
            let ring = call.optional("R", Call::ring)?.unwrap_or(&f.base).fractions();
            if ring.is_local() && f.base == *AnyRing::rationals() {
                return Value::numbers(&ring, factor::exact_roots(&ring, &f.coefficients)?);
            }
            Value::numbers(&ring, factor::roots(&ring, &f.over(&ring)?.coefficients)?)
        },
    },
    Builtin {
        name: "minimal_polynomial",
        parameters: &["a", "over?"],
        help: "The minimal polynomial of an element over the base of its ring, or over a ring further down. In an \
               unramified ring it is the product over the conjugates that differ to the precision.",
        example: "K = QQ[i]/(i^2 + 1)\nminimal_polynomial(1 + i)  #> x^2 - 2*x + 2",
        paper: "",
        run: |call| {
            let (ring, a) = call.number("a")?;
            let field = ring.fractions();
            let below = call.optional("over", Call::ring)?.or(field.base()).unwrap_or(&field).clone();
            let f = field.minimal_polynomial(&field.embed(ring, a)?, &below)?;
            fresh_polynomial(call, &below, f)
        },
    },
    Builtin {
        name: "hensel",
        parameters: &["f", "g"],
        help: "[G, H] with f = G*H, where G is the monic lift of g. g is a factor of f mod p that is prime to its \
               cofactor. Each step doubles the digits.",
        example: "R = Zp(5, 3)[x]\nhensel(x^2 + 1, x - 2)  #> [x - 57, x + 57]",
        paper: "Algorithm 5.2",
        run: hensel,
    },
    Builtin {
        name: "newton_polygon",
        parameters: &["f", "p?"],
        help: "The Newton polygon of a polynomial, which prints with a drawing and has the fields vertices, slopes and \
               widths. An exact polynomial needs p. A side of slope s and width w stands for w roots of valuation -s.",
        example: "R = QQ[x]\nnewton_polygon(3x^4 + x^3 + 1, p = 3).slopes  #> [0, 1]",
        paper: "Proposition 4.4 and Figure 1",
        run: |call| {
            let [f] = call.polynomials(["f"])?;
            let polygon = NewtonPolygon::new(&f.base, &f.coefficients, call.optional("p", Call::integer)?)?;
            Ok(Value::Polygon(Derived::new(polygon, "newton_polygon", ["", "p"].into_iter().zip(call.values()))?))
        },
    },
];

fn exact(base: &AnyRing) -> Outcome<Polys<AnyRing>> {
    if base.is_exact() {
        Ok(Polys(base.clone()))
    } else {
        fail("Euclid's algorithm needs exact coefficients").hint("lift(f) and reduce(f) have them")
    }
}

/// A polynomial in x, or in T where x names a generator. The name is bound if it is free.
pub fn fresh_polynomial(call: &mut Call, base: &AnyRing, f: Vec<Element>) -> Outcome<Value> {
    let is_taken =
        call.interpreter.lookup("x").is_some_and(|x| x.as_generator("x").is_some_and(|ring| !ring.has_variable()));
    let name = base.free_name(&["x", "T"][usize::from(is_taken)..]);
    if call.interpreter.lookup(&name).is_none() {
        call.interpreter.introduce(AnyRing::integers().polynomials(&name)?, true)?;
    }
    Value::polynomial(base, &name, f)
}

/// The coefficients up to the last that is not exactly zero, and their ring.
fn coefficients<'a>(call: &'a Call) -> Outcome<(&'a AnyRing, Cow<'a, [Element]>)> {
    let (ring, a) = call.number(0)?;
    let base = ring.base().unwrap_or(ring);
    match a {
        Element::Fraction(_) => call.expected(0, "a polynomial"),
        Element::Poly(f) => Ok((base, Cow::Borrowed(f))),
        _ => Ok((base, Cow::Owned(Polys(base.clone()).trim(ring.coefficients(a))))),
    }
}

fn degree(call: &mut Call) -> Outcome<Value> {
    match call.value("v") {
        Value::Ring(ring) if !ring.has_variable() => Ok(ring.degree().into()),
        Value::Isogeny(isogeny) => Ok(isogeny.degree.clone().into()),
        Value::Number(ring, _) if ring.has_variable() || ring.base().is_none() => {
            let (base, f) = coefficients(call)?;
            Ok(Polys(base.clone()).degree(&f)?.map_or(rug::Integer::from(-1), rug::Integer::from).into())
        }
        _ => call.expected("v", "a polynomial, an isogeny or an extension"),
    }
}

fn derivative(call: &mut Call) -> Outcome<Value> {
    let (ring, f) = call.number("f")?;
    Ok(match (ring.polynomial_ring(), ring.fraction_field()) {
        (Some(polys), _) => Value::number(ring, polys.derivative(f.poly()).into()),
        (_, Some(fractions)) => {
            let polys = &fractions.polys;
            let Fraction { numerator: a, denominator: b } = f.fraction();
            let above = formula!(polys: polys.derivative(a)*b - a*polys.derivative(b));
            Value::number(ring, fractions.fraction(above, polys.square(b)).into())
        }
        _ => 0.into(),
    })
}

/// The effort of a factorisation, from an optional argument.
pub fn effort(call: &Call, k: impl Parameter) -> Outcome<u32> {
    Ok(call.optional(k, |call, k| call.size(k, 62))?.map_or(integer::DEFAULT_EFFORT, |effort| effort as u32))
}

fn factorise(call: &mut Call) -> Outcome<Value> {
    let pair = |factor: Outcome<Value>, exponent: i64| Value::list([factor?, rug::Integer::from(exponent).into()]);
    let Some(r) = call.value("f").as_rational() else {
        let [mut f] = call.polynomials(["f"])?;
        let place = if matches!(call.value("effort"), Value::Ring(_)) { 1 } else { 2 };
        if place == 2 && call.has("effort") {
            return call.expected("effort", "a ring").hint("only the factors of an integer take an effort");
        } else if let Some(ring) = call.optional(place, Call::ring)? {
            f = call.blame(place, f.over(&ring.fractions()))?;
        }
        return Value::try_list(
            factor::factor(&f.base, &f.coefficients)?.into_iter().map(|(g, k)| pair(f.like(g), k.into())),
        );
    };
    if r == 0 {
        return Err(AlgebraError::ZeroHasNo("factorisation").into());
    }
    let mut all = Vec::from_iter((r < 0).then(|| (rug::Integer::from(-1), 1)));
    for (part, sign) in [(r.numer().clone().abs(), 1), (r.denom().clone(), -1)] {
        let found = match integer::factor(&part, effort(call, "effort")?) {
            Err(error @ Error::Algebra(_)) => {
                return Err(error).hint("factor(n, effort = 28) works 16 times as long");
            }
            found => found?,
        };
        all.extend(found.into_iter().map(|(p, k)| (p, sign * i64::from(k))));
    }
    all.sort();
    Value::try_list(all.into_iter().map(|(p, k)| pair(Ok(p.into()), k)))
}

fn hensel(call: &mut Call) -> Outcome<Value> {
    let [f] = call.polynomials(["f"])?;
    let [g] = call.polynomials(["g"]).or_else(|_| call.polynomials(["g", "f"]).map(|[g, _]| [g]))?;
    let field = call.blame("f", f.base.residue_field())?;
    let residue = |c: &Element| {
        if f.base.contains(&g.base) { f.base.reduce(&f.base.embed(&g.base, c)?) } else { field.embed(&g.base, c) }
    };
    let start = call.blame("g", Polys(field.clone()).try_map(&g.coefficients, residue))?;
    let lifted = f.base.hensel(&f.coefficients, &start)?;
    Value::try_list([lifted.factor, lifted.cofactor].map(|factor| f.like(factor)))
}
