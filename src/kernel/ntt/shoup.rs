//! The transform's arithmetic on a 52-bit integer multiplier.
//!
//! Values stay below 4q on the way down and below 2q on the way up (Harvey). Leaves are multiplied by schoolbook.

use super::butterflies::{Block, Butterflies};
use super::primes::{PRIMES, Twiddle, mul_mod, twiddles};
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::vector::packed::{LANES, LIMB, Planes};

/// One prime in every lane, with its roots.
#[derive(Clone, Copy)]
pub struct Shoup<V> {
    q: V,
    twice: V,
    complement: V,
    montgomery: V,
    modulus: u64,
    roots: &'static [Twiddle],
}

impl<V: Lanes> Shoup<V> {
    #[inline(always)]
    fn with_roots(prime: usize, roots: &'static [Twiddle]) -> Self {
        let q = PRIMES[prime].q;
        Self {
            q: V::splat(q),
            twice: V::splat(2 * q),
            complement: V::splat((1 << LIMB) - q),
            montgomery: V::splat(PRIMES[prime].montgomery),
            modulus: q,
            roots,
        }
    }

    /// (low + 2^52·high) / 2^52, less than q above the integer quotient.
    #[inline(always)]
    fn shrink(&self, low: V, high: V) -> V {
        let m = V::zero().add_low(low, self.montgomery);
        high.add_high(m, self.q).add(low.add_low(m, self.q).carry())
    }

    /// −1/w\[node\], which is the root at the mirrored place of the same level.
    #[inline(always)]
    fn mirrored(&self, node: usize) -> Twiddle {
        match node {
            0 => Twiddle { value: self.modulus - 1, quotient: (1 << LIMB) - 5 },
            _ => self.roots[node ^ ((1 << node.ilog2()) - 1)],
        }
    }

    #[inline(always)]
    fn split(&self, x: V, y: V, w: Twiddle) -> (V, V) {
        let (x, t) = (x.below(self.twice), self.times(y, w));
        (x.add(t), x.add(self.twice).sub(t))
    }

    #[inline(always)]
    fn join(&self, x: V, y: V, mirrored: Twiddle) -> (V, V) {
        (self.sum(x, y), self.times(y.add(self.twice).sub(x), mirrored))
    }

    /// A leaf of `b` times the value of z^8 there.
    #[inline(always)]
    fn wrapped(&self, b: &Block, leaf: usize) -> V {
        let product = self.times(V::load(b), self.roots[leaf / 2]);
        if leaf.is_multiple_of(2) { product } else { self.twice.sub(product) }
    }

    #[inline(always)]
    fn finish(&self, (low, high): (V, V), out: &mut Block, add: bool) {
        let product = self.shrink(low, high).below(self.twice).below(self.twice);
        (if add { self.sum(product, V::load(out)) } else { product }).store(out);
    }

    /// Sets or adds to `out` the leafwise products of `a` and `b`.
    #[inline(always)]
    fn products(&self, out: &mut [Block], a: &[Block], b: &[Block], first: usize, add: bool) {
        let (a, b) = (&a[..out.len()], &b[..out.len()]);
        let (mut wrapped, mut sums) = (self.wrapped(&b[0], first), (V::zero(), V::zero()));
        for leaf in 0..out.len() {
            let after = (leaf + 1).min(out.len() - 1);
            let next = self.wrapped(&b[after], first + after);
            let (plain, before) = (V::load(&b[leaf]), sums);
            let shifted = [
                plain,
                wrapped.window::<7>(plain),
                wrapped.window::<6>(plain),
                wrapped.window::<5>(plain),
                wrapped.window::<4>(plain),
                wrapped.window::<3>(plain),
                wrapped.window::<2>(plain),
                wrapped.window::<1>(plain),
            ];
            let (mut low, mut high) = ([V::zero(); 2], [V::zero(); 2]);
            for i in 0..LANES {
                low[i % 2] = low[i % 2].add_low(V::splat(a[leaf][i]), shifted[i]);
                high[i % 2] = high[i % 2].add_high(V::splat(a[leaf][i]), shifted[i]);
            }
            if leaf > 0 {
                self.finish(before, &mut out[leaf - 1], add);
            }
            (wrapped, sums) = (next, (low[0].add(low[1]), high[0].add(high[1])));
        }
        if let Some(last) = out.last_mut() {
            self.finish(sums, last, add);
        }
    }
}

impl<V: Lanes> Butterflies for Shoup<V> {
    type Register = V;
    type Root = Twiddle;

    #[inline(always)]
    fn new(prime: usize, size: usize) -> Self {
        Self::with_roots(prime, twiddles(prime, size))
    }

    /// x·w, below 2q.
    #[inline(always)]
    fn times(&self, x: V, w: Twiddle) -> V {
        let quotient = V::zero().add_high(x, V::splat(w.quotient));
        V::zero().add_low(x, V::splat(w.value)).add_low(quotient, self.complement).limb()
    }

