//! Lattice reduction, for short vectors of small integers (Lenstra, Lenstra and Lovász 1982; Cohen, 2.6).
//!
//! For a basis b_0, b_1, …, let b_i* be the component of b_i that is orthogonal to the vectors before it, B_i = ‖b_i*‖²
//! and μ_ij = ⟨b_i, b_j*⟩/B_j. With the constants δ and η below, a basis is reduced if
//!
//! ```text
//! |μ_ij| ≤ η  for j < i,     and     B_k ≥ (δ − μ_(k, k − 1)²)·B_(k − 1).
//! ```
//!
//! The basis is exact, and B and μ are doubles. That is enough because `factor/knapsack.rs` adds only 28 bits at a time
//! to a basis that is already reduced.

use crate::error::{Error, Result};
use crate::runtime::watch;

/// Lovász's constant δ.
const DELTA: f64 = 0.9;

/// η, which is 1/2 with room for rounding.
const ETA: f64 = 0.51;

/// The most passes, each of which computes B and μ afresh. If the basis still changes after so many, doubles are taken
/// to be too imprecise for it.
const PASSES: usize = 50;

/// ⟨a, b⟩. It is summed in four independent parts, so that the compiler can use vector instructions.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_fours, a_rest) = a.as_chunks::<4>();
    let (b_fours, b_rest) = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        sums = std::array::from_fn(|k| sums[k] + a[k] * b[k]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The orthogonalisation of a basis.
struct GramSchmidt {
    /// B_i.
    squares: Vec<f64>,
    /// Row i has μ_ij for j < i.
    mu: Vec<Vec<f64>>,
}

impl GramSchmidt {
    fn new(basis: &[Vec<i64>]) -> Self {
        let mut orthogonal: Vec<Vec<f64>> = Vec::new();
        let mut squares = Vec::new();
        let mut mu = Vec::new();
        for row in basis {
            let mut vector: Vec<_> = row.iter().map(|&entry| entry as f64).collect();
            let mut coefficients = Vec::with_capacity(orthogonal.len());
            for (earlier, square) in orthogonal.iter().zip(&squares) {
                let coefficient = dot(&vector, earlier) / square;
                for (entry, other) in vector.iter_mut().zip(earlier) {
                    *entry -= coefficient * other;
                }
                coefficients.push(coefficient);
            }
            mu.push(coefficients);
            squares.push(dot(&vector, &vector));
            orthogonal.push(vector);
        }
        Self { squares, mu }
    }

    /// Subtracts round(μ_kj)·b_j from b_k if |μ_kj| > η, and says whether it did.
    fn size_reduce(&mut self, basis: &mut [Vec<i64>], k: usize, j: usize) -> bool {
        if self.mu[k][j].abs() <= ETA {
            return false;
        }
        let factor = self.mu[k][j].round();
        let (mu_before, mu_from_k) = self.mu.split_at_mut(k);
        let mu_k = &mut mu_from_k[0];
        for (entry, other) in mu_k.iter_mut().zip(&mu_before[j]) {
            *entry -= factor * other;
        }
        mu_k[j] -= factor;

        let (before, from_k) = basis.split_at_mut(k);
        for (entry, other) in from_k[0].iter_mut().zip(&before[j]) {
            // This arithmetic is exact modulo 2^64, so the entry is correct whenever its true value fits an `i64`. The
            // bound that `reduce` requires of the entries leaves ample room for that.
            *entry = entry.wrapping_sub(other.wrapping_mul(factor as i64));
        }
        true
    }

    fn fails_lovasz_condition(&self, k: usize) -> bool {
        self.squares[k] < (DELTA - self.mu[k][k - 1].powi(2)) * self.squares[k - 1]
    }

    /// Updates B and μ after b_(k − 1) and b_k have been exchanged.
    fn swap(&mut self, k: usize) {
        let old_mu = self.mu[k].pop().unwrap_or_default();
        let square = self.squares[k] + old_mu * old_mu * self.squares[k - 1];
        let new_mu = old_mu * self.squares[k - 1] / square;
        self.squares[k] = self.squares[k] * self.squares[k - 1] / square;
        self.squares[k - 1] = square;
        self.mu.swap(k - 1, k);
        self.mu[k].push(new_mu);
        for row in &mut self.mu[k + 1..] {
            let t = row[k];
            row[k] = row[k - 1] - old_mu * t;
            row[k - 1] = t + new_mu * row[k];
        }
    }
}

/// Reduces a basis whose entries are below about 2^30, and gives its B_i. The vectors must be linearly independent.
///
/// Rounding errors accumulate during a pass. So passes are repeated, each with B and μ computed afresh, until one of
/// them changes nothing.
pub fn reduce(basis: &mut [Vec<i64>]) -> Result<Vec<f64>> {
    for _ in 0..PASSES {
        let mut gram_schmidt = GramSchmidt::new(basis);
        let mut has_changed = false;
        let mut k = 1;
        while k < basis.len() {
            has_changed |= gram_schmidt.size_reduce(basis, k, k - 1);
            if gram_schmidt.fails_lovasz_condition(k) {
                basis.swap(k - 1, k);
                gram_schmidt.swap(k);
                has_changed = true;
                k = (k - 1).max(1);
            } else {
                watch::checkpoint()?;
                for j in (0..k - 1).rev() {
                    has_changed |= gram_schmidt.size_reduce(basis, k, j);
                }
                k += 1;
            }
        }
        if !has_changed {
            return Ok(gram_schmidt.squares);
        }
    }
    Err(Error::limit("the dimension of the lattice", "what doubles can reduce"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_vector_gives_the_minimal_polynomial_of_a_number() {
        let root = 2f64.sqrt() + 3f64.sqrt();
        let row =
            |i: usize| (0..5).map(|j| i64::from(i == j)).chain([(root.powi(i as i32) * 1e7).round() as i64]).collect();
        let mut basis: Vec<Vec<i64>> = (0..5).map(row).collect();
        super::reduce(&mut basis).unwrap();
        assert_eq!(basis[0][..5].iter().map(|c| c * basis[0][4]).collect::<Vec<_>>(), [1, 0, -10, 0, 1]);
    }
}
