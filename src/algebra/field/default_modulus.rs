//! The modulus of a finite field GF(p^d) whose user names none.
//!
//! The modulus is Conway's polynomial where Frank Lübeck's table has it (Lübeck). `conway.bin` holds that table;
//! `tools/pack_conway.py` rebuilds it and describes its format.
//!
//! Otherwise the modulus is the first irreducible z^d + g(z), where the coefficients of g are the digits of 1, 2, 3, …
//! in base min(p, 16). Such a modulus is sparse and has small coefficients, which makes reduction cheap. About one
//! candidate in d is irreducible, and most others have a small factor, so the cheap tests for small factors come first.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

static CONWAY: &[u8] = include_bytes!("conway.bin");

/// The base in which candidates are counted, for large p. It is not a tuning constant: it decides which modulus is
/// found.
const LARGEST_BASE: usize = 16;

/// Reads a number of the table: seven bits from each byte, lowest first, up to a byte without its top bit.
fn read_number(bytes: &mut std::slice::Iter<u8>) -> Option<usize> {
    let mut value = 0;
    let mut shift = 0;
    loop {
        let byte = *bytes.next()?;
        value |= usize::from(byte & 127) << shift;
        shift += 7;
        if byte < 128 {
            return Some(value);
        }
    }
}

/// The coefficients of z^degree + g.
fn monic(degree: usize, g: &[usize]) -> Vec<Integer> {
    let mut f: Vec<_> = g.iter().map(|&c| Integer::from(c)).collect();
    f.resize(degree, Integer::new());
    f.push(Integer::from(1));
    f
}

/// The coefficients of Conway's polynomial, if the table has it.
///
/// An entry consists of the difference between its prime and that of the previous entry, its degree, a count, and that
/// many of the lowest coefficients. The other coefficients below the leading one are zero.
fn conway(p: usize, degree: usize) -> Option<Vec<Integer>> {
    let bytes = &mut CONWAY.iter();
    let mut entry_prime = 0;
    while entry_prime <= p {
        entry_prime += read_number(bytes)?;
        let entry_degree = read_number(bytes)?;
        let count = read_number(bytes)?;
        if entry_prime == p && entry_degree == degree {
            let g: Option<Vec<_>> = (0..count).map(|_| read_number(bytes)).collect();
            return Some(monic(degree, &g?));
        }
        for _ in 0..count {
            read_number(bytes)?;
        }
    }
    None
}

/// The rings GF(p)\[z\]/(z^(p^k − 1) − 1), for those k = 1, 2, … with p^k − 1 ≤ degree/2. A polynomial is not a unit in
/// ring k if it has an irreducible factor other than z whose degree divides k. A sparse polynomial is cheap to reduce
/// into these rings, since only its exponents change. Each k is below the degree, so an irreducible candidate is a unit
/// in all of them.
fn sieves(prime: &Zq, p: usize, degree: usize) -> Vec<Zq> {
    let mut rings = Vec::new();
    let mut size = p;
    while size - 1 <= degree / 2 {
        let period = size - 1;
        let mut modulus = monic(period, &[]);
        modulus[0] -= 1;
        rings.push(prime.on_modulus(modulus));
        size = size.saturating_mul(p);
    }
    rings
}

/// The coefficients of the g with this index, which are the digits of the index in the given base. The coefficient of
/// z^(degree − 1) is not a single digit: it is all that remains of the index, modulo p.
fn low_terms(index: usize, base: usize, p: usize, degree: usize) -> Vec<usize> {
    let mut g = Vec::new();
    let mut rest = index;
    while rest > 0 && g.len() < degree {
        let is_last = g.len() + 1 == degree;
        g.push(if is_last { rest % p } else { rest % base });
        rest /= base;
    }
    g
}

/// The field GF(p)\[z\]/(z^degree + g), if that polynomial is irreducible.
fn candidate(prime: &Zq, sieves: &[Zq], degree: usize, g: &[usize]) -> Result<Option<Zq>> {
    for ring in sieves {
        let low = ring.element(g.iter().map(|&c| Integer::from(c)).collect());
        let leading = ring.one().shifted(degree % ring.degree(), ring.degree());
        if !ring.is_unit(&ring.add(&low, &leading)) {
            return Ok(None);
        }
    }
    let field = prime.on_modulus(monic(degree, g));
    // For p = 2 products are cheap, so it pays to look for factors of higher degree before the full test. The bounds
    // are tuning constants, and do not change which modulus is found.
    let furthest = if *prime.p() == 2 { 512 } else { 128 };
    let bound = (degree / 8).min(furthest);
    let is_irreducible = field.has_no_small_factor(2 * sieves.len(), bound)? && field.is_field()?;
    Ok(is_irreducible.then_some(field))
}

/// The extension of the given degree of the prime field `prime`, with its default modulus.
pub fn default_field(prime: &Zq, degree: usize) -> Result<Zq> {
    // A larger prime may saturate, since p is only compared with, or used to reduce, much smaller numbers.
    let p = prime.p().to_usize().unwrap_or(usize::MAX);
    if let Some(modulus) = conway(p, degree) {
        return Ok(prime.on_modulus(modulus));
    }
    let base = p.min(LARGEST_BASE);
    let sieves = sieves(prime, p, degree);
    // Small candidates are not worth a second thread. Most large ones fail at once, so a batch must be long to give
    // each thread a full test; about one in `degree` is irreducible, so little of that work is in vain.
    let field_bits = degree * prime.p().significant_bits() as usize;
    let batch = if field_bits < 1000 { 1 } else { (degree / 8).max(16) };
    watch::stage("searching for a modulus", || {
        let mut first = 1;
        loop {
            watch::progress(first, first + degree)?;
            // Without a constant term, z is a factor.
            let indices: Vec<_> = (first..first + batch).filter(|index| index % base != 0).collect();
            let test = |&index: &usize| candidate(prime, &sieves, degree, &low_terms(index, base, p, degree));
            for outcome in watch::map(&indices, test) {
                if let Some(field) = outcome? {
                    return Ok(field);
                }
            }
            first += batch;
        }
    })
}
