//! An integer transformed once, for several products that may wrap around.

use std::ops::Range;

use super::arithmetic::{add, assign, increment};
use super::carry::{Chunked, Spill, with_carries};
use super::chunks::Chunks;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::product::{Primes, Spectrum};
use crate::transform::{MIN_CYCLIC_LEN, Shape};

#[derive(Debug)]
pub struct Transformed {
    spectrum: Spectrum,
    primes: Primes,
    chunks: Chunks,
    len: usize,
}

impl Transformed {
    /// For whole products with operands of up to `other_len` limbs.
    pub fn new(a: &[u64], other_len: usize) -> Result<Self> {
        let chunks = Chunks::choose(a.len().min(other_len));
        let terms = chunks.count(a.len()) + chunks.count(other_len);
        Self::with_terms(a, chunks, terms, a.len() + other_len)
    }

    /// For [`dot`](Self::dot), where one factor of each product has up to `lens[0]` limbs, and the
    /// other up to `lens[1]`.
    pub fn for_dot(a: &[u64], lens: [usize; 2]) -> Result<Self> {
        // A coefficient sums twice the terms of one product's. Two limbs cover a last, partial chunk.
        let chunks = Chunks::choose(2 * (lens[0].min(lens[1]) + 2));
        let terms = chunks.count(lens[0]) + chunks.count(lens[1]);
        Self::with_terms(a, chunks, terms, lens[0] + lens[1] + 1)
    }

    /// Writes `x[0]·y[0] + x[1]·y[1]`, which fits `out`.
    pub fn dot(out: &mut [u64], x: &[Self; 2], y: &[Self; 2]) -> Result<()> {
        let first = &x[0];
        let mut sum = first.spectrum.allocate_alike()?;
        sum.set_product(&x[0].spectrum, &y[0].spectrum);
        sum.add_product(&x[1].spectrum, &y[1].spectrum);
        let terms = first.chunks.count(out.len()).min(sum.shape().terms());
        with_carries(out, &first.primes, first.chunks, |carry| {
            sum.finish().range(0..terms).deliver(carry);
            Ok(())
        })?;
        Ok(())
    }

    /// For products modulo `2^(64·len) − 1`, where `len` is [`wrapped_len`](Self::wrapped_len)
    /// of these sizes. Neither operand has more than that many limbs.
    pub fn wrapped(a: &[u64], at_least: usize) -> Result<Self> {
        let (chunks, terms) = Self::cyclic(a.len(), at_least);
        Self::with_terms(a, chunks, terms, Self::wrapped_len(a.len(), at_least))
    }

    /// The least length from `at_least` up at which products by an operand of `len` limbs can wrap.
    pub fn wrapped_len(len: usize, at_least: usize) -> usize {
        let (chunks, terms) = Self::cyclic(len, at_least);
        terms / 8 * (chunks.bits() / 8)
    }

    fn cyclic(len: usize, at_least: usize) -> (Chunks, usize) {
        let chunks = Chunks::choose(len);
        (
            chunks,
            chunks
                .count(at_least.max(len))
                .next_power_of_two()
                .max(MIN_CYCLIC_LEN),
        )
    }

    fn with_terms(a: &[u64], chunks: Chunks, terms: usize, len: usize) -> Result<Self> {
        let primes = Primes::medium(chunks.primes());
        let spectrum = Spectrum::new(
            &primes,
            Shape::truncated(terms),
            Chunked::new(a, chunks).operand(),
        )?;
        Ok(Self {
            spectrum,
            primes,
            chunks,
            len,
        })
    }

    /// The limbs of each product.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Writes the product by `b` to `out`, which has [`len`](Self::len) limbs.
    /// A wrapped product that is a multiple of its modulus may come out as all ones.
    pub fn mul(&self, out: &mut [u64], b: &[u64]) -> Result<()> {
        assert_eq!(out.len(), self.len);
        let past = self.carry_terms(out, b, 0..self.chunks.count(self.len))?;
        if past != [0; 4] && add(out, &past) {
            increment(out);
        }
        Ok(())
    }

    /// Writes the product's limbs from `start` on, as [`carry_part`] does. Terms that wrap around
    /// are added at the bottom, and their carry is dropped.
    pub fn mul_part(&self, out: &mut [u64], b: &[u64], start: usize) -> Result<()> {
        carry_part(out, start, self.len, self.chunks, |limbs, terms| {
            self.carry_terms(limbs, b, terms)
        })
    }

