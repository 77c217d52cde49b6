//! Polynomials with coefficients in Z/p^m, evaluated at an element x of Z_q.
//!
//! A dense polynomial of N terms takes about 2√N products, by the baby steps and giant steps of a [`Composer`]
//! (Brent and Kung 1978). A modulus with few terms is evaluated term by term, from x, x², x⁴, ….
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. In the code, `cast` brings
//! an element to a ring's precision; `n()` does arithmetic on vectors of coefficients; `used()` is the degree of a
//! polynomial plus one.

use super::{ModulusTail, Zq};
use crate::algebra::Ring;
use crate::algebra::quotient::{Composer, PackedRing};
use crate::algebra::series::packed as series;
use crate::error::Result;
use crate::kernel::{Modulus, Operand, Packed};
use crate::runtime::watch;

/// The number of evaluations for which a [`Composer`] of this file sizes its table.
const SINGLE_USE: usize = 1;

impl PackedRing for Zq {
    fn n(&self) -> &Modulus {
        self.n()
    }

    fn operand(&self, a: &Packed) -> Operand {
        self.operand(a)
    }

    fn product(&self, a: &Operand, b: &Operand) -> Packed {
        self.product(a, b)
    }
}

/// x^(2^i), both as an element and prepared as a factor of products.
struct RepeatedSquare {
    value: Packed,
    operand: Operand,
}

impl Zq {
    /// g(x), for coefficients of any precision.
    pub fn compose(&self, g: &Packed, x: &Packed) -> Result<Packed> {
        Composer::new(self, x, g.used(), SINGLE_USE)?.evaluate(&self.cast(g))
    }

    /// About how many products in Z_q it takes to evaluate a polynomial of d coefficients at an element.
    pub(super) fn composition_cost(&self) -> usize {
        2 * self.degree().isqrt()
    }

    /// The pair f(x), x·f′(x) for the modulus f. The second value is computed in `low`, which is this ring at no higher
    /// precision. Both come from the same powers of x.
    pub(super) fn modulus_at(&self, x: &Packed, low: &Zq) -> Result<(Packed, Packed)> {
        let f = self.modulus();
        let bits = self.degree().ilog2() as usize + 1;
        // Evaluating term by term takes about bits/2 products for each term, and a `Composer` takes up to two
        // compositions.
        let terms = match &self.shared.modulus {
            ModulusTail::Terms(terms) if (terms.len() + 1) * bits < 4 * self.composition_cost() => terms,
            _ => {
                let powers = Composer::new(self, x, f.len(), SINGLE_USE)?;
                let value = powers.evaluate(f)?;
                // `theta` turns f(z) into z·f′(z), and `narrowed` reduces the powers of x to the lower precision.
                return Ok((value, powers.narrowed(low).evaluate(&series::theta(low.n(), low.modulus()))?));
            }
        };
        let squares = self.repeated_squares(x, bits)?;
        let mut value = self.zero();
        let mut x_times_derivative = self.zero();
        for exponent in terms.iter().map(|(exponent, _)| *exponent).chain([self.degree()]) {
            let term = self.scale(&self.power_from_squares(&squares, exponent), &f.get(exponent));
            value = self.add(&value, &term);
            x_times_derivative = self.add(&x_times_derivative, &self.times(exponent as i64, &term));
        }
        Ok((value, low.cast(&x_times_derivative)))
    }

    /// x^(2^i) for i < `count`.
    fn repeated_squares(&self, x: &Packed, count: usize) -> Result<Vec<RepeatedSquare>> {
        let mut squares = vec![RepeatedSquare { value: x.clone(), operand: self.operand(x) }];
        for i in 1..count {
            watch::checkpoint()?;
            let last = &squares[i - 1].operand;
            let value = self.product(last, last);
            squares.push(RepeatedSquare { operand: self.operand(&value), value });
        }
        Ok(squares)
    }

    /// x^exponent, as a product of its repeated squares.
    fn power_from_squares(&self, squares: &[RepeatedSquare], exponent: usize) -> Packed {
        let mut power: Option<Packed> = None;
        for (bit, square) in squares.iter().enumerate() {
            if exponent >> bit & 1 == 1 {
                power = Some(match power {
                    None => square.value.clone(),
                    Some(power) => self.product(&square.operand, &self.operand(&power)),
                });
            }
        }
        power.unwrap_or_else(|| self.one())
    }
}
