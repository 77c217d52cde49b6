//! The group law over an exact field, in affine coordinates (Silverman, III.2.3).
//!
//! The curve is y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6. The line through P1 = (x1, y1) and P2 = (x2, y2), of slope
//! λ, meets the curve again at x3 = λ² + a1·λ − a2 − x1 − x2, and the sum is the negative of that point. Each sum costs
//! an inversion, which `jacobian.rs` and `batch.rs` avoid over finite fields.

use crate::algebra::{Field, Ring};
use crate::curve::{Curve, Fibre};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The coordinates of a point other than zero.
#[derive(Clone, PartialEq, Eq)]
pub struct Affine<T> {
    pub x: T,
    pub y: T,
}

/// The coordinates of a point, or none for the point at infinity.
pub type Point<R> = Option<Affine<<R as Ring>::El>>;

impl<T> Affine<T> {
    /// The point with `f` applied to both coordinates.
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Affine<U> {
        Affine { x: f(&self.x), y: f(&self.y) }
    }

    /// [`Affine::map`] with an `f` that can fail.
    pub fn try_map<U>(&self, mut f: impl FnMut(&T) -> Result<U>) -> Result<Affine<U>> {
        Ok(Affine { x: f(&self.x)?, y: f(&self.y)? })
    }

    /// x and y, for work that treats them alike.
    pub fn to_array(&self) -> [&T; 2] {
        [&self.x, &self.y]
    }
}

impl<R: Ring> Curve<R> {
    /// The left side of the curve's equation minus its right side, at the point.
    pub fn equation_at(&self, Affine { x, y }: &Affine<R::El>) -> R::El {
        let k = &self.ring;
        let Fibre { h, f } = self.fibre(x);
        formula!(k: (y + h)*y - f)
    }

    /// Whether a point satisfies the equation, to the known digits.
    pub fn contains(&self, point: &Point<R>) -> bool {
        point.as_ref().is_none_or(|point| self.ring.is_zero(&self.equation_at(point)))
    }

    /// −P.
    pub fn neg(&self, point: &Point<R>) -> Point<R> {
        let Self { ring: k, a1, a3, .. } = self;
        let Affine { x, y } = point.as_ref()?;
        Some(Affine { x: x.clone(), y: formula!(k: -(y + a1*x + a3)) })
    }

    /// The x of the third point on a line of this slope through points at x1 and x2.
    fn third_x(&self, slope: &R::El, x1: &R::El, x2: &R::El) -> R::El {
        let Self { ring: k, a1, a2, .. } = self;
        formula!(k: (slope + a1)*slope - (x1 + x2 + a2))
    }

    /// P + Q.
    pub fn add(&self, p: &Point<R>, q: &Point<R>) -> Result<Point<R>> {
        let Self { ring: k, a1, a2, a3, a4, .. } = self;
        let Some(Affine { x: x1, y: y1 }) = p else { return Ok(q.clone()) };
        let Some(Affine { x: x2, y: y2 }) = q else { return Ok(p.clone()) };
        let chord_run = formula!(k: x1 - x2);
        let slope = if k.is_zero(&chord_run) {
            // Here Q = ±P, and the slope is rise/run. If Q = −P, then run = 0. If Q = P, then run = 2y + a1·x + a3 and
            // rise = 3x² + 2·a2·x + a4 − a1·y.
            let sum = formula!(k: x1 + x2);
            let mut run = formula!(k: y1 + y2 + a3);
            let mut rise = formula!(k: (sum + a2)*sum - x1*x2 + a4);
            if !k.is_exact_zero(a1) {
                run = formula!(k: run + a1*x2);
                rise = formula!(k: rise - a1*y1);
            }
            if k.is_zero(&run) {
                return Ok(None);
            }
            formula!(k: rise/run)?
        } else {
            formula!(k: (y1 - y2)/chord_run)?
        };
        let x = self.third_x(&slope, x1, x2);
        let y = formula!(k: y1 + slope*(x - x1));
        Ok(self.neg(&Some(Affine { x, y })))
    }

    /// n·P by doubling and adding. Before each doubling, `guard` is called with the sum so far and the number of
    /// doublings left, and may stop the work with an error.
    pub fn multiple_with(
        &self,
        n: &Integer,
        point: &Point<R>,
        guard: impl Fn(&Point<R>, u32) -> Result<()>,
    ) -> Result<Point<R>> {
        let plus = if *n < 0 { self.neg(point) } else { point.clone() };
        let minus = self.neg(&plus);
        // Bit i of 3|n| minus bit i of |n| is digit i − 1 of the non-adjacent form of |n|, whose digits are 0 and ±1.
        let single = n.clone().abs();
        let triple = single.clone() * 3u32;
        let mut sum = None;
        for bit in (1..triple.significant_bits()).rev() {
            watch::checkpoint()?;
            guard(&sum, bit)?;
            sum = self.add(&sum, &sum)?;
            if triple.get_bit(bit) != single.get_bit(bit) {
                sum = self.add(&sum, if triple.get_bit(bit) { &plus } else { &minus })?;
            }
        }
        Ok(sum)
    }
}

/// The parts of the law, for the loops over a finite field that share an inversion. Zero coefficients cost nothing.
impl<F: Field> Curve<F> {
    /// −y − a1·x − a3, the y of the negative of (x, y).
    #[inline]
    pub fn negative_y(&self, x: &F::El, y: &F::El) -> F::El {
        let Self { ring: k, a1, a3, .. } = self;
        if k.is_zero(a1) { formula!(k: -(y + a3)) } else { formula!(k: -(y + a3 + a1*x)) }
    }

    /// 3x² + 2·a2·x + a4 − a1·y, the numerator of the tangent's slope.
    pub fn tangent_rise(&self, Affine { x, y }: &Affine<F::El>) -> F::El {
        let Self { ring: k, a1, a2, a4, .. } = self;
        let mut rise = formula!(k: 3*x^2 + a4);
        if !k.is_zero(a2) {
            rise = formula!(k: rise + a2*(x + x));
        }
        if !k.is_zero(a1) {
            rise = formula!(k: rise - a1*y);
        }
        rise
    }

    /// 2y + a1·x + a3, the denominator of the tangent's slope.
    #[inline]
    pub fn tangent_run(&self, Affine { x, y }: &Affine<F::El>) -> F::El {
        self.ring.sub(y, &self.negative_y(x, y))
    }

    /// The sum of P and the point at `other_x` on the line of this slope through P.
    #[inline]
    pub fn sum_with_slope(&self, slope: &F::El, p: &Affine<F::El>, other_x: &F::El) -> Affine<F::El> {
        let k = &self.ring;
        let x = self.third_x(slope, &p.x, other_x);
        let y = self.negative_y(&x, &formula!(k: p.y + slope*(x - p.x)));
        Affine { x, y }
    }
}
