//! The modular polynomial U of one curve and one ℓ, and how it moves with the curve.
//!
//! U has degree ℓ + 1, and a root for each subgroup of order ℓ. Its k-th power sum is
//!
//! ```text
//! s_k = ℓ·Δ^m·E_w · Σ_n row_k[n] · [q^n] W_w,
//! ```
//!
//! where Δ, E4, E6 and j are the values at the curve (`eisenstein.rs`), E_w is the monomial of weight w in E4 and E6,
//! and \[q^n\] takes a coefficient of a series in q. `table.rs` defines the integers m, w and r, the rows and the
//! series W_w. Only Δ, E_w and the j in W_w depend on the curve. Newton's identities then give U, if the characteristic
//! p exceeds ℓ + 1. The sums take about ℓ²/24 products.
//!
//! A curve "moves" when its E4 and E6 are truncated series in ε, called jets (`jets.rs`). In the code `k` is the field,
//! and not the index of s_k.
//!
//! In the code, `reverse(f, n)` is x^n·f(1/x), without any terms of f above degree n.

use super::eisenstein::EisensteinValues;
use super::jets::{Jet, Jets};
use super::table::{MONOMIALS, ModularTable, PowerSumShape, eta_exponent, series_length};
use crate::algebra::{FiniteField, Polys, Ring, Scalar};
use crate::error::{Error, Result};
use rug::Integer;

/// U, together with the intermediate results that are needed again for its derivatives in ε.
pub struct ModularPolynomial {
    pub l: usize,
    pub polynomial: Vec<Scalar>,
    polys: Polys<FiniteField>,
    /// The shape and the row of each s_k.
    shapes: Vec<PowerSumShape>,
    rows: Vec<Vec<Scalar>>,
    /// The W_w, in the order of [`MONOMIALS`].
    w: [Vec<Scalar>; 6],
    /// The logarithmic derivative of every W_w in j.
    log_derivative: Vec<Scalar>,
    j: Scalar,
    /// −1/k for k from 1 to ℓ + 1.
    minus_reciprocals: Vec<Scalar>,
}

impl ModularPolynomial {
    /// The polynomial of the curve with these values, from a table that has ℓ.
    pub fn new(values: &EisensteinValues<FiniteField>, l: usize, table: &ModularTable) -> Result<Self> {
        let k = &values.ring;
        let polys = Polys(k.clone());
        let len = series_length(l);
        let j = values.j()?;

        let in_field = |series: &[Integer]| polys.map(&series[..len.min(series.len())], |c| k.integer(c));
        let delta = in_field(&table.delta);
        let denominator = polys.sub(&in_field(&table.e4_cubed), &polys.scalar_mul(&delta, &j));
        let inverse = polys.series_inverse(&denominator, len)?;
        let over_denominator = |series: &Vec<Scalar>| polys.truncate(&polys.mul(series, &inverse), len);
        let w = table.numerators.each_ref().map(|numerator| over_denominator(&in_field(numerator)));
        let log_derivative = over_denominator(&delta);

        let shapes: Vec<_> = (1..=l + 1).map(|i| PowerSumShape::new(l, i)).collect();
        let mut entries = table.rows(l).integers();
        let mut rows = Vec::with_capacity(shapes.len());
        for shape in &shapes {
            rows.push(entries.by_ref().take(shape.len).map(|c| k.integer(&c)).collect());
        }
        let minus_reciprocals = k.inverses(&(1..=l as i64 + 1).map(|i| k.int(-i)).collect::<Vec<_>>())?;

        let mut modular =
            Self { l, polynomial: Vec::new(), polys, shapes, rows, w, log_derivative, j, minus_reciprocals };
        modular.polynomial = modular.by_newtons_identities(values)?;
        modular.check_constant_term(values)?;
        Ok(modular)
    }

