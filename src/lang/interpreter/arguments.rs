//! The arguments of a call to a built-in, read by type.

use crate::algebra::{AnyRing, Element, Place};
use crate::count::CountedCurve;
use crate::lang::failure::{Context, Failure, Outcome, fail};
use crate::lang::source::Span;
use crate::lang::value::Signature;
use crate::lang::value::arithmetic::common;
use crate::lang::{Interpreter, Value};
use rug::{Integer, Rational};
use std::cell::Cell;
use std::sync::Arc;

/// One argument.
#[derive(Clone)]
pub struct Given {
    pub value: Value,
    pub span: Span,
    /// Whether it is written as a comparison.
    pub is_comparison: bool,
    /// Whether the built-in has looked at it.
    pub is_read: Cell<bool>,
}

/// A parameter of a built-in: its name, or in code that serves several built-ins its position from 0.
pub trait Parameter: Copy {
    fn position(self, signature: &Signature) -> usize;
}

impl Parameter for usize {
    fn position(self, _: &Signature) -> usize {
        self
    }
}

impl Parameter for &str {
    fn position(self, signature: &Signature) -> usize {
        signature.parameter_names().position(|name| name == self).expect("a built-in reads only what it declares")
    }
}

/// A call of a built-in.
pub struct Call<'a> {
    pub interpreter: &'a mut Interpreter,
    pub builtin: Signature,
    pub given: Vec<Option<Given>>,
}

/// A polynomial over a ring in which division works.
pub struct Polynomial {
    pub base: AnyRing,
    pub variable: String,
    pub coefficients: Vec<Element>,
}

impl Polynomial {
    /// The polynomial with its coefficients converted into `base`. Its variable is renamed if `base` has the name.
    pub fn over(&self, base: &AnyRing) -> Outcome<Self> {
        let coefficients =
            crate::algebra::Polys(base.clone()).try_map(&self.coefficients, |c| base.convert(&self.base, c))?;
        Ok(Self { base: base.clone(), variable: base.free_name(&[&self.variable, "T"]), coefficients })
    }

    /// Another polynomial in the same variable.
    pub fn like(&self, f: Vec<Element>) -> Outcome<Value> {
        Value::polynomial(&self.base, &self.variable, f)
    }
}

