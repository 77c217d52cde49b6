//! The truncated number-theoretic transform modulo one prime.
//!
//! A register of eight coefficients is one digit in y = z^8. The transform splits y^n − c into
//! y^(n/2) − w and y^(n/2) + w down to the leaves z^8 − c, where products are done by schoolbook.
//! So no butterfly crosses lanes. Only the first `leaves` leaves are computed (van der Hoeven), and
//! values stay below 4q on the way down and below 2q on the way up (Harvey).

use super::lanes::{LANES, LIMB, Lanes};
use super::primes::{PRIMES, Twiddle, twiddles};

type Block = [u64; LANES];

/// Registers that fit in the first-level cache.
const CACHED: usize = 256;

/// One prime in every lane, with its roots.
#[derive(Clone, Copy)]
pub struct Field<V> {
    pub q: V,
    twice: V,
    complement: V,
    montgomery: V,
    modulus: u64,
    roots: &'static [Twiddle],
}

impl<V: Lanes> Field<V> {
    #[inline(always)]
    pub fn new(prime: usize, size: usize) -> Self {
        let q = PRIMES[prime].q;
        Self {
            q: V::splat(q),
            twice: V::splat(2 * q),
            complement: V::splat((1 << LIMB) - q),
            montgomery: V::splat(PRIMES[prime].montgomery),
            modulus: q,
            roots: twiddles(prime, size),
        }
    }

    /// x·w, below 2q.
    #[inline(always)]
    pub fn times(&self, x: V, w: Twiddle) -> V {
        let quotient = V::zero().add_high(x, V::splat(w.quotient));
        V::zero().add_low(x, V::splat(w.value)).add_low(quotient, self.complement).limb()
    }

    /// (low + 2^52·high) / 2^52, less than q above the integer quotient.
    #[inline(always)]
    pub fn shrink(&self, low: V, high: V) -> V {
        let m = V::zero().add_low(low, self.montgomery);
        high.add_high(m, self.q).add(low.add_low(m, self.q).carry())
    }

    /// The sum of two values below 2q, below 2q.
    #[inline(always)]
    pub fn sum(&self, x: V, y: V) -> V {
        x.add(y).below(self.twice)
    }

