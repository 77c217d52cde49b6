//! From the grammar's pairs to statements.
//!
//! pest parses `grammar/agm.pest`, and gives each rule that matched as a *pair*: the rule, its text, and the pairs
//! inside it. A script is parsed one statement at a time, so the pairs of a long one are never all in memory.

mod errors;
mod expression;

pub use expression::ambiguous_division;

use super::{Block, Definition, Expr, ExprKind, Operator, Statement, StatementKind, SuffixKind, Target, scan};
use crate::error::ErrorKind;
use crate::lang::failure::{Context, Outcome};
use crate::lang::name::Name;
use crate::lang::source::Span;
use crate::lang::syntax::Suffix;
use crate::lang::{Failure, Source};
use crate::runtime::watch;
use pest::Parser;
use std::sync::Arc;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/agm.pest"]
struct Grammar;

/// About the memory that reading takes for each byte of a script.
const TREE_BYTES: f64 = 60.0;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;
type Parsed<T> = Result<T, Failure>;

/// Builds the tree of one statement, whose text begins at `offset`.
#[derive(Clone, Copy)]
struct Builder<'a> {
    source: &'a Arc<Source>,
    offset: usize,
    in_loop: bool,
    in_function: bool,
    /// The signs and powers that enclose the current place.
    depth: usize,
}

/// The next part of a rule, which the grammar guarantees.
fn part<'a>(pairs: &mut Pairs<'a>) -> Pair<'a> {
    pairs.next().expect("the grammar has this part")
}

fn name(pair: Pair) -> Name {
    pair.as_str().into()
}

/// Whether only space and comments follow.
fn is_blank(text: &str) -> bool {
    scan::tokens(text).all(|token| token.is_blank())
}

/// Gives `visit` each statement of a source as soon as it is read, up to the first syntax error.
pub fn for_each_statement(
    source: &Arc<Source>,
    max_nesting: usize,
    mut visit: impl FnMut(Statement) -> Outcome<()>,
) -> Outcome<()> {
    let fault = scan::check(&source.text, max_nesting);
    let text = &source.text[..fault.as_ref().map_or(source.text.len(), |fault| fault.1)];
    let mut offset = 0;
    // The byte at which the text stops being a script, if it does.
    let stop = loop {
        watch::checkpoint()?;
        match Grammar::parse(Rule::next, &text[offset..]) {
            Ok(mut pairs) => {
                let pair = part(&mut pairs);
                let Some(end) = pairs.next() else { break None };
                let builder = Builder { source, offset, in_loop: false, in_function: false, depth: 0 };
                let statement = builder.statement(pair).of_kind(ErrorKind::Syntax)?;
                offset += end.as_span().end();
                drop((pairs, end));
                visit(statement)?;
            }
            Err(error) => {
                let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) = error.location;
                break Some(offset + at);
            }
        }
    };
    match (stop, fault) {
        (Some(at), fault) if fault.is_none() || !is_blank(&text[at..]) => {
            Err(errors::unexpected(&source.text, at)).of_kind(ErrorKind::Syntax)
        }
        (_, Some((fault, _))) => Err(fault).of_kind(ErrorKind::Syntax),
        _ => Ok(()),
    }
}

/// All statements of a source, or its first syntax error.
pub fn parse(source: &Arc<Source>) -> Outcome<Block> {
    // The digits of a long number take no room in the tree.
    let other_bytes = source.text.as_bytes().windows(2).filter(|pair| !pair.iter().all(u8::is_ascii_digit)).count();
    watch::reserve(TREE_BYTES * other_bytes as f64, "reading the script")?;
    let mut block = Block::new();
    for_each_statement(source, scan::MAX_NESTING, |statement| {
        block.push(statement);
        Ok(())
    })?;
    Ok(block)
}

/// Whether the text ends inside a statement, so that the prompt should read on.
pub fn is_incomplete(text: &str) -> bool {
    match scan::check(text, scan::MAX_NESTING) {
        Some((_, stop)) => stop == text.len(),
        None => {
            let last = scan::tokens(text).filter(|token| !token.is_blank()).last();
            last.is_some_and(|token| {
                matches!(token.text, "and" | "or" | "not" | "else" | "in")
                    || token.kind == scan::TokenKind::Other && "+-−–*·⋅×/%^=<>≤≥≠".contains(token.text)
                    || text[..token.start + token.text.len()].ends_with("..")
            })
        }
    }
}

