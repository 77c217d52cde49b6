//! The logarithm of the norm of a unit a = 1 + p^v·s of Z_q, for p ≤ 3 and a large degree d of Z_q over Z_p. The ring
//! is given by the Teichmüller modulus (`teichmuller.rs`), on which its Frobenius automorphism σ is cheap.
//!
//! log Norm(a) = Tr log(a), and the series of the logarithm is short if a is near 1. Let c be a d-th root of Norm(a) in
//! Z_p. Then a/c has norm 1, so by Hilbert's Theorem 90, a = c·b/σ(b) for some unit b. Newton's method finds only the
//! first digits of b and c, a small part of the precision. For any unit b and any c ≡ 1 in Z_p, and so for these
//! approximations,
//!
//! ```text
//! log Norm(a) = d·log(c) + Tr log(a·σ(b)/(c·b)),
//! ```
//!
//! and the argument of the last logarithm is now so near 1 that a few terms of the series suffice. All logarithms here
//! are scaled: that of 1 + p^v·s is divided by p^v, so that it has the digits of s.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `scalars()` is the subring Z/p^m; `cast` brings a value to
//! the precision of a ring, by truncating it or by appending zero digits; `pad` appends zero digits to a value of lower
//! precision; `shift_up(a, k)` and `shift_down(a, k)` are a·p^k and a/p^k; `unscale(a, n)` is a divided by the integer
//! n.

use super::harley::HarleySolver;
use super::inverse_frobenius::TauRing;
use super::rings::NewtonRings;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::watch;
use rug::Integer;

/// Below this degree the series alone is faster. Measured by `tools/thresholds.py`.
const LEAST_DEGREE: usize = 700;

/// b is computed to the full precision halved this many times.
const HALVINGS: usize = 4;

/// The number of digits that the method loses, or `None` if the series alone is faster.
///
/// That number is the exponent of p in the degree d, because log(c) = log Norm(a)/d. If it exceeds 2, the unit must
/// also be raised to p-th powers, and the degree must be larger to repay them.
pub fn lost_digits(p: usize, degree: usize) -> Option<u32> {
    let lost = (1..).take_while(|&k| degree.is_multiple_of(p.pow(k))).count();
    let is_faster = p <= 3 && degree >= LEAST_DEGREE * lost.saturating_sub(2).max(1);
    is_faster.then_some(lost as u32)
}

/// The unit 1 + p^v·s.
pub struct PrincipalUnit {
    pub s: Packed,
    pub v: u32,
}

impl PrincipalUnit {
    /// Tr log(1 + p^v·s)/p^v, by the series alone.
    pub fn scaled_log_of_norm(&self, ring: &Zq) -> Result<Integer> {
        Ok(ring.trace(&ring.scaled_log(&self.s, self.v)?))
    }

    /// The unit raised to a power of p, until it is so near 1 that its norm has a d-th root which is 1 mod p². Each
    /// p-th power raises v by 1, so the scaled logarithm stays the same.
    fn raised_for_root(mut self, ring: &Zq, lost: u32) -> Result<Self> {
        while self.v < lost + 2 {
            self.s = ring.scaled_pth_power(&self.s, self.v)?;
            self.v += 1;
        }
        Ok(self)
    }
}

/// b = 1 + p^v·β and c for one unit. Both depend only on the first digits of that unit.
pub struct Hilbert90 {
    c: RootOfNorm,
    beta: Packed,
    /// The digits of β.
    digits: u32,
    /// The [`lost_digits`].
    lost: u32,
    /// The scaled logarithm of the norm to the digits of β, which defines c. It is d·log(c) over a power of p.
    log_of_c_power: Integer,
}

/// c = 1 + p^v·γ. In its methods a = 1 + p^v·s and b = 1 + p^v·β have the same v.
struct RootOfNorm {
    v: u32,
    gamma: Integer,
}

impl Hilbert90 {
    /// Finds b and c for a unit with v ≥ 2. The function `unit` must return that unit in whichever ring it is passed.
    /// The result is `None` if the series alone is faster.
    pub fn new(rings: &NewtonRings, p: usize, unit: impl FnOnce(&Zq) -> PrincipalUnit) -> Result<Option<Self>> {
        let top = &rings.top().ring;
        let d = top.degree();
        let low_rings = &rings.all[..rings.all.len().saturating_sub(HALVINGS)];
        let Some(lost) = lost_digits(p, d) else { return Ok(None) };
        let low = match low_rings.last() {
            Some(last) if last.ring.precision() > lost => &last.ring,
            _ => return Ok(None),
        };
        let a = unit(low).raised_for_root(low, lost)?;
        let log_of_c_power = a.scaled_log_of_norm(low)?;

        // c = exp(log Norm(a)/d). The factors p of d leave c `lost` digits further from 1 than a is.
        let v = a.v - lost;
        let scalars = low.scalars().at(top.precision() + v);
        let scaled_log_c = scalars.unscale(&scalars.integer(&log_of_c_power), &(d / p.pow(lost)).into())?;
        let c = scalars.exp(&scalars.shift_up(&scaled_log_c, v))?.get(0);
        let c = RootOfNorm { v, gamma: (c - 1) / low.p_power(v) };

        let beta = c.beta(rings, low_rings, &low.shift_up(&a.s, lost))?;
        Ok(Some(Self { c, beta, digits: low.precision(), lost, log_of_c_power }))
    }

