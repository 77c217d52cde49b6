//! The eigenvalue λ of Frobenius φ on the kernel of an isogeny.
//!
//! Modulo the kernel's polynomial, P = (x, y) is a point of order ℓ. Every λ is ±i/j with i and j below √ℓ, so the small
//! multiples of P meet those of φ(P) (Gaudry and Morain).

use crate::algebra::quotient::{Composer, Frobenius, PackedQuotient};
use crate::algebra::{DivRem, Field, FiniteField, Polys, Ring, Scalar};
use crate::curve::MultipleTerms;
use crate::curve::{Curve, DivisionPolynomials};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The multiples of one point.
struct Multiples {
    ring: PackedQuotient,
    x: Packed,
    division: DivisionPolynomials<PackedQuotient>,
    /// The numerator and the denominator of the x of each so far.
    fractions: Vec<[Packed; 2]>,
    /// The same, in the form in which they are compared.
    vectors: Vec<[Vec<Scalar>; 2]>,
}

impl Multiples {
    fn new(curve: &Curve<FiniteField>, ring: &PackedQuotient, x: Packed) -> Self {
        let mut powers = vec![ring.one(), x.clone()];
        (2..=6).for_each(|k| powers.push(ring.mul(&powers[k / 2], &powers[k - k / 2])));
        let at_x = |f: &[Scalar]| {
            f.iter().zip(&powers).fold(ring.zero(), |sum, (c, power)| ring.add(&sum, &ring.scalar_mul(power, c)))
        };
        Self {
            ring: ring.clone(),
            x,
            division: DivisionPolynomials::new(curve, ring.clone(), at_x),
            fractions: Vec::new(),
            vectors: Vec::new(),
        }
    }

    /// Adds the next multiple. `form` gives the vector of a class from its polynomial.
    fn extend(&mut self, form: impl Fn(Vec<Scalar>) -> Vec<Scalar>) -> Result<()> {
        let (ring, MultipleTerms { square: below, neighbours }) =
            (&self.ring, self.division.multiple(self.fractions.len() + 1)?);
        let fraction = [ring.sub(&ring.mul(&self.x, &below), &neighbours), below];
        self.vectors.push(fraction.each_ref().map(|part| form(ring.poly(part))));
        self.fractions.push(fraction);
        Ok(())
    }

    /// The y of multiple m over that of the point, as a fraction: ψ_2m/(ψ_2·ψ_m⁴).
    fn y_ratio(&mut self, m: usize) -> Result<[Packed; 2]> {
        Ok([self.division.f(2 * m)?, self.ring.square(&self.fractions[m - 1][1])])
    }
}

/// The (i, j) with j·φ(P) = ±i·P, if there are any.
///
/// The top coefficient of a·b modulo h is a dot product of a with the series of b/h, so it takes no product to see that
/// two fractions differ.
fn meeting(own: &mut Multiples, images: &mut Multiples, h: &[Scalar]) -> Result<Option<(usize, usize)>> {
    let (ring, n) = (own.ring.clone(), h.len() - 1);
    let (k, polys) = (ring.field(), Polys(ring.field().clone()));
    let inverse = polys.series_inverse(&polys.reverse(h, n), n)?;
    for m in 1..=(2 * n + 1).isqrt() {
        own.extend(|f| f)?;
        images.extend(|f| polys.mul(&polys.reverse(&f, n - 1), &inverse))?;
        let is_equal = |&(i, j): &(usize, usize)| {
            let ([a, b], [c, d]) = (&own.vectors[i - 1], &images.vectors[j - 1]);
            let ([above, below], [image_above, image_below]) = (&own.fractions[i - 1], &images.fractions[j - 1]);
            k.dot(a.iter().zip(d)) == k.dot(b.iter().zip(c))
                && ring.mul(above, image_below) == ring.mul(below, image_above)
        };
        if let Some(pair) = (1..=m).flat_map(|other| [(m, other), (other, m)]).find(is_equal) {
            return Ok(Some(pair));
        }
    }
    Ok(None)
}

