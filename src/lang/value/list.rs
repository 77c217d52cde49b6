//! The storage of lists, which keeps them within the limits on nesting and on memory.

use super::Value;
use crate::error::Error;
use crate::lang::failure::Outcome;
use crate::runtime::watch;
use std::ops::Deref;

/// The deepest nesting of lists.
const MAX_DEPTH: usize = 1000;

/// What a small value takes in a list.
const ITEM_BYTES: f64 = 160.0;

/// Items, with bounds on their nesting and on their number at all levels.
#[derive(Clone, Default)]
pub struct List {
    items: Vec<Value>,
    /// The most levels of lists in an item.
    depth: usize,
    /// The number of values in the items, at all levels.
    weight: f64,
}

/// The levels of lists in a value, and the number of values at all levels.
pub struct Size {
    pub depth: usize,
    pub weight: f64,
}

impl Size {
    /// That of a value which holds no others.
    pub const ONE: Self = Self { depth: 0, weight: 1.0 };
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl List {
    pub fn of(items: impl IntoIterator<Item = Value>) -> Outcome<Self> {
        let mut list = Self::default();
        items.into_iter().try_for_each(|item| list.push(item))?;
        Ok(list)
    }

    /// Refuses a list of this many items.
    pub fn reserve(items: f64) -> Outcome<()> {
        Ok(watch::reserve(items * ITEM_BYTES, "the list")?)
    }

    /// The size of the list as an item of another.
    pub fn size(&self) -> Size {
        Size { depth: self.depth + 1, weight: self.weight + 1.0 }
    }

    /// Refuses a list of this size.
    pub(super) fn check(depth: usize, weight: f64) -> Outcome<()> {
        if depth > MAX_DEPTH {
            return Err(Error::limit("the nesting of lists, or of the calls that make an isogeny,", MAX_DEPTH).into());
        }
        Self::reserve(weight)
    }

    fn count_in(&mut self, item: Size) {
        self.depth = self.depth.max(item.depth);
        self.weight += item.weight;
    }

    pub fn push(&mut self, item: Value) -> Outcome<()> {
        let size = item.size();
        Self::check(size.depth + 1, self.weight + size.weight)?;
        self.count_in(size);
        self.items.push(item);
        Ok(())
    }

    pub(super) fn append(&mut self, mut other: List) {
        self.count_in(Size { depth: other.depth, weight: other.weight });
        self.items.append(&mut other.items);
    }

    pub(super) fn split_off(&mut self, len: usize) -> List {
        let items = self.items.split_off(len);
        let weight = items.iter().map(|item| item.size().weight).sum();
        self.weight -= weight;
        List { items, depth: self.depth, weight }
    }

    pub(super) fn change_item<T>(&mut self, offset: usize, change: impl FnOnce(&mut Value) -> T) -> T {
        self.weight -= self.items[offset].size().weight;
        let result = change(&mut self.items[offset]);
        self.count_in(self.items[offset].size());
        result
    }
}
