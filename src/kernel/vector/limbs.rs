//! Arithmetic modulo N on eight entries at a time, by schoolbook on their limbs. N has w limbs.
//!
//! The main loop is `combine`: Σ x_r·c_r mod N, for single limbs x_r and a table of fixed residues c_r. With the limbs
//! of a number and c_r = 2^(52·r), the sum is the residue of that number; with the table of `ntt/crt.rs`, the sum is
//! Chinese remaindering. Each index r is called a *row*. The sum has at most w + 2 limbs, and is below 2^63·N, as there
//! are at most 2^11 rows. So for an odd N two steps of Montgomery's reduction (Montgomery 1985) bring it below 2N, and
//! the table holds c_r·2^104 to make up for their division by 2^104. A sum of k rows costs (k + 2)·w products of limbs.
//!
//! As everywhere in the kernel, a *limb* is a digit in base 2^52; the *width* of a number is its number of limbs; a
//! *register* is eight words, one in each *lane*; *plane* l of a vector holds limb l of every entry.

use super::buffer::Buffer;
use super::columns::Columns;
use crate::kernel::ntt::doubles;
use crate::kernel::simd::lanes::{Lanes, WideSum};
use crate::kernel::simd::limb::{LANES, MASK};
use crate::kernel::simd::planes::{Planes, TILE};

/// The most limbs of a modulus for these quadratic loops; GMP handles wider ones. A product of two such residues needs
/// 250 of the 256 transform primes.
pub const MAX_LIMBS: usize = 120;

/// From this many limbs on, sums over the rows work on a transposed copy. Measured by `tools/thresholds.py`.
pub const TRANSPOSED_LIMBS: usize = 15;

/// A modulus N, odd or a power of two, as the loops need it.
#[derive(Debug)]
pub struct ModulusLimbs {
    /// The limbs of N.
    pub value: Vec<u64>,
    /// The same limbs, each as a [`Lanes::factor`].
    pub factors: Vec<u64>,
    /// 2^(52·limbs) − N.
    pub complement: Vec<u64>,
    pub reduction: LimbReduction,
}

/// How a sum of multiples of residues is brought below N.
#[derive(Clone, Copy, Debug)]
pub enum LimbReduction {
    /// Two Montgomery steps, which divide by 2^104. Holds −1/N mod 2^52.
    Montgomery(u64),
    /// For a power of two, the reduction is a mask on the top limb. Holds that mask.
    Mask(u64),
    /// Products of doubles, for an N below 2^50.
    Doubles,
}

/// Adds the sum over the rows of `x[row]` times the `width`-limb number `table[row]` to `total`. `NARROW` promises that
/// the x are below 2^51, so that each product is below 2^103.
#[inline(always)]
pub fn accumulate<V: Lanes, const NARROW: bool>(total: &mut [V], x: Planes, table: Planes, width: usize) {
    /// Adds to the total the sums that belong to `G` consecutive limbs of the table, and returns `G`.
    #[inline(always)]
    fn add<V: Lanes, const G: usize>(total: &mut [V], sums: [WideSum<V>; G]) -> usize {
        for g in 0..G {
            total[g] = total[g].add(sums[g].low);
            total[g + 1] = total[g + 1].add(sums[g].high);
        }
        G
    }
    let mut l = 0;
    while l < width {
        let total = &mut total[l..];
        let table = table.skip(l);
        l += match width - l {
            1 => add(total, V::sums::<1, NARROW>(x, table)),
            2 => add(total, V::sums::<2, NARROW>(x, table)),
            3 => add(total, V::sums::<3, NARROW>(x, table)),
            _ if V::SUMS == 2 => add(total, V::sums::<2, NARROW>(x, table)),
            _ => add(total, V::sums::<4, NARROW>(x, table)),
        };
    }
}

