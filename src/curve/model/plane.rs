//! Weierstrass models of the plane curves that people write down.
//!
//! Two shapes are recognised: a Weierstrass equation in which y² and x³ may have coefficients other than 1, and a
//! twisted Edwards curve α·x² + β·y² = γ + δ·x²·y². Another shape needs a test in [`Plane::weierstrass`] and a method
//! that gives its [`WeierstrassForm`].
//!
//! In the code, `is_zero` also holds for a p-adic value whose known digits all vanish, while `is_exact_zero` does not.

use crate::algebra::{AnyRing, Element, Ring};
use crate::error::Result;

/// A polynomial in x and y over a field.
pub struct Plane {
    pub ring: AnyRing,
    /// The coefficient of each power of y, as a polynomial in x.
    pub rows: Vec<Vec<Element>>,
}

/// A Weierstrass model of a plane curve.
pub struct WeierstrassForm {
    /// a1, a2, a3, a4 and a6.
    pub coefficients: [Element; 5],
    /// The new coordinates in terms of the old, if they differ.
    pub change: Option<String>,
}

impl Plane {
    /// A Weierstrass model of the curve on which this polynomial vanishes, if it has one of the two shapes. `x` and `y`
    /// name the coordinates.
    pub fn weierstrass(&self, [x, y]: [&str; 2]) -> Result<Option<WeierstrassForm>> {
        let has = |i, j| !self.ring.is_zero(&self.coefficient(i, j));
        // `has(i, j)` says that x^i·y^j occurs. A Weierstrass equation has y² and x³, and no term of weight above 6,
        // where x has weight 2 and y has weight 3. An Edwards equation has y², 1 and x²·y², and may have x².
        if has(0, 2) && has(3, 0) && self.has_only(|i, j| 2 * i + 3 * j <= 6) {
            self.scaled_cubic(x, y).map(Some)
        } else if has(0, 2) && has(0, 0) && has(2, 2) && self.has_only(|i, j| matches!((i, j), (0 | 2, 0 | 2))) {
            self.edwards(x, y).map(Some)
        } else {
            Ok(None)
        }
    }

    /// The coefficient of x^i·y^j.
    fn coefficient(&self, i: usize, j: usize) -> Element {
        self.rows.get(j).and_then(|row| row.get(i)).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// Whether `allows(i, j)` holds for every term x^i·y^j of the polynomial.
    fn has_only(&self, allows: impl Fn(usize, usize) -> bool) -> bool {
        for (j, row) in self.rows.iter().enumerate() {
            for (i, c) in row.iter().enumerate() {
                if !allows(i, j) && !self.ring.is_exact_zero(c) {
                    return false;
                }
            }
        }
        true
    }

    /// The text of c times an expression.
    fn show_product(&self, c: &Element, expression: &str) -> String {
        AnyRing::show_sum([(self.ring.show(c), expression.to_owned())])
    }

    /// The Weierstrass model of B·y² + … = C·x³ + …, in the coordinates s·x and t·y, where t²·C = s³·B.
    fn scaled_cubic(&self, x: &str, y: &str) -> Result<WeierstrassForm> {
        let k = &self.ring;
        let b = self.coefficient(0, 2);
        let c_over_b = k.neg(&k.div(&self.coefficient(3, 0), &b)?);
        let ratio_is = |n: i64| k.equal(&c_over_b, &k.int(n)) && k.precision(&c_over_b) == k.precision(&k.int(n));
        let is_monic = ratio_is(1);
        // s = t = C/B always serves, but y² = 4x³ + … can keep its x.
        let keeps_x = !is_monic && ratio_is(4);
        let s = if keeps_x { k.one() } else { c_over_b.clone() };
        let t = if keeps_x { k.inv(&k.int(2))? } else { c_over_b };

        // The new coefficient of x^i·y^j. The sign is −1 for a term that moves to the right side.
        let scaled = |sign: i64, i: usize, j: usize| {
            let c = k.div(&k.times(sign, &self.coefficient(i, j)), &b)?;
            if is_monic && k.is_exact() {
                return Ok(c);
            }
            k.div(&k.mul(&c, &k.power(&t, 2 - j)?), &k.power(&s, i)?)
        };
        let a1 = scaled(1, 1, 1)?;
        let a2 = scaled(-1, 2, 0)?;
        let a3 = scaled(1, 0, 1)?;
        let a4 = scaled(-1, 1, 0)?;
        let a6 = scaled(-1, 0, 0)?;
        let change = (!is_monic).then(|| format!("({}, {})", self.show_product(&s, x), self.show_product(&t, y)));
        Ok(WeierstrassForm { coefficients: [a1, a2, a3, a4, a6], change })
    }

    /// The Weierstrass model of α·x² + β·y² = γ + δ·x²·y². With y = c·y′ and c² = γ/β the equation is
    /// a·x² + y′² = 1 + d·x²·y′², whose Montgomery form (Bernstein et al. 2008) scales to
    /// v² = u³ + 2(a + d)·u² + (a − d)²·u.
    fn edwards(&self, x: &str, y: &str) -> Result<WeierstrassForm> {
        let k = &self.ring;
        let alpha = self.coefficient(2, 0);
        let beta = self.coefficient(0, 2);
        let gamma = k.neg(&self.coefficient(0, 0));
        let delta = k.neg(&self.coefficient(2, 2));
        let c = if k.equal(&beta, &gamma) { k.one() } else { k.sqrt(&formula!(k: gamma/beta)?)? };
        let a = formula!(k: alpha/gamma)?;
        let d = formula!(k: delta/beta)?;
        let a2 = formula!(k: 2*(a + d));
        let a4 = formula!(k: (a - d)^2);

        let c = k.show(&c);
        let u = self.show_product(&formula!(k: a - d), &format!("({c} + {y})/({c} - {y})"));
        let change = Some(format!("(u, 2*u/{x}), where u = {u}"));
        Ok(WeierstrassForm { coefficients: [k.zero(), a2, k.zero(), a4, k.zero()], change })
    }
}
