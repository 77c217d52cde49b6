//! agm
mod algebra;
mod count;
mod curve;
mod kernel;
mod lift;
