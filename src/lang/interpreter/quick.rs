//! Two short cuts for sums and products, which build no `Value` for the intermediate results: `word` for integers that
//! fit 64 bits, and `in_field` for elements of one finite field. Each gives `None` if the formula has any other part.
//! They have no side effects, so the formula is then simply evaluated in the usual way.

use super::Interpreter;
use super::lifting::Lifting;
use super::slot::{Slot, on_words};
use crate::algebra::field::in_field;
use crate::algebra::{AnyRing, Element, FiniteField, Ring, Scalar};
use crate::lang::syntax::{Expr, ExprKind, Literal, Operator};
use crate::lang::value::Value;
use std::sync::Arc;

/// The deepest nesting that is tried, so that the failed tries cost little.
const DEPTH: u32 = 6;

impl Interpreter {
    /// The value of a formula, if it and all its parts are integers that fit a word.
    #[inline(always)]
    pub(super) fn word(&self, expr: &Expr) -> Option<i64> {
        self.word_within(expr, DEPTH)
    }

    #[inline(always)]
    fn word_within(&self, expr: &Expr, depth: u32) -> Option<i64> {
        match &expr.kind {
            ExprKind::Literal(Literal::Small(n)) => Some(*n),
            ExprKind::Name(name) => self.at_hand(name)?.as_small(),
            ExprKind::Group(_) | ExprKind::Sum(_) | ExprKind::Product(_) => {
                self.compound_word(expr, depth.checked_sub(1)?)
            }
            _ => None,
        }
    }

    fn compound_word(&self, expr: &Expr, depth: u32) -> Option<i64> {
        let (mut value, operands) = match &expr.kind {
            ExprKind::Sum(terms) => (0, terms),
            ExprKind::Product(factors) => (1, factors),
            ExprKind::Group(inner) => return self.word_within(inner, depth),
            _ => return None,
        };
        for (operator, operand) in operands {
            value = on_words(*operator, value, self.word_within(operand, depth)?)?;
        }
        Some(value)
    }

    /// The finite field of a formula's first leaf, or of a name that follows one, as in `2*a`.
    fn leading_ring(&self, expr: &Expr) -> Option<&AnyRing> {
        match &expr.kind {
            ExprKind::Name(name) => match self.at_hand(name)? {
                Slot::Boxed(Value::Number(ring, _)) if ring.is_finite() => Some(ring),
                _ => None,
            },
            ExprKind::Group(inner) => self.leading_ring(inner),
            ExprKind::Sum(operands) | ExprKind::Product(operands) => self.leading_ring(&operands[0].1).or_else(|| {
                self.leading_ring(operands.get(1).map(|operand| &operand.1).filter(|second| second.name().is_some())?)
            }),
            _ => None,
        }
    }

    /// The value of a formula with only +, − and * on small integers and elements of `ring`, which is this `field`.
    /// One that no variable holds is put in `room`.
    #[inline(always)]
    fn scalar<'a, F: Ring>(
        &'a self,
        expr: &Expr,
        (ring, field): (&AnyRing, &F),
        depth: u32,
        room: &'a mut Option<F::El>,
    ) -> Option<&'a F::El>
    where
        Scalar: AsRef<F::El>,
    {
        *room = match &expr.kind {
            ExprKind::Literal(Literal::Small(n)) => Some(field.int(*n)),
            ExprKind::Name(name) => match self.at_hand(name)? {
                Slot::Boxed(Value::Number(own, a)) if own == ring => return Some(a.scalar().as_ref()),
                other => Some(field.int(other.as_small()?)),
            },
            _ => self.compound_scalar(expr, (ring, field), depth.checked_sub(1)?),
        };
        room.as_ref()
    }

    fn compound_scalar<F: Ring>(&self, expr: &Expr, both @ (_, field): (&AnyRing, &F), depth: u32) -> Option<F::El>
    where
        Scalar: AsRef<F::El>,
    {
        let operands = match &expr.kind {
            ExprKind::Sum(operands) | ExprKind::Product(operands) => operands,
            ExprKind::Group(inner) => return self.compound_scalar(inner, both, depth),
            _ => return None,
        };
        let step = |left: &F::El, (operator, operand): &(Operator, Expr)| {
            let mut room = None;
            let right = self.scalar(operand, both, depth, &mut room)?;
            match operator {
                Operator::Add => Some(field.add(left, right)),
                Operator::Subtract => Some(field.sub(left, right)),
                Operator::Multiply => Some(field.mul(left, right)),
                _ => None,
            }
        };
        let mut room = None;
        let first = self.scalar(&operands[0].1, both, depth, &mut room)?;
        match &operands[1..] {
            [second] => step(first, second),
            rest => rest.iter().try_fold(first.clone(), |value, operand| step(&value, operand)),
        }
    }

    /// The value of a sum or a product in a finite field, if that is all that it is.
    #[inline]
    pub(super) fn in_field(&self, expr: &Expr) -> Option<Slot> {
        let ring = self.leading_ring(expr).filter(|_| matches!(self.lifting, Lifting::Off))?;
        // In a large field the arithmetic is all the cost, and a try that fails would double it.
        let field = ring.finite_field()?;
        if field.has_large_elements() {
            return None;
        }
        let value =
            in_field!(field, |k| Arc::new(Element::Finite(self.compound_scalar(expr, (ring, k), DEPTH)?.into())));
        Some(Slot::Boxed(Value::Number(ring.clone(), value)))
    }
}
