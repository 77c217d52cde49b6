//! The syntax that makes rings and binds their generators: `R[x]`, `R[x]/(f)` and `K<z> = …`.

use super::Interpreter;
use super::conversion::is_literal;
use crate::algebra::AnyRing;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::name::Name;
use crate::lang::syntax::{Expr, ExprKind, SuffixKind};

/// Whether `ring` holds polynomials over QQ whose inner variables are generators of `base`, as a modulus for `name`.
fn is_exact_modulus(ring: &AnyRing, base: &AnyRing, name: &str) -> bool {
    let is_polynomial = |level: &AnyRing| level.base().is_none() || level.is_polynomial_ring();
    ring.prime().is_none()
        && ring.name().is_some_and(|own| own == name || !base.has_name(own))
        && ring.tower().all(is_polynomial)
        && ring.tower().skip(1).filter_map(AnyRing::name).all(|inner| base.has_name(inner))
}

impl Interpreter {
    /// Binds the generator of a new ring, and remembers a p-adic one for `O(p^k)`.
    pub fn introduce(&mut self, ring: AnyRing, bind: bool) -> Outcome<Value> {
        if let Some(name) = ring.name().filter(|_| bind) {
            self.bind(&name.into(), Value::number(&ring, ring.generator()?));
        }
        if ring.is_local() {
            let is_like = |other: &AnyRing| {
                other.prime() == ring.prime() && (other.ramification() > 1) == (ring.ramification() > 1)
            };
            let mut state = self.state();
            let is_widest = ring.ramification() > 1
                || state
                    .local_rings
                    .iter()
                    .all(|other| !is_like(other) || other.precision_cap() <= ring.precision_cap());
            if is_widest {
                state.local_rings.retain(|other| !is_like(other));
                state.local_rings.insert(0, ring.clone());
                state.local_rings.truncate(64);
            }
        }
        Ok(Value::Ring(ring))
    }

    /// `base[name]`.
    pub(super) fn adjoin(&mut self, base: &AnyRing, index: &Expr) -> Outcome<Value> {
        let Some(name) = index.name() else {
            return fail("a ring takes the name of a variable in brackets, as in QQ[x]").at(index.span);
        };
        self.introduce(base.polynomials(name)?, true)
    }

    /// The values of the generators while a modulus is read. Over a p-adic ring they are variables over ZZ, so that a
    /// modulus with exact coefficients stays exact.
    fn modulus_variables(&self, polynomials: &AnyRing, modulus: &Expr) -> Outcome<Vec<(Name, Value)>> {
        let name = polynomials.name().unwrap_or_default();
        let base = polynomials.base().unwrap_or(polynomials);
        if !base.is_local() {
            return Ok(vec![(name.into(), Value::number(polynomials, polynomials.generator()?))]);
        }
        let stands_for_itself = |level: &&AnyRing| {
            let is_own = |value: Value| {
                let ring = level.name().and_then(|name| value.as_generator(name));
                ring.is_some_and(|ring| ring == *level || level.residue_field().is_ok_and(|field| field == ring))
            };
            level.name().is_some_and(|name| self.lookup(name).is_none_or(is_own))
        };
        let mut names: Vec<_> = base.tower().filter(stands_for_itself).filter_map(AnyRing::name).collect();
        names.reverse();
        names.push(name);
        let is_exact =
            |other: &str| names.contains(&other) || self.lookup(other).is_some_and(|v| v.as_rational().is_some());
        if !is_literal(modulus, false, &is_exact) {
            names = vec![name];
        }
        let mut ring = AnyRing::integers().clone();
        let mut variable = |name: &str| {
            ring = ring.polynomials(name)?;
            Ok((name.into(), Value::number(&ring, ring.generator()?)))
        };
        names.into_iter().map(&mut variable).collect()
    }

    /// `polynomials / (modulus)`. What follows the bracket applies to the quotient, so that a tower reads on.
    pub(super) fn quotient(&mut self, polynomials: &AnyRing, right: &Expr) -> Outcome<super::slot::Slot> {
        let Some((polys, name)) = polynomials.polynomial_ring().zip(polynomials.name()) else {
            return fail("only a polynomial ring has a quotient, as in QQ[i]/(i^2 + 1)");
        };
        let (modulus, suffixes) = match &right.kind {
            ExprKind::Chain(head, suffixes) if matches!(head.kind, ExprKind::Group(_)) => (&**head, &suffixes[..]),
            _ => (right, &[][..]),
        };
        let variables = self.modulus_variables(polynomials, modulus)?;
        let value = self.with_locals(variables, |this| this.evaluate_near(&polys.0, modulus))?;
        let ring = match &value {
            Value::Number(ring, f) if polys.0.is_local() && is_exact_modulus(ring, &polys.0, name) => {
                polys.0.exact_extension(name, ring, f)
            }
            Value::Number(ring, f) if ring.has_variable() || polys.0.contains(ring) => {
                polynomials.convert(ring, f).and_then(|f| polys.0.extension(name, f.poly()))
            }
            other => return fail(format!("the modulus must be a polynomial, not {}", other.kind())).at(modulus.span),
        };
        let ring = self.introduce(ring.at(modulus.span)?, true)?;
        self.suffixes(ring, modulus.span, suffixes)
    }

    /// `K<z> = value`.
    pub(super) fn name_ring(&mut self, name: &Name, generator: &Name, expr: &Expr) -> Outcome<()> {
        // In `R.<x> = GF(7)[]` the name is the polynomial ring's, not the field's.
        let is_generator = |index: &Expr| matches!(&index.kind, ExprKind::Name(name) if name == generator);
        let is_adjoined = matches!(&expr.kind, ExprKind::Chain(_, suffixes)
            if suffixes.iter().any(|suffix| matches!(&suffix.kind, SuffixKind::Index(index) if is_generator(index))));
        self.generator_name = (!is_adjoined).then(|| generator.clone());
        let value = self.evaluate(expr);
        self.generator_name = None;
        match value? {
            Value::Ring(ring) if ring.name() == Some(&**generator) => {
                let ring = self.introduce(ring, true)?;
                self.bind(name, ring);
                Ok(())
            }
            other => fail(format!("{} has no generator to name {generator}", other.brief()))
                .hint(format!("this form is for GF and Zq; other rings are written as QQ[{generator}]/(f)"))
                .at(expr.span),
        }
    }
}
