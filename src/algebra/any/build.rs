//! Making rings: the ground rings, polynomials, fractions, and extensions whose modulus is checked to be irreducible.
//!
//! The rings built on Z_p are in `build_padic.rs`.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*.
//!
//! A finite field or an unramified ring always computes *on one modulus*: as GF(p)\[z\]/(F) or Z_p\[z\]/(F) for a
//! single polynomial F, however many levels its tower has. That arithmetic is a `Zq`, which `as_zq` returns.

use super::{AnyRing, Element, Kind, ModulusDefinition, NamedGenerator, RingLevel, factor};
use crate::algebra::field::default_modulus::default_field;
use crate::algebra::integer::primes;
use crate::algebra::padic::zq::{MAX_DEGREE, RelativeBasis};
use crate::algebra::poly::Fractions;
use crate::algebra::{Field, FiniteField, Polys, Quotient};
use crate::error::{AlgebraError, Error, Result, excerpt};
use crate::runtime::watch;
use rug::Integer;
use std::sync::{Arc, LazyLock};

/// The most generators in one tower. It bounds the depth to which the operations on an element recurse.
const MAX_HEIGHT: usize = 64;

/// The error for a reducible modulus over GF(p) shows a factor only if the modulus has at most this many coefficients,
/// since factoring a longer one is slow.
const MAX_FACTORED_LENGTH: usize = 300;

static INTEGERS: LazyLock<AnyRing> = LazyLock::new(|| RingLevel::ground(Kind::Integers).into());
static RATIONALS: LazyLock<AnyRing> = LazyLock::new(|| RingLevel::ground(Kind::Rationals).into());

/// The degree of an extension as a `usize`. It fails unless 1 ≤ degree ≤ `MAX_DEGREE`.
fn checked_degree(degree: &Integer) -> Result<usize> {
    if *degree < 1 {
        return Err(AlgebraError::NotPositive("the degree of an extension").into());
    }
    degree.to_usize().filter(|&d| d <= MAX_DEGREE).ok_or_else(|| Error::limit("the degree of the field", MAX_DEGREE))
}

impl RingLevel {
    /// A level without a generator.
    pub(super) fn ground(kind: Kind) -> Self {
        Self {
            kind,
            generator: None,
            residue_field: None,
            relative: None,
            padic_modulus: None,
            definition: ModulusDefinition::Digits,
        }
    }

    /// A level that adjoins `name` to `base`.
    pub(super) fn above(base: &AnyRing, name: &str, kind: Kind) -> Self {
        Self { generator: Some(NamedGenerator { name: name.to_owned(), base: base.clone() }), ..Self::ground(kind) }
    }
}

impl From<RingLevel> for AnyRing {
    fn from(level: RingLevel) -> Self {
        Self(Arc::new(level))
    }
}

