//! The latest terms of a series, and sums of their multiples: the inner loop of a recurrence, and
//! of a product by a sparse or a narrow operand.

use std::ops::Range;

use crate::error::Result;
use crate::int::{Int, SignedLimbs};
use crate::limbs::arithmetic::{is_negative, negate};
use crate::parallel::checkpoint;
use crate::tuning::integer_polynomials::FEWEST_ROWS_IN_LANES;
use crate::{buffer, simd};

/// The limbs that are summed together, as twice as many digits of 32 bits.
const CHUNK: usize = 8;
/// The sizes of the weights in one run add up to at most this, so a sum of digits is under 2^63.
const RUN_WEIGHT: u64 = i32::MAX as u64;

/// Where a term's magnitude lies. Zeros fill up its last chunk.
#[derive(Clone, Copy)]
struct Row {
    start: usize,
    len: usize,
    negative: bool,
}

/// At least the last `reach` terms. A term's *age* is the number of later ones.
pub struct Window {
    reach: usize,
    rows: Vec<Row>,
    limbs: Vec<u64>,
    /// The most limbs that any term has had.
    widest: usize,
    /// The rows that wait to be summed, each with a weight that has taken its sign.
    run: Vec<(Row, i32)>,
    sum: Vec<u64>,
}

impl Window {
    pub fn new(reach: usize) -> Self {
        Self {
            reach,
            rows: Vec::new(),
            limbs: Vec::new(),
            widest: 0,
            run: Vec::new(),
            sum: Vec::new(),
        }
    }

    /// Whether a weight is small enough that several of its size make a run.
    #[inline]
    pub fn is_light(weight: i64) -> bool {
        weight.unsigned_abs() <= RUN_WEIGHT / 8
    }

    #[inline]
    pub fn push(&mut self, term: SignedLimbs<'_>) -> Result<()> {
        if self.rows.len() > 2 * self.reach + 16 {
            self.forget();
        }
        let (start, len, negative) = (self.limbs.len(), term.magnitude.len(), term.negative);
        let end = start
            + if len > 1 {
                len.next_multiple_of(CHUNK)
            } else {
                len
            };
        buffer::make_room(&mut self.limbs, end - start)?;
        self.limbs.extend_from_slice(term.magnitude);
        self.limbs.resize(end, 0);
        self.widest = self.widest.max(len);
        let row = Row {
            start,
            len,
            negative,
        };
        buffer::push(&mut self.rows, row)
    }

    /// Drops the terms that are out of reach.
    fn forget(&mut self) {
        self.rows.drain(..self.rows.len() - self.reach);
        let start = self.rows.first().map_or(self.limbs.len(), |row| row.start);
        self.limbs.drain(..start);
        self.rows.iter_mut().for_each(|row| row.start -= start);
    }

