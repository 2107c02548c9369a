//! Between limbs and vectors of digits that are narrower than a lane.

use super::vector::U64Vector;

/// Lanes that hold consecutive digits of an integer. A vector of them is a whole number of bytes.
pub trait DigitVector: U64Vector {
    /// Bits in a digit: as many as this CPU's multiplier takes.
    const BITS: usize;
    const BYTES: usize = Self::BITS * Self::LANES / 8;

    /// The digits at the start of a little-endian integer. Missing bytes are zeros.
    /// Their count is a multiple of 4, as it is for limbs less whole vectors.
    fn load_digits(cpu: Self::Cpu, bytes: &[u8]) -> Self;
    /// Writes digits to as many of the first `BYTES` as there are. It may spoil later bytes.
    fn store_digits(self, bytes: &mut [u8]);
    fn is_zero(self) -> bool;
}
