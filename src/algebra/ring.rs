//! The one ring abstraction.

use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;
use std::borrow::Cow;

/// A commutative ring, as a context object: elements do not know their ring.
pub trait Ring: Clone {
    /// An element.
    type El: Clone + 'static;

    fn integer(&self, n: &Integer) -> Self::El;
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El;
    fn neg(&self, a: &Self::El) -> Self::El;
    fn mul(&self, a: &Self::El, b: &Self::El) -> Self::El;
    fn inv(&self, a: &Self::El) -> Result<Self::El>;

    /// Whether every known digit is zero.
    fn is_zero(&self, a: &Self::El) -> bool;

    /// Whether `a` is zero and has no unknown digits.
    fn is_exact_zero(&self, a: &Self::El) -> bool {
        self.is_zero(a)
    }

    /// The whole digits to which `a` is known, in a ring that tracks precision.
    fn known_digits(&self, _: &Self::El) -> Option<i64> {
        None
    }

    fn sub(&self, a: &Self::El, b: &Self::El) -> Self::El {
        self.add(a, &self.neg(b))
    }

    fn div(&self, a: &Self::El, b: &Self::El) -> Result<Self::El> {
        Ok(self.mul(a, &self.inv(b)?))
    }

    /// `a` times an integer, which is exact even where the ring's elements are not.
    fn scale(&self, a: &Self::El, n: &Integer) -> Self::El {
        self.mul(a, &self.integer(n))
    }

    /// `a` over an exact integer.
    fn unscale(&self, a: &Self::El, n: &Integer) -> Result<Self::El> {
        self.div(a, &self.integer(n))
    }

    /// The product of two polynomials that are not empty.
    fn poly_mul(&self, a: &[Self::El], b: &[Self::El]) -> Vec<Self::El> {
        schoolbook(self, a, b)
    }

    /// The length from which [`Ring::poly_mul`] is sub-quadratic, if it ever is and loses no precision.
    fn fast_length(&self) -> Option<usize> {
        None
    }

    /// The monic greatest common divisor of two polynomials, if the ring has a faster way than Euclid's on its own type.
    fn poly_gcd(&self, _: &[Self::El], _: &[Self::El]) -> Option<Result<Vec<Self::El>>> {
        None
    }

    /// Σ a·b. A ring may reduce only once, at the end.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::El, &'a Self::El)> + Clone) -> Self::El {
        pairs.map(|(a, b)| self.mul(a, b)).reduce(|sum, term| self.add(&sum, &term)).unwrap_or_else(|| self.zero())
    }

    fn int(&self, n: i64) -> Self::El {
        self.integer(&Integer::from(n))
    }

    fn zero(&self) -> Self::El {
        self.integer(&Integer::ZERO)
    }

    fn one(&self) -> Self::El {
        self.int(1)
    }

    fn times(&self, n: i64, a: &Self::El) -> Self::El {
        self.scale(a, &Integer::from(n))
    }

    fn square(&self, a: &Self::El) -> Self::El {
        self.mul(a, a)
    }

    fn cube(&self, a: &Self::El) -> Self::El {
        self.mul(&self.square(a), a)
    }

    /// Whether the known digits agree.
    fn equal(&self, a: &Self::El, b: &Self::El) -> bool {
        self.is_zero(&self.sub(a, b))
    }

    /// Σ n·∏ factors, for writing formulas as they are printed.
    fn formula(&self, terms: &[(i64, &[&Self::El])]) -> Self::El {
        let terms = terms.iter().filter(|term| !term.1.iter().any(|factor| self.is_exact_zero(factor)));
        terms.fold(self.zero(), |sum, (n, factors)| {
            let product = match factors {
                [] => return self.add(&sum, &self.int(*n)),
                [only] => Cow::Borrowed(*only),
                [first, second, rest @ ..] => {
                    Cow::Owned(rest.iter().fold(self.mul(first, second), |all, factor| self.mul(&all, factor)))
                }
            };
            match n {
                1 => self.add(&sum, &product),
                -1 => self.sub(&sum, &product),
                _ => self.add(&sum, &self.times(*n, &product)),
            }
        })
    }

    /// `a` to an exponent that is not negative.
    fn pow(&self, a: &Self::El, exponent: &Integer) -> Result<Self::El> {
        if *exponent == 0 {
            return Ok(self.one());
        }
        let mut power = a.clone();
        for bit in (0..exponent.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            power = self.square(&power);
            if exponent.get_bit(bit) {
                power = self.mul(&power, a);
            }
        }
        Ok(power)
    }

    fn power(&self, a: &Self::El, exponent: usize) -> Result<Self::El> {
        self.pow(a, &Integer::from(exponent))
    }

    /// The inverses of all the values, for one inversion (Montgomery's trick).
    fn inverses(&self, values: &[Self::El]) -> Result<Vec<Self::El>> {
        let mut product = self.one();
        let mut prefixes = Vec::with_capacity(values.len());
        for value in values {
            let next = self.mul(&product, value);
            prefixes.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = self.inv(&product)?;
        for (prefix, value) in prefixes.iter_mut().zip(values).rev() {
            *prefix = self.mul(prefix, &inverse);
            inverse = self.mul(&inverse, value);
        }
        Ok(prefixes)
    }
}

