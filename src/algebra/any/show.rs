//! Rings and elements as text that reads back.

use super::{AnyRing, Element, Kind};
use crate::algebra::Ring;
use crate::error::excerpt;
use rug::Rational;

/// Whether the text has a `+` or a binary `-` outside brackets.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().any(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0 && byte == b' '
    })
}

fn bracketed(text: String, needed: bool) -> String {
    if needed { format!("({text})") } else { text }
}

impl AnyRing {
    /// A sum of pairs of a coefficient's text and a monomial, which may be empty.
    pub fn show_sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
        let mut sum = String::new();
        for (coefficient, monomial) in terms.into_iter().filter(|term| term.0 != "0") {
            let is_bracketed = is_sum(&coefficient) && (!monomial.is_empty() || coefficient.contains("O("));
            let term = match (coefficient.as_str(), monomial.is_empty()) {
                (_, true) => bracketed(coefficient, is_bracketed && !sum.is_empty()),
                ("1", _) => monomial,
                ("-1", _) => format!("-{monomial}"),
                _ => format!("{}*{monomial}", bracketed(coefficient, is_bracketed)),
            };
            match term.strip_prefix('-') {
                _ if sum.is_empty() => sum = term,
                Some(positive) => sum.extend([" - ", positive]),
                None => sum.extend([" + ", &term]),
            }
        }
        if sum.is_empty() { "0".to_owned() } else { sum }
    }

    /// A polynomial in the generator, with each coefficient written by `show`.
    pub fn show_poly(&self, f: &[Element], show: impl Fn(&AnyRing, &Element) -> String) -> String {
        self.show_poly_in(self.name().unwrap_or("x"), f, show)
    }

    /// [`AnyRing::show_poly`] with another name for the generator.
    pub fn show_poly_in(&self, name: &str, f: &[Element], show: impl Fn(&AnyRing, &Element) -> String) -> String {
        let base = self.base().unwrap_or(self);
        let monomial = |k| match k {
            0 => String::new(),
            1 => name.to_owned(),
            _ => format!("{name}^{k}"),
        };
        let terms = f.iter().enumerate().rev().filter(|(_, c)| !base.is_exact_zero(c));
        Self::show_sum(terms.map(|(k, c)| (show(base, c), monomial(k))))
    }

    /// The known digits of `a`, without an error term.
    pub fn show_digits(&self, a: &Element) -> String {
        match a {
            Element::Integer(n) => n.to_string(),
            _ if self.base().is_none() => self.lift_to_rational(a).to_string(),
            Element::Fraction(_) => self.show(a),
            _ => self.show_poly(&self.coefficients(a), Self::show_digits),
        }
    }

    /// `O(p^k)`.
    pub fn show_error(&self, k: &Rational) -> String {
        let exponent = bracketed(k.to_string(), *k < 0 || *k.denom() != 1);
        format!("O({}^{exponent})", self.prime().cloned().unwrap_or_default())
    }

    /// The element in falling powers. A p-adic one is balanced, and shows a precision other than its ring's.
    pub fn show(&self, a: &Element) -> String {
        match (self.kind(), a) {
            (Kind::Polys(_), Element::Poly(f)) => self.show_poly(f, Self::show),
            (_, Element::Fraction(f)) => {
                match [&f.numerator, &f.denominator].map(|part| self.show_poly(part, Self::show)) {
                    [above, below] if below == "1" => above,
                    [above, below] => {
                        let needed = [is_sum(&above), is_sum(&below) || below.contains(['*', '/', '-'])];
                        format!("{}/{}", bracketed(above, needed[0]), bracketed(below, needed[1]))
                    }
                }
            }
            _ => match self.precision(a).filter(|k| self.precision_cap().is_some_and(|cap| *k != cap)) {
                None => self.show_digits(a),
                Some(k) if self.is_zero(a) => self.show_error(&k),
                Some(k) => format!("{} + {}", self.show_digits(a), self.show_error(&k)),
            },
        }
    }

    /// The ring as a user writes it.
    pub fn describe(&self) -> String {
        let (Some(name), Some(base)) = (self.name(), self.base()) else {
            return match (self.kind(), self.prime(), self.precision_cap()) {
                (_, Some(p), Some(cap)) => format!("Zp({p}, {cap})"),
                (_, Some(p), _) => format!("GF({p})"),
                (Kind::Integers, ..) => "ZZ".to_owned(),
                _ => "QQ".to_owned(),
            };
        };
        match (self.kind(), self.modulus()) {
            (_, Some(f)) => format!("{}[{name}]/({})", base.describe(), self.show_poly(&f, Self::show)),
            (Kind::Fractions(_), _) => format!("fractions({}[{name}])", base.describe()),
            _ => format!("{}[{name}]", base.describe()),
        }
    }

    /// The ring, short enough for an error message.
    pub fn brief(&self) -> String {
        excerpt(&self.describe())
    }
}
