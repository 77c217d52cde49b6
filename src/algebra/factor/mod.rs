//! Factors of polynomials over finite fields and over the integers.

mod equal_degree;
pub mod finite;
mod hensel;
pub mod integer;
mod knapsack;
