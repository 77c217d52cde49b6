//! A file for each kind of value, and the one match that finds it.

mod bound;
mod constant;
mod curve;
mod function;
mod isogeny;
mod list;
mod number;
mod point;
mod polygon;
mod range;
mod ring;
mod sequence;
mod string;
mod table;

use super::Value;
use super::object::Object;

impl Value {
    /// Asks the kind of this value.
    #[inline]
    pub fn ask<'a, T>(&'a self, question: impl FnOnce(&dyn Object<'a>) -> T) -> T {
        match self {
            Self::Nothing => question(&constant::NothingObject),
            Self::Bool(truth) => question(&constant::BoolObject(*truth)),
            Self::Text(text) => question(&string::StringObject(text)),
            Self::Number(ring, element) => question(&number::NumberObject { ring, element }),
            Self::AtLeast(bound) => question(&bound::BoundObject(bound.as_ref())),
            Self::Ring(ring) => question(&ring::RingObject(ring)),
            Self::List(list) => question(&list::ListObject(list)),
            Self::Range(range) => question(&range::RangeObject(range)),
            Self::Curve(curve) => question(&curve::CurveObject(curve)),
            Self::Point(curve, point) => question(&point::PointObject { curve, point }),
            Self::Isogeny(isogeny) => question(&isogeny::IsogenyObject(isogeny)),
            Self::Polygon(polygon) => question(&polygon::PolygonObject(polygon)),
            Self::Sequence(sequence) => question(&sequence::SequenceObject(sequence)),
            Self::Table(table) => question(&table::TableObject(table)),
            Self::Function(function) => question(&function::FunctionObject(function)),
            Self::Builtin(builtin) => question(&function::BuiltinObject(builtin)),
        }
    }
}
