//! Isogenies as rational maps.

pub mod division;
pub mod dual;
pub mod dual_odd;
pub mod image;
pub mod velu;
use super::Curve;
use crate::algebra::{Poly, Polys, Ring};
use crate::curve::MultipleTerms;
use crate::error::{CurveError, Error, Result};
use crate::runtime::watch;
use rug::Integer;
use std::sync::{Arc, OnceLock};

/// The largest degree of maps that are built on demand.
const MAX_DEFERRED_DEGREE: usize = 40_000;

/// The map (x, y) → (x_numerator / x_denominator, (y·y_numerator + y_offset) / (x_denominator·kernel)).
#[derive(Clone)]
pub struct Maps<R: Ring> {
    pub x_numerator: Poly<R>,
    pub x_denominator: Poly<R>,
    pub y_numerator: Poly<R>,
    pub y_offset: Poly<R>,
    /// A polynomial whose roots are the x of the kernel's points.
    pub kernel: Poly<R>,
    /// The degree that `kernel` has in characteristic 0.
    pub kernel_degree: usize,
    /// Whether `kernel` has each of those roots once in characteristic 0.
    pub is_reduced: bool,
}

/// The parts of [`Maps`] that determine the rest, where 2 is not zero.
pub struct MapParts<R: Ring> {
    pub x_numerator: Poly<R>,
    pub x_denominator: Poly<R>,
    pub y_numerator: Poly<R>,
    pub kernel: Poly<R>,
    pub kernel_degree: usize,
}

/// How an isogeny was made, which gives its dual and its images at less cost than its maps do.
#[derive(Clone)]
pub enum Origin<R: Ring> {
    Maps,
    Multiplication(Integer),
    /// The second map and the first.
    Composition(Arc<[Isogeny<R>; 2]>),
    DualOf(Arc<Isogeny<R>>),
}

/// An isogeny.
#[derive(Clone)]
pub struct Isogeny<R: Ring> {
    pub domain: Curve<R>,
    pub codomain: Curve<R>,
    pub degree: Integer,
    maps: Arc<OnceLock<Maps<R>>>,
    /// Whether the maps are built from the origin, and only on demand.
    is_deferred: bool,
    /// The c with F*ω = c·ω, for ω = dx/(2y + a1·x + a3) on each curve.
    pub multiplier: R::El,
    /// The g_1, g_2 and g_3 of Theorem 3.1, or nothing.
    pub g: Vec<Poly<R>>,
    pub origin: Origin<R>,
}

impl<R: Ring> Maps<R> {
    /// Maps that still lack `y_offset`: x_numerator, x_denominator, y_numerator and the polynomial of the kernel, with its degree.
    pub fn new(parts: MapParts<R>) -> Self {
        let MapParts { x_numerator, x_denominator, y_numerator, kernel, kernel_degree } = parts;
        Self { x_numerator, x_denominator, y_numerator, y_offset: Vec::new(), kernel, kernel_degree, is_reduced: true }
    }

    /// The codomain's a1·x + a3 at the image, times the denominator of the y-map.
    fn image_line(&self, codomain: &Curve<R>) -> Poly<R> {
        let (polys, a) = (Polys(codomain.ring.clone()), codomain.coefficients());
        polys.mul(
            &self.kernel,
            &polys.add(&polys.scalar_mul(&self.x_numerator, &a[0]), &polys.scalar_mul(&self.x_denominator, &a[2])),
        )
    }
}

impl<R: Ring> Polys<R> {
    /// The numerator over K² of line − 2f′·K′/K − 4f·(K′/K)′, which is Vélu's x-map on Y² = f(x) for an odd kernel K.
    pub fn velu_numerator(&self, f: &Poly<R>, kernel: &Poly<R>, line: &Poly<R>) -> Poly<R> {
        let slope = &self.derivative(kernel);
        let (f_slope, bend) = (&self.derivative(f), &self.derivative(slope));
        let cofactor = self.formula(&[(1, &[line, kernel]), (-2, &[f_slope, slope]), (-4, &[f, bend])]);
        self.add(&self.mul(&cofactor, kernel), &self.mul(&self.times(4, f), &self.square(slope)))
    }

    /// The numerator over K³ of the derivative of above/K².
    pub fn slope_over_square(&self, above: &Poly<R>, kernel: &Poly<R>) -> Poly<R> {
        self.formula(&[(1, &[&self.derivative(above), kernel]), (-2, &[above, &self.derivative(kernel)])])
    }
}

