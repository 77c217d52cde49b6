//! Many solutions of x − x^p = e in one field GF(p)\[z\]/(f) of degree d, for p = 2 or 3, by one Gaussian elimination.
//!
//! The map x ↦ x − x^p is linear over GF(p). For p·i < d it sends z^i to z^i − z^(p·i). So modulo these images, z^k
//! depends only on the part of k that is prime to p. Exponents with the same such part form a *class*. That leaves a
//! system of (1 − 1/p)·d unknowns, the *high* coefficients x_i with p·i ≥ d. Each low coefficient x_i is then found
//! from x_(p·i).
//!
//! The echelon form costs O(d³) operations on *digits*, which are elements of GF(p), once for the field, and each
//! solution O(d²). A word of 64 bits holds 64 digits for p = 2, and 16 for p = 3.

use crate::kernel::simd::lanes::Lanes;

/// The lowest bit of each digit, for p = 3.
const ONES: u64 = u64::MAX / 15;

/// The bits that a digit takes in a row.
fn digit_bits(p: u64) -> usize {
    if p == 2 { 1 } else { 4 }
}

/// Adds sixteen digits modulo 3 at once. A sum of two digits is at least 3 exactly if adding 5 to it sets the top one
/// of its four bits.
#[inline(always)]
fn add_ternary(a: u64, b: u64) -> u64 {
    let excess = ((a + b + 5 * ONES) >> 3) & ONES;
    a + b - excess - (excess << 1)
}

/// A row of the echelon form, stored from its word `start` on. Its first nonzero digit is −1.
#[derive(Clone, Debug, Default)]
struct Pivot {
    start: usize,
    words: Vec<u64>,
}

