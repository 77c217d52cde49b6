//! Polynomials modulo a fixed one over a tiny prime field, four coefficients to a word.
//!
//! No sum passes 16 bits, so the product of two words as integers is the product of their polynomials.

use super::binary::{Bits, Product, shifted_down, with_length, zeros};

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
    /// −f, and ⌊z^(2·degree)/f⌋ without its leading term.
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

/// Adds a product to `out`. Zero words of `a` cost nothing.
#[inline(always)]
fn add_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    for (i, &x) in a.iter().enumerate().filter(|word| *word.1 != 0) {
        let (row, mut carry) = (&mut out[i..=i + b.len()], 0);
        for (word, &y) in row.iter_mut().zip(b) {
            let product = u128::from(x) * u128::from(y);
            *word += product as u64 + carry;
            carry = (product >> 64) as u64;
        }
        row[b.len()] += carry;
    }
}

impl NarrowRing {
    /// The ring modulo the monic polynomial with these coefficients, if a sum of two products fits the lanes.
    pub fn new(p: u64, f: &[u64]) -> Option<Self> {
        let degree = f.len() - 1;
        if p >= 1 << 8 || degree > MAX_DEGREE || 2 * p * p * degree as u64 >= 1 << WIDTH {
            return None;
        }
        let negated: Vec<_> = f.iter().map(|c| (p - c) % p).collect();
        let mut falling = vec![1];
        for _ in 0..degree {
            falling.push(falling.iter().rev().zip(negated[..degree].iter().rev()).map(|(a, b)| a * b).sum::<u64>() % p);
        }
        falling[0] = 0;
        falling.reverse();
        Some(Self { p, degree, inverse: (1 << WIDTH) / p, negated: pack(&negated), reciprocal: pack(&falling) })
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
        with_length!(a.len(), |words| self.product(&a[..words], &b[..words]))
    }

    #[inline(always)]
    fn product(&self, a: &[u64], b: &[u64]) -> Bits {
        let (mut whole, mut estimate): (Product, Product) = (zeros(2 * a.len() + 1), zeros(2 * a.len() + 1));
        let (whole, estimate) = (&mut whole[..], &mut estimate[..]);
        add_product(whole, a, b);
        let mut high = shifted_down(whole, WIDTH * self.degree, a.len());
        high.iter_mut().for_each(|word| *word = self.residues(*word));
        add_product(estimate, &self.reciprocal[..a.len()], &high);
        let quotient =
            Self::combined(&shifted_down(estimate, WIDTH * self.degree, a.len()), &high, |x, y| self.residues(x + y));
        add_product(whole, &self.negated[..a.len()], &quotient);
        Self::combined(&whole[..a.len()], a, |word, _| self.residues(word))
    }
}
