//! Valuation, precision, reduction and the analytic functions.

use super::rings::map_structure;
use super::{Builtin, Call};
use crate::algebra::{AnyRing, Element, Error, Ring};
use crate::lang::Value;
use crate::lang::arithmetic::meet;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::table::agreement;
use crate::lift::reduction;
use rug::{Integer, Rational};
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "valuation",
        parameters: &["v", "p?"],
        help: "The valuation, in digits of p. A polynomial has the least of its coefficients'. An exact number needs p. \
               The integer 0 has the valuation infinity, and a value that is zero to its k digits has at_least(k).",
        example: "L = Zp(3, 20)[u]/(u^4 - 3)\nvaluation(3u)  #> 5/4",
        paper: "Section 3",
        run: |call| {
            let (ring, a) = call.number(0)?;
            let bound = || Value::AtLeast(ring.precision(a).filter(|_| !ring.is_exact_zero(a)).map(Arc::new));
            Ok(ring.valuation(a, call.optional(1, Call::integer)?)?.map_or_else(bound, Value::from))
        },
    },
    Builtin {
        name: "at_least",
        parameters: &["k"],
        help: "A valuation of which only the lower bound k is known. A comparison that the bound decides has an \
               answer, and any other is an error.",
        example: "valuation(Zp(3, 5)(3^9)) >= 4  #> true\nat_least(5) > 4  #> true",
        paper: "",
        run: |call| Ok(Value::AtLeast(Some(Arc::new(call.rational(0)?)))),
    },
    Builtin {
        name: "agreement",
        parameters: &["a", "b"],
        help: "The number of digits in which two p-adic values are known to agree.",
        example: "R = Zp(3, 5)\n[agreement(R(1), R(10)), agreement(R(1), R(1))]  #> [2, 5]",
        paper: "Theorem 2.3",
        run: |call| {
            let (ring, a, b) = meet(call.number(0)?, call.number(1)?)?;
            if ring.is_exact() { call.expected(0, "a p-adic value") } else { Ok(agreement(&ring, &a, &b)?.into()) }
        },
    },
    Builtin {
        name: "precision",
        parameters: &["v"],
        help: "The k for which a p-adic value is known modulo p^k. A polynomial, a curve or a point has the least of \
               its parts', a ring has its digits, and an exact value has infinity.",
        example: "precision(Zp(3, 12)(5)/9)  #> 10",
        paper: "Section 5",
        run: |call| Ok(precision(call)?.map_or(Value::AtLeast(None), Value::from)),
    },
    Builtin {
        name: "with_precision",
        parameters: &["v", "m", "pad?"],
        help: "A p-adic value, curve or point, cut to m digits; or a ring with m digits. A value that has fewer is \
               refused, unless pad = true, which takes its unknown digits as zero and widens its ring if need be.",
        example: "with_precision(Zp(3, 12)(100), 3)  #> -8 + O(3^3)",
        paper: "Section 5",
        run: with_precision,
    },
    Builtin {
        name: "O",
        parameters: &["power"],
        help: "O(p^k) is a zero that is known modulo p^k only. Adding it to a value cuts the value's precision.",
        example: "Zp(5, 9)(126) + O(5^2)  #> 1 + O(5^2)",
        paper: "",
        run: |call| {
            let parts = call.value(0).stored().unwrap_or_else(|_| vec![call.value(0).clone(), 1.into()]);
            let [p, k] = &parts[..] else { return call.expected(0, "p^k") };
            let Some((p, k)) = p.as_integer().zip(k.as_rational()) else { return call.expected(0, "p^k") };
            call.interpreter.error_term(p, &k)
        },
    },
    Builtin {
        name: "reduce",
        parameters: &["v", "p?"],
        help: "The image over the residue field of a p-adic element, polynomial, curve, point, isogeny or list, or the \
               residue field of a ring. A value over QQ or a number field needs a p that stays prime there.",
        example: "reduce(Zp(3, 12)(-1))  #> 2",
        paper: "Section 3",
        run: |call| reduce(call.value(0), call.optional(1, Call::integer)?),
    },
    Builtin {
        name: "teichmuller",
        parameters: &["a", "m?"],
        help: "The root of x^q = x with the reduction of a. An element of a finite field K is lifted to Zq(K, m).",
        example: "teichmuller(Zp(5, 3)(2))  #> 57",
        paper: "",
        run: |call| {
            let Some(m) = call.optional(1, Call::integer)? else {
                return call.map_number(|ring, a| ring.teichmuller(a));
            };
            let (field, a) = call.number(0)?;
            let ring = field.unramified(m)?;
            Ok(Value::number(&ring, ring.teichmuller(&ring.lift(a)?)?))
        },
    },
    Builtin {
        name: "log",
        parameters: &["a"],
        help: "The p-adic logarithm, on the branch with log(p) = 0.",
        example: "log(Zp(5, 3)(6))  #> 55",
        paper: "",
        run: |call| call.map_number(|ring, a| ring.log(a)),
    },
    Builtin {
        name: "exp",
        parameters: &["a"],
        help: "The p-adic exponential, for a valuation above 1/(p - 1).",
        example: "exp(Zp(5, 3)(55))  #> 6",
        paper: "",
        run: |call| call.map_number(|ring, a| ring.exp(a)),
    },
];

