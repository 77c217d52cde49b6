//! Names, resolved to numbers when a script is read, so that running it compares and hashes no text.

use crate::runtime::watch::lock;
use std::collections::BTreeMap;
use std::sync::Mutex;

struct Symbol {
    text: &'static str,
    index: usize,
}

/// Every name that the process has met. They are never freed.
static SYMBOLS: Mutex<BTreeMap<&str, &Symbol>> = Mutex::new(BTreeMap::new());

/// The name of a variable, a function or a field.
#[derive(Clone)]
pub struct Name(&'static Symbol);

impl Name {
    /// The name with this text, if there is one already.
    pub fn known(text: &str) -> Option<Self> {
        lock(&SYMBOLS).get(text).copied().map(Self)
    }

    pub fn text(&self) -> &'static str {
        self.0.text
    }

    /// A small number that no other name has.
    pub fn index(&self) -> usize {
        self.0.index
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        let mut symbols = lock(&SYMBOLS);
        if let Some(symbol) = symbols.get(text) {
            return Self(symbol);
        }
        let symbol = Box::leak(Box::new(Symbol { text: text.to_owned().leak(), index: symbols.len() }));
        symbols.insert(symbol.text, symbol);
        Self(symbol)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.text
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self)
    }
}
