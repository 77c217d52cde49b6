//! The isogeny at a simple root of the modular polynomial (Elkies).
//!
//! The curve moves along Ramanujan's differential equations, with D = d/dε. The root h moves with it, and its
//! derivatives give the Eisenstein series F2, F4 and F6 of the image.

use super::modular::{Forms, Jets, Modular};
use crate::algebra::{FiniteField, Polys, Quotient, Ring, Scalar};
use crate::curve::Curve;
use crate::error::Result;

pub type Jet = Vec<Scalar>;

/// The terms of a series in ε that an isogeny needs.
pub const ORDER: usize = 4;

/// An isogeny of odd prime degree ℓ from y² = x³ + A·x + B.
pub struct Image {
    /// A′ and B′.
    pub coefficients: [Scalar; 2],
    /// The sum of the roots of the kernel's polynomial.
    first_sum: Scalar,
}

/// E2 and the other forms as series, from E2 = 0 and D·E2 = (E2² − E4)/12, D·E4 = (E2·E4 − E6)/3, D·E6 = (E2·E6 − E4²)/2.
pub fn flow(forms: &Forms<FiniteField>, order: usize) -> Result<(Jet, Forms<Jets>)> {
    let (k, polys) = (&forms.ring, Polys(forms.ring.clone()));
    let jets = Quotient::new(k.clone(), polys.monomial(order))?;
    let mut all = [k.zero(), forms.e4.clone(), forms.e6.clone()].map(|value| vec![value]);
    for n in 1..order {
        let [e2, e4, e6] = &all;
        let slopes = [(e2, e4.clone(), 12), (e4, e6.clone(), 3), (e6, jets.square(e4), 2)];
        let slopes =
            slopes.map(|(own, taken, below)| (polys.coefficient(&jets.sub(&jets.mul(e2, own), &taken), n - 1), below));
        for (series, (slope, below)) in all.iter_mut().zip(slopes) {
            series.push(k.unscale(&slope, &(below * n).into())?);
        }
    }
    let [e2, e4, e6] = all.map(|series| polys.trim(series));
    Ok((e2, Forms { ring: jets, e4, e6 }))
}

/// The first coefficients of f(x + y) as a polynomial in y.
pub fn taylor<R: Ring>(k: &R, f: &[R::El], x: &R::El, len: usize) -> Vec<R::El> {
    let mut coefficients = vec![k.zero(); len];
    for c in f.iter().rev() {
        for i in (0..len).rev() {
            coefficients[i] = k.add(&k.mul(&coefficients[i], x), if i > 0 { &coefficients[i - 1] } else { c });
        }
    }
    coefficients
}

/// The root above `root` of the polynomial with these coefficients of 1, ε, ε² and ε³. Each round gains an order.
fn moving_root(jets: &Jets, parts: &[Vec<Scalar>], root: &Scalar) -> Result<Jet> {
    let (k, polys) = (jets.base(), &jets.polys);
    let expansions: Vec<_> = parts.iter().enumerate().map(|(n, part)| taylor(k, part, root, ORDER - n)).collect();
    let coefficient = |i: usize| polys.map(&expansions, |expansion| polys.coefficient(expansion, i));
    let (equation, inverse): (Vec<_>, _) = ((0..ORDER).map(coefficient).collect(), k.inv(&expansions[0][1])?);
    let improved = |y: Jet, _| jets.sub(&y, &polys.scalar_mul(&Polys(jets.clone()).evaluate(&equation, &y), &inverse));
    Ok(jets.add(&(1..ORDER).fold(jets.zero(), improved), &polys.constant(root.clone())))
}

impl Image {
    pub fn new(forms: &Forms<FiniteField>, modular: &Modular, root: &Scalar) -> Result<Self> {
        let (e2, moving) = flow(forms, ORDER)?;
        let h = moving_root(&moving.ring, &modular.moving(&moving)?, root)?;
        Self::at(&moving.ring, modular.polynomial.len() as i64 - 2, &e2, &h)
    }

