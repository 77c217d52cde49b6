//! Reading the equation of a curve, as in `curve(y^2 + x*y = x^3 + z)`.
//!
//! Both sides are evaluated with x and y bound to the variables of Z\[x\]\[y\]. Their difference is a `Plane` curve,
//! which `curve/model/plane.rs` brings into Weierstrass form. `over` is the ring that the call names first, if it names
//! one.

use super::Interpreter;
use crate::algebra::{AnyRing, Polys};
use crate::curve::Plane;
use crate::curve::WeierstrassForm;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::syntax::{Expr, Operator};
use crate::lang::value::arithmetic;

impl Interpreter {
    /// The names of the coordinates and of their product: the capitals if an equation has Y and no y.
    fn coordinate_names(&self, left: &Expr, right: &Expr) -> [&'static str; 3] {
        let text = self.source().text.get(left.span.start..right.span.end).unwrap_or_default();
        let words = text
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .map(|word| word.trim_start_matches(char::is_numeric));
        let has = |name| words.clone().any(|word| word == name);
        if has("Y") && !has("y") { ["X", "Y", "XY"] } else { ["x", "y", "xy"] }
    }

    /// `left − right` as a polynomial in the coordinates, unless it is none in both.
    fn difference(&mut self, sides: [&Expr; 2], names: [&str; 3], over: Option<&AnyRing>) -> Outcome<Option<Plane>> {
        let line = AnyRing::integers().polynomials(names[0])?;
        let plane = line.polynomials(names[1])?;
        let x = Value::number(&line, line.generator()?);
        let y = Value::number(&plane, plane.generator()?);
        let xy = self.lookup(names[2]).map_or_else(|| arithmetic::apply(Operator::Multiply, &x, &y), Ok)?;
        let difference = self.with_locals(names.map(Into::into).into_iter().zip([x, y, xy]).collect(), |this| {
            let mut side = |expr| match over {
                Some(ring) => this.evaluate_near(ring, expr),
                None => this.evaluate(expr),
            };
            let left = side(sides[0])?;
            let right = side(sides[1])?;
            arithmetic::apply(Operator::Subtract, &left, &right)
        })?;
        let Some((plane, f)) = difference.as_number().filter(|(plane, _)| plane.name() == Some(names[1])) else {
            return Ok(None);
        };
        let Some(Polys(line)) = plane.polynomial_ring() else { return Ok(None) };
        let Some(Polys(ring)) = line.polynomial_ring().filter(|_| line.name() == Some(names[0])) else {
            return Ok(None);
        };
        // Integers are read into the curve's ring first if that is a finite field, where some of them vanish.
        let field =
            over.filter(|field| field.is_finite() && field.contains(ring)).cloned().unwrap_or_else(|| ring.fractions());
        let rows = f.poly().iter().map(|row| field.embed_all(ring, row.poly())).collect::<Result<_, _>>()?;
        Ok(Some(Plane { ring: field, rows }))
    }

    /// The list of a1 to a6 of `left = right`. A change of the model is told in a note.
    pub(super) fn equation(&mut self, left: &Expr, right: &Expr, over: Option<&AnyRing>) -> Outcome<Value> {
        let names = self.coordinate_names(left, right);
        for name in [names[0], names[1]] {
            let named = self
                .lookup(name)
                .and_then(|value| value.as_generator(name).cloned())
                .filter(|ring| !ring.has_variable());
            if let Some(ring) = named.or(over.filter(|ring| ring.has_name(name)).cloned()) {
                return fail(format!(
                    "the equation is ambiguous: {name} is a coordinate, and also the generator of {}",
                    ring.brief()
                ))
                .hint("write curve([a1, a2, a3, a4, a6]), or give the generator another name");
            }
        }
        let plane = self.difference([left, right], names, over)?;
        let model = plane.as_ref().map(|plane| plane.weierstrass([names[0], names[1]])).transpose()?.flatten();
        let Some((plane, WeierstrassForm { coefficients, change })) = plane.zip(model) else {
            return fail("this is not a Weierstrass equation y^2 + a1*x*y + a3*y = x^3 + a2*x^2 + a4*x + a6")
                .hint("y^2 and x^3 may have coefficients, and an Edwards curve is a*x^2 + y^2 = 1 + d*x^2*y^2");
        };
        if let Some(change) = change {
            self.host.note(&format!("the curve is the Weierstrass model with the coordinates {change}"));
        }
        Value::numbers(&plane.ring, coefficients)
    }
}
