//! The items of a list without repeats, in linear time.
//!
//! Equality crosses rings, and takes p-adic values as equal if their common digits agree, so a value has no hash of its
//! own. The items are hashed together, part by part: the numbers at one place go into the ring where they all meet, cut
//! to the digits that they share. An item that cannot be hashed so is compared with all the others.

use super::Value;
use super::arithmetic::common;
use super::object::{Components, HashKey};
use crate::algebra::{AnyRing, Element};
use crate::lang::failure::Outcome;
use crate::runtime::watch;
use rug::Rational;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// So many p-adic numbers with the fewest digits go without a hash, so that they do not cut the others short.
const OUTLIERS: usize = 32;

/// One part of one item.
struct Occurrence {
    item: usize,
    value: Value,
}

/// For each item, the hash of its parts so far, unless it can have none.
struct Hashes(Vec<Option<DefaultHasher>>);

/// The parts of one kind of value that stand at one place in their items, each with its components.
struct KindGroup {
    type_name: &'static str,
    members: Vec<(usize, Components)>,
}

impl KindGroup {
    fn has(&self, property: impl Fn(&Components) -> bool) -> bool {
        self.members.iter().any(|(_, components)| property(components))
    }
}

impl Hashes {
    fn write(&mut self, item: usize, part: impl Hash) {
        if let Some(hasher) = &mut self.0[item] {
            part.hash(hasher);
        }
    }

    /// Adds numbers that stand at one place. Nothing is added where their rings are unrelated.
    fn add_numbers(&mut self, parts: &[Occurrence]) -> Outcome<()> {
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

    /// Adds the components of the members of a group, place by place.
    fn add_group(&mut self, group: KindGroup) -> Outcome<()> {
        let mut places: Vec<Vec<Occurrence>> = Vec::new();
        for (item, Components { values, .. }) in group.members {
            self.write(item, values.len());
            places.resize_with(places.len().max(values.len()), Vec::new);
            for (place, value) in places.iter_mut().zip(values) {
                place.push(Occurrence { item, value });
            }
        }
        places.into_iter().try_for_each(|place| self.add(place))
    }

    /// Adds the parts that stand at one place in their items.
    fn add(&mut self, parts: Vec<Occurrence>) -> Outcome<()> {
        let mut numbers = Vec::new();
        let mut groups: Vec<KindGroup> = Vec::new();
        for part in parts {
            let type_name = part.value.type_name();
            match part.value.ask(|object| object.hash_key())? {
                HashKey::Number => numbers.push(part),
                HashKey::Text(text) => self.write(part.item, text),
                HashKey::None => self.0[part.item] = None,
                HashKey::Components(components) => match groups.iter_mut().find(|known| known.type_name == type_name) {
                    Some(group) => group.members.push((part.item, components)),
                    None => groups.push(KindGroup { type_name, members: vec![(part.item, components)] }),
                },
            }
        }

        // Values of different kinds can be equal: a point and 0, or a range and a list. Only one side can have a hash.
        if groups.iter().any(|group| group.has(|components| components.may_equal_zero)) {
            for zero in numbers.iter().filter(|part| part.value.as_integer().is_some_and(|n| *n == 0)) {
                self.0[zero.item] = None;
            }
        }
        let (mut rivals, others): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| group.has(|components| components.may_equal_lists));
        rivals.sort_by_key(|group| group.members.len());
        let largest = rivals.pop();
        for (item, _) in rivals.iter().flat_map(|group| &group.members) {
            self.0[*item] = None;
        }

        if !numbers.is_empty() {
            self.add_numbers(&numbers)?;
        }
        others.into_iter().chain(largest).try_for_each(|group| self.add_group(group))
    }
}

/// The items without those that equal an earlier one that is kept.
pub fn unique(items: Vec<Value>) -> Outcome<Vec<Value>> {
    let mut hashes = Hashes(vec![Some(DefaultHasher::new()); items.len()]);
    hashes.add(items.iter().cloned().enumerate().map(|(item, value)| Occurrence { item, value }).collect())?;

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
            if kept[earlier].equals(&item)? {
                continue 'items;
            }
        }
        by_hash.entry(hash).or_default().push(kept.len());
        kept.push(item);
    }
    Ok(kept)
}
