//! Z_q/(p^m): plain arithmetic in an unramified ring, with no record of precision in its elements.
//!
//! At precision 1 this is the finite field F_q. All precisions share one modulus, and an element moves
//! between them with [`Zq::cast`].

mod analytic;
mod compose;
mod field;
mod frobenius;
mod logarithm;
mod product;
mod relative;
mod roots;

pub use frobenius::Direction;
pub use relative::RelativeBasis;
pub use roots::Newton;

use super::hensel::CompleteLocalRing;
use crate::algebra::series::packed as series;
pub use product::Factor;

use crate::algebra::Ring;
use crate::algebra::integer::primes;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::error::{Error, Result};
use crate::kernel::binary::BinaryRing;
use crate::kernel::{Modulus, Packed, SparseModulus};
use crate::runtime::Rng;
use crate::runtime::watch::lock;
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

/// The largest degree of a field or an unramified ring.
pub const MAX_DEGREE: usize = 100_000;

/// The tables of this many precisions are kept.
const KEPT_LEVELS: usize = 128;

/// Tables by precision, emptied when they grow too many.
#[derive(Debug)]
struct ByPrecision<T>(Mutex<BTreeMap<u32, Arc<T>>>);

impl<T> ByPrecision<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, precision: u32, make: impl FnOnce() -> T) -> Arc<T> {
        let mut kept = lock(&self.0);
        if kept.len() >= KEPT_LEVELS && !kept.contains_key(&precision) {
            kept.clear();
        }
        kept.entry(precision).or_insert_with(|| Arc::new(make())).clone()
    }
}

/// The coefficients of a monic modulus below its leading one.
#[derive(Debug)]
enum Coefficients {
    /// The pairs (exponent, coefficient) that are not zero.
    Terms(Vec<(usize, Integer)>),
    /// All of them, and the series inverse of the reversed modulus, and the precision of both.
    Dense(Packed, Packed, u32),
}

/// What all precisions share.
#[derive(Debug)]
struct Tower {
    p: Integer,
    degree: usize,
    coefficients: Coefficients,
    sparse: Option<SparseModulus>,
    powers: Arc<ByPrecision<Modulus>>,
    levels: ByPrecision<Level>,
    binary: OnceLock<BinaryRing>,
    conjugates: OnceLock<field::Conjugates>,
}

/// What one precision keeps.
#[derive(Debug)]
struct Level {
    precision: u32,
    n: Arc<Modulus>,
    modulus: OnceLock<Packed>,
    multiplication: OnceLock<product::Multiplication>,
    folding: OnceLock<product::Folding>,
    /// For each k, the coefficients at z^k of z^d, …, z^(2d − 2).
    columns: OnceLock<Packed>,
    traces: OnceLock<Packed>,
    frobenius_image: OnceLock<Packed>,
}

/// The ring (Z/p^m)\[z\]/(f), for a monic f. An element is its `degree` coefficients in [0, p^m).
#[derive(Clone, Debug)]
pub struct Zq {
    tower: Arc<Tower>,
    level: Arc<Level>,
}

impl Tower {
    fn ring(p: Integer, degree: usize, coefficients: Coefficients, powers: Arc<ByPrecision<Modulus>>, m: u32) -> Zq {
        let sparse = match &coefficients {
            Coefficients::Terms(terms) => {
                let small: Option<Vec<_>> = terms.iter().map(|(e, c)| Some((*e, c.to_i64()?))).collect();
                small.and_then(|small| SparseModulus::new(degree, small))
            }
            Coefficients::Dense(..) => None,
        };
        let (levels, binary, conjugates) = (ByPrecision::new(), OnceLock::new(), OnceLock::new());
        Arc::new(Tower { p, degree, coefficients, sparse, powers, levels, binary, conjugates }).at(m)
    }

    fn power(&self, precision: u32) -> Arc<Modulus> {
        self.powers.get(precision, || Modulus::new(self.p.clone().pow(precision)))
    }

