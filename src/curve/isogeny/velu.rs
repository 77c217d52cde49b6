//! The isogeny with a given kernel, by Vélu's formulas in the form that needs only the kernel's polynomial (Kohel).
//!
//! With one point Q from each pair ±Q of the kernel, δ = x − x_Q and h = a1·x + a3:
//!
//! ```text
//! X = x + Σ t_Q/δ + u_Q/δ²,      Y = y·dX/dx − Σ a1·t_Q/δ + c_Q/δ² + h·u_Q/δ³.
//! ```
//!
//! For the kernel's polynomial ψ, each Σ g(x_Q)/δ is (g·ψ′ mod ψ)/ψ.

use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, Polys, Quotient, Ring};
use crate::curve::{Affine, BInvariants, MapParts, MultipleTerms};
use crate::curve::{Curve, DivisionPolynomials, Isogeny, MAX_INDEX, Maps, Point};
use crate::error::{CurveError, Error, Result};
use crate::runtime::watch;

type Poly = Vec<Element>;

/// The most points of a kernel that is given by generators: over a finite field, and over another, where a point of
/// infinite order must be noticed before it grows too long.
const MOST_POINTS: [usize; 2] = [1 << 17, 200];

/// The monic polynomial with these roots.
fn with_roots<R: Ring>(polys: &Polys<R>, roots: &[R::El]) -> Vec<R::El> {
    match roots {
        [] => polys.one(),
        [root] => polys.linear(root),
        _ => polys.mul(&with_roots(polys, &roots[..roots.len() / 2]), &with_roots(polys, &roots[roots.len() / 2..])),
    }
}

/// f″/2, which also exists in characteristic 2.
fn half_second_derivative(polys: &Polys<AnyRing>, f: &[Element]) -> Poly {
    polys.trim(f.iter().zip(0i64..).skip(2).map(|(c, k)| polys.0.times(k * (k - 1) / 2, c)).collect())
}

impl Curve<AnyRing> {
    /// Fails unless the ring is a finite field, QQ or a number field.
    pub fn require_exact_field(&self) -> Result<()> {
        if self.ring.is_finite() || self.ring.is_global() {
            Ok(())
        } else {
            Err(CurveError::NotExact(self.ring.brief()).into())
        }
    }

