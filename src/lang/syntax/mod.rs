//! From text to a tree.

pub mod parser;
pub mod scan;
mod tree;
pub mod warnings;

pub use tree::{
    Argument, Block, Clause, Comparison, Definition, Expr, ExprKind, KEYWORDS, Literal, Operator, Statement,
    StatementKind, Suffix, SuffixKind, Target,
};