impl<R: Ring> Curve<R> {
    /// a1·x + a3, which is −(y + y′) for the two points above x.
    pub fn line(&self) -> Poly<R> {
        Polys(self.ring.clone()).trim(vec![self.a3.clone(), self.a1.clone()])
    }
}

impl<R: Ring> Isogeny<R> {
    /// The isogeny with these maps, `y_offset` included.
    pub fn with_maps(domain: &Curve<R>, codomain: Curve<R>, degree: usize, maps: Maps<R>, multiplier: R::El) -> Self {
        let bare = Self::deferred(domain, codomain, degree.into(), multiplier, Origin::Maps);
        Self { maps: Arc::new(maps.into()), is_deferred: false, ..bare }
    }

    fn deferred(domain: &Curve<R>, codomain: Curve<R>, degree: Integer, multiplier: R::El, origin: Origin<R>) -> Self {
        let (domain, maps) = (domain.clone(), Arc::default());
        Self { domain, codomain, degree, maps, is_deferred: true, multiplier, g: Vec::new(), origin }
    }

    /// The isogeny that multiplies Y = y + (a1·x + a3)/2 by y_numerator / (x_denominator·kernel), where 2 is not zero.
    pub fn new(domain: &Curve<R>, codomain: Curve<R>, degree: usize, maps: Maps<R>, multiplier: R::El) -> Result<Self> {
        let polys = Polys(domain.ring.clone());
        let twice = polys.sub(&polys.mul(&maps.y_numerator, &domain.line()), &maps.image_line(&codomain));
        let maps = Maps { y_offset: polys.unscale(&twice, &2.into())?, ..maps };
        Ok(Self::with_maps(domain, codomain, degree, maps, multiplier))
    }

    pub fn polys(&self) -> Polys<R> {
        Polys(self.domain.ring.clone())
    }

    /// Whether the maps are built only on demand.
    pub fn is_deferred(&self) -> bool {
        self.is_deferred
    }

    /// The degree, if maps of that size may be built.
    pub fn size(&self) -> Result<usize> {
        let size = self.degree.to_usize().filter(|&size| !self.is_deferred || size <= MAX_DEFERRED_DEGREE);
        size.ok_or_else(|| Error::limit("the degree of an isogeny whose maps are written out", MAX_DEFERRED_DEGREE))
    }

    /// The maps, which are built now if they were deferred.
    pub fn maps(&self) -> Result<&Maps<R>> {
        if let Some(maps) = self.maps.get() {
            return Ok(maps);
        }
        self.size()?;
        let built = watch::stage("maps of the isogeny", || match &self.origin {
            Origin::Composition(parts) => parts[0].composed_maps(&parts[1]),
            Origin::Multiplication(m) => Self::multiplication(&self.domain, m.to_i64_wrapping())?.maps().cloned(),
            Origin::Maps | Origin::DualOf(_) => Err(Error::Internal("an isogeny has neither maps nor parts")),
        })?;
        Ok(self.maps.get_or_init(|| built))
    }

    /// The same isogeny with the maps that `rewrite` leaves.
    pub fn rewritten(&self, rewrite: impl FnOnce(&mut Maps<R>) -> Result<()>) -> Result<Self> {
        let mut maps = self.maps()?.clone();
        rewrite(&mut maps)?;
        Ok(Self { maps: Arc::new(maps.into()), is_deferred: false, ..self.clone() })
    }

    /// The same maps between curves that agree with this isogeny's.
    pub fn between(self, domain: Curve<R>, codomain: Curve<R>) -> Self {
        Self { domain, codomain, ..self }
    }

    /// The isogeny with another record of how it was made.
    pub fn with_origin(self, origin: Origin<R>) -> Self {
        Self { origin, ..self }
    }

    /// The isogeny with `f` applied to each coefficient.
    pub fn map<S: Ring>(&self, ring: &S, f: &dyn Fn(&R::El) -> Result<S::El>) -> Result<Isogeny<S>> {
        let poly = |g: &Poly<R>| Polys(ring.clone()).try_map(g, f);
        let maps = match self.maps.get().filter(|_| !self.is_deferred) {
            None => OnceLock::new(),
            Some(maps) => OnceLock::from(Maps {
                x_numerator: poly(&maps.x_numerator)?,
                x_denominator: poly(&maps.x_denominator)?,
                y_numerator: poly(&maps.y_numerator)?,
                y_offset: poly(&maps.y_offset)?,
                kernel: poly(&maps.kernel)?,
                kernel_degree: maps.kernel_degree,
                is_reduced: maps.is_reduced,
            }),
        };
        let origin = match &self.origin {
            Origin::Maps => Origin::Maps,
            Origin::Multiplication(m) => Origin::Multiplication(m.clone()),
            Origin::Composition(parts) => Origin::Composition([parts[0].map(ring, f)?, parts[1].map(ring, f)?].into()),
            Origin::DualOf(other) => Origin::DualOf(other.map(ring, f)?.into()),
        };
        Ok(Isogeny {
            domain: self.domain.map(ring, f)?,
            codomain: self.codomain.map(ring, f)?,
            degree: self.degree.clone(),
            maps: Arc::new(maps),
            is_deferred: self.is_deferred,
            multiplier: f(&self.multiplier)?,
            g: self.g.iter().map(poly).collect::<Result<_>>()?,
            origin,
        })
    }

