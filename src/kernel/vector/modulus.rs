//! Linear algebra on vectors modulo N.

use super::limbs::{self, Limbs, MAX_LIMBS, Reduction};
use super::packed::{LANES, LIMB, MASK, Packed, Planes, limbs_of, width_of};
use crate::kernel::ntt::crt::Basis;
use crate::kernel::ntt::primes::negated_inverse;
use crate::kernel::simd::isa::Isa;
use crate::kernel::simd::quad;
use rug::Integer;
use rug::ops::RemRounding;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A modulus N ≥ 2 that is odd or a power of two. Vectors passed to it hold residues in [0, N).
#[derive(Debug)]
pub struct Modulus {
    value: Integer,
    pub(in crate::kernel) limbs: Limbs,
    /// The residues of the powers of 2^52, enough for a sum of products.
    radix_table: OnceLock<Vec<u64>>,
    /// 1/N modulo a power of two, for exact division of numbers a little over twice as wide.
    reciprocal: OnceLock<Packed>,
    bases: Mutex<Vec<Arc<Basis>>>,
    /// The moduli of the pieces of wide products.
    inner: Mutex<Vec<Arc<Modulus>>>,
}

/// One register with `value` in every lane.
fn broadcast(value: &Integer, limbs: usize) -> Packed {
    let mut lanes = Packed::zeros(LANES, limbs);
    for (plane, limb) in lanes.words.chunks_mut(LANES).zip(limbs_of(value)) {
        plane.fill(limb);
    }
    lanes
}

/// The work of that many products of limbs for each entry of a vector, in registers transformed.
fn work(a: &Packed, products: usize) -> usize {
    a.len() * products / 128
}

fn multiply(a: &Packed, b: &Packed, limbs: usize) -> Packed {
    Packed::by_columns(a.len(), limbs, work(a, a.limbs() * b.limbs()), |out| {
        let b = Planes::of(b).skip(if b.stride() == LANES { 0 } else { out.start });
        limbs::multiply(Planes::of(a).skip(out.start), b, out)
    })
}

impl Modulus {
    pub fn new(value: Integer) -> Self {
        assert!(value.is_odd() || value.is_power_of_two(), "an even modulus must be a power of two");
        let width = width_of(&value);
        let complement = (Integer::from(1) << (LIMB * width as u32)) - &value;
        let digits: Vec<u64> = limbs_of(&value).take(width).collect();
        let reduction = match value.is_odd() {
            true if Isa::current().has_doubles() && value.significant_bits() <= 50 => Reduction::Doubles,
            true => Reduction::Montgomery(negated_inverse(digits[0])),
            false => Reduction::Mask(digits[width - 1] - 1),
        };
        let factors = digits.iter().map(|&limb| Isa::current().factor(limb)).collect();
        let complement = limbs_of(&complement).take(width).collect();
        Self {
            value,
            limbs: Limbs { value: digits, factors, complement, reduction },
            radix_table: OnceLock::new(),
            reciprocal: OnceLock::new(),
            bases: Mutex::default(),
            inner: Mutex::default(),
        }
    }

    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// The number of words in a residue.
    pub fn width(&self) -> usize {
        self.limbs.value.len()
    }

    /// N, if a residue is one word.
    pub fn word(&self) -> Option<u64> {
        (self.width() == 1).then(|| self.limbs.value[0])
    }

    /// Whether GMP, entry by entry, beats the vector loops on `len` entries of `limbs` words.
    pub(in crate::kernel) fn prefers_gmp(&self, len: usize, limbs: usize) -> bool {
        self.width() > MAX_LIMBS || limbs > 4 * MAX_LIMBS || (len == 1 && self.width() > 8)
    }

    pub fn zeros(&self, len: usize) -> Packed {
        Packed::zeros(len, self.width())
    }

    /// The residue of `value` in [0, N).
    pub fn residue(&self, value: Integer) -> Integer {
        if value >= 0 && value < self.value { value } else { value.rem_euc(&self.value) }
    }

    /// The residue of `value` in (−N/2, N/2].
    pub fn balanced(&self, value: Integer) -> Integer {
        let value = self.residue(value);
        if Integer::from(&value << 1) > self.value { value - &self.value } else { value }
    }

