//! Quadratic equations over a finite field.

use super::common::Field;
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// Of two elements, the one whose coefficients read as the smaller number.
fn smaller<F: Field>(field: &F, a: F::El, b: F::El) -> F::El {
    if field.pack(&a).integers().rev().le(field.pack(&b).integers().rev()) { a } else { b }
}

/// The roots that every [`Field`] has methods for.
pub trait Roots: Field {
    /// An element of character −1. It gives the quadratic extension.
    fn non_residue(&self) -> Result<Self::El> {
        let (plain, q, mut rng) = (self.as_zq(), self.q(), Rng::new(0));
        let small = (1..16).filter(|index| *index < q).map(|index| self.unpack(&plain.element_number(index.into())));
        for a in small.chain(std::iter::repeat_with(|| self.random(&mut rng))) {
            watch::checkpoint()?;
            if self.character(&a)? == -1 {
                return Ok(a);
            }
        }
        Err(Error::Internal("an endless search ended"))
    }

    /// The smaller square root, by Tonelli and Shanks.
    fn square_root(&self, a: &Self::El) -> Result<Self::El> {
        if *self.p() == 2 || self.is_zero(a) {
            return Ok(self.unpack(&self.as_zq().frobenius(&self.pack(a), -1)?));
        } else if self.character(a)? < 0 {
            return Err(Error::NotSquare);
        }
        let order = self.q() - 1u32;
        let mut twos = order.find_one(0).unwrap_or(0);
        let (odd, one) = (order >> twos, self.one());
        let half = self.pow(a, &Integer::from(&odd >> 1))?;
        // root² = a·defect, where the order of the defect is a falling power of two.
        let mut root = self.mul(a, &half);
        let mut defect = self.mul(&root, &half);
        let mut generator = if defect == one { one.clone() } else { self.pow(&self.non_residue()?, &odd)? };
        while defect != one {
            watch::checkpoint()?;
            let squares = std::iter::successors(Some(defect.clone()), |x| Some(self.square(x)));
            let height = squares.take_while(|x| *x != one).count() as u32;
            let factor = (height + 1..twos).fold(generator, |x, _| self.square(&x));
            (generator, twos) = (self.square(&factor), height);
            (root, defect) = (self.mul(&root, &factor), self.mul(&defect, &generator));
        }
        Ok(smaller(self, self.neg(&root), root))
    }

    /// The smaller root of t² + t = c in a binary field, by the additive form of Hilbert's Theorem 90.
    fn artin_schreier(&self, c: &Self::El) -> Result<Self::El> {
        if self.character(c)? < 0 {
            return Err(Error::NotSquare);
        } else if self.is_zero(c) {
            return Ok(c.clone());
        }
        let theta = self.non_residue()?;
        let (mut root, mut partial_trace) = (self.zero(), theta.clone());
        for _ in 1..self.degree() {
            watch::checkpoint()?;
            let square = self.square(&partial_trace);
            root = self.add(&self.square(&root), &self.mul(&square, c));
            partial_trace = self.add(&square, &theta);
        }
        Ok(smaller(self, self.add(&root, &self.one()), root))
    }
}

impl<F: Field> Roots for F {}
