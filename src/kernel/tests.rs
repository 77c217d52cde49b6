//! Each tuned kernel against plain integer arithmetic, on every instruction set that is present and on the model of IFMA.

use super::*;
use crate::kernel::ntt::primes::{PRIMES, Twiddle};
use crate::kernel::simd::isa::{FORCED, Isa};
use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::Pow;

fn on_every_isa(test: impl Fn()) {
    for isa in Isa::supported() {
        FORCED.set(Some(isa));
        crate::runtime::parallel::KEEPS_ITS_WORK.set(true);
        test();
    }
}

/// Moduli on both sides of each change of width or method.
fn moduli() -> Vec<Modulus> {
    let odd = [1, 12, 32, 33, 65, 66, 98, 99, 200, 500].map(|e| Integer::from(3).pow(e));
    let even = [1, 21, 51, 52, 53, 104, 300].map(|e| Integer::from(1) << e);
    let full = [26, 50, 51, 52, 104].map(|e| (Integer::from(1) << e) - 1);
    odd.into_iter().chain(even).chain(full).map(Modulus::new).collect()
}

/// Scattered residues for an odd seed, and N − 1 throughout for an even one.
fn entries(n: &Modulus, len: usize, seed: u32) -> Vec<Integer> {
    let step = n.value().clone() * 618_033_989u32 / 1_000_000_007u32 + seed;
    let next = |x: &Integer| Some(n.residue(x.clone() * &step + 1));
    match seed % 2 {
        0 => vec![n.value().clone() - 1; len],
        _ => std::iter::successors(next(&step), next).take(len).collect(),
    }
}

fn schoolbook(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::new(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| product[i + j] += x * y);
    }
    product
}

fn pack(n: &Modulus, values: &[Integer]) -> Packed {
    n.pack(values.len(), values.iter().cloned())
}

