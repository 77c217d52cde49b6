//! Z_q/(p^m) = (Z/p^m)\[z\]/(f), for a monic f of degree d: the unramified ring at a fixed precision m.
//!
//! A *digit* is a digit in base p. An element is the vector of its d coefficients, and has no record of its precision:
//! the caller adds *guard digits* to make up for those that its computation loses. [`Padic`](super::Padic) is the ring
//! that tracks precision itself. At precision 1 this is the finite field F_q, with q = p^d. All precisions share one
//! modulus f, and [`Zq::at`] gives the ring at another precision.
//!
//! This file makes the ring and holds its tables. Each algorithm has a file of its own:
//!
//! | Job | Files |
//! | --- | --- |
//! | Making elements, and moving their digits | `elements`, `digits` |
//! | Ring operations | `ring`, `mul`, `reduce`, `barrett`, `inv` |
//! | Roots of equations | `newton`, `sqrt`, `teichmuller` |
//! | The automorphism σ | `frobenius`, `compose` |
//! | Trace and norm | `trace`, `norm`, `norm_analytic`, `norm_resultant` |
//! | Logarithm and exponential | `log`, `log_rectangular`, `log_balanced`, `exp`, `exp_balanced`, `binary_splitting` |
//! | What only precision 1 has | `residue_field/` |
//! | Extensions of an extension | `relative` |

mod barrett;
mod binary_splitting;
mod compose;
mod digits;
mod elements;
mod exp;
mod exp_balanced;
mod frobenius;
mod inv;
mod log;
mod log_balanced;
mod log_rectangular;
mod mul;
mod newton;
mod norm;
mod norm_analytic;
mod norm_resultant;
mod reduce;
mod relative;
mod residue_field;
mod ring;
mod sqrt;
mod teichmuller;
mod trace;

pub use frobenius::Direction;
pub use newton::{NewtonRoot, Residual};
pub use relative::RelativeBasis;

use crate::algebra::series::packed as series;
use crate::kernel::binary::BinaryRing;
use crate::kernel::{Modulus, Packed, SparseModulus};
use crate::runtime::watch::lock;
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

/// The largest degree of a field or an unramified ring.
pub const MAX_DEGREE: usize = 100_000;

/// The tables of this many precisions are kept. It bounds the memory of a loop that visits every precision.
const KEPT_PRECISIONS: usize = 128;

/// The ring (Z/p^m)\[z\]/(f), for a monic f. An element is its `degree` coefficients in [0, p^m).
#[derive(Clone, Debug)]
pub struct Zq {
    shared: Arc<AllPrecisions>,
    tables: Arc<OnePrecision>,
}

/// What all precisions of a ring share.
#[derive(Debug)]
struct AllPrecisions {
    p: Integer,
    degree: usize,
    modulus: ModulusTail,
    /// f in the kernel's form, if it has few and small terms.
    sparse: Option<SparseModulus>,
    /// The moduli p^k. Rings that are made from one another share them.
    p_powers: Arc<ByPrecision<Modulus>>,
    tables: ByPrecision<OnePrecision>,
    binary: OnceLock<BinaryRing>,
    conjugates: OnceLock<residue_field::GeneratorConjugates>,
}

/// The tables of one precision. Each is made when it is first used.
#[derive(Debug)]
struct OnePrecision {
    precision: u32,
    /// p^precision.
    n: Arc<Modulus>,
    /// f, with its leading 1.
    modulus: OnceLock<Packed>,
    multiplication: OnceLock<mul::ProductPlan>,
    reducer: OnceLock<reduce::ProductReducer>,
    /// For each k, the coefficients at z^k of z^d, …, z^(2d − 2).
    columns: OnceLock<Packed>,
    /// Tr(z^k) for k < d.
    traces: OnceLock<Packed>,
    /// σ(z).
    frobenius_image: OnceLock<Packed>,
}

/// The terms of the modulus below its leading one: f − z^d.
#[derive(Debug)]
enum ModulusTail {
    /// The pairs (exponent, coefficient) that are not zero.
    Terms(Vec<(usize, Integer)>),
    /// All the coefficients and the [`Zq::reciprocal`], both to `digits` digits.
    Dense { coefficients: Packed, reciprocal: Packed, digits: u32 },
}

/// Tables by precision, emptied when they grow too many.
#[derive(Debug)]
struct ByPrecision<T>(Mutex<BTreeMap<u32, Arc<T>>>);

impl<T> ByPrecision<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, precision: u32, make: impl FnOnce() -> T) -> Arc<T> {
        let mut kept = lock(&self.0);
        if kept.len() >= KEPT_PRECISIONS && !kept.contains_key(&precision) {
            kept.clear();
        }
        kept.entry(precision).or_insert_with(|| Arc::new(make())).clone()
    }
}

impl ModulusTail {
    fn sparse(&self, degree: usize) -> Option<SparseModulus> {
        let Self::Terms(terms) = self else { return None };
        let mut words = Vec::new();
        for (exponent, coefficient) in terms {
            words.push((*exponent, coefficient.to_i64()?));
        }
        SparseModulus::new(degree, words)
    }
}

impl AllPrecisions {
    fn new(p: Integer, degree: usize, modulus: ModulusTail, p_powers: Arc<ByPrecision<Modulus>>) -> Arc<Self> {
        Arc::new(Self {
            p,
            degree,
            sparse: modulus.sparse(degree),
            modulus,
            p_powers,
            tables: ByPrecision::new(),
            binary: OnceLock::new(),
            conjugates: OnceLock::new(),
        })
    }

    fn p_power(&self, exponent: u32) -> Arc<Modulus> {
        self.p_powers.get(exponent, || Modulus::new(self.p.clone().pow(exponent)))
    }

