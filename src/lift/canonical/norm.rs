//! The logarithm of the norm of a unit a = 1 + p^v·s, in a large ring on the Teichmüller modulus.
//!
//! By Hilbert's Theorem 90, a is c·b/σ(b) for a constant c. Newton's method finds b and c to a small part of the digits.
//! Then a·σ(b)/(c·b) has the norm of a over c^d, and is so near 1 that a few terms give its logarithm.

use super::harley::Solver;
use super::inverse_frobenius::{Rung, Workspace};
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::watch;
use rug::Integer;

/// Below this degree the series alone is faster.
const LEAST_DEGREE: usize = 700;

/// b has the digits of the rung that is this far below the top.
const DEPTH: usize = 4;

/// The factors p of the degree, if the degree repays this method. The d-th root c costs that many digits, and up to as many
/// p-th powers.
pub fn lost_digits(p: usize, degree: usize) -> Option<u32> {
    let lost = (1..).take_while(|&k| degree.is_multiple_of(p.pow(k))).count();
    (p <= 3 && degree >= LEAST_DEGREE * lost.saturating_sub(2).max(1)).then_some(lost as u32)
}

/// Tr log(1 + p^v·s)/p^v, by the series alone.
pub fn by_series(ring: &Zq, s: &Packed, v: u32) -> Result<Integer> {
    Ok(ring.trace(&ring.scaled_log(s, v)?))
}

/// The unit c = 1 + p^v·γ, for an a = 1 + p^v·s.
struct Constant {
    v: u32,
    gamma: Integer,
}

impl Constant {
    /// The e in the ring `low` with a·σ(b)/(c·b) = 1 + p^(v + k)·e, where b = 1 + p^v·β is right to k digits of β.
    fn excess(&self, high: &Rung, low: &Zq, [s, beta]: [&Packed; 2], k: u32) -> Result<Packed> {
        let (ring, c) = (&high.ring, low.p_power(self.v) * &self.gamma + 1);
        let (s, image) = (ring.cast(s), high.sigma(beta));
        let above = ring.add(&ring.add(&s, &image), &ring.shift_up(&ring.mul(&s, &image), self.v));
        let below = ring.add(&ring.integer(&self.gamma), &ring.scale(beta, &c));
        let difference = ring.sub(&above, &below);
        drop((s, image, above, below));
        if !ring.at(k).cast(&difference).is_zero() {
            return Err(Error::Internal("the norm's cocycle does not split"));
        }
        let b = low.add(&low.one(), &low.shift_up(beta, self.v));
        low.unscale(&low.div(&low.shift_down(&difference, k), &b)?, &c)
    }

    /// β to the digits of a rung. Each step multiplies b by 1 + p^(v + k)·δ, where δ = e + σ(δ).
    fn beta(&self, workspace: &Workspace, rungs: &[Rung], s: &Packed) -> Result<Packed> {
        let base = workspace.artin_schreier()?;
        let field = &rungs[0].ring;
        let mut beta = base(&field.sub(&field.cast(s), &field.integer(&self.gamma)))?;
        let mut solver = Solver::with_base(base);
        for pair in rungs.windows(2) {
            let (rung, low, high, k) = (pair[0].clone(), &pair[0].ring, &pair[1].ring, pair[0].ring.precision());
            solver.push(low, Box::new(move |delta| Ok(rung.sigma(delta))));
            let padded = high.pad(&beta);
            let delta = solver.solve(&self.excess(&pair[1], low, [s, &padded], k)?, high.precision() - k)?;
            let step = low.add(&delta, &low.shift_up(&low.mul(&delta, &beta), self.v));
            beta = high.add(&padded, &high.shift_up(&step, k));
        }
        Ok(beta)
    }
}

/// b and c for one unit. They depend only on its first digits.
pub struct Splitting {
    constant: Constant,
    beta: Packed,
    /// The digits of β.
    digits: u32,
    lost: u32,
    /// The result to that many digits, which is d·log(c) over a power of p.
    estimate: Integer,
}