impl Call<'_> {
    fn argument(&self, k: impl Parameter) -> Option<&Given> {
        self.given.get(k.position(&self.builtin))?.as_ref()
    }

    pub fn has(&self, k: impl Parameter) -> bool {
        self.argument(k).is_some()
    }

    pub fn value(&self, k: impl Parameter) -> &Value {
        self.argument(k).inspect(|given| given.is_read.set(true)).map_or(&Value::Nothing, |given| &given.value)
    }

    /// Fails if the built-in has not looked at one of the optional arguments, so that none is ever ignored.
    /// A required one may go unread because the others settle the result, as in `contains([], v)`.
    pub fn require_all_read(&self) -> Outcome<()> {
        let is_unread = |&k: &usize| self.argument(k).is_some_and(|given| !given.is_read.get());
        (self.builtin.required()..self.given.len()).find(is_unread).map_or(Ok(()), |k| self.unused(k))
    }

    /// The error for an argument that means nothing together with the others.
    pub fn unused<T>(&self, k: impl Parameter) -> Outcome<T> {
        let parameter = self.builtin.parameter_names().nth(k.position(&self.builtin)).unwrap_or_default();
        let message = format!("{} has no use for the argument `{parameter}` here", self.builtin.name);
        self.blame(k, fail(message)).hint(format!("?{} says when it has", self.builtin.name))
    }

    /// An argument that names a prime: one exact number, or a list of them.
    pub fn prime_generators(&self, k: impl Parameter) -> Outcome<Vec<Value>> {
        let exact = |value: &Value| value.as_number().filter(|(ring, _)| ring.is_global()).map(|_| value.clone());
        self.one_or_many(k, ["a prime, or the generators of a prime ideal", "an exact number"], exact)
    }

    /// The prime of `ring` that an optional argument names. A finite field has none, and a p-adic ring its own.
    pub fn place(&self, k: impl Parameter, ring: &AnyRing) -> Outcome<Option<Place>> {
        let field = ring.constants().fractions();
        if field.prime().is_some() {
            self.blame(k, field.require_own_prime(self.optional(k, Call::integer)?))?;
            return Ok(field.is_local().then(|| Place::own(&field)).transpose()?);
        } else if !self.has(k) {
            return self.needs_prime(ring);
        }
        let values = self.prime_generators(k)?;
        let numbers: Vec<_> = values.iter().filter_map(Value::as_number).collect();
        let field = self.blame(k, common(numbers.iter().map(|number| number.0).chain([&field])))?;
        let generators = numbers.iter().map(|(from, a)| field.embed(from, a)).collect::<Result<Vec<_>, _>>()?;
        self.blame(k, Place::named(&field, &generators).map(Some))
    }

    /// The error for a first argument over an exact `ring`, where no prime is named.
    fn needs_prime<T>(&self, ring: &AnyRing) -> Outcome<T> {
        let is_curve = |value: &Value| matches!(value, Value::Curve(_));
        let has_curve =
            is_curve(self.value(0)) || matches!(self.value(0), Value::List(all) if all.iter().any(is_curve));
        if !has_curve {
            return fail(format!("{} is exact, and has a reduction at each prime", ring.brief()))
                .hint("add the prime: p = 3");
        }
        fail(format!("the curve is over {}, which is exact, and has a reduction at each prime", ring.brief()))
            .hint("for a curve over a finite field K, name the field: curve(K, …)")
            .hint("for a reduction, add the prime: p = 3")
    }

    /// The arguments that are given.
    pub fn values(&self) -> Vec<Value> {
        (0..self.given.len()).filter(|&k| self.has(k)).map(|k| self.value(k).clone()).collect()
    }

    /// The argument as it is written.
    pub fn written(&self, k: impl Parameter) -> &str {
        self.argument(k)
            .and_then(|given| self.interpreter.source().text.get(given.span.start..given.span.end))
            .unwrap_or_default()
    }

    /// Puts the place of an argument on a failure.
    pub fn blame<T>(&self, k: impl Parameter, result: impl Context<T>) -> Outcome<T> {
        result.amend(|failure| self.argument(k).into_iter().fold(failure, |failure, given| failure.at(given.span)))
    }

    /// Shows a warning about an argument.
    pub fn warn(&mut self, k: impl Parameter, warning: Failure) {
        if let Some(span) = self.argument(k).map(|given| given.span) {
            self.interpreter.warn_once(warning, span);
        }
    }

    /// The error for an argument that is not what the built-in wants.
    pub fn expected<T>(&self, k: impl Parameter, wanted: &str) -> Outcome<T> {
        let found = if self.value(k).as_rational().is_some() { self.value(k).brief() } else { self.value(k).kind() };
        let message = format!("{} expects {wanted} here, not {found}", self.builtin.name);
        self.blame(k, fail(message)).hint(format!("the call is {}", self.builtin))
    }

    /// The items of an argument that is a list, or else the argument alone, each read by `read`. `wanted` is the whole
    /// argument and `each` one item, as a message names them.
    pub fn one_or_many<T>(
        &self,
        k: impl Parameter,
        [wanted, each]: [&str; 2],
        read: impl Fn(&Value) -> Option<T>,
    ) -> Outcome<Vec<T>> {
        if self.value(k).count().is_none() {
            return read(self.value(k)).map_or_else(|| self.expected(k, wanted), |only| Ok(vec![only]));
        }
        let item = |(number, value): (usize, Value)| {
            let message = || format!("item {number} of the list is {}, and not {each}", value.kind());
            read(&value).map_or_else(|| self.blame(k, fail(message())), Ok)
        };
        (1..).zip(self.list(k)?).map(item).collect()
    }

    /// An optional argument, read by one of the methods below.
    pub fn optional<'s, T, P: Parameter>(
        &'s self,
        k: P,
        read: impl FnOnce(&'s Self, P) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.has(k).then(|| read(self, k)).transpose()
    }

    pub fn integer(&self, k: impl Parameter) -> Outcome<&Integer> {
        self.value(k).as_integer().map_or_else(|| self.expected(k, "an integer"), Ok)
    }

    /// An integer that is not negative, and at most `limit`.
    pub fn size(&self, k: impl Parameter, limit: usize) -> Outcome<usize> {
        match self.integer(k)? {
            n if *n < 0 => self.expected(k, "an integer that is not negative"),
            n if *n > limit => {
                let parameter = self.builtin.parameter_names().nth(k.position(&self.builtin)).unwrap_or_default();
                let name = &self.builtin.name;
                self.blame(k, fail(format!("the argument `{parameter}` of {name} is above the limit of {limit}")))
            }
            n => Ok(n.to_usize_wrapping()),
        }
    }

    pub fn rational(&self, k: impl Parameter) -> Outcome<Rational> {
        self.value(k).as_rational().map_or_else(|| self.expected(k, "a rational number"), Ok)
    }

    /// A truth value, which is false if it is left out.
    pub fn flag(&self, k: impl Parameter) -> Outcome<bool> {
        match self.value(k) {
            Value::Bool(truth) => Ok(*truth),
            _ if self.has(k) => self.expected(k, "true or false"),
            _ => Ok(false),
        }
    }

    pub fn text(&self, k: impl Parameter) -> Outcome<&str> {
        if let Value::Text(text) = self.value(k) { Ok(text) } else { self.expected(k, "a string") }
    }

    pub fn ring(&self, k: impl Parameter) -> Outcome<&AnyRing> {
        if let Value::Ring(ring) = self.value(k) { Ok(ring) } else { self.expected(k, "a ring") }
    }

    pub fn number(&self, k: impl Parameter) -> Outcome<(&AnyRing, &Element)> {
        self.value(k).as_number().map_or_else(|| self.expected(k, "an element of a ring"), Ok)
    }

    pub fn curve(&self, k: impl Parameter) -> Outcome<&Arc<CountedCurve>> {
        if let Value::Curve(curve) = self.value(k) { Ok(curve) } else { self.expected(k, "a curve") }
    }

    pub fn list(&self, k: impl Parameter) -> Outcome<Vec<Value>> {
        if self.value(k).count().is_some() { self.blame(k, self.value(k).stored()) } else { self.expected(k, "a list") }
    }

    /// Some arguments as polynomials over one field or p-adic ring. Constants count if one of them is a polynomial.
    pub fn polynomials<const N: usize>(&self, places: [impl Parameter; N]) -> Outcome<[Polynomial; N]> {
        let numbers = places.iter().map(|&k| self.number(k)).collect::<Outcome<Vec<_>>>()?;
        let ring = common(numbers.iter().map(|number| number.0).chain([AnyRing::rationals()]))?;
        let Some((polys, variable)) = ring.polynomial_ring().zip(ring.name()) else {
            return self.expected(places[0], "a polynomial");
        };
        let ring = ring.over(&polys.0.fractions())?;
        let base = ring.base().unwrap_or(&ring);
        let mut all =
            numbers.into_iter().map(|(from, f)| ring.embed(from, f)).collect::<Result<Vec<_>, _>>()?.into_iter();
        let mut next = || all.next().map(|f| f.poly().clone()).unwrap_or_default();
        Ok(places.map(|_| Polynomial { base: base.clone(), variable: variable.to_owned(), coefficients: next() }))
    }

    /// Applies a function of an element that has its value in the same ring.
    pub fn map_number(&self, f: impl FnOnce(&AnyRing, &Element) -> crate::error::Result<Element>) -> Outcome<Value> {
        let (ring, a) = self.number(0)?;
        Ok(Value::number(ring, f(ring, a)?))
    }
}
