//! Formulas that are read into a p-adic ring R, where values of its residue field K may stand in them.
//!
//! `Zq(K, m)` prints its elements with the name of K's generator, so in `R(k*z + 7)` the arithmetic must not
//! happen in K. Each operand from K is lifted first. A function computes in K as it always does, so its result is
//! refused if it may have been reduced mod p.

use super::Interpreter;
use super::slot::Slot;
use crate::algebra::AnyRing;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::syntax::Expr;

/// The built-ins that are part of a formula: they mean in R what they mean in K.
const FORMULA_BUILTINS: [&str; 9] = ["sum", "product", "inverse", "sqrt", "frobenius", "norm", "trace", "log", "exp"];

/// What happens to an operand that lies in a finite field.
#[derive(Clone, Default)]
pub enum Lifting {
    /// Nothing.
    #[default]
    Off,
    /// It is lifted to this ring.
    Into(AnyRing),
    /// It is noted, inside a call whose result is to be lifted.
    Watching { has_reduced: bool },
}

/// Whether a value is or holds one that `ring` would lift.
fn holds_residue(ring: &AnyRing, value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().any(|item| holds_residue(ring, item)),
        Value::Number(from, _) => {
            from.constants().is_finite() && ring.residue_field().is_ok_and(|field| field.contains(from.constants()))
        }
        _ => false,
    }
}

/// The value with each residue in it lifted to `ring`.
fn lifted(ring: &AnyRing, value: Value) -> Outcome<Value> {
    match &value {
        _ if !holds_residue(ring, &value) => Ok(value),
        Value::Number(from, a) => {
            let lowest = ring.tower().filter(|level| holds_residue(level, &value)).last().unwrap_or(ring);
            Ok(Value::number(&lowest.with_variables_of(from)?, lowest.lift_function(from, a)?))
        }
        _ => Value::try_list(value.items()?.map(|item| lifted(ring, item))),
    }
}

impl Interpreter {
    /// Runs `work` with another treatment of residues.
    pub(super) fn with_lifting<T>(&mut self, lifting: Lifting, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.lifting, lifting);
        let result = work(self);
        self.lifting = outer;
        result
    }

    /// A value as the operand of an operator.
    #[inline]
    pub(super) fn as_operand(&mut self, value: Slot) -> Outcome<Slot> {
        match value {
            Slot::Boxed(value) if !matches!(self.lifting, Lifting::Off) => self.lift_operand(value).map(Slot::Boxed),
            _ => Ok(value),
        }
    }

    pub(super) fn lift_operand(&mut self, value: Value) -> Outcome<Value> {
        match &mut self.lifting {
            Lifting::Off => {}
            Lifting::Into(ring) => return lifted(ring, value),
            Lifting::Watching { has_reduced } => {
                let is_finite = |value: &Value| value.as_number().is_some_and(|(ring, _)| ring.constants().is_finite());
                *has_reduced |=
                    is_finite(&value) || matches!(&value, Value::List(items) if items.iter().any(is_finite));
            }
        }
        Ok(value)
    }

    #[inline]
    pub(super) fn operand(&mut self, expr: &Expr) -> Outcome<Slot> {
        let value = self.compute(expr)?;
        self.as_operand(value)
    }

    /// Whether the arguments of a built-in are operands.
    pub(super) fn takes_operands(&self, builtin: &str) -> bool {
        matches!(self.lifting, Lifting::Into(_)) && FORMULA_BUILTINS.contains(&builtin)
    }

    /// Runs a call that is not part of the formula round it.
    pub(super) fn outside_formula(&mut self, call: impl FnOnce(&mut Self) -> Outcome<Slot>) -> Outcome<Slot> {
        let Lifting::Into(ring) = &self.lifting else { return call(self) };
        let ring = ring.clone();
        let (value, after) =
            self.with_lifting(Lifting::Watching { has_reduced: false }, |this| (call(this), this.lifting.clone()));
        let value = value?;
        if matches!(after, Lifting::Watching { has_reduced: true }) && holds_residue(&ring, &value.value()) {
            return fail(format!("this call computes mod p, inside a formula that is read into {}", ring.brief()))
                .hint("pass it lifted values, as in f(R(z)); or write R(K(f(z))) for the lift of the residue");
        }
        Ok(value)
    }
}
