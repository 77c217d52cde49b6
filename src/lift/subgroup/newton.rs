//! The canonical subgroup of a curve over Z_q, for odd p, by Newton's method and without a division polynomial.
//!
//! The canonical subgroup is the kernel of the lift of Frobenius, of order p. Let n = (p − 1)/2. The kernel polynomial
//! V is the reverse of W = u^n + p·w, whose roots are the u = 1/x(Q) for the nonzero points Q of the subgroup. The
//! unknown is the polynomial w, of degree below n. A point has order p where n·Q = −(n + 1)·Q. `ladder.rs` gives both
//! multiples at all the roots of W at once, in the coordinate ξ = u·x of a curve y² = f(ξ). Let
//! Δ = ξ(n·Q) − ξ((n + 1)·Q).
//!
//! Newton's step moves Q by −1/p times the parameter of p·Q, and so moves W by the change of ξ times u·W′ − n·W. In
//! terms of w the step is
//!
//! ```text
//! w → w + Δ·(n·w − u·w′)·f(1)/(p·y(Q)·y(n·Q)),
//! ```
//!
//! which doubles the digits of w. A step costs O(log p) products modulo W.
//!
//! The same method works over Z_p\[π\] with π² = t·π − p, where t is the trace of Frobenius, for a supersingular curve
//! whose Hasse invariant is π times a unit. There W = u^n + π·w.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `cast` brings a value to the precision of a ring, by
//! truncating it or by appending zero digits; `pad` appends zero digits to a value of lower precision; `shift_up(a, k)`
//! and `shift_down(a, k)` are a·p^k and a/p^k; `n()` is the arithmetic of plain vectors and polynomials modulo the same
//! power of p; `unscale(a, n)` is a divided by the integer n.

