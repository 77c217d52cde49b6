//! What the representations of GF(p) share.

use crate::algebra::Zq;
use rug::Integer;
use std::sync::{Arc, OnceLock};

/// p, and GF(p) on the kernel's vectors. Many uses of a field never ask for the second, so it is made on demand.
#[derive(Clone, Debug)]
pub struct Characteristic(Arc<PrimeAndRing>);

#[derive(Debug)]
struct PrimeAndRing {
    p: Integer,
    zq: OnceLock<Zq>,
}

impl Characteristic {
    pub fn new(p: Integer) -> Self {
        Self(Arc::new(PrimeAndRing { p, zq: OnceLock::new() }))
    }

    /// That of a field on a modulus of degree 1, which it keeps.
    pub fn of(zq: &Zq) -> Self {
        Self(Arc::new(PrimeAndRing { p: zq.p().clone(), zq: zq.clone().into() }))
    }

    pub fn p(&self) -> &Integer {
        &self.0.p
    }

    pub fn as_zq(&self) -> &Zq {
        self.0.zq.get_or_init(|| Zq::prime(self.p().clone(), 1))
    }
}
