//! The transform's arithmetic on doubles, with the product of `quad.rs`.
//!
//! Values stay below 2.13q on the way down and below q on the way up, and no factor of a root passes 4q. Three more
//! levels split each leaf into single residues, which are below 1.2q.

use super::butterflies::{Block, Butterflies};
use super::primes::{PRIMES, double_twiddles};
use crate::kernel::simd::quad::{Moduli, Quad, Quads, balanced};
use crate::kernel::vector::packed::{LANES, Planes};

/// The products below q that a sum takes between reductions. It stays below 2^53.
const TERMS: usize = 7;

type Register<Q> = Quads<Q, 2>;

/// One prime, with its roots.
#[derive(Clone, Copy)]
pub struct Doubles<Q> {
    prime: usize,
    modulus: Moduli<Q, 1>,
    /// The roots, and for each w the value −1/w.
    tables: [&'static [u64]; 2],
}

impl<Q: Quad> Doubles<Q> {
    #[inline(always)]
    fn modulus<const K: usize>(&self) -> Moduli<Q, K> {
        Moduli { n: Quads([self.modulus.n.0[0]; K]), reciprocal: Quads([self.modulus.reciprocal.0[0]; K]) }
    }

    #[inline(always)]
    fn twiddle<const DOWN: bool>(&self, node: usize) -> Register<Q> {
        Quads::splat(f64::from_bits(self.tables[usize::from(!DOWN)][node]))
    }

    /// A butterfly, which reduces the one value that is not a product if `reduces` is set.
    #[inline(always)]
    fn butterfly<const DOWN: bool, const K: usize>(
        &self,
        [x, y]: [Quads<Q, K>; 2],
        w: Quads<Q, K>,
        reduces: bool,
    ) -> [Quads<Q, K>; 2] {
        let modulus = self.modulus();
        if DOWN {
            let (x, t) = (if reduces { modulus.reduce(x) } else { x }, modulus.mul(y, w));
            [x.add(t), x.sub(t)]
        } else {
            [if reduces { modulus.reduce(x.add(y)) } else { x.add(y) }, modulus.mul(y.sub(x), w)]
        }
    }

    /// The three levels inside `K` leaves from `first` on.
    #[inline(always)]
    fn inside<const DOWN: bool, const K: usize>(&self, words: &mut [u64], first: usize) {
        let table = self.tables[usize::from(!DOWN)];
        let (top, middle) = (&table[first..][..K], &table[2 * first..][..2 * K]);
        let roots: [Quads<Q, K>; 3] = [
            quads!(|k| Q::splat(f64::from_bits(top[k]))),
            quads!(|k| Q::load_pairs(&middle[2 * k..])),
            Quads::load(&table[4 * first..], 4),
        ];
        let mut pair = [Quads::load(words, LANES), Quads::load(&words[4..], LANES)];
        pair = self.butterfly::<DOWN, K>(pair, roots[if DOWN { 0 } else { 2 }], false);
        pair = self.butterfly::<DOWN, K>(regrouped(pair, DOWN), roots[1], true);
        pair = self.butterfly::<DOWN, K>(regrouped(pair, !DOWN), roots[if DOWN { 2 } else { 0 }], true);
        pair[0].store(words, LANES);
        pair[1].store(&mut words[4..], LANES);
    }

    /// The sums of products in `K` quads from register `at` on. A product of two residues is below q.
    #[inline(always)]
    fn products<const K: usize>(&self, out: &mut [u64], pairs: &[[&[Block]; 2]], at: usize) {
        let (modulus, mut sum) = (self.modulus::<K>(), Quads::splat(0.0));
        for (i, [a, b]) in pairs.iter().enumerate() {
            let product = modulus.mul(Quads::load(a[at..].as_flattened(), 4), Quads::load(b[at..].as_flattened(), 4));
            sum = if i == 0 { product } else { sum.add(product) };
            if i % TERMS == TERMS - 1 {
                sum = modulus.reduce(sum);
            }
        }
        (if pairs.len() > 1 { modulus.reduce(sum) } else { sum }).store(out, 4);
    }
}

/// Brings together the lanes that are two apart, or else those that are one apart. Each is its own inverse.
#[inline(always)]
fn regrouped<Q: Quad, const K: usize>([mut x, mut y]: [Quads<Q, K>; 2], by_halves: bool) -> [Quads<Q, K>; 2] {
    for k in 0..K {
        (x.0[k], y.0[k]) = if by_halves { x.0[k].halves(y.0[k]) } else { x.0[k].interleave(y.0[k]) };
    }
    [x, y]
}

/// `out = Σ x[row] · table[row]` modulo an n below 2^50, for a table of balanced doubles.
#[inline(always)]
pub fn combine<Q: Quad>(n: u64, x: Planes, table: &[u64], out: &mut [u64]) {
    let modulus = Moduli::<Q, 2>::splat(n as f64, 1.0 / n as f64);
    for (k, block) in out.chunks_exact_mut(LANES).enumerate() {
        let mut sum = Quads::splat(0.0);
        for (row, &factor) in table[..x.count].iter().enumerate() {
            let value = modulus.reduce(Quads::load(&x.words[row * x.stride + k * LANES..], 4).of_words());
            sum = sum.add(modulus.mul(value, Quads::splat(f64::from_bits(factor))));
            if row % TERMS == TERMS - 1 {
                sum = modulus.reduce(sum);
            }
        }
        modulus.to_words(modulus.reduce(sum)).store(block, 4);
    }
}

impl<Q: Quad> Butterflies for Doubles<Q> {
    type Register = Register<Q>;
    type Root = Register<Q>;

