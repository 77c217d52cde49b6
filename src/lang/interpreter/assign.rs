//! Assignments. A list or a string that is extended, or of which an entry is set, changes in place.
//!
//! All that can fail or take long comes first, and the variable then changes in one step. So it has a whole value
//! wherever an interrupt falls.

use super::Interpreter;
use super::lifting::Lifting;
use super::slot::Slot;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::name::Name;
use crate::lang::syntax::{Expr, ExprKind, Operator, Target};
use crate::lang::value::edit::Edit;
use crate::lang::value::{Value, arithmetic};

/// The variable of a target that is no list of names, and the indices of its entry.
fn place(target: &Target) -> Option<(&Name, &[Expr])> {
    match target {
        Target::Name(name) => Some((name, &[])),
        Target::Entry(name, indices) => Some((name, indices)),
        Target::List(_) => None,
    }
}

/// The edit that gives `left operator right`.
fn updated(left: &Value, operator: Operator, right: &Value) -> Outcome<Edit> {
    match Edit::appending(left, right)?.filter(|_| operator == Operator::Add) {
        Some(edit) => Ok(edit),
        None => arithmetic::apply(operator, left, right).map(Edit::Replace),
    }
}

impl Interpreter {
    /// Changes a variable or an entry of it by the edit that `plan` makes for what is there.
    fn modify(&mut self, name: &Name, indices: &[Expr], plan: impl FnOnce(&Value) -> Outcome<Edit>) -> Outcome<()> {
        let indices = indices.iter().map(|index| self.evaluate(index)).collect::<Outcome<Vec<_>>>()?;
        let whole = self.variable(name)?.into_value();
        let (path, part) = whole.locate(&indices)?;
        match plan(part)? {
            Edit::Replace(value) if path.is_empty() => self.bind(name, value),
            edit => {
                whole.admit(path.len(), part, &edit)?;
                self.edit_variable(name, whole, path, edit);
            }
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, target: &Target, value: Slot) -> Outcome<()> {
        match target {
            Target::Name(name) => self.bind(name, value),
            Target::Entry(name, indices) => self.modify(name, indices, |_| Ok(Edit::Replace(value.into_value())))?,
            Target::List(targets) => {
                let value = value.into_value();
                if value.count().is_none_or(|count| count != targets.len()) {
                    return fail(format!("expected a list of {} items, not {}", targets.len(), value.brief()));
                }
                targets.iter().zip(value.items()?).try_for_each(|(target, item)| self.assign(target, item.into()))?;
            }
        }
        Ok(())
    }

    /// `target += right` and its like.
    pub(super) fn update(&mut self, target: &Target, operator: Operator, right: Slot) -> Outcome<()> {
        let Some((name, indices)) = place(target) else { return fail("a list of names takes `=` only") };
        let may_append = matches!(right, Slot::Boxed(Value::List(_) | Value::Range(_) | Value::Text(_)));
        if indices.is_empty() && !(may_append && matches!(self.lifting, Lifting::Off)) {
            let left = self.variable(name).and_then(|left| self.as_operand(left))?;
            return left.apply(operator, &right).map(|result| self.bind(name, result));
        }
        self.modify(name, indices, |left| updated(left, operator, &right.value()))
    }

    /// Whether `terms` are `name + …` or `name[…] + …` for a variable that is a list or a string.
    fn may_extend(&self, name: &Name, terms: &[(Operator, Expr)]) -> bool {
        let head = match &terms[0].1.kind {
            ExprKind::Chain(head, _) => head.name(),
            _ => terms[0].1.name(),
        };
        head == Some(name)
            && matches!(self.at_hand(name), None | Some(Slot::Boxed(Value::List(_) | Value::Text(_))))
            && matches!(self.find(name), Some(Slot::Boxed(Value::List(_) | Value::Text(_))))
            && matches!(self.lifting, Lifting::Off)
            && terms.iter().all(|(sign, _)| *sign == Operator::Add)
    }

    /// The sum of the terms after the first, which is a list or a string.
    fn addend(&mut self, first: &Value, terms: &[(Operator, Expr)]) -> Outcome<Value> {
        let mut addend = None;
        for (_, term) in &terms[1..] {
            let value = self.evaluate(term)?;
            let sum = match &addend {
                Some(before) => arithmetic::apply(Operator::Add, before, &value),
                None => updated(first, Operator::Add, &value).map(|_| value),
            };
            addend = Some(sum.at(terms[0].1.span.to(term.span))?);
        }
        Ok(addend.unwrap_or(Value::Nothing))
    }

    /// `target = expr`. With the target as its first term, a sum is an update and need not copy it.
    pub(super) fn assign_expression(&mut self, target: &Target, expr: &Expr) -> Outcome<()> {
        let (name, indices, terms) = match (place(target), &expr.kind) {
            (Some((name, indices)), ExprKind::Sum(terms)) if self.may_extend(name, terms) => (name, indices, terms),
            _ => return self.compute(expr).and_then(|value| self.assign(target, value)),
        };
        let first = match self.compute(&terms[0].1)? {
            Slot::Boxed(first @ (Value::List(_) | Value::Text(_))) => first,
            other => {
                let sum = self.sum_from(other, terms).at(expr.span)?;
                return self.assign(target, sum);
            }
        };
        let addend = self.addend(&first, terms)?;
        self.modify(name, indices, move |old| match old.shares_storage_with(&first) {
            true => updated(old, Operator::Add, &addend),
            false => arithmetic::apply(Operator::Add, &first, &addend).map(Edit::Replace),
        })
    }
}
