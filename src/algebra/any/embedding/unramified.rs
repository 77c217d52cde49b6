//! The embedding of one unramified ring in another, above that of their residue fields.
//!
//! Let the small ring be Z_p\[z\]/(f). Since f is separable mod p, by Hensel's lemma it has exactly one root in the
//! large ring that reduces to the image of z under the embedding of the residue fields. These embeddings therefore
//! commute because those of the fields do. A modulus is known only to the digits of its ring, so no image has more
//! significant digits than either ring.
//!
//! For the arithmetic `zq` of an unramified ring, `zq.at(m)` is the same ring modulo p^m. `cast` brings a vector to the
//! precision of a ring, by reducing it or by appending zero digits. `pad` is `cast` to a precision that is no lower.
//! `shift_up` and `shift_down` multiply and divide by a power of p, and `compose(f, x)` is f(x).

use crate::algebra::any::Kind;
use crate::algebra::padic::{Number, Padic};
use crate::algebra::{AnyRing, Element, Field, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::{Cache, watch};
use rug::Integer;
use std::sync::Arc;

/// An embedding of unramified rings.
pub struct UnramifiedMap<'a> {
    small: &'a Padic,
    large: &'a Padic,
    small_field: &'a AnyRing,
    large_field: &'a AnyRing,
    /// The digits that both rings have.
    digits: u32,
    /// The image of z, to those digits.
    root: Arc<Packed>,
}

/// The root in `ring` of a polynomial `f` over Z_p that reduces to `start`, which is a simple root mod p.
fn lifted_root(ring: &Zq, f: &Packed, start: Packed) -> Result<Arc<Packed>> {
    static ROOTS: Cache<(Integer, u32, [Packed; 3]), Packed> = Cache::new();
    let key = (ring.p().clone(), ring.precision(), [ring.modulus().clone(), f.clone(), start.clone()]);
    ROOTS.get(key, || {
        let terms = f.integers().enumerate().skip(1).map(|(k, c)| c * k);
        let derivative = ring.n().pack(f.len() - 1, terms);
        let value_at = |ring: &Zq, x: &Packed| ring.compose(f, x);
        let derivative_at = |ring: &Zq, x: &Packed| ring.compose(&derivative, x);
        let root = ring.newton(&start, value_at, derivative_at)?;
        Ok((root, ring.bytes_at(ring.precision().into())))
    })
}

impl<'a> UnramifiedMap<'a> {
    /// The embedding of `small_ring` in `large_ring`. The residue field of the first must embed in that of the second.
    pub fn new(small_ring: &'a AnyRing, large_ring: &'a AnyRing) -> Result<Self> {
        let Kind::Unramified(small) = small_ring.kind() else {
            return Err(Error::Internal("a ring is not unramified"));
        };
        let Kind::Unramified(large) = large_ring.kind() else {
            return Err(Error::Internal("a ring is not unramified"));
        };
        let small_field = small_ring.residue_field()?;
        let large_field = large_ring.residue_field()?;
        let digits = small.zq.precision().min(large.zq.precision());

        let residue = large_field.embed_subring(small_field, &small_field.absolute_generator()?)?;
        let start = large_field.finite()?.pack(residue.scalar());
        let root = lifted_root(&large.zq.at(digits), small.zq.modulus(), start)?;
        Ok(Self { small, large, small_field, large_field, digits, root })
    }

    /// The image of an integral element, modulo p^digits.
    fn integral_image(&self, a: &Packed, digits: u32) -> Result<Packed> {
        let ring = self.large.zq.at(digits);
        if a.is_zero() { Ok(ring.zero()) } else { ring.compose(a, &ring.cast(&self.root)) }
    }

    /// The image of an element of the small ring.
    pub fn image(&self, a: &Number) -> Result<Number> {
        let Number::Known { valuation, unit, digits } = a else { return Ok(self.large.adopt(a)) };
        let digits = self.digits.min(*digits);
        Ok(self.large.number(*valuation, self.integral_image(unit, digits)?, digits))
    }

    /// The preimage of an integral element modulo p^digits, if there is one. With h = ⌊digits/2⌋ it is low + p^h·high,
    /// where low is the preimage of b modulo p^h, and high is the preimage of (b − image(low))/p^h.
    fn integral_preimage(&self, b: &Packed, digits: u32) -> Result<Option<Packed>> {
        watch::checkpoint()?;
        let small = self.small.zq.at(digits);
        let large = self.large.zq.at(digits);
        let b = large.cast(b);
        if digits == 1 {
            let residue = Element::from(self.large_field.finite()?.unpack(&b));
            let field = self.small_field.finite()?;
            return Ok(self.small_field.preimage(self.large_field, &residue)?.map(|a| field.pack(a.scalar())));
        }
        let half = digits / 2;
        let Some(low) = self.integral_preimage(&b, half)? else { return Ok(None) };
        let low = small.pad(&low);
        let rest = large.shift_down(&large.sub(&b, &self.integral_image(&low, digits)?), half);
        let Some(high) = self.integral_preimage(&rest, digits - half)? else { return Ok(None) };
        Ok(Some(small.add(&low, &small.shift_up(&high, half))))
    }

    /// The element of the small ring whose image has the known digits of `b`, if there is one.
    pub fn preimage(&self, b: &Number) -> Result<Option<Number>> {
        let Number::Known { valuation, unit, digits } = b else { return Ok(Some(self.small.adopt(b))) };
        let digits = self.digits.min(*digits);
        Ok(self.integral_preimage(unit, digits)?.map(|unit| self.small.number(*valuation, unit, digits)))
    }
}
