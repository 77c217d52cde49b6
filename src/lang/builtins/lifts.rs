//! The built-ins for lifts of Frobenius, the AGM sequence, the canonical lift and isogenies.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::count;
use crate::curve::class_polynomial;
use crate::curve::{Isogeny, MAX_INDEX};
use crate::error::{Error, LiftError};
use crate::lang::failure::{Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::syntax::Operator;
use crate::lang::value::Derived;
use crate::lang::value::arithmetic::{apply, moved, same_curve};
use crate::lang::{Failure, Value};
use crate::lift::canonical::canonical_lift;
use crate::lift::{self, GivenKernel, PrimeOfReduction, Sequence};
use crate::runtime::watch;
use std::sync::Arc;

/// The largest degree that `isogenies` takes.
const MAX_PRIME_DEGREE: usize = 10_000;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "frobenius_lift",
        parameters: &["E", "kernel?", "p?"],
        help: "The isogeny F that lifts Frobenius, on any model. Ordinary p-adic reduction needs no kernel. \
               Otherwise kernel is the x of a generator, or the polynomial of the subgroup, and a number field also \
               needs a p at which that subgroup reduces to zero. F(P) maps a point and G*F composes. The fields are domain, codomain, degree, kernel (V, with \
               V(0) = 1), multiplier, x_map, y_map (a function of x and y), and on a Legendre curve g1, g2 and g3. For \
               p = 2 a Legendre curve is legendre(a^2, b^2) with b/a = 1 mod 8, and its image has one digit less.",
        example: "F = frobenius_lift(legendre(Zp(5, 6), 1, 2))\nreduce(F.x_map)  #> x^5",
        paper: "Theorem 3.1, Proposition 3.4 and Algorithm 5.2",
        run: frobenius_lift,
    },
    Builtin {
        name: "agm_sequence",
        parameters: &["E", "n"],
        help: "The curves S[0] = E to S[n], each the image of the one before under the lift of Frobenius. It prints as \
               the paper's tables. For p = 2 and E = legendre(a^2, b^2) with b/a = 1 mod 8, S[n].a and S[n].b are the \
               squares of Mestre's means. Those steps run with guard digits, so each later curve shows the digits that E \
               determines: one less than E has, and not one less for each step.",
        example: "S = agm_sequence(legendre(Zp(5, 6), 1, 2), 6)\nS[5] == S[6]  #> true",
        paper: "Sections 3.1 and 6",
        run: |call| Ok(Value::Sequence(Arc::new(Sequence::new(call.curve("E")?, call.integer("n")?)?))),
    },
    Builtin {
        name: "multiplier",
        parameters: &["S", "i?", "k?"],
        help: "The scalar by which E_i -> E_k acts on dx/y, for a sequence; by default from its first curve to its last. \
               For an isogeny it is the field of that name.",
        example: "S = agm_sequence(legendre(Zp(5, 6), 1, 2), 6)\nvaluation(multiplier(S, 2, 5))  #> 3",
        paper: "Theorem 3.1 and Algorithm 5.4",
        run: |call| match call.value("S") {
            Value::Sequence(sequence) => {
                let end = |k| call.optional(k, |call, k| call.blame(k, call.value("S").offset(call.value(k))));
                let from = end(1)?.unwrap_or_default();
                let to = end(2)?.unwrap_or(sequence.multipliers.len().into());
                let scalar = sequence.multiplier(from.to_usize_wrapping(), to.to_usize_wrapping());
                scalar.map_or_else(
                    || fail("the maps go forward, so i must not be above k"),
                    |c| Ok(Value::number(sequence.ring(), c)),
                )
            }
            isogeny @ Value::Isogeny(_) => isogeny.field("multiplier"),
            _ => call.expected("S", "a sequence or an isogeny"),
        },
    },
    Builtin {
        name: "canonical_lift",
        parameters: &["E", "m"],
        help: "The canonical lift of an ordinary curve over K, over Zq(K, m). Its reduction is the equation of E itself. \
               For a p-adic curve it is the lift of the reduction, on the modulus of the curve's ring. \
               p may be up to 2^20, and of any size at j = 0 and 1728.",
        example: "j_invariant(canonical_lift(curve(GF(2), [1, 0, 0, 0, 1]), 20))  #> -3375",
        paper: "Corollary 2.6",
        run: |call| Ok(canonical_lift(call.curve("E")?, call.integer("m")?)?.into()),
    },
    Builtin {
        name: "absolute_frobenius_lift",
        parameters: &["E", "m"],
        help: "An endomorphism F of a lift of E, to m digits, that reduces to the Frobenius x -> x^q of its finite field. \
               An ordinary curve has its canonical lift. A supersingular one lifts over Zp[u], where u is the Frobenius \
               of a model over GF(p), unless its own Frobenius is an integer; with neither it is refused. For q > p the \
               fields kernel, x_map and y_map are built when they are read.",
        example: "F = absolute_frobenius_lift(curve(GF(7), [-1, 0]), 10)\nj_invariant(F.domain) == -3375  #> true",
        paper: "Section 7",
        run: |call| {
            let lift = lift::absolute_frobenius_lift(call.curve("E")?, call.integer("m")?, &count::supersingular_trace);
            made(call, lift?)
        },
    },
    Builtin {
        name: "frobenius_iterates",
        parameters: &["E", "m"],
        help: "The curves by which absolute_frobenius_lift(E, m) approaches its domain, for a supersingular curve over \
               GF(p). They differ in one coefficient, and soon each has twice the right digits of the one before.",
        example: "len(frobenius_iterates(curve(GF(7), [-1, 0]), 10))  #> 6",
        paper: "Section 7",
        run: |call| {
            let curves = lift::frobenius_iterates(call.curve("E")?, call.integer("m")?, &count::supersingular_trace);
            Value::list(curves?.into_iter().map(Value::from))
        },
    },
    Builtin {
        name: "class_polynomial",
        parameters: &["D"],
        help: "Hilbert's polynomial in x of the imaginary quadratic order of discriminant D, which need not be maximal. \
               Its roots are the j of the curves with that ring of endomorphisms, such as canonical lifts.",
        example: "class_polynomial(-20)  #> x^2 - 1264000*x - 681472000",
        paper: "",
        run: |call| {
            let discriminant = call.integer("D")?;
            let f = watch::stage("class polynomial", || class_polynomial(discriminant));
            let integers = AnyRing::integers();
            Value::polynomial(integers, "x", call.blame("D", f)?.iter().map(|c| integers.integer(c)).collect())
        },
    },
    Builtin {
        name: "formal_log",
        parameters: &["P"],
        help: "The logarithm t + a1/2*t^2 + ... in t = -x/y of a p-adic point that reduces to zero. It takes sums of points \
               to sums, and an isogeny multiplies it by its multiplier.",
        example: "P = point(curve(Zp(5, 8), [0, 0, 1, -1, 0]), 0, 0)\nformal_log(16P) == 2formal_log(8P)  #> true",
        paper: "",
        run: |call| match call.value("P") {
            Value::Point(curve, point) => Ok(Value::number(&curve.ring, call.blame("P", curve.formal_log(point))?)),
            _ => call.expected("P", "a point"),
        },
    },
    Builtin {
        name: "isogeny",
        parameters: &["E", "kernel"],
        help: "The separable isogeny with a kernel, over a finite field, QQ or a number field, by Vélu's formulas. The kernel \
           is a point or a list of points that generate it, or the polynomial that has each x of its points as a \
           simple root. The fields are those of frobenius_lift, and the field kernel is monic.",
        example: "E = curve(GF(419), [1, 0])\nR = GF(419)[x]\nisogeny(E, x^3 - 25x^2 + x).codomain  #> curve(GF(419), y^2 = x^3 + 141*x + 269)",
        paper: "",
        run: isogeny,
    },
    Builtin {
        name: "isogenies",
        parameters: &["E", "l"],
        help: "The separable isogenies of a prime degree l that are defined over the curve's field, one for each kernel.",
        example: "len(isogenies(curve([0, -1, 1, -10, -20]), 5))  #> 2",
        paper: "",
        run: isogenies,
    },
    Builtin {
        name: "is_isomorphic",
        parameters: &["E", "F"],
        help: "Whether two curves are isomorphic over their field, which is finite, QQ or a number field.",
        example: "E = curve(GF(7), [1, 3])\nis_isomorphic(E, twist(E))  #> false",
        paper: "",
        run: |call| Ok(Value::Bool(isomorphism(call)?.is_some())),
    },
    Builtin {
        name: "isomorphism",
        parameters: &["E", "F"],
        help: "An isogeny of degree 1 from E onto F, over their field.",
        example: "isomorphism(curve([1, 1]), curve([16, 64])).x_map  #> 4*x",
        paper: "",
        run: |call| {
            isomorphism(call)?
                .map_or_else(|| fail("the curves are not isomorphic over their field"), |map| made(call, map))
        },
    },
    Builtin {
        name: "dual",
        parameters: &["F"],
        help: "The dual of an isogeny: dual(F)*F is multiplication by the degree.",
        example: "E = legendre(Zp(5, 6), 1, 2)\nF = frobenius_lift(E)\ndual(F)*F == multiplication(E, 5)  #> true",
        paper: "Proposition 2.1",
        run: |call| match call.value("F") {
            Value::Isogeny(isogeny) => made(call, watch::stage("dual isogeny", || isogeny.dual())?),
            _ => call.expected("F", "an isogeny"),
        },
    },
    Builtin {
        name: "compose",
        parameters: &["G", "F"],
        help: "The isogeny G after F, which is also written G*F.",
        example: "F = multiplication(curve([1, 1]), 2)\ndegree(compose(F, F))  #> 16",
        paper: "",
        run: |call| match (call.value("G"), call.value("F")) {
            (g @ Value::Isogeny(_), f @ Value::Isogeny(_)) => apply(Operator::Multiply, g, f),
            (first, _) => call.expected(usize::from(matches!(first, Value::Isogeny(_))), "an isogeny"),
        },
    },
    Builtin {
        name: "multiplication",
        parameters: &["E", "m"],
        help: "Multiplication by a non-zero integer as an isogeny.",
        example: "multiplication(curve([0, 1]), 2).x_map  #> (1/4*x^4 - 2*x)/(x^3 + 1)",
        paper: "Proposition 2.1",
        run: |call| {
            let curve = call.curve("E")?;
            let m = call.integer("m")?;
            let Some(m) = m.to_i64().filter(|m| (1..=MAX_INDEX as u64 / 10).contains(&m.unsigned_abs())) else {
                return call.expected("m", "a non-zero integer up to the limit of 200");
            };
            made(call, Isogeny::multiplication(curve, m)?)
        },
    },
];

