//! Tests that compare each tuned kernel with plain integer arithmetic, on every instruction set that is present and on
//! the model of IFMA.

mod fields;
mod misuse;
mod products;
mod vectors;

use super::*;
use crate::kernel::simd::isa::{FORCED, Isa};
use rug::Integer;
use rug::ops::Pow;

/// Runs a test once with each instruction set that this processor supports.
fn on_every_isa(test: impl Fn()) {
    for isa in Isa::supported() {
        FORCED.set(Some(isa));
        crate::runtime::parallel::KEEPS_ITS_WORK.set(true);
        test();
    }
}

/// Moduli on both sides of each change of width or method.
fn moduli() -> Vec<Modulus> {
    let odd = [1, 12, 32, 33, 65, 66, 98, 99, 200, 500].map(|e| Integer::from(3).pow(e));
    let even = [1, 21, 51, 52, 53, 104, 300].map(|e| Integer::from(1) << e);
    let full = [26, 50, 51, 52, 104].map(|e| (Integer::from(1) << e) - 1);
    odd.into_iter().chain(even).chain(full).map(Modulus::new).collect()
}

/// Scattered residues for an odd seed, and N − 1 throughout for an even one.
fn entries(n: &Modulus, len: usize, seed: u32) -> Vec<Integer> {
    let step = n.value().clone() * 618_033_989u32 / 1_000_000_007u32 + seed;
    let next = |x: &Integer| Some(n.residue(x.clone() * &step + 1));
    match seed % 2 {
        0 => vec![n.value().clone() - 1; len],
        _ => std::iter::successors(next(&step), next).take(len).collect(),
    }
}

/// The product of two polynomials over the integers.
fn schoolbook(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::new(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| product[i + j] += x * y);
    }
    product
}

fn pack(n: &Modulus, values: &[Integer]) -> Packed {
    n.pack(values.len(), values.iter().cloned())
}
