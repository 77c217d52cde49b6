//! The eigenvalue λ of Frobenius φ on a rational subgroup of prime order ℓ. The trace is then t ≡ λ + q/λ mod ℓ, where
//! q is the size of the field.
//!
//! The curve is y² = f(x) = x³ + A·x + B, and the subgroup has a monic polynomial h of degree (ℓ − 1)/2. Modulo h,
//! P = (x, y) is a point of order ℓ, and φ(P) = (x^q, y^q). Every λ is ±i/j mod ℓ with i and j below √ℓ, and then i·P
//! and j·φ(P) have the same x (Gaudry and Morain 2006). So the x of the small multiples of P and of φ(P) are compared.
//! They come from the division polynomials ψ_m, as fractions.
//!
//! The sign of λ needs y^q if ℓ ≡ 1 mod 4, and otherwise only a resultant (Dewaghe 1998). Nearly all the time goes to
//! the one power modulo h.
//!
//! In the code, `reverse(f, n)` is x^n·f(1/x), without any terms of f above degree n.

use crate::algebra::quotient::{Composer, Frobenius, PackedQuotient};
use crate::algebra::{DivRem, Field, FiniteField, Polys, Ring, Scalar};
use crate::curve::{Curve, DivisionPolynomials, MultipleTerms};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// φ(P), modulo h.
struct FrobeniusOfPoint {
    x: Packed,
    /// y^q/y, if it was asked for.
    y_ratio: Option<Packed>,
}

/// A coordinate of a multiple, as a fraction.
struct CoordinateFraction<T> {
    numerator: T,
    denominator: T,
}

/// j·φ(P) = ±i·P.
struct EigenRelation {
    i: usize,
    j: usize,
}

/// The first multiples of one point. Entry m − 1 of each list is for multiple m.
struct SmallMultiples {
    ring: PackedQuotient,
    x: Packed,
    division: DivisionPolynomials<PackedQuotient>,
    fractions: Vec<CoordinateFraction<Packed>>,
    /// The same fractions, as the vectors whose dot products [`find_relation`] takes.
    vectors: Vec<CoordinateFraction<Vec<Scalar>>>,
}

impl SmallMultiples {
    fn new(curve: &Curve<FiniteField>, ring: &PackedQuotient, x: Packed) -> Self {
        // The division polynomials start from degrees up to 6.
        let mut powers = vec![ring.one(), x.clone()];
        for i in 2..=6 {
            powers.push(ring.mul(&powers[i / 2], &powers[i - i / 2]));
        }
        let at_x = |f: &[Scalar]| {
            f.iter().zip(&powers).fold(ring.zero(), |sum, (c, power)| ring.add(&sum, &ring.scalar_mul(power, c)))
        };
        let division = DivisionPolynomials::new(curve, ring.clone(), at_x);
        Self { ring: ring.clone(), x, division, fractions: Vec::new(), vectors: Vec::new() }
    }

    /// Adds the x of the next multiple. `to_vector` is applied to the polynomials of its two parts.
    fn extend(&mut self, to_vector: impl Fn(Vec<Scalar>) -> Vec<Scalar>) -> Result<()> {
        let ring = &self.ring;
        let MultipleTerms { square, neighbours } = self.division.multiple(self.fractions.len() + 1)?;
        // The x of multiple m is x − neighbours/square = x − ψ_(m−1)·ψ_(m+1)/ψ_m².
        let numerator = formula!(ring: self.x*square - neighbours);
        self.vectors.push(CoordinateFraction {
            numerator: to_vector(ring.poly(&numerator)),
            denominator: to_vector(ring.poly(&square)),
        });
        self.fractions.push(CoordinateFraction { numerator, denominator: square });
        Ok(())
    }

    /// y(m·Q)/y(Q) = ψ_2m/(ψ_2·ψ_m⁴), where Q is the point whose multiples these are.
    fn y_ratio(&mut self, m: usize) -> Result<CoordinateFraction<Packed>> {
        let numerator = self.division.f(2 * m)?;
        Ok(CoordinateFraction { numerator, denominator: self.ring.square(&self.fractions[m - 1].denominator) })
    }
}

/// The trace modulo ℓ, unless φ does not act on the roots of h by a scalar.
pub fn trace(curve: &Curve<FiniteField>, h: &[Scalar]) -> Result<Option<usize>> {
    let k = &curve.ring;
    // h has degree (ℓ − 1)/2, and so (ℓ + 1)/2 coefficients.
    let l = 2 * h.len() - 1;
    let ring = PackedQuotient::new(k, h)?;
    let f = curve.cubic()?;
    let image = if l % 4 == 1 { frobenius_with_y(&ring, h, &f)? } else { frobenius_without_y(&ring)? };
    let mut of_point = SmallMultiples::new(curve, &ring, ring.x());
    let mut of_image = SmallMultiples::new(curve, &ring, image.x);
    let Some(EigenRelation { i, j }) = find_relation(&mut of_point, &mut of_image, h)? else { return Ok(None) };

    let up_to_sign = quotient(i, j, l)?;
    let is_plus = if let Some(y_ratio) = image.y_ratio {
        let ratio_at_point = of_point.y_ratio(i)?;
        let ratio_at_image = of_image.y_ratio(j)?;
        formula!(ring: y_ratio*ratio_at_image.numerator*ratio_at_point.denominator)
            == formula!(ring: ratio_at_point.numerator*ratio_at_image.denominator)
    } else {
        // Take one point above each root of h. The product of their y has the square Res(h, f), so φ multiplies that
        // product by the quadratic character of Res(h, f). By Gauss's lemma, φ also multiplies it by the Legendre
        // symbol (λ/ℓ). As ℓ ≡ 3 mod 4, that symbol distinguishes λ from −λ.
        let resultant = Polys(k.clone()).resultant(h, &f)?;
        Integer::from(up_to_sign).jacobi(&l.into()) == k.character(&resultant)?
    };
    let lambda = if is_plus { up_to_sign } else { l - up_to_sign };
    let q = k.q().mod_u(l as u32) as usize;
    Ok(Some((lambda + quotient(q, lambda, l)?) % l))
}

