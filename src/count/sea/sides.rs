//! The traces t that have the residues of a plan (`plan.rs`), written as t = g ± b. The integer g comes from one list,
//! the giants, and b from another, the babies. These two lists are the sides of the search.
//!
//! Let W be the product of the primes ℓ_i. By the Chinese remainder theorem
//!
//! ```text
//! t/W = Σ c_i/ℓ_i + z,        c_i ≡ t·(W/ℓ_i)^−1 mod ℓ_i,
//! ```
//!
//! for an integer z, where each c_i has one value for each possible residue of t modulo ℓ_i. The terms and the range of
//! z are shared between two sides of about equal size. Each side keeps its sum of fractions within 1/2 of zero, so that
//! z need hardly pass Hasse's interval. A prime that leaves several residues leaves −t with each t, and the babies have
//! only such terms. So their values are symmetric about zero, and only about half of them are listed.

use super::plan::{SearchPlan, TraceResidues};
use rug::{Integer, Rational};

/// The terms are few and have many values each, so they cannot be shared evenly. The number of babies may exceed its
/// ideal value by this factor.
const SLACK: f64 = 1.3;

/// A margin for the rounding of the fractions, which are doubles.
const ROUNDING: f64 = 0.001;

/// The values that one term c/ℓ can have.
pub struct CrtTerm {
    pub l: usize,
    /// Each is in [0, ℓ).
    pub numerators: Vec<i64>,
}

impl CrtTerm {
    fn new(TraceResidues { l, traces }: &TraceResidues, w: &Integer) -> Self {
        let cofactor = w.clone() / l;
        // The inverse is reduced modulo ℓ, so it fits.
        let inverse = cofactor.invert(&(*l).into()).expect("W is a product of distinct primes").to_usize_wrapping();
        Self { l: *l, numerators: traces.iter().map(|t| (t * inverse % l) as i64).collect() }
    }
}

/// The values fixed + W·(Σ c/ℓ + z) of one side.
pub struct SearchSide {
    /// The part that all values share. Its absolute value is at most W/2.
    pub fixed: Integer,
    pub terms: Vec<CrtTerm>,
    /// z is one of `z_count` integers from `z_first` on, in steps of `z_step`.
    pub z_first: i64,
    pub z_step: i64,
    pub z_count: usize,
    /// A value v with |v/W| above this bound cannot be part of a trace.
    pub reach: f64,
}

impl SearchSide {
    /// The z of a number below `z_count`.
    pub fn z(&self, number: usize) -> i64 {
        self.z_first + self.z_step * number as i64
    }
}

/// Every possible trace is a giant plus or minus a baby.
pub struct SearchSides {
    pub w: Integer,
    pub babies: SearchSide,
    pub giants: SearchSide,
}

impl SearchSides {
    /// The sides for the traces of size at most `bound`.
    pub fn new(plan: &SearchPlan, bound: &Integer) -> Self {
        let w: Integer = plan.residues.iter().map(|residues| Integer::from(residues.l)).product();
        // The terms with one value go to the giants, as a constant.
        let mut known = Integer::new();
        let mut open = Vec::new();
        for residues in &plan.residues {
            let term = CrtTerm::new(residues, &w);
            match term.numerators[..] {
                [only] => known += w.clone() / term.l * only,
                _ => open.push(term),
            }
        }
        let (_, fixed) = known.div_rem_round(w.clone());

        // |t/W| ≤ width, and the fractions of the two sides add up to at most 1.
        let width = Rational::from((bound, &w)).to_f64();
        let largest_z = (width + 1.0 + ROUNDING) as i64;
        let combinations: f64 = open.iter().map(|term| term.numerators.len() as f64).product();
        // The number of babies, with both signs, that makes the two lists equally long.
        let ideal = (2.0 * combinations * (2.0 * width + 1.0)).sqrt();

        open.sort_by_key(|term| std::cmp::Reverse(term.numerators.len()));
        let mut baby_terms = Vec::new();
        let mut giant_terms = Vec::new();
        let mut baby_sums = 1;
        for term in open {
            if (baby_sums * term.numerators.len()) as f64 <= SLACK * ideal {
                baby_sums *= term.numerators.len();
                baby_terms.push(term);
            } else {
                giant_terms.push(term);
            }
        }

        // The babies take the z with |z| ≤ half, and list those that are not negative.
        let half = ((ideal / baby_sums as f64 / 2.0) as i64).min(largest_z);
        if half == 0
            && let Some(CrtTerm { l, numerators }) = baby_terms.first_mut()
        {
            // z is always 0, so the symmetry is used on the first term instead: only its numerators below ℓ/2 are kept.
            numerators.retain(|&c| 2 * c < *l as i64);
        }
        let babies = SearchSide {
            fixed: Integer::new(),
            terms: baby_terms,
            z_first: 0,
            z_step: 1,
            z_count: half as usize + 1,
            reach: f64::INFINITY,
        };
        let stride = 2 * half + 1;
        let giants = SearchSide {
            fixed,
            terms: giant_terms,
            z_first: half - largest_z,
            z_step: stride,
            z_count: ((2 * largest_z + 1) as usize).div_ceil(stride as usize),
            reach: width + half as f64 + 0.5 + ROUNDING,
        };
        Self { w, babies, giants }
    }
}