    fn at(self: Arc<Self>, precision: u32) -> Zq {
        let level = self.levels.get(precision, || Level {
            precision,
            n: self.power(precision),
            modulus: OnceLock::new(),
            multiplication: OnceLock::new(),
            folding: OnceLock::new(),
            columns: OnceLock::new(),
            traces: OnceLock::new(),
            frobenius_image: OnceLock::new(),
        });
        Zq { tower: self, level }
    }
}

impl Zq {
    /// Z/p^precision, for a prime p and a positive precision.
    pub fn prime(p: Integer, precision: u32) -> Self {
        Tower::ring(p, 1, Coefficients::Terms(Vec::new()), Arc::new(ByPrecision::new()), precision)
    }

    /// The ring of the same p and precision on a monic modulus with these coefficients.
    pub fn on_modulus(&self, modulus: impl IntoIterator<Item = Integer>) -> Self {
        let mut terms: Vec<_> = modulus.into_iter().enumerate().filter(|term| term.1 != 0).collect();
        let degree = terms.pop().map_or(1, |lead| lead.0);
        Tower::ring(self.p().clone(), degree, Coefficients::Terms(terms), self.tower.powers.clone(), self.precision())
    }

    /// [`Zq::on_modulus`] for a dense modulus.
    pub fn on_dense_modulus(&self, modulus: &Packed) -> Self {
        let degree = modulus.len() - 1;
        let low = Coefficients::Dense(
            modulus.slice(0..degree),
            series::inverse(self.n(), &modulus.reversed(), degree),
            self.precision(),
        );
        Tower::ring(self.p().clone(), degree, low, self.tower.powers.clone(), self.precision())
    }

    /// The ring of at most twice the `digits` on a dense modulus that reduces to this ring's, which is dense too. It shares the
    /// tables of the lower precisions.
    pub fn on_refined_modulus(&self, modulus: &Packed, digits: u32) -> Self {
        let (wide, d, k, known) = (self.scalars().at(digits), self.degree(), self.precision(), self.reciprocal());
        let (n, padded) = (wide.n(), wide.pad(&known));
        let error = n.sub(&series::mul(n, &modulus.reversed(), &padded, d), &n.pack_words(1, [1]));
        let correction = series::mul(self.n(), &self.shift_down(&error, k), &known, d);
        let coefficients =
            Coefficients::Dense(modulus.slice(0..d), n.sub(&padded, &wide.shift_up(&correction, k)), digits);
        let ring = Tower::ring(self.p().clone(), d, coefficients, self.tower.powers.clone(), digits);
        let lower = lock(&self.tower.levels.0);
        lock(&ring.tower.levels.0).extend(lower.range(..=k).map(|(precision, level)| (*precision, level.clone())));
        ring
    }

    /// The subring Z/p^m.
    pub fn scalars(&self) -> Self {
        self.on_modulus([0, 1].map(Integer::from))
    }

    /// The same ring at another positive precision.
    pub fn at(&self, precision: u32) -> Self {
        if precision == self.precision() { self.clone() } else { self.tower.clone().at(precision) }
    }

    pub fn p(&self) -> &Integer {
        &self.tower.p
    }

    pub fn degree(&self) -> usize {
        self.tower.degree
    }

    pub fn precision(&self) -> u32 {
        self.level.precision
    }

    /// The arithmetic of the coefficients.
    pub fn n(&self) -> &Modulus {
        &self.level.n
    }

    pub fn p_power(&self, exponent: u32) -> Integer {
        self.p().clone().pow(exponent)
    }

    /// The size of the residue field.
    pub fn q(&self) -> Integer {
        self.p_power(self.degree() as u32)
    }

    /// The memory that an element takes at a precision.
    pub fn bytes_at(&self, precision: f64) -> f64 {
        let (mantissa, exponent) = self.p().to_f64_exp();
        let limbs = (precision * (mantissa.log2() + f64::from(exponent)) / 52.0).ceil();
        8.0 * limbs * self.degree().next_multiple_of(8) as f64
    }

