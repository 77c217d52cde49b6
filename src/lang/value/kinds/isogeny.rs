//! Isogenies. One prints on a line, and is saved, as the call that made it.

use crate::algebra::AnyRing;
use crate::curve::Isogeny;
use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::value::composition::meet_isogenies;
use crate::lang::value::object::{Components, HashKey, Layout, Object, names};
use crate::lang::value::{Derived, Size};
use crate::lang::{Format, Value};
use std::fmt;
use std::sync::Arc;

pub struct IsogenyObject<'a>(pub &'a Arc<Derived<Isogeny<AnyRing>>>);

impl IsogenyObject<'_> {
    /// A field that is a function of x, or of x and y.
    fn map(&self, name: &str) -> Outcome<Value> {
        let isogeny = self.0;
        let ring = &isogeny.domain.ring;
        let x = ring.free_name(&["x", "T"]);
        let functions = ring.polynomials(&x)?.fractions();
        match name {
            "kernel" => Value::polynomial(ring, &x, isogeny.kernel()?),
            "g1" => Value::polynomial(ring, &x, isogeny.g[0].clone()),
            "g2" => Value::polynomial(ring, &x, isogeny.g[1].clone()),
            "g3" => Value::polynomial(ring, &x, isogeny.g[2].clone()),
            "x_map" => Ok(Value::number(&functions, isogeny.x_map(&functions)?)),
            _ => Value::polynomial(&functions, &functions.free_name(&["y", "Y"]), isogeny.y_map(&functions)?),
        }
    }
}

impl<'a> Object<'a> for IsogenyObject<'a> {
    fn type_name(&self) -> &'static str {
        "isogeny"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.call(self.0.arguments.iter().map(Value::to_string)))
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        script.derived(self.0).map(Some)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        let Value::Isogeny(other) = other else { return Ok(None) };
        let [f, g] = meet_isogenies(self.0, other)?;
        Ok(Some(f.equals(&g)?))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        let values = vec![self.field("domain")?, self.field("codomain")?, self.field("multiplier")?];
        Ok(HashKey::Components(Components { values, ..Components::default() }))
    }

    /// Maps that are built only on demand are left out.
    fn layout(&self, _: Format) -> Outcome<Layout> {
        let without_maps = ["degree", "domain", "codomain", "multiplier"];
        Ok(Layout::Fields(if self.0.is_deferred() { names(&without_maps) } else { self.field_names() }))
    }

    fn ring(&self) -> Option<&'a AnyRing> {
        Some(&self.0.domain.ring)
    }

    fn size(&self) -> Size {
        self.0.arguments.size()
    }

    fn field_names(&self) -> Vec<String> {
        let g = &["g1", "g2", "g3"][..self.0.g.len()];
        names(&[&["degree", "domain", "codomain", "kernel"], g, &["x_map", "y_map", "multiplier"]].concat())
    }

    fn field(&self, name: &str) -> Outcome<Value> {
        let isogeny = self.0;
        match name {
            "degree" => Ok(isogeny.degree.clone().into()),
            "domain" => Ok(isogeny.domain.clone().into()),
            "codomain" => Ok(isogeny.codomain.clone().into()),
            "multiplier" => Ok(Value::number(&isogeny.domain.ring, isogeny.multiplier.clone())),
            _ => self.map(name),
        }
    }
}
