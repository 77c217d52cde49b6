//! The kernel of the lift for odd p, without a division polynomial.
//!
//! W = u^n + p·w is the reverse of V. In A = Z_q\[u\]/(W) a point Q of the kernel has x = 1/u, so it has ξ = u·x = 1 on
//! the curve with the coefficients a2·u, a4·u² and a6·u³. Modulo u that is a cusp, on which k·Q has ξ = 1/k². So
//! Montgomery's ladder reaches n·Q and (n + 1)·Q with units for all coordinates, and Newton's method makes their ξ equal.
//!
//! The same serves over Z_p\[z\] with z² = t·z − p, for a curve whose Hasse invariant is z times a unit. There W = u^n + z·w.

use crate::algebra::padic::newton_precisions;
use crate::algebra::quotient::{PackedQuotient, PackedRing};
use crate::algebra::{Poly, Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::kernel::{Operand, Packed};
use crate::runtime::watch;

/// The bytes of an element of A from which the sum and the double of a step each repay a thread.
const SHARED_BYTES: usize = 3000;

/// The kind of curve, which decides the factor of w in W.
#[derive(Clone, Copy)]
enum Reduction {
    Ordinary,
    Supersingular,
}

impl Reduction {
    /// W − u^n, for a `w` of no more digits than the ring.
    fn tail(self, ring: &Zq, w: &Packed) -> Packed {
        match self {
            Self::Ordinary => ring.shift_up(w, 1),
            Self::Supersingular => {
                ring.flat_product(&ring.pad(w), &ring.generator(), 0..w.len() / ring.kronecker_stride())
            }
        }
    }
}

/// The kernel as the flat polynomial w, in a ring whose digits are all right.
#[derive(Clone)]
pub struct Subgroup {
    ring: Zq,
    w: Packed,
    reduction: Reduction,
}

/// The curve on which Q has ξ = 1.
struct Scaled {
    ring: PackedQuotient<Zq>,
    /// a6, a4 and a2 of the curve itself.
    cubic: Vec<Packed>,
}

/// A point with ξ = x/z.
struct Point {
    x: Packed,
    z: Packed,
    /// x and z, ready for products.
    kept: [Operand; 2],
}

impl Scaled {
    /// In A modulo the precision of `base`, for a subgroup of no more digits.
    fn new(base: &Zq, cubic: &[Packed], subgroup: &Subgroup) -> Result<Self> {
        Ok(Self {
            ring: PackedQuotient::with_tail(base, subgroup.reduction.tail(base, &subgroup.w))?,
            cubic: cubic[..3].iter().map(|c| base.cast(c)).collect(),
        })
    }

    fn point(&self, [x, z]: [Packed; 2]) -> Point {
        Point { kept: [&x, &z].map(|a| self.ring.operand(a)), x, z }
    }

    /// `a` times the curve's a2, a4 or a6, which is at a `place` of the cubic, without its power of u.
    fn times(&self, place: usize, a: &Packed) -> Packed {
        self.ring.scalar_mul(a, &self.cubic[place])
    }

    /// For two points, z·z′·(their sum's x and their difference's) is (x·x′ − a4·z·z′)² − 4·a6·z·z′·(s + a2·z·z′),
    /// where s = x·z′ + x′·z. This gives that, and for a double x·x′ + a4·z·z′ and a6·z·z′.
    fn numerator(&self, xx: &Packed, zz: &Packed, s: &Packed) -> [Packed; 3] {
        let r = &self.ring;
        let once = r.times_x(zz);
        let twice = r.times_x(&once);
        let a4_zz = self.times(1, &twice);
        let mut numerator = r.square(&r.sub(xx, &a4_zz));
        let mut a6_zz = r.zero();
        if !self.cubic[0].is_zero() {
            a6_zz = self.times(0, &r.times_x(&twice));
            numerator = r.sub(&numerator, &r.times(4, &r.mul(&a6_zz, &r.add(s, &self.times(2, &once)))));
        }
        [numerator, r.add(xx, &a4_zz), a6_zz]
    }

    /// The sum of two points whose difference is Q.
    fn sum(&self, a: &Point, b: &Point) -> Point {
        let r = &self.ring;
        let [xx, xz, zx, zz] = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, k)| r.product(&a.kept[i], &b.kept[k]));
        let [x, ..] = self.numerator(&xx, &zz, &r.add(&xz, &zx));
        self.point([x, r.square(&r.sub(&xz, &zx))])
    }

    /// The double, whose z is 4·z⁴·f(x/z).
    fn double(&self, a: &Point) -> Point {
        let r = &self.ring;
        let [xx, xz, zz] = [(0, 0), (0, 1), (1, 1)].map(|(i, k)| r.product(&a.kept[i], &a.kept[k]));
        let [x, even, a6_zz] = self.numerator(&xx, &zz, &r.add(&xz, &xz));
        let middle = if self.cubic[2].is_zero() { even } else { r.add(&even, &self.times(2, &r.times_x(&xz))) };
        let mut z = r.mul(&xz, &middle);
        if !a6_zz.is_zero() {
            z = r.add(&z, &r.mul(&a6_zz, &zz));
        }
        self.point([x, r.times(4, &z)])
    }

    /// n·Q and (n + 1)·Q.
    fn halfway(&self) -> Result<[Point; 2]> {
        let (n, one) = (self.ring.degree(), self.ring.one());
        let is_shared = one.bytes() >= SHARED_BYTES;
        let first = self.point([one.clone(), one]);
        let second = self.double(&first);
        let mut pair = [first, second];
        for bit in (0..n.ilog2()).rev() {
            watch::checkpoint()?;
            let doubled = n >> bit & 1;
            let next = |&place: &usize| match place == doubled {
                true => self.double(&pair[doubled]),
                false => self.sum(&pair[0], &pair[1]),
            };
            let both = if is_shared { watch::map(&[0, 1], next) } else { [0, 1].iter().map(next).collect() };
            pair = both.try_into().map_err(|_| Error::Internal("a step of the ladder lost a point"))?;
        }
        Ok(pair)
    }

    /// The coefficient at a `place` of the scaled cubic.
    fn coefficient(&self, place: usize) -> Packed {
        (place..3).fold(self.ring.base().flatten(&self.cubic[place..=place], self.ring.degree()), |a, _| {
            self.ring.times_x(&a)
        })
    }

    /// f(1), and 2·y(Q)·y(P)·z³ for a point P whose ξ is that of P + Q (Okeya and Sakurai).
    fn ordinates(&self, x: &Packed, z: &Packed) -> [Packed; 2] {
        let (r, [a6, a4, a2]) = (&self.ring, &[0, 1, 2].map(|place| self.coefficient(place)));
        let (sum, gap) = (r.add(x, z), r.sub(x, z));
        let rest = r.mul(z, &r.add(&r.mul(a6, z), &r.mul(a2, x)));
        let both = r.add(&r.mul(&sum, &r.add(x, &r.mul(a4, z))), &r.add(&rest, &rest));
        [r.add(&r.add(&r.one(), a2), &r.add(a4, a6)), r.sub(&r.mul(z, &both), &r.mul(x, &r.square(&gap)))]
    }
}

