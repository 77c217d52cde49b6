//! A *quad* is four doubles with fused multiply-add. This file has exact arithmetic modulo a number n on groups of
//! quads.
//!
//! For n < 2^50 and integers a and b with |ab| < 2^51·n, let h be ab rounded to a double, and k the integer nearest to
//! h·ν, where ν is 1/n rounded to a double. Then ab − h and h − kn are exact in one fused operation each, and their sum
//! r ≡ ab has |r| ≤ n/2 + |ab|/2^52. So for |b| ≤ n/2 and |a| ≤ 4n, |r| ≤ n/2 + |a|/8. This is the technique of FLINT's
//! `fft_small`; see also (van der Hoeven, Lecerf and Quintin 2016). A product costs six operations, and
//! `ntt/doubles.rs` builds on it.
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.

/// Adding this to a double of absolute value below 2^51 rounds it to an integer, and the low bits of the sum then hold
/// that integer.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// 2^52. The doubles from here to 2^53 are the integers, and the low 52 bits of 2^52 + x are x.
pub const UNIT_STEPS: f64 = (1u64 << 52) as f64;

/// Four doubles. In memory each is stored as the word that has its bits.
pub trait Quad: Copy {
    /// The value in every lane.
    fn splat(value: f64) -> Self;
    fn load(words: &[u64]) -> Self;
    fn store(self, words: &mut [u64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// self·b + c, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// self·b − c, rounded once.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// c − self·b, rounded once.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Adds `n` to the lanes that are below zero.
    fn raise(self, n: Self) -> Self;
    /// Returns (a0, a1, b0, b1) and (a2, a3, b2, b3), where a is `self` and b is `other`.
    fn halves(self, other: Self) -> (Self, Self);
    /// Returns (a0, b0, a2, b2) and (a1, b1, a3, b3), where a is `self` and b is `other`.
    fn interleave(self, other: Self) -> (Self, Self);
    /// Loads (w0, w0, w1, w1) from the first two words.
    fn load_pairs(words: &[u64]) -> Self;
}

/// The constant 2^104, whose addition to a product of two limbs rounds that product to a multiple of 2^52. A *narrow*
/// product is one below 2^103; its constant is 2^103, which rounds to a multiple of 2^51.
pub const fn splitter(is_narrow: bool) -> f64 {
    (1u128 << if is_narrow { 103 } else { 104 }) as f64
}

/// The low and the high part of a product of two limbs, each with a constant added, so that the bits of these doubles
/// can be summed as integers.
///
/// The product is below the [`splitter`], so the first sum rounds it to a multiple of 2^52 or 2^51. The rounding error
/// is at most half of that power of two, and the second fused operation gives the error exactly.
#[inline(always)]
pub fn split_product<Q: Quad, const NARROW: bool>(a: Q, b: Q) -> (Q, Q) {
    let high = a.mul_add(b, Q::splat(splitter(NARROW)));
    let low = if NARROW {
        a.mul_add(b, Q::splat(splitter(NARROW) + ROUNDER).sub(high))
    } else {
        a.mul_add(b, Q::splat(splitter(NARROW)).sub(high)).add(Q::splat(ROUNDER))
    };
    (low, high)
}

/// Each lane in turn, for a compiler to vectorise.
macro_rules! lanes {
    (|$i:ident| $lane:expr) => {
        [
            {
                let $i = 0;
                $lane
            },
            {
                let $i = 1;
                $lane
            },
            {
                let $i = 2;
                $lane
            },
            {
                let $i = 3;
                $lane
            },
        ]
    };
}

impl Quad for [f64; 4] {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        [value; 4]
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let words = &words[..4];
        lanes!(|i| f64::from_bits(words[i]))
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[..4].copy_from_slice(&lanes!(|i| self[i].to_bits()));
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        lanes!(|i| self[i] + other[i])
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        lanes!(|i| self[i] - other[i])
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        lanes!(|i| self[i] * other[i])
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        lanes!(|i| self[i].mul_add(b[i], c[i]))
    }
    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        lanes!(|i| self[i].mul_add(b[i], -c[i]))
    }
    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        lanes!(|i| (-self[i]).mul_add(b[i], c[i]))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        lanes!(|i| f64::from_bits(self[i].to_bits() ^ other[i].to_bits()))
    }
    #[inline(always)]
    fn raise(self, n: Self) -> Self {
        lanes!(|i| self[i] + if self[i] < 0.0 { n[i] } else { 0.0 })
    }
    #[inline(always)]
    fn halves(self, b: Self) -> (Self, Self) {
        ([self[0], self[1], b[0], b[1]], [self[2], self[3], b[2], b[3]])
    }
    #[inline(always)]
    fn interleave(self, b: Self) -> (Self, Self) {
        ([self[0], b[0], self[2], b[2]], [self[1], b[1], self[3], b[3]])
    }
    #[inline(always)]
    fn load_pairs(words: &[u64]) -> Self {
        lanes!(|i| f64::from_bits(words[i / 2]))
    }
}

