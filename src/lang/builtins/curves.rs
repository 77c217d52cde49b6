//! The built-ins for curves, their invariants and their points.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use super::points::{self, elements};
use super::polynomials::fresh_polynomial;
use crate::algebra::{AnyRing, Element, Field, FiniteField, Place, Ring};
use crate::count::CountedCurve;
use crate::count::is_supersingular;
use crate::curve::{AnyPoint, Curve, MAX_INDEX};
use crate::error::{CurveError, Error};
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::value::List;
use crate::runtime::watch;
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "curve",
        parameters: &["R", "equation?"],
        help: "An elliptic curve, from [a1, a2, a3, a4, a6], from [a4, a6], from an equation in x and y, or from a curve \
               over another ring. The ring may be left out. The fields a1 to a6 read the coefficients. An \
               equation may be in X and Y, may have coefficients at y^2 and x^3, or may be an Edwards curve's; a note \
               then gives the coordinates of the Weierstrass model.",
        example: "curve(GF(7), [1, 3])  #> curve(GF(7), y^2 = x^3 + x + 3)\ncurve(y^2 + x*y = x^3 + 5).a6  #> 5",
        paper: "Section 6",
        run: curve,
    },
    Builtin {
        name: "is_singular",
        parameters: &["R", "equation?"],
        help: "Whether curve would refuse the same coefficients or equation as singular. It lets a loop pass over them.",
        example: "[b for b in 0..6 if is_singular(GF(7), [1, b])]  #> [2, 5]",
        paper: "",
        run: |call| {
            let (ring, values) = leading_ring(call);
            let [Value::List(list)] = &values[..] else {
                return no_equation(call);
            };
            let (ring, all) = elements(ring, list)?;
            match equation(&ring, all, false)?.checked() {
                Err(Error::Curve(CurveError::Singular)) => Ok(Value::Bool(true)),
                other => Ok(other.map(|_| Value::Bool(false))?),
            }
        },
    },
    Builtin {
        name: "has_good_reduction",
        parameters: &["E", "p?"],
        help: "Whether some model of a p-adic curve, or of an exact one at the prime p, has good reduction.",
        example: "E = curve([0, -1, 1, -10, -20])\n[p for p in primes(2, 20) if not has_good_reduction(E, p)]  #> [11]",
        paper: "",
        run: |call| {
            let curve = call.curve("E")?;
            let place = place(call, curve, 1)?;
            Ok(Value::Bool(curve.over(&place.field)?.local_model(&place)?.1.is_some()))
        },
    },
    Builtin {
        name: "legendre",
        parameters: &["R", "a", "b?"],
        help: "The curve y^2 = x(x - a)(x - b). The ring may be left out. The fields a and b read it.",
        example: "j_invariant(legendre(1, 2))  #> 1728",
        paper: "Section 3",
        run: |call| {
            let (ring, [a, b]) = parameters(call, "a and b")?;
            checked(call, Curve::legendre(&ring, a, b), &leading_ring(call).1)
        },
    },
    Builtin {
        name: "curve_from_j",
        parameters: &["R", "j?"],
        help: "A curve with the invariant j. The ring may be left out.",
        example: "j_invariant(curve_from_j(GF(11), 5))  #> 5",
        paper: "",
        run: |call| {
            let (ring, [j]) = parameters(call, "j")?;
            Ok(Curve::with_j(&ring, &j)?.checked()?.into())
        },
    },
    Builtin {
        name: "j_invariant",
        parameters: &["E"],
        help: "The j-invariant of a curve.",
        example: "j_invariant(curve([0, 1]))  #> 0",
        paper: "Section 6",
        run: |call| call.curve("E").and_then(|curve| Ok(Value::number(&curve.ring, curve.j_invariant()?))),
    },
    Builtin {
        name: "discriminant",
        parameters: &["E"],
        help: "The discriminant of a curve.",
        example: "discriminant(curve([0, -1, 1, 0, 0]))  #> -11",
        paper: "",
        run: |call| call.curve("E").map(|curve| Value::number(&curve.ring, curve.discriminant())),
    },
    Builtin {
        name: "minimal_model",
        parameters: &["E", "p?"],
        help: "A model with the least discriminant: over QQ the reduced one that is minimal at every prime, and over a \
               p-adic ring or with a prime p one that is minimal there.",
        example: "minimal_model(curve([-13392, -1080432]))  #> curve(QQ, y^2 + y = x^3 - x^2 - 10*x - 20)",
        paper: "",
        run: minimal_model,
    },
    Builtin {
        name: "is_ordinary",
        parameters: &["E", "p?"],
        help: "Whether a curve over a finite field, or the reduction of another, is ordinary. An exact curve needs p.",
        example: "K = QQ[i]/(i^2 + 1)\nis_ordinary(legendre(1, i), p = 3)  #> true",
        paper: "Section 1",
        run: |call| Ok(Value::Bool(!supersingular(call)?)),
    },
    Builtin {
        name: "is_supersingular",
        parameters: &["E", "p?"],
        help: "The opposite of is_ordinary.",
        example: "is_supersingular(legendre(1, 2), p = 3)  #> true",
        paper: "Section 1",
        run: |call| Ok(Value::Bool(supersingular(call)?)),
    },
    Builtin {
        name: "division_polynomial",
        parameters: &["E", "m"],
        help: "The division polynomial psi_m, and for even m psi_2*psi_m. Its variable is x, or T \
               where x names a generator.",
        example: "division_polynomial(legendre(1, 2), 3)  #> 3*x^4 - 12*x^3 + 12*x^2 - 4",
        paper: "Definition 4.1",
        run: |call| {
            let curve = call.curve("E")?.clone();
            let m = call.size("m", MAX_INDEX)?;
            let ring = &curve.ring;
            let degree = (m * m / 2) as f64;
            let height = if ring.prime().is_none() {
                curve.coefficients().into_iter().map(|c| ring.bytes(c) - ring.bytes(&ring.zero()) + 0.5).sum()
            } else {
                0.0
            };
            watch::reserve_value(
                degree * (ring.bytes(&ring.one()) + degree * height / 4.0),
                "the division polynomial",
            )?;
            fresh_polynomial(call, ring, curve.division_polynomial(m)?)
        },
    },
    Builtin {
        name: "twist",
        parameters: &["E", "d?"],
        help: "The quadratic twist by d, which in characteristic 2 is by a root of t^2 + t = d, and elsewhere needs a \
               d other than 0. Over a finite field d may be left out, for a twist that is not isomorphic to E: the \
               quadratic one, unless that is. The trace of either is -trace(E), except for some curves with j = 0 in \
               characteristic 2 and 3.",
        example: "E = curve(GF(7), [1, 3])\ncount(E) + count(twist(E))  #> 16",
        paper: "",
        run: twist,
    },
    Builtin {
        name: "twists",
        parameters: &["E"],
        help: "One curve of each class with the j of E over its finite field: 2, or 4 for j = 1728 and 6 for j = 0 where \
               the field has the roots of unity. For j = 0 there are 3 or 7 in characteristic 2, and 4 or 6 in \
               characteristic 3.",
        example: "sort([count(T) for T in twists(curve(GF(7), [0, 1]))])  #> [3, 4, 7, 9, 12, 13]",
        paper: "",
        run: |call| Value::list(call.curve("E")?.twists()?.into_iter().map(Value::from)),
    },
    Builtin {
        name: "point",
        parameters: &["E", "x?", "y?", "t?"],
        help: "The point (x, y), a point with that x, or without coordinates the point at infinity, which prints as [0]. \
               A p-adic point that is zero to k digits prints as [O(p^k)]. One that reduces to zero may be given by \
               its parameter t = -x/y, alone or with its coordinates. Points take +, - and multiples by integers, and have the fields x, y and curve.",
        example: "E = curve([0, 0, 1, -1, 0])\n5*point(E, 0, 0)  #> [1/4, -5/8]",
        paper: "",
        run: points::point,
    },
    Builtin {
        name: "points",
        parameters: &["E"],
        help: "All the points of a curve over a finite field, with zero first.",
        example: "points(curve(GF(3), [1, 1]))  #> [[0], [0, 2], [0, 1], [1, 0]]",
        paper: "",
        run: |call| {
            let curve = call.curve("E")?;
            let finite = call.curve("E")?.finite()?;
            List::reserve(3.0 * finite.ring.q().to_f64())?;
            Value::list(
                finite
                    .points()?
                    .into_iter()
                    .map(|point| Value::Point(curve.clone(), Arc::new(AnyPoint::of_finite(point)))),
            )
        },
    },
    Builtin {
        name: "random_point",
        parameters: &["E"],
        help: "A random point other than zero, over a finite field or with integral coordinates over a p-adic ring.",
        example: "E = curve(GF(7), [1, 3])\n6*random_point(E)  #> [0]",
        paper: "",
        run: points::random_point,
    },
];

