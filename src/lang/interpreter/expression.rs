//! Evaluating expressions.

use super::lifting::Lifting;
use super::{Interpreter, stack_address};
use crate::algebra::{AnyRing, Error, excerpt, watch};
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::parser::ambiguous_division;
use crate::lang::syntax::{
    Argument, Clause, Comparison, Expr, ExprKind, Name, Operator, Span, Suffix, SuffixKind, Target,
};
use crate::lang::value::List;
use crate::lang::{Failure, Value, arithmetic, builtins, compare, suggest};
use std::sync::Arc;

/// The names that have a value without being variables or functions.
fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "ZZ" => Value::Ring(AnyRing::integers().clone()),
        "QQ" => Value::Ring(AnyRing::rationals().clone()),
        "infinity" => Value::AtLeast(None),
        "nothing" => Value::Nothing,
        _ => Value::Builtin(builtins::find(name)?),
    })
}

fn names_in(target: &Target) -> Vec<(Name, Value)> {
    match target {
        Target::Name(name) => vec![(name.clone(), Value::Nothing)],
        Target::Entry(..) => Vec::new(),
        Target::List(targets) => targets.iter().flat_map(names_in).collect(),
    }
}

impl Interpreter {
    pub(super) fn variable(&self, name: &str) -> Outcome<Value> {
        self.lookup(name).or_else(|| constant(name)).ok_or_else(|| {
            let variables = [self.state().variables(), self.locals.clone()].concat();
            let advice = suggest::for_name(name, &variables.iter().map(|variable| &*variable.0).collect::<Vec<_>>());
            advice.into_iter().fold(Failure::new(format!("unknown name `{}`", excerpt(name))), Failure::hint).into()
        })
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> Outcome<bool> {
        match self.with_lifting(Lifting::Off, |this| this.evaluate(expr))? {
            Value::Bool(truth) => Ok(truth),
            other => fail(format!("expected true or false, not {}", other.kind())).at(expr.span),
        }
    }

    pub(super) fn evaluate(&mut self, expr: &Expr) -> Outcome<Value> {
        if self.stack_start.abs_diff(stack_address()) > self.stack_bytes / 4 * 3 {
            return Err(Error::limit("the depth of recursion", "the stack")).at(expr.span);
        }
        self.dispatch(expr).at(expr.span)
    }

    fn dispatch(&mut self, expr: &Expr) -> Outcome<Value> {
        match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Name(name) => self.variable(name),
            ExprKind::Group(inner) => self.evaluate(inner),
            ExprKind::List(items) => Value::try_list(items.iter().map(|item| self.evaluate(item))),
            ExprKind::Comprehension(item, clauses) => {
                let mut list = List::default();
                self.comprehend(item, clauses, &mut list).map(|()| list.into())
            }
            ExprKind::Chain(head, suffixes) => self.chain(head, suffixes, None),
            ExprKind::Power(parts) => match &parts[0].kind {
                ExprKind::Chain(head, suffixes) => self.chain(head, suffixes, Some(&parts[1])),
                _ => self.evaluate(&parts[0]).and_then(|base| self.raised(base, Some(&parts[1]))),
            },
            ExprKind::Negate(operand) => arithmetic::negate(&self.operand(operand)?),
            ExprKind::Product(factors) => self.product(factors),
            ExprKind::Sum(terms) => self.sum(terms),
            ExprKind::Range(ends) => self.range(ends),
            ExprKind::Compare(first, rest) => self.compare(first, rest).map(Value::Bool),
            ExprKind::Not(operand) => Ok(Value::Bool(!self.truth(operand)?)),
            ExprKind::And(operands) => self.first_with(operands, false).map(|found| Value::Bool(!found)),
            ExprKind::Or(operands) => self.first_with(operands, true).map(Value::Bool),
            ExprKind::If(branches, otherwise) => {
                for (condition, block) in branches {
                    if self.truth(condition)? {
                        return self.block(block);
                    }
                }
                self.block(otherwise)
            }
            ExprKind::Equation(_) => fail("only curve(…) takes an equation").hint("a comparison is written =="),
        }
    }

    /// Whether an operand has this truth value. Those after it are not evaluated.
    fn first_with(&mut self, operands: &[Expr], wanted: bool) -> Outcome<bool> {
        operands.iter().try_fold(false, |found, operand| Ok(found || self.truth(operand)? == wanted))
    }

    fn range(&mut self, ends: &[Expr; 2]) -> Outcome<Value> {
        let mut end = |expr: &Expr| match self.evaluate(expr)? {
            value if value.as_integer().is_some() => Ok(value.as_integer().cloned().unwrap_or_default()),
            other => fail(format!("a range runs between integers, and this is {}", other.kind())).at(expr.span),
        };
        Ok(Value::Range(Arc::new([end(&ends[0])?, end(&ends[1])?])))
    }

