//! The parts of a value that a dot or an index reads.

use crate::algebra::AnyRing;
use crate::curve::{AnyPoint, Isogeny};
use crate::error::Error;
use crate::lang::failure::{Outcome, fail};
use crate::lang::{Failure, Value};
use rug::Integer;

/// The names of a Weierstrass equation's coefficients.
pub const COEFFICIENTS: [&str; 5] = ["a1", "a2", "a3", "a4", "a6"];

/// The field of an isogeny that is a function of x, or of x and y.
fn isogeny_map(isogeny: &Isogeny<AnyRing>, name: &str) -> Outcome<Value> {
    let ring = &isogeny.domain.ring;
    let x = ring.free_name(&["x", "T"]);
    let functions = ring.polynomials(&x)?.fractions();
    match name {
        "kernel" => Value::polynomial(ring, &x, isogeny.kernel()?),
        "g1" | "g2" | "g3" => Value::polynomial(ring, &x, isogeny.g[usize::from(name.as_bytes()[1] - b'1')].clone()),
        "x_map" => Ok(Value::number(&functions, isogeny.x_map(&functions)?)),
        _ => Value::polynomial(&functions, &functions.free_name(&["y", "Y"]), isogeny.y_map(&functions)?),
    }
}

impl Value {
    /// The names that [`Value::field`] takes.
    pub fn field_names(&self) -> Vec<&str> {
        match self {
            Self::Curve(curve) => {
                [if curve.legendre.is_some() { &["a", "b"][..] } else { &[] }, &COEFFICIENTS].concat()
            }
            Self::Point(..) => vec!["x", "y", "curve"],
            Self::Isogeny(isogeny) => {
                let g = &["g1", "g2", "g3"][..isogeny.g.len()];
                [&["degree", "domain", "codomain", "kernel"], g, &["x_map", "y_map", "multiplier"]].concat()
            }
            Self::Polygon(_) => vec!["vertices", "slopes", "widths"],
            Self::Table(table) => table.headers.iter().map(String::as_str).collect(),
            _ => Vec::new(),
        }
    }

    /// The fields that are printed: all but maps that are built only on demand.
    pub fn shown_fields(&self) -> Vec<&str> {
        match self {
            Self::Isogeny(isogeny) if isogeny.is_deferred() => vec!["degree", "domain", "codomain", "multiplier"],
            _ => self.field_names(),
        }
    }

    /// `value.name`.
    pub fn field(&self, name: &str) -> Outcome<Value> {
        let names = self.field_names();
        let Some(at) = names.iter().position(|field| *field == name) else {
            let failure = Failure::new(format!("{} has no field `{name}`", self.kind()));
            let known = (!names.is_empty()).then(|| format!("its fields are {}", names.join(", ")));
            return Err(known.into_iter().fold(failure, Failure::hint).into());
        };
        match (self, name) {
            (Self::Curve(curve), _) => {
                let all: Vec<_> =
                    curve.legendre.iter().flat_map(|roots| [&roots.a, &roots.b]).chain(curve.coefficients()).collect();
                Ok(Self::number(&curve.ring, all[at].clone()))
            }
            (Self::Point(curve, _), "curve") => Ok(Self::Curve(curve.clone())),
            (Self::Point(curve, point), _) => match (point.coordinates(), &**point) {
                (Some(coordinates), _) => Ok(Self::number(&curve.ring, coordinates.to_array()[at].clone())),
                (None, AnyPoint::Zero) => fail("the point at infinity has no coordinates"),
                (None, _) => {
                    let what = "the point is zero to its precision, and has no coordinates";
                    Err(Error::precision(what, curve.ring.precision_cap().unwrap_or(0) + 1).into())
                }
            },
            (Self::Isogeny(isogeny), "degree") => Ok(isogeny.degree.clone().into()),
            (Self::Isogeny(isogeny), "domain") => Ok(isogeny.domain.clone().into()),
            (Self::Isogeny(isogeny), "codomain") => Ok(isogeny.codomain.clone().into()),
            (Self::Isogeny(isogeny), "multiplier") => {
                Ok(Self::number(&isogeny.domain.ring, isogeny.multiplier.clone()))
            }
            (Self::Isogeny(isogeny), _) => isogeny_map(isogeny, name),
            (Self::Polygon(polygon), "vertices") => Self::try_list(
                polygon
                    .vertices
                    .iter()
                    .map(|vertex| Self::list([vertex.exponent.into(), vertex.valuation.clone().into()])),
            ),
            (Self::Polygon(polygon), "slopes") => Self::list(polygon.sides().map(|side| side.slope.into())),
            (Self::Polygon(polygon), _) => Self::list(polygon.sides().map(|side| side.width.into())),
            (Self::Table(table), _) => table.column_values(at),
            _ => Err(Error::Internal("a field has no value").into()),
        }
    }

    /// The offset from 0 of an index. A sequence counts from 0, and everything else from 1.
    pub fn offset(&self, index: &Value) -> Outcome<Integer> {
        let first = i32::from(!matches!(self, Self::Sequence(_)));
        match (self.count(), index.as_integer()) {
            (None, _) => fail(format!("{} has no entries", self.kind())),
            (_, None) => fail(format!("an index must be an integer, not {}", index.kind())),
            (Some(count), Some(index)) if *index >= first && index.clone() - first < count => Ok(index.clone() - first),
            (Some(count), _) => fail(format!(
                "the index {} is out of range: the entries are {first}..{}",
                index.brief(),
                count + first - 1
            )),
        }
    }

    /// `value[index]`, for one index or for a list of them.
    pub fn entry(&self, index: &Value) -> Outcome<Value> {
        match (self, index) {
            (Self::Point(..), _) => Self::list([self.field("x")?, self.field("y")?])?.entry(index),
            (_, Self::List(_) | Self::Range(_)) => Self::try_list(index.items()?.map(|index| self.entry(&index))),
            _ => Ok(self.item(&self.offset(index)?)),
        }
    }
}
