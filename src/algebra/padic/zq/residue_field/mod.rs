//! The operations that [`Zq`](super::Zq) has only at precision 1, where it is F_p\[z\]/(f) with f of degree d.
//!
//! That ring is the field F_q if f is irreducible, which `irreducible.rs` tests in the same ring.

mod bits;
mod conjugates;
mod euclid;
mod irreducible;
mod minimal_polynomial;
mod pth_power;
mod subfield;

pub(super) use conjugates::GeneratorConjugates;