/// The quadratic product of two polynomials that are not empty. Zero terms cost nothing.
pub fn schoolbook<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Vec<R::El> {
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    let others: Vec<_> = b.iter().enumerate().filter(|(_, y)| !ring.is_exact_zero(y)).collect();
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !ring.is_exact_zero(x)) {
        for &(j, y) in &others {
            product[i + j] = ring.add(&product[i + j], &ring.mul(x, y));
        }
    }
    product
}

/// Whether one of two polynomials has so few terms that [`schoolbook`] is the fastest product.
pub fn is_sparse_product<R: Ring>(ring: &R, a: &[R::El], b: &[R::El], few: usize) -> bool {
    [a, b].iter().any(|f| f.iter().filter(|c| !ring.is_exact_zero(c)).nth(few).is_none())
}

/// The pairs of coefficients whose products have degree k.
#[inline]
pub fn product_term<'a, T>(a: &'a [T], b: &'a [T], k: usize) -> impl Iterator<Item = (&'a T, &'a T)> + Clone {
    let skipped = (k + 1).saturating_sub(b.len());
    a[skipped.min(a.len())..].iter().zip(b[..k + 1 - skipped].iter().rev())
}

/// The product with a [`Ring::dot`] for each coefficient, if one factor is so short that this is fastest.
pub fn by_convolution<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Option<Vec<R::El>> {
    let is_short = ring.fast_length().is_none_or(|length| a.len().min(b.len()) < length);
    is_short.then(|| (0..a.len() + b.len() - 1).map(|k| ring.dot(product_term(a, b, k))).collect())
}

/// a^exponent by sliding windows. `keep` makes an odd power ready for `times`.
pub fn by_windows<R: Ring, K>(
    ring: &R,
    a: &R::El,
    exponent: &Integer,
    keep: impl Fn(&R::El) -> K,
    times: impl Fn(&R::El, &K) -> R::El,
) -> Result<R::El> {
    let mut done = exponent.significant_bits();
    let (width, mut odd) = (done.max(1).ilog2().div_ceil(2).max(1), vec![(a.clone(), keep(a))]);
    let square = (width > 1).then(|| keep(&ring.square(a)));
    while let Some(square) = square.as_ref().filter(|_| odd.len() < 1 << (width - 1)) {
        let next = times(&odd[odd.len() - 1].0, square);
        odd.push((next.clone(), keep(&next)));
    }
    let mut power: Option<R::El> = None;
    while done > 0 {
        watch::checkpoint()?;
        let lowest_one = (done.saturating_sub(width)..done).find(|&bit| exponent.get_bit(bit));
        let low = lowest_one.filter(|_| exponent.get_bit(done - 1)).unwrap_or(done - 1);
        let window = (low..done).rev().fold(0, |window, bit| 2 * window + usize::from(exponent.get_bit(bit)));
        let squared = power.map(|power| (low..done).fold(power, |power, _| ring.square(&power)));
        power = Some(match squared {
            None => odd[window / 2].0.clone(),
            Some(power) if window == 0 => power,
            Some(power) => times(&power, &odd[window / 2].1),
        });
        done = low;
    }
    Ok(power.unwrap_or_else(|| ring.one()))
}
