//! A memo for walks over types, whose shared parts can make them exponentially large.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::budgets::SMALL_TYPE;

/// Remembers what a walk has seen, once the walk turns out to be long.
pub(crate) struct Visited<K, V = ()> {
    steps: u32,
    results: FxHashMap<K, V>,
}

impl<K, V> Default for Visited<K, V> {
    fn default() -> Self {
        Self { steps: 0, results: FxHashMap::default() }
    }
}

impl<K: Hash + Eq, V: Copy> Visited<K, V> {
    #[inline]
    pub fn get(&self, key: &K) -> Option<V> {
        if self.steps < SMALL_TYPE { None } else { self.results.get(key).copied() }
    }

    #[inline]
    pub fn insert(&mut self, key: K, result: V) {
        if self.steps < SMALL_TYPE {
            self.steps += 1;
        } else {
            self.results.insert(key, result);
        }
    }
}

impl<K: Hash + Eq> Visited<K> {
    /// False only for a key that was entered before.
    #[inline]
    pub fn enter(&mut self, key: K) -> bool {
        let is_new = self.get(&key).is_none();
        self.insert(key, ());
        is_new
    }
}
