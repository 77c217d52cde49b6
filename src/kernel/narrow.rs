//! Polynomials modulo a fixed one over a tiny prime field, on lanes of 16 bits. The loops are written on plain arrays,
//! which the compiler turns into the vector instructions of any processor.

use super::lanes::Lanes;
use smallvec::SmallVec;

/// The coefficients in a block.
pub const BLOCK: usize = 16;

/// The largest degree.
const MAX_DEGREE: usize = 256;

/// The coefficients of an element, with zeros up to whole blocks.
pub type Digits = SmallVec<[u16; 2 * BLOCK]>;

type Block = [u16; BLOCK];

/// GF(p)\[z\] modulo f.
#[derive(Debug)]
pub struct NarrowRing {
    p: u16,
    /// ⌊2^16/p⌋.
    reciprocal: u16,
    pub degree: usize,
    /// For each block of the result, that block of each of z^d, …, z^(2d − 2).
    folding: Vec<Block>,
}

/// Σ factor·block, without reduction.
#[inline(always)]
fn combination<'a>(mut sum: Block, terms: impl Iterator<Item = (&'a u16, &'a Block)>) -> Block {
    for (factor, block) in terms {
        for lane in 0..BLOCK {
            sum[lane] = sum[lane].wrapping_add(factor.wrapping_mul(block[lane]));
        }
    }
    sum
}

impl NarrowRing {
    /// Whether a sum of `degree` products fits a lane.
    pub fn takes(p: u64, degree: usize) -> bool {
        p < 256 && degree <= MAX_DEGREE && p * p * (degree as u64) < 1 << 16
    }

    /// The ring modulo the monic polynomial with these coefficients.
    pub fn new(p: u64, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let mut folding = vec![[0; BLOCK]; degree.div_ceil(BLOCK) * (degree - 1)];
        let mut power: Vec<_> = (1..=degree).map(|k| u32::from(k == degree)).collect();
        for i in 0..degree - 1 {
            power.insert(0, 0);
            let top = p as u32 - power.remove(degree);
            for (k, c) in power.iter_mut().enumerate() {
                *c = (*c + top * modulus[k] as u32) % p as u32;
                folding[k / BLOCK * (degree - 1) + i][k % BLOCK] = *c as u16;
            }
        }
        Self { p: p as u16, reciprocal: ((1 << 16) / p) as u16, degree, folding }
    }

    #[inline]
    pub fn zero(&self) -> Digits {
        match self.degree.next_multiple_of(BLOCK) {
            len @ ..=32 => SmallVec::from_buf_and_len([0; 2 * BLOCK], len),
            len => SmallVec::from_vec(vec![0; len]),
        }
    }

    #[inline(always)]
    fn reduce(&self, mut block: Block) -> Block {
        for x in &mut block {
            let quotient = ((u32::from(*x) * u32::from(self.reciprocal)) >> 16) as u16;
            let rest = x.wrapping_sub(quotient.wrapping_mul(self.p));
            *x = rest.min(rest.wrapping_sub(self.p));
        }
        block
    }

    /// a + factor·b, for a factor below p.
    #[inline]
    pub fn add_multiple(&self, a: &[u16], factor: u16, b: &[u16]) -> Digits {
        let mut sum = self.zero();
        for ((out, a), b) in sum.as_chunks_mut().0.iter_mut().zip(a.as_chunks().0).zip(b.as_chunks().0) {
            *out = self.reduce(combination(*a, [(&factor, b)].into_iter()));
        }
        sum
    }

    #[inline]
    pub fn mul(&self, a: &[u16], b: &[u16]) -> Digits {
        let mut product = self.zero();
        multiply(self, a, b, &mut product);
        product
    }
}

/// `ROOM` is at least twice the length of an element and two blocks.
#[inline(always)]
fn multiply_in<const ROOM: usize>(ring: &NarrowRing, a: &[u16], b: &[u16], out: &mut [u16]) {
    let (d, mut padded, mut whole) = (ring.degree, [0; ROOM], [0; ROOM]);
    padded[BLOCK..][..b.len()].copy_from_slice(b);
    for (block, first) in whole.as_chunks_mut().0.iter_mut().zip((0..2 * d - 1).step_by(BLOCK)) {
        // Coefficient i of a meets those of b from first − i on.
        let terms = (first + 1).saturating_sub(d)..d.min(first + BLOCK);
        let windows = padded[BLOCK + first + 1 - terms.end..].windows(BLOCK).filter_map(|window| window.first_chunk());
        *block = ring.reduce(combination([0; BLOCK], a[terms].iter().rev().zip(windows)));
    }
    let mut high = [0; ROOM];
    high[..d - 1].swap_with_slice(&mut whole[d..2 * d - 1]);
    for ((out, low), rows) in out.as_chunks_mut().0.iter_mut().zip(whole.as_chunks().0).zip(ring.folding.chunks(d - 1))
    {
        *out = ring.reduce(combination(*low, high.iter().zip(rows)));
    }
}

#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn multiply_on<V: Lanes>(ring: &NarrowRing, a: &[u16], b: &[u16], out: &mut [u16]) {
    match ring.degree {
        ..=32 => multiply_in::<96>(ring, a, b, out),
        _ => multiply_in::<{ 2 * MAX_DEGREE + 2 * BLOCK }>(ring, a, b, out),
    }
}
dispatch!(fn multiply = multiply_on(ring: &NarrowRing, a: &[u16], b: &[u16], out: &mut [u16]));
