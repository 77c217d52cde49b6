//! The built-ins for lists, strings and tables.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::lang::failure::{Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::value::compare::less;
use crate::lang::value::object::Layout;
use crate::lang::value::unique::unique;
use crate::lang::value::{List, fold};
use crate::lang::{Format, Table, Value};
use crate::runtime::watch;
use std::sync::Arc;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "len",
        parameters: &["list"],
        help: "The number of items of a list, a range, a table or a string, or of curves of a sequence.",
        example: "len(1..17)  #> 17",
        paper: "",
        run: |call| match call.value("list") {
            Value::Text(text) => Ok(text.characters().into()),
            other => other.count().map_or_else(|| call.expected("list", "a list"), |count| Ok(count.into())),
        },
    },
    Builtin {
        name: "list",
        parameters: &["items"],
        help: "The items of a range, a sequence or a table, as a list.",
        example: "list(1..3)  #> [1, 2, 3]",
        paper: "",
        run: |call| Value::list(call.list("items")?),
    },
    Builtin {
        name: "sum",
        parameters: &["list"],
        help: "The sum of the items.",
        example: "sum(1..100)  #> 5050",
        paper: "",
        run: |call| call.blame("list", fold::sum(call.value("list"))),
    },
    Builtin {
        name: "product",
        parameters: &["list"],
        help: "The product of the items.",
        example: "product(1..5)  #> 120",
        paper: "",
        run: |call| call.blame("list", fold::product(call.value("list"))),
    },
    Builtin {
        name: "min",
        parameters: &["values..."],
        help: "The least of several values, or of the items of one list.",
        example: "min(3, 1/2)  #> 1/2",
        paper: "",
        run: |call| extreme(call, |best, other| less(other, best)),
    },
    Builtin {
        name: "max",
        parameters: &["values..."],
        help: "The greatest of several values, or of the items of one list.",
        example: "max([3, 1/2])  #> 3",
        paper: "",
        run: |call| extreme(call, less),
    },
    Builtin {
        name: "sort",
        parameters: &["list"],
        help: "The items in rising order. Rational numbers, strings and lists of them have one.",
        example: "sort([3, -1, 2])  #> [-1, 2, 3]",
        paper: "",
        run: |call| Value::list(sorted(call.list("list")?)?),
    },
    Builtin {
        name: "unique",
        parameters: &["list"],
        help: "The items without those that equal an earlier one.",
        example: "unique([3, 1, 3, 2, 1])  #> [3, 1, 2]",
        paper: "",
        run: |call| Value::list(unique(call.list("list")?)?),
    },
    Builtin {
        name: "contains",
        parameters: &["list", "v"],
        help: "Whether an item equals v.",
        example: "contains([2, 3, 5], 4)  #> false",
        paper: "",
        run: |call| {
            for item in call.blame("list", call.value("list").items())? {
                watch::checkpoint()?;
                if item.equals(call.value("v"))? {
                    return Ok(Value::Bool(true));
                }
            }
            Ok(Value::Bool(false))
        },
    },
    Builtin {
        name: "str",
        parameters: &["values..."],
        help: "The values as one string. + also joins strings.",
        example: "str(\"E_\", 17)  #> \"E_17\"",
        paper: "",
        run: |call| {
            let empty = Value::from("");
            let texts = call.values().into_iter().map(|value| value.plain().as_str().into());
            fold::sum(&Value::list([empty].into_iter().chain(texts))?)
        },
    },
    Builtin {
        name: "type",
        parameters: &["v"],
        help: "The type of a value, as the JSON format names it.",
        example: "type(1/2)  #> \"rational\"",
        paper: "",
        run: |call| Ok(call.value("v").type_name().into()),
    },
    Builtin {
        name: "table",
        parameters: &["data", "headers?", "columns?", "rows?"],
        help: "A table of a sequence, of a list of rows, or of the fields of a value. columns selects by header or by \
               number, and rows by number; a sequence's rows are numbered by n. Its column shared has the digits that \
               j_n shares with j_(n-d). T[k] is a row, and T.header a column.",
        example: "T = table([[n, n^2] for n in 1..9], headers = [\"n\", \"square\"], rows = 2..4)\nT.square  #> [4, 9, 16]",
        paper: "Section 6",
        run: table,
    },
];

