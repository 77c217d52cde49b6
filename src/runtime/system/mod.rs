//! The calls to the operating system that the standard library lacks.
#![allow(unsafe_code)]

pub mod process;
#[cfg(feature = "cli")]
pub mod terminal;
pub mod unnamed;
