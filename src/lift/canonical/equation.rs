//! The equation A(x) = B(σx) of each characteristic. A new one adds a row to [`Equation::small`].

use super::deligne;
use crate::algebra::quotient::Composer;
use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::Cache;
use std::sync::Arc;

/// A product of powers of polynomials, whose coefficients are written from the leading one down.
type Product = &'static [(&'static [i32], usize)];

const X: &[i32] = &[1, 0];

/// A rational function over Z/p^m, with the derivatives of its two parts.
struct Function {
    parts: [Packed; 2],
    slopes: [Packed; 2],
}

impl Function {
    fn new(ring: &Zq, parts: [Packed; 2]) -> Self {
        Self { slopes: parts.each_ref().map(|part| series::derivative(ring.n(), part)), parts }
    }

    fn of_products(ring: &Zq, products: [Product; 2]) -> Self {
        let n = ring.n();
        let power = |&(f, k): &(&[i32], usize)| {
            series::pow(n, &n.pack(f.len(), f.iter().rev().map(|&c| c.into())), k, usize::MAX)
        };
        Self::new(
            ring,
            products.map(|factors| factors.iter().fold(n.pack_words(1, [1]), |all, f| n.mul(&all, &power(f)))),
        )
    }

    /// The numerator and the denominator at x, and the table of x's powers.
    fn at(&self, ring: &Zq, x: &Packed) -> Result<([Packed; 2], Composer)> {
        let [above, below] = &self.parts;
        let len = above.len().max(below.len());
        let composer = Composer::new(ring, x, len, (3 * (above.len() + below.len())).div_ceil(2 * len))?;
        Ok(([composer.evaluate(&ring.cast(above))?, composer.evaluate(&ring.cast(below))?], composer))
    }

    /// The two parts in the ring `high`, and in the ring `low` both them and their derivatives.
    fn jet(&self, low: &Zq, high: &Zq, x: &Packed) -> Result<[[Packed; 2]; 3]> {
        let (parts, mut composer) = self.at(high, x)?;
        if low.precision() < high.precision() {
            composer = composer.narrowed(low);
        }
        let [above, below] = self.slopes.each_ref().map(|slope| composer.evaluate(&low.cast(slope)));
        let cut = parts.each_ref().map(|part| low.cast(part));
        Ok([parts, cut, [above?, below?]])
    }
}