    fn at(self: Arc<Self>, precision: u32) -> Zq {
        let tables = self.tables.get(precision, || OnePrecision {
            precision,
            n: self.p_power(precision),
            modulus: OnceLock::new(),
            multiplication: OnceLock::new(),
            reducer: OnceLock::new(),
            columns: OnceLock::new(),
            traces: OnceLock::new(),
            frobenius_image: OnceLock::new(),
        });
        Zq { shared: self, tables }
    }
}

impl Zq {
    /// Z/p^precision, for a prime p and a positive precision.
    pub fn prime(p: Integer, precision: u32) -> Self {
        AllPrecisions::new(p, 1, ModulusTail::Terms(Vec::new()), Arc::new(ByPrecision::new())).at(precision)
    }

    /// The ring with the same p and the modulus z^degree + `tail`.
    fn on_tail(&self, degree: usize, tail: ModulusTail, precision: u32) -> Self {
        AllPrecisions::new(self.p().clone(), degree, tail, self.shared.p_powers.clone()).at(precision)
    }

    /// The ring with the same p and precision, modulo the monic polynomial with these coefficients, lowest first.
    pub fn on_modulus(&self, modulus: impl IntoIterator<Item = Integer>) -> Self {
        let mut terms: Vec<_> = modulus.into_iter().enumerate().filter(|(_, c)| *c != 0).collect();
        let degree = terms.pop().map_or(1, |(exponent, _)| exponent);
        self.on_tail(degree, ModulusTail::Terms(terms), self.precision())
    }

    /// [`Zq::on_modulus`] for a dense modulus.
    pub fn on_dense_modulus(&self, modulus: &Packed) -> Self {
        let d = modulus.len() - 1;
        let digits = self.precision();
        let reciprocal = series::inverse(self.n(), &modulus.reversed(), d);
        self.on_tail(d, ModulusTail::Dense { coefficients: modulus.slice(0..d), reciprocal, digits }, digits)
    }

    /// The ring of precision `digits` modulo a dense `modulus`, which must reduce to the dense modulus of this ring.
    /// `digits` is at most twice the precision of this ring. The new ring shares this ring's tables of the lower
    /// precisions.
    pub fn on_refined_modulus(&self, modulus: &Packed, digits: u32) -> Self {
        let d = self.degree();
        let k = self.precision();
        let high = self.scalars().at(digits);
        let n = high.n();

        // One step of Newton's method gives the new reciprocal: r − r·(r·g − 1), where g is the modulus reversed.
        let known = self.reciprocal();
        let padded = high.pad(&known);
        let error = n.sub(&series::mul(n, &modulus.reversed(), &padded, d), &series::one(n));
        let correction = series::mul(self.n(), &self.shift_down(&error, k), &known, d);
        let reciprocal = n.sub(&padded, &high.shift_up(&correction, k));

        let tail = ModulusTail::Dense { coefficients: modulus.slice(0..d), reciprocal, digits };
        let ring = self.on_tail(d, tail, digits);
        for (precision, tables) in lock(&self.shared.tables.0).range(..=k) {
            lock(&ring.shared.tables.0).insert(*precision, tables.clone());
        }
        ring
    }

    /// The subring Z/p^m.
    pub fn scalars(&self) -> Self {
        self.on_modulus([0, 1].map(Integer::from))
    }

    /// The same ring at another positive precision.
    pub fn at(&self, precision: u32) -> Self {
        if precision == self.precision() { self.clone() } else { self.shared.clone().at(precision) }
    }

    /// The prime p.
    pub fn p(&self) -> &Integer {
        &self.shared.p
    }

    /// The degree d over Z/p^m.
    pub fn degree(&self) -> usize {
        self.shared.degree
    }

    /// The number m of digits.
    pub fn precision(&self) -> u32 {
        self.tables.precision
    }

    /// The arithmetic of the coefficients, modulo n = p^m.
    pub fn n(&self) -> &Modulus {
        &self.tables.n
    }

    /// p^exponent.
    pub fn p_power(&self, exponent: u32) -> Integer {
        self.p().clone().pow(exponent)
    }

    /// The size of the residue field.
    pub fn q(&self) -> Integer {
        self.p_power(self.degree() as u32)
    }

    /// The bytes that an element takes at a precision. A coefficient is cut into limbs of 52 bits, each stored in 8
    /// bytes, and the number of coefficients is rounded up to a multiple of 8.
    pub fn bytes_at(&self, precision: f64) -> f64 {
        let (mantissa, exponent) = self.p().to_f64_exp();
        let digit_bits = mantissa.log2() + f64::from(exponent);
        let limbs = (precision * digit_bits / 52.0).ceil();
        8.0 * limbs * self.degree().next_multiple_of(8) as f64
    }

    /// The modulus f, with its leading 1.
    pub fn modulus(&self) -> &Packed {
        self.tables.modulus.get_or_init(|| {
            let n = self.n();
            let d = self.degree();
            let mut modulus = n.zeros(d + 1);
            match &self.shared.modulus {
                ModulusTail::Terms(terms) => {
                    for (exponent, coefficient) in terms {
                        modulus.set(*exponent, &n.residue(coefficient.clone()));
                    }
                }
                ModulusTail::Dense { coefficients, .. } => modulus.copy_from(0, &n.reduce(coefficients), 0..d),
            }
            modulus.set(d, &Integer::from(1));
            modulus
        })
    }

    /// The power series 1/(t^d·f(1/t)), to d terms.
    fn reciprocal(&self) -> Packed {
        match &self.shared.modulus {
            ModulusTail::Dense { reciprocal, digits, .. } if *digits >= self.precision() => self.cast(reciprocal),
            _ => series::inverse(self.n(), &self.modulus().reversed(), self.degree()),
        }
    }
}
