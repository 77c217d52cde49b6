//! The logarithm of the formal group (Silverman, IV.5 and IV.6): the integral of ω = dx/(2y + a1·x + a3) in the
//! parameter t = −x/y of `formal_group.rs`.
//!
//! If ω = Σ c_k·t^k·dt, then log t = Σ c_k·t^(k+1)/(k + 1). The coefficient c_k has weight k in the a_i, so c_k·t^k has
//! a valuation of at least k·μ, where μ is the least v(a_i·t^i)/i. This file calls μ the slope. The valuation has
//! v(p) = 1, and N digits of the logarithm need about N/μ terms.
//!
//! A multiplication by p makes the slope steeper, and log P = log(p^e·P)/p^e. So the point P is first multiplied by a
//! power p^e, after which a short series suffices.
//!
//! In the code, `unscale(a, n)` is a divided by the integer n; `is_local` says that a ring is p-adic; `is_zero` also
//! holds for a p-adic value whose known digits all vanish, while `is_exact_zero` does not.

use super::least_valuation;
use crate::algebra::{AnyRing, Element, Poly, Polys, Ring};
use crate::curve::{AnyPoint, CoefficientName, Curve};
use crate::error::{CurveError, Result};
use crate::runtime::watch;
use rug::ops::{DivRounding, Pow};
use rug::{Integer, Rational};

/// The rounds of the iteration in [`terms_needed`]. The logarithm varies so slowly that a few suffice.
const CROSSING_ITERATIONS: usize = 8;

/// No series has as many as 2^MAX_LENGTH_BITS terms, so v_p(k + 1) is always below this number.
const MAX_LENGTH_BITS: u32 = 64;

/// A multiplication by p is taken to cost as much as this many terms of the series, for each bit of p. It is an
/// estimate, and does not change the result.
const TERMS_PER_BIT: f64 = 8.0;

/// The number of series that are held at once, for the estimate of memory.
const SERIES_HELD: f64 = 20.0;

/// The least value of (k − first)·slope − v_p(k + 1) over k ≥ first, for a positive slope. It is at most zero, and
/// bounds the digits that the terms from `first` on lose in their divisions by k + 1.
fn least_gain(slope: &Rational, first: usize, p: &Integer) -> Rational {
    let mut values = Vec::new();
    for j in 0..MAX_LENGTH_BITS {
        // The first k for which p^j divides k + 1.
        let power = p.clone().pow(j);
        let k = Integer::from(first + 1).div_ceil(power.clone()) * power - 1u32;
        let value = (k - first) * slope.clone() - j;
        // k only grows with j, so every later value is positive, while j = 0 gave zero.
        if value >= MAX_LENGTH_BITS {
            break;
        }
        values.push(value);
    }
    values.into_iter().min().unwrap_or_default()
}

/// The number of terms past which k·slope − log_p(k + 1) stays above `digits`, by iterating towards the crossing.
fn terms_needed(slope: f64, p: f64, digits: f64) -> f64 {
    let mut k = digits / slope;
    for _ in 0..CROSSING_ITERATIONS {
        k = (digits + 1.0 + (k + 1.0).log(p)) / slope;
    }
    k.ceil() + 1.0
}

/// The e for which p^e·P is worth computing: each multiplication must save more terms than it costs.
fn multiplications(mut slope: f64, p: &Integer, digits: f64) -> u32 {
    let cost = TERMS_PER_BIT * f64::from(p.significant_bits());
    let mut e = 0;
    while digits / slope > cost * slope.max(1.0) {
        // [p](t) = p·t + … + c·t^p + … (Silverman, IV.4.4).
        slope = (slope * p.to_f64()).min(slope + 1.0);
        e += 1;
    }
    e
}

/// The first `len` terms c_k·t^k, as the coefficients of a series in T, from the curve with the coefficients a_i·t^i.
///
/// Write α_i = a_i·t^i. With A = α1·T + α2·T², B = α3·T³ + α4·T⁴ and C = α6·T⁶, the unit u = −1/(y·t³) solves
/// G(u) = 1 + (A − 1 + B·u + C·u²)·u = 0, and ω/dt is −1/G′(u) = 1/(1 − A − 2B·u − 3C·u²). So Newton's method for u
/// yields ω/dt as a by-product.
fn differential(alpha: &Curve<AnyRing>, len: usize) -> Result<Poly<AnyRing>> {
    let polys = Polys(alpha.ring.clone());
    let a = polys.trim(polys.shift(&[alpha.a1.clone(), alpha.a2.clone()], 1));
    let b = polys.trim(polys.shift(&[alpha.a3.clone(), alpha.a4.clone()], 3));
    let c = polys.trim(polys.shift(std::slice::from_ref(&alpha.a6), 6));
    let mut u = polys.one();
    let mut known = 1;
    loop {
        watch::checkpoint()?;
        let next = len.min(2 * known);
        let product = |f: &Poly<AnyRing>, g: &Poly<AnyRing>| polys.truncate(&polys.mul(f, g), next);
        let bu = product(&b, &u);
        let cuu = product(&c, &product(&u, &u));
        let minus_derivative = formula!(polys: 1 - a - 2*bu - 3*cuu);
        let omega = polys.series_inverse(&polys.truncate(&minus_derivative, known), known)?;
        if known == len {
            return Ok(omega);
        }
        let factor = formula!(polys: -1 + a + bu + cuu);
        let g = formula!(polys: 1 + product(&factor, &u));
        u = formula!(polys: u + product(&omega, &g));
        known = next;
    }
}

