//! The quadratic product in vectors: split limbs into digits, add up each column, and carry.

use super::column_carries::{COLUMN_BITS, ColumnCarries, MAX_LANES, shifted_up};
use super::digit_products::DigitProducts;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::simd::{Cpu, DigitVector, Vector};
use crate::tuning::limbs::LANES_LIMIT;

/// Vectors of columns that are summed before any is carried. Apart, each loop keeps its registers.
const BATCH: usize = 32;

/// Entry s is a vector of sums that lands s columns up.
type Shifted<C> = [<C as Cpu>::U64; MAX_LANES + 1];

/// `b` has under [`LANES_LIMIT`] limbs.
pub fn multiply<C: DigitProducts>(cpu: C, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    // For each digit of `b`, a column gets a low and a high half, neither larger than a digit.
    const {
        let halves = 2 * (64 * LANES_LIMIT).div_ceil(C::U64::BITS) as u64;
        assert!(C::U64::BYTES.is_multiple_of(4));
        assert!(halves < 1 << (COLUMN_BITS - C::U64::BITS as u32));
    }
    assert!(b.len() < LANES_LIMIT);
    let vectors = |limbs: &[u64]| size_of_val(limbs).div_ceil(C::U64::BYTES);
    // A column's products run down `a` and up `b`. Each list starts with a vector of zeros.
    let lanes = C::U64::LANES;
    let mut scratch = Buffer::new((vectors(a) + vectors(b) + 2 + BATCH * (lanes + 1)) * lanes)?;
    let (falling, rest) = C::U64::view_mut(cpu, &mut scratch).split_at_mut(vectors(a) + 1);
    let (rising, sums) = rest.split_at_mut(vectors(b) + 1);
    cpu.run_products(
        #[inline(always)]
        move || {
            [falling[0], rising[0]] = [C::U64::splat(cpu, 0); 2];
            split(cpu, a, falling[1..].iter_mut().rev());
            split(cpu, b, rising[1..].iter_mut());
            if std::ptr::eq(a, b) {
                add_up_columns::<C, true>(cpu, falling, rising, sums, out);
            } else {
                add_up_columns::<C, false>(cpu, falling, rising, sums, out);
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

#[inline(always)]
fn add_up_columns<C: DigitProducts, const SQUARE: bool>(
    cpu: C,
    falling: &[C::U64],
    rising: &[C::U64],
    sums: &mut [C::U64],
    out: &mut [u64],
) {
    let (lanes, zero) = (C::U64::LANES, C::U64::splat(cpu, 0));
    let (mut carry, mut below) = (ColumnCarries::new(cpu), [zero; MAX_LANES + 1]);
    let batches = buffer::cast_mut::<u64, u8>(out).chunks_mut(BATCH * C::U64::BYTES);
    for (batch, bytes) in batches.enumerate() {
        let sums = &mut sums[..bytes.len().div_ceil(C::U64::BYTES) * (lanes + 1)];
        for (k, shifted) in (batch * BATCH..).zip(sums.chunks_exact_mut(lanes + 1)) {
            shifted.copy_from_slice(&column_sums::<C, SQUARE>(cpu, falling, rising, k)[..=lanes]);
        }
        for (index, shifted) in sums.chunks_exact(lanes + 1).enumerate() {
            let mut columns = shifted[0] + below[lanes];
            for s in 1..lanes {
                columns = columns + shifted_up::<C>(below[s], shifted[s], s);
            }
            below[..=lanes].copy_from_slice(shifted);
            carry
                .digits(columns)
                .store_digits(&mut bytes[index * C::U64::BYTES..]);
        }
    }
}

/// All that vectors j of `b` and k − j of `a` give. Lane s of one, times the whole other, lands
/// s columns up. Each s has its own sum, so that nothing is shifted until the sums are done.
#[inline(always)]
fn column_sums<C: DigitProducts, const SQUARE: bool>(
    cpu: C,
    falling: &[C::U64],
    rising: &[C::U64],
    k: usize,
) -> Shifted<C> {
    let (a_len, b_len) = (falling.len() - 1, rising.len() - 1);
    let first = (k + 1).saturating_sub(a_len);
    let end = if SQUARE {
        k.div_ceil(2)
    } else {
        b_len.min(k + 1)
    };
    // An odd count takes in one of the zeros.
    let count = (end - first + 1) & !1;
    let mut shifted = add_products(
        cpu,
        &falling[a_len + end - k - count..][..count],
        &rising[end + 1 - count..][..count],
    );
    if SQUARE {
        // Each product off the diagonal comes twice.
        for sum in &mut shifted[..=C::U64::LANES] {
            *sum = *sum + *sum;
        }
        if k.is_multiple_of(2) {
            let (mut sums, middle) = ([cpu.zero(); MAX_LANES], &rising[end + 1]);
            add_row(cpu, &mut sums, *middle, middle);
            settle(cpu, &mut shifted, sums);
        }
    }
    shifted
}

/// Each vector of `a` times each lane of the same vector of `b`. Their count is even: two steps a
/// turn spare the copies between a sum's old register and its new one.
#[inline(always)]
fn add_products<C: DigitProducts>(cpu: C, a: &[C::U64], b: &[C::U64]) -> Shifted<C> {
    let mut shifted = [C::U64::splat(cpu, 0); MAX_LANES + 1];
    let (mut a, mut b) = (a.as_chunks::<2>().0, b.as_chunks::<2>().0);
    let most = C::MAX_TERMS / 2;
    while a.len() > most {
        settle(cpu, &mut shifted, add_pairs(cpu, &a[..most], &b[..most]));
        (a, b) = (&a[most..], &b[most..]);
    }
    settle(cpu, &mut shifted, add_pairs(cpu, a, b));
    shifted
}

#[inline(always)]
fn add_pairs<C: DigitProducts>(
    cpu: C,
    a: &[[C::U64; 2]],
    b: &[[C::U64; 2]],
) -> [C::Sum; MAX_LANES] {
    let mut sums = [cpu.zero(); MAX_LANES];
    for (a, b) in a.iter().zip(b) {
        add_row(cpu, &mut sums, a[0], &b[0]);
        add_row(cpu, &mut sums, a[1], &b[1]);
    }
    sums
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
