//! The ring GF(p)\[z\]/(f) for a tiny p, with four coefficients of 16 bits to a word of 64 bits. The 16 bits that hold
//! one coefficient are called a *lane*.
//!
//! This is Kronecker's substitution z = 2^16. If f has degree d and 2dp² < 2^16, no coefficient of a sum of two
//! products exceeds 16 bits, so the product of two words as integers is the product of their polynomials.
//!
//! Reduction is Barrett's (Barrett 1986), modulo g = z^(n − d)·f, where n is d rounded up to a multiple of 4. For c of
//! degree below 2n the quotient ⌊c/g⌋ is ⌊ ⌊c/z^n⌋ · ⌊z^(2n)/g⌋ / z^n ⌋, and z^(n − d)·ab mod g is z^(n − d)·(ab mod
//! f). A product of elements of w words takes about 2w² products of words, and fewer if f is sparse.

use super::words::{SmallWords, zeros};

/// The coefficients in a word.
const LANES: usize = 4;

/// The bits of a coefficient.
const LANE_BITS: usize = 16;

/// A one in each lane.
const ONES: u64 = 0x0001_0001_0001_0001;

/// Above this degree the ring is left to transforms. A tuning constant: `cargo bench -- counts` exercises it. It must
/// be a multiple of 4, because it is also the number of words of scratch space for four elements.
const MAX_DEGREE: usize = 200;
const _: () = assert!(MAX_DEGREE.is_multiple_of(LANES));

/// GF(p)\[z\] modulo f. An element has ⌈degree/4⌉ words.
#[derive(Debug)]
pub struct NarrowRing {
    pub p: u64,
    pub degree: usize,
    /// ⌊2^16/p⌋.
    inverse: u64,
    /// The shift in bits, 16·(n − d), that multiplies by z^(n − d) and so turns f into g.
    shift: u32,
    /// −g without its leading term.
    negated: SmallWords,
    /// ⌊z^(2n)/g⌋ without its leading term.
    reciprocal: SmallWords,
}

/// Packs coefficients below 2^16, four to a word.
pub fn pack(coefficients: &[u64]) -> SmallWords {
    let word = |four: &[u64]| four.iter().rev().fold(0, |word, c| word << LANE_BITS | c);
    coefficients.chunks(LANES).map(word).collect()
}

/// The coefficients of a packed polynomial.
pub fn unpack(words: &[u64]) -> impl Iterator<Item = u64> {
    (0..LANES * words.len()).map(|i| words[i / LANES] >> (LANE_BITS * (i % LANES)) & 0xffff)
}

/// Adds to `out` the words of a·b from word `first` on, where `first` is at most the length of `b`. Zero words of `a`
/// cost nothing. No lane overflows, because 2dp² < 2^16, so no addition here carries between lanes or words.
#[inline(always)]
fn add_product(out: &mut [u64], first: usize, a: &[u64], b: &[u64]) {
    for i in 0..a.len() {
        if a[i] == 0 {
            continue;
        }
        let skipped = first.saturating_sub(i);
        let product = |y: u64| u128::from(a[i]) * u128::from(y);
        let mut carry = if skipped > 0 { (product(b[skipped - 1]) >> 64) as u64 } else { 0 };
        let row = &mut out[i + skipped - first..];
        for (word, &y) in row.iter_mut().zip(&b[skipped..]) {
            *word += product(y) as u64 + carry;
            carry = (product(y) >> 64) as u64;
        }
        if let Some(word) = row.get_mut(b.len() - skipped) {
            *word += carry;
        }
    }
}

impl NarrowRing {
    /// The ring modulo the monic polynomial with these coefficients, if a sum of two products fits the lanes.
    pub fn new(p: u64, f: &[u64]) -> Option<Self> {
        let degree = f.len() - 1;
        if p >= 1 << 8 || degree > MAX_DEGREE || 2 * p * p * degree as u64 >= 1 << LANE_BITS {
            return None;
        }
        let n = degree.next_multiple_of(LANES);
        let mut negated = vec![0; n - degree];
        negated.extend(f[..degree].iter().map(|c| (p - c) % p));

        // The long division of z^(2n) by g gives the coefficients of the quotient from the top down.
        let mut quotient = vec![1];
        for _ in 0..n {
            let next: u64 = quotient.iter().rev().zip(negated.iter().rev()).map(|(a, b)| a * b).sum();
            quotient.push(next % p);
        }
        quotient.reverse();
        Some(Self {
            p,
            degree,
            inverse: (1 << LANE_BITS) / p,
            shift: (LANE_BITS * (n - degree)) as u32,
            negated: pack(&negated),
            reciprocal: pack(&quotient[..n]),
        })
    }

