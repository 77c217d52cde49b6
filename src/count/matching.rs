//! Finding equal and opposite points in two long lists, for `bsgs.rs` and `sea/search.rs`.
//!
//! A list keeps 16 bytes of hashes for each point, whatever the field. P and −P share the hash of x, so one entry
//! stands for both, and a table needs only half of the baby steps.

use crate::algebra::Field;
use crate::curve::{Affine, Curve, Point};
use crate::error::Result;
use crate::runtime::watch;

/// The hash table has at least this many slots for each entry, so that probes are short and always end.
const SLOTS_PER_ENTRY: usize = 3;
const _: () = assert!(SLOTS_PER_ENTRY > 1);

/// The number of points of a progression that one task computes. A task begins with a multiple of the step, which costs
/// fewer than a hundred sums.
const POINTS_PER_TASK: usize = 1 << 13;

/// The hashes of a point. Two points that agree in the 96 bits of `x` and `y` are taken to be equal.
#[derive(Clone, Copy)]
pub struct PointHash {
    pub x: u64,
    y: u32,
    negative_y: u32,
}

impl PointHash {
    /// The hashes that stand for the point at infinity.
    const ZERO: Self = Self { x: u64::MAX, y: 0, negative_y: 0 };

    /// The hashes of x, of y, and of the y of −P.
    #[inline]
    pub fn new<F: Field>(curve: &Curve<F>, point: &Point<F>) -> Self {
        let k = &curve.ring;
        let Some(Affine { x, y }) = point else { return Self::ZERO };
        let negative_y = curve.negative_y(x, y);
        Self { x: k.fingerprint(x), y: k.fingerprint(y) as u32, negative_y: k.fingerprint(&negative_y) as u32 }
    }

    #[inline]
    fn equals(self, other: Self) -> bool {
        self.x == other.x && self.y == other.y
    }

    #[inline]
    fn is_negative_of(self, other: Self) -> bool {
        self.x == other.x && self.y == other.negative_y
    }

    /// The s among 1 and −1 for which this point is s times the other.
    pub fn signs(self, other: Self) -> impl Iterator<Item = i64> {
        let plus = self.equals(other).then_some(1);
        let minus = self.is_negative_of(other).then_some(-1);
        plus.into_iter().chain(minus)
    }
}

/// The hashes of start + i·step for i below `count`, on all cores if they are many.
pub fn progression<F: Field>(
    curve: &Curve<F>,
    start: &Point<F>,
    step: &Point<F>,
    count: usize,
) -> Result<Vec<PointHash>> {
    let part = |start: &Point<F>, count: usize| -> Result<Vec<PointHash>> {
        let mut hashes = Vec::with_capacity(count);
        curve.visit_progression(start, step, count, |point| hashes.push(PointHash::new(curve, point)))?;
        Ok(hashes)
    };
    if count <= POINTS_PER_TASK {
        return part(start, count);
    }
    let firsts: Vec<_> = (0..count).step_by(POINTS_PER_TASK).collect();
    let parts = watch::map(&firsts, |&first| {
        watch::progress(first, count)?;
        let start = curve.add(start, &curve.multiple(&first.into(), step)?)?;
        part(&start, POINTS_PER_TASK.min(count - first))
    });
    Ok(parts.into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// The multiples j·P from j = 0 on, up to sign, in a hash table with linear probing.
pub struct BabySteps {
    multiples: Vec<PointHash>,
    /// A slot holds j + 1 for the multiple j·P, or zero if it is empty. There are fewer than 2^21 multiples in the
    /// largest field of `bsgs.rs`, so j + 1 fits.
    slots: Vec<u32>,
    order: Option<i64>,
}

impl BabySteps {
    /// The table of the multiples, up to the first that is ± an earlier one.
    pub fn new(multiples: Vec<PointHash>) -> Self {
        let slots = vec![0; (SLOTS_PER_ENTRY * multiples.len()).next_power_of_two()];
        let mut table = Self { multiples, slots, order: None };
        for (j, &multiple) in table.multiples.iter().enumerate() {
            let slot = table.slot(multiple);
            if let Some(earlier) = table.entry(slot) {
                // The first repetition is j·P = −earlier·P, so the order of P is earlier + j.
                table.order = Some((earlier + j) as i64);
                break;
            }
            table.slots[slot] = j as u32 + 1;
        }
        table
    }

    /// The order of P, if it is so small that the table holds all multiples.
    pub fn order(&self) -> Option<i64> {
        self.order
    }

    /// The integers j, of either sign and with |j| in the table, for which the point is j·P.
    #[inline]
    pub fn logarithms(&self, point: PointHash) -> impl Iterator<Item = i64> {
        let entry = self.entry(self.slot(point));
        entry.into_iter().flat_map(move |j| point.signs(self.multiples[j]).map(move |sign| sign * j as i64))
    }

    /// The j in a slot.
    #[inline]
    fn entry(&self, slot: usize) -> Option<usize> {
        (self.slots[slot] as usize).checked_sub(1)
    }

    /// The slot that holds a point or its negative, or else the empty one for it.
    #[inline]
    fn slot(&self, point: PointHash) -> usize {
        // The number of slots is a power of two, so the mask reduces modulo it.
        let mask = self.slots.len() - 1;
        let mut slot = (point.x >> 32) as usize & mask;
        while let Some(j) = self.entry(slot) {
            if point.equals(self.multiples[j]) || point.is_negative_of(self.multiples[j]) {
                break;
            }
            slot = (slot + 1) & mask;
        }
        slot
    }
}
