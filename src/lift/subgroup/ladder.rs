//! Multiples of the generic point Q of the kernel of the lift of Frobenius, for odd p, by Montgomery's ladder
//! (Montgomery 1987).
//!
//! The curve is Y² = x³ + a2·x² + a4·x + a6, and W is monic of degree n = (p − 1)/2 with roots near the u = 1/x(Q). In
//! the ring A = Z_q\[u\]/(W), Q has x = 1/u, which is not integral. So the ladder runs in ξ = u·x, on the curve with
//! the coefficients
//!
//! ```text
//! A2 = a2·u,        A4 = a4·u²,        A6 = a6·u³,
//! ```
//!
//! where Q has ξ = 1. Modulo u the scaled curve has a cusp, and k·Q has ξ = 1/k². As n + 1 < p, up to (n + 1)·Q all
//! coordinates are units. The ladder takes about log2(n) sums and doubles, of five to seven products in A each.
//! `newton.rs` uses the result.
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits.

use crate::algebra::quotient::{PackedQuotient, PackedRing};
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::{Operand, Packed};
use crate::lift::cubic::MonicCubic;
use crate::runtime::watch;

/// If an element of A takes at least this many bytes, the sum and the double of a step run on two threads. Measured by
/// `tools/thresholds.py`.
const SHARED_BYTES: usize = 3000;

/// The curve over A on which Q has ξ = 1.
pub struct ScaledCurve {
    /// A.
    pub ring: PackedQuotient<Zq>,
    /// a2, a4 and a6, without their powers of u. A product by u or by one of them is cheaper than a product in A.
    cubic: MonicCubic<Packed>,
}

/// A point with ξ = x/z. The operands are x and z in a form that is prepared for several products.
pub struct LadderPoint {
    pub x: Packed,
    pub z: Packed,
    x_operand: Operand,
    z_operand: Operand,
}

/// k·Q and (k + 1)·Q.
pub struct ConsecutiveMultiples {
    pub lower: LadderPoint,
    pub upper: LadderPoint,
}

/// The two jobs of a step.
#[derive(Clone, Copy)]
enum LadderJob {
    Sum,
    Double,
}

/// What a sum and a double share.
struct SharedTerms {
    /// (xx′ − A4·zz′)² − 4·A6·zz′·(xz′ + x′z + A2·zz′).
    numerator: Packed,
    /// A4·zz′.
    a4_zz: Packed,
    /// A6·zz′, unless a6 = 0.
    a6_zz: Option<Packed>,
}

impl ScaledCurve {
    /// The scaled curve over A = `base`\[u\]/(W), where W = u^n + `tail`.
    pub fn new(base: &Zq, cubic: &MonicCubic<Packed>, tail: Packed) -> Result<Self> {
        Ok(Self { ring: PackedQuotient::with_tail(base, tail)?, cubic: cubic.map(|c| base.cast(c)) })
    }

    fn point(&self, x: Packed, z: Packed) -> LadderPoint {
        LadderPoint { x_operand: self.ring.operand(&x), z_operand: self.ring.operand(&z), x, z }
    }

    /// The shared terms of two points (x : z) and (x′ : z′), from xx′, zz′ and `cross` = xz′ + x′z.
    fn shared_terms(&self, xx: &Packed, zz: &Packed, cross: &Packed) -> SharedTerms {
        let k = &self.ring;
        let MonicCubic { a2, a4, a6 } = &self.cubic;
        // `times_x` multiplies by the variable of A, which is u.
        let u_zz = k.times_x(zz);
        let uu_zz = k.times_x(&u_zz);
        let a4_zz = k.scalar_mul(&uu_zz, a4);
        let square = formula!(k: (xx - a4_zz)^2);
        if a6.is_zero() {
            return SharedTerms { numerator: square, a4_zz, a6_zz: None };
        }
        let a2_zz = k.scalar_mul(&u_zz, a2);
        let a6_zz = k.scalar_mul(&k.times_x(&uu_zz), a6);
        let numerator = formula!(k: square - 4*a6_zz*(cross + a2_zz));
        SharedTerms { numerator, a4_zz, a6_zz: Some(a6_zz) }
    }

