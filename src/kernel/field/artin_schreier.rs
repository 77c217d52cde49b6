//! Many solutions of x − x^p = e in one field GF(p)\[z\]/(f), for p = 2 or 3, by one Gaussian elimination.
//!
//! For p·i < d the image of z^i is z^i − z^(p·i). Modulo these, z^k depends only on k without its factors p, which is its
//! class. That leaves a system of (1 − 1/p)·d unknowns, the high coefficients of x.

use crate::kernel::simd::lanes::Lanes;

/// The lowest bit of each digit, for p = 3.
const ONES: u64 = u64::MAX / 15;

/// The bits that a digit takes in a row.
fn digit_bits(p: u64) -> usize {
    if p == 2 { 1 } else { 4 }
}

/// Adds sixteen digits modulo 3 at once: 5 more than a sum has its top bit set if the sum is at least 3.
#[inline(always)]
fn add_ternary(a: u64, b: u64) -> u64 {
    let excess = ((a + b + 5 * ONES) >> 3) & ONES;
    a + b - excess - (excess << 1)
}

/// Digits of a row from word `start` on. The first that is not zero is −1.
#[derive(Clone, Debug, Default)]
struct Pivot {
    start: usize,
    words: Vec<u64>,
}

/// Adds multiples of pivots to a row until its first digit has none. That digit's place is written to `stop`.
#[inline(always)]
fn eliminate_on<V: Lanes>(p: u64, pivots: &[Pivot], row: &mut [u64], stop: &mut usize) {
    let (bits, mut word) = (digit_bits(p), 0);
    *stop = loop {
        let Some(zeros) = row[word..].iter().position(|&digits| digits != 0) else { break usize::MAX };
        word += zeros;
        let shift = row[word].trailing_zeros() as usize & !(bits - 1);
        let place = (64 * word + shift) / bits;
        let Some(pivot) = pivots.get(place).filter(|pivot| !pivot.words.is_empty()) else { break place };
        let is_one = row[word] >> shift & 1 == 1;
        let pairs = row[pivot.start..].iter_mut().zip(&pivot.words);
        match (p, is_one) {
            (2, _) => pairs.for_each(|(a, b)| *a ^= b),
            (_, true) => pairs.for_each(|(a, &b)| *a = add_ternary(*a, b)),
            (_, false) => pairs.for_each(|(a, &b)| *a = add_ternary(*a, negated_ternary(b))),
        }
    };
}
dispatch!(fn eliminate = eliminate_on(p: u64, pivots: &[Pivot], row: &mut [u64], stop: &mut usize));

/// Exchanges the digits 1 and 2.
#[inline(always)]
fn negated_ternary(a: u64) -> u64 {
    (a & ONES) << 1 | (a >> 1) & ONES
}

/// The system of one field, in echelon form. A row has a digit for each class, and then one for each unknown.
#[derive(Debug)]
pub struct ArtinSchreier {
    p: u64,
    /// The class of each exponent.
    classes: Vec<usize>,
    /// For each class, the row that begins there.
    pivots: Vec<Pivot>,
}

impl ArtinSchreier {
    /// For the coefficients of a monic f, which is irreducible. It ends early if `proceed` fails.
    pub fn new<E>(p: u64, f: &[u64], proceed: impl Fn() -> Result<(), E>) -> Result<Self, E> {
        let (d, step) = (f.len() - 1, p as usize);
        let mut classes = vec![0; d];
        (1..d).for_each(|k| classes[k] = if k % step == 0 { classes[k / step] } else { k - k / step });
        let mut system = Self { p, classes, pivots: vec![Pivot::default(); d + 1 - d.div_ceil(step)] };
        // z^k mod f is the d digits from `offset` on, which falls as k rises.
        let terms: Vec<_> = (0..d).filter(|&e| f[e] != 0).map(|e| (e, p - f[e])).collect();
        let (mut window, mut offset) = (vec![0; (step + 1) * d], step * d);
        window[offset] = 1;
        for i in 1..d {
            for _ in 0..p {
                offset -= 1;
                let lead = window[offset + d] % p;
                terms.iter().filter(|_| lead != 0).for_each(|&(e, c)| window[offset + e] += lead * c);
            }
            if step * i >= d {
                proceed()?;
                let mut row = system.row(&window[offset..][..d]);
                system.add(&mut row, system.classes[i], p - 1);
                system.add(&mut row, system.place_of_unknown(i), 1);
                system.insert(row);
            }
        }
        Ok(system)
    }

    fn place_of_unknown(&self, i: usize) -> usize {
        self.pivots.len() + i - self.classes.len().div_ceil(self.p as usize)
    }

    fn digit(&self, row: &[u64], place: usize) -> u64 {
        let bits = digit_bits(self.p);
        row[place * bits / 64] >> (place * bits % 64) & ((1 << bits) - 1)
    }

    fn add(&self, row: &mut [u64], place: usize, value: u64) {
        let at = place * digit_bits(self.p);
        let word = &mut row[at / 64];
        *word =
            if self.p == 2 { *word ^ (value % 2) << (at % 64) } else { add_ternary(*word, (value % 3) << (at % 64)) };
    }

    /// The classes of a polynomial.
    fn row(&self, coefficients: &[u64]) -> Vec<u64> {
        let mut row = vec![0; (2 * self.pivots.len() * digit_bits(self.p)).div_ceil(64)];
        for (some, classes) in coefficients.chunks(16).zip(self.classes.chunks(16)) {
            if some.iter().fold(0, |any, c| any | c) != 0 {
                some.iter().zip(classes).for_each(|(&c, &class)| self.add(&mut row, class, c));
            }
        }
        row
    }

    fn insert(&mut self, mut row: Vec<u64>) {
        let mut place = 0;
        eliminate(self.p, &self.pivots, &mut row, &mut place);
        if place < self.pivots.len() {
            if self.p == 3 && self.digit(&row, place) == 1 {
                row.iter_mut().for_each(|word| *word = negated_ternary(*word));
            }
            let (start, end) = (place * digit_bits(self.p) / 64, row.iter().rposition(|&word| word != 0).unwrap_or(0));
            self.pivots[place] = Pivot { start, words: row[start..=end].to_vec() };
        }
    }

    /// A solution, for an `e` of trace 0. `power` gives x^p.
    pub fn solve<E>(&self, e: &[u64], power: impl FnOnce(&[u64]) -> Result<Vec<u64>, E>) -> Result<Vec<u64>, E> {
        let (p, d, mut row) = (self.p, e.len(), self.row(e));
        eliminate(p, &self.pivots, &mut row, &mut 0);
        let first = d.div_ceil(p as usize);
        let mut x = vec![0; d];
        (first..d).for_each(|i| x[i] = self.digit(&row, self.place_of_unknown(i)));
        // The coefficient of z^(p·i) in the equation gives the low x_i from x_(p·i).
        let high_power = power(&x)?;
        for (i, k) in (1..first).rev().map(|i| (i, p as usize * i)) {
            let sum = x[k] + 2 * p - e[k] - high_power[k];
            x[i] = if p == 2 { sum % 2 } else { sum % 3 };
        }
        Ok(x)
    }
}
