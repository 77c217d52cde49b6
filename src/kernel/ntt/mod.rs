//! The number-theoretic transform.

pub mod butterflies;
pub mod crt;
pub mod doubles;
pub mod primes;
pub mod shoup;
pub mod sparse_modulus;
