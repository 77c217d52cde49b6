//! The logarithm to a base of order p, over a field of characteristic p (Smart 1999; Satoh and Araki 1998;
//! Silverman, XI.6.5).
//!
//! Lift the curve and a point P of order p to Z_q, the unramified extension of Z_p whose residue field is the given
//! field of q elements. Then p·P reduces to zero, and so has a parameter t = −x/y in the formal group
//! (`local/formal_group.rs`). The map P → t(p·P)/p mod p is a homomorphism to the additive group, where a logarithm is
//! a quotient. The map is zero if the lifted curve is the canonical lift, so the lift is chosen at random. The cost is
//! two multiples by p.

use crate::algebra::{AnyRing, Element, Field, FiniteField, Ring, Scalar};
use crate::curve::{Affine, AnyPoint, Curve};
use crate::error::{Error, Result};
use crate::runtime::Rng;
use rug::Integer;

/// The number of random lifts that are tried. Each is canonical mod p² with a chance of about 1/q.
const LIFTS: usize = 64;

/// The p-adic precision of the lift. The value t/p mod p needs two digits of t, and the third digit is spare.
const DIGITS: u32 = 3;

/// t(p·P)/p mod p.
fn additive_image(curve: &Curve<AnyRing>, p: &Integer, point: Affine<Element>) -> Result<Element> {
    let k = &curve.ring;
    match curve.times(p, &AnyPoint::Affine(point))? {
        AnyPoint::Formal { t, .. } | AnyPoint::NearZero { t } => k.reduce(&k.unscale(&t, p)?),
        AnyPoint::Zero | AnyPoint::Affine(_) => Ok(k.residue_field()?.zero()),
    }
}

impl Curve<FiniteField> {
    /// The n with n·base = target, for two points of order p.
    pub(super) fn log_by_lift(&self, target: &Affine<Scalar>, base: &Affine<Scalar>) -> Result<Integer> {
        let p = self.ring.p();
        // Then target = ±base.
        if target.x == base.x {
            return Ok(if target == base { 1.into() } else { p.clone() - 1u32 });
        }
        let field = AnyRing::of_field(&self.ring)?;
        let k = field.unramified(&DIGITS.into())?;
        let mut rng = Rng::new(0);
        let mut random_lift = |c: &Scalar| -> Result<Element> {
            Ok(k.add(&k.lift(&c.clone().into())?, &k.scale(&k.random(&mut rng)?, p)))
        };
        for _ in 0..LIFTS {
            let a1 = random_lift(&self.a1)?;
            let a2 = random_lift(&self.a2)?;
            let a3 = random_lift(&self.a3)?;
            let target = target.try_map(&mut random_lift)?;
            let base = base.try_map(&mut random_lift)?;

            // Choose a4 and a6, on which the equation depends linearly, so that both lifted points lie on the curve.
            let mut curve = Curve::new(&k, [a1, a2, a3, k.zero(), k.zero()]);
            let at_target = curve.equation_at(&target);
            let at_base = curve.equation_at(&base);
            curve.a4 = formula!(k: (at_target - at_base)/(target.x - base.x))?;
            curve.a6 = formula!(k: at_target - curve.a4*target.x);

            let numerator = additive_image(&curve, p, target)?;
            let denominator = additive_image(&curve, p, base)?;
            if let Ok(log) = field.div(&numerator, &denominator) {
                return Ok(self.ring.constant(log.scalar()));
            }
        }
        Err(Error::Internal("every lift was the canonical one"))
    }
}
