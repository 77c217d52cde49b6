//! A small extension of a prime field. Its products also serve modulo a reducible polynomial.

use super::common::{Field, mixed};
use crate::algebra::ring::{by_convolution, by_windows, product_term};
use crate::algebra::{Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::{Rng, watch};
use rug::Integer;
use smallvec::{SmallVec, smallvec};
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Up to this degree the product of the conjugates is faster than Euclid's algorithm.
const BY_CONJUGATES: usize = 5;

/// The coefficients of an element.
pub trait Coefficients<T>: AsRef<[T]> + Clone + PartialEq + Send + Sync + 'static {
    /// Their number, if the type fixes it. The loops over them are then unrolled.
    const LEN: Option<usize> = None;

    fn from_fn(len: usize, zero: T, f: impl FnMut(usize) -> T) -> Self;
}

impl<T: Copy + PartialEq + Send + Sync + 'static, const N: usize> Coefficients<T> for SmallVec<[T; N]> {
    #[inline]
    fn from_fn(len: usize, zero: T, mut f: impl FnMut(usize) -> T) -> Self {
        // Zeroed memory would come from `calloc`, which takes a lock that the threads share.
        if len > N {
            return SmallVec::from_vec((0..len).map(f).collect());
        }
        let mut all = SmallVec::from_buf_and_len([zero; N], len);
        all.iter_mut().enumerate().for_each(|(k, c)| *c = f(k));
        all
    }
}

impl<const N: usize> Coefficients<u64> for [u64; N] {
    const LEN: Option<usize> = Some(N);

    #[inline(always)]
    fn from_fn(_: usize, zero: u64, mut f: impl FnMut(usize) -> u64) -> Self {
        // Written out, because the compiler does not unroll a loop whose body has loops that depend on k.
        let mut all = [zero; N];
        (all[0], all[1]) = (f(0), f(1));
        if N > 2 {
            all[2] = f(2);
        }
        all.iter_mut().enumerate().skip(3).for_each(|(k, c)| *c = f(k));
        all
    }
}

/// The field, of degree 2 or more, whose elements are stored as `C`.
#[derive(Clone)]
pub struct Extension<F: Field, C>(Arc<Tables<F>>, PhantomData<C>);

struct Tables<F: Field> {
    base: F,
    plain: Zq,
    modulus: Vec<F::El>,
    /// For each k, the coefficients at z^k of z^d, …, z^(2d − 2), with the places outside which they are zero.
    folding: Vec<(Vec<F::El>, Range<usize>)>,
    /// For each k, the coefficients at z^k of the powers of z^p.
    frobenius: OnceLock<Vec<Vec<F::El>>>,
}

impl<F: Field<El: Copy>, C: Coefficients<F::El>> Extension<F, C> {
    pub fn new(base: F, plain: Zq) -> Self {
        let d = plain.degree();
        let modulus: Vec<_> = (0..=d).map(|k| base.read(plain.modulus(), k)).collect();
        let (mut folding, mut power) = (vec![Vec::new(); d], vec![base.zero(); d]);
        power[d - 1] = base.one();
        for _ in 0..d - 1 {
            power.insert(0, base.zero());
            let top = power.remove(d);
            for (k, c) in power.iter_mut().enumerate() {
                *c = base.sub(c, &base.mul(&top, &modulus[k]));
                folding[k].push(*c);
            }
        }
        let with_support = |row: Vec<F::El>| {
            let end = row.iter().rposition(|c| !base.is_zero(c)).map_or(0, |last| last + 1);
            let start = row[..end].iter().take_while(|c| base.is_zero(c)).count();
            (row, start..end)
        };
        let folding = folding.into_iter().map(with_support).collect();
        Self(Arc::new(Tables { base, plain, modulus, folding, frobenius: OnceLock::new() }), PhantomData)
    }

    /// z^exponent.
    pub fn power_of_generator(&self, exponent: &Integer) -> Result<C> {
        let (base, d) = (self.base(), self.degree());
        (0..exponent.significant_bits()).rev().try_fold(self.one(), |power, bit| {
            watch::checkpoint()?;
            let square = self.square(&power);
            if !exponent.get_bit(bit) {
                return Ok(square);
            }
            let (low, modulus) = (square.as_ref(), &self.0.modulus);
            Ok(self.collect(|k| {
                base.sub(&k.checked_sub(1).map_or(base.zero(), |k| low[k]), &base.mul(&low[d - 1], &modulus[k]))
            }))
        })
    }