impl Builder<'_> {
    fn span(&self, pair: &Pair) -> Span {
        let span = pair.as_span();
        let text = pair.as_str();
        let start = self.offset + span.start();
        Span { start: start + text.len() - text.trim_start().len(), end: start + text.trim_end().len() }
    }

    fn block(&self, pair: Pair) -> Parsed<Block> {
        pair.into_inner().map(|statement| self.statement(statement)).collect()
    }

    fn target(expr: Expr) -> Parsed<Target> {
        let refusal =
            Failure::new("syntax error: only a name, an entry of a list or a list of names can be assigned to");
        match expr.kind {
            ExprKind::Name(name) => Ok(Target::Name(name)),
            ExprKind::List(items) => Ok(Target::List(items.into_iter().map(Self::target).collect::<Parsed<_>>()?)),
            ExprKind::Chain(head, suffixes) => {
                let index = |kind| if let SuffixKind::Index(index) = kind { Some(index) } else { None };
                let indices: Option<_> = suffixes.into_iter().map(|suffix| index(suffix.kind)).collect();
                let entry = head.name().cloned().zip(indices).map(|(name, indices)| Target::Entry(name, indices));
                entry.ok_or_else(|| refusal.hint("a function is defined as in fn f(a) { a^2 }").at(expr.span))
            }
            _ => Err(refusal.hint("a comparison is written ==, and a curve as curve(y^2 = x^3 + 1)").at(expr.span)),
        }
    }

    fn plain(&self, mut parts: Pairs) -> Parsed<StatementKind> {
        let first = part(&mut parts);
        if first.as_str().starts_with('+') {
            let failure = Failure::new("syntax error: a statement cannot begin with `+`");
            let hint = "a line continues the line just above it if it begins with an operator and a space";
            return Err(failure.hint(hint).at(self.span(&first)));
        }
        let left = self.expression(first)?;
        let Some(assign) = parts.next() else { return Ok(StatementKind::Expression(left)) };
        let target = Self::target(left)?;
        let value = self.expression(part(&mut parts))?;
        let operator = match assign.as_str() {
            "+=" => Operator::Add,
            "-=" => Operator::Subtract,
            "*=" => Operator::Multiply,
            _ => return Ok(StatementKind::Assign(target, value)),
        };
        Ok(StatementKind::Update(target, operator, value))
    }

    fn function(&self, mut parts: Pairs, span: Span) -> Parsed<StatementKind> {
        let function = name(part(&mut parts));
        let list = part(&mut parts);
        let list_span = self.span(&list);
        let parameters: Vec<_> = list.into_inner().map(name).collect();
        if (0..parameters.len()).any(|k| parameters[..k].contains(&parameters[k])) {
            return Err(Failure::new("syntax error: two parameters have the same name").at(list_span));
        }
        let body = Self { in_loop: false, in_function: true, ..*self }.block(part(&mut parts))?;
        let source = self.source.clone();
        Ok(StatementKind::Function(Arc::new(Definition {
            name: function,
            parameters,
            body,
            source,
            span: list_span.to(span),
        })))
    }

    fn statement(&self, pair: Pair) -> Parsed<Statement> {
        let span = self.span(&pair);
        let rule = pair.as_rule();
        let looping = Self { in_loop: true, ..*self };
        let mut parts = pair.into_inner();
        let kind = match rule {
            Rule::function => self.function(parts, span)?,
            Rule::for_loop => {
                let target = Self::target(self.expression(part(&mut parts))?)?;
                part(&mut parts);
                StatementKind::For(target, self.expression(part(&mut parts))?, looping.block(part(&mut parts))?)
            }
            Rule::while_loop => {
                StatementKind::While(self.expression(part(&mut parts))?, looping.block(part(&mut parts))?)
            }
            Rule::return_from if !self.in_function => {
                return Err(Failure::new("syntax error: `return` outside a function").at(span));
            }
            Rule::return_from => StatementKind::Return(parts.next().map(|value| self.expression(value)).transpose()?),
            Rule::break_out | Rule::continue_on if !self.in_loop => {
                return Err(Failure::new("syntax error: `break` and `continue` belong inside a loop").at(span));
            }
            Rule::break_out => StatementKind::Break,
            Rule::continue_on => StatementKind::Continue,
            Rule::question => StatementKind::Question(parts.next().map(name)),
            Rule::naming => {
                let ring = name(part(&mut parts));
                let generator = name(part(&mut parts));
                let mut value = self.expression(part(&mut parts))?;
                if parts.next().is_some() {
                    // Sage's `R.<x> = ZZ[]` is `ZZ[x]`.
                    let index = Expr { kind: ExprKind::Name(generator.clone()), span };
                    value = Expr {
                        kind: ExprKind::Chain(Box::new(value), vec![Suffix { kind: SuffixKind::Index(index), span }]),
                        span,
                    };
                }
                StatementKind::Naming { ring, generator, value }
            }
            _ => self.plain(parts)?,
        };
        Ok(Statement { kind, span })
    }
}
