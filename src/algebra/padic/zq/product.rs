//! Products in Z_q, and the reduction modulo its modulus f.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::series::packed as series;
use crate::kernel::binary::{self, BinaryRing};
use crate::kernel::{Matrix, Modulus, Operand, Packed, Plan};

/// Up to this degree, a table of z^(d+i) mod f reduces faster than two more products.
fn table_degree(n: &Modulus) -> usize {
    if n.width() <= 2 { 40 } else { 24 }
}

/// Up to this degree, the coefficients of a long polynomial are reduced side by side.
const ACROSS_DEGREE: usize = 64;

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
    Barrett(Box<Barrett>),
}

/// The remainder modulo f of a product, on kept transforms.
#[derive(Debug)]
pub(super) struct Barrett {
    /// ⌊z^(2d − 2) / f⌋.
    reciprocal: (Plan, Operand),
    /// −f, on a plan that may wrap round: only the low half of quotient·f is unknown.
    modulus: (Plan, Operand),
    /// Whether that plan takes the operands of a product.
    is_shared: bool,
}

/// An element x that is ready to multiply many others.
#[derive(Debug)]
pub struct Factor {
    operand: Operand,
    /// ⌊x·z^(d − 1)/f⌋, whose product with an element gives the quotient by f at once (Shoup).
    quotient: Option<Operand>,
}

impl Barrett {
    fn new(ring: &Zq) -> Self {
        let (n, d) = (ring.n(), ring.degree());
        let prepare = |plan: Plan, a: &Packed| {
            let operand = plan.operand(a);
            (plan, operand)
        };
        let reciprocal = prepare(Plan::new(n, 2 * d - 3, d - 1), &ring.reciprocal().slice(0..d - 1).reversed());
        let wraps = reciprocal.0.has_transform() && Plan::cycle(d) < 2 * d - 1;
        let shared = match ring.multiplication() {
            Multiplication::General(plan) if wraps => plan.for_remainders(d),
            _ => None,
        };
        let is_shared = shared.is_some();
        let plan = shared.unwrap_or_else(|| Plan::new(n, if wraps { Plan::cycle(d) } else { 2 * d - 1 }, d - 1));
        let modulus = n.neg(&plan.wrap(n, ring.modulus()));
        Self { reciprocal, modulus: prepare(plan, &modulus), is_shared }
    }

    /// The quotient by f of a product, from its top d − 1 coefficients.
    fn bare_quotient(&self, n: &Modulus, high: &Packed) -> Packed {
        let ((plan, reciprocal), len) = (&self.reciprocal, high.len());
        plan.sum(n, &[(reciprocal, &plan.operand(high))], len - 1..2 * len - 1)
    }

    /// That quotient, ready to be multiplied by f.
    fn quotient(&self, n: &Modulus, high: &Packed) -> Operand {
        self.modulus.0.operand(&self.bare_quotient(n, high))
    }

    fn remainder(&self, n: &Modulus, a: &Packed, d: usize) -> Packed {
        let (plan, modulus) = &self.modulus;
        let low = plan.wrap(n, a).slice(0..d);
        n.add(&low, &plan.sum(n, &[(modulus, &self.quotient(n, &a.slice(d..2 * d - 1)))], 0..d))
    }

    /// The remainder of a product on a `plan` with transforms. The low half of the product never leaves them.
    fn product(&self, n: &Modulus, plan: &Plan, pair: (&Operand, &Operand), d: usize) -> Packed {
        let quotient = self.quotient(n, &plan.sum(n, &[pair], d..2 * d - 1));
        self.modulus.0.sum(n, &[pair, (&self.modulus.1, &quotient)], 0..d)
    }
}

impl Zq {
    fn multiplication(&self) -> &Multiplication {
        self.level.multiplication.get_or_init(|| {
            match self.tower.sparse.as_ref().and_then(|sparse| Plan::sparse(self.n(), sparse)) {
                Some(plan) => Multiplication::Sparse(plan),
                None => Multiplication::General(Plan::for_ring(self.n(), self.degree())),
            }
        })
    }

