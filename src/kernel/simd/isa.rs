//! The choice of instructions at run time, and the macro `dispatch!` that acts on it.
//!
//! The choice is made once: the fastest set that the processor has, unless the variable `AGM_ISA` names another. The
//! choice must not change afterwards, because tables hold their factors in the form that the set multiplies
//! ([`Isa::factor`]).
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.

use std::sync::OnceLock;

/// A set of instructions that the kernels are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isa {
    /// The code of `Ifma` on models of its instructions.
    #[cfg(test)]
    Model,
    /// Portable code that multiplies only integers.
    Integer,
    /// Portable code on doubles, for any processor with fused multiply-add.
    Portable,
    /// AVX2, on doubles.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// AVX-512, with its multiplier of 52 bits.
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

#[cfg(test)]
thread_local! {
    /// Lets a test run each supported set in turn.
    pub static FORCED: std::cell::Cell<Option<Isa>> = const { std::cell::Cell::new(None) };
}

/// Whether the processor has fused multiply-add. On x86 this also requires the carry-less product, which is an older
/// instruction.
fn has_fused_products() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("fma") && is_x86_feature_detected!("pclmulqdq");
    #[cfg(not(target_arch = "x86_64"))]
    cfg!(any(target_arch = "aarch64", target_arch = "powerpc64", target_arch = "s390x", target_arch = "loongarch64"))
}

impl Isa {
    /// The sets that this processor has, slowest first.
    pub fn supported() -> Vec<Isa> {
        let mut sets = vec![Isa::Integer];
        #[cfg(test)]
        sets.insert(0, Isa::Model);
        if has_fused_products() {
            sets.push(Isa::Portable);
        }
        #[cfg(target_arch = "x86_64")]
        if has_fused_products() && is_x86_feature_detected!("avx2") {
            sets.push(Isa::Avx2);
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma") {
                sets.push(Isa::Ifma);
            }
        }
        sets
    }

    /// The name in `AGM_ISA`.
    fn name(&self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether products are taken in doubles.
    pub fn has_doubles(self) -> bool {
        match self {
            Isa::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => true,
            _ => false,
        }
    }

    /// Whether carry-less products are taken by an instruction.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    #[inline]
    pub fn has_carryless(self) -> bool {
        #[cfg(target_arch = "aarch64")]
        if !std::arch::is_aarch64_feature_detected!("aes") {
            return false;
        }
        #[cfg(test)]
        if self == Isa::Model {
            return false;
        }
        self != Isa::Integer
    }

    /// A limb in the form in which tables store their factors: the bits of a double if products are taken in doubles,
    /// and otherwise the limb itself. It is `Lanes::factor` for one word.
    #[inline]
    pub fn factor(self, limb: u64) -> u64 {
        if self.has_doubles() { (limb as i64 as f64).to_bits() } else { limb }
    }

    /// The fastest supported set, or the supported one that `AGM_ISA` names.
    #[inline]
    pub fn current() -> Isa {
        #[cfg(test)]
        if let Some(isa) = FORCED.get() {
            return isa;
        }
        static CHOSEN: OnceLock<Isa> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let wanted = wanted();
            let supported = Isa::supported();
            let named = supported.iter().find(|isa| isa.name() == wanted);
            named.or(supported.last()).copied().unwrap_or(Isa::Integer)
        })
    }
}

/// The name that `AGM_ISA` asks for. On a processor without fused multiply-add, `portable` means `integer`.
fn wanted() -> String {
    let name = std::env::var_os("AGM_ISA").unwrap_or_default().to_string_lossy().to_lowercase();
    if name == Isa::Portable.name() && !has_fused_products() { Isa::Integer.name() } else { name }
}

/// The name of the set of instructions in use.
pub fn isa_name() -> String {
    Isa::current().name()
}

/// Fails if `AGM_ISA` is set, and names no set of instructions that this processor has.
pub fn check_isa() -> Result<(), String> {
    let wanted = wanted();
    let names: Vec<_> = Isa::supported().iter().map(Isa::name).collect();
    if wanted.is_empty() || names.contains(&wanted) {
        return Ok(());
    }
    Err(format!("AGM_ISA is {wanted:?}, and this processor has {}", names.join(", ")))
}

/// Defines `$name` to call `$generic::<V>` with the best lanes that the processor has.
///
/// `$generic` and all that it calls must be `#[inline(always)]` and free of closures over lanes,
/// or they are compiled without the instructions.
macro_rules! dispatch {
    ($vis:vis fn $name:ident = $generic:ident$(<$constant:literal>)?($($arg:ident: $type:ty),* $(,)?)) => {
        $vis fn $name($($arg: $type),*) {
            use $crate::kernel::simd::isa::Isa;
            use $crate::kernel::simd::portable::{Fused, Integral, Portable};
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn avx2($($arg: $type),*) {
                $generic::<$crate::kernel::simd::avx2::Avx2 $(, $constant)?>($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,avx512f,avx512ifma")]
            fn ifma($($arg: $type),*) {
                $generic::<$crate::kernel::simd::ifma::Ifma $(, $constant)?>($($arg),*)
            }
            #[inline(never)]
            #[cfg_attr(target_arch = "x86_64", target_feature(enable = "fma"))]
            unsafe fn portable($($arg: $type),*) {
                $generic::<Portable<Fused> $(, $constant)?>($($arg),*)
            }
            #[inline(never)]
            fn integer($($arg: $type),*) {
                $generic::<Portable<Integral> $(, $constant)?>($($arg),*)
            }
            #[cfg(test)]
            #[inline(never)]
            fn model($($arg: $type),*) {
                $generic::<$crate::kernel::simd::ifma_model::Ifma $(, $constant)?>($($arg),*)
            }
            match Isa::current() {
                #[cfg(test)]
                Isa::Model => model($($arg),*),
                Isa::Integer => integer($($arg),*),
                // SAFETY: `Isa::current` gives only sets that the processor has.
                Isa::Portable => unsafe { portable($($arg),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Isa::Avx2 => unsafe { avx2($($arg),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Isa::Ifma => unsafe { ifma($($arg),*) },
            }
        }
    };
}