/// Adds multiples of pivots to a row, until no pivot begins at the first nonzero digit of the row. The place of that
/// digit is written to `stop`. If the row becomes zero, `usize::MAX` is written instead.
#[inline(always)]
fn eliminate_on<V: Lanes>(p: u64, pivots: &[Pivot], row: &mut [u64], stop: &mut usize) {
    let bits = digit_bits(p);
    let mut word = 0;
    *stop = loop {
        let Some(zeros) = row[word..].iter().position(|&digits| digits != 0) else { break usize::MAX };
        word += zeros;
        let shift = row[word].trailing_zeros() as usize & !(bits - 1);
        let place = (64 * word + shift) / bits;
        let Some(pivot) = pivots.get(place).filter(|pivot| !pivot.words.is_empty()) else { break place };
        let is_one = row[word] >> shift & 1 == 1;
        let pairs = row[pivot.start..].iter_mut().zip(&pivot.words);
        if p == 2 {
            pairs.for_each(|(a, b)| *a ^= b);
        } else if is_one {
            pairs.for_each(|(a, &b)| *a = add_ternary(*a, b));
        } else {
            pairs.for_each(|(a, &b)| *a = add_ternary(*a, negated_ternary(b)));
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
    /// The system for the monic irreducible polynomial with the coefficients `f`. It calls `proceed` once for each row,
    /// and stops with the error of `proceed` if that fails.
    pub fn new<E>(p: u64, f: &[u64], proceed: impl Fn() -> Result<(), E>) -> Result<Self, E> {
        let d = f.len() - 1;
        let step = p as usize;
        // The exponents that are prime to p get the classes 1, 2, 3, … in turn.
        let mut classes = vec![0; d];
        for k in 1..d {
            classes[k] = if k % step == 0 { classes[k / step] } else { k - k / step };
        }
        let class_count = d + 1 - d.div_ceil(step);
        let mut system = Self { p, classes, pivots: vec![Pivot::default(); class_count] };

        // z^d = Σ c·z^j for these pairs (j, c).
        let terms: Vec<_> = (0..d).filter(|&j| f[j] != 0).map(|j| (j, p - f[j])).collect();
        // z^k mod f is the d digits of the window from `offset` on. To multiply by z, the offset falls by one.
        let mut window = vec![0; (step + 1) * d];
        let mut offset = step * d;
        window[offset] = 1;
        for i in 1..d {
            for _ in 0..p {
                offset -= 1;
                let lead = window[offset + d] % p;
                if lead != 0 {
                    for &(j, c) in &terms {
                        window[offset + j] += lead * c;
                    }
                }
            }
            if step * i >= d {
                proceed()?;
                // The row of a high x_i has the classes of z^(p·i) − z^i, and a 1 for the unknown.
                let mut row = system.row(&window[offset..][..d]);
                system.add(&mut row, system.classes[i], p - 1);
                system.add(&mut row, system.place_of_unknown(i), 1);
                system.insert(row);
            }
        }
        Ok(system)
    }

    /// The place in a row of the high coefficient x_i.
    fn place_of_unknown(&self, i: usize) -> usize {
        let first_high = self.classes.len().div_ceil(self.p as usize);
        self.pivots.len() + i - first_high
    }

    fn digit(&self, row: &[u64], place: usize) -> u64 {
        let bits = digit_bits(self.p);
        row[place * bits / 64] >> (place * bits % 64) & ((1 << bits) - 1)
    }

    /// Adds a value to one digit of a row.
    fn add(&self, row: &mut [u64], place: usize, value: u64) {
        let at = place * digit_bits(self.p);
        let word = &mut row[at / 64];
        if self.p == 2 {
            *word ^= (value % 2) << (at % 64);
        } else {
            *word = add_ternary(*word, (value % 3) << (at % 64));
        }
    }

    /// The row with the sum of the coefficients in each class, and no unknowns. Stretches of zeros are skipped.
    fn row(&self, coefficients: &[u64]) -> Vec<u64> {
        let mut row = vec![0; (2 * self.pivots.len() * digit_bits(self.p)).div_ceil(64)];
        for (some, classes) in coefficients.chunks(16).zip(self.classes.chunks(16)) {
            if some.iter().fold(0, |any, c| any | c) != 0 {
                for (&c, &class) in some.iter().zip(classes) {
                    self.add(&mut row, class, c);
                }
            }
        }
        row
    }

    /// Makes a pivot of a row, unless its classes depend on those of the pivots so far.
    fn insert(&mut self, mut row: Vec<u64>) {
        let mut place = 0;
        eliminate(self.p, &self.pivots, &mut row, &mut place);
        if place < self.pivots.len() {
            if self.p == 3 && self.digit(&row, place) == 1 {
                row.iter_mut().for_each(|word| *word = negated_ternary(*word));
            }
            let start = place * digit_bits(self.p) / 64;
            let end = row.iter().rposition(|&word| word != 0).unwrap_or(0);
            self.pivots[place] = Pivot { start, words: row[start..=end].to_vec() };
        }
    }

    /// The solution x of x − x^p = e with x_0 = 0, for an `e` of trace 0. `power` must compute the p-th power in the
    /// field.
    pub fn solve<E>(&self, e: &[u64], power: impl FnOnce(&[u64]) -> Result<Vec<u64>, E>) -> Result<Vec<u64>, E> {
        let p = self.p;
        let d = e.len();
        // Once the classes of e are cleared, the rest of its row is the high part h of x.
        let mut row = self.row(e);
        let mut unused_place = 0;
        eliminate(p, &self.pivots, &mut row, &mut unused_place);
        let first_high = d.div_ceil(p as usize);
        let mut x = vec![0; d];
        for (i, coefficient) in x.iter_mut().enumerate().skip(first_high) {
            *coefficient = self.digit(&row, self.place_of_unknown(i));
        }

        // At z^k for k = p·i < d, the equation reads x_k − x_i − (h^p)_k = e_k. The index i descends, so that x_k is
        // known before x_i.
        let high_power = power(&x)?;
        for i in (1..first_high).rev() {
            let k = p as usize * i;
            let sum = x[k] + 2 * p - e[k] - high_power[k];
            x[i] = if p == 2 { sum % 2 } else { sum % 3 };
        }
        Ok(x)
    }
}