    /// [`PrincipalUnit::scaled_log_of_norm`] of the unit that was given to [`Hilbert90::new`], to the digits of the
    /// `top` ring less the [`lost_digits`].
    pub fn scaled_log_of_norm(&self, top: &TauRing, unit: PrincipalUnit) -> Result<Integer> {
        let ring = &top.ring;
        let k = self.digits;
        let s = ring.shift_up(&unit.raised_for_root(ring, self.lost)?.s, self.lost);
        let e = self.c.error(top, ring, &s, &ring.pad(&self.beta), k)?;
        drop(s);
        watch::progress(1, 2)?;
        let rest = PrincipalUnit { s: e, v: self.c.v + k };
        Ok(rest.scaled_log_of_norm(ring)? * ring.p_power(k - self.lost) + &self.log_of_c_power)
    }
}

impl RootOfNorm {
    /// The e in the ring `low` with a·σ(b)/(c·b) = 1 + p^(v + k)·e, where β is right to k digits.
    fn error(&self, high: &TauRing, low: &Zq, s: &Packed, beta: &Packed, k: u32) -> Result<Packed> {
        let ring = &high.ring;
        let c = low.p_power(self.v) * &self.gamma + 1;
        // (a·σ(b) − c·b)/p^v = (s + σ(β) + p^v·s·σ(β)) − (γ + c·β). The block frees its terms before the division.
        let difference = {
            let s = ring.cast(s);
            let sigma_beta = high.sigma(beta);
            let cross_term = ring.shift_up(&ring.mul(&s, &sigma_beta), self.v);
            formula!(ring: s + sigma_beta + cross_term - ring.integer(&self.gamma) - ring.scale(beta, &c))
        };
        if !ring.at(k).cast(&difference).is_zero() {
            return Err(Error::Internal("the norm's cocycle does not split"));
        }
        let b = low.add(&low.one(), &low.shift_up(beta, self.v));
        low.unscale(&low.div(&low.shift_down(&difference, k), &b)?, &c)
    }

    /// β to the digits of the last of the `low_rings`.
    ///
    /// Mod p it solves β = (s − γ) + σ(β). Each step then multiplies b by 1 + p^(v + k)·δ, where δ = e + σ(δ).
    fn beta(&self, rings: &NewtonRings, low_rings: &[TauRing], s: &Packed) -> Result<Packed> {
        let solve_mod_p = rings.artin_schreier()?;
        let field = &low_rings[0].ring;
        let mut beta = solve_mod_p(&field.sub(&field.cast(s), &field.integer(&self.gamma)))?;
        let mut solver = HarleySolver::with_solution_mod_p(solve_mod_p);
        for (below, above) in low_rings.iter().zip(&low_rings[1..]) {
            let low = &below.ring;
            let high = &above.ring;
            let k = low.precision();
            let owned = below.clone();
            solver.push(low, Box::new(move |delta| Ok(owned.sigma(delta))));

            let padded = high.pad(&beta);
            let e = self.error(above, low, s, &padded, k)?;
            let delta = solver.solve(&e, high.precision() - k)?;
            let b_delta = low.add(&delta, &low.shift_up(&low.mul(&delta, &beta), self.v));
            beta = high.add(&padded, &high.shift_up(&b_delta, k));
        }
        Ok(beta)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::default_modulus::default_field;
    use crate::runtime::Rng;

    fn field(p: usize, degree: usize) -> Zq {
        default_field(&Zq::prime(p.into(), 1), degree).unwrap()
    }

    #[test]
    fn artin_schreier_equations_are_solved_in_every_small_degree() {
        for p in [2, 3] {
            for degree in (2..70).chain([128, 129, 243]) {
                let field = field(p, degree);
                let rng = &mut Rng::new(1);
                // The minimal polynomial of a random element is dense.
                let dense = field.on_modulus(field.minimal_polynomial(&field.random(rng)).unwrap());
                for field in [field, dense].iter().filter(|field| field.degree() > 1) {
                    let solve = NewtonRings::shared(field, p, 1, &mut |_| Ok(())).unwrap().artin_schreier().unwrap();
                    let image = |x: &Packed| field.sub(x, &field.pow(x, field.p()).unwrap());
                    let e = image(&field.random(rng));
                    assert_eq!(image(&solve(&e).unwrap()), e, "GF({p}^{degree})");
                }
            }
        }
    }

    /// The degrees have from none to four factors p.
    #[test]
    fn hilbert_90_and_the_series_give_one_logarithm() {
        for (p, v, degree) in
            [(2, 4, 701), (2, 4, 702), (2, 4, 712), (2, 4, 1424), (3, 2, 700), (3, 2, 705), (3, 2, 702)]
        {
            for digits in [65, 128, 161] {
                let rings = NewtonRings::shared(&field(p, degree), p, digits, &mut |_| Ok(())).unwrap();
                let ring = &rings.top().ring;
                let s = ring.random(&mut Rng::new(digits.into()));
                let unit = |ring: &Zq| PrincipalUnit { s: ring.cast(&s), v };
                let prepared = Hilbert90::new(&rings, p, unit).unwrap().unwrap();
                let found = prepared.scaled_log_of_norm(rings.top(), unit(ring)).unwrap();
                let difference = found - unit(ring).scaled_log_of_norm(ring).unwrap();
                let modulus = ring.p_power(digits - prepared.lost);
                assert!(difference.is_divisible(&modulus), "GF({p}^{degree}), {digits} digits");
            }
        }
    }
}
