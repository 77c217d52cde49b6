//! The built-ins for the number of points, and what follows from it.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use super::curves::reduced;
use super::polynomials::fresh_polynomial;
use crate::algebra::{AnyRing, Field, FiniteField};
use crate::count::{self, CountedCurve, Method, Verdict};
use crate::curve::Curve;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::{Table, Value};
use crate::runtime::watch;
use rug::Integer;
use std::sync::Arc;
use std::time::Instant;

/// The points of the curve, and of its twist, that `verify` tries by default.
const POINTS: usize = 10;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "count",
        parameters: &["E", "degree?", "method?", "p?"],
        help: "The number of points of a curve over its finite field, or over the extension of a degree. A p-adic curve \
               is reduced first, and an exact one is reduced at the prime p, which reduce describes. A list of curves is counted on all cores. The \
               fastest method is chosen unless method is \"agm\" (the paper's Algorithm 5.4, or Mestre's for p = 2), \
               \"lift\", \"sea\", \"cm\", \"supersingular\", \"subfield\", \"bsgs\" or \"enumerate\". For a finite field it is \
               the number of elements.",
        example: "E = curve(GF(7), [1, 3])\ncount(E)  #> 6\ncount(E, degree = 2, method = \"agm\")  #> 60",
        paper: "Algorithm 5.4",
        run: |call| match call.value("E") {
            Value::Ring(ring) => {
                ring.cardinality().map_or_else(|| call.expected("E", "a curve or a finite field"), |q| Ok(q.into()))
            }
            _ => traces(call, |trace, q| q + 1u32 - trace),
        },
    },
    Builtin {
        name: "trace",
        parameters: &["E", "degree?", "method?", "p?"],
        help: "The trace of Frobenius, q + 1 - count(E), with the arguments of count. For an element of an extension it \
               is the trace to the ring that the extension is built on.",
        example: "trace(curve(GF(7), [1, 3]))  #> 2\nK = QQ[i]/(i^2 + 1)\ntrace(3 + i)  #> 6",
        paper: "Algorithm 5.4",
        run: |call| match call.value("E") {
            Value::Number(ring, a) => Ok(Value::number(ring.base().unwrap_or(ring), ring.trace(a)?)),
            _ => traces(call, |trace, _| trace),
        },
    },
    Builtin {
        name: "has_prime_order",
        parameters: &["E", "cofactor?"],
        help: "Whether the number of points is a prime, or cofactor times a prime. In a large field it stops at the first \
           small factor that rules this out, which is many times faster than a count. A list of curves is tested on \
           all cores.",
        example: "has_prime_order(curve(GF(7), [1, 3]))  #> false\nhas_prime_order(curve(GF(7), [1, 3]), cofactor = 2)  #> true",
        paper: "",
        run: has_prime_order,
    },
    Builtin {
        name: "last_method",
        parameters: &[],
        help: "The name of the method that the last count or trace ran.",
        example: "count(curve(GF(101), [0, 1]))  #> 102\nlast_method()  #> \"cm\"",
        paper: "",
        run: |call| Ok(last_count(call)?.0.name().into()),
    },
    Builtin {
        name: "last_timings",
        parameters: &[],
        help: "The stages of the last count or trace and the time of each, as a table. In a large field the stage \
               \"inverse of Frobenius\" includes the steps of Newton's method that run beside it.",
        example: "count(curve(GF(7), [1, 3]))  #> 6\nlast_timings().stage  #> [\"enumeration\", \"total\"]",
        paper: "",
        run: |call| {
            let (method, stages) = last_count(call)?;
            let rows = stages
                .into_iter()
                .map(|(stage, time)| vec![method.name().into(), stage.into(), Integer::from(time.as_micros()).into()]);
            Ok(Value::Table(Table::new(&["method", "stage", "microseconds"], rows)?.into()))
        },
    },
    Builtin {
        name: "frobenius_polynomial",
        parameters: &["E"],
        help: "The characteristic polynomial of Frobenius, x^2 - trace(E)*x + q.",
        example: "frobenius_polynomial(curve(GF(7), [1, 3]))  #> x^2 - 2*x + 7",
        paper: "",
        run: |call| {
            let curve = call.curve("E")?.finite_reduction()?;
            let trace = call.curve("E")?.trace()?;
            fresh_polynomial(call, AnyRing::integers(), [curve.ring.q(), -trace, 1.into()].map(Into::into).to_vec())
        },
    },
    Builtin {
        name: "unit_root",
        parameters: &["E", "m?"],
        help: "The root of the Frobenius polynomial of an ordinary curve that is a p-adic unit, in Zp(p, m). By default m \
               is the precision of a p-adic curve's ring, or 20.",
        example: "unit_root(curve(GF(7), [1, 3]), 2)  #> 23",
        paper: "Algorithm 5.4",
        run: |call| {
            let curve = call.curve("E")?.finite_reduction()?;
            let trace = call.curve("E")?.trace()?;
            let digits = call
                .optional("m", Call::integer)?
                .cloned()
                .unwrap_or(call.curve("E")?.ring.precision_cap().unwrap_or(20).into());
            let ring = AnyRing::prime_field(curve.ring.p())?.unramified(&digits)?;
            let plain = curve.ring.as_zq().scalars().at(digits.to_u32_wrapping());
            Ok(Value::number(&ring, ring.element_from_zq(&plain, count::unit_root(&plain, &trace, &curve.ring.q())?)))
        },
    },
    Builtin {
        name: "verify",
        parameters: &["E", "n", "points?"],
        help: "Tests a claimed number of points on 10 random points of E and 10 of its twist. false proves the claim \
               wrong. true says that every point passed, which proves it right if n is a prime above 4*sqrt(q). In a \
               field of at most 2^16 elements, where points may not decide, it counts. A note on standard error says \
               which.",
        example: "verify(curve(GF(7), [1, 3]), 7)  #> false",
        paper: "",
        run: verify,
    },
];

