//! The built-ins for integers, and for the functions of an element of any ring.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::algebra::Ring;
use crate::algebra::integer::primes;
use crate::error::Error;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::value::arithmetic::power_mod;
use crate::runtime::watch;
use rug::Integer;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "is_prime",
        parameters: &["n"],
        help: "Whether n is prime, by the Baillie-PSW test. That is exact below 2^64, and no exception is known.",
        example: "is_prime(2^127 - 1)  #> true",
        paper: "",
        run: |call| Ok(Value::Bool(primes::is_prime(call.integer("n")?)?)),
    },
    Builtin {
        name: "primes",
        parameters: &["a", "b"],
        help: "The primes from a to b.",
        example: "primes(10, 23)  #> [11, 13, 17, 19, 23]",
        paper: "",
        run: |call| {
            let first = call.integer("a")?.clone().max(2.into());
            let last = call.integer("b")?;
            crate::lang::value::List::reserve(
                (last.clone() - &first).to_f64() / f64::from(last.significant_bits().max(1)),
            )?;
            Value::try_list(primes::between(first, last).map(|p| Ok(p?.into())))
        },
    },
    Builtin {
        name: "partial_factor",
        parameters: &["n", "effort?"],
        help: "[factors, rest] for a positive integer: the primes that factor finds with this effort, and the part that it \
           leaves, which is 1 or composite.",
        example: "partial_factor(12*(2^61 - 1)*(2^89 - 1), effort = 8)[1]  #> [[2, 2], [3, 1]]",
        paper: "",
        run: |call| {
            let n = if *call.integer("n")? > 0 {
                call.integer("n")?
            } else {
                return call.expected("n", "a positive integer");
            };
            let found = crate::algebra::integer::partial_factor(n, super::polynomials::effort(call, "effort")?)?;
            let pairs = found.iter().map(|(p, exponent)| Value::list([p.clone().into(), (*exponent as usize).into()]));
            Value::list([Value::try_list(pairs)?, (n.clone() / crate::algebra::group::product(&found)).into()])
        },
    },
    Builtin {
        name: "next_prime",
        parameters: &["n"],
        help: "The least prime above n.",
        example: "next_prime(1000)  #> 1009",
        paper: "",
        run: |call| {
            let mut n = call.integer("n")?.clone().max(1.into()) + 1u32;
            while !primes::is_prime(&n)? {
                watch::checkpoint()?;
                n += 1;
            }
            Ok(n.into())
        },
    },
    Builtin {
        name: "abs",
        parameters: &["r"],
        help: "The absolute value of a rational number.",
        example: "abs(-38)  #> 38",
        paper: "",
        run: |call| Ok(call.rational("r")?.abs().into()),
    },
    Builtin {
        name: "floor",
        parameters: &["r"],
        help: "The greatest integer that is not above a rational number.",
        example: "floor(-7/2)  #> -4",
        paper: "",
        run: |call| Ok(call.rational("r")?.floor().into()),
    },
    Builtin {
        name: "isqrt",
        parameters: &["n"],
        help: "The floor of the square root of an integer.",
        example: "isqrt(4*3^7)  #> 93",
        paper: "",
        run: |call| match call.integer("n")? {
            n if *n < 0 => call.expected("n", "an integer that is not negative"),
            n => Ok(n.clone().sqrt().into()),
        },
    },
    Builtin {
        name: "lcm",
        parameters: &["a", "b"],
        help: "The least common multiple of two integers.",
        example: "lcm(4, 6)  #> 12",
        paper: "",
        run: |call| Ok(call.integer("a")?.clone().lcm(call.integer("b")?).into()),
    },
    Builtin {
        name: "power_mod",
        parameters: &["a", "e", "n"],
        help: "a^e modulo a positive integer n, in 0..n - 1. For a negative e it is a power of the inverse of a mod n. \
               Where e is not negative, a^e % n is the same and as fast.",
        example: "power_mod(3, -1, 7)  #> 5",
        paper: "",
        run: |call| match call.integer("n")? {
            n if *n < 1 => call.expected("n", "a positive integer"),
            n => Ok(power_mod(call.integer("a")?, call.integer("e")?, n)?.into()),
        },
    },
    Builtin {
        name: "numerator",
        parameters: &["v"],
        help: "The numerator of a rational number or of a rational function.",
        example: "numerator(-6/4)  #> -3",
        paper: "",
        run: |call| part(call, 0),
    },
    Builtin {
        name: "denominator",
        parameters: &["v"],
        help: "The denominator of a rational number or of a rational function.",
        example: "denominator(-6/4)  #> 2",
        paper: "",
        run: |call| part(call, 1),
    },
    Builtin {
        name: "hex",
        parameters: &["n"],
        help: "An integer in hexadecimal, as a string.",
        example: "print(hex(255))  #> 0xff",
        paper: "",
        run: |call| Ok(format!("{:#x}", call.integer("n")?).as_str().into()),
    },
    Builtin {
        name: "sqrt",
        parameters: &["a"],
        help: "A square root in the ring of a. In a finite field it is the one that to_integer makes smaller, and in \
               an unramified ring the one above that. For p = 2 it is 1 mod 4 where a is 1 mod 8, and has one digit less.",
        example: "sqrt(Zp(7, 3)(2))  #> 108",
        paper: "",
        run: |call| call.map_number(|ring, a| ring.sqrt(a)),
    },
    Builtin {
        name: "is_square",
        parameters: &["a"],
        help: "Whether a has a square root in its ring.",
        example: "is_square(GF(7)(3))  #> false",
        paper: "",
        run: |call| match call.number("a")? {
            (ring, a) if ring.is_zero(a) && !ring.is_exact_zero(a) => {
                Err(Error::precision("the value is zero to its precision", ring.precision_cap().unwrap_or(0) + 1)
                    .into())
            }
            (ring, a) => match ring.sqrt(a) {
                Err(Error::NotSquare) => Ok(Value::Bool(false)),
                root => Ok(Value::Bool(root.map(|_| true)?)),
            },
        },
    },
    Builtin {
        name: "inverse",
        parameters: &["a"],
        help: "1/a.",
        example: "inverse(GF(7)(3))  #> 5",
        paper: "",
        run: |call| {
            crate::lang::value::arithmetic::apply(crate::lang::syntax::Operator::Divide, &1.into(), call.value("a"))
        },
    },
    Builtin {
        name: "frobenius",
        parameters: &["a", "k?"],
        help: "The Frobenius automorphism of a finite field or an unramified ring, applied once or k times. k may be \
               negative. It acts on the coefficients of a polynomial, a curve or a point.",
        example: "R = Zp(3, 5)[i]/(i^2 + 1)\nfrobenius(2 + i)  #> -i + 2",
        paper: "",
        run: frobenius,
    },
    Builtin {
        name: "norm",
        parameters: &["a"],
        help: "The norm of an element of an extension to the ring that it is built on.",
        example: "K = QQ[i]/(i^2 + 1)\nnorm(3 + 2i)  #> 13",
        paper: "",
        run: |call| {
            call.number("a").and_then(|(ring, a)| Ok(Value::number(ring.base().unwrap_or(ring), ring.norm(a)?)))
        },
    },
    Builtin {
        name: "lift",
        parameters: &["a"],
        help: "The digits that a finite field's or a p-adic value prints with, as an exact number or polynomial.",
        example: "lift(GF(7)(-1)) + 1  #> 7",
        paper: "",
        run: |call| call.number("a").and_then(|(ring, a)| super::rings::lift(ring, a)),
    },
];

