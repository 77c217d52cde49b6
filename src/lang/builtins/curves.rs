//! Curves, their invariants and their points.

use super::polynomials::fresh_polynomial;
use super::{Builtin, Call};
use crate::algebra::{AnyRing, Element, Error, Ring, Zq, factor, watch};
use crate::count::is_supersingular;
use crate::curve::{Curve, MAX_INDEX, Point};
use crate::lang::Value;
use crate::lang::arithmetic::common;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::value::CurveValue;
use crate::lift::plain_reduction;
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "curve",
        parameters: &["R", "equation?"],
        help: "An elliptic curve, from [a1, a2, a3, a4, a6], from [a4, a6], from an equation in x and y, or from a curve \
               over another ring. The ring may be left out. The fields a1 to a6 read the coefficients.",
        example: "curve(GF(7), [1, 3])  #> curve(GF(7), y^2 = x^3 + x + 3)\ncurve(y^2 + x*y = x^3 + 5).a6  #> 5",
        paper: "Section 6",
        run: curve,
    },
    Builtin {
        name: "legendre",
        parameters: &["R", "a", "b?"],
        help: "The curve y^2 = x(x - a)(x - b). The ring may be left out. The fields a and b read it.",
        example: "j_invariant(legendre(1, 2))  #> 1728",
        paper: "Section 3",
        run: |call| {
            let (ring, [a, b]) = parameters(call, "a and b")?;
            Ok(Curve::legendre(&ring, a, b).checked()?.into())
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
        run: |call| call.curve(0).and_then(|curve| Ok(Value::number(&curve.ring, curve.j_invariant()?))),
    },
    Builtin {
        name: "discriminant",
        parameters: &["E"],
        help: "The discriminant of a curve.",
        example: "discriminant(curve([0, -1, 1, 0, 0]))  #> -11",
        paper: "",
        run: |call| call.curve(0).map(|curve| Value::number(&curve.ring, curve.discriminant())),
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
            let (curve, m) = (call.curve(0)?.clone(), call.size(1, MAX_INDEX)?);
            let (ring, degree) = (&curve.ring, (m * m / 2) as f64);
            let height = if ring.prime().is_none() {
                curve.a.iter().map(|c| ring.bytes(c) - ring.bytes(&ring.zero()) + 0.5).sum()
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
        help: "The quadratic twist by d. Over a finite field d may be left out, for the twist that is not E itself. In \
               characteristic 2 the twist is by a root of t^2 + t = d.",
        example: "E = curve(GF(7), [1, 3])\ncount(E) + count(twist(E))  #> 16",
        paper: "",
        run: twist,
    },
    Builtin {
        name: "twists",
        parameters: &["E"],
        help: "One curve of each class with the j of E over its finite field: 2, or 4 for j = 1728 and 6 for j = 0 where \
               the field has the roots of unity. For p = 2 and 3, j must not be 0.",
        example: "sort([count(T) for T in twists(curve(GF(7), [0, 1]))])  #> [3, 4, 7, 9, 12, 13]",
        paper: "",
        run: |call| {
            let curve = call.curve(0)?;
            let all = curve.plain()?.twists()?;
            Value::try_list(all.iter().map(|twist| Ok(twist.map(&curve.ring, |c| Ok(c.clone().into()))?.into())))
        },
    },
    Builtin {
        name: "point",
        parameters: &["E", "x?", "y?"],
        help: "The point (x, y), a point with that x, or without coordinates the point at infinity, which prints as [0]. \
               Points take +, - and multiples by integers, and have the fields x, y and curve.",
        example: "E = curve([0, 0, 1, -1, 0])\n5*point(E, 0, 0)  #> [1/4, -5/8]",
        paper: "",
        run: point,
    },
    Builtin {
        name: "random_point",
        parameters: &["E"],
        help: "A random point other than zero, over a finite field or with integral coordinates over a p-adic ring.",
        example: "E = curve(GF(7), [1, 3])\n6*random_point(E)  #> [0]",
        paper: "",
        run: random_point,
    },
];

/// The ring that may come first, and the other arguments.
fn leading_ring<'a>(call: &'a Call) -> (Option<&'a AnyRing>, Vec<Value>) {
    let ring = if let Value::Ring(ring) = call.value(0) { Some(ring) } else { None };
    (ring, call.values().split_off(usize::from(ring.is_some())))
}