fn last_count(call: &Call) -> Outcome<(Method, watch::Timings)> {
    call.interpreter.state().last_count.clone().map_or_else(|| fail("no curve has been counted yet"), Ok)
}

fn forced_method(call: &Call) -> Outcome<Option<Method>> {
    let Some(name) = call.optional("method", Call::text)?.filter(|name| *name != "auto") else { return Ok(None) };
    let method = Method::ALL.into_iter().find(|method| method.name() == name);
    let unknown = || fail(format!("there is no method {}", call.value("method").brief()));
    let names = Method::ALL.map(Method::name).join(", ");
    call.blame("method", method.map_or_else(unknown, |method| Ok(Some(method))))
        .hint(format!("the methods are auto, {names}"))
}

/// The curve or the curves in the first argument.
fn curves(call: &Call) -> Outcome<Vec<Arc<CountedCurve>>> {
    let curve = |value: &Value| if let Value::Curve(curve) = value { Some(curve.clone()) } else { None };
    call.one_or_many(0, ["a curve or a list of curves", "a curve"], curve)
}

/// The results for [`curves`], as a list if they came in one.
fn one_for_each(call: &Call, mut values: Vec<Value>) -> Outcome<Value> {
    if call.value(0).count().is_some() { Value::list(values) } else { Ok(values.swap_remove(0)) }
}

/// `result` of the trace and of q, for the curve or for each of the curves in the first argument.
fn traces(call: &Call, result: fn(Integer, Integer) -> Integer) -> Outcome<Value> {
    if matches!(call.value("degree"), Value::Text(_)) {
        return call.expected("degree", "a degree").hint("a method is named, as in method = \"agm\"");
    }
    let method = forced_method(call)?;
    let degree = call.optional("degree", Call::integer)?;
    if degree.is_some_and(|degree| *degree < 1) {
        return call.expected("degree", "a degree of at least 1");
    }
    let with_reduction = |curve| Ok((reduced(call, &curve, 3)?, curve));
    let curves = curves(call)?.into_iter().map(with_reduction).collect::<Outcome<Vec<_>>>()?;
    call.optional("p", Call::prime_generators)?;
    let count_one = |(plain, _): &(Curve<FiniteField>, _)| {
        let start = Instant::now();
        let (result, mut timings) = watch::timed(|| count::trace(plain, method));
        timings.push(("total", start.elapsed()));
        result.map(|(trace, method)| (trace, (method, timings)))
    };
    // The first count fills the tables that the others share.
    let (first, others) = curves.split_at(curves.len().min(1));
    let mut counted = first.iter().map(count_one).collect::<Result<Vec<_>, _>>()?;
    counted.extend(watch::map(others, count_one).into_iter().collect::<Result<Vec<_>, _>>()?);
    let mut values = Vec::new();
    for ((plain, curve), (trace, details)) in curves.iter().zip(counted) {
        call.interpreter.state().last_count = Some(details);
        curve.store_trace(&trace);
        values.push(match (plain.ring.q(), degree) {
            (q, None) => result(trace, q).into(),
            (q, Some(n)) => result(count::extend(&trace, &q, n)?, rug::ops::Pow::pow(q, n.to_u32_wrapping())).into(),
        });
    }
    one_for_each(call, values)
}

fn has_prime_order(call: &mut Call) -> Outcome<Value> {
    let cofactor = call.optional("cofactor", Call::integer)?.cloned().unwrap_or(1.into());
    if cofactor < 1 {
        return call.expected("cofactor", "a cofactor of at least 1");
    }
    let answers = watch::map(&curves(call)?, |curve| count::has_prime_order(curve, &cofactor).map(Value::Bool));
    one_for_each(call, answers.into_iter().collect::<Result<_, _>>()?)
}

fn verify(call: &mut Call) -> Outcome<Value> {
    let curve = call.curve("E")?.finite_reduction()?;
    let n = call.integer("n")?;
    let points = call.optional("points", |call, k| call.size(k, 1 << 20))?.unwrap_or(POINTS);
    if points == 0 {
        return call.expected("points", "at least one point");
    }
    let mut rng = call.interpreter.state().rng.clone();
    let verdict = count::verify(&curve, n, points, &mut rng)?;
    call.interpreter.state().rng = rng;
    if matches!(verdict, Verdict::Proved | Verdict::Counted(true)) {
        call.curve("E")?.store_trace(&(curve.ring.q() + 1u32 - n));
    } else if verdict == Verdict::Consistent {
        call.curve("E")?.store_claimed_count(n);
    }
    call.interpreter.host.note(&match verdict {
        Verdict::OutsideHasseBound => "the order is wrong: it is outside Hasse's bound".to_owned(),
        Verdict::Refuted => "the order is wrong: a point of the curve or of its twist contradicts it".to_owned(),
        Verdict::Counted(true) => "the order is right: the curve was counted".to_owned(),
        Verdict::Counted(false) => "the order is wrong: the curve was counted".to_owned(),
        Verdict::Consistent => format!(
            "the order fits {points} random point{} of the curve and {points} of its twist; \
             that is evidence, not a proof",
            if points == 1 { "" } else { "s" }
        ),
        Verdict::Proved => "the order is right: it is prime, kills a point, \
                            and has no other multiple within Hasse's bound"
            .to_owned(),
    });
    Ok(Value::Bool(matches!(verdict, Verdict::Consistent | Verdict::Proved | Verdict::Counted(true))))
}