/// The s′ of a p-th power of 1 + p^v·s whose norm has a d-th root that is 1 mod p², and its v. The scaled logarithm stays.
fn raised(ring: &Zq, s: Packed, v: u32, lost: u32) -> Result<(Packed, u32)> {
    let last = v.max(lost + 2);
    Ok(((v..last).try_fold(s, |s, v| ring.scaled_pth_power(&s, v))?, last))
}

impl Splitting {
    /// For the unit 1 + p^v·s with v ≥ 2, where `unit` gives s in a ring and v. There is none if the series alone is faster.
    pub fn new(workspace: &Workspace, p: usize, unit: impl FnOnce(&Zq) -> (Packed, u32)) -> Result<Option<Self>> {
        let rungs = &workspace.rungs[..workspace.rungs.len().saturating_sub(DEPTH)];
        let d = workspace.top().ring.degree();
        let (Some(lost), Some(Rung { ring: low, .. })) = (lost_digits(p, d), rungs.last()) else { return Ok(None) };
        if low.precision() <= lost {
            return Ok(None);
        }
        let (s, v) = unit(low);
        let (s, v) = raised(low, s, v, lost)?;
        let (estimate, v) = (by_series(low, &s, v)?, v - lost);
        let scalars = low.scalars().at(workspace.top().ring.precision() + v);
        let quotient = scalars.unscale(&scalars.integer(&estimate), &(d / p.pow(lost)).into())?;
        let gamma = (scalars.exp(&scalars.shift_up(&quotient, v))?.get(0) - 1) / low.p_power(v);
        let constant = Constant { v, gamma };
        let beta = constant.beta(workspace, rungs, &low.shift_up(&s, lost))?;
        Ok(Some(Self { constant, beta, digits: low.precision(), lost, estimate }))
    }

    /// Tr log(1 + p^v·s)/p^v for that unit, to the digits of the `top` rung less the [`lost_digits`].
    pub fn trace_of_log(&self, top: &Rung, s: Packed, v: u32) -> Result<Integer> {
        let (ring, k) = (&top.ring, self.digits);
        let s = ring.shift_up(&raised(ring, s, v, self.lost)?.0, self.lost);
        let excess = self.constant.excess(top, ring, [&s, &ring.pad(&self.beta)], k)?;
        drop(s);
        watch::progress(1, 2)?;
        Ok(by_series(ring, &excess, self.constant.v + k)? * ring.p_power(k - self.lost) + &self.estimate)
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
        for (p, degree) in
            [2, 3].into_iter().flat_map(|p| (2..70).chain([128, 129, 243]).map(move |degree| (p, degree)))
        {
            let (field, rng) = (field(p, degree), &mut Rng::new(1));
            // The minimal polynomial of a random element is dense.
            let dense = field.on_modulus(field.minimal_polynomial(&field.random(rng)).unwrap());
            for field in [field, dense].iter().filter(|field| field.degree() > 1) {
                let solve = Workspace::shared(field, p, 1, &mut |_| Ok(())).unwrap().artin_schreier().unwrap();
                let image = |x: &Packed| field.sub(x, &field.pow(x, field.p()).unwrap());
                let e = image(&field.random(rng));
                assert_eq!(image(&solve(&e).unwrap()), e, "GF({p}^{degree})");
            }
        }
    }

    /// The degrees have from none to four factors p.
    #[test]
    fn the_splitting_and_the_series_give_one_logarithm() {
        for (p, v, degree) in
            [(2, 4, 701), (2, 4, 702), (2, 4, 712), (2, 4, 1424), (3, 2, 700), (3, 2, 705), (3, 2, 702)]
        {
            for digits in [65, 128, 161] {
                let workspace = Workspace::shared(&field(p, degree), p, digits, &mut |_| Ok(())).unwrap();
                let (top, ring) = (workspace.top(), &workspace.top().ring);
                let s = ring.random(&mut Rng::new(digits.into()));
                let splitting = Splitting::new(&workspace, p, |low| (low.cast(&s), v)).unwrap().unwrap();
                let difference = splitting.trace_of_log(top, s.clone(), v).unwrap() - by_series(ring, &s, v).unwrap();
                assert!(
                    difference.is_divisible(&ring.p_power(digits - splitting.lost)),
                    "GF({p}^{degree}), {digits} digits"
                );
            }
        }
    }
}
