//! The modulus of a finite field whose user names none.
//!
//! `conway.bin` is Frank Lübeck's table of Conway polynomials. `tools/pack_conway.py` rebuilds it and
//! describes its format.

use crate::algebra::Zq;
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

/// The field of a degree over `prime`, on Conway's polynomial or else on the first irreducible z^d + g(z),
/// where the coefficients of g are the digits of 1, 2, 3, … in base min(p, 16).
pub fn default_field(prime: &Zq, degree: usize) -> Result<Zq> {
    let p = prime.p().to_usize().unwrap_or(usize::MAX);
    if let Some(modulus) = conway(p, degree) {
        return Ok(prime.on_modulus(modulus));
    }
    let base = p.min(LARGEST_BASE);
    watch::stage("searching for a modulus", || {
        let mut index = 0;
        loop {
            index += 1;
            watch::progress(index, index + degree)?;
            let rests = std::iter::successors(Some(index), |rest| Some(rest / base)).take(degree).enumerate();
            let digits = rests.map(|(k, rest)| if k + 1 < degree { rest % base } else { rest % p });
            let field = prime.on_modulus(digits.chain([1]).map(Integer::from));
            if index % base != 0 && field.has_no_small_factor((degree / 8).min(64))? && field.is_field()? {
                return Ok(field);
            }
        }
    })
}
