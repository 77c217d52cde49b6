//! Writes values and tables as a LaTeX document. A table becomes a ruled `array`, in the style of the paper in
//! docs/paper.md.
//!
//! All widths count the characters of the plain text. The dimensions of a page and the marks for a cut line are in
//! `tables/notation.rs`, since `tables/latex/` reads these tables back. A *piece* is a part of a text between two
//! places where a line may break (`cells.rs`).

use super::cell;
use super::cells::pieces;
use crate::lang::notation::{
    CUT_FORMULA, CUT_TEXT, GAP, LATEX_BACKSLASH, LATEX_SYMBOLS, NARROWEST, PAGE_LINES, PAGE_WIDTH, escape_at,
    greek_letters, is_unprintable,
};
use crate::lang::{Table, TokenKind, Value, tokens};

/// The characters that LaTeX merges when one is doubled, into a dash, a quotation mark or a single space.
const MERGING: &str = "-<>, ";

/// The start of the document, up to `\begin{document}`. TikZ is loaded only if a Newton polygon may be drawn.
pub fn preamble(has_polygons: bool) -> String {
    let packages = if has_polygons { "amsmath,tikz" } else { "amsmath" };
    format!(
        "\\documentclass{{article}}\n\\usepackage[T1]{{fontenc}}\n\\usepackage[margin=2cm]{{geometry}}\n\
         \\usepackage{{{packages}}}\n\\setlength{{\\parindent}}{{0pt}}\n\\begin{{document}}\n\n"
    )
}

/// The command for a Greek letter, in mathematics mode.
fn greek(c: char) -> Option<String> {
    greek_letters().find(|letter| letter.0 == c).map(|(_, name)| format!("{{\\{name}}}"))
}

/// The LaTeX for one character in text mode. An unprintable character is written as an escape such as `\n`, and a
/// character that pdfLaTeX lacks is written as its code, such as `[U+2603]`.
fn character(c: char) -> String {
    if let Some((_, command)) = LATEX_SYMBOLS.into_iter().find(|symbol| symbol.0 == c) {
        return command.to_owned();
    }
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        ' '..='~' | 'À'..='ÿ' => c.to_string(),
        _ if is_unprintable(c) => c.escape_default().map(character).collect(),
        _ => greek(c).map_or_else(|| format!("[U+{:04X}]", u32::from(c)), |letter| format!("${letter}$")),
    }
}

/// The LaTeX that typesets a text literally, with no command or ligature in it. Where the text itself looks like an
/// escape or a code that [`character`] writes, its backslash or bracket is written in a special form, so that the
/// reader can tell the two apart.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        match c {
            '\\' if escape_at(rest).is_some() => escaped += LATEX_BACKSLASH,
            '[' if rest.starts_with("U+") => escaped += "{[}",
            _ if MERGING.contains(c) && rest.starts_with(c) => escaped.extend([c, '{', '}']),
            _ => escaped += &character(c),
        }
    }
    escaped
}

/// The LaTeX, in mathematics mode, for the plain text of a value.
fn math(text: &str) -> String {
    let all: Vec<_> = tokens(text).collect();
    let mut out = String::new();
    let mut in_exponent = false;
    let mut k = 0;
    while let Some(token) = all.get(k) {
        let after_caret = k > 0 && all[k - 1].text == "^";
        let ahead = |offset: usize| all.get(k + offset).map_or("", |token| token.text);
        let letter = token.text.parse().ok().and_then(greek);
        match (token.kind, token.text) {
            (TokenKind::Number, digits) if after_caret => out += &format!("{{{digits}}}"),
            // A coefficient `a/b*` becomes a stacked fraction, which uses up the next three tokens too.
            (TokenKind::Number, above) if [ahead(1), ahead(3)] == ["/", "*"] => {
                out += &format!("\\tfrac{{{above}}}{{{}}}", ahead(2));
                k += 3;
            }
            (_, "(") if after_caret => {
                in_exponent = true;
                out += "{";
            }
            (_, ")") if in_exponent => {
                in_exponent = false;
                out += "}";
            }
            (_, "*") if k > 0 && all[k - 1].kind == TokenKind::Number => {}
            (_, "*") => out += "\\,",
            _ if letter.is_some() => out += &letter.unwrap_or_default(),
            (TokenKind::Word, word) if word.len() > 1 => out += &format!("\\text{{{}}}", escape(word)),
            (TokenKind::Text, _) | (_, "_") => out += &format!("\\text{{{}}}", escape(token.text)),
            _ => out += token.text,
        }
        k += 1;
    }
    out
}

/// A line of a cell.
struct TypesetLine {
    text: String,
    /// Whether the line ends inside a number or a word, and not at a space.
    is_cut: bool,
}