    /// The same field with its elements in another type.
    pub fn stored_as<D>(&self) -> Extension<F, D> {
        Extension(self.0.clone(), PhantomData)
    }

    fn base(&self) -> &F {
        &self.0.base
    }

    /// The element whose coefficient at z^k is `f(k)`.
    #[inline(always)]
    fn collect(&self, f: impl FnMut(usize) -> F::El) -> C {
        C::from_fn(self.degree(), self.base().zero(), f)
    }

    /// What z^(d+i) adds at z^k, for the i in a range outside which that is nothing.
    #[inline(always)]
    fn folding(&self, k: usize) -> (&[F::El], Range<usize>) {
        let (row, support) = &self.0.folding[k];
        let support = C::LEN.map_or(support.clone(), |d| 0..d - 1);
        (&row[support.clone()], support)
    }

    /// The class of a polynomial with 2d − 1 coefficients.
    fn fold(&self, f: &[F::El]) -> C {
        self.collect(|k| self.with_folded(f[k], &f[self.degree()..], k))
    }

    /// A coefficient at z^k with what the `high` ones, from z^d up, add there.
    #[inline(always)]
    fn with_folded(&self, low: F::El, high: &[F::El], k: usize) -> F::El {
        let (base, (row, support)) = (self.base(), self.folding(k));
        if row.is_empty() { low } else { base.add(&low, &base.dot(high[support].iter().zip(row))) }
    }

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

    /// The product of the other conjugates of `a`, and the norm.
    fn adjugate(&self, a: &C) -> Result<(C, F::El)> {
        let mut others = self.conjugate(a)?;
        for _ in 2..self.degree() {
            others = self.conjugate(&self.mul(&others, a))?;
        }
        let norm = self.mul(&others, a).as_ref()[0];
        Ok((others, norm))
    }
}

impl<F: Field<El: Copy>, C: Coefficients<F::El>> Ring for Extension<F, C> {
    type El = C;

    fn integer(&self, n: &Integer) -> Self::El {
        self.collect(|k| if k == 0 { self.base().integer(n) } else { self.base().zero() })
    }

    fn int(&self, n: i64) -> Self::El {
        self.collect(|k| if k == 0 { self.base().int(n) } else { self.base().zero() })
    }

    fn zero(&self) -> Self::El {
        self.collect(|_| self.base().zero())
    }

