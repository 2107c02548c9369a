//! The arithmetic of a big plan, on runs of *slots*: a slot has a residue in each of its lanes.

use std::panic::RefUnwindSafe;

use num_bigint::BigUint;

/// How a slot is laid out: a word of each lane for each digit, from the lowest.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub lanes: usize,
    pub digits: usize,
    pub bits: u32,
}

impl Format {
    pub fn words(self) -> usize {
        self.lanes * self.digits
    }

    /// Writes the digits of a value that they hold.
    pub fn write<'a>(self, value: &BigUint, places: impl Iterator<Item = &'a mut u64>) {
        let (mut limbs, mut held, mut bits) = (value.iter_u64_digits(), 0u128, 0);
        for place in places.take(self.digits) {
            if bits < self.bits {
                held |= u128::from(limbs.next().unwrap_or(0)) << bits;
                bits += 64;
            }
            *place = held as u64 & u64::MAX >> (64 - self.bits);
            (held, bits) = (held >> self.bits, bits - self.bits);
        }
    }
}

/// Products divide by R, which is 2 to all the digits' bits. So a multiplier w stands as `w·R`.
pub trait Residues: Send + Sync + RefUnwindSafe {
    fn format(&self) -> Format;
    /// Each slot starts with any limbs, lane after lane, and ends with their residues.
    fn enter(&self, slots: &mut [u64]);
    /// Undoes that for results of [`multiply`](Self::multiply), with the limbs reduced.
    fn leave(&self, slots: &mut [u64]);
    /// `(x + w·y, x − w·y)`, for the digits of one multiplier. Slots that have just entered may do
    /// without it.
    fn butterflies(&self, xs: &mut [u64], ys: &mut [u64], w: Option<&[u64]>);
    /// Multiplies each lane of a slot by that of a slot of multipliers.
    fn multiply(&self, slot: &mut [u64], w: &[u64]);
}
