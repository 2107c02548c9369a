//! Arithmetic on the values of an expression, which may be reduced by a modulus.
//!
//! Values are sparse, so `x^100000000` is one term. Only a product or a power of several terms
//! is spread out.

use std::ops::Range;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive, Zero};

use crate::convolution::convolve;
use crate::error::Result;
use crate::poly::integer::Poly;
use crate::poly::squaring::power_by_squaring;
use crate::product::Footprint;
use crate::{bigint, buffer};

/// Degrees in rising order, with their coefficients.
pub type Terms = Vec<(usize, BigInt)>;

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
fn sparse(coefficients: Vec<BigInt>, lowest: usize) -> Result<Terms> {
    let mut terms = buffer::reserved(coefficients.iter().filter(|c| !c.is_zero()).count())?;
    let all = (lowest..).zip(coefficients);
    terms.extend(all.filter(|term| !term.1.is_zero()));
    Ok(terms)
}

fn copied(terms: &[(usize, BigInt)]) -> Result<Terms> {
    let copy = |(degree, term): &(usize, BigInt)| Ok((*degree, bigint::try_clone(term)?));
    buffer::try_collected(terms.iter().map(copy))
}

pub fn reduce_all(terms: &mut Terms, modulus: Option<&BigInt>) -> Result<()> {
    let Some(modulus) = modulus else {
        return Ok(());
    };
    for (_, value) in terms {
        if value.magnitude() >= modulus.magnitude() {
            *value = bigint::div_rem(value, modulus)?.1;
        }
        if value.is_negative() {
            *value += modulus;
        }
    }
    Ok(())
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
    pub fn multiply(&mut self, factor: Terms, modulus: Option<&BigInt>) -> Result<()> {
        buffer::push(&mut self.factors, factor)?;
        self.count += 1;
        for _ in 0..self.count.trailing_zeros() / GROUP.ilog2() {
            self.join(GROUP, modulus)?;
        }
        Ok(())
    }

    pub fn finish(mut self, modulus: Option<&BigInt>) -> Result<Terms> {
        // The single factors join each other first, not the far longer products one by one.
        self.join((self.count % GROUP).max(1), modulus)?;
        by_halves(&mut self.factors, modulus)
    }

    /// Replaces the last `count` factors by their product.
    fn join(&mut self, count: usize, modulus: Option<&BigInt>) -> Result<()> {
        let start = self.factors.len() - count;
        self.factors[start] = by_halves(&mut self.factors[start..], modulus)?;
        self.factors.truncate(start + 1);
        Ok(())
    }
}

/// Takes the factors, of which there are some.
fn by_halves(factors: &mut [Terms], modulus: Option<&BigInt>) -> Result<Terms> {
    if let [only] = factors {
        return Ok(std::mem::take(only));
    }
    let (left, right) = factors.split_at_mut(factors.len() / 2);
    let (left, right) = (by_halves(left, modulus)?, by_halves(right, modulus)?);
    multiply(left, right, modulus)
}

fn multiply(a: Terms, b: Terms, modulus: Option<&BigInt>) -> Result<Terms> {
    let (Some(&(a_low, _)), Some(&(b_low, _))) = (a.first(), b.first()) else {
        return Ok(Vec::new());
    };
    let span = a[a.len() - 1].0 - a_low + b[b.len() - 1].0 - b_low + 1;
    let mut terms = if a.len().saturating_mul(b.len()) <= span {
        let mut pairs = buffer::reserved(a.len() * b.len())?;
        for (i, x) in &a {
            for (j, y) in &b {
                pairs.push((i + j, bigint::try_mul(x, y)?));
            }
        }
        merge(&mut pairs, |_, _| true);
        pairs
    } else {
        let product = convolve(&dense(a, a_low)?, &dense(b, b_low)?)?;
        sparse(product, a_low + b_low)?
    };
    reduce_all(&mut terms, modulus)?;
    Ok(terms)
}

pub fn power(base: Terms, exponent: &BigInt, modulus: Option<&BigInt>) -> Result<Terms> {
    // Past a word, the check of sizes lets only constants by, and without a modulus only 0 and ±1.
    let word = exponent.to_u64().unwrap_or(2 + u64::from(exponent.bit(0)));
    let lowest = base.first().map_or(0, |term| term.0);
    let shift = lowest * word as usize;
    match (&base[..], modulus) {
        _ if word == 0 => Ok(vec![(0, 1.into())]),
        ([], _) => Ok(base),
        ([(_, only)], None) => Ok(vec![(shift, bigint::pow(only, word)?)]),
        ([(_, only)], Some(modulus)) => {
            Ok(vec![(shift, bigint::pow_mod(only, exponent, modulus)?)])
        }
        ([.., (top, _)], None) if (top - lowest) / SPARSE_GAP < base.len() => {
            let power = Poly::trimmed(dense(base, lowest)?).pow(word)?;
            sparse(power.coefficients, shift)
        }
        _ => power_by_squaring(&base, word, |a, b| {
            multiply(copied(a)?, copied(b)?, modulus)
        }),
    }
}

pub fn factorial(count: &BigInt, modulus: Option<&BigInt>) -> Result<BigInt> {
    let word = count.to_u64().unwrap_or(u64::MAX);
    match modulus {
        None => bigint::factorial(word),
        Some(modulus) if count >= modulus => Ok(BigInt::ZERO),
        Some(modulus) => (1..=word).try_fold(1.into(), |product: BigInt, factor| {
            if product.bits() < modulus.bits() + UNREDUCED_BITS {
                return Ok(product * factor);
            }
            Ok(bigint::div_rem(&product, modulus)?.1 * factor)
        }),
    }
}
