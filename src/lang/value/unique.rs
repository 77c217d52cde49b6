//! The items of a list without repeats, in linear time.
//!
//! Equality crosses rings, and takes p-adic values as equal if their common digits agree, so a value has no hash of its
//! own. The items are hashed together, part by part: the numbers at one place go into the ring where they all meet, cut
//! to the digits that they share. An item that cannot be hashed so is compared with all the others.

use super::Value;
use super::arithmetic::common;
use super::compare::equal;
use crate::algebra::{AnyRing, Element};
use crate::lang::failure::Outcome;
use crate::runtime::watch;
use rug::Rational;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// So many p-adic numbers with the fewest digits go without a hash, so that they do not cut the others short.
const OUTLIERS: usize = 32;

/// One part of one item.
struct Part {
    item: usize,
    value: Value,
}

/// For each item, the hash of its parts so far, unless it can have none.
struct Hashes(Vec<Option<DefaultHasher>>);

/// The values that `value` must share with any other of its type that it equals, unless it is compared otherwise.
fn components(value: &Value) -> Outcome<Option<Vec<Value>>> {
    let numbers = |ring: &AnyRing, all: &[Element]| all.iter().map(|a| Value::number(ring, a.clone())).collect();
    Ok(match value {
        Value::Curve(curve) => Some(numbers(&curve.ring, &curve.coefficients().map(Clone::clone))),
        Value::Point(curve, point) => match point.coordinates() {
            Some(coordinates) => Some(numbers(&curve.ring, &coordinates.to_array().map(Clone::clone))),
            // A p-adic zero may equal a point that has coordinates.
            None if curve.ring.is_local() => None,
            None => Some(Vec::new()),
        },
        Value::Isogeny(_) => Some(
            ["domain", "codomain", "multiplier"].map(|name| value.field(name)).into_iter().collect::<Outcome<_>>()?,
        ),
        Value::Polygon(_) => Some(vec![value.field("vertices")?]),
        Value::Range(ends) if value.count().is_some_and(|count| count > 0) => {
            Some(ends.iter().cloned().map(Value::from).collect())
        }
        Value::Range(_) => Some(Vec::new()),
        _ => Some(value.stored()?),
    })
}

impl Hashes {
    fn write(&mut self, item: usize, part: impl Hash) {
        if let Some(hasher) = &mut self.0[item] {
            part.hash(hasher);
        }
    }

    /// Adds numbers that stand at one place. Nothing is added where their rings are unrelated.
    fn add_numbers(&mut self, parts: &[Part]) -> Outcome<()> {
        let numbers = || parts.iter().filter_map(|part| part.value.as_number());
        let Ok(ring) = common(numbers().map(|(ring, _)| ring)) else { return Ok(()) };
        let Ok(elements) = numbers().map(|(from, a)| ring.embed(from, a)).collect::<Result<Vec<_>, _>>() else {
            return Ok(());
        };
        if ring.is_exact() {
            for (part, a) in parts.iter().zip(&elements) {
                watch::checkpoint()?;
                self.write(part.item, ring.show(a));
            }
            return Ok(());
        } else if ring.tower().any(|level| level.is_fraction_field()) {
            return Ok(());
        }

        // A number from a narrower ring is compared there, so its own ring bounds its digits.
        let digits = |(from, a): (&AnyRing, &Element), image: &Element| -> Rational {
            from.precision(a).into_iter().chain(ring.precision(image)).min().unwrap_or_default().floor()
        };
        let known: Vec<_> = numbers().zip(&elements).map(|(number, image)| digits(number, image)).collect();
        let mut rising = known.clone();
        rising.sort();
        let shared = &rising[OUTLIERS.min(rising.len() - 1)];
        for ((part, a), known) in parts.iter().zip(&elements).zip(&known) {
            watch::checkpoint()?;
            if known < shared {
                self.0[part.item] = None;
            } else {
                self.write(part.item, ring.show_digits(&ring.truncate(a, shared)?));
            }
        }
        Ok(())
    }

    /// Adds values of one type that have components.
    fn add_components(&mut self, parts: Vec<Part>) -> Outcome<()> {
        let mut places: Vec<Vec<Part>> = Vec::new();
        let mut curves = Vec::new();
        for Part { item, value } in parts {
            let Some(components) = components(&value)? else {
                self.0[item] = None;
                continue;
            };
            self.write(item, components.len());
            places.resize_with(places.len().max(components.len()), Vec::new);
            for (place, value) in places.iter_mut().zip(components) {
                place.push(Part { item, value });
            }
            if let Value::Point(curve, _) = value {
                curves.push(Part { item, value: Value::Curve(curve) });
            }
        }
        places.into_iter().chain([curves]).try_for_each(|place| self.add(place))
    }

    /// Adds the parts that stand at one place in their items.
    fn add(&mut self, parts: Vec<Part>) -> Outcome<()> {
        let mut numbers = Vec::new();
        let mut by_type: Vec<Vec<Part>> = Vec::new();
        for part in parts {
            match &part.value {
                Value::Number(..) => numbers.push(part),
                Value::Text(text) => self.write(part.item, text),
                Value::Bool(truth) => self.write(part.item, truth),
                Value::Ring(ring) if ring.is_exact() => self.write(part.item, ring.describe()),
                Value::Nothing | Value::Ring(_) | Value::Function(_) | Value::Builtin(_) => {}
                Value::AtLeast(_) => self.0[part.item] = None,
                other => match by_type.iter_mut().find(|group| group[0].value.type_name() == other.type_name()) {
                    Some(group) => group.push(part),
                    None => by_type.push(vec![part]),
                },
            }
        }

        // Values of different types can be equal: a point and its coordinates or 0, or a list and a range. So of
        // those types only the most frequent is hashed.
        let is_compared_across =
            |group: &Vec<Part>| matches!(group[0].value, Value::Point(..)) || group[0].value.count().is_some();
        let (mut rivals, others): (Vec<_>, Vec<_>) = by_type.into_iter().partition(is_compared_across);
        rivals.sort_by_key(Vec::len);
        let has_points = rivals.iter().any(|group| matches!(group[0].value, Value::Point(..)));
        let most_frequent = rivals.pop();
        let zeros = numbers.iter().filter(|part| has_points && part.value.as_integer().is_some_and(|n| *n == 0));
        for part in rivals.iter().flatten().chain(zeros) {
            self.0[part.item] = None;
        }

        if !numbers.is_empty() {
            self.add_numbers(&numbers)?;
        }
        others.into_iter().chain(most_frequent).try_for_each(|group| self.add_components(group))
    }
}

/// The items without those that equal an earlier one that is kept.
pub fn unique(items: Vec<Value>) -> Outcome<Vec<Value>> {
    let mut hashes = Hashes(vec![Some(DefaultHasher::new()); items.len()]);
    hashes.add(items.iter().cloned().enumerate().map(|(item, value)| Part { item, value }).collect())?;

    let mut kept: Vec<Value> = Vec::new();
    let mut by_hash: HashMap<Option<u64>, Vec<usize>> = HashMap::new();
    'items: for (item, hasher) in items.into_iter().zip(hashes.0) {
        let hash = hasher.map(|hasher| hasher.finish());
        let candidates: Vec<usize> = match hash {
            Some(_) => [hash, None].iter().filter_map(|key| by_hash.get(key)).flatten().copied().collect(),
            None => (0..kept.len()).collect(),
        };
        for earlier in candidates {
            watch::checkpoint()?;
            if equal(&kept[earlier], &item)? {
                continue 'items;
            }
        }
        by_hash.entry(hash).or_default().push(kept.len());
        kept.push(item);
    }
    Ok(kept)
}
