//! The quadratic product in vectors: split limbs into digits, add up each column, and carry.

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
    // A column's products run down `a` and up `b`. Each list starts with a vector of zeros.
    let mut scratch = Buffer::new((vectors(a) + vectors(b) + 2) * C::U64::LANES)?;
    let (falling, rising) = C::U64::view_mut(cpu, &mut scratch).split_at_mut(vectors(a) + 1);
    cpu.run(
        #[inline(always)]
        move || {
            [falling[0], rising[0]] = [C::U64::splat(cpu, 0); 2];
            split(cpu, a, falling[1..].iter_mut().rev());
            split(cpu, b, rising[1..].iter_mut());
            if std::ptr::eq(a, b) {
                add_up_columns::<C, true>(cpu, falling, rising, out);
            } else {
                add_up_columns::<C, false>(cpu, falling, rising, out);
            }
        },
    );
    Ok(())
}

#[inline(always)]
fn split<'a, C: DigitProducts>(
    cpu: C,
    limbs: &[u64],
    digits: impl Iterator<Item = &'a mut C::U64>,
) {
    let bytes: &[u8] = buffer::cast(limbs);
    for (index, vector) in digits.enumerate() {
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
    falling: &[C::U64],
    rising: &[C::U64],
    out: &mut [u64],
) {
    let (lanes, zero) = (C::U64::LANES, C::U64::splat(cpu, 0));
    let (a_len, b_len) = (falling.len() - 1, rising.len() - 1);
    let (mut carry, mut spilled) = (Carry::new(cpu), [zero; MAX_LANES + 1]);
    let (mut bytes, mut k): (&mut [u8], usize) = (buffer::cast_mut(out), 0);
    while !bytes.is_empty() {
        // `a[k − j]·b[j]`, for j from `first` to `end`. An odd count takes in a zero before it.
        let first = (k + 1).saturating_sub(a_len);
        let end = if SQUARE {
            k.div_ceil(2)
        } else {
            b_len.min(k + 1)
        };
        let count = (end - first + 1) & !1;
        let mut shifted = add_products(
            cpu,
            &falling[a_len + end - k - count..][..count],
            &rising[end + 1 - count..][..count],
        );
        if SQUARE {
            // Each product off the diagonal comes twice.
            for sum in &mut shifted[..=lanes] {
                *sum = *sum + *sum;
            }
            if k % 2 == 0 {
                let (mut sums, middle) = ([cpu.zero(); MAX_LANES], &rising[end + 1]);
                add_row(cpu, &mut sums, *middle, middle);
                settle(cpu, &mut shifted, sums);
            }
        }
        let mut columns = shifted[0] + spilled[lanes];
        for s in 1..lanes {
            columns = columns + shifted_up::<C>(spilled[s], shifted[s], s);
        }
        carry.digits(columns).store_digits(bytes);
        let written = C::U64::BYTES.min(bytes.len());
        (spilled, bytes, k) = (shifted, &mut bytes[written..], k + 1);
    }
}

/// Each vector of `a` times each lane of the same vector of `b`. Their count is even: two steps a
/// turn spare the copies between a sum's old register and its new one.
#[inline(always)]
fn add_products<C: DigitProducts>(cpu: C, a: &[C::U64], b: &[C::U64]) -> Shifted<C> {
    let mut shifted = [C::U64::splat(cpu, 0); MAX_LANES + 1];
    let (mut a, mut b) = (a.as_chunks::<2>().0, b.as_chunks::<2>().0);
    loop {
        let (mut sums, pairs) = ([cpu.zero(); MAX_LANES], a.len().min(C::MAX_TERMS / 2));
        for (a, b) in a[..pairs].iter().zip(&b[..pairs]) {
            add_row(cpu, &mut sums, a[0], &b[0]);
            add_row(cpu, &mut sums, a[1], &b[1]);
        }
        settle(cpu, &mut shifted, sums);
        (a, b) = (&a[pairs..], &b[pairs..]);
        if a.is_empty() {
            return shifted;
        }
    }
}

#[inline(always)]
fn settle<C: DigitProducts>(cpu: C, shifted: &mut Shifted<C>, sums: [C::Sum; MAX_LANES]) {
    for s in 0..C::U64::LANES {
        let [low, high] = cpu.decode(sums[s]);
        shifted[s] = shifted[s] + low;
        shifted[s + 1] = shifted[s + 1] + high;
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
    fn new(cpu: C) -> Self {
        let (high, ripple) = (C::U64::splat(cpu, 0), 0);
        Self { cpu, high, ripple }
    }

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
