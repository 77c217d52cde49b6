//! The script that rebuilds a session.
//!
//! It makes each ring once under a helper's name, reads each element from a string in its ring, and at the end
//! forgets the helpers. Format 1 is ordinary agm, so it opens for as long as scripts do.

use crate::algebra::{AnyRing, Definition, Element, Kind, Ring};
use crate::curve::AnyPoint;
use crate::lang::name::Name;
use crate::lang::value::text::{call_text, curve_call};
use crate::lang::{State, Value};

/// An element as a string that its ring reads. A zero that is not exact keeps its error term.
fn element(helper: &str, ring: &AnyRing, a: &Element) -> String {
    match ring.precision(a).filter(|_| ring.is_local() && ring.is_zero(a) && !ring.is_exact_zero(a)) {
        Some(k) => format!("{helper}(\"{}\")", ring.show_error(&k)),
        None => format!("{helper}(\"{}\")", ring.show(a)),
    }
}

/// The lines that must come before the variables, and the names that they bind.
struct Script {
    prefix: String,
    rings: Vec<(AnyRing, String)>,
    lines: Vec<String>,
    helpers: Vec<String>,
}

impl Script {
    fn helper(&mut self) -> String {
        self.helpers.push(format!("{}{}", self.prefix, self.lines.len() + 1));
        self.helpers[self.helpers.len() - 1].clone()
    }

    fn ring(&mut self, ring: &AnyRing) -> String {
        if let Some((_, helper)) = self.rings.iter().find(|known| known.0.has_definition_of(ring)) {
            return helper.clone();
        }
        let definition = match (ring.name().zip(ring.base()), ring.modulus(), ring.definition()) {
            (Some((name, _)), _, Definition::Residues) => {
                let field = self.ring(ring.residue_field().unwrap_or(ring));
                format!("<{name}> = Zq({field}, {})", ring.cap().unwrap_or_default())
            }
            (Some((name, base)), _, Definition::Exact(from, f)) => {
                let helper = self.ring(base);
                for level in base.tower().filter(|level| level.name().is_some_and(|name| from.has_name(name))) {
                    let line = format!("{} = generator({})", level.name().unwrap_or_default(), self.ring(level));
                    self.lines.push(line);
                }
                format!(" = {helper}[{name}]/({})", from.show(f))
            }
            (Some((name, base)), Some(f), _) => {
                let (text, base) = (ring.show_poly(&f, AnyRing::show), self.ring(base));
                format!(" = {base}[{name}]/({base}[{name}](\"{text}\"))")
            }
            (Some((name, base)), ..) if matches!(ring.kind(), Kind::Fractions(_)) => {
                format!(" = fractions({}[{name}])", self.ring(base))
            }
            (Some((name, base)), ..) => format!(" = {}[{name}]", self.ring(base)),
            _ => format!(" = {}", ring.describe()),
        };
        let helper = self.helper();
        self.lines.push(format!("{helper}{definition}"));
        self.helpers.extend(ring.name().map(str::to_owned));
        self.rings.push((ring.clone(), helper.clone()));
        helper
    }

    fn call(&mut self, function: &str, names: &[&str], arguments: &[Value]) -> String {
        call_text(function, names, arguments.iter().map(|argument| self.value(argument)))
    }

    fn list(&mut self, items: &[Value]) -> String {
        format!("[{}]", items.iter().map(|item| self.value(item)).collect::<Vec<_>>().join(", "))
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Number(ring, a) if value.as_rational().is_none() => element(&self.ring(ring), ring, a),
            Value::Ring(ring) => self.ring(ring),
            Value::List(list) => self.list(list),
            Value::Curve(curve) => {
                let helper = self.ring(&curve.ring);
                curve_call(curve, &helper, |c| element(&helper, &curve.ring, c))
            }
            Value::Point(curve, point) => {
                let helper = self.ring(&curve.ring);
                let entries =
                    point.entries(&curve.ring).iter().map(|c| element(&helper, &curve.ring, c)).collect::<Vec<_>>();
                let arguments = match **point {
                    AnyPoint::Zero => String::new(),
                    AnyPoint::NearZero(_) => format!(", [{}]", entries[0]),
                    _ => format!(", {}", entries.join(", ")),
                };
                format!("point({}{arguments})", self.value(&Value::Curve(curve.clone())))
            }
            Value::Isogeny(made) => self.call(made.function, &made.names, &made.arguments),
            Value::Polygon(made) => self.call(made.function, &made.names, &made.arguments),
            Value::Sequence(sequence) => {
                self.call("agm_sequence", &["", ""], &[value.item(&0.into()), sequence.multipliers.len().into()])
            }
            Value::Table(table) => {
                let headers: Vec<_> = table.headers.iter().map(|header| header.as_str().into()).collect();
                format!("table({}, headers = {})", self.list(&table.rows), self.list(&headers))
            }
            Value::Function(function) => {
                let helper = self.helper();
                self.lines.push(format!("{value}\n{helper} = {}", function.name));
                self.helpers.push(function.name.to_string());
                helper
            }
            _ => value.to_string(),
        }
    }
}

/// The text of the script.
pub fn script(state: &State) -> String {
    let variables: Vec<(Name, Value)> = state.variables();
    let mut prefix = "_saved".to_owned();
    while variables.iter().any(|variable| variable.0.starts_with(&prefix)) {
        prefix.push('_');
    }
    let mut script = Script { prefix, rings: Vec::new(), lines: Vec::new(), helpers: Vec::new() };
    // One assignment sets them all, so that no variable hides a built-in that a later value needs.
    let values: Vec<_> =
        variables.iter().map(|(name, value)| format!("    {},  # {name}\n", script.value(value))).collect();
    let names: Vec<&str> = variables.iter().map(|variable| &*variable.0).collect();
    script.helpers.retain(|helper| !names.contains(&helper.as_str()));
    script.helpers.sort();
    script.helpers.dedup();
    format!(
        "# A saved agm session, format 1.\nset_seed({})\n{}[{}] = [\n{}]\nforget({})\n",
        state.rng.state(),
        script.lines.iter().flat_map(|line| [line, "\n"]).collect::<String>(),
        names.join(", "),
        values.concat(),
        script.helpers.iter().map(|helper| format!("\"{helper}\"")).collect::<Vec<_>>().join(", "),
    )
}
