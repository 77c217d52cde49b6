//! Wide coefficients, cut into pieces.
//!
//! Converting a coefficient to and from the transform's primes is quadratic in its width. So each piece is converted and
//! transformed alone, on fewer primes, and the transforms are multiplied as polynomials in the pieces.

use crate::kernel::ntt::crt::overflows;
use crate::kernel::ntt::primes::primes_for;
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::columns::Columns;
use crate::kernel::vector::limbs::{self, MAX_LIMBS};
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::{LIMB, MASK, Packed, Planes};
use std::sync::Arc;

/// The limbs from which pieces gain, for a power of two and for an odd modulus. The second needs the high half of
/// each product too.
const LEAST_WIDTH: [usize; 2] = [12, 56];

/// With more pieces than this, their products cost more than GMP's.
const MAX_PIECES: usize = 96;

/// The time that one piece takes for each prime: in its transforms, in the conversions for each of its limbs, and in the
/// products for each other piece. They are fitted to a profile.
const ROW_COSTS: [usize; 3] = [65, 2, 1];

/// The entries that are put together at once.
const TILE: usize = 128;

/// The way to cut the residues of one modulus.
#[derive(Clone, Debug)]
pub struct Pieces {
    /// The limbs of each.
    pub limbs: usize,
    /// The pieces of a product that count.
    pub kept: usize,
    /// A power of two that holds a piece of a product, with its sign.
    pub inner: Arc<Modulus>,
}

impl Pieces {
    /// The pieces for products that take `spare_bits` more than twice their factors, if the modulus gains by them.
    pub fn new(modulus: &Modulus, spare_bits: u32) -> Option<Self> {
        let (width, is_odd) = (modulus.width(), modulus.value().is_odd());
        if width < LEAST_WIDTH[usize::from(is_odd)] {
            return None;
        }
        // An odd number of bits is no whole number of limbs, so the top limb has the sign.
        let bits = |count: usize| (2 * LIMB * width.div_ceil(count) as u32 + spare_bits + count.ilog2() + 2) | 1;
        let cost = |&count: &usize| {
            let row = ROW_COSTS[0] + ROW_COSTS[1] * width.div_ceil(count) + ROW_COSTS[2] * count;
            count * primes_for(f64::from(bits(count) - 1)) * row
        };
        let count = (width.div_ceil(MAX_LIMBS / 2 - 4).max(2)..=MAX_PIECES.min(width / 2)).min_by_key(cost)?;
        let limbs = width.div_ceil(count);
        let inner = modulus.power_of_two(bits(count));
        Some(Self { limbs, kept: if is_odd { 2 * count - 1 } else { count }, inner })
    }

    /// Adds a piece of a product to signed limbs.
    fn add(&self, piece: &Packed, total: &mut [u64], stride: usize) {
        let sign = self.inner.limbs.value[piece.limbs() - 1] / 2;
        for (l, (sums, plane)) in total.chunks_mut(stride).zip(piece.words.chunks(piece.stride())).enumerate() {
            let sign = if l + 1 == piece.limbs() { sign } else { 0 };
            sums.iter_mut()
                .zip(plane)
                .for_each(|(sum, limb)| *sum = sum.wrapping_add((limb ^ sign).wrapping_sub(sign)));
        }
    }

    /// Writes the entries modulo N whose `count` pieces have the residues `y`. Each piece is `step` words after the last.
    pub fn joined(
        &self,
        modulus: &Modulus,
        table: &[u64],
        (y, step, count): (Planes, usize, usize),
        out: &mut Columns,
    ) {
        // A multiple of an odd N that is added at the top makes a signed sum positive.
        let lift = ((count - 1) * self.limbs + self.inner.width() + 2).saturating_sub(modulus.width());
        let is_odd = modulus.value().is_odd();
        let width = if is_odd { lift + modulus.width() + 1 } else { modulus.width() };
        let (len, mut residues) = (out.len(), Buffer::new((y.count + 1) * TILE));
        for start in (0..len).step_by(TILE) {
            let mut total = Packed::zeros(TILE.min(len - start), width);
            let (mut piece, stride) = (Packed::unset(total.len(), self.inner.width()), total.stride());
            for j in 0..count {
                let (rows, last) = residues.split_at_mut(y.count * TILE);
                for (prime, row) in rows.chunks_mut(TILE).enumerate() {
                    row[..stride].copy_from_slice(&y.words[prime * y.stride + j * step + start..][..stride]);
                }
                overflows(Planes { words: rows, stride: TILE, count: y.count }, &mut last[..stride]);
                let rows = Planes { words: &residues, stride: TILE, count: y.count + 1 };
                limbs::combine_residues(&self.inner.limbs, rows, table, &mut Columns::of(&mut piece));
                self.add(&piece, &mut total.words[j * self.limbs * stride..], stride);
            }
            let mut carries = [0i64; TILE];
            for (l, plane) in total.words.chunks_mut(stride).enumerate() {
                let added = l
                    .checked_sub(lift)
                    .filter(|_| is_odd)
                    .and_then(|l| modulus.limbs.value.get(l))
                    .map_or(0, |&n| n as i64);
                for (limb, carry) in plane.iter_mut().zip(&mut carries) {
                    let sum = *limb as i64 + *carry + added;
                    (*limb, *carry) = (sum as u64 & MASK, sum >> LIMB);
                }
            }
            for (l, plane) in modulus.reduce(&total).words.chunks(stride).enumerate() {
                out.plane(l)[start..][..stride].copy_from_slice(plane);
            }
        }
    }
}