    /// This isogeny after `first`. Its maps are deferred if those of either are.
    pub fn after(&self, first: &Self) -> Result<Self> {
        let whole = self.deferred_after(first)?;
        if self.is_deferred || first.is_deferred {
            return Ok(whole);
        }
        Ok(Self { maps: Arc::new(self.composed_maps(first)?.into()), is_deferred: false, ..whole })
    }

    /// This isogeny after `first`, with maps on demand.
    pub fn deferred_after(&self, first: &Self) -> Result<Self> {
        if !self.domain.equals(&first.codomain) {
            return Err(CurveError::NotComposable.into());
        }
        let multiplier = self.domain.ring.mul(&self.multiplier, &first.multiplier);
        let origin = Origin::Composition([self.clone(), first.clone()].into());
        Ok(Self::deferred(
            &first.domain,
            self.codomain.clone(),
            self.degree.clone() * &first.degree,
            multiplier,
            origin,
        ))
    }

    /// The isogenies one after the other from the first, in a balanced tree and with maps on demand.
    pub fn chain(steps: &[Self]) -> Result<Self> {
        match steps {
            [] => Err(Error::Internal("a chain of isogenies is empty")),
            [only] => Ok(only.clone()),
            _ => Self::chain(&steps[steps.len() / 2..])?.deferred_after(&Self::chain(&steps[..steps.len() / 2])?),
        }
    }

    fn composed_maps(&self, first: &Self) -> Result<Maps<R>> {
        let (polys, outer, inner) = (self.polys(), self.maps()?, first.maps()?);
        let (n, k) = (self.size()?, outer.kernel_degree);
        let pulled = |f: &Poly<R>, degree| polys.homogeneous(f, degree, &inner.x_numerator, &inner.x_denominator);
        let (slope, rest) = (&pulled(&outer.y_numerator, n - 1 + k)?, &pulled(&outer.y_offset, n + k)?);
        Ok(Maps {
            x_numerator: pulled(&outer.x_numerator, n)?,
            x_denominator: polys.mul(&inner.x_denominator, &pulled(&outer.x_denominator, n - 1)?),
            y_numerator: polys.mul(&inner.y_numerator, slope),
            y_offset: polys.formula(&[(1, &[&inner.y_offset, slope]), (1, &[&inner.kernel, rest])]),
            kernel: polys.mul(&inner.kernel, &pulled(&outer.kernel, k)?),
            kernel_degree: inner.kernel_degree + k * first.size()?,
            // The points above one of order 2 come in pairs with one x.
            is_reduced: inner.is_reduced && outer.is_reduced && (n % 2 == 1 || first.degree == 1),
        })
    }