/// [`Equation::linearised`] for Φ = x² − B·(1 + 16x), where B = y + 16y². Horner's rule saves a product.
fn linearised_for_two(low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> [Packed; 3] {
    let b = high.add(y, &high.times(16, &high.square(y)));
    let factor = high.sub(x, &high.times(16, &b));
    let phi = high.sub(&high.mul(x, &factor), &b);
    let (x, y) = (low.cast(x), low.cast(y));
    let phi_y = low.mul(&low.sub(&low.int(-1), &low.times(32, &y)), &low.add(&low.one(), &low.times(16, &x)));
    [phi, low.add(&x, &low.cast(&factor)), phi_y]
}

/// [`Equation::linearised`] for Φ = x³ − B·(1 + 9x + 27x²), where B = y + 9y² + 27y³.
fn linearised_for_three(low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> [Packed; 3] {
    // 1 + 9k·t + 27l·t², from t and t².
    let quadratic = |r: &Zq, [k, l]: [i64; 2], t: &Packed, square: &Packed| {
        r.add(&r.add(&r.one(), &r.times(9 * k, t)), &r.times(27 * l, square))
    };
    let y_squared = high.square(y);
    let b = high.mul(y, &quadratic(high, [1, 1], y, &y_squared));
    let (kept, first) = (high.operand(x), high.sub(x, &high.times(27, &b)));
    let second = high.sub(&high.product(&kept, &high.operand(&first)), &high.times(9, &b));
    let phi = high.sub(&high.product(&kept, &high.operand(&second)), &b);
    drop(kept);
    let [x, y, y_squared, b, second] = [x, y, &y_squared, &b, &second].map(|a| low.cast(a));
    let x_squared = low.square(&x);
    // Φ_x = 3x² − 54B·x − 9B, and `second` is x² − 27B·x − 9B.
    let phi_x = low.add(&low.add(&x_squared, &low.times(2, &second)), &low.times(9, &b));
    let phi_y = low.mul(&quadratic(low, [2, 3], &y, &y_squared), &quadratic(low, [1, 1], &x, &x_squared));
    [phi, phi_x, low.neg(&phi_y)]
}

/// The equation, and how its variable relates to j.
pub struct Equation {
    a: Function,
    b: Function,
    /// x ≡ j − shift mod p, but for p ≤ 3 x ≡ 1/j.
    shift: i64,
    /// j as a function of B, unless it is B.
    j: Option<Function>,
}

static EQUATIONS: Cache<(usize, u32), Equation> = Cache::new();

impl Equation {
    /// Whether the equation has a size that does not grow with the digits.
    pub fn is_small(p: usize) -> bool {
        12 % (p - 1) == 0
    }

    /// A, B, the shift and j, for each p whose modular curve has genus 0.
    fn small(ring: &Zq, p: usize) -> Option<Self> {
        let (a, b, shift, j): ([Product; 2], [Product; 2], i64, Option<[Product; 2]>) = match p {
            2 => ([&[(X, 2)], &[(&[16, 1], 1)]], [&[(&[16, 1, 0], 1)], &[]], 0, Some([&[(&[256, 1], 3)], &[(X, 1)]])),
            3 => (
                [&[(X, 3)], &[(&[27, 9, 1], 1)]],
                [&[(&[27, 9, 1, 0], 1)], &[]],
                0,
                Some([&[(&[27, 1], 1), (&[243, 1], 3)], &[(X, 1)]]),
            ),
            5 => ([&[(&[1, 10, 5], 3)], &[(X, 1)]], [&[(&[1, 250, 3125], 3)], &[(X, 5)]], 0, None),
            7 => (
                [&[(&[1, 13, 49], 1), (&[1, 5, 1], 3)], &[(X, 1)]],
                [&[(&[1, 13, 49], 1), (&[1, 245, 2401], 3)], &[(X, 7)]],
                6,
                None,
            ),
            13 => (
                [&[(&[1, 5, 13], 1), (&[1, 7, 20, 19, 1], 3)], &[(X, 1)]],
                [&[(&[1, 5, 13], 1), (&[1, 247, 3380, 15379, 28561], 3)], &[(X, 13)]],
                5,
                None,
            ),
            _ => return None,
        };
        let function = |products| Function::of_products(ring, products);
        Some(Self { a: function(a), b: function(b), shift, j: j.map(function) })
    }

    /// The equation for p, to `digits` digits. For most p it is P(j)/D(j) = σ(j).
    pub fn shared(field: &Zq, p: usize, digits: u32) -> Result<Arc<Self>> {
        EQUATIONS.get((p, digits), || {
            let ring = field.scalars().at(digits);
            let equation = match Self::small(&ring, p) {
                Some(small) => small,
                None => {
                    let (a, b) = (deligne::fraction(&ring, p)?, Function::of_products(&ring, [&[(X, 1)], &[]]));
                    Self { a: Function::new(&ring, a), b, shift: 0, j: None }
                }
            };
            let bytes = 4.0 * equation.a.parts[0].bytes() as f64;
            Ok((equation, bytes))
        })
    }

    /// The solution mod p.
    pub fn start(&self, field: &Zq, j: &Packed) -> Result<Packed> {
        if *field.p() <= 3 { field.inv(j) } else { Ok(field.sub(j, &field.int(self.shift))) }
    }

    /// Φ(x, y) in the ring `high`, which is A(x) − B(y) times both denominators, and Φ_x and Φ_y in the ring `low`.
    /// If the rings are one, (x, y) must be the solution.
    pub fn linearised(&self, low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Result<[Packed; 3]> {
        match low.p().to_u32() {
            Some(2) => return Ok(linearised_for_two(low, high, x, y)),
            Some(3) => return Ok(linearised_for_three(low, high, x, y)),
            _ => {}
        }
        let ([a, a_low, a_slopes], [b, b_low, b_slopes]) = (self.a.jet(low, high, x)?, self.b.jet(low, high, y)?);
        let cross = |r: &Zq, a: &[Packed; 2], b: &[Packed; 2]| r.sub(&r.mul(&a[0], &b[1]), &r.mul(&a[1], &b[0]));
        let value = if low.precision() < high.precision() { cross(high, &a, &b) } else { high.zero() };
        Ok([value, cross(low, &a_slopes, &b_low), cross(low, &a_low, &b_slopes)])
    }

    /// The j-invariant of a solution.
    pub fn j_invariant(&self, ring: &Zq, y: &Packed) -> Result<Packed> {
        let apply = |x: Packed, f: &Function| f.at(ring, &x).and_then(|([above, below], _)| ring.div(&above, &below));
        self.j.iter().try_fold(apply(y.clone(), &self.b)?, apply)
    }
}
