//! Rings.

use crate::algebra::AnyRing;
use crate::lang::Value;
use crate::lang::export::save::SessionScript;
use crate::lang::export::systems::ForeignScript;
use crate::lang::failure::Outcome;
use crate::lang::value::object::{HashKey, Object};
use std::fmt;

pub struct RingObject<'a>(pub &'a AnyRing);

impl<'a> Object<'a> for RingObject<'a> {
    fn type_name(&self) -> &'static str {
        "ring"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.describe())
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        script.ring(self.0).map(Some)
    }

    fn export(&self, script: &mut ForeignScript) -> Outcome<()> {
        script.define_ring(self.0)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Ring(ring) if ring == self.0)))
    }

    /// Equal p-adic rings may print their moduli differently.
    fn hash_key(&self) -> Outcome<HashKey> {
        let ring = if self.0.is_exact() { self.0 } else { self.0.ground() };
        Ok(HashKey::Text(ring.describe()))
    }

    fn ring(&self) -> Option<&'a AnyRing> {
        Some(self.0)
    }
}
