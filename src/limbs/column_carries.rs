//! The carries between the columns of a product of digits, a vector at a time.

use crate::simd::{Cpu, DigitVector, F64Vector, U64Vector, Vector};

/// The most lanes in a vector of digits.
pub const MAX_LANES: usize = 8;
/// A column is under 2 to this power in size.
pub const COLUMN_BITS: u32 = 62;

/// The vector that starts `by` lanes before `next`.
#[inline(always)]
pub fn shifted_up<C: Cpu>(before: C::U64, next: C::U64, by: usize) -> C::U64 {
    C::F64::from_bits(before)
        .slide(C::F64::from_bits(next), C::U64::LANES - by)
        .to_bits()
}

/// Turns signed columns into digits, from the lowest up.
pub struct ColumnCarries<C: Cpu> {
    cpu: C,
    /// What lay above a digit in each of the last columns.
    pub high: C::U64,
    /// What one round of carries left over. It is almost always 0.
    pub ripple: i64,
}

impl<C: Cpu<U64: DigitVector>> ColumnCarries<C> {
    #[inline(always)]
    pub fn new(cpu: C) -> Self {
        let (high, ripple) = (C::U64::splat(cpu, 0), 0);
        Self { cpu, high, ripple }
    }

    #[inline(always)]
    pub fn digits(&mut self, columns: C::U64) -> C::U64 {
        let (cpu, bits) = (self.cpu, C::U64::BITS as u32);
        let mask = (1 << bits) - 1;
        // A signed shift, which AVX2 lacks.
        let high = (columns + C::U64::splat(cpu, 1 << COLUMN_BITS)).shr(bits)
            - C::U64::splat(cpu, 1 << (COLUMN_BITS - bits));
        let digits = (columns & C::U64::splat(cpu, mask)) + shifted_up::<C>(self.high, high, 1);
        self.high = high;
        if self.ripple == 0 && digits.shr(bits).is_zero() {
            return digits;
        }
        let mut lanes = [0; MAX_LANES];
        digits.store(&mut lanes);
        for digit in &mut lanes[..C::U64::LANES] {
            let sum = self.ripple + *digit as i64;
            (*digit, self.ripple) = (sum as u64 & mask, sum >> bits);
        }
        C::U64::load(cpu, &lanes)
    }
}
