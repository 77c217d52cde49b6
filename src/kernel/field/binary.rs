//! Polynomials over GF(2), 64 coefficients to a word, with carry-less multiplication.

use super::montgomery::MAX_WORDS;
use smallvec::SmallVec;

/// A polynomial, from its lowest word up. Up to 576 coefficients take no allocation.
pub type Bits = SmallVec<[u64; MAX_WORDS]>;

/// Room for a product of two [`Bits`].
type Product = SmallVec<[u64; 2 * MAX_WORDS + 2]>;

/// Calls `$body` with `$len` as a constant if it is small, so that the loops of what it inlines are unrolled.
macro_rules! with_length {
    ($len:expr, |$name:ident| $body:expr) => {
        with_length!($len, |$name| $body, 1 2 3 4 5 6 7 8)
    };
    ($len:expr, |$name:ident| $body:expr, $($small:literal)*) => {
        match $len {
            $($small => {
                let $name = $small;
                $body
            })*
            $name => $body,
        }
    };
}
pub(super) use with_length;

/// That many words of zeros.
#[inline(always)]
pub fn zeros<const N: usize>(len: usize) -> SmallVec<[u64; N]> {
    if len <= N { SmallVec::from_buf_and_len([0; N], len) } else { SmallVec::from_vec(vec![0; len]) }
}

#[inline(always)]
fn schoolbook(out: &mut [u64], a: &[u64], b: &[u64], carryless: impl Fn(u64, u64) -> u128) {
    for (i, &x) in a.iter().enumerate().filter(|word| *word.1 != 0) {
        // In a square the mixed terms cancel.
        let others = if std::ptr::eq(a, b) { i..i + 1 } else { 0..b.len() };
        let (row, mut carry) = (&mut out[i + others.start..=i + others.end], 0);
        for (word, &y) in row.iter_mut().zip(&b[others.clone()]) {
            let product = carryless(x, y);
            *word ^= product as u64 ^ carry;
            carry = (product >> 64) as u64;
        }
        row[others.len()] ^= carry;
    }
}

// Adds a product to `out`. Zero words of `a` cost nothing.
with_carryless!(fn add_product(out: &mut [u64], a: &[u64], b: &[u64]) = |product| schoolbook(out, a, b, product));

with_carryless!(fn multiply(ring: &BinaryRing, a: &[u64], b: &[u64]) -> Bits = |product| {
    with_length!(a.len(), |words| ring.product(&a[..words], &b[..words], product))
});

with_carryless!(fn reduce(ring: &BinaryRing, a: &mut [u64]) -> Bits = |product| {
    ring.remainder(a, ring.degree.div_ceil(64), product)
});

fn degree(a: &[u64]) -> Option<usize> {
    a.iter().rposition(|&word| word != 0).map(|i| 64 * i + a[i].ilog2() as usize)
}

/// `target += source · z^shift`, cut to the length of `target`.
fn add_shifted(target: &mut [u64], source: &[u64], shift: usize) {
    let (target, up) = (&mut target[shift / 64..], shift % 64);
    target.iter_mut().zip(source).for_each(|(word, x)| *word ^= x << up);
    target.iter_mut().skip(1).zip(source).for_each(|(word, x)| *word ^= x >> 1 >> (63 - up));
}

/// `words` words of ⌊a / z^shift⌋.
#[inline(always)]
fn shifted_down(a: &[u64], shift: usize, words: usize) -> Bits {
    let mut out = zeros(words);
    for (word, pair) in out.iter_mut().zip(a[shift / 64..].windows(2)) {
        *word = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (shift % 64)) as u64;
    }
    out
}

/// The greatest common divisor.
pub fn gcd(mut a: Bits, mut b: Bits) -> Bits {
    while let Some(low) = degree(&b) {
        while let Some(high) = degree(&a).filter(|&high| high >= low) {
            a.truncate(high / 64 + 1);
            add_shifted(&mut a, &b, high - low);
        }
        std::mem::swap(&mut a, &mut b);
    }
    a
}

