//! Series whose terms each come from the few before: quotients, powers and roots.

use std::collections::VecDeque;
use std::ops::Range;

use num_bigint::BigInt;

use super::size::Forecast;
use super::terms::nonzero;
use super::words::word_quotient;
use crate::bigint::integer::{Sealed, as_i64, build_term};
use crate::buffer;
use crate::convolution::{Taps, Window};
use crate::error::{Error, Result};
use crate::int::{Int, SignedLimbs};
use crate::limbs::arithmetic::bit_len;
use crate::limbs::division::divide_exactly_by_word;
use crate::product::Target;
use crate::tuning::integer_polynomials::{MOST_PLANES, most_planes};

/// What stands on the right side besides the earlier terms: each of these terms, less what is taken.
#[derive(Default)]
pub struct Rests<'a> {
    pub terms: &'a [BigInt],
    /// From the next degree on.
    pub taken: VecDeque<Int>,
}

/// `divisor·y[k] = rest[k] + Σ weight[i]·y[k − i]`. The divisor and each weight may change by a
/// fixed step from one term to the next.
#[derive(Default)]
pub struct Recurrence {
    divisor: Int,
    taps: Taps,
    /// The steps of the divisor, of the taps that are words, and of the wide ones; or none at all.
    steps: (Int, Vec<i64>, Vec<Int>),
    /// The highest degree of a tap.
    reach: usize,
    /// The most that the sizes of the words ever add up to.
    norm: u128,
}

impl Recurrence {
    /// That of a quotient by `f`.
    pub fn of_quotient(f: &[BigInt]) -> Result<Self> {
        let mut all = Self {
            divisor: f[0].to_int()?.into_owned(),
            reach: f.len() - 1,
            ..Self::default()
        };
        buffer::make_room(&mut all.taps.words, f.len().min(64))?;
        for (degree, term) in nonzero(f).skip(1) {
            match as_i64(term) {
                Some(word) => buffer::push(&mut all.taps.words, (degree, -word))?,
                None => buffer::push(&mut all.taps.wide, (degree, -term.to_int()?.into_owned()))?,
            }
        }
        all.norm = (all.taps.words.iter())
            .map(|tap| u128::from(tap.1.unsigned_abs()))
            .sum();
        Ok(all)
    }

    /// J. C. P. Miller's (Knuth, TAOCP 4.7), for terms 1 to `len − 1` of `p = f^(n/d)`. From
    /// `d·f·p′ = n·f′·p` follows `d·k·f[0]·p[k] = Σ ((n + d)·i − d·k)·f[i]·p[k − i]`.
    pub fn of_power(f: &[BigInt], [n, d]: [u64; 2], len: usize) -> Result<Self> {
        let mut all = Self {
            divisor: f[0].to_int()?.try_mul(&d.into())?,
            reach: f.len() - 1,
            ..Self::default()
        };
        all.steps.0 = all.divisor.try_clone()?;
        buffer::make_room(&mut all.taps.words, f.len().min(64))?;
        buffer::make_room(&mut all.steps.1, f.len().min(64))?;
        // With degrees under 2^34, each factor is under 2^100.
        let (rise, fall) = (i128::from(n) + i128::from(d), i128::from(d));
        for (i, term) in nonzero(f).skip(1) {
            let factor = |k: usize| rise * i as i128 - fall * k as i128;
            let word = |factor: i128| as_i64(term)?.checked_mul(factor.try_into().ok()?);
            if let (Some(first), Some(last), Some(step)) =
                (word(factor(1)), word(factor(len)), word(-fall))
            {
                all.norm += u128::from(first.unsigned_abs().max(last.unsigned_abs()));
                buffer::push(&mut all.taps.words, (i, first))?;
                buffer::push(&mut all.steps.1, step)?;
            } else {
                let term = term.to_int()?;
                buffer::push(&mut all.taps.wide, (i, term.try_mul(&factor(1).into())?))?;
                buffer::push(&mut all.steps.2, term.try_mul(&(-fall).into())?)?;
            }
        }
        Ok(all)
    }

