//! The data that all representations of GF(p) share: the prime p, and the same field as a [`Zq`].

use crate::algebra::Zq;
use rug::Integer;
use std::sync::{Arc, OnceLock};

/// p, and GF(p) on the kernel's vectors. Many uses of a field never need the `Zq`, so it is made on demand.
#[derive(Clone, Debug)]
pub struct Characteristic(Arc<PrimeAndRing>);

#[derive(Debug)]
struct PrimeAndRing {
    p: Integer,
    zq: OnceLock<Zq>,
}

impl Characteristic {
    /// For GF(p), with the modulus z.
    pub fn new(p: Integer) -> Self {
        Self(Arc::new(PrimeAndRing { p, zq: OnceLock::new() }))
    }

    /// For the field `zq`, which has degree 1. Its modulus is kept.
    pub fn of(zq: &Zq) -> Self {
        Self(Arc::new(PrimeAndRing { p: zq.p().clone(), zq: zq.clone().into() }))
    }

    /// The prime p.
    pub fn p(&self) -> &Integer {
        &self.0.p
    }

    /// GF(p) as a p-adic ring of precision 1.
    pub fn as_zq(&self) -> &Zq {
        self.0.zq.get_or_init(|| Zq::prime(self.p().clone(), 1))
    }
}
