//! The lift of a supersingular curve over GF(p) together with its Frobenius, over Z_p\[u\] with u² = t·u − p.
//!
//! One coefficient of the curve is moved by τ, of valuation ½. The curve then has a canonical subgroup, and the quotient by
//! it is the member τ′ of the same family. The lift is the fixed point at which that isogeny has the multiplier u.

use crate::algebra::{AnyRing, Element, Field, Ring, Zq};
use crate::curve::CoefficientName;
use crate::curve::{Curve, Isogeny, Origin, small_p};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::lift::formulas::{velu, velu_even};
use crate::lift::frobenius::{TRACKED_GUARD_DIGITS, with_zeros_of};
use crate::lift::subgroup::ladder::Subgroup;
use crate::runtime::watch;
use rug::{Integer, Rational};

/// τ and τ′ must agree to this many more digits than are asked for. The maps lose up to two, and for p = 2 τ loses one.
const SPARE_DIGITS: u32 = 4;

/// The digits that a step for odd p does not get right.
const LOST_DIGITS: u32 = velu::GUARD_DIGITS + 2;

/// The steps that may pass before the digits double.
const EARLY_STEPS: u32 = 16;

/// The extension by a root of u² − t·u + p of the unramified ring over a field. It has the two digits that show p, at least.
pub fn frobenius_ring(field: &AnyRing, digits: &Integer, trace: &Integer) -> Result<AnyRing> {
    let (p, unramified) =
        (field.finite()?.p(), field.unramified(&if *digits == 1 { 2.into() } else { digits.clone() })?);
    let (name, integers) = (unramified.free_name(&["u", "w"]), AnyRing::integers());
    let polynomials = integers.polynomials(&name)?;
    let modulus = [p.clone(), -trace.clone(), 1.into()].map(|c| integers.integer(&c));
    unramified.exact_extension(&name, &polynomials, &polynomials.compose(modulus.into())?)
}

/// The lifts of a curve that differ in one coefficient.
pub struct Family {
    p: usize,
    /// The ring of the results.
    ring: AnyRing,
    /// The member τ = 0, in a ring with guard digits.
    centre: Curve<AnyRing>,
    /// That ring as a plain one.
    plain: Zq,
    free: CoefficientName,
    digits: u32,
}

impl Family {
    /// For a supersingular curve over GF(p) with this trace.
    pub fn new(curve: &Curve<AnyRing>, trace: &Integer, digits: &Integer) -> Result<Self> {
        let prime = curve.ring.finite()?.as_zq();
        let (p, ring) = (small_p(prime.p())?, frobenius_ring(&curve.ring, digits, trace)?);
        let digits = digits.to_u32_wrapping();
        let guard = if p == 2 { TRACKED_GUARD_DIGITS as u32 } else { LOST_DIGITS + 1 };
        let wide = ring.with_precision_cap(&(digits + SPARE_DIGITS + guard).into())?;
        let plain = prime.at(digits + SPARE_DIGITS + guard).on_modulus([p.into(), -trace.clone(), 1.into()]);
        watch::reserve(60.0 * p as f64 * wide.bytes(&wide.generator()?), "the kernel polynomial")?;
        let centre = curve.general_model().map(&wide, |c| wide.lift(c))?;
        Ok(Self { p, ring, centre, plain, free: curve.free_coefficient()?, digits })
    }

    fn member(&self, tau: &Element) -> Curve<AnyRing> {
        let mut curve = self.centre.clone();
        *curve.coefficient_mut(self.free) = curve.ring.add(curve.coefficient(self.free), tau);
        curve
    }

    fn to_plain(&self, a: &Element) -> Packed {
        let (wide, scalars) = (&self.centre.ring, self.centre.ring.ground());
        self.plain
            .element(wide.coefficients(a).iter().map(|c| scalars.lift_to_rational(c).into_numer_denom().0).collect())
    }

    /// A result of a plain step, with the digits that it has right.
    fn to_tracked(&self, a: &Packed) -> Result<Element> {
        let (wide, scalars) = (&self.centre.ring, self.centre.ring.ground());
        let known = self.plain.scalars().at(self.plain.precision() - LOST_DIGITS);
        wide.compose((0..2).map(|k| scalars.element_from_zq(&known, known.cast(&a.slice(k..k + 1)))).collect())
    }

    /// A member for odd p as a plain curve, and its kernel.
    fn subgroup(&self, member: &Curve<AnyRing>, start: Option<Subgroup>) -> Result<(Curve<Zq>, Subgroup)> {
        let curve = member.map(&self.plain, |c| Ok(self.to_plain(c)))?;
        let start = start.map_or_else(|| Subgroup::supersingular_start(&curve, self.p), Ok)?;
        let subgroup = Subgroup::new(&curve, self.p, Some(start))?;
        Ok((curve, subgroup))
    }

