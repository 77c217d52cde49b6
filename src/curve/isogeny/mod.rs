//! Isogenies (Silverman, III.4).
//!
//! An [`Isogeny`] has its rational [`Maps`], or an [`Origin`] from which they are built on demand: those of a long
//! composition or of a large multiplication would not fit in memory.
//!
//! | To | See |
//! | --- | --- |
//! | make one | `velu.rs` from a kernel of `subgroup.rs`, `multiplication.rs` from `division.rs`, `isomorphism.rs` |
//! | combine | `composition.rs`, `dual.rs` |
//! | use | `image.rs`, `kernel.rs`, `compare.rs` |

mod compare;
mod composition;
mod division;
mod dual;
mod dual_descent;
mod dual_odd;
mod image;
mod isomorphism;
mod kernel;
mod maps;
mod multiplication;
mod padic_division;
mod subgroup;
mod velu;

pub use division::{DivisionPolynomials, MAX_INDEX, MultipleTerms};
pub use maps::{MapParts, Maps};

use super::Curve;
use crate::algebra::{Poly, Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;
use std::sync::{Arc, OnceLock};

/// The largest degree of maps that are built on demand. It is that of multiplication by 200.
const MAX_DEFERRED_DEGREE: usize = 40_000;

/// How an isogeny was made, which gives its dual and its images at less cost than its maps do.
#[derive(Clone)]
pub enum Origin<R: Ring> {
    /// Nothing is known but the maps.
    Maps,
    Multiplication(Integer),
    Composition {
        first: Arc<Isogeny<R>>,
        second: Arc<Isogeny<R>>,
    },
    DualOf(Arc<Isogeny<R>>),
}

/// An isogeny F.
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
    /// The polynomials g_1, g_2 and g_3 of a lift of Frobenius (Carls, Theorem 3.1). For any other isogeny the list is
    /// empty.
    pub g: Vec<Poly<R>>,
    pub origin: Origin<R>,
}

impl<R: Ring> Isogeny<R> {
    /// The isogeny with these maps, whose `y_offset` is found here. That needs 2 ≠ 0.
    pub fn new(domain: &Curve<R>, codomain: Curve<R>, degree: usize, maps: Maps<R>, multiplier: R::El) -> Result<Self> {
        let maps = maps.completed(domain, &codomain)?;
        Ok(Self::with_maps(domain, codomain, degree, maps, multiplier))
    }

    /// The isogeny with these maps, `y_offset` included.
    pub fn with_maps(domain: &Curve<R>, codomain: Curve<R>, degree: usize, maps: Maps<R>, multiplier: R::El) -> Self {
        Self::deferred(domain, codomain, degree.into(), multiplier, Origin::Maps).written_out(maps)
    }

    /// An isogeny whose maps will be built from its `origin` when they are first needed.
    fn deferred(domain: &Curve<R>, codomain: Curve<R>, degree: Integer, multiplier: R::El, origin: Origin<R>) -> Self {
        let domain = domain.clone();
        Self { domain, codomain, degree, maps: Arc::default(), is_deferred: true, multiplier, g: Vec::new(), origin }
    }

    /// The same isogeny with these maps stored in it.
    fn written_out(self, maps: Maps<R>) -> Self {
        Self { maps: Arc::new(maps.into()), is_deferred: false, ..self }
    }

    /// The ring of the polynomials in the maps.
    pub fn polys(&self) -> Polys<R> {
        Polys(self.domain.ring.clone())
    }

    /// Whether the maps are built only on demand.
    pub fn is_deferred(&self) -> bool {
        self.is_deferred
    }

    /// The degree as a machine integer. Fails if the maps are deferred and too large to be built.
    pub fn size(&self) -> Result<usize> {
        match self.degree.to_usize() {
            Some(degree) if !self.is_deferred || degree <= MAX_DEFERRED_DEGREE => Ok(degree),
            _ => Err(Error::limit("the degree of an isogeny whose maps are written out", MAX_DEFERRED_DEGREE)),
        }
    }

    /// The maps, which are built now if they were deferred.
    pub fn maps(&self) -> Result<&Maps<R>> {
        if let Some(maps) = self.maps.get() {
            return Ok(maps);
        }
        // This check also bounds the m of a multiplication, so m fits in an `i64` below.
        self.size()?;
        let built = watch::stage("maps of the isogeny", || match &self.origin {
            Origin::Composition { first, second } => second.maps_after(first),
            Origin::Multiplication(m) => Self::multiplication(&self.domain, m.to_i64_wrapping())?.maps().cloned(),
            Origin::Maps | Origin::DualOf(_) => Err(Error::Internal("an isogeny has neither maps nor parts")),
        })?;
        Ok(self.maps.get_or_init(|| built))
    }

    /// The same isogeny with the maps that `rewrite` leaves.
    pub fn rewritten(&self, rewrite: impl FnOnce(&mut Maps<R>) -> Result<()>) -> Result<Self> {
        let mut maps = self.maps()?.clone();
        rewrite(&mut maps)?;
        Ok(self.clone().written_out(maps))
    }

    /// The same maps, with the domain and the codomain replaced by curves that have the same equations to the known
    /// digits.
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
        let maps = match self.maps.get() {
            Some(maps) if !self.is_deferred => OnceLock::from(maps.map(poly)?),
            _ => OnceLock::new(),
        };
        let origin = match &self.origin {
            Origin::Maps => Origin::Maps,
            Origin::Multiplication(m) => Origin::Multiplication(m.clone()),
            Origin::Composition { first, second } => {
                Origin::Composition { second: second.map(ring, f)?.into(), first: first.map(ring, f)?.into() }
            }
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
}
