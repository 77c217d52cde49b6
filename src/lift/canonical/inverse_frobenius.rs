//! The inverse τ of the Frobenius automorphism σ of Z_q = Z_p\[z\]/(f), at one precision. The modulus f has degree d.
//!
//! On any modulus, τ(a) is a composed with τ(z), which costs about 2√d products in degree d. On the Teichmüller modulus
//! (`teichmuller.rs`), where σ(z) = z^p, write a = Σ_(j<p) z^j·a_j(z^p), and call the polynomials a_j the sections of
//! a. Then
//!
//! ```text
//! τ(a) = Σ τ(z)^j·a_j(z),
//! ```
//!
//! which is quasi-linear in d, and linear in p. `rings.rs` chooses between the two, and makes the tables.
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits; `pad`
//! appends zero digits to a value of lower precision; `n()` is the arithmetic of plain vectors and polynomials modulo
//! the same power of p.

use super::harley::{self, ZpLinearMap};
use super::sections::SectionSum;
use crate::algebra::quotient::Composer;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use std::sync::Arc;

/// An estimate of the memory that the tables for reduction by a dense modulus take, counted in elements of the ring.
const MODULUS_ELEMENTS: usize = 20;

/// What a ring keeps for τ.
#[derive(Clone)]
pub enum TauTable {
    /// The powers of τ(z), perhaps at a higher precision: the lowest precisions of Harley's method (`harley::is_leaf`)
    /// share one table.
    Composition(Arc<Composer>),
    /// τ(z)^j for 0 < j < p, on the Teichmüller modulus.
    Sections(Arc<[Packed]>),
    /// No table, on the Teichmüller modulus. For p ≤ 3, the ring of the highest precision uses only σ, which needs
    /// none.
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
                // There is one power for each 0 < j < p.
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
        // A lift is made only for p ≤ 2^20, so p fits.
        let p = self.ring.p().to_usize_wrapping();
        let mut spread = self.ring.n().zeros(p * (a.len() - 1) + 1);
        spread.scatter(p, 0, a);
        self.ring.reduce(&spread)
    }

    /// A pair x and y = σ(x) in this ring, such that y reduces to the given y of the ring `below`, which has fewer
    /// digits.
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
    /// On the Teichmüller modulus the map is Σ (a·τ(z)^j)·δ_j, where the δ_j are the sections of δ. That sum is not
    /// reduced modulo f, so the map takes and returns polynomials of degree up to about d·p/(p − 1).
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
