//! An integer transformed once, for several products that may wrap around.

use std::ops::Range;

use super::arithmetic::{add, assign, increment};
use super::carry::{Chunked, Radix, Spill, with_carries};
use super::chunks::Chunks;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::product::{Plan, Request, Reuse, Wrap};
use crate::transform::MIN_CYCLIC_LEN;

pub struct Transformed {
    plan: Plan,
    spectrum: Buffer,
    chunks: Chunks,
    len: usize,
}

impl Transformed {
    /// For whole products with operands of up to `other_len` limbs.
    pub fn new(a: &[u64], other_len: usize) -> Result<Self> {
        let chunks = Chunks::choose(a.len().min(other_len));
        let request = Request::whole(chunks.count(a.len()), chunks.count(other_len));
        Self::for_request(a, chunks, request, a.len() + other_len)
    }

    /// For [`dot`](Self::dot), where one factor of each product has up to `lens[0]` limbs, and the
    /// other up to `lens[1]`.
    pub fn for_dot(a: &[u64], lens: [usize; 2]) -> Result<Self> {
        // A coefficient sums twice the terms of one product's. Two limbs cover a last, partial chunk.
        let chunks = Chunks::choose(2 * (lens[0].min(lens[1]) + 2));
        let request = Request::whole(chunks.count(lens[0]), chunks.count(lens[1]));
        Self::for_request(a, chunks, request, lens[0] + lens[1] + 1)
    }

    /// Writes `x[0]·y[0] + x[1]·y[1]`, which fits `out`.
    pub fn dot(out: &mut [u64], x: &[Self; 2], y: &[Self; 2]) -> Result<()> {
        let Self { plan, chunks, .. } = &x[0];
        let (mut sum, terms) = (plan.spectra(1)?, chunks.count(out.len()));
        plan.multiply(&mut sum, [&x[0].spectrum, &y[0].spectrum], false);
        plan.multiply(&mut sum, [&x[1].spectrum, &y[1].spectrum], true);
        let sum = plan.finish(&mut sum, None).range(0..terms);
        with_carries(out, chunks, &mut |deliver| deliver(0, sum)).map(drop)
    }

    /// For products modulo `2^(64·len) − 1`, where `len` is [`wrapped_len`](Self::wrapped_len)
    /// of these sizes. Neither operand has more than that many limbs.
    pub fn wrapped(a: &[u64], at_least: usize) -> Result<Self> {
        let (chunks, terms) = Self::cyclic(a.len(), at_least);
        let request = Request::wrapped(Wrap::Cyclic, terms, terms);
        Self::for_request(a, chunks, request, chunks.words(terms))
    }

    /// The least length from `at_least` up at which products by an operand of `len` limbs can wrap.
    pub fn wrapped_len(len: usize, at_least: usize) -> usize {
        let (chunks, terms) = Self::cyclic(len, at_least);
        chunks.words(terms)
    }

    fn cyclic(len: usize, at_least: usize) -> (Chunks, usize) {
        let chunks = Chunks::choose(len);
        let terms = chunks.count(at_least.max(len)).max(MIN_CYCLIC_LEN);
        (chunks, terms.next_power_of_two())
    }

    fn for_request(a: &[u64], chunks: Chunks, request: Request, len: usize) -> Result<Self> {
        let plan = Plan::in_digits(&request.reusing(Reuse::Any, 1), chunks.digits());
        Ok(Self {
            spectrum: plan.transformed(Chunked::new(a, chunks).operand())?,
            plan,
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
        let (Self { plan, spectrum, .. }, b) = (self, Chunked::new(b, self.chunks));
        with_carries(out, &self.chunks, &mut |deliver| {
            plan.run_with(spectrum, b.operand(), terms.clone(), deliver)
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
    let (first, second) = (Chunked::new(a, chunks), Chunked::new(b, chunks));
    let second = if std::ptr::eq(a, b) { &first } else { &second };
    let operands @ [a, b] = [first.operand(), second.operand()];
    let plan = Plan::in_digits(&Request::part(a.len(), b.len(), terms), chunks.digits());
    with_carries(out, &chunks, &mut |deliver| plan.run(operands, deliver))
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
    use crate::product::{Bound, capacity};
    use crate::transform::{Limbs, Operand};

    const WIDTHS: [Chunks; 3] = [Chunks::Bits64, Chunks::Bits88, Chunks::Bits80];

    #[test]
    fn a_part_is_at_most_one_short_for_every_width_of_chunk() {
        on_every_backend(|| {
            let (a, b) = ([!0; 90], [!0; 110]);
            let whole = by_schoolbook(&a, &b);
            for chunks in WIDTHS {
                let request = Request::whole(chunks.count(a.len()), chunks.count(b.len()));
                let transformed =
                    Transformed::for_request(&a, chunks, request, whole.len()).unwrap();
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
                let ones = [!0; 330];
                let factor = (capacity(chunks.digits()) - 1u8) / ((1u128 << chunks.bits()) - 1);
                let factor: [u64; 2] = factor.to_u64_digits().try_into().unwrap();
                let (mut out, ones_in_chunks) = ([1; 330], Chunked::new(&ones, chunks));
                let operands = [ones_in_chunks.operand(), Operand::limbs(&factor, 1)];
                let plan = Plan::in_digits(&Request::whole(operands[0].len(), 1), chunks.digits());
                let past = with_carries(&mut out, &chunks, &mut |deliver| {
                    plan.run(operands, deliver)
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
            let capacity = capacity(chunks.digits());
            let largest = |limbs: usize| {
                BigUint::from((1u128 << chunks.bits()) - 1).pow(2) * chunks.count(limbs)
            };
            assert!(largest(last) < capacity && largest(last + 3) >= capacity);
        }
        let most = Chunks::Bits80.count(crate::buffer::MAX_TERMS);
        assert!(Bound::of_sums(most, 2f64.powi(80)).fits_digits(4));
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
                    for (request, len) in [
                        (Request::whole(chunks.count(n), chunks.count(m)), n + m),
                        (
                            Request::wrapped(Wrap::Cyclic, period, period),
                            period * chunks.bits() / 64,
                        ),
                    ] {
                        let (mut out, mut expected) = (vec![1; len], vec![0; len]);
                        let transformed =
                            Transformed::for_request(&a, chunks, request, len).unwrap();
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
