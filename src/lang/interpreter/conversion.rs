//! `R(v)`: conversions into a ring, and the formulas, strings and error terms that are read in it.

use super::Interpreter;
use super::lifting::Lifting;
use crate::algebra::{AnyRing, Element, Ring};
use crate::error::excerpt;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::source::Span;
use crate::lang::syntax::{Expr, ExprKind, Literal, Statement, StatementKind, SuffixKind, parser};
use crate::lang::{Failure, Source, Value};
use rug::{Integer, Rational};

/// The digits of the ring in which `O(p^k)` is read, if no ring has that p.
const DEFAULT_DIGITS: i64 = 20;

/// Whether an expression has only numbers, operators, the names that `is_allowed` takes, and perhaps error terms.
pub(super) fn is_literal(expr: &Expr, has_errors: bool, is_allowed: &impl Fn(&str) -> bool) -> bool {
    let check = |expr| is_literal(expr, has_errors, is_allowed);
    match &expr.kind {
        ExprKind::Literal(literal) => matches!(literal, Literal::Small(_) | Literal::Integer(_)),
        ExprKind::Name(name) => is_allowed(name),
        ExprKind::Group(inner) | ExprKind::Negate(inner) => check(inner),
        ExprKind::List(items) => items.iter().all(check),
        ExprKind::Power(parts) => parts.iter().all(check),
        ExprKind::Product(operands) | ExprKind::Sum(operands) => operands.iter().all(|operand| check(&operand.1)),
        ExprKind::Chain(head, suffixes) => {
            head.name().is_some_and(|name| has_errors && &**name == "O" || is_allowed(name))
                && suffixes
                    .iter()
                    .all(|suffix| matches!(&suffix.kind, SuffixKind::Call(all) if all.iter().all(|a| check(&a.value))))
        }
        _ => false,
    }
}

/// The integer that a string spells in hexadecimal, in groups as standards and OpenSSL print it, if it has that form.
fn hexadecimal(ring: &AnyRing, text: &str) -> Option<Outcome<Element>> {
    let text = text.trim();
    let is_separator = |c: char| c == ':' || c.is_whitespace();
    let unprefixed = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    let digits: String = unprefixed.unwrap_or(text).split(is_separator).collect();
    let n =
        Integer::from_str_radix(&digits, 16).ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some(if unprefixed.is_none() && !text.contains(':') && digits.bytes().all(|byte| byte.is_ascii_digit()) {
        fail("these groups of digits could be decimal or hexadecimal")
            .hint("put 0x before them, or leave out the spaces")
    } else if ring.base().is_some() {
        fail(format!("a hexadecimal string is an integer, and {} has a generator", ring.brief()))
            .hint("from_integer(K, ZZ(\"…\")) reads its digits as coefficients")
    } else {
        Ok(ring.integer(&n))
    })
}

/// A way to read a string that is also hexadecimal.
struct Notation {
    meaning: &'static str,
    /// How agm writes the number that is meant.
    formula: String,
}

/// What a hexadecimal string like `1e5` or `0b101` is in other languages.
fn other_notation(text: &str) -> Option<Notation> {
    let is_decimal = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if let Some(bits) = text.strip_prefix("0b").or(text.strip_prefix("0B")) {
        let n = Integer::from_str_radix(bits, 2).ok()?;
        return Some(Notation { meaning: "a binary number", formula: excerpt(&n.to_string()) });
    }
    let (mantissa, exponent) = text.split_once(['e', 'E'])?;
    // A long exponent is far more likely the rest of a hexadecimal number.
    (is_decimal(mantissa) && is_decimal(exponent) && exponent.len() <= 6).then(|| Notation {
        meaning: "a multiple of a power of ten",
        formula: if mantissa == "1" {
            format!("10^{exponent}")
        } else {
            format!("{}*10^{exponent}", excerpt(mantissa))
        },
    })
}

impl Interpreter {
    /// Evaluates with the generators of `ring` that `is_wanted` takes standing for themselves.
    fn evaluate_in(&mut self, ring: &AnyRing, expr: &Expr, is_wanted: impl Fn(&str) -> bool) -> Outcome<Value> {
        let named = ring.tower().filter_map(|ring| Some((ring.name().filter(|name| is_wanted(name))?, ring)));
        let generators =
            named.map(|(name, ring)| Ok((name.into(), Value::Number(ring.clone(), ring.generator()?.into()))));
        let generators = generators.collect::<Outcome<_>>()?;
        let outer = self.literal_ring.replace(ring.clone());
        let value = self.with_locals(generators, |this| this.evaluate(expr));
        self.literal_ring = outer;
        value
    }

    /// Evaluates an argument that is meant for `ring`, whose generators have their names where those are free.
    pub(super) fn evaluate_near(&mut self, ring: &AnyRing, expr: &Expr) -> Outcome<Value> {
        let lifting = if ring.constants().is_local() { Lifting::Into(ring.constants().clone()) } else { Lifting::Off };
        self.with_lifting(lifting, |this| this.evaluate_with_generators(ring, expr))
    }

