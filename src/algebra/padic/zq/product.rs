//! Products in Z_q, and the reduction modulo its modulus f.

use super::Zq;
use crate::algebra::padic::series;
use crate::kernel::binary::{self, BinaryRing};
use crate::kernel::{Matrix, Modulus, Operand, Packed, Plan};

/// Up to this degree, a table of z^(d+i) mod f reduces faster than two more products.
const TABLE_DEGREE: usize = 40;

/// Up to this degree, the coefficients of a long polynomial are reduced side by side.
const ACROSS_DEGREE: usize = 6;

/// The plan of a level's products.
#[derive(Debug)]
pub(super) enum Multiplication {
    /// The plan reduces by a sparse modulus while the product is still in residues.
    Sparse(Plan),
    General(Plan),
}

/// How a product of 2d − 1 coefficients is reduced.
#[derive(Debug)]
pub(super) enum Folding {
    Table(Matrix),
    Barrett(Barrett),
}

/// The remainder modulo f of a product, on kept transforms.
#[derive(Debug)]
pub(super) struct Barrett {
    /// ⌊z^(2d − 2) / f⌋.
    reciprocal: (Plan, Operand),
    /// f modulo z^period − 1: only the low half of quotient·f is unknown.
    modulus: (Plan, Operand),
    period: usize,
}

impl Barrett {
    fn new(ring: &Zq) -> Self {
        let (n, d) = (ring.n(), ring.degree());
        let prepare = |plan: Plan, a: &Packed| {
            let operand = plan.operand(a);
            (plan, operand)
        };
        let reciprocal = prepare(Plan::new(n, 2 * d - 3, d - 1), &ring.reciprocal().slice(0..d - 1).reversed());
        let period = if reciprocal.0.is_plain() { 2 * d - 1 } else { Plan::cycle(d).min(2 * d - 1) };
        Self {
            reciprocal,
            modulus: prepare(Plan::new(n, period, d - 1), &n.wrap(ring.modulus(), period.min(d + 1))),
            period,
        }
    }

    fn remainder(&self, n: &Modulus, a: &Packed, d: usize) -> Packed {
        let times = |(plan, kept): &(Plan, Operand), b: &Packed, range| plan.sum(n, &[(kept, &plan.operand(b))], range);
        let quotient = times(&self.reciprocal, &a.slice(d..2 * d - 1), d - 2..2 * d - 3);
        let mut low = a.slice(0..d);
        if a.len() > self.period {
            low = n.add(&low, &a.slice(self.period..self.period + d));
        }
        n.sub(&low, &times(&self.modulus, &quotient, 0..d))
    }
}

impl Zq {
    fn multiplication(&self) -> &Multiplication {
        self.level.multiplication.get_or_init(|| {
            match self.tower.sparse.as_ref().and_then(|sparse| Plan::sparse(self.n(), sparse)) {
                Some(plan) => Multiplication::Sparse(plan),
                None => Multiplication::General(Plan::new(self.n(), 2 * self.degree() - 1, self.degree())),
            }
        })
    }

    fn folding(&self) -> &Folding {
        let (n, degree) = (self.n(), self.degree());
        self.level.folding.get_or_init(|| {
            if degree > TABLE_DEGREE {
                return Folding::Barrett(Barrett::new(self));
            }
            let (mut table, first) = (Matrix::new(n, degree - 1, degree), n.neg(&self.modulus().slice(0..degree)));
            let mut row = first.clone();
            for i in 0..degree - 1 {
                table.set_row(i, &row);
                row = n.add(&row.shifted(1, degree), &n.scale(&first, &row.get(degree - 1)));
            }
            Folding::Table(table)
        })
    }

    /// The class of a polynomial with 2d − 1 coefficients.
    pub(super) fn fold(&self, a: Packed) -> Packed {
        let (n, degree) = (self.n(), self.degree());
        if degree == 1 {
            return a;
        }
        match self.folding() {
            Folding::Table(table) => n.add(&a.slice(0..degree), &table.combine(n, &a, degree..a.len())),
            Folding::Barrett(barrett) => barrett.remainder(n, &a, degree),
        }
    }

