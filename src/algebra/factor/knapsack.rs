//! Which of r items belong together, by van Hoeij's lattice (van Hoeij 2002).
//!
//! The items are the r p-adic factors of a polynomial over Z, known modulo n = p^k. A *true factor*, which is a factor
//! over Z, is described by the vector e of r zeros and ones that selects its p-adic factors. `recombination.rs`
//! supplies values v_i for which Σ e_i·v_i is small modulo n for every true factor. Each such condition adds a column
//! to a lattice that starts as W·Z^r, for a weight W. The column holds [`COLUMN_BITS`] bits of Σ e_i·v_i/n, so the
//! lattice vector of a true factor, a *true vector*, stays short.
//!
//! After a reduction, suppose that the Gram–Schmidt vector of the last basis vector is longer than any true vector can
//! be. Then every true vector lies in the span of the other basis vectors, and the last one is dropped. Adding few bits
//! at a time keeps all the entries within an `i64` (van Hoeij and Novocin 2010).

use crate::algebra::integer::lattice;
use crate::error::Result;
use rug::Integer;

/// The number of bits in a column. It keeps the entries below 2^30, as [`lattice::reduce`] requires.
pub const COLUMN_BITS: u32 = 28;
const _: () = assert!(COLUMN_BITS < 30);

/// A vector is dropped only if its squared Gram–Schmidt length exceeds the bound for a true vector by this factor,
/// which allows for rounding errors.
const MARGIN: f64 = 1.5;

/// A column whose entries are all at most this multiple of W in absolute value is taken to drop no vector, and is not
/// added.
const NEGLIGIBLE_WEIGHTS: i64 = 16;

/// A lattice that holds the vectors of all true factors.
pub struct Knapsack {
    /// The number r. The first r entries of the vector for e are W·e.
    items: usize,
    /// W, which bounds every entry of a true vector. An added entry is a sum of at most r rounding errors of at most
    /// 1/2 each, and of a true value of at most 1.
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

    /// Adds the condition that the residue of 2^shift·Σ e_i·v_i modulo n is below n/2^COLUMN_BITS in absolute value,
    /// for the `values` v_i.
    pub fn constrain(&mut self, values: &[Integer], shift: u32, n: &Integer) -> Result<()> {
        let weight = self.weight;
        // Only the residues of the quotients and of their sums modulo 2^COLUMN_BITS matter. That power divides 2^64, so
        // the wrapping conversion and the wrapping arithmetic below are exact for this purpose.
        let mut rounded = Vec::with_capacity(values.len());
        for value in values {
            let (quotient, _) = Integer::from(value << (shift + COLUMN_BITS)).div_rem_round(n.clone());
            rounded.push(quotient.to_i64_wrapping());
        }
        let mut column = Vec::with_capacity(self.basis.len());
        for row in &self.basis {
            let mut sum = 0i64;
            for (entry, value) in row.iter().zip(&rounded) {
                // The first r entries of a row are W·e_i, so this division is exact.
                sum = sum.wrapping_add(value.wrapping_mul(entry / weight));
            }
            // The remainder of least absolute value modulo 2^COLUMN_BITS, by extending the sign of the low bits.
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

    /// The groups of items whose entries agree in every basis vector. Each true factor is a union of groups. The result
    /// is `None` if there are more groups than basis vectors, since the groups then cannot all be true factors.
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
