//! A field with a chosen prime: a p-adic ring, QQ at p, or a number field at a prime ideal.

use super::ideal::PrimeIdeal;
use crate::algebra::any::{AnyRing, Element};
use crate::algebra::integer::primes;
use crate::algebra::{Polys, Ring};
use crate::error::{AlgebraError, Error, Result, excerpt};
use rug::Integer;

#[derive(Clone)]
enum Prime {
    /// The maximal ideal of a p-adic ring.
    Own,
    /// A p that leaves every modulus irreducible.
    Inert(Integer),
    Ideal(Box<PrimeIdeal>),
}

/// A discrete valuation of a field, with its residue field. Orders count powers of the uniformizer.
#[derive(Clone)]
pub struct Place {
    pub field: AnyRing,
    pub residue_field: AnyRing,
    prime: Prime,
}

/// The ring with the generators of `ring` over GF(p), if each modulus is integral and irreducible mod p.
fn inert_residue_field(ring: &AnyRing, p: &Integer) -> Result<AnyRing> {
    let (Some(base), Some(name), Some(modulus)) = (ring.base(), ring.name(), ring.modulus()) else {
        return AnyRing::prime_field(p);
    };
    let below = inert_residue_field(base, p)?;
    below.extension(name, &Polys(below.clone()).try_map(&modulus, |c| by_coefficients(&below, base, c))?)
}

/// The element of `to` that has the coefficients of `a`, converted at the bottom of the two towers.
fn by_coefficients(to: &AnyRing, from: &AnyRing, a: &Element) -> Result<Element> {
    let Some((base, below)) = to.base().zip(from.base()) else { return to.convert(from, a) };
    to.compose(from.coefficients(a).iter().map(|c| by_coefficients(base, below, c)).collect::<Result<_>>()?)
}

/// The least exponent of p in the rational coefficients of `a`.
fn least_exponent(ring: &AnyRing, a: &Element, p: &Integer) -> Option<i64> {
    match ring.base() {
        Some(base) => a.poly().iter().filter_map(|c| least_exponent(base, c, p)).min(),
        None => (!ring.is_zero(a)).then(|| primes::rational_valuation(&ring.lift_to_rational(a), p)),
    }
}

impl Place {
    /// The place of a p-adic ring.
    pub fn own(ring: &AnyRing) -> Result<Self> {
        Ok(Self { field: ring.clone(), residue_field: ring.residue_field()?.clone(), prime: Prime::Own })
    }

    /// The places above p of QQ or of a number field.
    pub fn above(field: &AnyRing, p: &Integer) -> Result<Vec<Self>> {
        let place = |residue_field, prime| Self { field: field.clone(), residue_field, prime };
        match inert_residue_field(field, p) {
            Ok(residue_field) => Ok(vec![place(residue_field, Prime::Inert(p.clone()))]),
            Err(Error::Reducible(_) | Error::DivisionByZero) => {
                let ideals = PrimeIdeal::above(field, p)?.into_iter();
                Ok(ideals.map(|ideal| place(ideal.residue_field.clone(), Prime::Ideal(ideal.into()))).collect())
            }
            Err(other) => Err(other),
        }
    }

    /// The one prime of QQ or of a number field that divides all the `generators`.
    pub fn named(field: &AnyRing, generators: &[Element]) -> Result<Self> {
        let p = field.prime_below(generators)?;
        if field.base().is_none() {
            return Ok(Self { field: field.clone(), residue_field: AnyRing::prime_field(&p)?, prime: Prime::Inert(p) });
        }
        let (all, mut dividing) = (Self::above(field, &p)?, Vec::new());
        for place in &all {
            let orders = generators.iter().map(|a| place.order(a)).collect::<Result<Vec<_>>>()?;
            if orders.iter().flatten().all(|&k| k > 0) {
                dividing.push(place.clone());
            }
        }
        if let [only] = &dividing[..] {
            return Ok(only.clone());
        }
        let ideals: Vec<_> = all.iter().filter_map(Self::ideal).cloned().collect();
        let name = |ideal: &PrimeIdeal| {
            Ok(format!("p = [{p}, {}]", excerpt(&field.show(&ideal.separating_element(&ideals)?))))
        };
        let names = ideals.iter().map(name).collect::<Result<Vec<_>>>()?;
        Err(AlgebraError::Splits { p, field: field.brief(), primes: names }.into())
    }

    fn ideal(&self) -> Option<&PrimeIdeal> {
        if let Prime::Ideal(ideal) = &self.prime { Some(ideal) } else { None }
    }

    /// The characteristic of the residue field.
    pub fn p(&self) -> Integer {
        self.residue_field.prime().cloned().unwrap_or_default()
    }

    /// The order of p.
    pub fn ramification(&self) -> i64 {
        self.ideal().map_or(self.field.ramification(), |ideal| ideal.ramification)
    }

    /// The order of an element of the field, unless it is zero to its precision.
    pub fn order(&self, a: &Element) -> Result<Option<i64>> {
        Ok(match &self.prime {
            Prime::Own => self.field.valuation(a, None)?.map(|v| (v * self.ramification()).numer().to_i64_wrapping()),
            Prime::Inert(p) => least_exponent(&self.field, a, p),
            Prime::Ideal(ideal) => ideal.valuation(a)?,
        })
    }

