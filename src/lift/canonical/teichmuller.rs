//! The Teichmüller modulus: the polynomial F with Z_q = Z_p\[z\]/(F) whose roots are roots of unity. The Frobenius
//! automorphism σ then has σ(z) = z^p (Harley 2002).
//!
//! F is the fixed point of Graeffe's map G, which raises the roots to the p-th power: G(F)(t^p) = F(t)·H(t), where H is
//! the product of the F(ζt) for ζ^p = 1 ≠ ζ. Write a_j for the sections of a polynomial a = Σ_(j<p) t^j·a_j(t^p). Then
//! G(F) = (F·H)_0, and the derivative of G sends δ to p·(δ·H)_0. So if F is right to k digits, F + p^k·δ is right to 2k
//! digits for
//!
//! ```text
//! δ = (G(F) − F)/p^k + p·(δ·H)_0,
//! ```
//!
//! which `harley.rs` solves. The polynomials here are reversed, so F has the constant term 1.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `scalars()` is the subring Z/p^m; `cast` brings a value to
//! the precision of a ring, by truncating it or by appending zero digits; `pad` appends zero digits to a value of lower
//! precision; `shift_up(a, k)` and `shift_down(a, k)` are a·p^k and a/p^k; `n()` is the arithmetic of plain vectors and
//! polynomials modulo the same power of p.

use super::harley::{self, HarleySolver};
use super::sections::SectionSum;
use crate::algebra::Zq;
use crate::algebra::series::packed as series;
use crate::algebra::series::{integration_loss, scaled_reciprocals};
use crate::error::Result;
use crate::kernel::{Modulus, Packed};

/// A sum of products of sections has at most this many coefficients more than F.
const EXTRA_TERMS: usize = 2;

/// F, as far as it is known.
pub struct TeichmullerModulus {
    /// The ring on F so far.
    pub ring: Zq,
    p: usize,
    solver: HarleySolver,
}

/// What a step needs of Graeffe's map.
struct GraeffeResidual {
    /// G(F) − F, to twice the digits of F.
    error: Packed,
    /// The h_j with (δ·H)_0 = Σ h_j·δ_j, to the digits of F at least.
    factors: Vec<Packed>,
}

impl TeichmullerModulus {
    /// The field's own modulus, to one digit.
    pub fn new(field: &Zq, p: usize) -> Self {
        Self { ring: field.on_dense_modulus(field.modulus()), p, solver: HarleySolver::default() }
    }

    /// Raises the precision of F to `digits`, which is at most twice the present precision.
    pub fn step(&mut self, digits: u32) -> Result<()> {
        let k = self.ring.precision();
        let low = self.ring.scalars();
        let high = low.at(digits);
        let f = high.pad(&self.ring.modulus().reversed());
        let len = f.len();
        let GraeffeResidual { error, factors } =
            if self.p <= 3 { by_products(&high, &f, self.p) } else { by_power_sums(&low, &high, &f, self.p)? };

        let factors: Vec<_> = factors.into_iter().map(|h| low.shift_up(&h, 1)).collect();
        let derivative = SectionSum::new(low.n(), &factors, len + EXTRA_TERMS, harley::saved_bits(&low));
        let ring = low.clone();
        self.solver.push(&low, Box::new(move |delta| Ok(derivative.apply(ring.n(), delta).slice(0..len))));
        let delta = self.solver.solve(&low.shift_down(&error, k), digits - k)?;
        let refined = high.n().add(&f, &high.shift_up(&delta, k));
        self.ring = self.ring.on_refined_modulus(&refined.reversed(), digits);
        Ok(())
    }
}

/// The residual for p = 2 or 3, where the h_j are short formulas in the sections of F.
fn by_products(high: &Zq, f: &Packed, p: usize) -> GraeffeResidual {
    let n = high.n();
    let factors = if p == 2 { factors_for_two(n, f) } else { factors_for_three(n, f) };
    let graeffe = SectionSum::new(n, &factors, f.len() + EXTRA_TERMS, harley::saved_bits(high)).apply(n, f);
    GraeffeResidual { error: n.sub(&graeffe.slice(0..f.len()), f), factors }
}

fn times_t(a: &Packed) -> Packed {
    a.shifted(1, a.len() + 1)
}

/// F_0 and −t·F_1.
fn factors_for_two(n: &Modulus, f: &Packed) -> Vec<Packed> {
    vec![f.section(2, 0), n.neg(&times_t(&f.section(2, 1)))]
}

/// F_0² − t·F_1·F_2, t·(F_1² − F_0·F_2) and t·(t·F_2² − F_0·F_1).
fn factors_for_three(n: &Modulus, f: &Packed) -> Vec<Packed> {
    let [f0, f1, f2] = &[0, 1, 2].map(|j| f.section(3, j));
    vec![
        formula!(n: f0*f0 - times_t(&n.mul(f1, f2))),
        times_t(&formula!(n: f1*f1 - f0*f2)),
        times_t(&formula!(n: times_t(&n.mul(f2, f2)) - f0*f1)),
    ]
}

/// The residual for any p. If t·F′/F = Σ s_i·t^i, then the same series for G(F) has s_(p·i) in place of s_i. So to
/// first order (G(F) − F)/F = Σ (s_pi − s_i)·t^i/i.
fn by_power_sums(low: &Zq, high: &Zq, f: &Packed, p: usize) -> Result<GraeffeResidual> {
    let len = f.len();
    let long_len = p * (len - 1) + 1;
    // These guard digits pay for the divisions by i.
    let guard = integration_loss(high.p(), len);
    let guarded = high.at(high.precision() + guard);
    let n = guarded.n();
    let padded = guarded.pad(f);
    let f_inverse = series::inverse(n, &padded, long_len);
    let s = series::mul(n, &series::theta(n, &padded), &f_inverse, long_len);
    let differences = n.sub(&s.section(p, 0), &s.slice(0..len));
    let reciprocals = scaled_reciprocals(&guarded, len, guard)?.shifted(1, len);
    let relative_error = high.shift_down(&n.mul_entries(&differences, &reciprocals), guard);
    let error = series::mul(high.n(), &relative_error, f, len);

    // To the digits of F, H = F(t^p)/F(t). And h_j = (t^j·H)_0.
    // An index out of range, such as `len`, gives a zero coefficient.
    let f_of_t_power = low.cast(f).gather(long_len, |i| if i % p == 0 { i / p } else { len });
    let h = series::mul(low.n(), &f_of_t_power, &low.cast(&f_inverse), long_len - len + 1);
    let factors = (0..p).map(|j| h.shifted(j, h.len() + j).section(p, 0)).collect();
    Ok(GraeffeResidual { error, factors })
}
