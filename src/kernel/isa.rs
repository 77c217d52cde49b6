//! The run-time choice of instructions.

use std::sync::OnceLock;

/// A set of instructions that the kernels are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

#[cfg(test)]
thread_local! {
    /// Lets a test run each supported set in turn.
    pub static FORCED: std::cell::Cell<Option<Isa>> = const { std::cell::Cell::new(None) };
}

impl Isa {
    /// The sets that this processor has, slowest first.
    pub fn supported() -> Vec<Isa> {
        #[allow(unused_mut)]
        let mut sets = vec![Isa::Portable];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("pclmulqdq")
        {
            sets.push(Isa::Avx2);
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma") {
                sets.push(Isa::Ifma);
            }
        }
        sets
    }

    /// Whether products are taken in doubles.
    pub fn has_doubles(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => true,
            _ => false,
        }
    }

    /// A limb as a table of factors holds it.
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
            let wanted = std::env::var("AGM_ISA").unwrap_or_default();
            let named = |isa: &Isa| format!("{isa:?}").eq_ignore_ascii_case(&wanted);
            let best = Isa::supported().into_iter().max_by_key(named);
            best.unwrap_or(Isa::Portable)
        })
    }
}

/// Fails if `AGM_ISA` is set, and names no set of instructions that this processor has.
pub fn check_isa() -> Result<(), String> {
    let names: Vec<_> = Isa::supported().iter().map(|isa| format!("{isa:?}").to_lowercase()).collect();
    match std::env::var_os("AGM_ISA").map(|wanted| wanted.to_string_lossy().to_lowercase()) {
        Some(wanted) if !wanted.is_empty() && !names.contains(&wanted) => {
            Err(format!("AGM_ISA is {wanted:?}, and this processor has {}", names.join(", ")))
        }
        _ => Ok(()),
    }
}

/// Defines `$name` to call `$generic::<V>` with the best lanes that the processor has.
///
/// `$generic` and all that it calls must be `#[inline(always)]` and free of closures over lanes,
/// or they are compiled without the instructions.
macro_rules! dispatch {
    ($vis:vis fn $name:ident = $generic:ident$(<$constant:literal>)?($($arg:ident: $type:ty),* $(,)?)) => {
        $vis fn $name($($arg: $type),*) {
            use $crate::kernel::{isa::Isa, portable::Portable};
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn avx2($($arg: $type),*) {
                $generic::<$crate::kernel::x86::Avx2 $(, $constant)?>($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,avx512f,avx512ifma")]
            fn ifma($($arg: $type),*) {
                $generic::<$crate::kernel::x86::Ifma $(, $constant)?>($($arg),*)
            }
            #[inline(never)]
            fn portable($($arg: $type),*) {
                $generic::<Portable $(, $constant)?>($($arg),*)
            }
            match Isa::current() {
                Isa::Portable => portable($($arg),*),
                // SAFETY: `Isa::current` gives only sets that the processor has.
                #[cfg(target_arch = "x86_64")]
                Isa::Avx2 => unsafe { avx2($($arg),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Isa::Ifma => unsafe { ifma($($arg),*) },
            }
        }
    };
}