    /// a·π^k for the uniformizer π.
    pub fn shift(&self, a: &Element, k: i64) -> Result<Element> {
        let field = &self.field;
        let p_power = || rug::ops::Pow::pow(self.p(), k.unsigned_abs() as u32);
        match self.ideal() {
            _ if k == 0 => Ok(a.clone()),
            Some(ideal) if ideal.ramification > 1 => {
                Ok(field.mul(a, &field.checked_pow(&ideal.inverse_uniformizer, &(-k).into())?))
            }
            None if field.ramification() > 1 => Ok(field.mul(a, &field.checked_pow(&field.uniformizer()?, &k.into())?)),
            _ if k > 0 => Ok(field.scale(a, &p_power())),
            _ => field.unscale(a, &p_power()),
        }
    }

    /// The class of an integral element of the field.
    pub fn residue(&self, a: &Element) -> Result<Element> {
        match &self.prime {
            _ if matches!(a, Element::Rational(r) if *r.denom() == 1) => self.residue_field.embed(&self.field, a),
            _ if self.order(a)?.is_some_and(|k| k < 0) => Err(Error::NotIntegral),
            Prime::Own => self.field.reduce(a),
            Prime::Inert(_) => by_coefficients(&self.residue_field, &self.field, a),
            Prime::Ideal(ideal) => ideal.residue(a),
        }
    }

    /// An element of a class.
    pub fn lift(&self, class: &Element) -> Result<Element> {
        match &self.prime {
            Prime::Own => self.field.lift(class),
            Prime::Inert(_) => by_coefficients(&self.field, &self.residue_field, class),
            Prime::Ideal(ideal) => Ok(ideal.lift(class)),
        }
    }

    /// The ring with the variables of `ring` over the residue field.
    pub fn reduced_ring(&self, ring: &AnyRing) -> Result<AnyRing> {
        match ring.base().filter(|_| ring.has_variable()) {
            Some(base) => ring.over(&self.reduced_ring(base)?),
            None => Ok(self.residue_field.clone()),
        }
    }

    /// The least [`Place::gauss_order`] of some elements of a `ring`.
    pub fn least_order(&self, ring: &AnyRing, f: &[Element]) -> Result<Option<i64>> {
        let orders = f.iter().map(|c| self.gauss_order(ring, c)).collect::<Result<Vec<_>>>()?;
        Ok(orders.into_iter().flatten().min())
    }

    /// The order in a `ring` of functions over the field: for a polynomial, the least of its coefficients'.
    pub fn gauss_order(&self, ring: &AnyRing, a: &Element) -> Result<Option<i64>> {
        match (ring.base().filter(|_| ring.has_variable()), a) {
            (None, _) => self.order(&self.field.embed(ring, a)?),
            (Some(base), Element::Fraction(parts)) => {
                let (above, below) =
                    (self.least_order(base, &parts.numerator)?, self.least_order(base, &parts.denominator)?);
                Ok(above.zip(below).map(|(above, below)| above - below))
            }
            (Some(base), _) => self.least_order(base, a.poly()),
        }
    }

    /// The class of a·π^k, for an element of a `ring` of functions over the field.
    fn reduce_shifted(&self, ring: &AnyRing, a: &Element, k: i64) -> Result<Element> {
        let Some(base) = ring.base().filter(|_| ring.has_variable()) else {
            return self.residue(&self.shift(&self.field.embed(ring, a)?, k)?);
        };
        let (reduced, polys) = (self.reduced_ring(ring)?, Polys(self.reduced_ring(base)?));
        let part = |f: &[Element], k| reduced.compose(polys.try_map(f, |c| self.reduce_shifted(base, c, k))?);
        let Element::Fraction(parts) = a else { return part(a.poly(), k) };
        let content = self.least_order(base, &parts.denominator)?.unwrap_or(0);
        reduced.div(&part(&parts.numerator, k - content)?, &part(&parts.denominator, -content)?)
    }

    /// The image of an element of the field, or of a function over it, in [`Place::reduced_ring`].
    pub fn reduce(&self, ring: &AnyRing, a: &Element) -> Result<Element> {
        self.reduce_shifted(ring, a, 0)
    }
}

impl AnyRing {
    /// The rational prime below the ideal of some elements of QQ or of a number field.
    fn prime_below(&self, generators: &[Element]) -> Result<Integer> {
        if let [only] = generators
            && let Some(Element::Rational(p)) = self.as_ground(only)
            && *p.denom() == 1
        {
            return Ok(p.numer().clone());
        }
        let mut common = Integer::new();
        for generator in generators {
            let minimal = self.minimal_polynomial(generator, self.ground())?;
            common.gcd_mut(self.ground().lift_to_rational(&minimal[0]).numer());
        }
        let refusal = || AlgebraError::NotAPrimeIdeal(self.brief()).into();
        primes::prime_power(&common)?.map(|(p, _)| p).ok_or_else(refusal)
    }

    /// The element of the ground ring that `a` is, if it is one.
    fn as_ground(&self, a: &Element) -> Option<Element> {
        self.base().map_or(Some(a.clone()), |base| base.as_ground(&self.as_constant(a)?))
    }
}
