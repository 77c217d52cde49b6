//! Which p-adic factors belong together, by van Hoeij's lattice.
//!
//! For a true factor g of f, the polynomial f·g′/g has small coefficients, and it is the sum of those of g's p-adic
//! factors. So the vector of zeros and ones that picks them is short in a lattice that gains a column for each few bits
//! of a coefficient (Belabas, van Hoeij, Klüners and Steel; Novocin).

use crate::algebra::integer::lattice;
use crate::error::Result;
use rug::Integer;

/// The bits of a column.
pub const WINDOW: u32 = 28;

/// A vector is dropped only if its squared length is this many times what could matter, for fear of rounding.
const MARGIN: f64 = 1.5;

/// A lattice that holds the vectors of all true factors.
pub struct Knapsack {
    /// The number of p-adic factors. The first columns are theirs.
    items: usize,
    basis: Vec<Vec<i64>>,
}

impl Knapsack {
    pub fn new(items: usize) -> Self {
        let mut knapsack = Self { items, basis: Vec::new() };
        knapsack.basis =
            (0..items).map(|i| (0..items).map(|j| knapsack.unit() * i64::from(i == j)).collect()).collect();
        knapsack
    }

    /// The most that any entry of a true factor's vector can be: each item's value is rounded.
    fn unit(&self) -> i64 {
        self.items as i64 / 2 + 2
    }

    /// Adds the condition that the `values` of a true factor, times 2^shift, sum to less than n/2^WINDOW modulo n.
    pub fn constrain(&mut self, values: &[Integer], shift: u32, n: &Integer) -> Result<()> {
        let window = |value| (Integer::from(value << (shift + WINDOW)).div_rem_round(n.clone()).0).to_i64_wrapping();
        let (column, unit): (Vec<_>, _) = (values.iter().map(window).collect(), self.unit());
        let width = self.basis[0].len() + 1;
        for row in &mut self.basis {
            let sum =
                row.iter().zip(&column).fold(0i64, |sum, (entry, c)| sum.wrapping_add(c.wrapping_mul(entry / unit)));
            row.push(sum << (64 - WINDOW) >> (64 - WINDOW));
        }
        if self.basis.iter().all(|row| row[width - 1].abs() <= 16 * unit) {
            // The lattice already meets the condition.
            self.basis.iter_mut().for_each(|row| row.truncate(width - 1));
            return Ok(());
        }
        self.basis.insert(0, (1..=width).map(|k| i64::from(k == width) << WINDOW).collect());
        let (norms, longest) = (lattice::reduce(&mut self.basis)?, (unit * unit) as f64 * width as f64);
        self.basis.truncate(norms.iter().rposition(|&norm| norm <= MARGIN * longest).map_or(1, |last| last + 1));
        Ok(())
    }

    /// The groups of items that no vector tells apart, if they are few enough to be the true factors. Each true factor
    /// is a union of groups.
    pub fn groups(&self) -> Option<Vec<Vec<usize>>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for item in 0..self.items {
            match groups.iter_mut().find(|group| self.basis.iter().all(|row| row[group[0]] == row[item])) {
                Some(group) => group.push(item),
                None => groups.push(vec![item]),
            }
        }
        (groups.len() <= self.basis.len()).then_some(groups)
    }
}