/// The lines of a piece that is wider than `width`. A text may be cut anywhere. A formula is cut only between two
/// digits of a number that is not an exponent.
fn cut(piece: &str, width: usize, is_text: bool) -> Vec<TypesetLine> {
    // A coefficient that is a fraction cannot be stacked across lines, so it gets brackets.
    let coefficient = piece.split_once('*').filter(|(head, _)| !is_text && head.contains('/') && !head.contains('('));
    let piece = coefficient.map_or(piece.to_owned(), |(head, tail)| {
        let (sign, fraction) = head.split_at(head.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        format!("{sign}({fraction})*{tail}")
    });
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut in_exponent = false;
    for c in piece.chars() {
        let is_inside_number = c.is_ascii_digit() && line.ends_with(|c: char| c.is_ascii_digit()) && !in_exponent;
        if line.chars().count() + 1 >= width && (is_text || is_inside_number) {
            lines.push(TypesetLine { text: std::mem::take(&mut line), is_cut: true });
        }
        in_exponent = c == '^' || in_exponent && (c.is_ascii_digit() || "(/-".contains(c));
        line.push(c);
    }
    lines.push(TypesetLine { text: line, is_cut: false });
    lines
}

/// The text in lines of about `width` characters. Lines break between pieces, and a piece is itself cut only if it is
/// longer than both nine tenths of the width and `NARROWEST`.
fn wrap(text: &str, width: usize, is_text: bool) -> Vec<TypesetLine> {
    let mut lines: Vec<TypesetLine> = Vec::new();
    for piece in pieces(text) {
        let size = piece.chars().count();
        match lines.last_mut().filter(|line| line.text.chars().count() + size < width) {
            Some(line) => line.text.extend([" ", &piece]),
            None if size > width - width / 10 && size > NARROWEST => {
                lines.extend(cut(&piece, width - width / 10, is_text))
            }
            None => lines.push(TypesetLine { text: piece, is_cut: false }),
        }
    }
    lines
}

/// Whether a value is typeset as text, and not as a formula.
fn is_text(value: &Value) -> bool {
    matches!(value, Value::Text(_) | Value::Function(_) | Value::Bool(_)) || cell(value).contains(['"', '{'])
}

/// The lines of a cell, for mathematics mode.
fn lines(value: &Value, width: usize) -> Vec<String> {
    let is_text = is_text(value);
    let typeset = |line: &TypesetLine| {
        let (latex, mark) = if is_text {
            (format!("\\text{{{}}}", escape(&line.text)), CUT_TEXT)
        } else {
            (math(&line.text), CUT_FORMULA)
        };
        if line.is_cut { latex + mark } else { latex }
    };
    wrap(&cell(value), width, is_text).iter().map(typeset).collect()
}

/// The LaTeX for the header of a column. A header such as `a_n` or `= j_(n-6)` is set as a formula, and any other as
/// text.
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

/// A value outside a table: a string as a paragraph, and any other value as one formula for each line.
pub fn value(value: &Value) -> String {
    match value {
        Value::Text(text) => {
            let word = |word: &str| match &cut(word, PAGE_WIDTH * 3 / 4, true)[..] {
                // TeX drops a space that follows a space or begins a paragraph.
                _ if word.is_empty() && !text.is_empty() => "\\mbox{}".to_owned(),
                [whole] => escape(&whole.text),
                parts => {
                    parts.iter().map(|part| format!("\\par{{}}{}", escape(&part.text))).collect::<String>() + "\\par{}"
                }
            };
            text.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n\n"
        }
        _ => lines(value, PAGE_WIDTH).iter().map(|line| format!("${line}$\n\n")).collect(),
    }
}

/// The table as one or more arrays. If the columns do not all fit across the page, they are divided into consecutive
/// groups, and each group gets an array of its own.
pub fn table(table: &Table) -> String {
    let size = |text: &str| text.chars().count();
    let natural = |k: usize| table.cells().map(|row| size(&cell(&row[k]))).max().unwrap_or(0);
    // The least and the greatest width of each column. A header is never broken.
    let bounds =
        |(k, header): (usize, &String)| [natural(k).min(NARROWEST).max(size(header)), natural(k).max(size(header))];
    let bounds: Vec<_> = table.headers.iter().enumerate().map(bounds).collect();
    let mut parts = String::new();
    let mut start = 0;
    loop {
        let widths =
            |end: usize, cap: usize| bounds[start..end].iter().map(move |&[least, most]| cap.clamp(least, most));
        let fits = |end: usize, cap: usize| widths(end, cap).map(|width| width + GAP).sum::<usize>() <= PAGE_WIDTH;
        // The group takes as many columns as fit at their least widths, and at least one. Then `cap` is the greatest
        // limit on the width of a column with which the group still fits.
        let end =
            (start + 1..=bounds.len()).take_while(|&end| fits(end, 0)).last().unwrap_or(bounds.len().min(start + 1));
        let cap = (0..=PAGE_WIDTH).rfind(|&cap| fits(end, cap)).unwrap_or(0);
        parts += &part(table, start..end, &widths(end, cap).collect::<Vec<_>>());
        if end == bounds.len() {
            return parts;
        }
        start = end;
    }
}

/// Some columns of a table, on as many pages as they need.
fn part(table: &Table, columns: std::ops::Range<usize>, widths: &[usize]) -> String {
    let mut rows = Vec::new();
    for cells in table.cells() {
        let cells: Vec<_> =
            cells[columns.clone()].iter().zip(widths).map(|(value, &width)| lines(value, width)).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        let line = |k: usize| {
            cells.iter().map(|lines| lines.get(k).map_or("", String::as_str)).collect::<Vec<_>>().join(" & ")
        };
        // The braces keep a bracket or a star from being read as an argument of the line break before it.
        rows.extend(
            (0..height).map(|k| format!("{{}}{} \\\\{}\n", line(k), if k + 1 == height { " \\hline" } else { "" })),
        );
    }
    let centred = "c|".repeat(columns.len().saturating_sub(1));
    let headers: Vec<_> = table.headers[columns].iter().map(|text| header(text)).collect();
    let page = |rows: &[String]| {
        format!(
            "\\[\n\\begin{{array}}{{|l|{centred}}}\n\\hline\n{} \\\\ \\hline\n{}\\end{{array}}\n\\]\n\n",
            headers.join(" & "),
            rows.concat()
        )
    };
    if rows.is_empty() { page(&[]) } else { rows.chunks(PAGE_LINES).map(page).collect() }
}
