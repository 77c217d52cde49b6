//! `a % n`, where a has powers that may be too large to write down.
//!
//! The parts of a are evaluated in their usual order, but its powers wait for n. If all turn out to be integers, or
//! polynomials over one exact field, each step is taken modulo n. Otherwise the steps are the usual ones.

use super::Interpreter;
use super::lifting::Lifting;
use super::slot::Slot;
use crate::algebra::{AnyRing, Polys, Quotient, Ring};
use crate::error::excerpt;
use crate::lang::failure::{Context, Failure, Outcome};
use crate::lang::source::Span;
use crate::lang::syntax::{Expr, ExprKind, Literal, Operator};
use crate::lang::value::Value;
use crate::lang::value::arithmetic::{common, power_mod};
use rug::Integer;

/// A power with a written exponent up to this is taken at once.
const SMALL_EXPONENT: i64 = 4096;

/// A formula whose operands are known, and whose operations are still to be done.
enum Pending {
    Value(Slot),
    Power {
        base: Box<Pending>,
        exponent: Slot,
        span: Span,
    },
    /// A sum or a product. Each operand has the operator before it, and the place of the formula up to its end.
    Run {
        first: Box<Pending>,
        rest: Vec<(Operator, Pending, Span)>,
    },
}

/// Whether a formula in +, − and * has a power whose exponent may be large.
fn has_large_power(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Power(parts) => !matches!(parts[1].kind, ExprKind::Literal(Literal::Small(..=SMALL_EXPONENT))),
        ExprKind::Group(inner) | ExprKind::Negate(inner) => has_large_power(inner),
        ExprKind::Sum(operands) | ExprKind::Product(operands) => {
            operands.iter().all(|(operator, _)| !operator.divides())
                && operands.iter().any(|(_, operand)| has_large_power(operand))
        }
        _ => false,
    }
}

/// The number of factors from the first on that are multiplied and then followed by `%`, if one has a large power.
pub fn dividend_len(factors: &[(Operator, Expr)]) -> Option<usize> {
    let len = factors.iter().position(|(operator, _)| operator.divides())?;
    let is_dividend = factors[len].0 == Operator::Remainder;
    (is_dividend && factors[..len].iter().any(|(_, factor)| has_large_power(factor))).then_some(len)
}

impl Pending {
    /// The ring in which all operands meet `ring`, if they are numbers and no exponent is negative.
    fn common_ring(&self, ring: AnyRing) -> Option<AnyRing> {
        match self {
            Self::Value(value) => ring.common(value.value().as_number()?.0).ok(),
            Self::Power { base, exponent, .. } => {
                base.common_ring(ring).filter(|_| exponent.value().as_integer().is_some_and(|e| *e >= 0))
            }
            Self::Run { first, rest } => {
                rest.iter().try_fold(first.common_ring(ring)?, |ring, (_, operand, _)| operand.common_ring(ring))
            }
        }
    }

    /// The value, where `power` takes the powers.
    fn value(self, power: &impl Fn(Slot, &Slot) -> Outcome<Slot>) -> Outcome<Slot> {
        match self {
            Self::Value(value) => Ok(value),
            Self::Power { base, exponent, span } => power(base.value(power)?, &exponent).at(span),
            Self::Run { first, rest } => {
                let mut total = first.value(power)?;
                for (operator, operand, span) in rest {
                    total = total.apply(operator, &operand.value(power)?).at(span)?;
                }
                Ok(total)
            }
        }
    }

    /// A value that is congruent to this one, and has no large power where the modulus allows that.
    fn congruent(self, modulus: &Value) -> Outcome<Slot> {
        let ring = modulus.as_number().filter(|(ring, n)| !ring.is_zero(n)).map(|(ring, _)| ring.clone());
        let Some(ring) = ring.and_then(|ring| self.common_ring(ring)) else {
            return self.value(&|base, exponent| base.apply(Operator::Power, exponent));
        };
        let is_polynomial = modulus.ring().is_some_and(|own| own.has_variable() && own.name() == ring.name());
        self.value(&|base, exponent| {
            let value = base.value();
            let exponent_value = exponent.value();
            match (value.as_integer(), exponent_value.as_integer(), modulus.as_integer()) {
                (Some(a), Some(e), Some(n)) if ring.is_integers() => {
                    Ok(Value::from(power_mod(a, e, &n.clone().abs())?).into())
                }
                (_, Some(e), _) if is_polynomial && let Some(power) = polynomial_power(&ring, &value, e, modulus)? => {
                    Ok(power.into())
                }
                _ => base.apply(Operator::Power, exponent),
            }
        })
    }
}

