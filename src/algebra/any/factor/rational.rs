//! Zassenhaus: factor modulo a prime, lift past Mignotte's bound, and try products of the lifts.

use super::finite;
use crate::algebra::integer::{Integers, clear_denominators};
use crate::algebra::padic::hensel;
use crate::algebra::{AnyRing, Element, Polys, Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;
use rug::{Integer, Rational};

/// The primes that are tried for the fewest factors.
const TRIES: usize = 5;

fn integral(f: &[Element]) -> Vec<Integer> {
    clear_denominators(&f.iter().map(|c| AnyRing::rationals().lift_to_rational(c)).collect::<Vec<_>>()).0
}

/// GF(p) and the monic reduction of `f`, if that keeps its degree and has no repeated factor.
fn good_reduction(f: &[Integer], p: &Integer) -> Result<Option<(AnyRing, Vec<Element>)>> {
    let polys = Polys(AnyRing::prime_field(p)?);
    let reduction = polys.map(f, |c| polys.0.integer(c));
    let is_good = reduction.len() == f.len() && polys.gcd(&reduction, &polys.derivative(&reduction))?.len() == 1;
    Ok(if is_good { Some((polys.0.clone(), polys.monic(&reduction)?)) } else { None })
}

/// Whether one reduction shows that `f` has no repeated factor.
pub fn is_plainly_squarefree(f: &[Element]) -> Result<bool> {
    Ok(good_reduction(&integral(f), &Integer::from(i32::MAX))?.is_some())
}

/// Steps to the next subset of 0..total with as many members.
fn advance(subset: &mut [usize], total: usize) -> bool {
    let size = subset.len();
    let Some(at) = (0..size).rfind(|&i| subset[i] + size - i < total) else { return false };
    let first = subset[at] + 1;
    subset[at..].iter_mut().zip(first..).for_each(|(member, value)| *member = value);
    true
}

/// The primitive factor of `f` that is the product of some lifts, and its cofactor.
fn try_product(ring: &Zq, f: &[Integer], lifts: &[&Vec<Packed>]) -> Option<[Vec<Integer>; 2]> {
    let (polys, lead) = (Polys(ring.clone()), &f[f.len() - 1]);
    let constant = lifts.iter().fold(lead.clone(), |product, lift| ring.n().balanced(product * lift[0].get(0)));
    if !Integer::from(lead * &f[0]).is_divisible(&constant) {
        return None;
    }
    let product = lifts.iter().fold(polys.integer(lead), |product, lift| polys.mul(&product, lift));
    let g: Vec<_> = product.iter().map(|c| ring.n().balanced(c.get(0))).collect();
    let content = g.iter().fold(Integer::new(), |content, c| content.gcd(c));
    let g = Polys(Integers).unscale(&g, &content).ok()?;
    Some([Polys(Integers).div(&f.to_vec(), &g).ok()?, g])
}

/// The factors of a monic `f` without repeated ones.
pub fn factor(f: &[Element]) -> Result<Vec<Vec<Element>>> {
    let (mut f, mut p, mut choices) = (integral(f), Integer::from(2), Vec::new());
    while choices.len() < TRIES {
        p.next_prime_mut();
        if let Some((field, reduction)) = good_reduction(&f, &p)? {
            choices.push((finite::factor(&field, reduction, usize::MAX)?, p.clone()));
        }
    }
    choices.sort_by_key(|choice| choice.0.len());
    let (residues, p) = choices.swap_remove(0);
    let height = f.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let bits = height + f[f.len() - 1].significant_bits() + 2 * f.len() as u32;
    let ring = Zq::prime(p.clone(), bits / (p.significant_bits() - 1) + 1);
    let plain = Polys(ring.clone()).map(&f, |c| ring.integer(c));
    let lift = |g: &[Element]| {
        hensel::lift_factor_of(&ring, &plain, &g.iter().map(|c| c.packed().clone()).collect::<Vec<_>>())
    };
    let mut lifts = residues.iter().filter(|_| residues.len() > 1).map(|g| lift(&g.0)).collect::<Result<Vec<_>>>()?;
    let (mut found, mut subset) = (Vec::new(), vec![0]);
    while 2 * subset.len() <= lifts.len() {
        watch::checkpoint()?;
        if let Some([rest, g]) = try_product(&ring, &f, &subset.iter().map(|&i| &lifts[i]).collect::<Vec<_>>()) {
            subset.iter().rev().for_each(|&i| drop(lifts.remove(i)));
            (f, subset) = (rest, (0..subset.len()).collect());
            found.push(g);
        } else if !advance(&mut subset, lifts.len()) {
            subset = (0..=subset.len()).collect();
        }
    }
    found.push(f);
    Ok(found.iter().map(|g| g.iter().map(|c| Rational::from((c, &g[g.len() - 1])).into()).collect()).collect())
}
