//! What a caller wants of a product, and the one rule for what a wrap-around spoils.

use std::ops::Range;

use super::bound::Bound;
use crate::transform::MIN_CYCLIC_LEN;

/// The polynomial that a product of two operands of n terms is taken modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// The operands may have any lengths.
    None,
    /// `x^n − 1`.
    Cyclic,
    /// `x^n + 1`.
    Negacyclic,
}

/// Which transforms are made once, for several products.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reuse {
    Nothing,
    /// The shorter operand's. The longer may be cut into windows.
    Short,
    /// Any, so nothing is cut. A product that wraps has a power of two from [`MIN_CYCLIC_LEN`] up.
    Any,
}

/// A product without its data. Neither operand is empty, and `wanted` lies within the product.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub long: usize,
    pub short: usize,
    pub wanted: Range<usize>,
    pub wrap: Wrap,
    /// How many such products are added up.
    pub sums: usize,
    pub reuse: Reuse,
}

/// The least n for which a product of `terms` terms keeps those `wanted` modulo `x^n − 1`.
///
/// Term k lands on `k mod n`. So a wanted term stays in its place if `wanted.end ≤ n`. The next term
/// to land on it is `k + n`, which does not exist if `wanted.start + n ≥ terms`. With the wanted
/// terms in the middle, this is the middle product (Hanrot, Quercia and Zimmermann, 2004).
#[inline]
pub fn least_period(terms: usize, wanted: Range<usize>) -> usize {
    wanted.end.max(terms.saturating_sub(wanted.start))
}

/// The shortest cyclic transform that holds both operands and keeps the `wanted` terms.
#[inline]
pub fn cyclic_len([a, b]: [usize; 2], wanted: Range<usize>) -> usize {
    let period = least_period((a + b).saturating_sub(1), wanted);
    period.max(a).max(b).max(MIN_CYCLIC_LEN).next_power_of_two()
}

impl Request {
    /// Every term of a product.
    #[inline]
    pub fn whole(a: usize, b: usize) -> Self {
        Self::part(a, b, 0..a + b - 1)
    }

    /// The `wanted` terms, as far as the product goes.
    #[inline]
    pub fn part(a: usize, b: usize, wanted: Range<usize>) -> Self {
        Self {
            long: a.max(b),
            short: a.min(b),
            wanted: wanted.start..wanted.end.min(a + b - 1),
            wrap: Wrap::None,
            sums: 1,
            reuse: Reuse::Nothing,
        }
    }

    /// A product of `len` terms by up to `short`, which wraps around at `len`.
    #[inline]
    pub fn wrapped(wrap: Wrap, len: usize, short: usize) -> Self {
        let linear = Self::part(len, short, 0..len);
        Self { wrap, ..linear }
    }

    /// For sums of `sums` such products, on transforms that serve several.
    #[inline]
    pub fn reusing(mut self, reuse: Reuse, sums: usize) -> Self {
        (self.reuse, self.sums) = (reuse, sums);
        self
    }

    /// The bound on its terms, where those of the operands are from 0 to these.
    #[inline]
    pub fn bound(&self, [a, b]: [u64; 2]) -> Bound {
        let magnitude = self.sums as f64 * self.short as f64 * a as f64 * b as f64;
        let signed = self.wrap == Wrap::Negacyclic;
        Bound { magnitude, signed }
    }

    /// The parts of the operands that reach the `wanted` terms, the longer first, and what is wanted
    /// of their product. It stops at the product's end, and is none if that leaves nothing.
    #[inline(always)]
    pub fn trimmed<T>([a, b]: [&[T]; 2], wanted: Range<usize>) -> Option<([&[T]; 2], Self)> {
        let ([x, y], request) = Self::reaching([a.len(), b.len()], wanted)?;
        let (a, b) = (&a[x], &b[y]);
        Some((if a.len() < b.len() { [b, a] } else { [a, b] }, request))
    }

    /// As [`trimmed`](Self::trimmed), for operands of these lengths, which keep their order.
    #[inline(always)]
    pub fn reaching([a, b]: [usize; 2], wanted: Range<usize>) -> Option<([Range<usize>; 2], Self)> {
        let degrees = [a.checked_sub(1)?, b.checked_sub(1)?];
        let (start, end) = (wanted.start, wanted.end.min(degrees[0] + degrees[1] + 1));
        if start >= end {
            return None;
        }
        let [a_start, b_start] = [degrees[1], degrees[0]].map(|other| start.saturating_sub(other));
        let (a, b, skipped) = (a_start..end.min(a), b_start..end.min(b), a_start + b_start);
        let request = Self::part(a.len(), b.len(), start - skipped..end - skipped);
        Some(([a, b], request))
    }

    /// The terms of the linear product.
    #[inline]
    pub fn terms(&self) -> usize {
        self.long + self.short - 1
    }

    /// The terms of the linear product that the wanted ones are made of.
    #[inline]
    pub fn unwrapped(&self) -> Range<usize> {
        match self.wrap {
            Wrap::None => self.wanted.clone(),
            Wrap::Cyclic | Wrap::Negacyclic => 0..self.terms(),
        }
    }

    /// How many products of two terms schoolbook takes.
    #[inline]
    pub fn products(&self) -> f64 {
        let triangle = |side: usize| side as f64 * (side as f64 + 1.0) / 2.0;
        let below = |degree: usize| {
            triangle(degree)
                - triangle(degree.saturating_sub(self.long))
                - triangle(degree.saturating_sub(self.short))
        };
        match self.unwrapped() {
            terms if terms.len() == self.terms() => self.long as f64 * self.short as f64,
            terms => below(terms.end) - below(terms.start),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_period_keeps_the_wanted_terms_and_none_shorter_does() {
        for terms in 1..20 {
            for (start, end) in (0..terms).flat_map(|k| (k + 1..=terms).map(move |end| (k, end))) {
                let keeps = |n: usize| {
                    (start..end).all(|k| (0..terms).filter(|other| other % n == k).eq([k]))
                };
                assert_eq!(
                    (1..).find(|&n| keeps(n)),
                    Some(least_period(terms, start..end))
                );
            }
        }
    }

    #[test]
    fn trimming_keeps_exactly_the_terms_that_meet() {
        let (a, b): (Vec<usize>, Vec<usize>) = ((0..9).collect(), (0..5).collect());
        for (start, end) in (0..16).flat_map(|k| (k..16).map(move |end| (k, end))) {
            let pairs = a.iter().flat_map(|i| b.iter().map(move |j| i + j));
            let products = pairs.filter(|k| (start..end).contains(k)).count();
            let Some(([x, y], request)) = Request::trimmed([&a, &b], start..end) else {
                assert_eq!(products, 0);
                continue;
            };
            assert_eq!(request.products(), products as f64);
            assert_eq!(x[0] + y[0] + request.wanted.start, start);
            assert!(request.long <= request.wanted.end && request.wanted.start < request.short);
        }
    }
}