    #[inline]
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let (a, b) = (a.as_ref(), b.as_ref());
        self.collect(|k| self.base().add(&a[k], &b[k]))
    }

    #[inline]
    fn sub(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let (a, b) = (a.as_ref(), b.as_ref());
        self.collect(|k| self.base().sub(&a[k], &b[k]))
    }

    fn neg(&self, a: &Self::El) -> Self::El {
        self.collect(|k| self.base().neg(&a.as_ref()[k]))
    }

    fn mul(&self, a: &C, b: &C) -> C {
        let (base, a, b) = (self.base(), &a.as_ref()[..self.degree()], &b.as_ref()[..self.degree()]);
        let high = self.collect(
            #[inline(always)]
            |i| if i + 1 < a.len() { base.dot(a[i + 1..].iter().zip(b.iter().rev())) } else { base.zero() },
        );
        self.collect(
            #[inline(always)]
            |k| {
                let (row, support) = self.folding(k);
                if C::LEN.is_none() {
                    return self.with_folded(base.dot(a.iter().zip(b[..=k].iter().rev())), high.as_ref(), k);
                }
                // With one counted loop, the compiler unrolls it all.
                let pair = |i: usize| {
                    i.checked_sub(k + 1)
                        .map_or_else(|| (&a[i], &b[k - i]), |j| (&high.as_ref()[support.start + j], &row[j]))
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
        let (base, d, doubled) = (self.base(), self.degree(), self.add(a, a));
        let (a, doubled) = (a.as_ref(), doubled.as_ref());
        let terms = |k: usize| {
            ((k + 1).saturating_sub(d)..k / 2 + 1)
                .map(move |i| (&a[i], if 2 * i == k { &a[i] } else { &doubled[k - i] }))
        };
        let high = self.collect(|i| if i + 1 < d { base.dot(terms(d + i)) } else { base.zero() });
        self.collect(|k| self.with_folded(base.dot(terms(k)), high.as_ref(), k))
    }

    fn pow(&self, a: &C, exponent: &Integer) -> Result<C> {
        by_windows(self, a, exponent, C::clone, |a, b| self.mul(a, b))
    }

    fn times(&self, n: i64, a: &Self::El) -> Self::El {
        let factor = self.base().int(n);
        self.collect(|k| self.base().mul(&a.as_ref()[k], &factor))
    }

    fn inv(&self, a: &Self::El) -> Result<Self::El> {
        let (base, polys) = (self.base(), Polys(self.base().clone()));
        if self.is_zero(a) {
            return Err(Error::DivisionByZero);
        } else if self.degree() > BY_CONJUGATES {
            let inverse = polys.inverse_mod(&polys.trim(a.as_ref().to_vec()), &self.0.modulus)?;
            return Ok(self.collect(|k| polys.coefficient(&inverse, k)));
        }
        let (others, norm) = self.adjugate(a)?;
        let factor = base.inv(&norm)?;
        Ok(self.collect(|k| base.mul(&others.as_ref()[k], &factor)))
    }

    fn is_zero(&self, a: &Self::El) -> bool {
        a.as_ref().iter().all(|c| self.base().is_zero(c))
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::El, &'a Self::El)> + Clone) -> Self::El {
        let base = self.base();
        let mut sums: SmallVec<[_; 8]> = smallvec![base.zero(); 2 * self.degree() - 1];
        for (a, b) in pairs {
            sums.iter_mut()
                .enumerate()
                .for_each(|(k, sum)| *sum = base.add(sum, &base.dot(product_term(a.as_ref(), b.as_ref(), k))));
        }
        self.fold(&sums)
    }

    /// Kronecker's substitution x = z^(2d − 1).
    fn poly_mul(&self, a: &[Self::El], b: &[Self::El]) -> Vec<Self::El> {
        by_convolution(self, a, b).unwrap_or_else(|| {
            let (d, stride) = (self.degree(), 2 * self.degree() - 1);
            let flatten = |f: &[Self::El]| {
                let mut flat = vec![self.base().zero(); (f.len() - 1) * stride + d];
                flat.chunks_mut(stride).zip(f).for_each(|(slot, c)| slot[..d].copy_from_slice(c.as_ref()));
                flat
            };
            self.base().poly_mul(&flatten(a), &flatten(b)).chunks(stride).map(|c| self.fold(c)).collect()
        })
    }

    fn fast_length(&self) -> Option<usize> {
        Some((self.base().fast_length()? / self.degree()).max(3))
    }
}

impl<F: Field<El: Copy>, C: Coefficients<F::El>> Field for Extension<F, C> {
    fn p(&self) -> &Integer {
        self.base().p()
    }

    #[inline]
    fn degree(&self) -> usize {
        C::LEN.unwrap_or(self.0.folding.len())
    }

    fn as_zq(&self) -> &Zq {
        &self.0.plain
    }

    fn read(&self, from: &Packed, at: usize) -> Self::El {
        self.collect(|k| self.base().read(from, at + k))
    }

    fn write(&self, a: &Self::El, to: &mut Packed, at: usize) {
        a.as_ref().iter().enumerate().for_each(|(k, c)| self.base().write(c, to, at + k));
    }

    fn fingerprint(&self, a: &Self::El) -> u64 {
        mixed(a.as_ref().iter().map(|c| self.base().fingerprint(c)))
    }

    fn norm(&self, a: &Self::El) -> Result<Integer> {
        let polys = Polys(self.base().clone());
        let norm = match self.degree() {
            ..=BY_CONJUGATES => self.adjugate(a)?.1,
            _ => polys.resultant(&self.0.modulus, &polys.trim(a.as_ref().to_vec()))?,
        };
        Ok(self.base().constant(&norm))
    }

    fn conjugate(&self, a: &Self::El) -> Result<Self::El> {
        let rows = self.frobenius()?;
        Ok(self.collect(|k| self.base().dot(rows[k].iter().zip(a.as_ref()))))
    }

    fn random(&self, rng: &mut Rng) -> Self::El {
        self.collect(|_| self.base().random(rng))
    }
}