    /// The isogeny at a root h that is known as a series, with E2 from [`flow`].
    pub fn at(jets: &Jets, l: i64, e2: &Jet, h: &Jet) -> Result<Self> {
        let (k, polys) = (jets.base(), &jets.polys);
        let over_l = k.inv(&k.int(l))?;
        let d = |n: i64, f: &Jet| polys.scalar_mul(&polys.derivative(f), &k.times(n, &over_l));
        // F2 = (12·Dh/h − (r − 1)·E2)/ℓ, F4 = F2² − 12·D·F2/ℓ and F6 = F2·F4 − 3·D·F4/ℓ.
        let f2 =
            jets.sub(&jets.div(&d(12, h), h)?, &polys.scalar_mul(e2, &k.times((1 - l).rem_euclid(12) - 1, &over_l)));
        let f4 = jets.sub(&jets.square(&f2), &d(12, &f2));
        let f6 = jets.sub(&jets.mul(&f2, &f4), &d(3, &f4));
        let scaled = |f: &Jet, weight: usize| {
            Ok::<_, crate::error::Error>(k.mul(&polys.coefficient(f, 0), &k.power(&k.int(l), weight)?))
        };
        Ok(Self {
            coefficients: [k.times(-3, &scaled(&f4, 4)?), k.times(-2, &scaled(&f6, 6)?)],
            first_sum: k.unscale(&scaled(&f2, 2)?, &2.into())?,
        })
    }

    /// The polynomial of the kernel, of degree (ℓ − 1)/2.
    ///
    /// The H_i are the differences between the coefficients of the two ℘-functions, and give the power sums of its roots.
    pub fn kernel(&self, curve: &Curve<FiniteField>, l: usize) -> Result<Vec<Scalar>> {
        let (k, [.., a, b], n) = (&curve.ring, curve.coefficients(), l / 2);
        let inverses = k.inverses(&(1..=l as i64).map(|i| k.int(i)).collect::<Vec<_>>())?;
        let over = |value: &Scalar, i: usize| k.mul(value, &inverses[i - 1]);
        let [image_a, image_b] = &self.coefficients;
        let mut h = vec![k.zero(), over(&k.sub(a, image_a), 5)];
        h.extend((n > 2).then(|| over(&k.sub(b, image_b), 7)));
        for i in 3..n {
            let (square, m) = (k.dot(h[1..i - 1].iter().zip(h[1..i - 1].iter().rev())), i as i64);
            let total =
                k.formula(&[(3, &[&over(&square, i - 2)]), (3 - 2 * m, &[a, &h[i - 2]]), (6 - 2 * m, &[b, &h[i - 3]])]);
            h.push(over(&total, 2 * i + 3));
        }
        // The sum p_i is at the place i + 1.
        let mut sums = vec![k.zero(), k.int(n as i64), self.first_sum.clone()];
        for i in 1..n {
            let m = i as i64;
            let total =
                k.formula(&[(1, &[&over(&h[i], 2)]), (1 - 2 * m, &[a, &sums[i]]), (2 - 2 * m, &[b, &sums[i - 1]])]);
            sums.push(over(&total, 2 * i + 1));
        }
        Polys(k.clone()).with_power_sums_by(&sums[2..], |i, total| Ok(k.neg(&over(&total, i))))
    }
}

#[cfg(test)]
mod tests {
    use super::super::table::Table;
    use super::*;

    /// The values are PARI's: `ellisogeny` of each kernel gives the image.
    #[test]
    fn the_isogenies_of_a_small_curve() {
        let k = FiniteField::prime(&1009.into());
        let (curve, table) = (Curve::short(&k, k.int(1), k.int(3)), Table::shared(&1009.into(), 5..8).unwrap());
        let (forms, all) =
            (Forms::of(&curve).unwrap(), |values: &[i64]| values.iter().map(|&c| k.int(c)).collect::<Vec<_>>());
        let cases = [
            (5, &[241, 150, 0, 28, 0, 0, 1][..], 450, &[441, 997], &[351, 425, 1][..]),
            (7, &[268, 675, 221, 0, 580, 0, 232, 0, 1], 506, &[645, 457], &[116, 538, 100, 1]),
        ];
        for (l, polynomial, root, coefficients, kernel) in cases {
            let modular = Modular::new(&forms, l, &table).unwrap();
            assert_eq!(modular.polynomial, all(polynomial));
            let image = Image::new(&forms, &modular, &k.int(root)).unwrap();
            assert_eq!(image.coefficients.to_vec(), all(coefficients));
            assert_eq!(image.kernel(&curve, l).unwrap(), all(kernel));
        }
    }
}