/// The isogeny, with this call as the way to save it.
fn made(call: &Call, isogeny: Isogeny<AnyRing>) -> Outcome<Value> {
    let names = call.builtin.parameter_names().enumerate().filter(|(k, _)| call.has(*k));
    let arguments = names.map(|(k, name)| (if k < call.builtin.required() { "" } else { name }, call.value(k).clone()));
    Ok(Value::Isogeny(Derived::new(isogeny, call.builtin.name.text(), arguments)?))
}

fn isomorphism(call: &Call) -> Outcome<Option<Isogeny<AnyRing>>> {
    let ring = call.curve("E")?.ring.common(&call.curve("F")?.ring)?;
    let from = call.curve("E")?.over(&ring)?;
    let onto = call.curve("F")?.over(&ring)?;
    from.require_exact_field()?;
    Ok(from.isomorphism_onto(&onto)?)
}

fn isogenies(call: &mut Call) -> Outcome<Value> {
    let curve = call.curve("E")?;
    curve.require_exact_field()?;
    if *call.integer("l")? < 0 {
        return call.expected("l", "a prime");
    }
    let l = call.size("l", MAX_PRIME_DEGREE)?;
    call.blame("l", primes::require_prime(&l.into()))?;
    let variable = curve.ring.free_name(&["x", "T"]);
    Value::try_list(watch::stage("isogenies", || count::kernels(curve, l))?.into_iter().map(|kernel| {
        let isogeny = curve.isogeny_with_kernel(&kernel)?;
        let arguments = [call.value("E").clone(), Value::polynomial(&curve.ring, &variable, kernel)?];
        Ok(Value::Isogeny(Derived::new(isogeny, "isogeny", arguments.map(|argument| ("", argument)))?))
    }))
}

