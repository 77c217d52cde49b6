//! The built-ins for the group of points, the units of a field, and the pairings between them.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use super::polynomials::effort;
use crate::algebra::group::{self, Factored, Units};
use crate::algebra::{Field, FiniteField, Ring, Scalar};
use crate::count::{self, CountedCurve};
use crate::curve::GroupStructure;
use crate::curve::{AnyPoint, Curve, Point};
use crate::error::{AlgebraError, Result};
use crate::lang::Value;
use crate::lang::failure::{Outcome, fail};
use crate::lang::interpreter::{Builtin, Call, Parameter};
use crate::lang::value::arithmetic::{meet, moved, same_curve};
use rug::Integer;
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "order",
        parameters: &["P", "effort?", "multiple?"],
        help: "The order of a point, or of an element of a finite field. It factors as much of the count as it needs, \
               with the effort that factor takes. A given multiple of the order stands for the count, and so does a \
               number that verify has accepted. Over QQ or a number field the order may be infinity. For a curve it \
               is the count.",
        example: "order(point(curve(GF(7), [1, 3]), 5, 0))  #> 2\norder(GF(7)(2))  #> 3",
        paper: "",
        run: order,
    },
    Builtin {
        name: "group_structure",
        parameters: &["E", "effort?"],
        help: "The orders of the cyclic factors of the group of a curve over a finite field: [], [n], or [n1, n2] where n2 \
               divides n1. It factors only the part of the count that q - 1 shares.",
        example: "group_structure(curve(GF(631), [30, 34]))  #> [130, 5]",
        paper: "",
        run: |call| {
            let curve = call.curve("E")?;
            let GroupStructure { n1, n2 } = curve.finite()?.structure(&curve.count()?, effort(call, "effort")?)?;
            let orders = [n1, n2];
            Value::list(orders.into_iter().filter(|n| *n > 1).map(Value::from))
        },
    },
    Builtin {
        name: "generators",
        parameters: &["E", "effort?"],
        help: "Points that generate the group of a curve over a finite field, and have the orders of group_structure.",
        example: "[order(P) for P in generators(curve(GF(631), [30, 34]))]  #> [130, 5]",
        paper: "",
        run: |call| {
            let curve = call.curve("E")?;
            let points = curve.finite()?.generators(&curve.count()?, effort(call, "effort")?)?.into_iter();
            Value::list(points.map(|point| Value::Point(curve.clone(), Arc::new(AnyPoint::of_finite(point)))))
        },
    },
    Builtin {
        name: "discrete_log",
        parameters: &["Q", "P", "effort?", "multiple?"],
        help: "The least k >= 0 with k*P = Q, or with P^k = Q in a finite field. If there is none it is [], with a note. \
               The time is the square root of the largest prime in the order of P. A prime above 2^80 is refused, unless \
               k or -k is small modulo it (below 2^32 in a field of up to 256 bits, and 2^20 in any), or P is a point \
               and that prime is the characteristic, as on a curve of trace 1. A very small k needs no count and no \
               factors. The other arguments are those of order.",
        example: "discrete_log(GF(101)(3), GF(101)(2))  #> 69",
        paper: "",
        run: discrete_log,
    },
    Builtin {
        name: "weil_pairing",
        parameters: &["P", "Q", "n"],
        help: "Weil's pairing of two points over a finite field that n kills. It is an n-th root of unity.",
        example: "E = curve(GF(631), [30, 34])\nweil_pairing(point(E, 36, 60), point(E, 121, 387), 5)  #> 242",
        paper: "",
        run: |call| pairing(call, Curve::weil_pairing),
    },
    Builtin {
        name: "tate_pairing",
        parameters: &["P", "Q", "n"],
        help: "The reduced Tate pairing, an n-th root of unity, of a point P that n kills and any point Q over a finite \
               field. n must divide q - 1.",
        example: "E = curve(GF(631), [30, 34])\ntate_pairing(point(E, 36, 60), point(E, 121, 387), 5)  #> 279",
        paper: "",
        run: |call| pairing(call, Curve::tate_pairing),
    },
    Builtin {
        name: "embedding_degree",
        parameters: &["E", "n", "effort?"],
        help: "The order of q modulo n, which is the degree of the extension that has the n-th roots of unity.",
        example: "embedding_degree(curve(GF(631), [30, 34]), 13)  #> 12",
        paper: "",
        run: |call| Ok(call.curve("E")?.embedding_degree(positive(call, "n")?, effort(call, "effort")?)?.into()),
    },
    Builtin {
        name: "cm_discriminant",
        parameters: &["E", "effort?"],
        help: "The fundamental discriminant of trace(E)^2 - 4q.",
        example: "cm_discriminant(curve(GF(7), [1, 3]))  #> -24",
        paper: "",
        run: |call| Ok(call.curve("E")?.cm_discriminant(effort(call, "effort")?)?.into()),
    },
];

fn positive<'a>(call: &'a Call, k: impl Parameter) -> Outcome<&'a Integer> {
    if *call.integer(k)? > 0 { call.integer(k) } else { call.expected(k, "a positive integer") }
}

