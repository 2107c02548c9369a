//! Arithmetic on the values of an expression, which may be reduced by a modulus, and cut short.
//!
//! Values are sparse, so `x^100000000` is one term. Only a product or a power of several terms
//! is spread out.

use std::ops::Range;

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::bigint::integer::Sealed;
use crate::convolution::convolve;
use crate::error::Result;
use crate::int::Int;
use crate::parallel::checkpoint;
use crate::poly::bigints;
use crate::poly::modular::ModPoly;
use crate::poly::squaring::power_by_squaring;
use crate::product::Footprint;
use crate::{bigint, buffer};

/// Degrees in rising order, with their coefficients.
pub type Terms = Vec<(usize, BigInt)>;

/// Where values live.
#[derive(Clone, Copy, Default)]
pub struct Ring<'m> {
    pub modulus: Option<&'m BigInt>,
    /// Products, powers and quotients keep only the degrees under this, as series.
    pub terms: Option<usize>,
}

/// A base with more degrees than this for each term is raised to a power without its zeros.
const SPARSE_GAP: usize = 64;

/// How far a factorial may outgrow its modulus between reductions.
const UNREDUCED_BITS: u64 = 1024;

/// A sum leaves this many bytes of like terms apart, at least.
const UNMERGED_BYTES: u128 = 1 << 15;

/// A product multiplies its factors in groups of this many, and so those groups' products.
const GROUP: usize = 1024;

/// The coefficients from degree `lowest` up.
pub fn dense(terms: Terms, lowest: usize) -> Result<Vec<BigInt>> {
    let len = terms.last().map_or(0, |top| top.0 + 1 - lowest);
    let mut coefficients = buffer::filled(buffer::checked_len(len as u128)?, BigInt::ZERO)?;
    for (degree, coefficient) in terms {
        coefficients[degree - lowest] = coefficient;
    }
    Ok(coefficients)
}

/// Undoes [`dense`].
pub fn sparse(coefficients: Vec<BigInt>, lowest: usize) -> Result<Terms> {
    let mut terms = buffer::reserved(coefficients.iter().filter(|c| !c.is_zero()).count())?;
    let all = (lowest..).zip(coefficients);
    terms.extend(all.filter(|term| !term.1.is_zero()));
    Ok(terms)
}

fn copied(terms: &[(usize, BigInt)]) -> Result<Terms> {
    let copy = |(degree, term): &(usize, BigInt)| Ok((*degree, bigint::try_clone(term)?));
    buffer::try_collected(terms.iter().map(copy))
}

pub fn modular(coefficients: &[BigInt], modulus: &BigInt) -> Result<ModPoly<Int>> {
    ModPoly::new(
        bigints::to_ints(coefficients)?,
        modulus.to_int()?.into_owned(),
    )
}

/// A sum in progress, which holds a few times the terms of its result at most.
#[derive(Default)]
pub struct Sum {
    terms: Terms,
    /// The span of their degrees. A term outside it is like no other, as in a sum in order.
    degrees: Range<usize>,
    /// What the terms take, and how much of that came within the span since the last merge.
    bytes: u128,
    unmerged: u128,
}

