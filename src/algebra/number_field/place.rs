//! A field with a chosen prime: a p-adic ring, Q at p, or a number field at a prime ideal.
//!
//! Minimal models and the reduction of curves are written once over [`Place`]. A place gives the *order* of an element,
//! which is its valuation normalised so that a uniformizer π has order 1, and the maps to and from the residue field.
//! The order and the reduction extend to polynomials and rational functions by Gauss's lemma: the order of a polynomial
//! is the least order of its coefficients. An order of `None` stands for +∞: the element is zero, or all its known
//! digits are.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*.

use super::ideal::PrimeIdeal;
use crate::algebra::integer::{DEFAULT_EFFORT, factor, primes};
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{AlgebraError, Error, Result, excerpt};
use rug::Integer;
use rug::ops::Pow;

/// How the prime of a place is given.
#[derive(Clone)]
enum MaximalIdeal {
    /// The maximal ideal of a p-adic ring.
    Padic,
    /// A rational prime p modulo which every modulus of the tower stays irreducible. The products of powers of the
    /// generators are then an integral basis at p, so orders and residues are computed coefficient by coefficient.
    Inert(Integer),
    /// Any other prime of a number field.
    General(Box<PrimeIdeal>),
}

/// A discrete valuation of a field, with its residue field.
#[derive(Clone)]
pub struct Place {
    pub field: AnyRing,
    pub residue_field: AnyRing,
    prime: MaximalIdeal,
}

/// The ring with the generators of `ring` over GF(p), if each modulus is integral and irreducible mod p.
fn inert_residue_field(ring: &AnyRing, p: &Integer) -> Result<AnyRing> {
    let Some(((base, name), modulus)) = ring.base().zip(ring.name()).zip(ring.modulus()) else {
        return AnyRing::prime_field(p);
    };
    let reduced_base = inert_residue_field(base, p)?;
    let reduced_modulus = Polys(reduced_base.clone()).try_map(&modulus, |c| by_coefficients(&reduced_base, base, c))?;
    reduced_base.extension(name, &reduced_modulus)
}

/// The element of `to` that has the same coefficients as `a`, after converting them between the grounds of the two
/// rings. The two towers must have the same shape.
fn by_coefficients(to: &AnyRing, from: &AnyRing, a: &Element) -> Result<Element> {
    let Some(to_base) = to.base() else { return to.convert(from, a) };
    let Some(from_base) = from.base() else { return to.convert(from, a) };
    to.compose_mapped(&from.coefficients(a), |c| by_coefficients(to_base, from_base, c))
}

/// The least exponent of p in the rational coefficients of `a`.
fn least_exponent(ring: &AnyRing, a: &Element, p: &Integer) -> Option<i64> {
    match ring.base() {
        Some(base) => a.poly().iter().filter_map(|c| least_exponent(base, c, p)).min(),
        None if ring.is_zero(a) => None,
        None => Some(primes::rational_valuation(&ring.lift_to_rational(a), p)),
    }
}

/// The element of the ground ring that `a` is, if it is one.
fn in_ground(ring: &AnyRing, a: &Element) -> Option<Element> {
    match ring.base() {
        Some(base) => in_ground(base, &ring.as_constant(a)?),
        None => Some(a.clone()),
    }
}

/// The rational prime p below the ideal of some elements. It divides the constant terms of their minimal polynomials,
/// provided that the elements are integral at all the primes above p. Otherwise p may be missed.
fn prime_below(field: &AnyRing, generators: &[Element]) -> Result<Integer> {
    if let [only] = generators
        && let Some(Element::Rational(p)) = in_ground(field, only)
        && *p.denom() == 1
    {
        return Ok(p.numer().clone());
    }
    let mut common = Integer::new();
    for generator in generators {
        let minimal = field.minimal_polynomial(generator, field.ground())?;
        common.gcd_mut(field.ground().lift_to_rational(&minimal[0]).numer());
    }
    let not_prime = || Error::from(AlgebraError::NotAPrimeIdeal(field.brief()));
    if let Some((p, _)) = primes::prime_power(&common)? {
        return Ok(p);
    } else if common <= 1 {
        return Err(not_prime());
    }
    // A prime may divide all those constant terms although the generators lie in different primes above it.
    let mut below = Vec::new();
    for (p, _) in factor(&common, DEFAULT_EFFORT)? {
        if !dividing_all(&Place::above(field, &p)?, generators)?.is_empty() {
            below.push(p);
        }
    }
    below.pop().filter(|_| below.is_empty()).ok_or_else(not_prime)
}

