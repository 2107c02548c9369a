//! Sums of products in one to three words, and the loops that add them up.

use crate::buffer;
use crate::error::Result;
use crate::modular::Sum;
use crate::tuning::products::SLIDING_TERMS;

/// A sum of products of terms of type `T`. It wraps, so it is exact if the final value fits.
pub trait Accumulate<T>: Copy + Default {
    fn add_product(&mut self, x: T, y: T);
}

/// `low + 2^128·high`.
#[derive(Clone, Copy, Default)]
pub struct ThreeWords {
    pub low: u128,
    pub high: i64,
}

macro_rules! sums {
    ($($sum:ty, $term:ty: |$this:ident, $x:ident, $y:ident| $next:expr;)*) => {$(
        impl Accumulate<$term> for $sum {
            #[inline(always)]
            fn add_product(&mut self, $x: $term, $y: $term) {
                let $this = *self;
                *self = $next;
            }
        }
    )*};
}
sums! {
    i64, i64: |sum, x, y| sum.wrapping_add(x.wrapping_mul(y));
    i128, i64: |sum, x, y| sum.wrapping_add(i128::from(x) * i128::from(y));
    ThreeWords, i64: |sum, x, y| sum.plus(i128::from(x) * i128::from(y));
}

impl ThreeWords {
    #[inline(always)]
    fn plus(self, product: i128) -> Self {
        let (low, carry) = self.low.overflowing_add(product as u128);
        let high = self.high + (product >> 127) as i64 + i64::from(carry);
        Self { low, high }
    }
}

macro_rules! unsigned_sums {
    ($($sum:ty: |$this:ident, $x:ident, $y:ident| $next:expr;)*) => {$(
        impl<W: Into<u64>> Accumulate<W> for $sum {
            #[inline(always)]
            fn add_product(&mut self, x: W, y: W) {
                let ($this, $x, $y): (_, u64, u64) = (*self, x.into(), y.into());
                *self = $next;
            }
        }
    )*};
}
unsigned_sums! {
    u64: |sum, x, y| sum.wrapping_add(x.wrapping_mul(y));
    u128: |sum, x, y| sum.wrapping_add(u128::from(x) * u128::from(y));
    Sum: |sum, x, y| sum.plus(x, y);
}

/// Fills `out` with `finish` of the terms of `a·b` from `start` on, which all exist. `b` is the shorter.
#[inline]
pub fn dot_products<T: Copy + Default, S: Accumulate<T>, O>(
    operands @ [_, b]: [&[T]; 2],
    start: usize,
    out: &mut [O],
    finish: impl Fn(S) -> O + Copy,
) {
    match b.len() {
        ..=2 => sliding::<2, _, _, _>(operands, start, out, finish),
        3..=SLIDING_TERMS => sliding::<SLIDING_TERMS, _, _, _>(operands, start, out, finish),
        _ => in_pairs(operands, start, out, finish),
    }
}

/// For a `b` of up to `N` terms, which stays in registers beside the last terms of `a`.
#[inline]
fn sliding<const N: usize, T: Copy + Default, S: Accumulate<T>, O>(
    [a, b]: [&[T]; 2],
    start: usize,
    out: &mut [O],
    finish: impl Fn(S) -> O,
) {
    let term = |terms: &[T], index: usize| terms.get(index).copied().unwrap_or_default();
    let (mut weights, mut window) = ([T::default(); N], [T::default(); N]);
    for j in 0..N {
        (weights[j], window[j]) = (term(b, j), term(a, start.wrapping_sub(j + 1)));
    }
    for (k, out) in (start..).zip(out) {
        let (mut sum, mut next) = (S::default(), term(a, k));
        for j in 0..N {
            sum.add_product(next, weights[j]);
            std::mem::swap(&mut next, &mut window[j]);
        }
        *out = finish(sum);
    }
}

