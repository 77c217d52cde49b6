//! The built-ins for valuation, precision, reduction and the analytic functions.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use super::rings::map_structure;
use crate::algebra::{Element, Ring};
use crate::error::Error;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::value::Derived;
use crate::lang::value::arithmetic::meet;
use rug::Rational;
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "valuation",
        parameters: &["v", "p?"],
        help: "The valuation, in digits of p. A polynomial has the least of its coefficients'. An exact number needs p, \
               which may name a prime ideal as in reduce. \
               The integer 0 has the valuation infinity, and a value that is zero to its k digits has at_least(k).",
        example: "L = Zp(3, 20)[u]/(u^4 - 3)\nvaluation(3u)  #> 5/4",
        paper: "Section 3",
        run: |call| {
            let (ring, a) = call.number("v")?;
            let bound = || Value::AtLeast(ring.precision(a).filter(|_| !ring.is_exact_zero(a)).map(Arc::new));
            let names_ideal = call.has("p") && call.value("p").as_integer().is_none();
            let valuation = match names_ideal.then(|| call.place("p", ring)).transpose()?.flatten() {
                Some(place) => place.gauss_order(ring, a)?.map(|order| Rational::from((order, place.ramification()))),
                None => ring.valuation(a, call.optional("p", Call::integer)?)?,
            };
            Ok(valuation.map_or_else(bound, Value::from))
        },
    },
    Builtin {
        name: "at_least",
        parameters: &["k"],
        help: "A valuation of which only the lower bound k is known. A comparison that the bound decides has an \
               answer, and any other is an error.",
        example: "valuation(Zp(3, 5)(3^9)) >= 4  #> true\nat_least(5) > 4  #> true",
        paper: "",
        run: |call| Ok(Value::AtLeast(Some(Arc::new(call.rational("k")?)))),
    },
    Builtin {
        name: "agreement",
        parameters: &["a", "b"],
        help: "The number of digits in which two p-adic values are known to agree.",
        example: "R = Zp(3, 5)\n[agreement(R(1), R(10)), agreement(R(1), R(1))]  #> [2, 5]",
        paper: "Theorem 2.3",
        run: |call| {
            let (ring, a, b) = meet(call.number("a")?, call.number("b")?)?;
            if ring.is_exact() { call.expected("a", "a p-adic value") } else { Ok(ring.agreement(&a, &b)?.into()) }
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
        help: "O(p^k) is a zero that is known modulo p^k only, and O(u^k) one modulo a power of a p-adic value u. Adding \
               it to a value cuts the value's precision.",
        example: "Zp(5, 9)(126) + O(5^2)  #> 1 + O(5^2)",
        paper: "",
        run: |call| {
            let parts = call.value("power").stored().unwrap_or_else(|_| vec![call.value("power").clone(), 1.into()]);
            let [p, k] = &parts[..] else { return call.expected("power", "p^k") };
            match (p.as_number(), k.as_rational()) {
                (Some((_, Element::Integer(p))), Some(k)) => call.interpreter.error_term(p, &k),
                (Some((ring, u)), Some(k)) if ring.is_local() => match ring.valuation(u, None)? {
                    Some(v) if v > 0 => Ok(Value::number(ring, ring.truncate(&ring.zero(), &(v * k))?)),
                    _ => fail("O takes a power of a value whose valuation is known and positive"),
                },
                _ => fail("O takes a power of a prime or of a p-adic value, as in O(5^3)"),
            }
        },
    },
    Builtin {
        name: "reduce",
        parameters: &["v", "p?"],
        help: "The image over the residue field of a p-adic element, polynomial, curve, point, isogeny or list, or the \
               residue field of a ring. A curve is reduced on a minimal model. A value over QQ or a number field needs \
               the prime p: an integer, or where that splits a generator of the prime ideal or a list of them.",
        example: "reduce(Zp(3, 12)(-1))  #> 2\nK = QQ[i]/(i^2 + 1)\nreduce(i, p = 2 + i)  #> 3",
        paper: "Section 3",
        run: |call| reduce(call, call.value("v"), 1),
    },
    Builtin {
        name: "teichmuller",
        parameters: &["a", "m?"],
        help: "The root of x^q = x with the reduction of a. An element of a finite field K is lifted to Zq(K, m).",
        example: "teichmuller(Zp(5, 3)(2))  #> 57",
        paper: "",
        run: |call| {
            let Some(m) = call.optional("m", Call::integer)? else {
                return call.map_number(|ring, a| ring.teichmuller(a));
            };
            let (field, a) = call.number("a")?;
            let ring = call.blame("a", field.unramified(m))?;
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
        Value::Ring(ring) => ring.precision_cap().map(Rational::from),
        Value::Curve(curve) => curve.ring.least_precision(curve.parameters()),
        Value::Point(curve, point) => curve.ring.least_precision(&point.entries(&curve.ring)),
        _ => return call.expected(0, "an element, a ring, a curve or a point"),
    })
}

