//! The transform's arithmetic modulo a prime q < 2^50, on a 52-bit integer multiplier.
//!
//! A product by a constant w is Shoup's: with w′ = ⌊2^52·w/q⌋ stored beside w, the number x·w − ⌊x·w′/2^52⌋·q lies in
//! [0, 2q) for any limb x. It costs three multiplications, each of which gives the low or the high limb of a product.
//! The butterflies of `butterflies.rs` reduce lazily: values stay below 4q in the forward transform and below 2q in the
//! inverse (Harvey 2014).
//!
//! Leaves, which are polynomials modulo z^8 − c, are multiplied by schoolbook with one Montgomery reduction. That
//! reduction divides the product by 2^52, and `normalise` multiplies the factor back.
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.

use super::butterflies::{Butterflies, Octet};
use super::primes::{PRIMES, Twiddle, twiddles};
use crate::kernel::field::montgomery::mul_mod;
use crate::kernel::simd::lanes::{Lanes, WideSum};
use crate::kernel::simd::limb::{LANES, LIMB};
use crate::kernel::simd::planes::Planes;

/// One prime in every lane, with its roots.
#[derive(Clone, Copy)]
pub struct Shoup<V> {
    q: V,
    two_q: V,
    /// 2^52 − q.
    complement: V,
    /// −1/q mod 2^52.
    montgomery: V,
    /// q as a word.
    modulus: u64,
    roots: &'static [Twiddle],
}

impl<V: Lanes> Shoup<V> {
    #[inline(always)]
    fn with_roots(prime: usize, roots: &'static [Twiddle]) -> Self {
        let q = PRIMES[prime].q;
        Self {
            q: V::splat(q),
            two_q: V::splat(2 * q),
            complement: V::splat((1 << LIMB) - q),
            montgomery: V::splat(PRIMES[prime].montgomery),
            modulus: q,
            roots,
        }
    }

    /// Montgomery's reduction: (low + 2^52·high)/2^52 mod q, as a number that exceeds the integer quotient by at most
    /// q.
    #[inline(always)]
    fn redc(&self, low: V, high: V) -> V {
        let m = V::zero().add_low(low, self.montgomery);
        high.add_high(m, self.q).add(low.add_low(m, self.q).carry())
    }

    /// −1/w\[node\], which is the root at the mirrored place of the same level.
    #[inline(always)]
    fn mirrored(&self, node: usize) -> Twiddle {
        match node {
            // As q is just below 2^50, 2^52/q is just above 4. A test checks this quotient for each prime.
            0 => Twiddle { value: self.modulus - 1, quotient: (1 << LIMB) - 5 },
            _ => self.roots[node ^ ((1 << node.ilog2()) - 1)],
        }
    }

    /// The factor in the butterflies of a node.
    #[inline(always)]
    fn twiddle<const FORWARD: bool>(&self, node: usize) -> Twiddle {
        if FORWARD { self.roots[node] } else { self.mirrored(node) }
    }

    /// x + w·y and x − w·y. All four values are below 4q.
    #[inline(always)]
    fn forward_butterfly(&self, x: V, y: V, w: Twiddle) -> (V, V) {
        let x = x.below(self.two_q);
        let t = self.times(y, w);
        (x.add(t), x.add(self.two_q).sub(t))
    }

    /// x + y and (x − y)/w. All four values are below 2q.
    #[inline(always)]
    fn inverse_butterfly(&self, x: V, y: V, mirrored: Twiddle) -> (V, V) {
        (self.sum(x, y), self.times(y.add(self.two_q).sub(x), mirrored))
    }

    /// c·b for the polynomial b at a leaf z^8 − c. These are the coefficients that wrap round in z^i·b.
    #[inline(always)]
    fn wrapped(&self, b: &Octet, leaf: usize) -> V {
        let product = self.times(V::load(b), self.roots[leaf / 2]);
        if leaf.is_multiple_of(2) { product } else { self.two_q.sub(product) }
    }

    /// Reduces the product at one leaf. If `add` is set the result is added to `out`, and otherwise it replaces `out`.
    #[inline(always)]
    fn finish(&self, sum: WideSum<V>, out: &mut Octet, add: bool) {
        let product = self.redc(sum.low, sum.high).below(self.two_q).below(self.two_q);
        (if add { self.sum(product, V::load(out)) } else { product }).store(out);
    }

