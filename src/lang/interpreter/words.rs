//! Formulas in small integers, which need no value to be built. They have no effects, so a formula that turns out to be
//! of another kind is simply evaluated afresh.

use super::Interpreter;
use super::slot::on_words;
use crate::lang::syntax::{Expr, ExprKind, Literal};

/// The deepest nesting that is tried, so that the failed tries cost little.
const DEPTH: u32 = 6;

impl Interpreter {
    /// The value of a formula, if it and all its parts are integers that fit a word.
    #[inline]
    pub(super) fn word(&self, expr: &Expr) -> Option<i64> {
        self.word_within(expr, DEPTH)
    }

    #[inline]
    fn word_within(&self, expr: &Expr, depth: u32) -> Option<i64> {
        match &expr.kind {
            ExprKind::Literal(Literal::Small(n)) => Some(*n),
            ExprKind::Name(name) => self.inspect(name, |slot| slot.as_small())?,
            ExprKind::Group(_) | ExprKind::Sum(_) | ExprKind::Product(_) => {
                self.compound_word(expr, depth.checked_sub(1)?)
            }
            _ => None,
        }
    }

    fn compound_word(&self, expr: &Expr, depth: u32) -> Option<i64> {
        let (start, operands) = match &expr.kind {
            ExprKind::Sum(terms) => (0, terms),
            ExprKind::Product(factors) => (1, factors),
            ExprKind::Group(inner) => return self.word_within(inner, depth),
            _ => return None,
        };
        operands
            .iter()
            .try_fold(start, |value, (operator, operand)| on_words(*operator, value, self.word_within(operand, depth)?))
    }
}
