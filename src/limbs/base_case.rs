//! Quadratic products: limb by limb, or in vectors of narrower digits.

use super::arithmetic::add_multiple;
use crate::error::Result;
use crate::simd::{self, Backend};

/// Neither operand is empty, and `out` has the limbs of both.
pub fn schoolbook(out: &mut [u64], long: &[u64], short: &[u64]) {
    simd::vectorised(
        #[inline(always)]
        || {
            out[..long.len()].fill(0);
            for (row, &factor) in short.iter().enumerate() {
                out[row + long.len()] = add_multiple(&mut out[row..], long, factor);
            }
        },
    );
}

/// As [`schoolbook`], where `short` has under 400 limbs.
pub fn in_lanes(out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    match Backend::current() {
        Backend::Portable(_) => schoolbook(out, long, short),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(cpu) => super::columns::multiply(cpu, out, long, short)?,
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(cpu) => super::columns::multiply(cpu, out, long, short)?,
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(cpu) => super::columns::multiply(cpu, out, long, short)?,
    }
    Ok(())
}
