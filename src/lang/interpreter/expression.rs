//! Evaluating expressions.
//!
//! `compute` gives a `Slot`, in which a small integer is not boxed (`slot.rs`), and `evaluate` gives a `Value`.
//! `operand` is `compute` for an operand of an operator, which may have to be lifted to a p-adic ring (`lifting.rs`).
//! `word` and `in_field` are the short cuts of `quick.rs`. A *chain* is a head with calls, indices and fields after it,
//! as in `f(a)[1].x`.

use super::lifting::Lifting;
use super::slot::{self, Slot};
use super::{Interpreter, remainder, stack_address, suggest};
use crate::error::Error;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::name::Name;
use crate::lang::source::Span;
use crate::lang::syntax::parser::ambiguous_division;
use crate::lang::syntax::{Argument, Block, Clause, Comparison, Expr, ExprKind, Operator, Suffix, SuffixKind, Target};
use crate::lang::value::{IntegerRange, List};
use std::sync::Arc;

fn truth(holds: bool) -> Slot {
    Slot::Boxed(Value::Bool(holds))
}

fn names_in(target: &Target) -> Vec<(Name, Value)> {
    match target {
        Target::Name(name) => vec![(name.clone(), Value::Nothing)],
        Target::Entry(..) => Vec::new(),
        Target::List(targets) => targets.iter().flat_map(names_in).collect(),
    }
}

impl Interpreter {
    pub(super) fn truth(&mut self, expr: &Expr) -> Outcome<bool> {
        if let (ExprKind::Compare(first, rest), Lifting::Off) = (&expr.kind, &self.lifting) {
            return self.compare(first, rest).at(expr.span);
        }
        match self.with_lifting(Lifting::Off, |this| this.compute(expr))? {
            Slot::Boxed(Value::Bool(truth)) => Ok(truth),
            other => fail(format!("expected true or false, not {}", other.value().kind())).at(expr.span),
        }
    }

    pub(super) fn evaluate(&mut self, expr: &Expr) -> Outcome<Value> {
        self.compute(expr).map(Slot::into_value)
    }

    /// A value that has items, or a finite field.
    pub(super) fn items(&mut self, expr: &Expr) -> Outcome<Value> {
        let all = self.evaluate(expr)?;
        if !matches!(&all, Value::Ring(ring) if ring.is_finite()) {
            drop(all.items().at(expr.span)?);
        }
        Ok(all)
    }

    /// The value of an expression, which is not boxed if it is a small integer.
    #[inline(always)]
    pub(super) fn compute(&mut self, expr: &Expr) -> Outcome<Slot> {
        match self.word(expr) {
            Some(n) => Ok(Slot::Small(n)),
            None => self.compute_any(expr),
        }
    }

    pub(super) fn compute_any(&mut self, expr: &Expr) -> Outcome<Slot> {
        let result = match &expr.kind {
            ExprKind::Literal(literal) => Ok(literal.into()),
            ExprKind::Name(name) => self.read(name),
            _ if self.stack_start.abs_diff(stack_address()) > self.stack_bytes / 4 * 3 => {
                Err(Error::limit("the depth of recursion", "the stack").into())
            }
            ExprKind::Group(inner) => self.compute(inner),
            ExprKind::Chain(head, suffixes) => self.chain(head, suffixes, None),
            ExprKind::Power(parts) => match &parts[0].kind {
                ExprKind::Chain(head, suffixes) => self.chain(head, suffixes, Some(&parts[1])),
                _ => self.compute(&parts[0]).and_then(|base| self.raised(base, Some(&parts[1]))),
            },
            ExprKind::Negate(operand) => self.operand(operand).and_then(|value| value.negate()),
            ExprKind::Product(factors) => self.in_field(expr).map_or_else(|| self.product(factors), Ok),
            ExprKind::Sum(terms) => self.in_field(expr).map_or_else(|| self.sum(terms), Ok),
            ExprKind::If(branches, otherwise) => self.branch(branches, otherwise),
            ExprKind::Compare(first, rest) => self.compare(first, rest).map(truth),
            ExprKind::Not(operand) => self.truth(operand).map(|holds| truth(!holds)),
            ExprKind::And(operands) => self.first_with(operands, false).map(|found| truth(!found)),
            ExprKind::Or(operands) => self.first_with(operands, true).map(truth),
            ExprKind::List(items) => self.list(items).map(Slot::Boxed),
            ExprKind::Comprehension(item, clauses) => self.comprehension(item, clauses).map(Slot::Boxed),
            ExprKind::Range(ends) => self.range(ends).map(Slot::Boxed),
            ExprKind::Equation(_) => fail("only curve(…) takes an equation").hint("a comparison is written =="),
        };
        slot::passed_on(result, |result| result.at(expr.span))
    }

