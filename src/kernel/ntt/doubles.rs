//! The transform's arithmetic modulo a prime q < 2^50, on doubles.
//!
//! A residue is a signed integer in a double. By `simd/quad.rs`, the product of a residue x with a root of unity has an
//! absolute value of at most q/2 + |x|/8, provided that |x| ≤ 4q. So only some butterflies of `butterflies.rs` reduce
//! the value that they do not multiply. Values stay below 2.13q in the forward transform and below q in the inverse,
//! and no value that is multiplied by a root exceeds 4q.
//!
//! Three more levels split each leaf z^8 − c into single residues, which are below 1.2q. A product of leaves is then
//! one product in each lane.
//!
//! As everywhere in the kernel, a *limb* is a digit in base 2^52; a *register* is eight words, one in each *lane*; a
//! *quad* is four doubles.

use super::butterflies::{Butterflies, Octet};
use super::primes::{DoubleTwiddles, PRIMES, double_twiddles};
use crate::kernel::simd::limb::LANES;
use crate::kernel::simd::planes::Planes;
use crate::kernel::simd::quad::{Moduli, Quad, Quads, balanced};

/// How many products, each below q, are added between two reductions. With the reduced sum before them, the total stays
/// below 8q < 2^53, and so is exact.
const TERMS: usize = 7;

type EightDoubles<Q> = Quads<Q, 2>;

/// One prime, with its roots.
#[derive(Clone, Copy)]
pub struct Doubles<Q> {
    /// Its index in [`PRIMES`].
    prime: usize,
    modulus: Moduli<Q, 1>,
    twiddles: DoubleTwiddles,
}

impl<Q: Quad> Doubles<Q> {
    #[inline(always)]
    fn modulus<const K: usize>(&self) -> Moduli<Q, K> {
        Moduli { n: Quads([self.modulus.n.0[0]; K]), reciprocal: Quads([self.modulus.reciprocal.0[0]; K]) }
    }

    /// The factor in the butterflies of each node.
    #[inline(always)]
    fn table<const FORWARD: bool>(&self) -> &'static [u64] {
        if FORWARD { self.twiddles.forward } else { self.twiddles.inverse }
    }

    #[inline(always)]
    fn twiddle<const FORWARD: bool>(&self, node: usize) -> EightDoubles<Q> {
        Quads::splat(f64::from_bits(self.table::<FORWARD>()[node]))
    }

    /// The pair x + w·y, x − w·y if `FORWARD`, and otherwise the pair x + y, (y − x)·w. With `reduces`, the term that
    /// is not multiplied (x, or x + y) is reduced too.
    #[inline(always)]
    fn butterfly<const FORWARD: bool, const K: usize>(
        &self,
        [x, y]: [Quads<Q, K>; 2],
        w: Quads<Q, K>,
        reduces: bool,
    ) -> [Quads<Q, K>; 2] {
        let modulus = self.modulus();
        if FORWARD {
            let x = if reduces { modulus.reduce(x) } else { x };
            let t = modulus.mul(y, w);
            [x.add(t), x.sub(t)]
        } else {
            let sum = if reduces { modulus.reduce(x.add(y)) } else { x.add(y) };
            [sum, modulus.mul(y.sub(x), w)]
        }
    }

    /// The three levels inside `K` leaves from `first` on. A leaf has one node of 8 lanes, two of 4, and four of 2.
    #[inline(always)]
    fn within_leaves<const FORWARD: bool, const K: usize>(&self, words: &mut [u64], first: usize) {
        let table = self.table::<FORWARD>();
        let top = &table[first..][..K];
        let middle = &table[2 * first..][..2 * K];
        let top: Quads<Q, K> = quads!(|k| Q::splat(f64::from_bits(top[k])));
        let middle: Quads<Q, K> = quads!(|k| Q::load_pairs(&middle[2 * k..]));
        let bottom: Quads<Q, K> = Quads::load(&table[4 * first..], 4);
        let mut pair = [Quads::load(words, LANES), Quads::load(&words[4..], LANES)];
        pair = self.butterfly::<FORWARD, K>(pair, if FORWARD { top } else { bottom }, false);
        pair = self.butterfly::<FORWARD, K>(regrouped(pair, FORWARD), middle, true);
        pair = self.butterfly::<FORWARD, K>(regrouped(pair, !FORWARD), if FORWARD { bottom } else { top }, true);
        pair[0].store(words, LANES);
        pair[1].store(&mut words[4..], LANES);
    }

    /// The sums of products in `K` quads from register `at` on. A product of two residues is below q.
    #[inline(always)]
    fn products<const K: usize>(&self, out: &mut [u64], pairs: &[[&[Octet]; 2]], at: usize) {
        let modulus = self.modulus::<K>();
        let mut sum = Quads::splat(0.0);
        for (i, [a, b]) in pairs.iter().enumerate() {
            let product = modulus.mul(Quads::load(a[at..].as_flattened(), 4), Quads::load(b[at..].as_flattened(), 4));
            sum = if i == 0 { product } else { sum.add(product) };
            if i % TERMS == TERMS - 1 {
                sum = modulus.reduce(sum);
            }
        }
        if pairs.len() > 1 {
            sum = modulus.reduce(sum);
        }
        sum.store(out, 4);
    }
}

