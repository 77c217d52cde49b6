//! The series E = exp ∫ h/t over Z/p^m, which is the solution of θE = h·E with E(0) = 1, where θ = t·d/dt and h(0) = 0.
//!
//! If E is correct to k terms, then E·(1 + ∫ (h − θE/E)/t) is correct to 2k terms: this is Newton's method, and costs a
//! few products of series. Each integral divides by integers below the length, and so loses p-adic digits. But the
//! error of a step has the same effect as a small change of h, so the losses of the steps do not add up, and the whole
//! loss is that of one integral (Lairez and Vaccon 2016).
//!
//! In the code, `at(j)` is the same ring modulo p^j; `pad` lifts an element to a higher precision with zero digits;
//! `shift_down` divides exactly by a power of p.

use super::hypergeometric::{self, TermRatio};
use super::packed as series;
use crate::algebra::Zq;
use crate::algebra::padic::newton_precisions;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;
use rug::Integer;

/// The number of p-adic digits that an integral of `len` terms loses: the greatest exponent of p in an integer up to
/// `len`. It is 0 for a p that does not fit a `usize`.
pub fn integration_loss(p: &Integer, len: usize) -> u32 {
    p.to_usize().map_or(0, |p| len.ilog(p))
}

/// p^loss/1, p^loss/2, …, p^loss/len, which are p-adic integers if `loss` is at least the [`integration_loss`].
pub fn scaled_reciprocals(ring: &Zq, len: usize, loss: u32) -> Result<Packed> {
    hypergeometric::terms(ring, len, loss, |i| TermRatio::new(i + 1, i + 2))
}

/// E to `len` terms. The highest [`integration_loss`] digits of each coefficient are not reliable. E must have integral
/// coefficients, and p must be odd.
pub fn exp_of_integral(ring: &Zq, h: &Packed, len: usize) -> Result<Packed> {
    let n = ring.n();
    let loss = integration_loss(ring.p(), len);
    // The integral is computed with `loss` more digits, so that each quotient by an integer is correct modulo p^m once
    // it is shifted down. Otherwise θE = h·E would fail modulo p^m in the terms already found, which no later step
    // corrects.
    let wide = ring.at(ring.precision() + loss);
    let reciprocals = scaled_reciprocals(&wide, len, loss)?;
    let mut e = series::one(n);
    let mut e_inverse = series::one(n);
    for &next in &newton_precisions(len as u32)[1..] {
        watch::checkpoint()?;
        let known = e.len();
        let next = next as usize;
        if e_inverse.len() < known {
            e_inverse = series::extend_inverse(n, &e, &e_inverse, known);
        }
        // h − θE/E = (h·E − θE)/E begins at t^known, and θE has no terms from there on.
        let defect = series::mul(n, &n.mul_range(h, &e, known..next), &e_inverse, next - known);
        let scaled_integral = wide.n().mul_entries(&wide.pad(&defect), &reciprocals.slice(known - 1..next - 1));
        let integral = ring.shift_down(&scaled_integral, loss);
        e = series::join(&e, &series::mul(n, &integral, &e, next - known));
    }
    Ok(e)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Rng;

    /// The lengths pass p², p³ and more, where the divisors cost several digits.
    #[test]
    fn a_series_is_found_again_from_its_logarithmic_derivative() {
        let mut rng = Rng::new(5);
        for (p, len) in [(3, 300), (5, 700), (11, 130), (17, 600), (101, 150)] {
            let ring = Zq::prime(p.into(), 12);
            let n = ring.n();
            let known = ring.at(12 - integration_loss(&p.into(), len));
            let e = n.pack(len, std::iter::once(1.into()).chain(std::iter::repeat_with(|| rng.below(n.value()))));
            let h = series::mul(n, &series::theta(n, &e), &series::inverse(n, &e, len), len);
            assert_eq!(known.cast(&exp_of_integral(&ring, &h, len).unwrap()), known.cast(&e), "p = {p}");
        }
    }
}
