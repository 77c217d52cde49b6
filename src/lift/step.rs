//! One step E → E^(p) of the AGM sequence over Z_q: the image and the multiplier, without the maps (Carls, Algorithm
//! 5.2).
//!
//! The curve has ordinary reduction. For p = 2 it must have the form y² = x(x − a²)(x − b²) of `formulas/mestre.rs`.
//! Let σ be the Frobenius automorphism of Z_q. Along a sequence, each curve agrees with σ of its predecessor to one
//! more digit than the last did (Theorem 2.3), and the same holds for their kernels. So Newton's method for a kernel
//! (`subgroup/newton.rs`) starts from σ of the previous kernel. That saves most of its steps, and all of them once the
//! sequence has converged.
//!
//! In the code, `pad` appends zero digits to a value of lower precision.

use super::formulas::{self, mestre, three, velu};
use super::precision::at_precision;
use super::subgroup::CanonicalSubgroup;
use crate::algebra::padic::zq::Direction;
use crate::algebra::quotient::Composer;
use crate::algebra::{Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;

/// The table of σ is sized for this many steps, of p compositions each.
const EXPECTED_STEPS: usize = 8;

/// The curve E^(p), and the scalar by which E → E^(p) acts on differentials.
pub struct FrobeniusImage {
    pub curve: Curve<Zq>,
    pub multiplier: Packed,
}

/// E^(p) and the multiplier, both right to `digits` digits, in a ring that may have more.
///
/// The digits of the curve above those of its ring are taken as zero.
pub fn frobenius_image(curve: &Curve<Zq>, digits: u32) -> Result<FrobeniusImage> {
    AgmSteps::default().step(curve, digits)
}

/// The state that is kept between consecutive steps, each of which starts from the image of the previous one.
#[derive(Default)]
pub struct AgmSteps {
    last: Option<CurveWithKernel>,
    /// The powers of σ(z), for the generator z of Z_q.
    sigma: Option<Composer>,
}

struct CurveWithKernel {
    curve: Curve<Zq>,
    kernel: CanonicalSubgroup,
}

impl AgmSteps {
    /// The next [`frobenius_image`].
    pub fn step(&mut self, curve: &Curve<Zq>, digits: u32) -> Result<FrobeniusImage> {
        let p = curve.small_p()?;
        // A curve has a `legendre` pair if it was given as y² = x(x − a)(x − b).
        let guard = match &curve.legendre {
            _ if p == 2 => mestre::GUARD_DIGITS,
            // Theorem 3.1 divides by units only.
            Some(_) => 0,
            None => velu::IMAGE_GUARD_DIGITS,
        };
        let curve = at_precision(curve, digits + guard)?;
        let ring = curve.ring.clone();
        match (&curve.legendre, p) {
            (Some(squares), 2) => {
                Ok(FrobeniusImage { curve: mestre::image(&ring, squares)?, multiplier: ring.int(mestre::MULTIPLIER) })
            }
            (None, 3) => {
                let (curve, multiplier) = three::image(&curve)?;
                Ok(FrobeniusImage { curve, multiplier })
            }
            _ => {
                let next = self.with_kernel(curve, p, digits)?;
                let v = next.kernel.polynomial(&ring);
                let image = formulas::image(&next.curve, &v, p)?;
                self.last = Some(next);
                Ok(FrobeniusImage { curve: image, multiplier: Polys(ring).coefficient(&v, p / 2) })
            }
        }
    }

    /// The kernel of the lift, together with the curve that it belongs to. That curve agrees with the given one modulo
    /// p^digits, but may differ in the guard digits.
    fn with_kernel(&mut self, mut curve: Curve<Zq>, p: usize, digits: u32) -> Result<CurveWithKernel> {
        let mut start = None;
        if let Some(near) = self.conjugate_of_last(&curve.ring, p)? {
            let common = common_digits(&near.curve, &curve);
            if common >= digits {
                // The two curves differ only in guard digits, and the kernel of the conjugate is known.
                curve = near.curve;
                start = Some(near.kernel);
            } else if common > 1 {
                start = Some(near.kernel.truncated(common));
            }
        }
        let kernel = CanonicalSubgroup::new(&curve, p, start)?;
        Ok(CurveWithKernel { curve, kernel })
    }

    /// σ of the last curve and of its kernel, if the last step was in the same `ring`.
    fn conjugate_of_last(&mut self, ring: &Zq, p: usize) -> Result<Option<CurveWithKernel>> {
        let last = match self.last.take() {
            Some(last) if last.curve.ring.precision() == ring.precision() => last,
            _ => return Ok(None),
        };
        if ring.degree() == 1 {
            return Ok(Some(last));
        }
        let powers = match self.sigma.take() {
            Some(powers) if powers.ring().precision() == ring.precision() => powers,
            _ => Composer::new(ring, &ring.image_of_generator(Direction::Forward)?, ring.degree(), EXPECTED_STEPS * p)?,
        };
        let powers = self.sigma.insert(powers);
        let sigma = |c: &Packed| powers.evaluate(&ring.pad(c));
        Ok(Some(CurveWithKernel { curve: last.curve.map(ring, sigma)?, kernel: last.kernel.conjugate(sigma)? }))
    }
}

/// The digits to which two curves over one ring agree.
fn common_digits(first: &Curve<Zq>, second: &Curve<Zq>) -> u32 {
    let ring = &first.ring;
    let pairs = first.parameters().into_iter().zip(second.parameters());
    // A difference that is zero has no valuation. If all are zero, the curves agree to the full precision.
    pairs.filter_map(|(a, b)| ring.valuation(&ring.sub(a, b))).min().unwrap_or(ring.precision())
}
