//! τ = σ^−1 in Z_q = Z_p\[z\]/(f), at one precision.
//!
//! On any modulus, τ(a) is a composed with τ(z), which costs about 2√d products in degree d. On the Teichmüller modulus
//! (`teichmuller.rs`), where σ(z) = z^p, write a = Σ_(j<p) z^j·a_j(z^p). Then
//!
//! ```text
//! τ(a) = Σ τ(z)^j·a_j(z),
//! ```
//!
//! which is quasi-linear in d, and linear in p. `rings.rs` chooses between the two, and makes the tables.

use super::harley::{self, ZpLinearMap};
use super::sections::SectionSum;
use crate::algebra::quotient::Composer;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use std::sync::Arc;

/// An estimate of the tables of a dense modulus, in elements of its ring.
const MODULUS_ELEMENTS: usize = 20;

/// What a ring keeps for τ.
#[derive(Clone)]
pub enum TauTable {
    /// The powers of τ(z), perhaps at a higher precision: the leaves of Harley's method share one table.
    Composition(Arc<Composer>),
    /// τ(z)^j for 0 < j < p, on the Teichmüller modulus.
    Sections(Arc<[Packed]>),
    /// Nothing, on the Teichmüller modulus. For p ≤ 3 the top precision makes do with σ, which needs no table.
    SigmaOnly,
}

/// The ring of one precision, with τ.
#[derive(Clone)]
pub struct TauRing {
    pub ring: Zq,
    pub table: TauTable,
}

/// x and y = σ(x).
pub struct ConjugatePair {
    pub x: Packed,
    pub y: Packed,
}

impl TauRing {
    /// The ring on the Teichmüller modulus, given τ(z).
    pub fn with_sections(ring: &Zq, p: usize, tau_z: &Packed) -> Self {
        let mut powers = vec![tau_z.clone()];
        for j in 1..p - 1 {
            powers.push(ring.mul(&powers[j - 1], tau_z));
        }
        Self { ring: ring.clone(), table: TauTable::Sections(powers.into()) }
    }

    /// τ(a).
    pub fn tau(&self, a: &Packed) -> Result<Packed> {
        let ring = &self.ring;
        match &self.table {
            TauTable::Composition(powers) if powers.ring().precision() == ring.precision() => powers.evaluate(a),
            TauTable::Composition(powers) => Ok(ring.cast(&powers.evaluate(a)?)),
            TauTable::Sections(powers) => {
                let n = ring.n();
                let p = powers.len() + 1;
                let mut sum = a.section(p, 0).slice(0..a.len());
                for (j, power) in (1..).zip(powers.iter()) {
                    sum = n.add(&sum, &n.mul(power, &a.section(p, j)));
                }
                Ok(ring.reduce(&sum))
            }
            TauTable::SigmaOnly => Err(Error::Internal("the top precision has no inverse of Frobenius")),
        }
    }

    /// σ(a) = a(z^p), on the Teichmüller modulus.
    pub fn sigma(&self, a: &Packed) -> Packed {
        let p = self.ring.p().to_usize_wrapping();
        let mut spread = self.ring.n().zeros(p * (a.len() - 1) + 1);
        spread.scatter(p, 0, a);
        self.ring.reduce(&spread)
    }

    /// A pair in this ring whose y reduces to a given one of the ring `below`.
    pub fn pair_above(&self, below: &TauRing, y: &Packed) -> Result<ConjugatePair> {
        if matches!(self.table, TauTable::SigmaOnly) {
            let x = self.ring.pad(&below.tau(y)?);
            return Ok(ConjugatePair { y: self.sigma(&x), x });
        }
        let y = self.ring.pad(y);
        Ok(ConjugatePair { x: self.tau(&y)?, y })
    }

    /// The map δ → a·τ(δ), for Harley's method.
    ///
    /// By sections it is Σ (a·τ(z)^j)·δ_j, and is not reduced: it takes and gives polynomials of up to p/(p − 1) times
    /// the degree.
    pub fn times_tau(&self, a: &Packed) -> ZpLinearMap {
        let ring = self.ring.clone();
        let a_operand = ring.operand(a);
        let TauTable::Sections(powers) = &self.table else {
            let this = self.clone();
            return Box::new(move |delta| Ok(ring.product(&a_operand, &ring.operand(&this.tau(delta)?))));
        };
        let mut factors = vec![a.clone()];
        for power in powers.iter() {
            factors.push(ring.product(&a_operand, &ring.operand(power)));
        }
        drop(a_operand);
        let len = a.len() - 1 + a.len().div_ceil(powers.len());
        let sum = SectionSum::new(ring.n(), &factors, len, harley::saved_bits(&ring));
        Box::new(move |delta| Ok(sum.apply(ring.n(), delta)))
    }

    /// The memory that the ring keeps. A shared table counts at its own precision only.
    pub fn bytes(&self) -> f64 {
        let element = self.ring.bytes_at(self.ring.precision().into());
        match &self.table {
            TauTable::Composition(powers) if powers.ring().precision() == self.ring.precision() => powers.bytes(),
            TauTable::Composition(_) => 0.0,
            TauTable::Sections(powers) => (MODULUS_ELEMENTS + powers.len()) as f64 * element,
            TauTable::SigmaOnly => MODULUS_ELEMENTS as f64 * element,
        }
    }
}
