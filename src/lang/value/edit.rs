//! Changes of a list or a string in place. A value is copied only as far as it is shared.

use super::{List, Value};
use crate::lang::failure::{Outcome, fail};
use crate::lang::string::Text;
use crate::runtime::watch;
use std::sync::Arc;

/// A change of one part of a value.
#[derive(Clone)]
pub enum Edit {
    Replace(Value),
    AppendItems(List),
    AppendText(Arc<Text>),
    /// Keep so many items of a list, or bytes of a string.
    Truncate(usize),
}

impl Edit {
    /// The edit that turns `left` into `left + right`, if both are lists or both are strings.
    pub fn appending(left: &Value, right: &Value) -> Outcome<Option<Self>> {
        Ok(match (left, right) {
            (Value::List(_), Value::List(_) | Value::Range(_)) => Some(Self::AppendItems(List::of(right.stored()?)?)),
            (Value::Text(_), Value::Text(text)) => Some(Self::AppendText(text.clone())),
            _ => None,
        })
    }
}

impl Value {
    /// The offsets that some indices name, one for each level of lists, and the part that they lead to.
    pub fn locate(&self, indices: &[Value]) -> Outcome<(Vec<usize>, &Value)> {
        let mut path = Vec::with_capacity(indices.len());
        let mut part = self;
        for index in indices {
            let offset = part.offset(index)?.to_usize_wrapping();
            let Self::List(list) = part else {
                return fail(format!("the entries of {} cannot be changed", part.kind()));
            };
            path.push(offset);
            part = &list[offset];
        }
        Ok((path, part))
    }

    /// Fails if an edit of `part`, which lies so many `levels` down in this value, would break a limit.
    pub fn admit(&self, levels: usize, part: &Value, edit: &Edit) -> Outcome<()> {
        let whole = self.size().weight;
        match (edit, part) {
            (Edit::Replace(new), _) => {
                let new = new.size();
                List::check(levels + new.depth, whole + new.weight - part.size().weight)
            }
            (Edit::AppendItems(items), _) => List::check(levels + items.size().depth, whole + items.size().weight),
            (Edit::AppendText(more), Self::Text(text)) => {
                Ok(watch::reserve_value((text.len() + more.len()) as f64, "the string")?)
            }
            (Edit::AppendText(_) | Edit::Truncate(_), _) => Ok(()),
        }
    }

    /// Applies an edit that was [admitted](Value::admit) to the part at a [located](Value::locate) path, and gives the
    /// edit that undoes it.
    pub fn edit(&mut self, path: &[usize], edit: Edit) -> Edit {
        match (path.split_first(), self, edit) {
            (None, part, Edit::Replace(new)) => Edit::Replace(std::mem::replace(part, new)),
            (Some((&offset, rest)), Self::List(list), edit) => {
                Arc::make_mut(list).change_item(offset, |item| item.edit(rest, edit))
            }
            (None, Self::List(list), Edit::AppendItems(items)) => {
                let undo = Edit::Truncate(list.len());
                Arc::make_mut(list).append(items);
                undo
            }
            (None, Self::List(list), Edit::Truncate(len)) => Edit::AppendItems(Arc::make_mut(list).split_off(len)),
            (None, Self::Text(text), Edit::AppendText(more)) => {
                let undo = Edit::Truncate(text.len());
                Arc::make_mut(text).push(&more);
                undo
            }
            (None, Self::Text(text), Edit::Truncate(len)) => {
                let undo = Edit::AppendText(Arc::new(text[len..].into()));
                Arc::make_mut(text).truncate(len);
                undo
            }
            _ => unreachable!("an edit is made for the part that it is applied to"),
        }
    }

    /// Whether both are one list or one string in memory.
    pub fn shares_storage_with(&self, other: &Value) -> bool {
        match (self, other) {
            (Self::List(a), Self::List(b)) => Arc::ptr_eq(a, b),
            (Self::Text(a), Self::Text(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