    /// The modulus, with its leading 1.
    pub fn modulus(&self) -> &Packed {
        self.level.modulus.get_or_init(|| {
            let (n, degree) = (self.n(), self.degree());
            let mut modulus = n.zeros(degree + 1);
            match &self.tower.coefficients {
                Coefficients::Terms(terms) => terms.iter().for_each(|(e, c)| modulus.set(*e, &n.residue(c.clone()))),
                Coefficients::Dense(low, ..) => modulus.copy_from(0, &n.reduce(low), 0..degree),
            }
            modulus.set(degree, &Integer::from(1));
            modulus
        })
    }

    /// The series inverse of the reversed modulus, to `degree` terms.
    fn reciprocal(&self) -> Packed {
        match &self.tower.coefficients {
            Coefficients::Dense(_, inverse, digits) if *digits >= self.precision() => self.cast(inverse),
            _ => series::inverse(self.n(), &self.modulus().reversed(), self.degree()),
        }
    }

    /// a/b for a unit b, whose inverse is needed to half the digits only (Karp and Markstein).
    fn unit_quotient(&self, a: &Packed, b: &Packed) -> Result<Packed> {
        if self.degree() == 1 || self.precision() == 1 || self.n().width() == 1 {
            return Ok(self.mul(a, &self.inv(b)?));
        }
        let half = self.at(self.precision().div_ceil(2));
        let inverse = half.inv(&half.cast(b))?;
        let low = self.pad(&half.mul(&half.cast(a), &inverse));
        let rest = half.shift_down(&self.sub(a, &self.mul(b, &low)), half.precision());
        Ok(self.add(&low, &self.shift_up(&half.mul(&rest, &inverse), half.precision())))
    }

    /// The element with these coefficients, which may be more than the degree.
    pub fn element(&self, coefficients: Vec<Integer>) -> Packed {
        self.reduce(&self.n().pack(coefficients.len(), coefficients))
    }

    /// The class of z.
    pub fn generator(&self) -> Packed {
        self.reduce(&self.n().pack_words(2, [0, 1]))
    }

    /// The element whose coefficients are the digits of `index` in base p, for 0 ≤ index < q.
    pub fn element_number(&self, mut index: Integer) -> Packed {
        let digits = std::iter::repeat_with(|| {
            let mut digit = self.p().clone();
            index.div_rem_mut(&mut digit);
            digit
        });
        self.n().pack(self.degree(), digits)
    }

    /// The inverse of [`Zq::element_number`].
    pub fn number_of(&self, a: &Packed) -> Integer {
        a.integers().rev().fold(Integer::new(), |index, digit| index * self.p() + digit)
    }

    pub fn random(&self, rng: &mut Rng) -> Packed {
        self.n().pack(self.degree(), std::iter::repeat_with(|| rng.below(self.n().value())))
    }

    /// A vector of another precision, cut or padded with zero digits.
    pub fn cast(&self, a: &Packed) -> Packed {
        self.n().reduce(a)
    }

    /// [`Zq::cast`] for a vector of no higher precision.
    pub fn pad(&self, a: &Packed) -> Packed {
        self.n().adopt(a)
    }

    /// a·p^k, for a vector of any precision.
    pub fn shift_up(&self, a: &Packed, k: u32) -> Packed {
        match k {
            0 => self.cast(a),
            _ if k >= self.precision() => self.n().zeros(a.len()),
            _ => self.n().scale(a, self.tower.power(k).value()),
        }
    }

    /// a/p^k, for a vector of any precision that p^k divides.
    pub fn shift_down(&self, a: &Packed, k: u32) -> Packed {
        match self.n().shifted(a, -i64::from(k)) {
            Some(shifted) => shifted,
            None if k == 0 => self.cast(a),
            None => self.cast(&self.tower.power(k).divide_exactly(a)),
        }
    }

    /// The exponent of p in `a`, unless `a` is zero.
    pub fn valuation(&self, a: &Packed) -> Option<u32> {
        if !self.tower.power(1).reduce(a).is_zero() {
            return Some(0);
        }
        a.integers().filter(|c| *c != 0).map(|c| primes::split(&c, self.p()).0).min()
    }

