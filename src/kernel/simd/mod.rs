//! Eight words at a time, on whatever instructions the processor has.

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
pub mod portable;
