//! Wide coefficients, cut into pieces for the transforms.
//!
//! Converting a coefficient to and from the transform's primes is quadratic in its width (`ntt/crt.rs`). So write each
//! coefficient as Σ c_j·B^j, for B a power of 2^52. A polynomial is then Σ a_j(z)·B^j, and each *piece* a_j is
//! converted and transformed alone, on fewer primes. Piece k of a product is Σ a_j·b_(k − j), which is summed on the
//! transformed values. That piece is recovered as a signed integer, modulo the *inner modulus*, a power of two that is
//! large enough to determine it, and [`Pieces::join`] adds the pieces up modulo N.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs.

use crate::kernel::ntt::crt::quotients;
use crate::kernel::ntt::primes::primes_for;
use crate::kernel::simd::limb::{LANES, LIMB, MASK};
use crate::kernel::simd::planes::Planes;
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::columns::Columns;
use crate::kernel::vector::limbs::{self, MAX_LIMBS};
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use std::sync::Arc;

/// The least width at which residues are cut, for a modulus that is a power of two. Measured by `tools/thresholds.py`.
const LEAST_EVEN_WIDTH: usize = 12;

/// The least width at which residues are cut for an odd modulus, which needs the high half of each product too.
/// Measured by `tools/thresholds.py`.
const LEAST_ODD_WIDTH: usize = 56;

/// With more pieces than this, their products cost more than GMP's.
const MAX_PIECES: usize = 96;

/// The most limbs of a piece. The vector loops must take a product of two, with its spare bits.
const MAX_PIECE_LIMBS: usize = MAX_LIMBS / 2 - 4;

/// The time that one piece takes for each prime in its transforms. This constant and the next two are fitted to a
/// profile.
const TRANSFORM_COST: usize = 65;

/// The time that one piece takes for each prime in the conversions, for each of its limbs.
const CONVERSION_COST: usize = 2;

/// The time that one piece takes for each prime in the products, for each other piece.
const PRODUCT_COST: usize = 1;

/// The number of entries that [`Pieces::join`] handles at once. It must be a whole number of registers.
const TILE: usize = 128;
const _: () = assert!(TILE.is_multiple_of(LANES));

/// The way to cut the residues of one modulus.
#[derive(Clone, Debug)]
pub struct Pieces {
    /// The number of limbs in a piece, so that B = 2^(52·limbs).
    pub limbs: usize,
    /// How many pieces of a product are needed: all for an odd N, and the lower half for a power of two.
    pub kept: usize,
    /// The inner modulus: a power of two that determines a piece of a product, with its sign.
    pub inner: Arc<Modulus>,
}

/// The pieces of a product modulo the transform's primes, as the y_i of `ntt/crt.rs`.
#[derive(Clone, Copy)]
pub struct PieceResidues<'a> {
    /// A row for each prime.
    pub rows: Planes<'a>,
    /// The words from one piece to the next in a row.
    pub step: usize,
    pub count: usize,
}

impl Pieces {
    /// The way to cut residues modulo N, or `None` if cutting does not pay. The coefficients of a product over the
    /// integers must be below 2^spare_bits·N².
    pub fn new(modulus: &Modulus, spare_bits: u32) -> Option<Self> {
        let width = modulus.width();
        let is_odd = modulus.value().is_odd();
        let least_width = if is_odd { LEAST_ODD_WIDTH } else { LEAST_EVEN_WIDTH };
        if width < least_width {
            return None;
        }

        // A piece of a product is a sum of up to `count` terms, and has a sign. Of the 2 more bits, one rounds
        // log2(count) up and one is the sign. The number of bits is made odd, so that it is not a multiple of 52. The
        // sign bit then lies in the top limb of the inner modulus.
        let bits = |count: usize| (2 * LIMB * width.div_ceil(count) as u32 + spare_bits + count.ilog2() + 2) | 1;
        let cost = |&count: &usize| {
            let row = TRANSFORM_COST + CONVERSION_COST * width.div_ceil(count) + PRODUCT_COST * count;
            count * primes_for(f64::from(bits(count) - 1)) * row
        };
        let fewest = width.div_ceil(MAX_PIECE_LIMBS).max(2);
        let most = MAX_PIECES.min(width / 2);
        let count = (fewest..=most).min_by_key(cost)?;
        Some(Self {
            limbs: width.div_ceil(count),
            kept: if is_odd { 2 * count - 1 } else { count },
            inner: modulus.power_of_two(bits(count)),
        })
    }

    /// Adds a piece of a product to a total whose limbs are signed. The piece is in two's complement: if s is the value
    /// of the sign bit in its top limb x, then that limb stands for (x xor s) − s.
    fn add(&self, piece: &Packed, total: &mut [u64], stride: usize) {
        let sign = self.inner.limbs.value[piece.limbs() - 1] / 2;
        for (l, (sums, plane)) in total.chunks_mut(stride).zip(piece.words.chunks(piece.stride())).enumerate() {
            let sign = if l + 1 == piece.limbs() { sign } else { 0 };
            for (sum, limb) in sums.iter_mut().zip(plane) {
                *sum = sum.wrapping_add((limb ^ sign).wrapping_sub(sign));
            }
        }
    }

    /// Writes Σ piece_j·B^j modulo N. The `table` is that of the Chinese remaindering modulo the inner modulus.
    pub fn join(&self, modulus: &Modulus, table: &[u64], y: PieceResidues, out: &mut Columns) {
        // For an odd N, adding N·2^(52·offset) makes the signed sum positive. Modulo a power of two it may wrap round.
        let sum_limbs = (y.count - 1) * self.limbs + self.inner.width();
        let offset = (sum_limbs + 2).saturating_sub(modulus.width());
        let is_odd = modulus.value().is_odd();
        let width = if is_odd { offset + modulus.width() + 1 } else { modulus.width() };
        let multiple: &[u64] = if is_odd { &modulus.limbs.value } else { &[] };

        let len = out.len();
        let primes = y.rows.count;
        let mut residues = Buffer::new((primes + 1) * TILE);
        for start in (0..len).step_by(TILE) {
            let mut total = Packed::zeros(TILE.min(len - start), width);
            let mut piece = Packed::unset(total.len(), self.inner.width());
            let stride = total.stride();
            for j in 0..y.count {
                let (rows, last) = residues.split_at_mut(primes * TILE);
                for (prime, row) in rows.chunks_mut(TILE).enumerate() {
                    row[..stride]
                        .copy_from_slice(&y.rows.words[prime * y.rows.stride + j * y.step + start..][..stride]);
                }
                quotients(Planes { words: rows, stride: TILE, count: primes }, &mut last[..stride]);
                let rows = Planes { words: &residues, stride: TILE, count: primes + 1 };
                limbs::combine_residues(&self.inner.limbs, rows, table, &mut Columns::of(&mut piece));
                self.add(&piece, &mut total.words[j * self.limbs * stride..], stride);
            }

            // Add the multiple of N, and move the signed carries.
            let mut carries = [0i64; TILE];
            for (l, plane) in total.words.chunks_mut(stride).enumerate() {
                let added = if l >= offset { multiple.get(l - offset).copied().unwrap_or(0) } else { 0 };
                for (limb, carry) in plane.iter_mut().zip(&mut carries) {
                    let sum = *limb as i64 + *carry + added as i64;
                    *limb = sum as u64 & MASK;
                    *carry = sum >> LIMB;
                }
            }
            for (l, plane) in modulus.reduce(&total).words.chunks(stride).enumerate() {
                out.plane(l)[start..][..stride].copy_from_slice(plane);
            }
        }
    }
}
