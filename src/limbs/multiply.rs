//! The product of two limb slices, by whichever method suits their sizes.

use std::cmp::Ordering;

use super::arithmetic::{add, compare, increment, sub, trimmed};
use super::base_case;
use super::carry::{Chunked, with_carries};
use super::choice::{Chunks, MAX_LANES_LIMBS, Method, choose};
use crate::buffer::{self, Buffer};
use crate::crt::{self, Primes};
use crate::error::Result;

/// `a·b`, in `a.len() + b.len()` limbs.
pub fn product(a: &[u64], b: &[u64]) -> Result<Buffer> {
    let mut out = Buffer::new(buffer::checked_len(a.len() as u128 + b.len() as u128)?)?;
    mul_into(&mut out, a, b)?;
    Ok(out)
}

/// Writes `a·b` to `out`, which has `a.len() + b.len()` limbs.
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (trimmed(a), trimmed(b));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let (out, zeros) = out.split_at_mut(if short.is_empty() {
        0
    } else {
        a.len() + b.len()
    });
    if !zeros.is_empty() {
        zeros.fill(0);
    }
    match choose(long.len(), short.len()) {
        _ if short.is_empty() => Ok(()),
        Method::Schoolbook => {
            base_case::schoolbook(out, long, short);
            Ok(())
        }
        Method::Lanes if long.len() <= MAX_LANES_LIMBS => base_case::in_lanes(out, long, short),
        Method::Lanes => in_pieces(out, long, short, MAX_LANES_LIMBS),
        Method::Karatsuba if short.len() > long.len().div_ceil(2) => karatsuba(out, long, short),
        Method::Karatsuba => in_pieces(out, long, short, short.len()),
        Method::Transform => mul_by_transform(out, long, short),
    }
}

/// Multiplies each `len` limbs of `long` in turn.
fn in_pieces(out: &mut [u64], long: &[u64], short: &[u64], len: usize) -> Result<()> {
    let mut overlap = Buffer::new(short.len())?;
    for (index, piece) in long.chunks(len).enumerate() {
        let place = &mut out[index * len..][..piece.len() + short.len()];
        overlap.copy_from_slice(&place[..short.len()]);
        mul_into(place, piece, short)?;
        if index > 0 {
            add(place, &overlap);
        }
    }
    Ok(())
}

/// Writes `|low − high|`, and returns whether `low − high` is negative. `high` is no longer.
fn distance(out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let negative = compare(low, high) == Ordering::Less;
    let (larger, smaller) = if negative {
        (high, trimmed(low))
    } else {
        (low, high)
    };
    out[..larger.len()].copy_from_slice(larger);
    out[larger.len()..].fill(0);
    sub(out, smaller);
    negative
}

/// Three half-size products: the middle term is `a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁)`.
fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let half = a.len().div_ceil(2);
    let ((a_low, a_high), (b_low, b_high)) = (a.split_at(half), b.split_at(half));
    let mut scratch = Buffer::new(4 * half)?;
    let (middle, cross) = scratch.split_at_mut(2 * half);

    let (a_distance, b_distance) = middle.split_at_mut(half);
    let a_negative = distance(a_distance, a_low, a_high);
    let (b_negative, b_distance) = match std::ptr::eq(a, b) {
        true => (a_negative, &*a_distance),
        false => (distance(b_distance, b_low, b_high), &*b_distance),
    };
    mul_into(cross, a_distance, b_distance)?;
    let (low, high) = out.split_at_mut(2 * half);
    mul_into(low, a_low, b_low)?;
    mul_into(high, a_high, b_high)?;

    middle.copy_from_slice(low);
    let mut carries = i32::from(add(middle, high));
    if a_negative == b_negative {
        carries -= i32::from(sub(middle, cross));
    } else {
        carries += i32::from(add(middle, cross));
    }
    // The middle term is under twice `2^(128·half)`, and not negative.
    debug_assert!(matches!(carries, 0 | 1));
    add(&mut out[half..], middle);
    if carries == 1 {
        increment(&mut out[3 * half..]);
    }
    Ok(())
}