/// Brings together the lanes that are two apart, or else those that are one apart. Each of the two permutations is its
/// own inverse.
#[inline(always)]
fn regrouped<Q: Quad, const K: usize>([mut x, mut y]: [Quads<Q, K>; 2], by_halves: bool) -> [Quads<Q, K>; 2] {
    for k in 0..K {
        (x.0[k], y.0[k]) = if by_halves { x.0[k].halves(y.0[k]) } else { x.0[k].interleave(y.0[k]) };
    }
    [x, y]
}

/// `out = Σ x[row] · table[row]` modulo an n below 2^50, for a table of balanced doubles.
/// `vector/limbs.rs` reduces with it.
#[inline(always)]
pub fn combine<Q: Quad>(n: u64, x: Planes, table: &[u64], out: &mut [u64]) {
    let modulus = Moduli::<Q, 2>::splat(n as f64, 1.0 / n as f64);
    for (k, octet) in out.chunks_exact_mut(LANES).enumerate() {
        let mut sum = Quads::splat(0.0);
        for (row, &factor) in table[..x.count].iter().enumerate() {
            let value = modulus.reduce(Quads::load(&x.words[row * x.stride + k * LANES..], 4).of_words());
            sum = sum.add(modulus.mul(value, Quads::splat(f64::from_bits(factor))));
            if row % TERMS == TERMS - 1 {
                sum = modulus.reduce(sum);
            }
        }
        modulus.to_words(modulus.reduce(sum)).store(octet, 4);
    }
}

impl<Q: Quad> Butterflies for Doubles<Q> {
    type Register = EightDoubles<Q>;
    type Root = EightDoubles<Q>;

    #[inline(always)]
    fn new(prime: usize, size: usize) -> Self {
        let modulus = Moduli::splat(PRIMES[prime].double, PRIMES[prime].reciprocal);
        Self { prime, modulus, twiddles: double_twiddles(prime, size) }
    }

    #[inline(always)]
    fn prime(&self) -> u64 {
        PRIMES[self.prime].q
    }

    #[inline(always)]
    fn load(words: &[u64]) -> EightDoubles<Q> {
        Quads::load(words, 4)
    }

    #[inline(always)]
    fn store(x: EightDoubles<Q>, words: &mut [u64]) {
        x.store(words, 4);
    }

    #[inline(always)]
    fn root(&self, node: usize) -> EightDoubles<Q> {
        self.twiddle::<true>(node)
    }

    #[inline(always)]
    fn constant(&self, residue: u64) -> EightDoubles<Q> {
        Quads::splat(f64::from_bits(balanced(residue, self.prime())))
    }

    #[inline(always)]
    fn times(&self, x: EightDoubles<Q>, w: EightDoubles<Q>) -> EightDoubles<Q> {
        self.modulus().mul(x, w)
    }

    #[inline(always)]
    fn sum(&self, x: EightDoubles<Q>, y: EightDoubles<Q>) -> EightDoubles<Q> {
        self.modulus().reduce(x.add(y))
    }

    #[inline(always)]
    fn difference(&self, x: EightDoubles<Q>, y: EightDoubles<Q>) -> EightDoubles<Q> {
        self.modulus().reduce(x.sub(y))
    }

    #[inline(always)]
    fn radix2<const FORWARD: bool>(&self, a: &mut [Octet], node: usize) {
        let w = self.twiddle::<FORWARD>(node);
        let (left, right) = a.split_at_mut(a.len() / 2);
        for (x, y) in left.iter_mut().zip(right) {
            let [u, v] = self.butterfly::<FORWARD, 2>([Self::load(x), Self::load(y)], w, true);
            Self::store(u, x);
            Self::store(v, y);
        }
    }

