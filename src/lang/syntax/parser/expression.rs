//! From a flat run of operands and operators to a tree, by recursive descent.
//!
//! The grammar gives an expression as a flat *run* of pest's pairs (see `mod.rs`). Each method here takes one level of
//! precedence from the front of the run, from `logical`, the loosest, down to `chain`, a head with its calls, indices
//! and fields.

use super::{Builder, Pair, Pairs, Parsed, Rule, name, part};
use crate::lang::Failure;
use crate::lang::source::Span;
use crate::lang::syntax::scan::{MAX_NESTING, too_deep};
use crate::lang::syntax::{Argument, Clause, Comparison, Expr, ExprKind, Literal, Operator, Suffix, SuffixKind};
use rug::Integer;
use std::iter::Peekable;

/// The most digits in an escape like `\u{e9}`, with any zeros in front.
const MAX_CODE_DIGITS: usize = 64;

type Run<'a> = Peekable<Pairs<'a>>;

fn peek(run: &mut Run) -> Option<Rule> {
    run.peek().map(Pair::as_rule)
}

fn take<'a>(run: &mut Run<'a>, rule: Rule) -> Option<Pair<'a>> {
    run.next_if(|pair| pair.as_rule() == rule)
}

fn integer(digits: &str) -> Literal {
    let hex = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
    let long = || Integer::from_str_radix(hex.unwrap_or(digits), if hex.is_some() { 16 } else { 10 });
    let n = digits.parse::<u64>().map(Integer::from).or_else(|_| long()).unwrap_or_default();
    n.to_i64().map_or(Literal::Integer(n), Literal::Small)
}

fn superscript(text: &str) -> Literal {
    let plain = |c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|pair| pair.0 == c).map_or('-', |pair| pair.1);
    integer(&text.chars().map(plain).collect::<String>())
}

/// The text between the quotes. A backslash that begins no escape stands for itself.
fn string(quoted: &str) -> Literal {
    let mut text = String::new();
    let mut rest = quoted.chars();
    rest.next();
    rest.next_back();
    while let Some(c) = rest.next() {
        let after = rest.as_str();
        let coded = || {
            let code = after.strip_prefix("u{")?;
            let digits = &code[..code.bytes().take(MAX_CODE_DIGITS + 1).position(|byte| byte == b'}')?];
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3))
        };
        let (c, used) = match after.chars().next() {
            _ if c != '\\' => (c, 0),
            Some('n') => ('\n', 1),
            Some('t') => ('\t', 1),
            Some(escaped @ ('\\' | '"' | '\'')) => (escaped, 1),
            _ => coded().unwrap_or((c, 0)),
        };
        text.push(c);
        rest = after[used..].chars();
    }
    Literal::Text(std::sync::Arc::new(text.as_str().into()))
}

/// The error for a juxtaposed product after a division.
pub fn ambiguous_division(span: Span) -> Failure {
    let failure = Failure::new("this is ambiguous: a product without `*` follows a division");
    failure.hint("1/2x is written (1/2)*x or 1/(2x)").at(span)
}

