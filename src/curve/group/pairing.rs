//! The pairings of Weil and Tate over a finite field, by Miller's algorithm (Miller 2004; Silverman, XI.8 and XI.9).
//!
//! The field has q elements, and 0 is the point at infinity. Let f_m be the function with the divisor
//! m·(P) − (m·P) − (m − 1)·(0) whose expansion at 0 has the leading coefficient 1. Then
//!
//! ```text
//! f_(a+b) = f_a · f_b · (the line through a·P and b·P) / (the vertical at (a + b)·P),
//! ```
//!
//! so f_n at a point Q takes about as many steps as n·P. If n kills P, write f_P for f_n. Then
//!
//! ```text
//! Weil(P, Q) = (−1)^n · f_P(Q)/f_Q(P),        Tate(P, Q) = f_P(Q)^((q − 1)/n).
//! ```
//!
//! Where a line vanishes at Q, its first nonzero coefficient in a local parameter at Q is used in place of its value.
//! The choice of the parameter does not matter. If Q ≠ P, the orders of vanishing of all the lines cancel. If Q = P
//! they add up to n, so another parameter changes f_P(Q) by an n-th power, which Tate's exponent removes. In the code
//! `p` and `q` are the two points, and `k.p()` and `k.q()` belong to the field.

use crate::algebra::{Field, FiniteField, Poly, Polys, Quotient, Ring, Scalar};
use crate::curve::{Affine, Curve, Point};
use crate::error::{CurveError, Error, Result, excerpt};
use crate::runtime::watch;
use rug::Integer;

/// A line meets the curve at most three times, so its series needs four terms.
const TERMS: usize = 4;

/// The value f_m(Q) as a fraction, for the m that the algorithm has reached.
struct MillerValue<'a> {
    p: &'a Affine<Scalar>,
    q: &'a Affine<Scalar>,
    /// m·P.
    multiple: Point<FiniteField>,
    numerator: Scalar,
    denominator: Scalar,
}

impl<'a> MillerValue<'a> {
    /// f_1 = 1.
    fn new(k: &FiniteField, p: &'a Affine<Scalar>, q: &'a Affine<Scalar>) -> Self {
        Self { p, q, multiple: Some(p.clone()), numerator: k.one(), denominator: k.one() }
    }
}

/// The slope rise/run of a line that is not vertical.
struct LineSlope {
    rise: Scalar,
    run: Scalar,
}

/// The function y − y0 − slope·(x − x0) at a point, or x − x0 for a vertical, which has no slope.
fn line_function<R: Ring>(k: &R, through: &Affine<R::El>, slope: Option<&R::El>, at: &Affine<R::El>) -> R::El {
    match slope {
        Some(slope) => formula!(k: at.y - through.y - slope*(at.x - through.x)),
        None => formula!(k: at.x - through.x),
    }
}

/// The quotient rise/run of each slope, with one inversion for all. `None` is a vertical line, and stays `None`.
fn divide_together<const N: usize>(k: &FiniteField, slopes: &[Option<LineSlope>; N]) -> Result<[Option<Scalar>; N]> {
    let runs = slopes.iter().flatten().map(|slope| slope.run.clone());
    let inverse = k.inv(&runs.reduce(|a, b| k.mul(&a, &b)).unwrap_or_else(|| k.one()))?;
    Ok(std::array::from_fn(|i| {
        let mut quotient = k.mul(&slopes[i].as_ref()?.rise, &inverse);
        for (j, other) in slopes.iter().enumerate() {
            if let Some(other) = other
                && j != i
            {
                quotient = k.mul(&quotient, &other.run);
            }
        }
        Some(quotient)
    }))
}

fn not_killed(n: &Integer) -> Error {
    CurveError::NotKilled(excerpt(&n.to_string())).into()
}

impl Curve<FiniteField> {
    /// Weil's pairing of two points that a positive n kills.
    pub fn weil_pairing(&self, p: &Point<FiniteField>, q: &Point<FiniteField>, n: &Integer) -> Result<Scalar> {
        let k = &self.ring;
        if let (Some(p), Some(q)) = (p, q)
            && p != q
        {
            let [f_p, f_q] = self.miller([MillerValue::new(k, p, q), MillerValue::new(k, q, p)], n)?;
            let ratio = formula!(k: f_p/f_q)?;
            return Ok(if n.is_odd() { k.neg(&ratio) } else { ratio });
        }
        self.require_killed(p, n)?;
        self.require_killed(q, n)?;
        Ok(k.one())
    }

    /// Tate's pairing to the power (q − 1)/n, for a first point that a positive n kills.
    pub fn tate_pairing(&self, p: &Point<FiniteField>, q: &Point<FiniteField>, n: &Integer) -> Result<Scalar> {
        let k = &self.ring;
        let units = k.q() - 1u32;
        if n.is_divisible(k.p()) {
            return Err(CurveError::PairingAtCharacteristic.into());
        }
        if !units.is_divisible(n) {
            return Err(CurveError::NoRootsOfUnity.into());
        }
        if let (Some(p), Some(q)) = (p, q) {
            let [f_p] = self.miller([MillerValue::new(k, p, q)], n)?;
            return k.pow(&f_p, &(units / n));
        }
        self.require_killed(p, n)?;
        Ok(k.one())
    }

    /// Fails unless n·P is zero.
    pub fn require_killed(&self, point: &Point<FiniteField>, n: &Integer) -> Result<()> {
        if self.multiple(n, point)?.is_some() { Err(not_killed(n)) } else { Ok(()) }
    }

