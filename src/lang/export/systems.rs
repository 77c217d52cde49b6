//! Writing rings, elements and curves as input for PARI/GP, Sage and Magma.
//!
//! A ring is a tower: a *ground* ring (Z, Q, GF(p) or Z_p), and levels that each adjoin one generator to the one below.
//! The file makes them in that order as K0, K1, …, and calls the last K. Each kind of value then adds its own line in
//! `Object::export`.

use crate::algebra::{AnyRing, Element, Ring};
use crate::lang::Value;
use crate::lang::failure::{Outcome, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Gp,
    Sage,
    Magma,
}

/// GP has a function for most short words. These are the Greek letters that it leaves free.
const FREE_IN_GP: &str = "alpha beta chi delta epsilon iota kappa lambda mu nu phi pi rho tau xi";

/// Magma's keywords, and the names that the Magma form uses.
const TAKEN_IN_MAGMA: &str = "adj assert assigned by case cat catch clear cmpeq cmpne declare default delete diff div \
    do elif end eq error eval exists exit ext forall forward freeze function ge gt import intrinsic is join le load \
    local lt meet mod ne notadj notin notsubset print printf procedure quit random read readi repeat require restore \
    save sdiff select subset then time to try until when where xor EllipticCurve GF Integers PolynomialRing \
    Rationals pAdicField";

impl System {
    pub const ALL: [Self; 3] = [Self::Gp, Self::Sage, Self::Magma];

    /// The name that `export` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gp => "gp",
            Self::Sage => "sage",
            Self::Magma => "magma",
        }
    }

    /// The extension of its files.
    pub fn extension(self) -> &'static str {
        if self == Self::Magma { "m" } else { self.name() }
    }

    /// Whether a generator can have this name there.
    fn allows(self, name: &str) -> bool {
        let is_among = |words: &str| words.split(' ').any(|word| word == name);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_own = matches!(name, "E" | "v" | "O") || stem == "K" || stem == "P" && name != stem;
        let is_word = name.is_ascii() && !name.starts_with('_');
        is_word
            && !is_own
            && match self {
                // Sage hands its generators to PARI, and `lambda` is a keyword of Python.
                Self::Sage if name == "lambda" => false,
                Self::Gp | Self::Sage => stem.len() == 1 && name != "I" || is_among(FREE_IN_GP),
                Self::Magma => !is_among(TAKEN_IN_MAGMA),
            }
    }

    fn assignment(self, name: &str, value: &str) -> String {
        match self {
            Self::Gp => format!("{name} = {value};"),
            Self::Sage => format!("{name} = {value}"),
            Self::Magma => format!("{name} := {value};"),
        }
    }

    /// The text of a value as an element of a ring.
    fn converted(self, ring: &str, value: &str) -> String {
        match self {
            Self::Gp => format!("{ring}*({value})"),
            Self::Sage => format!("{ring}({value})"),
            Self::Magma => format!("{ring}!({value})"),
        }
    }

    fn comment(self, text: &str) -> String {
        match self {
            Self::Gp => format!("\\\\ {text}"),
            Self::Sage => format!("# {text}"),
            Self::Magma => format!("// {text}"),
        }
    }

    /// The line that makes the ground ring K0. GP has no rings, so there K0 is the ring's 1.
    fn ground(self, ring: &AnyRing) -> String {
        let value = match (self, ring.prime(), ring.precision_cap()) {
            (Self::Gp, Some(p), Some(m)) => format!("1 + O({p}^{m})"),
            (Self::Gp, Some(p), None) => format!("Mod(1, {p})"),
            (Self::Gp, ..) => "1".to_owned(),
            (Self::Sage, Some(p), Some(m)) => format!("Qp({p}, {m})"),
            (Self::Sage, ..) => ring.describe(),
            (Self::Magma, Some(p), Some(m)) => format!("pAdicField({p}, {m})"),
            (Self::Magma, Some(p), None) => format!("GF({p})"),
            (Self::Magma, ..) if ring.is_integers() => "Integers()".to_owned(),
            (Self::Magma, ..) => "Rationals()".to_owned(),
        };
        self.assignment("K0", &value)
    }

    /// The one of three things that is for this system.
    pub fn choose<T>(self, gp: T, sage: T, magma: T) -> T {
        match self {
            Self::Gp => gp,
            Self::Sage => sage,
            Self::Magma => magma,
        }
    }

    /// A file that makes the ring K, and the curve E or the element v over it.
    pub fn input(self, value: &Value) -> Outcome<String> {
        let mut script = ForeignScript { system: self, names: Vec::new(), lines: Vec::new(), level: 0 };
        value.ask(|object| object.export(&mut script))?;
        Ok(script.lines.join("\n") + "\n")
    }
}

/// The lines so far. The last ring that they make is K with the number `level`.
pub struct ForeignScript {
    system: System,
    /// The name of each generator in agm and in the file.
    names: Vec<(String, String)>,
    lines: Vec<String>,
    level: usize,
}

impl ForeignScript {
    pub fn system(&self) -> System {
        self.system
    }