/// φ(P) with x^q alone.
fn frobenius_without_y(ring: &PackedQuotient) -> Result<FrobeniusOfPoint> {
    Ok(FrobeniusOfPoint { x: Frobenius::of_prime(ring.field(), ring)?.x_to_q()?, y_ratio: None })
}

/// φ(P) with y^q/y = f^((q − 1)/2). Over a prime field that one power gives x^q too.
fn frobenius_with_y(ring: &PackedQuotient, h: &[Scalar], cubic: &[Scalar]) -> Result<FrobeniusOfPoint> {
    let field = ring.field();
    let f = ring.class(cubic)?;
    if field.degree() > 1 {
        let frobenius = Frobenius::of_prime(field, ring)?;
        return Ok(FrobeniusOfPoint { x: frobenius.x_to_q()?, y_ratio: Some(frobenius.half_power(&f)?) });
    }
    let y_ratio = ring.pow(&f, &(field.q() >> 1))?;
    let x = match x_from_y_squared(ring, h, cubic, &formula!(ring: y_ratio^2*f))? {
        Some(x) => x,
        None => ring.power_of_x(field.p())?,
    };
    Ok(FrobeniusOfPoint { x, y_ratio: Some(y_ratio) })
}

/// x^q from w = f(x^q). x^q is the one common root T of h(T) and f(T) − w, unless two points of the kernel share a y²
/// (Gaudry and Morain 2006).
fn x_from_y_squared(ring: &PackedQuotient, h: &[Scalar], f: &[Scalar], w: &Packed) -> Result<Option<Packed>> {
    // The digits of h in base f give h(T) ≡ c0 + c1·T + c2·T² modulo f(T) − w.
    let polys = Polys(ring.field().clone());
    let mut rest = h.to_vec();
    let mut digits = Vec::new();
    while !rest.is_empty() {
        let DivRem { quotient, remainder } = polys.div_rem(&rest, f)?;
        digits.push(remainder);
        rest = quotient;
    }
    let evaluations = 3;
    let composer = Composer::new(ring, w, digits.len(), evaluations)?;
    let at_w = |i: usize| composer.evaluate(&ring.class(&polys.map(&digits, |digit| polys.coefficient(digit, i)))?);
    let c0 = at_w(0)?;
    let c1 = at_w(1)?;
    let c2 = at_w(2)?;

    // Modulo that quadratic, c2²·(T³ + A·T + B − w) is linear·T + constant.
    let b = ring.class(&f[..1])?;
    let c2_squared = ring.square(&c2);
    let linear = formula!(ring: c1^2 - c0*c2 + ring.scalar_mul(&c2_squared, &f[1]));
    let constant = formula!(ring: c0*c1 + (b - w)*c2_squared);
    match ring.inv(&linear) {
        Ok(inverse) => Ok(Some(formula!(ring: -constant*inverse))),
        Err(Error::NotInvertible) => Ok(None),
        Err(other) => Err(other),
    }
}

/// The relation j·φ(P) = ±i·P with the least max(i, j), if there is a relation.
///
/// The top coefficient of a·b modulo h is a dot product of a with the series of b/h at infinity, so it takes no product
/// to see that two fractions differ.
fn find_relation(
    of_point: &mut SmallMultiples,
    of_image: &mut SmallMultiples,
    h: &[Scalar],
) -> Result<Option<EigenRelation>> {
    let ring = of_point.ring.clone();
    let k = ring.field();
    let polys = Polys(k.clone());
    let n = h.len() - 1;
    let over_h = polys.series_inverse(&polys.reverse(h, n), n)?;
    for m in 1..=(2 * n + 1).isqrt() {
        // The series of b/h may have more than n terms. The dot products read only the first n.
        of_point.extend(|a| a)?;
        of_image.extend(|b| polys.mul(&polys.reverse(&b, n - 1), &over_h))?;
        let tops_agree = |a: &CoordinateFraction<Vec<Scalar>>, b: &CoordinateFraction<Vec<Scalar>>| {
            k.dot(a.numerator.iter().zip(&b.denominator)) == k.dot(a.denominator.iter().zip(&b.numerator))
        };
        let agree = |a: &CoordinateFraction<Packed>, b: &CoordinateFraction<Packed>| {
            ring.mul(&a.numerator, &b.denominator) == ring.mul(&a.denominator, &b.numerator)
        };
        for other in 1..=m {
            for (i, j) in [(m, other), (other, m)] {
                if tops_agree(&of_point.vectors[i - 1], &of_image.vectors[j - 1])
                    && agree(&of_point.fractions[i - 1], &of_image.fractions[j - 1])
                {
                    return Ok(Some(EigenRelation { i, j }));
                }
            }
        }
    }
    Ok(None)
}

/// a/b modulo ℓ.
fn quotient(a: usize, b: usize, l: usize) -> Result<usize> {
    (0..l).find(|c| c * b % l == a % l).ok_or(Error::Internal("an eigenvalue of Frobenius is zero"))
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
