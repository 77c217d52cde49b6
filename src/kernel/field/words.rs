//! Short lists of words, in which elements of finite fields are stored without an allocation.

use smallvec::SmallVec;

/// The words that an element may take without an allocation. Nine hold the fields of 521 and of 571 bits.
pub const MAX_WORDS: usize = 9;

/// Any number of words, lowest first, which are on the stack if they are few.
pub type SmallWords = SmallVec<[u64; MAX_WORDS]>;

/// `len` words that are zero.
#[inline(always)]
pub fn zeros<const N: usize>(len: usize) -> SmallVec<[u64; N]> {
    if len <= N { SmallVec::from_buf_and_len([0; N], len) } else { SmallVec::from_vec(vec![0; len]) }
}

/// Evaluates `$body` with `$len` as a constant if it is small, so that the loops that are inlined into the body are
/// unrolled.
macro_rules! with_length {
    ($len:expr, |$name:ident| $body:expr) => {
        with_length!($len, |$name| $body, 1 2 3 4 5 6 7 8)
    };
    ($len:expr, |$name:ident| $body:expr, $($small:literal)*) => {
        match $len {
            $($small => {
                let $name = $small;
                $body
            })*
            $name => $body,
        }
    };
}