/// x^q from w = f(x^q), where f is the curve's cubic. It is the one common root of h and f − w, unless two points of
/// the kernel share a y² (Gaudry and Morain).
fn abscissa(ring: &PackedQuotient, h: &[Scalar], cubic: &[Scalar], w: &Packed) -> Result<Option<Packed>> {
    // The digits of h in base f give h(T) ≡ c0 + c1·T + c2·T² modulo f(T) − w.
    let (polys, mut rest, mut digits) = (Polys(ring.field().clone()), h.to_vec(), Vec::new());
    while !rest.is_empty() {
        let DivRem { quotient, remainder: digit } = polys.div_rem(&rest, cubic)?;
        digits.push(digit);
        rest = quotient;
    }
    let composer = Composer::new(ring, w, digits.len(), 3)?;
    let at_w = |i: usize| composer.evaluate(&ring.class(&polys.map(&digits, |digit| polys.coefficient(digit, i)))?);
    let ([c0, c1, c2], constant) = (&[at_w(0)?, at_w(1)?, at_w(2)?], ring.sub(&ring.class(&cubic[..1])?, w));
    // c2²·(f − w) is below·T + above modulo that quadratic.
    let square = ring.square(c2);
    let below = ring.add(&ring.formula(&[(1, &[c1, c1]), (-1, &[c0, c2])]), &ring.scalar_mul(&square, &cubic[1]));
    let above = ring.formula(&[(1, &[c0, c1]), (1, &[&constant, &square])]);
    match ring.inv(&below) {
        Err(Error::NotInvertible) => Ok(None),
        inverse => Ok(Some(ring.neg(&ring.mul(&above, &inverse?)))),
    }
}

/// x^q modulo h, and if it is wanted, y^q/y.
fn frobenius(ring: &PackedQuotient, h: &[Scalar], cubic: &[Scalar], with_y: bool) -> Result<(Packed, Option<Packed>)> {
    let (field, f) = (ring.field(), ring.class(cubic)?);
    if !with_y || field.degree() > 1 {
        let map = Frobenius::of_prime(ring.field(), ring)?;
        return Ok((map.x_to_q()?, with_y.then(|| map.half_power(&f)).transpose()?));
    }
    let ratio = ring.pow(&f, &(field.q() >> 1))?;
    let image = abscissa(ring, h, cubic, &ring.mul(&ring.square(&ratio), &f))?;
    Ok((image.map_or_else(|| ring.power_of_x(field.p()), Ok)?, Some(ratio)))
}

/// a/b modulo ℓ.
fn quotient(a: usize, b: usize, l: usize) -> Result<usize> {
    (0..l).find(|c| c * b % l == a % l).ok_or(Error::Internal("an eigenvalue of Frobenius is zero"))
}

/// The trace modulo ℓ on y² = x³ + A·x + B, from the polynomial h of a kernel of order ℓ. It is λ + q/λ.
pub fn trace(curve: &Curve<FiniteField>, h: &[Scalar]) -> Result<Option<usize>> {
    let (k, l, ring) = (&curve.ring, 2 * h.len() - 1, PackedQuotient::new(&curve.ring, h)?);
    let cubic = curve.cubic()?;
    let (image, y_ratio) = frobenius(&ring, h, &cubic, l % 4 == 1)?;
    let [mut own, mut images] = [ring.x(), image].map(|x| Multiples::new(curve, &ring, x));
    let Some((i, j)) = meeting(&mut own, &mut images, h)? else { return Ok(None) };
    let size = quotient(i, j, l)?;
    let is_plus = if let Some(y_ratio) = y_ratio {
        let ([above, below], [image_above, image_below]) = (own.y_ratio(i)?, images.y_ratio(j)?);
        ring.formula(&[(1, &[&y_ratio, &image_above, &below])]) == ring.mul(&above, &image_below)
    } else {
        // By Gauss's lemma φ multiplies the product of the y by the character of λ, and that of −1 is −1 (Dewaghe).
        Integer::from(size).jacobi(&l.into()) == k.character(&Polys(k.clone()).resultant(h, &cubic)?)?
    };
    let lambda = if is_plus { size } else { l - size };
    Ok(Some((lambda + quotient(k.q().mod_u(l as u32) as usize, lambda, l)?) % l))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_by_zero_is_an_internal_error() {
        assert_eq!(quotient(2, 3, 7), Ok(3));
        assert!(matches!(quotient(2, 7, 7), Err(Error::Internal(_))));
    }
}
