//! The number-theoretic transform: a polynomial modulo a prime q, to and from its remainders modulo small factors of
//! z^n − 1, where products are cheap. `product/transform.rs` multiplies over Z/N with it.
//!
//! | File | Job |
//! | --- | --- |
//! | `primes.rs` | The primes q, just below 2^50, and their roots of unity |
//! | `butterflies.rs` | What the transform asks of the arithmetic modulo q |
//! | `shoup.rs`, `doubles.rs` | That arithmetic, on integers and on doubles |
//! | `arithmetic.rs` | Which of the two each instruction set uses |
//! | `truncated.rs` | The transform and its inverse |
//! | `crt.rs` | From Z/N to the primes, and back |
//! | `sparse_modulus.rs` | Reduction by a sparse polynomial, before the way back |

pub mod arithmetic;
pub mod butterflies;
pub mod crt;
pub mod doubles;
pub mod primes;
mod shoup;
pub mod sparse_modulus;
pub mod truncated;
