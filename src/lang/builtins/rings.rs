//! The built-ins for making rings, and moving between them.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Element, Embedding, Ring};
use crate::error::{AlgebraError, Error, excerpt};
use crate::lang::failure::{Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::value::arithmetic::common;
use crate::lang::{Failure, Value};
use rug::Integer;
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "GF",
        parameters: &["q", "d?"],
        help: "The finite field of q elements, or of q^d for a prime q. Its modulus is Conway's polynomial where \
               Lübeck's table has one. Otherwise it is the first irreducible z^d + g(z), where the coefficients of g \
               are the digits of 1, 2, 3, ... in base min(p, 16). K<w> = GF(q) names the generator, and without that \
               it is z. GF(p)[z]/(f) takes a modulus of your own.",
        example: "K<z> = GF(3^6)\nK  #> GF(3)[z]/(z^6 + 2*z^4 + z^2 + 2*z + 2)",
        paper: "Section 6",
        run: finite_field,
    },
    Builtin {
        name: "Zp",
        parameters: &["p", "m"],
        help: "The p-adic numbers, to m digits. Zp(p, m)[x]/(f) is an unramified or an Eisenstein extension.",
        example: "Zp(3, 4)(1/2)  #> -40",
        paper: "Section 5",
        run: |call| {
            let ring = call.blame("p", AnyRing::prime_field(call.integer("p")?))?.unramified(call.integer("m")?)?;
            call.interpreter.introduce(ring, false)
        },
    },
    Builtin {
        name: "Zq",
        parameters: &["K", "m"],
        help: "The unramified ring over the finite field K, to m digits, on K's modulus with coefficients in [0, p). \
               Its generator prints with the name of K's, unless R<w> = Zq(K, m) gives it its own.",
        example: "K<z> = GF(9)\nR<w> = Zq(K, 5)\nw^2  #> -2*w - 2",
        paper: "Section 5",
        run: |call| {
            let field = call.ring("K")?;
            let name = call.interpreter.generator_name.as_deref();
            let ring = field.unramified_named(call.integer("m")?, name.or(field.name()))?;
            call.interpreter.introduce(ring, false)
        },
    },
    Builtin {
        name: "ring",
        parameters: &["v"],
        help: "The ring of an element, a curve, a point, an isogeny or a sequence. ZZ and QQ are the integers and the \
               rationals, R[x] is a polynomial ring, R[x]/(f) an extension, and R(v) converts v into R.",
        example: "ring(1/2)  #> QQ",
        paper: "",
        run: |call| Ok(Value::Ring(ring_of(call)?.clone())),
    },
    Builtin {
        name: "base",
        parameters: &["R"],
        help: "The ring that R is built on.",
        example: "base(QQ[i]/(i^2 + 1))  #> QQ",
        paper: "",
        run: |call| {
            ring_of(call)?
                .base()
                .map_or_else(|| call.expected("R", "a ring with a generator"), |base| Ok(Value::Ring(base.clone())))
        },
    },
    Builtin {
        name: "generator",
        parameters: &["R"],
        help: "The generator of an extension, or the variable of a polynomial ring.",
        example: "generator(GF(8))^3  #> z + 1",
        paper: "",
        run: |call| Ok(Value::number(call.ring("R")?, call.ring("R")?.generator()?)),
    },
    Builtin {
        name: "modulus",
        parameters: &["R"],
        help: "The monic modulus of an extension.",
        example: "modulus(GF(8))  #> z^3 + z + 1",
        paper: "",
        run: |call| {
            let ring = call.ring("R")?;
            match (ring.base().zip(ring.name()), ring.modulus()) {
                (Some((base, name)), Some(f)) => Value::polynomial(base, name, f),
                _ => call.expected("R", "an extension"),
            }
        },
    },
    Builtin {
        name: "characteristic",
        parameters: &["R"],
        help: "The characteristic of a ring. That of a p-adic ring is 0, and reduce(R) is its residue field.",
        example: "characteristic(GF(8))  #> 2",
        paper: "",
        run: |call| {
            ring_of(call).map(|ring| ring.prime().filter(|_| ring.is_exact()).cloned().unwrap_or_default().into())
        },
    },
    Builtin {
        name: "fractions",
        parameters: &["R"],
        help: "The rational functions of a polynomial ring. A quotient of polynomials lies there by itself.",
        example: "F = fractions(QQ[x])\nF(x^2 - 1)/(x^2 + x)  #> (x - 1)/x",
        paper: "",
        run: |call| Ok(Value::Ring(call.ring("R")?.fractions())),
    },
    Builtin {
        name: "set_embedding",
        parameters: &["K", "image"],
        help: "Chooses the embedding of the finite field K that takes its generator to image, in the field of that element. \
               For a tower, image is a list with one for each generator from the lowest up. It is refused unless it \
               commutes with the embeddings that conversions have used.",
        example: "A = GF(7)[i]/(i^2 + 1)\nB<b> = GF(49)\nset_embedding(A, b^36)\nA(b^12)  #> 6*i",
        paper: "",
        run: set_embedding,
    },
    Builtin {
        name: "from_integer",
        parameters: &["K", "n"],
        help: "The element of the finite field K whose coefficients are the digits of n in base p.",
        example: "from_integer(GF(2^8), 0x1B)  #> z^4 + z^3 + z + 1",
        paper: "",
        run: |call| Ok(Value::number(call.ring("K")?, call.ring("K")?.element_number(call.integer("n")?)?)),
    },
    Builtin {
        name: "to_integer",
        parameters: &["a"],
        help: "The integer whose digits in base p are the coefficients of a finite field's element.",
        example: "K<z> = GF(27)\nto_integer(2z^2 + 1)  #> 19",
        paper: "",
        run: |call| call.number("a").and_then(|(ring, a)| Ok(ring.number_of(a)?.into())),
    },
    Builtin {
        name: "random",
        parameters: &["from"],
        help: "A uniform element of a finite field, of the integers of a p-adic ring, of a list or of a range. For an \
               integer n it is from 0..n - 1, and for a curve it is a point. --seed and set_seed make it repeat. It \
               is not fit for keys.",
        example: "a = random(GF(7))\na^7 == a  #> true",
        paper: "",
        run: random,
    },
];