    fn compare(&mut self, first: &Expr, rest: &[(Comparison, Expr)]) -> Outcome<bool> {
        let mut left = self.evaluate(first)?;
        for (comparison, expr) in rest {
            let right = self.evaluate(expr)?;
            if !compare::holds(*comparison, &left, &right)? {
                self.mismatch = Some([left, right]);
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn comprehend(&mut self, item: &Expr, clauses: &[Clause], list: &mut List) -> Outcome<()> {
        let Some((clause, inner)) = clauses.split_first() else { return list.push(self.evaluate(item)?) };
        let all = self.evaluate(&clause.items)?;
        let total = all.count().unwrap_or_default();
        if clauses.iter().all(|clause| clause.condition.is_none()) {
            List::reserve(total.to_f64())?;
        }
        self.with_locals(names_in(&clause.target), |this| {
            for (done, value) in all.items().at(clause.items.span)?.enumerate() {
                watch::progress(done, total.to_usize().unwrap_or(usize::MAX))?;
                this.assign(&clause.target, value)?;
                if clause.condition.as_ref().map_or(Ok(true), |condition| this.truth(condition))? {
                    this.comprehend(item, inner, list)?;
                }
            }
            Ok(())
        })
    }

    fn raised(&mut self, base: Value, exponent: Option<&Expr>) -> Outcome<Value> {
        let Some(exponent) = exponent else { return Ok(base) };
        arithmetic::apply(Operator::Power, &self.as_operand(base)?, &self.evaluate(exponent)?)
    }

    /// The brackets of `x(x - 1)(x - 2)`, if x is a generator.
    fn bracketed_factors<'a>(&self, head: &Expr, suffixes: &'a [Suffix]) -> Option<Vec<&'a Expr>> {
        let factor = |suffix: &'a Suffix| match &suffix.kind {
            SuffixKind::Call(arguments) => match &arguments[..] {
                [Argument { name: None, value, .. }] => Some(value),
                _ => None,
            },
            _ => None,
        };
        let name = head.name()?;
        self.lookup(name)?.as_generator(name)?;
        suffixes.iter().map(factor).collect()
    }

    /// A head with its calls, indices and fields, and the power of the last factor.
    fn chain(&mut self, head: &Expr, suffixes: &[Suffix], exponent: Option<&Expr>) -> Outcome<Value> {
        let Some(factors) = self.bracketed_factors(head, suffixes) else {
            let value = self.callee(head, &suffixes[0])?;
            let value = self.suffixes(value, head.span, suffixes)?;
            return self.raised(value, exponent);
        };
        factors.iter().enumerate().try_fold(self.operand(head)?, |product, (k, factor)| {
            let factor = self.operand(factor)?;
            arithmetic::apply(
                Operator::Multiply,
                &product,
                &self.raised(factor, exponent.filter(|_| k + 1 == factors.len()))?,
            )
        })
    }

    /// The head of a chain. A variable that cannot be called does not hide the built-in of its name.
    fn callee(&mut self, head: &Expr, first: &Suffix) -> Outcome<Value> {
        let value = self.evaluate(head)?;
        let hidden = head.name().filter(|_| matches!(first.kind, SuffixKind::Call(_)) && !value.is_callable());
        Ok(hidden.and_then(|name| builtins::find(name)).map_or(value, Value::Builtin))
    }

    pub(super) fn suffixes(&mut self, mut value: Value, start: Span, suffixes: &[Suffix]) -> Outcome<Value> {
        let mut was_evaluated = false;
        for suffix in suffixes {
            let (span, is_function) =
                (start.to(suffix.span), matches!(&value, Value::Number(ring, _) if ring.has_variable()));
            value = match (&suffix.kind, &value) {
                (SuffixKind::Call(_), Value::Number(..)) if was_evaluated => {
                    fail("this is ambiguous: the second bracket may be a factor or an argument")
                        .hint("a product is written f(a)*(b)")
                }
                (SuffixKind::Call(arguments), _) => self.call(&value, arguments),
                (SuffixKind::Index(index), Value::Ring(base)) => self.adjoin(base, index),
                (SuffixKind::Index(index), _) => self.evaluate(index).and_then(|index| value.entry(&index)),
                (SuffixKind::Field(name), _) => value.field(name),
            }
            .at(span)?;
            was_evaluated = is_function;
        }
        Ok(value)
    }

    /// Whether an operand is a product that is written without `*`.
    fn is_hidden_product(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Chain(head, suffixes) => self.bracketed_factors(head, suffixes).is_some(),
            ExprKind::Power(parts) => self.is_hidden_product(&parts[0]),
            ExprKind::Negate(operand) => self.is_hidden_product(operand),
            _ => false,
        }
    }

    pub(super) fn product(&mut self, factors: &[(Operator, Expr)]) -> Outcome<Value> {
        let first = &factors[0].1;
        factors[1..].iter().try_fold(self.operand(first)?, |product, (operator, factor)| {
            watch::checkpoint()?;
            match &product {
                Value::Ring(ring) if *operator == Operator::Divide => self.quotient(ring, factor),
                Value::Builtin(_) => arithmetic::apply(*operator, &product, &self.evaluate(factor).unwrap_or(1.into())),
                _ if operator.divides() && self.is_hidden_product(factor) => {
                    Err(ambiguous_division(factor.span).into())
                }
                _ if *operator == Operator::FloorDivide
                    && factor.name().is_some_and(|name| self.variable(name).is_err()) =>
                {
                    self.evaluate(factor).hint("after code, // is floor division; a comment there begins with #")
                }
                _ => self.operand(factor).and_then(|factor| arithmetic::apply(*operator, &product, &factor)),
            }
            .at(first.span.to(factor.span))
        })
    }
}
