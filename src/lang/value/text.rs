//! Values as one line of text, which reads back wherever a value has a literal.

use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::Curve;
use crate::error::excerpt;
use crate::lang::Value;
use std::fmt::{self, Display, Formatter, Write};

/// The equation in x and y, with each coefficient written by `show`.
pub fn equation(curve: &Curve<AnyRing>, show: impl Fn(&Element) -> String) -> String {
    let ([a1, a2, a3, a4, a6], one) = (curve.coefficients(), &curve.ring.one());
    let side = |terms: &[(&Element, &str)]| {
        AnyRing::show_sum(terms.iter().map(|(c, monomial)| (show(c), (*monomial).to_owned())))
    };
    format!(
        "{} = {}",
        side(&[(one, "y^2"), (a1, "x*y"), (a3, "y")]),
        side(&[(one, "x^3"), (a2, "x^2"), (a4, "x"), (a6, "")])
    )
}

/// The call that makes a curve, given the text of its ring and of its parameters.
pub fn curve_call(curve: &Curve<AnyRing>, ring: &str, parameters: Vec<String>) -> String {
    let parameters = parameters.join(", ");
    if curve.legendre.is_some() {
        format!("legendre({ring}, {parameters})")
    } else {
        format!("curve({ring}, [{parameters}])")
    }
}

fn write_curve(out: &mut Formatter, curve: &Curve<AnyRing>) -> fmt::Result {
    let (ring, show) = (&curve.ring, |c: &Element| curve.ring.show(c));
    if curve.legendre.is_some() || ring.has_name("x") || ring.has_name("y") || ring.has_variable() {
        return out.write_str(&curve_call(curve, &ring.describe(), curve.parameters().into_iter().map(show).collect()));
    }
    write!(out, "curve({}, {})", ring.describe(), equation(curve, show))
}

fn write_list<T: Display>(out: &mut Formatter, items: impl IntoIterator<Item = T>) -> fmt::Result {
    out.write_char('[')?;
    items.into_iter().enumerate().try_for_each(|(k, item)| write!(out, "{}{item}", if k > 0 { ", " } else { "" }))?;
    out.write_char(']')
}

fn write_quoted(out: &mut Formatter, text: &str) -> fmt::Result {
    out.write_char('"')?;
    text.chars().try_for_each(|c| match c {
        '"' | '\\' | '\n' | '\t' => write!(out, "{}", c.escape_default()),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => write!(out, "{}", c.escape_unicode()),
        _ => out.write_char(c),
    })?;
    out.write_char('"')
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Nothing => out.write_str("nothing"),
            Self::Bool(truth) => truth.fmt(out),
            Self::Text(text) => write_quoted(out, text),
            Self::Number(ring, a) => out.write_str(&ring.show(a)),
            Self::AtLeast(None) => out.write_str("infinity"),
            Self::AtLeast(Some(bound)) => write!(out, "at_least({bound})"),
            Self::Ring(ring) => out.write_str(&ring.describe()),
            Self::List(list) => write_list(out, list.iter()),
            Self::Range(ends) => write!(out, "{}..{}", ends[0], ends[1]),
            Self::Curve(curve) => write_curve(out, curve),
            Self::Point(curve, point) => write_list(out, point.entries(&curve.ring).iter().map(|c| curve.ring.show(c))),
            Self::Isogeny(made) => write_call(out, made.function, &made.names, &made.arguments),
            Self::Polygon(made) => write_call(out, made.function, &made.names, &made.arguments),
            Self::Sequence(sequence) => {
                write!(out, "agm_sequence({}, {})", self.item(&0.into()), sequence.multipliers.len())
            }
            Self::Table(table) => {
                out.write_str("table(")?;
                write_list(out, table.rows.iter())?;
                out.write_str(", headers = ")?;
                write_list(out, table.headers.iter().map(|header| Value::from(header.as_str())))?;
                out.write_char(')')
            }
            Self::Function(function) => {
                write!(out, "fn {}{}", function.name, &function.source.text[function.span.start..function.span.end])
            }
            Self::Builtin(builtin) => out.write_str(&builtin.name),
        }
    }
}

/// `function(a, name = b)`.
pub fn call_text(function: &str, names: &[&str], arguments: impl Iterator<Item = String>) -> String {
    let named = |(name, text): (&&str, String)| if name.is_empty() { text } else { format!("{name} = {text}") };
    format!("{function}({})", names.iter().zip(arguments).map(named).collect::<Vec<_>>().join(", "))
}

fn write_call(out: &mut Formatter, function: &str, names: &[&str], arguments: &[Value]) -> fmt::Result {
    out.write_str(&call_text(function, names, arguments.iter().map(Value::to_string)))
}

impl Value {
    /// The text that `print` writes: a string is itself, without quotes.
    pub fn plain(&self) -> String {
        if let Self::Text(text) = self { text.to_string() } else { self.to_string() }
    }

    /// The text, short enough for a message.
    pub fn brief(&self) -> String {
        excerpt(&self.to_string())
    }
}
