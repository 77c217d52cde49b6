//! Seeded random numbers.

use rug::Integer;
use rug::integer::Order;

/// SplitMix64 (Steele, Lea and Flood 2014). It is written out so that a seed gives the same values on every
/// system. It is not for keys.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    /// The generator with this seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The seed that gives the values still to come.
    pub fn state(&self) -> u64 {
        self.0
    }

    /// The next 64 bits: a counter, whose bits are then mixed.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// An integer in [0, bound), for a positive bound. It reduces a random number that is 64 bits longer than the
    /// bound, which makes the bias less than 2^−64.
    pub fn below(&mut self, bound: &Integer) -> Integer {
        let words: Vec<u64> = (0..=bound.significant_bits().div_ceil(64)).map(|_| self.word()).collect();
        Integer::from_digits(&words, Order::Lsf) % bound
    }
}
