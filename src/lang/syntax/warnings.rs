//! Scripts that are valid, and are likely to be read otherwise than their author means.

use super::{Block, Definition, Expr, ExprKind, Statement, StatementKind, SuffixKind, Target};
use crate::lang::Failure;
use crate::lang::name::Name;
use crate::lang::source::Span;

/// The walk over one script.
struct Search<'a> {
    text: &'a str,
    /// For each function round the current place, outermost first, the names that it has bound so far.
    scopes: Vec<Vec<Name>>,
    found: Vec<Failure>,
}

/// The warnings of a script, each with its place.
pub fn find(text: &str, script: &Block) -> Vec<Failure> {
    let mut search = Search { text, scopes: Vec::new(), found: Vec::new() };
    search.block(script);
    search.found
}

impl Search<'_> {
    /// The text of a byte's line before it.
    fn before(&self, at: usize) -> &str {
        &self.text[self.text[..at].rfind('\n').map_or(0, |end| end + 1)..at]
    }

    /// Warns of an indented line that looks like more of the formula above it.
    fn check_continuation(&mut self, above: &Statement, statement: &Statement) {
        use StatementKind::{Assign, Expression, Return, Update};
        let (gap, start) = (&self.text[above.span.end..statement.span.start], statement.span.start);
        let Some(first) = self.text[start..].chars().next().filter(|c| "-−–(".contains(*c)) else { return };
        if !matches!(above.kind, Assign(..) | Update(..) | Expression(_) | Return(Some(_))) || gap.contains(';') {
            return;
        }
        let indent = |line: &str| line.chars().take_while(|c| c.is_whitespace()).count();
        if gap.matches('\n').count() == 1 && indent(self.before(start)) > indent(self.before(above.span.start)) {
            let warning = Failure::new("this line is a statement of its own, and does not continue the one above");
            let hint = "to continue a formula, end the line above with the operator, or put a space after it";
            self.found.push(warning.hint(hint).at(Span { start, end: start + first.len_utf8() }));
        }
    }

    fn block(&mut self, block: &Block) {
        for (k, statement) in block.iter().enumerate() {
            if k > 0 {
                self.check_continuation(&block[k - 1], statement);
            }
            self.statement(statement);
        }
    }

    fn bind(&mut self, name: &Name) {
        self.scopes.last_mut().into_iter().for_each(|scope| scope.push(name.clone()));
    }

    /// Warns of a name that an enclosing function has, and this one has not.
    fn read(&mut self, name: &Name, span: Span) {
        let Some((own, enclosing)) = self.scopes.split_last() else { return };
        if !own.contains(name) && enclosing.iter().any(|scope| scope.contains(name)) {
            let warning = Failure::new(format!("this reads the global `{name}`, not that of the enclosing function"));
            self.found.push(
                warning.hint("a function sees its own variables and the global ones: pass it as an argument").at(span),
            );
            self.bind(name);
        }
    }

    fn target(&mut self, target: &Target, span: Span) {
        match target {
            Target::Name(name) => self.bind(name),
            Target::Entry(name, indices) => {
                self.read(name, span);
                indices.iter().for_each(|index| self.expression(index));
            }
            Target::List(targets) => targets.iter().for_each(|target| self.target(target, span)),
        }
    }

    fn function(&mut self, definition: &Definition) {
        self.bind(&definition.name);
        self.scopes.push(definition.parameters.clone());
        self.block(&definition.body);
        self.scopes.pop();
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Expression(value) | StatementKind::Return(Some(value)) => self.expression(value),
            StatementKind::Assign(target, value) => {
                self.expression(value);
                self.target(target, statement.span);
            }
            StatementKind::Update(target, _, value) => {
                self.expression(value);
                if let Target::Name(name) = target {
                    self.read(name, statement.span);
                }
                self.target(target, statement.span);
            }
            StatementKind::Naming { ring, generator, value } => {
                self.expression(value);
                [ring, generator].into_iter().for_each(|name| self.bind(name));
            }
            StatementKind::Function(definition) => self.function(definition),
            StatementKind::For(target, items, body) => {
                self.expression(items);
                self.target(target, statement.span);
                self.block(body);
            }
            StatementKind::While(condition, body) => {
                self.expression(condition);
                self.block(body);
            }
            StatementKind::Return(None)
            | StatementKind::Break
            | StatementKind::Continue
            | StatementKind::Question(_) => {}
        }
    }

    fn expressions<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) {
        all.into_iter().for_each(|expr| self.expression(expr));
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Literal(_) => {}
            ExprKind::Name(name) => self.read(name, expr.span),
            ExprKind::Group(inner) | ExprKind::Negate(inner) | ExprKind::Not(inner) => self.expression(inner),
            ExprKind::List(items) | ExprKind::And(items) | ExprKind::Or(items) => self.expressions(items),
            ExprKind::Power(pair) | ExprKind::Range(pair) | ExprKind::Equation(pair) => self.expressions(pair.iter()),
            ExprKind::Product(operands) | ExprKind::Sum(operands) => {
                self.expressions(operands.iter().map(|pair| &pair.1))
            }
            ExprKind::Compare(first, rest) => {
                self.expressions([&**first].into_iter().chain(rest.iter().map(|pair| &pair.1)))
            }
            ExprKind::Comprehension(item, clauses) => {
                for clause in clauses {
                    self.expression(&clause.items);
                    self.target(&clause.target, expr.span);
                    self.expressions(&clause.condition);
                }
                self.expression(item);
            }
            ExprKind::Chain(head, suffixes) => {
                self.expression(head);
                for suffix in suffixes {
                    match &suffix.kind {
                        SuffixKind::Call(arguments) => {
                            self.expressions(arguments.iter().map(|argument| &argument.value))
                        }
                        SuffixKind::Index(index) => self.expression(index),
                        SuffixKind::Field(_) => {}
                    }
                }
            }
            ExprKind::If(branches, otherwise) => {
                for (condition, block) in branches {
                    self.expression(condition);
                    self.block(block);
                }
                self.block(otherwise);
            }
        }
    }
}
