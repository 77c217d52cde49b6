//! Making Z_p and its extensions, and making them again with another precision.
//!
//! A monic modulus over an unramified ring must be of one of two sorts (Serre, I.6):
//!
//! - irreducible mod p, which gives an unramified ring;
//! - Eisenstein, which gives a totally ramified ring. Such a ring cannot be extended by a further root.
//!
//! To rebuild a ring with more digits, its modulus must be known to more digits. [`ModulusDefinition`] records how to
//! get them.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. A finite field or an unramified ring is *relative* if
//! it was built on a proper extension of GF(p) or Z_p. The *cap* of a ring is the most p-adic digits that its elements
//! have. For the arithmetic `zq` of an unramified ring, `zq.at(m)` is the same ring modulo p^m.

use super::eisenstein::Eisenstein;
use super::{AnyRing, Element, Kind, ModulusDefinition, RingLevel};
use crate::algebra::padic::Padic;
use crate::algebra::padic::zq::RelativeBasis;
use crate::algebra::{Field, NewtonPolygon, Polys, Quotient, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The most digits of a p-adic ring.
const MAX_PRECISION: u32 = 10_000_000;

/// A number of p-adic digits as a `u32`. It fails unless 1 ≤ precision ≤ `MAX_PRECISION`.
fn checked_precision(precision: &Integer) -> Result<u32> {
    if *precision < 1 {
        return Err(AlgebraError::NotPositive("the precision").into());
    }
    let digits = precision.to_u32().filter(|&digits| digits <= MAX_PRECISION);
    digits.ok_or_else(|| Error::limit("the precision", format!("{MAX_PRECISION} digits")))
}

impl AnyRing {
    /// The unramified ring whose residue field is this finite field. Its modulus is the lift of the field's modulus
    /// that has coefficients in \[0, p).
    pub fn unramified(&self, precision: &Integer) -> Result<Self> {
        self.unramified_named(precision, self.name())
    }

    /// [`AnyRing::unramified`] with another name for the generator.
    pub fn unramified_named(&self, precision: &Integer, name: Option<&str>) -> Result<Self> {
        let field = self.finite()?.as_zq();
        let digits = checked_precision(precision)?;
        watch::reserve_value(field.bytes_at(digits.into()), "an element of the ring")?;
        let base = self.base().map(|base| base.unramified(precision)).transpose()?;
        let relative_modulus = if self.is_relative() { self.modulus() } else { None };
        let on_lifted_modulus = || Kind::Unramified(Padic { zq: field.at(digits) });
        let mut level = match (&base, name, relative_modulus) {
            (Some(base), Some(name), Some(f)) => {
                base.require_room_for(name)?;
                let lifted = Polys(base.clone()).try_map(&f, |c| base.lift(c))?;
                base.unramified_extension(name, &lifted, self.clone())?
            }
            (Some(base), Some(name), None) => RingLevel::above(base, name, on_lifted_modulus()),
            _ => RingLevel::ground(on_lifted_modulus()),
        };
        level.residue_field = Some(self.clone());
        level.definition = ModulusDefinition::ResidueField;
        Ok(level.into())
    }

    /// This ring built on Z_p with another number of digits. Each modulus follows its [`ModulusDefinition`].
    pub fn with_precision_cap(&self, digits: &Integer) -> Result<Self> {
        let Some((name, base)) = self.name().zip(self.base()) else {
            return self.residue_field()?.unramified(digits);
        };
        let new_base = base.with_precision_cap(digits)?;
        match self.definition() {
            ModulusDefinition::ResidueField => self.residue_field()?.unramified_named(digits, Some(name)),
            ModulusDefinition::Exact(from, f) => new_base.exact_extension(name, from, f),
            ModulusDefinition::Digits => {
                let Some(f) = self.modulus() else { return self.over(&new_base) };
                let padded = Polys(new_base.clone()).try_map(&f, |c| new_base.pad(&new_base.embed(base, c)?))?;
                new_base.extension(name, &padded)
            }
        }
    }

    /// The value of `a`, which lies in a ring `from` of polynomials over Q, when each variable is replaced by the
    /// generator of this ring that has the same name.
    fn substitute(&self, from: &Self, a: &Element) -> Result<Element> {
        let Some(base) = from.base() else { return self.embed(from, a) };
        let Some(name) = from.name() else { return self.embed(from, a) };
        let Some(level) = self.tower().find(|level| level.name() == Some(name)) else {
            return Err(self.mixed_with(from));
        };
        let polys = Polys(self.clone());
        let f = polys.try_map(a.poly(), |c| self.substitute(base, c))?;
        let generator = self.embed(level, &level.generator()?)?;
        Ok(polys.evaluate(&f, &generator))
    }

    /// [`AnyRing::extension`] of a p-adic ring by an exact polynomial `f`, which is an element of the ring `from`. The
    /// coefficients of `f` are polynomials over Q in the generators of this ring. The extension stores `f`, so that its
    /// modulus can be computed again at another precision.
    pub fn exact_extension(&self, name: &str, from: &Self, f: &Element) -> Result<Self> {
        let Kind::Unramified(padic) = self.kind() else { return Err(AlgebraError::RamifiedBase.into()) };
        let Some(base) = from.base() else { return self.extension(name, &[self.embed(from, f)?]) };

        // A rational leading coefficient is divided out while f is still exact, which costs no digit.
        let rationals = Self::rationals();
        let lead = f.poly().last().and_then(|lead| rationals.convert(base, lead).ok()).unwrap_or(rationals.one());
        let exact = base.common(rationals)?;
        let lead_inverse = exact.embed(rationals, &rationals.inv(&lead)?)?;
        let monic = Polys(exact.clone()).scalar_mul(&exact.embed_all(base, f.poly())?, &lead_inverse);

        let modulus = Polys(self.clone()).try_map(&monic, |c| self.substitute(&exact, c))?;
        let modulus = self.checked_modulus(name, &modulus)?;
        let definition = ModulusDefinition::Exact(base.polynomials(name)?, f.clone());
        Ok(RingLevel { definition, ..self.padic_extension(padic, name, modulus)? }.into())
    }

    /// The extension of this unramified ring, whose arithmetic is `padic`, by a root of a monic `f`. It fails unless
    /// `f` is irreducible mod p or Eisenstein.
    pub(super) fn padic_extension(&self, padic: &Padic, name: &str, f: Vec<Element>) -> Result<RingLevel> {
        let degree = f.len() - 1;
        let field = self.residue_field()?;
        watch::reserve_value(padic.zq.bytes_at(padic.cap() as f64) * degree as f64, "an element of the ring")?;

        let mut cause = String::new();
        if let Ok(reduction) = f.iter().map(|c| self.reduce(c)).collect::<Result<Vec<_>>>() {
            match field.extension(name, &reduction) {
                Ok(residue_field) => return self.unramified_extension(name, &f, residue_field),
                Err(Error::Reducible(_)) => cause = format!(" (it is reducible mod {})", padic.zq.p()),
                Err(other) => return Err(other),
            }
        }

        // At least two digits must be known to see that the constant term has valuation exactly 1.
        if padic.cap() < 2 {
            return Err(Error::precision(format!("the modulus is not unramified{cause}, and may be Eisenstein"), 2));
        }
        let polygon = NewtonPolygon::new(self, &f, None)?;
        if !polygon.is_eisenstein(degree) {
            let slopes = polygon.sides().map(|side| format!("{} (width {})", side.slope, side.width)).collect();
            return Err(AlgebraError::BadPadicModulus { cause, degree, slopes }.into());
        }
        let ring = Eisenstein { quotient: Quotient::new(self.clone(), f)?, unramified: padic.clone() };
        Ok(RingLevel { residue_field: Some(field.clone()), ..RingLevel::above(self, name, Kind::Eisenstein(ring)) })
    }

    /// The extension of this unramified ring by a root of a monic `f`, which mod p defines `residue_field`.
    fn unramified_extension(&self, name: &str, f: &[Element], residue_field: AnyRing) -> Result<RingLevel> {
        let Kind::Unramified(padic) = self.kind() else { return Err(Error::Internal("a base is not unramified")) };
        if f.iter().any(|c| self.precision(c).is_some_and(|k| k < padic.cap())) {
            return Err(Error::precision("the modulus must be known to the precision of its ring", padic.cap()));
        }
        let base = &padic.zq;
        let modulus: Vec<_> = f.iter().map(|c| c.to_zq(base)).collect();
        let (zq, relative) = match &residue_field.0.relative {
            // The base is Z_p, so each coefficient is a vector with a single entry. It is lifted to the integer of
            // least absolute value.
            None => (base.on_modulus(modulus.iter().map(|c| base.n().balanced(c.get(0)))), None),
            // The primitive element of the residue field lifts to a primitive element over Z_p. With that choice the
            // single modulus over Z_p reduces to the single modulus of the residue field over GF(p).
            Some(reduced) => {
                let lifted = RelativeBasis::new(base, &modulus, &reduced.primitive)?;
                let (zq, relative) = lifted.ok_or(Error::Internal("a primitive element does not lift"))?;
                (zq, Some(relative))
            }
        };
        Ok(RingLevel {
            residue_field: Some(residue_field),
            relative,
            padic_modulus: Some(f.to_vec()),
            ..RingLevel::above(self, name, Kind::Unramified(Padic { zq }))
        })
    }
}
