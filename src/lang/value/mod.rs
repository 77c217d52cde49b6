//! The values of the language. A clone is cheap.

pub mod arithmetic;
pub mod compare;
mod composition;
pub mod edit;
pub mod fold;
mod parts;
mod signature;
pub mod table;
pub mod text;
pub mod unique;

pub use signature::Signature;

use super::failure::{Outcome, fail};
use super::name::Name;
use super::string::Text;
use super::syntax::Definition;
use crate::algebra::{AnyRing, Element, NewtonPolygon, Polys, Ring};
use crate::count::CountedCurve;
use crate::curve::{AnyPoint, Curve, Isogeny};
use crate::error::Error;
use crate::lift::Sequence;
use crate::runtime::watch;
use rug::{Integer, Rational};
use std::ops::Deref;
use std::sync::Arc;
use table::Table;

/// The deepest nesting of lists.
const MAX_DEPTH: usize = 1000;

/// What a small value takes in a list.
const ITEM_BYTES: f64 = 160.0;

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
    /// The first and the last integer. The others are never stored.
    Range(Arc<[Integer; 2]>),
    Curve(Arc<CountedCurve>),
    Point(Arc<CountedCurve>, Arc<AnyPoint>),
    Isogeny(Arc<Derived<Isogeny<AnyRing>>>),
    Polygon(Arc<Derived<NewtonPolygon>>),
    Sequence(Arc<Sequence>),
    Table(Arc<Table>),
    Function(Arc<Definition>),
    Builtin(Arc<Signature>),
}

/// Items, with bounds on their nesting and on their number at all levels.
#[derive(Clone, Default)]
pub struct List {
    items: Vec<Value>,
    depth: usize,
    weight: f64,
}

/// The levels of lists in a value, and the number of values at all levels.
struct Size {
    depth: usize,
    weight: f64,
}

/// A value with the call that made it, which is how it is saved.
pub struct Derived<T> {
    pub value: T,
    pub function: &'static str,
    /// The name of each argument, or "".
    pub names: Vec<&'static str>,
    pub arguments: List,
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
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
}

impl List {
    pub fn of(items: impl IntoIterator<Item = Value>) -> Outcome<Self> {
        let mut list = Self::default();
        items.into_iter().try_for_each(|item| list.push(item))?;
        Ok(list)
    }

    /// Refuses a list of this many items.
    pub fn reserve(items: f64) -> Outcome<()> {
        Ok(watch::reserve(items * ITEM_BYTES, "the list")?)
    }

    fn measure(item: &Value) -> Size {
        let inner = match item {
            Value::List(list) => list,
            Value::Table(table) => &table.rows,
            Value::Isogeny(isogeny) => &isogeny.arguments,
            _ => return Size { depth: 0, weight: 1.0 },
        };
        Size { depth: inner.depth + 1, weight: inner.weight + 1.0 }
    }

    /// Refuses a list of this size.
    fn check(depth: usize, weight: f64) -> Outcome<()> {
        if depth > MAX_DEPTH {
            return Err(Error::limit("the nesting of lists, or of the calls that make an isogeny,", MAX_DEPTH).into());
        }
        Self::reserve(weight)
    }

    fn count_in(&mut self, item: Size) {
        self.depth = self.depth.max(item.depth);
        self.weight += item.weight;
    }

    pub fn push(&mut self, item: Value) -> Outcome<()> {
        let size = Self::measure(&item);
        Self::check(size.depth + 1, self.weight + size.weight)?;
        self.count_in(size);
        self.items.push(item);
        Ok(())
    }

    fn append(&mut self, mut other: List) {
        self.count_in(Size { depth: other.depth, weight: other.weight });
        self.items.append(&mut other.items);
    }

    fn split_off(&mut self, len: usize) -> List {
        let items = self.items.split_off(len);
        let weight = items.iter().map(|item| Self::measure(item).weight).sum();
        self.weight -= weight;
        List { items, depth: self.depth, weight }
    }

    fn change_item<T>(&mut self, offset: usize, change: impl FnOnce(&mut Value) -> T) -> T {
        self.weight -= Self::measure(&self.items[offset]).weight;
        let result = change(&mut self.items[offset]);
        self.count_in(Self::measure(&self.items[offset]));
        result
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
    pub fn ring(&self) -> Option<&AnyRing> {
        match self {
            Self::Number(ring, _) | Self::Ring(ring) => Some(ring),
            Self::Curve(curve) | Self::Point(curve, _) => Some(&curve.ring),
            Self::Isogeny(isogeny) => Some(&isogeny.domain.ring),
            Self::Sequence(sequence) => Some(sequence.ring()),
            _ => None,
        }
    }

    /// The number of items, if this has items.
    pub fn count(&self) -> Option<Integer> {
        match self {
            Self::List(list) => Some(list.len().into()),
            Self::Range(ends) => Some((ends[1].clone() - &ends[0] + 1u32).max(Integer::new())),
            Self::Sequence(sequence) => Some(sequence.curves.len().into()),
            Self::Table(table) => Some(table.rows.len().into()),
            _ => None,
        }
    }

    /// The item at an offset from 0, which is below [`Value::count`].
    pub fn item(&self, offset: &Integer) -> Value {
        match self {
            Self::List(list) => list[offset.to_usize_wrapping()].clone(),
            Self::Range(ends) => (ends[0].clone() + offset).into(),
            Self::Sequence(sequence) => sequence.curves[offset.to_usize_wrapping()].clone().into(),
            Self::Table(table) => table.rows[offset.to_usize_wrapping()].clone(),
            _ => Self::Nothing,
        }
    }

    /// The items, one at a time.
    pub fn items(&self) -> Outcome<impl Iterator<Item = Value>> {
        let Some(count) = self.count() else { return fail(format!("expected a list or a range, not {}", self.kind())) };
        Ok((0u64..).take_while(move |&k| k < count).map(|k| self.item(&k.into())))
    }

    /// All the items at once.
    pub fn stored(&self) -> Outcome<Vec<Value>> {
        List::reserve(self.count().unwrap_or_default().to_f64())?;
        Ok(self.items()?.collect())
    }

    /// The one word for the type, as JSON has it.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Bool(_) => "boolean",
            Self::Text(_) => "string",
            Self::Number(ring, _) if ring.is_integers() => "integer",
            Self::Number(ring, _) if ring.is_rationals() => "rational",
            Self::Number(ring, _) if ring.is_polynomial_ring() => "polynomial",
            Self::Number(ring, _) if ring.is_fraction_field() => "fraction",
            Self::Number(..) => "element",
            Self::AtLeast(_) => "bound",
            Self::Ring(_) => "ring",
            Self::List(_) => "list",
            Self::Range(_) => "range",
            Self::Curve(_) => "curve",
            Self::Point(..) => "point",
            Self::Isogeny(_) => "isogeny",
            Self::Polygon(_) => "polygon",
            Self::Sequence(_) => "sequence",
            Self::Table(_) => "table",
            Self::Function(_) | Self::Builtin(_) => "function",
        }
    }

    /// The type, as a message names it.
    pub fn kind(&self) -> String {
        match (self.type_name(), self) {
            ("element", Self::Number(ring, _)) => format!("an element of {}", ring.brief()),
            (name @ "nothing", _) => name.to_owned(),
            (name @ ("integer" | "isogeny"), _) => format!("an {name}"),
            ("bound", _) => "the valuation of a zero".to_owned(),
            (name, _) => format!("a {name}"),
        }
    }
}
