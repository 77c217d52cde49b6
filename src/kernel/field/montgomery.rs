//! Montgomery's arithmetic modulo an odd number of one or a few 64-bit words. A residue a is kept as a·R, where R is
//! 2^64 to the number of words.

/// 1/n modulo 2^64, for odd n.
pub const fn word_inverse(n: u64) -> u64 {
    let (mut inverse, mut bits) = (n, 3);
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// A modulus of one word.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery {
    pub n: u64,
    inverse: u64,
    /// R and R² modulo n.
    pub one: u64,
    square: u64,
}

impl Montgomery {
    pub fn new(n: u64) -> Self {
        let one = n.wrapping_neg() % n;
        Self { n, inverse: word_inverse(n), one, square: ((u128::from(one) << 64) % u128::from(n)) as u64 }
    }

    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(std::hint::select_unpredictable(borrow, self.n, 0))
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    /// x/R, for x < n·R.
    #[inline(always)]
    pub fn shrink(&self, x: u128) -> u64 {
        let multiple = u128::from((x as u64).wrapping_mul(self.inverse)) * u128::from(self.n);
        self.sub((x >> 64) as u64, (multiple >> 64) as u64)
    }

    /// a·b/R, where one of them is below n.
    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.shrink(u128::from(a) * u128::from(b))
    }

    /// The kept form of any word.
    #[inline(always)]
    pub fn encode(&self, a: u64) -> u64 {
        self.mul(a, self.square)
    }

    #[inline(always)]
    pub fn decode(&self, a: u64) -> u64 {
        self.shrink(a.into())
    }

    /// Σ a·b/R.
    #[inline(always)]
    pub fn dot(&self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        let mut high = (sum >> 64) as u64;
        if carries > 0 || high >= self.n {
            high = self.encode(self.shrink(u128::from(carries) << 64 | u128::from(high)));
        }
        self.shrink(u128::from(high) << 64 | u128::from(sum as u64))
    }

    pub fn pow(&self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }
}

/// The most words of a [`Long`] modulus.
pub const MAX_WORDS: usize = 9;

/// A number from its lowest word up, with zeros above the length of the modulus.
pub type Words = [u64; MAX_WORDS];

/// A sum of products, with room for a carry.
type Sum = [u64; 2 * MAX_WORDS + 1];

/// A modulus of a few words.
#[derive(Clone, Debug)]
pub struct Long {
    pub n: Words,
    pub len: usize,
    /// −1/n modulo 2^64.
    inverse: u64,
}

/// a·b + c + d, as its low and its high word.
#[inline(always)]
fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (sum as u64, (sum >> 64) as u64)
}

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

/// a + b, or with `SUBTRACT` a − b + R, and the carry.
#[inline(always)]
fn add_words<const N: usize, const SUBTRACT: bool>(a: &[u64], b: &[u64]) -> (Words, bool) {
    let (mut sum, mut carry) = ([0; MAX_WORDS], SUBTRACT);
    for i in 0..N {
        (sum[i], carry) = add_carry(a[i], if SUBTRACT { !b[i] } else { b[i] }, carry);
    }
    (sum, carry)
}

/// Calls a method whose loops are unrolled for the length of the modulus.
macro_rules! unrolled {
    ($long:ident.$method:ident($($argument:expr),*)) => {
        match $long.len {
            ..=2 => $long.$method::<2>($($argument),*),
            3 => $long.$method::<3>($($argument),*),
            4 => $long.$method::<4>($($argument),*),
            5 => $long.$method::<5>($($argument),*),
            6 => $long.$method::<6>($($argument),*),
            7 => $long.$method::<7>($($argument),*),
            8 => $long.$method::<8>($($argument),*),
            _ => $long.$method::<9>($($argument),*),
        }
    };
}

impl Long {
    /// For an odd n of 2 to [`MAX_WORDS`] words.
    pub fn new(words: &[u64]) -> Self {
        let mut n = [0; MAX_WORDS];
        n[..words.len()].copy_from_slice(words);
        Self { n, len: words.len(), inverse: word_inverse(n[0]).wrapping_neg() }
    }

    /// The residue of a + overflow·R, which is below 2n.
    #[inline(always)]
    fn settle<const N: usize>(&self, a: &[u64], overflow: bool) -> Words {
        let (mut less, fits) = add_words::<N, true>(a, &self.n);
        for i in 0..N {
            less[i] = std::hint::select_unpredictable(fits | overflow, less[i], a[i]);
        }
        less
    }

    #[inline(always)]
    fn add_in<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let (sum, overflow) = add_words::<N, false>(a, b);
        self.settle::<N>(&sum, overflow)
    }

    #[inline(always)]
    fn sub_in<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let (difference, fits) = add_words::<N, true>(a, b);
        let mask = std::hint::black_box(u64::from(fits).wrapping_sub(1));
        add_words::<N, false>(&difference, &self.n.map(|word| word & mask)).0
    }

    fn mul_in<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let (mut total, mut overflow) = ([0; N], false);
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
        self.settle::<N>(&total, overflow)
    }

    /// Adds a·b to a sum below n·R, and takes n·R off if it passes that.
    fn accumulate_in<const N: usize>(&self, sum: &mut Sum, a: &Words, b: &Words) {
        let mut overflow = false;
        for i in 0..N {
            let mut carry = 0;
            for j in 0..N {
                (sum[i + j], carry) = mul_add(a[j], b[i], sum[i + j], carry);
            }
            (sum[i + N], overflow) = add_carry(sum[i + N], carry, overflow);
        }
        let high = self.settle::<N>(&sum[N..], overflow);
        sum[N..2 * N].copy_from_slice(&high[..N]);
    }

    fn shrink_in<const N: usize>(&self, sum: &mut Sum) -> Words {
        let mut overflow = false;
        for i in 0..N {
            let (multiple, mut carry) = (sum[i].wrapping_mul(self.inverse), 0);
            for j in 0..N {
                (sum[i + j], carry) = mul_add(self.n[j], multiple, sum[i + j], carry);
            }
            (sum[i + N], overflow) = add_carry(sum[i + N], carry, overflow);
        }
        self.settle::<N>(&sum[N..], overflow)
    }

    pub fn add(&self, a: &Words, b: &Words) -> Words {
        unrolled!(self.add_in(a, b))
    }

    pub fn sub(&self, a: &Words, b: &Words) -> Words {
        unrolled!(self.sub_in(a, b))
    }

    /// a·b/R.
    #[inline]
    pub fn mul(&self, a: &Words, b: &Words) -> Words {
        unrolled!(self.mul_in(a, b))
    }

    /// Σ a·b/R.
    pub fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Words, &'a Words)>) -> Words {
        let mut sum = [0; 2 * MAX_WORDS + 1];
        pairs.for_each(|(a, b)| unrolled!(self.accumulate_in(&mut sum, a, b)));
        unrolled!(self.shrink_in(&mut sum))
    }

    /// a/R.
    pub fn decode(&self, a: &Words) -> Words {
        let mut sum = [0; 2 * MAX_WORDS + 1];
        sum[..MAX_WORDS].copy_from_slice(a);
        unrolled!(self.shrink_in(&mut sum))
    }
}
