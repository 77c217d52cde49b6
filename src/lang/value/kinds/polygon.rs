//! Newton polygons. One prints on a line, and is saved, as the call that made it.

use crate::algebra::{NewtonPolygon, PolygonPoint};
use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::render::polygon::{drawing, tikz};
use crate::lang::value::Derived;
use crate::lang::value::object::{HashKey, Layout, Object, names};
use crate::lang::{Format, Style, Value};
use std::fmt;
use std::sync::Arc;

pub struct PolygonObject<'a>(pub &'a Arc<Derived<NewtonPolygon>>);

impl PolygonObject<'_> {
    /// The fields, a line each.
    fn summary(&self) -> Outcome<String> {
        let line = |name: String| Ok(format!("{:<9} {}\n", format!("{name}:"), self.field(&name)?));
        self.field_names().into_iter().map(line).collect()
    }
}

impl Object<'_> for PolygonObject<'_> {
    fn type_name(&self) -> &'static str {
        "polygon"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.call(self.0.arguments.iter().map(Value::to_string)))
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        script.derived(self.0).map(Some)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Polygon(other) if other.vertices == self.0.vertices)))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Text(self.field("vertices")?.to_string()))
    }

    fn layout(&self, _: Format) -> Outcome<Layout> {
        Ok(Layout::Fields(self.field_names()))
    }

    fn figure(&self, style: Style, layout: &str) -> Outcome<Option<String>> {
        Ok(match style.format {
            Format::Table => Some(self.summary()? + &drawing(self.0, style.width)),
            Format::Markdown => Some(format!("{layout}```\n{}```\n\n", drawing(self.0, None))),
            Format::Latex => Some(tikz(self.0)),
            Format::Json | Format::Csv => None,
        })
    }

    fn field_names(&self) -> Vec<String> {
        names(&["vertices", "slopes", "widths"])
    }

    fn field(&self, name: &str) -> Outcome<Value> {
        let pair = |vertex: &PolygonPoint| Value::list([vertex.exponent.into(), vertex.valuation.clone().into()]);
        match name {
            "vertices" => Value::try_list(self.0.vertices.iter().map(pair)),
            "slopes" => Value::list(self.0.sides().map(|side| side.slope.into())),
            _ => Value::list(self.0.sides().map(|side| side.width.into())),
        }
    }
}
