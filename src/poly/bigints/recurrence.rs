//! Series whose terms each come from the few before: quotients, powers and roots.

use std::collections::VecDeque;
use std::ops::Range;

use num_bigint::BigInt;

use super::history::{History, signed};
use super::size::Forecast;
use super::terms::nonzero;
use crate::bigint::integer::{Sealed, as_i64, build_term};
use crate::buffer;
use crate::convolution::{Taps, Window};
use crate::error::{Error, Result};
use crate::int::{Int, SignedLimbs};
use crate::limbs::arithmetic::bit_len;
use crate::limbs::division::divide_exactly_by_word;
use crate::parallel::paced;
use crate::product::Target;
use crate::tuning::integer_polynomials::{MOST_DIGITS, most_digits};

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
            let most = most_digits(self.taps.words.len());
            let mut history = History::new(self.reach, block.len(), most)?;
            for term in &terms[block.start..] {
                history.push(term.to_int()?.lend())?;
            }
            if history.width() <= 2 {
                let done = terms.len();
                self.extend_in_words(terms, block.end, rests, &mut history)?;
                forecast.record_words(terms.len() - done);
            }
            self.extend_in_digits(terms, block.end, rests, &mut history, forecast)?;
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

    /// How many of the words reach no further back than `known` terms, where `reached` did before.
    #[inline(always)]
    fn reaching(&self, mut reached: usize, known: usize) -> usize {
        while (self.taps.words.get(reached)).is_some_and(|tap| tap.0 <= known) {
            reached += 1;
        }
        reached
    }

    /// Starts [`extend`](Self::extend), for as long as each value fits two words.
    fn extend_in_words(
        &mut self,
        terms: &mut Vec<BigInt>,
        end: usize,
        rests: &mut Rests<'_>,
        history: &mut History,
    ) -> Result<()> {
        let mut reached = 0;
        for degree in paced(terms.len()..end, self.taps.words.len() + 1) {
            let rest = rests.terms.get(degree).map_or(Some(0), as_i128);
            let taken = rests.taken.front().map_or(Some(0), Int::as_i128);
            reached = self.reaching(reached, history.count());
            let sum = history.dot(&self.taps.words[..reached]);
            let next = || {
                let sum = rest?.checked_sub(taken?)?.checked_add(sum?)?;
                exact_quotient(sum, self.divisor.as_i64()?)
                    .filter(|next| next.unsigned_abs() < 1 << 126)
            };
            let Some(next) = next() else {
                break;
            };
            history.push_short(next);
            terms.push(match i64::try_from(next) {
                Ok(word) => BigInt::from_i64(word).unwrap_or_default(),
                Err(_) => {
                    buffer::check_headroom(buffer::integer_bytes(2))?;
                    BigInt::from_i128(next).unwrap_or_default()
                }
            });
            rests.taken.pop_front();
            self.step()?;
        }
        Ok(())
    }

    /// Goes on, for as long as each is a few words.
    fn extend_in_digits(
        &mut self,
        terms: &mut Vec<BigInt>,
        end: usize,
        rests: &mut Rests<'_>,
        history: &mut History,
        forecast: &mut Forecast,
    ) -> Result<()> {
        let (mut limbs, mut reached, zeros) = ([0; MOST_DIGITS + 1], 0, (BigInt::ZERO, Int::ZERO));
        for degree in paced(terms.len()..end, self.taps.words.len() + 1) {
            let term = rests.terms.get(degree).unwrap_or(&zeros.0);
            let taken = rests.taken.front().unwrap_or(&zeros.1);
            let width = history.width().max(term.limbs().len()).max(taken.len());
            let Some(divisor) = self.divisor.as_i64().filter(|_| width < history.most()) else {
                break;
            };
            reached = self.reaching(reached, history.count());
            let (mut given, mut lost) = (term.limbs(), taken.limbs().iter().copied());
            // What leaves the top column fits one more limb.
            let (limbs, mut carry) = (&mut limbs[..=width], 0);
            for (pair, limbs) in limbs.chunks_mut(2).enumerate() {
                for (limb, sum) in limbs
                    .iter_mut()
                    .zip(history.dots(pair, &self.taps.words[..reached]))
                {
                    carry += sum + signed(term.is_negative(), given.next())
                        - signed(taken.is_minus(), lost.next());
                    (*limb, carry) = (carry as u64, carry >> 64);
                }
            }
            negate_if(limbs, carry < 0);
            let size = divisor.unsigned_abs();
            if size > 1 && !divide_exactly_by_word(limbs, size) {
                return Err(Error::FractionInQuotient { degree });
            }
            let term = SignedLimbs::new((carry < 0) != (divisor < 0), limbs);
            history.push(term)?;
            forecast.record(bit_len(term.magnitude))?;
            terms.push(build_term(term)?);
            rests.taken.pop_front();
            self.step()?;
        }
        Ok(())
    }
}

/// The quotient, if it is exact.
#[inline(always)]
fn exact_quotient(dividend: i128, divisor: i64) -> Option<i128> {
    let (size, by) = (dividend.unsigned_abs(), divisor.unsigned_abs());
    let quotient = match u64::try_from(size) {
        _ if by == 1 => {
            return if divisor < 0 {
                dividend.checked_neg()
            } else {
                Some(dividend)
            };
        }
        Ok(word) => u128::from(word / by),
        Err(_) => size / u128::from(by),
    };
    let mask = -i128::from((dividend < 0) != (divisor < 0));
    (quotient * u128::from(by) == size).then(|| (quotient as i128 ^ mask) - mask)
}

/// As `to_i128`, with no branch on the sign.
#[inline(always)]
fn as_i128(term: &BigInt) -> Option<i128> {
    let mut limbs = term.limbs();
    let (len, low, high) = (
        limbs.len(),
        limbs.next().unwrap_or(0),
        limbs.next().unwrap_or(0),
    );
    let (size, mask) = (
        i128::from(high as i64) << 64 | i128::from(low),
        -i128::from(term.is_negative()),
    );
    (len <= 2 && size >= 0).then(|| (size ^ mask) - mask)
}

#[inline(always)]
fn negate_if(limbs: &mut [u64], negates: bool) {
    let (flip, mut carry) = (u64::from(negates).wrapping_neg(), negates);
    for limb in limbs {
        (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into());
    }
}
