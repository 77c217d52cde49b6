//! Multiples of a point over a finite field, in Jacobian coordinates.
//!
//! (X, Y, Z) stands for (X/Z², Y/Z³). The formulas are those of `affine.rs` (Silverman, III.2.3) with the slope kept as
//! a fraction rise/(run·Z), whose denominator becomes the new Z. So a multiple needs one inversion, at its end. A term
//! whose a_i is zero is skipped, and on a short model y² = x³ + a4·x + a6 a doubling or a sum takes 11 products and
//! squares.
//!
//! For n·P, the integer n is written in the non-adjacent form of width w (Hankerson, Menezes and Vanstone, 3.3). On
//! average one in w + 1 of its digits is not zero. Those digits are odd, and the corresponding multiples of P are
//! computed beforehand, in affine coordinates.

use super::affine::{Affine, Point};
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;
use gmp_mpfr_sys::gmp::LIMB_BITS;
use rug::Integer;
use smallvec::{SmallVec, smallvec};

/// Above this degree of the field, a doubling is so slow that each one checks for an interruption.
const SLOW_DEGREE: usize = 64;

/// A multiplication checks for an interruption once in this many doublings.
const STEPS_PER_CHECKPOINT: usize = 32;

/// If n has more bits than this, the point is moved to a short model. That saves a third of the products, which then
/// outweighs the inversion that is needed to move back. Measured by `tools/thresholds.py`.
const SHORT_MODEL_BITS: u32 = 64;

/// If n has more bits than this, the point may be moved to another representation of its field. That converts nine
/// elements, and each bit of n takes about ten products.
const CONVERTED_BITS: u32 = 16;

/// The point (X/Z², Y/Z³). The point at infinity has no such coordinates, and is `None`.
struct JacobianPoint<T> {
    x: T,
    y: T,
    z: T,
}

/// How a line meets the curve at a point.
#[derive(Clone, Copy)]
enum Contact {
    Tangent,
    Chord,
}

/// The width for an n of so many bits. A wider form has fewer sums, and a table that is twice as long. The borders are
/// estimates from those two counts.
fn window_width(bits: u32) -> u32 {
    match bits {
        ..100 => 2,
        100..300 => 4,
        _ => 5,
    }
}

/// The digits of |n| from the lowest up. Each is zero, or odd and below 2^(width − 1) in size.
fn non_adjacent_form(n: &Integer, width: u32) -> SmallVec<[i8; 64]> {
    let bits = n.significant_bits();
    let limbs = n.as_limbs();
    let bit = |at: u32| {
        limbs.get((at / LIMB_BITS as u32) as usize).map_or(0, |limb| (limb >> (at % LIMB_BITS as u32)) as i8 & 1)
    };
    let mut digits = SmallVec::with_capacity((bits + width) as usize);
    let mut carry = 0;
    while (digits.len() as u32) < bits || carry > 0 {
        let at = digits.len() as u32;
        if bit(at) == carry {
            digits.push(0);
            continue;
        }
        // An odd window in the upper half becomes a negative digit and a carry.
        // The width is at most 5, so the window is at most 32 and fits in an `i8`.
        let window = (0..width).fold(carry, |sum, k| sum + (bit(at + k) << k));
        carry = window >> (width - 1);
        digits.push(window - (carry << width));
        digits.resize((at + width) as usize, 0);
    }
    digits
}

impl Curve<FiniteField> {
    /// n·P. Over an extension of degree 2 or 3 of a large prime field, allocation takes a quarter of the time, so the
    /// work is done in a type that holds the coefficients inline.
    pub fn multiple_without_heap(&self, n: &Integer, point: &Point<FiniteField>) -> Result<Point<FiniteField>> {
        let k = &self.ring;
        let Some(inline) = k.inline_over_limbs::<3>().filter(|_| n.significant_bits() > CONVERTED_BITS) else {
            return self.multiple(n, point);
        };
        let point = point.as_ref().map(|point| point.map(|c| inline.convert_from(k, c)));
        let multiple = self.concrete(&inline).multiple(n, &point)?;
        Ok(multiple.map(|point| point.map(|c| k.convert_from(&inline, c))))
    }
}