/// The ring that may come first, and the other arguments.
fn leading_ring<'a>(call: &'a Call) -> (Option<&'a AnyRing>, Vec<Value>) {
    let ring = if let Value::Ring(ring) = call.value(0) { Some(ring) } else { None };
    (ring, call.values().split_off(usize::from(ring.is_some())))
}

/// The error for arguments that are not an optional ring and an equation.
fn no_equation<T>(call: &Call) -> Outcome<T> {
    if call.has("equation") && !matches!(call.value("R"), Value::Ring(_)) {
        return call.expected("R", "a ring");
    }
    call.expected(usize::from(call.has("equation")), "a list of coefficients or an equation")
}

/// The error for a curve in the first argument that is over none of the `wanted` rings.
fn wrong_ring<T>(call: &Call, ring: &AnyRing, wanted: &str) -> Outcome<T> {
    call.blame("E", fail(format!("{} needs a curve over {wanted}, not over {}", call.builtin.name, ring.brief())))
}

/// The prime of a p-adic curve, or that of an exact one in argument `k`.
fn place(call: &Call, curve: &Curve<AnyRing>, k: usize) -> Outcome<Place> {
    let place = if curve.ring.has_variable() { None } else { call.place(k, &curve.ring)? };
    place.map_or_else(|| wrong_ring(call, &curve.ring, "QQ, a number field or a p-adic ring"), Ok)
}