/// Whether the greatest common divisor is 1.
pub fn are_coprime(a: &[u64], b: &[u64]) -> bool {
    degree(&gcd(Bits::from_slice(a), Bits::from_slice(b))) == Some(0)
}

/// Packs coefficients that are 0 or 1.
pub fn pack(bits: &[u64]) -> Bits {
    bits.chunks(64).map(|chunk| chunk.iter().enumerate().fold(0, |word, (i, bit)| word | bit << i)).collect()
}

/// The coefficients of a packed polynomial.
pub fn unpack(words: &[u64]) -> impl Iterator<Item = u64> {
    (0..64 * words.len()).map(|i| words[i / 64] >> (i % 64) & 1)
}

/// GF(2)\[z\] modulo f, by Barrett's reduction.
#[derive(Debug)]
pub struct BinaryRing {
    f: Bits,
    pub degree: usize,
    /// ⌊z^(2·degree) / f⌋ without its leading term.
    reciprocal: Vec<u64>,
}

impl BinaryRing {
    /// The ring modulo the monic polynomial with these coefficients.
    pub fn new(coefficients: &[u64]) -> Self {
        let (f, degree) = (pack(coefficients), coefficients.len() - 1);
        let (mut rest, mut reciprocal) = (vec![0; 2 * f.len()], vec![0; f.len()]);
        add_shifted(&mut rest, &[1], 2 * degree);
        for shift in (0..=degree).rev() {
            if rest[(shift + degree) / 64] >> ((shift + degree) % 64) & 1 == 1 {
                add_shifted(&mut rest, &f, shift);
                reciprocal[shift / 64] |= 1 << (shift % 64);
            }
        }
        reciprocal[degree / 64] ^= 1 << (degree % 64);
        Self { f, degree, reciprocal }
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Bits {
        multiply(self, a, b)
    }

    #[inline(always)]
    fn product(&self, a: &[u64], b: &[u64], carryless: impl Fn(u64, u64) -> u128 + Copy) -> Bits {
        let mut whole: Product = zeros(2 * a.len() + 1);
        schoolbook(&mut whole, a, b, carryless);
        self.remainder(&mut whole, a.len(), carryless)
    }

    /// Σ a·b.
    pub fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>) -> Bits {
        let mut sum: Product = zeros(2 * self.degree.div_ceil(64) + 1);
        pairs.for_each(|(a, b)| add_product(&mut sum, a, b));
        reduce(self, &mut sum)
    }

    #[inline(always)]
    fn remainder(&self, a: &mut [u64], words: usize, carryless: impl Fn(u64, u64) -> u128 + Copy) -> Bits {
        let (high, mut estimate): (_, Product) = (shifted_down(a, self.degree, words), zeros(2 * words + 1));
        schoolbook(&mut estimate, &self.reciprocal[..words], &high, carryless);
        let mut quotient = shifted_down(&estimate, self.degree, words);
        quotient.iter_mut().zip(&high).for_each(|(word, x)| *word ^= x);
        schoolbook(a, &self.f[..words], &quotient, carryless);
        let mut rest: Bits = zeros(words);
        rest.copy_from_slice(&a[..words]);
        rest
    }

    /// The inverse of `a`, if it is prime to f.
    pub fn inverse(&self, a: &[u64]) -> Option<Bits> {
        // Each side is (r, s, deg r) with r ≡ s·a.
        let mut one = vec![0; self.f.len()];
        let mut other = (self.f.to_vec(), one.clone(), self.degree);
        one[0] = 1;
        let mut this = (a.to_vec(), one, degree(a)?);
        while this.2 > 0 {
            if this.2 < other.2 {
                std::mem::swap(&mut this, &mut other);
            }
            let (shift, live) = (this.2 - other.2, this.2 / 64 + 1);
            add_shifted(&mut this.0[..live], &other.0, shift);
            add_shifted(&mut this.1, &other.1, shift);
            this.2 = degree(&this.0[..live])?;
        }
        Some(Bits::from_slice(&this.1[..self.degree.div_ceil(64)]))
    }
}