fn isogeny(call: &mut Call) -> Outcome<Value> {
    let curve = call.curve("E")?;
    let kernel = call.value("kernel");
    curve.require_exact_field()?;
    if let Value::Number(from, _) = kernel {
        let f = if from.has_variable() {
            call.polynomials(["kernel"])?
        } else {
            return call.expected("kernel", "points or a polynomial");
        };
        let ring = call.blame("kernel", curve.ring.common(&f[0].base))?;
        let wide = curve.over(&ring)?;
        wide.require_exact_field()?;
        return made(call, call.blame("kernel", wide.checked_isogeny(&f[0].over(&ring)?.coefficients))?);
    }
    let mut wide = curve.clone();
    let mut points = Vec::new();
    let point = |value: &Value| match value {
        Value::Point(curve, point) => Some((curve.clone(), point.clone())),
        _ => None,
    };
    for (own, point) in call.one_or_many("kernel", ["points or a polynomial", "a point"], point)? {
        wide = same_curve(&wide, &own)?
            .map_or_else(|| call.blame("kernel", fail("the point is not on this curve")), Ok)?;
        points.push((own, point));
    }
    wide.require_exact_field()?;
    let generators = points.iter().map(|(own, point)| Ok(moved(&wide.ring, own, point)?.coordinates().cloned()));
    let psi = call.blame("kernel", wide.subgroup_polynomial(&generators.collect::<Outcome<Vec<_>>>()?))?;
    made(call, wide.isogeny_with_kernel(&psi)?)
}