    /// The quotient of a member by its canonical subgroup, and the multiplier. `kernel` is a start, and takes the result.
    fn image(&self, member: &Curve<AnyRing>, kernel: &mut Option<Subgroup>) -> Result<(Curve<AnyRing>, Element)> {
        if self.p == 2 {
            return velu_even::isogeny(member).map(|lift| (lift.codomain, lift.multiplier));
        }
        let (curve, subgroup) = self.subgroup(member, kernel.take())?;
        let v = kernel.insert(subgroup).polynomial(&self.plain);
        let image = velu::image(&curve, &v, self.p)?.map(&member.ring, |c| self.to_tracked(c))?;
        Ok((with_zeros_of(member, image), self.to_tracked(&v[self.p / 2])?))
    }

    /// The values of τ, up to the fixed point, and for odd p the kernel there.
    ///
    /// The multiplier is about a constant over τ, which gives the first digits. At the fixed point τ → τ′ has the
    /// derivative u/ū, which gives Newton's method. For t = 0 its step is the mean of τ and τ′.
    fn iterate(&self) -> Result<(Vec<Element>, Option<Subgroup>)> {
        let k = &self.centre.ring;
        let u = k.generator()?;
        let slope = k.sub(&k.one(), &k.unscale(&k.square(&u), &self.p.into())?);
        let (mut iterates, mut kernel) = (vec![u.clone()], None);
        for _ in 0..EARLY_STEPS + self.digits.ilog2() {
            let tau = &iterates[iterates.len() - 1];
            let (image, multiplier) = self.image(&self.member(tau), &mut kernel)?;
            let change = image.change_towards(&self.centre, self.free)?;
            let moved = k.sub(image.changed(&change)?.coefficient(self.free), self.centre.coefficient(self.free));
            let ratio = k.div(&k.mul(&multiplier, &change.u), &u)?;
            let is_near = Some(k.agreement(&ratio, &k.one())?) > k.valuation(&slope, None)?;
            let shared = k.agreement(&moved, tau)?;
            if is_near && shared >= self.digits + SPARE_DIGITS {
                return Ok((iterates, kernel));
            }
            watch::progress(shared.to_f64() as usize, (self.digits + SPARE_DIGITS) as usize)?;
            let next = if is_near { k.add(tau, &k.div(&k.sub(&moved, tau), &slope)?) } else { k.mul(tau, &ratio) };
            // w depends on τ/u.
            let kept = (k.agreement(&next, tau)?.to_f64() - 0.5) as u32;
            kernel = kernel.filter(|_| kept > 0).map(|kernel| kernel.cut(kept));
            iterates.push(k.pad(&next)?);
        }
        Err(Error::Internal("the lifts of a supersingular curve do not converge"))
    }

    fn cut(&self, a: &Element) -> Result<Element> {
        let a = self.ring.embed(&self.centre.ring, a)?;
        if self.ring.is_exact_zero(&a) { Ok(a) } else { self.ring.truncate(&a, &Rational::from(self.digits)) }
    }

    /// The members that the iteration passes, up to the first that has all the digits of the lift.
    pub fn iterates(&self) -> Result<Vec<Curve<AnyRing>>> {
        let members = self.iterate()?.0.into_iter().map(|tau| self.member(&tau).map(&self.ring, |c| self.cut(c)));
        let mut members = members.collect::<Result<Vec<_>>>()?;
        members.dedup_by(|a, b| a.equals(b));
        Ok(members)
    }

    /// The endomorphism.
    pub fn endomorphism(&self) -> Result<Isogeny<AnyRing>> {
        let (iterates, kernel) = self.iterate()?;
        let member = self.member(&iterates[iterates.len() - 1]);
        let lift = match kernel {
            None => velu_even::isogeny(&member)?,
            start => {
                let (curve, subgroup) = self.subgroup(&member, start)?;
                let lift = velu::isogeny(&curve, &subgroup.polynomial(&self.plain), self.p)?;
                let lift = lift.map(&member.ring, &|c| self.to_tracked(c))?;
                let image = with_zeros_of(&member, lift.codomain.clone());
                lift.between(member.clone(), image)
            }
        };
        let change = lift.codomain.change_towards(&self.centre, self.free)?;
        let whole = lift.codomain.isomorphism_by(change, &member)?.after(&lift)?.with_origin(Origin::Maps);
        let whole = whole.map(&self.ring, &|c| self.cut(c))?;
        if !self.ring.equal(&whole.multiplier, &self.ring.generator()?) {
            return Err(Error::Internal("the lift of Frobenius has another multiplier"));
        }
        Ok(whole)
    }
}
