//! What the transform of `truncated.rs` asks of the arithmetic modulo one prime q.
//!
//! A polynomial in z is read as a polynomial in y = z^8, each of whose coefficients is one register of eight
//! coefficients in z. The factors of y^n − 1 form a binary tree. The nodes of each level are numbered from 0, and node
//! i, which is y^(2m) − w², has the children 2i and 2i + 1, which are y^m − w and y^m + w. Here w is root i of the
//! table in `primes.rs`. The *leaves* are the factors z^8 − c.
//!
//! A *butterfly* takes a remainder x + y^m·x′ at a node to those at its children, or back:
//!
//! ```text
//! forward:   (x, x′) ↦ (x + w·x′, x − w·x′)
//! inverse:   (u, v)  ↦ (u + v, (v − u)·(−1/w)) = (2x, 2x′)
//! ```
//!
//! No butterfly above the leaves crosses lanes. `shoup.rs` and `doubles.rs` are the two implementations, and each
//! states how far it lets a residue exceed q.
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.

use crate::kernel::simd::limb::LANES;
use crate::kernel::simd::planes::Planes;

/// One register in memory.
pub type Octet = [u64; LANES];

/// Arithmetic modulo one transform prime, on registers whose representation of a residue is private to the
/// implementation.
pub trait Butterflies: Copy {
    /// Eight residues.
    type Register: Copy;
    /// A constant, ready to multiply by.
    type Root: Copy;

    /// Modulo the prime with this index, for transforms of up to `size` registers.
    fn new(prime: usize, size: usize) -> Self;
    /// The prime q.
    fn prime(&self) -> u64;
    fn load(words: &[u64]) -> Self::Register;
    fn store(x: Self::Register, words: &mut [u64]);

    /// The w of a node.
    fn root(&self, node: usize) -> Self::Root;
    /// Prepares any residue in [0, q) as a constant to multiply by.
    fn constant(&self, residue: u64) -> Self::Root;
    /// x·w.
    fn times(&self, x: Self::Register, w: Self::Root) -> Self::Register;
    /// x + y.
    fn sum(&self, x: Self::Register, y: Self::Register) -> Self::Register;
    /// x − y.
    fn difference(&self, x: Self::Register, y: Self::Register) -> Self::Register;

    /// One level of butterflies, between a node and its children.
    fn radix2<const FORWARD: bool>(&self, a: &mut [Octet], node: usize);
    /// Two levels of butterflies, between a node and its grandchildren.
    fn radix4<const FORWARD: bool>(&self, a: &mut [Octet], node: usize);
    /// Brings the leaves from `first` on into the form that [`Butterflies::multiply`] takes, or, if not `FORWARD`, back
    /// from the form that `multiply` returns.
    fn leaves<const FORWARD: bool>(&self, a: &mut [Octet], first: usize);
    /// Sets `out` to the sum of the leafwise products of one or more pairs, from leaf `first` on.
    fn multiply(&self, out: &mut [Octet], pairs: &[[&[Octet]; 2]], first: usize);

    /// The form in which [`Butterflies::residues`] wants a power of 2^52 modulo q.
    fn radix_entry(power: u64, q: u64) -> u64;
    /// Writes one register of numbers modulo `G` primes from `first` on, into rows of `out`. Row l of `x` has their
    /// limbs l, and row l of the table has the entries for 2^(52·l).
    fn residues<const G: usize>(x: Planes, table: Planes, first: usize, out: &mut [u64], stride: usize);
    /// Takes numbers below 2^51 as residues, with no reduction.
    fn small_residues(words: &[u64], out: &mut [u64]);
    /// Turns the output of an inverse transform of `size` registers into the words `scale`·x in [0, q).
    fn normalise(&self, scale: u64, size: usize, row: &mut [u64]);
}
