//! Polynomials modulo a fixed one over a tiny prime field, four coefficients to a word.
//!
//! No sum passes 16 bits, so the product of two words as integers is the product of their polynomials.

use super::binary::{Bits, with_length, zeros};

/// The coefficients in a word, and the bits of each.
const LANES: usize = 4;
const WIDTH: usize = 16;

/// A one in each lane.
const ONES: u64 = 0x0001_0001_0001_0001;

/// Above this degree transforms are faster.
const MAX_DEGREE: usize = 200;

/// GF(p)\[z\] modulo f, by Barrett's reduction.
#[derive(Debug)]
pub struct NarrowRing {
    pub p: u64,
    pub degree: usize,
    /// ⌊2^16/p⌋.
    inverse: u64,
    /// The bits by which f is moved up, so that it fills whole words. Call that g, of degree n.
    raised: u32,
    /// −g and ⌊z^(2n)/g⌋, without their leading terms.
    negated: Bits,
    reciprocal: Bits,
}

/// Packs small coefficients.
pub fn pack(coefficients: &[u64]) -> Bits {
    coefficients.chunks(LANES).map(|four| four.iter().rev().fold(0, |word, c| word << WIDTH | c)).collect()
}

/// The coefficients of a packed polynomial.
pub fn unpack(words: &[u64]) -> impl Iterator<Item = u64> {
    (0..LANES * words.len()).map(|i| words[i / LANES] >> (WIDTH * (i % LANES)) & 0xffff)
}

/// Adds the words of a product from `first` on to `out`, where `first` is at most the length of `b`.
/// Zero words of `a` cost nothing.
#[inline(always)]
fn add_product(out: &mut [u64], first: usize, a: &[u64], b: &[u64]) {
    for i in 0..a.len() {
        if a[i] == 0 {
            continue;
        }
        let (skipped, product) = (first.saturating_sub(i), |y: u64| u128::from(a[i]) * u128::from(y));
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
        if p >= 1 << 8 || degree > MAX_DEGREE || 2 * p * p * degree as u64 >= 1 << WIDTH {
            return None;
        }
        let n = degree.next_multiple_of(LANES);
        let negated: Vec<_> =
            std::iter::repeat_n(0, n - degree).chain(f[..degree].iter().map(|c| (p - c) % p)).collect();
        let mut falling = vec![1];
        for _ in 0..n {
            falling.push(falling.iter().rev().zip(negated.iter().rev()).map(|(a, b)| a * b).sum::<u64>() % p);
        }
        falling.reverse();
        let (negated, reciprocal, raised) = (pack(&negated), pack(&falling[..n]), (WIDTH * (n - degree)) as u32);
        Some(Self { p, degree, inverse: (1 << WIDTH) / p, raised, negated, reciprocal })
    }

    #[inline]
    pub fn zero(&self) -> Bits {
        zeros(self.degree.div_ceil(LANES))
    }

    /// The residues of lanes that are below 2p.
    #[inline(always)]
    fn settle(&self, word: u64) -> u64 {
        word - ((word + (0x8000 - self.p) * ONES) >> 15 & ONES) * self.p
    }

    #[inline(always)]
    fn residues(&self, word: u64) -> u64 {
        const EVEN: u64 = 0x0000_ffff_0000_ffff;
        let [even, odd] = [word, word >> WIDTH].map(|lanes| (lanes & EVEN) * self.inverse);
        self.settle(word - (even >> WIDTH & EVEN | odd & !EVEN) * self.p)
    }

    /// The element whose words are `f` of those of `a` and `b`.
    #[inline(always)]
    fn combined(a: &[u64], b: &[u64], f: impl Fn(u64, u64) -> u64) -> Bits {
        let mut out: Bits = zeros(a.len());
        out.iter_mut().zip(a.iter().zip(b)).for_each(|(word, (x, y))| *word = f(*x, *y));
        out
    }

    pub fn add(&self, a: &[u64], b: &[u64]) -> Bits {
        Self::combined(a, b, |x, y| self.settle(x + y))
    }

    pub fn sub(&self, a: &[u64], b: &[u64]) -> Bits {
        Self::combined(a, b, |x, y| self.settle(x + self.p * ONES - y))
    }

    /// factor·a, for a factor below p.
    pub fn scale(&self, a: &[u64], factor: u64) -> Bits {
        Self::combined(a, a, |x, _| self.residues(x * factor))
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Bits {
        with_length!(a.len(), |words| match words {
            ..=8 => self.product(&a[..words], &b[..words], &mut [0; 4 * 8][..4 * words]),
            _ => self.product(a, b, &mut [0; MAX_DEGREE][..4 * words]),
        })
    }

    /// The product is moved up as f is, so that its halves are whole words. `room` has zeros for four elements.
    #[inline(always)]
    fn product(&self, a: &[u64], b: &[u64], room: &mut [u64]) -> Bits {
        let words = a.len();
        let (moved, room) = room.split_at_mut(words);
        let (whole, quotient) = room.split_at_mut(2 * words);
        for k in 0..words {
            moved[k] = b[k] << self.raised | if k > 0 { b[k - 1] >> 1 >> (63 - self.raised) } else { 0 };
        }
        add_product(whole, 0, a, moved);
        let (low, high) = whole.split_at_mut(words);
        high.iter_mut().for_each(|word| *word = self.residues(*word));
        quotient.copy_from_slice(high);
        add_product(quotient, words, &self.reciprocal[..words], high);
        quotient.iter_mut().for_each(|word| *word = self.residues(*word));
        add_product(low, 0, &self.negated[..words], quotient);
        let mut rest: Bits = zeros(words);
        for (k, word) in rest.iter_mut().enumerate().take(words) {
            let above = if k + 1 < words { low[k + 1] << 1 << (63 - self.raised) } else { 0 };
            *word = self.residues(low[k] >> self.raised | above);
        }
        rest
    }
}
