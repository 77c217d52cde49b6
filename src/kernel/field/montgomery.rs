//! Arithmetic modulo an odd number n of one word of 64 bits, in Montgomery's form (Montgomery 1985).
//!
//! With R = 2^64, a residue a is kept as its *form* a·R mod n. The product of two forms is then divided by R, which
//! needs no division by n: for m = x/n mod R, the difference x − m·n is a multiple of R, and if x < n·R the quotient
//! (x − m·n)/R lies in (−n, n). A product costs three products of words. `multiword.rs` does the same for a longer n.

/// 1/n modulo 2^64, for odd n, by Newton's method. The first approximation is n itself, which is correct to 3 bits
/// because n² ≡ 1 mod 8.
pub const fn word_inverse(n: u64) -> u64 {
    let mut inverse = n;
    let mut bits = 3;
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// a·b mod n by a division, for constants and for products that are too few to repay a conversion.
pub const fn mul_mod(a: u64, b: u64, n: u64) -> u64 {
    (a as u128 * b as u128 % n as u128) as u64
}

/// base^exponent mod n, by squaring with [`mul_mod`].
pub const fn pow_mod(mut base: u64, mut exponent: u64, n: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, base, n);
        }
        base = mul_mod(base, base, n);
        exponent >>= 1;
    }
    power
}

/// An odd modulus of one word. Its results lie in [0, n).
#[derive(Clone, Copy, Debug)]
pub struct Montgomery {
    pub n: u64,
    /// 1/n mod R.
    inverse: u64,
    /// R mod n, the form of 1.
    pub one: u64,
    /// R² mod n.
    r_squared: u64,
}

impl Montgomery {
    /// The constants for an odd n.
    pub fn new(n: u64) -> Self {
        let one = n.wrapping_neg() % n;
        let r_squared = ((u128::from(one) << 64) % u128::from(n)) as u64;
        Self { n, inverse: word_inverse(n), one, r_squared }
    }

    /// a − b, without a branch.
    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(std::hint::select_unpredictable(borrow, self.n, 0))
    }

    /// a + b, as a − (n − b), which cannot overflow.
    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    /// Montgomery's reduction: x/R, for x < n·R.
    #[inline(always)]
    fn redc(&self, x: u128) -> u64 {
        let m = (x as u64).wrapping_mul(self.inverse);
        let multiple = u128::from(m) * u128::from(self.n);
        self.sub((x >> 64) as u64, (multiple >> 64) as u64)
    }

    /// a·b/R mod n. At least one of a and b must be below n, so that a·b < n·R.
    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.redc(u128::from(a) * u128::from(b))
    }

    /// a·R: the form of any word.
    #[inline(always)]
    pub fn encode(&self, a: u64) -> u64 {
        self.mul(a, self.r_squared)
    }

    /// a/R: the residue whose form is `a`.
    #[inline(always)]
    pub fn decode(&self, a: u64) -> u64 {
        self.redc(a.into())
    }

    /// Σ a·b/R. The sum is taken in three words, the third of which counts the overflows of the `u128`, and reduced at
    /// the end.
    #[inline(always)]
    pub fn dot(&self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let mut sum = 0u128;
        let mut carries = 0u64;
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            sum = next;
            carries += u64::from(carry);
        }
        let mut high = (sum >> 64) as u64;
        if carries > 0 || high >= self.n {
            // Replaces the upper two words by their residue modulo n, which brings the sum below n·R.
            high = self.encode(self.redc(u128::from(carries) << 64 | u128::from(high)));
        }
        self.redc(u128::from(high) << 64 | u128::from(sum as u64))
    }

    /// The form of a power, from the form of its base.
    pub fn pow(&self, a: u64, exponent: u64) -> u64 {
        let mut power = self.one;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, a);
            }
        }
        power
    }
}
