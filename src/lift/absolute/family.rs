//! A family of lifts E_τ of a supersingular curve over GF(p), and the quotient of each by its canonical subgroup.
//!
//! Let t be the trace of Frobenius. The ring is Z_p\[u\] with u² = t·u − p, where u has valuation ½. The coefficients
//! of E_τ are lifts of those of the curve, with τ added to one of them. That one is the free coefficient of
//! `curve/local/deformation.rs`: no change of model near the identity can remove τ from it while it fixes the other
//! four. If τ has valuation ½ then so has the Hasse invariant, and E_τ has a canonical subgroup (Katz 1973, Section
//! 3.10).
//!
//! For odd p the quotient is computed at a fixed precision, by `../subgroup/newton.rs` and `../formulas/velu.rs`. For
//! p = 2 it comes from `../formulas/velu_even.rs`. `supersingular.rs` finds the τ for which the quotient is isomorphic
//! to E_τ itself.
//!
//! The multiplier of an isogeny is the scalar by which it acts on differentials. A ring of fixed precision ([`Zq`])
//! computes modulo one power of p, while in an [`AnyRing`] each value tracks its own precision.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `scalars()` is the subring Z/p^m; `cast` brings a value to
//! the precision of a ring, by truncating it or by appending zero digits.

use crate::algebra::{AnyRing, Element, Field, Ring, Zq};
use crate::curve::{CoefficientName, Curve, Isogeny, small_p};
use crate::error::Result;
use crate::kernel::Packed;
use crate::lift::formulas::{velu, velu_even};
use crate::lift::precision::{TRACKED_GUARD_DIGITS, keep_exact_zeros};
use crate::lift::subgroup::CanonicalSubgroup;
use crate::runtime::watch;
use rug::{Integer, Rational};

/// For the estimate of memory: the number of polynomials of degree about p that are held at once.
const POLYNOMIALS_HELD: f64 = 60.0;

/// τ is found to this many more digits than are asked for. The maps lose up to two, and for p = 2 τ loses one.
pub const SPARE_DIGITS: u32 = 4;

/// For odd p, the number of top digits of a quotient that are wrong at a fixed precision. Vélu's formulas lose all but
/// one of them. The last is lost in the reversed kernel polynomial, whose lower coefficients are u·w: the polynomial w
/// has one digit less than the ring, and the factor u restores only half a digit.
const LOST_DIGITS: u32 = velu::ISOGENY_GUARD_DIGITS + 1;

/// The ring Z_q\[u\] with u² − t·u + p = 0, where Z_q is the unramified ring whose residue field is `field`, and t is
/// `trace`. Its precision is at least 2, so that p is not zero in it.
pub fn frobenius_ring(field: &AnyRing, digits: &Integer, trace: &Integer) -> Result<AnyRing> {
    let p = field.finite()?.p();
    let digits = if *digits == 1 { Integer::from(2) } else { digits.clone() };
    let unramified = field.unramified(&digits)?;
    let name = unramified.free_name(&["u", "w"]);
    let integers = AnyRing::integers();
    let polynomials = integers.polynomials(&name)?;
    let modulus = [p.clone(), -trace.clone(), 1.into()].map(|c| integers.integer(&c));
    unramified.exact_extension(&name, &polynomials, &polynomials.compose(modulus.into())?)
}

/// The curves E_τ.
pub struct SupersingularFamily {
    pub p: usize,
    /// The digits that are asked for, and the ring of the results.
    pub digits: u32,
    pub result_ring: AnyRing,
    /// E_0, over Z_p\[u\] with spare and guard digits.
    pub centre: Curve<AnyRing>,
    /// The coefficient to which τ is added.
    pub free: CoefficientName,
    /// The ring of `centre` at a fixed precision.
    fixed_ring: Zq,
}

/// The quotient of some E_τ by its canonical subgroup.
pub struct CanonicalQuotient {
    pub image: Curve<AnyRing>,
    pub multiplier: Element,
    /// For odd p, the subgroup.
    pub kernel: Option<CanonicalSubgroup>,
}

impl SupersingularFamily {
    /// For a supersingular curve over GF(p) with this trace.
    pub fn new(curve: &Curve<AnyRing>, trace: &Integer, digits: &Integer) -> Result<Self> {
        let prime_field = curve.ring.finite()?.as_zq();
        let p = small_p(prime_field.p())?;
        let result_ring = frobenius_ring(&curve.ring, digits, trace)?;
        // `frobenius_ring` has accepted `digits` as a precision, so it is a small positive integer.
        let digits = digits.to_u32_wrapping();
        // For odd p, one digit more than is lost leaves a margin above the agreement that ends the iteration.
        let guard = if p == 2 { TRACKED_GUARD_DIGITS } else { LOST_DIGITS + 1 };
        let precision = digits + SPARE_DIGITS + guard;
        let wide = result_ring.with_precision_cap(&precision.into())?;
        let fixed_ring = prime_field.at(precision).on_modulus([p.into(), -trace.clone(), 1.into()]);
        watch::reserve(POLYNOMIALS_HELD * p as f64 * wide.bytes(&wide.generator()?), "the kernel polynomial")?;
        let centre = curve.general_model().map(&wide, |c| wide.lift(c))?;
        Ok(Self { p, digits, result_ring, centre, free: curve.free_coefficient()?, fixed_ring })
    }

