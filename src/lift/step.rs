//! The image of a curve under the lift of Frobenius in a plain ring, without the maps.

use super::formulas::{legendre, mestre, three, velu};
use super::subgroup::ladder::Subgroup;
use crate::algebra::padic::zq::Direction;
use crate::algebra::quotient::Composer;
use crate::algebra::{Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;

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
pub fn frobenius_image(curve: &Curve<Zq>, digits: u32) -> Result<FrobeniusImage> {
    let (curve, multiplier) = Walk::default().step(curve, digits)?;
    Ok(FrobeniusImage { curve, multiplier })
}

/// The curve E^(p), and the scalar by which E → E^(p) acts on differentials.
pub struct FrobeniusImage {
    pub curve: Curve<Zq>,
    pub multiplier: Packed,
}

/// Steps, each from the image of the last. Each curve agrees ever more with σ of the one before, and so does its kernel.
#[derive(Default)]
pub struct Walk {
    last: Option<(Curve<Zq>, Subgroup)>,
    /// The powers of σ(z).
    conjugation: Option<Composer>,
}

impl Walk {
    /// σ of the last curve and of its kernel, for a step in `ring`.
    fn conjugate(&mut self, ring: &Zq, p: usize) -> Result<Option<(Curve<Zq>, Subgroup)>> {
        let last = self.last.take().filter(|last| last.0.ring.precision() == ring.precision());
        let Some((curve, subgroup)) = last.clone().filter(|_| ring.degree() > 1) else { return Ok(last) };
        let powers = match self.conjugation.take().filter(|powers| powers.ring().precision() == ring.precision()) {
            Some(powers) => powers,
            None => Composer::new(ring, &ring.image_of_generator(Direction::Forward)?, ring.degree(), 8 * p)?,
        };
        let powers = self.conjugation.insert(powers);
        let sigma = |c: &Packed| powers.evaluate(&ring.pad(c));
        Ok(Some((curve.map(ring, sigma)?, subgroup.map(sigma)?)))
    }

    /// A curve that has the first `digits` digits of this one, and its kernel.
    fn subgroup(&mut self, mut curve: Curve<Zq>, p: usize, digits: u32) -> Result<&(Curve<Zq>, Subgroup)> {
        let (ring, mut start) = (curve.ring.clone(), None);
        if let Some((near, subgroup)) = self.conjugate(&ring, p)? {
            let differences = near.parameters().into_iter().zip(curve.parameters()).map(|(a, b)| ring.sub(a, b));
            match differences.filter_map(|c| ring.valuation(&c)).min().filter(|&common| common < digits) {
                None => (curve, start) = (near, Some(subgroup)),
                Some(common) => start = (common > 1).then(|| subgroup.cut(common)),
            }
        }
        let subgroup = Subgroup::new(&curve, p, start)?;
        Ok(self.last.insert((curve, subgroup)))
    }

    /// The next [`step`].
    pub fn step(&mut self, curve: &Curve<Zq>, digits: u32) -> Result<(Curve<Zq>, Packed)> {
        let (p, curve) = (curve.small_p()?, guarded(curve, digits)?);
        let ring = &curve.ring.clone();
        match (&curve.legendre, p) {
            (Some(pair), 2) => mestre::image(ring, pair).map(|[a, b]| (Curve::legendre(ring, a, b), ring.int(-2))),
            (None, 3) => three::image(&curve),
            _ => {
                let (curve, subgroup) = self.subgroup(curve, p, digits)?;
                let v = subgroup.polynomial(ring);
                let image = match &curve.legendre {
                    Some(pair) => legendre::image(ring, pair, &v, p)?,
                    None => velu::image(curve, &v, p)?,
                };
                Ok((image, Polys(ring.clone()).coefficient(&v, p / 2)))
            }
        }
    }
}
