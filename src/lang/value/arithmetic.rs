//! The operators of arithmetic on values.
//!
//! Two elements *meet* in the least ring that contains the rings of both (`AnyRing::common`), and the operator is
//! applied there. Points and curves meet likewise. A rational factor is never converted into a p-adic ring, where it
//! would lose digits.

use super::composition::{compose, isogeny_over};
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::count::CountedCurve;
use crate::curve::{AnyPoint, Curve, Isogeny};
use crate::error::Error;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::syntax::Operator;
use crate::lang::{Failure, Value};
use crate::runtime::watch;
use rug::{Integer, Rational};
use std::borrow::Cow;
use std::sync::Arc;

/// An element with its ring.
pub type InRing<'a> = (&'a AnyRing, &'a Element);

fn embedded<'a>(ring: &AnyRing, (from, a): InRing<'a>) -> Outcome<Cow<'a, Element>> {
    Ok(if ring == from { Cow::Borrowed(a) } else { Cow::Owned(ring.embed(from, a)?) })
}

/// The ring in which all the rings meet.
pub fn common<'a>(rings: impl IntoIterator<Item = &'a AnyRing>) -> Outcome<AnyRing> {
    Ok(rings.into_iter().try_fold(AnyRing::integers().clone(), |common, ring| common.common(ring))?)
}

/// Two elements in the ring where they meet.
pub fn meet<'a>(a: InRing<'a>, b: InRing<'a>) -> Outcome<(AnyRing, Cow<'a, Element>, Cow<'a, Element>)> {
    let ring = a.0.common(b.0)?;
    Ok((ring.clone(), embedded(&ring, a)?, embedded(&ring, b)?))
}

/// a·n/d. The fraction is exact, so it costs a p-adic value no significant digit.
fn scaled((ring, a): InRing, factor: &Rational) -> Outcome<Value> {
    let target = if *factor.denom() == 1 { ring.clone() } else { ring.common(AnyRing::rationals())? };
    let product = target.scale(&*embedded(&target, (ring, a))?, factor.numer());
    Ok(Value::number(&target, if *factor.denom() == 1 { product } else { target.unscale(&product, factor.denom())? }))
}

fn divide(a: InRing, b: InRing) -> Outcome<Value> {
    let ring = common([a.0, b.0, AnyRing::rationals()])?;
    let x = embedded(&ring, a)?;
    let y = embedded(&ring, b)?;
    let Some(Polys(base)) = ring.polynomial_ring() else { return Ok(Value::number(&ring, ring.div(&x, &y)?)) };
    if let Some(quotient) = base.as_polynomial(x.poly(), y.poly())? {
        return Ok(Value::number(&ring, quotient.into()));
    }
    let field = ring.fractions();
    Ok(Value::number(&field, field.div(&field.embed(&ring, &x)?, &field.embed(&ring, &y)?)?))
}

/// The floor of a quotient of rational numbers, or the quotient of polynomials, and the remainder.
fn div_rem(a: InRing, b: InRing) -> Outcome<[Value; 2]> {
    let ring = common([a.0, b.0, AnyRing::rationals()])?;
    match (ring.polynomial_ring(), a.1, b.1) {
        _ if b.0.is_exact_zero(b.1) => Err(Error::DivisionByZero.into()),
        (_, Element::Integer(a), Element::Integer(b)) => {
            Ok(<[Integer; 2]>::from(a.clone().div_rem_floor(b.clone())).map(Value::from))
        }
        _ if ring.is_rationals() => {
            let a = ring.lift_to_rational(a.1);
            let b = ring.lift_to_rational(b.1);
            let quotient = (a.clone() / &b).floor();
            Ok([quotient.clone().into(), (a - quotient * b).into()])
        }
        (Some(polys), ..) => {
            let parts = polys.div_rem(embedded(&ring, a)?.poly(), embedded(&ring, b)?.poly())?;
            Ok([parts.quotient, parts.remainder].map(|part| Value::number(&ring, part.into())))
        }
        _ => fail(format!("// and % take rational numbers or polynomials, not elements of {}", ring.brief()))
            .hint("lift(v) gives an integer; a comment after code begins with #"),
    }
}

fn power((ring, a): InRing, exponent: &Value) -> Outcome<Value> {
    let Some(exponent) = exponent.as_integer() else {
        return fail(format!("an exponent must be an integer, not {}", exponent.kind()))
            .hint("a square root is sqrt(v)");
    };
    let field = if *exponent < 0 { ring.fractions() } else { ring.clone() };
    Ok(Value::number(&field, field.checked_pow(&*embedded(&field, (ring, a))?, exponent)?))
}

