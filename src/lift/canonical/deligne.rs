//! The j-invariant of E^(p), the image of a curve E under the lift of Frobenius, as a rational function P/D of j = j(E)
//! modulo p^M, for p ≥ 5.
//!
//! That j(E^(p)) is such a rational function, with poles at the supersingular j only, is due to Deligne and Tate (see
//! Dwork 1969). Its degree is about p·(1 + M/12), where the modular polynomial has p² coefficients. With S the
//! supersingular polynomial without its roots 0 and 1728, and k(e) = ⌈(M(p + 1) − 1)/(e·p)⌉ − 1,
//!
//! ```text
//! D = S^k(1) · (j − 1728)^k(2) · j^k(3),
//! ```
//!
//! where each of the last two factors is left out if its root is an ordinary j. On the Tate curve with parameter q the
//! image has the invariant j(q^p). So P is D times the expansion of j(q^p) in t = 1/j, and every polynomial here is
//! reversed, as a polynomial in t, until the end. The cost is that of about M/12 products of series of that degree, and
//! a few more. The exponents k(e) are not proved here: each call checks that the series of P ends where it should.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `cast` brings a value to the precision of a ring, by
//! truncating it or by appending zero digits; `shift_up(a, i)` is a·p^i; `n()` is the arithmetic of plain vectors and
//! polynomials modulo the same power of p.

use super::rational_function::PackedFraction;
use crate::algebra::Zq;
use crate::algebra::series::hypergeometric::{self, TermRatio};
use crate::algebra::series::packed as series;
use crate::algebra::series::{exp_of_integral, integration_loss};
use crate::curve::supersingular_polynomial;
use crate::error::{Error, Result};
use crate::kernel::{Modulus, Packed};
use crate::runtime::watch;
use rug::Integer;

/// For the estimate of memory: the number of series that are held at once.
const SERIES_HELD: f64 = 30.0;

/// The number of coefficients of the series that are computed beyond the degree of P, as a check. They must vanish.
const CHECKED_TERMS: usize = 3;

/// Above this length, the two series of [`tate_power`] are computed on two threads. Measured by `tools/thresholds.py`.
const SHARED_TERMS: usize = 8000;

/// The number of stages in which progress is reported.
const STAGES: usize = 6;

/// P and D, over `ring` = Z/p^M.
pub fn image_j_invariant(ring: &Zq, p: usize) -> Result<PackedFraction> {
    let n = ring.n();
    let m = ring.precision() as usize;
    let k = |e: usize| (m * (p + 1) - 1).div_ceil(e * p) - 1;
    // 1728 is supersingular exactly for p ≡ 3 mod 4, and 0 for p ≡ 2 mod 3.
    let order_at_1728 = if p % 4 == 3 { k(2) } else { 0 };
    let order_at_0 = if p % 3 == 2 { k(3) } else { 0 };
    // S has degree ⌊p/12⌋, and P has p more than D.
    let d_degree = p / 12 * k(1) + order_at_1728 + order_at_0;
    let p_len = d_degree + p + 1;
    let len = p_len + CHECKED_TERMS;
    watch::reserve(SERIES_HELD * len as f64 * size_of::<u64>() as f64 * n.width() as f64, "the rational function P/D")?;

    let expansion = image_expansion(ring, p, len)?;
    // Reversed, j − 1728 is 1 − 1728t, and j is 1.
    let s_power = series::pow(n, &supersingular_polynomial(ring, p)?, k(1), len);
    let linear_power = series::pow(n, &n.pack(2, [1, -1728].map(Integer::from)), order_at_1728, len);
    let d_reversed = n.mul(&s_power, &linear_power);
    watch::progress(5, STAGES)?;
    let p_reversed = series::mul(n, &expansion, &d_reversed, len);
    if !p_reversed.slice(p_len..len).is_zero() {
        return Err(Error::Internal("the series of P does not end"));
    }
    let numerator = p_reversed.slice(0..p_len).reversed();
    let denominator = d_reversed.slice(0..d_degree + 1).reversed();
    Ok(PackedFraction { numerator, denominator })
}

