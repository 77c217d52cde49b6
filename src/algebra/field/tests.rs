//! Tests that compare each representation of a finite field with the arithmetic of [`Zq`].

use super::default_modulus::default_field;
use super::{Field, FiniteField, Roots, Scalar};
use crate::algebra::{DivRem, Polys, Ring, Zq};
use crate::runtime::Rng;
use rug::Integer;

/// GF(p^degree), where p is the least prime above 2^bits − 2000, or above 2^bits − 1 if `bits` is at most 12.
pub fn field(bits: u32, degree: usize) -> FiniteField {
    let p = ((Integer::from(1) << bits) - if bits > 12 { 2000u32 } else { 1 }).next_prime();
    FiniteField::new(&default_field(&Zq::prime(p, 1), degree).unwrap())
}

/// Fields on both sides of each border between representations. Each pair is the `bits` and the `degree` of [`field`].
pub fn fields() -> Vec<FiniteField> {
    let primes = [1, 2, 20, 52, 53, 64, 65, 128, 255, 576, 577].map(|bits| (bits, 1));
    let binary = [2, 63, 64, 65, 233, 600].map(|d| (1, d));
    let others = [
        (2, 2),
        (2, 12),
        (2, 17),
        (2, 37),
        (3, 200),
        (3, 201),
        (6, 7),
        (6, 8),
        (20, 5),
        (20, 6),
        (64, 3),
        (64, 10),
        (64, 25),
        (127, 2),
        (70, 7),
        (70, 9),
    ];
    primes.into_iter().chain(binary).chain(others).map(|(bits, d)| field(bits, d)).collect()
}

/// A monic polynomial with random lower coefficients.
pub fn monic(k: &FiniteField, degree: usize, rng: &mut Rng) -> Vec<Scalar> {
    (0..degree).map(|_| k.random(rng)).chain([k.one()]).collect()
}

#[test]
fn every_representation_agrees_with_the_vectors() {
    for k in fields() {
        let zq = k.as_zq();
        let mut rng = Rng::new(1);
        assert_eq!(k.pack(&k.random(&mut rng.clone())), zq.random(&mut rng.clone()));
        let top = k.unpack(&zq.element_number(k.q() - 1));
        for a in [k.random(&mut rng), k.random(&mut rng), k.int(-1), top.clone()] {
            for b in [k.random(&mut rng), top.clone(), a.clone(), k.zero()] {
                let x = k.pack(&a);
                let y = k.pack(&b);
                assert_eq!(k.pack(&k.mul(&a, &b)), zq.mul(&x, &y));
                assert_eq!(k.pack(&k.add(&a, &b)), zq.add(&x, &y));
                assert_eq!(k.pack(&k.sub(&b, &a)), zq.sub(&y, &x));
                assert_eq!(k.dot([(&a, &b); 70].into_iter()), k.times(70, &k.mul(&a, &b)));
            }
            assert_eq!(k.pack(&k.conjugate(&a).unwrap()), zq.pow(&k.pack(&a), k.p()).unwrap());
            assert_eq!(k.character(&a), zq.character(&k.pack(&a)));
            assert_eq!(k.square(&k.square_root(&k.square(&a)).unwrap()), k.square(&a));
            assert!(k.is_zero(&a) || k.mul(&a, &k.inv(&a).unwrap()) == k.one());
        }
        let large = -(Integer::from(3) << 700u32) - 1u32;
        assert_eq!(k.pack(&k.integer(&large)), zq.integer(&large));
    }
}

#[test]
fn long_products_and_quotients_agree_at_a_point() {
    for k in fields().into_iter().filter(|k| k.degree() < 100) {
        let polys = Polys(k.clone());
        let mut rng = Rng::new(2);
        let long = 5 * k.fast_length().unwrap().min(64);
        for (m, n) in [(3, 2), (long, 1), (long, long / 4), (2 * long, long)] {
            let f = monic(&k, m, &mut rng);
            let g = monic(&k, n, &mut rng);
            let x = k.random(&mut rng);
            let at = |f: &[Scalar]| polys.evaluate(f, &x);
            assert_eq!(at(&polys.mul(&f, &g)), k.mul(&at(&f), &at(&g)));
            let DivRem { quotient, remainder: rest } = polys.div_rem(&f, &g).unwrap();
            assert!(rest.len() <= n && polys.add(&polys.mul(&quotient, &g), &rest) == f);
        }
    }
}
