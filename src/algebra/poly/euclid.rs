//! Euclid's algorithm over a field. On long polynomials it takes half the steps at a time (Knuth and Schönhage).

use crate::algebra::{Poly, Polys, Ring};
use crate::error::{Error, Result};

/// The half-gcd repays itself from this many times the length at which products become fast, and never below the second.
const FAST_GCD: usize = 8;
const LEAST_FAST_GCD: usize = 320;

/// Up to this length, a product more for each coefficient costs less than an inversion.
const SCALED_STEPS: usize = 128;

/// Two polynomials, each a remainder or a cofactor.
type Pair<R> = [Poly<R>; 2];

/// Some steps, as the rows of the matrix that takes a pair to a later one.
type Steps<R> = [Pair<R>; 2];

impl<R: Ring> Polys<R> {
    fn is_long(&self, f: &[R::El], share: usize) -> bool {
        self.0.fast_length().is_some_and(|length| f.len() * share >= (FAST_GCD * length).max(LEAST_FAST_GCD))
    }

    fn apply(&self, steps: &Steps<R>, [f, g]: [&Poly<R>; 2]) -> Pair<R> {
        steps.each_ref().map(|[a, b]| self.add(&self.mul(a, f), &self.mul(b, g)))
    }

    /// One step on a pair of remainders, and the same on some pairs of cofactors.
    fn step(&self, pair: &mut Pair<R>, cofactors: &mut [Pair<R>]) -> Result<()> {
        let crate::algebra::DivRem { quotient, remainder: rest } = self.div_rem(&pair[0], &pair[1])?;
        *pair = [std::mem::take(&mut pair[1]), rest];
        for [upper, lower] in cofactors {
            let next = self.sub(upper, &self.mul(&quotient, lower));
            *upper = std::mem::replace(lower, next);
        }
        Ok(())
    }

    /// The usual step, with a quotient of degree 1, in place and up to a constant factor, so that nothing is inverted.
    fn scaled_step(&self, [f, g]: &mut Pair<R>) {
        let (ring, degree) = (&self.0, g.len() - 1);
        let (lead, top) = (&g[degree], &f[degree + 1]);
        let (scale, high) = (ring.square(lead), ring.neg(&ring.mul(lead, top)));
        let low = ring.sub(&ring.mul(top, &g[degree - 1]), &ring.mul(lead, &f[degree]));
        f.truncate(degree);
        f[0] = ring.dot([(&scale, &f[0]), (&low, &g[0])].into_iter());
        for (c, pair) in f[1..].iter_mut().zip(g.windows(2)) {
            *c = ring.dot([(&scale, &*c), (&low, &pair[1]), (&high, &pair[0])].into_iter());
        }
        *f = self.trim(std::mem::take(f));
        std::mem::swap(f, g);
    }

    /// The steps that the top halves of a pair decide, for deg f > deg g. They leave the first remainders whose degrees
    /// lie on both sides of half of f's.
    fn half_gcd(&self, [f, g]: [&[R::El]; 2]) -> Result<Steps<R>> {
        let (half, mut pair) = (f.len() / 2, [f.to_vec(), g.to_vec()]);
        let mut columns = [[self.one(), self.zero()], [self.zero(), self.one()]];
        if self.is_long(f, 4) {
            self.leap(&mut pair, &mut columns, half)?;
            if pair[1].len() > half {
                self.step(&mut pair, &mut columns)?;
                let cut = 2 * half + 1 - pair[0].len();
                self.leap(&mut pair, &mut columns, cut)?;
            }
        }
        while pair[1].len() > half {
            self.step(&mut pair, &mut columns)?;
        }
        let [[a, c], [b, d]] = columns;
        Ok([[a, b], [c, d]])
    }

    /// The steps of [`Polys::half_gcd`] on a pair without its first `cut` coefficients.
    fn leap(&self, pair: &mut Pair<R>, cofactors: &mut [Pair<R>], cut: usize) -> Result<()> {
        if pair[1].len() > cut {
            let steps = self.half_gcd([&pair[0][cut..], &pair[1][cut..]])?;
            for both in cofactors.iter_mut().chain([pair]) {
                *both = self.apply(&steps, both.each_ref());
            }
        }
        Ok(())
    }

