//! Sums. The terms c·z^k of one generator are gathered by exponent, so that reading a polynomial takes
//! time linear in its length.

use super::Interpreter;
use super::slot::Slot;
use crate::algebra::{AnyRing, Ring};
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome};
use crate::lang::name::Name;
use crate::lang::syntax::{Expr, ExprKind, Literal, Operator};
use crate::lang::value::arithmetic::{apply, common, negate};
use crate::runtime::watch;

/// The terms of one generator, as exponents and coefficients.
struct Gathered {
    name: Name,
    ring: AnyRing,
    terms: Vec<(usize, Value)>,
}

type LeadingFactors = [(Operator, Expr)];

/// The factors before the last, and the name and the exponent of the last, if the term has that shape.
fn monomial(term: &Expr) -> Option<(&LeadingFactors, &Name, usize)> {
    let (factors, last) = match &term.kind {
        ExprKind::Product(factors) => {
            factors.split_last().filter(|(last, _)| last.0 == Operator::Multiply).map(|(last, rest)| (rest, &last.1))?
        }
        _ => (&[][..], term),
    };
    match &last.kind {
        ExprKind::Power(parts) => match &parts[1].kind {
            ExprKind::Literal(Literal::Small(k)) => Some((factors, parts[0].name()?, usize::try_from(*k).ok()?)),
            _ => None,
        },
        _ => Some((factors, last.name()?, 1)),
    }
}

impl Gathered {
    fn total(&self) -> Outcome<Value> {
        let ring = &self.ring;
        let scalars = common(self.terms.iter().map(|term| term.1.ring().unwrap_or(ring)))?;
        let target = ring.common(&scalars)?;
        let Some(base) = target.base().filter(|base| target.name() == ring.name() && base.contains(&scalars)) else {
            let generator = Value::number(ring, ring.generator()?);
            return self.terms.iter().try_fold(Value::from(0), |sum, (k, c)| {
                watch::checkpoint()?;
                apply(
                    Operator::Add,
                    &sum,
                    &apply(Operator::Multiply, c, &apply(Operator::Power, &generator, &(*k).into())?)?,
                )
            });
        };
        let degree = self.terms.iter().map(|term| term.0).max().unwrap_or(0);
        watch::reserve_value(degree as f64 * base.bytes(&base.zero()), "the polynomial")?;
        let mut f = vec![base.zero(); degree + 1];
        for (k, c) in &self.terms {
            let c = c.as_number().map_or_else(|| Ok(base.zero()), |(from, c)| base.embed(from, c))?;
            f[*k] = if base.is_exact_zero(&f[*k]) { c } else { base.add(&f[*k], &c) };
        }
        Ok(Value::number(&target, target.compose(f)?))
    }
}

impl Interpreter {
    /// The ring, if the name stands for its own generator.
    fn generated_ring(&mut self, name: &Name) -> Option<AnyRing> {
        let Slot::Boxed(value) = self.find(name)? else { return None };
        let value = self.lift_operand(value).ok()?;
        let (ring, a) = value.as_number()?;
        (ring.name() == Some(name) && ring.is_generator(a)).then(|| ring.clone())
    }

    /// Puts one of `count` terms with its generator's, or gives its value if it has no generator.
    fn gather(
        &mut self,
        groups: &mut Vec<Gathered>,
        sign: Operator,
        term: &Expr,
        count: usize,
    ) -> Outcome<Option<Slot>> {
        let Some((factors, name, k)) = monomial(term) else { return self.operand(term).map(Some) };
        let known = groups.iter().position(|group| group.name == *name);
        let ring = known.map(|at| groups[at].ring.clone()).or_else(|| self.generated_ring(name));
        // In a quotient, a few high powers are cheaper by squaring.
        let Some(ring) = ring.filter(|ring| ring.has_variable() || k <= 2 * ring.degree() + 4 * count) else {
            return self.operand(term).map(Some);
        };
        let c = if factors.is_empty() { 1.into() } else { self.product(factors)?.into_value() };
        if c.as_number().is_none() {
            return Slot::Boxed(c).apply(Operator::Multiply, &self.variable(name)?).map(Some);
        }
        let at = known.unwrap_or_else(|| {
            groups.push(Gathered { name: name.clone(), ring, terms: Vec::new() });
            groups.len() - 1
        });
        groups[at].terms.push((k, if sign == Operator::Subtract { negate(&c)? } else { c }));
        Ok(None)
    }

    pub(super) fn sum(&mut self, terms: &[(Operator, Expr)]) -> Outcome<Slot> {
        if let [(_, left), (sign, right)] = terms {
            return self.operand(left)?.apply(*sign, &self.operand(right)?);
        }
        self.gathered_sum(None, terms)
    }

    /// A sum whose first term has been evaluated.
    pub(super) fn sum_from(&mut self, first: Slot, terms: &[(Operator, Expr)]) -> Outcome<Slot> {
        if let [_, (sign, right)] = terms {
            return first.apply(*sign, &self.operand(right)?);
        }
        self.gathered_sum(Some(first), terms)
    }

    fn gathered_sum(&mut self, first: Option<Slot>, terms: &[(Operator, Expr)]) -> Outcome<Slot> {
        let mut groups = Vec::new();
        let rest = &terms[usize::from(first.is_some())..];
        let mut sum = first;
        for (sign, term) in rest {
            if let Some(value) = self.gather(&mut groups, *sign, term, terms.len()).at(term.span)? {
                sum = Some(match sum {
                    Some(sum) => sum.apply(*sign, &value).at(terms[0].1.span.to(term.span))?,
                    None if *sign == Operator::Subtract => value.negate()?,
                    None => value,
                });
            }
        }
        for group in &groups {
            let total = Slot::Boxed(group.total()?);
            sum = Some(sum.map_or(Ok(total.clone()), |sum| total.apply(Operator::Add, &sum))?);
        }
        Ok(sum.unwrap_or(Slot::NOTHING))
    }
}