impl Builder<'_> {
    fn deeper(&self, pair: &Pair) -> Parsed<Self> {
        if self.depth >= MAX_NESTING {
            Err(too_deep().at(self.span(pair)))
        } else {
            Ok(Self { depth: self.depth + 1, ..*self })
        }
    }

    /// Any rule that is an expression.
    pub(super) fn expression(&self, pair: Pair) -> Parsed<Expr> {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::number => ExprKind::Literal(integer(pair.as_str())),
            Rule::superscript => ExprKind::Literal(superscript(pair.as_str())),
            Rule::string => ExprKind::Literal(string(pair.as_str())),
            Rule::truth => ExprKind::Literal(Literal::Bool(pair.as_str() == "true")),
            Rule::name => ExprKind::Name(name(pair)),
            Rule::braces => self.expression(part(&mut pair.into_inner()))?.kind,
            Rule::group => ExprKind::Group(Box::new(self.expression(part(&mut pair.into_inner()))?)),
            Rule::list => self.list(pair.into_inner())?,
            Rule::conditional => self.conditional(pair.into_inner())?,
            _ => {
                let mut run = pair.into_inner().peekable();
                let whole = self.logical(&mut run, Rule::or_word)?;
                return run.next().map_or(Ok(whole), |extra| {
                    Err(Failure::new(format!("syntax error: this `{}` needs brackets", extra.as_str()))
                        .at(self.span(&extra)))
                });
            }
        };
        Ok(Expr { kind, span })
    }

    fn conditional(&self, mut parts: Pairs) -> Parsed<ExprKind> {
        let mut branches = Vec::new();
        while let Some(first) = parts.next() {
            match parts.next() {
                Some(block) => branches.push((self.expression(first)?, self.block(block)?)),
                None => return Ok(ExprKind::If(branches, self.block(first)?)),
            }
        }
        Ok(ExprKind::If(branches, Vec::new()))
    }

    fn list(&self, parts: Pairs) -> Parsed<ExprKind> {
        let mut items = Vec::new();
        let mut clauses = Vec::new();
        for pair in parts {
            if pair.as_rule() != Rule::clause {
                items.push(self.expression(pair)?);
                continue;
            } else if clauses.len() >= MAX_NESTING {
                return Err(too_deep().at(self.span(&pair)));
            }
            let mut parts = pair.into_inner();
            let target = Self::target(self.expression(part(&mut parts))?)?;
            part(&mut parts);
            let items = self.expression(part(&mut parts))?;
            clauses.push(Clause { target, items, condition: parts.next().map(|c| self.expression(c)).transpose()? });
        }
        Ok(if clauses.is_empty() {
            ExprKind::List(items)
        } else {
            ExprKind::Comprehension(Box::new(items.remove(0)), clauses)
        })
    }

    /// A run joined by `or`, or by `and`.
    fn logical(&self, run: &mut Run, word: Rule) -> Parsed<Expr> {
        let operand =
            |run: &mut Run| if word == Rule::or_word { self.logical(run, Rule::and_word) } else { self.negation(run) };
        let mut operands = vec![operand(run)?];
        while take(run, word).is_some() {
            operands.push(operand(run)?);
        }
        let span = operands[0].span.to(operands[operands.len() - 1].span);
        Ok(match word {
            _ if operands.len() == 1 => operands.remove(0),
            Rule::or_word => Expr { kind: ExprKind::Or(operands), span },
            _ => Expr { kind: ExprKind::And(operands), span },
        })
    }

    fn negation(&self, run: &mut Run) -> Parsed<Expr> {
        let Some(word) = take(run, Rule::not_word) else { return self.comparison(run) };
        let operand = self.deeper(&word)?.negation(run)?;
        Ok(Expr { span: self.span(&word).to(operand.span), kind: ExprKind::Not(Box::new(operand)) })
    }

    fn comparison(&self, run: &mut Run) -> Parsed<Expr> {
        let first = self.range(run)?;
        let mut rest = Vec::new();
        loop {
            let comparison = match peek(run) {
                Some(Rule::equal) => Comparison::Equal,
                Some(Rule::unequal) => Comparison::Unequal,
                Some(Rule::less) => Comparison::Less,
                Some(Rule::at_most) => Comparison::AtMost,
                Some(Rule::greater) => Comparison::Greater,
                Some(Rule::at_least) => Comparison::AtLeast,
                _ => break,
            };
            run.next();
            rest.push((comparison, self.range(run)?));
        }
        let Some(last) = rest.last() else { return Ok(first) };
        Ok(Expr { span: first.span.to(last.1.span), kind: ExprKind::Compare(Box::new(first), rest) })
    }

    fn range(&self, run: &mut Run) -> Parsed<Expr> {
        let first = self.sum(run)?;
        let Some(last) = take(run, Rule::range).map(|_| self.sum(run)).transpose()? else { return Ok(first) };
        Ok(Expr { span: first.span.to(last.span), kind: ExprKind::Range(Box::new([first, last])) })
    }

    fn flat(mut operands: Vec<(Operator, Expr)>, kind: fn(Vec<(Operator, Expr)>) -> ExprKind) -> Expr {
        let span = operands[0].1.span.to(operands[operands.len() - 1].1.span);
        operands.shrink_to_fit();
        if operands.len() == 1 { operands.remove(0).1 } else { Expr { kind: kind(operands), span } }
    }

    fn sum(&self, run: &mut Run) -> Parsed<Expr> {
        let mut terms = vec![(Operator::Add, self.product(run)?)];
        while let Some(sign) = run.next_if(|pair| matches!(pair.as_rule(), Rule::plus | Rule::minus)) {
            terms.push((
                if sign.as_rule() == Rule::plus { Operator::Add } else { Operator::Subtract },
                self.product(run)?,
            ));
        }
        Ok(Self::flat(terms, ExprKind::Sum))
    }

    fn product(&self, run: &mut Run) -> Parsed<Expr> {
        let mut factors = vec![(Operator::Multiply, self.signed(run)?)];
        loop {
            let operator = match peek(run) {
                Some(Rule::name | Rule::group) => None,
                Some(Rule::times) => Some(Operator::Multiply),
                Some(Rule::divide) => Some(Operator::Divide),
                Some(Rule::floor_divide) => Some(Operator::FloorDivide),
                Some(Rule::remainder) => Some(Operator::Remainder),
                _ => return Ok(Self::flat(factors, ExprKind::Product)),
            };
            if operator.is_some() {
                run.next();
            }
            let factor = self.signed(run)?;
            let (before, last) = &factors[factors.len() - 1];
            if operator.is_none() && before.divides() {
                return Err(ambiguous_division(last.span.to(factor.span)));
            }
            factors.push((operator.unwrap_or(Operator::Multiply), factor));
        }
    }

    fn signed(&self, run: &mut Run) -> Parsed<Expr> {
        let Some(sign) = run.next_if(|pair| matches!(pair.as_rule(), Rule::plus | Rule::minus)) else {
            return self.power(run);
        };
        let operand = self.deeper(&sign)?.signed(run)?;
        let span = self.span(&sign).to(operand.span);
        Ok(if sign.as_rule() == Rule::plus {
            operand
        } else {
            Expr { kind: ExprKind::Negate(Box::new(operand)), span }
        })
    }

    fn power(&self, run: &mut Run) -> Parsed<Expr> {
        let base = self.chain(run)?;
        let exponent = match run.next_if(|pair| matches!(pair.as_rule(), Rule::power | Rule::superscript)) {
            Some(digits) if digits.as_rule() == Rule::superscript => self.expression(digits)?,
            Some(caret) => self.deeper(&caret)?.signed(run)?,
            None => return Ok(base),
        };
        Ok(Expr { span: base.span.to(exponent.span), kind: ExprKind::Power(Box::new([base, exponent])) })
    }

    fn chain(&self, run: &mut Run) -> Parsed<Expr> {
        let head = run.next().expect("the grammar has an operand here");
        if head.as_rule() == Rule::not_word {
            return Err(Failure::new("syntax error: this `not` needs brackets").at(self.span(&head)));
        }
        let head = self.expression(head)?;
        let mut suffixes = Vec::new();
        while let Some(pair) = run.next_if(|pair| matches!(pair.as_rule(), Rule::call | Rule::index | Rule::field)) {
            let span = self.span(&pair);
            let rule = pair.as_rule();
            let mut parts = pair.into_inner();
            let kind = match rule {
                Rule::call => SuffixKind::Call(parts.map(|pair| self.argument(pair)).collect::<Parsed<_>>()?),
                Rule::index => SuffixKind::Index(self.expression(part(&mut parts))?),
                _ => SuffixKind::Field(name(part(&mut parts))),
            };
            suffixes.push(Suffix { kind, span });
        }
        let Some(last) = suffixes.last() else { return Ok(head) };
        Ok(Expr { span: head.span.to(last.span), kind: ExprKind::Chain(Box::new(head), suffixes) })
    }

    fn argument(&self, pair: Pair) -> Parsed<Argument> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let left = self.expression(part(&mut parts))?;
        Ok(match (parts.next().map(|right| self.expression(right)).transpose()?, left.name()) {
            (None, _) => Argument { name: None, value: left, span },
            (Some(value), Some(name)) => Argument { name: Some(name.clone()), value, span },
            (Some(right), None) => {
                Argument { name: None, value: Expr { kind: ExprKind::Equation(Box::new([left, right])), span }, span }
            }
        })
    }
}
