//! Montgomery's arithmetic modulo an odd n of N = 2 to 9 words of 64 bits (Montgomery 1985).
//!
//! With R = 2^(64N), a residue a is kept as a·R mod n. To divide x by R modulo n, add the multiple of n that clears the
//! lowest word of x, drop that word, and do so N times. If x < n·R, the result is below 2n.
//!
//! A product takes 2N² + N products of words, and a sum of k products (k + 1)·N² + N. The loops are unrolled for each
//! N. `montgomery.rs` has the case of one word.

use super::montgomery::word_inverse;
use super::words::MAX_WORDS;

/// The words of a number, lowest first. The words beyond the length N of the modulus are zero.
pub type Words = [u64; MAX_WORDS];

/// A sum of products, with room for a carry.
type DoubleWords = [u64; 2 * MAX_WORDS + 1];

/// A modulus of a few words.
#[derive(Clone, Debug)]
pub struct MultiwordMontgomery {
    pub n: Words,
    /// The number N of its words.
    pub len: usize,
    /// −1/n modulo 2^64.
    inverse: u64,
}

/// a·b + c + d, as its low and its high word. It fits two words, since (2^64 − 1)² + 2·(2^64 − 1) = 2^128 − 1.
#[inline(always)]
fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (sum as u64, (sum >> 64) as u64)
}

/// a + b + carry, and the next carry.
#[inline(always)]
fn add_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        let mut sum = 0;
        #[allow(unused_unsafe)]
        // SAFETY: every x86-64 has this instruction.
        let carry = unsafe { std::arch::x86_64::_addcarry_u64(carry.into(), a, b, &mut sum) };
        (sum, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let sum = u128::from(a) + u128::from(b) + u128::from(carry);
        (sum as u64, sum >> 64 != 0)
    }
}

/// a + b modulo R, and the carry. With `SUBTRACT` it adds R − b instead, so the carry is set exactly if a ≥ b.
#[inline(always)]
fn add_words<const N: usize, const SUBTRACT: bool>(a: &[u64], b: &[u64]) -> (Words, bool) {
    let mut sum = [0; MAX_WORDS];
    let mut carry = SUBTRACT;
    for i in 0..N {
        (sum[i], carry) = add_carry(a[i], if SUBTRACT { !b[i] } else { b[i] }, carry);
    }
    (sum, carry)
}

// `unrolled!` has an arm for each length up to nine.
const _: () = assert!(MAX_WORDS == 9);

/// Calls a method whose loops are unrolled for the length of the modulus.
macro_rules! unrolled {
    ($modulus:ident.$method:ident($($argument:expr),*)) => {
        match $modulus.len {
            ..=2 => $modulus.$method::<2>($($argument),*),
            3 => $modulus.$method::<3>($($argument),*),
            4 => $modulus.$method::<4>($($argument),*),
            5 => $modulus.$method::<5>($($argument),*),
            6 => $modulus.$method::<6>($($argument),*),
            7 => $modulus.$method::<7>($($argument),*),
            8 => $modulus.$method::<8>($($argument),*),
            _ => $modulus.$method::<9>($($argument),*),
        }
    };
}

impl MultiwordMontgomery {
    /// For an odd n of 2 to [`MAX_WORDS`] words.
    pub fn new(words: &[u64]) -> Self {
        let mut n = [0; MAX_WORDS];
        n[..words.len()].copy_from_slice(words);
        Self { n, len: words.len(), inverse: word_inverse(n[0]).wrapping_neg() }
    }

    /// The residue modulo n of a + overflow·R, a number that must be below 2n.
    #[inline(always)]
    fn reduce_once<const N: usize>(&self, a: &[u64], overflow: bool) -> Words {
        let (mut less, no_borrow) = add_words::<N, true>(a, &self.n);
        for i in 0..N {
            less[i] = std::hint::select_unpredictable(no_borrow | overflow, less[i], a[i]);
        }
        less
    }

