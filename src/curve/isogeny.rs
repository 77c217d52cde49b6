//! Isogenies as rational maps.

use super::{Curve, Point};
use crate::algebra::{Error, Poly, Polys, Result, Ring};

/// With Y = y + (a1·x + a3)/2 on both curves, the map
/// (x, Y) → (x_above / x_below, Y · y_above / (x_below · kernel)).
#[derive(Clone)]
pub struct Isogeny<R: Ring> {
    pub domain: Curve<R>,
    pub codomain: Curve<R>,
    pub degree: usize,
    /// The polynomial whose roots are the x of the kernel's points.
    pub kernel: Poly<R>,
    /// The degree that `kernel` has in characteristic 0.
    pub kernel_degree: usize,
    pub x_above: Poly<R>,
    pub x_below: Poly<R>,
    pub y_above: Poly<R>,
    /// The c with F*(dx/Y) = c·dx/Y.
    pub multiplier: R::El,
    /// The g_1, g_2 and g_3 of Theorem 3.1, or nothing.
    pub g: Vec<Poly<R>>,
}

impl<R: Ring> Curve<R> {
    /// Y − y as a polynomial in x.
    pub fn y_offset(&self) -> Result<Poly<R>> {
        let polys = Polys(self.ring.clone());
        polys.unscale(&polys.trim(vec![self.a[2].clone(), self.a[0].clone()]), &2.into())
    }
}

impl<R: Ring> Isogeny<R> {
    pub fn polys(&self) -> Polys<R> {
        Polys(self.domain.ring.clone())
    }

    /// The isogeny with `f` applied to each coefficient.
    pub fn map<S: Ring>(&self, ring: &S, f: impl Fn(&R::El) -> Result<S::El>) -> Result<Isogeny<S>> {
        let poly = |g: &Poly<R>| Polys(ring.clone()).try_map(g, &f);
        Ok(Isogeny {
            domain: self.domain.map(ring, &f)?,
            codomain: self.codomain.map(ring, &f)?,
            degree: self.degree,
            kernel: poly(&self.kernel)?,
            kernel_degree: self.kernel_degree,
            x_above: poly(&self.x_above)?,
            x_below: poly(&self.x_below)?,
            y_above: poly(&self.y_above)?,
            multiplier: f(&self.multiplier)?,
            g: self.g.iter().map(poly).collect::<Result<_>>()?,
        })
    }

    pub fn image(&self, point: &Point<R>) -> Result<Point<R>> {
        let Some([x, y]) = point else { return Ok(None) };
        let (r, polys) = (&self.domain.ring, self.polys());
        let at = |f: &Poly<R>| polys.evaluate(f, x);
        let (kernel, below) = (at(&self.kernel), at(&self.x_below));
        if r.is_zero(&kernel) {
            return Ok(None);
        }
        let image_x = r.div(&at(&self.x_above), &below)?;
        let factor = r.div(&r.div(&at(&self.y_above), &below)?, &kernel)?;
        let big_y = r.mul(&r.add(y, &at(&self.domain.y_offset()?)), &factor);
        let image_y = r.sub(&big_y, &polys.evaluate(&self.codomain.y_offset()?, &image_x));
        Ok(Some([image_x, image_y]))
    }

    /// This isogeny after `first`.
    pub fn after(&self, first: &Self) -> Result<Self> {
        if !self.domain.equals(&first.codomain) {
            return Err(Error::domain("the isogenies do not compose: one does not start where the other ends"));
        }
        let (polys, n, k) = (self.polys(), self.degree, self.kernel_degree);
        let pulled = |f: &Poly<R>, degree| polys.homogeneous(f, degree, &first.x_above, &first.x_below);
        Ok(Self {
            domain: first.domain.clone(),
            codomain: self.codomain.clone(),
            degree: n * first.degree,
            kernel: polys.mul(&first.kernel, &pulled(&self.kernel, k)?),
            kernel_degree: first.kernel_degree + k * first.degree,
            x_above: pulled(&self.x_above, n)?,
            x_below: polys.mul(&first.x_below, &pulled(&self.x_below, n - 1)?),
            y_above: polys.mul(&first.y_above, &pulled(&self.y_above, n - 1 + k)?),
            multiplier: polys.0.mul(&self.multiplier, &first.multiplier),
            g: Vec::new(),
        })
    }

    /// Whether two isogenies are the same map.
    pub fn equals(&self, other: &Self) -> bool {
        let (p, f, g) = (self.polys(), self, other);
        f.domain.equals(&g.domain)
            && f.codomain.equals(&g.codomain)
            && f.degree == g.degree
            && p.equal(&p.mul(&f.x_above, &g.x_below), &p.mul(&g.x_above, &f.x_below))
            && p.is_zero(
                &p.formula(&[(1, &[&f.y_above, &g.x_below, &g.kernel]), (-1, &[&g.y_above, &f.x_below, &f.kernel])]),
            )
    }

    /// Whether the map satisfies the equation of the codomain.
    pub fn lands(&self) -> Result<bool> {
        let p = self.polys();
        let left = p.formula(&[(1, &[&self.y_above, &self.y_above, &self.domain.cubic()?, &self.x_below])]);
        let right = p.homogeneous(&self.codomain.cubic()?, 3, &self.x_above, &self.x_below)?;
        Ok(p.equal(&left, &p.formula(&[(1, &[&right, &self.kernel, &self.kernel])])))
    }

    /// Multiplication by m ≥ 1.
    pub fn multiplication(curve: &Curve<R>, m: usize) -> Result<Self> {
        let (polys, mut division) = (Polys(curve.ring.clone()), curve.division());
        let [square, neighbours] = division.multiple(m)?;
        Ok(Self {
            domain: curve.clone(),
            codomain: curve.clone(),
            degree: m * m,
            kernel: division.torsion(m)?,
            kernel_degree: m * m / 2 + usize::from(m.is_multiple_of(2)),
            x_above: polys.sub(&polys.shift(&square, 1), &neighbours),
            x_below: square,
            y_above: if m == 1 { polys.one() } else { division.doubling_factor(m)? },
            multiplier: curve.ring.int(m as i64),
            g: Vec::new(),
        })
    }

    /// The isogeny followed by −1.
    pub fn negated(&self) -> Self {
        let (y_above, multiplier) = (self.polys().neg(&self.y_above), self.domain.ring.neg(&self.multiplier));
        Self { y_above, multiplier, g: Vec::new(), ..self.clone() }
    }
}
