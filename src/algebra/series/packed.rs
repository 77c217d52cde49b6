//! Power series and polynomials in t over Z/n, each in one flat vector that begins with the constant term.
//!
//! The kernel computes the products. The inverse is found by Newton's method: if a·b = 1 + t^k·e, then b − t^k·e·b is
//! 1/a to 2k terms. `a.slice(range)` gives the coefficients in a range, with zeros past the end of `a`.

use crate::kernel::{Modulus, Packed};

/// The constant 1.
pub fn one(n: &Modulus) -> Packed {
    n.pack_words(1, [1])
}

/// a·b mod t^len.
pub fn mul(n: &Modulus, a: &Packed, b: &Packed, len: usize) -> Packed {
    n.mul_range(a, b, 0..len)
}

/// a^exponent mod t^len, without zeros above its degree.
pub fn pow(n: &Modulus, a: &Packed, exponent: usize, len: usize) -> Packed {
    let times = |a: &Packed, b: &Packed| mul(n, a, b, len.min(a.len() + b.len() - 1));
    match exponent {
        0 => one(n),
        1 => a.slice(0..len.min(a.len())),
        _ => {
            let half = pow(n, a, exponent / 2, len);
            let square = times(&half, &half);
            if exponent % 2 == 1 { times(&square, a) } else { square }
        }
    }
}

/// low + t^k·high, where `low` has k terms.
pub fn join(low: &Packed, high: &Packed) -> Packed {
    let mut whole = low.slice(0..low.len() + high.len());
    whole.copy_from(low.len(), high, 0..high.len());
    whole
}

/// The inverse of `a` to `len` terms, from `known`, which is its inverse to at least half as many terms.
pub fn extend_inverse(n: &Modulus, a: &Packed, known: &Packed, len: usize) -> Packed {
    let error = n.mul_range(a, known, known.len()..len);
    join(known, &n.neg(&mul(n, &error, known, error.len())))
}

/// 1/a mod t^len, for an `a` that begins with 1.
pub fn inverse(n: &Modulus, a: &Packed, len: usize) -> Packed {
    match len {
        0 | 1 => n.pack_words(len, [1]),
        _ => extend_inverse(n, a, &inverse(n, a, len.div_ceil(2)), len),
    }
}

/// θa = t·da/dt.
pub fn theta(n: &Modulus, a: &Packed) -> Packed {
    // The exponents must be reduced modulo n. An n of more than 52 bits exceeds them all, and then the remainder by
    // `u64::MAX` changes nothing.
    let word = n.word().unwrap_or(u64::MAX);
    let exponents = n.pack_words(a.len(), (0..a.len() as u64).map(|i| i % word));
    n.mul_entries(a, &exponents)
}

/// da/dt, with at least one entry.
pub fn derivative(n: &Modulus, a: &Packed) -> Packed {
    theta(n, a).slice(1..a.len().max(2))
}