/// a^e modulo a polynomial of positive degree, if both lie in a `ring` of polynomials over an exact field.
fn polynomial_power(ring: &AnyRing, a: &Value, e: &Integer, modulus: &Value) -> Outcome<Option<Value>> {
    let ring = common([ring, AnyRing::rationals()])?;
    let Some(Polys(field)) = ring.polynomial_ring() else { return Ok(None) };
    let Some((from, a)) = a.as_number() else { return Ok(None) };
    let Some((own, f)) = modulus.as_number() else { return Ok(None) };
    let f = ring.embed(own, f)?;
    if !field.is_exact() || field.has_variable() || from.name() != ring.name() || f.poly().len() < 2 {
        return Ok(None);
    }
    let quotient = Quotient::new(field.clone(), Polys(field.clone()).monic(f.poly())?)?;
    let base = quotient.reduce(ring.embed(from, a)?.poly().clone());
    let mut power = quotient.one();
    for bit in (0..e.significant_bits()).rev() {
        crate::runtime::watch::checkpoint()?;
        // Outside a finite field the coefficients grow, so each product is checked.
        let square = ring.checked_mul(&power.clone().into(), &power.into())?;
        power = quotient.reduce(square.poly().clone());
        if e.get_bit(bit) {
            power = quotient.mul(&power, &base);
        }
    }
    Ok(Some(Value::number(&ring, power.into())))
}

impl Interpreter {
    fn pending_run(&mut self, first: Pending, start: Span, rest: &[(Operator, Expr)]) -> Outcome<Pending> {
        let operand = |(operator, expr): &(Operator, Expr)| Ok((*operator, self.pending(expr)?, start.to(expr.span)));
        Ok(Pending::Run { first: Box::new(first), rest: rest.iter().map(operand).collect::<Outcome<_>>()? })
    }

    fn pending(&mut self, expr: &Expr) -> Outcome<Pending> {
        match &expr.kind {
            _ if !has_large_power(expr) => self.operand(expr).map(Pending::Value),
            ExprKind::Power(parts) if !self.is_hidden_product(expr) => {
                let base = Box::new(self.pending(&parts[0])?);
                Ok(Pending::Power { base, exponent: self.compute(&parts[1])?, span: expr.span })
            }
            ExprKind::Group(inner) => self.pending(inner),
            ExprKind::Negate(inner) => {
                let first = Box::new(Pending::Value(Slot::Small(-1)));
                Ok(Pending::Run { first, rest: vec![(Operator::Multiply, self.pending(inner)?, expr.span)] })
            }
            ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                let first = self.pending(&operands[0].1)?;
                self.pending_run(first, expr.span, &operands[1..])
            }
            _ => self.operand(expr).map(Pending::Value),
        }
    }

    /// Whether powers may wait for their modulus here.
    pub(super) fn defers_powers(&self) -> bool {
        matches!(self.lifting, Lifting::Off)
    }

    /// `before * factors % modulus`, where `before` is the value of what the product has to the left, if anything.
    pub(super) fn remainder_of_powers(
        &mut self,
        before: Option<Slot>,
        factors: &[(Operator, Expr)],
        modulus: &Expr,
        span: Span,
    ) -> Outcome<Slot> {
        let dividend = match before {
            Some(before) => self.pending_run(Pending::Value(before), span, factors)?,
            None => {
                let first = self.pending(&factors[0].1)?;
                self.pending_run(first, span, &factors[1..])?
            }
        };
        let modulus = self.divisor(modulus)?;
        let dividend = dividend.congruent(&modulus.value())?;
        self.remainder(&dividend, &modulus, span)
    }

    /// `a % n`. For a fraction and an integer other systems give the residue, so that reading gets a warning.
    pub(super) fn remainder(&mut self, a: &Slot, n: &Slot, span: Span) -> Outcome<Slot> {
        let remainder = a.apply(Operator::Remainder, n)?;
        if let Slot::Boxed(fraction @ Value::Number(ring, _)) = a
            && ring.is_rationals()
            && let Some(fraction) = fraction.as_rational()
            && let Some(n) = n.value().as_integer().filter(|n| **n > 1)
            && fraction.denom().clone().gcd(n) == 1
        {
            let [above, below, n] = [fraction.numer(), fraction.denom(), n].map(|n| excerpt(&n.to_string()));
            let factor = if *fraction.numer() == 1 { String::new() } else { format!("{above}*") };
            let ending = if factor.is_empty() { String::new() } else { format!(" % {n}") };
            let warning = Failure::new(format!(
                "this is {}, the remainder of a fraction, and not a residue mod {n} as in GP and Sage",
                remainder.value().brief()
            ));
            self.warn_once(warning.hint(format!("the residue is {factor}power_mod({below}, -1, {n}){ending}")), span);
        }
        Ok(remainder)
    }
}
