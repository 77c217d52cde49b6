//! Tests of the linear operations on vectors.

use super::*;

#[test]
fn linear_operations_agree_with_integers() {
    on_every_isa(|| {
        for n in moduli() {
            for (len, seed) in [(1, 1), (8, 0), (19, 1), (19, 2)] {
                let a = entries(&n, len, seed);
                let b = entries(&n, len, 2 * seed + seed % 2);
                let x = pack(&n, &a);
                let y = pack(&n, &b);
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
            let row = entries(&wide, 11, 0);
            let scalar = Integer::from(u64::MAX);
            let mut matrix = Matrix::new(&wide, 1, 11);
            matrix.set_row(0, &pack(&wide, &row));
            let expected = low.pack(11, row.iter().map(|entry| entry.clone() * &scalar));
            assert_eq!(matrix.combine(&low, &low.pack(1, [scalar]), 0..1), expected);
        }
    });
}