use super::ladder::{ConsecutiveMultiples, ScaledCurve};
use crate::algebra::padic::newton_precisions;
use crate::algebra::quotient::PackedRing;
use crate::algebra::{Poly, Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;
use crate::lift::cubic::MonicCubic;
use crate::runtime::watch;

/// The kind of curve, which decides the factor of w in W.
#[derive(Clone, Copy)]
enum SpecialFibre {
    Ordinary,
    Supersingular,
}

/// The subgroup, to some digits.
#[derive(Clone)]
pub struct CanonicalSubgroup {
    /// The ring whose precision is the number of correct digits of w.
    ring: Zq,
    /// w as one vector, in which its coefficients lie end to end. `flatten` and `unflatten` convert to and from this
    /// form.
    w: Packed,
    fibre: SpecialFibre,
}

impl CanonicalSubgroup {
    /// The subgroup, with W correct to the precision of the curve's ring. Without a `start` the reduction must be
    /// ordinary.
    pub fn new(curve: &Curve<Zq>, p: usize, start: Option<Self>) -> Result<Self> {
        let cubic = MonicCubic::of(curve)?;
        let start = match start {
            Some(start) => start,
            None => Self::from_formal_logarithm(&curve.ring, &cubic, p / 2, SpecialFibre::Ordinary)?,
        };
        // W has one digit more than w.
        let digits = (curve.ring.precision() - 1).max(1);
        let precisions = newton_precisions(digits);
        // Begin at the highest of these precisions that `start` has. The first is one digit, which every start has.
        let first = precisions.iter().rposition(|&k| k <= start.ring.precision()).unwrap_or(0);
        let mut subgroup = start.truncated(precisions[first]);
        let mut inverse = None;
        for &next in &precisions[first + 1..] {
            let known = subgroup.ring.precision();
            watch::progress(known as usize, digits as usize)?;
            subgroup = subgroup.newton_step(&cubic, known, next, &mut inverse)?;
        }
        Ok(subgroup)
    }

    /// The start of [`CanonicalSubgroup::new`] for a curve over Z_p\[π\] with supersingular reduction.
    pub fn supersingular_start(curve: &Curve<Zq>, p: usize) -> Result<Self> {
        let cubic = MonicCubic::of(curve)?;
        // The logarithm gives w modulo π, which is half a digit. One step makes that a whole one.
        let start = Self::from_formal_logarithm(&curve.ring, &cubic, p / 2, SpecialFibre::Supersingular)?;
        let (known, digits) = (0, 1);
        start.newton_step(&cubic, known, digits, &mut None)
    }

    /// V, over a ring with at most one digit more than w has.
    pub fn polynomial(&self, ring: &Zq) -> Poly<Zq> {
        let mut v = ring.unflatten(&self.tail(ring));
        v.push(ring.one());
        v.reverse();
        Polys(ring.clone()).trim(v)
    }

    /// The same subgroup with w truncated to `digits` digits. It is a valid start for any curve that agrees with this
    /// subgroup's curve to that many digits.
    pub fn truncated(&self, digits: u32) -> Self {
        let ring = self.ring.at(digits.min(self.ring.precision()));
        Self { w: ring.cast(&self.w), ring, fibre: self.fibre }
    }

    /// The subgroup of the conjugate curve under an automorphism of the ring.
    pub fn conjugate(&self, automorphism: impl Fn(&Packed) -> Result<Packed>) -> Result<Self> {
        let mut images = Vec::new();
        for c in self.ring.unflatten(&self.w) {
            images.push(self.ring.cast(&automorphism(&c)?));
        }
        Ok(Self { w: self.ring.flatten(&images, images.len()), ring: self.ring.clone(), fibre: self.fibre })
    }

    /// W − u^n, in a ring of no fewer digits than w has.
    fn tail(&self, ring: &Zq) -> Packed {
        match self.fibre {
            SpecialFibre::Ordinary => ring.shift_up(&self.w, 1),
            SpecialFibre::Supersingular => {
                let n = self.w.len() / ring.kronecker_stride();
                ring.flat_product(&ring.pad(&self.w), &ring.generator(), 0..n)
            }
        }
    }

    /// The first digit of w: w mod p, or w mod π in the supersingular case. The points of the subgroup are the zeros of
    /// the formal logarithm Σ l_k·s^(2k+1)/(2k + 1), with s² = u.
    ///
    /// After division by s, its term k = n is l_n·u^n/p, where l_n is the Hasse invariant. So W is about
    /// u^n + (p/l_n)·Σ_(k<n) l_k·u^k/(2k + 1).
    fn from_formal_logarithm(ring: &Zq, cubic: &MonicCubic<Packed>, n: usize, fibre: SpecialFibre) -> Result<Self> {
        let field = ring.at(1);
        let l = logarithm_coefficients(&field, cubic, n)?;
        let terms = (0..n).map(|k| field.unscale(&l[k], &(2 * k + 1).into())).collect::<Result<Vec<_>>>()?;
        let divisor = match fibre {
            SpecialFibre::Ordinary => l[n].clone(),
            // l_n = λ·π, and π² is −p at its first digit. So p/l_n = π/(−λ).
            SpecialFibre::Supersingular => field.integer(&-l[n].get(1)),
        };
        let w = field.flat_product(&field.flatten(&terms, n), &field.inv(&divisor)?, 0..n);
        Ok(Self { ring: field, w, fibre })
    }

    /// One step, from `known` digits to at most twice as many. `last_inverse` passes the inverse of the denominator
    /// from one step to the next.
    fn newton_step(
        &self,
        cubic: &MonicCubic<Packed>,
        known: u32,
        digits: u32,
        last_inverse: &mut Option<Packed>,
    ) -> Result<Self> {
        // Δ needs one guard digit, for its division by p. The other factors need only the digits that w has.
        let low = &self.ring;
        let guarded = low.at(digits + 1);
        let guarded_curve = ScaledCurve::new(&guarded, cubic, self.tail(&guarded))?;
        let ConsecutiveMultiples { lower, upper } = guarded_curve.middle_multiples()?;
        // With n·Q = (x : z) and (n + 1)·Q = (x′ : z′), this is zz′·Δ/p^(known + 1).
        let error = low.shift_down(&guarded_curve.cross_difference(&lower, &upper), known + 1);

        let low_curve = ScaledCurve::new(low, cubic, self.tail(low))?;
        let k = &low_curve.ring;
        let MonicCubic { a2, a4, a6 } = low_curve.scaled_cubic();
        let x = low.cast(&lower.x);
        let z = low.cast(&lower.z);
        let f_at_one = formula!(k: k.one() + a2 + a4 + a6);
        // 2·y(Q)·y(n·Q)·z³, from ξ(Q) = 1 and ξ((n + 1)·Q) = ξ(n·Q) (Okeya and Sakurai 2001).
        let half_term = formula!(k: z*(a6*z + a2*x));
        let ordinates = formula!(k: z*((x + z)*(x + a4*z) + half_term + half_term) - x*(x - z)^2);
        let denominator = k.mul(&ordinates, &low.cast(&upper.z));
        let inverse = match last_inverse.take() {
            Some(last) => {
                let i = low.pad(&last);
                formula!(k: i*(2 - denominator*i))
            }
            None => k.inv(&denominator)?,
        };

        // n·w − u·w′ has the coefficients (n − i)·w_i.
        let weights = (0..self.w.len()).map(|entry| (k.degree() - entry / k.stride()).into());
        let weighted_w = low.n().mul_entries(&self.w, &low.n().pack(self.w.len(), weights));
        let correction = formula!(k: 2*error*weighted_w*f_at_one*z^2*inverse);
        *last_inverse = Some(inverse);

        let ring = low.at(digits);
        let w = ring.add(&ring.pad(&self.w), &ring.shift_up(&correction, known));
        Ok(Self { ring, w, fibre: self.fibre })
    }
}

/// l_0, …, l_n mod p. They are the first coefficients of L = g^n, where g = 1 + a2·u + a4·u² + a6·u³.
///
/// Up to sign, the invariant differential is g^(−1/2)·ds, with x = 1/s² = 1/u. And g^(−1/2) = g^n/g^(p/2), where
/// g^(p/2) ≡ 1 modulo p and u^p.
///
/// From g·L′ = n·g′·L comes k·l_k = Σ_i ((n + 1)·i − k)·g_i·l_(k−i).
fn logarithm_coefficients(field: &Zq, cubic: &MonicCubic<Packed>, n: usize) -> Result<Vec<Packed>> {
    let MonicCubic { a2, a4, a6 } = &cubic.map(|c| field.cast(c));
    let mut l = vec![field.one()];
    for k in 1..=n {
        watch::checkpoint()?;
        let mut sum = field.zero();
        for (i, g_i) in [(1, a2), (2, a4), (3, a6)] {
            if i <= k && !g_i.is_zero() {
                let weight = ((n + 1) * i) as i64 - k as i64;
                sum = field.add(&sum, &field.times(weight, &field.mul(g_i, &l[k - i])));
            }
        }
        l.push(field.unscale(&sum, &k.into())?);
    }
    Ok(l)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{AnyRing, Field};
    use crate::lift::subgroup;
    use crate::runtime::Rng;

    #[test]
    fn the_ladder_finds_the_factor_of_the_division_polynomial() {
        let mut rng = Rng::new(3);
        for (p, degree, digits) in
            [(3, 1, 9), (3, 4, 2), (5, 1, 30), (5, 3, 7), (7, 2, 1), (13, 2, 12), (47, 1, 5), (37, 3, 4)]
        {
            let field = AnyRing::default_field(&p.into(), &degree.into(), "z").unwrap();
            let ring = field.finite().unwrap().as_zq().at(digits);
            for zeros in [&[][..], &[0, 1, 2], &[0, 2, 4], &[3]] {
                let a = std::array::from_fn(|k| if zeros.contains(&k) { ring.zero() } else { ring.random(&mut rng) });
                let curve = Curve::new(&ring, a);
                if curve.map(&ring.at(1), |c| Ok(ring.at(1).cast(c))).unwrap().require_ordinary().is_ok() {
                    let found = CanonicalSubgroup::new(&curve, p, None).unwrap().polynomial(&ring);
                    assert_eq!(found, subgroup::by_hensel(&curve, p).unwrap(), "p = {p}, degree {degree}");
                }
            }
        }
    }
}
