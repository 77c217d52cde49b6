//! The library's public items. Each wraps a type of the layers below, so that those stay free to change.

mod control;
mod counting;
mod document;
mod error;
mod listener;
mod script;
mod session;
mod value;
mod worker;

pub use crate::count::Method;
pub use crate::error::ErrorKind;
pub use crate::lang::Format;
pub use control::Control;
pub use counting::{Curve, Element, Field};
pub use document::Document;
pub use error::{Error, Location};
pub use listener::{Listener, Progress};
pub use script::Script;
pub use session::{Completion, Session, SessionOptions};
pub use value::Value;
pub use worker::Canceller;
