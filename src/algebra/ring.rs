//! The trait that all algorithms are written over, and the products and powers that its implementations share.
//!
//! A ring is a value that holds the context, such as a modulus, and does the arithmetic: `k.mul(&a, &b)`. The macro in
//! `formula.rs` writes such calls with operators. A new ring needs six methods. The others have defaults, which a ring
//! replaces where it has a faster way or one that loses fewer digits.
//!
//! In a ring that tracks p-adic precision, an element has known and unknown *digits*. In any other ring all digits are
//! known. A polynomial is a slice of coefficients from the constant term up.

use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// A commutative ring, as a context object: elements do not know their ring.
pub trait Ring: Clone {
    /// An element.
    type El: Clone + 'static;

    /// The image of an integer.
    fn integer(&self, n: &Integer) -> Self::El;
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El;
    fn neg(&self, a: &Self::El) -> Self::El;
    fn mul(&self, a: &Self::El, b: &Self::El) -> Self::El;

    /// 1/a. It fails unless `a` is known to be a unit.
    fn inv(&self, a: &Self::El) -> Result<Self::El>;

    /// Whether every known digit is zero.
    fn is_zero(&self, a: &Self::El) -> bool;

    /// Whether `a` is zero and has no unknown digits.
    fn is_exact_zero(&self, a: &Self::El) -> bool {
        self.is_zero(a)
    }

    /// ⌊m⌋, where `a` is known up to O(p^m). It is `None` in a ring that does not track precision.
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

    /// `a` divided by an exact integer.
    fn unscale(&self, a: &Self::El, n: &Integer) -> Result<Self::El> {
        self.div(a, &self.integer(n))
    }

    /// The product of two polynomials that are not empty.
    fn poly_mul(&self, a: &[Self::El], b: &[Self::El]) -> Vec<Self::El> {
        schoolbook(self, a, b)
    }

    /// The number of coefficients from which [`Ring::poly_mul`] is sub-quadratic. It is `None` if the ring has no such
    /// product, or if that product can lose precision.
    fn fast_length(&self) -> Option<usize> {
        None
    }

    /// The monic greatest common divisor of two polynomials, if the ring has a faster method than running Euclid's
    /// algorithm on its own elements. `None` tells the caller to run Euclid's algorithm.
    fn poly_gcd(&self, _: &[Self::El], _: &[Self::El]) -> Option<Result<Vec<Self::El>>> {
        None
    }

    /// Σ a·b over the pairs. An implementation is free to reduce just once, at the end, instead of after each product.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::El, &'a Self::El)> + Clone) -> Self::El {
        pairs.map(|(a, b)| self.mul(a, b)).reduce(|sum, term| self.add(&sum, &term)).unwrap_or_else(|| self.zero())
    }

    /// [`Ring::integer`] for a machine integer.
    fn int(&self, n: i64) -> Self::El {
        self.integer(&Integer::from(n))
    }

    fn zero(&self) -> Self::El {
        self.integer(&Integer::ZERO)
    }

    fn one(&self) -> Self::El {
        self.int(1)
    }

    /// [`Ring::scale`] by a machine integer.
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

    /// [`Ring::pow`] for a machine integer.
    fn power(&self, a: &Self::El, exponent: usize) -> Result<Self::El> {
        self.pow(a, &Integer::from(exponent))
    }

    /// The inverses of n values, for one inversion and 3n products (Montgomery 1987).
    ///
    /// With P_i the product of the values before a_i, 1/a_i = P_i/P_(i + 1) and 1/P_i = a_i/P_(i + 1).
    fn inverses(&self, values: &[Self::El]) -> Result<Vec<Self::El>> {
        let mut product = self.one();
        let mut results = Vec::with_capacity(values.len());
        for value in values {
            let next = self.mul(&product, value);
            results.push(product);
            product = next;
        }
        let mut inverse = self.inv(&product)?;
        for (result, value) in results.iter_mut().zip(values).rev() {
            *result = self.mul(result, &inverse);
            inverse = self.mul(&inverse, value);
        }
        Ok(results)
    }
}

