//! The precisions through which Newton's method passes.

/// The precisions 1, …, ⌈top/4⌉, ⌈top/2⌉, `top`.
///
/// Each precision is at most twice the one before, so one step of a quadratic method reaches it. The precisions are
/// found by halving from the top, so that no step computes digits that the next step does not need.
pub fn newton_precisions(top: u32) -> Vec<u32> {
    let mut precisions = vec![top];
    let mut digits = top;
    while digits > 1 {
        digits = digits.div_ceil(2);
        precisions.push(digits);
    }
    precisions.reverse();
    precisions
}