    /// Appends terms up to the end of `block`, for which `terms` has room. Those before the block
    /// count as zero. A fraction is an error, with its degree.
    pub fn extend(
        &mut self,
        terms: &mut Vec<BigInt>,
        block: Range<usize>,
        rests: &mut Rests<'_>,
        forecast: &mut Forecast,
    ) -> Result<()> {
        if self.taps.wide.is_empty() && self.norm < 1 << 63 {
            self.extend_in_planes(terms, block.clone(), rests, forecast)?;
        }
        if terms.len() == block.end {
            return Ok(());
        }
        let (done, mut window) = (terms.len(), Window::new(self.reach));
        for term in &terms[done.saturating_sub(self.reach).max(block.start)..] {
            window.push(term.to_int()?.lend())?;
        }
        for degree in done..block.end {
            let mut sum = rests.taken.pop_front().unwrap_or_default();
            sum.negate_if(true);
            if let Some(term) = rests.terms.get(degree) {
                sum.accumulate(&*term.to_int()?, false)?;
            }
            window.add_taps(&mut sum, &self.taps, 1..degree - block.start + 1)?;
            if !sum.divide_exactly(&self.divisor)? {
                return Err(Error::FractionInQuotient { degree });
            }
            window.push(sum.lend())?;
            forecast.record(sum.bits())?;
            terms.push(build_term(sum.lend())?);
            self.step()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self) -> Result<()> {
        let (divisor, words, wide) = &self.steps;
        if divisor.len() == 0 {
            return Ok(());
        }
        (self.taps.words.iter_mut().zip(words)).for_each(|(tap, step)| tap.1 += step);
        for (tap, step) in self.taps.wide.iter_mut().zip(wide) {
            tap.1.accumulate(step, false)?;
        }
        self.divisor.accumulate(divisor, false)
    }

    /// Starts [`extend`](Self::extend), for as long as all is a few words.
    fn extend_in_planes(
        &mut self,
        terms: &mut Vec<BigInt>,
        block: Range<usize>,
        rests: &mut Rests<'_>,
        forecast: &mut Forecast,
    ) -> Result<()> {
        let most = most_planes(self.taps.words.len());
        let mut planes = Planes::new(self.reach, block.len())?;
        for term in &terms[block.start..] {
            planes.push(term.to_int()?.lend(), most)?;
        }
        let (mut limbs, mut reached, zeros) = ([0; MOST_PLANES + 1], 0, (BigInt::ZERO, Int::ZERO));
        for degree in terms.len()..block.end {
            let term = rests.terms.get(degree).unwrap_or(&zeros.0);
            let taken = rests.taken.front().unwrap_or(&zeros.1);
            let width = planes.width.max(term.limbs().len()).max(taken.len());
            let Some(divisor) = self.divisor.as_i64().filter(|_| width < most) else {
                break;
            };
            let taps = &self.taps.words;
            while taps
                .get(reached)
                .is_some_and(|tap| tap.0 <= degree - block.start)
            {
                reached += 1;
            }
            let (mut given, mut lost) = (term.limbs(), taken.limbs().iter().copied());
            let mut column = |place: usize| {
                let rest = signed(term.is_negative(), given.next())
                    - signed(taken.is_minus(), lost.next());
                rest + planes.dot(place, &taps[..reached])
            };
            let lowest = column(0);
            if width == 1
                && let Some(word) = word_quotient(lowest, divisor)
            {
                planes.push_word(word);
                forecast.record(u64::from(64 - word.unsigned_abs().leading_zeros()))?;
                terms.push(BigInt::from_i64(word).unwrap_or_default());
            } else {
                // What leaves the top column fits one more limb.
                let (limbs, mut carry) = (&mut limbs[..=width], lowest);
                for (place, limb) in limbs.iter_mut().enumerate() {
                    (*limb, carry) = (carry as u64, carry >> 64);
                    if place + 1 < width {
                        carry += column(place + 1);
                    }
                }
                negate_if(limbs, carry < 0);
                if divisor.unsigned_abs() > 1
                    && !divide_exactly_by_word(limbs, divisor.unsigned_abs())
                {
                    return Err(Error::FractionInQuotient { degree });
                }
                let term = SignedLimbs::new((carry < 0) != (divisor < 0), limbs);
                planes.push(term, most)?;
                forecast.record(bit_len(term.magnitude))?;
                terms.push(build_term(term)?);
            }
            rests.taken.pop_front();
            self.step()?;
        }
        Ok(())
    }
}

/// A limb with a sign, or zero. Signs are random, so nothing branches on them.
#[inline(always)]
fn signed(negative: bool, limb: Option<u64>) -> i128 {
    let mask = -i128::from(negative);
    (i128::from(limb.unwrap_or(0)) ^ mask) - mask
}

#[inline(always)]
fn negate_if(limbs: &mut [u64], negates: bool) {
    let (flip, mut carry) = (u64::from(negates).wrapping_neg(), negates);
    for limb in limbs {
        (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into());
    }
}

/// The latest terms, as digits of `i64` in base 2^64. So a product by a word is one instruction for
/// each digit, whatever the signs. A plane has one digit of each term.
struct Planes {
    digits: Vec<i64>,
    /// How many planes there are. Once a term is too wide to be held, that is its width.
    width: usize,
    /// The places in each plane, and how many are filled.
    stride: usize,
    len: usize,
    reach: usize,
}

impl Planes {
    /// For up to `count` terms, of which the last `reach` matter.
    fn new(reach: usize, count: usize) -> Result<Self> {
        let stride = count.min(2 * reach + 64);
        let mut digits = buffer::reserved(if stride < 256 { 4 * stride } else { stride })?;
        digits.resize(stride, 0);
        Ok(Self {
            digits,
            width: 1,
            stride,
            len: 0,
            reach,
        })
    }

