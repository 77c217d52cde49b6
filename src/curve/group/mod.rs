//! The group of a curve over a finite field: its structure, its generators, and logarithms in it.

pub mod pairing;
pub mod torsion;
use super::{AnyPoint, Curve, Point};
use crate::algebra::field::Word;
use crate::algebra::group::{self, Factored, Group, Units};
use crate::algebra::{AnyRing, Field, FiniteField, Ring, Scalar, integer};
use crate::curve::{Affine, Fibre};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

type Member = Point<FiniteField>;

/// The lifts that are tried for a logarithm of order p. Only the canonical one tells nothing.
const LIFTS: usize = 64;

/// The group Z/n1 × Z/n2, where n2 divides n1.
pub struct GroupStructure {
    pub n1: Integer,
    pub n2: Integer,
}

/// The points of a curve, with the methods of any group.
struct Points<'a, F: Field>(&'a Curve<F>);

impl<F: Field> Group for Points<'_, F> {
    type Member = Point<F>;

    fn identity(&self) -> Point<F> {
        None
    }

    fn sum(&self, a: &Point<F>, b: &Point<F>) -> Result<Point<F>> {
        self.0.add(a, b)
    }

    fn repeated(&self, n: &Integer, a: &Point<F>) -> Result<Point<F>> {
        self.0.multiple(n, a)
    }

    fn hash(&self, a: &Point<F>) -> u64 {
        a.as_ref().map_or(0, |Affine { x, y }| self.0.ring.fingerprint(x) ^ self.0.ring.fingerprint(y).rotate_left(29))
    }

    fn bits(&self) -> u32 {
        self.0.ring.q().significant_bits()
    }

    fn advance(&self, members: &mut [Point<F>], steps: &[&Point<F>]) -> Result<()> {
        self.0.add_all(members, |i| steps[i])
    }
}

impl Group for Curve<FiniteField> {
    type Member = Member;

    fn identity(&self) -> Member {
        None
    }

    fn sum(&self, a: &Member, b: &Member) -> Result<Member> {
        self.add(a, b)
    }

    fn repeated(&self, n: &Integer, a: &Member) -> Result<Member> {
        self.multiple(n, a)
    }

    fn hash(&self, a: &Member) -> u64 {
        Points(self).hash(a)
    }

    fn bits(&self) -> u32 {
        Points(self).bits()
    }

    fn advance(&self, members: &mut [Member], steps: &[&Member]) -> Result<()> {
        Points(self).advance(members, steps)
    }

    /// Two independent points of order ℓ give the field a root of unity of that order.
    fn is_in_span(&self, a: &Member, base: &Member, l: &Integer) -> Result<bool> {
        Ok(!(self.ring.q() - 1u32).is_divisible(l) || self.weil_pairing(a, base, l)? == self.ring.one())
    }

    fn prime_log(&self, a: &Member, base: &Member, l: &Integer) -> Result<Integer> {
        let in_words = |point: &Member| -> Point<Word> { point.as_ref().map(|both| both.map(|c| *c.as_ref())) };
        match (self.in_words(), a, base) {
            (_, Some(a), Some(base)) if l == self.ring.p() && *l > 1000 => self.log_by_lift(a, base),
            (Some(curve), ..) => group::generic_log(&Points(&curve), &in_words(a), &in_words(base), l),
            _ => group::generic_log(&Points(self), a, base, l),
        }
    }
}

impl Curve<FiniteField> {
    /// The logarithm to a base of order p (Smart; Satoh and Araki). On a lift of the curve that is not the canonical one,
    /// P → t(p·P)/p is a homomorphism onto GF(p), where t is the parameter of the formal group.
    fn log_by_lift(&self, a: &Affine<Scalar>, base: &Affine<Scalar>) -> Result<Integer> {
        let (k, p, mut rng) = (&self.ring, self.ring.p(), Rng::new(0));
        if a.x == base.x {
            return Ok(if a == base { 1.into() } else { p.clone() - 1u32 });
        }
        let field = AnyRing::of_field(k)?;
        let r = field.unramified(&3.into())?;
        for _ in 0..LIFTS {
            let mut lift =
                |c: &Scalar| Ok::<_, Error>(r.add(&r.lift(&c.clone().into())?, &r.scale(&r.random(&mut rng)?, p)));
            let mut curve = Curve::new(&r, [lift(&self.a1)?, lift(&self.a2)?, lift(&self.a3)?, r.zero(), r.zero()]);
            let points = [Affine { x: lift(&a.x)?, y: lift(&a.y)? }, Affine { x: lift(&base.x)?, y: lift(&base.y)? }];
            // a4 and a6 are those that put both points on the curve.
            let [first, second] = points.each_ref().map(|Affine { x, y }| {
                let Fibre { h, f } = curve.fibre(x);
                r.sub(&r.mul(&r.add(y, &h), y), &f)
            });
            curve.a4 = r.div(&r.sub(&first, &second), &r.sub(&points[0].x, &points[1].x))?;
            curve.a6 = r.sub(&first, &r.mul(&curve.a4, &points[0].x));
            let [above, below] = points.map(|point| match curve.times(p, &AnyPoint::Affine(point))? {
                AnyPoint::Formal { affine: _, t } | AnyPoint::NearZero { t } => r.reduce(&r.unscale(&t, p)?),
                _ => Ok(field.zero()),
            });
            if let Ok(ratio) = field.div(&above?, &below?) {
                return Ok(k.constant(ratio.scalar()));
            }
        }
        Err(Error::Internal("every lift was the canonical one"))
    }

