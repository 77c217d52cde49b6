//! The work of the built-ins that make points, which `curves.rs` declares.

use crate::algebra::{AnyRing, Element, Place, Ring};
use crate::count::CountedCurve;
use crate::curve::{Affine, AnyPoint, Curve};
use crate::error::{CurveError, Error};
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::interpreter::Call;
use crate::lang::value::arithmetic::common;
use std::sync::Arc;

const SHAPE_OF_POINT: &str = "a point is [x, y], or [0] at infinity";

/// Values in the given ring, or in the field where they meet.
pub(super) fn elements(ring: Option<&AnyRing>, values: &[Value]) -> Outcome<(AnyRing, Vec<Element>)> {
    if let Some(other) = values.iter().find(|value| value.as_number().is_none()) {
        return fail(format!("a coefficient or a coordinate cannot be {}", other.kind()));
    }
    let ring = ring.map_or_else(|| common(values.iter().filter_map(Value::ring)), |ring| Ok(ring.clone()))?.fractions();
    let all =
        values.iter().filter_map(Value::as_number).map(|(from, a)| ring.convert(from, a)).collect::<Result<_, _>>()?;
    Ok((ring, all))
}

/// The point of a list with one entry, which is a zero: exact, or to some p-adic digits.
fn zero_point(curve: &Curve<AnyRing>, entry: &Value) -> Outcome<AnyPoint> {
    let t = &elements(Some(&curve.ring), std::slice::from_ref(entry))?.1[0];
    match (curve.ring.is_exact_zero(t), curve.ring.is_zero(t) && curve.ring.is_local()) {
        (true, _) if entry.as_number().is_some_and(|(ring, a)| ring.is_zero(a)) => Ok(AnyPoint::Zero),
        (_, true) => Ok(curve.formal_point(t)?.ok_or_else(|| Error::precision("no digit of the point is known", 1))?),
        _ => fail(SHAPE_OF_POINT),
    }
}

fn reduces_into(from: &AnyRing, to: &AnyRing) -> bool {
    from.residue_field().is_ok_and(|field| to.contains(field))
}

/// The p-adic point with the parameter t, and with the coordinates if they are given too.
fn formal_point(call: &Call) -> Outcome<Value> {
    let curve = call.curve("E")?;
    let ring = &curve.ring;
    call.blame("t", ring.residue_field())?;
    let element = |k| call.number(k).and_then(|(from, a)| call.blame(k, ring.embed(from, a)));
    let t = element("t")?;
    let Some(mut point) = curve.formal_point(&t)? else { return call.blame("t", Err(CurveError::NotFormal)) };
    if call.has("x") || call.has("y") {
        let x = element("x")?;
        let y = element("y")?;
        let is_parameter = ring.equal(&ring.mul(&t, &y), &ring.neg(&x));
        if !is_parameter || !curve.contains(&Some(Affine { x: x.clone(), y: y.clone() })) {
            return Err(CurveError::NotOnCurve.into());
        }
        point = AnyPoint::Formal { affine: Affine { x, y }, t };
    }
    Ok(Value::Point(curve.clone(), Arc::new(point)))
}

/// x and y as values, or nothing for a zero.
fn coordinates(ring: &AnyRing, point: &AnyPoint) -> Vec<Value> {
    point.coordinates().into_iter().flat_map(Affine::to_array).map(|c| Value::number(ring, c.clone())).collect()
}

/// The point with no, one or two coordinates. Those in an extension move the curve there.
fn point_with(curve: &Arc<CountedCurve>, coordinates: &[Value]) -> Outcome<Value> {
    let curve = match common(coordinates.iter().filter_map(Value::ring).chain([&curve.ring])) {
        Ok(wider) if wider != curve.ring => curve.over(&wider.fractions())?.into(),
        _ => curve.clone(),
    };
    let (_, coordinates) = elements(Some(&curve.ring), coordinates)?;
    let point = match &coordinates[..] {
        [_] if curve.ring.has_variable() => {
            return fail(format!("y is not found from x over {}", curve.ring.brief()))
                .hint("give both: point(E, x, y)");
        }
        [x] => curve.point_with_x(x)?.ok_or(CurveError::NoPointAbove)?,
        [x, y] => AnyPoint::Affine(Affine { x: x.clone(), y: y.clone() }),
        _ => AnyPoint::Zero,
    };
    if !curve.contains(&point.coordinates().cloned()) {
        return Err(CurveError::NotOnCurve.into());
    }
    Ok(Value::Point(curve, Arc::new(point)))
}

/// `point(E, x, y, t)`, where x may also be a list or a point of a curve over another ring.
pub fn point(call: &mut Call) -> Outcome<Value> {
    if call.has("t") {
        return formal_point(call);
    }
    let curve = call.curve("E")?;
    let zero = |entry: &Value| Ok(Value::Point(curve.clone(), Arc::new(zero_point(curve, entry)?)));
    match &call.values()[1..] {
        [Value::List(list)] => match &list[..] {
            [entry] => zero(entry),
            [_, _] => point_with(curve, list),
            _ => call.blame("x", fail(SHAPE_OF_POINT)),
        },
        [Value::Point(from, point)] => match &**point {
            AnyPoint::NearZero { t } if curve.ring.is_local() => zero(&Value::number(&from.ring, t.clone())),
            _ if reduces_into(&from.ring, &curve.ring) => {
                let (reduced, image) = from.reduce_point(&Place::own(&from.ring)?, point)?;
                point_with(curve, &coordinates(&reduced.ring, &image))
            }
            _ => point_with(curve, &coordinates(&from.ring, point)),
        },
        _ if call.has("y") && !call.has("x") => fail("the argument `x` is missing"),
        given => point_with(curve, given),
    }
}

/// `random_point(E)`, and `random(E)`.
pub fn random_point(call: &mut Call) -> Outcome<Value> {
    let curve = call.curve(0)?;
    let mut rng = call.interpreter.state().rng.clone();
    let point = curve.any_random_point(&mut rng)?;
    call.interpreter.state().rng = rng;
    Ok(Value::Point(curve.clone(), Arc::new(point)))
}
