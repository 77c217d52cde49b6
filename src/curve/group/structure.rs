//! The structure and the generators of the group of points over a finite field, from their number N (Miller 2004).
//!
//! The field has q elements. The group is Z/n1 × Z/n2, where n2 divides n1 and also q − 1 (Silverman, III.6.4 and
//! III.8.1.1). Two points whose orders have the least common multiple m generate a subgroup of m·d points, where d is
//! the order of their Weil pairing e_m. So random pairs are drawn until one generates everything. The structure needs
//! only the factors of gcd(N, q − 1), and the generators need those of n1.
//!
//! In the code, `ring.q()` is the size of the field, and the variables `p` and `q` are the points P and Q.

use crate::algebra::group::{self, Factored, Units};
use crate::algebra::{Field, FiniteField, integer};
use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The group Z/n1 × Z/n2, where n2 divides n1.
pub struct GroupStructure {
    pub n1: Integer,
    pub n2: Integer,
}

impl Curve<FiniteField> {
    /// The structure of the group, which has `count` points. `effort` bounds the factoring.
    pub fn structure(&self, count: &Integer, effort: u32) -> Result<GroupStructure> {
        let trace = self.ring.q() + 1u32 - count;
        if trace.square() == self.ring.q() * 4u32 {
            // Frobenius is an integer π, and the group is the kernel of π − 1.
            let n = count.clone().sqrt();
            return Ok(GroupStructure { n1: n.clone(), n2: n });
        }
        // The search works in the product of the Sylow subgroups of the primes that can divide n2.
        let factors = self.noncyclic_candidates(count, effort)?;
        let size = group::product(&factors);
        let cofactor = count.clone() / &size;
        let mut rng = Rng::new(0);
        let mut n2 = Integer::from(1);
        let mut generated = Integer::from(1);
        while generated < size {
            watch::checkpoint()?;
            let p = self.multiple(&cofactor, &self.random_member(&mut rng)?)?;
            let q = self.multiple(&cofactor, &self.random_member(&mut rng)?)?;
            let order_of_p = group::product(&group::order_within(self, &p, &factors)?);
            let order_of_q = group::product(&group::order_within(self, &q, &factors)?);
            let m = order_of_p.lcm(&order_of_q);
            n2 = self.order_of_pairing(&p, &q, &m, &factors)?;
            generated = m * &n2;
        }
        Ok(GroupStructure { n1: count.clone() / &n2, n2 })
    }

    /// Generators of the group: a point of order n1 and a point of order n2. A point of order 1 is left out.
    pub fn generators(&self, count: &Integer, effort: u32) -> Result<Vec<Point<FiniteField>>> {
        let GroupStructure { n1, n2 } = self.structure(count, effort)?;
        let factors = integer::factor(&n1, effort)?;
        let mut rng = Rng::new(0);
        let first = loop {
            let point = self.random_member(&mut rng)?;
            if group::order_within(self, &point, &factors)? == factors {
                break point;
            }
        };
        if n2 == 1 {
            return Ok(if n1 == 1 { Vec::new() } else { vec![first] });
        }

        // Only the primes of n2 matter from here on. In the product of their Sylow subgroups, the multiple P of the
        // first generator has the largest possible order m.
        let cofactor = integer::coprime_part(&n1, &n2);
        let m = n1 / &cofactor;
        let p = self.multiple(&cofactor, &first)?;
        let q = loop {
            let point = self.multiple(&cofactor, &self.random_member(&mut rng)?)?;
            if self.order_of_pairing(&p, &point, &m, &factors)? == n2 {
                break point;
            }
        };

        // That product G is Z/m × Z/n2, so n2·G is cyclic, and n2·P generates it. Hence n2·Q = k·n2·P for some k, and
        // then Q − k·P has the order n2.
        let target = self.multiple(&n2, &q)?;
        let base = self.multiple(&n2, &p)?;
        let order_of_base = group::order_within(self, &base, &factors)?;
        let k = group::log_within(self, &target, &base, &order_of_base)?;
        let k = k.ok_or(Error::Internal("a group has three generators"))?;
        let second = self.add(&q, &self.multiple(&-k, &p)?)?;
        Ok(vec![first, second])
    }

    /// The primes ℓ of q − 1 whose squares divide the count, with their exponents in the count.
    fn noncyclic_candidates(&self, count: &Integer, effort: u32) -> Result<Factored> {
        let mut candidates = Vec::new();
        for (l, _) in integer::factor(&(self.ring.q() - 1u32).gcd(count), effort)? {
            let (exponent, _) = integer::primes::split(count, &l);
            if exponent > 1 {
                candidates.push((l, exponent));
            }
        }
        Ok(candidates)
    }

    /// The order of e_m(P, Q), which divides the product of `factors`.
    fn order_of_pairing(
        &self,
        p: &Point<FiniteField>,
        q: &Point<FiniteField>,
        m: &Integer,
        factors: &Factored,
    ) -> Result<Integer> {
        let pairing = self.weil_pairing(p, q, m)?;
        Ok(group::product(&group::order_within(&Units(&self.ring), &pairing, factors)?))
    }

    /// A random point, which may be zero: every member of the group can be drawn. `random_point` gives zero only if
    /// there is no other point, so half of the time the sum of two such points is taken.
    fn random_member(&self, rng: &mut Rng) -> Result<Point<FiniteField>> {
        let first = self.random_point(rng)?;
        let second = self.random_point(rng)?;
        if second.is_some() && rng.word() & 1 == 1 { self.add(&first, &second) } else { Ok(first) }
    }
}
