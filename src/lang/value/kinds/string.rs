//! Strings.

use crate::lang::Value;
use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::string::Text;
use crate::lang::value::object::{HashKey, Object};
use std::fmt::{self, Write};
use std::sync::Arc;

pub struct StringObject<'a>(pub &'a Arc<Text>);

impl Object<'_> for StringObject<'_> {
    fn type_name(&self) -> &'static str {
        "string"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' | '\n' | '\t' => write!(out, "{}", c.escape_default())?,
                _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => write!(out, "{}", c.escape_unicode())?,
                _ => out.write_char(c)?,
            }
        }
        out.write_char('"')
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        script.shared_if_long(self.0, |_| Ok(fmt::from_fn(|out| self.write(out)).to_string())).map(Some)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Text(text) if text == self.0)))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Text(self.0.to_string()))
    }
}
