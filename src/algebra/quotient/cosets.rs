//! What factoring asks of the polynomials modulo one polynomial, and the forms of them that suit small cases.

use super::compose::{Composer, Flat};
use super::generic::Quotient;
use super::residues::Residues;
use crate::algebra::field::Binary;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use crate::kernel::binary::Bits;
use rug::Integer;

/// The map a → a(image).
pub type Substitution<T> = Box<dyn Fn(&T) -> Result<T>>;

/// F_q\[x\]/(g), for a monic g of positive degree.
pub trait Cosets: Ring + 'static {
    /// The class of any polynomial.
    fn class(&self, f: &[Scalar]) -> Result<Self::El>;
    /// The shortest polynomial of a class.
    fn poly(&self, a: &Self::El) -> Vec<Scalar>;
    fn field(&self) -> &FiniteField;
    /// The substitution of `image` for x, for about `uses` calls, if each costs less than that many products.
    fn substitution(&self, image: &Self::El, uses: usize, products: usize) -> Result<Option<Substitution<Self::El>>>;

    /// x^exponent.
    fn power_of_x(&self, exponent: &Integer) -> Result<Self::El> {
        self.pow(&self.class(&[self.field().zero(), self.field().one()])?, exponent)
    }
}

impl Cosets for Residues {
    fn class(&self, f: &[Scalar]) -> Result<Packed> {
        self.class(f)
    }

    fn poly(&self, a: &Packed) -> Vec<Scalar> {
        self.poly(a)
    }

    fn field(&self) -> &FiniteField {
        self.field()
    }

    /// The linear algebra of a composition is quadratic, with a small constant.
    fn substitution(&self, image: &Packed, uses: usize, products: usize) -> Result<Option<Substitution<Packed>>> {
        let n = self.degree();
        if 2 * (n / uses).isqrt() + n * self.field().degree() * self.n().width() / 150 >= products {
            return Ok(None);
        }
        let composer = Composer::new(self, image, n, uses)?;
        Ok(Some(Box::new(move |a| composer.evaluate(a))))
    }

    fn power_of_x(&self, exponent: &Integer) -> Result<Packed> {
        self.power_of_x(exponent)
    }
}

/// A ring of cosets `R` with the field that its coefficients belong to.
#[derive(Clone)]
pub struct Over<R> {
    field: FiniteField,
    ring: R,
}

impl<R: Ring> Ring for Over<R> {
    type El = R::El;

    fn integer(&self, n: &Integer) -> R::El {
        self.ring.integer(n)
    }

    fn add(&self, a: &R::El, b: &R::El) -> R::El {
        self.ring.add(a, b)
    }

    fn neg(&self, a: &R::El) -> R::El {
        self.ring.neg(a)
    }

    fn mul(&self, a: &R::El, b: &R::El) -> R::El {
        self.ring.mul(a, b)
    }

    fn inv(&self, a: &R::El) -> Result<R::El> {
        self.ring.inv(a)
    }

    fn is_zero(&self, a: &R::El) -> bool {
        self.ring.is_zero(a)
    }
}

impl<F: Field> Over<Quotient<F>>
where
    Scalar: AsRef<F::El>,
{
    /// Vectors of coefficients of the `concrete` type of the field, which suit a short modulus.
    pub fn coefficients(field: &FiniteField, concrete: &F, g: &[Scalar]) -> Result<Self> {
        let ring = Quotient::new(concrete.clone(), g.iter().map(|c| c.as_ref().clone()).collect())?;
        Ok(Self { field: field.clone(), ring })
    }
}

impl<F: Field + 'static> Cosets for Over<Quotient<F>>
where
    Scalar: AsRef<F::El> + From<F::El>,
{
    fn class(&self, f: &[Scalar]) -> Result<Vec<F::El>> {
        Ok(self.ring.reduce(f.iter().map(|c| c.as_ref().clone()).collect()))
    }

    fn poly(&self, a: &Vec<F::El>) -> Vec<Scalar> {
        a.iter().cloned().map(Scalar::from).collect()
    }

    fn field(&self) -> &FiniteField {
        &self.field
    }

    /// Baby steps and giant steps (Brent and Kung).
    fn substitution(
        &self,
        image: &Vec<F::El>,
        uses: usize,
        products: usize,
    ) -> Result<Option<Substitution<Vec<F::El>>>> {
        let (ring, n) = (self.ring.clone(), self.ring.degree());
        if 2 * (n / uses).isqrt() >= products {
            return Ok(None);
        }
        let rows = (n * uses).isqrt().min(n);
        let mut powers: Vec<_> =
            std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, image))).take(rows + 1).collect();
        let giant = powers.remove(rows);
        let columns: Vec<Vec<_>> =
            (0..n).map(|k| powers.iter().map(|power| ring.polys.coefficient(power, k)).collect()).collect();
        Ok(Some(Box::new(move |a| {
            let block = |part: &[F::El]| ring.polys.map(&columns, |column| ring.base().dot(part.iter().zip(column)));
            Ok(a.chunks(rows).rev().fold(Vec::new(), |value, part| ring.add(&ring.mul(&value, &giant), &block(part))))
        })))
    }
}

/// The coefficients over GF(2), as the kernel's vector.
fn packed(field: &FiniteField, f: &[Scalar], len: usize) -> Packed {
    field.as_zq().n().pack_words(len, f.iter().map(|c| u64::from(!field.is_zero(c))))
}

impl Over<Binary> {
    /// Strings of bits, over GF(2).
    pub fn bits(field: &FiniteField, g: &[Scalar]) -> Self {
        Self { field: field.clone(), ring: Binary::new(field.as_zq().on_modulus(packed(field, g, g.len()).integers())) }
    }
}

impl Cosets for Over<Binary> {
    fn class(&self, f: &[Scalar]) -> Result<Bits> {
        Ok(self.ring.unpack(&self.ring.as_zq().reduce(&packed(&self.field, f, f.len()))))
    }

    fn poly(&self, a: &Bits) -> Vec<Scalar> {
        Polys(self.field.clone()).map(self.ring.pack(a).low_words(), |&bit| self.field.int(bit as i64))
    }

    fn field(&self) -> &FiniteField {
        &self.field
    }

    /// Squares are cheaper.
    fn substitution(&self, _: &Bits, _: usize, _: usize) -> Result<Option<Substitution<Bits>>> {
        Ok(None)
    }
}

/// Evaluates `$body` with `$ring` bound to the fastest form of the cosets modulo a polynomial.
macro_rules! modulo {
    ($field:expr, $g:expr, |$ring:ident| $body:expr) => {
        match ($field.as_binary(), $field.as_word()) {
            (Some(concrete), _) if concrete.degree() == 1 => {
                let $ring = &Over::bits($field, $g);
                $body
            }
            (Some(concrete), _) if $g.len() < 6 * concrete.degree() => {
                let $ring = &Over::coefficients($field, concrete, $g)?;
                $body
            }
            (_, Some(concrete)) if 2 * $g.len() < 3 * concrete.fast_length().unwrap_or(0) => {
                let $ring = &Over::coefficients($field, concrete, $g)?;
                $body
            }
            _ => {
                let $ring = &Residues::new($field, $g)?;
                $body
            }
        }
    };
}
pub(crate) use modulo;
