//! Calls: of a user's function, of a built-in, of a ring (which converts), of a polynomial and of an isogeny.
//!
//! A function's variables form its *frame*, the top part of the stack `Interpreter::locals` (`scope.rs`). A `Slot` is a
//! value in which a small integer is not boxed (`slot.rs`). What a "formula" is to `outside_formula` is told in
//! `lifting.rs`.

use super::arguments::Given;
use super::slot::{self, Slot};
use super::{Builtin, Call, Interpreter, suggest};
use crate::error::Error;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::name::Name;
use crate::lang::source::{Source, Span};
use crate::lang::syntax::{Argument, Comparison, Definition, Expr, ExprKind};
use crate::lang::value::{Signature, arithmetic};
use crate::lang::{Failure, Signal, Value};
use crate::runtime::watch;
use smallvec::SmallVec;

/// The deepest recursion.
const MAX_CALLS: usize = 10_000;

impl Value {
    pub(super) fn is_callable(&self) -> bool {
        match self {
            Self::Number(ring, _) => ring.has_variable(),
            _ => matches!(self, Self::Function(_) | Self::Builtin(_) | Self::Ring(_) | Self::Isogeny(_)),
        }
    }
}

/// How an argument is written: with the name of its parameter or without.
#[derive(Clone, Copy)]
struct ArgumentLabel<'a> {
    name: Option<&'a Name>,
    span: Span,
}

fn labels(arguments: &[Argument]) -> impl Iterator<Item = ArgumentLabel<'_>> {
    arguments.iter().map(|argument| ArgumentLabel { name: argument.name.as_ref(), span: argument.span })
}

/// The place of each argument among the parameters. `signature` is for messages.
fn places<'a>(
    parameters: &[&str],
    is_variadic: bool,
    labels: impl Iterator<Item = ArgumentLabel<'a>>,
    signature: impl Fn() -> String,
) -> Outcome<SmallVec<[usize; 8]>> {
    let mut places = SmallVec::new();
    for (position, ArgumentLabel { name, span }) in labels.enumerate() {
        let refusal = |message: String| Failure::new(message).hint(format!("the call is {}", signature())).at(span);
        let place = match name {
            None if position < parameters.len() || is_variadic => position,
            None => return Err(refusal("there are too many arguments".into()).into()),
            Some(name) => match parameters.iter().position(|parameter| *parameter == name.text()) {
                Some(place) if !is_variadic => place,
                _ => {
                    let advice = suggest::nearest(name, parameters.iter().copied());
                    let advice = advice.unwrap_or("a comparison is written ==".into());
                    return Err(refusal(format!("there is no argument `{name}`")).hint(advice).into());
                }
            },
        };
        if !is_variadic && places.contains(&place) {
            return Err(refusal(format!("the argument `{}` is given twice", parameters[place])).into());
        }
        places.push(place);
    }
    Ok(places)
}

fn missing<T>(parameter: &str, signature: String) -> Outcome<T> {
    fail(format!("the argument `{parameter}` is missing")).hint(format!("the call is {signature}"))
}

/// [`places`] for a built-in, none of whose required arguments may be missing.
fn places_in_builtin<'a>(
    signature: &Signature,
    labels: impl Iterator<Item = ArgumentLabel<'a>>,
) -> Outcome<SmallVec<[usize; 8]>> {
    let parameters: SmallVec<[_; 8]> = signature.parameter_names().collect();
    let places = places(&parameters, signature.is_variadic(), labels, || signature.to_string())?;
    match (0..signature.required()).find(|place| !places.contains(place)) {
        Some(absent) => missing(parameters[absent], signature.to_string()),
        None => Ok(places),
    }
}

impl Interpreter {
    pub(super) fn call(&mut self, callee: &Value, arguments: &[Argument]) -> Outcome<Slot> {
        match callee {
            Value::Function(function) => self.outside_formula(|this| this.call_function(function, arguments)),
            Value::Builtin(signature) => {
                let call = |this: &mut Self| this.call_builtin(signature, arguments).map(Slot::Boxed);
                if self.takes_operands(&signature.name) { call(self) } else { self.outside_formula(call) }
            }
            _ => self.apply(callee, arguments).map(Slot::Boxed),
        }
    }

