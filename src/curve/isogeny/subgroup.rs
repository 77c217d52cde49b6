//! The polynomials of finite subgroups over an exact field, for `velu.rs`.
//!
//! A subgroup's polynomial is monic, and has a simple root at the x of each pair ±Q of its points other than zero. It
//! comes from generators, by listing the points, or from a factor of a division polynomial. `count/sea/subgroups.rs`
//! has a faster way to the subgroups of prime order over a finite field.

use super::division::{DivisionPolynomials, MAX_INDEX, MultipleTerms};
use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, Poly, Polys, Quotient, Ring};
use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::runtime::watch;

/// The most points of a subgroup that is given by generators, over a finite field.
const MOST_POINTS_FINITE: usize = 1 << 17;

/// The most points of such a subgroup over QQ or a number field. There a generator of infinite order must be noticed
/// before the coordinates of its multiples grow too long.
const MOST_POINTS_GLOBAL: usize = 200;

/// The monic polynomial with these roots, by a tree of products.
fn with_roots<R: Ring>(polys: &Polys<R>, roots: &[R::El]) -> Poly<R> {
    match roots {
        [] => polys.one(),
        [root] => polys.linear(root),
        _ => {
            let (left, right) = roots.split_at(roots.len() / 2);
            polys.mul(&with_roots(polys, left), &with_roots(polys, right))
        }
    }
}

impl Curve<AnyRing> {
    /// The polynomial of the subgroup that some points generate.
    pub fn subgroup_polynomial(&self, generators: &[Point<AnyRing>]) -> Result<Poly<AnyRing>> {
        let k = &self.ring;
        let most = if k.is_finite() { MOST_POINTS_FINITE } else { MOST_POINTS_GLOBAL };
        let has = |roots: &[Element], x: &Element| roots.iter().any(|root| k.equal(root, x));
        // The point at infinity is `None`.
        let mut members: Vec<Point<AnyRing>> = vec![None];
        let mut roots = Vec::new();
        for generator in generators {
            // List the cosets H + i·G of the group H so far, until i·G falls into H.
            let size = members.len();
            let mut multiple = generator.clone();
            while multiple.as_ref().is_some_and(|point| !has(&roots, &point.x)) {
                watch::checkpoint()?;
                if members.len() + size > most {
                    return Err(Error::limit("the number of points in the kernel", most));
                }
                for i in 0..size {
                    members.push(self.add(&members[i], &multiple)?);
                }
                multiple = self.add(&multiple, generator)?;
            }
            // Cosets i and −i have the same x, and a coset that is its own negative has each x up to twice.
            let cosets = members.len() / size;
            for (i, coset) in members.chunks(size).enumerate().take(cosets / 2 + 1).skip(1) {
                // `flatten` would skip the point at infinity, which lies only in coset 0.
                let mut xs: Vec<Element> = coset.iter().flatten().map(|point| point.x.clone()).collect();
                let is_own_negative = 2 * i == cosets;
                if is_own_negative {
                    factor::sort(k, &mut xs);
                    xs.dedup_by(|a, b| k.equal(a, b));
                }
                roots.extend(xs);
            }
        }
        Ok(with_roots(&Polys(k.clone()), &roots))
    }

    /// The polynomials of the rational subgroups of a prime order ℓ, from the factors of the division polynomial.
    ///
    /// Its roots are the x of the points of order ℓ. For ℓ = 2 it is the cubic ψ_2². For ℓ = p it has repeated roots,
    /// or none if the curve is supersingular, so the kernel of Frobenius, which has no points, is not listed.
    pub fn kernels_by_division(&self, l: usize) -> Result<Vec<Poly<AnyRing>>> {
        if l > MAX_INDEX {
            return Err(Error::limit("the degree l, where the division polynomial must be factored,", MAX_INDEX));
        }
        let polys = Polys(self.ring.clone());
        // Galois acts on a rational subgroup by scalars, so the factors of its polynomial all have one degree.
        let degree = (l / 2).max(1);
        let mut kernels: Vec<Poly<AnyRing>> = Vec::new();
        for (g, _) in factor::factor(&self.ring, &self.division_polynomial(l)?)? {
            let degree_of_g = g.len() - 1;
            let g_divides = |kernel: &Poly<AnyRing>| polys.div(kernel, &g).is_ok();
            if degree.is_multiple_of(degree_of_g) && !kernels.iter().any(g_divides) {
                kernels.extend(self.kernel_with_factor(g, degree)?);
            }
        }
        Ok(kernels)
    }

    /// ∏ (X − x(m·P)) for m from 1 to `degree`, if that is rational. The x of P is a root of the irreducible g.
    fn kernel_with_factor(&self, g: Poly<AnyRing>, degree: usize) -> Result<Option<Poly<AnyRing>>> {
        let polys = Polys(self.ring.clone());
        let field = Quotient::new(self.ring.clone(), g)?;
        let x = field.generator();
        let mut division = DivisionPolynomials::new(self, field.clone(), |f| field.reduce(f.to_vec()));
        let mut roots = Vec::new();
        for m in 1..=degree {
            // x(m·P) = x − ψ_(m−1)·ψ_(m+1)/ψ_m².
            let MultipleTerms { square, neighbours } = division.multiple(m)?;
            roots.push(field.sub(&x, &field.div(&neighbours, &square)?));
        }
        let product = with_roots(&Polys(field.clone()), &roots);
        // A coefficient lies in the curve's field if it is a constant polynomial modulo g.
        let is_rational = product.iter().all(|c| c.len() <= 1);
        Ok(is_rational.then(|| polys.map(&product, |c| polys.coefficient(c, 0))))
    }
}
