//! A finite field whose representation is chosen at run time.

use super::binary::Binary;
use super::common::Field;
use super::extension::Extension;
use super::limbs::{self, Limbs};
use super::narrow::Narrow;
use super::wide::Wide;
use super::word::Word;

use crate::algebra::{Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::binary::Bits;
use crate::kernel::montgomery::Words;

use crate::runtime::Rng;
use rug::Integer;
use smallvec::SmallVec;

/// Any finite field on one modulus. Clones share it.
#[derive(Clone)]
pub enum FiniteField {
    Word(Word),
    Limbs(Limbs),
    Wide(Wide),
    Binary(Binary),
    Narrow(Narrow),
    OverWord(Extension<Word, Bits>),
    OverLimbs(Extension<Limbs, SmallVec<[Words; 1]>>),
    Vector(Zq),
}

/// An element of a [`FiniteField`], whose representation decides the variant.
#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Word(u64),
    Limbs(Words),
    Wide(Integer),
    /// Several coefficients to a word, or one.
    Words(Bits),

    Rows(SmallVec<[Words; 1]>),
    Vector(Packed),
}

stored_as!(
    Scalar: Word(u64), Limbs(Words), Wide(Integer), Words(Bits),  Rows(SmallVec<[Words; 1]>), Vector(Packed)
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

    /// The field that `plain` is: a ring of precision 1 on an irreducible modulus.
    pub fn new(plain: &Zq) -> Self {
        let (d, width) = (plain.degree(), plain.n().width());
        match Self::prime(plain.p()) {
            Self::Binary(_) => Self::Binary(Binary::new(plain.clone())),
            Self::Word(base) if d == 1 => Self::Word(base.on(plain)),
            Self::Limbs(base) if d == 1 => Self::Limbs(base.on(plain)),
            Self::Wide(_) if d == 1 => Self::Wide(Wide::on(plain)),
            Self::Word(base) => match (d > 3).then(|| Narrow::new(plain)).flatten() {
                Some(narrow) => Self::Narrow(narrow),
                None if d <= 12 * width => Self::OverWord(Extension::new(base, plain.clone())),
                None => Self::Vector(plain.clone()),
            },
            Self::Limbs(base) if d <= 8 => Self::OverLimbs(Extension::new(base, plain.clone())),
            _ => Self::Vector(plain.clone()),
        }
    }

    /// The field, if it is GF(p) for an odd p of one word.
    pub fn as_word(&self) -> Option<&Word> {
        let Self::Word(field) = self else { return None };
        Some(field)
    }

    /// The field, if it is GF(p) for a p of a few words.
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

    /// The words of an element, if each coefficient has one to itself.
    pub fn words_in_element(&self) -> Option<usize> {
        matches!(self, Self::Word(_) | Self::OverWord(_)).then(|| self.degree())
    }

    /// Whether an element is a GMP integer or a long vector, so that arithmetic costs far more than a call.
    pub fn has_large_elements(&self) -> bool {
        matches!(self, Self::Wide(_) | Self::Vector(_))
    }
}

/// A ring F_p\[x\]/(g) of so small a degree that long powers are faster on scalars than on the kernel's vectors.
pub struct ShortRing(FiniteField);

impl ShortRing {
    /// The ring that `plain` is, if it is that small.
    pub fn new(prime: &FiniteField, plain: &Zq) -> Option<Self> {
        Some(Self(match (prime, plain.degree()) {
            (FiniteField::Word(base), d @ 2..) if d <= 12 * plain.n().width() => {
                FiniteField::OverWord(Extension::new(base.clone(), plain.clone()))
            }
            (FiniteField::Limbs(base), 2..=14) => FiniteField::OverLimbs(Extension::new(base.clone(), plain.clone())),
            _ => return None,
        }))
    }

    /// A power of `a`, or of x.
    pub fn pow(&self, a: Option<&Packed>, exponent: &Integer) -> Result<Packed> {
        Ok(self.0.pack(&match (&self.0, a) {
            (FiniteField::OverWord(ring), None) => ring.power_of_generator(exponent)?.into(),
            (FiniteField::OverLimbs(ring), None) => ring.power_of_generator(exponent)?.into(),
            (ring, a) => ring.pow(&ring.unpack(a.unwrap_or(&ring.as_zq().generator())), exponent)?,
        }))
    }
}

/// The elements in some scalars.
fn opened<T: Clone>(f: &[Scalar]) -> Vec<T>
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

    /// The inverse is taken in the prime field.
    fn unscale(&self, a: &Scalar, n: &Integer) -> Result<Scalar> {
        match self.degree() {
            1 => self.div(a, &self.integer(n)),
            _ => Ok(self.scale(a, &n.clone().invert(self.p()).map_err(|_| Error::DivisionByZero)?)),
        }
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
            let left = opened(a);
            wrapped(if std::ptr::eq(a, b) { k.poly_mul(&left, &left) } else { k.poly_mul(&left, &opened(b)) })
        })
    }

    fn fast_length(&self) -> Option<usize> {
        in_field!(self, |k| k.fast_length())
    }

    fn poly_gcd(&self, f: &[Scalar], g: &[Scalar]) -> Option<Result<Vec<Scalar>>> {
        Some(in_field!(self, |k| Polys(k.clone()).gcd(&opened(f), &opened(g)).map(wrapped)))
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
