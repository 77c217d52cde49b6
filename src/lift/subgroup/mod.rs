//! Carls, Section 4 and Algorithm 5.2: the kernel of the lift of Frobenius, for odd p.
//!
//! That kernel is a subgroup of order p in the kernel of reduction. Each file finds its polynomial V = ∏ (1 − x/x(Q)),
//! over one of each pair ±Q of its points, by way of the reverse W = ∏ (u − 1/x(Q)).
//!
//! | File | Method | Used for |
//! | --- | --- | --- |
//! | `hensel.rs` | A factor of the division polynomial, as in the paper | Ramified rings |
//! | `newton.rs`, on `ladder.rs` | Newton's method on p·Q = 0 | Z_q, where it is faster |
//! | `given.rs` | A check of the subgroup that a user names | Supersingular reduction, and number fields |

mod given;
mod hensel;
mod ladder;
mod newton;

pub use given::GivenKernel;
pub use hensel::by_hensel;
pub use newton::CanonicalSubgroup;
