//! The p-th power modulo a sparse polynomial over a small prime field, which needs no product.

/// The primes are below this, so that sums of a few hundred products fit 32 bits.
pub const PRIME_BOUND: u32 = 64;

/// a^p = a(z^p) modulo z^d + Σ c·z^e for the pairs (e, c), where `a` has d coefficients.
pub fn power_p(a: &[u64], p: u32, terms: &[(usize, u32)]) -> Vec<u64> {
    let (d, step) = (a.len(), p as usize);
    let mut spread = vec![0u32; step * d];
    spread.iter_mut().step_by(step).zip(a).for_each(|(slot, &c)| *slot = c as u32);
    // A run of leading coefficients that fits the gap below z^d does not feed itself.
    let gap = d - terms.iter().map(|term| term.0).max().unwrap_or(0);
    // ⌊c·reciprocal / 2^32⌋ is the quotient by p of any c below 2^26.
    let reciprocal = (1u64 << 32).div_ceil(p.into());
    let residue = |c: u32| c - ((u64::from(c) * reciprocal) >> 32) as u32 * p;
    let mut top = spread.len();
    while top > d {
        let bottom = (top - gap).max(d);
        let (low, run) = spread[..top].split_at_mut(bottom);
        run.iter_mut().for_each(|c| *c = residue(*c));
        for &(e, c) in terms {
            low[bottom - d + e..].iter_mut().zip(&*run).for_each(|(slot, lead)| *slot += lead * (p - c));
        }
        top = bottom;
    }
    spread[..d].iter().map(|&c| residue(c).into()).collect()
}
