//! One interface to F_q\[x\]/(g), and the choice of its fastest type.
//!
//! | Field | Modulus | Type |
//! | --- | --- | --- |
//! | GF(2) | any | [`Binary`], on strings of bits |
//! | GF(2^d), or GF(p) in one word | short | [`Quotient`] over the field's concrete type |
//! | any other case | | [`PackedQuotient`] |
//!
//! Over GF(2^d) a modulus is short if it has fewer than 6d coefficients. Over a GF(p) whose elements fit a machine
//! word, it is short if it has fewer than 3/2 times [`Ring::fast_length`] coefficients. These bounds, and the costs by
//! which a composition is weighed against a power, are estimates. The rows "factor" of the benchmark's parts `everyday`
//! and `variants` exercise them.
//!
//! A [`FiniteField`] wraps one of several *concrete* types of field, and a [`Scalar`] wraps an element of that type.

use super::compose::{Composer, PackedRing};
use super::generic::Quotient;
use super::packed::PackedQuotient;
use crate::algebra::field::Binary;
use crate::algebra::{Field, FiniteField, Poly, Polys, Ring, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

/// The map a(x) → a(image), for one fixed image.
pub type Substitution<T> = Box<dyn Fn(&T) -> Result<T>>;

/// F_q\[x\]/(g), for a monic g of positive degree. The argument `field` of each method must be that F_q.
pub trait FiniteQuotient: Ring + 'static {
    /// The class of any polynomial.
    fn class(&self, field: &FiniteField, f: &[Scalar]) -> Result<Self::El>;

    /// The polynomial of degree below deg g that represents a class.
    fn poly(&self, field: &FiniteField, a: &Self::El) -> Vec<Scalar>;

    /// The map a(x) → a(image), prepared for about `uses` > 0 calls. The result is `None` unless a call is estimated to
    /// cost less than `products` products in this ring.
    fn substitution(&self, image: &Self::El, uses: usize, products: usize) -> Result<Option<Substitution<Self::El>>>;

    /// x^exponent.
    fn power_of_x(&self, field: &FiniteField, exponent: &Integer) -> Result<Self::El> {
        let x = self.class(field, &[field.zero(), field.one()])?;
        self.pow(&x, exponent)
    }
}

/// Evaluates `$body` with `$ring` bound to the fastest [`FiniteQuotient`] modulo `$g`.
macro_rules! with_quotient {
    ($field:expr, $g:expr, |$ring:ident| $body:expr) => {{
        use $crate::algebra::quotient::{PackedQuotient, binary_quotient, concrete_quotient};
        match ($field.as_binary(), $field.as_word()) {
            (Some(concrete), _) if concrete.degree() == 1 => {
                let $ring = &binary_quotient($field, $g);
                $body
            }
            (Some(concrete), _) if $g.len() < 6 * concrete.degree() => {
                let $ring = &concrete_quotient(concrete, $g)?;
                $body
            }
            (_, Some(concrete)) if 2 * $g.len() < 3 * concrete.fast_length().unwrap_or(0) => {
                let $ring = &concrete_quotient(concrete, $g)?;
                $body
            }
            _ => {
                let $ring = &PackedQuotient::new($field, $g)?;
                $body
            }
        }
    }};
}
pub(crate) use with_quotient;

/// The cost, in products of the ring, of one of `uses` modular compositions, including its share of the table
/// (`compose.rs`).
fn composition_products(degree: usize, uses: usize) -> usize {
    2 * (degree / uses).isqrt()
}

/// The linear algebra of a composition is counted as one product in the ring for each so many limbs of an element.
const LIMBS_PER_PRODUCT: usize = 150;

impl FiniteQuotient for PackedQuotient {
    fn class(&self, _: &FiniteField, f: &[Scalar]) -> Result<Packed> {
        self.class(f)
    }

    fn poly(&self, _: &FiniteField, a: &Packed) -> Vec<Scalar> {
        self.poly(a)
    }

