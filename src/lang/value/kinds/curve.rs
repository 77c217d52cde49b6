//! Elliptic curves.

use crate::algebra::{AnyRing, Element, Ring};
use crate::count::CountedCurve;
use crate::curve::Curve;
use crate::error::Error;
use crate::lang::Value;
use crate::lang::export::save::SessionScript;
use crate::lang::export::systems::ForeignScript;
use crate::lang::failure::Outcome;
use crate::lang::value::arithmetic::same_curve;
use crate::lang::value::object::{Components, HashKey, Object, names};
use std::fmt;
use std::sync::Arc;

pub struct CurveObject<'a>(pub &'a Arc<CountedCurve>);

impl CurveObject<'_> {
    /// The equation in x and y.
    fn equation(&self) -> String {
        let Curve { ring, a1, a2, a3, a4, a6, .. } = &***self.0;
        let one = &ring.one();
        let side = |terms: &[(&Element, &str)]| {
            AnyRing::show_sum(terms.iter().map(|(c, monomial)| (ring.show(c), (*monomial).to_owned())))
        };
        let left = side(&[(one, "y^2"), (a1, "x*y"), (a3, "y")]);
        let right = side(&[(one, "x^3"), (a2, "x^2"), (a4, "x"), (a6, "")]);
        format!("{left} = {right}")
    }

    /// The call that makes the curve, given the text of its ring and of its parameters.
    fn call(&self, ring: &str, parameters: &[String]) -> String {
        let parameters = parameters.join(", ");
        if self.0.legendre.is_some() {
            format!("legendre({ring}, {parameters})")
        } else {
            format!("curve({ring}, [{parameters}])")
        }
    }

    /// The expression for the curve in a saved session.
    pub fn saved(&self, script: &mut SessionScript) -> Outcome<String> {
        script.shared(self.0, |script| {
            let ring = script.ring(&self.0.ring)?;
            let parameters = self.0.parameters().into_iter().map(|c| script.element(&self.0.ring, c));
            Ok(self.call(&ring, &parameters.collect::<Outcome<Vec<_>>>()?))
        })
    }
}

impl<'a> Object<'a> for CurveObject<'a> {
    fn type_name(&self) -> &'static str {
        "curve"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let ring = &self.0.ring;
        let is_ambiguous = ring.has_name("x") || ring.has_name("y") || ring.has_variable();
        if self.0.legendre.is_some() || is_ambiguous {
            let parameters: Vec<_> = self.0.parameters().into_iter().map(|c| ring.show(c)).collect();
            return out.write_str(&self.call(&ring.describe(), &parameters));
        }
        write!(out, "curve({}, {})", ring.describe(), self.equation())
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        self.saved(script).map(Some)
    }

    fn export(&self, script: &mut ForeignScript) -> Outcome<()> {
        script.define_ring(&self.0.ring)?;
        let a = self.0.coefficients().map(|c| script.element(&self.0.ring, c)).join(", ");
        let call = script.system().choose(
            format!("ellinit(K*[{a}])"),
            format!("EllipticCurve(K, [{a}])"),
            format!("EllipticCurve([K | {a}])"),
        );
        script.assign("E", &call);
        Ok(())
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        let Value::Curve(other) = other else { return Ok(None) };
        Ok(Some(same_curve(self.0, other)?.is_some()))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        let values = self.0.coefficients().map(|c| Value::number(&self.0.ring, c.clone())).to_vec();
        Ok(HashKey::Components(Components { values, ..Components::default() }))
    }

    fn ring(&self) -> Option<&'a AnyRing> {
        Some(&self.0.ring)
    }

    fn field_names(&self) -> Vec<String> {
        let all = ["a", "b", "a1", "a2", "a3", "a4", "a6"];
        names(if self.0.legendre.is_some() { &all } else { &all[2..] })
    }

    fn field(&self, name: &str) -> Outcome<Value> {
        let curve = self.0;
        let element = match (name, &curve.legendre) {
            ("a", Some(roots)) => &roots.a,
            ("b", Some(roots)) => &roots.b,
            ("a1", _) => &curve.a1,
            ("a2", _) => &curve.a2,
            ("a3", _) => &curve.a3,
            ("a4", _) => &curve.a4,
            ("a6", _) => &curve.a6,
            _ => return Err(Error::Internal("a curve has no such field").into()),
        };
        Ok(Value::number(&curve.ring, element.clone()))
    }
}
