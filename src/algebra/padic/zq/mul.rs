//! Products in Z_q = (Z/p^m)\[z\]/(f): a product of two polynomials of d coefficients, and its remainder modulo f.
//!
//! The kernel's [`Plan`] multiplies. The remainder is taken in the first of these ways that applies:
//!
//! 1. f is sparse: the plan reduces the product by f modulo each of the primes of its transforms.
//! 2. The plan has transforms that Barrett's method can share: `barrett.rs` reduces on them.
//! 3. Otherwise `reduce.rs` takes the finished product.
//!
//! A factor that is used more than once is transformed once, as an [`Operand`] or a [`FixedFactor`].
//!
//! In the code, `n()` does arithmetic on vectors of coefficients, and `used()` is the degree of a polynomial plus one.

use super::Zq;
use super::barrett::BarrettTables;
use super::reduce::ProductReducer;
use crate::kernel::{Operand, Packed, Plan, binary};

/// The plan of the products at one precision.
#[derive(Debug)]
pub(super) enum ProductPlan {
    /// A plan that also reduces by the sparse modulus f.
    Sparse(Plan),
    General(Plan),
}

/// An element x that is ready to multiply many others.
#[derive(Debug)]
pub(super) struct FixedFactor {
    operand: Operand,
    /// ⌊x·z^(d − 1)/f⌋, whose product with an element a gives the quotient of x·a by f without computing x·a (Shoup
    /// 1995).
    quotient: Option<Operand>,
}

impl Zq {
    fn product_plan(&self) -> &ProductPlan {
        self.tables.multiplication.get_or_init(|| {
            match self.shared.sparse.as_ref().and_then(|sparse| Plan::sparse(self.n(), sparse)) {
                Some(plan) => ProductPlan::Sparse(plan),
                None => ProductPlan::General(Plan::for_ring(self.n(), self.degree())),
            }
        })
    }

    /// The plan of the products, unless it is one for a sparse modulus.
    pub(super) fn general_plan(&self) -> Option<&Plan> {
        match self.product_plan() {
            ProductPlan::General(plan) => Some(plan),
            ProductPlan::Sparse(_) => None,
        }
    }

    /// The plan and the tables, if Barrett's method reduces a product on its transforms.
    fn shared_barrett(&self) -> Option<(&Plan, &BarrettTables)> {
        let plan = self.general_plan()?;
        if self.degree() == 1 || !plan.has_transform() {
            return None;
        }
        match self.reducer() {
            ProductReducer::Barrett(barrett) if barrett.shares_operands => Some((plan, barrett)),
            _ => None,
        }
    }

    /// a·b. If `a` and `b` are the same reference, the product is taken as a square, which is cheaper.
    pub(super) fn multiply(&self, a: &Packed, b: &Packed) -> Packed {
        let n = self.n();
        let is_square = std::ptr::eq(a, b);
        if self.degree() == 1 {
            return n.mul_entries(a, b);
        }
        if let Some(ring) = self.binary() {
            let left = binary::pack(a.low_words());
            let bits = if is_square { ring.mul(&left, &left) } else { ring.mul(&left, &binary::pack(b.low_words())) };
            return self.unpack_bits(&bits);
        }
        // A factor that is a constant polynomial only scales the other.
        if a.used() <= 1 {
            return n.scale(b, &a.get(0));
        }
        if b.used() <= 1 {
            return n.scale(a, &b.get(0));
        }
        let left = self.operand(a);
        if is_square { self.product(&left, &left) } else { self.product(&left, &self.operand(b)) }
    }

    /// An element made ready for several products.
    pub fn operand(&self, a: &Packed) -> Operand {
        let (ProductPlan::Sparse(plan) | ProductPlan::General(plan)) = self.product_plan();
        plan.operand(a)
    }

    /// The product of two prepared elements.
    pub fn product(&self, a: &Operand, b: &Operand) -> Packed {
        let n = self.n();
        let (ProductPlan::Sparse(plan) | ProductPlan::General(plan)) = self.product_plan();
        if let (ProductPlan::Sparse(_), Some(sparse)) = (self.product_plan(), &self.shared.sparse) {
            return plan.reduced(n, a, b, sparse);
        }
        match self.shared_barrett() {
            Some((plan, barrett)) => barrett.product(n, plan, a, b),
            None => self.reduce_product(plan.sum(n, &[(a, b)], 0..2 * self.degree() - 1)),
        }
    }

    /// An element made ready for a number of products. Computing its `quotient` costs one product, so that is done only
    /// for more than two `uses`.
    pub(super) fn fixed_factor(&self, x: &Packed, uses: usize) -> FixedFactor {
        let quotient = match self.shared_barrett() {
            Some((plan, barrett)) if uses > 2 => {
                Some(plan.operand(&barrett.quotient(self.n(), &x.slice(1..self.degree()))))
            }
            _ => None,
        };
        FixedFactor { operand: self.operand(x), quotient }
    }

    /// x².
    pub(super) fn square_fixed(&self, x: &FixedFactor) -> Packed {
        self.product(&x.operand, &x.operand)
    }

    /// x·a.
    pub(super) fn mul_fixed(&self, x: &FixedFactor, a: &Packed) -> Packed {
        let d = self.degree();
        let a = &self.operand(a);
        let Some((x_quotient, (plan, barrett))) = x.quotient.as_ref().zip(self.shared_barrett()) else {
            return self.product(&x.operand, a);
        };
        let quotient = plan.sum(self.n(), &[(x_quotient, a)], d - 1..2 * d - 2);
        barrett.product_with_quotient(self.n(), &x.operand, a, &quotient)
    }
}
