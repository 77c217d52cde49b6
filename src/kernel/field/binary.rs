//! Polynomials over GF(2), 64 coefficients to a word, and the ring GF(2)\[z\]/(f).
//!
//! A product is the schoolbook one on words, with one carry-less product for each pair of words (`carryless.rs`).
//! Reduction is Barrett's (Barrett 1986), which needs no correction for polynomials: if f has degree d and a has degree
//! below 2d,
//!
//! ```text
//! ⌊a/f⌋ = ⌊ ⌊a/z^d⌋ · ⌊z^(2d)/f⌋ / z^d ⌋.
//! ```
//!
//! So a product of elements of w words takes at most 3w² carry-less products, and about w² if f is sparse.

use super::words::{MAX_WORDS, SmallWords, zeros};
use smallvec::SmallVec;

/// A polynomial: bit i of word k is the coefficient of z^(64k + i).
pub type Bits = SmallWords;

/// Room for a product of two [`Bits`].
type DoubleBits = SmallVec<[u64; 2 * MAX_WORDS + 2]>;

/// `out += a·b`. Zero words of `a` cost nothing.
#[inline(always)]
fn schoolbook(out: &mut [u64], a: &[u64], b: &[u64], carryless: impl Fn(u64, u64) -> u128) {
    for (i, &x) in a.iter().enumerate().filter(|word| *word.1 != 0) {
        // In a square the mixed terms cancel.
        let others = if std::ptr::eq(a, b) { i..i + 1 } else { 0..b.len() };
        let row = &mut out[i + others.start..=i + others.end];
        let mut carry = 0;
        for (word, &y) in row.iter_mut().zip(&b[others.clone()]) {
            let product = carryless(x, y);
            *word ^= product as u64 ^ carry;
            carry = (product >> 64) as u64;
        }
        row[others.len()] ^= carry;
    }
}

with_carryless!(fn add_product(out: &mut [u64], a: &[u64], b: &[u64]) = |product| schoolbook(out, a, b, product));

with_carryless!(fn multiply(ring: &BinaryRing, a: &[u64], b: &[u64]) -> Bits = |product| {
    with_length!(a.len(), |words| ring.product(&a[..words], &b[..words], product))
});

with_carryless!(fn reduce(ring: &BinaryRing, a: &mut [u64]) -> Bits = |product| {
    ring.remainder(a, ring.degree.div_ceil(64), product)
});

/// The degree, unless the polynomial is zero.
fn degree(a: &[u64]) -> Option<usize> {
    let top = a.iter().rposition(|&word| word != 0)?;
    Some(64 * top + a[top].ilog2() as usize)
}

/// `target += source · z^shift`, cut to the length of `target`.
fn add_shifted(target: &mut [u64], source: &[u64], shift: usize) {
    let target = &mut target[shift / 64..];
    let up = shift % 64;
    target.iter_mut().zip(source).for_each(|(word, x)| *word ^= x << up);
    // Two shifts, since a single shift by 64 bits is not defined.
    target.iter_mut().skip(1).zip(source).for_each(|(word, x)| *word ^= x >> 1 >> (63 - up));
}

/// `words` words of ⌊a / z^shift⌋.
#[inline(always)]
fn shifted_down(a: &[u64], shift: usize, words: usize) -> Bits {
    let mut out = zeros(words);
    for (word, pair) in out.iter_mut().zip(a[shift / 64..].windows(2)) {
        *word = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (shift % 64)) as u64;
    }
    out
}

/// The greatest common divisor, by Euclid's algorithm.
pub fn gcd(mut a: Bits, mut b: Bits) -> Bits {
    while let Some(low) = degree(&b) {
        while let Some(high) = degree(&a).filter(|&high| high >= low) {
            a.truncate(high / 64 + 1);
            add_shifted(&mut a, &b, high - low);
        }
        std::mem::swap(&mut a, &mut b);
    }
    a
}

/// Whether the greatest common divisor is 1.
pub fn are_coprime(a: &[u64], b: &[u64]) -> bool {
    degree(&gcd(Bits::from_slice(a), Bits::from_slice(b))) == Some(0)
}

/// Packs coefficients that are 0 or 1.
pub fn pack(bits: &[u64]) -> Bits {
    let word = |chunk: &[u64]| chunk.iter().enumerate().fold(0, |word, (i, bit)| word | bit << i);
    bits.chunks(64).map(word).collect()
}