/// Values in the given ring, or in the field where they meet.
fn elements(ring: Option<&AnyRing>, values: &[Value]) -> Outcome<(AnyRing, Vec<Element>)> {
    if let Some(other) = values.iter().find(|value| value.as_number().is_none()) {
        return fail(format!("a coefficient or a coordinate cannot be {}", other.kind()));
    }
    let ring = ring.map_or_else(|| common(values.iter().filter_map(Value::ring)), |ring| Ok(ring.clone()))?.fractions();
    let all =
        values.iter().filter_map(Value::as_number).map(|(from, a)| ring.convert(from, a)).collect::<Result<_, _>>()?;
    Ok((ring, all))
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

fn curve(call: &mut Call) -> Outcome<Value> {
    let (ring, values) = leading_ring(call);
    let (ring, all) = match (&values[..], ring) {
        ([Value::Curve(curve)], ring) => return Ok(curve.over(&ring.unwrap_or(&curve.ring).fractions())?.into()),
        ([Value::List(list)], ring) => elements(ring, list)?,
        _ => return call.expected(usize::from(call.has(1)), "a list of coefficients or an equation"),
    };
    let curve = match <[Element; 5]>::try_from(all).map_err(<[Element; 2]>::try_from) {
        Ok(a) => Curve::new(&ring, a),
        Err(Ok([a4, a6])) => Curve::short(&ring, a4, a6),
        Err(Err(other)) => return fail(format!("a curve has 2 or 5 coefficients, not {}", other.len())),
    };
    Ok(curve.checked()?.into())
}

/// The curve over a finite field that the first argument is or reduces to, with the prime in argument `k`.
pub fn reduced(call: &Call, curve: &Arc<CurveValue>, k: usize) -> Outcome<Curve<Zq>> {
    match super::padic::reduce(&Value::Curve(curve.clone()), call.optional(k, Call::integer)?)? {
        Value::Curve(reduced) if reduced.ring.is_finite() => Ok(plain_reduction(&reduced)?),
        _ => call.expected(0, "a curve over a finite field or a p-adic ring"),
    }
}

fn supersingular(call: &Call) -> Outcome<bool> {
    Ok(is_supersingular(&reduced(call, call.curve(0)?, 1)?)?)
}

fn twist(call: &mut Call) -> Outcome<Value> {
    let (curve, ring) = call.curve(0).map(|curve| (curve, &curve.ring))?;
    let d = match call.optional(1, Call::number)? {
        Some((from, d)) => ring.embed(from, d)?,
        None => ring.finite().hint("name the twist: twist(E, d)")?.non_residue()?.into(),
    };
    Ok(curve.twist_by(&d)?.checked()?.into())
}

/// A point with a given x, if the ring has one.
fn point_above(curve: &Curve<AnyRing>, x: &Element) -> Outcome<Point<AnyRing>> {
    if let Ok(plain) = curve.plain() {
        return Ok(if plain.points_above(x.packed())? > 0 {
            plain.point_above(x.packed())?.map(|point| point.map(Element::from))
        } else {
            None
        });
    }
    let (ring, [h, f]) = (&curve.ring, curve.fibre(x));
    Ok(factor::roots(ring, &[ring.neg(&f), h, ring.one()])?.pop().map(|y| [x.clone(), y]))
}

fn point(call: &mut Call) -> Outcome<Value> {
    let (mut curve, mut values) = (call.curve(0)?.clone(), call.values().split_off(1));
    match &values[..] {
        [Value::List(list)] if list.len() == 1 && list[0].as_integer().is_some_and(|n| *n == 0) => values.clear(),
        [Value::List(list)] if list.len() == 2 => values = list.to_vec(),
        [Value::Point(from, point)] => {
            values = point.iter().flatten().map(|c| Value::number(&from.ring, c.clone())).collect()
        }
        _ if call.has(2) && !call.has(1) => return fail("the argument `x` is missing"),
        _ => {}
    }
    // Coordinates in an extension move the curve there.
    if let Some(wider) =
        common(values.iter().filter_map(Value::ring).chain([&curve.ring])).ok().filter(|ring| *ring != curve.ring)
    {
        curve = curve.over(&wider.fractions())?.into();
    }
    let point = match &elements(Some(&curve.ring), &values)?.1[..] {
        [x] => Some(point_above(&curve, x)?.ok_or_else(|| Error::domain("no point over the ring has this x"))?),
        [x, y] => Some([x.clone(), y.clone()]),
        _ => None,
    };
    if curve.contains(&point) { Ok(Value::Point(curve, Arc::new(point))) } else { Err(Error::NotOnCurve.into()) }
}

/// The values of x that are tried over a ring that is not a plain finite field.
const TRIES: usize = 1000;

pub fn random_point(call: &mut Call) -> Outcome<Value> {
    let (curve, mut rng) = (call.curve(0)?, call.interpreter.state().rng.clone());
    let mut point = None;
    if let Ok(plain) = curve.plain() {
        point = plain.random_point(&mut rng)?.map(|point| point.map(Element::from));
    } else {
        for _ in 0..TRIES {
            let x = curve.ring.random(&mut rng)?;
            point = point_above(curve, &x).or_else(|_| watch::checkpoint().map(|()| None))?;
            if point.is_some() {
                point = if rng.word() & 1 == 1 { curve.neg(&point) } else { point };
                break;
            }
        }
    }
    call.interpreter.state().rng = rng;
    if point.is_none() && !curve.ring.is_finite() {
        return fail(format!("no integral point was found in {TRIES} tries"));
    }
    Ok(Value::Point(curve.clone(), Arc::new(point)))
}