/// a^e mod n in [0, n), for a positive n. The exponent may be negative if a has an inverse.
pub fn power_mod(a: &Integer, e: &Integer, n: &Integer) -> Outcome<Integer> {
    a.clone().pow_mod(e, n).or_else(|a| {
        let common = a.gcd(n);
        fail(format!(
            "the base has no inverse, as it shares the factor {} with the modulus",
            Value::from(common).brief()
        ))
    })
}

/// A sum, difference or product in one finite field, with integers. It needs no common ring and no check of its size.
fn in_finite_field(operator: Operator, a: InRing, b: InRing) -> Option<Value> {
    let field = if matches!(a.1, Element::Finite(_)) { a.0 } else { b.0 };
    let apply = |a: &Element, b: &Element| match operator {
        Operator::Add => Some(field.add(a, b)),
        Operator::Subtract => Some(field.sub(a, b)),
        Operator::Multiply => Some(field.mul(a, b)),
        _ => None,
    };
    let result = match (a.1, b.1) {
        (Element::Finite(_), Element::Finite(_)) if a.0 == b.0 => apply(a.1, b.1),
        (Element::Finite(_), Element::Integer(n)) => apply(a.1, &field.integer(n)),
        (Element::Integer(n), Element::Finite(_)) => apply(&field.integer(n), b.1),
        _ => None,
    };
    Some(Value::Number(field.clone(), Arc::new(result?)))
}

fn on_numbers(operator: Operator, left: &Value, a: InRing, right: &Value, b: InRing) -> Outcome<Value> {
    if let Some(value) = in_finite_field(operator, a, b) {
        return Ok(value);
    }
    let is_inexact = !a.0.is_exact() || !b.0.is_exact();
    match (operator, is_inexact.then(|| (left.as_rational(), right.as_rational()))) {
        (Operator::Multiply, Some((Some(factor), _))) => return scaled(b, &factor),
        (Operator::Multiply, Some((_, Some(factor)))) => return scaled(a, &factor),
        (Operator::Divide, Some((_, Some(divisor)))) if divisor != 0 => return scaled(a, &divisor.recip()),
        (Operator::Divide, Some((Some(factor), _))) if !b.0.has_variable() => {
            return scaled((b.0, &b.0.inv(b.1)?), &factor);
        }
        (Operator::Divide, _) => return divide(a, b),
        (Operator::FloorDivide, _) => return div_rem(a, b).map(|[quotient, _]| quotient),
        (Operator::Remainder, _) => return div_rem(a, b).map(|[_, rest]| rest),
        (Operator::Power, _) => return power(a, right),
        _ => {}
    }
    let (ring, a, b) = meet(a, b)?;
    let result = match operator {
        Operator::Add => ring.add(&a, &b),
        Operator::Subtract => ring.sub(&a, &b),
        _ => ring.checked_mul(&a, &b)?,
    };
    Ok(Value::number(&ring, result))
}

/// The curve of two that is over the larger ring, if they have one equation.
pub fn same_curve(a: &Arc<CountedCurve>, b: &Arc<CountedCurve>) -> Outcome<Option<Arc<CountedCurve>>> {
    if Arc::ptr_eq(a, b) {
        return Ok(Some(a.clone()));
    }
    let ring = a.ring.common(&b.ring)?;
    let [x, y] = [a, b].map(|curve| curve.map(&ring, |c| ring.embed(&curve.ring, c)));
    Ok(x?.equals(&y?).then(|| if ring == a.ring { a.clone() } else { b.clone() }))
}

/// A point in a ring that contains its own.
pub fn moved(ring: &AnyRing, from: &Curve<AnyRing>, point: &AnyPoint) -> Outcome<AnyPoint> {
    Ok(point.map(|c| ring.embed(&from.ring, c))?)
}

/// The image of a point under an isogeny.
pub fn image(isogeny: &Isogeny<AnyRing>, curve: &Arc<CountedCurve>, point: &AnyPoint) -> Outcome<Value> {
    let Some(domain) = same_curve(&isogeny.domain.clone().into(), curve)? else {
        return fail("the point is not on the domain of the isogeny");
    };
    let ring = &domain.ring;
    let isogeny = isogeny_over(&domain.ring, isogeny)?;
    let image = isogeny.image(&moved(ring, curve, point)?)?;
    Ok(Value::Point(isogeny.codomain.into(), Arc::new(image)))
}

pub fn negate(value: &Value) -> Outcome<Value> {
    match value {
        Value::Number(ring, a) => Ok(Value::number(ring, ring.neg(a))),
        Value::Point(curve, point) => Ok(Value::Point(curve.clone(), Arc::new(curve.negative(point)?))),
        _ => fail(format!("{} has no negative", value.kind())),
    }
}