    /// Fills `out` with the sum of those of `terms` that the product has. Returns what is past it.
    fn carry_terms(&self, out: &mut [u64], b: &[u64], terms: Range<usize>) -> Result<Spill> {
        let (mut product, b) = (
            self.spectrum.allocate_alike()?,
            Chunked::new(b, self.chunks),
        );
        let end = terms.end.min(self.spectrum.shape().terms());
        with_carries(out, &self.primes, self.chunks, |carry| {
            product
                .convolve_with(b.operand(), &self.spectrum)
                .range(terms.start..end)
                .deliver(carry);
            Ok(())
        })
    }
}

/// Splits into chunks, convolves those modulo several primes, recombines and carries.
/// Neither operand is empty, and `out` has the limbs of both.
pub fn mul_by_transform(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let chunks = Chunks::choose(a.len().min(b.len()));
    mul_in_chunks(out, [a, b], chunks, 0..usize::MAX).map(drop)
}

/// As [`mul_by_transform`], for the limbs from `start` on, as [`carry_part`] writes them.
pub fn mul_part_by_transform(out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
    let chunks = Chunks::choose(a.len().min(b.len()));
    carry_part(out, start, a.len() + b.len(), chunks, |limbs, terms| {
        mul_in_chunks(limbs, [a, b], chunks, terms)
    })
}

/// Fills `out` with the sum of those of `terms` that the product has. Returns what is past it.
fn mul_in_chunks(
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    chunks: Chunks,
    terms: Range<usize>,
) -> Result<Spill> {
    let primes = Primes::medium(chunks.primes());
    let (first, second) = (Chunked::new(a, chunks), Chunked::new(b, chunks));
    let second = if std::ptr::eq(a, b) { &first } else { &second };
    with_carries(out, &primes, chunks, |carry| {
        crate::product::convolve(&primes, [first.operand(), second.operand()], terms, carry)
    })
}

