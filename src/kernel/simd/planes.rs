//! A borrowed table of words, which is how the vector loops take their arguments.
//!
//! Most often row l holds limb l of many numbers, so that one load reads the same limb of eight of them.
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.

use super::limb::LANES;

/// The words of each row that are transposed together: eight cache lines.
pub const TILE: usize = 8 * LANES;

/// `count` rows of words, which begin `stride` words apart.
#[derive(Clone, Copy)]
pub struct Planes<'a> {
    pub words: &'a [u64],
    pub stride: usize,
    pub count: usize,
}

impl Planes<'_> {
    /// Copies `columns` words of each row, so that for each group of eight columns the rows follow one another. Long
    /// sums then read memory in order, and not one line from each of many pages.
    #[inline(always)]
    pub fn transpose(self, columns: usize, out: &mut [u64]) {
        for tile in (0..columns).step_by(TILE) {
            for row in 0..self.count {
                for column in (tile..columns.min(tile + TILE)).step_by(LANES) {
                    let line = &self.words[row * self.stride + column..][..LANES];
                    out[column * self.count + row * LANES..][..LANES].copy_from_slice(line);
                }
            }
        }
    }

    /// The same rows without their first `columns` words.
    #[inline(always)]
    pub fn skip(self, columns: usize) -> Self {
        Planes { words: &self.words[columns..], ..self }
    }
}
