//! The script that rebuilds a session.
//!
//! It makes each ring once under a helper's name, reads each element in its ring, assigns all the variables at once,
//! and forgets the helpers. A value that is shared, long or deep gets a helper too, and a long list grows in pieces, so
//! no statement is large. `interpreter/restore.rs` runs it.

use crate::algebra::{AnyRing, Element, Embedding, ModulusDefinition, Ring};
use crate::lang::Value;
use crate::lang::failure::Outcome;
use crate::lang::name::Name;
use crate::lang::source::SESSION_HEADER;
use crate::lang::value::Derived;
use crate::runtime::watch;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// A text of more bytes than this is written once, if its value is shared.
const WORTH_SHARING: usize = 256;

/// The bytes after which a list goes on in another statement.
const PIECE: usize = 1 << 14;

/// The most coefficients of an element that is written as one string.
const STRING_TERMS: usize = 1 << 12;

/// At each multiple of this depth, a value gets a helper.
const NESTING: usize = 32;

/// The statements that must come before the variables, and the names that they bind.
pub struct SessionScript {
    prefix: String,
    text: String,
    helpers: usize,
    /// The names of generators and functions, which the statements bind on the way.
    bound: BTreeSet<String>,
    /// The rings with their helpers, by their text.
    rings: HashMap<String, Vec<(AnyRing, String)>>,
    /// The ring that was asked for last. A list mostly has one.
    last_ring: Option<(AnyRing, String)>,
    /// The helpers of shared values, by their address.
    shared: HashMap<usize, String>,
    depth: usize,
}

impl SessionScript {
    fn new(prefix: &str) -> Self {
        Self {
            prefix: prefix.to_owned(),
            text: String::new(),
            helpers: 0,
            bound: BTreeSet::new(),
            rings: HashMap::new(),
            last_ring: None,
            shared: HashMap::new(),
            depth: 0,
        }
    }

    fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    fn new_helper(&mut self) -> String {
        self.helpers += 1;
        format!("{}{}", self.prefix, self.helpers)
    }

    /// A helper with the value of an expression.
    fn helper_for(&mut self, expression: &str) -> String {
        if expression.strip_prefix(&self.prefix).is_some_and(|number| number.parse::<usize>().is_ok()) {
            return expression.to_owned();
        }
        let helper = self.new_helper();
        self.line(&format!("{helper} = {expression}"));
        helper
    }

    /// What follows the helper's name in the statement that makes a ring.
    fn ring_definition(&mut self, ring: &AnyRing) -> Outcome<String> {
        let Some((name, base)) = ring.name().zip(ring.base()) else { return Ok(format!(" = {}", ring.describe())) };
        Ok(match (ring.definition(), ring.modulus()) {
            (ModulusDefinition::ResidueField, _) => {
                let field = self.ring(ring.residue_field()?)?;
                format!("<{name}> = Zq({field}, {})", ring.precision_cap().unwrap_or_default())
            }
            (ModulusDefinition::Exact(from, f), _) => {
                let helper = self.ring(base)?;
                for level in base.tower() {
                    if let Some(generator) = level.name().filter(|generator| from.has_name(generator)) {
                        let level = self.ring(level)?;
                        self.line(&format!("{generator} = generator({level})"));
                    }
                }
                format!(" = {helper}[{name}]/({})", from.show(f))
            }
            (ModulusDefinition::Digits, Some(f)) => {
                let polynomials = base.polynomials(name)?;
                let modulus = self.element(&polynomials, &f.into())?;
                format!(" = {}/({})", self.ring(&polynomials)?, self.helper_for(&modulus))
            }
            _ if ring.is_fraction_field() => format!(" = fractions({}[{name}])", self.ring(base)?),
            _ => format!(" = {}[{name}]", self.ring(base)?),
        })
    }

    /// The helper of a ring.
    pub fn ring(&mut self, ring: &AnyRing) -> Outcome<String> {
        let helper_in = |known: &[(AnyRing, String)]| {
            known.iter().find(|(other, _)| other.has_definition_of(ring)).map(|(_, helper)| helper.clone())
        };
        if let Some(helper) = helper_in(self.last_ring.as_slice()) {
            return Ok(helper);
        }
        let key = ring.describe();
        let helper = match self.rings.get(&key).and_then(|known| helper_in(known)) {
            Some(helper) => helper,
            None => {
                let definition = self.ring_definition(ring)?;
                let helper = self.new_helper();
                self.line(&format!("{helper}{definition}"));
                self.bound.extend(ring.name().map(str::to_owned));
                self.rings.entry(key).or_default().push((ring.clone(), helper.clone()));
                helper
            }
        };
        self.last_ring = Some((ring.clone(), helper.clone()));
        Ok(helper)
    }

    /// An element of a ring. Its printed form leaves out coefficients that are zero to all the digits of the ring, so
    /// where each coefficient has its own precision they are listed.
    pub fn element(&mut self, ring: &AnyRing, a: &Element) -> Outcome<String> {
        let helper = self.ring(ring)?;
        match (ring.base().zip(ring.name()), a) {
            (Some((base, name)), Element::Fraction(parts)) if !ring.is_exact() => {
                let polynomials = base.polynomials(name)?;
                let above = self.element(&polynomials, &parts.numerator.clone().into())?;
                let below = self.element(&polynomials, &parts.denominator.clone().into())?;
                Ok(format!("{above}*{below}^-1"))
            }
            (Some((base, _)), Element::Poly(f)) if !ring.is_exact() || f.len() > STRING_TERMS => {
                Ok(format!("{helper}({})", self.list(f, |script, c| script.element(base, c))?))
            }
            _ => match ring.precision(a).filter(|_| ring.is_zero(a) && !ring.is_exact_zero(a)) {
                Some(k) => Ok(format!("{helper}(\"{}\")", ring.show_error(&k))),
                None => Ok(format!("{helper}(\"{}\")", ring.show(a))),
            },
        }
    }