    /// A conversion into a ring, the value of a polynomial, or an image under an isogeny.
    fn apply(&mut self, callee: &Value, arguments: &[Argument]) -> Outcome<Value> {
        match callee {
            Value::Curve(_) => return fail("a curve cannot be called").hint("a point is point(E, x, y)"),
            Value::List(_) => return fail("a list cannot be called").hint("an entry is read as L[1]"),
            _ if !callee.is_callable() => {
                return fail(format!("{} cannot be called", callee.kind())).hint("a product is written a*(b)");
            }
            _ => {}
        }
        if let Some(named) = arguments.iter().find(|argument| argument.name.is_some()) {
            return fail(format!("{} takes no named argument", callee.kind())).at(named.span);
        }
        let evaluate = |argument: &Argument| match callee {
            Value::Ring(ring) => self.evaluate_near(ring, &argument.value),
            _ => self.operand(&argument.value).map(Slot::into_value),
        };
        let values = arguments.iter().map(evaluate).collect::<Outcome<Vec<_>>>()?;
        match (callee, &values[..]) {
            (Value::Ring(ring), [value]) => self.convert(ring, value, arguments[0].span),
            (Value::Ring(_), _) => fail("a ring converts one value, as in K(3)"),
            (Value::Isogeny(isogeny), [Value::Point(curve, point)]) => arithmetic::image(isogeny, curve, point),
            (Value::Number(ring, f), _) => {
                let mut variables: Vec<_> =
                    ring.tower().filter(|ring| ring.has_variable()).filter_map(|ring| ring.name()).collect();
                variables.reverse();
                if variables.len() != values.len() {
                    return fail(format!(
                        "{} takes a value for each of its variables: ({})",
                        callee.kind(),
                        variables.join(", ")
                    ));
                }
                let lifted = self.lift_operand(callee.clone())?;
                arithmetic::evaluate(lifted.as_number().unwrap_or((ring, f)), &values)
            }
            _ => fail("an isogeny takes one point"),
        }
    }

    /// Pushes the arguments of a function, in the order of its parameters.
    fn push_arguments(&mut self, definition: &Definition, arguments: &[Argument]) -> Outcome<()> {
        let is_plain = arguments.len() == definition.parameters.len() && arguments.iter().all(|a| a.name.is_none());
        if is_plain {
            return arguments.iter().try_for_each(|a| self.compute(&a.value).map(|value| self.pending.push(value)));
        }
        let parameters: Vec<&str> = definition.parameters.iter().map(|name| &**name).collect();
        let signature = || format!("{}({})", definition.name, parameters.join(", "));
        let places = places(&parameters, false, labels(arguments), signature)?;
        if let Some(absent) = (0..parameters.len()).find(|place| !places.contains(place)) {
            return missing(parameters[absent], signature());
        }
        let first = self.pending.len();
        self.pending.resize(first + parameters.len(), Slot::NOTHING);
        for (place, argument) in places.into_iter().zip(arguments) {
            self.pending[first + place] = self.compute(&argument.value)?;
        }
        Ok(())
    }

    /// Begins the frame of a call with its arguments, and gives the frame before it.
    #[inline]
    fn open_frame(&mut self, definition: &Definition, arguments: &[Argument]) -> Outcome<usize> {
        let frame = self.locals.len();
        if let ([name], [Argument { name: None, value, .. }]) = (&definition.parameters[..], arguments)
            && let Some(n) = self.word(value)
        {
            self.locals.push((name.clone(), Slot::Small(n)));
            return Ok(std::mem::replace(&mut self.frame, frame));
        }
        let first = self.pending.len();
        self.push_arguments(definition, arguments).inspect_err(|_| self.pending.truncate(first))?;
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        for name in definition.parameters.iter().rev() {
            self.locals.extend(self.pending.pop().map(|value| (name.clone(), value)));
        }
        Ok(outer)
    }

    pub(super) fn call_function(&mut self, definition: &Definition, arguments: &[Argument]) -> Outcome<Slot> {
        self.calls_begun += 1;
        if self.calls_begun.is_multiple_of(16) {
            watch::checkpoint()?;
        }
        if self.calls >= MAX_CALLS {
            return Err(Error::limit("the depth of recursion", format!("{MAX_CALLS} calls")).into());
        }
        let outer = self.open_frame(definition, arguments)?;
        self.calls += 1;
        let is_elsewhere = !std::ptr::eq(self.source(), &*definition.source);
        if is_elsewhere {
            self.sources.push(definition.source.clone());
        }
        let result = self.block(&definition.body);
        if is_elsewhere {
            self.sources.pop();
        }
        self.calls -= 1;
        self.locals.truncate(std::mem::replace(&mut self.frame, outer));
        slot::passed_on(result, |result| match result {
            Err(Signal::Return) => Ok(std::mem::replace(&mut self.returned, Slot::NOTHING)),
            other => other.amend(|failure| failure.leaving(&definition.source, Some(&definition.name))),
        })
    }

    /// `?name`, which is a call of `help` that no variable of that name hides.
    pub(super) fn ask(&mut self, name: Option<&Name>, span: Span) -> Outcome<()> {
        let builtin = self.library.find("help").ok_or(Error::Internal("a built-in is not declared"))?;
        let topic = |name: &Name| self.lookup(name).filter(|v| matches!(v, Value::Function(_))).unwrap_or(name.into());
        let given = name.map(|name| Given { value: topic(name), span, is_comparison: false, is_read: false.into() });
        (builtin.run)(&mut Call { interpreter: self, builtin: builtin.signature(), given: vec![given] }).map(drop)
    }

