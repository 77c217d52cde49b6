//! τ = σ^−1 on a ladder of precisions.
//!
//! On the field's own modulus, τ(a) is a composed with τ(z). On the Teichmüller modulus it is
//! Σ τ(z)^j · a_j(z), where a = Σ z^j·a_j(z^p). That is quasi-linear in the degree, and linear in p.

use super::cache::Cache;
use super::harley::Linear;
use super::teichmuller::{self, Sections};
use crate::algebra::hensel::ladder;
use crate::algebra::zq::{Barrett, Composer, Direction};
use crate::algebra::{Result, Ring, Zq, series};
use crate::kernel::Packed;
use std::sync::Arc;

/// The Teichmüller modulus repays its dense products from this many times p on, as a degree.
const TEICHMULLER_DEGREE: usize = 130;

/// τ by sections at one precision.
struct BySections {
    /// τ(z)^j for j < p.
    powers: Vec<Packed>,
    sections: Sections,
    barrett: Barrett,
}

enum Tau {
    /// One table serves all the precisions that fit a word.
    Composition(Arc<Composer>),
    Sections(BySections),
}

/// The rings of a Newton lift in one field, and τ in each.
pub struct Workspace {
    pub rings: Vec<Zq>,
    taus: Vec<Tau>,
}

static WORKSPACES: Cache<(usize, Packed, u32), Workspace> = Cache::new();

fn sections(ring: &Zq, factors: &[Packed]) -> Sections {
    Sections::new(ring.n(), factors, ring.degree() + ring.degree().div_ceil(factors.len()) - 1)
}

impl BySections {
    fn new(ring: &Zq, p: usize, root: &Packed) -> Self {
        let powers: Vec<_> = std::iter::successors(Some(ring.one()), |x| Some(ring.mul(x, root))).take(p).collect();
        let barrett = Barrett::new(ring.n(), ring.modulus(), ring.degree().div_ceil(p) - 1);
        Self { sections: sections(ring, &powers), powers, barrett }
    }

    fn apply(&self, ring: &Zq, sections: &Sections, a: &Packed) -> Packed {
        self.barrett.div_rem(ring.n(), &sections.apply(ring.n(), a)).1
    }
}

impl Workspace {
    fn by_composition(ring: &Zq) -> Result<Self> {
        let (root, d) = (ring.image_of_generator(Direction::Backward)?, ring.degree());
        let rings: Vec<_> = ladder(ring.precision()).into_iter().map(|digits| ring.at(digits)).collect();
        let mut composers: Vec<Arc<Composer>> = Vec::new();
        for (depth, ring) in rings.iter().rev().enumerate() {
            let uses =
                if ring.n().width() == 1 { rings[rings.len() - 1].precision() as usize } else { (1 << depth).max(3) };
            composers.push(match composers.last().filter(|wider| wider.ring().n().width() == 1) {
                Some(shared) => shared.clone(),
                None => Arc::new(Composer::new(ring, &ring.cast(&root), d, uses)?),
            });
        }
        Ok(Self { rings, taus: composers.into_iter().rev().map(Tau::Composition).collect() })
    }

    fn by_sections(ring: &Zq, p: usize, field: &Zq) -> Result<Self> {
        // τ of F(z) = 0 is Σ τ(z)^j·F_j(z) = 0. Mod p, the derivative of that in τ(z) is the unit τ(F′(z)).
        let root = ring.newton(
            &field.image_of_generator(Direction::Backward)?,
            |r, x| Ok(Self::sum_of_sections(r, p, x, 0)),
            |r, x| Ok(Self::sum_of_sections(r, p, x, 1)),
        )?;
        let rings: Vec<_> = ladder(ring.precision()).into_iter().map(|digits| ring.at(digits)).collect();
        Ok(Self { taus: rings.iter().map(|r| Tau::Sections(BySections::new(r, p, &r.cast(&root)))).collect(), rings })
    }

    /// Σ x^j·F_j(z) for the sections of the modulus, or with `order` 1 its derivative in x.
    fn sum_of_sections(ring: &Zq, p: usize, x: &Packed, order: usize) -> Packed {
        let term = |j: usize| {
            let section = teichmuller::section(ring.modulus(), p, j).slice(0..ring.degree());
            if order == 0 { section } else { ring.times(j as i64, &section) }
        };
        (order..p - 1).rev().fold(term(p - 1), |sum, j| ring.add(&ring.mul(&sum, x), &term(j)))
    }

    /// The workspace of a finite field of characteristic p, up to `digits` digits.
    pub fn shared(field: &Zq, p: usize, digits: u32) -> Result<Arc<Self>> {
        WORKSPACES.get((p, field.modulus().clone(), digits), || {
            let workspace = match field.degree() >= TEICHMULLER_DEGREE * p {
                true => Self::by_sections(&teichmuller::ring(field, p, digits)?, p, field)?,
                false => Self::by_composition(&field.at(digits))?,
            };
            let bytes = |(tau, ring): (&Tau, &Zq)| match tau {
                Tau::Composition(composer) if composer.ring().precision() == ring.precision() => composer.bytes(),
                Tau::Composition(_) => 0.0,
                Tau::Sections(_) => (20 + 6 * p) as f64 * ring.bytes_at(ring.precision().into()),
            };
            let bytes = workspace.taus.iter().zip(&workspace.rings).map(bytes).sum();
            Ok((workspace, bytes))
        })
    }

    /// τ(a) in the ring of a rung.
    pub fn tau(&self, rung: usize, a: &Packed) -> Result<Packed> {
        let ring = &self.rings[rung];
        match &self.taus[rung] {
            Tau::Composition(composer) if composer.ring().precision() == ring.precision() => composer.evaluate(a),
            Tau::Composition(composer) => Ok(ring.cast(&composer.evaluate(a)?)),
            Tau::Sections(tau) => Ok(tau.apply(ring, &tau.sections, a)),
        }
    }

    /// The map δ → a·τ(δ) in the ring of a rung.
    pub fn twisted(&self, rung: usize, a: &Packed) -> Linear<'_> {
        let (ring, kept) = (&self.rings[rung], self.rings[rung].operand(a));
        let Tau::Sections(tau) = &self.taus[rung] else {
            return Box::new(move |delta| Ok(ring.product(&kept, &ring.operand(&self.tau(rung, delta)?))));
        };
        let multiples = tau.powers[1..].iter().map(|power| ring.product(&kept, &ring.operand(power)));
        let sections = sections(ring, &[a.clone()].into_iter().chain(multiples).collect::<Vec<_>>());
        Box::new(move |delta| Ok(tau.apply(ring, &sections, delta)))
    }

    /// An element of the top ring, in a `ring` of that precision on the field's own modulus.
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
