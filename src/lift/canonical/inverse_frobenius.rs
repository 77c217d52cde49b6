//! τ = σ^−1 on a ladder of precisions.
//!
//! On the field's own modulus, τ(a) is a composed with τ(z). On the Teichmüller modulus it is
//! Σ τ(z)^j · a_j(z), where a = Σ z^j·a_j(z^p). That is quasi-linear in the degree, and linear in p.

use super::harley::{self, Linear};
use super::teichmuller::{Sections, Teichmuller};
use crate::algebra::padic::newton_precisions;
use crate::algebra::padic::zq::{Direction, NewtonRoot, Residual};
use crate::algebra::quotient::Composer;
use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::{ArtinSchreier, Packed};
use crate::runtime::parallel;
use crate::runtime::{Cache, watch};
use std::sync::{Arc, OnceLock};

/// From this size of an element on, the next rung is made while a second thread climbs the last.
const SHARED_BYTES: f64 = 8e3;

/// The degree from which the Teichmüller modulus repays its dense products.
fn teichmuller_degree(p: usize) -> usize {
    if p <= 3 { 60 * (p - 1) } else { 130 * p }
}

#[derive(Clone)]
enum Tau {
    /// The leaves of Harley's method share one table.
    Composition(Arc<Composer>),
    /// τ(z)^j for 0 < j < p.
    Sections(Arc<[Packed]>),
    /// For p ≤ 3 the top rung has σ only, which needs no table.
    Missing,
}

/// The ring of one precision, with τ.
#[derive(Clone)]
pub struct Rung {
    pub ring: Zq,
    tau: Tau,
}

/// The rungs of a Newton lift in one field.
pub struct Workspace {
    pub rungs: Vec<Rung>,
    artin_schreier: OnceLock<Arc<ArtinSchreier>>,
}

/// Takes the steps from one rung to the next that it has not yet taken.
type Climber<'a> = dyn FnMut(&[Rung]) -> Result<()> + Send + 'a;

static WORKSPACES: Cache<(usize, Packed, u32), Workspace> = Cache::new();

/// F_j, for the modulus F = Σ z^j·F_j(z^p).
fn section(ring: &Zq, p: usize, j: usize) -> Packed {
    ring.modulus().section(p, j).slice(0..ring.degree())
}

/// Σ x^j·F_j(z) for the sections of the modulus, or with `order` 1 its derivative in x.
fn sum_of_sections(ring: &Zq, p: usize, x: &Packed, order: usize) -> Packed {
    let term = |j: usize| if order == 0 { section(ring, p, j) } else { ring.times(j as i64, &section(ring, p, j)) };
    (order..p - 1).rev().fold(term(p - 1), |sum, j| ring.add(&ring.mul(&sum, x), &term(j)))
}

fn by_composition(top: &Zq) -> Result<Vec<Rung>> {
    let rings: Vec<_> = newton_precisions(top.precision()).into_iter().map(|digits| top.at(digits)).collect();
    let leaves = rings.iter().take_while(|ring| harley::is_leaf(ring)).count();
    let (root, leaf) = (top.image_of_generator(Direction::Backward)?, &rings[leaves - 1]);
    let shared = Arc::new(Composer::new(leaf, &leaf.cast(&root), top.degree(), 2 * top.precision() as usize)?);
    let mut tables = vec![shared; leaves];
    if leaves < rings.len() {
        // A rung has twice the uses of the one above, at about half the cost.
        let widest = Composer::new(top, &root, top.degree(), 1 + 2 * (rings.len() - leaves))?;
        tables.extend(rings[leaves..rings.len() - 1].iter().map(|ring| widest.narrowed(ring).into()));
        tables.push(widest.into());
    }
    Ok(rings.into_iter().zip(tables).map(|(ring, table)| Rung { ring, tau: Tau::Composition(table) }).collect())
}

fn by_sections(field: &Zq, p: usize, top: u32, climb: &mut Climber) -> Result<Vec<Rung>> {
    let rung = |ring: &Zq, root: &Packed| {
        let mut powers = vec![root.clone()];
        (1..p - 1).for_each(|j| powers.push(ring.mul(&powers[j - 1], root)));
        Rung { ring: ring.clone(), tau: Tau::Sections(powers.into()) }
    };
    let (mut modulus, mut tau) =
        (Teichmuller::new(field, p), NewtonRoot::new(field.image_of_generator(Direction::Backward)?));
    let mut rungs = vec![rung(&modulus.ring, &tau.root)];
    let mut next = |digits: u32| {
        let low = modulus.ring.clone();
        modulus.step(digits)?;
        let high = &modulus.ring;
        if p <= 3 && digits == top {
            return Ok(Rung { ring: high.clone(), tau: Tau::Missing });
        }
        // τ of F(z) = 0 is Σ τ(z)^j·F_j(z) = 0. Mod p, the derivative of that in τ(z) is the unit τ(F′(z)).
        tau.step(&low, high, |x| {
            let error = low.shift_down(&sum_of_sections(high, p, x, 0), low.precision());
            Ok(Residual { error, derivative: sum_of_sections(&low, p, &low.cast(x), 1) })
        })?;
        Ok::<_, Error>(rung(high, &tau.root))
    };
    let is_shared = field.bytes_at(top.into()) >= 4.0 * SHARED_BYTES && parallel::threads() > 1;
    for digits in newton_precisions(top).into_iter().skip(1) {
        watch::progress(rungs[rungs.len() - 1].ring.precision() as usize, top as usize)?;
        let (rung, climbed) =
            if is_shared { watch::join(|| next(digits), || climb(&rungs)) } else { (next(digits), Ok(())) };
        rungs.push(climbed.and(rung)?);
    }
    Ok(rungs)
}

