//! A LaTeX document, with tables ruled like the paper's.

use super::terminal::wrap;
use super::{cell, printable};
use crate::lang::{Table, TokenKind, Value, tokens};

pub const FRAME: [&str; 2] = [
    "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath,tikz}\n\
     \\setlength{\\parindent}{0pt}\n\\begin{document}\n\n",
    "\\end{document}\n",
];

/// The characters of formula that fit across the page, and the lines of a table that fit down it.
const PAGE: [usize; 2] = [100, 45];

/// Text in which nothing is a command. A character that pdfLaTeX lacks is spelt as its code.
fn escape(text: &str) -> String {
    let spelt = |c: char| match c {
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        ' '..='~' | 'À'..='ÿ' => c.to_string(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    printable(text).chars().map(spelt).collect()
}

/// A printed value as a formula.
fn math(text: &str) -> String {
    let (all, mut out): (Vec<_>, _) = (tokens(text).collect(), String::new());
    let mut in_exponent = false;
    for (k, token) in all.iter().enumerate() {
        let after_caret = k > 0 && all[k - 1].text == "^";
        match (token.kind, token.text) {
            (TokenKind::Number, digits) if after_caret => out += &format!("{{{digits}}}"),
            (_, "(") if after_caret => (in_exponent, out) = (true, out + "{"),
            (_, ")") if in_exponent => (in_exponent, out) = (false, out + "}"),
            (_, "*") => {
                out +=
                    if all[k - 1].kind == TokenKind::Number && (k < 2 || all[k - 2].text != "/") { "" } else { "\\," }
            }
            (TokenKind::Word, word) if word.len() > 1 => out += &format!("\\text{{{}}}", escape(word)),
            (TokenKind::Text, _) | (_, "_") => out += &format!("\\text{{{}}}", escape(token.text)),
            _ => out += token.text,
        }
    }
    out
}

fn is_text(value: &Value) -> bool {
    matches!(value, Value::Text(_) | Value::Function(_) | Value::Bool(_)) || cell(value).contains(['"', '{'])
}

/// The lines of a cell, for mathematics mode.
fn lines(value: &Value, width: usize) -> Vec<String> {
    let typeset = |line: &String| if is_text(value) { format!("\\text{{{}}}", escape(line)) } else { math(line) };
    wrap(&cell(value), width).iter().map(typeset).collect()
}

/// A header such as `a_n` or `= j_(n-6)` is a formula, and any other is text.
fn header(text: &str) -> String {
    let symbol = text.strip_prefix("= ").unwrap_or(text);
    let (letter, index) = symbol.split_once('_').unwrap_or((symbol, ""));
    let is_symbol = letter.starts_with(|c: char| c.is_ascii_alphabetic())
        && letter[1..].chars().all(|c| c.is_ascii_digit())
        && letter.len() <= 2;
    let is_index = index == "n"
        || index.strip_prefix("(n-").and_then(|rest| rest.strip_suffix(')')).is_some_and(|d| d.parse::<u32>().is_ok());
    match index {
        "" if is_symbol && !symbol.contains('_') => text.to_owned(),
        "n" if is_symbol => text.to_owned(),
        _ if is_symbol && is_index => text.replace('(', "{").replace(')', "}"),
        _ => format!("\\text{{{}}}", escape(text)),
    }
}

pub fn value(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("{}\n\n", escape(text)),
        _ => lines(value, PAGE[0]).iter().map(|line| format!("${line}$\n\n")).collect(),
    }
}

pub fn table(table: &Table) -> String {
    let wide = (0..table.headers.len()).filter(|&k| table.cells().any(|row| cell(&row[k]).len() > 12)).count();
    let width = PAGE[0].saturating_sub(6 * (table.headers.len() - wide)) / wide.max(1);
    let mut rows = Vec::new();
    for cells in table.cells() {
        let cells: Vec<_> = cells.iter().map(|value| lines(value, width)).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        let line = |k: usize| {
            cells.iter().map(|lines| lines.get(k).map_or("", String::as_str)).collect::<Vec<_>>().join(" & ")
        };
        // The braces keep a bracket or a star from being read as an argument of the line break before it.
        rows.extend(
            (0..height).map(|k| format!("{{}}{} \\\\{}\n", line(k), if k + 1 == height { " \\hline" } else { "" })),
        );
    }
    let (columns, headers) = (
        "c|".repeat(table.headers.len().saturating_sub(1)),
        table.headers.iter().map(|text| header(text)).collect::<Vec<_>>(),
    );
    let page = |rows: &[String]| {
        format!(
            "\\[\n\\begin{{array}}{{|l|{columns}}}\n\\hline\n{} \\\\ \\hline\n{}\\end{{array}}\n\\]\n\n",
            headers.join(" & "),
            rows.concat()
        )
    };
    if rows.is_empty() { page(&[]) } else { rows.chunks(PAGE[1]).map(page).collect() }
}