impl<F: Field> Curve<F> {
    /// n·P.
    pub fn multiple(&self, n: &Integer, point: &Point<F>) -> Result<Point<F>> {
        let Self { ring: k, a1, a2, a3, .. } = self;
        match n.to_i8() {
            Some(0) => return Ok(None),
            Some(1) => return Ok(point.clone()),
            Some(-1) => return Ok(self.neg(point)),
            _ => {}
        }
        let is_short = || k.is_zero(a1) && k.is_zero(a2) && k.is_zero(a3);
        match point {
            Some(point) if n.significant_bits() > SHORT_MODEL_BITS && *k.p() > 3 && !is_short() => {
                self.multiple_on_short_model(n, point)
            }
            _ => self.multiple_by_windows(n, point),
        }
    }

    /// n·P by way of [`Curve::short_model`], whose coordinates are 36x + 3·b2 and 108·(2y + a1·x + a3).
    fn multiple_on_short_model(&self, n: &Integer, point: &Affine<F::El>) -> Result<Point<F>> {
        let Self { ring: k, a1, a3, .. } = self;
        let offset = formula!(k: 3*self.b_invariants().b2);
        let moved = Affine { x: formula!(k: 36*point.x + offset), y: formula!(k: 108*self.tangent_run(point)) };
        let Some(multiple) = self.short_model().multiple_by_windows(n, &Some(moved))? else { return Ok(None) };
        let over_216 = k.inv(&k.int(216))?;
        let x = formula!(k: 6*(multiple.x - offset)*over_216);
        let y = formula!(k: (multiple.y - 108*(a1*x + a3))*over_216);
        Ok(Some(Affine { x, y }))
    }

    /// n·P on this model, from the non-adjacent form of n.
    fn multiple_by_windows(&self, n: &Integer, point: &Point<F>) -> Result<Point<F>> {
        let point = if *n < 0 { self.neg(point) } else { point.clone() };
        let width = window_width(n.significant_bits());
        // P, 3P, 5P and so on.
        let mut odd_multiples: SmallVec<[_; 1]> = smallvec![point.clone()];
        if width > 2 {
            odd_multiples.clear();
            let double = self.add(&point, &point)?;
            self.visit_progression(&point, &double, 1 << (width - 2), |next| odd_multiples.push(next.clone()))?;
        }
        let mut sum = None;
        for (at, &digit) in non_adjacent_form(n, width).iter().enumerate().rev() {
            if at % STEPS_PER_CHECKPOINT == STEPS_PER_CHECKPOINT - 1 || self.ring.degree() > SLOW_DEGREE {
                watch::checkpoint()?;
            }
            sum = sum.as_ref().and_then(|sum| self.double(sum));
            let term = &odd_multiples[usize::from(digit.unsigned_abs() / 2)];
            if digit > 0 {
                sum = self.add_affine(sum, term);
            } else if digit < 0 {
                sum = self.add_affine(sum, &self.neg(term));
            }
        }
        sum.map(|sum| self.to_affine(&sum)).transpose()
    }

    fn to_affine(&self, JacobianPoint { x, y, z }: &JacobianPoint<F::El>) -> Result<Affine<F::El>> {
        let k = &self.ring;
        let w = formula!(k: 1/z)?;
        let ww = k.square(&w);
        Ok(Affine { x: formula!(k: x*ww), y: formula!(k: y*ww*w) })
    }

    /// 2P.
    fn double(&self, point: &JacobianPoint<F::El>) -> Option<JacobianPoint<F::El>> {
        let Self { ring: k, a1, a2, a3, a4, .. } = self;
        let JacobianPoint { x, y, z } = point;
        let xx = k.square(x);
        let zz = k.square(z);
        // rise = 3X² + 2·a2·X·Z² + a4·Z⁴ − a1·Y·Z
        // run  = 2Y + a1·X·Z + a3·Z³
        let mut rise = formula!(k: xx + xx + xx);
        let mut run = formula!(k: y + y);
        if !k.is_zero(a1) {
            rise = formula!(k: rise - a1*y*z);
            run = formula!(k: run + a1*x*z);
        }
        if !k.is_zero(a2) {
            rise = formula!(k: rise + a2*(x + x)*zz);
        }
        if !k.is_zero(a3) {
            run = formula!(k: run + a3*zz*z);
        }
        if !k.is_zero(a4) {
            rise = formula!(k: rise + a4*zz^2);
        }
        self.sum_along_line(point, &rise, &run, Contact::Tangent)
    }

