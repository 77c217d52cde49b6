//! What is known of the trace t modulo a prime ℓ, if the curve over GF(q) has no rational subgroup of order ℓ (Atkin;
//! Schoof 1995, section 6).
//!
//! The eigenvalues α and β of Frobenius, the roots of x² − t·x + q, then lie in GF(ℓ²). Frobenius permutes the ℓ + 1
//! subgroups of order ℓ in cycles of one length r, which is the order of α/β. The modular polynomial U has a root for
//! each subgroup (`modular.rs`), so r is the degree of its irreducible factors. Knowing r leaves at most φ(r) values of
//! t mod ℓ, where φ is Euler's function.
//!
//! r is found by compositions modulo U, and looked for only as far as the estimates of `cost.rs` say that it pays.

use super::cost::SeaCosts;
use crate::algebra::quotient::{Composer, PackedQuotient};
use crate::algebra::{Field, Polys, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use std::collections::BTreeMap;

/// Below this bound on r, giant steps would save too few compositions to pay for a second table. Measured by
/// `tools/thresholds.py`.
const GIANT_STEPS_FROM: usize = 8;

/// The traces modulo ℓ that are possible. `u` is U, which has no root in the field. `ring` is GF(q)\[x\]/(U), and
/// `x_to_q` is x^q in it.
pub fn traces(ring: &PackedQuotient, u: &[Scalar], x_to_q: &Packed, costs: &SeaCosts) -> Result<Vec<usize>> {
    // U has degree ℓ + 1, and so ℓ + 2 coefficients.
    let l = u.len() - 2;
    let polys = Polys(ring.field().clone());
    let mut by_order = traces_by_order(l, ring.field().q().mod_u(l as u32) as usize);
    // If subgroups share a root of U, the cycles of the roots may be shorter than r, and no x^(q^r) is x modulo U.
    // Then r is not looked for.
    if let Some(bound) = best_bound(l, &by_order, costs)
        && polys.is_squarefree(u)?
    {
        match order_of_frobenius(ring, x_to_q, bound)? {
            None => by_order.retain(|&r, _| r > bound),
            Some(found) => by_order.retain(|&r, _| r == found),
        }
    }
    Ok(by_order.into_values().flatten().collect())
}

/// The t modulo ℓ for which t² − 4q is not a square, grouped by their r. Here q is already reduced modulo ℓ.
fn traces_by_order(l: usize, q: usize) -> BTreeMap<usize, Vec<usize>> {
    let minus_q = l - q;
    let mut is_square = vec![false; l];
    for x in 0..l {
        is_square[x * x % l] = true;
    }
    let mut by_order = BTreeMap::<_, Vec<_>>::new();
    for t in (0..=l / 2).filter(|t| !is_square[(t * t + 4 * minus_q) % l]) {
        // r is the first zero of Lucas's sequence (α^r − β^r)/(α − β). For −t the roots are −α and −β, so r is the
        // same.
        let mut r = 1;
        let mut before = 0;
        let mut term = 1;
        while term != 0 {
            let next = (t * term + minus_q * before) % l;
            before = term;
            term = next;
            r += 1;
        }
        let traces = by_order.entry(r).or_default();
        traces.push(t);
        if t > 0 {
            traces.push(l - t);
        }
    }
    by_order
}

/// The largest r that is worth looking for: where the expected saving is furthest above the cost.
fn best_bound(l: usize, by_order: &BTreeMap<usize, Vec<usize>>, costs: &SeaCosts) -> Option<usize> {
    let all = by_order.values().map(Vec::len).sum::<usize>() as f64;
    let mut expected_saving = 0.0;
    let mut best = None;
    let mut best_profit = 0.0;
    // The largest r is not searched for, since it follows once all others are excluded.
    for (&r, traces) in by_order.iter().take(by_order.len() - 1) {
        expected_saving += traces.len() as f64 / all * costs.saving(l, traces.len());
        let profit = expected_saving - costs.order(l, r);
        if profit > best_profit {
            best = Some(r);
            best_profit = profit;
        }
    }
    best
}

/// The least r up to about `bound` with x^(q^r) = x, by baby steps and giant steps.
fn order_of_frobenius(ring: &PackedQuotient, x_to_q: &Packed, bound: usize) -> Result<Option<usize>> {
    // Baby i is x^(q^i).
    let reach = if bound < GIANT_STEPS_FROM { bound } else { bound.isqrt() + 1 };
    let baby_step = Composer::new(ring, x_to_q, ring.degree(), reach - 1)?;
    let mut babies = vec![ring.x()];
    let mut giant = x_to_q.clone();
    while babies.len() < reach && giant != babies[0] {
        let next = baby_step.evaluate(&giant)?;
        babies.push(std::mem::replace(&mut giant, next));
    }

    // The giant is x^(q^exponent). The table of powers for the giant steps is made only when the first giant step is
    // taken.
    let mut exponent = babies.len();
    let mut giant_step = None;
    loop {
        if let Some(i) = babies.iter().rposition(|baby| *baby == giant) {
            return Ok(Some(exponent - i));
        }
        if exponent >= bound {
            return Ok(None);
        }
        let step = match &mut giant_step {
            Some(step) => step,
            missing => missing.insert(Composer::new(ring, &giant, ring.degree(), bound / reach)?),
        };
        giant = step.evaluate(&giant)?;
        exponent += reach;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::quotient::Frobenius;
    use crate::algebra::{FiniteField, Ring};
    use rug::Integer;

    /// The traces modulo 5 that are left by U = ∏ (x² + c) over GF(2^127 − 1), in which −1 is no square.
    fn traces_for(constants: [i64; 3]) -> Vec<usize> {
        let k = FiniteField::prime(&((Integer::from(1) << 127) - 1u32));
        let polys = Polys(k.clone());
        let mut u = polys.one();
        for c in constants {
            u = polys.mul(&u, &vec![k.int(c), k.zero(), k.one()]);
        }
        let ring = PackedQuotient::new(&k, &u).unwrap();
        let x_to_q = Frobenius::of_prime(&k, &ring).unwrap().x_to_q().unwrap();
        traces(&ring, &u, &x_to_q, &SeaCosts::new(&k)).unwrap()
    }

    /// Here q ≡ 2 mod 5, so t² − 4q is no square for t = 0, where r = 2, and for t = ±1, where r = 6.
    #[test]
    fn only_a_squarefree_polynomial_excludes_traces() {
        assert_eq!(traces_for([1, 4, 9]), [0]);
        assert_eq!(traces_for([1, 1, 4]), [0, 1, 4]);
    }
}
