//! Points of elliptic curves.

use super::curve::CurveObject;
use crate::algebra::{AnyRing, Element};
use crate::count::CountedCurve;
use crate::curve::{Affine, AnyPoint};
use crate::error::Error;
use crate::lang::Value;
use crate::lang::export::save::SessionScript;
use crate::lang::failure::{Outcome, fail};
use crate::lang::value::arithmetic::{moved, same_curve};
use crate::lang::value::object::{Components, HashKey, Object, names};
use crate::lang::value::text::write_list;
use std::fmt;
use std::sync::Arc;

pub struct PointObject<'a> {
    pub curve: &'a Arc<CountedCurve>,
    pub point: &'a AnyPoint,
}

impl PointObject<'_> {
    fn number(&self, element: &Element) -> Value {
        Value::number(&self.curve.ring, element.clone())
    }

    fn coordinates(&self) -> Outcome<&Affine<Element>> {
        match (self.point.coordinates(), self.point) {
            (Some(coordinates), _) => Ok(coordinates),
            (None, AnyPoint::Zero) => fail("the point at infinity has no coordinates"),
            (None, _) => {
                let what = "the point is zero to its precision, and has no coordinates";
                Err(Error::precision(what, self.curve.ring.precision_cap().unwrap_or(0) + 1).into())
            }
        }
    }
}

impl<'a> Object<'a> for PointObject<'a> {
    fn type_name(&self) -> &'static str {
        "point"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let ring = &self.curve.ring;
        write_list(out, self.point.entries(ring).iter().map(|c| ring.show(c)))
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        let curve = CurveObject(self.curve).saved(script)?;
        let mut element = |a: &Element| script.element(&self.curve.ring, a);
        Ok(Some(match self.point {
            AnyPoint::Zero => format!("point({curve})"),
            AnyPoint::NearZero { t } => format!("point({curve}, [{}])", element(t)?),
            AnyPoint::Affine(Affine { x, y }) => format!("point({curve}, {}, {})", element(x)?, element(y)?),
            AnyPoint::Formal { affine: Affine { x, y }, t } => {
                format!("point({curve}, {}, {}, t = {})", element(x)?, element(y)?, element(t)?)
            }
        }))
    }

    /// A point also equals the list that it prints as, and the point at infinity equals 0.
    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        if let Value::Point(other_curve, other_point) = other {
            let Some(curve) = same_curve(self.curve, other_curve)? else { return Ok(Some(false)) };
            let p = moved(&curve.ring, self.curve, self.point)?;
            let q = moved(&curve.ring, other_curve, other_point)?;
            return Ok(Some(curve.are_equal(&p, &q)?));
        }
        if self.point.coordinates().is_none() && other.as_integer().is_some_and(|n| *n == 0) {
            return Ok(Some(true));
        }
        Value::numbers(&self.curve.ring, self.point.entries(&self.curve.ring))?.equals(other).map(Some)
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        let mut values = vec![Value::Curve(self.curve.clone())];
        match self.point.coordinates() {
            Some(Affine { x, y }) => values.extend([self.number(x), self.number(y)]),
            // A p-adic zero may equal a point that has coordinates.
            None if self.curve.ring.is_local() => return Ok(HashKey::None),
            None => {}
        }
        Ok(HashKey::Components(Components { values, may_equal_lists: true, may_equal_zero: true }))
    }

    fn ring(&self) -> Option<&'a AnyRing> {
        Some(&self.curve.ring)
    }

    fn field_names(&self) -> Vec<String> {
        names(&["x", "y", "curve"])
    }

    fn field(&self, name: &str) -> Outcome<Value> {
        Ok(match name {
            "x" => self.number(&self.coordinates()?.x),
            "y" => self.number(&self.coordinates()?.y),
            _ => Value::Curve(self.curve.clone()),
        })
    }
}
