//! agm
mod kernel;