    fn branch(&mut self, branches: &[(Expr, Block)], otherwise: &Block) -> Outcome<Slot> {
        for (condition, block) in branches {
            if self.truth(condition)? {
                return self.block(block);
            }
        }
        self.block(otherwise)
    }

    /// Whether an operand has this truth value. Those after it are not evaluated.
    fn first_with(&mut self, operands: &[Expr], wanted: bool) -> Outcome<bool> {
        operands.iter().try_fold(false, |found, operand| Ok(found || self.truth(operand)? == wanted))
    }

    fn list(&mut self, items: &[Expr]) -> Outcome<Value> {
        Value::try_list(items.iter().map(|item| self.evaluate(item)))
    }

    fn comprehension(&mut self, item: &Expr, clauses: &[Clause]) -> Outcome<Value> {
        let mut list = List::default();
        self.comprehend(item, clauses, &mut list).map(|()| list.into())
    }

    fn range(&mut self, [first, last]: &[Expr; 2]) -> Outcome<Value> {
        let mut end = |expr: &Expr| match self.evaluate(expr)? {
            value if value.as_integer().is_some() => Ok(value.as_integer().cloned().unwrap_or_default()),
            other => fail(format!("a range runs between integers, and this is {}", other.kind())).at(expr.span),
        };
        Ok(Value::Range(Arc::new(IntegerRange { first: end(first)?, last: end(last)? })))
    }

    fn compare(&mut self, first: &Expr, rest: &[(Comparison, Expr)]) -> Outcome<bool> {
        if let [(comparison, second)] = rest
            && let Some((a, b)) = self.word(first).and_then(|a| Some((a, self.word(second)?)))
        {
            let holds = slot::compare_words(a, *comparison, b);
            if !holds {
                self.mismatch = Some([Slot::Small(a), Slot::Small(b)]);
            }
            return Ok(holds);
        }
        let mut left = self.compute(first)?;
        for (comparison, expr) in rest {
            let right = self.compute(expr)?;
            if !left.holds(*comparison, &right)? {
                self.mismatch = Some([left, right]);
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn comprehend(&mut self, item: &Expr, clauses: &[Clause], list: &mut List) -> Outcome<()> {
        let Some((clause, inner)) = clauses.split_first() else { return list.push(self.evaluate(item)?) };
        let all = self.items(&clause.items)?;
        let total = slot::rounds(&all).unwrap_or_default();
        if clauses.iter().all(|clause| clause.condition.is_none()) {
            List::reserve(total.to_f64())?;
        }
        self.with_locals(names_in(&clause.target), |this| {
            slot::each_item(&all, |value| {
                this.assign(&clause.target, value)?;
                if clause.condition.as_ref().map_or(Ok(true), |condition| this.truth(condition))? {
                    this.comprehend(item, inner, list)?;
                }
                Ok(true)
            })
        })
    }

    fn raised(&mut self, base: Slot, exponent: Option<&Expr>) -> Outcome<Slot> {
        let Some(exponent) = exponent else { return Ok(base) };
        self.as_operand(base)?.apply(Operator::Power, &self.compute(exponent)?)
    }

    /// The brackets of `x(x - 1)(x - 2)`, if x is a generator.
    fn bracketed_factors<'a>(head: &Expr, value: &Slot, suffixes: &'a [Suffix]) -> Option<Vec<&'a Expr>> {
        let factor = |suffix: &'a Suffix| match &suffix.kind {
            SuffixKind::Call(arguments) => match &arguments[..] {
                [Argument { name: None, value, .. }] => Some(value),
                _ => None,
            },
            _ => None,
        };
        let Slot::Boxed(number @ Value::Number(..)) = value else { return None };
        number.as_generator(head.name()?)?;
        suffixes.iter().map(factor).collect()
    }

    /// A head with its calls, indices and fields, and the power of the last factor.
    fn chain(&mut self, head: &Expr, suffixes: &[Suffix], exponent: Option<&Expr>) -> Outcome<Slot> {
        if let ([Suffix { kind: SuffixKind::Call(arguments), span }], None) = (suffixes, exponent)
            && let Some(Slot::Boxed(Value::Function(function))) = head.name().and_then(|name| self.at_hand(name))
        {
            let function = function.clone();
            let result = self.outside_formula(|this| this.call_function(&function, arguments));
            return slot::passed_on(result, |result| result.at(head.span.to(*span)));
        }
        if let Some(error_term) = self.error_term_in_string(head) {
            let value = self.suffixes(error_term, head.span, suffixes)?;
            return self.raised(value, exponent);
        }
        let value = self.compute_any(head)?;
        let Some(factors) = Self::bracketed_factors(head, &value, suffixes) else {
            let value = self.suffixes(self.callee(head, value.into_value(), &suffixes[0]), head.span, suffixes)?;
            return self.raised(value, exponent);
        };
        let mut product = self.as_operand(value)?;
        for (k, factor) in factors.iter().enumerate() {
            let factor = self.operand(factor)?;
            let power = self.raised(factor, exponent.filter(|_| k + 1 == factors.len()))?;
            product = product.apply(Operator::Multiply, &power)?;
        }
        Ok(product)
    }

