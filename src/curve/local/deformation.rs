//! The change of model, near the identity, between two p-adic curves with one reduction.
//!
//! A change has four parameters and a model five coefficients. So four coefficients can be given any values near their
//! own, and the fifth then tells the curves apart.

use super::is_small;
use crate::algebra::matrix::echelon::Echelon;
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::CoefficientName;
use crate::curve::Curve;
use crate::curve::model::change::Change;
use crate::error::{Error, Result};

/// The solution of four linear equations, each with its right side last, whose determinant is a unit.
fn solve(k: &AnyRing, mut rows: Vec<Vec<Element>>) -> Result<[Element; 4]> {
    for column in 0..4 {
        let unit = (column..4).find(|&row| !is_small(k, &rows[row][column]));
        rows.swap(column, unit.ok_or(Error::Internal("a change of model is not determined"))?);
        let inverse = k.inv(&rows[column][column])?;
        let pivot: Vec<_> = rows[column].iter().map(|c| k.mul(c, &inverse)).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(c, by)| *c = k.sub(c, &k.mul(&factor, by)));
        }
        rows[column] = pivot;
    }
    Ok(std::array::from_fn(|row| rows[row][4].clone()))
}

impl Curve<AnyRing> {
    /// The derivatives of each coefficient in u, r, s and t, at the identity.
    fn change_rates(&self) -> [Vec<Element>; 5] {
        let (k, [a1, a2, a3, a4, a6]) = (&self.ring, self.coefficients());
        [
            vec![k.neg(a1), k.zero(), k.int(2), k.zero()],
            vec![k.times(-2, a2), k.int(3), k.neg(a1), k.zero()],
            vec![k.times(-3, a3), a1.clone(), k.zero(), k.int(2)],
            vec![k.times(-4, a4), k.times(2, a2), k.neg(a3), k.neg(a1)],
            vec![k.times(-6, a6), a4.clone(), k.zero(), k.neg(a3)],
        ]
    }

    /// Over a finite field, the place of the first coefficient that a small change cannot move once those before it are held.
    pub fn free_coefficient(&self) -> Result<CoefficientName> {
        let mut span = Echelon::new(self.ring.clone());
        for (place, rates) in self.change_rates().into_iter().enumerate() {
            if span.insert(rates)?.is_some() {
                return Ok(CoefficientName::ALL[place]);
            }
        }
        Err(Error::Internal("five vectors of length four are independent"))
    }

    /// The change that gives all coefficients but the `free` one the values in `target`, by Newton's method.
    pub fn change_towards(&self, target: &Self, free: CoefficientName) -> Result<Change> {
        let k = &self.ring;
        let mut whole = Change::scaling(k, k.one());
        for _ in 0..k.digits().ilog2() + 4 {
            let curve = self.changed(&whole)?;
            let equations = curve.change_rates().into_iter().enumerate().filter(|row| row.0 != free as usize);
            let with_gap = |(place, rates): (usize, _)| {
                [rates, vec![k.sub(target.coefficients()[place], curve.coefficients()[place])]].concat()
            };
            let rows: Vec<_> = equations.map(with_gap).collect();
            let is_straight = rows.iter().all(|row| k.is_zero(&row[4]));
            // The last correction is zero, and gives the change its true precision.
            let [growth, r, s, t] = solve(k, rows)?;
            whole = whole.then(k, &Change { u: k.add(&k.one(), &growth), r, s, t });
            if is_straight {
                return Ok(whole);
            }
        }
        Err(Error::Internal("two models of one reduction do not meet"))
    }
}