    /// P + Q, for an affine Q.
    fn add_affine(&self, p: Option<JacobianPoint<F::El>>, q: &Point<F>) -> Option<JacobianPoint<F::El>> {
        let k = &self.ring;
        let Some(q) = q else { return p };
        let Some(p) = &p else { return Some(JacobianPoint { x: q.x.clone(), y: q.y.clone(), z: k.one() }) };
        let zz = k.square(&p.z);
        let rise = formula!(k: q.y*(zz*p.z) - p.y);
        let run = formula!(k: q.x*zz - p.x);
        if k.is_zero(&run) && k.is_zero(&rise) {
            self.double(p)
        } else {
            self.sum_along_line(p, &rise, &run, Contact::Chord)
        }
    }

    /// P1 + P2, where the line through them has the slope rise/(run·Z). For a chord, run = (x2 − x1)·Z².
    fn sum_along_line(
        &self,
        p1: &JacobianPoint<F::El>,
        rise: &F::El,
        run: &F::El,
        contact: Contact,
    ) -> Option<JacobianPoint<F::El>> {
        let Self { ring: k, a1, a2, a3, .. } = self;
        if k.is_zero(run) {
            return None;
        }
        // Rescale the coordinates of P1, and the sum x1 + x2, to the new Z.
        let z = formula!(k: p1.z*run);
        let run_squared = k.square(run);
        let run_cubed = formula!(k: run_squared*run);
        let x1 = formula!(k: p1.x*run_squared);
        let y1 = formula!(k: p1.y*run_cubed);
        let x1_plus_x2 = match contact {
            Contact::Tangent => formula!(k: x1 + x1),
            Contact::Chord => formula!(k: x1 + x1 + run_cubed),
        };

        // X = rise² + a1·rise·Z − a2·Z² − X1 − X2
        let leading = if k.is_zero(a1) { k.square(rise) } else { formula!(k: (rise + a1*z)*rise) };
        let mut x = formula!(k: leading - x1_plus_x2);
        if !k.is_zero(a2) {
            x = formula!(k: x - a2*z^2);
        }

        // Y = rise·(X1 − X) − Y1 − a1·X·Z − a3·Z³
        let mut y = formula!(k: rise*(x1 - x) - y1);
        if !k.is_zero(a1) {
            y = formula!(k: y - a1*x*z);
        }
        if !k.is_zero(a3) {
            y = formula!(k: y - a3*z^3);
        }
        Some(JacobianPoint { x, y, z })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::tests::field;
    use crate::runtime::Rng;

    #[test]
    fn windows_and_progressions_agree_with_the_affine_law() {
        let mut rng = Rng::new(4);
        for (bits, degree) in [(1, 3), (2, 2), (3, 1), (1, 70), (20, 3), (64, 1), (130, 1)] {
            let k = field(bits, degree);
            let curves = std::iter::repeat_with(|| Curve::new(&k, std::array::from_fn(|_| k.random(&mut rng))));
            let curves: Vec<_> = curves.filter(|curve| curve.j_invariant().is_ok()).take(3).collect();
            for curve in curves {
                let point = curve.random_point(&mut rng).unwrap();
                for bits in [0, 5, 90, 200, 320] {
                    let n = rng.below(&(Integer::from(2) << bits)) - (Integer::from(1) << bits);
                    let expected = curve.multiple_with(&n, &point, |_, _| Ok(())).unwrap();
                    assert!(curve.multiple(&n, &point).unwrap() == expected);
                }
                let mut expected = None;
                let mut seen = 0;
                let check = |found: &Point<crate::algebra::FiniteField>| {
                    assert!(*found == expected);
                    expected = curve.add(&expected, &point).unwrap();
                    seen += 1;
                };
                curve.visit_progression(&None, &point, 600, check).unwrap();
                assert_eq!(seen, 600);
            }
        }
    }
}