    /// A list, with each item written by `write`.
    pub fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T) -> Outcome<String>) -> Outcome<String> {
        let mut helper: Option<String> = None;
        let mut piece = String::new();
        for (k, item) in items.iter().enumerate() {
            watch::checkpoint()?;
            piece.extend([if piece.is_empty() { "" } else { ", " }, &write(self, item)?]);
            let is_last = k + 1 == items.len();
            if piece.len() > PIECE || is_last && helper.is_some() {
                let piece = std::mem::take(&mut piece);
                match &helper {
                    Some(helper) => self.line(&format!("{helper} += [{piece}]")),
                    None => helper = Some(self.helper_for(&format!("[{piece}]"))),
                }
            }
        }
        Ok(helper.unwrap_or_else(|| format!("[{piece}]")))
    }

    /// A helper for what a `statement` binds to a `name`.
    pub fn binding(&mut self, statement: &str, name: &str) -> String {
        self.line(statement);
        self.bound.insert(name.to_owned());
        let helper = self.new_helper();
        self.line(&format!("{helper} = {name}"));
        helper
    }

    /// The text that `write` gives for a value. If the value has other owners and the text more than `bytes`, it is
    /// written once, for a helper.
    fn once<T>(
        &mut self,
        value: &Arc<T>,
        bytes: usize,
        write: impl FnOnce(&mut Self) -> Outcome<String>,
    ) -> Outcome<String> {
        let address = Arc::as_ptr(value).addr();
        let is_shared = Arc::strong_count(value) > 1;
        if let Some(helper) = self.shared.get(&address).filter(|_| is_shared) {
            return Ok(helper.clone());
        }
        let written_before = self.text.len();
        self.depth += 1;
        let text = write(self)?;
        self.depth -= 1;
        if is_shared && text.len() + self.text.len() - written_before > bytes {
            let helper = self.helper_for(&text);
            self.shared.insert(address, helper.clone());
            return Ok(helper);
        }
        Ok(if self.depth % NESTING == NESTING - 1 { self.helper_for(&text) } else { text })
    }

    /// The text that `write` gives for a value that takes time to rebuild, or whose identity matters.
    pub fn shared<T>(&mut self, value: &Arc<T>, write: impl FnOnce(&mut Self) -> Outcome<String>) -> Outcome<String> {
        self.once(value, 0, write)
    }

    /// The text that `write` gives for a value that is worth a helper only if it is long.
    pub fn shared_if_long<T>(
        &mut self,
        value: &Arc<T>,
        write: impl FnOnce(&mut Self) -> Outcome<String>,
    ) -> Outcome<String> {
        self.once(value, WORTH_SHARING, write)
    }

    /// The call that made a value.
    pub fn derived<T>(&mut self, made: &Arc<Derived<T>>) -> Outcome<String> {
        self.shared(made, |script| {
            let arguments = made.arguments.iter().map(|argument| script.value(argument));
            Ok(made.call(arguments.collect::<Outcome<Vec<_>>>()?))
        })
    }

    /// An expression for any value.
    pub fn value(&mut self, value: &Value) -> Outcome<String> {
        Ok(value.ask(|object| object.save(self))?.unwrap_or_else(|| value.to_string()))
    }

    fn embedding(&mut self, Embedding { small, large, images }: &Embedding) -> Outcome<()> {
        let field = self.ring(small)?;
        let images = self.list(images, |script, image| script.element(large, image))?;
        self.line(&format!("set_embedding({field}, {images})"));
        Ok(())
    }

    /// One assignment sets all the variables, so that none hides a built-in that a later value needs.
    fn variables(&mut self, variables: &[(Name, Value)]) -> Outcome<()> {
        let mut values = String::new();
        for (name, value) in variables {
            values += &format!("    {},  # {name}\n", self.value(value)?);
        }
        let names: Vec<&str> = variables.iter().map(|(name, _)| name.text()).collect();
        self.line(&format!("[{}] = [\n{values}]", names.join(", ")));

        let names = BTreeSet::from_iter(names);
        let helpers = (1..=self.helpers).map(|number| format!("{}{number}", self.prefix));
        let others = self.bound.iter().filter(|name| !names.contains(name.as_str())).cloned();
        let forgotten: Vec<_> = helpers.chain(others).map(|name| format!("\"{name}\"")).collect();
        self.line(&format!("forget({})", forgotten.join(", ")));
        Ok(())
    }
}

/// The script that restores some variables, the embeddings of finite fields, and the `seed` of the random numbers.
pub fn script(variables: &[(Name, Value)], seed: u64) -> Outcome<String> {
    let mut prefix = "_saved".to_owned();
    loop {
        let mut script = SessionScript::new(&prefix);
        script.line(SESSION_HEADER);
        script.line(&format!("set_seed({seed})"));
        Embedding::all()?.iter().try_for_each(|embedding| script.embedding(embedding))?;
        script.variables(variables)?;

        let mut names = variables.iter().map(|(name, _)| name.text()).chain(script.bound.iter().map(String::as_str));
        if !names.any(|name| name.starts_with(&prefix)) {
            return Ok(script.text);
        }
        prefix.push('_');
    }
}
