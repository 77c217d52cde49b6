//! The dual isogeny, by undoing the composition that gives multiplication by the degree.

use super::Isogeny;
use crate::algebra::{AnyRing, Element, Error, Polys, Result, Ring, watch};

/// The largest degree of an isogeny whose dual is computed: the work has polynomials of its square.
const MAX_DEGREE: usize = 200;

/// The place of a coefficient of `f` that costs the fewest digits to divide by.
fn pivot(ring: &AnyRing, f: &[Element]) -> Result<usize> {
    let known = (0..f.len()).rev().filter(|&k| !ring.is_zero(&f[k]));
    let best = known.min_by_key(|&k| ring.is_local().then(|| ring.valuation(&f[k], None).ok()));
    best.ok_or_else(|| Error::precision("the dual has no known digit", ring.cap().unwrap_or(0) + 1))
}

/// The c with f = c·g.
fn ratio(polys: &Polys<AnyRing>, f: &[Element], g: &[Element]) -> Result<Element> {
    let k = pivot(&polys.0, g)?;
    polys.0.div(&polys.coefficient(f, k), &g[k])
}

/// f/g for a g that divides f. A kernel polynomial has its unit at the bottom, so it divides as a series.
fn exact_quotient(polys: &Polys<AnyRing>, f: &[Element], g: &[Element]) -> Result<Vec<Element>> {
    if pivot(&polys.0, g)? > 0 {
        return polys.quotient(f, g);
    }
    let len = (f.len() + 1).saturating_sub(g.len());
    Ok(polys.truncate(&polys.mul(&f.to_vec(), &polys.series_inverse(g, len)?), len))
}

impl Isogeny<AnyRing> {
    /// The h with f = h(x_above/x_below)·x_below^degree, one coefficient for each division by x_above.
    fn descend(&self, f: &[Element], degree: usize) -> Result<Vec<Element>> {
        let polys = self.polys();
        let powers = std::iter::successors(Some(polys.one()), |power| Some(polys.mul(power, &self.x_below)));
        let (mut f, mut h) = (f.to_vec(), Vec::new());
        for power in powers.take(degree + 1).collect::<Vec<_>>().iter().rev() {
            watch::progress(h.len(), degree)?;
            let ((whole, rest), (part, unit)) =
                (polys.div_rem(&f, &self.x_above)?, polys.div_rem(power, &self.x_above)?);
            let c = ratio(&polys, &rest, &unit)?;
            f = polys.sub(&whole, &polys.stretch(&part, &c));
            h.push(c);
        }
        Ok(polys.trim(h))
    }

    /// The isogeny back, which after this one is multiplication by the degree.
    pub fn dual(&self) -> Result<Self> {
        let (polys, n, k) = (self.polys(), self.degree, self.kernel_degree);
        if n > MAX_DEGREE {
            return Err(Error::limit("the degree of the isogeny, for a dual,", MAX_DEGREE));
        }
        let whole = Self::multiplication(&self.domain, n)?;
        let part = |f, g, degree| self.descend(&exact_quotient(&polys, f, g)?, degree);
        let (x_above, x_below) = (self.descend(&whole.x_above, n)?, part(&whole.x_below, &self.x_below, n - 1)?);
        let (kernel, y_above) =
            (part(&whole.kernel, &self.kernel, k)?, part(&whole.y_above, &self.y_above, n - 1 + k)?);
        let slope = polys
            .sub(&polys.mul(&polys.derivative(&x_above), &x_below), &polys.mul(&x_above, &polys.derivative(&x_below)));
        let multiplier = ratio(&polys, &polys.mul(&slope, &kernel), &polys.mul(&x_below, &y_above))?;
        let (domain, codomain) = (self.codomain.clone(), self.domain.clone());
        Ok(Self {
            domain,
            codomain,
            degree: n,
            kernel,
            kernel_degree: k,
            x_above,
            x_below,
            y_above,
            multiplier,
            g: Vec::new(),
        })
    }
}