    #[inline(always)]
    fn radix4<const FORWARD: bool>(&self, a: &mut [Octet], node: usize) {
        let w = self.twiddle::<FORWARD>(node);
        let w0 = self.twiddle::<FORWARD>(2 * node);
        let w1 = self.twiddle::<FORWARD>(2 * node + 1);
        let quarter = a.len() / 4;
        let (left, right) = a.split_at_mut(2 * quarter);
        let (a0, a1) = left.split_at_mut(quarter);
        let (a2, a3) = right.split_at_mut(quarter);
        for (((b0, b1), b2), b3) in a0.iter_mut().zip(a1).zip(a2).zip(a3) {
            let mut x0 = Self::load(b0);
            let mut x1 = Self::load(b1);
            let mut x2 = Self::load(b2);
            let mut x3 = Self::load(b3);
            if FORWARD {
                [x0, x2] = self.butterfly::<FORWARD, 2>([x0, x2], w, true);
                [x1, x3] = self.butterfly::<FORWARD, 2>([x1, x3], w, false);
            }
            [x0, x1] = self.butterfly::<FORWARD, 2>([x0, x1], w0, false);
            [x2, x3] = self.butterfly::<FORWARD, 2>([x2, x3], w1, false);
            if !FORWARD {
                [x0, x2] = self.butterfly::<FORWARD, 2>([x0, x2], w, true);
                [x1, x3] = self.butterfly::<FORWARD, 2>([x1, x3], w, true);
            }
            Self::store(x0, b0);
            Self::store(x1, b1);
            Self::store(x2, b2);
            Self::store(x3, b3);
        }
    }

    #[inline(always)]
    fn leaves<const FORWARD: bool>(&self, a: &mut [Octet], first: usize) {
        let (fours, rest) = a.as_chunks_mut::<4>();
        for (k, four) in fours.iter_mut().enumerate() {
            self.within_leaves::<FORWARD, 4>(four.as_flattened_mut(), first + 4 * k);
        }
        let first = first + 4 * fours.len();
        match rest.len() {
            0 => {}
            1 => self.within_leaves::<FORWARD, 1>(rest.as_flattened_mut(), first),
            2 => self.within_leaves::<FORWARD, 2>(rest.as_flattened_mut(), first),
            _ => self.within_leaves::<FORWARD, 3>(rest.as_flattened_mut(), first),
        }
    }

    #[inline(always)]
    fn multiply(&self, out: &mut [Octet], pairs: &[[&[Octet]; 2]], _: usize) {
        let last = out.len() - 1;
        let (twos, rest) = out.as_chunks_mut::<2>();
        for (k, out) in twos.iter_mut().enumerate() {
            self.products::<4>(out.as_flattened_mut(), pairs, 2 * k);
        }
        for out in rest {
            self.products::<2>(out, pairs, last);
        }
    }

    fn radix_entry(power: u64, q: u64) -> u64 {
        balanced(power, q)
    }

    /// A limb is below 2^52 and an entry of the table is at most q/2, so their product is below 2^51·q, as
    /// `simd/quad.rs` requires.
    #[inline(always)]
    fn residues<const G: usize>(x: Planes, table: Planes, first: usize, out: &mut [u64], stride: usize) {
        let primes = &PRIMES[first..][..G];
        let moduli = Moduli::<Q, G> {
            n: quads!(|g| Q::splat(primes[g].double)),
            reciprocal: quads!(|g| Q::splat(primes[g].reciprocal)),
        };
        for half in [0, 4] {
            let mut sums = moduli.reduce(Quads([Q::load(&x.words[half..]); G]).of_words());
            for row in 1..x.count {
                let limb = Quads([Q::load(&x.words[row * x.stride + half..]); G]).of_words();
                let entries = &table.words[row * table.stride..][..G];
                sums = sums.add(moduli.mul(limb, quads!(|g| Q::splat(f64::from_bits(entries[g])))));
                if row % TERMS == 0 {
                    sums = moduli.reduce(sums);
                }
            }
            if x.count > 2 {
                sums = moduli.reduce(sums);
            }
            sums.store(&mut out[half..], stride);
        }
    }

    #[inline(always)]
    fn small_residues(words: &[u64], out: &mut [u64]) {
        for (from, to) in words.chunks_exact(LANES).zip(out.chunks_exact_mut(LANES)) {
            Self::store(Self::load(from).of_words(), to);
        }
    }

    #[inline(always)]
    fn normalise(&self, scale: u64, size: usize, row: &mut [u64]) {
        let q = self.prime();
        let modulus = self.modulus();
        // The transform has the length n = 8·size. Since n·(q − 1)/n ≡ −1, the inverse of n is q − (q − 1)/n.
        let over_length = self.constant(q - ((q - 1) >> (size * LANES).trailing_zeros()));
        let scale = modulus.reduce(modulus.mul(self.constant(scale), over_length));
        for octet in row.chunks_exact_mut(LANES) {
            Self::store(modulus.to_words(modulus.mul(Self::load(octet), scale)), octet);
        }
    }
}
