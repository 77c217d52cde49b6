//! A finite field whose representation is chosen at run time, from p and the degree. `mod.rs` has a table of the
//! representations.
//!
//! Each operation of [`FiniteField`] unwraps its [`Scalar`]s, calls the concrete type, and wraps the result. The
//! degrees at which the representation changes are tuning constants, which change no result:
//! `cargo bench -- everyday groups` exercises them.

use super::binary::Binary;
use super::extension::Extension;
use super::limbs::{self, Limbs};
use super::narrow::Narrow;
use super::traits::Field;
use super::wide::Wide;
use super::word::Word;
use crate::algebra::{Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::multiword::Words;
use crate::kernel::words::SmallWords;
use crate::runtime::Rng;
use rug::Integer;
use smallvec::SmallVec;

/// The least degree in which [`Narrow`] is tried. Below it an element does not fill one word. Measured by
/// `tools/thresholds.py`.
const LEAST_NARROW_DEGREE: usize = 4;

/// The greatest degree of an [`Extension`] of [`Limbs`]. Measured by `tools/thresholds.py`.
const MAX_DEGREE_OVER_LIMBS: usize = 8;

/// The greatest degree of an [`Extension`] of [`Word`]. It is 12 for p < 2^52, and 24 for a larger p, whose residues
/// take two limbs of 52 bits in the kernel's vectors.
pub(super) fn max_degree_over_word(zq: &Zq) -> usize {
    12 * zq.n().width()
}

/// A finite field GF(p)\[z\]/(f), in any representation. Its clones share its tables.
#[derive(Clone)]
pub enum FiniteField {
    Word(Word),
    Limbs(Limbs),
    Wide(Wide),
    Binary(Binary),
    Narrow(Narrow),
    OverWord(Extension<Word, SmallWords>),
    OverLimbs(Extension<Limbs, SmallVec<[Words; 1]>>),
    Vector(Zq),
}

/// An element of a [`FiniteField`], whose representation decides the variant.
#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Word(u64),
    Limbs(Words),
    Wide(Integer),
    /// An element of a [`Binary`] or a [`Narrow`] field, or of an extension with one word of 64 bits for each
    /// coefficient.
    Words(SmallWords),
    /// An element of an extension with a few words for each coefficient.
    Rows(SmallVec<[Words; 1]>),
    Vector(Packed),
}

stored_as!(
    Scalar: Word(u64), Limbs(Words), Wide(Integer), Words(SmallWords), Rows(SmallVec<[Words; 1]>), Vector(Packed)
);

/// Evaluates `$body` with `$k` bound to the concrete type of a [`FiniteField`]. In it, `as_ref` gives the
/// element in a [`Scalar`], and `into` wraps one.
macro_rules! in_field {
    ($field:expr, |$k:ident| $body:expr) => {
        match $field {
            FiniteField::Word($k) => $body,
            FiniteField::Limbs($k) => $body,
            FiniteField::Wide($k) => $body,
            FiniteField::Binary($k) => $body,
            FiniteField::Narrow($k) => $body,
            FiniteField::OverWord($k) => $body,
            FiniteField::OverLimbs($k) => $body,
            FiniteField::Vector($k) => $body,
        }
    };
}
pub(crate) use in_field;

impl FiniteField {
    /// GF(p), for a prime p.
    pub fn prime(p: &Integer) -> Self {
        match p.to_u64() {
            Some(2) => Self::Binary(Binary::new(Zq::prime(p.clone(), 1))),
            Some(word) => Self::Word(Word::new(word)),
            None if p.significant_bits() <= limbs::MAX_BITS => Self::Limbs(Limbs::new(p.clone())),
            None => Self::Wide(Wide::new(p.clone())),
        }
    }