/// The coefficients of a packed polynomial.
pub fn unpack(words: &[u64]) -> impl Iterator<Item = u64> {
    (0..64 * words.len()).map(|i| words[i / 64] >> (i % 64) & 1)
}

/// GF(2)\[z\] modulo f, which need not be irreducible. An element has ⌈degree/64⌉ words.
#[derive(Debug)]
pub struct BinaryRing {
    f: Bits,
    pub degree: usize,
    /// ⌊z^(2·degree) / f⌋ without its leading term.
    reciprocal: Vec<u64>,
}

/// A row of the extended Euclidean algorithm on f and a: remainder ≡ cofactor·a mod f.
struct BinaryEuclidRow {
    remainder: Vec<u64>,
    cofactor: Vec<u64>,
    /// The degree of the remainder.
    degree: usize,
}

impl BinaryRing {
    /// The ring modulo the monic polynomial with these coefficients.
    pub fn new(coefficients: &[u64]) -> Self {
        let f = pack(coefficients);
        let degree = coefficients.len() - 1;

        // The long division of z^(2·degree) by f.
        let mut rest = vec![0; 2 * f.len()];
        let mut reciprocal = vec![0; f.len()];
        add_shifted(&mut rest, &[1], 2 * degree);
        for shift in (0..=degree).rev() {
            let lead = shift + degree;
            if rest[lead / 64] >> (lead % 64) & 1 == 1 {
                add_shifted(&mut rest, &f, shift);
                reciprocal[shift / 64] |= 1 << (shift % 64);
            }
        }
        reciprocal[degree / 64] ^= 1 << (degree % 64);
        Self { f, degree, reciprocal }
    }

    /// a·b. It is faster if `a` and `b` are the same slice.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Bits {
        multiply(self, a, b)
    }

    #[inline(always)]
    fn product(&self, a: &[u64], b: &[u64], carryless: impl Fn(u64, u64) -> u128 + Copy) -> Bits {
        let mut whole: DoubleBits = zeros(2 * a.len() + 1);
        schoolbook(&mut whole, a, b, carryless);
        self.remainder(&mut whole, a.len(), carryless)
    }

    /// Σ a·b, with one reduction.
    pub fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>) -> Bits {
        let mut sum: DoubleBits = zeros(2 * self.degree.div_ceil(64) + 1);
        pairs.for_each(|(a, b)| add_product(&mut sum, a, b));
        reduce(self, &mut sum)
    }

    /// a mod f, for a of degree below 2d. `words` is the number of words in an element. The slice `a` is overwritten.
    #[inline(always)]
    fn remainder(&self, a: &mut [u64], words: usize, carryless: impl Fn(u64, u64) -> u128 + Copy) -> Bits {
        // quotient = ⌊high·(z^d + reciprocal) / z^d⌋ = ⌊high·reciprocal / z^d⌋ + high.
        let high = shifted_down(a, self.degree, words);
        let mut estimate: DoubleBits = zeros(2 * words + 1);
        schoolbook(&mut estimate, &self.reciprocal[..words], &high, carryless);
        let mut quotient = shifted_down(&estimate, self.degree, words);
        quotient.iter_mut().zip(&high).for_each(|(word, x)| *word ^= x);

        // a − f·quotient, of which only the low words are needed. If 64 divides d, `f[..words]` lacks the term z^d,
        // which does not reach those words.
        schoolbook(a, &self.f[..words], &quotient, carryless);
        let mut rest: Bits = zeros(words);
        rest.copy_from_slice(&a[..words]);
        rest
    }

    /// The inverse of `a`, if it is prime to f. Each step cancels the leading term of the longer remainder.
    pub fn inverse(&self, a: &[u64]) -> Option<Bits> {
        let mut other =
            BinaryEuclidRow { remainder: self.f.to_vec(), cofactor: vec![0; self.f.len()], degree: self.degree };
        let mut row = BinaryEuclidRow { remainder: a.to_vec(), cofactor: vec![0; self.f.len()], degree: degree(a)? };
        row.cofactor[0] = 1;
        while row.degree > 0 {
            if row.degree < other.degree {
                std::mem::swap(&mut row, &mut other);
            }
            let shift = row.degree - other.degree;
            let used = row.degree / 64 + 1;
            add_shifted(&mut row.remainder[..used], &other.remainder, shift);
            add_shifted(&mut row.cofactor, &other.cofactor, shift);
            row.degree = degree(&row.remainder[..used])?;
        }
        Some(Bits::from_slice(&row.cofactor[..self.degree.div_ceil(64)]))
    }
}