    /// Whether two isogenies are the same map.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let p = self.polys();
        let are_alike = self.domain.equals(&other.domain)
            && self.codomain.equals(&other.codomain)
            && self.degree == other.degree
            && p.0.equal(&self.multiplier, &other.multiplier);
        if !are_alike || (self.is_deferred && self.has_origin_of(other)?) {
            return Ok(are_alike);
        }
        let (f, g) = (self.maps()?, other.maps()?);
        let have_one_quotient = |a: &Poly<R>, b: &Poly<R>| {
            p.is_zero(&p.formula(&[(1, &[a, &g.x_denominator, &g.kernel]), (-1, &[b, &f.x_denominator, &f.kernel])]))
        };
        Ok(p.equal(&p.mul(&f.x_numerator, &g.x_denominator), &p.mul(&g.x_numerator, &f.x_denominator))
            && have_one_quotient(&f.y_numerator, &g.y_numerator)
            && have_one_quotient(&f.y_offset, &g.y_offset))
    }

    /// Whether both are one multiplication, or have equal parts.
    fn has_origin_of(&self, other: &Self) -> Result<bool> {
        Ok(match (&self.origin, &other.origin) {
            (Origin::Multiplication(m), Origin::Multiplication(n)) => m == n,
            (Origin::Composition(f), Origin::Composition(g)) => f[0].equals(&g[0])? && f[1].equals(&g[1])?,
            _ => false,
        })
    }

    /// Whether the map satisfies the equation of the codomain, in any characteristic. With y² = f − h·y, that equation
    /// has a term with y and one without.
    pub fn lands(&self) -> Result<bool> {
        let (p, maps) = (self.polys(), self.maps()?);
        let line = &maps.image_line(&self.codomain);
        let cubic = |curve: &Curve<R>| vec![curve.a6.clone(), curve.a4.clone(), curve.a2.clone(), p.0.one()];
        let (slope, rest) = (&maps.y_numerator, &maps.y_offset);
        let with_y = p.formula(&[(2, &[rest]), (1, &[line]), (-1, &[&self.domain.line(), slope])]);
        let left = p.formula(&[(1, &[slope, slope, &cubic(&self.domain)]), (1, &[&p.add(rest, line), rest])]);
        let right = p.homogeneous(&cubic(&self.codomain), 3, &maps.x_numerator, &maps.x_denominator)?;
        Ok(p.is_zero(&with_y)
            && p.equal(&p.mul(&left, &maps.x_denominator), &p.formula(&[(1, &[&maps.kernel, &maps.kernel, &right])])))
    }

    /// Multiplication by m ≠ 0, with maps on demand.
    pub fn deferred_multiplication(curve: &Curve<R>, m: &Integer) -> Self {
        Self::deferred(
            curve,
            curve.clone(),
            m.clone().square(),
            curve.ring.integer(m),
            Origin::Multiplication(m.clone()),
        )
    }

    /// Multiplication by m ≠ 0.
    pub fn multiplication(curve: &Curve<R>, m: i64) -> Result<Self> {
        let (polys, mut division, size) = (Polys(curve.ring.clone()), curve.division(), m.unsigned_abs() as usize);
        let y_numerator = if size == 1 { polys.one() } else { division.doubling_factor(size)? };
        let kernel = division.torsion(size)?;
        let mut x_map = |k: usize| -> Result<_> {
            let MultipleTerms { square, neighbours } = division.multiple(k)?;
            Ok([polys.sub(&polys.shift(&square, 1), &neighbours), square])
        };
        let [above, below] = x_map(size)?;
        let mut maps = Maps::new(MapParts {
            x_numerator: above,
            x_denominator: below,
            y_numerator,
            kernel,
            kernel_degree: size * size / 2 + usize::from(size % 2 == 0),
        });
        let (degree, multiplier) = (size * size, curve.ring.int(size as i64));
        let isogeny = if size == 1 {
            Self::with_maps(curve, curve.clone(), degree, maps, multiplier)
        } else if curve.ring.is_exact_zero(&curve.ring.int(2)) {
            // The addition law for P + mP, with h = a1·x + a3, gives
            // h·y_m + y·h_m = (x + x_m)(x·x_m + a4) + x_(m+1)·(x_m + x)².
            let ([next, _], [_, before]) = (x_map(size + 1)?, x_map(size - 1)?);
            let sum = polys.add(&polys.shift(&maps.x_denominator, 1), &maps.x_numerator);
            let product =
                polys.add(&polys.shift(&maps.x_numerator, 1), &polys.scalar_mul(&maps.x_denominator, &curve.a4));
            let right = polys.formula(&[(1, &[&sum, &product]), (1, &[&next, &before])]);
            maps.y_offset =
                polys.div(&polys.mul(&right, &maps.kernel), &polys.mul(&maps.x_denominator, &curve.line()))?;
            Self::with_maps(curve, curve.clone(), degree, maps, multiplier)
        } else {
            Self::new(curve, curve.clone(), degree, maps, multiplier)?
        };
        Ok(if m < 0 { isogeny.negated()? } else { isogeny }.with_origin(Origin::Multiplication(m.into())))
    }

    /// The isogeny followed by −1.
    fn negated(&self) -> Result<Self> {
        let (polys, own) = (self.polys(), self.maps()?);
        let y_offset = polys.neg(&polys.add(&own.y_offset, &own.image_line(&self.codomain)));
        let maps = Maps { y_numerator: polys.neg(&own.y_numerator), y_offset, ..own.clone() };
        Ok(Self::with_maps(&self.domain, self.codomain.clone(), self.size()?, maps, polys.0.neg(&self.multiplier)))
    }
}
