//! The carry-less product of two words of 64 bits, which is their product as polynomials over GF(2) with a bit for each
//! coefficient.
//!
//! x86-64 and AArch64 may have an instruction for it. `binary.rs` writes each loop once, and `with_carryless!` compiles
//! it both with the instruction and without.

/// The product on any processor. It makes a table of a times each polynomial of degree below 4, and then reads b four
/// bits at a time.
pub fn by_table(a: u64, b: u64) -> u128 {
    let mut multiples = [0u128; 16];
    for i in 1..16 {
        let constant_term = if i % 2 == 1 { u128::from(a) } else { 0 };
        multiples[i] = (multiples[i / 2] << 1) ^ constant_term;
    }
    let mut product = 0;
    for i in 0..16 {
        let digit = (b >> (4 * i)) as usize & 15;
        product ^= multiples[digit] << (4 * i);
    }
    product
}

/// The product by the instruction `PCLMULQDQ`.
#[cfg(target_arch = "x86_64")]
#[inline]
#[target_feature(enable = "pclmulqdq")]
pub fn by_instruction(a: u64, b: u64) -> u128 {
    use std::arch::x86_64::*;
    let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
    let low = _mm_cvtsi128_si64(product) as u64;
    let high = _mm_cvtsi128_si64(_mm_srli_si128::<8>(product)) as u64;
    u128::from(high) << 64 | u128::from(low)
}

/// The product by the instruction `PMULL`, which comes with the instructions for AES.
#[cfg(target_arch = "aarch64")]
#[inline]
#[target_feature(enable = "aes")]
pub fn by_instruction(a: u64, b: u64) -> u128 {
    std::arch::aarch64::vmull_p64(a, b)
}

/// Defines a function in whose body `$product` names the carry-less product. The body is compiled once with the
/// instruction and once with the table, and the function chooses between them at run time.
macro_rules! with_carryless {
    (fn $name:ident($($arg:ident: $type:ty),*) $(-> $out:ty)? = |$product:ident| $body:expr) => {
        #[inline]
        fn $name($($arg: $type),*) $(-> $out)? {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            {
                #[cfg_attr(target_arch = "x86_64", target_feature(enable = "pclmulqdq"))]
                #[cfg_attr(target_arch = "aarch64", target_feature(enable = "aes"))]
                fn fast($($arg: $type),*) $(-> $out)? {
                    let $product = |a, b| $crate::kernel::field::carryless::by_instruction(a, b);
                    $body
                }
                if $crate::kernel::simd::isa::Isa::current().has_carryless() {
                    // SAFETY: the processor has the instruction.
                    return unsafe { fast($($arg),*) };
                }
            }
            #[inline(never)]
            fn slow($($arg: $type),*) $(-> $out)? {
                let $product = $crate::kernel::field::carryless::by_table;
                $body
            }
            slow($($arg),*)
        }
    };
}
