//! Weierstrass models of the plane curves that people write down.

use crate::algebra::{AnyRing, Element, Ring};
use crate::error::Result;

/// The exponents of x and y at a1, a2, a3, a4 and a6, and the sign that each has with all terms on the left.
const TERMS: [(usize, usize, i64); 5] = [(1, 1, 1), (2, 0, -1), (0, 1, 1), (1, 0, -1), (0, 0, -1)];

/// A Weierstrass model of a plane curve.
pub struct WeierstrassForm {
    pub coefficients: [Element; 5],
    /// The new coordinates in terms of the old, if they differ.
    pub change: Option<String>,
}

/// A polynomial in x and y over a field.
pub struct Plane {
    pub ring: AnyRing,
    /// The coefficient of each power of y, as a polynomial in x.
    pub rows: Vec<Vec<Element>>,
}

impl Plane {
    fn at(&self, i: usize, j: usize) -> Element {
        self.rows.get(j).and_then(|row| row.get(i)).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// Whether `allows` takes the exponents of every term.
    fn has_only(&self, allows: impl Fn(usize, usize) -> bool) -> bool {
        self.rows
            .iter()
            .enumerate()
            .all(|(j, row)| row.iter().enumerate().all(|(i, c)| allows(i, j) || self.ring.is_exact_zero(c)))
    }

    fn times(&self, c: &Element, text: &str) -> String {
        AnyRing::show_sum([(self.ring.show(c), text.to_owned())])
    }

    /// B·y² + … = C·x³ + …, in the coordinates s·x and t·y, where t²·C = s³·B.
    fn scaled_cubic(&self, [x, y]: [&str; 2]) -> Result<WeierstrassForm> {
        let (k, lead) = (&self.ring, self.at(0, 2));
        let ratio = k.neg(&k.div(&self.at(3, 0), &lead)?);
        let ratio_is = |n: i64| k.equal(&ratio, &k.int(n)) && k.precision(&ratio) == k.precision(&k.int(n));
        let is_plain = ratio_is(1);
        let [s, t] = if !is_plain && ratio_is(4) { [k.one(), k.inv(&k.int(2))?] } else { [ratio.clone(), ratio] };
        let coefficient = |(i, j, sign): (usize, usize, i64)| {
            let plain = k.div(&k.times(sign, &self.at(i, j)), &lead)?;
            if is_plain && k.is_exact() {
                Ok(plain)
            } else {
                k.div(&k.mul(&plain, &k.power(&t, 2 - j)?), &k.power(&s, i)?)
            }
        };
        let [a1, a2, a3, a4, a6] = TERMS.map(coefficient);
        Ok(WeierstrassForm {
            coefficients: [a1?, a2?, a3?, a4?, a6?],
            change: (!is_plain).then(|| format!("({}, {})", self.times(&s, x), self.times(&t, y))),
        })
    }

    /// α·x² + β·y² = γ + δ·x²·y², which with y = c·y′ and c² = γ/β is a·x² + y′² = 1 + d·x²·y′²
    /// (Bernstein, Birkner, Joye, Lange and Peters).
    fn edwards(&self, [x, y]: [&str; 2]) -> Result<WeierstrassForm> {
        let (k, beta, gamma) = (&self.ring, self.at(0, 2), self.ring.neg(&self.at(0, 0)));
        let c = if k.equal(&beta, &gamma) { k.one() } else { k.sqrt(&k.div(&gamma, &beta)?)? };
        let (a, d) = (k.div(&self.at(2, 0), &gamma)?, k.neg(&k.div(&self.at(2, 2), &beta)?));
        let (gap, c) = (k.sub(&a, &d), k.show(&c));
        let change = format!("(u, 2*u/{x}), where u = {}", self.times(&gap, &format!("({c} + {y})/({c} - {y})")));
        Ok(WeierstrassForm {
            coefficients: [k.zero(), k.times(2, &k.add(&a, &d)), k.zero(), k.square(&gap), k.zero()],
            change: Some(change),
        })
    }

    /// A Weierstrass model of the curve where this is zero, if it has one of the known shapes. The coordinates have these names.
    pub fn weierstrass(&self, names: [&str; 2]) -> Result<Option<WeierstrassForm>> {
        let has = |i, j| !self.ring.is_zero(&self.at(i, j));
        if has(0, 2) && has(3, 0) && self.has_only(|i, j| 2 * i + 3 * j <= 6) {
            self.scaled_cubic(names).map(Some)
        } else if has(0, 2) && has(0, 0) && has(2, 2) && self.has_only(|i, j| [i, j].iter().all(|e| [0, 2].contains(e)))
        {
            self.edwards(names).map(Some)
        } else {
            Ok(None)
        }
    }
}
