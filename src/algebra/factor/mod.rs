//! Factors of polynomials over finite fields and over the integers.
//!
//! | Base | File | Helped by |
//! | --- | --- | --- |
//! | F_q | `finite.rs` | `equal_degree.rs` |
//! | Z | `integer.rs` | `finite.rs` for the factors mod p, `hensel.rs` to lift them, `recombination.rs` and `knapsack.rs` to group the lifts |
//!
//! `any/factor/` chooses between them for a ring made at run time, and adds number fields and p-adic roots.

mod equal_degree;
pub mod finite;
mod hensel;
pub mod integer;
mod knapsack;
mod recombination;
