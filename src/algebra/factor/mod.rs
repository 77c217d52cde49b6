//! Factors of polynomials over finite fields and over the integers.

pub mod finite;
mod hensel;
pub mod integer;
mod knapsack;