impl AnyRing {
    /// Z.
    pub fn integers() -> &'static Self {
        &INTEGERS
    }

    /// Q.
    pub fn rationals() -> &'static Self {
        &RATIONALS
    }

    /// GF(p).
    pub fn prime_field(p: &Integer) -> Result<Self> {
        primes::require_prime(p)?;
        Ok(RingLevel::ground(Kind::Finite(FiniteField::prime(p))).into())
    }

    /// A finite field as a ring, with z for its generator if it needs one.
    pub fn of_field(field: &FiniteField) -> Result<Self> {
        let kind = Kind::Finite(field.clone());
        if field.degree() == 1 {
            return Ok(RingLevel::ground(kind).into());
        }
        Ok(RingLevel::above(&Self::prime_field(field.p())?, "z", kind).into())
    }

    /// GF(p^degree) on the default modulus.
    pub fn default_field(p: &Integer, degree: &Integer, name: &str) -> Result<Self> {
        let degree = checked_degree(degree)?;
        let base = Self::prime_field(p)?;
        watch::reserve_value(degree as f64 * f64::from(p.significant_bits()), "an element of the field")?;
        let field = FiniteField::new(&default_field(base.finite()?.as_zq(), degree)?);
        Ok(RingLevel::above(&base, name, Kind::Finite(field)).into())
    }

    /// This tower of finite fields or of unramified rings as a simple extension of its ground, with one generator
    /// `name`. The elements of the two rings have the same representation.
    pub fn on_one_modulus(&self, name: &str) -> Result<Self> {
        let Kind::Unramified(padic) = self.kind() else {
            return Ok(RingLevel::above(self.ground(), name, Kind::Finite(self.finite()?.clone())).into());
        };
        let mut level = RingLevel::above(self.ground(), name, Kind::Unramified(padic.clone()));
        level.residue_field = Some(self.residue_field()?.on_one_modulus(name)?);
        Ok(level.into())
    }

    /// Fails unless a generator of this name can be adjoined.
    pub(super) fn require_room_for(&self, name: &str) -> Result<()> {
        if self.has_name(name) {
            return Err(AlgebraError::NameTaken { name: name.into(), ring: self.brief() }.into());
        }
        if self.tower().count() > MAX_HEIGHT {
            return Err(Error::limit("the number of generators in a tower", MAX_HEIGHT));
        }
        Ok(())
    }

    /// The polynomials over this ring.
    pub fn polynomials(&self, name: &str) -> Result<Self> {
        self.require_room_for(name)?;
        Ok(RingLevel::above(self, name, Kind::Polys(Polys(self.clone()))).into())
    }

    /// The field of fractions. A ring that is neither Z nor a ring of polynomials already has division, and is returned
    /// as it is.
    pub fn fractions(&self) -> Self {
        match (self.kind(), &self.0.generator) {
            (Kind::Integers, _) => Self::rationals().clone(),
            (Kind::Polys(_), Some(NamedGenerator { name, base })) => {
                let field = base.fractions();
                let fractions = Fractions { polys: Polys(field.clone()), cancels: field.is_exact() };
                RingLevel::above(&field, name, Kind::Fractions(fractions)).into()
            }
            _ => self.clone(),
        }
    }

    /// The polynomials or rational functions in this ring's variable over another `base`. If this ring has no variable,
    /// the result is `base` itself.
    pub fn over(&self, base: &AnyRing) -> Result<Self> {
        match (self.kind(), self.name()) {
            (Kind::Polys(_), Some(name)) => base.polynomials(name),
            (Kind::Fractions(_), Some(name)) => Ok(base.polynomials(name)?.fractions()),
            _ => Ok(base.clone()),
        }
    }

    /// `f` divided by its leading coefficient. It fails unless a root of `f` with this `name` can be adjoined to this
    /// ring.
    pub(super) fn checked_modulus(&self, name: &str, f: &[Element]) -> Result<Vec<Element>> {
        self.require_room_for(name)?;
        if self.is_integers() || self.has_variable() {
            return Err(AlgebraError::BadBase.into());
        }
        let polys = Polys(self.clone());
        // The zero polynomial counts as degree 0, which the next line refuses.
        let degree = polys.degree(f)?.unwrap_or(0);
        checked_degree(&(Integer::from(degree) * self.absolute_degree()))?;
        polys.monic(f)
    }

    /// Fails if a monic `f` in the variable `name` has a proper factor. The error shows one such factor.
    fn require_irreducible(&self, name: &str, f: &[Element]) -> Result<()> {
        let (first, _) = factor::factor(self, f)?.swap_remove(0);
        let has_full_degree = first.len() == f.len();
        if has_full_degree {
            return Ok(());
        }
        let shown = self.polynomials(name)?.show(&first.into());
        Err(Error::Reducible(Some(excerpt(&shown))))
    }

    /// This ring's extension by a root `name` of `f`, which must be irreducible.
    pub fn extension(&self, name: &str, f: &[Element]) -> Result<Self> {
        let f = self.checked_modulus(name, f)?;
        match self.kind() {
            Kind::Finite(prime) if self.base().is_none() => self.prime_field_extension(prime, name, &f),
            Kind::Finite(base) => self.finite_tower(base, name, &f),
            Kind::Unramified(padic) => Ok(self.padic_extension(padic, name, f)?.into()),
            Kind::Eisenstein(_) => Err(AlgebraError::RamifiedBase.into()),
            _ => {
                self.require_irreducible(name, &f)?;
                self.unchecked_quotient(name, f)
            }
        }
    }

    /// The extension of GF(p) by a root of a monic `f`. It tests irreducibility directly, which is faster than
    /// factoring.
    fn prime_field_extension(&self, prime: &FiniteField, name: &str, f: &[Element]) -> Result<Self> {
        let zq = prime.as_zq().on_modulus(f.iter().map(|c| prime.constant(c.scalar())));
        if !watch::stage("testing the modulus", || zq.is_field())? {
            if f.len() <= MAX_FACTORED_LENGTH {
                self.require_irreducible(name, f)?;
            }
            return Err(Error::Reducible(None));
        }
        Ok(RingLevel::above(self, name, Kind::Finite(FiniteField::new(&zq))).into())
    }

    /// The extension of a finite field other than GF(p) by a root of a monic `f`. The result computes on one modulus
    /// over GF(p), and keeps the change of basis to the coefficients over `base`.
    fn finite_tower(&self, base: &FiniteField, name: &str, f: &[Element]) -> Result<Self> {
        self.require_irreducible(name, f)?;
        let modulus: Vec<_> = f.iter().map(|c| base.pack(c.scalar())).collect();
        let (zq, relative) = watch::stage("basis of the tower", || RelativeBasis::of_field(base.as_zq(), &modulus))?;
        let mut level = RingLevel::above(self, name, Kind::Finite(FiniteField::new(&zq)));
        level.relative = Some(relative);
        Ok(level.into())
    }

    /// This ring's polynomials modulo a monic `f`, which may be reducible.
    pub(crate) fn unchecked_quotient(&self, name: &str, f: Vec<Element>) -> Result<Self> {
        Ok(RingLevel::above(self, name, Kind::NumberField(Quotient::new(self.clone(), f)?)).into())
    }
}
