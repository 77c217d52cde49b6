//! Lifts of Frobenius, in the order of the paper (Carls). `docs/paper.md` lists its misprints.
//!
//! | In the paper | Here |
//! | --- | --- |
//! | Section 3: the isogeny with a given kernel | `formulas/` |
//! | Section 4 and Algorithm 5.2: the kernel | `subgroup/` |
//! | Theorem 3.1 as a command | `frobenius.rs`, which calls `ordinary.rs` or `number_field.rs` |
//! | Theorem 2.3 and Section 6: the AGM sequence | `sequence.rs`, one `step.rs` at a time |
//! | Corollary 2.6: its limit, the canonical lift | `canonical/` |
//! | Section 7: the absolute Frobenius | `absolute/` |
//!
//! Z_q is the unramified extension of Z_p with the residue field F_q, and a digit is a p-adic digit. These letters have
//! the following meanings, unless a file's header says otherwise:
//!
//! | Letter | Meaning |
//! | --- | --- |
//! | p, q, d | The residue field has q = p^d elements. |
//! | n | (p − 1)/2, which the code writes as `p / 2`. |
//! | σ | The Frobenius automorphism of Z_q. |
//! | E → E^(p) | The lift of Frobenius: an isogeny of degree p that reduces to (x, y) → (x^p, y^p). |
//! | V | Its kernel polynomial ∏ (1 − x/x(Q)), over one of each pair ±Q of the kernel's points. It has degree n. |
//! | W | V reversed. It is monic, and its roots are the u = 1/x(Q). |
//! | c | The multiplier: the scalar by which the lift acts on differentials. For odd p it is lead(V). |

mod absolute;
pub mod canonical;
mod cubic;
mod formulas;
mod frobenius;
mod number_field;
mod ordinary;
mod precision;
mod sequence;
mod step;
mod subgroup;

pub use absolute::{absolute_frobenius_lift, frobenius_iterates};
pub use frobenius::frobenius_lift;
pub use number_field::PrimeOfReduction;
pub use sequence::Sequence;
pub use step::{FrobeniusImage, frobenius_image};
pub use subgroup::GivenKernel;
