//! Many elements of a small finite field at once, so that one vector instruction works on eight of them.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

/// The ring of `len`-tuples over a field. An element has one vector for each coefficient.
#[derive(Clone)]
pub struct Batch {
    pub field: Zq,
    /// A power of two.
    pub len: usize,
}

impl Batch {
    /// The tuple whose entry i is `entry(i)`.
    pub fn collect<'a>(&self, entry: impl Fn(usize) -> &'a Packed) -> Vec<Packed> {
        (0..self.field.degree())
            .map(|k| self.field.n().pack(self.len, (0..self.len).map(|i| entry(i).get(k))))
            .collect()
    }

    /// The tuple with `a` in every place.
    pub fn spread(&self, a: &Packed) -> Vec<Packed> {
        (0..self.field.degree()).map(|k| a.gather(self.len, |_| k)).collect()
    }
}

impl Ring for Batch {
    type El = Vec<Packed>;

    fn integer(&self, n: &Integer) -> Vec<Packed> {
        self.spread(&self.field.integer(n))
    }

    fn add(&self, a: &Vec<Packed>, b: &Vec<Packed>) -> Vec<Packed> {
        a.iter().zip(b).map(|(a, b)| self.field.n().add(a, b)).collect()
    }

    fn sub(&self, a: &Vec<Packed>, b: &Vec<Packed>) -> Vec<Packed> {
        a.iter().zip(b).map(|(a, b)| self.field.n().sub(a, b)).collect()
    }

    fn neg(&self, a: &Vec<Packed>) -> Vec<Packed> {
        a.iter().map(|a| self.field.n().neg(a)).collect()
    }

    /// Horner's rule over the coefficients of b.
    fn mul(&self, a: &Vec<Packed>, b: &Vec<Packed>) -> Vec<Packed> {
        let n = self.field.n();
        let rows = b.iter().rev().map(|b| a.iter().map(|a| n.mul_entries(a, b)).collect::<Vec<_>>());
        let times_z = |mut sum: Vec<Packed>| {
            sum.insert(0, n.zeros(self.len));
            let top = sum.remove(a.len());
            let low = sum.into_iter().zip(self.field.modulus().integers());
            low.map(|(entry, c)| if c == 0 { entry } else { n.sub(&entry, &n.scale(&top, &c)) }).collect()
        };
        rows.reduce(|sum, row| self.add(&times_z(sum), &row)).unwrap_or_default()
    }

    /// Montgomery's trick, on the two halves of the tuple.
    fn inv(&self, a: &Vec<Packed>) -> Result<Vec<Packed>> {
        if self.len == 1 {
            return Ok(self.spread(&self.field.inv(&self.field.element(a.iter().map(|c| c.get(0)).collect()))?));
        }
        let half = Self { field: self.field.clone(), len: self.len / 2 };
        let [low, high] = [0, half.len].map(|at| a.iter().map(|c| c.slice(at..at + half.len)).collect());
        let inverse = half.inv(&half.mul(&low, &high))?;
        let halves = half.mul(&inverse, &high).into_iter().zip(half.mul(&inverse, &low));
        Ok(halves.map(|(low, high)| crate::algebra::padic::series::join(&low, &high)).collect())
    }

    fn is_zero(&self, a: &Vec<Packed>) -> bool {
        a.iter().all(Packed::is_zero)
    }
}