/// Writes the limbs from `start` on of a product of `len`, and has `sum` add up only the terms
/// that reach those.
///
/// A term's carry is under two limbs, so the terms left out are worth under 2^−64 of the first
/// limb written.
fn carry_part(
    out: &mut [u64],
    start: usize,
    len: usize,
    chunks: Chunks,
    sum: impl FnOnce(&mut [u64], Range<usize>) -> Result<Spill>,
) -> Result<()> {
    const GUARD_LIMBS: usize = 3;
    let end = len.min(start + out.len());
    // Eight chunks are whole limbs.
    let limbs_in_eight = chunks.bits() / 8;
    let eights = start.min(end).saturating_sub(GUARD_LIMBS) / limbs_in_eight;
    let skipped = eights * limbs_in_eight;
    let mut limbs = Buffer::new(end - skipped)?;
    sum(&mut limbs, 8 * eights..chunks.count(end))?;
    assign(out, &limbs[start.min(end) - skipped..]);
    Ok(())
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::common::on_every_backend;
    use crate::limbs::arithmetic::{decrement, trimmed};
    use crate::transform::{Limbs, Operand};

    const WIDTHS: [Chunks; 3] = [Chunks::Bits64, Chunks::Bits88, Chunks::Bits80];

    fn capacity(primes: &Primes) -> BigUint {
        (0..primes.len()).map(|place| primes.value(place)).product()
    }

    #[test]
    fn a_part_is_at_most_one_short_for_every_width_of_chunk() {
        on_every_backend(|| {
            let (a, b) = ([!0; 90], [!0; 110]);
            let whole = by_schoolbook(&a, &b);
            for chunks in WIDTHS {
                let terms = chunks.count(a.len()) + chunks.count(b.len());
                let transformed = Transformed::with_terms(&a, chunks, terms, whole.len()).unwrap();
                for start in 0..=whole.len() {
                    let (mut part, mut expected) = ([1; 13], [0; 13]);
                    transformed.mul_part(&mut part, &b, start).unwrap();
                    assign(&mut expected, &whole[start..]);
                    if part != expected {
                        decrement(&mut expected);
                    }
                    assert_eq!(part, expected, "from {start} in {chunks:?}");
                }
            }
        });
    }

    /// One coefficient of two limbs.
    impl Limbs for [u64; 2] {
        fn width(&self) -> usize {
            2
        }
        fn is_biased(&self) -> bool {
            false
        }
        fn read(&self, limb: usize, _: usize, out: &mut [u64]) {
            out.fill(self[limb]);
        }
    }

    /// Chunks of all ones, times one large term, fill the primes as the longest operands would.
    #[test]
    fn the_largest_coefficients_that_the_primes_hold_are_carried() {
        on_every_backend(|| {
            for chunks in WIDTHS {
                let (primes, ones) = (Primes::medium(chunks.primes()), [!0; 330]);
                let factor = (capacity(&primes) - 1u8) / ((1u128 << chunks.bits()) - 1);
                let factor: [u64; 2] = factor.to_u64_digits().try_into().unwrap();
                let (mut out, ones_in_chunks) = ([1; 330], Chunked::new(&ones, chunks));
                let operands = [ones_in_chunks.operand(), Operand::limbs(&factor, 1)];
                let past = with_carries(&mut out, &primes, chunks, |sink| {
                    crate::product::convolve(&primes, operands, 0..usize::MAX, sink)
                });
                let product = [&out[..], &past.unwrap()].concat();
                assert_eq!(trimmed(&product), by_schoolbook(&ones, &factor));
            }
        });
    }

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
        for (row, &factor) in b.iter().enumerate() {
            let mut carry = 0;
            for (place, &limb) in out[row..].iter_mut().zip(a) {
                let sum = u128::from(limb) * u128::from(factor) + u128::from(*place) + carry;
                (*place, carry) = (sum as u64, sum >> 64);
            }
            out[row + a.len()] = carry as u64;
        }
        out
    }

    #[test]
    fn every_width_of_chunk_agrees_with_schoolbook() {
        on_every_backend(|| {
            let short = (1..40).map(|n| (n + n % 7, n));
            for (n, m) in short.chain([(700, 650), (9000, 130), (20_000, 1500)]) {
                for all_ones in [false, true] {
                    let (a, b) = (operand(n, all_ones), operand(m, all_ones));
                    let expected = by_schoolbook(&a, &b);
                    for chunks in WIDTHS {
                        let mut out = vec![1; n + m];
                        mul_in_chunks(&mut out, [&a, &b], chunks, 0..usize::MAX).unwrap();
                        assert!(out == expected, "{n} by {m} in {chunks:?}");
                    }
                }
            }
        });
    }

    #[test]
    fn chunks_change_just_before_their_primes_overflow() {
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
            let capacity = capacity(&Primes::medium(chunks.primes()));
            let largest = |limbs: usize| {
                BigUint::from((1u128 << chunks.bits()) - 1).pow(2) * chunks.count(limbs)
            };
            assert!(largest(last) < capacity && largest(last + 3) >= capacity);
        }
        let size = crate::product::Size::unsigned(
            Chunks::Bits80.count(crate::buffer::MAX_TERMS),
            2f64.powi(80),
        );
        assert!(Primes::medium_hold(
            4,
            crate::product::Bound::of_product(size, size)
        ));
    }

    #[test]
    fn a_transformed_operand_multiplies_whole_and_wrapped() {
        on_every_backend(|| {
            for (n, m, all_ones) in [(5, 9, false), (128, 128, true), (900, 700, false)] {
                let (a, b) = (operand(n, all_ones), operand(m, all_ones));
                let whole = by_schoolbook(&a, &b);
                for chunks in WIDTHS {
                    let period = chunks
                        .count(n.max(m))
                        .next_power_of_two()
                        .max(MIN_CYCLIC_LEN);
                    for (terms, len) in [
                        (chunks.count(n) + chunks.count(m), n + m),
                        (period, period * chunks.bits() / 64),
                    ] {
                        let (mut out, mut expected) = (vec![1; len], vec![0; len]);
                        let transformed = Transformed::with_terms(&a, chunks, terms, len).unwrap();
                        transformed.mul(&mut out, &b).unwrap();
                        for piece in whole.chunks(len) {
                            if add(&mut expected, piece) {
                                increment(&mut expected);
                            }
                        }
                        assert!(out == expected, "{n} by {m} to {len} in {chunks:?}");
                    }
                }
            }
        });
    }
}