/// The ring and the N elements of a call that takes them after an optional ring. `names` is for the message.
fn parameters<const N: usize>(call: &Call, names: &str) -> Outcome<(AnyRing, [Element; N])> {
    let (ring, values) = leading_ring(call);
    let (ring, all) = elements(ring, &values)?;
    let Ok(all) = all.try_into() else {
        return fail(format!("{} takes {names}, after an optional ring", call.builtin.name));
    };
    Ok((ring, all))
}

/// The curve, unless it is singular. Rational `parameters` decide that where the digits of a p-adic ring do not.
fn checked(call: &Call, curve: Curve<AnyRing>, parameters: &[Value]) -> Outcome<Value> {
    // The image of a curve is not singular, even if too few of its digits are left to show that.
    if call.interpreter.is_restoring && !curve.ring.is_exact() {
        return Ok(curve.into());
    }
    let exact: Option<Vec<Element>> = parameters.iter().map(|c| c.as_rational().map(Element::from)).collect();
    if let Some(exact) = exact.filter(|_| !curve.ring.is_exact()) {
        equation(AnyRing::rationals(), exact, curve.legendre.is_some())?.checked()?;
    }
    Ok(curve.checked()?.into())
}

/// The equation with a and b, with a4 and a6, or with all five coefficients.
fn equation(ring: &AnyRing, all: Vec<Element>, is_legendre: bool) -> Outcome<Curve<AnyRing>> {
    match <[Element; 5]>::try_from(all).map_err(<[Element; 2]>::try_from) {
        Ok(a) => Ok(Curve::new(ring, a)),
        Err(Ok([a, b])) => Ok(if is_legendre { Curve::legendre(ring, a, b) } else { Curve::short(ring, a, b) }),
        Err(Err(other)) => fail(format!("a curve has 2 or 5 coefficients, not {}", other.len())),
    }
}

fn minimal_model(call: &mut Call) -> Outcome<Value> {
    let curve = call.curve("E")?;
    if curve.ring == *AnyRing::rationals() && !call.has("p") {
        return Ok(curve.global_minimal_model()?.curve.into());
    }
    let place = place(call, curve, 1)?;
    Ok(curve.over(&place.field)?.local_model(&place)?.0.curve.into())
}

fn curve(call: &mut Call) -> Outcome<Value> {
    let (ring, values) = leading_ring(call);
    match (&values[..], ring) {
        ([Value::Curve(curve)], ring) => Ok(curve.over(&ring.unwrap_or(&curve.ring).fractions())?.into()),
        ([Value::List(list)], ring) => {
            let (ring, all) = elements(ring, list)?;
            checked(call, equation(&ring, all, false)?, list)
        }
        _ => no_equation(call),
    }
}

/// The curve over a finite field that the first argument is or reduces to, with the prime in argument `k`.
pub fn reduced(call: &Call, curve: &Arc<CountedCurve>, k: usize) -> Outcome<Curve<FiniteField>> {
    if curve.ring.has_variable() {
        return wrong_ring(call, &curve.ring, "a finite field, QQ, a number field or a p-adic ring");
    }
    match call.place(k, &curve.ring)? {
        None => Ok(curve.finite()?),
        Some(place) => Ok(curve.finite_reduction_at(&place)?),
    }
}

fn supersingular(call: &Call) -> Outcome<bool> {
    Ok(is_supersingular(&reduced(call, call.curve("E")?, 1)?)?)
}

fn twist(call: &mut Call) -> Outcome<Value> {
    let (curve, ring) = call.curve("E").map(|curve| (curve, &curve.ring))?;
    let Some((from, d)) = call.optional("d", Call::number)? else {
        ring.finite().hint("name the twist: twist(E, d)")?;
        return Ok(curve.proper_twist()?.into());
    };
    // A d in an extension moves the curve there.
    let wider = call.blame("d", ring.common(from))?.fractions();
    let d = call.blame("d", wider.embed(from, d))?;
    Ok(call.blame("d", curve.over(&wider)?.checked_twist(&d))?.into())
}
