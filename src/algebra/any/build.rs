//! Making rings, and checking their moduli.

use super::{AnyRing, Eisenstein, Element, Fractions, Kind, ModulusDefinition, Node, Padic, factor};
use crate::algebra::field::default_modulus::default_field;
use crate::algebra::integer::primes;
use crate::algebra::padic::zq::{MAX_DEGREE, RelativeBasis};
use crate::algebra::{Field, FiniteField, NewtonPolygon, Polys, Quotient, Ring};
use crate::error::{AlgebraError, Error, Result, excerpt};
use crate::runtime::watch;
use rug::Integer;
use std::sync::{Arc, LazyLock};

/// The most digits of a p-adic ring.
const MAX_PRECISION: u32 = 10_000_000;

/// The most generators in one tower.
const MAX_HEIGHT: usize = 64;

/// Above this degree, a reducible modulus over GF(p) is refused without a search for a factor.
const FACTOR_DEGREE: usize = 300;

static INTEGERS: LazyLock<AnyRing> = LazyLock::new(|| AnyRing::node(Kind::Integers, None, None));
static RATIONALS: LazyLock<AnyRing> = LazyLock::new(|| AnyRing::node(Kind::Rationals, None, None));

fn checked_degree(degree: &Integer) -> Result<usize> {
    if *degree < 1 {
        return Err(AlgebraError::NotPositive("the degree of an extension").into());
    }
    degree.to_usize().filter(|&d| d <= MAX_DEGREE).ok_or_else(|| Error::limit("the degree of the field", MAX_DEGREE))
}

impl Node {
    fn new(kind: Kind, over: Option<(&str, &AnyRing)>, residue_field: Option<AnyRing>) -> Self {
        let over = over.map(|(name, base)| (name.to_owned(), base.clone()));
        Self { kind, over, residue_field, relative: None, padic_modulus: None, definition: ModulusDefinition::Digits }
    }

    fn defined(self, definition: ModulusDefinition) -> AnyRing {
        AnyRing(Arc::new(Self { definition, ..self }))
    }
}

impl AnyRing {
    fn node(kind: Kind, over: Option<(&str, &AnyRing)>, residue_field: Option<AnyRing>) -> Self {
        Self(Arc::new(Node::new(kind, over, residue_field)))
    }