    #[inline(always)]
    fn get(&self, age: usize) -> SignedLimbs<'_> {
        let row = self.rows[self.rows.len() - 1 - age];
        SignedLimbs {
            negative: row.negative,
            magnitude: &self.limbs[row.start..][..row.len],
        }
    }

    /// Adds each tap that has one of these degrees, times a term. The first degree takes the latest.
    pub fn add_taps(&mut self, sum: &mut Int, taps: &Taps, degrees: Range<usize>) -> Result<()> {
        checkpoint((1 + taps.words.len() + taps.wide.len()) * (1 + self.widest));
        let words = within(&taps.words, &degrees).iter();
        self.add_multiples(
            sum,
            words.map(|&(degree, word)| (degree - degrees.start, word)),
        )?;
        let wide = within(&taps.wide, &degrees).iter();
        let Some(widest) = wide.clone().map(|tap| tap.1.len()).max() else {
            return Ok(());
        };
        let pairs = wide.map(|(degree, term)| (term.lend(), self.get(degree - degrees.start)));
        sum.add_dot(pairs, [widest, self.widest])
    }

    /// Adds the term of each age, times its weight.
    #[inline]
    fn add_multiples(
        &mut self,
        sum: &mut Int,
        taps: impl ExactSizeIterator<Item = (usize, i64)>,
    ) -> Result<()> {
        buffer::make_room(&mut self.run, taps.len())?;
        // Each product of words is under 2^92, and there are at most 2^34.
        let (mut words, mut weights, has_few) = (0i128, 0, taps.len() < FEWEST_ROWS_IN_LANES);
        for (age, weight) in taps {
            let row = self.rows[self.rows.len() - 1 - age];
            let signed =
                std::hint::select_unpredictable(row.negative, weight.wrapping_neg(), weight);
            match row.len {
                0 => {}
                1 if Self::is_light(weight) => {
                    words += i128::from(signed) * i128::from(self.limbs[row.start]);
                }
                _ if has_few || !Self::is_light(weight) => {
                    sum.add_multiple(self.get(age), weight)?
                }
                _ => {
                    weights += weight.unsigned_abs();
                    if weights > RUN_WEIGHT {
                        self.finish_run(sum)?;
                        weights = weight.unsigned_abs();
                    }
                    self.run.push((row, signed as i32));
                }
            }
        }
        if !self.run.is_empty() {
            self.finish_run(sum)?;
        }
        match words {
            0 => Ok(()),
            _ => sum.accumulate(&words.into(), false),
        }
    }

    fn finish_run(&mut self, sum: &mut Int) -> Result<()> {
        let widest = self.run.iter().fold(0, |most, (row, _)| row.len.max(most));
        buffer::pad(&mut self.sum, widest + 1)?;
        let out = &mut self.sum[..=widest];
        simd::vectorised(
            #[inline(always)]
            || combine(out, &self.limbs, &self.run),
        );
        self.run.clear();
        let negative = is_negative(out);
        if negative {
            negate(out);
        }
        let part = SignedLimbs::new(negative, out);
        match sum.len() {
            0 => part.to_int().map(|part| *sum = part),
            _ => sum.add_limbs(part),
        }
    }
}

/// Writes the sum of a run in two's complement, in one limb more than its widest row.
///
/// Vectors multiply signed digits, so each digit goes in less 2^31, and that comes back at the end.
#[inline(always)]
fn combine(out: &mut [u64], limbs: &[u64], run: &[(Row, i32)]) {
    let (top, out) = out.split_last_mut().expect("it has a limb more");
    let mut carry = 0i128;
    for (first, out) in (0..).step_by(CHUNK).zip(out.chunks_mut(CHUNK)) {
        let (mut sums, mut weights) = ([0i64; 2 * CHUNK], 0i64);
        for &(row, weight) in run.iter().filter(|(row, _)| first < row.len) {
            let digits: &[u32] = buffer::cast(&limbs[row.start + first..][..CHUNK]);
            for (sum, digit) in sums.iter_mut().zip(digits) {
                *sum += i64::from((digit ^ (1 << 31)) as i32) * i64::from(weight);
            }
            weights += i64::from(weight);
        }
        let sums = sums.map(|sum| sum + (weights << 31));
        for (limb, halves) in out.iter_mut().zip(sums.as_chunks::<2>().0) {
            let low = usize::from(cfg!(target_endian = "big"));
            carry += i128::from(halves[low]) + (i128::from(halves[1 - low]) << 32);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
    }
    *top = carry as u64;
}

/// The terms of an operand that are not zero, each after its degree. Degrees rise.
#[derive(Default)]
pub struct Taps {
    pub words: Vec<(usize, i64)>,
    pub wide: Vec<(usize, Int)>,
}

impl Taps {
    #[inline]
    pub fn push(&mut self, degree: usize, term: Int) -> Result<()> {
        match term.as_i64() {
            Some(0) => Ok(()),
            Some(word) => buffer::push(&mut self.words, (degree, word)),
            None => buffer::push(&mut self.wide, (degree, term)),
        }
    }
}

/// The taps of these degrees. Mostly those are all.
#[inline]
fn within<'a, T>(taps: &'a [(usize, T)], degrees: &Range<usize>) -> &'a [(usize, T)] {
    let below = |degree: usize| match taps {
        [.., last] if last.0 < degree => taps.len(),
        [first, ..] if first.0 >= degree => 0,
        _ => taps.partition_point(|tap| tap.0 < degree),
    };
    &taps[below(degrees.start)..below(degrees.end)]
}