    /// The primes of the count for which the group may not be cyclic, with their exponents in the count.
    fn shared_primes(&self, count: &Integer, effort: u32) -> Result<Factored> {
        let primes = integer::factor(&(self.ring.q() - 1u32).gcd(count), effort)?.into_iter();
        Ok(primes
            .map(|(l, _)| (l.clone(), integer::primes::split(count, &l).0))
            .filter(|factor| factor.1 > 1)
            .collect())
    }

    /// n1 and n2, where the group of `count` points is Z/n1 × Z/n2 and n2 divides n1.
    ///
    /// Two points generate a group of the size of their common order times that of their pairing (Miller).
    pub fn structure(&self, count: &Integer, effort: u32) -> Result<GroupStructure> {
        let (q, mut rng) = (self.ring.q(), Rng::new(0));
        if (q.clone() + 1u32 - count).square() == q * 4u32 {
            // Frobenius is an integer π, and the group is the kernel of π − 1.
            return Ok(GroupStructure { n1: count.clone().sqrt(), n2: count.clone().sqrt() });
        }
        let shared = self.shared_primes(count, effort)?;
        let size = group::product(&shared);
        let (others, mut second, mut generated) = (count.clone() / &size, Integer::from(1), Integer::from(1));
        while generated < size {
            watch::checkpoint()?;
            let [p, q] = [
                self.multiple(&others, &self.uniform_point(&mut rng)?)?,
                self.multiple(&others, &self.uniform_point(&mut rng)?)?,
            ];
            let order = |point| group::order_within(self, point, &shared).map(|factors| group::product(&factors));
            let exponent = order(&p)?.lcm(&order(&q)?);
            second = group::product(&group::order_within(
                &Units(&self.ring),
                &self.weil_pairing(&p, &q, &exponent)?,
                &shared,
            )?);
            generated = exponent * &second;
        }
        Ok(GroupStructure { n1: count.clone() / &second, n2: second })
    }

    /// A random point, which may be zero.
    fn uniform_point(&self, rng: &mut Rng) -> Result<Member> {
        self.add(&self.random_point(rng)?, &self.random_point(rng)?.filter(|_| rng.word() & 1 == 1))
    }

    /// Points that generate the group, and whose orders are the entries of its structure that are not 1.
    pub fn generators(&self, count: &Integer, effort: u32) -> Result<Vec<Member>> {
        let (GroupStructure { n1, n2 }, mut rng) = (self.structure(count, effort)?, Rng::new(0));
        let factors = integer::factor(&n1, effort)?;
        let first = loop {
            let point = self.uniform_point(&mut rng)?;
            if group::order_within(self, &point, &factors)? == factors {
                break point;
            }
        };
        if n2 == 1 {
            return Ok(Vec::from_iter((n1 > 1).then_some(first)));
        }
        // Only the primes of n2 matter from here on.
        let others = integer::coprime_part(&n1, &n2);
        let (exponent, base) = (n1 / &others, self.multiple(&others, &first)?);
        let independent = loop {
            let point = self.multiple(&others, &self.uniform_point(&mut rng)?)?;
            if group::product(&group::order_within(
                &Units(&self.ring),
                &self.weil_pairing(&base, &point, &exponent)?,
                &factors,
            )?) == n2
            {
                break point;
            }
        };
        // n2 times that point lies in the span of n2 times the base, and taking that part off leaves the order n2.
        let (target, step) = (self.multiple(&n2, &independent)?, self.multiple(&n2, &base)?);
        let k = group::log_within(self, &target, &step, &group::order_within(self, &step, &factors)?)?;
        let k = k.ok_or(Error::Internal("a group has three generators"))?;
        Ok(vec![first, self.add(&independent, &self.multiple(&-k, &base)?)?])
    }
}
