//! The modulus of a finite field whose user names none.
//!
//! `conway.bin` is Frank Lübeck's table of Conway polynomials. `tools/pack_conway.py` rebuilds it and
//! describes its format.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

static CONWAY: &[u8] = include_bytes!("conway.bin");

/// The base in which candidates are counted, for large p.
const LARGEST_BASE: usize = 16;

/// The coefficients of Conway's polynomial, if the table has it.
fn conway(p: usize, degree: usize) -> Option<Vec<Integer>> {
    let mut bytes = CONWAY.iter();
    let mut next = || {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = *bytes.next()?;
            (value, shift) = (value | usize::from(byte & 127) << shift, shift + 7);
            if byte < 128 {
                return Some(value);
            }
        }
    };
    let mut prime = 0;
    while prime <= p {
        prime += next()?;
        let (found, stored) = ((prime, next()?) == (p, degree), next()?);
        let low = (0..stored).filter_map(|_| next());
        if found {
            return Some(low.chain(std::iter::repeat(0)).take(degree).chain([1]).map(Integer::from).collect());
        }
        low.for_each(drop);
    }
    None
}

/// The rings modulo z^(p^k − 1) − 1 that are much smaller than the field. A polynomial is no unit in one of them if it
/// has a factor whose degree divides k, and a sparse one is reduced there at no cost.
fn sieves(prime: &Zq, p: usize, degree: usize) -> Vec<Zq> {
    let periods = std::iter::successors(Some(p), |size| size.checked_mul(p)).map(|size| size - 1);
    let cycle = |period| prime.on_modulus((0..=period).map(|k| (i32::from(k == period) - i32::from(k == 0)).into()));
    periods.take_while(|&period| period <= degree / 2).map(cycle).collect()
}

/// The field on z^degree + g, if that is irreducible.
fn candidate(prime: &Zq, sieves: &[Zq], degree: usize, g: &[usize]) -> Result<Option<Zq>> {
    let low = || g.iter().map(|&c| Integer::from(c));
    for ring in sieves {
        let class =
            ring.add(&ring.element(low().collect()), &ring.one().shifted(degree % ring.degree(), ring.degree()));
        if !ring.is_unit(&class) {
            return Ok(None);
        }
    }
    let field = prime.on_modulus(low().chain(std::iter::repeat(Integer::new())).take(degree).chain([1.into()]));
    // Products of packed bits are cheap, so it pays to look further there before the full test.
    let bound = (degree / 8).min(if *prime.p() == 2 { 512 } else { 128 });
    let is_irreducible = field.has_no_small_factor(2 * sieves.len(), bound)? && field.is_field()?;
    Ok(is_irreducible.then_some(field))
}

/// The field of a degree over `prime`, on Conway's polynomial or else on the first irreducible z^d + g(z),
/// where the coefficients of g are the digits of 1, 2, 3, … in base min(p, 16).
pub fn default_field(prime: &Zq, degree: usize) -> Result<Zq> {
    let p = prime.p().to_usize().unwrap_or(usize::MAX);
    if let Some(modulus) = conway(p, degree) {
        return Ok(prime.on_modulus(modulus));
    }
    let (base, sieves) = (p.min(LARGEST_BASE), sieves(prime, p, degree));
    let digits = |index: usize| {
        let rests = std::iter::successors(Some(index), |rest| Some(rest / base)).take_while(|&rest| rest > 0);
        rests
            .take(degree)
            .enumerate()
            .map(|(k, rest)| if k + 1 < degree { rest % base } else { rest % p })
            .collect::<Vec<_>>()
    };
    // Small candidates are not worth a second thread. Most large ones fail at once, so a batch must be long to give
    // each thread a full test; about one in `degree` is irreducible, so little of that work is in vain.
    let batch = if degree * (prime.p().significant_bits() as usize) < 1000 { 1 } else { (degree / 8).max(16) };
    watch::stage("searching for a modulus", || {
        let mut first = 1;
        loop {
            watch::progress(first, first + degree)?;
            let indices: Vec<_> = (first..first + batch).filter(|index| index % base != 0).collect();
            let fields = watch::map(&indices, |&index| candidate(prime, &sieves, degree, &digits(index)));
            if let Some(found) = fields.into_iter().find_map(Result::transpose) {
                return found;
            }
            first += batch;
        }
    })
}