fn precision(call: &Call) -> Outcome<Option<Rational>> {
    Ok(match call.value(0) {
        Value::Number(ring, a) => ring.precision(a),
        Value::Ring(ring) => ring.cap().map(Rational::from),
        Value::Curve(curve) => curve.ring.least_precision(curve.parameters()),
        Value::Point(curve, point) => curve.ring.least_precision(point.iter().flatten()),
        _ => return call.expected(0, "an element, a ring, a curve or a point"),
    })
}

fn with_precision(call: &mut Call) -> Outcome<Value> {
    let (m, pad) = (call.rational(1)?, call.flag(2)?);
    let (Some(known), Some(from)) = (precision(call)?, call.value(0).ring()) else {
        return call.expected(0, "a p-adic value");
    };
    let digits = m.clone().ceil().into_numer_denom().0;
    if matches!(call.value(0), Value::Ring(_)) {
        let ring = from.with_cap(call.integer(1)?)?;
        return call.interpreter.introduce(ring, false);
    } else if m > known && !pad {
        let error = Error::precision(
            format!("the value is known to precision {known} only"),
            digits.to_i64().unwrap_or(i64::MAX),
        );
        return Err(error).hint("pad = true takes the unknown digits as zero");
    }
    let ring = if from.cap().is_some_and(|cap| digits > cap) { from.with_cap(&digits)? } else { from.clone() };
    let cut = |a: &Element| {
        let a = ring.embed(from, a)?;
        ring.truncate(&if pad { ring.pad(&a)? } else { a }, &m)
    };
    match call.value(0) {
        Value::Number(_, a) => Ok(Value::number(&ring, cut(a)?)),
        Value::Point(..) if pad => fail("a padded point would leave its curve"),
        other => map_structure(
            other,
            &ring,
            &|a| if from.is_exact_zero(a) { Ok(a.clone()) } else { cut(a) },
            ("", Vec::new()),
        ),
    }
}

/// Whether a point's x is not integral, so that the point reduces to zero.
fn is_near_zero(ring: &AnyRing, x: &Element, p: Option<&Integer>) -> bool {
    ring.valuation(x, p).is_ok_and(|v| v.is_some_and(|v| v < 0))
}

pub fn reduce(value: &Value, p: Option<&Integer>) -> Outcome<Value> {
    let Some(from) = value.ring() else { return Value::try_list(value.items()?.map(|item| reduce(&item, p))) };
    from.require_own_prime(p)?;
    let ring = match (from.prime(), p) {
        (Some(_), _) if from.is_exact() => return Ok(value.clone()),
        (Some(_), _) => from.reduced()?,
        (None, Some(p)) => from.modulo(p)?,
        (None, None) => {
            return fail(format!("{} is exact, and has a reduction at each prime", from.brief()))
                .hint("add the prime: p = 3");
        }
    };
    let residue = |a: &Element| if from.is_exact() { ring.residue_of(from, a) } else { from.reduce(a) };
    let bad_reduction = |result: Outcome<Value>| match &value {
        Value::Curve(curve) | Value::Point(curve, _)
            if result.is_err() && curve.map(&ring, residue).and_then(|e| e.checked()).is_err() =>
        {
            Err(Error::BadReduction.into())
        }
        _ => result,
    };
    match value {
        Value::Ring(_) => Ok(Value::Ring(ring.clone())),
        Value::Number(_, a) => Ok(Value::number(&ring, residue(a)?)),
        Value::Curve(curve) if from.is_local() => Ok(reduction(curve)?.into()),
        Value::Sequence(_) => Value::try_list(value.items()?.map(|item| reduce(&item, p))),
        Value::Point(curve, point) if point.as_ref().as_ref().is_some_and(|[x, _]| is_near_zero(from, x, p)) => {
            reduce(&Value::Point(curve.clone(), Arc::new(None)), p)
        }
        _ => {
            let arguments = [value.clone()].into_iter().chain(p.cloned().map(Value::from)).collect();
            bad_reduction(map_structure(value, &ring, &residue, ("reduce", arguments)))
        }
    }
}
