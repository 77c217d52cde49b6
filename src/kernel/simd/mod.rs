//! Eight words at a time, on whatever instructions the processor has.
//!
//! A *word* has 64 bits. A *limb* is a digit in base 2^52, so the product of two limbs has a low and a high limb.
//!
//! A loop is written once, as a function `name_on` that is generic over `Lanes` (`lanes.rs`). The macro `dispatch!`
//! (`isa.rs`) compiles it for each instruction set, and defines the function `name` that picks one at run time.
//!
//! | Instructions | Type | A product of two limbs |
//! | --- | --- | --- |
//! | AVX-512 IFMA | `ifma::Ifma` | One instruction for each limb of it |
//! | AVX2 | `avx2::Avx2` | Fused multiply-add on doubles (`quad.rs`) |
//! | Any with fused multiply-add | `Portable<Fused>` | The same, on arrays |
//! | Any | `Portable<Integral>` | 128-bit integers |
//!
//! A new instruction set needs a file here, a variant of `Isa`, an arm of `dispatch!`, and a line in
//! `ntt/arithmetic.rs`.

// A macro is visible only after its definition, so these come first. `ifma` is compiled everywhere, since the
// tests run its macro on models of the instructions.
#[macro_use]
pub mod ifma;
#[macro_use]
pub mod isa;
#[macro_use]
pub mod quad;

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(test)]
pub mod ifma_model;
pub mod lanes;
pub mod limb;
pub mod planes;
pub mod portable;
