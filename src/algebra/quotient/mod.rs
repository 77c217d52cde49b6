//! Polynomials modulo a monic polynomial g, and what is computed with them.
//!
//! # Which type to use
//!
//! | Ring | Type | An element | Why it exists |
//! | --- | --- | --- | --- |
//! | R\[x\]/(g), for any ring R | [`Quotient<R>`] | A vector of elements of R | It needs nothing of R, and keeps each coefficient's own precision. Start here. |
//! | F_q\[x\]/(g) or (Z_q/p^m)\[x\]/(g), for a long chain of products | [`PackedQuotient`] | One vector of the kernel | A product unpacks nothing and reuses the transforms of g, which cost a few products to make. |
//!
//! An algorithm over F_q that meets moduli of every size, as factoring does, need not choose. It is written over the
//! trait [`FiniteQuotient`], and `with_quotient!` in `finite.rs` gives it the fastest type for each g.
//!
//! Two types of other folders are quotient rings too, and their products never use that the modulus is irreducible:
//! [`Zq`](super::Zq) is (Z/p^m)\[z\]/(g), and [`Binary`](super::field::Binary) is GF(2)\[z\]/(g) on strings of bits. So
//! this folder lets them do the work where the base is Z/p^m or GF(2). Elsewhere they stand for Z_q and GF(2^d) only.
//!
//! # The other files
//!
//! - `kronecker.rs`: how a polynomial over Z_q lies in one vector.
//! - `compose.rs`: f(x) for many f and one x, in a ring of such vectors.
//! - `frobenius.rs`: the p-th and the q-th power in a [`FiniteQuotient`].

mod compose;
mod finite;
mod frobenius;
mod generic;
mod kronecker;
mod packed;

pub use compose::{Composer, PackedRing};
pub use finite::FiniteQuotient;
pub(crate) use finite::{binary_quotient, concrete_quotient, with_quotient};
pub use frobenius::Frobenius;
pub use generic::Quotient;
pub use packed::PackedQuotient;