/// Splits into chunks, convolves those modulo several primes, recombines and carries.
/// Neither operand is empty, and `out` has the limbs of both.
pub fn mul_by_transform(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    mul_in_chunks(out, a, b, Chunks::choose(a.len().min(b.len())))
}

pub(super) fn mul_in_chunks(out: &mut [u64], a: &[u64], b: &[u64], chunks: Chunks) -> Result<()> {
    let primes = Primes::medium(chunks.primes());
    let (first, second) = (Chunked::new(a, chunks), Chunked::new(b, chunks));
    let second = if std::ptr::eq(a, b) { &first } else { &second };
    with_carries(out, &primes, chunks, |carry| {
        crt::convolve(&primes, first.operand(), second.operand(), carry)
    })?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limbs::Transformed;

    fn operand(len: usize, all_ones: bool) -> Vec<u64> {
        let mixed = |index: usize| {
            (index as u64 + 1)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(index as u32)
        };
        (0..len)
            .map(|index| if all_ones { u64::MAX } else { mixed(index) })
            .collect()
    }

    fn by_schoolbook(a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut out = vec![0; a.len() + b.len()];
        base_case::schoolbook(&mut out, a, b);
        out
    }

    #[test]
    fn every_width_of_chunk_agrees_with_schoolbook() {
        let short = (1..40).map(|n| (n + n % 7, n));
        for (n, m) in short.chain([(700, 650), (9000, 130), (40_000, 3000)]) {
            for all_ones in [false, true] {
                let (a, b) = (operand(n, all_ones), operand(m, all_ones));
                let expected = by_schoolbook(&a, &b);
                for chunks in [Chunks::Bits64, Chunks::Bits88, Chunks::Bits80] {
                    let mut out = vec![1; n + m];
                    mul_in_chunks(&mut out, &a, &b, chunks).unwrap();
                    assert!(out == expected, "{n} by {m} in {chunks:?}");
                }
            }
        }
    }

    #[test]
    fn chunks_change_just_before_their_primes_overflow() {
        use num_bigint::BigUint;
        for (chunks, low, high) in [
            (Chunks::Bits64, 1 << 21, 1 << 22),
            (Chunks::Bits88, 1 << 23, 1 << 25),
        ] {
            let (mut last, mut past) = (low, high);
            while past - last > 1 {
                let middle = (last + past) / 2;
                *(if Chunks::choose(middle) == chunks {
                    &mut last
                } else {
                    &mut past
                }) = middle;
            }
            let primes = Primes::medium(chunks.primes());
            let capacity: BigUint = (0..primes.len()).map(|place| primes.value(place)).product();
            let largest = |limbs: usize| {
                BigUint::from((1u128 << chunks.bits()) - 1).pow(2) * chunks.count(limbs)
            };
            assert!(largest(last) < capacity && largest(last + 3) >= capacity);
        }
        let size = crt::Size::unsigned(Chunks::Bits80.count(buffer::MAX_TERMS), 2f64.powi(80));
        assert!(Primes::medium_hold(4, crt::Bound::of_product(size, size)));
    }

    #[test]
    fn a_transformed_operand_multiplies_whole_and_wrapped() {
        for (n, m, all_ones) in [
            (5, 9, false),
            (100, 128, false),
            (128, 128, true),
            (900, 700, false),
        ] {
            let (a, b) = (operand(n, all_ones), operand(m, all_ones));
            let expected = by_schoolbook(&a, &b);
            let mut out = vec![1; n + m];
            Transformed::new(&a, m).unwrap().mul(&mut out, &b).unwrap();
            assert_eq!(out, expected);

            let wrapped = Transformed::wrapped(&a, m).unwrap();
            let (mut out, mut folded) = (vec![1; wrapped.len()], vec![0; wrapped.len()]);
            wrapped.mul(&mut out, &b).unwrap();
            for piece in expected.chunks(wrapped.len()) {
                if add(&mut folded, piece) {
                    increment(&mut folded);
                }
            }
            assert_eq!(out, folded);
        }
    }
}
