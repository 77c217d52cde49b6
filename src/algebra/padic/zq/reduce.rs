//! Remainders modulo the modulus f of Z_q, which has degree d.
//!
//! A product a = Σ a_i·z^i has 2d − 1 coefficients, and its class is Σ_(i<d) a_i·z^i + Σ_(i≥d) a_i·(z^i mod f). For a
//! small d the z^i mod f are kept in a table, and the sum costs d² products of coefficients. A larger d uses Barrett's
//! method (`barrett.rs`). The thresholds are tuning constants, which the parts `counts` and `lifts` of the benchmark
//! exercise.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. In the code, `n()` does
//! arithmetic on vectors of coefficients, and `used()` is the degree of a polynomial plus one.

use super::Zq;
use super::barrett::BarrettTables;
use crate::algebra::Ring;
use crate::algebra::series::packed as series;
use crate::kernel::{Matrix, Modulus, Packed};

/// The greatest degree d in which the table reduces faster than Barrett's method. It depends on the number of limbs of
/// 52 bits in a coefficient.
fn table_degree(n: &Modulus) -> usize {
    if n.width() <= 2 { 40 } else { 24 }
}

/// The greatest degree in which [`Zq::reduce_each`] uses `reduce_side_by_side`, which reduces all the products
/// together. Measured by `tools/thresholds.py`.
const SIDE_BY_SIDE_DEGREE: usize = 64;

/// The fewest products that are reduced side by side.
const SIDE_BY_SIDE_COUNT: usize = 6;

/// How a product is reduced.
#[derive(Debug)]
pub(super) enum ProductReducer {
    /// Row i is z^(d + i) mod f.
    Table(Matrix),
    Barrett(Box<BarrettTables>),
}

impl Zq {
    /// The tables for reduction at this precision, which are made on first use.
    pub(super) fn reducer(&self) -> &ProductReducer {
        self.tables.reducer.get_or_init(|| {
            if self.degree() > table_degree(self.n()) {
                ProductReducer::Barrett(BarrettTables::new(self).into())
            } else {
                ProductReducer::Table(self.high_powers())
            }
        })
    }

    /// z^d, …, z^(2d − 2) mod f.
    fn high_powers(&self) -> Matrix {
        let n = self.n();
        let d = self.degree();
        let z_to_the_d = n.neg(&self.modulus().slice(0..d));
        let mut table = Matrix::new(n, d - 1, d);
        let mut power = z_to_the_d.clone();
        for i in 0..d - 1 {
            table.set_row(i, &power);
            power = n.add(&power.shifted(1, d), &n.scale(&z_to_the_d, &power.get(d - 1)));
        }
        table
    }

    /// The class of a polynomial with 2d − 1 coefficients.
    pub(super) fn reduce_product(&self, a: Packed) -> Packed {
        let n = self.n();
        let d = self.degree();
        if d == 1 {
            return a;
        }
        match self.reducer() {
            ProductReducer::Table(table) => n.add(&a.slice(0..d), &table.combine(n, &a, d..a.len())),
            ProductReducer::Barrett(barrett) => barrett.remainder(n, &a),
        }
    }

    /// The class of a polynomial of any length, by Horner's rule on d − 1 coefficients at a time.
    pub fn reduce(&self, a: &Packed) -> Packed {
        let n = self.n();
        let d = self.degree();
        if d == 1 {
            // The modulus is z − root, so the class is the value at that root.
            let root = -self.modulus().get(0);
            return n.pack(1, a.integers().rev().reduce(|value, c| n.residue(value * &root + c)));
        }
        let mut start = a.used().saturating_sub(d).next_multiple_of(d - 1);
        let mut class = a.slice(start..start + d);
        while start > 0 {
            start -= d - 1;
            class = self.reduce_product(series::join(&a.slice(start..start + d - 1), &class));
        }
        class
    }

    /// Reduces many products that are stored end to end, with 2d − 1 coefficients each. In the result, each product is
    /// replaced by its class followed by d − 1 zeros.
    pub fn reduce_each(&self, a: &Packed) -> Packed {
        let d = self.degree();
        if d == 1 {
            return a.clone();
        }
        let stride = 2 * d - 1;
        if d <= SIDE_BY_SIDE_DEGREE && a.len() / stride >= SIDE_BY_SIDE_COUNT {
            return self.reduce_side_by_side(a);
        }
        let mut classes = self.n().zeros(a.len());
        for at in (0..a.len()).step_by(stride) {
            classes.copy_from(at, &self.reduce_product(a.slice(at..at + stride)), 0..d);
        }
        classes
    }

    /// [`Zq::reduce_each`] with the table transposed, so that each step finds one coefficient of all the classes.
    fn reduce_side_by_side(&self, a: &Packed) -> Packed {
        let n = self.n();
        let d = self.degree();
        let stride = 2 * d - 1;
        let columns = self.tables.columns.get_or_init(|| {
            let one = self.one();
            let mut columns = n.zeros(d * (d - 1));
            for i in 0..d - 1 {
                columns.scatter(d - 1, i, &self.reduce_product(one.shifted(d + i, stride)));
            }
            columns
        });
        // Row i has the coefficient at z^(d + i) of every product.
        let mut high = Matrix::new(n, d - 1, a.len() / stride);
        for i in 0..d - 1 {
            high.set_row(i, &a.section(stride, d + i));
        }
        let mut classes = n.zeros(a.len());
        for k in 0..d {
            let from_high = high.combine(n, columns, k * (d - 1)..(k + 1) * (d - 1));
            classes.scatter(stride, k, &n.add(&a.section(stride, k), &from_high));
        }
        classes
    }
}
