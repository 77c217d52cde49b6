//! The logarithm and the exponential in Z_p by binary splitting, which is quasi-linear in the digits.
//!
//! The argument is cut into pieces whose digits run from k to 2k. The series of a piece has short terms when it needs
//! many, and long ones when it needs few.

use crate::algebra::Zq;
use crate::algebra::integer::primes;
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::{Complete, Integer};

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
    let (exponent, unit) = primes::split(&below, ring.p());
    Ok([sum.div_exact(&ring.p_power(exponent)), unit].map(|part| ring.n().residue(part)))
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
    let (mut product, loss) = ([1.into(), 1.into()], 1.0 / (ring.p().to_f64() - 1.0));
    for k in starts(ring) {
        let piece = (&a % &ring.p_power(2 * k)).complete();
        if piece != 0 {
            // Term i has a valuation above i·(k − 1/(p − 1)).
            let terms = f64::from(ring.precision()) / (f64::from(k) - loss);
            let [above, below] = series(ring, &piece, |_| 1, terms as u32 + 1)?;
            product = [(above + &below) * &product[0], below * &product[1]].map(|part| ring.n().residue(part));
            a -= piece;
        }
    }
    quotient(ring, product)
}

/// log(a) in a ring of degree 1, for a ≡ 1 mod p. Each factor 1 − x doubles the digits to which a is 1.
pub fn log(ring: &Zq, mut a: Integer) -> Result<Integer> {
    let mut sum = [Integer::new(), Integer::from(1)];
    for k in starts(ring) {
        let x = (a.clone() - 1u32) % ring.p_power(2 * k);
        if x != 0 {
            // −log(1 − x) = Σ x^i/i.
            let terms = (ring.precision() + ring.precision().ilog2() + 2) / k;
            let [above, below] = series(ring, &x, |j| i64::from(j.max(2) - 1), terms)?;
            sum = [above * &sum[1] + &sum[0] * &below, below * &sum[1]].map(|part| ring.n().residue(part));
            a = ring.n().residue(a * (1u32 - x));
        }
    }
    quotient(ring, sum)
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
