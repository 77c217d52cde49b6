//! The logarithm of the formal group: the integral of ω = dx/(2y + a1·x + a3) in the parameter t = −x/y.

use super::least_valuation;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::curve::model::change::WEIGHTS;
use crate::curve::{AnyPoint, Curve};
use crate::error::{CurveError, Result};
use crate::runtime::watch;
use rug::ops::{DivRounding, Pow};
use rug::{Integer, Rational};

/// The least value of (k − first)·slope − v_p(k + 1) over k ≥ first, for a positive slope.
fn dip(slope: &Rational, first: usize, p: &Integer) -> Rational {
    // The first k for which p^j divides k + 1.
    let earliest = |j: u32| Integer::from(first + 1).div_ceil(p.clone().pow(j)) * p.clone().pow(j) - 1u32;
    let values = (0..64).map(|j| (earliest(j) - first) * slope.clone() - j);
    values.take_while(|value| *value < 64).min().unwrap_or_default()
}

/// The number of terms past which k·slope − log_p(k + 1) stays above `digits`.
fn terms_needed(slope: f64, p: f64, digits: f64) -> f64 {
    (0..8).fold(digits / slope, |k, _| (digits + 1.0 + (k + 1.0).log(p)) / slope).ceil() + 1.0
}

impl Curve<AnyRing> {
    /// The μ > 0 for which the term of ω/dt of degree k has a valuation of at least k·μ.
    fn formal_slope(&self, t: &Element) -> Rational {
        let k = &self.ring;
        let weighed = self
            .coefficients()
            .into_iter()
            .zip(WEIGHTS)
            .filter_map(|(c, weight)| Some(least_valuation(k, c)? / weight as u32));
        least_valuation(k, t).unwrap_or_default() + weighed.min().unwrap_or_default()
    }

    /// The first `len` terms of ω/dt at t, as the coefficients of a series in T, from the α_i = a_i·t^i.
    ///
    /// With u = 1 + A·u + B·u² + C·u³ as in [`Curve::formal_point`], it is 1/(1 − A − 2B·u − 3C·u²).
    fn differential(&self, alpha: &[Element], len: usize) -> Result<Vec<Element>> {
        let polys = Polys(self.ring.clone());
        let [a, b, c] =
            &[(0..2, 1), (2..4, 3), (4..5, 6)].map(|(places, k)| polys.trim(polys.shift(&alpha[places], k)));
        let (mut u, mut known) = (polys.one(), 1);
        loop {
            watch::checkpoint()?;
            let next = len.min(2 * known);
            let product = |f: &Vec<Element>, g: &Vec<Element>| polys.truncate(&polys.mul(f, g), next);
            let (linear, square) = (&product(b, &u), &product(c, &product(&u, &u)));
            let slope = polys.formula(&[(1, &[]), (-1, &[a]), (-2, &[linear]), (-3, &[square])]);
            let inverse = polys.series_inverse(&polys.truncate(&slope, known), known)?;
            if known == len {
                return Ok(inverse);
            }
            let factor = polys.formula(&[(-1, &[]), (1, &[a]), (1, &[linear]), (1, &[square])]);
            u = polys.add(&u, &product(&inverse, &polys.add(&polys.one(), &product(&factor, &u))));
            known = next;
        }
    }

    /// The error of the logarithm that the errors of t and of the coefficients cause.
    fn log_precision(&self, t: &Element, p: &Integer) -> Rational {
        let (k, slope) = (&self.ring, self.formal_slope(t));
        let (size, own) = (least_valuation(k, t).unwrap_or_default(), k.precision(t).unwrap_or_default());
        let from_t = dip(&(slope.clone() + &own - &size), 0, p) + own;
        // An error of a_i enters ω at degree i.
        let from_curve = self.coefficients().into_iter().zip(WEIGHTS).filter(|(c, _)| !k.is_exact_zero(c)).filter_map(
            |(c, weight)| Some(k.precision(c)? + size.clone() * (weight as u32 + 1) + dip(&slope, weight, p)),
        );
        (from_curve.fold(from_t, Ord::min) * k.ramification()).floor() / k.ramification()
    }

    /// The formal logarithm of a p-adic point that reduces to zero. It is that of p^e·P over p^e, whose series is shorter.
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
            AnyPoint::Formal { affine: _, t } | AnyPoint::NearZero { t } => t,
        };
        let precision = self.log_precision(t, p);
        if k.is_zero(t) {
            return k.truncate(t, &precision);
        }
        let (base, bits) = (p.to_f64().min(f64::MAX), f64::from(p.significant_bits()));
        let digits = (precision.clone() - least_valuation(k, t).unwrap_or_default()).to_f64().max(1.0);
        // A multiplication by p takes the slope to the lesser of these two.
        let slopes =
            std::iter::successors(Some(self.formal_slope(t).to_f64()), |slope| Some((slope * base).min(slope + 1.0)));
        let steps = slopes.take_while(|slope| digits / slope > 8.0 * bits * slope.max(1.0)).count() as u32;
        let guard = 2 * steps + 2 * (k.ramification().ilog2() + (digits as u32).ilog2()) + 8;
        let wide = k.with_precision_cap(&(Integer::from(k.precision_cap().unwrap_or(0)) + guard))?;
        let padded = |c: &Element| wide.pad(&wide.embed(k, c)?);
        let (curve, scale) = (self.map(&wide, padded)?, p.clone().pow(steps));
        let start = curve.formal_point(&padded(t)?)?.ok_or(CurveError::NotFormal)?;
        let log =
            wide.unscale(&curve.series_log(&curve.times(&scale, &start)?, p, &(precision.clone() + steps))?, &scale)?;
        k.truncate(&k.embed(&wide, &log)?, &precision)
    }

    /// The sum of the series, with enough terms for an absolute `precision`.
    fn series_log(&self, point: &AnyPoint, p: &Integer, precision: &Rational) -> Result<Element> {
        let k = &self.ring;
        let AnyPoint::Formal { affine: _, t } = point else { return self.formal_log(point) };
        let digits = (precision.clone() - least_valuation(k, t).unwrap_or_default()).to_f64().max(0.0);
        let len = terms_needed(self.formal_slope(t).to_f64(), p.to_f64(), digits);
        watch::reserve(20.0 * len * k.bytes(t), "the series of the logarithm")?;
        let terms = self.differential(&self.formal_terms(t)?.ok_or(CurveError::NotFormal)?, len as usize)?;
        let integrals = terms.iter().enumerate().map(|(degree, term)| k.unscale(term, &(degree + 1).into()));
        Ok(k.mul(t, &integrals.collect::<Result<Vec<_>>>()?.iter().fold(k.zero(), |sum, term| k.add(&sum, term))))
    }
}
