//! The p-th power in GF(p)\[z\]/(f) for a small p and a sparse f, which needs no product of polynomials.
//!
//! In characteristic p, a(z)^p = a(z^p). Let f = z^d + Σ c·z^e. The polynomial a(z^p) is reduced from its highest term
//! down by z^d = −Σ c·z^e, at a cost of (p − 1)·d products of 32 bits for each term of f.

/// The prime p must be below this bound, so that a sum of 2^14 products of two residues is below 2^26. A coefficient
/// receives one such product for each term of f, so f must have fewer than 2^14 terms.
pub const PRIME_BOUND: u32 = 64;

/// a^p modulo f = z^d + Σ c·z^e for the pairs (e, c), where `a` has d coefficients.
pub fn power_p(a: &[u64], p: u32, terms: &[(usize, u32)]) -> Vec<u64> {
    let d = a.len();
    let mut power = vec![0u32; p as usize * d];
    for (slot, &c) in power.iter_mut().step_by(p as usize).zip(a) {
        *slot = c as u32;
    }

    // ⌊x·reciprocal / 2^32⌋ = ⌊x/p⌋ for any x below 2^26, since rounding up adds less than x/2^32 < 1/p to x/p.
    let reciprocal = (1u64 << 32).div_ceil(p.into());
    let residue = |x: u32| x - ((u64::from(x) * reciprocal) >> 32) as u32 * p;

    // Let `gap` be the distance from z^d to the next term of f. Removing one of the `gap` highest coefficients changes
    // none of the others, so they are removed together.
    let gap = d - terms.iter().map(|&(e, _)| e).max().unwrap_or(0);
    let mut top = power.len();
    while top > d {
        let bottom = (top - gap).max(d);
        let (low, leading) = power[..top].split_at_mut(bottom);
        for lead in leading.iter_mut() {
            *lead = residue(*lead);
        }
        for &(e, c) in terms {
            for (slot, lead) in low[bottom - d + e..].iter_mut().zip(&*leading) {
                *slot += lead * (p - c);
            }
        }
        top = bottom;
    }
    power[..d].iter().map(|&c| residue(c).into()).collect()
}
