//! The j-invariant of E^(p) as a rational function P/D of j modulo p^M, for p ≥ 5 (Deligne and Tate).
//!
//! Its poles are the supersingular j, and its degree is about p·(1 + M/12). It comes from the expansion
//! of j(q^p) in t = 1/j, so every polynomial here is reversed until the end.

use crate::algebra::Zq;
use crate::algebra::series::hypergeometric;
use crate::algebra::series::hypergeometric::TermRatio;
use crate::algebra::series::packed as series;
use crate::curve::supersingular_polynomial;
use crate::error::{Error, Result};
use crate::kernel::{Modulus, Packed};
use crate::runtime::watch;
use rug::Integer;

/// The coefficients after P that are computed too. They must vanish.
const CHECKED_TERMS: usize = 3;

/// From this length on, two series are worth two threads.
const SHARED_TERMS: usize = 8000;

/// q·j(q) = E_4³ / ∏ (1 − q^k)^24, where the cube of the product is Jacobi's Σ (−1)^k·(2k + 1)·q^(k(k+1)/2).
fn j_expansion(n: &Modulus, len: usize) -> Packed {
    let (mut e4, mut jacobi) = (vec![Integer::new(); len], vec![Integer::new(); len]);
    e4[0] += 1;
    for k in 1..len {
        (k..len).step_by(k).for_each(|multiple| e4[multiple] += 240 * (k as u128).pow(3));
    }
    for k in (0..).take_while(|k| k * (k + 1) / 2 < len) {
        jacobi[k * (k + 1) / 2] += (2 * k as i64 + 1) * if k % 2 == 0 { 1 } else { -1 };
    }
    let below = series::inverse(n, &series::pow(n, &n.pack(len, jacobi), 8, len), len);
    series::mul(n, &series::pow(n, &n.pack(len, e4), 3, len), &below, len)
}

/// t^p / q^p, where q = t·exp ∫ (G − 1)/t is Tate's parameter and G = 1/(√(1 − 1728t)·Σ (6i)!/((3i)!·i!³)·t^i).
fn inverse_tate_power(ring: &Zq, len: usize) -> Result<Packed> {
    let wide = ring.at(ring.precision() + crate::algebra::series::integration_loss(ring.p(), len));
    // G is multiplied by p, so it needs one digit less.
    let narrow = wide.at(wide.precision() - 1);
    let n = narrow.n();
    let ratios: [fn(i128) -> TermRatio; 2] = [
        |i| TermRatio::new(864 * (2 * i + 1), i + 1),
        |i| TermRatio::new(24 * (6 * i + 1) * (2 * i + 1) * (6 * i + 5), (i + 1).pow(3)),
    ];
    let expand = |ratio: &fn(i128) -> TermRatio| hypergeometric::terms(&narrow, len, 0, ratio);
    let both = if len > SHARED_TERMS { watch::map(&ratios, expand) } else { ratios.iter().map(expand).collect() };
    let both = both.into_iter().collect::<Result<Vec<_>>>()?;
    watch::progress(1, 6)?;
    let g = series::mul(n, &both[0], &series::inverse(n, &both[1], len), len);
    watch::progress(2, 6)?;
    let h = wide.shift_up(&n.sub(&n.pack_words(1, [1]), &g), 1);
    Ok(ring.cast(&crate::algebra::series::exp_of_integral(&wide, &h, len)?))
}

/// P and D, in a `ring` of degree 1 and precision M.
pub fn fraction(ring: &Zq, p: usize) -> Result<[Packed; 2]> {
    let (n, m) = (ring.n(), ring.precision() as usize);
    // D = S^k(1) · j^k(3) · (j − 1728)^k(2), where the last two are left out if 0 or 1728 is ordinary.
    let k = |e: usize, is_pole: bool| if is_pole { (m * (p + 1) - 1).div_ceil(e * p) - 1 } else { 0 };
    let (k1, k2, k3) = (k(1, true), k(2, p % 4 == 3), k(3, p % 3 == 2));
    let degree = p / 12 * k1 + k2 + k3;
    let len = degree + p + 1 + CHECKED_TERMS;
    watch::reserve(30.0 * len as f64 * 8.0 * n.width() as f64, "the rational function P/D")?;
    let power = inverse_tate_power(ring, len)?;
    watch::progress(4, 6)?;
    // t^p·j(q^p) = power + t^p·Σ c_i·Q^(i−1), where Q = q^p = t^p/power. Horner's rule needs p terms more in each round.
    let (terms, j) = (len.div_ceil(p), j_expansion(n, len.div_ceil(p)));
    let unit = series::inverse(n, &power, len.saturating_sub(2 * p));
    let mut tail = j.slice(terms - 1..terms);
    for i in (1..terms - 1).rev() {
        watch::checkpoint()?;
        let product = series::mul(n, &unit, &tail, len - (i + 1) * p);
        tail = n.add(&j.slice(i..i + 1), &product.shifted(p, len - i * p));
    }
    let expansion = n.add(&power, &tail.shifted(p, len));
    let s = series::pow(n, &supersingular_polynomial(ring, p)?, k1, len);
    let d = n.mul(&s, &series::pow(n, &n.pack(2, [1, -1728].map(Integer::from)), k2, len));
    watch::progress(5, 6)?;
    let above = series::mul(n, &expansion, &d, len);
    if !above.slice(len - CHECKED_TERMS..len).is_zero() {
        return Err(Error::Internal("the series of P does not end"));
    }
    Ok([above.slice(0..len - CHECKED_TERMS).reversed(), d.slice(0..degree + 1).reversed()])
}
