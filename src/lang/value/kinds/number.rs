//! Elements of rings: numbers, polynomials and rational functions.

use crate::algebra::{AnyRing, Element, Ring};
use crate::lang::Value;
use crate::lang::export::save::SessionScript;
use crate::lang::export::systems::ForeignScript;
use crate::lang::failure::Outcome;
use crate::lang::value::arithmetic::meet;
use crate::lang::value::object::{HashKey, Object};
use std::fmt;
use std::sync::Arc;

pub struct NumberObject<'a> {
    pub ring: &'a AnyRing,
    pub element: &'a Arc<Element>,
}

impl<'a> Object<'a> for NumberObject<'a> {
    fn type_name(&self) -> &'static str {
        match self.ring {
            ring if ring.is_integers() => "integer",
            ring if ring.is_rationals() => "rational",
            ring if ring.is_polynomial_ring() => "polynomial",
            ring if ring.is_fraction_field() => "fraction",
            _ => "element",
        }
    }

    fn description(&self) -> String {
        match self.type_name() {
            "element" => format!("an element of {}", self.ring.brief()),
            "integer" => "an integer".to_owned(),
            name => format!("a {name}"),
        }
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.ring.show(self.element))
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        let Self { ring, element } = *self;
        let is_literal = ring.is_integers() || ring.is_rationals();
        let text = |script: &mut SessionScript| {
            if is_literal { Ok(ring.show(element)) } else { script.element(ring, element) }
        };
        script.shared_if_long(element, text).map(Some)
    }

    fn export(&self, script: &mut ForeignScript) -> Outcome<()> {
        script.define_ring(self.ring)?;
        script.define_element(self.ring, self.element);
        Ok(())
    }

    /// p-adic values are equal if the digits that both know agree.
    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        let Some(other) = other.as_number() else { return Ok(None) };
        let (ring, a, b) = meet((self.ring, self.element), other)?;
        Ok(Some(ring.equal(&a, &b)))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Number)
    }

    fn ring(&self) -> Option<&'a AnyRing> {
        Some(self.ring)
    }
}
