//! The lift of Frobenius: which formulas, in which ring, and to how many digits.

use super::formulas::{legendre, mestre, velu, velu_even};
use super::step::{frobenius_image, guarded};
use super::subgroup::ladder::Subgroup;
use super::subgroup::{self, GivenKernel};
use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Element, Place, Poly, Ring, Zq};
use crate::curve::{Curve, Isogeny, small_p};
use crate::error::{CurveError, Error, LiftError, Result};
use crate::kernel::Packed;
use crate::runtime::watch;
use rug::{Integer, Rational};

fn isogeny<R: Ring>(curve: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Isogeny<R>> {
    match &curve.legendre {
        Some(pair) => legendre::isogeny(curve, pair, v, p),
        None => velu::isogeny(curve, v, p),
    }
}

/// Fails unless the p-adic curve has a canonical lift of Frobenius, and gives p.
pub(super) fn require_ordinary(curve: &Curve<AnyRing>) -> Result<usize> {
    let Some(p) = curve.ring.prime().filter(|_| curve.ring.is_local()) else {
        return Err(LiftError::NotPadic(curve.ring.brief()).into());
    };
    if *p == 2 && curve.legendre.is_some() {
        return mestre::require_model(curve).map(|_| 2);
    }
    curve.require_good_model(&Place::own(&curve.ring)?)?;
    let reduced = curve.finite_reduction()?.over_zq()?;
    let p = reduced.small_p()?;
    let bytes = 40.0 * p as f64 * (curve.ring.bytes(&curve.ring.one()) + reduced.ring.bytes_at(10.0));
    watch::reserve(bytes, "the kernel polynomial")?;
    match reduced.hasse_invariant()?.is_zero() {
        true if p == 2 => Err(CurveError::Supersingular.into()),
        true => Err(LiftError::SupersingularKernel { p: p as u32 }.into()),
        false => Ok(p),
    }
}

/// The digits that all the parameters of a curve over a p-adic ring have.
fn least_precision(curve: &Curve<AnyRing>) -> Result<Rational> {
    curve.ring.least_precision(curve.parameters()).ok_or(Error::Internal("a p-adic ring has no precision"))
}

/// A curve over an unramified ring as a plain one, and the way back for what is computed from it.
pub(super) struct Plain<'a> {
    source: &'a Curve<AnyRing>,
    pub curve: Curve<Zq>,
    /// The ring of the digits that the images of the curve have right.
    pub known: Zq,
}

impl<'a> Plain<'a> {
    pub fn of(source: &'a Curve<AnyRing>) -> Result<Option<Self>> {
        let Some(zq) = source.ring.unramified_arithmetic() else { return Ok(None) };
        if *zq.p() == 2 && source.legendre.is_none() {
            return Ok(None);
        }
        let digits = least_precision(source)?.numer().to_u32().ok_or(Error::Internal("a good model has no digits"))?;
        let (ring, known) = (zq.at(digits), zq.at(digits - u32::from(*zq.p() == 2)));
        Ok(Some(Self { source, curve: source.map(&ring, |c| Ok(c.to_zq(&ring)))?, known }))
    }

    pub fn element(&self, a: &Packed) -> Element {
        self.source.ring.element_from_zq(&self.known, self.known.cast(a))
    }

    /// An image of the curve.
    pub fn image(&self, image: &Curve<Zq>) -> Result<Curve<AnyRing>> {
        Ok(with_zeros_of(self.source, image.map(&self.source.ring, |c| Ok(self.element(c)))?))
    }
}

/// The image of a curve, in which an a1 or a3 that is exactly zero stays so. For p = 2 a1 is a unit, and a3 moves.
pub(super) fn with_zeros_of(source: &Curve<AnyRing>, mut image: Curve<AnyRing>) -> Curve<AnyRing> {
    let ring = &source.ring;
    let is_odd = ring.prime().is_some_and(Integer::is_odd);
    for k in [0, 2].into_iter().filter(|&k| is_odd && ring.is_exact_zero(source.coefficients()[k])) {
        *image.coefficients_mut()[k] = ring.zero();
    }
    image
}

/// The digits that the formulas may lose where each value tracks its own precision.
pub(super) const TRACKED_GUARD_DIGITS: i64 = 24;

/// Runs `lift` on the curve padded with guard digits.
///
/// The formulas divide by powers of p, but their results are integral functions of the coefficients. So the isogeny
/// has as many digits as the curve.
fn on_padded(
    curve: &Curve<AnyRing>,
    lift: impl FnOnce(&Curve<AnyRing>) -> Result<Isogeny<AnyRing>>,
) -> Result<Isogeny<AnyRing>> {
    let ring = &curve.ring;
    let precision = least_precision(curve)?;
    let wide = ring.with_precision_cap(&(ring.precision_cap().unwrap_or(0) + TRACKED_GUARD_DIGITS).into())?;
    let lift = lift(&curve.map(&wide, |c| wide.pad(&wide.embed(ring, c)?))?)?;
    let cut = lift.map(ring, &|c| ring.truncate(&ring.embed(&wide, c)?, &precision))?;
    let codomain = with_zeros_of(curve, cut.codomain.clone());
    Ok(cut.between(curve.clone(), codomain))
}