    #[inline(always)]
    fn new(prime: usize, size: usize) -> Self {
        let modulus = Moduli::splat(PRIMES[prime].double, PRIMES[prime].reciprocal);
        Self { prime, modulus, tables: double_twiddles(prime, size) }
    }

    #[inline(always)]
    fn prime(&self) -> u64 {
        PRIMES[self.prime].q
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Register<Q> {
        Quads::load(words, 4)
    }

    #[inline(always)]
    fn store(x: Register<Q>, words: &mut [u64]) {
        x.store(words, 4);
    }

    #[inline(always)]
    fn root(&self, node: usize) -> Register<Q> {
        self.twiddle::<true>(node)
    }

    #[inline(always)]
    fn constant(&self, residue: u64) -> Register<Q> {
        Quads::splat(f64::from_bits(balanced(residue, self.prime())))
    }

    #[inline(always)]
    fn times(&self, x: Register<Q>, w: Register<Q>) -> Register<Q> {
        self.modulus().mul(x, w)
    }

    #[inline(always)]
    fn sum(&self, x: Register<Q>, y: Register<Q>) -> Register<Q> {
        self.modulus().reduce(x.add(y))
    }

    #[inline(always)]
    fn difference(&self, x: Register<Q>, y: Register<Q>) -> Register<Q> {
        self.modulus().reduce(x.sub(y))
    }

    #[inline(always)]
    fn radix2<const DOWN: bool>(&self, a: &mut [Block], node: usize) {
        let w = self.twiddle::<DOWN>(node);
        let (left, right) = a.split_at_mut(a.len() / 2);
        for (x, y) in left.iter_mut().zip(right) {
            let [u, v] = self.butterfly::<DOWN, 2>([Self::load(x), Self::load(y)], w, true);
            Self::store(u, x);
            Self::store(v, y);
        }
    }

    #[inline(always)]
    fn radix4<const DOWN: bool>(&self, a: &mut [Block], node: usize) {
        let [w, w0, w1] =
            [self.twiddle::<DOWN>(node), self.twiddle::<DOWN>(2 * node), self.twiddle::<DOWN>(2 * node + 1)];
        let quarter = a.len() / 4;
        let (left, right) = a.split_at_mut(2 * quarter);
        let ((a0, a1), (a2, a3)) = (left.split_at_mut(quarter), right.split_at_mut(quarter));
        for (((b0, b1), b2), b3) in a0.iter_mut().zip(a1).zip(a2).zip(a3) {
            let [mut x0, mut x1, mut x2, mut x3] = [Self::load(b0), Self::load(b1), Self::load(b2), Self::load(b3)];
            if DOWN {
                [x0, x2] = self.butterfly::<DOWN, 2>([x0, x2], w, true);
                [x1, x3] = self.butterfly::<DOWN, 2>([x1, x3], w, false);
            }
            [x0, x1] = self.butterfly::<DOWN, 2>([x0, x1], w0, false);
            [x2, x3] = self.butterfly::<DOWN, 2>([x2, x3], w1, false);
            if !DOWN {
                [x0, x2] = self.butterfly::<DOWN, 2>([x0, x2], w, true);
                [x1, x3] = self.butterfly::<DOWN, 2>([x1, x3], w, true);
            }
            Self::store(x0, b0);
            Self::store(x1, b1);
            Self::store(x2, b2);
            Self::store(x3, b3);
        }
    }

    #[inline(always)]
    fn leaves<const DOWN: bool>(&self, a: &mut [Block], first: usize) {
        let (fours, rest) = a.as_chunks_mut::<4>();
        for (k, four) in fours.iter_mut().enumerate() {
            self.inside::<DOWN, 4>(four.as_flattened_mut(), first + 4 * k);
        }
        let first = first + 4 * fours.len();
        match rest.len() {
            0 => {}
            1 => self.inside::<DOWN, 1>(rest.as_flattened_mut(), first),
            2 => self.inside::<DOWN, 2>(rest.as_flattened_mut(), first),
            _ => self.inside::<DOWN, 3>(rest.as_flattened_mut(), first),
        }
    }

    #[inline(always)]
    fn multiply(&self, out: &mut [Block], pairs: &[[&[Block]; 2]], _: usize) {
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

    /// A limb is below 2^52 and an entry below q/2, which the product allows.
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
            (if x.count > 2 { moduli.reduce(sums) } else { sums }).store(&mut out[half..], stride);
        }
    }

    #[inline(always)]
    fn admit(words: &[u64], out: &mut [u64]) {
        for (from, to) in words.chunks_exact(LANES).zip(out.chunks_exact_mut(LANES)) {
            Self::store(Self::load(from).of_words(), to);
        }
    }

    #[inline(always)]
    fn normalise(&self, scale: u64, size: usize, row: &mut [u64]) {
        let (q, modulus) = (self.prime(), self.modulus());
        let over_length = self.constant(q - ((q - 1) >> (size * LANES).trailing_zeros()));
        let scale = modulus.reduce(modulus.mul(self.constant(scale), over_length));
        for block in row.chunks_exact_mut(LANES) {
            Self::store(modulus.to_words(modulus.mul(Self::load(block), scale)), block);
        }
    }
}