    /// The classes of the runs of 2d − 1 coefficients in `a`.
    pub(super) fn fold_each(&self, a: &Packed) -> Vec<Packed> {
        let (n, d, stride) = (self.n(), self.degree(), 2 * self.degree() - 1);
        let count = a.len() / stride;
        if d > ACROSS_DEGREE || count < 16 * d {
            return (0..count).map(|i| self.fold(a.slice(i * stride..(i + 1) * stride))).collect();
        }
        // Long division, with each step on one coefficient of all the runs.
        let mut columns: Vec<_> = (0..stride).map(|k| a.section(stride, k)).collect();
        for top in (d..stride).rev() {
            for (k, c) in self.modulus().integers().take(d).enumerate().filter(|term| term.1 != 0) {
                columns[top - d + k] = n.sub(&columns[top - d + k], &n.scale(&columns[top], &c));
            }
        }
        let mut flat = n.zeros(d * count);
        columns[..d].iter().enumerate().for_each(|(k, column)| flat.copy_from(k * count, column, 0..count));
        (0..count).map(|i| flat.gather(d, |k| k * count + i)).collect()
    }

    /// The class of a polynomial of any length.
    pub fn reduce(&self, a: &Packed) -> Packed {
        let (n, degree) = (self.n(), self.degree());
        if degree == 1 {
            let root = -self.modulus().get(0);
            return n.pack(1, a.integers().rev().reduce(|value, c| n.residue(value * &root + c)));
        }
        let mut start = a.used().saturating_sub(degree).next_multiple_of(degree - 1);
        let mut rest = a.slice(start..start + degree);
        while start > 0 {
            start -= degree - 1;
            rest = self.fold(series::join(&a.slice(start..start + degree - 1), &rest));
        }
        rest
    }

    /// An element made ready for several products.
    pub fn operand(&self, a: &Packed) -> Operand {
        let (Multiplication::Sparse(plan) | Multiplication::General(plan)) = self.multiplication();
        plan.operand(a)
    }

    /// The product of two prepared elements.
    pub fn product(&self, a: &Operand, b: &Operand) -> Packed {
        match (self.multiplication(), &self.tower.sparse) {
            (Multiplication::Sparse(plan), Some(sparse)) => plan.reduced(self.n(), a, b, sparse),
            (Multiplication::Sparse(plan) | Multiplication::General(plan), _) => {
                self.fold(plan.sum(self.n(), &[(a, b)], 0..2 * self.degree() - 1))
            }
        }
    }

    /// The ring on packed bits, if it is a quotient of GF(2)\[z\].
    pub(super) fn binary(&self) -> Option<&BinaryRing> {
        let make = || BinaryRing::new(self.modulus().low_words());
        (self.n().word() == Some(2)).then(|| self.tower.binary.get_or_init(make))
    }

    pub(super) fn unpack_bits(&self, bits: &[u64]) -> Packed {
        self.n().pack_words(self.degree(), binary::unpack(bits))
    }

    pub(super) fn multiply(&self, a: &Packed, b: &Packed) -> Packed {
        let (n, square) = (self.n(), std::ptr::eq(a, b));
        if self.degree() == 1 {
            return n.mul_entries(a, b);
        } else if let Some(ring) = self.binary() {
            let left = binary::pack(a.low_words());
            let right = (!square).then(|| binary::pack(b.low_words()));
            return self.unpack_bits(&ring.mul(&left, right.as_ref().unwrap_or(&left)));
        } else if let Some((scalar, other)) = [(a, b), (b, a)].into_iter().find(|pair| pair.0.used() <= 1) {
            return n.scale(other, &scalar.get(0));
        }
        let left = self.operand(a);
        if square { self.product(&left, &left) } else { self.product(&left, &self.operand(b)) }
    }
}
