//! Arithmetic on single elements of finite fields, as words. `algebra/field/` wraps it in rings.
//!
//! | File | Job |
//! | --- | --- |
//! | `montgomery.rs`, `multiword.rs` | Residues modulo an odd number of one word, and of up to nine |
//! | `carryless.rs`, `binary.rs` | Polynomials over GF(2), 64 coefficients to a word |
//! | `narrow.rs` | Polynomials over a tiny GF(p), four coefficients to a word |
//! | `euclid.rs` | Inverses and resultants for p below 2^31 |
//! | `sparse.rs` | The p-th power modulo a sparse polynomial |
//! | `artin_schreier.rs` | The equation x − x^p = e, for p = 2 or 3 |

// A macro is visible only after its definition, so these come first.
#[macro_use]
mod carryless;
#[macro_use]
pub mod words;

pub mod artin_schreier;
pub mod binary;
pub mod euclid;
pub mod montgomery;
pub mod multiword;
pub mod narrow;
pub mod sparse;
