//! What the primes have told, and what it would cost to go on or to search. The unit of cost is one sum of points.

use crate::algebra::{Field, FiniteField};

/// An Atkin prime repays its place in the search if it has fewer than ℓ to this power of traces.
const USEFUL: f64 = 0.62;

/// The traces that one prime leaves. They are one, or they hold the negative of each.
#[derive(Clone)]
pub struct Residue {
    pub l: usize,
    pub traces: Vec<usize>,
}

impl Residue {
    /// The bits that it tells for each that it leaves to search.
    fn quality(&self) -> f64 {
        (self.l as f64).ln() / (self.traces.len() as f64).ln()
    }
}

/// The costs in one field.
pub struct Costs {
    /// The bits of the width of Hasse's interval.
    pub bits: f64,
    /// The products in x^q.
    chain: f64,
    /// The entries of the kernel that a coefficient takes.
    width: f64,
    /// The largest ℓ of an average count.
    pub usual: f64,
}

impl Costs {
    pub fn new(field: &FiniteField) -> Self {
        let (p_bits, d) =
            (field.p().to_f64_exp().0.log2() + f64::from(field.p().significant_bits()), field.degree() as f64);
        let (bits, width) = (p_bits * d / 2.0 + 2.0, d * (p_bits / 52.0).ceil());
        let mut costs = Self { bits, chain: p_bits + (d - 1.0) * p_bits.min(8.0 + width), width, usual: bits };
        // Half the primes are Elkies's, and the search does the work of nearly twice its bits.
        costs.usual = (1.39 * (bits - 3.4 * costs.prime(bits as usize).log2())).max(0.3 * bits) + 5.0;
        costs
    }

    /// A product modulo the polynomial of ℓ.
    fn product(&self, l: usize) -> f64 {
        0.55 * l as f64 + 6.0
    }

    /// All the work on one prime, on average.
    pub fn prime(&self, l: usize) -> f64 {
        (1.45 * self.chain + 40.0) * self.product(l) + (l * l) as f64 / 4.0 + 300.0
    }

    /// Finding the order of Frobenius at an Atkin prime, if it is at most `bound`.
    pub fn order(&self, l: usize, bound: usize) -> f64 {
        let (uses, linear) = ((bound as f64).sqrt(), l as f64 * self.width / 200.0);
        2.0 * (2.0 * (l as f64 * uses).sqrt() + uses * linear) * self.product(l)
    }

    /// The work on further primes that it saves to know that an Atkin prime leaves only `count` traces.
    pub fn worth(&self, l: usize, count: usize) -> f64 {
        let bits = (l as f64).log2() - (count as f64).log2() / USEFUL;
        bits.max(0.0) * 2.0 * self.prime(self.usual as usize) / self.usual.log2()
    }

    /// A whole count.
    pub fn total(&self) -> f64 {
        self.prime(self.usual as usize) * (0.6 * self.usual / self.usual.ln() + 2.0)
    }
}

/// The primes that a search uses.
pub struct Plan {
    pub residues: Vec<Residue>,
    /// The bits of the number of traces that it tries.
    pub bits: f64,
}

impl Plan {
    /// The plan with the fewest traces to try: all the Elkies primes, and the best of the others while they pay.
    pub fn new(known: &[Residue], costs: &Costs) -> Self {
        let mut sorted = known.to_vec();
        sorted.sort_by(|a, b| b.quality().total_cmp(&a.quality()));
        let (mut range, mut choices, mut residues) = (costs.bits, 0.0, Vec::new());
        // The search runs a little past the ends of the interval.
        let total = |range: f64, choices: f64| choices + range.max(0.0) + (1.0 + 2f64.powf(-range.abs())).log2();
        for residue in sorted {
            let next = (range - (residue.l as f64).log2(), choices + (residue.traces.len() as f64).log2());
            if residue.traces.len() == 1 || total(next.0, next.1) < total(range, choices) - 0.5 {
                (range, choices) = next;
                residues.push(residue);
            }
        }
        Self { residues, bits: total(range, choices) }
    }

    /// The cost of the search.
    pub fn cost(&self) -> f64 {
        2f64.powf(self.bits / 2.0 + 0.7)
    }
}