/// `left operator right`.
pub fn apply(operator: Operator, left: &Value, right: &Value) -> Outcome<Value> {
    use Operator::{Add, Multiply, Subtract};
    match (operator, left, right) {
        (_, Value::Number(r, a), Value::Number(s, b)) => on_numbers(operator, left, (r, a), right, (s, b)),
        (Subtract, Value::Point(..), Value::Point(..)) => apply(Add, left, &negate(right)?),
        (Add, Value::Point(e, p), Value::Point(f, q)) => {
            let curve = same_curve(e, f)?.ok_or_else(|| Failure::new("the points lie on different curves"))?;
            let sum = curve.sum(&moved(&curve.ring, e, p)?, &moved(&curve.ring, f, q)?)?;
            Ok(Value::Point(curve, Arc::new(sum)))
        }
        (Multiply, n, Value::Point(curve, point)) | (Multiply, Value::Point(curve, point), n)
            if n.as_integer().is_some() =>
        {
            let multiple = curve.times(n.as_integer().unwrap_or(&Integer::ZERO), point)?;
            Ok(Value::Point(curve.clone(), Arc::new(multiple)))
        }
        (Multiply, Value::Isogeny(isogeny), Value::Point(curve, point)) => image(isogeny, curve, point),
        (Multiply, Value::Isogeny(_), Value::Isogeny(_)) => compose(left, right),
        (Add, Value::List(_) | Value::Range(_), Value::List(_) | Value::Range(_)) => {
            Value::list(left.stored()?.into_iter().chain(right.stored()?))
        }
        (Add, Value::Text(a), Value::Text(b)) => {
            watch::reserve_value((a.len() + b.len()) as f64, "the string")?;
            Ok([&***a, &***b].concat().as_str().into())
        }
        _ => {
            let symbol = ["+", "-", "*", "/", "//", "%", "^"][operator as usize];
            let failure = Failure::new(format!("`{symbol}` does not take {} and {}", left.kind(), right.kind()));
            Err(match left {
                Value::Builtin(builtin) => failure.hint(format!("arguments go in brackets: {builtin}")),
                Value::AtLeast(_) => {
                    failure.hint("agreement(a, b) gives the digits that two values are known to share")
                }
                _ => failure,
            }
            .into())
        }
    }
}

/// Σ c_k·x^k for a polynomial x in `target`, whose base holds the coefficients. Composition is quasi-linear.
fn at_polynomial(target: &AnyRing, polys: &Polys<AnyRing>, coefficients: &[InRing], x: &Element) -> Outcome<Element> {
    let f = coefficients.iter().map(|(from, c)| polys.0.embed(from, c)).collect::<Result<Vec<_>, _>>()?;
    watch::reserve_value(f.len() as f64 * target.bytes(x), "the composition")?;
    let composition = if target.is_generator(x) { polys.trim(f) } else { polys.compose(&f, x.poly())? };
    Ok(composition.into())
}

/// Σ c_k·x^k in `target`, by Horner's rule.
fn by_horner(target: &AnyRing, coefficients: &[InRing], x: &Element) -> Outcome<Element> {
    let mut value = target.zero();
    for (from, c) in coefficients.iter().rev() {
        watch::checkpoint()?;
        value = target.add(&target.checked_mul(&value, x)?, &target.embed(from, c)?);
    }
    Ok(value)
}

/// f(x) for a polynomial or a rational function. With several variables, the innermost comes first.
pub fn evaluate((ring, f): InRing, points: &[Value]) -> Outcome<Value> {
    let Some(base) = ring.base().filter(|_| ring.has_variable()) else { return Ok(Value::number(ring, f.clone())) };
    let Some((last, inner)) = points.split_last() else { return Ok(Value::number(ring, f.clone())) };
    let Some(point) = last.as_number() else {
        return fail(format!("a polynomial cannot be evaluated at {}", last.kind()));
    };
    if let Element::Fraction(fraction) = f {
        let polynomials = base.polynomials(ring.name().unwrap_or_default())?;
        let above = evaluate((&polynomials, &fraction.numerator.clone().into()), points)?;
        let below = evaluate((&polynomials, &fraction.denominator.clone().into()), points)?;
        return apply(Operator::Divide, &above, &below);
    }

    let values = f.poly().iter().map(|c| evaluate((base, c), inner)).collect::<Outcome<Vec<_>>>()?;
    let coefficients: Vec<InRing> = values.iter().filter_map(Value::as_number).collect();
    let rings = || coefficients.iter().map(|(ring, _)| *ring);
    // The constants count too, so that zero has its value in the same ring as any other polynomial.
    let constants = Some(base).filter(|base| !base.has_variable());
    let target = common(rings().chain([point.0]).chain(constants))?;
    let x = embedded(&target, point)?;
    let value = match target.polynomial_ring() {
        Some(polys) if rings().all(|ring| polys.0.contains(ring)) => at_polynomial(&target, polys, &coefficients, &x)?,
        _ => by_horner(&target, &coefficients, &x)?,
    };
    Ok(Value::number(&target, value))
}
