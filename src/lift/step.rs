//! The image of a curve under the lift of Frobenius in a plain ring, without the maps.

use super::ladder::Subgroup;
use super::{legendre, mestre, three, velu};
use crate::algebra::{Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;
use std::collections::VecDeque;

/// The most memory that a walk gives to the kernels of earlier steps.
const KEPT_BYTES: f64 = 100e6;

/// The curve in a plain ring, padded so that its image is right to `digits` digits.
pub(super) fn guarded(curve: &Curve<Zq>, digits: u32) -> Result<Curve<Zq>> {
    let guard = match &curve.legendre {
        _ if *curve.ring.p() == 2 => mestre::GUARD_DIGITS,
        Some(_) => 0,
        None => velu::GUARD_DIGITS,
    };
    let ring = curve.ring.at(digits + guard);
    curve.map(&ring, |c| Ok(ring.cast(c)))
}

/// E^(p) and the multiplier of E → E^(p), both right to `digits` digits, in a ring with more.
///
/// The curve has ordinary reduction, and for p = 2 Mestre's model. Its digits above those of its ring are taken as zero.
pub fn step(curve: &Curve<Zq>, digits: u32) -> Result<(Curve<Zq>, Packed)> {
    Walk::new(1).step(curve, digits)
}

/// Steps, each from the image of the last. Curves that are d steps apart agree ever more, and so do their kernels.
pub struct Walk {
    /// The steps still to come.
    left: usize,
    /// The last d curves, each with its kernel if a later step has a use for it.
    earlier: VecDeque<Option<(Curve<Zq>, Subgroup)>>,
}

impl Walk {
    pub fn new(steps: usize) -> Self {
        Self { left: steps, earlier: VecDeque::new() }
    }

    /// The kernel of d steps ago, to the digits that it has in common with this curve's.
    fn recall(&mut self, curve: &Curve<Zq>) -> Option<Subgroup> {
        let (old, subgroup) = self.earlier.pop_front()??;
        let differences = old.a.iter().zip(&curve.a).map(|(a, b)| curve.ring.sub(&curve.ring.cast(a), b));
        let common = differences.filter_map(|c| curve.ring.valuation(&c)).min().unwrap_or(u32::MAX);
        (common > 1).then(|| subgroup.cut(common))
    }

    fn subgroup(&mut self, curve: &Curve<Zq>, p: usize) -> Result<Subgroup> {
        let (ring, d) = (&curve.ring, curve.ring.degree());
        let start = if self.earlier.len() == d { self.recall(curve) } else { None };
        let subgroup = Subgroup::new(curve, p, start)?;
        let is_kept = self.left >= d && (d * p) as f64 * ring.bytes_at(ring.precision().into()) < KEPT_BYTES;
        self.earlier.push_back(is_kept.then(|| (curve.clone(), subgroup.clone())));
        Ok(subgroup)
    }

    /// The next [`step`].
    pub fn step(&mut self, curve: &Curve<Zq>, digits: u32) -> Result<(Curve<Zq>, Packed)> {
        let (p, curve) = (curve.small_p()?, guarded(curve, digits)?);
        let ring = &curve.ring;
        self.left = self.left.saturating_sub(1);
        match (&curve.legendre, p) {
            (Some(pair), 2) => mestre::image(ring, pair).map(|[a, b]| (Curve::legendre(ring, a, b), ring.int(-2))),
            (None, 3) => three::image(&curve),
            (pair, _) => {
                let v = self.subgroup(&curve, p)?.polynomial(ring);
                let image = match pair {
                    Some(pair) => legendre::image(ring, pair, &v, p)?,
                    None => velu::image(&curve, &v, p)?,
                };
                Ok((image, Polys(ring.clone()).coefficient(&v, p / 2)))
            }
        }
    }
}
