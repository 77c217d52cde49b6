//! The logarithm and the exponential in Z_p by binary splitting, which is quasi-linear in the digits.
//!
//! The argument is cut into pieces whose digits run from k to 2k. The series of a piece has short terms when it needs
//! many, and long ones when it needs few.

use crate::algebra::Zq;
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::{Complete, Integer};

/// About the bits of the power that is taken before a logarithm.
const POWER_BITS: u32 = 16;

/// From this many bits on, the series are worth a second thread.
const SHARED_BITS: u32 = 4000;

/// Up to this many terms are summed one by one.
const LEAF: usize = 12;

/// For the terms j in a range, with ratios a·above(j)/j: the products of the numerators and of the denominators, and
/// the latter times the sum of the partial products.
fn split(a: &Integer, above: fn(u32) -> i64, range: std::ops::Range<u32>, is_last: bool) -> Result<[Integer; 3]> {
    if range.len() <= LEAF {
        let [mut p, mut q, mut sum] = [1, 1, 0].map(Integer::from);
        for j in range {
            p *= a;
            p *= above(j);
            q *= j;
            sum *= j;
            sum += &p;
        }
        return Ok([p, q, sum]);
    } else if range.len() > 64 {
        watch::checkpoint()?;
    }
    let middle = range.start.midpoint(range.end);
    let ([p, q, sum], [next_p, next_q, next_sum]) =
        (split(a, above, range.start..middle, false)?, split(a, above, middle..range.end, is_last)?);
    let sum = sum * &next_q + next_sum * &p;
    Ok([if is_last { Integer::new() } else { p * next_p }, q * next_q, sum])
}

/// The sum of the first `terms` partial products in the ring, as a fraction whose denominator is a unit.
fn series(ring: &Zq, a: &Integer, above: fn(u32) -> i64, terms: u32) -> Result<[Integer; 2]> {
    let [_, below, sum] = split(a, above, 1..terms + 1, true)?;
    // The denominator is a factorial, whose factors p Legendre's formula counts.
    let quotients = std::iter::successors(Some(terms), |n| ring.p().to_u32().map(|p| n / p).filter(|&n| n > 0));
    let power = ring.p_power(quotients.skip(1).sum());
    // Only the digits that are left after the division count.
    let wide = (&power * ring.n().value()).complete();
    Ok([sum, below].map(|part| ring.n().residue((part % &wide).div_exact(&power))))
}

type Fraction = [Integer; 2];

/// The [`series`] of the pieces, each with its number of terms, put together by `join`. Long ones take two cores.
fn all_series(
    ring: &Zq,
    pieces: &[(Integer, u32)],
    above: fn(u32) -> i64,
    join: impl Fn(Fraction, Fraction) -> Fraction + Sync,
) -> Result<Fraction> {
    let start = [0.into(), 1.into()];
    let share = |step: usize, first: usize| {
        let mut own = pieces.iter().skip(first).step_by(step).map(|(a, terms)| series(ring, a, above, *terms));
        own.try_fold(start.clone(), |all, next| next.map(|next| join(all, next)))
    };
    if ring.n().value().significant_bits() <= SHARED_BITS {
        return share(1, 0);
    }
    let halves = watch::map(&[0, 1], |&first| share(2, first));
    Ok(halves.into_iter().collect::<Result<Vec<_>>>()?.into_iter().reduce(&join).unwrap_or(start))
}

fn quotient(ring: &Zq, [above, below]: [Integer; 2]) -> Result<Integer> {
    Ok(ring.n().residue(above * below.invert(ring.n().value()).map_err(|_| Error::DivisionByZero)?))
}

/// 1, 2, 4, … below the precision.
fn starts(ring: &Zq) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(1), |k| Some(2 * k)).take_while(|&k| k < ring.precision())
}

/// exp(a) in a ring of degree 1, where it converges.
pub fn exp(ring: &Zq, mut a: Integer) -> Result<Integer> {
    let loss = 1.0 / (ring.p().to_f64() - 1.0);
    let mut pieces = Vec::new();
    for k in starts(ring) {
        let piece = (&a % &ring.p_power(2 * k)).complete();
        a -= &piece;
        // Term i has a valuation above i·(k − 1/(p − 1)).
        pieces.extend((piece != 0).then(|| (piece, (f64::from(ring.precision()) / (f64::from(k) - loss)) as u32 + 1)));
    }
    // Each fraction stands for 1 plus itself.
    let times = |[a, b]: Fraction, [above, below]: Fraction| {
        let both = (&below * &b).complete();
        [(above + below) * (a + b) - &both, both].map(|part| ring.n().residue(part))
    };
    Ok(ring.n().residue(quotient(ring, all_series(ring, &pieces, |_| 1, times)?)? + 1))
}

/// log(a) in a ring of degree 1, for a ≡ 1 mod p. A few p-th powers cost less than the first pieces that they remove.
pub fn log(ring: &Zq, a: Integer) -> Result<Integer> {
    let k = (POWER_BITS / ring.p().significant_bits() + 1).next_power_of_two() - 1;
    let (wide, exponent) = (ring.at(ring.precision() + k), ring.p_power(k));
    let power = a.pow_mod(&exponent, wide.n().value()).map_err(|_| Error::DivisionByZero)?;
    Ok(log_near_one(&wide, power)?.div_exact(&exponent))
}

/// Each factor 1 − x doubles the digits to which a is 1.
fn log_near_one(ring: &Zq, mut a: Integer) -> Result<Integer> {
    let mut pieces = Vec::new();
    for k in starts(ring) {
        let x = (a.clone() - 1u32) % ring.p_power(2 * k);
        if x != 0 {
            a = ring.n().residue(a * (1u32 - &x).complete());
            pieces.push((x, (ring.precision() + ring.precision().ilog2() + 2) / k));
        }
    }
    // −log(1 − x) = Σ x^i/i.
    let plus = |[a, b]: Fraction, [above, below]: Fraction| {
        [above * &b + a * &below, below * b].map(|part| ring.n().residue(part))
    };
    quotient(ring, all_series(ring, &pieces, |j| i64::from(j.max(2) - 1), plus)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Ring;
    use crate::algebra::field::default_modulus::default_field;
    use crate::runtime::Rng;

    /// An extension sums one series, and takes its exponential by Newton's method.
    #[test]
    fn splitting_agrees_with_an_extension() {
        for (p, digits) in [(2, 300), (3, 128), (5, 129), (1009, 40)] {
            let ring = Zq::prime(p.into(), digits);
            let a = ring.times(if p == 2 { 4 } else { p }, &ring.random(&mut Rng::new(7)));
            let unit = ring.add(&ring.one(), &ring.times(p, &ring.random(&mut Rng::new(8))));
            let extension = default_field(&ring.at(1), 2).unwrap().at(digits);
            assert_eq!(exp(&ring, a.get(0)).unwrap(), extension.exp(&a.slice(0..2)).unwrap().get(0));
            assert_eq!(log(&ring, unit.get(0)).unwrap(), extension.log(&unit.slice(0..2)).unwrap().get(0));
        }
    }
}