/// Moves the carry of each limb into the next. The last limb keeps its carry.
#[inline(always)]
pub fn propagate<V: Lanes>(total: &mut [V]) {
    for l in 1..total.len() {
        total[l] = total[l].add(total[l - 1].carry());
        total[l - 1] = total[l - 1].limb();
    }
}

/// Adds N to the eight entries from `column` on, in those lanes where `carry` is 0. In the others `carry` must be 1.
#[inline(always)]
fn add_back<V: Lanes>(n: &[u64], carry: V, out: &mut Columns, column: usize) {
    let wanted = carry.sub(V::splat(1));
    let mut sum = V::zero();
    for (l, &limb) in n.iter().enumerate() {
        let place = &mut out.plane(l)[column..];
        sum = sum.carry().add(V::load(place)).add(V::splat(limb).and(wanted));
        sum.limb().store(place);
    }
}

/// How many registers of a plane `add_or_sub_on` handles before it goes to the next plane.
const RUN: usize = 16;

/// a + b mod N, or a − b mod N.
///
/// With R = 2^(52·w), it computes a + b + (R − N) or a + (R − 1 − b) + 1. The last carry is 0 if a + b − N or a − b is
/// negative, and N is then added back.
#[inline(always)]
fn add_or_sub_on<V: Lanes>(n: &ModulusLimbs, a: Planes, b: Planes, subtract: bool, out: &mut Columns) {
    let flip = V::splat(MASK);
    let width = n.value.len();
    for start in (0..out.len()).step_by(RUN * LANES) {
        let run = start..out.len().min(start + RUN * LANES);
        let mut carries = [V::splat(subtract.into()); RUN];
        for (l, &complement) in n.complement.iter().enumerate() {
            let mask = V::splat(match n.reduction {
                LimbReduction::Mask(top) if l + 1 == width => top,
                _ => MASK,
            });
            let x = a.words[l * a.stride + start..].chunks_exact(LANES);
            let y = b.words[l * b.stride + start..].chunks_exact(LANES);
            let places = out.plane(l)[run.clone()].chunks_exact_mut(LANES);
            for (((place, x), y), carry) in places.zip(x).zip(y).zip(&mut carries) {
                let y = if subtract { flip.sub(V::load(y)) } else { V::splat(complement).add(V::load(y)) };
                let sum = V::load(x).add(y).add(*carry);
                sum.and(mask).store(place);
                *carry = sum.carry();
            }
        }
        if !matches!(n.reduction, LimbReduction::Mask(_)) {
            for (column, carry) in run.step_by(LANES).zip(carries) {
                add_back(&n.value, carry, out, column);
            }
        }
    }
}
dispatch!(pub fn add_or_sub = add_or_sub_on(n: &ModulusLimbs, a: Planes, b: Planes, subtract: bool, out: &mut Columns));

