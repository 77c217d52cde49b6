//! Reading a Weierstrass equation.

use super::Interpreter;
use crate::algebra::{AnyRing, Kind, Polys, Ring};
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::syntax::{Expr, Operator};
use crate::lang::value::arithmetic;

/// The exponents of x and y at a1, a2, a3, a4 and a6, and the sign that each has with all terms on the left.
const TERMS: [(usize, usize, i64); 5] = [(1, 1, 1), (2, 0, -1), (0, 1, 1), (1, 0, -1), (0, 0, -1)];

impl Interpreter {
    /// The list of a1 to a6 of `left = right`, in which x and y are the coordinates.
    pub(super) fn equation(&mut self, left: &Expr, right: &Expr, over: Option<&AnyRing>) -> Outcome<Value> {
        for name in ["x", "y"] {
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
        let line = AnyRing::integers().polynomials("x")?;
        let plane = line.polynomials("y")?;
        let (x, y) = (Value::number(&line, line.generator()?), Value::number(&plane, plane.generator()?));
        let xy = self.lookup("xy").map_or_else(|| arithmetic::apply(Operator::Multiply, &x, &y), Ok)?;
        let difference = self.with_locals(vec![("x".into(), x), ("y".into(), y), ("xy".into(), xy)], |this| {
            let mut side = |expr| match over {
                Some(ring) => this.evaluate_near(ring, expr),
                None => this.evaluate(expr),
            };
            let (left, right) = (side(left)?, side(right)?);
            arithmetic::apply(Operator::Subtract, &left, &right)
        })?;
        let refusal = || fail("this is not a Weierstrass equation y^2 + a1*x*y + a3*y = x^3 + a2*x^2 + a4*x + a6");
        let Some((plane, f)) = difference.as_number().filter(|(plane, _)| plane.name() == Some("y")) else {
            return refusal();
        };
        let (Kind::Polys(Polys(line)), f) = (plane.kind(), f.poly()) else { return refusal() };
        let (Kind::Polys(polys), Some("x")) = (line.kind(), line.name()) else { return refusal() };
        let ring = &polys.0;
        let at = |i: usize, j: usize| f.get(j).map_or_else(|| ring.zero(), |row| polys.coefficient(row.poly(), i));
        let has_more = f.iter().enumerate().any(|(j, row)| polys.degree(row.poly()).is_some_and(|i| 2 * i + 3 * j > 6));
        if has_more || ring.is_zero(&at(0, 2)) || !ring.is_zero(&ring.add(&at(0, 2), &at(3, 0))) {
            return refusal();
        }
        let lead = Value::number(ring, at(0, 2));
        Value::try_list(TERMS.map(|(i, j, sign)| {
            arithmetic::apply(Operator::Divide, &Value::number(ring, ring.times(sign, &at(i, j))), &lead)
        }))
    }
}
