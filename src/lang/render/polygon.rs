//! Draws Newton polygons, in characters or with TikZ, like Figure 1 of the paper in docs/paper.md. The exponent of a
//! term runs to the right, and its valuation upwards.

use crate::algebra::{NewtonPolygon, PolygonPoint};
use crate::lang::{EXAMPLES, TokenKind, tokens};
use rug::Rational;

/// The most columns of a drawing in characters.
const COLUMNS: usize = 61;

/// The lines of a drawing in characters.
const LINES: usize = 9;

/// Whether a script might make a polygon: directly, in a script that it loads, or in an example that it runs. The
/// answer is `true` for any `load`, and for any example whose name cannot be read from the script.
pub fn may_draw_polygon(script: &str) -> bool {
    let all: Vec<_> = tokens(script).filter(|token| !token.is_blank()).collect();
    // The example that is named in `("name")` after token k, as the pair of its name and its script.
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

/// The part of the plane that is drawn: the exponents from 0 to `last_exponent`, and the valuations from `lowest` to
/// `highest`. It always includes the horizontal axis, and has a positive width and height.
struct Viewport {
    last_exponent: usize,
    lowest: f64,
    highest: f64,
}

impl Viewport {
    fn of(polygon: &NewtonPolygon) -> Self {
        let heights = || polygon.vertices.iter().map(|vertex| vertex.valuation.to_f64());
        let lowest = heights().fold(0.0, f64::min);
        let highest = heights().fold(0.0, f64::max);
        Self {
            last_exponent: polygon.vertices.last().map_or(0, |last| last.exponent).max(1),
            lowest,
            highest: if highest > lowest { highest } else { lowest + 1.0 },
        }
    }
}

/// The polygon in characters: `o` is a vertex, `*` a side, and `.` another term. `terminal` is the width of the
/// terminal in columns, if there is one.
pub fn drawing(polygon: &NewtonPolygon, terminal: Option<usize>) -> String {
    let Viewport { last_exponent, lowest, highest } = Viewport::of(polygon);
    let margin = polygon.vertices.iter().map(|vertex| vertex.valuation.to_string().len()).max().unwrap_or(1);
    let columns = terminal.map_or(COLUMNS, |width| width.saturating_sub(margin + 9).clamp(8, COLUMNS));
    let row = |v: &Rational| ((highest - v.to_f64()) / (highest - lowest) * (LINES - 1) as f64).round() as usize;
    let column = |k: usize| (k * (columns - 1) + last_exponent / 2) / last_exponent;

    // The axes, the terms and the sides are drawn in this order, and each overwrites what was drawn before.
    let mut grid = vec![vec![' '; columns]; LINES];
    let axis = row(&Rational::new());
    grid[axis].fill('-');
    for (number, line) in grid.iter_mut().enumerate() {
        line[0] = if number == axis { '+' } else { '|' };
    }
    for term in polygon.points.iter().filter(|term| term.valuation.to_f64() <= highest) {
        grid[row(&term.valuation)][column(term.exponent)] = '.';
    }
    let heights = (0..columns).map(|at| polygon.height(&Rational::from((at * last_exponent, columns - 1))));
    for (at, height) in heights.enumerate() {
        if let Some(height) = height {
            grid[row(&height)][at] = '*';
        }
    }

    // The vertices, with their valuations on the left and, where there is room, their exponents below.
    let mut labels = vec![String::new(); LINES];
    let mut ticks = String::new();
    labels[axis] = "0".to_owned();
    for PolygonPoint { exponent, valuation } in &polygon.vertices {
        grid[row(valuation)][column(*exponent)] = 'o';
        labels[row(valuation)] = valuation.to_string();
        if ticks.is_empty() || ticks.len() < column(*exponent) {
            ticks = format!("{ticks:<0$}{exponent}", column(*exponent));
        }
    }

    let mut text = String::new();
    for (label, line) in labels.iter().zip(&grid) {
        text.extend([format!("{label:>margin$} {}", String::from_iter(line)).trim_end(), "\n"]);
    }
    text + &format!("{:margin$} {ticks}\n", "")
}

/// The polygon as a TikZ picture of 10 by 4 centimetres.
pub fn tikz(polygon: &NewtonPolygon) -> String {
    let Viewport { last_exponent, lowest, highest } = Viewport::of(polygon);
    let x = |exponent: usize| 10.0 * exponent as f64 / last_exponent as f64;
    let y = |valuation: f64| 4.0 * valuation / (highest - lowest);
    let place = |vertex: &PolygonPoint| format!("({:.3},{:.3})", x(vertex.exponent), y(vertex.valuation.to_f64()));

    let mut picture = "\\begin{tikzpicture}\n\\draw[->] (0,0) -- (10.5,0);\n".to_owned();
    picture += &format!("\\draw[->] (0,{:.3}) -- (0,{:.3});\n", y(lowest) - 0.5, y(highest) + 0.5);
    picture += &format!("\\draw[thick] {};\n", polygon.vertices.iter().map(place).collect::<Vec<_>>().join(" -- "));
    for vertex in &polygon.vertices {
        let label = format!("({}, {})", vertex.exponent, vertex.valuation);
        picture += &format!("\\fill {} circle (2pt) node[above right] {{${label}$}};\n", place(vertex));
    }
    picture + "\\end{tikzpicture}\n\n"
}
