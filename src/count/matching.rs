//! Finding equal and opposite points in two long lists.

use crate::algebra::Field;
use crate::curve::Affine;
use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::runtime::watch;

/// The points of a walk that one task takes.
const SHARE: usize = 1 << 13;

/// The hashes of a point's x, of its y and of its negative's y. Two points share 96 bits of them only if they are equal.
#[derive(Clone, Copy)]
pub struct Print {
    pub x: u64,
    y: [u32; 2],
}

impl Print {
    #[inline]
    pub fn new<F: Field>(curve: &Curve<F>, point: &Point<F>) -> Self {
        let (k, Some(Affine { x, y })) = (&curve.ring, point) else { return Self { x: u64::MAX, y: [0; 2] } };
        Self { x: k.fingerprint(x), y: [k.fingerprint(y) as u32, k.fingerprint(&curve.other_y(x, y)) as u32] }
    }

    /// The s among 1 and −1 for which this point is s times the other.
    pub fn signs(self, other: Self) -> impl Iterator<Item = i64> {
        let is_equal = move |k: &usize| self.x == other.x && self.y[0] == other.y[*k];
        (0..2).filter(is_equal).map(|k| 1 - 2 * k as i64)
    }
}

/// The prints of start + i·step for i below `count`, on all cores if they are many.
pub fn progression<F: Field>(curve: &Curve<F>, start: &Point<F>, step: &Point<F>, count: usize) -> Result<Vec<Print>> {
    let part = |start: &Point<F>, count| {
        let mut prints = Vec::with_capacity(count);
        curve.walk(start, step, count, |point| prints.push(Print::new(curve, point))).map(|()| prints)
    };
    if count <= SHARE {
        return part(start, count);
    }
    let firsts: Vec<_> = (0..count).step_by(SHARE).collect();
    let parts = watch::map(&firsts, |&first| {
        watch::progress(first, count)?;
        part(&curve.add(start, &curve.multiple(&first.into(), step)?)?, SHARE.min(count - first))
    });
    Ok(parts.into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// A hash table of points, up to sign.
pub struct Table {
    prints: Vec<Print>,
    /// One more than the number of a print, or zero.
    slots: Vec<u32>,
}

impl Table {
    /// The table of the prints up to the first that repeats a point or its negative, and the numbers of those two.
    pub fn new(prints: Vec<Print>) -> (Self, Option<[usize; 2]>) {
        let mut table = Self { slots: vec![0; (3 * prints.len()).next_power_of_two()], prints };
        for (number, &print) in table.prints.iter().enumerate() {
            let slot = table.slot(print);
            if let Some(earlier) = table.slots[slot].checked_sub(1) {
                return (table, Some([earlier as usize, number]));
            }
            table.slots[slot] = number as u32 + 1;
        }
        (table, None)
    }

    /// The slot that holds a point or its negative, or else the empty one for it.
    #[inline]
    fn slot(&self, print: Print) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = (print.x >> 32) as usize & mask;
        while self.slots[slot] > 0 && print.signs(self.prints[self.slots[slot] as usize - 1]).next().is_none() {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The pairs (number, s) for which a point is s times an entry, where s is 1 or −1.
    #[inline]
    pub fn find(&self, print: Print) -> impl Iterator<Item = (usize, i64)> {
        let number = (self.slots[self.slot(print)] as usize).checked_sub(1);
        number.into_iter().flat_map(move |number| print.signs(self.prints[number]).map(move |sign| (number, sign)))
    }
}
