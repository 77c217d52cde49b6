//! Lattice reduction by Lenstra, Lenstra and Lovász, for short vectors of small integers.

use crate::error::{Error, Result};
use crate::runtime::watch;

/// Lovász's constant, and the bound of a reduced coefficient, with room for rounding.
const DELTA: f64 = 0.9;
const ETA: f64 = 0.51;

/// The times that the orthogonal basis is computed afresh before rounding is taken to have won.
const PASSES: usize = 50;

/// Gram and Schmidt's orthogonal basis, in doubles.
struct Orthogonal {
    /// The squares of the lengths.
    norms: Vec<f64>,
    /// Row i has the coefficients of vector i on the orthogonal vectors before it.
    mu: Vec<Vec<f64>>,
}

/// In four chains, which the compiler makes one vector.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums =
        a_fours.iter().zip(b_fours).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|k| sums[k] + a[k] * b[k]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

impl Orthogonal {
    fn new(basis: &[Vec<i64>]) -> Self {
        let (mut vectors, mut norms, mut mu) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
        for row in basis {
            let mut vector: Vec<_> = row.iter().map(|&entry| entry as f64).collect();
            let project = |(earlier, norm): (&Vec<f64>, &f64)| {
                let coefficient = dot(&vector, earlier) / norm;
                vector.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= coefficient * other);
                coefficient
            };
            mu.push(vectors.iter().zip(&norms).map(project).collect());
            norms.push(dot(&vector, &vector));
            vectors.push(vector);
        }
        Self { norms, mu }
    }

    /// Takes from vector k the nearest multiple of vector j, and says whether that is not zero.
    fn shorten(&mut self, basis: &mut [Vec<i64>], k: usize, j: usize) -> bool {
        if self.mu[k][j].abs() <= ETA {
            return false;
        }
        let factor = self.mu[k][j].round();
        let ((earlier, later), (rows, row)) = (self.mu.split_at_mut(k), basis.split_at_mut(k));
        later[0].iter_mut().zip(earlier[j].iter().chain(&[1.0])).for_each(|(entry, other)| *entry -= factor * other);
        row[0]
            .iter_mut()
            .zip(&rows[j])
            .for_each(|(entry, other)| *entry = entry.wrapping_sub(other.wrapping_mul(factor as i64)));
        true
    }

    /// Exchanges vectors k − 1 and k.
    fn swap(&mut self, k: usize) {
        let old = self.mu[k].pop().unwrap_or_default();
        let norm = self.norms[k] + old * old * self.norms[k - 1];
        let new = old * self.norms[k - 1] / norm;
        (self.norms[k - 1], self.norms[k]) = (norm, self.norms[k] * self.norms[k - 1] / norm);
        self.mu.swap(k - 1, k);
        self.mu[k].push(new);
        for row in &mut self.mu[k + 1..] {
            let upper = row[k - 1] - old * row[k];
            (row[k - 1], row[k]) = (row[k] + new * upper, upper);
        }
    }
}

/// Reduces a basis whose entries are below about 2^30, and gives the squared lengths of its orthogonal vectors.
///
/// Rounding adds up during a pass, so the last pass is one that finds nothing to change.
pub fn reduce(basis: &mut [Vec<i64>]) -> Result<Vec<f64>> {
    for _ in 0..PASSES {
        let (mut orthogonal, mut k, mut has_changed) = (Orthogonal::new(basis), 1, false);
        while k < basis.len() {
            has_changed |= orthogonal.shorten(basis, k, k - 1);
            if orthogonal.norms[k] < (DELTA - orthogonal.mu[k][k - 1].powi(2)) * orthogonal.norms[k - 1] {
                basis.swap(k - 1, k);
                orthogonal.swap(k);
                (k, has_changed) = ((k - 1).max(1), true);
            } else {
                watch::checkpoint()?;
                (0..k - 1).rev().for_each(|j| has_changed |= orthogonal.shorten(basis, k, j));
                k += 1;
            }
        }
        if !has_changed {
            return Ok(orthogonal.norms);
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
