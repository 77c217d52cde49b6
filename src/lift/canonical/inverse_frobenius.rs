//! τ = σ^−1 on a ladder of precisions.
//!
//! On the field's own modulus, τ(a) is a composed with τ(z). On the Teichmüller modulus it is
//! Σ τ(z)^j · a_j(z), where a = Σ z^j·a_j(z^p). That is quasi-linear in the degree, and linear in p.

use super::harley::{Linear, is_leaf};
use super::teichmuller::{self, Sections};
use crate::algebra::padic::hensel::ladder;
use crate::algebra::padic::series;
use crate::algebra::padic::zq::Direction;
use crate::algebra::poly::Composer;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::Cache;
use std::sync::Arc;

/// The degree from which the Teichmüller modulus repays its dense products.
fn teichmuller_degree(p: usize) -> usize {
    if p <= 3 { 60 * (p - 1) } else { 130 * p }
}

enum Tau {
    /// The leaves of Harley's method share one table.
    Composition(Arc<Composer>),
    /// τ(z)^j for 0 < j < p.
    Sections(Vec<Packed>),
}

/// The rings of a Newton lift in one field, and τ in each.
pub struct Workspace {
    pub rings: Vec<Zq>,
    taus: Vec<Tau>,
}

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

fn by_composition(rings: &[Zq]) -> Result<Vec<Tau>> {
    let (top, leaves) = (&rings[rings.len() - 1], (0..rings.len()).take_while(|&k| is_leaf(k, &rings[k])).count());
    let (root, leaf) = (top.image_of_generator(Direction::Backward)?, &rings[leaves - 1]);
    let shared = Arc::new(Composer::new(leaf, &leaf.cast(&root), top.degree(), 2 * top.precision() as usize)?);
    let mut taus: Vec<_> = (0..leaves).map(|_| Tau::Composition(shared.clone())).collect();
    if leaves < rings.len() {
        // A rung has twice the uses of the one above, at about half the cost.
        let widest = Composer::new(top, &root, top.degree(), 1 + 2 * (rings.len() - leaves))?;
        taus.extend(rings[leaves..rings.len() - 1].iter().map(|ring| Tau::Composition(widest.narrowed(ring).into())));
        taus.push(Tau::Composition(widest.into()));
    }
    Ok(taus)
}

fn by_sections(rings: &[Zq], p: usize, field: &Zq) -> Result<Vec<Tau>> {
    // τ of F(z) = 0 is Σ τ(z)^j·F_j(z) = 0. Mod p, the derivative of that in τ(z) is the unit τ(F′(z)).
    let top = &rings[rings.len() - 1];
    let root = match p {
        2 => top.neg(&top.div(&section(top, p, 0), &section(top, p, 1))?),
        _ => top.newton(
            &field.image_of_generator(Direction::Backward)?,
            |r, x| Ok(sum_of_sections(r, p, x, 0)),
            |r, x| Ok(sum_of_sections(r, p, x, 1)),
        )?,
    };
    let mut powers = vec![root];
    (1..p - 1).for_each(|j| powers.push(top.mul(&powers[j - 1], &powers[0])));
    Ok(rings.iter().map(|ring| Tau::Sections(powers.iter().map(|power| ring.cast(power)).collect())).collect())
}

impl Workspace {
    /// The workspace of a finite field of characteristic p, up to `digits` digits.
    pub fn shared(field: &Zq, p: usize, digits: u32) -> Result<Arc<Self>> {
        WORKSPACES.get((p, field.modulus().clone(), digits), || {
            let is_large = field.degree() >= teichmuller_degree(p);
            let top = if is_large { teichmuller::ring(field, p, digits)? } else { field.at(digits) };
            let rings: Vec<_> = ladder(digits).into_iter().map(|digits| top.at(digits)).collect();
            let taus = if is_large { by_sections(&rings, p, field) } else { by_composition(&rings) }?;
            let bytes = |(tau, ring): (&Tau, &Zq)| match tau {
                Tau::Composition(composer) if composer.ring().precision() == ring.precision() => composer.bytes(),
                Tau::Composition(_) => 0.0,
                Tau::Sections(_) => (20 + p) as f64 * ring.bytes_at(ring.precision().into()),
            };
            let bytes = taus.iter().zip(&rings).map(bytes).sum();
            Ok((Self { rings, taus }, bytes))
        })
    }

    /// τ(a) in the ring of a rung.
    pub fn tau(&self, rung: usize, a: &Packed) -> Result<Packed> {
        let (ring, d) = (&self.rings[rung], a.len());
        match &self.taus[rung] {
            Tau::Composition(composer) if composer.ring().precision() == ring.precision() => composer.evaluate(a),
            Tau::Composition(composer) => Ok(ring.cast(&composer.evaluate(a)?)),
            Tau::Sections(powers) => {
                let (n, p) = (ring.n(), powers.len() + 1);
                let terms = (1..p).map(|j| n.mul(&powers[j - 1], &a.section(p, j)));
                Ok(ring.reduce(&terms.fold(a.section(p, 0).slice(0..d), |sum, term| n.add(&sum, &term))))
            }
        }
    }

    /// The map δ → a·τ(δ) in the ring of a rung.
    ///
    /// By sections it takes and gives polynomials that are not reduced, of up to p/(p − 1) times the degree.
    pub fn twisted(&self, rung: usize, a: &Packed) -> Linear<'_> {
        let (ring, kept) = (&self.rings[rung], self.rings[rung].operand(a));
        let Tau::Sections(powers) = &self.taus[rung] else {
            return Box::new(move |delta| Ok(ring.product(&kept, &ring.operand(&self.tau(rung, delta)?))));
        };
        let multiples = powers.iter().map(|power| ring.product(&kept, &ring.operand(power)));
        let factors: Vec<_> = [a.clone()].into_iter().chain(multiples).collect();
        let sections = Sections::new(ring.n(), &factors, a.len() - 1 + a.len().div_ceil(powers.len()));
        Box::new(move |delta| Ok(sections.apply(ring.n(), delta)))
    }

    /// An element of the top ring, in a `ring` of that precision on any modulus above the field's.
    pub fn export(&self, ring: &Zq, a: &Packed) -> Result<Packed> {
        let modulus = self.rings[self.rings.len() - 1].modulus();
        if modulus == ring.modulus() {
            return Ok(a.clone());
        }
        let slope = series::derivative(ring.n(), modulus);
        let root = ring.newton(&ring.generator(), |r, x| r.compose(modulus, x), |r, x| r.compose(&slope, x))?;
        ring.compose(a, &root)
    }
}