/// The lift for ordinary reduction (Algorithm 5.2).
fn ordinary(curve: &Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let (ring, p) = (&curve.ring, require_ordinary(curve)?);
    if p == 2 && curve.legendre.is_none() {
        return on_padded(curve, velu_even::isogeny);
    }
    let Some(plain) = Plain::of(curve)? else {
        return on_padded(curve, |wide| isogeny(wide, &subgroup::canonical(wide, p)?, p));
    };
    if p == 2 {
        return mestre::isogeny(curve, plain.image(&frobenius_image(&plain.curve, plain.known.precision())?.curve)?);
    }
    // The y-map of Vélu's formulas loses one digit more than the image.
    let padded = guarded(&plain.curve, plain.known.precision() + u32::from(curve.legendre.is_none()))?;
    let lift = isogeny(&padded, &Subgroup::new(&padded, p, None)?.polynomial(&padded.ring), p)?;
    let codomain = plain.image(&lift.codomain)?;
    let lift = lift.map(ring, &|c| Ok(plain.element(c)))?.between(curve.clone(), codomain);
    // Top coefficients that the plain ring lost are small, not zero.
    lift.rewritten(|maps| {
        let rest = (!curve.line().is_empty()).then_some((&mut maps.y_offset, p + p / 2));
        for (f, degree) in [(&mut maps.kernel, p / 2), (&mut maps.x_denominator, p - 1)].into_iter().chain(rest) {
            f.resize(degree + 1, plain.element(&padded.ring.zero()));
        }
        Ok(())
    })
}

/// The prime at which a curve over a number field is reduced.
#[derive(Clone, Copy)]
pub enum PrimeOfReduction<'a> {
    /// Any prime above a rational one.
    Above(&'a Integer),
    Place(&'a Place),
}

/// Fails unless, at the prime, the model has good reduction and the kernel polynomial `v` is 1.
///
/// A subgroup of order p reduces either to zero or injectively, so the leading coefficient decides.
fn require_frobenius(curve: &Curve<AnyRing>, v: &[Element], prime: PrimeOfReduction) -> Result<()> {
    let (ring, lead) = (&curve.ring, &v[v.len() - 1]);
    let outside = || {
        Error::Lift(LiftError::BadKernel(
            "it does not reduce to zero at p, so its isogeny does not reduce to Frobenius".into(),
        ))
    };
    let places = match prime {
        PrimeOfReduction::Place(place) => vec![place.clone()],
        PrimeOfReduction::Above(p) => {
            let mut is_good_everywhere = ring.conjugate_valuations(&curve.discriminant(), p)? == [0];
            for c in curve.coefficients() {
                is_good_everywhere &= ring.conjugate_valuations(c, p)?.iter().all(|v| *v >= 0);
            }
            if is_good_everywhere {
                return if ring.conjugate_valuations(lead, p)?.iter().any(|v| *v > 0) {
                    Ok(())
                } else {
                    Err(outside())
                };
            }
            Place::above(ring, p)?
        }
    };
    let mut refusal = Error::Curve(CurveError::BadReduction);
    for place in &places {
        match curve.require_good_model(place) {
            Ok(()) if place.order(lead)? > Some(0) => return Ok(()),
            Ok(()) => refusal = outside(),
            Err(Error::Curve(CurveError::BadReduction)) => {}
            Err(Error::Curve(CurveError::BadModel)) => refusal = Error::Curve(CurveError::BadModel),
            Err(other) => return Err(other),
        }
    }
    Err(refusal)
}

/// The isogeny of Theorem 3.1 with the given kernel, or for ordinary reduction with the one in the kernel
/// of reduction. Only a number field needs to be told the `prime`.
pub fn frobenius_lift(
    curve: &Curve<AnyRing>,
    kernel: Option<&GivenKernel>,
    prime: Option<PrimeOfReduction>,
) -> Result<Isogeny<AnyRing>> {
    let ring = &curve.ring;
    let p = prime.map(|prime| match prime {
        PrimeOfReduction::Above(p) => p.clone(),
        PrimeOfReduction::Place(place) => place.p(),
    });
    let p = p.as_ref();
    ring.require_own_prime(p)?;
    if ring.is_finite() {
        return Err(LiftError::NotLifted.into());
    }
    let Some(kernel) = kernel else {
        let exact = Error::from(LiftError::NeedsKernel);
        return if ring.is_global() { Err(exact) } else { watch::stage("Frobenius lift", || ordinary(curve)) };
    };
    let p = p.or(ring.prime()).ok_or(LiftError::NeedsPrime)?;
    primes::require_prime(p)?;
    let p = small_p(p)?;
    if p == 2 {
        return Err(LiftError::EvenKernel.into());
    } else if ring.is_local() {
        curve.require_good_model(&Place::own(ring)?)?;
    }
    let v = watch::stage("checking the kernel", || subgroup::given(curve, kernel, p))?;
    if ring.is_unramified() && require_ordinary(curve).is_ok() {
        return ordinary(curve);
    } else if let Some(prime) = prime.filter(|_| ring.is_global()) {
        require_frobenius(curve, &v, prime)?;
    }
    let lift = isogeny(curve, &v, p)?;
    if matches!(kernel, GivenKernel::Polynomial(_)) && !lift.lands()? {
        return Err(LiftError::BadKernel(format!("its roots are not the points of one subgroup of order {p}")).into());
    }
    Ok(lift)
}
