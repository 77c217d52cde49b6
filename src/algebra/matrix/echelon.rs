//! Gaussian elimination over an exact field, one vector at a time.
//!
//! Each row of the echelon form records which linear combination of the inserted vectors it is. So the form solves
//! linear systems and finds kernels as well as ranks. With r rows of length n, inserting a vector costs O(r·(n + r))
//! products.

use crate::algebra::Ring;
use crate::error::Result;
use crate::runtime::watch;

/// A row whose first entry that is not zero is a 1.
#[derive(Clone)]
struct EchelonRow<T> {
    /// The index of the leading 1. All later rows are zero at this index.
    pivot: usize,
    entries: Vec<T>,
    /// The combination of the inputs that gives the row. Later inputs have no entry, which stands for 0.
    combination: Vec<T>,
}

/// A basis in echelon form for the span of the vectors that have been inserted, which are called the inputs.
#[derive(Clone)]
pub struct Echelon<R: Ring> {
    field: R,
    rows: Vec<EchelonRow<R::El>>,
    inputs: usize,
}

/// A vector as remainder + Σ coordinates_i·input_i. The remainder is zero exactly if the vector lies in the span.
pub struct ReducedVector<T> {
    pub remainder: Vec<T>,
    pub coordinates: Vec<T>,
}

impl<R: Ring> Echelon<R> {
    /// The span of no vectors.
    pub fn new(field: R) -> Self {
        Self { field, rows: Vec::new(), inputs: 0 }
    }

    /// The dimension of the span.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// sum += factor·row.
    fn add_multiple(&self, sum: &mut [R::El], factor: &R::El, row: &[R::El]) {
        let field = &self.field;
        for (entry, term) in sum.iter_mut().zip(row) {
            if !field.is_zero(term) {
                *entry = formula!(field: entry + factor*term);
            }
        }
    }

    /// Clears the entries of `vector` at all pivots.
    pub fn reduce(&self, vector: Vec<R::El>) -> ReducedVector<R::El> {
        let mut remainder = vector;
        let mut coordinates = vec![self.field.zero(); self.inputs];
        for row in &self.rows {
            let factor = remainder[row.pivot].clone();
            if !self.field.is_zero(&factor) {
                self.add_multiple(&mut remainder, &self.field.neg(&factor), &row.entries);
                self.add_multiple(&mut coordinates, &factor, &row.combination);
            }
        }
        ReducedVector { remainder, coordinates }
    }

    /// Adds an input. If it lies in the span of the earlier inputs, the result is a linear relation Σ c_i·input_i = 0
    /// in which the new input has the coefficient 1. Otherwise the result is `None`, and the rank grows.
    pub fn insert(&mut self, vector: Vec<R::El>) -> Result<Option<Vec<R::El>>> {
        watch::checkpoint()?;
        let ReducedVector { remainder, coordinates } = self.reduce(vector);
        self.inputs += 1;
        let field = &self.field;
        // The remainder as a combination of all the inputs, the new one included.
        let combination: Vec<_> = coordinates.iter().map(|c| field.neg(c)).chain([field.one()]).collect();
        let Some(pivot) = remainder.iter().position(|c| !field.is_zero(c)) else { return Ok(Some(combination)) };
        let inverse = field.inv(&remainder[pivot])?;
        let scaled = |row: &[R::El]| row.iter().map(|c| field.mul(c, &inverse)).collect();
        self.rows.push(EchelonRow { pivot, entries: scaled(&remainder), combination: scaled(&combination) });
        Ok(None)
    }
}

/// A basis of the linear relations Σ c_i·vector_i = 0. Each relation is a list of the c_i without its trailing zeros.
pub fn relations<R: Ring>(field: &R, vectors: impl IntoIterator<Item = Vec<R::El>>) -> Result<Vec<Vec<R::El>>> {
    let mut echelon = Echelon::new(field.clone());
    let mut relations = Vec::new();
    for vector in vectors {
        if let Some(relation) = echelon.insert(vector)? {
            relations.push(relation);
        }
    }
    Ok(relations)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::integer::Rationals;

    #[test]
    fn the_third_row_of_one_to_nine_depends_on_the_others() {
        let rows = [[1, 2, 3], [4, 5, 6], [7, 8, 9]].map(|row| row.map(|n| Rationals.int(n)).to_vec());
        assert_eq!(relations(&Rationals, rows).unwrap(), [[1, -2, 1].map(|n| Rationals.int(n))]);
    }
}
