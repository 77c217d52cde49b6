//! The quantities b2, b4, b6, b8, c4, c6, Δ and j of a Weierstrass equation (Silverman, III.1).
//!
//! All but j are polynomials in the a_i with integer coefficients, so their formulas hold in any ring. Only j needs a
//! division. In the comments p is the characteristic.

use super::{Curve, Legendre};
use crate::algebra::Ring;
use crate::error::{Error, Result};

/// The coefficients of (2y + a1·x + a3)² = 4x³ + b2·x² + 2·b4·x + b6.
pub struct BInvariants<T> {
    pub b2: T,
    pub b4: T,
    pub b6: T,
}

impl<R: Ring> Curve<R> {
    /// b2, b4 and b6.
    pub fn b_invariants(&self) -> BInvariants<R::El> {
        let Self { ring: k, a1, a2, a3, a4, a6, .. } = self;
        if self.lacks_a1_and_a3() {
            let b2 = if k.is_exact_zero(a2) { k.zero() } else { formula!(k: 4*a2) };
            return BInvariants { b2, b4: formula!(k: 2*a4), b6: formula!(k: 4*a6) };
        }
        let b2 = formula!(k: a1^2 + 4*a2);
        let b4 = formula!(k: a1*a3 + 2*a4);
        let b6 = formula!(k: a3^2 + 4*a6);
        BInvariants { b2, b4, b6 }
    }

    /// b8, given b2. It satisfies 4·b8 = b2·b6 − b4².
    pub fn b8(&self, b2: &R::El) -> R::El {
        let Self { ring: k, a1, a2, a3, a4, a6, .. } = self;
        formula!(k: b2*a6 - a1*a3*a4 + a2*a3^2 - a4^2)
    }

    /// The invariant of weight 4. For p ≥ 5 it vanishes just if j = 0.
    pub fn c4(&self) -> R::El {
        let k = &self.ring;
        let BInvariants { b2, b4, .. } = self.b_invariants();
        formula!(k: b2^2 - 24*b4)
    }

    /// The invariant of weight 6. For p ≥ 5 it vanishes just if j = 1728.
    pub fn c6(&self) -> R::El {
        let k = &self.ring;
        let BInvariants { b2, b4, b6 } = self.b_invariants();
        formula!(k: -b2^3 + 36*b2*b4 - 216*b6)
    }

    /// Δ, which vanishes just if the curve is singular.
    pub fn discriminant(&self) -> R::El {
        let k = &self.ring;
        let BInvariants { b2, b4, b6 } = self.b_invariants();
        if k.is_exact_zero(&b2) {
            return formula!(k: -8*b4^3 - 27*b6^2);
        }
        let b8 = self.b8(&b2);
        formula!(k: -b2^2*b8 - 8*b4^3 - 27*b6^2 + 9*b2*b4*b6)
    }

    /// j = c4³/Δ.
    pub fn j_invariant(&self) -> Result<R::El> {
        let k = &self.ring;
        // The curve has a `legendre` pair if it was given as y² = x(x − a)(x − b).
        let Some(Legendre { a, b }) = &self.legendre else {
            return formula!(k: (self.c4()^3)/(self.discriminant()));
        };
        // j = 2⁸·s³/(ab·(a − b))² with s = a² − ab + b² (Silverman, III.1.7). With the operations in this order, a
        // 2-adically small a − b loses the fewest digits.
        let s = formula!(k: a^2 - a*b + b^2);
        let ratio = formula!(k: s/(a*b))?;
        let ratio = formula!(k: ratio/(a - b))?;
        Ok(formula!(k: (16*ratio)^2*s))
    }

    /// A curve over a field with the invariant j (Silverman, III.1.4).
    pub fn with_j(k: &R, j: &R::El) -> Result<Self> {
        let j_minus_1728 = formula!(k: j - 1728);
        // The general model divides by j − 1728 and is singular at j = 0, so these two values have special models,
        // whose j is exact. A p-adic j that agrees with a special value on its known digits is therefore refused,
        // unless it has as many digits as the ring gives to 1728.
        let is_uncertain = |difference: &R::El, special: &R::El| {
            k.is_zero(difference)
                && !k.is_exact_zero(difference)
                && (k.is_zero(special) || k.known_digits(j) < k.known_digits(special))
        };
        if !k.is_exact_zero(j) && (is_uncertain(j, &k.zero()) || is_uncertain(&j_minus_1728, &k.int(1728))) {
            let needed = k.known_digits(j).unwrap_or(0) + 1;
            return Err(Error::precision("the digits do not decide whether j is 0 or 1728", needed));
        }
        if k.is_zero(j) && !k.is_exact_zero(&k.int(3)) {
            // y² + y = x³. It has Δ = −27, so for p = 3, where 0 = 1728, the next model is taken.
            return Ok(Self::new(k, [k.zero(), k.zero(), k.one(), k.zero(), k.zero()]));
        }
        if k.is_zero(&j_minus_1728) {
            // y² = x³ + x.
            return Ok(Self::short(k, k.one(), k.zero()));
        }
        // y² + xy = x³ − 36x/(j − 1728) − 1/(j − 1728).
        let a6 = k.neg(&k.inv(&j_minus_1728)?);
        let a4 = formula!(k: 36*a6);
        Ok(Self::new(k, [k.one(), k.zero(), k.zero(), a4, a6]))
    }

    /// y² = x³ − 27·c4·x − 54·c6, in the coordinates 36x + 3·b2 and 108·(2y + a1·x + a3), where 6 is a unit.
    pub fn short_model(&self) -> Self {
        let k = &self.ring;
        Self::short(k, k.times(-27, &self.c4()), k.times(-54, &self.c6()))
    }

    /// The coefficient a4 = −c4/48 of the model y² = x³ + a4·x + a6 that a change with u = 1 reaches, where 6 is a
    /// unit.
    pub fn short_a4(&self) -> Result<R::El> {
        self.ring.unscale(&self.c4(), &(-48).into())
    }

    /// The a6 = −c6/864 of the same model.
    pub fn short_a6(&self) -> Result<R::El> {
        self.ring.unscale(&self.c6(), &(-864).into())
    }
}
