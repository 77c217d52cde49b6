//! Eight 64-bit lanes with 52-bit multiplication, and the run-time choice of instructions.

use std::sync::OnceLock;

/// Coefficients in a vector register.
pub const LANES: usize = 8;
/// Bits in a limb: the width of the IFMA multiplier.
pub const LIMB: u32 = 52;
/// The bits of one limb.
pub const MASK: u64 = (1 << LIMB) - 1;

/// Wrapping operations on eight words at once.
pub trait Lanes: Copy {
    fn splat(word: u64) -> Self;
    /// Reads the first eight words.
    fn load(words: &[u64]) -> Self;
    /// Writes the first eight words.
    fn store(self, words: &mut [u64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// The bits above the low limb.
    fn carry(self) -> Self;
    /// Subtracts `bound` from the lanes that reach it. Both are below 2^63.
    fn below(self, bound: Self) -> Self;
    /// Adds the low limb of the product of the low limbs of `a` and `b`.
    fn add_low(self, a: Self, b: Self) -> Self;
    /// Adds the high limb of the product of the low limbs of `a` and `b`.
    fn add_high(self, a: Self, b: Self) -> Self;

    /// Lanes `START..START + 8` of `self` followed by `next`.
    #[inline(always)]
    fn window<const START: i32>(self, next: Self) -> Self {
        let mut both = [0; 2 * LANES];
        self.store(&mut both);
        next.store(&mut both[LANES..]);
        Self::load(&both[START as usize..])
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    /// The low limb.
    #[inline(always)]
    fn limb(self) -> Self {
        self.and(Self::splat(MASK))
    }
}

/// Lanes in ordinary registers, for any processor.
#[derive(Clone, Copy)]
pub struct Portable([u64; LANES]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|i| f(self.0[i], other.0[i])))
    }
}

impl Lanes for Portable {
    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([word; LANES])
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let mut lanes = [0; LANES];
        lanes.copy_from_slice(&words[..LANES]);
        Self(lanes)
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[..LANES].copy_from_slice(&self.0);
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_sub)
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
    #[inline(always)]
    fn carry(self) -> Self {
        self.zip(self, |a, _| a >> LIMB)
    }
    #[inline(always)]
    fn below(self, bound: Self) -> Self {
        self.zip(bound, |a, b| a.min(a.wrapping_sub(b)))
    }
    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        self.add(a.zip(b, |a, b| a.wrapping_mul(b) & MASK))
    }
    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        let high = |a, b| ((u128::from(a << 12) * u128::from(b & MASK)) >> 64) as u64;
        self.add(a.zip(b, high))
    }
}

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
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("pclmulqdq") {
            sets.push(Isa::Avx2);
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma") {
                sets.push(Isa::Ifma);
            }
        }
        sets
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
    ($vis:vis fn $name:ident = $generic:ident($($arg:ident: $type:ty),* $(,)?)) => {
        $vis fn $name($($arg: $type),*) {
            use $crate::kernel::lanes::{Isa, Portable};
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2")]
            fn avx2($($arg: $type),*) {
                $generic::<$crate::kernel::x86::Avx2>($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,avx512f,avx512ifma")]
            fn ifma($($arg: $type),*) {
                $generic::<$crate::kernel::x86::Ifma>($($arg),*)
            }
            #[inline(never)]
            fn portable($($arg: $type),*) {
                $generic::<Portable>($($arg),*)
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
