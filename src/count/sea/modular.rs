//! The modular polynomial U of one curve and one ℓ, and how it moves with the curve. `table.rs` has the formula.

use super::table::{Table, Term, WEIGHTS};
use crate::algebra::{FiniteField, Polys, Quotient, Ring, Scalar};
use crate::curve::Curve;
use crate::error::{Error, Result};

type Series = Vec<Scalar>;

/// Series in ε modulo a power of it.
pub type Jets = Quotient<FiniteField>;

/// The values of the Eisenstein series E4 and E6 at a curve, in a ring `R`.
pub struct Forms<R: Ring> {
    pub ring: R,
    pub e4: R::El,
    pub e6: R::El,
}

impl Forms<FiniteField> {
    /// For y² = x³ + A·x + B they are −A/3 and −B/2.
    pub fn of(curve: &Curve<FiniteField>) -> Result<Self> {
        let k = &curve.ring;
        Ok(Self { ring: k.clone(), e4: k.unscale(&curve.a4, &(-3).into())?, e6: k.unscale(&curve.a6, &(-2).into())? })
    }
}

impl<R: Ring> Forms<R> {
    fn delta(&self) -> Result<R::El> {
        self.ring.unscale(&self.ring.sub(&self.ring.cube(&self.e4), &self.ring.square(&self.e6)), &1728.into())
    }

    fn j(&self) -> Result<R::El> {
        self.ring.div(&self.ring.cube(&self.e4), &self.delta()?)
    }

    /// ℓ·Δ^m·E_w for each of the terms.
    fn factors(&self, l: usize, terms: &[Term]) -> Result<Vec<R::El>> {
        let (r, delta) = (&self.ring, self.delta()?);
        let monomial = |(_, [a, b]): &(usize, [usize; 2])| Ok(r.mul(&r.power(&self.e4, *a)?, &r.power(&self.e6, *b)?));
        let monomials = WEIGHTS.iter().map(monomial).collect::<Result<Vec<_>>>()?;
        let powers = std::iter::successors(Some(r.int(l as i64)), |power| Some(r.mul(power, &delta)));
        let powers: Vec<_> = powers.take(terms[l].power + 1).collect();
        Ok(terms.iter().map(|term| r.mul(&powers[term.power], &monomials[term.weight])).collect())
    }
}

/// The polynomial, with what its derivatives need again.
pub struct Modular {
    l: usize,
    polys: Polys<FiniteField>,
    terms: Vec<Term>,
    /// The table's coefficients for each term.
    rows: Vec<Series>,
    /// Each W_w.
    series: [Series; 6],
    /// The logarithmic derivative of every W_w in j.
    ratio: Series,
    j: Scalar,
    /// −1/k for k from 1 to ℓ + 1.
    reciprocals: Series,
    pub polynomial: Series,
}

impl Modular {
    pub fn new(forms: &Forms<FiniteField>, l: usize, table: &Table) -> Result<Self> {
        let (k, polys, len, j) = (&forms.ring, Polys(forms.ring.clone()), l / 12 + 1, forms.j()?);
        let embedded = |series: &[_]| polys.map(&series[..len.min(series.len())], |c| k.integer(c));
        let [cube, cusp] = table.denominator.each_ref().map(|series| embedded(series));
        let inverse = polys.series_inverse(&polys.sub(&cube, &polys.scalar_mul(&cusp, &j)), len)?;
        let over_denominator = |series: &Series| polys.truncate(&polys.mul(series, &inverse), len);
        let (terms, mut entries): (Vec<_>, _) =
            ((1..=l + 1).map(|i| Term::new(l, i)).collect(), table.row(l).integers());
        let mut modular = Self {
            rows: terms.iter().map(|term| entries.by_ref().take(term.len).map(|c| k.integer(&c)).collect()).collect(),
            series: table.numerators.each_ref().map(|series| over_denominator(&embedded(series))),
            ratio: over_denominator(&cusp),
            reciprocals: k.inverses(&(1..=l as i64 + 1).map(|i| k.int(-i)).collect::<Vec<_>>())?,
            polynomial: Vec::new(),
            polys: polys.clone(),
            l,
            terms,
            j,
        };
        let factors = forms.factors(l, &modular.terms)?;
        let sums: Series =
            modular.sums(&modular.series).iter().zip(&factors).map(|(sum, factor)| k.mul(sum, factor)).collect();
        modular.polynomial =
            polys.with_power_sums_by(&sums, |i, total| Ok(k.mul(&total, &modular.reciprocals[i - 1])))?;
        // The product of the roots is known.
        let norm = k.power(&forms.delta()?, (13 - l % 12) % 12 * (l + 1) / 12)?;
        if modular.polynomial[0] != k.times(if l % 4 == 1 { 1 } else { -1 } * l as i64, &norm) {
            return Err(Error::Internal("a modular polynomial has the wrong constant term"));
        }
        Ok(modular)
    }

    /// The sum over n of each term, with these series for the W_w.
    fn sums(&self, series: &[Series; 6]) -> Series {
        self.terms
            .iter()
            .zip(&self.rows)
            .map(|(term, row)| self.polys.0.dot(row.iter().zip(&series[term.weight])))
            .collect()
    }

    /// The power sums at a curve that moves with ε. A change η of j multiplies each W_w by Σ (η·ratio)^i.
    fn moving_sums(&self, forms: &Forms<Jets>) -> Result<Vec<Series>> {
        let (polys, jets, len) = (&self.polys, &forms.ring, self.l / 12 + 1);
        let change = jets.sub(&forms.j()?, &polys.constant(self.j.clone()));
        let (mut series, mut power, mut sums) = (self.series.clone(), jets.one(), vec![jets.zero(); self.l + 1]);
        for _ in 0..jets.degree() {
            sums.iter_mut()
                .zip(self.sums(&series))
                .for_each(|(sum, term)| *sum = jets.add(sum, &polys.scalar_mul(&power, &term)));
            series = series.map(|w| polys.truncate(&polys.mul(&w, &self.ratio), len));
            power = jets.mul(&power, &change);
        }
        Ok(sums.iter().zip(forms.factors(self.l, &self.terms)?).map(|(sum, factor)| jets.mul(sum, &factor)).collect())
    }

    /// The coefficients of the powers of ε in U at a curve that moves with ε.
    ///
    /// U reversed is exp L with L = −Σ s_k·T^k/k, so its coefficients have n·U_n = Σ i·L_i·U_(n−i).
    pub fn moving(&self, forms: &Forms<Jets>) -> Result<Vec<Series>> {
        let (polys, k, sums) = (&self.polys, &self.polys.0, self.moving_sums(forms)?);
        let logarithm = |i: usize| {
            let terms = sums
                .iter()
                .zip(&self.reciprocals)
                .map(|(sum, over)| k.times(i as i64, &k.mul(&polys.coefficient(sum, i), over)));
            polys.shift(&terms.collect::<Series>(), 1)
        };
        let (logarithms, mut parts): (Vec<_>, _) =
            ((1..forms.ring.degree()).map(logarithm).collect(), vec![polys.reverse(&self.polynomial, self.l + 1)]);
        for n in 1..forms.ring.degree() {
            let total = polys.truncate(&polys.dot(logarithms.iter().zip(parts.iter().rev())), self.l + 2);
            parts.push(polys.scalar_mul(&total, &k.unscale(&k.one(), &n.into())?));
        }
        Ok(parts.iter().map(|part| polys.reverse(part, self.l + 1)).collect())
    }
}
