//! An unramified extension B\[t\]/(f) of an unramified ring, as one ring on the minimal polynomial of an element γ.
//!
//! All arithmetic happens there. Two matrices change between the powers of γ and the coefficients in B.

use super::Zq;
use crate::algebra::{Quotient, Ring};
use crate::error::Result;
use crate::kernel::{Matrix, Packed};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The change of basis between a ring on one modulus and B\[t\]/(f).
pub struct RelativeBasis {
    pub base: Zq,
    /// The monic f.
    pub modulus: Vec<Packed>,
    /// γ mod p, as a polynomial in t.
    pub primitive: Vec<Packed>,
    to_coefficients: Matrix,
    to_powers: Matrix,
}

/// The coefficients of a polynomial over `base`, end to end in a vector of `len` entries.
fn concatenated(base: &Zq, f: &[Packed], len: usize) -> Packed {
    let mut whole = base.n().zeros(len);
    for (k, c) in f.iter().enumerate() {
        whole.copy_from(k * base.degree(), &base.cast(c), 0..base.degree());
    }
    whole
}

fn matrix(ring: &Zq, rows: &[Packed]) -> Matrix {
    let mut matrix = Matrix::new(ring.n(), rows.len(), rows.len());
    rows.iter().enumerate().for_each(|(i, row)| matrix.set_row(i, row));
    matrix
}

/// The inverse of a square matrix by Gauss and Jordan, unless it is singular mod p.
fn inverse(ring: &Zq, rows: &[Packed]) -> Result<Option<Vec<Packed>>> {
    let (n, size) = (ring.n(), rows.len());
    let mut rows: Vec<_> = rows.iter().map(|row| row.slice(0..2 * size)).collect();
    rows.iter_mut().enumerate().for_each(|(i, row)| row.set(size + i, &Integer::from(1)));
    for column in 0..size {
        watch::progress(column, size)?;
        let unit = (column..size).find_map(|i| Some((i, rows[i].get(column).invert(n.value()).ok()?)));
        let Some((at, reciprocal)) = unit else { return Ok(None) };
        rows.swap(column, at);
        let pivot = n.scale(&rows[column], &reciprocal);
        for row in &mut rows {
            *row = n.sub(row, &n.scale(&pivot, &row.get(column)));
        }
        rows[column] = pivot;
    }
    Ok(Some(rows.iter().map(|row| row.slice(size..2 * size)).collect()))
}

impl RelativeBasis {
    /// The ring on the minimal polynomial of `primitive`, unless that element generates less mod p.
    pub fn new(base: &Zq, modulus: &[Packed], primitive: &[Packed]) -> Result<Option<(Zq, Self)>> {
        let quotient = Quotient::new(base.clone(), modulus.to_vec())?;
        let size = base.degree() * quotient.degree();
        watch::reserve(6.0 * size as f64 * quotient.degree() as f64 * base.one().bytes() as f64, "the tower's basis")?;
        let gamma = quotient.reduce(primitive.iter().map(|c| base.pad(c)).collect());
        let (mut power, mut powers) = (quotient.one(), Vec::new());
        for _ in 0..size {
            watch::checkpoint()?;
            powers.push(concatenated(base, &power, size));
            power = quotient.mul(&power, &gamma);
        }
        let Some(inverse) = inverse(base, &powers)? else { return Ok(None) };
        let (to_coefficients, to_powers) = (matrix(base, &powers), matrix(base, &inverse));
        let last = to_powers.combine(base.n(), &concatenated(base, &power, size), 0..size);
        let ring = base.on_modulus(base.n().neg(&last).integers().chain([Integer::from(1)]));
        let (base, modulus, primitive) = (base.clone(), modulus.to_vec(), primitive.to_vec());
        Ok(Some((ring, Self { base, modulus, primitive, to_coefficients, to_powers })))
    }

    /// [`RelativeBasis::new`] for a field, with γ = t if that serves and otherwise with a seeded random γ.
    pub fn of_field(base: &Zq, modulus: &[Packed]) -> Result<(Zq, Self)> {
        let (mut primitive, mut rng) = (vec![base.zero(), base.one()], Rng::new(0));
        loop {
            if let Some(found) = Self::new(base, modulus, &primitive)? {
                return Ok(found);
            }
            primitive = modulus[1..].iter().map(|_| base.random(&mut rng)).collect();
        }
    }

    /// The degree of f.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The coefficients in B of an element, at B's precision.
    pub fn split(&self, a: &Packed) -> Vec<Packed> {
        let whole = self.to_coefficients.combine(self.base.n(), &self.base.cast(a), 0..a.len());
        let width = self.base.degree();
        (0..self.degree()).map(|k| whole.slice(k * width..(k + 1) * width)).collect()
    }

    /// The class of any polynomial in t, at B's precision.
    pub fn join(&self, f: &[Packed]) -> Result<Packed> {
        let polys = crate::algebra::Polys(self.base.clone());
        let rest = polys.rem(&polys.map(f, |c| self.base.cast(c)), &self.modulus)?;
        let size = self.base.degree() * self.degree();
        Ok(self.to_powers.combine(self.base.n(), &concatenated(&self.base, &rest, size), 0..size))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_change_of_basis_keeps_products() {
        // GF(4) and t³ + t + 1, whose root generates only GF(8).
        let base = Zq::prime(2.into(), 1).on_modulus([1, 1, 1].map(Integer::from));
        let modulus = [1, 1, 0, 1].map(|c| base.int(c));
        let (field, relative) = RelativeBasis::of_field(&base, &modulus).unwrap();
        let (quotient, mut rng) = (Quotient::new(base, modulus.to_vec()).unwrap(), Rng::new(1));
        assert!(field.degree() == 6 && field.is_field().unwrap());
        for _ in 0..20 {
            let (a, b) = (field.random(&mut rng), field.random(&mut rng));
            let product = quotient.mul(&relative.split(&a), &relative.split(&b));
            assert_eq!(relative.join(&product).unwrap(), field.mul(&a, &b));
        }
    }
}