impl Subgroup {
    /// w modulo its factor in W. The points are the zeros of the formal logarithm Σ l_k·s^(2k+1)/(2k + 1), with s² = u.
    ///
    /// Below u^p its l_k are those of (1 + a2·u + a4·u² + a6·u³)^n, and l_n is the Hasse invariant.
    fn start(ring: &Zq, cubic: &[Packed], n: usize, reduction: Reduction) -> Result<Self> {
        let field = ring.at(1);
        let reversed: Vec<_> = cubic.iter().rev().map(|c| field.cast(c)).collect();
        let mut l = vec![field.one()];
        for k in 1..=n {
            watch::checkpoint()?;
            let terms = (1..=k.min(3)).filter(|&i| !reversed[i].is_zero());
            let terms =
                terms.map(|i| field.times(((n + 1) * i) as i64 - k as i64, &field.mul(&reversed[i], &l[k - i])));
            l.push(field.unscale(&terms.fold(field.zero(), |sum, term| field.add(&sum, &term)), &k.into())?);
        }
        let terms = (0..n).map(|k| field.unscale(&l[k], &(2 * k + 1).into())).collect::<Result<Vec<_>>>()?;
        // The last term is l_n·u^n/p, and z² is −p at its first digit.
        let last = match reduction {
            Reduction::Ordinary => l[n].clone(),
            Reduction::Supersingular => field.integer(&-l[n].get(1)),
        };
        let w = field.flat_product(&field.flatten(&terms, n), &field.inv(&last)?, 0..n);
        Ok(Self { ring: field, w, reduction })
    }

    /// The same kernel to fewer digits of w, which suits any curve that agrees with its own to as many.
    pub fn cut(&self, digits: u32) -> Self {
        let ring = self.ring.at(digits.min(self.ring.precision()));
        Self { w: ring.cast(&self.w), ring, ..*self }
    }