    /// The residues of the first `len` values, followed by zeros.
    pub fn pack(&self, len: usize, values: impl IntoIterator<Item = Integer>) -> Packed {
        let mut out = self.zeros(len);
        for (i, value) in values.into_iter().take(len).enumerate() {
            out.set(i, &self.residue(value));
        }
        out
    }

    /// A vector of `len` entries that begins with the given residues, each one limb.
    pub fn pack_words(&self, len: usize, words: impl IntoIterator<Item = u64>) -> Packed {
        let mut out = self.zeros(len);
        out.words[..len].iter_mut().zip(words).for_each(|(slot, word)| *slot = word);
        out
    }

    /// The product of two polynomials that are not empty, for an N below 2^64.
    pub fn mul_words(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let left = Packed::of_words(a, self.width());
        let product = if std::ptr::eq(a, b) {
            self.mul(&left, &left)
        } else {
            self.mul(&left, &Packed::of_words(b, self.width()))
        };
        match self.width() {
            1 => product.low_words().to_vec(),
            _ => product
                .low_words()
                .iter()
                .zip(&product.words[product.stride()..])
                .map(|(low, high)| low | high << LIMB)
                .collect(),
        }
    }

    /// Takes a vector whose entries are already below N.
    pub fn adopt(&self, a: &Packed) -> Packed {
        a.with_limbs(self.width())
    }

    /// The table with which `combine` multiplies its rows by these numbers.
    pub(in crate::kernel) fn table(&self, factors: impl Iterator<Item = Integer>) -> Vec<u64> {
        let (isa, mut table) = (Isa::current(), Vec::new());
        let shift = if matches!(self.limbs.reduction, Reduction::Montgomery(_)) { 2 * LIMB } else { 0 };
        for factor in factors {
            let entry = |limb| match self.limbs.reduction {
                Reduction::Doubles => quad::balanced(limb, self.limbs.value[0]),
                _ => isa.factor(limb),
            };
            table.extend(limbs_of(&self.residue(factor << shift)).take(self.width()).map(entry));
        }
        table
    }

    fn radix_multiples(&self, factor: Integer, count: usize) -> Vec<u64> {
        let next = |power: &Integer| Some(Integer::from(power << LIMB) % &self.value);
        self.table(std::iter::successors(Some(factor), next).take(count))
    }

    /// The sum of the limbs of each entry, each times a number of a [`Modulus::table`].
    fn combine(&self, a: &Packed, table: &[u64]) -> Packed {
        Packed::by_columns(a.len(), self.width(), work(a, (a.limbs() + 2) * self.width()), |out| {
            limbs::combine(&self.limbs, Planes::of(a).skip(out.start), table, out)
        })
    }

    /// The residues of a·2^bits, rounded down, if N is a power of two. `a` has any width.
    pub fn shifted(&self, a: &Packed, bits: i64) -> Option<Packed> {
        let Reduction::Mask(top) = self.limbs.reduction else { return None };
        Some(a.shifted_by_bits(bits, self.width(), top))
    }

    /// The residues of a vector of any width.
    pub fn reduce(&self, a: &Packed) -> Packed {
        let kept = 2 * self.width() + 6;
        match self.shifted(a, 0) {
            Some(residues) => residues,
            None if self.prefers_gmp(a.len(), a.limbs()) => self.pack(a.len(), a.integers()),
            None if a.limbs() > kept => self.combine(a, &self.radix_multiples(1.into(), a.limbs())),
            None => self.combine(a, self.radix_table.get_or_init(|| self.radix_multiples(1.into(), kept))),
        }
    }

    fn add_or_sub(&self, a: &Packed, b: &Packed, subtract: bool) -> Packed {
        assert!(a.limbs() == self.width() && b.limbs() == self.width());
        let len = a.len().max(b.len());
        let longer = [a, b].map(|x| (x.stride() < len).then(|| x.slice(0..len)));
        let (a, b) = (longer[0].as_ref().unwrap_or(a), longer[1].as_ref().unwrap_or(b));
        Packed::by_columns(len, self.width(), work(a, 2 * self.width()), |out| {
            limbs::add_or_sub(&self.limbs, Planes::of(a).skip(out.start), Planes::of(b).skip(out.start), subtract, out)
        })
    }