    /// The head of a chain. A variable that cannot be called does not hide the built-in of its name.
    fn callee(&self, head: &Expr, value: Value, first: &Suffix) -> Value {
        let hidden = head.name().filter(|_| matches!(first.kind, SuffixKind::Call(_)) && !value.is_callable());
        hidden.and_then(|name| self.library.value(name)).unwrap_or(value)
    }

    /// `value.name`, with advice where another system has a method of that name.
    fn field(&self, value: &Value, name: &str) -> Outcome<Value> {
        value.field(name).amend(|mut failure| {
            let is_unknown = !value.field_names().iter().any(|field| field == name);
            failure.0.hints.splice(..0, suggest::for_field(self.library, name).filter(|_| is_unknown));
            failure
        })
    }

    pub(super) fn suffixes(&mut self, head: Value, start: Span, suffixes: &[Suffix]) -> Outcome<Slot> {
        let mut result = Slot::Boxed(head);
        let mut was_evaluated = false;
        for suffix in suffixes {
            let value = result.into_value();
            result = match (&suffix.kind, &value) {
                (SuffixKind::Call(_), Value::Number(..)) if was_evaluated => {
                    fail("this is ambiguous: the second bracket may be a factor or an argument")
                        .hint("a product is written f(a)*(b)")
                }
                (SuffixKind::Call(arguments), _) => self.call(&value, arguments),
                (SuffixKind::Index(index), Value::Ring(base)) => self.adjoin(base, index).map(Slot::Boxed),
                (SuffixKind::Index(index), _) => {
                    self.evaluate(index).and_then(|index| value.entry(&index)).map(Slot::Boxed)
                }
                (SuffixKind::Field(name), _) => self.field(&value, name).map(Slot::Boxed),
            }
            .at(start.to(suffix.span))?;
            was_evaluated = matches!(&value, Value::Number(ring, _) if ring.has_variable());
        }
        Ok(result)
    }

    /// Whether an operand is a product that is written without `*`.
    pub(super) fn is_hidden_product(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Chain(head, suffixes) => {
                let value = head.name().and_then(|name| self.find(name));
                value.is_some_and(|value| Self::bracketed_factors(head, &value, suffixes).is_some())
            }
            ExprKind::Power(parts) => self.is_hidden_product(&parts[0]),
            ExprKind::Negate(operand) => self.is_hidden_product(operand),
            _ => false,
        }
    }

    /// The operand after `/`, `//` or `%`.
    pub(super) fn divisor(&mut self, expr: &Expr) -> Outcome<Slot> {
        if self.is_hidden_product(expr) { Err(ambiguous_division(expr.span).into()) } else { self.operand(expr) }
    }

    /// `left operator right`, within a product that has the place `span` so far.
    #[inline]
    fn next_factor(&mut self, left: &Slot, operator: Operator, right: &Expr, span: Span) -> Outcome<Slot> {
        match (left, operator) {
            (Slot::Boxed(Value::Ring(ring)), Operator::Divide) => self.quotient(ring, right),
            (Slot::Boxed(Value::Builtin(_)), _) => left.apply(operator, &self.compute(right).unwrap_or(Slot::Small(1))),
            (_, Operator::FloorDivide) if right.name().is_some_and(|name| self.variable(name).is_err()) => {
                self.compute(right).hint("after code, // is floor division; a comment there begins with #")
            }
            (_, Operator::Remainder) => self.divisor(right).and_then(|modulus| self.remainder(left, &modulus, span)),
            (_, Operator::Divide | Operator::FloorDivide) => left.apply(operator, &self.divisor(right)?),
            _ => left.apply(operator, &self.operand(right)?),
        }
    }

    pub(super) fn product(&mut self, factors: &[(Operator, Expr)]) -> Outcome<Slot> {
        let start = factors[0].1.span;
        let mut product = None;
        let mut rest = factors;
        // A dividend can begin at the first factor and after each division.
        let mut may_be_dividend = self.defers_powers();
        while let Some((operator, factor)) = rest.first() {
            if let Some(len) = may_be_dividend.then(|| remainder::dividend_len(rest)).flatten() {
                let modulus = &rest[len].1;
                let span = start.to(modulus.span);
                product = Some(self.remainder_of_powers(product, &rest[..len], modulus, span).at(span)?);
                rest = &rest[len + 1..];
                continue;
            }
            let span = start.to(factor.span);
            product = Some(match &product {
                None => self.operand(factor)?,
                Some(left) => self.next_factor(left, *operator, factor, span).at(span)?,
            });
            may_be_dividend = operator.divides() && self.defers_powers();
            rest = &rest[1..];
        }
        Ok(product.unwrap_or(Slot::NOTHING))
    }
}
