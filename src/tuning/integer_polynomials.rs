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
