//! Z_q at each precision of Newton's method, with the tables for the inverse τ of its Frobenius automorphism σ
//! (`inverse_frobenius.rs`).
//!
//! These rings depend on the field and not on the curve, so they are cached. Each is Z_p\[z\] modulo a polynomial, its
//! modulus, and modulo a power of p. For a small degree the modulus is the lift of the finite field's own. For a large
//! degree it is the Teichmüller modulus F (`teichmuller.rs`), for which σ(z) = z^p. Write F = Σ_(j<p) z^j·F_j(z^p), and
//! call the F_j its sections. Applying τ to F(z) = 0 shows that τ(z) is a root of
//!
//! ```text
//! Σ x^j·F_j(z).
//! ```
//!
//! Mod p, the derivative of this polynomial at τ(z) is the unit τ(F′(z)). So Newton's method lifts τ(z), in step with
//! F.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `cast` brings a value to the precision of a ring, by
//! truncating it or by appending zero digits; `shift_down(a, k)` is a/p^k; `n()` is the arithmetic of plain vectors and
//! polynomials modulo the same power of p.

use super::harley::{self, ZpLinearMap};
use super::inverse_frobenius::{TauRing, TauTable};
use super::teichmuller::TeichmullerModulus;
use crate::algebra::padic::newton_precisions;
use crate::algebra::padic::zq::{Direction, NewtonRoot, Residual};
use crate::algebra::quotient::Composer;
use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::{ArtinSchreier, Packed};
use crate::runtime::{Cache, parallel, watch};
use std::sync::{Arc, OnceLock};

/// If an element of the highest precision takes at least this many bytes, the next ring is made while a second thread
/// works in the previous one. Measured by `tools/thresholds.py`.
const SHARED_BYTES: f64 = 32e3;

/// The degree from which the Teichmüller modulus repays its dense products.
fn teichmuller_degree(p: usize) -> usize {
    if p <= 3 { 60 * (p - 1) } else { 130 * p }
}

/// The rings of one field.
pub struct NewtonRings {
    /// From one digit up, each with at most twice the digits of the one before.
    pub all: Vec<TauRing>,
    artin_schreier: OnceLock<Arc<ArtinSchreier>>,
}

/// Work that can begin on the rings that are ready.
type EarlyWork<'a> = dyn FnMut(&[TauRing]) -> Result<()> + Send + 'a;

/// The rings by p, by the field's modulus and by the top precision.
static RINGS: Cache<(usize, Packed, u32), NewtonRings> = Cache::new();

impl NewtonRings {
    /// The rings above a finite field of characteristic p, up to `digits` digits. While they are made, a second thread
    /// may be given `early_work`.
    pub fn shared(field: &Zq, p: usize, digits: u32, early_work: &mut EarlyWork) -> Result<Arc<Self>> {
        RINGS.get((p, field.modulus().clone(), digits), || {
            let all = if field.degree() >= teichmuller_degree(p) {
                on_teichmuller_modulus(field, p, digits, early_work)?
            } else {
                on_own_modulus(&field.at(digits))?
            };
            let bytes = all.iter().map(TauRing::bytes).sum();
            Ok((Self { all, artin_schreier: OnceLock::new() }, bytes))
        })
    }

    /// The ring of all the digits.
    pub fn top(&self) -> &TauRing {
        &self.all[self.all.len() - 1]
    }

    /// The map from an e of trace 0 to a solution of δ = e + σ(δ) mod p, for p ≤ 3.
    pub fn artin_schreier(&self) -> Result<ZpLinearMap> {
        let field = self.all[0].ring.clone();
        let system = match self.artin_schreier.get() {
            Some(system) => system.clone(),
            None => {
                // p is 2 or 3, so it fits, and each residue mod p is its own low word.
                let p = field.p().to_u64_wrapping();
                let system = ArtinSchreier::new(p, field.modulus().low_words(), watch::checkpoint)?;
                self.artin_schreier.get_or_init(|| system.into()).clone()
            }
        };
        Ok(Box::new(move |e| {
            let pack = |words: &[u64]| field.n().pack_words(words.len(), words.iter().copied());
            let pth_power = |x: &[u64]| Ok::<_, Error>(field.frobenius(&pack(x), 1)?.low_words().to_vec());
            Ok(pack(&system.solve(e.low_words(), pth_power)?))
        }))
    }