impl Rung {
    /// τ(a).
    pub fn tau(&self, a: &Packed) -> Result<Packed> {
        let (ring, d) = (&self.ring, a.len());
        match &self.tau {
            Tau::Composition(composer) if composer.ring().precision() == ring.precision() => composer.evaluate(a),
            Tau::Composition(composer) => Ok(ring.cast(&composer.evaluate(a)?)),
            Tau::Sections(powers) => {
                let (n, p) = (ring.n(), powers.len() + 1);
                let terms = (1..p).map(|j| n.mul(&powers[j - 1], &a.section(p, j)));
                Ok(ring.reduce(&terms.fold(a.section(p, 0).slice(0..d), |sum, term| n.add(&sum, &term))))
            }
            Tau::Missing => Err(Error::Internal("the top rung has no inverse of Frobenius")),
        }
    }

    /// σ(a) = a(z^p), on the Teichmüller modulus.
    pub fn sigma(&self, a: &Packed) -> Packed {
        let p = self.ring.p().to_usize_wrapping();
        let mut spread = self.ring.n().zeros(p * (a.len() - 1) + 1);
        spread.scatter(p, 0, a);
        self.ring.reduce(&spread)
    }

    /// Some x and σ(x) in this ring, of which the second reduces to a `y` of the rung `below`.
    pub fn pair_above(&self, below: &Rung, y: &Packed) -> Result<[Packed; 2]> {
        if matches!(self.tau, Tau::Missing) {
            let x = self.ring.pad(&below.tau(y)?);
            let y = self.sigma(&x);
            return Ok([x, y]);
        }
        let y = self.ring.pad(y);
        Ok([self.tau(&y)?, y])
    }

    /// The map δ → a·τ(δ), for Harley's method.
    ///
    /// By sections it takes and gives polynomials that are not reduced, of up to p/(p − 1) times the degree.
    pub fn twisted(&self, a: &Packed) -> Linear {
        let (ring, kept) = (self.ring.clone(), self.ring.operand(a));
        let Tau::Sections(powers) = &self.tau else {
            let rung = self.clone();
            return Box::new(move |delta| Ok(ring.product(&kept, &ring.operand(&rung.tau(delta)?))));
        };
        let multiples = powers.iter().map(|power| ring.product(&kept, &ring.operand(power)));
        let factors: Vec<_> = [a.clone()].into_iter().chain(multiples).collect();
        drop(kept);
        let len = a.len() - 1 + a.len().div_ceil(powers.len());
        let sections = Sections::new(ring.n(), &factors, len, harley::saved_bits(&ring));
        Box::new(move |delta| Ok(sections.apply(ring.n(), delta)))
    }

    /// The memory that the rung keeps.
    fn bytes(&self) -> f64 {
        let element = self.ring.bytes_at(self.ring.precision().into());
        match &self.tau {
            Tau::Composition(composer) if composer.ring().precision() == self.ring.precision() => composer.bytes(),
            Tau::Composition(_) => 0.0,
            Tau::Sections(powers) => (20 + powers.len()) as f64 * element,
            Tau::Missing => 20.0 * element,
        }
    }
}

impl Workspace {
    /// The workspace of a finite field of characteristic p, up to `digits` digits. While it is made, a second thread may
    /// `climb` the rungs that are ready.
    pub fn shared(field: &Zq, p: usize, digits: u32, climb: &mut Climber) -> Result<Arc<Self>> {
        WORKSPACES.get((p, field.modulus().clone(), digits), || {
            let is_large = field.degree() >= teichmuller_degree(p);
            let rungs =
                if is_large { by_sections(field, p, digits, climb) } else { by_composition(&field.at(digits)) }?;
            let bytes = rungs.iter().map(Rung::bytes).sum();
            Ok((Self { rungs, artin_schreier: OnceLock::new() }, bytes))
        })
    }

    /// The rung of all the digits.
    pub fn top(&self) -> &Rung {
        &self.rungs[self.rungs.len() - 1]
    }

    /// The map from an e of trace 0 to a solution of δ = e + σ(δ) mod p, for p ≤ 3.
    pub fn artin_schreier(&self) -> Result<Linear> {
        let field = self.rungs[0].clone();
        let system = match self.artin_schreier.get() {
            Some(system) => system.clone(),
            None => {
                let (p, modulus) = (field.ring.p().to_u64_wrapping(), field.ring.modulus().low_words());
                let system = ArtinSchreier::new(p, modulus, watch::checkpoint)?;
                self.artin_schreier.get_or_init(|| system.into()).clone()
            }
        };
        Ok(Box::new(move |e| {
            let pack = |words: &[u64]| field.ring.n().pack_words(words.len(), words.iter().copied());
            let power = |x: &[u64]| Ok::<_, Error>(field.ring.frobenius(&pack(x), 1)?.low_words().to_vec());
            Ok(pack(&system.solve(e.low_words(), power)?))
        }))
    }

    /// An element of the top ring, in a `ring` of that precision on any modulus above the field's.
    pub fn export(&self, ring: &Zq, a: &Packed) -> Result<Packed> {
        let modulus = self.top().ring.modulus();
        if modulus == ring.modulus() {
            return Ok(a.clone());
        }
        let slope = series::derivative(ring.n(), modulus);
        let root = ring.newton(&ring.generator(), |r, x| r.compose(modulus, x), |r, x| r.compose(&slope, x))?;
        ring.compose(a, &root)
    }
}