    /// The kernel of the conjugate curve under an automorphism of the ring.
    pub fn map(&self, automorphism: impl Fn(&Packed) -> Result<Packed>) -> Result<Self> {
        let images = self.ring.unflatten(&self.w).into_iter().map(|c| Ok(self.ring.cast(&automorphism(&c)?)));
        let images = images.collect::<Result<Vec<_>>>()?;
        Ok(Self { w: self.ring.flatten(&images, images.len()), ring: self.ring.clone(), ..*self })
    }

    /// One step of Newton's method, from `known` digits to at most twice as many. `inverse` passes from one step to the next.
    ///
    /// Q moves by −1/p times the parameter of p·Q, and W by its ξ's change times u·W′ − n·W. With Δ = ξ(n·Q) − ξ((n + 1)·Q)
    /// that moves w by −Δ·(u·w′ − n·w)·f(1)/(p·y(Q)·y(n·Q)).
    fn refined(&self, cubic: &[Packed], [known, digits]: [u32; 2], inverse: &mut Option<Packed>) -> Result<Self> {
        let (low, ring) = (&self.ring, self.ring.at(digits));
        let wide = Scaled::new(&low.at(digits + 1), cubic, self)?;
        let [a, b] = wide.halfway()?;
        let gap = wide.ring.sub(&wide.ring.product(&a.kept[0], &b.kept[1]), &wide.ring.product(&a.kept[1], &b.kept[0]));
        let narrow = Scaled::new(low, cubic, self)?;
        let (r, [x, z, other_z]) = (&narrow.ring, &[&a.x, &a.z, &b.z].map(|c| low.cast(c)));
        let [square, product] = narrow.ordinates(x, z);
        let below = r.mul(&product, other_z);
        let reciprocal = match inverse.take().map(|known| low.pad(&known)) {
            Some(half) => r.mul(&half, &r.sub(&r.int(2), &r.mul(&below, &half))),
            None => r.inv(&below)?,
        };
        let weights = (0..self.w.len()).map(|i| (r.degree() - i / r.stride()).into());
        let slope = low.n().mul_entries(&self.w, &low.n().pack(self.w.len(), weights));
        let change = r.formula(&[(2, &[&low.shift_down(&gap, known + 1), &slope, &square, &r.square(z), &reciprocal])]);
        *inverse = Some(reciprocal);
        Ok(Self { w: ring.add(&ring.pad(&self.w), &ring.shift_up(&change, known)), ring, ..*self })
    }

    /// The kernel for a curve with ordinary reduction, whose W has all the digits of the curve's ring.
    pub fn new(curve: &Curve<Zq>, p: usize, start: Option<Self>) -> Result<Self> {
        let (cubic, digits) = (curve.cubic()?, (curve.ring.precision() - 1).max(1));
        let mut subgroup = start.map_or_else(|| Self::start(&curve.ring, &cubic, p / 2, Reduction::Ordinary), Ok)?;
        let (rungs, mut inverse) = (newton_precisions(digits), None);
        let first = rungs.iter().rposition(|&rung| rung <= subgroup.ring.precision()).unwrap_or(0);
        subgroup = subgroup.cut(rungs[first]);
        for &rung in &rungs[first + 1..] {
            watch::progress(subgroup.ring.precision() as usize, digits as usize)?;
            subgroup = subgroup.refined(&cubic, [subgroup.ring.precision(), rung], &mut inverse)?;
        }
        Ok(subgroup)
    }

    /// The start of [`Subgroup::new`] for a curve over Z_p\[z\] with supersingular reduction.
    pub fn supersingular_start(curve: &Curve<Zq>, p: usize) -> Result<Self> {
        let cubic = curve.cubic()?;
        Self::start(&curve.ring, &cubic, p / 2, Reduction::Supersingular)?.refined(&cubic, [0, 1], &mut None)
    }

    /// V, over a ring with at most one digit more than w has.
    pub fn polynomial(&self, ring: &Zq) -> Poly<Zq> {
        let tail = ring.unflatten(&self.reduction.tail(ring, &self.w));
        Polys(ring.clone()).trim([ring.one()].into_iter().chain(tail.into_iter().rev()).collect())
    }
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
                    let found = Subgroup::new(&curve, p, None).unwrap().polynomial(&ring);
                    assert_eq!(found, subgroup::canonical(&curve, p).unwrap(), "p = {p}, degree {degree}");
                }
            }
        }
    }
}