    /// The sum of two values below 2q, below 2q.
    #[inline(always)]
    fn sum(&self, x: V, y: V) -> V {
        x.add(y).below(self.twice)
    }

    /// The difference of two values below 2q, below 2q.
    #[inline(always)]
    fn difference(&self, x: V, y: V) -> V {
        x.add(self.twice).sub(y).below(self.twice)
    }

    /// One level of butterflies on a node.
    #[inline(always)]
    fn radix2<const DOWN: bool>(&self, a: &mut [Block], node: usize) {
        let w = if DOWN { self.roots[node] } else { self.mirrored(node) };
        let (left, right) = a.split_at_mut(a.len() / 2);
        for (x, y) in left.iter_mut().zip(right) {
            let (u, v) = (V::load(x), V::load(y));
            let (u, v) = if DOWN { self.split(u, v, w) } else { self.join(u, v, w) };
            u.store(x);
            v.store(y);
        }
    }

    /// Two levels of butterflies on a node.
    #[inline(always)]
    fn radix4<const DOWN: bool>(&self, a: &mut [Block], node: usize) {
        let [w, w0, w1] = match DOWN {
            true => [self.roots[node], self.roots[2 * node], self.roots[2 * node + 1]],
            false => [self.mirrored(node), self.mirrored(2 * node), self.mirrored(2 * node + 1)],
        };
        let quarter = a.len() / 4;
        let (left, right) = a.split_at_mut(2 * quarter);
        let ((a0, a1), (a2, a3)) = (left.split_at_mut(quarter), right.split_at_mut(quarter));
        for (((b0, b1), b2), b3) in a0.iter_mut().zip(a1).zip(a2).zip(a3) {
            let (mut x0, mut x1, mut x2, mut x3) = (V::load(b0), V::load(b1), V::load(b2), V::load(b3));
            if DOWN {
                ((x0, x2), (x1, x3)) = (self.split(x0, x2, w), self.split(x1, x3, w));
                ((x0, x1), (x2, x3)) = (self.split(x0, x1, w0), self.split(x2, x3, w1));
            } else {
                ((x0, x1), (x2, x3)) = (self.join(x0, x1, w0), self.join(x2, x3, w1));
                ((x0, x2), (x1, x3)) = (self.join(x0, x2, w), self.join(x1, x3, w));
            }
            x0.store(b0);
            x1.store(b1);
            x2.store(b2);
            x3.store(b3);
        }
    }

    /// Sets or adds to `out` the leafwise products of `a` and `b`, divided by 2^52.
    ///
    /// The three parts of a leaf's work run a leaf apart, because each waits long for the one before.
    #[inline(always)]
    fn multiply(&self, out: &mut [Block], pairs: &[[&[Block]; 2]], first: usize) {
        for (i, [a, b]) in pairs.iter().enumerate() {
            self.products(out, a, b, first, i > 0);
        }
    }

    #[inline(always)]
    fn prime(&self) -> u64 {
        self.modulus
    }

    #[inline(always)]
    fn load(words: &[u64]) -> V {
        V::load(words)
    }

    #[inline(always)]
    fn store(x: V, words: &mut [u64]) {
        x.store(words);
    }

    #[inline(always)]
    fn root(&self, node: usize) -> Twiddle {
        self.roots[node]
    }

    #[inline(always)]
    fn constant(&self, residue: u64) -> Twiddle {
        Twiddle::new(residue, self.modulus)
    }

    #[inline(always)]
    fn leaves<const DOWN: bool>(&self, a: &mut [Block], _: usize) {
        if DOWN {
            for block in a {
                V::load(block).below(self.twice).below(self.q).store(block);
            }
        }
    }

    /// Two Montgomery steps follow the sum.
    fn radix_entry(power: u64, q: u64) -> u64 {
        mul_mod(mul_mod(power, 1 << LIMB, q), 1 << LIMB, q)
    }

    #[inline(always)]
    fn residues<const G: usize>(x: Planes, table: Planes, first: usize, out: &mut [u64], stride: usize) {
        let sums = V::sums::<G, false>(x, table);
        for g in 0..G {
            let field = Self::with_roots(first + g, &[]);
            field.shrink(field.shrink(sums[g].0, sums[g].1), V::zero()).store(&mut out[g * stride..]);
        }
    }

    #[inline(always)]
    fn admit(words: &[u64], out: &mut [u64]) {
        out.copy_from_slice(words);
    }

    /// The leaves' products and this one each divide by 2^52.
    #[inline(always)]
    fn normalise(&self, scale: u64, size: usize, row: &mut [u64]) {
        let q = self.modulus;
        let scale = V::splat(mul_mod(Self::radix_entry(scale, q), q - ((q - 1) >> size.trailing_zeros()), q));
        for block in row.chunks_exact_mut(LANES) {
            let x = V::load(block);
            self.shrink(V::zero().add_low(x, scale), V::zero().add_high(x, scale)).below(self.q).store(block);
        }
    }
}
