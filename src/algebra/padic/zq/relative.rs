//! An unramified extension B\[t\]/(f) of an unramified ring B, as one [`Zq`].
//!
//! The ring B is called the *base*. Let N be the degree of the extension over Z/p^m. If an element γ generates the
//! residue field of the extension over F_p, then 1, γ, …, γ^(N−1) are a basis, and the ring is (Z/p^m)\[z\]/(g) for the
//! minimal polynomial g of γ. All arithmetic is done in this second form. The matrix of the powers of γ, and its
//! inverse, convert between the two forms. The two matrices cost O(N³) products of coefficients once, and each change
//! costs N².
//!
//! In the code, `cast` brings an element to a ring's precision, and `pad` lifts an element to a higher precision with
//! zero digits.

use super::Zq;
use crate::algebra::{Polys, Quotient, Ring};
use crate::error::Result;
use crate::kernel::{Matrix, Packed};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The change of basis between (Z/p^m)\[z\]/(g) and B\[t\]/(f).
pub struct RelativeBasis {
    /// B.
    pub base: Zq,
    /// The monic f.
    pub modulus: Vec<Packed>,
    /// γ mod p, as a polynomial in t.
    pub primitive: Vec<Packed>,
    /// Row i is γ^i, as its coefficients in B laid end to end.
    to_coefficients: Matrix,
    /// The inverse matrix.
    to_powers: Matrix,
}

impl RelativeBasis {
    /// The ring (Z/p^m)\[z\]/(g) for γ = `primitive`, and its change of basis. It is `None` if γ mod p does not
    /// generate the whole residue field.
    pub fn new(base: &Zq, modulus: &[Packed], primitive: &[Packed]) -> Result<Option<(Zq, Self)>> {
        let quotient = Quotient::new(base.clone(), modulus.to_vec())?;
        let size = base.degree() * quotient.degree();
        // The elimination and its results hold about six matrices of N × N coefficients.
        watch::reserve(6.0 * size as f64 * quotient.degree() as f64 * base.one().bytes() as f64, "the tower's basis")?;
        let gamma = quotient.reduce(primitive.iter().map(|c| base.pad(c)).collect());
        let mut power = quotient.one();
        let mut powers = Vec::new();
        for _ in 0..size {
            watch::checkpoint()?;
            powers.push(concatenated(base, &power, size));
            power = quotient.mul(&power, &gamma);
        }
        let Some(inverse) = inverse_matrix(base, &powers)? else { return Ok(None) };
        let basis = Self {
            base: base.clone(),
            modulus: modulus.to_vec(),
            primitive: primitive.to_vec(),
            to_coefficients: square_matrix(base, &powers),
            to_powers: square_matrix(base, &inverse),
        };
        // Writing γ^N in terms of the lower powers of γ gives the coefficients of z^N − g.
        let top_power = basis.to_powers.combine(base.n(), &concatenated(base, &power, size), 0..size);
        let ring = base.on_modulus(base.n().neg(&top_power).integers().chain([Integer::from(1)]));
        Ok(Some((ring, basis)))
    }

    /// [`RelativeBasis::new`] for a field, with γ = t if t generates the field, and otherwise with a seeded random γ.
    pub fn of_field(base: &Zq, modulus: &[Packed]) -> Result<(Zq, Self)> {
        let mut rng = Rng::new(0);
        let mut primitive = vec![base.zero(), base.one()];
        loop {
            if let Some(found) = Self::new(base, modulus, &primitive)? {
                return Ok(found);
            }
            primitive = (1..modulus.len()).map(|_| base.random(&mut rng)).collect();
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
        let polys = Polys(self.base.clone());
        let rest = polys.rem(&polys.map(f, |c| self.base.cast(c)), &self.modulus)?;
        let size = self.base.degree() * self.degree();
        Ok(self.to_powers.combine(self.base.n(), &concatenated(&self.base, &rest, size), 0..size))
    }
}

/// The coefficients of a polynomial over `base`, end to end in a vector of `len` entries.
fn concatenated(base: &Zq, f: &[Packed], len: usize) -> Packed {
    let mut whole = base.n().zeros(len);
    for (k, c) in f.iter().enumerate() {
        whole.copy_from(k * base.degree(), &base.cast(c), 0..base.degree());
    }
    whole
}

fn square_matrix(ring: &Zq, rows: &[Packed]) -> Matrix {
    let mut matrix = Matrix::new(ring.n(), rows.len(), rows.len());
    for (i, row) in rows.iter().enumerate() {
        matrix.set_row(i, row);
    }
    matrix
}

/// The inverse of a square matrix M over Z/p^m, unless it is singular mod p. Gauss and Jordan's elimination turns
/// (M | 1) into (1 | M^−1).
fn inverse_matrix(ring: &Zq, rows: &[Packed]) -> Result<Option<Vec<Packed>>> {
    let n = ring.n();
    let size = rows.len();
    let mut rows: Vec<_> = rows.iter().map(|row| row.slice(0..2 * size)).collect();
    for (i, row) in rows.iter_mut().enumerate() {
        row.set(size + i, &Integer::from(1));
    }
    for column in 0..size {
        watch::progress(column, size)?;
        let first_unit = (column..size).find_map(|i| Some((i, rows[i].get(column).invert(n.value()).ok()?)));
        let Some((at, reciprocal)) = first_unit else { return Ok(None) };
        rows.swap(column, at);
        let pivot = n.scale(&rows[column], &reciprocal);
        for row in &mut rows {
            *row = n.sub(row, &n.scale(&pivot, &row.get(column)));
        }
        rows[column] = pivot;
    }
    Ok(Some(rows.iter().map(|row| row.slice(size..2 * size)).collect()))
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
        let quotient = Quotient::new(base, modulus.to_vec()).unwrap();
        let mut rng = Rng::new(1);
        assert!(field.degree() == 6 && field.is_field().unwrap());
        for _ in 0..20 {
            let a = field.random(&mut rng);
            let b = field.random(&mut rng);
            let product = quotient.mul(&relative.split(&a), &relative.split(&b));
            assert_eq!(relative.join(&product).unwrap(), field.mul(&a, &b));
        }
    }
}
