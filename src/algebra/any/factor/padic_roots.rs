//! The roots of a polynomial in a p-adic field with uniformizer π (Panayi 1995; Pauli and Roblot 2001).
//!
//! Divide f by a coefficient of least valuation, and reduce it mod π. Every integral root of f reduces to a root r of
//! that reduction. If r is a simple root, exactly one root of f reduces to it, and Newton's method finds that root. If
//! r is a multiple root, the search begins again with f(r + π·x), that is, on a smaller disc. Each such step loses
//! digits of precision, and when none are left the roots are reported as undecided.

use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{Error, Result, excerpt};
use crate::runtime::watch;

/// The roots centre + radius·x, where x is an integral root of `f`.
struct RootDisc {
    f: Vec<Element>,
    centre: Element,
    radius: Element,
}

/// A polynomial whose coefficients have the least valuation 0, and its reduction mod π.
struct PrimitivePart {
    f: Vec<Element>,
    reduction: Vec<Element>,
}

/// `f` divided by a coefficient of least valuation, unless the known digits do not determine the reduction of the
/// quotient.
fn primitive_part(ring: &AnyRing, f: &[Element]) -> Option<PrimitivePart> {
    let with_valuations = f.iter().filter_map(|c| Some((c, ring.valuation(c, None).ok()??)));
    let (content, _) = with_valuations.min_by(|(_, v), (_, w)| v.cmp(w))?;
    let f = Polys(ring.clone()).try_map(f, |c| ring.div(c, content)).ok()?;
    let reduction = Polys(ring.residue_field().ok()?.clone()).try_map(&f, |c| ring.reduce(c)).ok()?;
    Some(PrimitivePart { f, reduction })
}

/// The root of `f` that is congruent to x, which must be a simple root mod π.
fn newton(ring: &AnyRing, f: &[Element], derivative: &[Element], mut x: Element) -> Result<Element> {
    let polys = Polys(ring.clone());
    // Each step doubles the number of correct π-adic digits. With n digits in the ring, ⌊log₂ n⌋ + 1 steps therefore
    // suffice, and one more is taken.
    for _ in 0..ring.digits().ilog2() + 2 {
        watch::checkpoint()?;
        let step = ring.div(&polys.evaluate(f, &x), &polys.evaluate(derivative, &x))?;
        x = ring.sub(&x, &step);
    }
    Ok(x)
}

/// What a search has found.
struct DiscRoots {
    roots: Vec<Element>,
    /// Whether there are certainly no others.
    is_complete: bool,
}

/// The roots in a disc.
fn search(ring: &AnyRing, disc: RootDisc) -> Result<DiscRoots> {
    let polys = Polys(ring.clone());
    let field = ring.residue_field()?;
    let residues = Polys(field.clone());
    let pi = ring.uniformizer()?;
    let mut found = DiscRoots { roots: Vec::new(), is_complete: true };
    let mut pending = vec![disc];
    while let Some(RootDisc { f, centre, radius }) = pending.pop() {
        let part = if ring.is_zero(&radius) { None } else { primitive_part(ring, &f) };
        let Some(PrimitivePart { f, reduction }) = part else {
            found.is_complete = false;
            continue;
        };
        let derivative = polys.derivative(&f);
        let reduced_derivative = residues.derivative(&reduction);
        for residue in super::roots(field, &reduction)? {
            let r = ring.lift(&residue)?;
            if field.is_zero(&residues.evaluate(&reduced_derivative, &residue)) {
                pending.push(RootDisc {
                    f: polys.compose(&f, &vec![r.clone(), pi.clone()])?,
                    centre: formula!(ring: centre + radius*r),
                    radius: formula!(ring: radius*pi),
                });
            } else {
                let x = newton(ring, &f, &derivative, r)?;
                found.roots.push(formula!(ring: centre + radius*x));
            }
        }
    }
    Ok(found)
}

/// The distinct roots of `f` in the field of a p-adic ring.
pub fn roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let polys = Polys(ring.clone());
    // The power of x that divides f exactly gives the root 0, and is removed.
    let exact_zeros = f.iter().take_while(|c| ring.is_exact_zero(c)).count();
    let f = &f[exact_zeros..];
    let mut found = search(ring, RootDisc { f: f.to_vec(), centre: ring.zero(), radius: ring.one() })?;
    if exact_zeros > 0 {
        found.roots.insert(0, ring.zero());
    }

    // If the degree falls mod π, some roots are not integral. Their inverses are those roots of the reversed polynomial
    // x^(deg f)·f(1/x) that lie in the ideal (π).
    if primitive_part(ring, f).is_none_or(|part| part.reduction.len() < f.len()) {
        let pi = ring.uniformizer()?;
        let reversed = polys.compose(&polys.reverse(f, f.len() - 1), &vec![ring.zero(), pi.clone()])?;
        let inverses = search(ring, RootDisc { f: reversed, centre: ring.zero(), radius: pi })?;
        found.is_complete &= inverses.is_complete;
        for inverse in &inverses.roots {
            match ring.inv(inverse) {
                Ok(root) => found.roots.push(root),
                Err(_) => found.is_complete = false,
            }
        }
    }

    if found.is_complete {
        return Ok(found.roots);
    }
    let shown: Vec<_> = found.roots.iter().map(|root| excerpt(&ring.show(root))).collect();
    let what =
        format!("cannot decide all the roots, as some are too close or repeated; separated: [{}]", shown.join(", "));
    Err(Error::precision(what, ring.precision_cap().unwrap_or(0) + 1))
}