    /// Adds the lines that make a ring, as K.
    pub fn define_ring(&mut self, ring: &AnyRing) -> Outcome<()> {
        if ring.tower().any(AnyRing::is_fraction_field) {
            return fail("a rational function is exported as its numerator and its denominator");
        }
        self.name_generators(ring);
        self.ring(ring)?;
        self.assign("K", &format!("K{}", self.level));
        Ok(())
    }

    /// Adds the line that makes an element of that ring, as v.
    pub fn define_element(&mut self, ring: &AnyRing, a: &Element) {
        self.assign("v", &self.system.converted("K", &self.element(ring, a)));
    }

    /// Each generator keeps its name if the system allows that, and otherwise gets a fresh one.
    fn name_generators(&mut self, ring: &AnyRing) {
        let (kept, renamed): (Vec<_>, Vec<_>) =
            ring.tower().filter_map(AnyRing::name).partition(|name| self.system.allows(name));
        self.names = kept.into_iter().map(|name| (name.into(), name.into())).collect();
        for name in renamed.into_iter().rev() {
            let fresh = self.fresh_name();
            self.lines.push(self.system.comment(&format!("{fresh} stands for {}", name.escape_default())));
            self.names.push((name.to_owned(), fresh));
        }
    }

    fn fresh_name(&self) -> String {
        (1..).map(|k| format!("g{k}")).find(|name| self.names.iter().all(|pair| pair.1 != *name)).unwrap_or_default()
    }

    fn name<'a>(&'a self, ring: &'a AnyRing) -> &'a str {
        let own = ring.name().unwrap_or_default();
        self.names.iter().find(|pair| pair.0 == own).map_or(own, |pair| &pair.1)
    }

    pub fn assign(&mut self, name: &str, value: &str) {
        self.lines.push(self.system.assignment(name, value));
    }

    fn polynomial(&self, ring: &AnyRing, f: &[Element]) -> String {
        ring.show_poly_in(self.name(ring), f, |base, c| self.element(base, c))
    }

    /// An element in the generators. Each p-adic coefficient has its own error term.
    pub fn element(&self, ring: &AnyRing, a: &Element) -> String {
        match (ring.base(), ring.precision(a), self.system) {
            (Some(_), ..) => self.polynomial(ring, &ring.coefficients(a)),
            (None, None, _) => ring.show(a),
            _ if ring.is_exact_zero(a) => ring.show(a),
            (None, Some(k), System::Gp) => format!("{} + {}", ring.show_digits(a), ring.show_error(&k)),
            (None, Some(k), System::Sage) => format!("K0({}).add_bigoh({k})", ring.show_digits(a)),
            (None, Some(k), System::Magma) => {
                format!("{} + {}", ring.show_digits(a), ring.show_error(&k).replace("O(", "O((K0!").replace('^', ")^"))
            }
        }
    }

    /// Adds the lines that make `ring` from the last ring.
    fn extension(&mut self, ring: &AnyRing) {
        let z = self.name(ring);
        let below = format!("K{}", self.level);
        let new = format!("K{}", self.level + 1);
        let modulus = ring.modulus().map(|f| self.polynomial(ring, &f));
        let level = self.level + 1;
        let variable = format!("{z} = varhigher(\"{z}\");");
        let text = match (self.system, modulus) {
            (System::Gp, Some(f)) if ring.is_finite() => {
                format!("{z} = '{z};\n{z} = ffgen(K0*({f}), '{z});\n{new} = {z}^0;")
            }
            (System::Gp, Some(f)) => format!("{variable}\n{z} = Mod({z}, {below}*({f}));\n{new} = {below}*{z}^0;"),
            (System::Gp, None) => format!("{variable}\n{new} = {below};"),
            (System::Sage, Some(f)) => {
                let keyword = if ring.is_local() { "names=" } else { "" };
                format!(
                    "{z} = polygen({below}, '{z}')\n{new} = {below}.extension({f}, {keyword}'{z}')\n{z} = {new}.gen()"
                )
            }
            (System::Sage, None) => format!("{new} = PolynomialRing({below}, '{z}')\n{z} = {new}.gen()"),
            (System::Magma, Some(f)) => {
                format!("P{level}<{z}> := PolynomialRing({below});\n{new}<{z}> := ext<{below} | {f}>;")
            }
            (System::Magma, None) => format!("{new}<{z}> := PolynomialRing({below});"),
        };
        self.lines.push(text);
        self.level += 1;
    }

    /// Adds the lines that make a ring. The other systems count on no tower of finite fields, so a tower is written
    /// on one modulus, with its generators as elements.
    fn ring(&mut self, ring: &AnyRing) -> Outcome<()> {
        match ring.base() {
            None => self.lines.push(self.system.ground(ring)),
            Some(_) if ring.is_relative() => {
                let name = self.fresh_name();
                self.names.push((format!("_{name}"), name.clone()));
                let flat = ring.on_one_modulus(&format!("_{name}"))?;
                self.ring(&flat)?;
                for level in ring.tower().filter(|level| level.name().is_some()) {
                    let generator = self.element(&flat, &ring.embed(level, &level.generator()?)?);
                    let line = self.system.assignment(self.name(level), &self.system.converted("K1", &generator));
                    self.lines.push(line);
                }
            }
            Some(base) => {
                self.ring(base)?;
                self.extension(ring);
            }
        }
        Ok(())
    }
}
