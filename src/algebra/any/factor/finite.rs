//! Cantor and Zassenhaus: gcd(f, x^(q^k) − x) collects the factors of degree k, and random elements split it.

use super::{Factors, remove};
use crate::algebra::{AnyRing, Element, Polys, Quotient, Ring};
use crate::error::Result;
use crate::runtime::{Rng, watch};
use rug::Integer;
use rug::ops::Pow;

/// The factors of `g`, which are distinct and all have degree k.
fn split(field: &AnyRing, g: Vec<Element>, k: usize, q: &Integer) -> Result<Vec<Vec<Element>>> {
    let (polys, size, mut rng) = (Polys(field.clone()), q.clone().pow(k as u32), Rng::new(0));
    let (mut pending, mut found) = (vec![g], Vec::new());
    while let Some(g) = pending.pop() {
        watch::checkpoint()?;
        if g.len() <= k + 1 {
            found.extend((g.len() > 1).then_some(g));
            continue;
        }
        let ring = Quotient::new(field.clone(), g.clone())?;
        let a = polys.try_map(&g[1..], |_| field.random(&mut rng))?;
        // In each residue field this is zero for half the elements: a character less 1, or a trace.
        let test = match q.is_odd() {
            true => ring.sub(&ring.pow(&a, &(size.clone() >> 1))?, &ring.one()),
            false => (2..size.significant_bits())
                .try_fold(a.clone(), |sum, _| watch::checkpoint().map(|()| ring.add(&ring.square(&sum), &a)))?,
        };
        let part = polys.gcd(&g, &test)?;
        pending.extend([polys.quotient(&g, &part)?, part]);
    }
    Ok(found)
}

/// The factors of a monic `f` whose degree is at most `bound`.
pub fn factor(field: &AnyRing, mut f: Vec<Element>, bound: usize) -> Result<Factors> {
    let (polys, q) = (Polys(field.clone()), field.cardinality().unwrap_or_default());
    let (mut factors, mut power) = (Vec::new(), polys.monomial(1));
    for k in 1..=bound {
        if 2 * k >= f.len() {
            factors.extend((f.len() > 1).then_some((f, 1)));
            break;
        }
        watch::progress(2 * k, f.len())?;
        let ring = Quotient::new(field.clone(), f.clone())?;
        power = ring.pow(&ring.reduce(power), &q)?;
        for g in split(field, polys.gcd(&f, &polys.sub(&power, &polys.monomial(1)))?, k, &q)? {
            let exponent = remove(&polys, &mut f, &g)?;
            factors.push((g, exponent));
        }
    }
    Ok(factors)
}
