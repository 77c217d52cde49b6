//! The truncated Fourier transform modulo one prime, and its inverse (van der Hoeven 2004).
//!
//! The transform takes a polynomial in y = z^8 down the tree of factors of y^n − 1, which `butterflies.rs` describes. A
//! *node* of the tree holds the remainder modulo its factor, and a *leaf* is a factor z^8 − c. It works in place: a
//! node of `size` registers that begins at register `start` has the number start/size. A polynomial of l registers is
//! determined by the first l leaves, so only those are computed. The cost is about (l/2)·log₂ n butterflies on
//! registers, and does not jump where l passes a power of two.
//!
//! The *split* transform computes other leaves, those of (y^m − 1)(y^n + 1). Unlike the product of the first l leaves,
//! this polynomial is the same for all primes, and so it can serve as a modulus for products over the integers.
//!
//! As everywhere in the kernel, a *register* is eight words.

use super::butterflies::{Butterflies, Octet};
use crate::kernel::simd::limb::LANES;

/// The number of registers that go through all their remaining levels together. Their 16 kB fit a first-level cache. It
/// must be a power of two, so that each such chunk consists of whole nodes.
const CACHED: usize = 256;
const _: () = assert!(CACHED.is_power_of_two());

/// The transforms on any arithmetic. An inverse does not divide by its length; [`Butterflies::normalise`] does.
pub trait TruncatedTransform: Butterflies {
    /// Two levels on each node of `span` registers in `a`, which begins at register `start`.
    #[inline(always)]
    fn two_levels<const FORWARD: bool>(&self, a: &mut [Octet], start: usize, span: usize) {
        let mut rest = a;
        let mut node = start >> span.trailing_zeros();
        while let Some((part, after)) = rest.split_at_mut_checked(span) {
            self.radix4::<FORWARD>(part, node);
            rest = after;
            node += 1;
        }
    }

    /// All levels below the node `a`, which begins at register `start`: depth first where it exceeds the cache.
    #[inline(always)]
    fn subtree<const FORWARD: bool>(&self, a: &mut [Octet], start: usize) {
        let log = a.len().trailing_zeros();
        if FORWARD && log % 2 == 1 {
            self.radix2::<true>(a, start >> log);
        }
        let levels = log / 2;
        let chunk = CACHED.min(1 << (2 * levels));
        let mut at = 0;
        while at < a.len() {
            for level in 0..levels {
                let span = if FORWARD { 1 << (2 * (levels - level)) } else { 4 << (2 * level) };
                let reach = chunk.max(span);
                // A large node is split before its first chunk and joined after its last.
                let border = if FORWARD { at } else { at + chunk };
                if border & (reach - 1) == 0 {
                    let from = at & !(reach - 1);
                    self.two_levels::<FORWARD>(&mut a[from..from + reach], start + from, span);
                }
            }
            at += chunk;
        }
        if !FORWARD && log % 2 == 1 {
            self.radix2::<false>(a, start >> log);
        }
    }

    /// Transforms `filled` registers of coefficients into the first `leaves` leaves.
    #[inline(always)]
    fn forward(&self, a: &mut [Octet], filled: usize, leaves: usize) {
        // A polynomial is its own remainder at every node that is at least as long, so it is copied to the nodes of
        // `span` registers. Those nodes are transformed from the last to the first, which holds the original.
        let span = filled.next_power_of_two();
        a[filled..span].fill([0; LANES]);
        let mut first = (leaves - 1) & !(span - 1);
        loop {
            let copied = if first > 0 { span } else { 0 };
            a.copy_within(..copied, first);
            let mut start = first;
            let mut size = span;
            while start < leaves {
                if start + size <= leaves {
                    self.subtree::<true>(&mut a[start..start + size], start);
                    start += size;
                    if start == first + span {
                        break;
                    }
                } else {
                    // Not all leaves of this node are wanted, so go to its children.
                    self.radix2::<true>(&mut a[start..start + size], start >> size.trailing_zeros());
                    size /= 2;
                }
            }
            if first == 0 {
                break;
            }
            first -= span;
        }
        self.leaves::<true>(&mut a[..leaves], 0);
    }