fn with_precision(call: &mut Call) -> Outcome<Value> {
    let m = call.rational("m")?;
    let pad = call.flag("pad")?;
    let Some((known, from)) = precision(call)?.zip(call.value("v").ring()) else {
        return call.expected("v", "a p-adic value");
    };
    let digits = m.clone().ceil().into_numer_denom().0;
    if matches!(call.value("v"), Value::Ring(_)) {
        let ring = from.with_precision_cap(call.integer("m")?)?;
        return call.interpreter.introduce(ring, false);
    } else if m > known && !pad {
        let error = Error::precision(
            format!("the value is known to precision {known} only"),
            digits.to_i64().unwrap_or(i64::MAX),
        );
        return Err(error).hint("pad = true takes the unknown digits as zero");
    }
    let ring = if from.precision_cap().is_some_and(|cap| digits > cap) {
        from.with_precision_cap(&digits)?
    } else {
        from.clone()
    };
    let cut = |a: &Element| {
        let a = ring.embed(from, a)?;
        ring.truncate(&if pad { ring.pad(&a)? } else { a }, &m)
    };
    match call.value("v") {
        Value::Number(_, a) => Ok(Value::number(&ring, cut(a)?)),
        Value::Point(..) if pad => fail("a padded point would leave its curve"),
        other => map_structure(other, &ring, &|a| if from.is_exact_zero(a) { Ok(a.clone()) } else { cut(a) }),
    }
}

/// The reduction of a value at the prime in argument `k`.
pub fn reduce(call: &Call, value: &Value, k: usize) -> Outcome<Value> {
    let Some(from) = value.ring().filter(|_| !matches!(value, Value::Sequence(_))) else {
        if value.count().is_none() {
            return fail(format!("{} has no reduction", value.kind()));
        }
        call.optional(k, Call::prime_generators)?;
        return Value::try_list(value.items()?.map(|item| reduce(call, &item, k)));
    };
    let Some(place) = call.place(k, from)? else { return Ok(value.clone()) };
    let ring = place.reduced_ring(from)?;
    let residue = |a: &Element| place.reduce(from, a);
    match value {
        Value::Ring(_) => Ok(Value::Ring(ring)),
        Value::Number(_, a) => Ok(Value::number(&ring, residue(a)?)),
        Value::Curve(curve) if !from.has_variable() => Ok(curve.over(&place.field)?.reduction_at(&place)?.into()),
        Value::Point(curve, point) if !from.has_variable() => {
            let point = point.map(|c| place.field.embed(from, c))?;
            let (reduced, image) = curve.over(&place.field)?.reduce_point(&place, &point)?;
            Ok(Value::Point(reduced.into(), Arc::new(image)))
        }
        Value::Isogeny(isogeny) if !from.has_variable() => {
            let image = isogeny.map(&place.field, &|c| place.field.embed(from, c))?.reduction(&place)?;
            let arguments = [value].into_iter().chain(call.has(k).then(|| call.value(k)));
            Ok(Value::Isogeny(Derived::new(image, "reduce", arguments.map(|argument| ("", argument.clone())))?))
        }
        _ => map_structure(value, &ring, &residue),
    }
}