    /// Converts an element of the top ring to another `ring` of the same precision, whose modulus may be any lift of
    /// the finite field's.
    ///
    /// The isomorphism sends z to the root of the top ring's modulus that is z mod p.
    pub fn export(&self, ring: &Zq, a: &Packed) -> Result<Packed> {
        let modulus = self.top().ring.modulus();
        if modulus == ring.modulus() {
            return Ok(a.clone());
        }
        let derivative = series::derivative(ring.n(), modulus);
        let modulus_at = |ring: &Zq, x: &Packed| ring.compose(modulus, x);
        let derivative_at = |ring: &Zq, x: &Packed| ring.compose(&derivative, x);
        let root = ring.newton(&ring.generator(), modulus_at, derivative_at)?;
        ring.compose(a, &root)
    }
}

/// The rings on the field's own modulus, where τ(a) is the composition of a with τ(z).
fn on_own_modulus(top: &Zq) -> Result<Vec<TauRing>> {
    let rings: Vec<_> = newton_precisions(top.precision()).into_iter().map(|digits| top.at(digits)).collect();
    let tau_z = top.image_of_generator(Direction::Backward)?;
    let d = top.degree();

    // The leaves are the lowest precisions, where Harley's recursion ends. They share the table of the highest leaf,
    // which is used about twice for each digit of the top ring.
    let leaves = rings.iter().take_while(|ring| harley::is_leaf(ring)).count();
    let leaf = &rings[leaves - 1];
    let leaf_table = Arc::new(Composer::new(leaf, &leaf.cast(&tau_z), d, 2 * top.precision() as usize)?);
    let mut tables = vec![leaf_table; leaves];
    if leaves < rings.len() {
        // The other tables are that of the top ring, reduced to fewer digits. Each is used twice as often as the one
        // above it, at about half the cost.
        let top_table = Composer::new(top, &tau_z, d, 1 + 2 * (rings.len() - leaves))?;
        for ring in &rings[leaves..rings.len() - 1] {
            tables.push(top_table.narrowed(ring).into());
        }
        tables.push(top_table.into());
    }
    let with_table = |(ring, table)| TauRing { ring, table: TauTable::Composition(table) };
    Ok(rings.into_iter().zip(tables).map(with_table).collect())
}

/// The rings on the Teichmüller modulus, where τ(a) is computed from the sections of a.
fn on_teichmuller_modulus(field: &Zq, p: usize, top: u32, early_work: &mut EarlyWork) -> Result<Vec<TauRing>> {
    let mut modulus = TeichmullerModulus::new(field, p);
    let mut tau_z = NewtonRoot::new(field.image_of_generator(Direction::Backward)?);
    let mut rings = vec![TauRing::with_sections(&modulus.ring, p, &tau_z.root)];
    let is_shared = field.bytes_at(top.into()) >= SHARED_BYTES && parallel::threads() > 1;
    for &digits in &newton_precisions(top)[1..] {
        watch::progress(modulus.ring.precision() as usize, top as usize)?;
        let mut make = || next_ring(&mut modulus, &mut tau_z, p, digits, top);
        let ring = if is_shared {
            let (ring, worked) = watch::join(make, || early_work(&rings));
            worked?;
            ring?
        } else {
            make()?
        };
        rings.push(ring);
    }
    Ok(rings)
}

/// Takes F and τ(z) to `digits` digits.
fn next_ring(
    modulus: &mut TeichmullerModulus,
    tau_z: &mut NewtonRoot,
    p: usize,
    digits: u32,
    top: u32,
) -> Result<TauRing> {
    let low = modulus.ring.clone();
    modulus.step(digits)?;
    let high = &modulus.ring;
    if p <= 3 && digits == top {
        return Ok(TauRing { ring: high.clone(), table: TauTable::SigmaOnly });
    }
    let section = |ring: &Zq, j: usize| ring.modulus().section(p, j).slice(0..ring.degree());
    tau_z.step(&low, high, |x| {
        let value = horner(high, x, (0..p).map(|j| section(high, j)));
        let error = low.shift_down(&value, low.precision());
        let derivative = horner(&low, &low.cast(x), (1..p).map(|j| low.times(j as i64, &section(&low, j))));
        Ok(Residual { error, derivative })
    })?;
    Ok(TauRing::with_sections(high, p, &tau_z.root))
}

/// Σ c_j·x^j, for coefficients that are made only as they are needed.
fn horner(ring: &Zq, x: &Packed, coefficients: impl DoubleEndedIterator<Item = Packed>) -> Packed {
    coefficients.rev().reduce(|sum, c| formula!(ring: sum*x + c)).unwrap_or_else(|| ring.zero())
}
