//! The syntax tree.

use crate::lang::name::Name;
use crate::lang::source::{Source, Span};
use crate::lang::string::Text;
use rug::Integer;
use std::sync::Arc;

/// The words that cannot be names.
pub const KEYWORDS: [&str; 14] =
    ["and", "break", "continue", "else", "false", "fn", "for", "if", "in", "not", "or", "return", "true", "while"];

/// A constant in a script.
pub enum Literal {
    /// An integer that fits a word.
    Small(i64),
    Integer(Integer),
    Text(Arc<Text>),
    Bool(bool),
}

/// An operator of arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

impl Operator {
    /// Whether a juxtaposed product after it could be read in two ways.
    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::FloorDivide | Self::Remainder)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Operands, each with the operator before it. The first has `Add` or `Multiply`.
pub type Operands = Vec<(Operator, Expr)>;

pub enum ExprKind {
    Literal(Literal),
    Name(Name),
    Group(Box<Expr>),
    List(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Clause>),
    Chain(Box<Expr>, Vec<Suffix>),
    Power(Box<[Expr; 2]>),
    Negate(Box<Expr>),
    Product(Operands),
    Sum(Operands),
    Range(Box<[Expr; 2]>),
    Compare(Box<Expr>, Vec<(Comparison, Expr)>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    /// The conditions with their blocks, and the block after the last `else`.
    If(Vec<(Expr, Block)>, Block),
    /// The two sides of `=` in an argument.
    Equation(Box<[Expr; 2]>),
}

impl Expr {
    pub fn name(&self) -> Option<&Name> {
        if let ExprKind::Name(name) = &self.kind { Some(name) } else { None }
    }
}

/// `for target in items if condition`.
pub struct Clause {
    pub target: Target,
    pub items: Expr,
    pub condition: Option<Expr>,
}

pub struct Suffix {
    pub kind: SuffixKind,
    pub span: Span,
}

pub enum SuffixKind {
    Call(Vec<Argument>),
    Index(Expr),
    Field(Name),
}

pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
    pub span: Span,
}

/// What a value is assigned to.
pub enum Target {
    Name(Name),
    /// An entry of a list, with one index for each level.
    Entry(Name, Vec<Expr>),
    List(Vec<Target>),
}

pub type Block = Vec<Statement>;

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Expression(Expr),
    Assign(Target, Expr),
    /// `name += value` and its like.
    Update(Target, Operator, Expr),
    /// `K<z> = ring`.
    Naming {
        ring: Name,
        generator: Name,
        value: Expr,
    },
    Function(Arc<Definition>),
    For(Target, Expr, Block),
    While(Expr, Block),
    Return(Option<Expr>),
    Break,
    Continue,
    /// `?name`.
    Question(Option<Name>),
}

/// A function that a user wrote.
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Block,
    pub source: Arc<Source>,
    /// From the parameters to the end of the body.
    pub span: Span,
}
