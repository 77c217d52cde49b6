//! The dual V of any isogeny F of degree n, by solving V∘F = \[n\] for V (Silverman, III.6.1).
//!
//! Write N/D for the x-map of F. The maps of an isogeny consist of five polynomials (`maps.rs`). Let g be one of those
//! of V, and e its degree in characteristic 0. By `composition.rs`, the corresponding polynomial of \[n\] is the
//! pull-back g(N/D)·D^e times a known polynomial of F. So a division gives the pull-back, and g is read off from it,
//! one coefficient at a time. That takes about n divisions of polynomials of degree n².

use super::Isogeny;
use super::maps::{MapParts, Maps};
use super::padic_division::{constant_quotient, exact_quotient};
use crate::algebra::{AnyRing, Poly, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;

/// The largest n. Then \[n\] has the largest degree for which maps are built on demand.
pub const MAX_DEGREE: usize = 200;

impl Isogeny<AnyRing> {
    /// The dual, from the maps alone.
    pub(super) fn dual_by_descent(&self) -> Result<Self> {
        let k = &self.domain.ring;
        let polys = self.polys();
        // `of_f` holds the maps of F, and `of_n` those of the multiplication by n.
        let of_f = self.maps()?;
        let n = self.size()?;
        if n > MAX_DEGREE {
            return Err(Error::limit("the degree of the isogeny, for a dual,", MAX_DEGREE));
        }
        let multiplication = Self::multiplication(&self.domain, n as i64)?;
        let of_n = multiplication.maps()?;
        let pulled_denominator = exact_quotient(&polys, &of_n.x_denominator, &of_f.x_denominator)?;
        let x_numerator = self.descend(&of_n.x_numerator, n)?;
        let x_denominator = self.descend(&pulled_denominator, n - 1)?;
        let d_numerator = polys.derivative(&x_numerator);
        let d_denominator = polys.derivative(&x_denominator);
        // The numerator of dX/dx, which is the multiplier times the coefficient of y in Y.
        let derivative = formula!(polys: d_numerator*x_denominator - x_numerator*d_denominator);

        // With a kernel polynomial of degree m, `y_numerator` has the degree n − 1 + m and `y_offset` has n + m. Below,
        // m is (n − 1)/2 in the first case and n − 1 in the second.
        let has_characteristic_two = k.is_exact_zero(&k.int(2));
        let maps = if n % 2 == 1 && of_f.is_reduced && !has_characteristic_two {
            let kernel = self.descend(&exact_quotient(&polys, &of_n.kernel, &of_f.kernel)?, n / 2)?;
            let y_numerator =
                self.descend(&exact_quotient(&polys, &of_n.y_numerator, &of_f.y_numerator)?, 3 * (n / 2))?;
            Maps::new(MapParts { x_numerator, x_denominator, y_numerator, kernel, kernel_degree: n / 2 })
        } else {
            // The denominator of X serves as the kernel's polynomial, although most of its roots are double.
            let kernel = x_denominator.clone();
            let y_numerator;
            let mut y_offset = polys.zero();
            if k.is_exact() {
                // The formulas of a composition, solved for the pull-backs.
                let scale = formula!(polys: pulled_denominator*of_f.kernel);
                let pulled_numerator = formula!(polys: (of_n.y_numerator*scale)/(of_n.kernel*of_f.y_numerator))?;
                let difference = formula!(polys: of_n.y_offset*scale - of_f.y_offset*pulled_numerator*of_n.kernel);
                let pulled_offset = formula!(polys: difference/(of_n.kernel*of_f.kernel))?;
                y_numerator = self.descend(&pulled_numerator, 2 * n - 2)?;
                y_offset = self.descend(&pulled_offset, 2 * n - 1)?;
            } else {
                // The multiplier of V, by which it acts on differentials, is n over the multiplier of F.
                y_numerator = polys.unscale(&polys.scalar_mul(&derivative, &self.multiplier), &n.into())?;
            }
            Maps { x_numerator, x_denominator, y_numerator, y_offset, kernel, kernel_degree: n - 1, is_reduced: n <= 2 }
        };

        let multiplier = constant_quotient(
            &polys,
            &formula!(polys: derivative*maps.kernel),
            &formula!(polys: maps.x_denominator*maps.y_numerator),
        )?;
        let maps = if has_characteristic_two { maps } else { maps.completed(&self.codomain, &self.domain)? };
        Ok(Self::with_maps(&self.codomain, self.domain.clone(), n, maps, multiplier))
    }

    /// The g of formal degree e whose pull-back is f = Σ g_i·N^i·D^(e−i).
    ///
    /// Modulo N, f is g_0·D^e. Taking that term off and dividing by N leaves the same problem for e − 1.
    fn descend(&self, f: &Poly<AnyRing>, e: usize) -> Result<Poly<AnyRing>> {
        let polys = self.polys();
        let of_f = self.maps()?;
        let mut powers = vec![polys.one()];
        for i in 0..e {
            powers.push(polys.mul(&powers[i], &of_f.x_denominator));
        }
        let mut f = f.clone();
        let mut g = Vec::new();
        for power in powers.iter().rev() {
            watch::progress(g.len(), e)?;
            let of_rest = polys.div_rem(&f, &of_f.x_numerator)?;
            let of_power = polys.div_rem(power, &of_f.x_numerator)?;
            let coefficient = constant_quotient(&polys, &of_rest.remainder, &of_power.remainder)?;
            f = polys.sub(&of_rest.quotient, &polys.scalar_mul(&of_power.quotient, &coefficient));
            g.push(coefficient);
        }
        Ok(polys.trim(g))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;

    #[test]
    fn the_maps_of_a_multiplication_descend_to_themselves() {
        let prime = |p: u32| AnyRing::prime_field(&p.into()).unwrap();
        for k in [AnyRing::rationals().clone(), prime(2), prime(3), prime(5), prime(7).unramified(&30.into()).unwrap()]
        {
            for a in [[1, 0, 1, 0, 1], [0, 0, 1, -1, 0], [1, 1, 0, 2, 1]] {
                let Ok(curve) = Curve::new(&k, a.map(|c| k.int(c))).checked() else { continue };
                for m in [1, -2, 2, 3] {
                    let isogeny = Isogeny::multiplication(&curve, m).unwrap();
                    assert!(isogeny.dual_by_descent().unwrap().equals(&isogeny).unwrap(), "{} {a:?} {m}", k.describe());
                }
            }
        }
    }
}