    /// The sum of two points whose difference is Q. In general ξ(P + P′)·ξ(P − P′) = numerator/(xz′ − x′z)², and here
    /// the second factor is 1.
    fn sum(&self, a: &LadderPoint, b: &LadderPoint) -> LadderPoint {
        let k = &self.ring;
        let xx = k.product(&a.x_operand, &b.x_operand);
        let xz = k.product(&a.x_operand, &b.z_operand);
        let zx = k.product(&a.z_operand, &b.x_operand);
        let zz = k.product(&a.z_operand, &b.z_operand);
        let SharedTerms { numerator, .. } = self.shared_terms(&xx, &zz, &k.add(&xz, &zx));
        self.point(numerator, formula!(k: (xz - zx)^2))
    }

    /// The double, whose ξ is numerator/(4·(xz·(x² + A2·xz + A4·z²) + A6·z⁴)).
    fn double(&self, a: &LadderPoint) -> LadderPoint {
        let k = &self.ring;
        let xx = k.product(&a.x_operand, &a.x_operand);
        let xz = k.product(&a.x_operand, &a.z_operand);
        let zz = k.product(&a.z_operand, &a.z_operand);
        let SharedTerms { numerator, a4_zz, a6_zz } = self.shared_terms(&xx, &zz, &k.add(&xz, &xz));
        let mut quadratic = k.add(&xx, &a4_zz);
        if !self.cubic.a2.is_zero() {
            quadratic = k.add(&quadratic, &k.scalar_mul(&k.times_x(&xz), &self.cubic.a2));
        }
        let quartic = match a6_zz {
            Some(a6_zz) if !a6_zz.is_zero() => formula!(k: xz*quadratic + a6_zz*zz),
            _ => formula!(k: xz*quadratic),
        };
        self.point(numerator, k.times(4, &quartic))
    }

    /// n·Q and (n + 1)·Q.
    pub fn middle_multiples(&self) -> Result<ConsecutiveMultiples> {
        let n = self.ring.degree();
        let one = self.ring.one();
        let is_shared = one.bytes() >= SHARED_BYTES;
        let mut lower = self.point(one.clone(), one);
        let mut upper = self.double(&lower);
        for bit in (0..n.ilog2()).rev() {
            watch::checkpoint()?;
            // k goes to 2k + 1 if the next bit of n is set, and otherwise to 2k.
            let is_set = n >> bit & 1 == 1;
            let jobs = if is_set { [LadderJob::Sum, LadderJob::Double] } else { [LadderJob::Double, LadderJob::Sum] };
            let run = |job: &LadderJob| match job {
                LadderJob::Sum => self.sum(&lower, &upper),
                LadderJob::Double => self.double(if is_set { &upper } else { &lower }),
            };
            let mut results: Vec<_> = if is_shared { watch::map(&jobs, run) } else { jobs.iter().map(run).collect() };
            lower = results.remove(0);
            upper = results.remove(0);
        }
        Ok(ConsecutiveMultiples { lower, upper })
    }

    /// xz′ − x′z, which is zz′ times the difference of the two ξ.
    pub fn cross_difference(&self, a: &LadderPoint, b: &LadderPoint) -> Packed {
        let k = &self.ring;
        k.sub(&k.product(&a.x_operand, &b.z_operand), &k.product(&a.z_operand, &b.x_operand))
    }

    /// A2, A4 and A6 as elements of A.
    pub fn scaled_cubic(&self) -> MonicCubic<Packed> {
        let k = &self.ring;
        let times_u_power = |c: &Packed, exponent: usize| {
            // `flatten` writes a polynomial over Z_q as one vector. Here it gives the constant c of A.
            let constant = k.base().flatten(std::slice::from_ref(c), k.degree());
            (0..exponent).fold(constant, |product, _| k.times_x(&product))
        };
        let MonicCubic { a2, a4, a6 } = &self.cubic;
        MonicCubic { a2: times_u_power(a2, 1), a4: times_u_power(a4, 2), a6: times_u_power(a6, 3) }
    }
}
