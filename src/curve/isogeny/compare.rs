//! Identities between the maps of isogenies (`maps.rs`): whether two are equal, and whether one lands on its codomain.
//!
//! Denominators are multiplied out, so the tests hold in any ring, to its known digits.

use super::{Isogeny, Origin};
use crate::algebra::{Poly, Ring};
use crate::error::Result;

impl<R: Ring> Isogeny<R> {
    /// Whether two isogenies are the same map.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let are_alike = self.domain.equals(&other.domain)
            && self.codomain.equals(&other.codomain)
            && self.degree == other.degree
            && self.domain.ring.equal(&self.multiplier, &other.multiplier);
        if !are_alike {
            return Ok(false);
        }
        if self.is_deferred && self.has_origin_of(other)? {
            return Ok(true);
        }
        let polys = self.polys();
        let f = self.maps()?;
        let g = other.maps()?;
        let agree_in_y = |of_f: &Poly<R>, of_g: &Poly<R>| {
            polys.is_zero(&formula!(polys: of_f*g.x_denominator*g.kernel - of_g*f.x_denominator*f.kernel))
        };
        Ok(polys.is_zero(&formula!(polys: f.x_numerator*g.x_denominator - g.x_numerator*f.x_denominator))
            && agree_in_y(&f.y_numerator, &g.y_numerator)
            && agree_in_y(&f.y_offset, &g.y_offset))
    }

    /// Whether both are multiplication by the same integer, or both are compositions of equal isogenies.
    fn has_origin_of(&self, other: &Self) -> Result<bool> {
        Ok(match (&self.origin, &other.origin) {
            (Origin::Multiplication(m), Origin::Multiplication(n)) => m == n,
            (Origin::Composition { first: f1, second: f2 }, Origin::Composition { first: g1, second: g2 }) => {
                f2.equals(g2)? && f1.equals(g1)?
            }
            _ => false,
        })
    }

    /// Whether the maps satisfy the equation Y² + H·Y = F(X) of the codomain, in any characteristic.
    ///
    /// Here H = a1·X + a3 on the codomain. Multiply Y and H by the denominator of Y, and call the results y·s + r and
    /// l. With y² = f − h·y on the domain, the left side becomes y·s·(2r + l − h·s) + s²·f + (r + l)·r. The term with y
    /// must vanish, and the rest must be F(X) times the square of that denominator.
    pub fn lands_on_codomain(&self) -> Result<bool> {
        let polys = self.polys();
        let maps = self.maps()?;
        let s = &maps.y_numerator;
        let r = &maps.y_offset;
        let l = maps.image_y_coefficient(&self.codomain);
        let h = self.domain.y_coefficient();
        let f = self.domain.right_side();
        let with_y = formula!(polys: 2*r + l - h*s);
        let without_y = formula!(polys: s^2*f + (r + l)*r);
        // F(X) times the cube of the denominator of X.
        let image = polys.homogeneous(&self.codomain.right_side(), 3, &maps.x_numerator, &maps.x_denominator)?;
        Ok(polys.is_zero(&with_y)
            && polys.is_zero(&formula!(polys: without_y*maps.x_denominator - maps.kernel^2*image)))
    }
}