    /// The sum, as long as the longer vector.
    pub fn add(&self, a: &Packed, b: &Packed) -> Packed {
        self.add_or_sub(a, b, false)
    }

    /// The difference, as long as the longer vector.
    pub fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        self.add_or_sub(a, b, true)
    }

    pub fn neg(&self, a: &Packed) -> Packed {
        self.sub(&self.zeros(a.len()), a)
    }

    /// `a`, of any width, times any integer.
    pub fn scale(&self, a: &Packed, factor: &Integer) -> Packed {
        if let Some(shifted) =
            factor.is_power_of_two().then(|| self.shifted(a, factor.significant_bits() as i64 - 1)).flatten()
        {
            return shifted;
        } else if self.prefers_gmp(a.len(), a.limbs()) {
            return self.pack(a.len(), a.integers().map(|entry| entry * factor));
        }
        let factor = self.residue(factor.clone());
        let width = width_of(&factor);
        if width > 1 && a.len() >= 32 && self.value.is_odd() {
            // A table of the factor times each power of the radix makes the product and its reduction one sum.
            return self.combine(a, &self.radix_multiples(factor, a.limbs()));
        }
        let limbs = if self.value.is_even() { self.width() } else { a.limbs() + width };
        self.reduce(&multiply(a, &broadcast(&factor, width), limbs))
    }

    /// The entrywise product of two vectors of one length.
    pub fn mul_entries(&self, a: &Packed, b: &Packed) -> Packed {
        assert!(a.len() == b.len(), "the vectors differ in length");
        if self.prefers_gmp(a.len(), a.limbs()) {
            return self.pack(a.len(), a.integers().zip(b.integers()).map(|(x, y)| x * y));
        }
        self.reduce(&multiply(a, b, a.limbs() + b.limbs()))
    }

    /// The sum of the entrywise products of two vectors of one length.
    pub fn dot(&self, a: &Packed, b: &Packed) -> Integer {
        let mut terms = self.mul_entries(a, b);
        while terms.len() > LANES {
            let half = terms.len().div_ceil(2);
            terms = self.add(&terms.slice(0..half), &terms.slice(half..2 * half));
        }
        self.residue(terms.integers().sum())
    }

    /// Divides each entry, of any width, by N, which must divide it. The width stays.
    pub fn divide_exactly(&self, a: &Packed) -> Packed {
        if self.value.is_even() {
            return a.shifted_by_bits(1 - i64::from(self.value.significant_bits()), a.limbs(), MASK);
        } else if self.prefers_gmp(a.len(), a.limbs()) || a.limbs() > MAX_LIMBS {
            let mut out = Packed::zeros(a.len(), a.limbs());
            (0..a.len()).for_each(|i| out.set(i, &(a.get(i) / &self.value)));
            return out;
        }
        let reciprocal = |limbs: usize| {
            let radix = Integer::from(1) << (LIMB * limbs as u32);
            broadcast(&self.value.clone().invert(&radix).expect("the modulus is odd"), limbs)
        };
        let kept = 2 * self.width() + 2;
        if a.limbs() <= kept {
            multiply(a, self.reciprocal.get_or_init(|| reciprocal(kept)), a.limbs())
        } else {
            multiply(a, &reciprocal(a.limbs()), a.limbs())
        }
    }

    /// The modulus 2^bits, which this one keeps for its plans.
    pub(in crate::kernel) fn power_of_two(&self, bits: u32) -> Arc<Self> {
        let mut kept = self.inner.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().find(|power| power.value.significant_bits() == bits + 1).cloned();
        known.unwrap_or_else(|| {
            kept.push(Arc::new(Self::new(Integer::from(1) << bits)));
            kept[kept.len() - 1].clone()
        })
    }

    /// The tables for transforms over the first `primes` primes.
    pub(in crate::kernel) fn basis(&self, primes: usize) -> Arc<Basis> {
        let mut bases = self.bases.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(basis) = bases.iter().find(|basis| basis.primes == primes) {
            return basis.clone();
        }
        let basis = Arc::new(Basis::new(&self.value, primes, |factors| self.table(factors.into_iter())));
        bases.push(basis.clone());
        basis
    }
}