    /// Runs to the end, where the pair is the monic gcd and zero.
    fn euclid(&self, pair: &mut Pair<R>, cofactors: &mut [Pair<R>]) -> Result<()> {
        while !self.is_zero(&pair[1]) {
            // Monic remainders keep rational coefficients short.
            if self.0.fast_length().is_none() {
                self.normalise(pair, cofactors, 1)?;
            } else if cofactors.is_empty()
                && pair[0].len() == pair[1].len() + 1
                && (2..=SCALED_STEPS).contains(&pair[1].len())
            {
                self.scaled_step(pair);
                continue;
            }
            self.step(pair, cofactors)?;
            if self.is_long(&pair[1], 1) {
                self.leap(pair, cofactors, 0)?;
            }
        }
        if self.is_zero(&pair[0]) { Ok(()) } else { self.normalise(pair, cofactors, 0) }
    }

    /// Makes one of the remainders monic.
    fn normalise(&self, pair: &mut Pair<R>, cofactors: &mut [Pair<R>], row: usize) -> Result<()> {
        // Over a p-adic ring this drops digits, so there the result serves only as a first approximation.
        let degree = self.known_degree(&pair[row]).ok_or(Error::DivisionByZero)?;
        let inverse = self.0.inv(&pair[row][degree])?;
        pair[row] = pair[row][..degree].iter().map(|c| self.0.mul(c, &inverse)).chain([self.0.one()]).collect();
        cofactors.iter_mut().for_each(|both| both[row] = self.scalar_mul(&both[row], &inverse));
        Ok(())
    }

    /// The monic greatest common divisor over a field, or zero.
    pub fn gcd(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        self.0.poly_gcd(f, g).unwrap_or_else(|| {
            let mut pair = [f.to_vec(), g.to_vec()];
            self.euclid(&mut pair, &mut [])?;
            Ok(std::mem::take(&mut pair[0]))
        })
    }

    /// The inverse of f modulo g, over a field.
    pub fn inverse_mod(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        // Each remainder is its cofactor times f.
        let (mut pair, mut cofactors) = ([g.to_vec(), f.to_vec()], [[self.zero(), self.one()]]);
        self.euclid(&mut pair, &mut cofactors)?;
        let [[inverse, _]] = cofactors;
        if pair[0].len() == 1 { Ok(inverse) } else { Err(Error::NotInvertible) }
    }

    /// The resultant over an exact field.
    pub fn resultant(&self, f: &[R::El], g: &[R::El]) -> Result<R::El> {
        let (mut f, mut g, mut value) = (f.to_vec(), g.to_vec(), self.0.one());
        while let (Some(m), Some(n)) = (self.degree(&f)?, self.degree(&g)?) {
            // Res(f, g) = (−1)^(mn) · lead(g)^m · Res(g / lead(g), f mod g).
            let sign = if m * n % 2 == 1 { -1 } else { 1 };
            value = self.0.formula(&[(sign, &[&value, &self.0.power(&g[n], m)?])]);
            if n == 0 {
                return Ok(value);
            }
            let divisor = self.monic(&g)?;
            (g, f) = (self.rem(&f, &divisor)?, divisor);
        }
        Ok(self.0.zero())
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::field::tests::{field, monic};
    use crate::algebra::{Polys, Ring};
    use crate::runtime::Rng;

    #[test]
    fn long_inverses_multiply_to_one_and_common_factors_are_found() {
        let mut rng = Rng::new(3);
        for (bits, degree, len) in [(1, 1, 700), (2, 1, 600), (61, 1, 1100), (127, 1, 400), (5, 3, 350)] {
            let polys = Polys(field(bits, degree));
            let [f, g, common] = [len, len - 7, len / 3].map(|degree| monic(&polys.0, degree, &mut rng));
            let shared = polys.gcd(&f, &g).unwrap();
            let [f, g] = [f, g].map(|h| polys.div(&h, &shared).unwrap());
            let inverse = polys.inverse_mod(&g, &f).unwrap();
            assert!(inverse.len() < f.len());
            assert_eq!(polys.rem(&polys.mul(&inverse, &g), &f).unwrap(), polys.one());
            assert_eq!(polys.gcd(&polys.mul(&f, &common), &polys.mul(&g, &common)).unwrap(), common);
        }
    }
}
