//! The ring Z/N acting on vectors: sums, multiples, entrywise products and reduction.
//!
//! Each operation uses the loops of `limbs.rs` on eight entries at a time, or GMP on one entry at a time where the
//! entries are too wide or too few for those. The tables that depend only on N are made when first needed, and kept
//! here. The methods that multiply vectors as polynomials are in `product/polynomials.rs`.
//!
//! The bounds that choose between two methods are tuning constants, which change no result. `cargo bench -- lifts`
//! exercises them. Two kinds of bound are hard limits instead: doubles need N < 2^50, and the loops take at most
//! [`MAX_LIMBS`] limbs of N and 2^11 limbs of an entry.
//!
//! As everywhere in the kernel, a *limb* is a digit in base 2^52; the *width* of a number is its number of limbs; a
//! *register* is eight words, one in each *lane*.

use super::limbs::{self, LimbReduction, MAX_LIMBS, ModulusLimbs};
use super::packed::Packed;
use crate::kernel::ntt::crt::CrtBasis;
use crate::kernel::ntt::primes::negated_inverse;
use crate::kernel::simd::isa::Isa;
use crate::kernel::simd::limb::{LANES, LIMB, MASK, limbs_of, width_of};
use crate::kernel::simd::quad;
use crate::runtime::watch::lock;
use rug::Integer;
use rug::ops::RemRounding;
use std::sync::{Arc, Mutex, OnceLock};

/// A modulus N ≥ 2 that is odd or a power of two. Vectors passed to it hold residues in [0, N).
#[derive(Debug)]
pub struct Modulus {
    value: Integer,
    pub(in crate::kernel) limbs: ModulusLimbs,
    /// The residues of the powers of 2^52, enough for a sum of products.
    radix_table: OnceLock<Vec<u64>>,
    /// 1/N modulo a power of two, for exact division of numbers a little over twice as wide.
    reciprocal: OnceLock<Packed>,
    /// The tables for Chinese remaindering, one for each number of transform primes that has been used.
    bases: Mutex<Vec<Arc<CrtBasis>>>,
    /// The moduli of the pieces of wide products (`product/pieces.rs`).
    powers_of_two: Mutex<Vec<Arc<Modulus>>>,
}

/// One register with `value` in every lane.
fn broadcast(value: &Integer, limbs: usize) -> Packed {
    let mut lanes = Packed::zeros(LANES, limbs);
    for (plane, limb) in lanes.words.chunks_mut(LANES).zip(limbs_of(value)) {
        plane.fill(limb);
    }
    lanes
}

/// The cost of `products` products of limbs for each entry of `a`, in the unit of `runtime/parallel/`.
fn work(a: &Packed, products: usize) -> usize {
    a.len() * products / 128
}

/// The entrywise products over the integers, cut to `limbs` limbs. If `b` is a single register, every register of `a`
/// is multiplied by it.
fn multiply(a: &Packed, b: &Packed, limbs: usize) -> Packed {
    Packed::by_columns(a.len(), limbs, work(a, a.limbs() * b.limbs()), |out| {
        let b_start = if b.stride() == LANES { 0 } else { out.start };
        limbs::multiply(a.planes().skip(out.start), b.planes().skip(b_start), out)
    })
}

impl Modulus {
    /// The modulus N = `value`. It panics unless N is odd or a power of two.
    pub fn new(value: Integer) -> Self {
        assert!(value.is_odd() || value.is_power_of_two(), "an even modulus must be a power of two");
        let width = width_of(&value);
        let complement = (Integer::from(1) << (LIMB * width as u32)) - &value;
        let digits: Vec<u64> = limbs_of(&value).take(width).collect();
        let reduction = if value.is_even() {
            LimbReduction::Mask(digits[width - 1] - 1)
        } else if Isa::current().has_doubles() && value.significant_bits() <= 50 {
            LimbReduction::Doubles
        } else {
            LimbReduction::Montgomery(negated_inverse(digits[0]))
        };
        let factors = digits.iter().map(|&limb| Isa::current().factor(limb)).collect();
        let complement = limbs_of(&complement).take(width).collect();
        Self {
            value,
            limbs: ModulusLimbs { value: digits, factors, complement, reduction },
            radix_table: OnceLock::new(),
            reciprocal: OnceLock::new(),
            bases: Mutex::default(),
            powers_of_two: Mutex::default(),
        }
    }

    /// N.
    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// The number of limbs in a residue.
    pub fn width(&self) -> usize {
        self.limbs.value.len()
    }

    /// N, if it is below 2^52, so that a residue is one limb.
    pub fn word(&self) -> Option<u64> {
        (self.width() == 1).then(|| self.limbs.value[0])
    }

    /// Whether GMP, entry by entry, beats the vector loops on `len` entries of `limbs` limbs.
    pub(in crate::kernel) fn prefers_gmp(&self, len: usize, limbs: usize) -> bool {
        self.width() > MAX_LIMBS || limbs > 4 * MAX_LIMBS || (len == 1 && self.width() > 8)
    }

    /// A vector of `len` zeros.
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

    /// A vector of exactly `len` entries: the residues of the first `len` values, followed by zeros if there are fewer.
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

    /// Converts a vector of any width to the width of N, without reducing it. Its entries must already be below N.
    pub fn adopt(&self, a: &Packed) -> Packed {
        a.with_limbs(self.width())
    }