fn check_product(n: &Modulus, left: usize, right: usize, seed: u32) {
    let (a, b) = (entries(n, left, seed), entries(n, right, seed + 2));
    let expected = pack(n, &schoolbook(&a, &b));
    let (a, b) = (pack(n, &a), pack(n, &b));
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
            let (a, b) = (entries(&n, left, seed), entries(&n, right, seed));
            let (x, y, expected) = (pack(&n, &a), pack(&n, &b), pack(&n, &schoolbook(&a, &b)));
            assert_eq!(n.mul(&x, &y), expected);
            for range in [0..left + right - 1, 0..left, left - 2..left + right + 40] {
                assert_eq!(
                    crate::kernel::product::schoolbook::product(&n, &x, &y, range.clone()),
                    Some(expected.slice(range))
                );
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
fn linear_operations_agree_with_integers() {
    on_every_isa(|| {
        for n in moduli() {
            for (len, seed) in [(1, 1), (8, 0), (19, 1), (19, 2)] {
                let (a, b) = (entries(&n, len, seed), entries(&n, len, 2 * seed + seed % 2));
                let (x, y) = (pack(&n, &a), pack(&n, &b));
                let each = |f: &dyn Fn(Integer, &Integer) -> Integer| {
                    n.pack(len, a.iter().zip(&b).map(|(a, b)| f(a.clone(), b)))
                };
                assert_eq!(x.integers().collect::<Vec<_>>(), a);
                assert_eq!(n.add(&x, &y), each(&|a, b| a + b));
                assert_eq!(n.sub(&x, &y), each(&|a, b| a - b));
                assert_eq!(n.mul_entries(&x, &y), each(&|a, b| a * b));
                assert_eq!(n.scale(&x, &-b[0].clone()), each(&|a, _| -a * &b[0]));
                assert_eq!(n.dot(&x, &y), n.residue(a.iter().zip(&b).map(|(a, b)| a.clone() * b).sum()));
                for power in [2, 9] {
                    let wide = Modulus::new(n.value().clone().pow(power));
                    let c = entries(&wide, len, seed);
                    assert_eq!(n.reduce(&pack(&wide, &c)), pack(&n, &c));
                    let multiples = wide.pack(len, a.iter().map(|a| a.clone() * n.value()));
                    assert_eq!(n.adopt(&n.divide_exactly(&multiples)), x);
                }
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
                    let (a, b) = (entries(&n, d, seed), entries(&n, d, seed + 2));
                    let mut expected = schoolbook(&a, &b);
                    while let Some(lead) = (expected.len() > d).then(|| expected.pop()).flatten() {
                        let shift = expected.len() - d;
                        terms.iter().for_each(|&(e, c)| expected[shift + e] -= lead.clone() * c);
                    }
                    let sparse = SparseModulus::new(d, terms.clone()).unwrap();
                    let Some(plan) = Plan::sparse(&n, &sparse) else {
                        assert!(n.is_short() || (d == 17 && n.width() <= 2));
                        continue;
                    };
                    let (a, b) = (plan.operand(&pack(&n, &a)), plan.operand(&pack(&n, &b)));
                    assert_eq!(plan.reduced(&n, &a, &b, &sparse), pack(&n, &expected));
                }
            }
        }
    });
}

#[test]
fn remainders_are_right_on_every_shape_of_leaves() {
    let check = |n: &Modulus, d: usize, seed: u32| {
        let (a, b) = (pack(n, &entries(n, d, seed)), pack(n, &entries(n, d, seed + 2)));
        let (plan, whole) = (Plan::for_ring(n, d), n.mul(&a, &b));
        let Some(short) = plan.for_remainders(d) else { return assert!(n.width() <= 2) };
        let (x, y) = (plan.operand(&a), plan.operand(&b));
        let twice = short.sum(n, &[(&x, &y), (&short.operand(&a), &short.operand(&b))], 0..d);
        assert_eq!(twice, short.wrap(n, &n.add(&whole, &whole)).slice(0..d), "degree {d} modulo {}", n.value());
        // −b + 1 leaves a.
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

/// The modulus z^d + … + z + 1 is irreducible where p generates the units modulo the prime d + 1. As z^(d + 1) = 1, a p-th
/// power permutes the coefficients.
#[test]
fn artin_schreier_equations_are_solved_in_cyclotomic_fields() {
    on_every_isa(|| {
        for (p, d) in [(2, 2), (2, 66), (2, 130), (2, 700), (3, 4), (3, 16), (3, 136), (3, 700)] {
            let power = |x: &[u64]| {
                let mut moved = vec![0; d + 1];
                x.iter().enumerate().for_each(|(i, &c)| moved[i * p as usize % (d + 1)] = c);
                moved[..d].iter().map(|c| (c + p - moved[d]) % p).collect::<Vec<_>>()
            };
            let image = |x: &[u64]| x.iter().zip(power(x)).map(|(a, b)| (a + p - b) % p).collect::<Vec<_>>();
            let system = ArtinSchreier::new(p, &vec![1; d + 1], || Ok::<_, ()>(())).unwrap();
            for x in [vec![p - 1; d], (0..d as u64).map(|i| i * i * i % 1009 % p).collect()] {
                let solution = system.solve(&image(&x), |x| Ok::<_, ()>(power(x))).unwrap();
                assert_eq!(image(&solution), image(&x), "GF({p}^{d})");
            }
        }
    });
}

#[test]
fn shifts_agree_with_integers() {
    for n in moduli().iter().filter(|n| n.value().is_even()) {
        let wide = Modulus::new(Integer::from(1) << 400);
        let a = entries(&wide, 11, 1);
        for bits in [-500, -105, -52, -1, 0, 1, 51, 52, 200, 500] {
            let expected = n.pack(11, a.iter().map(|a| a.clone() << bits));
            assert_eq!(n.shifted(&pack(&wide, &a), bits.into()), Some(expected));
        }
    }
}

#[test]
fn the_sparse_power_agrees_with_long_division() {
    for (p, d, seed) in [(3, 1, 0), (3, 40, 1), (7, 33, 0), (61, 5, 1)] {
        let (n, terms) = (Modulus::new(p.into()), [(0, p - 1), (d / 2, 1), (d - 1, 2)]);
        let a = entries(&n, d, seed);
        let mut expected = (1..p).fold(a.clone(), |power, _| schoolbook(&power, &a));
        while let Some(lead) = (expected.len() > d).then(|| expected.pop()).flatten() {
            let shift = expected.len() - d;
            terms.iter().for_each(|&(e, c)| expected[shift + e] -= lead.clone() * c);
        }
        assert_eq!(
            crate::kernel::field::sparse::power_p(pack(&n, &a).low_words(), p, &terms),
            pack(&n, &expected).low_words()
        );
    }
}

#[test]
fn matrix_combinations_agree_with_integers() {
    on_every_isa(|| {
        for n in moduli() {
            for (rows, seed) in [(1, 1), (30, 1), (2000 / n.width() + 5, 0)] {
                let scalars = entries(&n, rows, seed);
                let mut matrix = Matrix::new(&n, rows, 11);
                let mut expected = vec![Integer::new(); 11];
                for (i, scalar) in scalars.iter().enumerate() {
                    let row = entries(&n, 11, seed + 2 * i as u32);
                    matrix.set_row(i, &pack(&n, &row));
                    expected.iter_mut().zip(&row).for_each(|(sum, entry)| *sum += entry * scalar);
                }
                assert_eq!(matrix.combine(&n, &pack(&n, &scalars), 0..rows), pack(&n, &expected));
            }
        }
        // Short scalars, and a modulus that divides that of the rows.
        for p in [2, 3] {
            let [wide, low] = [600, 250].map(|digits| Modulus::new(Integer::from(p).pow(digits)));
            let (row, scalar) = (entries(&wide, 11, 0), Integer::from(u64::MAX));
            let mut matrix = Matrix::new(&wide, 1, 11);
            matrix.set_row(0, &pack(&wide, &row));
            let expected = low.pack(11, row.iter().map(|entry| entry.clone() * &scalar));
            assert_eq!(matrix.combine(&low, &low.pack(1, [scalar]), 0..1), expected);
        }
    });
}

/// a·b modulo the monic f, by long division.
fn mul_modulo(a: &[u64], b: &[u64], f: &[u64], p: u64) -> Vec<u64> {
    let big = |words: &[u64]| words.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
    let (mut rest, d) = (schoolbook(&big(a), &big(b)), f.len() - 1);
    rest.resize(rest.len().max(d), Integer::new());
    for top in (d..rest.len()).rev() {
        let lead = rest[top].clone() % p;
        (0..d).for_each(|i| rest[top - d + i] += lead.clone() * (p - f[i]));
    }
    rest[..d].iter().map(|c| (c.clone() % p).to_u64().unwrap()).collect()
}

#[test]
fn word_and_binary_inverses_multiply_to_one() {
    on_every_isa(|| {
        for p in [2u64, 3, 251, 257, (1 << 31) - 1] {
            let mut inverted = 0;
            for d in [1, 2, 5, 63, 64, 65, 128, 131] {
                let large = Modulus::new(Integer::from(1_000_000_000_039u64));
                let words = |seed| pack(&large, &entries(&large, d, seed)).low_words().iter().map(|c| c % p).collect();
                let (mut f, a): (Vec<u64>, Vec<u64>) = (words(d as u32 * 2 + 1), words(7));
                f.push(1);
                let resultant = euclid::resultant(&f, &a, p);
                let inverse = euclid::inverse(&f, &a, p).unwrap_or_default();
                if resultant != 0 {
                    let product = mul_modulo(&a, &inverse, &f, p);
                    assert!(product[0] == 1 && product[1..].iter().all(|&c| c == 0));
                    inverted += 1;
                }
                if p == 2 {
                    let (ring, packed) = (binary::BinaryRing::new(&f), binary::pack(&a));
                    let unpack = |words: binary::Bits| binary::unpack(&words).take(d).collect::<Vec<_>>();
                    assert_eq!(unpack(ring.mul(&packed, &packed)), mul_modulo(&a, &a, &f, 2));
                    assert_eq!(unpack(ring.mul(&packed, &binary::pack(&f[1..]))), mul_modulo(&a, &f[1..], &f, 2));
                    let expected = (resultant != 0).then(|| mul_modulo(&inverse, &[1], &f, 2));
                    assert_eq!(ring.inverse(&packed).map(unpack), expected);
                }
            }
            assert!(inverted > 0);
        }
    });
}

/// The words with which some work panics.
fn complaint<T>(work: impl FnOnce() -> T) -> &'static str {
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).err().expect("the work should panic");
    panic.downcast_ref::<&str>().unwrap()
}

#[test]
fn a_plan_refuses_the_operands_of_another() {
    let short = Modulus::new(3.into());
    let [narrow, wide] = [100, 200].map(|e| Modulus::new(Integer::from(3).pow(e)));
    let cut = Modulus::new(Integer::from(1) << 900);
    // The modulus and the length of the plan that makes the operand, and of the one that is given it.
    for ((n, len), (other_n, other_len)) in [
        ((&narrow, 3), (&narrow, 200)),
        ((&narrow, 200), (&narrow, 3)),
        ((&short, 3), (&short, 40)),
        ((&narrow, 130), (&narrow, 200)),
        ((&narrow, 200), (&wide, 200)),
        ((&cut, 200), (&narrow, 200)),
    ] {
        let foreign = Plan::new(n, len, 2).operand(&n.pack_words(2, [1, 1]));
        let plan = Plan::new(other_n, other_len, 2);
        let own = plan.operand(&other_n.pack_words(2, [1, 1]));
        assert_eq!(plan.sum(other_n, &[(&own, &own)], 0..3), other_n.pack_words(3, [1, 2, 1]));
        for pair in [(&own, &foreign), (&foreign, &own)] {
            let words = complaint(|| plan.sum(other_n, &[(&own, &own), pair], 0..3));
            assert_eq!(words, "an operand was made for another plan");
        }
    }
}

#[test]
fn sizes_that_do_not_fit_are_refused() {
    let n = Modulus::new(Integer::from(3).pow(100));
    let plan = Plan::new(&n, 40, 20);
    let operand = plan.operand(&n.zeros(20));
    assert_eq!(complaint(|| plan.operand(&n.zeros(65))), "an operand is longer than its transform");
    assert_eq!(complaint(|| plan.sum(&n, &[(&operand, &operand)], 0..41)), "a range ends past its transform");
    assert_eq!(complaint(|| n.dot(&n.zeros(16), &n.zeros(8))), "the vectors differ in length");
    assert_eq!(complaint(|| Matrix::new(&n, 2, 8).set_row(0, &n.zeros(16))), "a row does not fit");
    assert_eq!(complaint(|| Matrix::new(&n, 2, 16).combine(&n, &n.zeros(3), 0..3)), "there are more scalars than rows");
    assert_eq!(complaint(|| Modulus::new(6.into())), "an even modulus must be a power of two");
}
