//! What every representation of a finite field offers.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::Rng;
use rug::Integer;
use rug::ops::Pow;
use std::sync::{Arc, OnceLock};

/// GF(p)\[z\]/(f). Each element has one form, so `==` compares values.
pub trait Field: Ring<El: PartialEq + Send + Sync> + Send + Sync {
    fn p(&self) -> &Integer;
    fn degree(&self) -> usize;
    /// The same field on vectors of coefficients, which the kernel and the p-adic rings take.
    fn as_zq(&self) -> &Zq;
    /// The element whose coefficients begin at entry `at`.
    fn read(&self, from: &Packed, at: usize) -> Self::El;
    /// Writes the coefficients of `a` from entry `at` on.
    fn write(&self, a: &Self::El, to: &mut Packed, at: usize);
    /// A hash of the element.
    fn fingerprint(&self, a: &Self::El) -> u64;

    /// The number of elements.
    fn q(&self) -> Integer {
        Integer::from(self.p().pow(self.degree() as u32))
    }

    /// The element of [`Field::as_zq`].
    fn pack(&self, a: &Self::El) -> Packed {
        let mut packed = self.as_zq().zero();
        self.write(a, &mut packed, 0);
        packed
    }

    /// The inverse of [`Field::pack`].
    fn unpack(&self, a: &Packed) -> Self::El {
        self.read(a, 0)
    }

    /// The coefficient of z^0, in [0, p).
    fn constant(&self, a: &Self::El) -> Integer {
        self.pack(a).get(0)
    }

    /// The norm to GF(p), in [0, p).
    fn norm(&self, a: &Self::El) -> Result<Integer> {
        self.as_zq().field_norm(&self.pack(a))
    }

    /// For odd p the quadratic character. For p = 2 it is 1 if t² + t = a has a root, and otherwise −1.
    fn character(&self, a: &Self::El) -> Result<i32> {
        Ok(self.norm(a)?.jacobi(self.p()))
    }

    /// a^p.
    fn conjugate(&self, a: &Self::El) -> Result<Self::El> {
        if self.degree() == 1 { Ok(a.clone()) } else { self.pow(a, self.p()) }
    }

    /// A uniform element. All representations draw the same one from a seed.
    fn random(&self, rng: &mut Rng) -> Self::El {
        self.unpack(&self.as_zq().random(rng))
    }

    /// Whether `a` generates a smaller field than this one.
    fn is_in_subfield(&self, a: &Self::El) -> Result<bool> {
        Ok(self.degree() > 1 && self.as_zq().is_in_subfield(&self.pack(a))?)
    }
}

/// p, and the vector form of GF(p), which many uses of a field never ask for.
#[derive(Clone, Debug)]
pub(super) struct Prime(Arc<(Integer, OnceLock<Zq>)>);

impl Prime {
    pub fn new(p: Integer) -> Self {
        Self(Arc::new((p, OnceLock::new())))
    }

    /// The prime of a field on a modulus of degree 1.
    pub fn of(plain: &Zq) -> Self {
        Self(Arc::new((plain.p().clone(), plain.clone().into())))
    }

    pub fn p(&self) -> &Integer {
        &self.0.0
    }

    pub fn as_zq(&self) -> &Zq {
        self.0.1.get_or_init(|| Zq::prime(self.p().clone(), 1))
    }
}

/// A hash in which every word moves every bit.
pub(super) fn mixed(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |hash, word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// The product of two polynomials over a prime field by the kernel. `write` and `read` convert one coefficient.
pub(super) fn kernel_product<F: Field>(
    field: &F,
    [a, b]: [&[F::El]; 2],
    write: impl Fn(&F::El, &mut Packed, usize),
    read: impl Fn(&Packed, usize) -> F::El,
) -> Vec<F::El> {
    let n = field.as_zq().n();
    let pack = |f: &[F::El]| {
        let mut packed = n.zeros(f.len());
        f.iter().enumerate().for_each(|(i, c)| write(c, &mut packed, i));
        packed
    };
    let left = pack(a);
    let product = if std::ptr::eq(a, b) { n.mul(&left, &left) } else { n.mul(&left, &pack(b)) };
    (0..product.len()).map(|i| read(&product, i)).collect()
}

/// The product of two polynomials over an extension, by that of [`Field::as_zq`].
pub(super) fn vector_product<F: Field>(field: &F, a: &[F::El], b: &[F::El]) -> Vec<F::El> {
    let [a, b] = [a, b].map(|f| f.iter().map(|c| field.pack(c)).collect::<Vec<_>>());
    field.as_zq().poly_mul(&a, &b).iter().map(|c| field.unpack(c)).collect()
}