    /// The table with which `combine` multiplies its rows by these factors. Each is stored in the form that the
    /// reduction needs: for Montgomery's reduction, multiplied by 2^104.
    pub(in crate::kernel) fn table(&self, factors: impl Iterator<Item = Integer>) -> Vec<u64> {
        let isa = Isa::current();
        let mut table = Vec::new();
        let shift = if matches!(self.limbs.reduction, LimbReduction::Montgomery(_)) { 2 * LIMB } else { 0 };
        for factor in factors {
            let entry = |limb| match self.limbs.reduction {
                LimbReduction::Doubles => quad::balanced(limb, self.limbs.value[0]),
                _ => isa.factor(limb),
            };
            table.extend(limbs_of(&self.residue(factor << shift)).take(self.width()).map(entry));
        }
        table
    }

    /// The table of factor·2^(52·l) for l below `count`.
    fn radix_multiples(&self, factor: Integer, count: usize) -> Vec<u64> {
        let next = |power: &Integer| Some(Integer::from(power << LIMB) % &self.value);
        self.table(std::iter::successors(Some(factor), next).take(count))
    }

    /// For each entry, Σ x_l·c_l mod N, where the x_l are its limbs and the c_l are the factors of a
    /// [`Modulus::table`].
    fn combine(&self, a: &Packed, table: &[u64]) -> Packed {
        Packed::by_columns(a.len(), self.width(), work(a, (a.limbs() + 2) * self.width()), |out| {
            limbs::combine(&self.limbs, a.planes().skip(out.start), table, out)
        })
    }

    /// The residues of ⌊a·2^bits⌋, for `a` of any width and `bits` of either sign. It is `None` unless N is a power of
    /// two.
    pub fn shifted(&self, a: &Packed, bits: i64) -> Option<Packed> {
        let LimbReduction::Mask(top) = self.limbs.reduction else { return None };
        Some(a.shifted_by_bits(bits, self.width(), top))
    }

    /// The residues of a vector of any width.
    pub fn reduce(&self, a: &Packed) -> Packed {
        if let Some(residues) = self.shifted(a, 0) {
            return residues;
        }
        if self.prefers_gmp(a.len(), a.limbs()) {
            return self.pack(a.len(), a.integers());
        }
        // The cached table is long enough for a product of two residues, with six more limbs for sums of them.
        let kept = 2 * self.width() + 6;
        if a.limbs() > kept {
            return self.combine(a, &self.radix_multiples(1.into(), a.limbs()));
        }
        self.combine(a, self.radix_table.get_or_init(|| self.radix_multiples(1.into(), kept)))
    }

    fn add_or_sub(&self, a: &Packed, b: &Packed, subtract: bool) -> Packed {
        assert!(a.limbs() == self.width() && b.limbs() == self.width());
        let len = a.len().max(b.len());
        let padded = |x: &Packed| (x.stride() < len).then(|| x.slice(0..len));
        let padded_a = padded(a);
        let padded_b = padded(b);
        let a = padded_a.as_ref().unwrap_or(a);
        let b = padded_b.as_ref().unwrap_or(b);
        Packed::by_columns(len, self.width(), work(a, 2 * self.width()), |out| {
            limbs::add_or_sub(&self.limbs, a.planes().skip(out.start), b.planes().skip(out.start), subtract, out)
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

    /// The negative of each entry.
    pub fn neg(&self, a: &Packed) -> Packed {
        self.sub(&self.zeros(a.len()), a)
    }

    /// `a` as a polynomial modulo z^period − 1.
    pub fn wrap(&self, a: &Packed, period: usize) -> Packed {
        let mut sum = a.slice(0..period.min(a.len()));
        for at in (period..a.len()).step_by(period) {
            sum = self.add(&sum, &a.slice(at..at + period));
        }
        sum
    }

    /// `a`, of any width, times any integer.
    pub fn scale(&self, a: &Packed, factor: &Integer) -> Packed {
        if factor.is_power_of_two()
            && let Some(shifted) = self.shifted(a, factor.significant_bits() as i64 - 1)
        {
            return shifted;
        }
        if self.prefers_gmp(a.len(), a.limbs()) {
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

    /// Divides each entry, of any width, by N, which must divide it. The result has the width of `a`.
    ///
    /// For an odd N the quotient is the product with 1/N modulo a power of two (Jebelean 1993).
    pub fn divide_exactly(&self, a: &Packed) -> Packed {
        if self.value.is_even() {
            // N = 2^k has k + 1 bits, and the division is a shift by k.
            return a.shifted_by_bits(1 - i64::from(self.value.significant_bits()), a.limbs(), MASK);
        }
        if self.prefers_gmp(a.len(), a.limbs()) || a.limbs() > MAX_LIMBS {
            let mut out = Packed::zeros(a.len(), a.limbs());
            for i in 0..a.len() {
                out.set(i, &(a.get(i) / &self.value));
            }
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

    /// The modulus 2^bits, which this modulus caches for the pieces of wide products.
    pub(in crate::kernel) fn power_of_two(&self, bits: u32) -> Arc<Self> {
        let mut kept = lock(&self.powers_of_two);
        if let Some(power) = kept.iter().find(|power| power.value.significant_bits() == bits + 1) {
            return power.clone();
        }
        let power = Arc::new(Self::new(Integer::from(1) << bits));
        kept.push(power.clone());
        power
    }

    /// The tables for transforms over the first `primes` primes.
    pub(in crate::kernel) fn crt_basis(&self, primes: usize) -> Arc<CrtBasis> {
        let mut bases = lock(&self.bases);
        if let Some(basis) = bases.iter().find(|basis| basis.primes == primes) {
            return basis.clone();
        }
        let basis = Arc::new(CrtBasis::new(&self.value, primes, |factors| self.table(factors.into_iter())));
        bases.push(basis.clone());
        basis
    }
}
