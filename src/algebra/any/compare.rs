//! When two rings are equal, when one contains another, and in which ring two elements meet.
//!
//! Rings are equal if they were built in the same way: with the same names, moduli and precision. A ring R *contains* a
//! ring S if arithmetic converts the elements of S to R implicitly. R contains Z, and it contains Q unless its ground
//! is Z. It contains the levels of its own tower at any precision. It also contains the polynomials or rational
//! functions in its variable over any ring that its base contains. `convert.rs` moves the elements.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. For the arithmetic `zq` of an unramified ring,
//! `zq.at(m)` is the same ring modulo p^m. `cast` brings a vector to the precision of a ring, by reducing it or by
//! appending zero digits.

use super::{AnyRing, Kind, ModulusDefinition};
use crate::algebra::{Field, Quotient, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use std::mem::discriminant;
use std::sync::Arc;

impl PartialEq for AnyRing {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.is_equal_up_to_precision(other) && self.precision_cap() == other.precision_cap()
    }
}

/// Whether the moduli of two quotients agree in their known digits. The bases must differ at most in their precision.
fn have_same_modulus(a: &Quotient<AnyRing>, b: &Quotient<AnyRing>) -> bool {
    a.base().embed_all(b.base(), &b.modulus).is_ok_and(|modulus| a.polys.equal(&a.modulus, &modulus))
}

impl AnyRing {
    /// Whether the rings differ at most in their precision.
    pub(super) fn is_equal_up_to_precision(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        if self.name() != other.name() || self.degree() != other.degree() {
            return false;
        }
        if let (Some(a), Some(b)) = (self.base(), other.base())
            && !a.is_equal_up_to_precision(b)
        {
            return false;
        }
        match (self.kind(), other.kind()) {
            (Kind::Finite(a), Kind::Finite(b)) if self.base().is_none() => a.p() == b.p(),
            (Kind::Finite(a), Kind::Finite(b)) => self.moduli_agree(a.as_zq(), other, b.as_zq()),
            (Kind::Unramified(a), Kind::Unramified(b)) => self.moduli_agree(&a.zq, other, &b.zq),
            (Kind::NumberField(a), Kind::NumberField(b)) => have_same_modulus(a, b),
            (Kind::Eisenstein(a), Kind::Eisenstein(b)) => have_same_modulus(&a.quotient, &b.quotient),
            (a, b) => discriminant(a) == discriminant(b),
        }
    }

    /// Whether two finite fields or unramified rings have the same modulus over the ground and the same modulus over
    /// the base, in the digits that both rings have. `zq` and `other_zq` are their arithmetics.
    fn moduli_agree(&self, zq: &Zq, other: &Self, other_zq: &Zq) -> bool {
        let digits = zq.precision().min(other_zq.precision());
        let modulus_over_base = |ring: &Self| -> Vec<Packed> {
            let Some(relative) = &ring.0.relative else { return Vec::new() };
            relative.modulus.iter().map(|c| zq.at(digits).cast(c)).collect()
        };
        zq.p() == other_zq.p()
            && zq.at(digits).modulus() == other_zq.at(digits).modulus()
            && modulus_over_base(self) == modulus_over_base(other)
    }

    /// Whether the rings are equal, and stay so at a higher precision.
    pub fn has_definition_of(&self, other: &Self) -> bool {
        use ModulusDefinition::{Digits, Exact, ResidueField};
        let levels_agree = |(a, b): (&Self, &Self)| match (a.definition(), b.definition()) {
            (Digits, Digits) => true,
            (ResidueField, ResidueField) => a.0.residue_field == b.0.residue_field,
            (Exact(r, f), Exact(s, g)) => r == s && r.equal(f, g),
            _ => false,
        };
        self == other && self.tower().zip(other.tower()).all(levels_agree)
    }

    /// Whether this ring is a level of `other`'s tower, up to its precision.
    pub(super) fn is_level_of(&self, other: &Self) -> bool {
        other.tower().any(|level| level.is_equal_up_to_precision(self))
    }

    /// Whether both rings have the same variable, and every polynomial or rational function of `from` lies in this
    /// ring.
    fn extends_variable(&self, from: &Self) -> bool {
        let Some(base) = self.coefficient_ring() else { return false };
        let Some(from_base) = from.coefficient_ring() else { return false };
        let has_denominators = self.is_fraction_field() || !from.is_fraction_field();
        self.name() == from.name() && has_denominators && base.contains(from_base)
    }

    /// Whether arithmetic converts the elements of `from` to this ring implicitly.
    pub fn contains(&self, from: &Self) -> bool {
        match from.kind() {
            Kind::Integers => true,
            Kind::Rationals => !self.ground().is_integers(),
            _ => {
                self.is_equal_up_to_precision(from)
                    || self.extends_variable(from)
                    || self.base().is_some_and(|b| b.contains(from))
            }
        }
    }

    /// A ring that contains both rings, in which their elements can be combined. If the rings differ only in precision,
    /// it is the one with the higher precision.
    pub fn common(&self, other: &Self) -> Result<Self> {
        if other.contains(self) {
            let is_preferred = self.contains(other) && self.precision_cap() >= other.precision_cap();
            return Ok(if is_preferred { self.clone() } else { other.clone() });
        }
        if self.contains(other) {
            return Ok(self.clone());
        }
        let ring = self.with_coefficients_for(other).or_else(|| other.with_coefficients_for(self));
        ring.ok_or_else(|| self.mixed_with(other))
    }

    /// This ring of functions over a larger base, so that it contains `other` too. Z\[x\] and Q give Q\[x\].
    fn with_coefficients_for(&self, other: &Self) -> Option<Self> {
        let base = self.coefficient_ring()?;
        let larger_base = match other.coefficient_ring() {
            Some(other_base) if self.name() == other.name() => base.common(other_base),
            // For R\[x\] and S\[y\] nothing says which variable should be the outer one, so there is no common ring.
            Some(_) if !base.has_variable() => return None,
            _ => base.common(other),
        };
        let ring = self.over(&larger_base.ok()?).ok()?;
        (ring.contains(self) && ring.contains(other)).then_some(ring)
    }

    /// The error which says that elements of the two rings cannot be combined.
    pub(super) fn mixed_with(&self, other: &Self) -> Error {
        Error::MixedRings(self.brief(), other.brief())
    }
}
