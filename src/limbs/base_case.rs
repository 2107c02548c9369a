//! Quadratic products: limb by limb, or in vectors of narrower digits.

use super::arithmetic::add_multiple;
use super::digit_lanes::{self, DigitLanes};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::simd::{self, Backend, Cpu, F64Vector, Vector};

/// Digits of either width fill whole limbs in groups of this many.
const GROUP: usize = 16;
/// The most lanes in a vector of digits.
const MAX_LANES: usize = 8;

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

/// As [`schoolbook`], where `short` has under 512 limbs: a column's sum is then under 2^63.
pub fn in_lanes(out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    debug_assert!(short.len() < 512);
    match Backend::current() {
        Backend::Portable(_) => Ok(schoolbook(out, long, short)),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(cpu) => multiply::<_, digit_lanes::Doubles>(cpu, out, long, short),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(cpu) => multiply::<_, digit_lanes::Ifma>(cpu, out, long, short),
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(cpu) => multiply::<_, digit_lanes::Doubles>(cpu, out, long, short),
    }
}

fn multiply<C: Cpu, D: DigitLanes<C>>(cpu: C, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let digits = |limbs: &[u64]| (64 * limbs.len()).div_ceil(D::BITS);
    let (a_room, b_room) = (
        digits(a).next_multiple_of(GROUP),
        digits(b).next_multiple_of(GROUP),
    );
    let mut scratch = Buffer::new(2 * (a_room + b_room))?;
    let (operands, columns) = scratch.split_at_mut(a_room + b_room);
    let (a_digits, b_digits) = operands.split_at_mut(a_room);
    cpu.run(
        #[inline(always)]
        move || {
            let columns_mut = C::U64::view_mut(cpu, columns);
            split::<C, D>(cpu, a, a_digits);
            let first = &C::U64::view(cpu, a_digits)[..digits(a).div_ceil(C::U64::LANES)];
            if std::ptr::eq(a, b) {
                add_up_columns::<C, D, true>(cpu, first, first, columns_mut);
            } else {
                split::<C, D>(cpu, b, b_digits);
                let second = &C::U64::view(cpu, b_digits)[..digits(b).div_ceil(C::U64::LANES)];
                add_up_columns::<C, D, false>(cpu, first, second, columns_mut);
            }
            carry(columns, D::BITS, out);
        },
    );
    Ok(())
}

/// Fills `digits`, whole groups, with the limbs' digits as lanes hold them.
#[inline(always)]
fn split<C: Cpu, D: DigitLanes<C>>(cpu: C, limbs: &[u64], digits: &mut [u64]) {
    let group_limbs = GROUP * D::BITS / 64;
    let mut padded = [0; GROUP];
    for (limbs, digits) in limbs
        .chunks(group_limbs)
        .zip(digits.as_chunks_mut::<GROUP>().0)
    {
        let limbs = if limbs.len() == group_limbs {
            limbs
        } else {
            padded[..limbs.len()].copy_from_slice(limbs);
            &padded[..group_limbs]
        };
        for (place, digit) in digits.iter_mut().enumerate() {
            let (index, shift) = (place * D::BITS / 64, place * D::BITS % 64);
            let above = if shift + D::BITS > 64 {
                limbs[index + 1] << (64 - shift)
            } else {
                0
            };
            *digit = (limbs[index] >> shift | above) & ((1 << D::BITS) - 1);
        }
    }
    for vector in C::U64::view_mut(cpu, digits) {
        *vector = D::encode(*vector, cpu);
    }
}

/// Sums the digits' products by column, a vector of columns at a time.
///
/// Lane s of a vector of `b`, times a whole vector of `a`, lands s columns up. Each s has its own
/// sum, so that nothing is shifted until the sums are done.
#[inline(always)]
fn add_up_columns<C: Cpu, D: DigitLanes<C>, const SQUARE: bool>(
    cpu: C,
    a: &[C::U64],
    b: &[C::U64],
    columns: &mut [C::U64],
) {
    let (lanes, zero) = (C::U64::LANES, C::U64::splat(cpu, 0));
    let (columns, unused) = columns.split_at_mut(a.len() + b.len());
    // Entry s is the sum that lands s columns up: low digits of lane s, and high ones of s − 1.
    let mut below = [zero; MAX_LANES + 1];
    for (k, column) in columns.iter_mut().enumerate() {
        let mut shifted = [zero; MAX_LANES + 1];
        let first = (k + 1).saturating_sub(a.len());
        if SQUARE {
            // Each product off the diagonal comes twice.
            add_products::<C, D>(cpu, &mut shifted, a, b, k, first..k.div_ceil(2));
            for sum in &mut shifted[..=lanes] {
                *sum = *sum + *sum;
            }
            add_products::<C, D>(cpu, &mut shifted, a, b, k, k.div_ceil(2)..k / 2 + 1);
        } else {
            add_products::<C, D>(cpu, &mut shifted, a, b, k, first..b.len().min(k + 1));
        }
        *column = shifted[0] + below[lanes];
        for s in 1..lanes {
            let slid = C::F64::from_bits(below[s]).slide(C::F64::from_bits(shifted[s]), lanes - s);
            *column = *column + slid.to_bits();
        }
        below = shifted;
    }
    for column in unused {
        *column = zero;
    }
}

/// Adds `a[k − j]` times each lane of `b[j]`, for j in `range`.
#[inline(always)]
fn add_products<C: Cpu, D: DigitLanes<C>>(
    cpu: C,
    shifted: &mut [C::U64; MAX_LANES + 1],
    a: &[C::U64],
    b: &[C::U64],
    k: usize,
    range: std::ops::Range<usize>,
) {
    let mut start = range.start;
    while start < range.end {
        let end = range.end.min(start + D::MAX_TERMS);
        let mut sums = [D::zero(cpu); MAX_LANES];
        let digits = Vector::lanes(&b[start..end]).chunks_exact(C::U64::LANES);
        for (&vector, digits) in a[k + 1 - end..=k - start].iter().rev().zip(digits) {
            for s in 0..C::U64::LANES {
                sums[s] = D::add_product(sums[s], vector, C::U64::splat(cpu, digits[s]));
            }
        }
        for s in 0..C::U64::LANES {
            let [low, high] = D::decode(sums[s], cpu);
            shifted[s] = shifted[s] + low;
            shifted[s + 1] = shifted[s + 1] + high;
        }
        start = end;
    }
}

/// Carries signed sums, `bits` apart, into limbs.
#[inline(always)]
fn carry(columns: &[u64], bits: usize, out: &mut [u64]) {
    let group_limbs = GROUP * bits / 64;
    let mut carried: i64 = 0;
    for (out, columns) in out
        .chunks_mut(group_limbs)
        .zip(columns.as_chunks::<GROUP>().0)
    {
        let mut limbs = [0; GROUP];
        for (place, &column) in columns.iter().enumerate() {
            let sum = carried + column as i64;
            let (index, shift, digit) = (
                place * bits / 64,
                place * bits % 64,
                sum as u64 & ((1 << bits) - 1),
            );
            limbs[index] |= digit << shift;
            if shift + bits > 64 {
                limbs[index + 1] = digit >> (64 - shift);
            }
            carried = sum >> bits;
        }
        if out.len() == group_limbs {
            out.copy_from_slice(&limbs[..group_limbs]);
        } else {
            out.copy_from_slice(&limbs[..out.len()]);
        }
    }
}