    /// The difference of two values below 2q, below 2q.
    #[inline(always)]
    pub fn difference(&self, x: V, y: V) -> V {
        x.add(self.twice).sub(y).below(self.twice)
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

    /// Two levels on each node of `span` registers in `a`, which begins at register `start`.
    #[inline(always)]
    fn sweep<const DOWN: bool>(&self, a: &mut [Block], start: usize, span: usize) {
        let (mut rest, mut node) = (a, start >> span.trailing_zeros());
        while let Some((part, after)) = rest.split_at_mut_checked(span) {
            self.radix4::<DOWN>(part, node);
            (rest, node) = (after, node + 1);
        }
    }

    /// All levels of the node that begins at register `start`, depth first where it exceeds the cache.
    #[inline(always)]
    fn whole<const DOWN: bool>(&self, a: &mut [Block], start: usize) {
        let log = a.len().trailing_zeros();
        if DOWN && log % 2 == 1 {
            self.radix2::<true>(a, start >> log);
        }
        let levels = log / 2;
        let chunk = CACHED.min(1 << (2 * levels));
        let mut at = 0;
        while at < a.len() {
            for level in 0..levels {
                let span = if DOWN { 1 << (2 * (levels - level)) } else { 4 << (2 * level) };
                let reach = chunk.max(span);
                // A large node is split before its first chunk and joined after its last.
                if (if DOWN { at } else { at + chunk }) & (reach - 1) == 0 {
                    let from = at & !(reach - 1);
                    self.sweep::<DOWN>(&mut a[from..from + reach], start + from, span);
                }
            }
            at += chunk;
        }
        if !DOWN && log % 2 == 1 {
            self.radix2::<false>(a, start >> log);
        }
    }

    /// Transforms `filled` registers of coefficients into `leaves` leaves, reduced below q.
    #[inline(always)]
    pub fn forward(&self, a: &mut [Block], filled: usize, leaves: usize) {
        // A polynomial is its own remainder at every node that is at least as long.
        let span = filled.next_power_of_two();
        a[filled..span].fill([0; LANES]);
        let mut first = (leaves - 1) & !(span - 1);
        loop {
            a.copy_within(..if first > 0 { span } else { 0 }, first);
            let (mut start, mut size) = (first, span);
            while start < leaves {
                if start + size <= leaves {
                    self.whole::<true>(&mut a[start..start + size], start);
                    start += size;
                    if start == first + span {
                        break;
                    }
                } else {
                    self.radix2::<true>(&mut a[start..start + size], start >> size.trailing_zeros());
                    size /= 2;
                }
            }
            if first == 0 {
                break;
            }
            first -= span;
        }
        for block in &mut a[..leaves] {
            V::load(block).below(self.twice).below(self.q).store(block);
        }
    }

    /// Recovers `a.len()` times a polynomial of `leaves` registers from its first `leaves` leaves.
    #[inline(always)]
    pub fn inverse(&self, a: &mut [Block], leaves: usize) {
        // Going down, a node holds leaves before register `leaves` and known coefficients after it.
        a[leaves..].fill([0; LANES]);
        let (mut start, mut size) = (0, a.len());
        let half_of_one = Twiddle { value: self.modulus / 2 + 1, quotient: (1 << (LIMB - 1)) + 2 };
        loop {
            let (half, known) = (size / 2, leaves - start);
            let done = if known == size { size } else { half };
            if known >= done {
                self.whole::<false>(&mut a[start..start + done], start);
            }
            if known == size {
                break;
            }
            let w = self.roots[start >> size.trailing_zeros()];
            let (left, right) = a[start..start + size].split_at_mut(half);
            if known >= half {
                for (x, y) in left.iter().zip(right).skip(known - half) {
                    self.difference(V::load(x), self.times(V::load(y), w)).store(y);
                }
                start += half;
            } else {
                for (x, y) in left.iter_mut().zip(right).skip(known) {
                    self.times(V::load(x).add(self.times(V::load(y), w)), half_of_one).store(x);
                }
            }
            size = half;
            if start == leaves {
                break;
            }
        }
        while size < a.len() {
            let from_left = start & size == 0;
            (start, size) = (start & !size, 2 * size);
            let (part, node) = (&mut a[start..start + size], start >> size.trailing_zeros());
            if from_left {
                let (left, right) = part.split_at_mut(size / 2);
                for (x, y) in left.iter_mut().zip(right) {
                    let doubled = self.sum(V::load(x), V::load(x));
                    self.difference(doubled, self.times(V::load(y), self.roots[node])).store(x);
                }
            } else {
                self.radix2::<false>(part, node);
            }
        }
    }

    /// Sets or adds to `out` the leafwise products of `a` and `b`, divided by 2^52.
    ///
    /// The three parts of a leaf's work run a leaf apart, because each waits long for the one before.
    #[inline(always)]
    pub fn multiply(&self, out: &mut [Block], a: &[Block], b: &[Block], add: bool) {
        let (a, b) = (&a[..out.len()], &b[..out.len()]);
        let (mut wrapped, mut sums) = (self.wrapped(b, 0), (V::zero(), V::zero()));
        for leaf in 0..out.len() {
            let next = self.wrapped(b, (leaf + 1).min(out.len() - 1));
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

    /// A leaf of `b` times the value of z^8 there.
    #[inline(always)]
    fn wrapped(&self, b: &[Block], leaf: usize) -> V {
        let product = self.times(V::load(&b[leaf]), self.roots[leaf / 2]);
        if leaf.is_multiple_of(2) { product } else { self.twice.sub(product) }
    }

    #[inline(always)]
    fn finish(&self, (low, high): (V, V), out: &mut Block, add: bool) {
        let product = self.shrink(low, high).below(self.twice).below(self.twice);
        (if add { self.sum(product, V::load(out)) } else { product }).store(out);
    }
}