/// Those of some places at which every generator is zero or has a positive valuation.
fn dividing_all<'a>(places: &'a [Place], generators: &[Element]) -> Result<Vec<&'a Place>> {
    let mut dividing = Vec::new();
    for place in places {
        let orders = generators.iter().map(|a| place.order(a)).collect::<Result<Vec<_>>>()?;
        if orders.iter().all(|order| order.is_none_or(|k| k > 0)) {
            dividing.push(place);
        }
    }
    Ok(dividing)
}

/// Choosing a place.
impl Place {
    /// The place of a p-adic ring at its maximal ideal, which is the only place that it has.
    pub fn own(ring: &AnyRing) -> Result<Self> {
        Ok(Self { field: ring.clone(), residue_field: ring.residue_field()?.clone(), prime: MaximalIdeal::Padic })
    }

    fn inert(field: &AnyRing, p: &Integer) -> Result<Self> {
        let residue_field = inert_residue_field(field, p)?;
        Ok(Self { field: field.clone(), residue_field, prime: MaximalIdeal::Inert(p.clone()) })
    }

    fn of_ideal(field: &AnyRing, ideal: PrimeIdeal) -> Self {
        let residue_field = ideal.residue_field.clone();
        Self { field: field.clone(), residue_field, prime: MaximalIdeal::General(ideal.into()) }
    }

    /// The places above p of Q or of a number field.
    pub fn above(field: &AnyRing, p: &Integer) -> Result<Vec<Self>> {
        match Self::inert(field, p) {
            Ok(place) => Ok(vec![place]),
            Err(Error::Reducible(_) | Error::DivisionByZero) => {
                Ok(PrimeIdeal::above(field, p)?.into_iter().map(|ideal| Self::of_ideal(field, ideal)).collect())
            }
            Err(other) => Err(other),
        }
    }

    /// The one prime of Q or of a number field that divides all the `generators`.
    pub fn named(field: &AnyRing, generators: &[Element]) -> Result<Self> {
        let p = prime_below(field, generators)?;
        if field.base().is_none() {
            return Self::inert(field, &p);
        }
        let all = Self::above(field, &p)?;
        match dividing_all(&all, generators)?[..] {
            [] => return Err(AlgebraError::NotAPrimeIdeal(field.brief()).into()),
            [only] => return Ok(only.clone()),
            _ => {}
        }

        // The error tells how to name each prime.
        let ideals: Vec<_> = all.iter().filter_map(Self::ideal).cloned().collect();
        let mut names = Vec::new();
        for ideal in &ideals {
            let element = ideal.separating_element(&ideals)?;
            names.push(format!("p = [{p}, {}]", excerpt(&field.show(&element))));
        }
        Err(AlgebraError::Splits { p, field: field.brief(), primes: names }.into())
    }
}

/// The elements of the field.
impl Place {
    fn ideal(&self) -> Option<&PrimeIdeal> {
        if let MaximalIdeal::General(ideal) = &self.prime { Some(ideal) } else { None }
    }

    /// The characteristic of the residue field.
    pub fn p(&self) -> Integer {
        self.residue_field.prime().cloned().unwrap_or_default()
    }

    /// The order of p.
    pub fn ramification(&self) -> i64 {
        self.ideal().map_or(self.field.ramification(), |ideal| ideal.ramification)
    }

    /// The order of an element, unless it is zero to its precision.
    pub fn order(&self, a: &Element) -> Result<Option<i64>> {
        match &self.prime {
            MaximalIdeal::Padic => {
                let valuation = self.field.valuation(a, None)?;
                // This valuation has v(p) = 1, so its product with the ramification index is a small integer.
                Ok(valuation.map(|v| (v * self.ramification()).numer().to_i64_wrapping()))
            }
            MaximalIdeal::Inert(p) => Ok(least_exponent(&self.field, a, p)),
            MaximalIdeal::General(ideal) => ideal.valuation(a),
        }
    }

