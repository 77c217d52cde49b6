//! Euclid's algorithm on polynomials over a prime field whose elements fit half a word.

use crate::kernel::ntt::primes::{mul_mod, pow_mod};
use crate::kernel::simd::lanes::Lanes;

/// The primes that this file takes are below this bound.
pub const PRIME_BOUND: u64 = 1 << 31;

/// `target += factor · source`, in a form that the compiler turns into vector instructions.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn add_multiple_on<V: Lanes>(target: &mut [u32], source: &[u32], factor: u32, p: u32) {
    if p < 1 << 8 {
        let quotient = (factor << 16) / p;
        for (x, &y) in target.iter_mut().zip(source) {
            let estimate = y.wrapping_mul(quotient) >> 16;
            *x = settle(*x, y.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(p)), p);
        }
    } else {
        let quotient = ((u64::from(factor) << 32) / u64::from(p)) as u32;
        for (x, &y) in target.iter_mut().zip(source) {
            let estimate = (u64::from(y).wrapping_mul(u64::from(quotient)) >> 32) as u32;
            *x = settle(*x, y.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(p)), p);
        }
    }
}
dispatch!(fn add_multiple = add_multiple_on(target: &mut [u32], source: &[u32], factor: u32, p: u32));

/// x + product mod p, for x < p and product < 2p.
#[inline(always)]
fn settle(x: u32, product: u32, p: u32) -> u32 {
    let sum = x.wrapping_add(product.min(product.wrapping_sub(p)));
    sum.min(sum.wrapping_sub(p))
}

fn trim(a: &mut Vec<u32>) {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1));
}

/// The resultant of a monic `f` and a shorter `a`.
pub fn resultant(f: &[u64], a: &[u64], p: u64) -> u64 {
    euclid(f, a, p, false).0
}

/// The inverse of `a` modulo a longer monic `f`, if they are coprime.
pub fn inverse(f: &[u64], a: &[u64], p: u64) -> Option<Vec<u64>> {
    let (resultant, inverse) = euclid(f, a, p, true);
    (resultant != 0).then_some(inverse)
}

/// The resultant of a monic `f` and a shorter `a`, and if it is not zero and `invert` is set,
/// the inverse of `a` modulo `f`.
fn euclid(f: &[u64], a: &[u64], p: u64, invert: bool) -> (u64, Vec<u64>) {
    let narrow = |words: &[u64]| words.iter().map(|&c| c as u32).collect::<Vec<_>>();
    let (mut r0, mut r1) = (narrow(f), narrow(a));
    // r_i ≡ s_i·a modulo f.
    let (mut s0, mut s1) = (Vec::new(), vec![1]);
    let mut resultant = 1;
    trim(&mut r1);
    while let Some(&lead) = r1.last() {
        let (m, n) = (r0.len() - 1, r1.len() - 1);
        let inverse = pow_mod(lead.into(), p - 2, p);
        if n == 0 {
            let cofactor = s1.iter().map(|&c| u64::from(c) * inverse % p).collect();
            return (mul_mod(resultant, pow_mod(lead.into(), m as u64, p), p), cofactor);
        }
        while r0.len() > n {
            let shift = r0.len() - 1 - n;
            let factor = ((p - u64::from(r0[shift + n])) * inverse % p) as u32;
            add_multiple(&mut r0[shift..], &r1, factor, p as u32);
            trim(&mut r0);
            if invert {
                s0.resize(s0.len().max(shift + s1.len()), 0);
                add_multiple(&mut s0[shift..], &s1, factor, p as u32);
            }
        }
        // Res(r0, r1) = (−1)^(mn) · lead^(m − deg r) · Res(r1, r) for r = r0 mod r1.
        resultant = mul_mod(resultant, pow_mod(lead.into(), (m + 1 - r0.len()) as u64, p), p);
        if m * n % 2 == 1 {
            resultant = p - resultant;
        }
        std::mem::swap(&mut r0, &mut r1);
        std::mem::swap(&mut s0, &mut s1);
    }
    (0, Vec::new())
}