fn ring_of<'a>(call: &'a Call) -> Outcome<&'a AnyRing> {
    call.value(0).ring().map_or_else(|| call.expected(0, "a ring, or a value over one"), Ok)
}

fn finite_field(call: &mut Call) -> Outcome<Value> {
    let q = call.integer("q")?;
    let (p, d) = match call.optional("d", Call::integer)? {
        Some(d) => (q.clone(), d.clone()),
        None => match primes::prime_power(q)? {
            Some((p, d)) => (p, d.into()),
            None => {
                return call
                    .blame("q", fail(format!("{}, nor a power of a prime", Error::NotPrime(excerpt(&q.to_string())))));
            }
        },
    };
    let name = call.interpreter.generator_name.clone();
    if d == 1 && name.is_none() {
        return Ok(Value::Ring(AnyRing::prime_field(&p)?));
    }
    let field = AnyRing::default_field(&p, &d, name.as_deref().unwrap_or("z"))?;
    let is_free = name.is_none() && call.interpreter.lookup("z").is_none();
    call.interpreter.introduce(field, is_free)
}

fn set_embedding(call: &mut Call) -> Outcome<Value> {
    let small = call.ring("K")?.clone();
    call.blame("K", small.finite())?;
    let element = |value: &Value| {
        value.as_number().filter(|(ring, _)| ring.is_finite()).map(|(ring, a)| (ring.clone(), a.clone()))
    };
    let given = call.one_or_many("image", ["an element of a finite field"; 2], element)?;
    let large = call.blame("image", common(given.iter().map(|(ring, _)| ring)))?;
    let images = given.iter().map(|(from, a)| large.embed(from, a)).collect::<Result<_, _>>()?;
    let embedding = Embedding { small, large, images };
    match embedding.prescribe() {
        // Values that exist may rest on either choice, and a saved session must open.
        Err(error) if call.interpreter.is_restoring && error == AlgebraError::IncompatibleEmbedding.into() => {
            let warning = Failure::new(format!(
                "the session was saved with another embedding of {} in {} than those in use allow, which stay",
                embedding.small.brief(),
                embedding.large.brief()
            ));
            call.warn("image", warning.hint("load it before any conversion between these fields to keep its own"));
        }
        result => call.blame("image", result)?,
    }
    Ok(Value::Nothing)
}

fn random(call: &mut Call) -> Outcome<Value> {
    let from = call.value("from");
    let size = from.count().or(from.as_integer().cloned()).filter(|size| *size > 0);
    let mut rng = call.interpreter.state().rng.clone();
    let value = match (from, size) {
        (Value::Ring(ring), _) => Value::number(ring, ring.random(&mut rng)?),
        (Value::Curve(_), _) => return super::points::random_point(call),
        (Value::Number(..), Some(size)) => rng.below(&size).into(),
        (_, Some(size)) => from.item(&rng.below(&size)),
        _ => return call.expected("from", "a ring, a curve, a positive integer or a list with items"),
    };
    call.interpreter.state().rng = rng;
    Ok(value)
}

/// A map of elements from one ring to another.
pub type ElementMap<'a> = &'a dyn Fn(&Element) -> crate::error::Result<Element>;

/// A curve or a point with `f` applied to its coefficients.
pub fn map_structure(value: &Value, ring: &AnyRing, f: ElementMap) -> Outcome<Value> {
    Ok(match value {
        Value::Curve(curve) => curve.map(ring, f)?.checked()?.into(),
        Value::Point(curve, point) => Value::Point(curve.map(ring, f)?.checked()?.into(), Arc::new(point.map(f)?)),
        _ => return fail(format!("{} has no image in {}", value.kind(), ring.brief())),
    })
}

/// The integers of a lift: ZZ for a ground ring, and polynomials over it for an extension.
pub fn lift(ring: &AnyRing, a: &Element) -> Outcome<Value> {
    let Some((base, name)) = ring.base().zip(ring.name()) else { return Ok(ring.lift_to_rational(a).into()) };
    if matches!(a, Element::Fraction(_)) {
        return fail("a rational function is lifted as its numerator and its denominator");
    }
    let lifts = ring.coefficients(a).iter().map(|c| lift(base, c)).collect::<Outcome<Vec<_>>>()?;
    let below = common(lifts.iter().filter_map(Value::ring))?;
    let embed = |lift: &Value| {
        lift.as_number().map_or_else(|| Ok(below.integer(&Integer::ZERO)), |(from, c)| below.embed(from, c))
    };
    Value::polynomial(&below, name, lifts.iter().map(embed).collect::<Result<_, _>>()?)
}
