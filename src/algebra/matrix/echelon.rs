//! Linear algebra over an exact field.

use crate::algebra::Ring;
use crate::error::Result;
use crate::runtime::watch;

/// A row that begins with 1 at its pivot, and the combination of the inputs that gives it.
#[derive(Clone)]
struct Row<T> {
    pivot: usize,
    entries: Vec<T>,
    combination: Vec<T>,
}

/// The span of the vectors that have been inserted, in echelon form.
#[derive(Clone)]
pub struct Span<R: Ring> {
    field: R,
    rows: Vec<Row<R::El>>,
    inputs: usize,
}

impl<R: Ring> Span<R> {
    pub fn new(field: R) -> Self {
        Self { field, rows: Vec::new(), inputs: 0 }
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    fn add_multiple(&self, sum: &mut [R::El], factor: &R::El, row: &[R::El]) {
        let field = &self.field;
        for (entry, term) in sum.iter_mut().zip(row).filter(|(_, term)| !field.is_zero(term)) {
            *entry = field.add(entry, &field.mul(factor, term));
        }
    }

    /// The remainder of `vector`, and the combination of the inputs that was taken from it.
    pub fn reduce(&self, mut vector: Vec<R::El>) -> [Vec<R::El>; 2] {
        let mut taken = vec![self.field.zero(); self.inputs];
        for row in &self.rows {
            let factor = vector[row.pivot].clone();
            if !self.field.is_zero(&factor) {
                self.add_multiple(&mut vector, &self.field.neg(&factor), &row.entries);
                self.add_multiple(&mut taken, &factor, &row.combination);
            }
        }
        [vector, taken]
    }

    /// Adds an input. If it lies in the span, this gives a relation among the inputs whose last coefficient is 1.
    pub fn insert(&mut self, vector: Vec<R::El>) -> Result<Option<Vec<R::El>>> {
        watch::checkpoint()?;
        let [rest, taken] = self.reduce(vector);
        let field = &self.field;
        let relation: Vec<_> = taken.iter().map(|c| field.neg(c)).chain([field.one()]).collect();
        self.inputs += 1;
        let Some(pivot) = rest.iter().position(|c| !field.is_zero(c)) else { return Ok(Some(relation)) };
        let inverse = field.inv(&rest[pivot])?;
        let scaled = |row: &[R::El]| row.iter().map(|c| field.mul(c, &inverse)).collect();
        self.rows.push(Row { pivot, entries: scaled(&rest), combination: scaled(&relation) });
        Ok(None)
    }
}

/// A basis of the relations among some vectors. Zeros at the end of a relation are left out.
pub fn relations<R: Ring>(field: &R, vectors: impl IntoIterator<Item = Vec<R::El>>) -> Result<Vec<Vec<R::El>>> {
    let mut span = Span::new(field.clone());
    vectors.into_iter().filter_map(|vector| span.insert(vector).transpose()).collect()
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
