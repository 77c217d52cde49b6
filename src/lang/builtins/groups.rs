//! The group of points, the units of a field, and the pairings between them.

use super::polynomials::effort;
use crate::algebra::group::{self, Factored, Units};
use crate::algebra::{Field, FiniteField, Ring, Scalar};
use crate::count::{self, CountedCurve};
use crate::curve::{AnyPoint, Curve, Point};
use crate::error::{AlgebraError, Result};
use crate::lang::Value;
use crate::lang::failure::{Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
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
            let curve = call.curve(0)?;
            let orders = curve.finite()?.structure(&curve.count()?, effort(call, 1)?)?;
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
            let curve = call.curve(0)?;
            let points = curve.finite()?.generators(&curve.count()?, effort(call, 1)?)?.into_iter();
            Value::list(points.map(|point| Value::Point(curve.clone(), Arc::new(AnyPoint::of_scalars(point)))))
        },
    },
    Builtin {
        name: "discrete_log",
        parameters: &["Q", "P", "effort?", "multiple?"],
        help: "The least k >= 0 with k*P = Q, or with P^k = Q in a finite field. If there is none it is [], with a note. \
               The time is the square root of the largest prime in the order of P, and above 2^80 it is refused, unless \
               P is a point and that prime is the characteristic, as on a curve of trace 1. The other arguments are \
               those of order.",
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
        run: |call| Ok(call.curve(0)?.embedding_degree(positive(call, 1)?, effort(call, 2)?)?.into()),
    },
    Builtin {
        name: "cm_discriminant",
        parameters: &["E", "effort?"],
        help: "The fundamental discriminant of trace(E)^2 - 4q.",
        example: "cm_discriminant(curve(GF(7), [1, 3]))  #> -24",
        paper: "",
        run: |call| Ok(call.curve(0)?.cm_discriminant(effort(call, 1)?)?.into()),
    },
];

fn positive<'a>(call: &'a Call, k: usize) -> Outcome<&'a Integer> {
    if *call.integer(k)? > 0 { call.integer(k) } else { call.expected(k, "a positive integer") }
}

/// The first two arguments as points of one curve.
fn two_points(call: &Call) -> Outcome<(Arc<CountedCurve>, [AnyPoint; 2])> {
    let (Value::Point(e, p), Value::Point(f, q)) = (call.value(0), call.value(1)) else {
        return call.expected(usize::from(matches!(call.value(0), Value::Point(..))), "a point");
    };
    let Some(curve) = same_curve(f, e)? else { return fail("the points lie on different curves") };
    let points = [moved(&curve.ring, e, p)?, moved(&curve.ring, f, q)?];
    Ok((curve, points))
}

type Pairing = fn(&Curve<FiniteField>, &Point<FiniteField>, &Point<FiniteField>, &Integer) -> Result<Scalar>;

fn pairing(call: &Call, pair: Pairing) -> Outcome<Value> {
    let (curve, [p, q]) = two_points(call)?;
    Ok(Value::number(&curve.ring, pair(&curve.finite()?, &p.scalars(), &q.scalars(), positive(call, 2)?)?.into()))
}

/// The order of an element of a finite field, with the effort and the multiple in the arguments from `k` on.
fn unit_order(call: &Call, field: &FiniteField, a: &Scalar, k: usize) -> Outcome<Factored> {
    let multiple = call.optional(k + 1, positive)?.map_or_else(|| field.q() - 1u32, Integer::clone);
    if field.is_zero(a) {
        return Err(AlgebraError::ZeroHasNo("multiplicative order").into());
    } else if field.pow(a, &multiple)? != field.one() {
        return call.expected(k + 1, "a multiple of the order");
    }
    // p^e − 1 divides q − 1 for each e that divides the degree.
    let hints = || {
        Ok((1..field.degree())
            .filter(|&e| field.degree().is_multiple_of(e))
            .map(|e| field.plain().p_power(e as u32) - 1)
            .collect())
    };
    Ok(group::order(&Units(field), a, &multiple, effort(call, k)?, &hints)?)
}

fn order(call: &mut Call) -> Outcome<Value> {
    match call.value(0) {
        Value::Curve(curve) => Ok(curve.count()?.into()),
        Value::Number(ring, a) if ring.is_finite() => {
            Ok(group::product(&unit_order(call, ring.finite()?, a.scalar(), 1)?).into())
        }
        Value::Point(curve, point) if curve.ring.is_finite() => {
            Ok(group::product(&curve.order(point, call.optional(2, positive)?, effort(call, 1)?)?).into())
        }
        Value::Point(curve, point) if curve.ring.is_global() => {
            Ok(curve.torsion_order(point, count::count)?.map_or(Value::AtLeast(None), Value::from))
        }
        Value::Point(curve, _) => {
            fail(format!("the order of a point needs a finite field, QQ or a number field, not {}", curve.ring.brief()))
        }
        _ => call.expected(0, "a point, a curve or an element of a finite field"),
    }
}

fn discrete_log(call: &mut Call) -> Outcome<Value> {
    let (log, absence) = if let Some(numbers) = call.value(0).as_number().zip(call.value(1).as_number()) {
        let (ring, a, base) = meet(numbers.0, numbers.1)?;
        let field = ring.finite()?;
        let order = unit_order(call, field, base.scalar(), 2)?;
        (
            group::log(&Units(field), a.scalar(), base.scalar(), &order)?,
            "the first element is not a power of the second",
        )
    } else {
        let (curve, [a, base]) = two_points(call)?;
        let (finite, order) = (curve.finite()?, curve.order(&base, call.optional(3, positive)?, effort(call, 2)?)?);
        (group::log(&finite, &a.scalars(), &base.scalars(), &order)?, "the first point is not a multiple of the second")
    };
    if log.is_none() {
        call.interpreter.host.note(absence);
    }
    log.map_or_else(|| Value::list([]), |k| Ok(k.into()))
}
