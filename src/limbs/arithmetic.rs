//! Sums, differences and products by one limb: the linear passes.

use std::cmp::Ordering;

use crate::simd;

/// Without the zero limbs on top.
#[inline]
pub fn trimmed(limbs: &[u64]) -> &[u64] {
    let top = limbs.iter().rposition(|&limb| limb != 0);
    &limbs[..top.map_or(0, |top| top + 1)]
}

pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    let from_the_top = || a.iter().rev().cmp(b.iter().rev());
    a.len().cmp(&b.len()).then_with(from_the_top)
}

/// The number of zero limbs at the bottom.
#[inline]
pub fn low_zeros(limbs: &[u64]) -> usize {
    limbs.iter().take_while(|&&limb| limb == 0).count()
}

/// Runs `step` along both slices with its carry. Eights let the carry stay in the CPU's flag.
#[inline(always)]
fn carry_chain(a: &mut [u64], b: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let ((eights, rest), (other_eights, other_rest)) = (a.as_chunks_mut::<8>(), b.as_chunks::<8>());
    let mut carry = false;
    for (x, y) in eights.iter_mut().zip(other_eights) {
        for i in 0..8 {
            (x[i], carry) = step(x[i], y[i], carry);
        }
    }
    for (x, &y) in rest.iter_mut().zip(other_rest) {
        (*x, carry) = step(*x, y, carry);
    }
    carry
}

/// Adds `b`, which is no longer than `a`. Returns the carry out of `a`.
pub fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    carry_chain(low, b, simd::add_with_carry) && increment(high)
}

/// Subtracts `b`, which is no longer than `a`. Returns the borrow out of `a`.
pub fn sub(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    carry_chain(low, b, simd::sub_with_borrow) && decrement(high)
}

/// Adds 1. Returns the carry.
pub fn increment(a: &mut [u64]) -> bool {
    a.iter_mut().all(|limb| {
        *limb = limb.wrapping_add(1);
        *limb == 0
    })
}

/// Subtracts 1. Returns the borrow.
pub fn decrement(a: &mut [u64]) -> bool {
    a.iter_mut().all(|limb| {
        *limb = limb.wrapping_sub(1);
        *limb == u64::MAX
    })
}

/// Negates in two's complement.
pub fn negate(a: &mut [u64]) {
    a.iter_mut().for_each(|limb| *limb = !*limb);
    increment(a);
}

/// `x·y + first + second`, which always fits two limbs: the low one, then the high one.
#[inline(always)]
pub fn mul_add(x: u64, y: u64, first: u64, second: u64) -> (u64, u64) {
    let sum = u128::from(x) * u128::from(y) + u128::from(first) + u128::from(second);
    (sum as u64, (sum >> 64) as u64)
}

/// Adds `b·factor` to the first `b.len()` limbs of `a`. Returns the limb carried out of those.
#[inline]
pub fn add_multiple(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    add_multiple_and_carry(a, b, factor, 0)
}

/// As [`add_multiple`], for `b·factor + carry`.
#[inline(always)]
pub fn add_multiple_and_carry(a: &mut [u64], b: &[u64], factor: u64, mut carry: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = simd::adx() {
        return cpu.add_multiple(a, b, factor, carry);
    }
    for (x, &y) in a.iter_mut().zip(b) {
        (*x, carry) = mul_add(y, factor, *x, carry);
    }
    carry
}

/// Subtracts `b·factor` from the first `b.len()` limbs of `a`. Returns the limb borrowed by those.
pub fn sub_multiple(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = simd::adx() {
        return cpu.sub_multiple(a, b, factor);
    }
    let mut borrow = 0;
    for (x, &y) in a.iter_mut().zip(b) {
        // `x − t` is the complement of `!x + t`.
        let (low, high) = mul_add(y, factor, !*x, borrow);
        (*x, borrow) = (!low, high);
    }
    borrow
}

/// Turns `a` into `a·factor + carry`. Returns the limb carried out.
#[inline]
pub fn scale(a: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = simd::adx() {
        return cpu.scale(a, factor, carry);
    }
    for x in a {
        (*x, carry) = mul_add(*x, factor, carry, 0);
    }
    carry
}

/// Shifts up by under 64 bits. Returns the bits that leave the top limb.
pub fn shift_up(a: &mut [u64], bits: u32) -> u64 {
    if bits == 0 {
        return 0;
    }
    let mut below = 0;
    for x in a {
        (*x, below) = (*x << bits | below >> (64 - bits), *x);
    }
    below >> (64 - bits)
}

/// Shifts down by under 64 bits.
pub fn shift_down(a: &mut [u64], bits: u32) {
    if bits == 0 {
        return;
    }
    let mut above = 0;
    for x in a.iter_mut().rev() {
        (*x, above) = (*x >> bits | above << (64 - bits), *x);
    }
}

/// The first `len` limbs, or all if there are fewer.
#[inline]
pub fn lowest(limbs: &[u64], len: usize) -> &[u64] {
    &limbs[..len.min(limbs.len())]
}

/// Fills `out` with the low limbs of `value`, then with zeros.
pub fn assign(out: &mut [u64], value: &[u64]) {
    let value = lowest(value, out.len());
    out[..value.len()].copy_from_slice(value);
    out[value.len()..].fill(0);
}

/// Whether the top bit is set: the sign in two's complement.
#[inline]
pub fn is_negative(limbs: &[u64]) -> bool {
    limbs.last().is_some_and(|top| top >> 63 == 1)
}

/// The number of bits, up to the highest that is set.
#[inline]
pub fn bit_len(limbs: &[u64]) -> u64 {
    let limbs = trimmed(limbs);
    let unused = limbs.last().map_or(0, |top| top.leading_zeros());
    64 * limbs.len() as u64 - u64::from(unused)
}