impl Curve<AnyRing> {
    /// The formal logarithm of a p-adic point that reduces to zero.
    pub fn formal_log(&self, point: &AnyPoint) -> Result<Element> {
        let k = &self.ring;
        let p = k.prime().filter(|_| k.is_local()).ok_or_else(|| CurveError::NotLocal(k.brief()))?;
        let t = match point {
            AnyPoint::Zero => return Ok(k.zero()),
            // A point that is given by its coordinates does not have its parameter yet.
            AnyPoint::Affine(_) => match self.local_point(&self.projective(point)?)? {
                AnyPoint::Affine(_) => return Err(CurveError::NotFormal.into()),
                formal => return self.formal_log(&formal),
            },
            AnyPoint::Formal { t, .. } | AnyPoint::NearZero { t } => t,
        };
        let precision = self.log_precision(t, p);
        if k.is_zero(t) {
            return k.truncate(t, &precision);
        }
        let digits = (precision.clone() - least_valuation(k, t).unwrap_or_default()).to_f64().max(1.0);
        let e = multiplications(self.formal_slope(t).to_f64(), p, digits);

        // The true precision is known already, so the unknown digits of the inputs are set to zero (`pad`), and the
        // work has guard digits. The division by p^e loses e digits. The divisions by k + 1 lose the logarithm of the
        // number of terms, which grows with the digits and the ramification. Both losses are doubled, and 8 more are a
        // margin.
        let guard = 2 * e + 2 * (k.ramification().ilog2() + (digits as u32).ilog2()) + 8;
        let wide = k.with_precision_cap(&(Integer::from(k.precision_cap().unwrap_or(0)) + guard))?;
        let padded = |c: &Element| wide.pad(&wide.embed(k, c)?);
        let curve = self.map(&wide, padded)?;
        let start = curve.formal_point(&padded(t)?)?.ok_or(CurveError::NotFormal)?;

        let power = p.clone().pow(e);
        let multiple = curve.times(&power, &start)?;
        let log_of_multiple = curve.log_by_series(&multiple, p, &(precision.clone() + e))?;
        let log = wide.unscale(&log_of_multiple, &power)?;
        k.truncate(&k.embed(&wide, &log)?, &precision)
    }

    /// The sum of the series, with enough terms for an absolute `precision`.
    fn log_by_series(&self, point: &AnyPoint, p: &Integer, precision: &Rational) -> Result<Element> {
        let k = &self.ring;
        let AnyPoint::Formal { t, .. } = point else { return self.formal_log(point) };
        let digits = (precision.clone() - least_valuation(k, t).unwrap_or_default()).to_f64().max(0.0);
        let len = terms_needed(self.formal_slope(t).to_f64(), p.to_f64(), digits);
        watch::reserve(SERIES_HELD * len * k.bytes(t), "the series of the logarithm")?;
        let alpha = self.scaled_by_parameter(t).ok_or(CurveError::NotFormal)?;
        let mut sum = k.zero();
        for (degree, term) in differential(&alpha, len as usize)?.iter().enumerate() {
            sum = k.add(&sum, &k.unscale(term, &(degree + 1).into())?);
        }
        Ok(k.mul(t, &sum))
    }

    /// The slope μ, which is positive. A coefficient that is exactly zero has the valuation +∞, and is left out of the
    /// minimum.
    fn formal_slope(&self, t: &Element) -> Rational {
        let k = &self.ring;
        let per_weight = |name: CoefficientName| Some(least_valuation(k, self.coefficient(name))? / name.weight());
        let of_curve = CoefficientName::ALL.into_iter().filter_map(per_weight).min().unwrap_or_default();
        least_valuation(k, t).unwrap_or_default() + of_curve
    }

    /// The precision of the logarithm that the errors of t and of the coefficients allow.
    fn log_precision(&self, t: &Element, p: &Integer) -> Rational {
        let k = &self.ring;
        let slope = self.formal_slope(t);
        let valuation_of_t = least_valuation(k, t).unwrap_or_default();
        let precision_of_t = k.precision(t).unwrap_or_default();
        // An error of t enters as the series at a parameter of the size of that error.
        let slope_of_error = slope.clone() + &precision_of_t - &valuation_of_t;
        let mut precision = precision_of_t + least_gain(&slope_of_error, 0, p);
        // An error of a_i enters ω at degree i, and so the logarithm with t^(i+1).
        for name in CoefficientName::ALL {
            let a = self.coefficient(name);
            if !k.is_exact_zero(a)
                && let Some(precision_of_a) = k.precision(a)
            {
                let i = name.weight();
                precision = precision.min(precision_of_a + valuation_of_t.clone() * (i + 1) + least_gain(&slope, i, p));
            }
        }
        (precision * k.ramification()).floor() / k.ramification()
    }
}