    /// An argument of a built-in. `curve` and `is_singular` take an equation, `O` takes p^k as the pair of p and k, and
    /// `help` takes an unknown name as a string.
    ///
    /// Any other argument is evaluated in the ring of the argument `first`, if that is a ring or a p-adic curve.
    fn argument(&mut self, builtin: &Builtin, expr: &Expr, first: Option<&Value>) -> Outcome<Value> {
        let ring = match first {
            Some(Value::Ring(ring)) => Some(ring),
            Some(Value::Curve(curve)) if curve.ring.is_local() => Some(&curve.ring),
            _ => None,
        };
        match (builtin.name, &expr.kind, ring) {
            ("curve" | "is_singular", ExprKind::Equation(sides), _) => {
                self.equation(&sides[0], &sides[1], ring).at(expr.span)
            }
            ("curve" | "is_singular", ExprKind::Compare(left, rest), _)
                if matches!(rest[..], [(Comparison::Equal, _)]) =>
            {
                self.equation(left, &rest[0].1, ring).at(expr.span)
            }
            ("O", ExprKind::Power(parts), _) => Value::try_list(parts.iter().map(|part| self.evaluate(part))),
            ("help", ExprKind::Name(name), _) if self.lookup(name).is_none() => Ok(name.into()),
            (.., Some(ring)) => self.evaluate_near(ring, expr),
            _ if ["sum", "product", "inverse"].contains(&builtin.name) || self.takes_operands(builtin.name) => {
                self.operand(expr).map(Slot::into_value)
            }
            _ => self.evaluate(expr),
        }
    }

    /// Evaluates the arguments of a built-in, and runs it.
    pub(super) fn call_builtin(&mut self, signature: &Signature, arguments: &[Argument]) -> Outcome<Value> {
        let builtin = self.library.get(&signature.name).ok_or(Error::Internal("a built-in is not declared"))?;
        let room = if signature.is_variadic() { arguments.len() } else { signature.parameters.len() };

        // The place among the parameters of the argument at each position. Mostly the two are the same.
        let has_names = arguments.iter().any(|argument| argument.name.is_some());
        let is_in_order = !has_names && (signature.required()..=room).contains(&arguments.len());
        let places = if is_in_order { None } else { Some(places_in_builtin(signature, labels(arguments))?) };
        let place_of = |position: usize| places.as_ref().map_or(position, |places| places[position]);

        // The other arguments are read into the ring of the leading one. That is the first parameter, except that
        // `roots` and `factor` take their ring last, and so evaluate it first.
        let positions = 0..arguments.len();
        let has_ring_last = matches!(builtin.name, "roots" | "factor");
        let ring_position = if has_ring_last { positions.clone().max_by_key(|&at| place_of(at)) } else { None };
        let leading_place = ring_position.map_or(0, place_of);

        // The name in `K<z> = …` is for the outermost ring that is being made, and not for its arguments.
        let generator_name = self.generator_name.take();
        let mut given: Vec<Option<Given>> = Vec::new();
        given.resize_with(room, || None);
        for position in ring_position.into_iter().chain(positions.filter(|&at| Some(at) != ring_position)) {
            let expr = &arguments[position].value;
            let leading = given[leading_place].as_ref().map(|leading| &leading.value);
            let value = self.argument(builtin, expr, leading)?;
            let is_comparison = matches!(expr.kind, ExprKind::Compare(..));
            given[place_of(position)] = Some(Given { value, span: expr.span, is_comparison, is_read: false.into() });
        }
        self.generator_name = generator_name;
        self.run_builtin(builtin, signature.clone(), given)
    }

    fn run_builtin(&mut self, builtin: &Builtin, signature: Signature, given: Vec<Option<Given>>) -> Outcome<Value> {
        let mut call = Call { interpreter: self, builtin: signature, given };
        let value = (builtin.run)(&mut call)?;
        call.require_all_read().map(|()| value)
    }

    /// Calls a built-in from outside any script, with values that may have the names of parameters.
    pub fn call_with_values(&mut self, name: &str, arguments: Vec<(Option<Name>, Value)>) -> Outcome<Value> {
        let Some(builtin) = self.library.find(name) else { return Err(self.unknown(name).into()) };
        let signature = builtin.signature();
        let span = Span { start: 0, end: 0 };
        let places = places_in_builtin(
            &signature,
            arguments.iter().map(|(name, _)| ArgumentLabel { name: name.as_ref(), span }),
        )?;
        let mut given = vec![None; if signature.is_variadic() { arguments.len() } else { signature.parameters.len() }];
        for (place, (_, value)) in places.into_iter().zip(arguments) {
            given[place] = Some(Given { value, span, is_comparison: false, is_read: false.into() });
        }
        self.sources.push(Source::new("<call>", ""));
        self.state().has_looped = false;
        let result = self.run_builtin(builtin, signature, given);
        self.settle(result)
    }
}
