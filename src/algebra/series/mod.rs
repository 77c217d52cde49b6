//! Power series.

pub mod hypergeometric;
pub mod packed;
