//! Writes rings and elements as text that the language can read back.
//!
//! An element is written as a polynomial in the generator of its ring, in falling powers. Its coefficients lie in the
//! *base*, the ring that the generator is adjoined to, and are written by the same rule. Only `+` and a binary `-` have
//! spaces round them, so a space outside brackets shows that a text is a sum, which needs brackets as a factor.

use super::{AnyRing, Element};
use crate::algebra::{Fraction, Ring};
use crate::error::excerpt;
use rug::Rational;

/// Whether the text has a `+` or a binary `-` outside brackets.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    for byte in text.bytes() {
        match byte {
            b'(' => depth += 1,
            b')' => depth -= 1,
            b' ' if depth == 0 => return true,
            _ => {}
        }
    }
    false
}

fn bracketed(text: String) -> String {
    format!("({text})")
}

/// The product of a coefficient and a monomial that is not empty.
fn show_term(coefficient: String, monomial: String) -> String {
    match coefficient.as_str() {
        "1" => monomial,
        "-1" => format!("-{monomial}"),
        _ if is_sum(&coefficient) => format!("({coefficient})*{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    }
}

impl AnyRing {
    /// The text of a sum. Each term is a pair of the text of its coefficient and the text of its monomial, which is
    /// empty for a constant.
    pub fn show_sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
        let mut sum = String::new();
        for (coefficient, monomial) in terms {
            let term = if coefficient == "0" {
                continue;
            } else if !monomial.is_empty() {
                show_term(coefficient, monomial)
            } else if !sum.is_empty() && is_sum(&coefficient) && coefficient.contains("O(") {
                // Without brackets, the error of the constant would read as that of the whole sum.
                bracketed(coefficient)
            } else {
                coefficient
            };
            if sum.is_empty() {
                sum = term;
            } else if let Some(positive) = term.strip_prefix('-') {
                sum.extend([" - ", positive]);
            } else {
                sum.extend([" + ", &term]);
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
        let p = self.prime().cloned().unwrap_or_default();
        if *k < 0 || *k.denom() != 1 { format!("O({p}^({k}))") } else { format!("O({p}^{k})") }
    }

    /// numerator/denominator, with the brackets that the two parts need.
    fn show_fraction(&self, f: &Fraction<Element>) -> String {
        let mut numerator = self.show_poly(&f.numerator, Self::show);
        let mut denominator = self.show_poly(&f.denominator, Self::show);
        if denominator == "1" {
            return numerator;
        }
        if is_sum(&numerator) {
            numerator = bracketed(numerator);
        }
        if is_sum(&denominator) || denominator.contains(['*', '/', '-']) {
            denominator = bracketed(denominator);
        }
        format!("{numerator}/{denominator}")
    }

    /// The element in falling powers of the generator. A p-adic coefficient is written with its representative of least
    /// absolute value. The error term O(p^k) is written only if k differs from the precision of the ring.
    pub fn show(&self, a: &Element) -> String {
        if let Element::Fraction(f) = a {
            return self.show_fraction(f);
        }
        if self.is_polynomial_ring() {
            return self.show_poly(a.poly(), Self::show);
        }
        match self.precision(a).zip(self.precision_cap()) {
            Some((k, cap)) if k != cap && self.is_zero(a) => self.show_error(&k),
            Some((k, cap)) if k != cap => format!("{} + {}", self.show_digits(a), self.show_error(&k)),
            _ => self.show_digits(a),
        }
    }

    /// The ring as a user writes it.
    pub fn describe(&self) -> String {
        let Some((name, base)) = self.name().zip(self.base()) else {
            return match (self.prime(), self.precision_cap()) {
                (Some(p), Some(cap)) => format!("Zp({p}, {cap})"),
                (Some(p), None) => format!("GF({p})"),
                _ if self.is_integers() => "ZZ".to_owned(),
                _ => "QQ".to_owned(),
            };
        };
        let polynomials = format!("{}[{name}]", base.describe());
        match self.modulus() {
            Some(f) => format!("{polynomials}/({})", self.show_poly(&f, Self::show)),
            None if self.is_fraction_field() => format!("fractions({polynomials})"),
            None => polynomials,
        }
    }

    /// The ring, short enough for an error message.
    pub fn brief(&self) -> String {
        excerpt(&self.describe())
    }
}
