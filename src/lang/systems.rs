//! Rings, elements and curves as input for PARI/GP, Sage and Magma.

use super::Value;
use super::failure::{Outcome, fail};
use crate::algebra::{AnyRing, Element, Kind, Ring};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Gp,
    Sage,
    Magma,
}

impl System {
    /// Each system with its name and its file extension.
    pub const ALL: [(Self, &str, &str); 3] =
        [(Self::Gp, "gp", "gp"), (Self::Sage, "sage", "sage"), (Self::Magma, "magma", "m")];

    /// An element in the generators. Each p-adic coefficient has its own error term.
    fn element(self, ring: &AnyRing, a: &Element) -> String {
        match (ring.base(), ring.precision(a)) {
            (Some(_), _) => ring.show_poly(&ring.coefficients(a), |base, c| self.element(base, c)),
            (None, Some(k)) if !ring.is_exact_zero(a) => {
                let error = ring.show_error(&k);
                format!(
                    "{} + {}",
                    ring.show_digits(a),
                    if self == Self::Magma { error.replace("O(", "O((K0!").replace('^', ")^") } else { error }
                )
            }
            _ => ring.show(a),
        }
    }

    /// The lines that make the ground ring K0. GP has no rings, so there K0 is the ring's 1.
    fn ground(self, ring: &AnyRing) -> String {
        match (self, ring.prime(), ring.cap()) {
            (Self::Gp, Some(p), Some(m)) => format!("K0 = 1 + O({p}^{m});"),
            (Self::Gp, Some(p), None) => format!("K0 = Mod(1, {p});"),
            (Self::Gp, ..) => "K0 = 1;".to_owned(),
            (Self::Sage, Some(p), Some(m)) => format!("K0 = Qp({p}, {m})"),
            (Self::Sage, ..) => format!("K0 = {}", ring.describe()),
            (Self::Magma, Some(p), Some(m)) => format!("K0 := pAdicField({p}, {m});"),
            (Self::Magma, Some(p), None) => format!("K0 := GF({p});"),
            (Self::Magma, ..) => {
                format!("K0 := {}();", if matches!(ring.kind(), Kind::Integers) { "Integers" } else { "Rationals" })
            }
        }
    }

    /// The lines that make the ring at `level` from the one below.
    fn extension(self, ring: &AnyRing, level: usize) -> String {
        let (z, below, new) = (ring.name().unwrap_or_default(), format!("K{}", level - 1), format!("K{level}"));
        let modulus = ring.modulus().map(|f| ring.show_poly(&f, |base, c| self.element(base, c)));
        let variable = format!("{z} = varhigher(\"{z}\");");
        match (self, modulus) {
            (Self::Gp, Some(f)) if matches!(ring.kind(), Kind::Finite(_)) => {
                format!("{z} = '{z};\n{z} = ffgen(K0*({f}), '{z});\n{new} = {z}^0;")
            }
            (Self::Gp, Some(f)) => format!("{variable}\n{z} = Mod({z}, {below}*({f}));\n{new} = {below}*{z}^0;"),
            (Self::Gp, None) => format!("{variable}\n{new} = {below};"),
            (Self::Sage, Some(f)) => {
                format!("{z} = polygen({below}, '{z}')\n{new} = {below}.extension({f}, '{z}')\n{z} = {new}.gen()")
            }
            (Self::Sage, None) => format!("{new} = PolynomialRing({below}, '{z}')\n{z} = {new}.gen()"),
            (Self::Magma, Some(f)) => {
                format!("P{level}<{z}> := PolynomialRing({below});\n{new}<{z}> := ext<{below} | {f}>;")
            }
            (Self::Magma, None) => format!("{new}<{z}> := PolynomialRing({below});"),
        }
    }

    /// A file that makes the ring K, and the curve E or the element v over it.
    pub fn input(self, value: &Value) -> Outcome<String> {
        let (Value::Ring(_) | Value::Number(..) | Value::Curve(_), Some(ring)) = (value, value.ring()) else {
            return fail(format!("another system takes a ring, an element or a curve, not {}", value.kind()));
        };
        if ring.tower().any(|ring| matches!(ring.kind(), Kind::Fractions(_))) {
            return fail("a rational function is exported as its numerator and its denominator");
        }
        let mut tower: Vec<_> = ring.tower().collect();
        tower.reverse();
        let mut lines = vec![self.ground(tower[0])];
        lines.extend(tower.iter().enumerate().skip(1).map(|(level, ring)| self.extension(ring, level)));
        let (is, end) = match self {
            Self::Gp => ("=", ";"),
            Self::Sage => ("=", ""),
            Self::Magma => (":=", ";"),
        };
        lines.push(format!("K {is} K{}{end}", tower.len() - 1));
        match value {
            Value::Number(_, a) => {
                lines.push(format!("v {is} K{}({}){end}", ["*", "", "!"][self as usize], self.element(ring, a)));
            }
            Value::Curve(curve) => {
                let a = curve.a.each_ref().map(|c| self.element(ring, c)).join(", ");
                lines.push(match self {
                    Self::Gp => format!("E = ellinit(K*[{a}]);"),
                    Self::Sage => format!("E = EllipticCurve(K, [{a}])"),
                    Self::Magma => format!("E := EllipticCurve([K | {a}]);"),
                });
            }
            _ => {}
        }
        Ok(lines.join("\n") + "\n")
    }
}