    /// The traces of 1, z, z², …, which are the power sums of the modulus's roots.
    pub fn traces(&self) -> &Packed {
        let (n, degree) = (self.n(), self.degree());
        self.level.traces.get_or_init(|| {
            series::mul(n, &series::derivative(n, self.modulus()).reversed(), &self.reciprocal(), degree)
        })
    }

    /// The trace to Z/p^m.
    pub fn trace(&self, a: &Packed) -> Integer {
        self.n().dot(a, self.traces())
    }

    /// The inverse of `a`, from its value to half the digits if that is `known`.
    pub fn refine_inverse(&self, a: &Packed, known: Option<&Packed>) -> Result<Packed> {
        let Some(known) = known else { return self.inv(a) };
        let (half, padded) = (self.at(self.precision().div_ceil(2)), self.pad(known));
        let error = half.shift_down(&self.sub(&self.mul(a, &padded), &self.one()), half.precision());
        Ok(self.sub(&padded, &self.shift_up(&half.mul(known, &error), half.precision())))
    }
}

impl Ring for Zq {
    type El = Packed;

    fn integer(&self, n: &Integer) -> Packed {
        self.n().pack(self.degree(), [n.clone()])
    }

    fn zero(&self) -> Packed {
        self.n().zeros(self.degree())
    }

    fn one(&self) -> Packed {
        self.n().pack_words(self.degree(), [1])
    }

    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().add(a, b)
    }

    fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().sub(a, b)
    }

    fn neg(&self, a: &Packed) -> Packed {
        self.n().neg(a)
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        self.multiply(a, b)
    }

    fn inv(&self, a: &Packed) -> Result<Packed> {
        if self.degree() == 1 {
            return Ok(self.integer(&a.get(0).invert(self.n().value()).map_err(|_| Error::DivisionByZero)?));
        } else if self.precision() == 1 {
            return self.field_inverse(a);
        }
        let half = self.at(self.precision().div_ceil(2));
        self.refine_inverse(a, Some(&half.inv(&half.cast(a))?))
    }

    /// Where b has valuation v, p^v must divide a, and the top v digits of the quotient mean nothing.
    fn div(&self, a: &Packed, b: &Packed) -> Result<Packed> {
        match self.valuation(b).ok_or(Error::DivisionByZero)? {
            0 => self.unit_quotient(a, b),
            v if self.valuation(a).is_some_and(|above| above < v) => Err(Error::NotInvertible),
            v => self.unit_quotient(&self.shift_down(a, v), &self.shift_down(b, v)),
        }
    }

    fn is_zero(&self, a: &Packed) -> bool {
        a.is_zero()
    }

    fn equal(&self, a: &Packed, b: &Packed) -> bool {
        a == b
    }

    fn scale(&self, a: &Packed, n: &Integer) -> Packed {
        self.n().scale(a, n)
    }

    fn unscale(&self, a: &Packed, n: &Integer) -> Result<Packed> {
        match n.clone().invert(self.n().value()) {
            Ok(inverse) => Ok(self.scale(a, &inverse)),
            Err(_) => self.div(a, &self.integer(n)),
        }
    }

    /// Kronecker's substitution x = z^(2d − 1).
    fn poly_mul(&self, a: &[Packed], b: &[Packed]) -> Vec<Packed> {
        if is_sparse_product(self, a, b, 2) {
            return schoolbook(self, a, b);
        }
        let (left, all) = (self.flatten(a, a.len()), 0..a.len() + b.len() - 1);
        let right = (!std::ptr::eq(a, b)).then(|| self.flatten(b, b.len()));
        self.unflatten(&self.flat_product(&left, right.as_ref().unwrap_or(&left), all))
    }

    fn fast_length(&self) -> Option<usize> {
        Some(3)
    }
}

impl CompleteLocalRing for Zq {
    fn digits(&self) -> u32 {
        self.precision()
    }

    fn with_digits(&self, digits: u32) -> Self {
        self.at(digits)
    }

    fn change_precision(&self, _: &Self, a: &Packed) -> Result<Packed> {
        Ok(self.cast(a))
    }
}