    /// The zero of the ring.
    #[inline]
    pub fn zero(&self) -> SmallWords {
        zeros(self.degree.div_ceil(LANES))
    }

    /// Reduces each lane modulo p, for lanes that are below 2p. A lane x is at least p exactly if x + 2^15 − p has its
    /// top bit set.
    #[inline(always)]
    fn reduce_once(&self, word: u64) -> u64 {
        word - ((word + (0x8000 - self.p) * ONES) >> 15 & ONES) * self.p
    }

    /// Reduces each lane modulo p, whatever its value x. The estimate ⌊x·inverse/2^16⌋ is ⌊x/p⌋ or one less. The even
    /// and the odd lanes are treated separately, so that each product x·inverse has 32 bits of room.
    #[inline(always)]
    fn residues(&self, word: u64) -> u64 {
        const EVEN: u64 = 0x0000_ffff_0000_ffff;
        let even = (word & EVEN) * self.inverse;
        let odd = (word >> LANE_BITS & EVEN) * self.inverse;
        let quotients = (even >> LANE_BITS & EVEN) | (odd & !EVEN);
        self.reduce_once(word - quotients * self.p)
    }

    /// Applies `f` to the corresponding words of `a` and `b`.
    #[inline(always)]
    fn word_by_word(a: &[u64], b: &[u64], f: impl Fn(u64, u64) -> u64) -> SmallWords {
        let mut out: SmallWords = zeros(a.len());
        out.iter_mut().zip(a.iter().zip(b)).for_each(|(word, (x, y))| *word = f(*x, *y));
        out
    }

    /// a + b.
    pub fn add(&self, a: &[u64], b: &[u64]) -> SmallWords {
        Self::word_by_word(a, b, |x, y| self.reduce_once(x + y))
    }

    /// a − b.
    pub fn sub(&self, a: &[u64], b: &[u64]) -> SmallWords {
        Self::word_by_word(a, b, |x, y| self.reduce_once(x + self.p * ONES - y))
    }

    /// factor·a, for a factor below p.
    pub fn scale(&self, a: &[u64], factor: u64) -> SmallWords {
        Self::word_by_word(a, a, |x, _| self.residues(x * factor))
    }

    /// a·b mod f.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> SmallWords {
        // The scratch space holds four elements. An element has at most `MAX_DEGREE`/4 words.
        with_length!(a.len(), |words| match words {
            ..=8 => self.product(&a[..words], &b[..words], &mut [0; 4 * 8][..4 * words]),
            _ => self.product(a, b, &mut [0; MAX_DEGREE][..4 * words]),
        })
    }

    /// a·b mod f. `room` is zeroed scratch space, four times as long as an element.
    #[inline(always)]
    fn product(&self, a: &[u64], b: &[u64], room: &mut [u64]) -> SmallWords {
        let words = a.len();
        let (moved, room) = room.split_at_mut(words);
        let (whole, quotient) = room.split_at_mut(2 * words);

        // z^(n − d)·ab = low + z^n·high.
        for k in 0..words {
            moved[k] = b[k] << self.shift | if k > 0 { b[k - 1] >> 1 >> (63 - self.shift) } else { 0 };
        }
        add_product(whole, 0, a, moved);
        let (low, high) = whole.split_at_mut(words);
        high.iter_mut().for_each(|word| *word = self.residues(*word));

        // quotient = high + ⌊high·reciprocal / z^n⌋.
        quotient.copy_from_slice(high);
        add_product(quotient, words, &self.reciprocal[..words], high);
        quotient.iter_mut().for_each(|word| *word = self.residues(*word));

        // The remainder is low − g·quotient mod z^n, divided by z^(n − d).
        add_product(low, 0, &self.negated[..words], quotient);
        let mut rest: SmallWords = zeros(words);
        for (k, word) in rest.iter_mut().enumerate().take(words) {
            let above = if k + 1 < words { low[k + 1] << 1 << (63 - self.shift) } else { 0 };
            *word = self.residues(low[k] >> self.shift | above);
        }
        rest
    }
}
