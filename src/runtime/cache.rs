//! Keeps what depends only on the field or on p, so that a loop over curves computes it once.

use super::watch;
use crate::error::Result;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

/// The most values that one cache keeps.
const MAX_ENTRIES: usize = 16;

/// The values of one cache take at most the memory limit divided by this number.
const MEMORY_DIVISOR: f64 = 12.0;

/// The most recently used values, the latest first.
pub struct Cache<K, V>(Mutex<VecDeque<CacheEntry<K, V>>>);

struct CacheEntry<K, V> {
    key: K,
    value: Arc<V>,
    bytes: f64,
}

impl<K: PartialEq, V> Cache<K, V> {
    /// An empty cache.
    pub const fn new() -> Self {
        Self(Mutex::new(VecDeque::new()))
    }

    /// The cached value for `key`. If there is none, `make` is called, and returns the value and its size in bytes.
    ///
    /// No lock is held while `make` runs, so it may use the cache, and two threads may both make one value.
    pub fn get(&self, key: K, make: impl FnOnce() -> Result<(V, f64)>) -> Result<Arc<V>> {
        let entries = watch::lock(&self.0);
        let kept = entries.iter().find(|entry| entry.key == key).map(|entry| (entry.value.clone(), entry.bytes));
        drop(entries);
        let entry = match kept {
            Some((value, bytes)) => CacheEntry { key, value, bytes },
            None => {
                let (value, bytes) = make()?;
                CacheEntry { key, value: Arc::new(value), bytes }
            }
        };
        let value = entry.value.clone();
        self.put_first(entry);
        Ok(value)
    }

    /// Makes an entry the latest, and drops the oldest until the rest fit. An entry that is too large by itself empties
    /// the cache.
    fn put_first(&self, entry: CacheEntry<K, V>) {
        let mut entries = watch::lock(&self.0);
        entries.retain(|other| other.key != entry.key);
        entries.push_front(entry);
        let allowed = watch::memory() / MEMORY_DIVISOR;
        while entries.len() > MAX_ENTRIES || entries.iter().map(|entry| entry.bytes).sum::<f64>() > allowed {
            entries.pop_back();
        }
    }
}