    /// The field GF(p)\[z\]/(f), given as a ring `zq` of precision 1 whose modulus f is irreducible.
    pub fn new(zq: &Zq) -> Self {
        let d = zq.degree();
        match Self::prime(zq.p()) {
            Self::Binary(_) => Self::Binary(Binary::new(zq.clone())),
            Self::Word(base) if d == 1 => Self::Word(base.on(zq)),
            Self::Limbs(base) if d == 1 => Self::Limbs(base.on(zq)),
            Self::Wide(_) if d == 1 => Self::Wide(Wide::on(zq)),
            Self::Word(base) => {
                if d >= LEAST_NARROW_DEGREE
                    && let Some(narrow) = Narrow::new(zq)
                {
                    Self::Narrow(narrow)
                } else if d <= max_degree_over_word(zq) {
                    Self::OverWord(Extension::new(base, zq.clone()))
                } else {
                    Self::Vector(zq.clone())
                }
            }
            Self::Limbs(base) if d <= MAX_DEGREE_OVER_LIMBS => Self::OverLimbs(Extension::new(base, zq.clone())),
            _ => Self::Vector(zq.clone()),
        }
    }

    /// The field, if it is GF(p) for an odd p below 2^64.
    pub fn as_word(&self) -> Option<&Word> {
        let Self::Word(field) = self else { return None };
        Some(field)
    }

    /// The field, if it is GF(p) for a p between 2^64 and 2^576.
    pub fn as_limbs(&self) -> Option<&Limbs> {
        let Self::Limbs(field) = self else { return None };
        Some(field)
    }

    /// The field, if p = 2.
    pub fn as_binary(&self) -> Option<&Binary> {
        let Self::Binary(field) = self else { return None };
        Some(field)
    }

    /// The field with all its loops unrolled, if it has degree `D` and a word for each coefficient.
    pub fn unrolled<const D: usize>(&self) -> Option<Extension<Word, [u64; D]>> {
        let Self::OverWord(field) = self else { return None };
        (field.degree() == D).then(|| field.stored_as())
    }

    /// The field with no element on the heap, if it has a degree from 2 to `D` and a word for each coefficient.
    pub fn inline_over_word<const D: usize>(&self) -> Option<Extension<Word, SmallVec<[u64; D]>>> {
        let Self::OverWord(field) = self else { return None };
        (field.degree() <= D).then(|| field.stored_as())
    }

    /// The field with no element on the heap, if it has a degree from 2 to `D` and a few words for each coefficient.
    pub fn inline_over_limbs<const D: usize>(&self) -> Option<Extension<Limbs, SmallVec<[Words; D]>>> {
        let Self::OverLimbs(field) = self else { return None };
        (field.degree() <= D).then(|| field.stored_as())
    }

    /// The number of words in an element, if each coefficient is stored in one word of its own.
    pub fn words_in_element(&self) -> Option<usize> {
        matches!(self, Self::Word(_) | Self::OverWord(_)).then(|| self.degree())
    }

    /// Whether an element is a GMP integer or a long vector, so that arithmetic costs far more than a call.
    pub fn has_large_elements(&self) -> bool {
        matches!(self, Self::Wide(_) | Self::Vector(_))
    }
}

/// The elements of the concrete type that these scalars hold.
fn unwrapped<T: Clone>(f: &[Scalar]) -> Vec<T>
where
    Scalar: AsRef<T>,
{
    f.iter().map(|c| c.as_ref().clone()).collect()
}

fn wrapped<T: Into<Scalar>>(f: Vec<T>) -> Vec<Scalar> {
    f.into_iter().map(T::into).collect()
}

impl Ring for FiniteField {
    type El = Scalar;

    fn integer(&self, n: &Integer) -> Scalar {
        in_field!(self, |k| k.integer(n).into())
    }

    fn int(&self, n: i64) -> Scalar {
        in_field!(self, |k| k.int(n).into())
    }

    fn zero(&self) -> Scalar {
        in_field!(self, |k| k.zero().into())
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        in_field!(self, |k| k.add(a.as_ref(), b.as_ref()).into())
    }

    fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        in_field!(self, |k| k.sub(a.as_ref(), b.as_ref()).into())
    }

    fn neg(&self, a: &Scalar) -> Scalar {
        in_field!(self, |k| k.neg(a.as_ref()).into())
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        in_field!(self, |k| k.mul(a.as_ref(), b.as_ref()).into())
    }

    fn times(&self, n: i64, a: &Scalar) -> Scalar {
        in_field!(self, |k| k.times(n, a.as_ref()).into())
    }

    /// a/n. The integer n is inverted in the prime field, which is cheaper than an inversion in the extension.
    fn unscale(&self, a: &Scalar, n: &Integer) -> Result<Scalar> {
        if self.degree() == 1 {
            return self.div(a, &self.integer(n));
        }
        let inverse = n.clone().invert(self.p()).map_err(|_| Error::DivisionByZero)?;
        Ok(self.scale(a, &inverse))
    }

    fn inv(&self, a: &Scalar) -> Result<Scalar> {
        in_field!(self, |k| k.inv(a.as_ref()).map(Scalar::from))
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        in_field!(self, |k| k.is_zero(a.as_ref()))
    }

    fn equal(&self, a: &Scalar, b: &Scalar) -> bool {
        a == b
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Scalar, &'a Scalar)> + Clone) -> Scalar {
        in_field!(self, |k| k.dot(pairs.map(|(a, b)| (a.as_ref(), b.as_ref()))).into())
    }

    fn pow(&self, a: &Scalar, exponent: &Integer) -> Result<Scalar> {
        in_field!(self, |k| k.pow(a.as_ref(), exponent).map(Scalar::from))
    }

    fn poly_mul(&self, a: &[Scalar], b: &[Scalar]) -> Vec<Scalar> {
        in_field!(self, |k| {
            let left = unwrapped(a);
            wrapped(if std::ptr::eq(a, b) { k.poly_mul(&left, &left) } else { k.poly_mul(&left, &unwrapped(b)) })
        })
    }

    fn fast_length(&self) -> Option<usize> {
        in_field!(self, |k| k.fast_length())
    }

    fn poly_gcd(&self, f: &[Scalar], g: &[Scalar]) -> Option<Result<Vec<Scalar>>> {
        Some(in_field!(self, |k| Polys(k.clone()).gcd(&unwrapped(f), &unwrapped(g)).map(wrapped)))
    }
}

impl Field for FiniteField {
    fn p(&self) -> &Integer {
        in_field!(self, |k| k.p())
    }

    fn degree(&self) -> usize {
        in_field!(self, |k| k.degree())
    }

    fn as_zq(&self) -> &Zq {
        in_field!(self, |k| k.as_zq())
    }

    fn read(&self, from: &Packed, at: usize) -> Scalar {
        in_field!(self, |k| k.read(from, at).into())
    }

    fn write(&self, a: &Scalar, to: &mut Packed, at: usize) {
        in_field!(self, |k| k.write(a.as_ref(), to, at));
    }

    fn fingerprint(&self, a: &Scalar) -> u64 {
        in_field!(self, |k| k.fingerprint(a.as_ref()))
    }

    fn constant(&self, a: &Scalar) -> Integer {
        in_field!(self, |k| k.constant(a.as_ref()))
    }

    fn norm(&self, a: &Scalar) -> Result<Integer> {
        in_field!(self, |k| Field::norm(k, a.as_ref()))
    }

    fn character(&self, a: &Scalar) -> Result<i32> {
        in_field!(self, |k| k.character(a.as_ref()))
    }

    fn conjugate(&self, a: &Scalar) -> Result<Scalar> {
        in_field!(self, |k| k.conjugate(a.as_ref()).map(Scalar::from))
    }

    fn random(&self, rng: &mut Rng) -> Scalar {
        in_field!(self, |k| k.random(rng).into())
    }
}
