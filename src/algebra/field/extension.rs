//! GF(p^d) = GF(p)\[z\]/(f) for a small d ≥ 2, as a short array of elements of the prime field.
//!
//! A product is the schoolbook one, c_k = Σ a_i·b_(k − i), followed by the *folding* of its high coefficients: with a
//! table of z^(d + i) mod f = Σ_k r_(k, i)·z^k, coefficient k of the result is c_k + Σ_i c_(d + i)·r_(k, i). Each sum
//! of products is computed by `dot`, which reduces modulo p only once. The c_k take d² products in GF(p). The folding
//! takes at most d² more, and only a few if f is sparse. The field `base` is always GF(p).
//!
//! In low degree an inverse comes from the norm: 1/a = a′/N(a), where a′ is the product of the other conjugates
//! (Itoh and Tsujii 1988). Sums, products and powers also serve modulo a reducible f.

use super::storage::CoefficientStorage;
use super::traits::{Field, hash_words};
use crate::algebra::ring::{by_convolution, by_windows, coefficient_pairs};
use crate::algebra::{Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::{Rng, watch};
use rug::Integer;
use smallvec::{SmallVec, smallvec};
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Up to this degree the product of the conjugates is faster than Euclid's algorithm. Measured by
/// `tools/thresholds.py`.
const MAX_DEGREE_BY_CONJUGATES: usize = 5;

/// The field, of degree 2 or more, whose elements are stored as `C`.
#[derive(Clone)]
pub struct Extension<F: Field, C>(Arc<ExtensionTables<F>>, PhantomData<C>);

struct ExtensionTables<F: Field> {
    base: F,
    zq: Zq,
    modulus: Vec<F::El>,
    /// For each k < d, the r_(k, i) of the header.
    folding: Vec<FoldingRow<F::El>>,
    /// For each k, the coefficients at z^k of the powers of z^p.
    frobenius: OnceLock<Vec<Vec<F::El>>>,
}

/// The coefficients r_(k, i) at one z^k of z^d, …, z^(2d − 2).
struct FoldingRow<T> {
    entries: Vec<T>,
    /// A range of i outside which the entries are zero.
    support: Range<usize>,
}

/// The rows of the table r_(k, i), for a monic modulus.
fn folding_rows<F: Field<El: Copy>>(base: &F, modulus: &[F::El]) -> Vec<FoldingRow<F::El>> {
    let d = modulus.len() - 1;
    let mut rows = vec![Vec::new(); d];
    // z^(d − 1), which each step multiplies by z.
    let mut power = vec![base.zero(); d];
    power[d - 1] = base.one();
    for _ in 0..d - 1 {
        power.insert(0, base.zero());
        let top = power.remove(d);
        for k in 0..d {
            power[k] = formula!(base: power[k] - top*modulus[k]);
            rows[k].push(power[k]);
        }
    }
    let with_support = |entries: Vec<F::El>| {
        let end = entries.iter().rposition(|c| !base.is_zero(c)).map_or(0, |last| last + 1);
        let start = entries[..end].iter().take_while(|c| base.is_zero(c)).count();
        FoldingRow { entries, support: start..end }
    };
    rows.into_iter().map(with_support).collect()
}

impl<F: Field<El: Copy>, C: CoefficientStorage<F::El>> Extension<F, C> {
    /// The ring on the modulus of `zq`, over its prime field `base`.
    pub fn new(base: F, zq: Zq) -> Self {
        let modulus: Vec<_> = (0..=zq.degree()).map(|k| base.read(zq.modulus(), k)).collect();
        let folding = folding_rows(&base, &modulus);
        Self(Arc::new(ExtensionTables { base, zq, modulus, folding, frobenius: OnceLock::new() }), PhantomData)
    }

    /// z^exponent, by squares and shifts.
    pub fn power_of_generator(&self, exponent: &Integer) -> Result<C> {
        let mut power = self.one();
        for bit in (0..exponent.significant_bits()).rev() {
            watch::checkpoint()?;
            power = self.square(&power);
            if exponent.get_bit(bit) {
                power = self.times_generator(power.as_ref());
            }
        }
        Ok(power)
    }

    /// z·a mod f, which is z·a − a_(d − 1)·f.
    #[inline]
    fn times_generator(&self, a: &[F::El]) -> C {
        let base = self.base();
        let f = &self.0.modulus;
        let top = &a[self.degree() - 1];
        self.element(|k| {
            let shifted = if k == 0 { base.zero() } else { a[k - 1] };
            formula!(base: shifted - top*f[k])
        })
    }

    /// The same field with its elements in another type.
    pub fn stored_as<D>(&self) -> Extension<F, D> {
        Extension(self.0.clone(), PhantomData)
    }

    fn base(&self) -> &F {
        &self.0.base
    }

    /// The element whose coefficient at z^k is `coefficient(k)`.
    #[inline(always)]
    fn element(&self, coefficient: impl FnMut(usize) -> F::El) -> C {
        C::from_fn(self.degree(), self.base().zero(), coefficient)
    }

    /// The r_(k, i) for the i in a range, outside which they are zero, and that range.
    #[inline(always)]
    fn folding(&self, k: usize) -> (&[F::El], Range<usize>) {
        let FoldingRow { entries, support } = &self.0.folding[k];
        // A fixed degree takes the whole row, whose length the compiler then knows.
        let support = C::LEN.map_or(support.clone(), |d| 0..d - 1);
        (&entries[support.clone()], support)
    }

    /// The class of a polynomial with 2d − 1 coefficients.
    fn fold(&self, c: &[F::El]) -> C {
        self.element(|k| self.with_folded(c[k], &c[self.degree()..], k))
    }

    /// Coefficient k of a remainder: c_k + Σ_i c_(d + i)·r_(k, i), where `low` is c_k and `high` holds the c_(d + i).
    #[inline(always)]
    fn with_folded(&self, low: F::El, high: &[F::El], k: usize) -> F::El {
        let base = self.base();
        let (row, support) = self.folding(k);
        if row.is_empty() { low } else { base.add(&low, &base.dot(high[support].iter().zip(row))) }
    }

    /// The matrix of a ↦ a^p, by rows.
    fn frobenius(&self) -> Result<&Vec<Vec<F::El>>> {
        if let Some(known) = self.0.frobenius.get() {
            return Ok(known);
        }
        let image = self.power_of_generator(self.p())?;
        let powers = std::iter::successors(Some(self.one()), |power| Some(self.mul(power, &image)));
        let powers: Vec<_> = powers.take(self.degree()).collect();
        let row = |k: usize| powers.iter().map(|power| power.as_ref()[k]).collect();
        Ok(self.0.frobenius.get_or_init(|| (0..self.degree()).map(row).collect()))
    }

    /// The product a′ of the other conjugates of `a`, and the norm a·a′.
    fn adjugate(&self, a: &C) -> Result<(C, F::El)> {
        let mut others = self.conjugate(a)?;
        for _ in 2..self.degree() {
            others = self.conjugate(&self.mul(&others, a))?;
        }
        let norm = self.mul(&others, a).as_ref()[0];
        Ok((others, norm))
    }
}

impl<F: Field<El: Copy>, C: CoefficientStorage<F::El>> Ring for Extension<F, C> {
    type El = C;

    fn integer(&self, n: &Integer) -> Self::El {
        self.element(|k| if k == 0 { self.base().integer(n) } else { self.base().zero() })
    }

    fn int(&self, n: i64) -> Self::El {
        self.element(|k| if k == 0 { self.base().int(n) } else { self.base().zero() })
    }

    fn zero(&self) -> Self::El {
        self.element(|_| self.base().zero())
    }

    #[inline]
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let a = a.as_ref();
        let b = b.as_ref();
        self.element(|k| self.base().add(&a[k], &b[k]))
    }

    #[inline]
    fn sub(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let a = a.as_ref();
        let b = b.as_ref();
        self.element(|k| self.base().sub(&a[k], &b[k]))
    }

    fn neg(&self, a: &Self::El) -> Self::El {
        self.element(|k| self.base().neg(&a.as_ref()[k]))
    }

    fn mul(&self, a: &C, b: &C) -> C {
        let base = self.base();
        let a = &a.as_ref()[..self.degree()];
        let b = &b.as_ref()[..self.degree()];
        // c_(d + i) = a_(i + 1)·b_(d − 1) + … + a_(d − 1)·b_(i + 1).
        let high = self.element(
            #[inline(always)]
            |i| if i + 1 < a.len() { base.dot(a[i + 1..].iter().zip(b.iter().rev())) } else { base.zero() },
        );
        self.element(
            #[inline(always)]
            |k| {
                let (row, support) = self.folding(k);
                if C::LEN.is_none() {
                    return self.with_folded(base.dot(a.iter().zip(b[..=k].iter().rev())), high.as_ref(), k);
                }
                // c_k and the folding as one sum. It is written as one loop of known length, so that the compiler
                // unrolls it.
                let pair = |i: usize| match i.checked_sub(k + 1) {
                    None => (&a[i], &b[k - i]),
                    Some(j) => (&high.as_ref()[support.start + j], &row[j]),
                };
                base.dot((0..k + 1 + row.len()).map(pair))
            },
        )
    }

    /// Each mixed term is taken once, with one factor doubled.
    fn square(&self, a: &C) -> C {
        if C::LEN.is_some() {
            return self.mul(a, a);
        }
        let base = self.base();
        let d = self.degree();
        let doubled = self.add(a, a);
        let doubled = doubled.as_ref();
        let a = a.as_ref();
        // The terms of c_k: a_i·2a_(k − i) for i < k/2, and a_(k/2)².
        let terms = |k: usize| {
            let lowest = (k + 1).saturating_sub(d);
            (lowest..k / 2 + 1).map(move |i| (&a[i], if 2 * i == k { &a[i] } else { &doubled[k - i] }))
        };
        let high = self.element(|i| if i + 1 < d { base.dot(terms(d + i)) } else { base.zero() });
        self.element(|k| self.with_folded(base.dot(terms(k)), high.as_ref(), k))
    }

    fn pow(&self, a: &C, exponent: &Integer) -> Result<C> {
        by_windows(self, a, exponent, C::clone, |a, b| self.mul(a, b))
    }

    fn times(&self, n: i64, a: &Self::El) -> Self::El {
        let factor = self.base().int(n);
        self.element(|k| self.base().mul(&a.as_ref()[k], &factor))
    }

    fn inv(&self, a: &Self::El) -> Result<Self::El> {
        let base = self.base();
        if self.is_zero(a) {
            return Err(Error::DivisionByZero);
        }
        if self.degree() > MAX_DEGREE_BY_CONJUGATES {
            let polys = Polys(base.clone());
            let inverse = polys.inverse_mod(&polys.trim(a.as_ref().to_vec()), &self.0.modulus)?;
            return Ok(self.element(|k| polys.coefficient(&inverse, k)));
        }
        let (others, norm) = self.adjugate(a)?;
        let factor = base.inv(&norm)?;
        Ok(self.element(|k| base.mul(&others.as_ref()[k], &factor)))
    }

    fn is_zero(&self, a: &Self::El) -> bool {
        a.as_ref().iter().all(|c| self.base().is_zero(c))
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::El, &'a Self::El)> + Clone) -> Self::El {
        let base = self.base();
        let mut sums: SmallVec<[_; 8]> = smallvec![base.zero(); 2 * self.degree() - 1];
        // Entry k of `sums` collects the products a_i·b_(k − i) of all the pairs, and the folding is done once.
        for (a, b) in pairs {
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum = base.add(sum, &base.dot(coefficient_pairs(a.as_ref(), b.as_ref(), k)));
            }
        }
        self.fold(&sums)
    }

    /// A long product of polynomials in x becomes a single product over the prime field, by Kronecker's substitution
    /// x = z^(2d − 1).
    fn poly_mul(&self, a: &[Self::El], b: &[Self::El]) -> Vec<Self::El> {
        by_convolution(self, a, b).unwrap_or_else(|| {
            let d = self.degree();
            let stride = 2 * d - 1;
            let flatten = |f: &[Self::El]| {
                let mut flat = vec![self.base().zero(); (f.len() - 1) * stride + d];
                for (slot, c) in flat.chunks_mut(stride).zip(f) {
                    slot[..d].copy_from_slice(c.as_ref());
                }
                flat
            };
            let product = self.base().poly_mul(&flatten(a), &flatten(b));
            product.chunks(stride).map(|c| self.fold(c)).collect()
        })
    }

    fn fast_length(&self) -> Option<usize> {
        Some((self.base().fast_length()? / self.degree()).max(3))
    }
}

