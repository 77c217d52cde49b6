//! The program: its command line, its line editor, and how values and errors look.

mod cli;
mod colour;
mod complete;
mod diagnostic;
mod editor;
pub mod highlight;
mod history;
mod output;
mod runner;

pub use cli::run;