    /// The polynomial of the subgroup that some points generate.
    pub fn subgroup_polynomial(&self, generators: &[Point<AnyRing>]) -> Result<Poly> {
        let (k, most) = (&self.ring, MOST_POINTS[usize::from(!self.ring.is_finite())]);
        let (mut members, mut roots): (Vec<Point<AnyRing>>, Vec<Element>) = (vec![None], Vec::new());
        for generator in generators {
            // The cosets of the group so far, until a multiple of the generator falls into that group.
            let (size, mut multiple) = (members.len(), generator.clone());
            while multiple.as_ref().is_some_and(|Affine { x, .. }| !roots.iter().any(|root| k.equal(root, x))) {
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
            let abscissas =
                |range: std::ops::Range<usize>| members[range].iter().flatten().map(|Affine { x, .. }| x.clone());
            roots.extend(abscissas(size..cosets.div_ceil(2) * size));
            let known = roots.len();
            for x in abscissas(cosets.div_ceil(2) * size..(cosets / 2 + 1) * size) {
                if !roots[known..].iter().any(|root| k.equal(root, &x)) {
                    roots.push(x);
                }
            }
        }
        Ok(with_roots(&Polys(k.clone()), &roots))
    }

    /// The polynomials of the rational subgroups of a prime order ℓ, from the factors of the division polynomial.
    pub fn kernels_by_division(&self, l: usize) -> Result<Vec<Poly>> {
        let (k, polys, mut kernels) = (&self.ring, Polys(self.ring.clone()), Vec::<Poly>::new());
        if l > MAX_INDEX {
            return Err(Error::limit("the degree l, where the division polynomial must be factored,", MAX_INDEX));
        }
        let n = (l / 2).max(1);
        for (g, _) in
            factor::factor(k, &self.division_polynomial(l)?)?.into_iter().filter(|g| n.is_multiple_of(g.0.len() - 1))
        {
            if kernels.iter().any(|kernel| polys.div(kernel, &g).is_ok()) {
                continue;
            }
            // The x of the multiples of a point above a root of g.
            let field = Quotient::new(k.clone(), g)?;
            let mut division = DivisionPolynomials::new(self, field.clone(), |f| field.reduce(f.to_vec()));
            let abscissa = |m| {
                division.multiple(m).and_then(|MultipleTerms { square: below, neighbours: above }| {
                    Ok(field.sub(&field.generator(), &field.div(&above, &below)?))
                })
            };
            let product = with_roots(&Polys(field.clone()), &(1..=n).map(abscissa).collect::<Result<Vec<_>>>()?);
            kernels
                .extend(product.iter().all(|c| c.len() <= 1).then(|| polys.map(&product, |c| polys.coefficient(c, 0))));
        }
        Ok(kernels)
    }

    /// t, u and c as polynomials in x_Q: for a point that is not of order 2, and for one that is and has that polynomial.
    fn velu_terms(&self, even: &[Element]) -> Result<[[Poly; 3]; 2]> {
        let (k, polys, [a1, a2, _, a4, a6], h) =
            (&self.ring, Polys(self.ring.clone()), self.coefficients(), &self.line());
        let (BInvariants { b2, b4, .. }, u) = (self.b_invariants(), polys.trim(self.two_torsion().to_vec()));
        let (f, a1) = (&vec![a6.clone(), a4.clone(), a2.clone(), k.one()], &polys.constant(a1.clone()));
        let slope = &polys.derivative(f);
        let c = polys.formula(&[(1, &[a1, &u]), (1, &[slope, h]), (-2, &[a1, f])]);
        let y = &match even {
            [_] => Vec::new(),
            [constant, _] if k.is_zero(&k.int(2)) => polys.constant(k.sqrt(&polys.evaluate(f, constant))?),
            _ => polys.unscale(h, &(-2).into())?,
        };
        let t = polys.formula(&[(1, &[slope]), (-1, &[a1, y])]);
        Ok([[polys.trim(vec![b4, b2, k.int(6)]), u, c], [t.clone(), Vec::new(), polys.formula(&[(-1, &[&t, y])])]])
    }

    /// The separable isogeny whose kernel has the monic polynomial ψ. It is right only if ψ is a kernel's.
    pub fn isogeny_with_kernel(&self, psi: &Poly) -> Result<Isogeny<AnyRing>> {
        let (k, polys, n) = (&self.ring, Polys(self.ring.clone()), psi.len() - 1);
        let even = polys.gcd(psi, &polys.trim(self.two_torsion().to_vec()))?;
        let (odd, terms) = (polys.quotient(psi, &even)?, self.velu_terms(&even)?);
        let numerator = |g: [&Poly; 2]| -> Result<Poly> {
            let part = |g: &Poly, own: &Poly, other: &Poly| {
                Ok::<_, Error>(polys.mul(&polys.rem(&polys.mul(g, &polys.derivative(own)), own)?, other))
            };
            Ok(polys.add(&part(g[0], &odd, &even)?, &part(g[1], &even, &odd)?))
        };
        let [t, u, c] = [0, 1, 2].map(|i| numerator([&terms[0][i], &terms[1][i]]));
        let weights = terms.each_ref().map(|[t, u, _]| polys.add(u, &polys.shift(t, 1)));
        let (t, u, c, w) = (&t?, &u?, &c?, numerator(weights.each_ref())?);
        // The sum of g over the roots is the top coefficient of its numerator.
        let [sum_t, sum_w] =
            [t, &w].map(|g| n.checked_sub(1).map_or_else(|| k.zero(), |top| polys.coefficient(g, top)));
        let mut codomain = Self::new(k, self.coefficients().map(Clone::clone));
        codomain.a4 = k.formula(&[(1, &[&self.a4]), (-5, &[&sum_t])]);
        codomain.a6 = k.formula(&[(1, &[&self.a6]), (-1, &[&self.b_invariants().b2, &sum_t]), (-7, &[&sum_w])]);

        let (slope, square) = (&polys.derivative(psi), &polys.square(psi));
        // Σ g/δ² times ψ².
        let second = |g: &Poly| polys.formula(&[(1, &[g, slope]), (-1, &[&polys.derivative(g), psi])]);
        let x_numerator = polys.formula(&[(1, &[&polys.shift(square, 1)]), (1, &[t, psi]), (1, &[&second(u)])]);
        let y_numerator = polys.formula(&[(1, &[&polys.derivative(&x_numerator), psi]), (-2, &[&x_numerator, slope])]);
        let mut y_offset = Vec::new();
        if !self.line().is_empty() || !c.is_empty() {
            // Σ u/δ³ times ψ³.
            let [u_half, psi_half] = &[u, psi].map(|f| half_second_derivative(&polys, f));
            let third = polys.formula(&[(1, &[u_half, square]), (1, &[&second(u), slope]), (-1, &[u, psi_half, psi])]);
            let a1 = &polys.constant(self.a1.clone());
            y_offset =
                polys.formula(&[(-1, &[a1, t, square]), (-1, &[&second(c), psi]), (-1, &[&self.line(), &third])]);
        }
        let cancelled = |f: &Poly| if even.len() == 1 { Ok(f.clone()) } else { polys.quotient(f, &even) };
        let maps = Maps::new(MapParts {
            x_numerator: cancelled(&x_numerator)?,
            x_denominator: cancelled(square)?,
            y_numerator: cancelled(&y_numerator)?,
            kernel: psi.clone(),
            kernel_degree: n,
        });
        Ok(Isogeny::with_maps(
            self,
            codomain,
            2 * odd.len() + even.len() - 2,
            Maps { y_offset: cancelled(&y_offset)?, ..maps },
            k.one(),
        ))
    }

    /// [`Curve::isogeny_with_kernel`] for any polynomial, which is refused unless it is a kernel's.
    ///
    /// A rational map between the curves that keeps zero is an isogeny, and its poles are its kernel.
    pub fn checked_isogeny(&self, f: &[Element]) -> Result<Isogeny<AnyRing>> {
        let polys = Polys(self.ring.clone());
        let psi = polys.monic(f).map_err(|_| CurveError::NotAKernel("it is zero"))?;
        if polys.gcd(&psi, &polys.derivative(&psi))?.len() > 1 {
            return Err(CurveError::NotAKernel("it has a repeated root").into());
        }
        let isogeny = self.isogeny_with_kernel(&psi)?;
        let is_isogeny = !self.ring.is_zero(&isogeny.codomain.discriminant()) && isogeny.lands()?;
        if is_isogeny {
            Ok(isogeny)
        } else {
            Err(CurveError::NotAKernel("its roots are not the x of a subgroup").into())
        }
    }
}