    fn evaluate_with_generators(&mut self, ring: &AnyRing, expr: &Expr) -> Outcome<Value> {
        let stands_in = |level: &AnyRing| {
            let name = level.name()?;
            let is_residue = |value: Value| {
                value.as_generator(name).is_some_and(|own| level.residue_field().is_ok_and(|field| field == own))
            };
            self.lookup(name).is_none_or(is_residue).then(|| name.to_owned())
        };
        let names: Vec<_> = ring.tower().filter_map(stands_in).collect();
        let is_generator =
            |name: &str| ring.has_name(name) || self.lookup(name).is_some_and(|v| v.as_generator(name).is_some());
        // In any other formula a bound name keeps its value, which a function in it may need.
        let is_plain = is_literal(expr, true, &is_generator);
        let names: Vec<_> = names.into_iter().filter(|name| is_plain || self.lookup(name).is_none()).collect();
        self.evaluate_in(ring, expr, |name| names.iter().any(|wanted| wanted == name))
    }

    /// The element that a string spells: in the generators of `ring`, or else in hexadecimal.
    fn read_string(&mut self, ring: &AnyRing, text: &str, span: Span) -> Outcome<Element> {
        let error = match self.read_element(ring, text) {
            Ok(element) => return Ok(element),
            Err(error) => error,
        };
        let element = hexadecimal(ring, text).unwrap_or(Err(error))?;
        if let Some(other) = other_notation(text.trim()) {
            let warning = Failure::new(format!("this string is read as hexadecimal, and is not {}", other.meaning));
            let hint = format!("for that write {}; \"0x{}\" is hexadecimal", other.formula, excerpt(text.trim()));
            self.warn_once(warning.hint(hint), span);
        }
        Ok(element)
    }

    /// The built-in `O`, if `head` calls it in a string for a p-adic ring. There no variable or generator hides it.
    pub(super) fn error_term_in_string(&self, head: &Expr) -> Option<Value> {
        let is_padic = self.is_reading_string && self.literal_ring.as_ref().is_some_and(|ring| !ring.is_exact());
        self.library.value(head.name().filter(|name| is_padic && name.text() == "O")?)
    }

    /// `ring(value)`, where the value is written at `span`.
    pub(super) fn convert(&mut self, ring: &AnyRing, value: &Value, span: Span) -> Outcome<Value> {
        let element = match (value, ring.base()) {
            (Value::Number(from, a), _) => ring.convert(from, a)?,
            (Value::Text(text), _) => self.read_string(ring, text, span)?,
            (Value::List(items), Some(base)) if !ring.is_fraction_field() => {
                let coefficient = |item: &Value| match item.as_number() {
                    Some((from, c)) => Ok(base.convert(from, c)?),
                    None => fail(format!("a coefficient cannot be {}", item.kind())),
                };
                ring.compose(items.iter().map(coefficient).collect::<Outcome<_>>()?)?
            }
            (Value::Curve(curve), _) => return Ok(curve.over(&ring.fractions())?.into()),
            _ => {
                return fail(format!("{} cannot be converted into {}", value.kind(), ring.brief()))
                    .hint("point(E, P) moves a point to another ring's curve");
            }
        };
        Ok(Value::number(ring, element))
    }

    /// The element that a string spells in the generators of `ring`.
    fn read_element(&mut self, ring: &AnyRing, text: &str) -> Outcome<Element> {
        let source = Source::new("<string>", text);
        let block = parser::parse(&source).amend(|failure| failure.leaving(&source, None))?;
        match &block[..] {
            [Statement { kind: StatementKind::Expression(expr), .. }]
                if is_literal(expr, true, &|name| ring.has_name(name)) =>
            {
                self.sources.push(source.clone());
                self.is_reading_string = true;
                let value = self.evaluate_in(ring, expr, |_| true);
                self.is_reading_string = false;
                self.sources.pop();
                let value = value.amend(|failure| failure.leaving(&source, None))?;
                let (from, a) = value.as_number().ok_or_else(|| Failure::new("the string is not one element"))?;
                Ok(ring.convert(from, a)?)
            }
            _ => fail(format!("the string must have only numbers and the generators of {}", ring.brief())),
        }
    }

    /// O(p^k): a zero of that precision, in the p-adic ring that is most likely meant.
    pub fn error_term(&mut self, p: &Integer, k: &Rational) -> Outcome<Value> {
        let context = self.literal_ring.iter().flat_map(AnyRing::tower).filter(|ring| ring.is_local()).cloned();
        let mut rings = context.chain(self.state().local_rings.clone()).filter(|ring| ring.prime() == Some(p));
        let ring = if *k.denom() != 1 {
            let ramified = rings.find(|ring| ring.ramification() > 1);
            ramified.ok_or_else(|| Failure::new("a fractional precision needs a ramified ring"))?
        } else if let Some(ring) = rings.find(|ring| ring.precision_cap().is_some_and(|cap| *k <= cap)) {
            ring.ground().clone()
        } else {
            let digits = (k.numer().clone() + DEFAULT_DIGITS).max(DEFAULT_DIGITS.into());
            AnyRing::prime_field(p)?.unramified(&digits)?
        };
        Ok(Value::number(&ring, ring.truncate(&ring.zero(), k)?))
    }
}
