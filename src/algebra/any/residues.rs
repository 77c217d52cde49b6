//! Finite fields that other fields map to.

use super::{AnyRing, Element, Kind};
use crate::algebra::{Error, Polys, Result, Ring, factor};
use rug::Integer;

/// A ring homomorphism.
type Map = Box<dyn Fn(&Element) -> Element>;

impl AnyRing {
    /// This finite field on one modulus over GF(p), and an isomorphism to that.
    pub fn flattened(&self) -> Result<(AnyRing, Map)> {
        let (Kind::Extension(_), Some(p)) = (self.kind(), self.prime()) else {
            return Ok((self.clone(), Box::new(Element::clone)));
        };
        let field = Self::default_field(p, &self.absolute_degree().into(), "z")?;
        Ok((field.clone(), self.embedding(&field)?))
    }

    /// Sends each generator to a root of its modulus in `field`.
    fn embedding(&self, field: &AnyRing) -> Result<Map> {
        let (ring, polys) = (self.clone(), Polys(field.clone()));
        let (Some(base), Some(modulus)) = (self.base(), self.modulus()) else {
            return Ok(Box::new(move |a| polys.0.integer(&a.packed().get(0))));
        };
        let below = base.embedding(field)?;
        let root = factor::roots(field, &polys.map(&modulus, &below))?.pop().ok_or(Error::Internal("no embedding"))?;
        Ok(Box::new(move |a| polys.evaluate(&polys.map(&ring.coefficients(a), &below), &root)))
    }

    /// This ring built on GF(p) and not on Q, for a p that leaves each modulus irreducible.
    pub fn modulo(&self, p: &Integer) -> Result<AnyRing> {
        let (Some(base), Some(name)) = (self.base(), self.name()) else { return Self::prime_field(p) };
        let below = base.modulo(p)?;
        let Some(modulus) = self.modulus() else { return self.over(&below) };
        let reduced = Polys(below.clone()).try_map(&modulus, |c| below.residue_of(base, c));
        reduced.and_then(|modulus| below.extension(name, &modulus)).map_err(|error| match error {
            Error::Interrupted => error,
            _ => Error::Domain(format!("the modulus of {name} is not irreducible mod {p}: work in a p-adic ring")),
        })
    }

    /// The image of `a` in this ring, which is [`AnyRing::modulo`] of `from`.
    pub fn residue_of(&self, from: &AnyRing, a: &Element) -> Result<Element> {
        match self.base().zip(from.base()) {
            None => self.embed(from, a),
            Some((base, below)) if self.has_variable() => self.map_coefficients(a, |c| base.residue_of(below, c)),
            Some((base, below)) => {
                self.compose(a.poly().iter().map(|c| base.residue_of(below, c)).collect::<Result<_>>()?)
            }
        }
    }
}
