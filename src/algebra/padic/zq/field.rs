//! What only the residue field has: Euclid's algorithm, irreducibility and subfields.

use super::Zq;
use crate::algebra::field::Binary;
use crate::algebra::integer::primes;
use crate::algebra::quotient::Composer;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::{Error, Result};
use crate::kernel::{Packed, binary, euclid, sparse};
use crate::runtime::watch;
use rug::Integer;

/// The conjugates of z that the irreducibility test finds and counting needs again.
#[derive(Debug)]
pub(super) struct Conjugates {
    /// z^(p^(d−1)), which in a field is the p-th root of z.
    pub root: Packed,
    /// z^(p^(d/r)) for each prime r that divides d.
    subfields: Vec<Packed>,
}

/// Whether each conjugate of z less z is a unit. `tests` has an entry for each, which says whether to look at the
/// product so far.
fn conjugates_differ<R: Ring>(
    ring: &R,
    z: &R::El,
    tests: impl Iterator<Item = bool>,
    conjugate: impl Fn(&R::El) -> Result<R::El>,
    is_unit: impl Fn(&R::El) -> bool,
) -> Result<bool> {
    let (mut power, mut product) = (z.clone(), ring.one());
    for is_tested in tests {
        power = conjugate(&power)?;
        product = ring.mul(&product, &ring.sub(&power, z));
        if is_tested && !is_unit(&product) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Zq {
    /// p, if the kernel's word-sized Euclid takes it.
    fn small_p(&self) -> Option<u64> {
        self.p().to_u64().filter(|&p| p < euclid::PRIME_BOUND)
    }

    /// The polynomials over GF(p), and in them the modulus and `a`.
    fn as_polys(&self, a: &Packed) -> (Polys<FiniteField>, [Vec<Scalar>; 2]) {
        let polys = Polys(FiniteField::prime(self.p()));
        let both = [self.modulus(), a].map(|f| (0..f.used()).map(|k| polys.0.read(f, k)).collect());
        (polys, both)
    }

    pub(super) fn field_inverse(&self, a: &Packed) -> Result<Packed> {
        if let Some(ring) = self.binary() {
            return Ok(self.unpack_bits(&ring.inverse(&binary::pack(a.low_words())).ok_or(Error::DivisionByZero)?));
        } else if let Some(p) = self.small_p() {
            let inverse = euclid::inverse(self.modulus().low_words(), a.low_words(), p).ok_or(Error::DivisionByZero)?;
            return Ok(self.n().pack_words(self.degree(), inverse));
        } else if a.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let ((polys, [modulus, a]), mut inverse) = (self.as_polys(a), self.zero());
        polys.inverse_mod(&a, &modulus)?.iter().enumerate().for_each(|(k, c)| polys.0.write(c, &mut inverse, k));
        Ok(inverse)
    }

    /// The norm to F_p, as the resultant with the modulus.
    pub fn field_norm(&self, a: &Packed) -> Result<Integer> {
        if self.degree() == 1 {
            return Ok(a.get(0));
        } else if let Some(p) = self.small_p() {
            return Ok(euclid::resultant(self.modulus().low_words(), a.low_words(), p).into());
        }
        let (polys, [modulus, a]) = self.as_polys(a);
        Ok(polys.0.constant(&polys.resultant(&modulus, &a)?))
    }

    /// a^(p^k) in a field, by k powers.
    pub(super) fn power_repeatedly(&self, a: &Packed, k: usize) -> Result<Packed> {
        if let Some(ring) = self.binary() {
            let mut bits = binary::pack(a.low_words());
            for done in 0..k {
                watch::progress(done, k)?;
                bits = ring.mul(&bits, &bits);
            }
            return Ok(self.unpack_bits(&bits));
        }
        let terms = self.spreading_terms();
        (0..k).try_fold(a.clone(), |power, done| {
            watch::progress(done, k)?;
            match &terms {
                Some((p, terms)) => {
                    Ok(self.n().pack_words(self.degree(), sparse::power_p(power.low_words(), *p, terms)))
                }
                None => self.pow(&power, self.p()),
            }
        })
    }

    /// p and the terms of the modulus, if they are so small and so few that a(z^p) is the fastest p-th power.
    fn spreading_terms(&self) -> Option<(u32, Vec<(usize, u32)>)> {
        let p = self.p().to_u32().filter(|&p| p < sparse::PRIME_BOUND)?;
        let low = self.modulus().low_words()[..self.degree()].iter().enumerate();
        let terms: Vec<_> = low.filter(|term| *term.1 != 0).map(|(e, &c)| (e, c as u32)).collect();
        ((p as usize - 1) * (terms.len() + 4) <= 16 * self.power_cost()).then_some((p, terms))
    }

    /// The products in a p-th power.
    fn power_cost(&self) -> usize {
        (self.p().significant_bits() + self.p().count_ones().unwrap_or(0) - 2) as usize
    }

    /// The image of z under σ^k, by doubling k from its image under σ.
    pub(super) fn iterate_image(&self, image: &Packed, k: usize) -> Result<Packed> {
        if k == 1 {
            return Ok(image.clone());
        }
        let half = self.iterate_image(image, k / 2)?;
        let double = self.compose(&half, &half)?;
        match k % 2 {
            0 => Ok(double),
            _ if self.precision() == 1 && self.power_cost() < 2 * self.degree().isqrt() => self.pow(&double, self.p()),
            _ => self.compose(&double, image),
        }
    }

    pub(super) fn conjugates(&self) -> Result<&Conjugates> {
        if let Some(known) = self.tower.conjugates.get() {
            return Ok(known);
        }
        let (field, d) = (self.at(1), self.degree());
        let mut wanted: Vec<usize> = primes::prime_divisors(d).iter().rev().map(|r| d / r).collect();
        let doubling_cost = 2 * d.isqrt() * wanted.iter().chain([&d]).map(|k| k.ilog2() as usize).sum::<usize>();
        wanted.push(d - 1);
        let (mut images, mut last) = (Vec::new(), (0, field.generator()));
        if d == 1
            || *self.p() == 2
            || d * field.power_cost() < doubling_cost * if field.spreading_terms().is_some() { 3 } else { 1 }
        {
            for k in wanted {
                last = (k, field.power_repeatedly(&last.1, k - last.0)?);
                images.push(last.1.clone());
            }
        } else {
            let image = field.pow(&last.1, self.p())?;
            images = wanted.iter().map(|&k| field.iterate_image(&image, k)).collect::<Result<_>>()?;
        }
        let root = images.pop().unwrap_or(last.1);
        Ok(self.tower.conjugates.get_or_init(|| Conjugates { root, subfields: images }))
    }

    /// Rabin's test of the modulus mod p: z^q = z, and no z^(p^(d/r)) − z shares a factor with it.
    pub fn is_field(&self) -> Result<bool> {
        let (field, conjugates) = (self.at(1), self.conjugates()?);
        let z = field.generator();
        let differences = conjugates.subfields.iter().map(|image| field.sub(image, &z));
        let product = differences.fold(field.one(), |product, difference| field.mul(&product, &difference));
        Ok(field.pow(&conjugates.root, self.p())? == z && field.is_unit(&product))
    }

    /// Whether the modulus has no factor of degree up to `bound`, which must be below its own.
    ///
    /// It looks for those of degree up to `first_test` all at once.
    pub fn has_no_small_factor(&self, first_test: usize, bound: usize) -> Result<bool> {
        let is_tested = |k: usize| k == bound || k.is_power_of_two() && k >= first_test;
        if self.binary().is_none() {
            let conjugate = |a: &Packed| self.power_repeatedly(a, 1);
            return conjugates_differ(self, &self.generator(), (1..=bound).map(is_tested), conjugate, |a| {
                self.is_unit(a)
            });
        }
        let (bits, modulus) = (Binary::new(self.clone()), binary::pack(self.modulus().low_words()));
        let is_unit = |a: &binary::Bits| binary::are_coprime(&modulus, a);
        conjugates_differ(
            &bits,
            &bits.unpack(&self.generator()),
            (1..=bound).map(is_tested),
            |a| bits.conjugate(a),
            is_unit,
        )
    }

    /// Whether `a` is prime to the modulus, at precision 1.
    pub fn is_unit(&self, a: &Packed) -> bool {
        match self.n().word() {
            Some(2) => binary::are_coprime(&binary::pack(self.modulus().low_words()), &binary::pack(a.low_words())),
            _ => self.field_norm(a).is_ok_and(|norm| norm != 0),
        }
    }

    /// A quick test that `a` passes if the automorphism z → `image` fixes it: each a^i·(image − z) then has the trace 0.
    fn may_be_fixed(&self, a: &Packed, image: &Packed) -> bool {
        let terms = std::iter::successors(Some(self.sub(image, &self.generator())), |term| Some(self.mul(term, a)));
        terms.skip(1).take(8).all(|term| self.trace(&term) == 0)
    }

    /// Whether `a` generates a smaller field than this one.
    pub fn is_in_subfield(&self, a: &Packed) -> Result<bool> {
        if a.used() <= 1 || primes::prime_divisors(self.degree()) == [self.degree()] {
            return Ok(a.used() <= 1 && self.degree() > 1);
        }
        for image in self.conjugates()?.subfields.iter().filter(|image| self.may_be_fixed(a, image)) {
            if Composer::new(self, image, self.degree(), 1)?.evaluate(a)? == *a {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The minimal polynomial of `a` over F_p, from the constant terms of its powers (Berlekamp and Massey).
    pub fn minimal_polynomial(&self, a: &Packed) -> Result<Vec<Integer>> {
        let (n, p) = (self.n(), self.p());
        let bound = if a.used() <= 1 { 1 } else { self.degree() / if self.is_in_subfield(a)? { 2 } else { 1 } };
        let powers = std::iter::successors(Some(self.one()), |power| Some(self.mul(power, a)));
        // The terms in falling order, so that a window of them meets the recurrence's coefficients.
        let terms = n.pack(2 * bound, powers.map(|power| power.get(0))).reversed();
        let mut recurrence = n.pack_words(bound + 1, [1]);
        let (mut length, mut earlier, mut earlier_miss, mut gap) = (0, recurrence.clone(), Integer::from(1), 0);
        for k in 0..2 * bound {
            watch::progress(k, 2 * bound)?;
            gap += 1;
            let miss = n.dot(&recurrence, &terms.slice(2 * bound - 1 - k..3 * bound - k));
            if miss != 0 {
                let ratio = earlier_miss.clone().invert(p).map_err(|_| Error::DivisionByZero)? * &miss;
                let next = n.sub(&recurrence, &n.scale(&earlier.shifted(gap, bound + 1), &ratio));
                let before = std::mem::replace(&mut recurrence, next);
                if 2 * length <= k {
                    (length, earlier, earlier_miss, gap) = (k + 1 - length, before, miss, 0);
                }
            }
        }
        Ok(recurrence.slice(0..length + 1).integers().rev().collect())
    }
}
