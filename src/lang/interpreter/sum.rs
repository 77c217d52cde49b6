//! Sums. The terms c·z^k of one generator are gathered by exponent, so that reading a polynomial takes
//! time linear in its length.

use super::Interpreter;
use crate::algebra::{AnyRing, Ring, watch};
use crate::lang::Value;
use crate::lang::arithmetic::{apply, common, negate};
use crate::lang::failure::{Context, Outcome};
use crate::lang::syntax::{Expr, ExprKind, Name, Operator};

/// The terms of one generator, as exponents and coefficients.
struct Gathered {
    name: Name,
    /// The ring, unless the name is not a generator's.
    ring: Option<AnyRing>,
    terms: Vec<(usize, Value)>,
}

type Factors = [(Operator, Expr)];

/// The factors before the last, and the name and the exponent of the last, if the term has that shape.
fn monomial(term: &Expr) -> Option<(&Factors, &Name, usize)> {
    let (factors, last) = match &term.kind {
        ExprKind::Product(factors) => {
            factors.split_last().filter(|(last, _)| last.0 == Operator::Multiply).map(|(last, rest)| (rest, &last.1))?
        }
        _ => (&[][..], term),
    };
    match &last.kind {
        ExprKind::Power(parts) => match &parts[1].kind {
            ExprKind::Literal(exponent) => Some((factors, parts[0].name()?, exponent.as_integer()?.to_usize()?)),
            _ => None,
        },
        _ => Some((factors, last.name()?, 1)),
    }
}

impl Gathered {
    fn total(&self, ring: &AnyRing) -> Outcome<Value> {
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

/// Sums with fewer terms are added as they stand.
const FEW_TERMS: usize = 3;

impl Interpreter {
    /// Puts a term with its generator's, or gives its value if it has no generator.
    fn gather(
        &mut self,
        groups: &mut Vec<Gathered>,
        sign: Operator,
        term: &Expr,
        count: usize,
    ) -> Outcome<Option<Value>> {
        let Some((factors, name, k)) = monomial(term).filter(|_| count >= FEW_TERMS) else {
            return self.operand(term).map(Some);
        };
        let at = groups.iter().position(|group| group.name == *name).unwrap_or_else(|| {
            let operand = self.lookup(name).and_then(|value| self.as_operand(value).ok());
            let ring = operand.and_then(|value| value.as_generator(name).cloned());
            groups.push(Gathered { name: name.clone(), ring, terms: Vec::new() });
            groups.len() - 1
        });
        // In a quotient, a few high powers are cheaper by squaring.
        if groups[at].ring.as_ref().is_none_or(|ring| !ring.has_variable() && k > 2 * ring.degree() + 4 * count) {
            groups.truncate(groups.len() - usize::from(at + 1 == groups.len() && groups[at].terms.is_empty()));
            return self.operand(term).map(Some);
        }
        let c = if factors.is_empty() { 1.into() } else { self.product(factors)? };
        if c.as_number().is_none() {
            return apply(Operator::Multiply, &c, &self.variable(name)?).map(Some);
        }
        groups[at].terms.push((k, if sign == Operator::Subtract { negate(&c)? } else { c }));
        Ok(None)
    }

    pub(super) fn sum(&mut self, terms: &[(Operator, Expr)]) -> Outcome<Value> {
        let (mut groups, mut sum) = (Vec::new(), None::<Value>);
        for (sign, term) in terms {
            watch::checkpoint()?;
            if let Some(value) = self.gather(&mut groups, *sign, term, terms.len()).at(term.span)? {
                sum = Some(match sum {
                    Some(sum) => apply(*sign, &sum, &value).at(terms[0].1.span.to(term.span))?,
                    None if *sign == Operator::Subtract => negate(&value)?,
                    None => value,
                });
            }
        }
        for group in &groups {
            if let Some(total) = group.ring.as_ref().map(|ring| group.total(ring)).transpose()? {
                sum = Some(sum.map_or(Ok(total.clone()), |sum| apply(Operator::Add, &total, &sum))?);
            }
        }
        Ok(sum.unwrap_or(Value::Nothing))
    }
}
