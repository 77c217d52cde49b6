//! The change of model, near the identity, that makes two p-adic curves with one reduction agree in four coefficients.
//!
//! A change has the four parameters u, r, s and t, and a model has five coefficients. An elliptic curve has no
//! infinitesimal automorphism that fixes zero, so the derivative of the coefficients in the parameters has rank 4 over
//! the residue field. By Hensel's lemma a change can then give four of the coefficients any values near their present
//! ones. The fifth coefficient is called free: it is the one parameter on which the lifts of the reduced curve depend,
//! and it distinguishes them. The four equations are solved by Newton's method, with the derivatives of the formulas of
//! `model/change.rs` (Silverman, III.1, Table 3.1).

use super::is_small;
use crate::algebra::matrix::echelon::Echelon;
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::{Change, CoefficientName, Curve};
use crate::error::{Error, Result};

/// Newton's method starts with one correct digit and doubles their number. It is allowed this many steps beyond log2 of
/// the precision: for rounding up, for the step that finds nothing left to correct, and as a margin.
const SPARE_STEPS: u32 = 4;

/// A linear equation in the corrections of u, r, s and t.
#[derive(Clone)]
struct LinearCondition {
    left: [Element; 4],
    right: Element,
}

/// The solution of four equations whose determinant is a unit, by Gauss and Jordan's elimination on units.
fn solve(k: &AnyRing, mut rows: Vec<LinearCondition>) -> Result<[Element; 4]> {
    for column in 0..4 {
        // `is_small` means in the maximal ideal, so this finds a row whose entry is a unit.
        let with_unit = (column..4).find(|&row| !is_small(k, &rows[row].left[column]));
        rows.swap(column, with_unit.ok_or(Error::Internal("a change of model is not determined"))?);
        let inverse = k.inv(&rows[column].left[column])?;
        let pivot = LinearCondition {
            left: rows[column].left.each_ref().map(|c| formula!(k: c*inverse)),
            right: formula!(k: rows[column].right*inverse),
        };
        for row in &mut rows {
            let factor = row.left[column].clone();
            for i in 0..4 {
                row.left[i] = formula!(k: row.left[i] - factor*pivot.left[i]);
            }
            row.right = formula!(k: row.right - factor*pivot.right);
        }
        rows[column] = pivot;
    }
    Ok(std::array::from_fn(|row| rows[row].right.clone()))
}

impl Curve<AnyRing> {
    /// The derivatives of a coefficient in u, r, s and t, at the identity.
    fn gradient_under_change(&self, name: CoefficientName) -> [Element; 4] {
        let Self { ring: k, a1, a2, a3, a4, a6, .. } = self;
        match name {
            CoefficientName::A1 => [k.neg(a1), k.zero(), k.int(2), k.zero()],
            CoefficientName::A2 => [k.times(-2, a2), k.int(3), k.neg(a1), k.zero()],
            CoefficientName::A3 => [k.times(-3, a3), a1.clone(), k.zero(), k.int(2)],
            CoefficientName::A4 => [k.times(-4, a4), k.times(2, a2), k.neg(a3), k.neg(a1)],
            CoefficientName::A6 => [k.times(-6, a6), a4.clone(), k.zero(), k.neg(a3)],
        }
    }

    /// The free coefficient of a curve over a finite field: the first whose gradient depends linearly on the gradients
    /// of the coefficients before it. The gradients of the other four are then independent.
    pub fn free_coefficient(&self) -> Result<CoefficientName> {
        let mut gradients = Echelon::new(self.ring.clone());
        for name in CoefficientName::ALL {
            let relation = gradients.insert(self.gradient_under_change(name).into())?;
            if relation.is_some() {
                return Ok(name);
            }
        }
        Err(Error::Internal("five vectors of length four are independent"))
    }

    /// The change that gives all coefficients but the `free` one the values in `target`.
    pub fn change_towards(&self, target: &Self, free: CoefficientName) -> Result<Change> {
        let k = &self.ring;
        let mut change = Change::identity(k);
        for _ in 0..k.digits().ilog2() + SPARE_STEPS {
            let curve = self.changed(&change)?;
            let mut conditions = Vec::new();
            for name in CoefficientName::ALL.into_iter().filter(|&name| name != free) {
                let right = k.sub(target.coefficient(name), curve.coefficient(name));
                conditions.push(LinearCondition { left: curve.gradient_under_change(name), right });
            }
            let has_arrived = conditions.iter().all(|condition| k.is_zero(&condition.right));
            // The last correction is O(p^k), where the coefficients agree to the k digits that are known. It is still
            // applied, so that the change claims no more than those digits.
            let [du, r, s, t] = solve(k, conditions)?;
            change = change.then(k, &Change { u: formula!(k: 1 + du), r, s, t });
            if has_arrived {
                return Ok(change);
            }
        }
        Err(Error::Internal("two models of one reduction do not meet"))
    }
}
