//! Keeps what depends only on the field or on p, so that a loop over curves computes it once.

use super::watch;
use crate::error::Result;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

/// The most values that one cache keeps.
const ENTRIES: usize = 16;

/// One cache takes at most this part of the memory limit.
const SHARE: f64 = 12.0;

/// The most recently used values, with their sizes in bytes.
pub struct Cache<K, V>(Mutex<VecDeque<(K, Arc<V>, f64)>>);

impl<K: PartialEq, V> Cache<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(VecDeque::new()))
    }

    /// The kept value, or the one that `make` gives with its size.
    pub fn get(&self, key: K, make: impl FnOnce() -> Result<(V, f64)>) -> Result<Arc<V>> {
        let kept = watch::lock(&self.0).iter().find(|entry| entry.0 == key).map(|entry| (entry.1.clone(), entry.2));
        let (value, bytes) = kept.map_or_else(|| make().map(|(value, bytes)| (Arc::new(value), bytes)), Ok)?;
        let mut entries = watch::lock(&self.0);
        entries.retain(|entry| entry.0 != key);
        entries.push_front((key, value.clone(), bytes));
        while entries.len() > ENTRIES || entries.iter().map(|entry| entry.2).sum::<f64>() > watch::memory() / SHARE {
            entries.pop_back();
        }
        Ok(value)
    }
}