    pub fn integers() -> &'static Self {
        &INTEGERS
    }

    pub fn rationals() -> &'static Self {
        &RATIONALS
    }

    /// GF(p).
    pub fn prime_field(p: &Integer) -> Result<Self> {
        primes::require_prime(p)?;
        Ok(Self::node(Kind::Finite(FiniteField::prime(p)), None, None))
    }

    /// A finite field as a ring, with z for its generator if it needs one.
    pub fn of_field(field: &FiniteField) -> Result<Self> {
        let base = (field.degree() > 1).then(|| Self::prime_field(field.p())).transpose()?;
        Ok(Self::node(Kind::Finite(field.clone()), base.as_ref().map(|base| ("z", base)), None))
    }

    /// GF(p^degree) on the default modulus.
    pub fn default_field(p: &Integer, degree: &Integer, name: &str) -> Result<Self> {
        let (degree, base) = (checked_degree(degree)?, Self::prime_field(p)?);
        watch::reserve_value(degree as f64 * f64::from(p.significant_bits()), "an element of the field")?;
        let field = FiniteField::new(&default_field(base.finite()?.as_zq(), degree)?);
        Ok(Self::node(Kind::Finite(field), Some((name, &base)), None))
    }

    /// The arithmetic of a finite field.
    pub fn finite(&self) -> Result<&FiniteField> {
        let Kind::Finite(field) = self.kind() else {
            return Err(AlgebraError::NotFinite(self.brief()).into());
        };
        Ok(field)
    }

    /// The unramified ring over this finite field, on its modulus with coefficients in [0, p).
    pub fn unramified(&self, precision: &Integer) -> Result<Self> {
        self.unramified_named(precision, self.name())
    }

    /// [`AnyRing::unramified`] with another name for the generator.
    pub fn unramified_named(&self, precision: &Integer, name: Option<&str>) -> Result<Self> {
        let field = self.finite()?.as_zq();
        if *precision < 1 {
            return Err(AlgebraError::NotPositive("the precision").into());
        }
        let digits = precision.to_u32().filter(|&m| m <= MAX_PRECISION);
        let digits = digits.ok_or_else(|| Error::limit("the precision", format!("{MAX_PRECISION} digits")))?;
        watch::reserve_value(field.bytes_at(digits.into()), "an element of the ring")?;
        let base = self.base().map(|base| base.unramified(precision)).transpose()?;
        let node = match (name.zip(base.as_ref()), self.modulus().filter(|_| self.is_relative())) {
            (Some((name, base)), Some(f)) => {
                base.polynomials(name)?;
                base.unramified_node(name, &Polys(base.clone()).try_map(&f, |c| base.lift(c))?, self.clone())?
            }
            (over, _) => Node::new(Kind::Padic(Padic { zq: field.at(digits) }), over, Some(self.clone())),
        };
        Ok(node.defined(ModulusDefinition::ResidueField))
    }

    /// This ring built on Z_p with another number of digits. Each modulus follows its [`ModulusDefinition`].
    pub fn with_precision_cap(&self, digits: &Integer) -> Result<Self> {
        let (Some(name), Some(base)) = (self.name(), self.base()) else {
            return self.residue_field()?.unramified(digits);
        };
        let wider = base.with_precision_cap(digits)?;
        match (self.definition(), self.modulus()) {
            (ModulusDefinition::ResidueField, _) => self.residue_field()?.unramified_named(digits, Some(name)),
            (ModulusDefinition::Exact(from, f), _) => wider.exact_extension(name, from, f),
            (_, Some(f)) => {
                wider.extension(name, &Polys(wider.clone()).try_map(&f, |c| wider.pad(&wider.embed(base, c)?))?)
            }
            _ => self.over(&wider),
        }
    }

    /// An element of a ring of polynomials over QQ, with this ring's generators for the variables of their names.
    fn substitute(&self, from: &Self, a: &Element) -> Result<Element> {
        let (Some(base), Some(name)) = (from.base(), from.name()) else { return self.embed(from, a) };
        let Some(level) = self.tower().find(|level| level.name() == Some(name)) else {
            return Err(Error::MixedRings(self.brief(), from.brief()));
        };
        let polys = Polys(self.clone());
        let f = polys.try_map(a.poly(), |c| self.substitute(base, c))?;
        Ok(polys.evaluate(&f, &self.embed(level, &level.generator()?)?))
    }

    /// [`AnyRing::extension`] of a p-adic ring by an exact `f`, which is a polynomial whose other variables are this
    /// ring's generators. The ring keeps `f`, for when it is widened.
    pub fn exact_extension(&self, name: &str, from: &Self, f: &Element) -> Result<Self> {
        let Kind::Padic(padic) = self.kind() else { return Err(AlgebraError::RamifiedBase.into()) };
        let Some(base) = from.base() else { return self.extension(name, &[self.embed(from, f)?]) };
        // Dividing by an exact leading coefficient costs no digit.
        let lead = f.poly().last().and_then(|lead| Self::rationals().convert(base, lead).ok());
        let rational = base.common(Self::rationals())?;
        let scale =
            rational.embed(Self::rationals(), &Self::rationals().inv(&lead.unwrap_or(Self::rationals().one()))?)?;
        let monic = Polys(rational.clone()).scalar_mul(&rational.embed_all(base, f.poly())?, &scale);
        let modulus =
            self.checked_modulus(name, &Polys(self.clone()).try_map(&monic, |c| self.substitute(&rational, c))?)?;
        let definition = ModulusDefinition::Exact(base.polynomials(name)?, f.clone());
        Ok(self.padic_extension(padic, name, modulus)?.defined(definition))
    }

    /// The ring that has the elements of this finite or unramified tower, on one modulus over the ground ring.
    pub fn on_one_modulus(&self, name: &str) -> Result<Self> {
        let over = Some((name, self.ground()));
        Ok(match self.kind() {
            Kind::Padic(padic) => {
                Self::node(Kind::Padic(padic.clone()), over, Some(self.residue_field()?.on_one_modulus(name)?))
            }
            _ => Self::node(Kind::Finite(self.finite()?.clone()), over, None),
        })
    }

    /// The polynomials over this ring.
    pub fn polynomials(&self, name: &str) -> Result<Self> {
        if self.has_name(name) {
            return Err(AlgebraError::NameTaken { name: name.into(), ring: self.brief() }.into());
        } else if self.tower().count() > MAX_HEIGHT {
            return Err(Error::limit("the number of generators in a tower", MAX_HEIGHT));
        }
        Ok(Self::node(Kind::Polys(Polys(self.clone())), Some((name, self)), None))
    }

    /// The least ring above this one in which division works.
    pub fn fractions(&self) -> Self {
        match (self.kind(), &self.0.over) {
            (Kind::Integers, _) => Self::rationals().clone(),
            (Kind::Polys(_), Some((name, base))) => {
                let base = base.fractions();
                let fractions = Fractions { polys: Polys(base.clone()), cancels: base.is_exact() };
                Self::node(Kind::Fractions(fractions), Some((name, &base)), None)
            }
            _ => self.clone(),
        }
    }

    /// The ring of the same variable with other coefficients.
    pub fn over(&self, base: &AnyRing) -> Result<Self> {
        match (self.kind(), self.name()) {
            (Kind::Polys(_), Some(name)) => base.polynomials(name),
            (Kind::Fractions(_), Some(name)) => Ok(base.polynomials(name)?.fractions()),
            _ => Ok(base.clone()),
        }
    }

    /// The monic multiple of `f`, if an extension by its root `name` can stand on this ring.
    fn checked_modulus(&self, name: &str, f: &[Element]) -> Result<Vec<Element>> {
        let polys = Polys(self.clone());
        self.polynomials(name)?;
        if matches!(self.kind(), Kind::Integers) || self.has_variable() {
            return Err(AlgebraError::BadBase.into());
        }
        checked_degree(&(Integer::from(polys.degree(f)?.unwrap_or(0)) * self.absolute_degree()))?;
        polys.monic(f)
    }

    /// This ring's extension by a root `name` of `f`, which must be irreducible.
    pub fn extension(&self, name: &str, f: &[Element]) -> Result<Self> {
        let (f, shown) = (self.checked_modulus(name, f)?, self.polynomials(name)?);
        let reducible = || -> Result<Option<Error>> {
            let (first, _) = factor::factor(self, &f)?.swap_remove(0);
            Ok((first.len() < f.len()).then(|| Error::Reducible(Some(excerpt(&shown.show(&first.into()))))))
        };
        let kind = match self.kind() {
            Kind::Finite(prime) if self.base().is_none() => {
                let field = prime.as_zq().on_modulus(f.iter().map(|c| prime.constant(c.scalar())));
                if !watch::stage("testing the modulus", || field.is_field())? {
                    let with_factor = if f.len() <= FACTOR_DEGREE { reducible()? } else { None };
                    return Err(with_factor.unwrap_or(Error::Reducible(None)));
                }
                Kind::Finite(FiniteField::new(&field))
            }
            Kind::Finite(base) => {
                reducible()?.map_or(Ok(()), Err)?;
                let modulus: Vec<_> = f.iter().map(|c| base.pack(c.scalar())).collect();
                let (field, relative) =
                    watch::stage("basis of the tower", || RelativeBasis::of_field(base.as_zq(), &modulus))?;
                let node = Node::new(Kind::Finite(FiniteField::new(&field)), Some((name, self)), None);
                return Ok(Self(Arc::new(Node { relative: Some(relative), ..node })));
            }
            Kind::Padic(padic) => return Ok(Self(Arc::new(self.padic_extension(padic, name, f)?))),
            Kind::Eisenstein(_) => return Err(AlgebraError::RamifiedBase.into()),
            _ => match reducible()? {
                Some(error) => return Err(error),
                None => return self.unchecked_quotient(name, f),
            },
        };
        Ok(Self::node(kind, Some((name, self)), None))
    }

    /// This ring's polynomials modulo a monic `f`, which may be reducible.
    pub(crate) fn unchecked_quotient(&self, name: &str, f: Vec<Element>) -> Result<Self> {
        Ok(Self::node(Kind::Extension(Quotient::new(self.clone(), f)?), Some((name, self)), None))
    }

    fn padic_extension(&self, padic: &Padic, name: &str, f: Vec<Element>) -> Result<Node> {
        let (degree, field) = (f.len() - 1, self.residue_field()?);
        watch::reserve_value(padic.zq.bytes_at(padic.cap() as f64) * degree as f64, "an element of the ring")?;
        let mut cause = String::new();
        if let Ok(reduction) = f.iter().map(|c| self.reduce(c)).collect::<Result<Vec<_>>>() {
            match field.extension(name, &reduction) {
                Ok(residues) => return self.unramified_node(name, &f, residues),
                Err(Error::Reducible(_)) => cause = format!(" (it is reducible mod {})", padic.zq.p()),
                Err(other) => return Err(other),
            }
        }
        if padic.cap() < 2 {
            return Err(Error::precision(format!("the modulus is not unramified{cause}, and may be Eisenstein"), 2));
        }
        let polygon = NewtonPolygon::new(self, &f, None)?;
        if polygon.is_eisenstein(degree) {
            let kind = Eisenstein { quotient: Quotient::new(self.clone(), f)?, unramified: padic.clone() };
            return Ok(Node::new(Kind::Eisenstein(kind), Some((name, self)), Some(field.clone())));
        }
        let slopes: Vec<_> = polygon.sides().map(|side| format!("{} (width {})", side.slope, side.width)).collect();
        Err(AlgebraError::BadPadicModulus { cause, degree, slopes }.into())
    }

    /// The extension of this unramified ring by a root of a monic `f`, which defines the field `residues` mod p.
    fn unramified_node(&self, name: &str, f: &[Element], residues: AnyRing) -> Result<Node> {
        let Kind::Padic(padic) = self.kind() else { return Err(Error::Internal("a base is not unramified")) };
        if f.iter().any(|c| self.precision(c).is_some_and(|k| k < padic.cap())) {
            return Err(Error::precision("the modulus must be known to the precision of its ring", padic.cap()));
        }
        let padic_modulus = Some(f.to_vec());
        let f: Vec<_> = f.iter().map(|c| c.to_zq(&padic.zq)).collect();
        let (plain, relative) = match &residues.0.relative {
            None => (padic.zq.on_modulus(f.iter().map(|c| padic.zq.n().balanced(c.get(0)))), None),
            Some(reduced) => {
                let lifted = RelativeBasis::new(&padic.zq, &f, &reduced.primitive)?;
                let (plain, relative) = lifted.ok_or(Error::Internal("a primitive element does not lift"))?;
                (plain, Some(relative))
            }
        };
        Ok(Node {
            relative,
            padic_modulus,
            ..Node::new(Kind::Padic(Padic { zq: plain }), Some((name, self)), Some(residues))
        })
    }
}