    /// a·π^k. If p is unramified, π is p. At a ramified prime ideal, 1/π is its `inverse_uniformizer`.
    pub fn shift(&self, a: &Element, k: i64) -> Result<Element> {
        let field = &self.field;
        if k == 0 {
            return Ok(a.clone());
        }
        if self.ramification() == 1 {
            let p_power = self.p().pow(k.unsigned_abs() as u32);
            return if k > 0 { Ok(field.scale(a, &p_power)) } else { field.unscale(a, &p_power) };
        }
        let pi_power = match self.ideal() {
            Some(ideal) => field.checked_pow(&ideal.inverse_uniformizer, &(-k).into())?,
            None => field.checked_pow(&field.uniformizer()?, &k.into())?,
        };
        Ok(field.mul(a, &pi_power))
    }

    /// The class of an integral element.
    pub fn residue(&self, a: &Element) -> Result<Element> {
        if matches!(a, Element::Rational(r) if *r.denom() == 1) {
            return self.residue_field.embed(&self.field, a);
        }
        if self.order(a)?.is_some_and(|k| k < 0) {
            return Err(Error::NotIntegral);
        }
        match &self.prime {
            MaximalIdeal::Padic => self.field.reduce(a),
            MaximalIdeal::Inert(_) => by_coefficients(&self.residue_field, &self.field, a),
            MaximalIdeal::General(ideal) => ideal.residue(a),
        }
    }

    /// An integral element that reduces to this `class` of the residue field.
    pub fn lift(&self, class: &Element) -> Result<Element> {
        match &self.prime {
            MaximalIdeal::Padic => self.field.lift(class),
            MaximalIdeal::Inert(_) => by_coefficients(&self.field, &self.residue_field, class),
            MaximalIdeal::General(ideal) => Ok(ideal.lift(class)),
        }
    }
}

/// Functions over the field. Each `ring` is the field, a subring, or a ring of polynomials or fractions over one.
impl Place {
    /// The ring with the variables of `ring` over the residue field.
    pub fn reduced_ring(&self, ring: &AnyRing) -> Result<AnyRing> {
        self.residue_field.with_variables_of(ring)
    }

    /// The order of a function, unless it is zero to its precision.
    pub fn gauss_order(&self, ring: &AnyRing, a: &Element) -> Result<Option<i64>> {
        let Some(base) = ring.coefficient_ring() else { return self.order(&self.field.embed(ring, a)?) };
        let Element::Fraction(f) = a else { return self.least_order(base, a.poly()) };
        let of_numerator = self.least_order(base, &f.numerator)?;
        let of_denominator = self.least_order(base, &f.denominator)?;
        Ok(of_numerator.zip(of_denominator).map(|(m, n)| m - n))
    }

    /// The least [`Place::gauss_order`] of some elements of `ring`. Zeros are left out, so it is `None` if all are
    /// zero.
    pub fn least_order(&self, ring: &AnyRing, f: &[Element]) -> Result<Option<i64>> {
        let orders = f.iter().map(|c| self.gauss_order(ring, c)).collect::<Result<Vec<_>>>()?;
        Ok(orders.into_iter().flatten().min())
    }

    /// The image of a function in [`Place::reduced_ring`].
    pub fn reduce(&self, ring: &AnyRing, a: &Element) -> Result<Element> {
        self.reduce_shifted(ring, a, 0)
    }

    /// The image of a·π^k.
    fn reduce_shifted(&self, ring: &AnyRing, a: &Element, k: i64) -> Result<Element> {
        let Some(base) = ring.coefficient_ring() else {
            return self.residue(&self.shift(&self.field.embed(ring, a)?, k)?);
        };
        let reduced = self.reduced_ring(ring)?;
        let polys = Polys(self.reduced_ring(base)?);
        let image = |f: &[Element], k| reduced.compose(polys.try_map(f, |c| self.reduce_shifted(base, c, k))?);
        let Element::Fraction(f) = a else { return image(a.poly(), k) };
        // The numerator and the denominator are both divided by π^content, where content is the order of the
        // denominator. The denominator then does not reduce to zero.
        let content = self.least_order(base, &f.denominator)?.unwrap_or(0);
        reduced.div(&image(&f.numerator, k - content)?, &image(&f.denominator, -content)?)
    }
}
