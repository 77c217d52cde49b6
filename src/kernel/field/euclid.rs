//! Resultants and inverses in GF(p)\[z\] for p below 2^31, by Euclid's algorithm (von zur Gathen and Gerhard, chapters
//! 3 and 6).
//!
//! If r0 and r1 have degrees m and n, r1 has the leading coefficient c, and r = r0 mod r1, then
//!
//! ```text
//! Res(r0, r1) = (−1)^(mn) · c^(m − deg r) · Res(r1, r),      Res(r0, c) = c^m.
//! ```
//!
//! The cost is quadratic, and nearly all in `add_multiple`, which runs on vectors of 32-bit entries.

use super::montgomery::{mul_mod, pow_mod};
use crate::kernel::simd::lanes::Lanes;

/// The primes that this file takes are below this bound, so that 2p fits 32 bits.
pub const PRIME_BOUND: u64 = 1 << 31;

/// `target += factor · source`, in a form that the compiler turns into vector instructions.
///
/// It is Shoup's product (Harvey 2014): for quotient = ⌊2^k·factor/p⌋, the estimate ⌊y·quotient/2^k⌋ is ⌊y·factor/p⌋ or
/// one less. For p below 2^8, k = 16 suffices, and no product exceeds 32 bits. Otherwise k = 32. The difference
/// y·factor − estimate·p is below 2p < 2^32, so arithmetic that wraps modulo 2^32 gives it exactly.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn add_multiple_on<V: Lanes>(target: &mut [u32], source: &[u32], factor: u32, p: u32) {
    if p < 1 << 8 {
        let quotient = (factor << 16) / p;
        for (x, &y) in target.iter_mut().zip(source) {
            let estimate = y.wrapping_mul(quotient) >> 16;
            *x = add_mod(*x, y.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(p)), p);
        }
    } else {
        let quotient = ((u64::from(factor) << 32) / u64::from(p)) as u32;
        for (x, &y) in target.iter_mut().zip(source) {
            let estimate = (u64::from(y).wrapping_mul(u64::from(quotient)) >> 32) as u32;
            *x = add_mod(*x, y.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(p)), p);
        }
    }
}
dispatch!(fn add_multiple = add_multiple_on(target: &mut [u32], source: &[u32], factor: u32, p: u32));

/// x + product mod p, for x < p and product < 2p. A difference that would be negative wraps round to a large number, so
/// `min` chooses the value from before the subtraction.
#[inline(always)]
fn add_mod(x: u32, product: u32, p: u32) -> u32 {
    let sum = x.wrapping_add(product.min(product.wrapping_sub(p)));
    sum.min(sum.wrapping_sub(p))
}

/// Drops leading zeros.
fn trim(a: &mut Vec<u32>) {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1));
}

/// The resultant of a monic `f` and a shorter `a`.
pub fn resultant(f: &[u64], a: &[u64], p: u64) -> u64 {
    euclid::<false>(f, a, p).map_or(0, |coprime| coprime.resultant)
}

/// The inverse of `a` modulo a longer monic `f`, if they are coprime.
pub fn inverse(f: &[u64], a: &[u64], p: u64) -> Option<Vec<u64>> {
    euclid::<true>(f, a, p).map(|coprime| coprime.inverse)
}

/// What Euclid's algorithm finds for coprime f and a.
struct Coprime {
    resultant: u64,
    /// 1/a mod f, if the algorithm was the extended one.
    inverse: Vec<u64>,
}

/// Euclid's algorithm on f and a. It returns `None` if they have a common factor. If `EXTENDED`, it also keeps s0 and
/// s1 with r_i ≡ s_i·a mod f.
fn euclid<const EXTENDED: bool>(f: &[u64], a: &[u64], p: u64) -> Option<Coprime> {
    let mut r0: Vec<u32> = f.iter().map(|&c| c as u32).collect();
    let mut r1: Vec<u32> = a.iter().map(|&c| c as u32).collect();
    let mut s0 = Vec::new();
    let mut s1 = vec![1];
    let mut resultant = 1;
    trim(&mut r1);
    loop {
        // An empty r1 is the zero polynomial, and then the gcd r0 is not constant.
        let c = u64::from(*r1.last()?);
        let c_inverse = pow_mod(c, p - 2, p);
        let m = r0.len() - 1;
        let n = r1.len() - 1;
        if n == 0 {
            let resultant = mul_mod(resultant, pow_mod(c, m as u64, p), p);
            let inverse = s1.iter().map(|&s| u64::from(s) * c_inverse % p).collect();
            return Some(Coprime { resultant, inverse });
        }

        // r0 becomes r = r0 mod r1.
        while r0.len() > n {
            let shift = r0.len() - 1 - n;
            let factor = ((p - u64::from(r0[shift + n])) * c_inverse % p) as u32;
            add_multiple(&mut r0[shift..], &r1, factor, p as u32);
            trim(&mut r0);
            if EXTENDED {
                s0.resize(s0.len().max(shift + s1.len()), 0);
                add_multiple(&mut s0[shift..], &s1, factor, p as u32);
            }
        }

        let fall_in_degree = m + 1 - r0.len();
        resultant = mul_mod(resultant, pow_mod(c, fall_in_degree as u64, p), p);
        if m * n % 2 == 1 {
            resultant = p - resultant;
        }
        std::mem::swap(&mut r0, &mut r1);
        std::mem::swap(&mut s0, &mut s1);
    }
}
