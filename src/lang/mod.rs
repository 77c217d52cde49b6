//! The language: text becomes a syntax tree, the tree becomes values, and built-ins call the mathematics.

pub mod builtins;
mod export;
mod failure;
mod format;
pub mod help;
mod interpreter;
mod name;
pub mod render;
mod source;
mod string;
mod syntax;
mod tables;
mod value;

pub use failure::{Failure, Frame, Signal};
pub use format::{Format, Style};
pub use help::examples::EXAMPLES;
pub use interpreter::host::Host;
pub use interpreter::state::State;
pub use interpreter::{Interpreter, STACK_BYTES};
pub use source::Source;
pub use syntax::KEYWORDS;
pub use syntax::parser::is_incomplete;
pub use syntax::scan::{Token, TokenKind, tokens};
pub use tables::notation;
pub use value::Value;
pub use value::table::Table;