    /// Recovers `a.len()` times a polynomial of `leaves` registers from its first `leaves` leaves.
    ///
    /// It goes down the nodes that straddle register `leaves`, and up again. In such a node the registers before
    /// register `leaves` hold leaves, and the others hold known coefficients, which at the root are zero. A node's
    /// halves x and x′ and its children u = x + w·x′ and v = x − w·x′ are such that any two give the others. Each level
    /// up doubles the values.
    #[inline(always)]
    fn inverse(&self, a: &mut [Octet], leaves: usize) {
        self.leaves::<false>(&mut a[..leaves], 0);
        a[leaves..].fill([0; LANES]);
        let mut start = 0;
        let mut size = a.len();
        let one_half = self.constant(self.prime() / 2 + 1);
        loop {
            let half = size / 2;
            let known = leaves - start;
            // The node itself, or else its left child, is inverted at once if it has all its leaves.
            let full = if known == size { size } else { half };
            if known >= full {
                self.subtree::<false>(&mut a[start..start + full], start);
            }
            if known == size {
                break;
            }
            let w = self.root(start >> size.trailing_zeros());
            let (left, right) = a[start..start + size].split_at_mut(half);
            if known >= half {
                // Go right, with v = u − 2w·x′. The stored x′ is already the doubled one.
                for (u, x1) in left.iter().zip(right).skip(known - half) {
                    Self::store(self.difference(Self::load(u), self.times(Self::load(x1), w)), x1);
                }
                start += half;
            } else {
                // Go left, with u = x + w·x′, which is halved for the lower level.
                for (x, x1) in left.iter_mut().zip(right).skip(known) {
                    Self::store(self.times(self.sum(Self::load(x), self.times(Self::load(x1), w)), one_half), x);
                }
            }
            size = half;
            if start == leaves {
                break;
            }
        }

        while size < a.len() {
            let from_left = start & size == 0;
            start &= !size;
            size *= 2;
            let part = &mut a[start..start + size];
            let node = start >> size.trailing_zeros();
            if from_left {
                // x = u − w·x′, where u is doubled for the higher level.
                let (left, right) = part.split_at_mut(size / 2);
                for (u, x1) in left.iter_mut().zip(right) {
                    let doubled = self.sum(Self::load(u), Self::load(u));
                    Self::store(self.difference(doubled, self.times(Self::load(x1), self.root(node))), u);
                }
            } else {
                self.radix2::<false>(part, node);
            }
        }
    }

    /// Transforms `filled` registers into the leaves of y^m − 1 and of y^n + 1, where n is half the length of `a`, and
    /// m divides n.
    #[inline(always)]
    fn forward_split(&self, a: &mut [Octet], filled: usize, m: usize) {
        let n = a.len() / 2;
        let one = self.constant(1);
        a[filled..n + m].fill([0; LANES]);

        // The remainders modulo y^n − 1 on the left, and modulo y^n + 1 on the right.
        let (left, right) = a.split_at_mut(n);
        right[m..].copy_from_slice(&left[m..]);
        for (x, x1) in left.iter_mut().zip(&mut right[..m]) {
            let low = Self::load(x);
            let high = self.times(Self::load(x1), one);
            Self::store(self.sum(low, high), x);
            Self::store(self.difference(low, high), x1);
        }

        // The left one modulo y^m − 1.
        let (first, others) = left.split_at_mut(m);
        for other in others.chunks(m) {
            for (x, x1) in first.iter_mut().zip(other) {
                Self::store(self.sum(Self::load(x), Self::load(x1)), x);
            }
        }
        for (node, start) in [(first, 0), (right, n)] {
            self.subtree::<true>(node, start);
            self.leaves::<true>(node, start);
        }
    }

    /// The inverse of [`TruncatedTransform::forward_split`], times `a.len()`.
    ///
    /// With the remainders u modulo y^n + 1 and v modulo y^m − 1, the polynomial is u + (y^n + 1)·s for s = (v − u)/2
    /// mod y^m − 1.
    #[inline(always)]
    fn inverse_split(&self, a: &mut [Octet], m: usize) {
        let n = a.len() / 2;
        let (left, right) = a.split_at_mut(n);
        for (node, start) in [(&mut left[..m], 0), (&mut *right, n)] {
            self.leaves::<false>(node, start);
            self.subtree::<false>(node, start);
        }

        // The two sides now hold m·v and n·u, and 2n·s = (n/m)·(m·v) − n·u.
        let ratio = self.constant((n / m) as u64);
        for i in 0..m {
            let mut s = self.times(Self::load(&left[i]), ratio);
            for k in (i..n).step_by(m) {
                let u = Self::load(&right[k]);
                Self::store(self.sum(u, u), &mut left[k]);
                s = self.difference(s, u);
            }
            Self::store(self.sum(Self::load(&left[i]), s), &mut left[i]);
            Self::store(s, &mut right[i]);
        }
    }
}

impl<F: Butterflies> TruncatedTransform for F {}
