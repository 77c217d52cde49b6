//! Which of r items belong together, by van Hoeij's lattice (van Hoeij 2002).
//!
//! The items are the p-adic factors of a polynomial, and a true factor is a vector e of r zeros and ones.
//! `recombination.rs` supplies values v_i for which Σ e_i·v_i is small modulo n. Each such condition adds a column to a
//! lattice that starts as W·Z^r, for a weight W. The column holds [`COLUMN_BITS`] bits of Σ e_i·v_i/n, so the vector of
//! a true factor stays short. After a reduction, a last basis vector whose orthogonal part is longer than any true
//! vector is no part of one, and is dropped. Feeding few bits at a time keeps all entries in words (van Hoeij and
//! Novocin 2010).

use crate::algebra::integer::lattice;
use crate::error::Result;
use rug::Integer;

/// The bits of a column. They keep the entries below the 2^30 that [`lattice::reduce`] takes.
pub const COLUMN_BITS: u32 = 28;

/// A vector is dropped only if its squared length is this many times what could matter, for fear of rounding.
const MARGIN: f64 = 1.5;

/// A column whose entries are all within this many weights would drop no vector, and is not added.
const NEGLIGIBLE_WEIGHTS: i64 = 16;

/// A lattice that holds the vectors of all true factors.
pub struct Knapsack {
    /// The number r. The first r columns are W·e.
    items: usize,
    /// W, which bounds every entry of a true vector: each of the r values is rounded by at most 1/2.
    weight: i64,
    basis: Vec<Vec<i64>>,
}

impl Knapsack {
    /// The lattice without any condition.
    pub fn new(items: usize) -> Self {
        let weight = items as i64 / 2 + 2;
        let mut basis = vec![vec![0; items]; items];
        for (i, row) in basis.iter_mut().enumerate() {
            row[i] = weight;
        }
        Self { items, weight, basis }
    }

    /// Adds the condition that 2^shift·Σ e_i·v_i is below n/2^COLUMN_BITS modulo n, for the `values` v_i.
    pub fn constrain(&mut self, values: &[Integer], shift: u32, n: &Integer) -> Result<()> {
        let weight = self.weight;
        let mut rounded = Vec::with_capacity(values.len());
        for value in values {
            let (quotient, _) = Integer::from(value << (shift + COLUMN_BITS)).div_rem_round(n.clone());
            rounded.push(quotient.to_i64_wrapping());
        }
        let mut column = Vec::with_capacity(self.basis.len());
        for row in &self.basis {
            let mut sum = 0i64;
            for (entry, value) in row.iter().zip(&rounded) {
                sum = sum.wrapping_add(value.wrapping_mul(entry / weight));
            }
            // The balanced remainder modulo 2^COLUMN_BITS.
            column.push(sum << (64 - COLUMN_BITS) >> (64 - COLUMN_BITS));
        }
        if column.iter().all(|entry| entry.abs() <= NEGLIGIBLE_WEIGHTS * weight) {
            return Ok(());
        }

        for (row, entry) in self.basis.iter_mut().zip(column) {
            row.push(entry);
        }
        // One more vector lets the new column be reduced modulo 2^COLUMN_BITS.
        let width = self.basis[0].len();
        let mut modulus = vec![0; width];
        modulus[width - 1] = 1 << COLUMN_BITS;
        self.basis.insert(0, modulus);

        let squared_lengths = lattice::reduce(&mut self.basis)?;
        let longest_true_vector = (weight * weight) as f64 * width as f64;
        let last_kept = squared_lengths.iter().rposition(|&length| length <= MARGIN * longest_true_vector);
        self.basis.truncate(last_kept.unwrap_or(0) + 1);
        Ok(())
    }

    /// The groups of items that no vector tells apart, if they are few enough to be the true factors. Each true factor
    /// is a union of groups.
    pub fn groups(&self) -> Option<Vec<Vec<usize>>> {
        let go_together = |i: usize, j: usize| self.basis.iter().all(|row| row[i] == row[j]);
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for item in 0..self.items {
            match groups.iter_mut().find(|group| go_together(group[0], item)) {
                Some(group) => group.push(item),
                None => groups.push(vec![item]),
            }
        }
        (groups.len() <= self.basis.len()).then_some(groups)
    }
}