/// The numerator or the denominator.
fn part(call: &Call, which: usize) -> Outcome<Value> {
    if let Some(r) = call.value("v").as_rational() {
        return Ok(<[Integer; 2]>::from(r.into_numer_denom())[which].clone().into());
    }
    let (ring, a) = call.number("v")?;
    if !ring.has_variable() {
        return call.expected("v", "a rational number or a rational function");
    }
    let field = ring.fractions();
    let fraction = field.embed(ring, a)?;
    let parts = [&fraction.fraction().numerator, &fraction.fraction().denominator];
    Value::polynomial(field.base().unwrap_or(ring), ring.name().unwrap_or_default(), parts[which].clone())
}

fn frobenius(call: &mut Call) -> Outcome<Value> {
    let has_conjugates = matches!(call.value("a"), Value::Number(..) | Value::Curve(_) | Value::Point(..));
    let Some(ring) = call.value("a").ring().filter(|_| has_conjugates) else {
        return call.expected("a", "an element, a curve or a point").hint("frobenius_lift(E) is the isogeny");
    };
    let k = call.optional("k", Call::integer)?.map_or(1, |k| k.mod_u(ring.absolute_degree() as u32).into());
    match call.value("a") {
        Value::Number(..) => call.map_number(|ring, a| ring.frobenius(a, k)),
        other => super::rings::map_structure(other, ring, &|c| ring.frobenius(c, k)),
    }
}
