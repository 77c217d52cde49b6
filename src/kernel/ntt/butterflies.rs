//! The truncated number-theoretic transform modulo one prime, over any arithmetic of the residues.
//!
//! A register of eight coefficients is one digit in y = z^8. The transform splits y^n − c into
//! y^(n/2) − w and y^(n/2) + w down to the leaves z^8 − c, so no butterfly here crosses lanes.
//! Only the first `leaves` leaves are computed (van der Hoeven).

use crate::kernel::vector::packed::{LANES, Planes};

/// One register in memory.
pub type Block = [u64; LANES];

/// Registers that fit in the first-level cache.
const CACHED: usize = 256;

/// Primes that are converted together, sharing their loads.
pub const GROUP: usize = 4;

/// Arithmetic modulo one transform prime, on registers whose words only it can read.
pub trait Butterflies: Copy {
    type Register: Copy;
    /// A constant, ready to multiply by.
    type Root: Copy;

    /// For transforms of up to `size` registers.
    fn new(prime: usize, size: usize) -> Self;
    fn prime(&self) -> u64;
    fn load(words: &[u64]) -> Self::Register;
    fn store(x: Self::Register, words: &mut [u64]);
    fn root(&self, node: usize) -> Self::Root;
    fn constant(&self, residue: u64) -> Self::Root;
    fn times(&self, x: Self::Register, w: Self::Root) -> Self::Register;
    fn sum(&self, x: Self::Register, y: Self::Register) -> Self::Register;
    fn difference(&self, x: Self::Register, y: Self::Register) -> Self::Register;
    /// One level of butterflies on a node.
    fn radix2<const DOWN: bool>(&self, a: &mut [Block], node: usize);
    /// Two levels of butterflies on a node.
    fn radix4<const DOWN: bool>(&self, a: &mut [Block], node: usize);
    /// Brings the leaves from `first` on into the form that [`Butterflies::multiply`] takes, or back from the one that it gives.
    fn leaves<const DOWN: bool>(&self, a: &mut [Block], first: usize);
    /// Sets `out` to the sum of the leafwise products of some pairs, of which there is at least one, from leaf `first` on.
    fn multiply(&self, out: &mut [Block], pairs: &[[&[Block]; 2]], first: usize);
    /// The form in which [`Butterflies::residues`] wants a power of the radix modulo q.
    fn radix_entry(power: u64, q: u64) -> u64;
    /// Writes one register of numbers modulo `G` primes from `first` on, into rows of `out`. Row l of the table has
    /// the entries for 2^(52·l).
    fn residues<const G: usize>(x: Planes, table: Planes, first: usize, out: &mut [u64], stride: usize);
    /// Takes numbers below 2^51 as they are.
    fn admit(words: &[u64], out: &mut [u64]);
    /// Turns the output of an inverse transform of `size` registers into the words `scale`·x in [0, q).
    fn normalise(&self, scale: u64, size: usize, row: &mut [u64]);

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

    /// Transforms `filled` registers of coefficients into `leaves` leaves.
    #[inline(always)]
    fn forward(&self, a: &mut [Block], filled: usize, leaves: usize) {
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
        self.leaves::<true>(&mut a[..leaves], 0);
    }

    /// Transforms `filled` registers into the leaves of y^m − 1 and of y^n + 1, where n is half of `a` and m divides it.
    #[inline(always)]
    fn forward_split(&self, a: &mut [Block], filled: usize, m: usize) {
        let (n, one) = (a.len() / 2, self.constant(1));
        a[filled..n + m].fill([0; LANES]);
        let (left, right) = a.split_at_mut(n);
        right[m..].copy_from_slice(&left[m..]);
        for (x, y) in left.iter_mut().zip(&mut right[..m]) {
            let (low, high) = (Self::load(x), self.times(Self::load(y), one));
            Self::store(self.sum(low, high), x);
            Self::store(self.difference(low, high), y);
        }
        let (first, others) = left.split_at_mut(m);
        for other in others.chunks(m) {
            for (x, y) in first.iter_mut().zip(other) {
                Self::store(self.sum(Self::load(x), Self::load(y)), x);
            }
        }
        for (run, start) in [(first, 0), (right, n)] {
            self.whole::<true>(run, start);
            self.leaves::<true>(run, start);
        }
    }

    /// The inverse of [`Butterflies::forward_split`], times `a.len()`.
    ///
    /// With the remainders u modulo y^n + 1 and v modulo y^m − 1, it is u + (y^n + 1)·w for w = (v − u)/2 mod y^m − 1.
    #[inline(always)]
    fn inverse_split(&self, a: &mut [Block], m: usize) {
        let n = a.len() / 2;
        let (left, right) = a.split_at_mut(n);
        for (run, start) in [(&mut left[..m], 0), (&mut *right, n)] {
            self.leaves::<false>(run, start);
            self.whole::<false>(run, start);
        }
        let ratio = self.constant((n / m) as u64);
        for i in 0..m {
            let mut w = self.times(Self::load(&left[i]), ratio);
            for k in (i..n).step_by(m) {
                let u = Self::load(&right[k]);
                Self::store(self.sum(u, u), &mut left[k]);
                w = self.difference(w, u);
            }
            Self::store(self.sum(Self::load(&left[i]), w), &mut left[i]);
            Self::store(w, &mut right[i]);
        }
    }

    /// Recovers `a.len()` times a polynomial of `leaves` registers from its first `leaves` leaves.
    #[inline(always)]
    fn inverse(&self, a: &mut [Block], leaves: usize) {
        self.leaves::<false>(&mut a[..leaves], 0);
        // Going down, a node holds leaves before register `leaves` and known coefficients after it.
        a[leaves..].fill([0; LANES]);
        let (mut start, mut size) = (0, a.len());
        let half_of_one = self.constant(self.prime() / 2 + 1);
        loop {
            let (half, known) = (size / 2, leaves - start);
            let done = if known == size { size } else { half };
            if known >= done {
                self.whole::<false>(&mut a[start..start + done], start);
            }
            if known == size {
                break;
            }
            let w = self.root(start >> size.trailing_zeros());
            let (left, right) = a[start..start + size].split_at_mut(half);
            if known >= half {
                for (x, y) in left.iter().zip(right).skip(known - half) {
                    Self::store(self.difference(Self::load(x), self.times(Self::load(y), w)), y);
                }
                start += half;
            } else {
                for (x, y) in left.iter_mut().zip(right).skip(known) {
                    Self::store(self.times(self.sum(Self::load(x), self.times(Self::load(y), w)), half_of_one), x);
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
                    let doubled = self.sum(Self::load(x), Self::load(x));
                    Self::store(self.difference(doubled, self.times(Self::load(y), self.root(node))), x);
                }
            } else {
                self.radix2::<false>(part, node);
            }
        }
    }
}
