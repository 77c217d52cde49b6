//! Scripts that are valid, and are likely to be read otherwise than their author means.

use super::{Block, Definition, Expr, ExprKind, Statement, StatementKind, SuffixKind, Target};
use crate::lang::Failure;
use crate::lang::name::Name;
use crate::lang::source::Span;
use std::collections::HashSet;

/// What a function has done with its variables so far.
#[derive(Default)]
struct Scope {
    /// The names that it has bound, by their index.
    bound: HashSet<usize>,
    parameters: HashSet<usize>,
    /// The names whose values it reads, other than to update them.
    read: HashSet<usize>,
    /// Its first assignment to each name.
    assignments: Vec<Assignment>,
    assigned: HashSet<usize>,
    /// The names that it sets to something that does not depend on them.
    initialised: HashSet<usize>,
}

/// A statement in a function that sets a variable.
struct Assignment {
    name: Name,
    span: Span,
    /// Whether the new value is made from one that the function has not set itself.
    is_change: bool,
}

/// The walk over one script.
struct Search<'a> {
    text: &'a str,
    /// For each function round the current place, outermost first.
    scopes: Vec<Scope>,
    /// The functions that have ended.
    functions: Vec<Scope>,
    /// The names that the script sets outside its functions, by their index.
    globals: HashSet<usize>,
    /// The names that the statement at hand has read.
    reads: Vec<Name>,
    found: Vec<Failure>,
}

/// The warnings of a script, each with its place. `is_global` tells the variables that exist before it runs.
pub fn find(text: &str, script: &Block, is_global: &dyn Fn(&Name) -> bool) -> Vec<Failure> {
    let mut search = Search {
        text,
        scopes: Vec::new(),
        functions: Vec::new(),
        globals: HashSet::new(),
        reads: Vec::new(),
        found: Vec::new(),
    };
    search.block(script);
    let is_global = |name: &Name| search.globals.contains(&name.index()) || is_global(name);
    let lost_changes: Vec<_> = search.functions.iter().flat_map(|scope| scope.lost_changes(&is_global)).collect();
    search.found.extend(lost_changes);
    search.found
}

impl Scope {
    /// The warnings for assignments that look as if they changed a variable outside the function.
    fn lost_changes(&self, is_global: &dyn Fn(&Name) -> bool) -> Vec<Failure> {
        let warning = |Assignment { name, span, is_change }: &Assignment| {
            let is_read = self.read.contains(&name.index());
            let is_initialised = self.initialised.contains(&name.index());
            let message = if self.parameters.contains(&name.index()) {
                (*is_change && !is_read).then(|| format!("this changes the function's copy of its argument `{name}`"))
            } else if *is_change {
                (is_global(name) || !is_initialised)
                    .then(|| format!("this changes the function's copy of `{name}`, and not the global"))
            } else {
                (is_global(name) && !is_read)
                    .then(|| format!("this sets the function's own `{name}`, which it never reads, and not the global"))
            }?;
            let hint = format!("return the new value, and assign it outside: {name} = f(…)");
            Some(Failure::new(message).hint(hint).at(*span))
        };
        self.assignments.iter().filter_map(warning).collect()
    }
}

impl Search<'_> {
    /// The text of a byte's line before it.
    fn before(&self, at: usize) -> &str {
        &self.text[self.text[..at].rfind('\n').map_or(0, |end| end + 1)..at]
    }

    /// Warns of an indented line that looks like more of the formula above it.
    fn check_continuation(&mut self, above: &Statement, statement: &Statement) {
        use StatementKind::{Assign, Expression, Return, Update};
        let gap = &self.text[above.span.end..statement.span.start];
        let start = statement.span.start;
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
        match self.scopes.last_mut() {
            Some(scope) => scope.bound.insert(name.index()),
            None => self.globals.insert(name.index()),
        };
    }

    /// Warns of a name that an enclosing function has, and this one has not.
    fn check_enclosing(&mut self, name: &Name, span: Span) {
        let Some((own, enclosing)) = self.scopes.split_last() else { return };
        let has_name = |scope: &Scope| scope.bound.contains(&name.index());
        if !has_name(own) && enclosing.iter().any(has_name) {
            let warning = Failure::new(format!("this reads the global `{name}`, not that of the enclosing function"));
            self.found.push(
                warning.hint("a function sees its own variables and the global ones: pass it as an argument").at(span),
            );
            self.bind(name);
        }
    }

    fn read(&mut self, name: &Name, span: Span) {
        self.check_enclosing(name, span);
        if let Some(scope) = self.scopes.last_mut() {
            scope.read.insert(name.index());
            self.reads.push(name.clone());
        }
    }

    /// Notes a statement that sets one variable, or an entry of it.
    fn assignment(&mut self, name: &Name, span: Span, uses_old_value: bool) {
        if let Some(scope) = self.scopes.last_mut() {
            let is_own = scope.bound.contains(&name.index()) && !scope.parameters.contains(&name.index());
            if !uses_old_value {
                scope.initialised.insert(name.index());
            }
            if scope.assigned.insert(name.index()) && !is_own {
                scope.assignments.push(Assignment { name: name.clone(), span, is_change: uses_old_value });
            }
        }
        self.bind(name);
    }

    /// `target = value`, or with `is_update` also `target += value`.
    fn assign(&mut self, target: &Target, value: &Expr, span: Span, is_update: bool) {
        let (Target::Name(name) | Target::Entry(name, _)) = target else {
            self.expression(value);
            return self.target(target, span);
        };
        // To read a variable for its own next value is no use of it.
        let was_read = self.scopes.last().is_some_and(|scope| scope.read.contains(&name.index()));
        let first_read = self.reads.len();
        self.expression(value);
        let is_in_value = self.reads.drain(first_read..).any(|read| read == *name);
        if let Some(scope) = self.scopes.last_mut().filter(|_| !was_read) {
            scope.read.remove(&name.index());
        }

        if let Target::Entry(_, indices) = target {
            self.expressions(indices);
        }
        let is_update = is_update || matches!(target, Target::Entry(..));
        if is_update {
            self.check_enclosing(name, span);
        }
        self.assignment(name, span, is_update || is_in_value);
    }

    /// The target of a loop, or a list of targets.
    fn target(&mut self, target: &Target, span: Span) {
        match target {
            Target::Name(name) => self.bind(name),
            Target::Entry(name, indices) => {
                self.check_enclosing(name, span);
                self.expressions(indices);
                self.assignment(name, span, true);
            }
            Target::List(targets) => targets.iter().for_each(|target| self.target(target, span)),
        }
    }

    fn function(&mut self, definition: &Definition) {
        self.bind(&definition.name);
        let parameters: HashSet<_> = definition.parameters.iter().map(Name::index).collect();
        self.scopes.push(Scope { bound: parameters.clone(), parameters, ..Scope::default() });
        self.block(&definition.body);
        self.functions.extend(self.scopes.pop());
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Expression(value) | StatementKind::Return(Some(value)) => self.expression(value),
            StatementKind::Assign(target, value) => self.assign(target, value, statement.span, false),
            StatementKind::Update(target, _, value) => self.assign(target, value, statement.span, true),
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