/// The least or the greatest of the arguments. `is_beaten(a, b)` tells whether b is strictly better than a.
fn extreme(call: &Call, is_beaten: fn(&Value, &Value) -> Outcome<bool>) -> Outcome<Value> {
    let mut items = if call.given.len() == 1 { call.list(0)? } else { call.values() }.into_iter();
    let Some(mut best) = items.next() else { return fail(format!("{} needs at least one value", call.builtin.name)) };
    for other in items {
        match is_beaten(&best, &other) {
            Ok(false) => {}
            Ok(true) => best = other,
            // at_least(3) may equal 3, so neither is known to be less. But 3 is not beaten, and so it is the minimum.
            Err(_) if matches!(is_beaten(&other, &best), Ok(false)) => best = other,
            Err(undecided) => return Err(undecided),
        }
    }
    Ok(best)
}

/// Merge sort, which can stop at items that have no order. Equal items keep their order.
fn sorted(mut items: Vec<Value>) -> Outcome<Vec<Value>> {
    if items.len() <= 1 {
        return Ok(items);
    }
    watch::checkpoint()?;
    let high = sorted(items.split_off(items.len() / 2))?;
    let mut low = sorted(items)?.into_iter().peekable();
    let mut merged = Vec::new();
    for item in high {
        while let Some(first) = low.peek()
            && !less(&item, first)?
        {
            merged.extend(low.next());
        }
        merged.push(item);
    }
    merged.extend(low);
    Ok(merged)
}

/// The whole table of a value that is not a sequence.
fn whole_table(call: &Call) -> Outcome<Table> {
    match call.value("data") {
        Value::Table(table) => Ok(Table::with_rows(table.headers.clone(), table.rows.clone())),
        Value::List(_) | Value::Range(_) => {
            let row = |item: Value| if matches!(item, Value::List(_)) { item.stored() } else { Ok(vec![item]) };
            let rows = call.list("data")?.into_iter().map(row).collect::<Outcome<Vec<_>>>()?;
            // Without a row, only the headers tell the number of columns.
            let headers = || usize::from(call.value("headers").count().and_then(|n| n.to_u16()).unwrap_or(0));
            let width = rows.first().map_or_else(headers, Vec::len);
            let numbers: Vec<_> = (1..=width).map(|k| k.to_string()).collect();
            Table::new(&numbers.iter().map(String::as_str).collect::<Vec<_>>(), rows)
        }
        other if other.field_names().is_empty() => call.expected("data", "a sequence or a list of rows"),
        other => match other.ask(|object| object.layout(Format::Table))? {
            Layout::Fields(shown) => Table::of_fields(other, &shown),
            _ => Table::of_fields(other, &other.field_names()),
        },
    }
}

/// An optional argument that is one value or a list of them.
fn selection(call: &Call, parameter: &str) -> Outcome<Option<Vec<Value>>> {
    let read = |call: &Call, parameter| call.one_or_many(parameter, ["a value"; 2], |value| Some(value.clone()));
    call.optional(parameter, read)
}

/// The offsets in `all` of the rows that the argument `rows` names, if it is given.
fn row_offsets(call: &Call, all: &Value) -> Outcome<Option<Vec<usize>>> {
    let Some(rows) = selection(call, "rows")? else { return Ok(None) };
    // An offset is below the number of rows in memory.
    let offsets = rows.iter().map(|row| Ok(all.offset(row)?.to_usize_wrapping()));
    call.blame("rows", offsets.collect::<Outcome<Vec<_>>>()).map(Some)
}

fn table(call: &mut Call) -> Outcome<Value> {
    let mut table = match call.value("data") {
        all @ Value::Sequence(sequence) => Table::of_sequence(sequence, row_offsets(call, all)?)?,
        _ if !call.has("rows") => whole_table(call)?,
        _ => {
            let whole = whole_table(call)?;
            let offsets = row_offsets(call, &whole.rows.clone().into())?.unwrap_or_default();
            Table::with_rows(whole.headers.clone(), List::of(offsets.into_iter().map(|k| whole.rows[k].clone()))?)
        }
    };
    if let Some(headers) = selection(call, "headers")? {
        if headers.len() != table.headers.len() {
            let message = format!("there are {} headers for {} columns", headers.len(), table.headers.len());
            return call.blame("headers", fail(message));
        }
        table.headers = headers.iter().map(Value::plain).collect();
    }
    if let Some(columns) = selection(call, "columns")? {
        let places = columns.iter().map(|column| table.column(column)).collect::<Outcome<Vec<_>>>();
        table = table.with_columns(&call.blame("columns", places)?)?;
    }
    Ok(Value::Table(Arc::new(table)))
}