    /// f_n(Q) for each of N pairs (P, Q), starting from f_1. The pairs advance side by side, so that they share their
    /// inversions. Fails unless n kills each P.
    fn miller<const N: usize>(&self, mut values: [MillerValue; N], n: &Integer) -> Result<[Scalar; N]> {
        let k = &self.ring;
        let points = values.each_ref().map(|value| Some(value.p.clone()));
        // Bit i of 3n minus bit i of n is digit i − 1 of the non-adjacent form of n, whose digits are 0 and ±1.
        let triple = Integer::from(n * 3u32);
        for bit in (1..triple.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            for value in &mut values {
                value.numerator = k.square(&value.numerator);
                value.denominator = k.square(&value.denominator);
            }
            let multiples = values.each_ref().map(|value| value.multiple.clone());
            self.miller_step(&mut values, multiples)?;

            let digit = i32::from(triple.get_bit(bit)) - i32::from(n.get_bit(bit));
            if digit > 0 {
                self.miller_step(&mut values, points.clone())?;
            } else if digit < 0 {
                self.miller_step(&mut values, points.each_ref().map(|point| self.neg(point)))?;
                // f_(−1) is one over the vertical at P.
                for value in &mut values {
                    value.denominator = k.mul(&value.denominator, &self.line_value(value.p, None, value.q)?);
                }
            }
        }
        for value in &mut values {
            if value.multiple.is_some() {
                return Err(not_killed(n));
            }
            value.numerator = k.div(&value.numerator, &value.denominator)?;
        }
        Ok(values.map(|value| value.numerator))
    }

    /// Adds to each multiple m·P the corresponding point of `terms`. The fraction is multiplied by the line through
    /// these two points, and divided by the vertical at their sum.
    fn miller_step<const N: usize>(&self, values: &mut [MillerValue; N], terms: [Point<FiniteField>; N]) -> Result<()> {
        let k = &self.ring;
        let slopes: [_; N] =
            std::array::from_fn(|i| self.slope_through(values[i].multiple.as_ref()?, terms[i].as_ref()?));
        let slopes = divide_together(k, &slopes)?;
        for ((value, term), slope) in values.iter_mut().zip(terms).zip(slopes) {
            let Some(term) = term else { continue };
            let Some(multiple) = value.multiple.take() else {
                value.multiple = Some(term);
                continue;
            };
            value.numerator = k.mul(&value.numerator, &self.line_value(&multiple, slope.as_ref(), value.q)?);
            // Without a slope the sum is zero, and has no vertical.
            if let Some(slope) = slope {
                let sum = self.sum_with_slope(&slope, &multiple, &term.x);
                value.denominator = k.mul(&value.denominator, &self.line_value(&sum, None, value.q)?);
                value.multiple = Some(sum);
            }
        }
        Ok(())
    }

    /// The slope of the chord or the tangent through two points, unless it is vertical.
    fn slope_through(&self, p: &Affine<Scalar>, q: &Affine<Scalar>) -> Option<LineSlope> {
        let k = &self.ring;
        if p.x != q.x {
            return Some(LineSlope { rise: formula!(k: p.y - q.y), run: formula!(k: p.x - q.x) });
        }
        let negative_y = self.negative_y(&p.x, &p.y);
        (q.y != negative_y).then(|| LineSlope { rise: self.tangent_rise(p), run: formula!(k: p.y - negative_y) })
    }

    /// The value of a [`line_function`], or where that is zero, the first nonzero coefficient of its series.
    fn line_value(&self, through: &Affine<Scalar>, slope: Option<&Scalar>, at: &Affine<Scalar>) -> Result<Scalar> {
        let k = &self.ring;
        let value = line_function(k, through, slope, at);
        if !k.is_zero(&value) {
            return Ok(value);
        }
        let polys = Polys(k.clone());
        let constant = |c: &Scalar| polys.constant(c.clone());
        let series = line_function(&polys, &through.map(constant), slope.map(constant).as_ref(), &self.expansion(at)?);
        series.into_iter().find(|c| !k.is_zero(c)).ok_or(Error::Internal("a line lies in a curve"))
    }

    /// x and y near a point, as series in x − x0, or in y − y0 at a point of order 2.
    ///
    /// The other coordinate is found by iteration. Each round subtracts the value of the curve's equation divided by
    /// its partial derivative at the point, and gains one term.
    fn expansion(&self, point: &Affine<Scalar>) -> Result<Affine<Poly<FiniteField>>> {
        let k = &self.ring;
        let polys = Polys(k.clone());
        let series = Quotient::new(k.clone(), polys.monomial(TERMS))?;
        let curve = self.map(&series, |c| Ok(polys.constant(c.clone())))?;
        let run = self.tangent_run(point);
        let has_order_two = k.is_zero(&run);
        let derivative = if has_order_two { k.neg(&self.tangent_rise(point)) } else { run };
        let inverse = k.inv(&derivative)?;

        let mut near = point.map(|c| polys.constant(c.clone()));
        let parameter = if has_order_two { &mut near.y } else { &mut near.x };
        *parameter = series.add(parameter, &series.generator());
        for _ in 1..TERMS {
            let correction = polys.scalar_mul(&curve.equation_at(&near), &inverse);
            let unknown = if has_order_two { &mut near.x } else { &mut near.y };
            *unknown = series.sub(unknown, &correction);
        }
        Ok(near)
    }
}
