//! Which of the examined primes the final search uses.
//!
//! A prime ℓ that leaves n possible residues of the trace divides the range to be searched by ℓ, and multiplies the
//! combinations of residues by n. An Elkies prime has n = 1, and always shortens the search. An Atkin prime has n > 1,
//! and shortens it only as long as the range exceeds about n. The search of `search.rs` then takes about the square
//! root of range times combinations.

use super::cost::SeaCosts;

/// An Atkin prime must save this many bits, since each term of the search has its own multiples to compute.
const LEAST_GAIN: f64 = 0.5;

/// The residues of the trace that one prime leaves. Either there is just one, or the list is closed under negation
/// modulo ℓ.
#[derive(Clone)]
pub struct TraceResidues {
    pub l: usize,
    pub traces: Vec<usize>,
}

impl TraceResidues {
    /// log ℓ/log n: the bits by which the prime divides the range, for each bit by which it multiplies the
    /// combinations. For an Elkies prime n = 1, and the quotient is +∞.
    fn quality(&self) -> f64 {
        (self.l as f64).ln() / (self.traces.len() as f64).ln()
    }
}

/// The size of a search. Both fields are logarithms to the base 2.
#[derive(Clone, Copy)]
struct SearchSize {
    /// The width of Hasse's interval over the product of the primes.
    range: f64,
    combinations: f64,
}

impl SearchSize {
    /// The size after one more prime is used.
    fn with(self, residues: &TraceResidues) -> Self {
        Self {
            range: self.range - (residues.l as f64).log2(),
            combinations: self.combinations + (residues.traces.len() as f64).log2(),
        }
    }

    /// log2 of combinations·(range + 1): the search runs a little past the ends of the interval.
    fn bits(self) -> f64 {
        self.combinations + self.range.max(0.0) + (1.0 + 2f64.powf(-self.range.abs())).log2()
    }
}

/// The primes that a search uses.
pub struct SearchPlan {
    pub residues: Vec<TraceResidues>,
    /// The bits of the number of traces that it tries.
    pub bits: f64,
}

impl SearchPlan {
    /// All the Elkies primes, and the best of the others while they pay.
    pub fn new(known: &[TraceResidues], costs: &SeaCosts) -> Self {
        let mut best_first = known.to_vec();
        best_first.sort_by(|a, b| b.quality().total_cmp(&a.quality()));
        let mut size = SearchSize { range: costs.bits, combinations: 0.0 };
        let mut residues = Vec::new();
        for next in best_first {
            let is_elkies = next.traces.len() == 1;
            if is_elkies || size.with(&next).bits() < size.bits() - LEAST_GAIN {
                size = size.with(&next);
                residues.push(next);
            }
        }
        Self { residues, bits: size.bits() }
    }

    /// The number of sums of points in the search. It is 2^0.7, a little over √2, times the square root of the number
    /// of traces.
    pub fn cost(&self) -> f64 {
        2f64.powf(self.bits / 2.0 + 0.7)
    }
}