/// Two neighbouring terms at a time: they share their factors, and halve the loops.
#[inline]
fn in_pairs<T: Copy + Default, S: Accumulate<T>, O>(
    [a, b]: [&[T]; 2],
    start: usize,
    out: &mut [O],
    finish: impl Fn(S) -> O,
) {
    for (pair, terms) in out.chunks_mut(2).enumerate() {
        let k = start + 2 * pair;
        let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        let [mut even, mut odd] = [S::default(); 2];
        // Term k takes `a[i]·b[k − i]`, and term k + 1 takes `a[i]·b[k + 1 − i]`.
        let mut above = b.get(k + 1 - first).copied().unwrap_or_default();
        let (xs, ys) = (&a[first..end], &b[k + 1 - end..][..end - first]);
        for i in 0..xs.len() {
            let (x, y) = (xs[i], ys[xs.len() - 1 - i]);
            even.add_product(x, y);
            odd.add_product(x, above);
            above = y;
        }
        terms[0] = finish(even);
        if let Some(term) = terms.get_mut(1) {
            odd.add_product(a.get(end).copied().unwrap_or_default(), above);
            *term = finish(odd);
        }
    }
}

/// The sums that [`in_halves`] finds together.
const RUN: usize = 8;
/// The zeros that its windows reach, on both sides together.
pub const PADDING: usize = 2 * RUN;

/// Each run of sums, modulo 2^64, stays in a vector while a window slides along `b`.
/// The terms fit `i32`, and `padded` is zeros, [`PADDING`] more than `b` has terms.
#[inline(always)]
pub fn in_halves<T: Copy, O>(
    [a, b]: [&[T]; 2],
    padded: &mut [i64],
    word: impl Fn(T) -> i64,
    start: usize,
    out: &mut [O],
    finish: impl Fn(i64) -> O,
) {
    (padded[RUN..].iter_mut().zip(b)).for_each(|(place, &term)| *place = word(term));
    for (k, out) in (start..).step_by(RUN).zip(out.chunks_mut(RUN)) {
        let (first, mut sums) = ((k + 1).saturating_sub(b.len()), [0i64; RUN]);
        let windows = padded[..k - first + 2 * RUN].windows(RUN).rev();
        for (&x, window) in a[first..].iter().zip(windows) {
            for lane in 0..RUN {
                let product = i64::from(word(x) as i32) * i64::from(window[lane] as i32);
                sums[lane] = sums[lane].wrapping_add(product);
            }
        }
        // A loop of the run's own length would become a call to copy it.
        for (lane, sum) in sums.into_iter().enumerate() {
            if let Some(term) = out.get_mut(lane) {
                *term = finish(sum);
            }
        }
    }
}

/// The pairs of factors in term `k` of `a·b`, which exists.
#[inline(always)]
pub fn factors<W: Copy + Into<u64>>(
    [a, b]: [&[W]; 2],
    k: usize,
) -> impl Iterator<Item = (u64, u64)> {
    let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    let (xs, ys) = (&a[first..end], &b[k + 1 - end..][..end - first]);
    (xs.iter().zip(ys.iter().rev())).map(|(&x, &y)| (x.into(), y.into()))
}

/// An operand that has `terms` at the rising `degrees`, and zeros between. It is not empty.
#[derive(Clone, Copy, Debug)]
pub struct Sparse<'a, T> {
    pub terms: &'a [T],
    /// Empty where the terms are at 0, 1, 2 and so on.
    pub degrees: &'a [usize],
}

impl<'a, T: Clone + Default> Sparse<'a, T> {
    #[inline]
    pub fn dense(terms: &'a [T]) -> Self {
        let degrees = &[];
        Self { terms, degrees }
    }

    pub fn len(&self) -> usize {
        self.degrees.last().map_or(self.terms.len(), |top| top + 1)
    }

    #[inline(always)]
    fn degree(&self, index: usize) -> usize {
        self.degrees.get(index).copied().unwrap_or(index)
    }

    pub fn to_dense(&self) -> Result<Vec<T>> {
        let mut dense = buffer::filled(self.len(), T::default())?;
        for (index, term) in self.terms.iter().enumerate() {
            dense[self.degree(index)] = term.clone();
        }
        Ok(dense)
    }
}

/// Adds the terms of `a·b` from `start` on to `sums`, as a multiple of `a` for each term of `b`.
#[inline(always)]
pub fn add_rows<T: Copy + Default, S>(
    a: &[T],
    b: Sparse<'_, T>,
    start: usize,
    sums: &mut [S],
    add_product: impl Fn(&mut S, T, T),
) {
    for (index, &factor) in b.terms.iter().enumerate() {
        let degree = b.degree(index);
        if let Some(sums) = sums.get_mut(degree.saturating_sub(start)..)
            && let Some(terms) = a.get(start.saturating_sub(degree)..)
        {
            for (sum, &term) in sums.iter_mut().zip(terms) {
                add_product(sum, term, factor);
            }
        }
    }
}