    /// Sets or adds to `out` the leafwise products of `a` and `b`, divided by 2^52.
    ///
    /// A product is Σ a_i·(z^i·b), and z^i·b mod z^8 − c is a window of eight lanes on c·b followed by b. The three
    /// parts of the work (c·b, the sum, its reduction) are done for three successive leaves at once, because within one
    /// leaf each part must wait for the part before.
    #[inline(always)]
    fn products(&self, out: &mut [Octet], a: &[Octet], b: &[Octet], first: usize, add: bool) {
        let a = &a[..out.len()];
        let b = &b[..out.len()];
        let mut wrapped = self.wrapped(&b[0], first);
        let mut sums = WideSum::zero();
        for leaf in 0..out.len() {
            let after = (leaf + 1).min(out.len() - 1);
            let next = self.wrapped(&b[after], first + after);
            let unwrapped = V::load(&b[leaf]);
            let before = sums;
            let shifted = [
                unwrapped,
                wrapped.window::<7>(unwrapped),
                wrapped.window::<6>(unwrapped),
                wrapped.window::<5>(unwrapped),
                wrapped.window::<4>(unwrapped),
                wrapped.window::<3>(unwrapped),
                wrapped.window::<2>(unwrapped),
                wrapped.window::<1>(unwrapped),
            ];
            let mut low = [V::zero(); 2];
            let mut high = [V::zero(); 2];
            for i in 0..LANES {
                low[i % 2] = low[i % 2].add_low(V::splat(a[leaf][i]), shifted[i]);
                high[i % 2] = high[i % 2].add_high(V::splat(a[leaf][i]), shifted[i]);
            }
            if leaf > 0 {
                self.finish(before, &mut out[leaf - 1], add);
            }
            wrapped = next;
            sums = WideSum { low: low[0].add(low[1]), high: high[0].add(high[1]) };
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

    /// x + y. The arguments and the result are below 2q.
    #[inline(always)]
    fn sum(&self, x: V, y: V) -> V {
        x.add(y).below(self.two_q)
    }

    /// x − y. The arguments and the result are below 2q.
    #[inline(always)]
    fn difference(&self, x: V, y: V) -> V {
        x.add(self.two_q).sub(y).below(self.two_q)
    }

    #[inline(always)]
    fn radix2<const FORWARD: bool>(&self, a: &mut [Octet], node: usize) {
        let w = self.twiddle::<FORWARD>(node);
        let (left, right) = a.split_at_mut(a.len() / 2);
        for (x, y) in left.iter_mut().zip(right) {
            let u = V::load(x);
            let v = V::load(y);
            let (u, v) = if FORWARD { self.forward_butterfly(u, v, w) } else { self.inverse_butterfly(u, v, w) };
            u.store(x);
            v.store(y);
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
            let mut x0 = V::load(b0);
            let mut x1 = V::load(b1);
            let mut x2 = V::load(b2);
            let mut x3 = V::load(b3);
            if FORWARD {
                (x0, x2) = self.forward_butterfly(x0, x2, w);
                (x1, x3) = self.forward_butterfly(x1, x3, w);
                (x0, x1) = self.forward_butterfly(x0, x1, w0);
                (x2, x3) = self.forward_butterfly(x2, x3, w1);
            } else {
                (x0, x1) = self.inverse_butterfly(x0, x1, w0);
                (x2, x3) = self.inverse_butterfly(x2, x3, w1);
                (x0, x2) = self.inverse_butterfly(x0, x2, w);
                (x1, x3) = self.inverse_butterfly(x1, x3, w);
            }
            x0.store(b0);
            x1.store(b1);
            x2.store(b2);
            x3.store(b3);
        }
    }

    #[inline(always)]
    fn multiply(&self, out: &mut [Octet], pairs: &[[&[Octet]; 2]], first: usize) {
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

    /// The factors of a product are brought below q, so that the reduction of a sum of eight is below 6q.
    #[inline(always)]
    fn leaves<const FORWARD: bool>(&self, a: &mut [Octet], _: usize) {
        if FORWARD {
            for octet in a {
                V::load(octet).below(self.two_q).below(self.q).store(octet);
            }
        }
    }

    /// The power times 2^104, since two Montgomery reductions follow the sum.
    fn radix_entry(power: u64, q: u64) -> u64 {
        mul_mod(mul_mod(power, 1 << LIMB, q), 1 << LIMB, q)
    }

    #[inline(always)]
    fn residues<const G: usize>(x: Planes, table: Planes, first: usize, out: &mut [u64], stride: usize) {
        let sums = V::sums::<G, false>(x, table);
        for g in 0..G {
            let field = Self::with_roots(first + g, &[]);
            let once = field.redc(sums[g].low, sums[g].high);
            field.redc(once, V::zero()).store(&mut out[g * stride..]);
        }
    }

    #[inline(always)]
    fn small_residues(words: &[u64], out: &mut [u64]) {
        out.copy_from_slice(words);
    }

    /// The products of leaves divided by 2^52, and so does the Montgomery product here. So the scale is multiplied by
    /// 2^104.
    #[inline(always)]
    fn normalise(&self, scale: u64, size: usize, row: &mut [u64]) {
        let q = self.modulus;
        // Since size·(q − 1)/size ≡ −1, the inverse of `size` is q − (q − 1)/size.
        let over_size = q - ((q - 1) >> size.trailing_zeros());
        let scale = V::splat(mul_mod(Self::radix_entry(scale, q), over_size, q));
        for octet in row.chunks_exact_mut(LANES) {
            let x = V::load(octet);
            let low = V::zero().add_low(x, scale);
            let high = V::zero().add_high(x, scale);
            self.redc(low, high).below(self.q).store(octet);
        }
    }
}
