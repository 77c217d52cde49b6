//! Newton polygons, drawn like the paper's Figure 1.

use crate::algebra::{NewtonPolygon, PolygonPoint};
use crate::lang::{EXAMPLES, Signal, TokenKind, Value, tokens};
use rug::Rational;

/// The largest drawing, in columns and in lines.
const SIZE: [usize; 2] = [61, 9];

/// Whether a script can make a polygon: itself, in a script that it loads, or in an example that it runs.
pub fn may_draw_polygon(script: &str) -> bool {
    let all: Vec<_> = tokens(script).filter(|token| !token.is_blank()).collect();
    let named_example = |k: usize| match all.get(k + 1..k + 4)? {
        [open, name, close] if open.text == "(" && name.kind == TokenKind::Text && close.text == ")" => {
            EXAMPLES.iter().find(|example| example.0 == name.text.trim_matches(['"', '\'']))
        }
        _ => None,
    };
    all.iter().enumerate().any(|(k, token)| match token.text {
        "newton_polygon" | "load" => true,
        "example" => named_example(k).is_none_or(|example| may_draw_polygon(example.1)),
        _ => false,
    })
}

/// The vertices and the slopes, a line each.
pub fn summary(polygon: &Value) -> Result<String, Signal> {
    polygon
        .field_names()
        .into_iter()
        .map(|name| Ok(format!("{:<9} {}\n", format!("{name}:"), polygon.field(name)?)))
        .collect()
}

/// The last exponent, and the least and the greatest height that are drawn. The axis is among them.
fn bounds(polygon: &NewtonPolygon) -> (usize, f64, f64) {
    let heights = || polygon.vertices.iter().map(|vertex| vertex.valuation.to_f64());
    let (low, high) = (heights().fold(0.0, f64::min), heights().fold(0.0, f64::max));
    (polygon.vertices.last().map_or(0, |last| last.exponent).max(1), low, if high > low { high } else { low + 1.0 })
}

/// The polygon in characters: `o` is a vertex, `*` a side, and `.` another term.
pub fn drawing(polygon: &NewtonPolygon, terminal: Option<usize>) -> String {
    let ((last, low, high), lines) = (bounds(polygon), SIZE[1]);
    let margin = polygon.vertices.iter().map(|vertex| vertex.valuation.to_string().len()).max().unwrap_or(1);
    let columns = terminal.map_or(SIZE[0], |width| width.saturating_sub(margin + 9).clamp(8, SIZE[0]));
    let row = |v: &Rational| ((high - v.to_f64()) / (high - low) * (lines - 1) as f64).round() as usize;
    let column = |k: usize| (k * (columns - 1) + last / 2) / last;
    let mut grid = vec![vec![' '; columns]; lines];
    grid[row(&Rational::new())].fill('-');
    grid.iter_mut().for_each(|line| line[0] = if line[0] == '-' { '+' } else { '|' });
    for PolygonPoint { exponent: k, valuation: v } in
        polygon.points.iter().filter(|point| point.valuation.to_f64() <= high)
    {
        grid[row(v)][column(*k)] = '.';
    }
    for (at, v) in (0..columns).filter_map(|at| Some((at, polygon.height(&Rational::from((at * last, columns - 1)))?)))
    {
        grid[row(&v)][at] = '*';
    }
    let (mut labels, mut ticks) = (vec![String::new(); lines], String::new());
    labels[row(&Rational::new())] = "0".to_owned();
    for PolygonPoint { exponent: k, valuation: v } in &polygon.vertices {
        (grid[row(v)][column(*k)], labels[row(v)]) = ('o', v.to_string());
        if ticks.is_empty() || ticks.len() < column(*k) {
            ticks = format!("{ticks:<0$}{k}", column(*k));
        }
    }
    let line = |(label, line): (&String, &Vec<char>)| {
        format!("{label:>margin$} {}", String::from_iter(line)).trim_end().to_owned() + "\n"
    };
    labels.iter().zip(&grid).map(line).collect::<String>() + &format!("{:margin$} {ticks}\n", "")
}

/// The polygon as a TikZ picture of 10 by 4 centimetres.
pub fn tikz(polygon: &NewtonPolygon) -> String {
    let (last, low, high) = bounds(polygon);
    let (x, y) = (|k: usize| 10.0 * k as f64 / last as f64, |v: f64| 4.0 * v / (high - low));
    let place =
        |PolygonPoint { exponent: k, valuation: v }: &PolygonPoint| format!("({:.3},{:.3})", x(*k), y(v.to_f64()));
    let mut picture = format!(
        "\\begin{{tikzpicture}}\n\\draw[->] (0,0) -- (10.5,0);\n\\draw[->] (0,{:.3}) -- (0,{:.3});\n",
        y(low) - 0.5,
        y(high) + 0.5
    );
    picture += &format!("\\draw[thick] {};\n", polygon.vertices.iter().map(place).collect::<Vec<_>>().join(" -- "));
    for vertex @ PolygonPoint { exponent: k, valuation: v } in &polygon.vertices {
        picture += &format!("\\fill {} circle (2pt) node[above right] {{$({k}, {v})$}};\n", place(vertex));
    }
    picture + "\\end{tikzpicture}\n\n"
}
