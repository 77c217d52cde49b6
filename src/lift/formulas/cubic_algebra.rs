//! Characteristic polynomials and inverses in R\[x\]/(f) for a monic cubic f, from the 3 × 3 matrix of a product.
//!
//! Euclid's algorithm would divide by leading coefficients, which need not be units in a p-adic ring. Here the
//! characteristic polynomial divides by nothing, and the inverse only by the norm.

use crate::algebra::{Poly, Quotient, Ring};
use crate::error::Result;
use crate::lift::cubic::MonicCubic;

/// ∏ (X − a(e)) over the roots e of f, where `algebra` is R\[x\]/(f).
pub fn characteristic_polynomial<R: Ring>(algebra: &Quotient<R>, a: &Poly<R>) -> MonicCubic<R::El> {
    let k = algebra.base();
    let polys = &algebra.polys;
    let a_x = algebra.reduce(polys.shift(a, 1));
    let a_xx = algebra.reduce(polys.shift(&a_x, 1));
    // The rows of the matrix are the coefficients of a, a·x and a·x² modulo f.
    let row = |b: &Poly<R>| [0, 1, 2].map(|i| polys.coefficient(b, i));
    let [m11, m12, m13] = row(a);
    let [m21, m22, m23] = row(&a_x);
    let [m31, m32, m33] = row(&a_xx);

    let minor_11 = formula!(k: m22*m33 - m23*m32);
    let minor_12 = formula!(k: m21*m33 - m23*m31);
    let minor_13 = formula!(k: m21*m32 - m22*m31);
    let minor_22 = formula!(k: m11*m33 - m13*m31);
    let minor_33 = formula!(k: m11*m22 - m12*m21);
    MonicCubic {
        a2: formula!(k: -(m11 + m22 + m33)),
        a4: formula!(k: minor_11 + minor_22 + minor_33),
        a6: formula!(k: -m11*minor_11 + m12*minor_12 - m13*minor_13),
    }
}

/// 1/a = −(a² + c2·a + c1)/c0, where X³ + c2·X² + c1·X + c0 is the characteristic polynomial (Cayley and Hamilton).
pub fn inverse<R: Ring>(algebra: &Quotient<R>, a: &Poly<R>) -> Result<Poly<R>> {
    let k = algebra.base();
    let polys = &algebra.polys;
    let MonicCubic { a2: c2, a4: c1, a6: c0 } = characteristic_polynomial(algebra, a);
    let adjugate = formula!(algebra: a*(a + polys.constant(c2)) + polys.constant(c1));
    Ok(polys.scalar_mul(&adjugate, &k.neg(&k.inv(&c0)?)))
}
