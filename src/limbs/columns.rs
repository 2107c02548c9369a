//! The quadratic product in vectors: split limbs into digits, add up each column, and carry.

use std::ops::Range;

use super::digit_products::DigitProducts;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::simd::{Cpu, DigitVector, F64Vector, U64Vector, Vector};

/// The most lanes in a vector of digits.
const MAX_LANES: usize = 8;

/// Entry s is a vector of sums that lands s columns up.
type Shifted<C> = [<C as Cpu>::U64; MAX_LANES + 1];

/// `b` has under 400 limbs, so a column sums under 2^10 halves of products, and is under 2^62.
pub fn multiply<C: DigitProducts>(cpu: C, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    debug_assert!(b.len() < 400);
    let vectors = |limbs: &[u64]| size_of_val(limbs).div_ceil(C::U64::BYTES);
    let mut scratch = Buffer::new((vectors(a) + vectors(b)) * C::U64::LANES)?;
    let (first, second) = C::U64::view_mut(cpu, &mut scratch).split_at_mut(vectors(a));
    cpu.run(
        #[inline(always)]
        move || {
            split(cpu, a, first);
            if std::ptr::eq(a, b) {
                add_up_columns::<C, true>(cpu, first, first, out);
            } else {
                split(cpu, b, second);
                add_up_columns::<C, false>(cpu, first, second, out);
            }
        },
    );
    Ok(())
}

#[inline(always)]
fn split<C: DigitProducts>(cpu: C, limbs: &[u64], digits: &mut [C::U64]) {
    let bytes: &[u8] = buffer::cast(limbs);
    for (index, vector) in digits.iter_mut().enumerate() {
        *vector = cpu.encode(C::U64::load_digits(cpu, &bytes[index * C::U64::BYTES..]));
    }
}

/// The vector that starts `by` lanes before `next`.
#[inline(always)]
fn shifted_up<C: Cpu>(before: C::U64, next: C::U64, by: usize) -> C::U64 {
    C::F64::from_bits(before)
        .slide(C::F64::from_bits(next), C::U64::LANES - by)
        .to_bits()
}

/// Lane s of a vector of `b`, times a whole vector of `a`, lands s columns up. Each s has its own
/// sum, so that nothing is shifted until the sums are done.
#[inline(always)]
fn add_up_columns<C: DigitProducts, const SQUARE: bool>(
    cpu: C,
    a: &[C::U64],
    b: &[C::U64],
    out: &mut [u64],
) {
    let (lanes, zero) = (C::U64::LANES, C::U64::splat(cpu, 0));
    let (mut below, mut carry) = (
        [zero; MAX_LANES + 1],
        Carry {
            cpu,
            high: zero,
            ripple: 0,
        },
    );
    let (mut bytes, mut k): (&mut [u8], usize) = (buffer::cast_mut(out), 0);
    while !bytes.is_empty() {
        let mut shifted = [zero; MAX_LANES + 1];
        let first = (k + 1).saturating_sub(a.len());
        if SQUARE {
            // Each product off the diagonal comes twice.
            add_products(cpu, &mut shifted, a, b, k, first..k.div_ceil(2));
            for sum in &mut shifted[..=lanes] {
                *sum = *sum + *sum;
            }
            add_products(cpu, &mut shifted, a, b, k, k.div_ceil(2)..k / 2 + 1);
        } else {
            add_products(cpu, &mut shifted, a, b, k, first..b.len().min(k + 1));
        }
        let mut columns = shifted[0] + below[lanes];
        for s in 1..lanes {
            columns = columns + shifted_up::<C>(below[s], shifted[s], s);
        }
        carry.digits(columns).store_digits(bytes);
        let written = C::U64::BYTES.min(bytes.len());
        (below, bytes, k) = (shifted, &mut bytes[written..], k + 1);
    }
}

/// Adds `a[k − j]` times each lane of `b[j]`, for j in `range`.
#[inline(always)]
fn add_products<C: DigitProducts>(
    cpu: C,
    shifted: &mut Shifted<C>,
    a: &[C::U64],
    b: &[C::U64],
    k: usize,
    range: Range<usize>,
) {
    let mut start = range.start;
    while start < range.end {
        let end = range.end.min(start + C::MAX_TERMS);
        let (a, b) = (&a[k + 1 - end..=k - start], &b[start..end]);
        let mut sums = [cpu.zero(); MAX_LANES];
        // Two steps a turn spare the copies between a sum's old register and its new one.
        let ((a_odd, a_pairs), (b_pairs, b_odd)) = (a.as_rchunks::<2>(), b.as_chunks::<2>());
        for (a, b) in a_pairs.iter().rev().zip(b_pairs) {
            add_row(cpu, &mut sums, a[1], &b[0]);
            add_row(cpu, &mut sums, a[0], &b[1]);
        }
        if let ([a], [b]) = (a_odd, b_odd) {
            add_row(cpu, &mut sums, *a, b);
        }
        for s in 0..C::U64::LANES {
            let [low, high] = cpu.decode(sums[s]);
            shifted[s] = shifted[s] + low;
            shifted[s + 1] = shifted[s + 1] + high;
        }
        start = end;
    }
}

#[inline(always)]
fn add_row<C: DigitProducts>(cpu: C, sums: &mut [C::Sum; MAX_LANES], a: C::U64, b: &C::U64) {
    for (sum, &digit) in sums.iter_mut().zip(Vector::lanes(std::slice::from_ref(b))) {
        *sum = C::add_product(*sum, a, C::U64::splat(cpu, digit));
    }
}

/// Turns signed columns into digits, from the lowest up.
struct Carry<C: Cpu> {
    cpu: C,
    /// What lay above a digit in each of the last columns.
    high: C::U64,
    /// What one round of carries left over. It is almost always 0.
    ripple: i64,
}

impl<C: DigitProducts> Carry<C> {
    #[inline(always)]
    fn digits(&mut self, columns: C::U64) -> C::U64 {
        let (cpu, bits) = (self.cpu, C::U64::BITS as u32);
        let mask = (1 << bits) - 1;
        // A signed shift, which AVX2 lacks.
        let high = (columns + C::U64::splat(cpu, 1 << 62)).shr(bits)
            - C::U64::splat(cpu, 1 << (62 - bits));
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