    fn substitution(&self, image: &Packed, uses: usize, products: usize) -> Result<Option<Substitution<Packed>>> {
        // The linear algebra is quadratic in the degree. `width` is the number of 52-bit limbs in a residue mod p.
        let linear_algebra = self.degree() * self.field().degree() * self.n().width() / LIMBS_PER_PRODUCT;
        if composition_products(self.degree(), uses) + linear_algebra >= products {
            return Ok(None);
        }
        let composer = Composer::new(self, image, self.degree(), uses)?;
        Ok(Some(Box::new(move |a| composer.evaluate(a))))
    }

    fn power_of_x(&self, _: &FiniteField, exponent: &Integer) -> Result<Packed> {
        self.power_of_x(exponent)
    }
}

fn concrete_coefficients<T: Clone>(f: &[Scalar]) -> Vec<T>
where
    Scalar: AsRef<T>,
{
    f.iter().map(|c| c.as_ref().clone()).collect()
}

/// The quotient by `g` over the concrete type of a field.
pub fn concrete_quotient<F: Field>(field: &F, g: &[Scalar]) -> Result<Quotient<F>>
where
    Scalar: AsRef<F::El>,
{
    Quotient::new(field.clone(), concrete_coefficients(g))
}

impl<F: Field + 'static> FiniteQuotient for Quotient<F>
where
    Scalar: AsRef<F::El> + From<F::El>,
{
    fn class(&self, _: &FiniteField, f: &[Scalar]) -> Result<Poly<F>> {
        Ok(self.reduce(concrete_coefficients(f)))
    }

    fn poly(&self, _: &FiniteField, a: &Poly<F>) -> Vec<Scalar> {
        a.iter().cloned().map(Scalar::from).collect()
    }

    /// The method of `compose.rs`, with one [`Ring::dot`] for each coefficient of a block.
    fn substitution(&self, image: &Poly<F>, uses: usize, products: usize) -> Result<Option<Substitution<Poly<F>>>> {
        let degree = self.degree();
        if composition_products(degree, uses) >= products {
            return Ok(None);
        }
        let block_len = (degree * uses).isqrt().min(degree);
        let mut baby_steps = Vec::with_capacity(block_len);
        let mut giant_step = self.one();
        for _ in 0..block_len {
            let next = self.mul(&giant_step, image);
            baby_steps.push(giant_step);
            giant_step = next;
        }
        let column = |k| baby_steps.iter().map(|power| self.polys.coefficient(power, k)).collect();
        let columns: Vec<Vec<F::El>> = (0..degree).map(column).collect();

        let ring = self.clone();
        Ok(Some(Box::new(move |a| {
            let mut value = ring.zero();
            for block in a.chunks(block_len).rev() {
                let block_value = ring.polys.map(&columns, |column| ring.base().dot(block.iter().zip(column)));
                value = formula!(ring: value*giant_step + block_value);
            }
            Ok(value)
        })))
    }
}

/// A polynomial over GF(2) as the kernel's vector.
fn packed_bits(field: &FiniteField, f: &[Scalar]) -> Packed {
    field.as_zq().n().pack_words(f.len(), f.iter().map(|c| u64::from(!field.is_zero(c))))
}

/// The quotient by `g` over GF(2).
pub fn binary_quotient(field: &FiniteField, g: &[Scalar]) -> Binary {
    Binary::new(field.as_zq().on_modulus(packed_bits(field, g).integers()))
}

impl FiniteQuotient for Binary {
    fn class(&self, field: &FiniteField, f: &[Scalar]) -> Result<Self::El> {
        Ok(self.unpack(&self.as_zq().reduce(&packed_bits(field, f))))
    }

    fn poly(&self, field: &FiniteField, a: &Self::El) -> Vec<Scalar> {
        Polys(field.clone()).map(self.pack(a).low_words(), |&bit| field.int(bit as i64))
    }

    /// There is never a substitution, since over GF(2) repeated squaring is taken to be cheaper than a composition.
    fn substitution(&self, _: &Self::El, _: usize, _: usize) -> Result<Option<Substitution<Self::El>>> {
        Ok(None)
    }
}
