//! Tests of the products of polynomials, on both sides of each change of method.

use super::*;
use crate::kernel::ntt::primes::{PRIMES, Twiddle};
use rug::integer::IsPrime;

/// Compares a product of factors with `left` and `right` coefficients, and three parts of it, with the schoolbook
/// product.
fn check_product(n: &Modulus, left: usize, right: usize, seed: u32) {
    let a = entries(n, left, seed);
    let b = entries(n, right, seed + 2);
    let expected = pack(n, &schoolbook(&a, &b));
    let a = pack(n, &a);
    let b = pack(n, &b);
    assert_eq!(n.mul(&a, &b), expected, "{left} by {right} modulo {}", n.value());
    for range in [0..left, right - 1..left.max(right), left..left + right + 3] {
        assert_eq!(n.mul_range(&a, &b, range.clone()), expected.slice(range));
    }
}

#[test]
fn the_transform_primes_are_prime_and_near_2_to_the_50() {
    for prime in &PRIMES {
        let q = prime.q;
        assert_eq!(Integer::from(q).is_probably_prime(30), IsPrime::Yes);
        assert!((1 << 50) - q < 1 << 38);
        assert_eq!(Twiddle::new(q - 1, q).quotient, (1 << 52) - 5);
        assert_eq!(Twiddle::new(q / 2 + 1, q).quotient, (1 << 51) + 2);
    }
}

#[test]
fn products_agree_with_schoolbook() {
    on_every_isa(|| {
        for n in moduli() {
            for (left, right) in [(1, 1), (2, 2), (3, 2), (7, 6), (7, 7), (20, 1), (17, 17), (33, 32), (70, 9)] {
                check_product(&n, left, right, 0);
                check_product(&n, left, right, 1);
            }
        }
    });
}

#[test]
fn every_truncation_of_the_transform_is_right() {
    let n = || Modulus::new(Integer::from(3).pow(40));
    on_every_isa(|| (1..70).for_each(|blocks| check_product(&n(), 7 * blocks, blocks + 1, blocks as u32)));
    for (left, right) in [(2049, 40), (4000, 97), (9000, 30), (33000, 9), (70000, 5)] {
        check_product(&n(), left, right, 1);
    }
}

#[test]
fn the_direct_product_and_the_transform_agree_with_schoolbook_where_they_meet() {
    // The largest modulus of each kind that the direct product takes, and the least of the next.
    let odd = [(1u64 << 26) - 1, (1 << 26) + 1, (1 << 52) - 1].map(Integer::from);
    for n in odd.into_iter().chain([1, 13, 51, 52, 103].map(|bits| Integer::from(1) << bits)) {
        on_every_isa(|| {
            [150, 260].into_iter().for_each(|len| check_product(&Modulus::new(n.clone()), len, len - 3, 0))
        });
        let n = Modulus::new(n);
        for (left, right, seed) in [(31, 33, 1), (700, 690, 1), (1300, 1300, 0)] {
            let a = entries(&n, left, seed);
            let b = entries(&n, right, seed);
            let x = pack(&n, &a);
            let y = pack(&n, &b);
            let expected = pack(&n, &schoolbook(&a, &b));
            assert_eq!(n.mul(&x, &y), expected);
            for range in [0..left + right - 1, 0..left, left - 2..left + right + 40] {
                assert_eq!(product::schoolbook::product(&n, &x, &y, range.clone()), Some(expected.slice(range)));
            }
        }
    }
}

#[test]
fn wide_coefficients_agree_with_schoolbook_in_pieces_and_whole() {
    on_every_isa(|| {
        // Round the widths at which pieces begin, and at which the vector loops end.
        for bits in [572, 573, 1300, 2860, 2861, 6240, 6241, 20_000] {
            for n in [Integer::from(1) << (bits - 1), (Integer::from(1) << bits) - 1] {
                let n = Modulus::new(n);
                check_product(&n, 12, 9, 0);
                check_product(&n, if bits < 3000 { 140 } else { 20 }, 11, 1);
            }
        }
    });
    check_product(&Modulus::new(Integer::from(1) << 700), 4300, 9, 1);
}

#[test]
fn short_residues_agree_with_schoolbook_where_their_sums_are_fullest() {
    on_every_isa(|| {
        for n in [2, 3, 1 << 15, 1 << 16, 1 << 17, 6561, 11_585, 11_587] {
            for (left, right) in [(7, 7), (48, 49), (97, 33), (300, 299)] {
                (0..2).for_each(|seed| check_product(&Modulus::new(n.into()), left, right, seed));
            }
        }
    });
}

#[test]
fn sparse_reduction_agrees_with_long_division() {
    on_every_isa(|| {
        for n in moduli().into_iter().chain([Integer::from(1) << 900, Integer::from(3).pow(1900)].map(Modulus::new)) {
            // A narrow modulus takes a transform only in a larger degree.
            let large = if n.width() <= 2 { 300 } else { 64 };
            for (d, terms) in [(17, vec![(0, 3530), (4, -38233), (9, 1)]), (large, vec![(0, -1), (31, -2), (33, 1)])] {
                for seed in 0..2 {
                    let a = entries(&n, d, seed);
                    let b = entries(&n, d, seed + 2);
                    let mut expected = schoolbook(&a, &b);
                    while expected.len() > d {
                        let lead = expected.pop().unwrap();
                        let shift = expected.len() - d;
                        terms.iter().for_each(|&(e, c)| expected[shift + e] -= lead.clone() * c);
                    }
                    let sparse = SparseModulus::new(d, terms.clone()).unwrap();
                    let Some(plan) = Plan::sparse(&n, &sparse) else {
                        assert!(n.is_short() || (d == 17 && n.width() <= 2));
                        continue;
                    };
                    let a = plan.operand(&pack(&n, &a));
                    let b = plan.operand(&pack(&n, &b));
                    assert_eq!(plan.reduced(&n, &a, &b, &sparse), pack(&n, &expected));
                }
            }
        }
    });
}

#[test]
fn remainders_are_right_on_every_shape_of_leaves() {
    let check = |n: &Modulus, d: usize, seed: u32| {
        let a = pack(n, &entries(n, d, seed));
        let b = pack(n, &entries(n, d, seed + 2));
        let plan = Plan::for_ring(n, d);
        let whole = n.mul(&a, &b);
        let Some(short) = plan.for_remainders(d) else { return assert!(n.width() <= 2) };
        let x = plan.operand(&a);
        let y = plan.operand(&b);
        let twice = short.sum(n, &[(&x, &y), (&short.operand(&a), &short.operand(&b))], 0..d);
        assert_eq!(twice, short.wrap(n, &n.add(&whole, &whole)).slice(0..d), "degree {d} modulo {}", n.value());
        // a·b + a·(1 − b) = a.
        let rest = short.operand(&n.sub(&n.pack_words(1, [1]), &b));
        assert_eq!(short.sum(n, &[(&x, &y), (&short.operand(&a), &rest)], 0..d), a);
    };
    on_every_isa(|| {
        for n in moduli().into_iter().chain([Integer::from(1) << 900, Integer::from(3).pow(1900)].map(Modulus::new)) {
            [65, 72, 80, 96, 97, 131].into_iter().for_each(|d| (0..2).for_each(|seed| check(&n, d, seed)));
        }
        check(&Modulus::new((Integer::from(1) << 51) - 1), 1100, 0);
    });
    check(&Modulus::new(Integer::from(1) << 700), 4200, 1);
}