/// [`combine_on`] for an N of `width` limbs, where `ROOM` is at least `width` + 2.
#[inline(always)]
fn combine_in<V: Lanes, const ROOM: usize, const NARROW: bool>(
    n: &ModulusLimbs,
    width: usize,
    x: Planes,
    table: &[u64],
    out: &mut Columns,
) {
    let len = out.len();
    let value = &n.value[..width];
    let factors = &n.factors[..width];
    let complement = &n.complement[..width];
    let table = Planes { words: table, stride: width, count: x.count };
    let mut room = [V::zero(); ROOM];
    let total = &mut room[..width + 2];
    let mut tile = (width >= TRANSPOSED_LIMBS).then(|| Buffer::new(TILE * x.count));
    for column in (0..len).step_by(LANES) {
        total.fill(V::zero());
        let mut rows = x.skip(column);
        if let Some(tile) = &mut tile {
            if column % TILE == 0 {
                rows.transpose(TILE.min(len - column), tile);
            }
            rows = Planes { words: &tile[column % TILE * x.count..], stride: LANES, count: x.count };
        }
        accumulate::<V, NARROW>(total, rows, table, width);
        match n.reduction {
            // Not reached: `combine_on` gives such a modulus to `doubles::combine`.
            LimbReduction::Doubles => {}
            LimbReduction::Mask(top) => {
                propagate(&mut total[..width]);
                total[width - 1] = total[width - 1].and(V::splat(top));
                for (l, limb) in total[..width].iter().enumerate() {
                    limb.store(&mut out.plane(l)[column..]);
                }
            }
            LimbReduction::Montgomery(inverse) => {
                // Each step adds the multiple m·N that clears the lowest limb.
                for step in 0..2 {
                    let m = V::zero().add_low(total[step], V::splat(inverse)).factor();
                    for l in 0..width {
                        let sum = WideSum { low: total[step + l], high: total[step + l + 1] };
                        let sum = V::add_product::<false>(sum, m, V::splat(factors[l]));
                        let sum = V::unbiased::<false>(sum, 1);
                        total[step + l] = sum.low;
                        total[step + l + 1] = sum.high;
                    }
                    total[step + 1] = total[step + 1].add(total[step].carry());
                }
                // What is left is below 2N. Subtract N, and add it back in the lanes where the difference is negative.
                let mut sum = V::zero();
                for l in 0..width {
                    sum = sum.carry().add(total[l + 2]).add(V::splat(complement[l]));
                    sum.limb().store(&mut out.plane(l)[column..]);
                }
                add_back(value, sum.carry(), out, column);
            }
        }
    }
}

/// `out = Σ x[row] · table[row] mod N`, for a table of residues in the form that the reduction wants.
/// `NARROW` says that x is below 2^51.
#[inline(always)]
fn combine_on<V: Lanes, const NARROW: bool>(n: &ModulusLimbs, x: Planes, table: &[u64], out: &mut Columns) {
    match n.value.len() {
        1 if V::HAS_DOUBLES && matches!(n.reduction, LimbReduction::Doubles) => {
            doubles::combine::<V::Quad>(n.value[0], x, table, out.plane(0))
        }
        1 => combine_in::<V, 3, NARROW>(n, 1, x, table, out),
        2 => combine_in::<V, 4, NARROW>(n, 2, x, table, out),
        3 => combine_in::<V, 5, NARROW>(n, 3, x, table, out),
        width @ ..=14 => combine_in::<V, 16, NARROW>(n, width, x, table, out),
        width => combine_in::<V, { MAX_LIMBS + 2 }, NARROW>(n, width, x, table, out),
    }
}
dispatch!(pub fn combine = combine_on<false>(n: &ModulusLimbs, x: Planes, table: &[u64], out: &mut Columns));
dispatch!(pub fn combine_residues = combine_on<true>(n: &ModulusLimbs, x: Planes, table: &[u64], out: &mut Columns));

/// The entrywise integer product cut to the width of `out`. If `b` is a single register, every register of `a` is
/// multiplied by it.
#[inline(always)]
fn multiply_on<V: Lanes>(a: Planes, b: Planes, out: &mut Columns) {
    for column in (0..out.len()).step_by(LANES) {
        let b_column = if b.stride == LANES { 0 } else { column };
        let mut carry = V::zero();
        for k in 0..out.limbs() {
            // Limb k is Σ a_l·b_(k − l), with the carry from limb k − 1.
            let terms = (k + 1).saturating_sub(b.count)..a.count.min(k + 1);
            let mut sums = WideSum::zero();
            for l in terms.clone() {
                let x = V::load(&a.words[l * a.stride + column..]);
                let y = V::load(&b.words[(k - l) * b.stride + b_column..]);
                sums = V::add_product::<false>(sums, x.factor(), y.factor());
            }
            let WideSum { low, high } = V::unbiased::<false>(sums, terms.len());
            let low = low.add(carry);
            carry = high.add(low.carry());
            low.limb().store(&mut out.plane(k)[column..]);
        }
    }
}
dispatch!(pub fn multiply = multiply_on(a: Planes, b: Planes, out: &mut Columns));