/// The lines that build the ramified ring in which a supersingular lift has its kernel.
fn extension_advice(call: &Call, ring: &AnyRing, p: u32) -> String {
    let unused = |names: &[&str]| {
        let free: Vec<_> =
            names.iter().copied().filter(|name| call.interpreter.lookup(name).is_none()).chain([names[0]]).collect();
        ring.free_name(&free)
    };
    let curve = call.written("E");
    let big = unused(&["L", "L1", "L2"]);
    let u = unused(&["u", "u1", "u2"]);
    let extension = format!("{big} = ring({curve})[{u}]/(reverse(division_polynomial({curve}, {p}))({u}))");
    format!("build that extension and name the kernel:\n{extension}\nfrobenius_lift({curve}, kernel = 1/{u})")
}

fn frobenius_lift(call: &mut Call) -> Outcome<Value> {
    let curve = call.curve("E")?;
    let (ring, kernel) = match call.optional("kernel", Call::number)? {
        None => (curve.ring.clone(), None),
        Some((from, Element::Poly(f))) if from.has_variable() => {
            let (base, ring) = from
                .base()
                .map_or(Ok((from, curve.ring.clone())), |base| curve.ring.common(base).map(|ring| (base, ring)))?;
            let f = Polys(ring.clone()).try_map(f, |c| ring.embed(base, c))?;
            (ring, Some(GivenKernel::Polynomial(f)))
        }
        Some((from, t)) => {
            let ring = call.blame("kernel", curve.ring.common(from))?;
            let t = ring.embed(from, t)?;
            (ring, Some(GivenKernel::Abscissa(t)))
        }
    };
    if ring.has_variable() {
        let message = format!("frobenius_lift works over a p-adic ring or a number field, not over {}", ring.brief());
        return fail(message);
    }
    let wide = curve.map(&ring, |c| ring.embed(&curve.ring, c))?;
    let place = if call.has("p") && call.value("p").as_integer().is_none() { call.place("p", &ring)? } else { None };
    let prime =
        place.as_ref().map(PrimeOfReduction::Place).or(call.value("p").as_integer().map(PrimeOfReduction::Above));
    match lift::frobenius_lift(&wide, kernel.as_ref(), prime) {
        Err(error @ Error::Lift(LiftError::SupersingularKernel { p }))
            if ring.ramification() == 1 && !ring.is_zero(&ring.int(p.into())) =>
        {
            Err(Failure::from(error).hint(extension_advice(call, &ring, p)).into())
        }
        Err(error @ Error::Lift(LiftError::BadKernel(_))) => call.blame("kernel", Err(error)),
        isogeny => made(call, isogeny?),
    }
}
