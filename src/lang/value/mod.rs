//! The values of the language. A clone is cheap, since each variant shares its contents.
//!
//! `object.rs` says what every kind of value can do, and `kinds/` has a file for each. Operators are in `arithmetic.rs`
//! and `compare.rs`, indices and fields in `parts.rs`, and changes in place in `edit.rs`.

pub mod arithmetic;
pub mod compare;
mod composition;
pub mod edit;
pub mod fold;
mod kinds;
mod list;
pub mod object;
mod parts;
mod signature;
pub mod table;
pub mod text;
pub mod unique;

pub use list::{List, Size};
pub use signature::Signature;

use super::failure::Outcome;
use super::name::Name;
use super::string::Text;
use super::syntax::Definition;
use crate::algebra::{AnyRing, Element, NewtonPolygon, Polys, Ring};
use crate::count::CountedCurve;
use crate::curve::{AnyPoint, Curve, Isogeny};
use crate::lift::Sequence;
use crate::runtime::watch;
use rug::{Integer, Rational};
use std::ops::Deref;
use std::sync::Arc;
use table::Table;

/// What a variable holds. `kinds/` has what each variant does.
// With a tag of one byte, each move would copy the rest in unaligned pieces, which stalls the processor.
#[derive(Clone)]
#[repr(u64)]
pub enum Value {
    /// The result of a function that has none. It is not printed.
    Nothing,
    Bool(bool),
    Text(Arc<Text>),
    /// An element of any ring. A rational number that is whole is kept as an integer.
    Number(AnyRing, Arc<Element>),
    /// The valuation of a zero: a lower bound, or infinity.
    AtLeast(Option<Arc<Rational>>),
    Ring(AnyRing),
    List(Arc<List>),
    Range(Arc<IntegerRange>),
    Curve(Arc<CountedCurve>),
    Point(Arc<CountedCurve>, Arc<AnyPoint>),
    Isogeny(Arc<Derived<Isogeny<AnyRing>>>),
    Polygon(Arc<Derived<NewtonPolygon>>),
    Sequence(Arc<Sequence>),
    Table(Arc<Table>),
    Function(Arc<Definition>),
    Builtin(Arc<Signature>),
}

/// The integers from `first` to `last`, which are never stored.
#[derive(Clone, PartialEq)]
pub struct IntegerRange {
    pub first: Integer,
    pub last: Integer,
}

impl IntegerRange {
    pub fn count(&self) -> Integer {
        (self.last.clone() - &self.first + 1u32).max(Integer::new())
    }
}

/// A value with the call that made it, which is how it is saved.
pub struct Derived<T> {
    pub value: T,
    pub function: &'static str,
    /// The name of each argument, or "".
    pub names: Vec<&'static str>,
    pub arguments: List,
}

impl<T> Deref for Derived<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Derived<T> {
    pub fn new(
        value: T,
        function: &'static str,
        arguments: impl IntoIterator<Item = (&'static str, Value)>,
    ) -> Outcome<Arc<Self>> {
        let (names, arguments): (_, Vec<_>) = arguments.into_iter().unzip();
        Ok(Arc::new(Self { value, function, names, arguments: List::of(arguments)? }))
    }

    /// `function(a, name = b)`, given the text of each argument.
    pub fn call(&self, arguments: impl IntoIterator<Item = String>) -> String {
        let named = |(name, text): (&&str, String)| if name.is_empty() { text } else { format!("{name} = {text}") };
        let arguments: Vec<_> = self.names.iter().zip(arguments).map(named).collect();
        format!("{}({})", self.function, arguments.join(", "))
    }
}

impl From<Integer> for Value {
    fn from(n: Integer) -> Self {
        Self::Number(AnyRing::integers().clone(), Arc::new(n.into()))
    }
}

impl From<&Name> for Value {
    fn from(name: &Name) -> Self {
        name.text().into()
    }
}

impl From<usize> for Value {
    fn from(n: usize) -> Self {
        Integer::from(n).into()
    }
}

impl From<Rational> for Value {
    fn from(r: Rational) -> Self {
        Self::number(AnyRing::rationals(), r.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(Arc::new(text.into()))
    }
}

impl From<List> for Value {
    fn from(list: List) -> Self {
        Self::List(Arc::new(list))
    }
}

impl From<Curve<AnyRing>> for Arc<CountedCurve> {
    fn from(curve: Curve<AnyRing>) -> Self {
        Arc::new(CountedCurve::from(curve))
    }
}

impl From<Curve<AnyRing>> for Value {
    fn from(curve: Curve<AnyRing>) -> Self {
        Self::Curve(curve.into())
    }
}

impl Value {
    /// An element. A whole fraction becomes an integer or a polynomial.
    pub fn number(ring: &AnyRing, element: Element) -> Self {
        match (element, ring.fraction_field()) {
            (Element::Rational(r), _) if *r.denom() == 1 => r.into_numer_denom().0.into(),
            (Element::Fraction(parts), Some(fractions)) if parts.denominator.len() == 1 => {
                let polys = fractions.polys.0.polynomials(ring.name().unwrap_or_default());
                match polys.and_then(|polys| Ok((polys, fractions.polys.div(&parts.numerator, &parts.denominator)?))) {
                    Ok((polys, f)) => Self::Number(polys, Arc::new(f.into())),
                    Err(_) => Self::Number(ring.clone(), Arc::new(parts.into())),
                }
            }
            (element, _) => Self::Number(ring.clone(), Arc::new(element)),
        }
    }

    /// The polynomial with these coefficients in `base`.
    pub fn polynomial(base: &AnyRing, variable: &str, f: Vec<Element>) -> Outcome<Self> {
        Ok(Self::number(&base.polynomials(variable)?, Polys(base.clone()).trim(f).into()))
    }

    pub fn list(items: impl IntoIterator<Item = Value>) -> Outcome<Self> {
        Ok(List::of(items)?.into())
    }

    /// A list of results, unless one fails.
    pub fn try_list(items: impl IntoIterator<Item = Outcome<Value>>) -> Outcome<Self> {
        let mut list = List::default();
        for item in items {
            watch::checkpoint()?;
            list.push(item?)?;
        }
        Ok(list.into())
    }

    /// A list of elements of one ring.
    pub fn numbers(ring: &AnyRing, elements: impl IntoIterator<Item = Element>) -> Outcome<Self> {
        Self::list(elements.into_iter().map(|element| Self::number(ring, element)))
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        if let Some((_, Element::Integer(n))) = self.as_number() { Some(n) } else { None }
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.as_number()
            .filter(|(ring, _)| ring.is_global() && ring.base().is_none())
            .map(|(ring, a)| ring.lift_to_rational(a))
    }

    pub fn as_number(&self) -> Option<(&AnyRing, &Element)> {
        if let Self::Number(ring, element) = self { Some((ring, element)) } else { None }
    }

    /// The ring, if this is its generator and `name` is that generator's name.
    pub fn as_generator(&self, name: &str) -> Option<&AnyRing> {
        let (ring, a) = self.as_number().filter(|(ring, _)| ring.name() == Some(name))?;
        (ring.equal(a, &ring.generator().ok()?)
            && ring.precision(a).is_none_or(|k| ring.precision_cap().is_some_and(|cap| k == cap)))
        .then_some(ring)
    }

    /// The ring that the value lives over.
    #[inline]
    pub fn ring(&self) -> Option<&AnyRing> {
        self.ask(|object| object.ring())
    }

    /// How much the value counts towards the limits on lists.
    #[inline]
    pub fn size(&self) -> Size {
        self.ask(|object| object.size())
    }
}