/// `K` quads that go through each operation together. With a single quad, each operation would wait for the result of
/// the one before.
#[derive(Clone, Copy)]
pub struct Quads<Q, const K: usize>(pub [Q; K]);

/// The [`Quads`] whose entry `$k` is an expression. It is a macro because a closure could be compiled without the
/// instructions.
macro_rules! quads {
    (|$k:ident| $quad:expr) => {{
        let mut all = $crate::kernel::simd::quad::Quads::splat(0.0);
        #[allow(clippy::needless_range_loop)]
        for $k in 0..all.0.len() {
            all.0[$k] = $quad;
        }
        all
    }};
}

impl<Q: Quad, const K: usize> Quads<Q, K> {
    /// The value in every lane of every quad.
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([Q::splat(value); K])
    }

    /// Reads quads that lie `step` words apart.
    #[inline(always)]
    pub fn load(words: &[u64], step: usize) -> Self {
        let words = &words[..(K - 1) * step + 4];
        quads!(|k| Q::load(&words[k * step..]))
    }

    /// Writes quads `step` words apart.
    #[inline(always)]
    pub fn store(self, words: &mut [u64], step: usize) {
        let words = &mut words[..(K - 1) * step + 4];
        for k in 0..K {
            self.0[k].store(&mut words[k * step..]);
        }
    }

    /// The sum, lane by lane.
    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        quads!(|k| self.0[k].add(other.0[k]))
    }

    /// The difference, lane by lane.
    #[inline(always)]
    pub fn sub(self, other: Self) -> Self {
        quads!(|k| self.0[k].sub(other.0[k]))
    }

    /// Converts lanes that hold words below 2^52 to the doubles of the same values.
    #[inline(always)]
    pub fn of_words(self) -> Self {
        let steps = Q::splat(UNIT_STEPS);
        quads!(|k| self.0[k].xor(steps).sub(steps))
    }
}

/// A modulus below 2^50 for each of `K` quads.
#[derive(Clone, Copy)]
pub struct Moduli<Q, const K: usize> {
    pub n: Quads<Q, K>,
    /// 1/n, rounded.
    pub reciprocal: Quads<Q, K>,
}

impl<Q: Quad, const K: usize> Moduli<Q, K> {
    /// The same modulus n for every quad. `reciprocal` is 1/n, rounded.
    #[inline(always)]
    pub fn splat(n: f64, reciprocal: f64) -> Self {
        Self { n: Quads::splat(n), reciprocal: Quads::splat(reciprocal) }
    }

    /// x − kn for the integer k nearest to x·ν, where |x| < 2^51·n. As ν is rounded, this need not be the residue of
    /// least absolute value, but it is at most n/2 + |x|/2^53 in absolute value.
    #[inline(always)]
    pub fn reduce(&self, x: Quads<Q, K>) -> Quads<Q, K> {
        let shifted: Quads<Q, K> = quads!(|k| x.0[k].mul_add(self.reciprocal.0[k], Q::splat(ROUNDER)));
        let quotient = shifted.sub(Quads::splat(ROUNDER));
        quads!(|k| quotient.0[k].neg_mul_add(self.n.0[k], x.0[k]))
    }

    /// The residue r of a·b in this file's header: (h − kn) + (ab − h).
    #[inline(always)]
    pub fn mul(&self, a: Quads<Q, K>, b: Quads<Q, K>) -> Quads<Q, K> {
        let high: Quads<Q, K> = quads!(|k| a.0[k].mul(b.0[k]));
        let low = quads!(|k| a.0[k].mul_sub(b.0[k], high.0[k]));
        self.reduce(high).add(low)
    }

    /// Converts residues in (−n, n), given as doubles, to words in [0, n).
    #[inline(always)]
    pub fn to_words(self, x: Quads<Q, K>) -> Quads<Q, K> {
        let steps = Q::splat(UNIT_STEPS);
        quads!(|k| x.0[k].raise(self.n.0[k]).add(steps).xor(steps))
    }
}

/// The bits of the double in (−n/2, n/2] that is congruent to `residue` modulo n.
pub fn balanced(residue: u64, n: u64) -> u64 {
    let excess = if residue > n / 2 { n as i64 } else { 0 };
    ((residue as i64 - excess) as f64).to_bits()
}