/// The quadratic product of two polynomials that are not empty. Zero terms cost nothing.
pub fn schoolbook<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Vec<R::El> {
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    let others: Vec<_> = b.iter().enumerate().filter(|(_, y)| !ring.is_exact_zero(y)).collect();
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !ring.is_exact_zero(x)) {
        for &(j, y) in &others {
            product[i + j] = formula!(ring: product[i + j] + x*y);
        }
    }
    product
}

/// Whether one of two polynomials has at most `few` non-zero terms, so that [`schoolbook`] is the fastest product.
pub fn is_sparse_product<R: Ring>(ring: &R, a: &[R::El], b: &[R::El], few: usize) -> bool {
    let is_sparse = |f: &[R::El]| f.iter().filter(|c| !ring.is_exact_zero(c)).nth(few).is_none();
    is_sparse(a) || is_sparse(b)
}

/// The pairs (a_i, b_(k − i)), whose products sum to the coefficient of x^k in a·b.
#[inline]
pub fn coefficient_pairs<'a, T>(a: &'a [T], b: &'a [T], k: usize) -> impl Iterator<Item = (&'a T, &'a T)> + Clone {
    let skipped = (k + 1).saturating_sub(b.len());
    a[skipped.min(a.len())..].iter().zip(b[..k + 1 - skipped].iter().rev())
}

/// The product of two polynomials that are not empty, with one [`Ring::dot`] for each coefficient. The result is `None`
/// if both factors reach [`Ring::fast_length`], so that the caller's fast product is better.
pub fn by_convolution<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Option<Vec<R::El>> {
    let is_short = ring.fast_length().is_none_or(|length| a.len().min(b.len()) < length);
    is_short.then(|| (0..a.len() + b.len() - 1).map(|k| ring.dot(coefficient_pairs(a, b, k))).collect())
}

/// a^exponent by sliding windows (Menezes, van Oorschot and Vanstone, Algorithm 14.85).
///
/// The exponent is read from the top, in windows of at most w bits that begin and end with a 1. Each costs one product
/// by an odd power from a table. `prepare` puts such a power into the form that `times` takes, such as a transform.
pub fn by_windows<R: Ring, K>(
    ring: &R,
    a: &R::El,
    exponent: &Integer,
    prepare: impl Fn(&R::El) -> K,
    times: impl Fn(&R::El, &K) -> R::El,
) -> Result<R::El> {
    let bits = exponent.significant_bits();
    // The table then has about √bits/2 entries.
    let w = bits.max(1).ilog2().div_ceil(2).max(1);
    // Entry i is the pair of a^(2i + 1) and its prepared form.
    let mut odd_powers = vec![(a.clone(), prepare(a))];
    if w > 1 {
        let square = prepare(&ring.square(a));
        for i in 1..1 << (w - 1) {
            let (last, _) = &odd_powers[i - 1];
            let next = times(last, &square);
            let prepared = prepare(&next);
            odd_powers.push((next, prepared));
        }
    }
    if bits == 0 {
        return Ok(ring.one());
    }

    let (mut end, first) = window_below(exponent, bits, w);
    let (start, _) = &odd_powers[first / 2];
    let mut power = start.clone();
    watch::checkpoint()?;
    while end > 0 {
        watch::checkpoint()?;
        let (low, window) = window_below(exponent, end, w);
        for _ in low..end {
            power = ring.square(&power);
        }
        if window != 0 {
            let (_, factor) = &odd_powers[window / 2];
            power = times(&power, factor);
        }
        end = low;
    }
    Ok(power)
}

/// The position of the lowest bit, and the value, of the window whose top bit is bit `end` − 1. The window has at most
/// `width` bits and an odd value, except that a zero bit is a window by itself.
fn window_below(exponent: &Integer, end: u32, width: u32) -> (u32, usize) {
    if !exponent.get_bit(end - 1) {
        return (end - 1, 0);
    }
    let mut low = end.saturating_sub(width);
    while !exponent.get_bit(low) {
        low += 1;
    }
    let mut value = 0;
    for bit in (low..end).rev() {
        value = 2 * value + usize::from(exponent.get_bit(bit));
    }
    (low, value)
}
