//! Harley's method for the equation δ = e + L(δ) in an unknown δ (Harley 2002). The map L is linear over Z_p. Either L
//! is 0 mod p, or the caller supplies a way to solve the equation mod p.
//!
//! Write δ = δ_0 + p^k·δ_1, with k half the digits, rounded up. Then
//!
//! ```text
//! δ_0 = e + L(δ_0)  mod p^k,        δ_1 = (e + L(δ_0) − δ_0)/p^k + L(δ_1)  mod p^k.
//! ```
//!
//! Both equations have the original form, at half the precision. So m digits cost about log2(m) times as much as one
//! evaluation of L at m digits, and most calls are at a precision of a few bits. `newton.rs`, `teichmuller.rs` and
//! `hilbert90.rs` each have their own L.
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits; `pad`
//! appends zero digits to a value of lower precision; `shift_up(a, k)` and `shift_down(a, k)` are a·p^k and a/p^k;
//! `n()` is the arithmetic of plain vectors and polynomials modulo the same power of p.

use crate::algebra::Zq;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;

/// A map that is linear over Z_p, at one precision.
pub type ZpLinearMap = Box<dyn Fn(&Packed) -> Result<Packed> + Send>;

/// Whether this ring is a leaf: the recursion ends in it, because fewer digits would make a product no cheaper. In a
/// leaf, if L is 0 mod p, the iteration δ ← e + L(δ) gains one digit at a time.
pub fn is_leaf(ring: &Zq) -> bool {
    ring.precision() <= 2 || ring.n().is_short()
}

/// The number of bits by which the entries of an argument of L are shorter than a general residue of the ring. In a
/// ring that is not a leaf, L is applied only to δ_0, which has half the digits.
pub fn saved_bits(ring: &Zq) -> f64 {
    if is_leaf(ring) { 0.0 } else { f64::from(ring.precision() / 2) * ring.p().to_f64().log2() }
}

/// The map L at increasing precisions, which are called levels. Each step of Newton's method adds a level, and the
/// lower levels remain valid.
#[derive(Default)]
pub struct HarleySolver {
    levels: Vec<HarleyLevel>,
    /// The map from e to δ mod p, unless L is 0 there.
    solve_mod_p: Option<ZpLinearMap>,
}

struct HarleyLevel {
    ring: Zq,
    l: ZpLinearMap,
}

impl HarleySolver {
    /// For an L that is not 0 mod p.
    pub fn with_solution_mod_p(solve_mod_p: ZpLinearMap) -> Self {
        Self { levels: Vec::new(), solve_mod_p: Some(solve_mod_p) }
    }

    /// Adds L in the next ring. The first ring has one digit, and each ring has half the digits of the next, rounded
    /// up, as `newton_precisions` gives them. With fewer, δ_1 would not fit in the lower ring; with more, δ_0 would be
    /// longer than [`saved_bits`] says.
    pub fn push(&mut self, ring: &Zq, l: ZpLinearMap) {
        self.levels.push(HarleyLevel { ring: ring.clone(), l });
    }

    /// δ in the last ring, right to at least `digits` digits. That ring must have so many.
    pub fn solve(&self, e: &Packed, digits: u32) -> Result<Packed> {
        self.solve_at(self.levels.len() - 1, e, digits)
    }

    fn solve_at(&self, level: usize, e: &Packed, digits: u32) -> Result<Packed> {
        let HarleyLevel { ring, l } = &self.levels[level];
        let n = ring.n();
        watch::checkpoint()?;
        match &self.solve_mod_p {
            Some(solve) if level == 0 => return solve(e),
            None if is_leaf(ring) => {
                let mut delta = e.clone();
                for _ in 1..digits {
                    delta = n.add(e, &l(&delta)?);
                }
                return Ok(delta);
            }
            _ => {}
        }
        let half = &self.levels[level - 1].ring;
        let k = half.precision();
        let delta_0 = ring.pad(&self.solve_at(level - 1, &half.cast(e), k.min(digits))?);
        if digits <= k {
            return Ok(delta_0);
        }
        let e_1 = half.shift_down(&formula!(n: e + l(&delta_0)? - delta_0), k);
        let delta_1 = self.solve_at(level - 1, &e_1, digits - k)?;
        Ok(n.add(&delta_0, &ring.shift_up(&delta_1, k)))
    }
}
