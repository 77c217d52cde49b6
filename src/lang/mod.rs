//! The language: text becomes a syntax tree, the tree becomes values, and built-ins call the mathematics.

mod arithmetic;
pub mod builtins;
mod compare;
mod examples;
mod failure;
mod fields;
pub mod help;
mod host;
mod interpreter;
mod parser;
mod save;
mod scan;
mod source;
mod state;
mod suggest;
mod syntax;
mod systems;
mod table;
mod text;
mod value;
mod warnings;

pub use examples::EXAMPLES;
pub use failure::{Failure, Place, Signal};
pub use host::{Format, Host};
pub use interpreter::{Interpreter, STACK_BYTES};
pub use parser::is_incomplete;
pub use scan::{Token, TokenKind, tokens};
pub use source::Source;
pub use state::State;
pub use syntax::KEYWORDS;
pub use table::Table;
pub use value::Value;