    /// E_τ.
    pub fn member(&self, tau: &Element) -> Curve<AnyRing> {
        let mut curve = self.centre.clone();
        *curve.coefficient_mut(self.free) = self.centre.ring.add(self.centre.coefficient(self.free), tau);
        curve
    }

    /// The τ of a member.
    pub fn parameter(&self, member: &Curve<AnyRing>) -> Element {
        self.centre.ring.sub(member.coefficient(self.free), self.centre.coefficient(self.free))
    }

    /// The quotient of a member, without its maps. `start` is an approximation of the canonical subgroup, if one is
    /// known.
    pub fn quotient(&self, member: &Curve<AnyRing>, start: Option<CanonicalSubgroup>) -> Result<CanonicalQuotient> {
        if self.p == 2 {
            let lift = velu_even::isogeny(member)?;
            return Ok(CanonicalQuotient { image: lift.codomain, multiplier: lift.multiplier, kernel: None });
        }
        let curve = self.at_fixed_precision(member)?;
        let kernel = self.subgroup(&curve, start)?;
        let v = kernel.polynomial(&self.fixed_ring);
        let image = velu::image(&curve, &v, self.p)?.map(&member.ring, |c| self.export(c))?;
        let multiplier = self.export(&v[self.p / 2])?;
        Ok(CanonicalQuotient { image: keep_exact_zeros(member, image), multiplier, kernel: Some(kernel) })
    }

    /// [`SupersingularFamily::quotient`] with its maps.
    pub fn isogeny(&self, member: &Curve<AnyRing>, start: Option<CanonicalSubgroup>) -> Result<Isogeny<AnyRing>> {
        if self.p == 2 {
            return velu_even::isogeny(member);
        }
        let curve = self.at_fixed_precision(member)?;
        let v = self.subgroup(&curve, start)?.polynomial(&self.fixed_ring);
        let lift = velu::isogeny(&curve, &v, self.p)?.map(&member.ring, &|c| self.export(c))?;
        let image = keep_exact_zeros(member, lift.codomain.clone());
        Ok(lift.between(member.clone(), image))
    }

    /// A value with the digits that are asked for, in the ring of the results.
    pub fn to_result(&self, a: &Element) -> Result<Element> {
        let ring = &self.result_ring;
        let a = ring.embed(&self.centre.ring, a)?;
        if ring.is_exact_zero(&a) { Ok(a) } else { ring.truncate(&a, &Rational::from(self.digits)) }
    }

    /// The canonical subgroup, by Newton's method from `start` or else from its first digit.
    fn subgroup(&self, curve: &Curve<Zq>, start: Option<CanonicalSubgroup>) -> Result<CanonicalSubgroup> {
        let start = match start {
            Some(start) => start,
            None => CanonicalSubgroup::supersingular_start(curve, self.p)?,
        };
        CanonicalSubgroup::new(curve, self.p, Some(start))
    }

    /// A member of the family, over the ring of fixed precision.
    fn at_fixed_precision(&self, member: &Curve<AnyRing>) -> Result<Curve<Zq>> {
        let wide = &self.centre.ring;
        // The coefficients of a member lie in Z_p[u]. So both coordinates of each lie in Z_p, the `ground` of that
        // ring, and lift to integers.
        let to_integer = |c: &Element| wide.ground().lift_to_rational(c).numer().clone();
        let to_fixed = |a: &Element| self.fixed_ring.element(wide.coefficients(a).iter().map(to_integer).collect());
        member.map(&self.fixed_ring, |a| Ok(to_fixed(a)))
    }

    /// Converts a result of fixed precision back to the ring of `centre`, without its [`LOST_DIGITS`].
    fn export(&self, a: &Packed) -> Result<Element> {
        let wide = &self.centre.ring;
        let known = self.fixed_ring.scalars().at(self.fixed_ring.precision() - LOST_DIGITS);
        let coefficient = |k: usize| wide.ground().element_from_zq(&known, known.cast(&a.slice(k..k + 1)));
        wide.compose(vec![coefficient(0), coefficient(1)])
    }
}