/// t^p·j(q^p) to `len` terms in t.
///
/// With Q = q^p and j(Q) = 1/Q + Σ_(i≥1) c_i·Q^(i−1), it is t^p/Q + t^p·Σ c_i·Q^(i−1). As t^p divides Q, only about
/// len/p of the c_i matter, and each round of Horner's rule needs p terms more than the one before.
fn image_expansion(ring: &Zq, p: usize, len: usize) -> Result<Packed> {
    let n = ring.n();
    let t_over_q_power = tate_power(ring, len)?;
    watch::progress(4, STAGES)?;
    let terms = len.div_ceil(p);
    let c = j_expansion(n, terms);
    let q_over_t_power = series::inverse(n, &t_over_q_power, len.saturating_sub(2 * p));
    let mut sum = c.slice(terms - 1..terms);
    for i in (1..terms - 1).rev() {
        watch::checkpoint()?;
        let product = series::mul(n, &q_over_t_power, &sum, len - (i + 1) * p);
        sum = n.add(&c.slice(i..i + 1), &product.shifted(p, len - i * p));
    }
    Ok(n.add(&t_over_q_power, &sum.shifted(p, len)))
}

/// (t/q)^p = exp ∫ p·(1 − G)/t, where G = t·q′/q = 1/(√(1 − 1728t) · Σ (6i)!/((3i)!·i!³)·t^i).
fn tate_power(ring: &Zq, len: usize) -> Result<Packed> {
    // The integration divides by the exponents, so it needs guard digits.
    let guarded = ring.at(ring.precision() + integration_loss(ring.p(), len));
    // G is multiplied by p, so it needs one digit less.
    let ring_of_g = guarded.at(guarded.precision() - 1);
    let n = ring_of_g.n();
    // The ratios of consecutive terms of 1/√(1 − 1728t) and of Σ (6i)!/((3i)!·i!³)·t^i. Their parts are below
    // 2^11·(i + 1)³, which fits in an `i128` for any series that fits in memory.
    let ratios: [fn(i128) -> TermRatio; 2] = [
        |i| TermRatio::new(864 * (2 * i + 1), i + 1),
        |i| TermRatio::new(24 * (6 * i + 1) * (2 * i + 1) * (6 * i + 5), (i + 1).pow(3)),
    ];
    let expand = |ratio: &fn(i128) -> TermRatio| hypergeometric::terms(&ring_of_g, len, 0, ratio);
    let mut both = if len > SHARED_TERMS { watch::map(&ratios, expand) } else { ratios.iter().map(expand).collect() };
    let inverse_root = both.remove(0)?;
    let factorial_series = both.remove(0)?;
    watch::progress(1, STAGES)?;
    let g = series::mul(n, &inverse_root, &series::inverse(n, &factorial_series, len), len);
    watch::progress(2, STAGES)?;
    let integrand = guarded.shift_up(&n.sub(&series::one(n), &g), 1);
    Ok(ring.cast(&exp_of_integral(&guarded, &integrand, len)?))
}

/// q·j(q) = E_4³/∏ (1 − q^i)^24.
fn j_expansion(n: &Modulus, len: usize) -> Packed {
    // E_4 = 1 + 240·Σ i³·q^i/(1 − q^i). The term 240·i³ fits in a `u128` for i < 2^40, and so for any length that fits
    // in memory.
    let mut e4 = vec![Integer::new(); len];
    e4[0] += 1;
    for i in 1..len {
        for multiple in (i..len).step_by(i) {
            e4[multiple] += 240 * (i as u128).pow(3);
        }
    }
    // ∏ (1 − q^i)³ = Σ (−1)^i·(2i + 1)·q^(i(i+1)/2), by Jacobi's identity.
    let mut product_cubed = vec![Integer::new(); len];
    for i in (0..).take_while(|i| i * (i + 1) / 2 < len) {
        let sign = if i % 2 == 0 { 1 } else { -1 };
        product_cubed[i * (i + 1) / 2] += sign * (2 * i as i64 + 1);
    }
    let numerator = series::pow(n, &n.pack(len, e4), 3, len);
    let denominator = series::pow(n, &n.pack(len, product_cubed), 8, len);
    series::mul(n, &numerator, &series::inverse(n, &denominator, len), len)
}
