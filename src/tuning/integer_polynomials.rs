//! Thresholds of polynomials over the integers.

/// A product by up to this many limbs is added to a sum row by row, with no copy of its own.
pub const ACCUMULATED_ROWS: usize = 4;

/// Horner's rule takes runs of terms over which the value grows by at most this many bits.
pub const HORNER_BITS: u64 = 4096;

/// Whether a recurrence with `terms` terms of about `limbs` limbs beats products of polynomials.
pub fn recurrence_pays(terms: usize, limbs: usize) -> bool {
    terms <= 4 || terms.saturating_mul(limbs.isqrt()) <= 48
}

/// Whether Miller's recurrence beats squaring, on a base with `terms` terms of about `limbs` limbs.
pub fn miller_pays(terms: usize, limbs: usize, exponent: u64) -> bool {
    terms as u64 <= exponent.saturating_mul(2) && exponent > 4 && terms.saturating_mul(limbs) <= 64
}

/// The most terms, and bits of denominator, for which Newton's interpolation is tried first, at
/// `len` points of `point_bits` together.
pub fn newton_limits(len: usize, point_bits: u64) -> (usize, u64) {
    match len {
        ..=24 => (len, u64::MAX),
        25..=160 => (len, point_bits / 4),
        // Giving up after 2√n terms wastes about 2n steps.
        _ => (2 * len.isqrt(), point_bits),
    }
}

/// The bits of a coefficient up to which primes interpolate faster than a tree over the integers.
pub fn multimodular_bits(value_bits: u64) -> u64 {
    200 + value_bits / 3
}
