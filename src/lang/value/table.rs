//! Rows of values under headers, and the tables that other values show as.

use super::List;
use crate::algebra::Ring;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lift::Sequence;
use crate::runtime::watch;
use std::sync::OnceLock;

/// A table. Each row is a list as long as the headers.
pub struct Table {
    pub headers: Vec<String>,
    pub rows: List,
    /// Each column as a list, from its first use on.
    columns: Vec<OnceLock<Value>>,
}

impl Table {
    /// For rows that are as long as the headers.
    pub fn with_rows(headers: Vec<String>, rows: List) -> Self {
        Self { columns: vec![OnceLock::new(); headers.len()], headers, rows }
    }

    pub fn new(headers: &[&str], rows: impl IntoIterator<Item = Vec<Value>>) -> Outcome<Self> {
        let mut table = Self::with_rows(headers.iter().map(|header| (*header).to_owned()).collect(), List::default());
        for row in rows {
            if row.len() != headers.len() {
                return fail(format!(
                    "row {} has {} entries, and the table has {} columns",
                    table.rows.len() + 1,
                    row.len(),
                    headers.len()
                ));
            }
            table.rows.push(Value::list(row)?)?;
        }
        Ok(table)
    }

    /// The cells, row by row.
    pub fn cells(&self) -> impl Iterator<Item = &[Value]> {
        self.rows.iter().map(|row| if let Value::List(cells) = row { &cells[..] } else { &[] })
    }

    /// The cells of the column at a place, as a list.
    pub fn column_values(&self, place: usize) -> Outcome<Value> {
        if let Some(column) = self.columns[place].get() {
            return Ok(column.clone());
        }
        let column = Value::list(self.cells().map(|row| row[place].clone()))?;
        Ok(self.columns[place].get_or_init(|| column).clone())
    }

    /// The coefficients and j of the curves with these numbers, and how far j agrees with the j of d steps before.
    pub fn of_sequence(sequence: &Sequence, numbers: Option<Vec<usize>>) -> Outcome<Self> {
        let ring = sequence.ring();
        let curves = &sequence.curves;
        let d = ring.residue_field()?.absolute_degree();

        // A coefficient that is exactly zero on every curve has no column.
        let names = if curves[0].legendre.is_some() { &["a", "b"][..] } else { &["a1", "a2", "a3", "a4", "a6"] };
        let is_shown = |&k: &usize| curves.iter().any(|curve| !ring.is_exact_zero(curve.parameters()[k]));
        let shown: Vec<_> = (0..names.len()).filter(is_shown).collect();
        let mut headers = vec!["n"];
        headers.extend(shown.iter().map(|&k| names[k]));
        headers.extend(["j", "shared"]);

        // As in the paper, the first curve has a row only if it is alone.
        let first = usize::from(curves.len() > 1);
        let mut rows = Vec::new();
        for n in numbers.unwrap_or_else(|| (first..curves.len()).collect()) {
            watch::checkpoint()?;
            let j = curves[n].j_invariant().ok();
            let earlier = n.checked_sub(d).and_then(|n| curves[n].j_invariant().ok());
            let shared = match (&j, &earlier) {
                (Some(j), Some(earlier)) => ring.agreement(j, earlier)?.into(),
                _ => Value::Nothing,
            };
            let mut row = vec![n.into()];
            row.extend(shown.iter().map(|&k| Value::number(ring, curves[n].parameters()[k].clone())));
            row.push(j.map_or(Value::Nothing, |j| Value::number(ring, j)));
            row.push(shared);
            rows.push(row);
        }
        Self::new(&headers, rows)
    }

    /// One table for each coefficient of a sequence and one for j, as Section 6 prints them.
    pub fn paper_style(sequence: &Sequence) -> Outcome<Vec<Self>> {
        let whole = Self::of_sequence(sequence, None)?;
        let d = sequence.ring().residue_field()?.absolute_degree();
        let j_column = whole.headers.len() - 2;
        let mut tables = Vec::new();
        for k in 1..j_column {
            tables.push(whole.with_columns(&[0, k])?);
        }
        let mut of_j = whole.with_columns(&[0, j_column, j_column + 1])?;
        of_j.headers[2] = format!("= j_(n-{d})");
        tables.push(of_j);
        for table in &mut tables {
            table.headers[1] += "_n";
        }
        Ok(tables)
    }

    /// Some fields of a value, one in each row.
    pub fn of_fields(value: &Value, names: &[String]) -> Outcome<Self> {
        let rows = names.iter().map(|name| Ok(vec![name.as_str().into(), value.field(name)?]));
        Self::new(&["field", "value"], rows.collect::<Outcome<Vec<_>>>()?)
    }

    /// The table of the columns at some places.
    pub fn with_columns(&self, columns: &[usize]) -> Outcome<Self> {
        let headers: Vec<_> = columns.iter().map(|&k| self.headers[k].as_str()).collect();
        Self::new(&headers, self.cells().map(|row| columns.iter().map(|&k| row[k].clone()).collect()))
    }

    /// The place of the column with a header or a number.
    pub fn column(&self, wanted: &Value) -> Outcome<usize> {
        let is_wanted = |(k, header): (usize, &String)| match wanted {
            Value::Text(name) => ***name == **header || name.strip_suffix("_n") == Some(header),
            _ => wanted.as_integer().is_some_and(|number| *number == k + 1),
        };
        match self.headers.iter().enumerate().position(is_wanted) {
            Some(at) => Ok(at),
            None => fail(format!("the table has no column {}", wanted.brief()))
                .hint(format!("its columns are {}", self.headers.join(", "))),
        }
    }
}
