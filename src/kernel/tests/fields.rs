//! Tests of the arithmetic on single elements of finite fields.

use super::*;

/// The modulus z^d + … + z + 1 is irreducible if p generates the units modulo the prime d + 1. As z^(d + 1) = 1, a p-th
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
fn the_sparse_power_agrees_with_long_division() {
    for (p, d, seed) in [(3, 1, 0), (3, 40, 1), (7, 33, 0), (61, 5, 1)] {
        let n = Modulus::new(p.into());
        let terms = [(0, p - 1), (d / 2, 1), (d - 1, 2)];
        let a = entries(&n, d, seed);
        let mut expected = (1..p).fold(a.clone(), |power, _| schoolbook(&power, &a));
        while expected.len() > d {
            let lead = expected.pop().unwrap();
            let shift = expected.len() - d;
            terms.iter().for_each(|&(e, c)| expected[shift + e] -= lead.clone() * c);
        }
        assert_eq!(sparse::power_p(pack(&n, &a).low_words(), p, &terms), pack(&n, &expected).low_words());
    }
}

/// a·b modulo the monic f, by long division.
fn mul_modulo(a: &[u64], b: &[u64], f: &[u64], p: u64) -> Vec<u64> {
    let big = |words: &[u64]| words.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
    let mut rest = schoolbook(&big(a), &big(b));
    let d = f.len() - 1;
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
                let mut f: Vec<u64> = words(d as u32 * 2 + 1);
                let a: Vec<u64> = words(7);
                f.push(1);
                let resultant = euclid::resultant(&f, &a, p);
                let inverse = euclid::inverse(&f, &a, p).unwrap_or_default();
                if resultant != 0 {
                    let product = mul_modulo(&a, &inverse, &f, p);
                    assert!(product[0] == 1 && product[1..].iter().all(|&c| c == 0));
                    inverted += 1;
                }
                if p == 2 {
                    let ring = binary::BinaryRing::new(&f);
                    let packed = binary::pack(&a);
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