    #[inline(always)]
    fn add_in<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let (sum, overflow) = add_words::<N, false>(a, b);
        self.reduce_once::<N>(&sum, overflow)
    }

    #[inline(always)]
    fn sub_in<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let (difference, no_borrow) = add_words::<N, true>(a, b);
        // n is added back under a mask. The compiler must not see the mask, or it may make a branch of it.
        let mask = std::hint::black_box(u64::from(no_borrow).wrapping_sub(1));
        add_words::<N, false>(&difference, &self.n.map(|word| word & mask)).0
    }

    /// a·b/R mod n. Each word `factor` of b in turn replaces the total by (total + a·factor + n·multiple)/2^64, where
    /// the multiple is chosen to make the division exact. The total stays below 2n.
    fn mul_in<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let mut total = [0; N];
        let mut overflow = false;
        for &factor in &b[..N] {
            let (low, mut high) = mul_add(a[0], factor, total[0], 0);
            let multiple = low.wrapping_mul(self.inverse);
            let (_, mut carry) = mul_add(self.n[0], multiple, low, 0);
            for j in 1..N {
                let word;
                (word, high) = mul_add(a[j], factor, total[j], high);
                (total[j - 1], carry) = mul_add(self.n[j], multiple, word, carry);
            }
            (total[N - 1], overflow) = add_carry(high, carry, overflow);
        }
        self.reduce_once::<N>(&total, overflow)
    }

    /// Adds a·b to a sum that is below n·R, and subtracts n·R if the result reaches it. So the sum stays below n·R.
    fn accumulate_in<const N: usize>(&self, sum: &mut DoubleWords, a: &Words, b: &Words) {
        let mut overflow = false;
        for i in 0..N {
            let mut carry = 0;
            for j in 0..N {
                (sum[i + j], carry) = mul_add(a[j], b[i], sum[i + j], carry);
            }
            (sum[i + N], overflow) = add_carry(sum[i + N], carry, overflow);
        }
        let high = self.reduce_once::<N>(&sum[N..], overflow);
        sum[N..2 * N].copy_from_slice(&high[..N]);
    }

    /// sum/R mod n, for a sum below n·R.
    fn redc_in<const N: usize>(&self, sum: &mut DoubleWords) -> Words {
        let mut overflow = false;
        for i in 0..N {
            let multiple = sum[i].wrapping_mul(self.inverse);
            let mut carry = 0;
            for j in 0..N {
                (sum[i + j], carry) = mul_add(self.n[j], multiple, sum[i + j], carry);
            }
            (sum[i + N], overflow) = add_carry(sum[i + N], carry, overflow);
        }
        self.reduce_once::<N>(&sum[N..], overflow)
    }

    /// a + b mod n.
    pub fn add(&self, a: &Words, b: &Words) -> Words {
        unrolled!(self.add_in(a, b))
    }

    /// a − b mod n.
    pub fn sub(&self, a: &Words, b: &Words) -> Words {
        unrolled!(self.sub_in(a, b))
    }

    /// a·b/R mod n, which is Montgomery's form of the product if a and b are in that form.
    #[inline]
    pub fn mul(&self, a: &Words, b: &Words) -> Words {
        unrolled!(self.mul_in(a, b))
    }

    /// Σ a·b/R, with one reduction.
    pub fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Words, &'a Words)>) -> Words {
        let mut sum = [0; 2 * MAX_WORDS + 1];
        pairs.for_each(|(a, b)| unrolled!(self.accumulate_in(&mut sum, a, b)));
        unrolled!(self.redc_in(&mut sum))
    }

    /// a/R: the residue whose Montgomery form is `a`.
    pub fn decode(&self, a: &Words) -> Words {
        let mut sum = [0; 2 * MAX_WORDS + 1];
        sum[..MAX_WORDS].copy_from_slice(a);
        unrolled!(self.redc_in(&mut sum))
    }
}