    /// The coefficients of the powers of ε in U, at a curve that moves with ε.
    ///
    /// U reversed is exp L with L = −Σ s_k·T^k/k. So the coefficients of εⁿ have n·U_n = Σ i·L_i·U_(n−i).
    pub fn moving(&self, values: &EisensteinValues<Jets>) -> Result<Vec<Vec<Scalar>>> {
        let polys = &self.polys;
        let k = &polys.0;
        let degree = self.l + 1;
        let sums = self.moving_power_sums(values)?;
        // i·L_i from i = 1, and U_n from n = 0.
        let mut logarithms = Vec::new();
        let mut parts = vec![polys.reverse(&self.polynomial, degree)];
        for n in 1..values.ring.degree() {
            let mut logarithm = Vec::with_capacity(degree);
            for (sum, factor) in sums.iter().zip(&self.minus_reciprocals) {
                logarithm.push(k.times(n as i64, &k.mul(&polys.coefficient(sum, n), factor)));
            }
            logarithms.push(polys.shift(&logarithm, 1));
            let total = polys.truncate(&polys.dot(logarithms.iter().zip(parts.iter().rev())), degree + 1);
            parts.push(polys.scalar_mul(&total, &k.unscale(&k.one(), &n.into())?));
        }
        Ok(parts.iter().map(|part| polys.reverse(part, degree)).collect())
    }

    /// U, from its power sums s_k.
    fn by_newtons_identities(&self, values: &EisensteinValues<FiniteField>) -> Result<Vec<Scalar>> {
        let k = &values.ring;
        let factors = self.outer_factors(values)?;
        let sums: Vec<_> = self.inner_sums(&self.w).iter().zip(&factors).map(|(a, b)| k.mul(a, b)).collect();
        self.polys.with_power_sums_by(&sums, |i, total| Ok(k.mul(&total, &self.minus_reciprocals[i - 1])))
    }

    /// Checks that the product of the roots is (−1)^((ℓ−1)/2)·ℓ·Δ^(r(ℓ+1)/12). That coefficient depends on every power
    /// sum.
    fn check_constant_term(&self, values: &EisensteinValues<FiniteField>) -> Result<()> {
        let k = &values.ring;
        let l = self.l;
        let sign = if l % 4 == 1 { 1 } else { -1 };
        let power = k.power(&values.delta()?, eta_exponent(l) * (l + 1) / 12)?;
        if self.polynomial[0] != k.times(sign * l as i64, &power) {
            return Err(Error::Internal("a modular polynomial has the wrong constant term"));
        }
        Ok(())
    }

    /// The factor ℓ·Δ^m·E_w of each s_k.
    fn outer_factors<R: Ring>(&self, values: &EisensteinValues<R>) -> Result<Vec<R::El>> {
        let EisensteinValues { ring: k, e4, e6 } = values;
        let mut monomials = Vec::with_capacity(MONOMIALS.len());
        for monomial in &MONOMIALS {
            monomials.push(k.mul(&k.power(e4, monomial.e4)?, &k.power(e6, monomial.e6)?));
        }
        // ℓ·Δ^m, up to the m of the last sum, which is the largest.
        let delta = values.delta()?;
        let mut powers = vec![k.int(self.l as i64)];
        for m in 0..self.shapes[self.l].m {
            powers.push(k.mul(&powers[m], &delta));
        }
        Ok(self.shapes.iter().map(|shape| k.mul(&powers[shape.m], &monomials[shape.monomial])).collect())
    }

    /// The sum over n in each s_k, with these series for the W_w.
    fn inner_sums(&self, w: &[Vec<Scalar>; 6]) -> Vec<Scalar> {
        let k = &self.polys.0;
        self.shapes.iter().zip(&self.rows).map(|(shape, row)| k.dot(row.iter().zip(&w[shape.monomial]))).collect()
    }

    /// The s_k at a curve that moves with ε. If j moves by δ, each W_w is multiplied by Σ (δ·log_derivative)^i.
    fn moving_power_sums(&self, values: &EisensteinValues<Jets>) -> Result<Vec<Jet>> {
        let polys = &self.polys;
        let jets = &values.ring;
        let change = jets.sub(&values.j()?, &polys.constant(self.j.clone()));
        let mut sums = vec![jets.zero(); self.l + 1];
        // W_w·log_derivative^i, and δ^i.
        let mut w = self.w.clone();
        let mut power = jets.one();
        for _ in 0..jets.degree() {
            for (sum, term) in sums.iter_mut().zip(self.inner_sums(&w)) {
                *sum = jets.add(sum, &polys.scalar_mul(&power, &term));
            }
            w = w.map(|series| polys.truncate(&polys.mul(&series, &self.log_derivative), series_length(self.l)));
            power = jets.mul(&power, &change);
        }
        Ok(sums.iter().zip(self.outer_factors(values)?).map(|(sum, factor)| jets.mul(sum, &factor)).collect())
    }
}
