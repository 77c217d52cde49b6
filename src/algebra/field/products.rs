//! Long products of polynomials over a field, which are handed to the kernel's transforms.
//!
//! A field uses these functions for polynomials whose length is at least its `fast_length`, and the schoolbook method
//! for shorter ones. Those lengths are tuning constants, which change no result: `cargo bench -- everyday` exercises
//! them.

use super::traits::Field;
use crate::algebra::Ring;
use crate::kernel::Packed;

/// The product over a prime field, as one product of vectors. `write` and `read` convert one coefficient.
pub fn prime_field_product<F: Field>(
    field: &F,
    a: &[F::El],
    b: &[F::El],
    write: impl Fn(&F::El, &mut Packed, usize),
    read: impl Fn(&Packed, usize) -> F::El,
) -> Vec<F::El> {
    let n = field.as_zq().n();
    let pack = |f: &[F::El]| {
        let mut packed = n.zeros(f.len());
        for (i, c) in f.iter().enumerate() {
            write(c, &mut packed, i);
        }
        packed
    };
    let left = pack(a);
    let product = if std::ptr::eq(a, b) { n.mul(&left, &left) } else { n.mul(&left, &pack(b)) };
    (0..product.len()).map(|i| read(&product, i)).collect()
}

/// The product over an extension field. The coefficients are converted to vectors, and multiplied in [`Field::as_zq`].
pub fn extension_product<F: Field>(field: &F, a: &[F::El], b: &[F::El]) -> Vec<F::El> {
    let a: Vec<_> = a.iter().map(|c| field.pack(c)).collect();
    let b: Vec<_> = b.iter().map(|c| field.pack(c)).collect();
    field.as_zq().poly_mul(&a, &b).iter().map(|c| field.unpack(c)).collect()
}
