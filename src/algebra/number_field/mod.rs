//! The arithmetic of number fields: towers of extensions of Q, each held as an [`AnyRing`](super::AnyRing).
//!
//! Everything here works at one prime p at a time, so no discriminant is ever factored.
//!
//! - `order.rs`: lattices, and the order that is maximal at p.
//! - `ideal.rs`: the prime ideals above p, with their valuations and residue fields.
//! - `place.rs`: [`Place`], one interface to such a prime, to a prime of Q and to the prime of a p-adic ring.
//! - `gcd.rs`: greatest common divisors of polynomials, from those modulo many primes.
//!
//! Factors of polynomials over a number field are in `any/factor/number_field.rs`.

mod gcd;
mod ideal;
mod order;
mod place;

pub use place::Place;
