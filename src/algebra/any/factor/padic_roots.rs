//! Panayi: a simple root mod π lifts by Newton's method, and a multiple one r is split by x → r + π·x.

use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{Error, Result, excerpt};
use crate::runtime::watch;

/// A search for the roots `origin + scale·x`, where x is an integral root of `f`.
struct Disc {
    f: Vec<Element>,
    origin: Element,
    scale: Element,
}

/// `f` over a coefficient of least valuation, and the reduction of that, unless digits are lacking.
fn normalise(ring: &AnyRing, f: &[Element]) -> Option<[Vec<Element>; 2]> {
    let known = f.iter().filter_map(|c| Some((ring.valuation(c, None).ok()??, c)));
    let pivot = known.min_by(|a, b| a.0.cmp(&b.0))?.1;
    let f = Polys(ring.clone()).try_map(f, |c| ring.div(c, pivot)).ok()?;
    let reduction = Polys(ring.residue_field().ok()?.clone()).try_map(&f, |c| ring.reduce(c)).ok()?;
    Some([f, reduction])
}

/// Adds the roots in a disc to `found`, and says whether it has decided all of the disc.
fn search(ring: &AnyRing, disc: Disc, found: &mut Vec<Element>) -> Result<bool> {
    let (polys, residues) = (Polys(ring.clone()), Polys(ring.residue_field()?.clone()));
    let (pi, mut pending, mut decided) = (ring.uniformizer()?, vec![disc], true);
    while let Some(Disc { f, origin, scale }) = pending.pop() {
        let Some([f, reduction]) = normalise(ring, &f).filter(|_| !ring.is_zero(&scale)) else {
            decided = false;
            continue;
        };
        let (slope, reduced_slope) = (polys.derivative(&f), residues.derivative(&reduction));
        for residue in super::roots(&residues.0, &reduction)? {
            let mut x = ring.lift(&residue)?;
            let place = |x: &Element| ring.add(&origin, &ring.mul(&scale, x));
            if residues.0.is_zero(&residues.evaluate(&reduced_slope, &residue)) {
                let f = polys.compose(&f, &vec![x.clone(), pi.clone()])?;
                pending.push(Disc { f, origin: place(&x), scale: ring.mul(&scale, &pi) });
                continue;
            }
            for _ in 0..=ring.digits().ilog2() + 1 {
                watch::checkpoint()?;
                x = ring.sub(&x, &ring.div(&polys.evaluate(&f, &x), &polys.evaluate(&slope, &x))?);
            }
            found.push(place(&x));
        }
    }
    Ok(decided)
}

/// The distinct roots of `f` in the field of a p-adic ring.
pub fn roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let (polys, pi) = (Polys(ring.clone()), ring.uniformizer()?);
    let zeros = f.iter().take_while(|c| ring.is_exact_zero(c)).count();
    let (f, mut found) = (&f[zeros..], Vec::from_iter((zeros > 0).then(|| ring.zero())));
    let mut decided = search(ring, Disc { f: f.to_vec(), origin: ring.zero(), scale: ring.one() }, &mut found)?;
    // The roots that are not integral are the inverses of the reversed polynomial's roots in the maximal ideal.
    if normalise(ring, f).is_none_or(|[_, reduction]| reduction.len() < f.len()) {
        let reversed = polys.compose(&polys.reverse(f, f.len() - 1), &vec![ring.zero(), pi.clone()])?;
        let mut small = Vec::new();
        decided &= search(ring, Disc { f: reversed, origin: ring.zero(), scale: pi }, &mut small)?;
        for root in small {
            decided &= ring.inv(&root).map(|root| found.push(root)).is_ok();
        }
    }
    if decided {
        return Ok(found);
    }
    let shown: Vec<_> = found.iter().map(|root| excerpt(&ring.show(root))).collect();
    let what =
        format!("cannot decide all the roots, as some are too close or repeated; separated: [{}]", shown.join(", "));
    Err(Error::precision(what, ring.precision_cap().unwrap_or(0) + 1))
}