impl<F: Field<El: Copy>, C: CoefficientStorage<F::El>> Field for Extension<F, C> {
    fn p(&self) -> &Integer {
        self.base().p()
    }

    #[inline]
    fn degree(&self) -> usize {
        C::LEN.unwrap_or(self.0.folding.len())
    }

    fn as_zq(&self) -> &Zq {
        &self.0.zq
    }

    fn read(&self, from: &Packed, at: usize) -> Self::El {
        self.element(|k| self.base().read(from, at + k))
    }

    fn write(&self, a: &Self::El, to: &mut Packed, at: usize) {
        for (k, c) in a.as_ref().iter().enumerate() {
            self.base().write(c, to, at + k);
        }
    }

    fn fingerprint(&self, a: &Self::El) -> u64 {
        hash_words(a.as_ref().iter().map(|c| self.base().fingerprint(c)))
    }

    fn norm(&self, a: &Self::El) -> Result<Integer> {
        let norm = if self.degree() <= MAX_DEGREE_BY_CONJUGATES {
            let (_, norm) = self.adjugate(a)?;
            norm
        } else {
            // N(a) = Res(f, a).
            let polys = Polys(self.base().clone());
            polys.resultant(&self.0.modulus, &polys.trim(a.as_ref().to_vec()))?
        };
        Ok(self.base().constant(&norm))
    }

    fn conjugate(&self, a: &Self::El) -> Result<Self::El> {
        let rows = self.frobenius()?;
        Ok(self.element(|k| self.base().dot(rows[k].iter().zip(a.as_ref()))))
    }

    fn random(&self, rng: &mut Rng) -> Self::El {
        self.element(|_| self.base().random(rng))
    }
}
