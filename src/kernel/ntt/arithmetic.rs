//! The arithmetic that the transform uses on each instruction set: doubles where limbs are multiplied as doubles, and
//! otherwise Shoup's products.

use super::butterflies::Butterflies;
use super::doubles::Doubles;
use super::shoup::Shoup;
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::simd::portable::{Fused, Integral, Portable};

/// Lanes that can carry a transform.
pub trait NttLanes: Lanes {
    type Arithmetic: Butterflies;
}

impl NttLanes for Portable<Integral> {
    type Arithmetic = Shoup<Self>;
}

impl NttLanes for Portable<Fused> {
    type Arithmetic = Doubles<Self::Quad>;
}

#[cfg(target_arch = "x86_64")]
impl NttLanes for crate::kernel::simd::avx2::Avx2 {
    type Arithmetic = Doubles<Self::Quad>;
}

#[cfg(target_arch = "x86_64")]
impl NttLanes for crate::kernel::simd::ifma::Ifma {
    type Arithmetic = Shoup<Self>;
}

#[cfg(test)]
impl NttLanes for crate::kernel::simd::ifma_model::Ifma {
    type Arithmetic = Shoup<Self>;
}
