//! Sums, differences and products by one limb: the linear passes.

use std::cmp::Ordering;

use crate::simd;

/// Without the zero limbs on top.
#[inline(always)]
pub fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [low @ .., 0] = limbs {
        limbs = low;
    }
    limbs
}

#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| compare_limbs(a, b))
}

/// As [`compare`], for values of one length.
#[inline(always)]
pub fn compare_limbs(a: &[u64], b: &[u64]) -> Ordering {
    let first = a.iter().zip(b).rfind(|(x, y)| x != y);
    first.map_or(Ordering::Equal, |(x, y)| x.cmp(y))
}

/// The number of zero limbs at the bottom.
#[inline]
pub fn low_zeros(limbs: &[u64]) -> usize {
    limbs.iter().take_while(|&&limb| limb == 0).count()
}

/// The number of zero bits at the bottom of a value that is not zero.
#[inline]
pub fn trailing_zeros(limbs: &[u64]) -> u64 {
    let zeros = low_zeros(limbs);
    64 * zeros as u64 + u64::from(limbs[zeros].trailing_zeros())
}

/// The lowest two limbs.
#[inline(always)]
pub fn double_word(limbs: &[u64]) -> u128 {
    let limb = |place: usize| u128::from(*limbs.get(place).unwrap_or(&0));
    limb(1) << 64 | limb(0)
}

/// The 64 bits from `start` up.
#[inline]
pub fn bits_from(limbs: &[u64], start: u64) -> u64 {
    let skipped = (start / 64).min(limbs.len() as u64) as usize;
    (double_word(&limbs[skipped..]) >> (start % 64)) as u64
}

/// Adds `b`, which is no longer than `a`. Returns the carry out of `a`.
#[inline]
pub fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    carry_into(high, simd::carry_chain::<false>(low, [None, Some(b)]))
}

/// Subtracts `b`, which is no longer than `a`. Returns the borrow out of `a`.
#[inline]
pub fn sub(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    borrow_from(high, simd::carry_chain::<true>(low, [None, Some(b)]))
}

/// Turns `a` into `b − a`, for a `b` that is as long. Returns the borrow.
#[inline]
pub fn sub_from(a: &mut [u64], b: &[u64]) -> bool {
    simd::carry_chain::<true>(a, [Some(b), None])
}

/// Writes `a + b` in as many limbs as `a`, where `b` is no longer. Returns the carry.
#[inline]
pub fn sum(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = out.split_at_mut(b.len());
    let carry = simd::carry_chain::<false>(low, [Some(a), Some(b)]);
    assign(high, &a[b.len()..]);
    carry_into(high, carry)
}

/// As [`sum`], for `a − b` and its borrow.
#[inline]
pub fn difference(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = out.split_at_mut(b.len());
    let borrow = simd::carry_chain::<true>(low, [Some(a), Some(b)]);
    assign(high, &a[b.len()..]);
    borrow_from(high, borrow)
}

/// Adds a carry. It is as likely as not, so only a second one is branched on.
#[inline(always)]
fn carry_into(a: &mut [u64], mut carry: bool) -> bool {
    let [low, high @ ..] = a else { return carry };
    (*low, carry) = low.overflowing_add(carry.into());
    carry && increment(high)
}

/// As [`carry_into`], for a borrow.
#[inline(always)]
fn borrow_from(a: &mut [u64], mut borrow: bool) -> bool {
    let [low, high @ ..] = a else { return borrow };
    (*low, borrow) = low.overflowing_sub(borrow.into());
    borrow && decrement(high)
}

/// Adds 1. Returns the carry.
#[inline]
pub fn increment(a: &mut [u64]) -> bool {
    a.iter_mut().all(|limb| {
        *limb = limb.wrapping_add(1);
        *limb == 0
    })
}

/// Subtracts 1. Returns the borrow.
#[inline]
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

/// The first `len` limbs, or all if there are fewer.
#[inline]
pub fn lowest(limbs: &[u64], len: usize) -> &[u64] {
    &limbs[..len.min(limbs.len())]
}

/// Fills `out` with the low limbs of `value`, then with zeros.
#[inline]
pub fn assign(out: &mut [u64], value: &[u64]) {
    let (low, zeros) = out.split_at_mut(value.len().min(out.len()));
    match low {
        [] => {}
        [only] => *only = value[0],
        _ => low.copy_from_slice(&value[..low.len()]),
    }
    clear(zeros);
}

/// Fills with zeros. Most runs of them are too short to repay a call.
#[inline(always)]
pub fn clear(limbs: &mut [u64]) {
    match limbs {
        [] => {}
        [only] => *only = 0,
        _ => limbs.fill(0),
    }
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