/// The first two arguments as points of one curve.
fn two_points(call: &Call) -> Outcome<(Arc<CountedCurve>, [AnyPoint; 2])> {
    let Value::Point(e, p) = call.value(0) else { return call.expected(0, "a point") };
    let Value::Point(f, q) = call.value(1) else { return call.expected(1, "a point") };
    let Some(curve) = same_curve(f, e)? else { return fail("the points lie on different curves") };
    let points = [moved(&curve.ring, e, p)?, moved(&curve.ring, f, q)?];
    Ok((curve, points))
}

type Pairing = fn(&Curve<FiniteField>, &Point<FiniteField>, &Point<FiniteField>, &Integer) -> Result<Scalar>;

fn pairing(call: &Call, pair: Pairing) -> Outcome<Value> {
    let (curve, [p, q]) = two_points(call)?;
    Ok(Value::number(&curve.ring, pair(&curve.finite()?, &p.to_finite(), &q.to_finite(), positive(call, "n")?)?.into()))
}

/// A multiple of the order of an element of a finite field: the one in argument `k`, or q − 1.
fn unit_multiple(call: &Call, field: &FiniteField, a: &Scalar, k: usize) -> Outcome<Integer> {
    if field.is_zero(a) {
        return Err(AlgebraError::ZeroHasNo("multiplicative order").into());
    }
    match call.optional(k, positive)? {
        None => Ok(field.q() - 1u32),
        Some(multiple) if field.pow(a, multiple)? == field.one() => Ok(multiple.clone()),
        Some(_) => call.expected(k, "a multiple of the order"),
    }
}

/// The order of an element of a finite field, from a multiple of it.
fn unit_order(field: &FiniteField, a: &Scalar, multiple: &Integer, effort: u32) -> Result<Factored> {
    // p^e − 1 divides q − 1 for each e that divides the degree.
    let hints = || {
        Ok((1..field.degree())
            .filter(|&e| field.degree().is_multiple_of(e))
            .map(|e| field.as_zq().p_power(e as u32) - 1)
            .collect())
    };
    group::order(&Units(field), a, multiple, effort, &hints)
}

fn order(call: &mut Call) -> Outcome<Value> {
    match call.value("P") {
        Value::Curve(curve) => Ok(curve.count()?.into()),
        Value::Number(ring, a) if ring.is_finite() => {
            let field = ring.finite()?;
            let multiple = unit_multiple(call, field, a.scalar(), 2)?;
            Ok(group::product(&unit_order(field, a.scalar(), &multiple, effort(call, "effort")?)?).into())
        }
        Value::Point(curve, point) if curve.ring.is_finite() => {
            Ok(group::product(&curve.order(point, call.optional("multiple", positive)?, effort(call, "effort")?)?)
                .into())
        }
        Value::Point(curve, point) if curve.ring.is_global() => {
            Ok(curve.torsion_order(point, count::count)?.map_or(Value::AtLeast(None), Value::from))
        }
        Value::Point(curve, _) => {
            fail(format!("the order of a point needs a finite field, QQ or a number field, not {}", curve.ring.brief()))
        }
        _ => call.expected("P", "a point, a curve or an element of a finite field"),
    }
}

/// The logarithm of one element of a finite field to another.
fn unit_log(call: &Call, field: &FiniteField, a: &Scalar, base: &Scalar) -> Outcome<Option<Integer>> {
    let multiple = unit_multiple(call, field, base, 3)?;
    let effort = effort(call, "effort")?;
    if field.is_zero(a) {
        return Ok(None);
    }
    Ok(group::log(&Units(field), a, base, effort, |effort| unit_order(field, base, &multiple, effort))?)
}

/// The logarithm of the point in the first argument to that in the second.
fn point_log(call: &Call) -> Outcome<Option<Integer>> {
    let (curve, [a, base]) = two_points(call)?;
    let finite = curve.finite()?;
    let multiple = call.optional("multiple", positive)?;
    if let Some(multiple) = multiple {
        call.blame("multiple", finite.require_killed(&base.to_finite(), multiple))?;
    }
    let order = |effort| curve.order(&base, multiple, effort);
    Ok(group::log(&finite, &a.to_finite(), &base.to_finite(), effort(call, "effort")?, order)?)
}

fn discrete_log(call: &mut Call) -> Outcome<Value> {
    let (log, absence) = match (call.value("Q").as_number(), call.value("P").as_number()) {
        (Some(a), Some(base)) => {
            let (ring, a, base) = meet(a, base)?;
            let log = unit_log(call, ring.finite()?, a.scalar(), base.scalar())?;
            (log, "the first element is not a power of the second")
        }
        (Some(_), None) if !matches!(call.value("P"), Value::Point(..)) => {
            return call.expected("P", "an element of a finite field");
        }
        _ => (point_log(call)?, "the first point is not a multiple of the second"),
    };
    if log.is_none() {
        call.interpreter.host.note(absence);
    }
    log.map_or_else(|| Value::list([]), |k| Ok(k.into()))
}