    /// The place of one more term.
    #[inline(always)]
    fn advance(&mut self) -> usize {
        if self.len == self.stride {
            let planes = self.digits.chunks_exact_mut(self.stride);
            planes.for_each(|plane| plane.copy_within(self.len - self.reach.., 0));
            self.len = self.reach;
        }
        self.len += 1;
        self.len - 1
    }

    /// There is one plane.
    #[inline(always)]
    fn push_word(&mut self, word: i64) {
        let place = self.advance();
        self.digits[place] = word;
    }

    #[inline(always)]
    fn push(&mut self, term: SignedLimbs<'_>, most: usize) -> Result<()> {
        // With two bits to spare, the top digit holds the sign and the carry from below.
        let width = (bit_len(term.magnitude) as usize + 2).div_ceil(64);
        if width > self.width {
            self.width = width;
            buffer::pad(&mut self.digits, width.min(most) * self.stride)?;
        }
        let (place, mut carry) = (self.advance(), 0);
        for plane in 0..self.width.min(most) {
            carry += signed(term.negative, term.magnitude.get(plane).copied());
            let digit = carry as i64;
            self.digits[plane * self.stride + place] = digit;
            carry = (carry - i128::from(digit)) >> 64;
        }
        Ok(())
    }

    /// `Σ weight·y[k − degree]` on one plane. The weights add up to under 2^63 in size, so this is
    /// under 2^126.
    #[inline(always)]
    fn dot(&self, plane: usize, taps: &[(usize, i64)]) -> i128 {
        if plane >= self.width {
            return 0;
        }
        let plane = &self.digits[plane * self.stride..][..self.len];
        let product = |&(degree, weight): &(usize, i64)| {
            i128::from(weight) * i128::from(plane[plane.len() - degree])
        };
        taps.iter().map(product).sum()
    }
}