    fn folding(&self) -> &Folding {
        let (n, degree) = (self.n(), self.degree());
        self.level.folding.get_or_init(|| {
            if degree > table_degree(n) {
                return Folding::Barrett(Barrett::new(self).into());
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

    /// Replaces each run of 2d − 1 coefficients by its class and d − 1 zeros.
    pub fn reduce_each(&self, a: &Packed) -> Packed {
        let (n, d, stride) = (self.n(), self.degree(), 2 * self.degree() - 1);
        let (count, mut folded) = (a.len() / stride, n.zeros(a.len()));
        if d == 1 {
            return a.clone();
        } else if d > ACROSS_DEGREE || count < 6 {
            for at in (0..a.len()).step_by(stride) {
                folded.copy_from(at, &self.fold(a.slice(at..at + stride)), 0..d);
            }
            return folded;
        }
        // Each step works on one coefficient of all the runs.
        let columns = self.level.columns.get_or_init(|| {
            let (mut columns, one) = (n.zeros(d * (d - 1)), self.one());
            (0..d - 1).for_each(|i| columns.scatter(d - 1, i, &self.fold(one.shifted(d + i, stride))));
            columns
        });
        let mut high = Matrix::new(n, d - 1, count);
        (0..d - 1).for_each(|i| high.set_row(i, &a.section(stride, d + i)));
        for k in 0..d {
            let carried = high.combine(n, columns, k * (d - 1)..(k + 1) * (d - 1));
            folded.scatter(stride, k, &n.add(&a.section(stride, k), &carried));
        }
        folded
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

    /// The plan and the tables of a product that is reduced on its transforms by Barrett's method.
    fn barrett(&self) -> Option<(&Plan, &Barrett)> {
        let Multiplication::General(plan) = self.multiplication() else { return None };
        match (self.degree() > 1 && plan.has_transform()).then(|| self.folding())? {
            Folding::Barrett(barrett) if barrett.is_shared => Some((plan, barrett)),
            _ => None,
        }
    }

    /// The product of two prepared elements.
    pub fn product(&self, a: &Operand, b: &Operand) -> Packed {
        let (n, d) = (self.n(), self.degree());
        let (Multiplication::Sparse(plan) | Multiplication::General(plan)) = self.multiplication();
        if let (Multiplication::Sparse(_), Some(sparse)) = (self.multiplication(), &self.tower.sparse) {
            return plan.reduced(n, a, b, sparse);
        }
        match self.barrett() {
            Some((plan, barrett)) => barrett.product(n, plan, (a, b), d),
            None => self.fold(plan.sum(n, &[(a, b)], 0..2 * d - 1)),
        }
    }

    /// An element made ready for a number of products.
    pub fn factor(&self, x: &Packed, uses: usize) -> Factor {
        let quotient = self.barrett().filter(|_| uses > 2);
        let high = || x.slice(1..self.degree());
        let quotient = quotient.map(|(plan, barrett)| plan.operand(&barrett.bare_quotient(self.n(), &high())));
        Factor { operand: self.operand(x), quotient }
    }

    pub fn square_of(&self, x: &Factor) -> Packed {
        self.product(&x.operand, &x.operand)
    }

    /// x·a.
    pub fn times_factor(&self, x: &Factor, a: &Packed) -> Packed {
        let (n, d, a) = (self.n(), self.degree(), &self.operand(a));
        let (Some(kept), Some((plan, barrett))) = (&x.quotient, self.barrett()) else {
            return self.product(&x.operand, a);
        };
        let (cyclic, modulus) = &barrett.modulus;
        let quotient = cyclic.operand(&plan.sum(n, &[(kept, a)], d - 1..2 * d - 2));
        cyclic.sum(n, &[(&x.operand, a), (modulus, &quotient)], 0..d)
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