impl Sum {
    pub fn add(&mut self, negative: bool, part: Terms) -> Result<()> {
        let bytes_of = |term: &BigInt| size_of::<(usize, BigInt)>() as u128 + term.heap_bytes();
        buffer::make_room(&mut self.terms, part.len())?;
        for (degree, term) in part {
            self.bytes += bytes_of(&term);
            if self.degrees.contains(&degree) {
                self.unmerged += bytes_of(&term);
            } else if self.degrees.is_empty() {
                self.degrees = degree..degree + 1;
            } else {
                self.degrees = self.degrees.start.min(degree)..self.degrees.end.max(degree + 1);
            }
            self.terms
                .push((degree, if negative { -term } else { term }));
        }
        if self.unmerged > UNMERGED_BYTES.max(self.bytes / 2) {
            // Signs stay apart until the end, so the result does not depend on when this happens.
            merge(&mut self.terms, |a, b| a == b);
            self.bytes = self.terms.iter().map(|term| bytes_of(&term.1)).sum();
            self.unmerged = 0;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Terms {
        merge(&mut self.terms, |_, _| true);
        self.terms
    }
}

/// Sorts the terms, and adds those of one degree whose signs `may_meet`.
fn merge(terms: &mut Terms, may_meet: fn(Sign, Sign) -> bool) {
    // Horner's form brings one low term after many that are in order.
    if terms
        .last()
        .zip(terms.first())
        .is_some_and(|(last, first)| last.0 < first.0)
    {
        terms.rotate_right(1);
    }
    // One sign at a time: a sum that swings could carry through all of its limbs for every term.
    terms.sort_unstable_by_key(|(degree, coefficient)| (*degree, coefficient.sign()));
    let are_like =
        |a: &(usize, BigInt), b: &(usize, BigInt)| a.0 == b.0 && may_meet(a.1.sign(), b.1.sign());
    let mut kept = 0;
    for next in 0..terms.len() {
        if kept == 0 || !are_like(&terms[kept - 1], &terms[next]) {
            terms.swap(kept, next);
            kept += 1;
        } else {
            let addend = std::mem::take(&mut terms[next].1);
            terms[kept - 1].1 += addend;
            kept -= usize::from(terms[kept - 1].1.is_zero());
        }
    }
    terms.truncate(kept);
}

/// A product in progress. It is a counter in base [`GROUP`], so that long values meet seldom.
#[derive(Default)]
pub struct Product {
    /// The products of the largest groups come first, and single factors last.
    factors: Vec<Terms>,
    count: usize,
}

impl Product {
    pub fn multiply(&mut self, factor: Terms, ring: Ring<'_>) -> Result<()> {
        buffer::push(&mut self.factors, factor)?;
        self.count += 1;
        for _ in 0..self.count.trailing_zeros() / GROUP.ilog2() {
            self.join(GROUP, ring)?;
        }
        Ok(())
    }

    pub fn finish(mut self, ring: Ring<'_>) -> Result<Terms> {
        // The single factors join each other first, not the far longer products one by one.
        self.join((self.count % GROUP).max(1), ring)?;
        by_halves(&mut self.factors, ring)
    }

    /// Replaces the last `count` factors by their product.
    fn join(&mut self, count: usize, ring: Ring<'_>) -> Result<()> {
        let start = self.factors.len() - count;
        self.factors[start] = by_halves(&mut self.factors[start..], ring)?;
        self.factors.truncate(start + 1);
        Ok(())
    }
}

/// Takes the factors, of which there are some.
fn by_halves(factors: &mut [Terms], ring: Ring<'_>) -> Result<Terms> {
    if let [only] = factors {
        return Ok(std::mem::take(only));
    }
    let (left, right) = factors.split_at_mut(factors.len() / 2);
    let (left, right) = (by_halves(left, ring)?, by_halves(right, ring)?);
    ring.multiply(left, right)
}

impl Ring<'_> {
    /// The same with fewer terms.
    pub fn cut_by(mut self, lost: usize) -> Self {
        self.terms = self.terms.map(|terms| terms.saturating_sub(lost));
        self
    }

    pub fn cut(self, value: &mut Terms) {
        value.truncate(value.partition_point(|term| self.has(term.0)));
    }

    fn has(self, degree: usize) -> bool {
        self.terms.is_none_or(|terms| degree < terms)
    }

    pub fn reduce(self, terms: &mut Terms) -> Result<()> {
        let Some(modulus) = self.modulus else {
            return Ok(());
        };
        for (_, value) in terms {
            checkpoint(16);
            if value.magnitude() >= modulus.magnitude() {
                *value = bigint::div_rem(value, modulus)?.1;
            }
            if Signed::is_negative(value) {
                *value += modulus;
            }
        }
        Ok(())
    }

    pub fn multiply(self, mut a: Terms, mut b: Terms) -> Result<Terms> {
        let [a_low, b_low] = [&a, &b].map(|terms| terms.first().map_or(0, |first| first.0));
        self.cut_by(b_low).cut(&mut a);
        self.cut_by(a_low).cut(&mut b);
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        let (Some(a_top), Some(b_top)) = (a.last(), b.last()) else {
            return Ok(Vec::new());
        };
        let span = a_top.0 + b_top.0 - a_low - b_low + 1;
        let mut terms = if let [(shift, factor)] = &b[..] {
            // In place, since Horner's form takes this way at each of its levels.
            a.iter_mut().for_each(|term| term.0 += shift);
            if factor.is_one() {
                return Ok(a);
            }
            for (_, term) in &mut a {
                *term = bigint::try_mul(term, factor)?;
            }
            a
        } else if a.len().saturating_mul(b.len()) <= span {
            let mut pairs = buffer::reserved(a.len() * b.len())?;
            for (i, x) in &a {
                for (j, y) in b.iter().take_while(|(j, _)| self.has(i + j)) {
                    pairs.push((i + j, bigint::try_mul(x, y)?));
                }
            }
            merge(&mut pairs, |_, _| true);
            pairs
        } else {
            let (a_low, b_low) = (a[0].0, b[0].0);
            let (a, b) = (dense(a, a_low)?, dense(b, b_low)?);
            let product = match self.cut_by(a_low + b_low).terms {
                Some(terms) => bigints::low_product(&a, &b, terms)?,
                None => convolve(&a, &b)?,
            };
            sparse(product, a_low + b_low)?
        };
        self.reduce(&mut terms)?;
        Ok(terms)
    }

    pub fn power(self, mut base: Terms, exponent: &BigInt) -> Result<Terms> {
        // Past a word, a constant has a power without a modulus only if it is 0 or ±1.
        let word = exponent
            .to_u64()
            .unwrap_or(u64::MAX - u64::from(!exponent.bit(0)));
        let lowest = base.first().map_or(0, |term| term.0);
        let shift = usize::try_from(lowest as u128 * u128::from(word)).unwrap_or(usize::MAX);
        self.cut(&mut base);
        match (&base[..], self.modulus) {
            _ if word == 0 => Ok(vec![(0, 1.into())]),
            _ if word == 1 || base.is_empty() => Ok(base),
            _ if !self.has(shift) => Ok(Vec::new()),
            ([(_, only)], None) => Ok(vec![(shift, bigint::pow(only, word)?)]),
            ([(_, only)], Some(modulus)) => {
                Ok(vec![(shift, bigint::pow_mod(only, exponent, modulus)?)])
            }
            ([.., (top, _)], _)
                if self.terms.is_none() && (top - lowest) / SPARSE_GAP >= base.len() =>
            {
                power_by_squaring(&base, word, |a, b| self.multiply(copied(a)?, copied(b)?))
            }
            _ => sparse(
                self.cut_by(shift)
                    .dense_power(dense(base, lowest)?, exponent)?,
                shift,
            ),
        }
    }

    fn dense_power(self, base: Vec<BigInt>, exponent: &BigInt) -> Result<Vec<BigInt>> {
        let raised = |base: &[BigInt], exponent: u64| match (self.modulus, self.terms) {
            (None, terms) => bigints::power(base, exponent, terms),
            (Some(modulus), terms) => {
                let power =
                    modular(base, modulus)?.pow_series(exponent, terms.unwrap_or(usize::MAX))?;
                bigints::from_ints(power.into_coefficients())
            }
        };
        // Only a series has a power past a word. That goes by Horner's rule on the exponent's limbs.
        let mut limbs = exponent.iter_u64_digits().rev();
        let mut power = raised(&base, limbs.next().unwrap_or(0))?;
        for limb in limbs {
            power = raised(&raised(&power, 1 << 62)?, 4)?;
            let (high, low) = (sparse(power, 0)?, sparse(raised(&base, limb)?, 0)?);
            power = dense(self.multiply(high, low)?, 0)?;
        }
        Ok(power)
    }

    pub fn factorial(self, count: &BigInt) -> Result<BigInt> {
        let word = count.to_u64().unwrap_or(u64::MAX);
        match self.modulus.map(|modulus| (modulus, modulus.to_u64())) {
            None => bigint::factorial(word),
            Some((modulus, _)) if count >= modulus => Ok(BigInt::ZERO),
            Some((_, Some(modulus))) => bigint::factorial_mod(word, modulus).map(BigInt::from),
            Some((modulus, None)) => (1..=word).try_fold(1.into(), |product: BigInt, factor| {
                checkpoint(16);
                if product.bits() < modulus.bits() + UNREDUCED_BITS {
                    return Ok(product * factor);
                }
                Ok(bigint::div_rem(&product, modulus)?.1 * factor)
            }),
        }
    }
}
