//! The integers modulo m, as the algorithms in `residues` see them.

use std::cmp::Ordering;
use std::ops::Range;

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::Word;
use crate::parallel::{in_stages, paced};
use crate::product::{Plan, Prices, Request, Residues};
use crate::transform::{MIN_CYCLIC_LEN, Operand};
use crate::tuning::modular_polynomials::Thresholds;

/// Two consecutive remainders of Euclid's algorithm, or the cofactors of one operand in them. Both
/// are trimmed.
pub type Pair = [Vec<u64>; 2];

/// Points in a leaf of a subproduct tree: two leaves fill the shortest transform that wraps.
pub const LEAF: usize = MIN_CYCLIC_LEN / 2;

/// Columns of a matrix that are kept together.
pub const STRIP: usize = 32;

/// What becomes of the data of each leaf.
#[derive(Clone, Copy)]
pub enum LeafStep {
    /// Its `LEAF + 1` terms are set to `Π (1 − x·t)` over its points x.
    Build,
    /// Its scaled remainder becomes the values at its points.
    Evaluate,
    /// Its weights become the numerator of `Σ weight/(1 − x·t)`.
    Combine,
}

/// A modulus of any size, with what division needs of it. That alone also runs on limbs of `u32`,
/// since it is so near to linear time that a wider copy would show.
///
/// A list of terms is one flat slice, with [`width`](Self::width) limbs for each. Every term is
/// reduced, and zero is all zeros. Lengths and indices count terms.
pub trait Arithmetic<L: Word = u64>: Sync {
    /// One term. The default is zero.
    type Residue: Clone + Default + Ord;
    /// A sum of products, not yet reduced.
    type Sum: Default + From<Self::Residue>;

    fn width(&self) -> usize;
    /// The list of the one term 1.
    fn one(&self) -> &[L];
    fn thresholds(&self) -> &Thresholds;

    fn residue(&self, word: u64) -> Self::Residue;
    /// Term k, which is zero past the end.
    fn get(&self, f: &[L], k: usize) -> Self::Residue;
    fn set(&self, f: &mut [L], k: usize, x: &Self::Residue);
    fn add(&self, x: &Self::Residue, y: &Self::Residue) -> Self::Residue;
    fn sub(&self, x: &Self::Residue, y: &Self::Residue) -> Self::Residue;
    fn mul(&self, x: &Self::Residue, y: &Self::Residue) -> Self::Residue;
    /// Prepares `x` for many products.
    fn times<'a>(&'a self, x: &'a Self::Residue) -> impl Fn(&Self::Residue) -> Self::Residue;
    fn inverse(&self, x: &Self::Residue) -> Result<Self::Residue>;

    /// Adds `x·y`.
    fn plus(&self, sum: Self::Sum, x: &Self::Residue, y: &Self::Residue) -> Self::Sum;
    /// Adds `Σ a[i]·b[last − i]` over the last terms of `b`, as far as both go: a term of `a·b`.
    fn plus_product_term(&self, sum: Self::Sum, a: &[L], b: &[L]) -> Self::Sum;
    fn reduce(&self, sum: Self::Sum) -> Self::Residue;

    /// `a += b`, as far as both go.
    fn add_terms(&self, a: &mut [L], b: &[L]);
    /// `a −= b`, as far as both go.
    fn sub_terms(&self, a: &mut [L], b: &[L]);
    fn negate(&self, f: &mut [L]);
    fn scale(&self, f: &mut [L], factor: &Self::Residue);
    /// Adds `Σ a[i]·b[last − i]`, as [`plus_product_term`](Self::plus_product_term) has it, to the first term.
    #[inline(always)]
    fn add_product_term(&self, f: &mut [L], a: &[L], b: &[L]) {
        let sum = self.plus_product_term(self.get(f, 0).into(), a, b);
        self.set(f, 0, &self.reduce(sum));
    }
    /// Horner's rule: leaves the remainder by `x − root` in the first term, and the quotient after it.
    fn divide_by_line(&self, f: &mut [L], root: &Self::Residue);

    /// Fills `out` with the terms of `a·b` from `start` on, and zeros past the product's end.
    fn convolve(&self, a: &[L], b: &[L], start: usize, out: &mut [L]) -> Result<()>;
    /// Fills `out` with `a·b` modulo `x^n − 1`, where all three have n terms.
    fn convolve_cyclic(&self, a: &[L], b: &[L], out: &mut [L]) -> Result<()>;
    /// What [`convolve`](Self::convolve) costs, in nanoseconds.
    fn product_cost(&self, request: &Request) -> f64;
    /// The same for so many `products` of terms, in so many `sums` that are each reduced.
    fn sums_cost(&self, sums: f64, products: f64) -> f64;
    fn prices(&self, request: &Request) -> Prices;
    fn plan(&self, request: &Request) -> Plan;
    /// Lends `step` the terms, as the plan reads them.
    fn read<T>(&self, plan: &Plan, f: &[L], step: impl FnOnce(Operand<'_>) -> T) -> T;
    /// Fills `out` with a finished product's terms from `start` on.
    fn store(&self, plan: &Plan, product: Residues<'_>, start: usize, out: &mut [L]);
}

/// What the other algorithms need too.
pub trait Ring: Arithmetic {
    /// The limbs of m.
    fn modulus(&self) -> &[u64];
    fn pow(&self, x: &Self::Residue, exponent: u64) -> Self::Residue;
    /// `Σ a[i]·b[i]` as far as both go.
    fn dot(&self, a: &[u64], b: &[u64]) -> Self::Sum;
    /// `out[j] += Σ weights[i]·strip[i·STRIP + j]`, for up to [`STRIP`] terms of `out`.
    fn add_combination(&self, weights: &[u64], strip: &[u64], out: &mut [u64]);

    /// `k·f[k]` for each k: the coefficients of `x·f′`.
    fn times_degrees(&self, f: &[u64]) -> Result<Vec<u64>>;
    /// `a *= b`, for lists of one length.
    fn mul_terms(&self, a: &mut [u64], b: &[u64]);
    /// `a /= b`, for lists of one length. The error names the first divisor that has no inverse.
    fn div_terms(&self, a: &mut [u64], b: &[u64]) -> Result<()>;
    /// Divides each term but the first by its degree.
    fn divide_by_degrees(&self, f: &mut [u64]) -> Result<()>;

    /// Replaces each point by the value of `f` there, in quadratic time.
    fn evaluate_each(&self, f: &[u64], points: &mut [u64]) -> Result<()>;
    /// What that costs, in nanoseconds.
    fn evaluation_cost(&self, terms: usize, points: usize) -> f64;
    /// Takes the `data` of whole leaves of points through a step.
    fn on_leaves(&self, step: LeafStep, points: &[u64], data: &mut [u64]) -> Result<()>;
    /// Replaces each `a` by `a − q·b` times one unit, if it has a short way to: with q the quotient
    /// of the first pair. Returns that unit if it did.
    fn cancel_top_terms(&self, pairs: &mut [Pair]) -> Result<Option<Self::Residue>>;

    /// Refuses a term that has no inverse.
    fn check_unit(&self, x: &Self::Residue) -> Result<()> {
        self.inverse(x).map(drop)
    }
    /// Refuses a modulus that is not prime.
    fn check_prime(&self, operation: &'static str) -> Result<()>;
    /// Refuses a constant term other than the one `expected`, which is 0 or 1.
    fn check_constant_term(&self, f: &[u64], expected: u64) -> Result<()>;
    /// Refuses a long series that must divide by a degree with no inverse. A short one soon meets it.
    fn check_degrees(&self, terms: usize) -> Result<()> {
        buffer::checked_len(terms as u128).map(drop)
    }
    /// The most terms that `f^exponent` has modulo `x^terms`, and 0 if its lowest is past those.
    fn power_terms(&self, f: &[u64], exponent: u64, terms: u128) -> u128;

    /// `f′`, trimmed.
    fn derivative(&self, f: &[u64]) -> Result<Vec<u64>> {
        let mut terms = self.times_degrees(f)?;
        terms.drain(..self.low(f, 1).len());
        self.trim(&mut terms);
        Ok(terms)
    }

    /// A trimmed polynomial over its leading term, or zero.
    fn monic(&self, mut f: Vec<u64>) -> Result<Vec<u64>> {
        if !f.is_empty() && !f.ends_with(self.one()) {
            let unit = self.inverse(&self.leading(&f))?;
            self.scale(&mut f, &unit);
        }
        Ok(f)
    }
}

/// Parts and copies of lists of terms.
pub trait Lists<L: Word = u64>: Arithmetic<L> {
    fn len(&self, f: &[L]) -> usize {
        f.len() / self.width()
    }

    fn zeros(&self, len: usize) -> Result<Vec<L>> {
        buffer::zeroed(len.saturating_mul(self.width()))
    }

    fn neg(&self, x: &Self::Residue) -> Self::Residue {
        self.sub(&Default::default(), x)
    }

    /// A list of one term.
    fn single(&self, x: &Self::Residue) -> Result<Vec<L>> {
        let mut list = self.zeros(1)?;
        self.set(&mut list, 0, x);
        Ok(list)
    }

    /// The polynomial x.
    fn x(&self) -> Result<Vec<L>> {
        let mut x = self.zeros(2)?;
        self.set(&mut x, 1, &self.residue(1));
        Ok(x)
    }

    /// The last term of a list that has some.
    fn leading(&self, f: &[L]) -> Self::Residue {
        self.get(&f[f.len() - self.width()..], 0)
    }

    /// `a += b`, trimmed.
    fn accumulate(&self, a: &mut Vec<L>, b: &[L]) -> Result<()> {
        buffer::pad(a, b.len())?;
        self.add_terms(a, b);
        self.trim(a);
        Ok(())
    }

    /// `a −= b`, trimmed.
    fn subtract(&self, a: &mut Vec<L>, b: &[L]) -> Result<()> {
        buffer::pad(a, b.len())?;
        self.sub_terms(a, b);
        self.trim(a);
        Ok(())
    }

    /// `a − b`, trimmed.
    fn difference(&self, a: &[L], b: &[L]) -> Result<Vec<L>> {
        let mut difference = buffer::resized(a, a.len().max(b.len()))?;
        self.subtract(&mut difference, b).map(|()| difference)
    }

    /// Orders lists of one length by their first terms that differ.
    fn compare(&self, a: &[L], b: &[L]) -> Ordering {
        let [a, b] = [a, b].map(|f| {
            f.chunks_exact(self.width())
                .flat_map(|term| term.iter().rev())
        });
        a.cmp(b)
    }

    /// The first `len` terms, or all if there are fewer.
    fn low<'a>(&self, f: &'a [L], len: usize) -> &'a [L] {
        &f[..f.len().min(len.saturating_mul(self.width()))]
    }

    /// The terms from `start` on, if there are any.
    fn high<'a>(&self, f: &'a [L], start: usize) -> &'a [L] {
        &f[self.low(f, start).len()..]
    }

    /// The limbs of these terms.
    fn at(&self, terms: Range<usize>) -> Range<usize> {
        terms.start * self.width()..terms.end * self.width()
    }

    fn split<'a>(&self, f: &'a mut [L], len: usize) -> (&'a mut [L], &'a mut [L]) {
        f.split_at_mut(len * self.width())
    }

    /// Whether each term is other than zero.
    fn support(&self, f: &[L]) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        (f.chunks_exact(self.width())).map(|term| term.iter().any(|&limb| limb != L::default()))
    }

    /// The terms up to the last that is not zero.
    fn trimmed<'a>(&self, f: &'a [L]) -> &'a [L] {
        let top = f.iter().rposition(|&limb| limb != L::default());
        &f[..top.map_or(0, |top| (top + 1).next_multiple_of(self.width()))]
    }

    /// Drops the zeros on top.
    fn trim(&self, f: &mut Vec<L>) {
        f.truncate(self.trimmed(f).len());
    }

    /// A copy, cut or filled with zeros to `len` terms.
    fn resized(&self, f: &[L], len: usize) -> Result<Vec<L>> {
        buffer::resized(f, len.saturating_mul(self.width()))
    }

    fn reverse(&self, f: &mut [L]) {
        f.reverse();
        f.chunks_exact_mut(self.width()).for_each(<[L]>::reverse);
    }

    /// The last `len` terms, last first.
    fn reversed(&self, f: &[L], len: usize) -> Result<Vec<L>> {
        let top = self.high(f, self.len(f).saturating_sub(len));
        let (mut reversed, end) = (buffer::reserved(top.len())?, top.len());
        in_stages(end, |part| {
            reversed.extend(top[end - part.end..end - part.start].iter().rev())
        });
        reversed
            .chunks_exact_mut(self.width())
            .for_each(<[L]>::reverse);
        Ok(reversed)
    }

    /// Copies terms that are `from` apart to places that are `to` apart, as far as both go.
    #[inline]
    fn restride(&self, f: &[L], from: usize, out: &mut [L], to: usize) {
        let width = self.width();
        for (term, place) in paced(f.chunks(from * width).zip(out.chunks_mut(to * width)), to) {
            place[..width].copy_from_slice(&term[..width]);
        }
    }

    /// The terms that are `step` apart, from the first on.
    fn every(&self, f: &[L], step: usize) -> Result<Vec<L>> {
        let mut terms = self.zeros(self.len(f).div_ceil(step))?;
        self.restride(f, step, &mut terms, 1);
        Ok(terms)
    }

    /// Sets each term to `term` of its index.
    fn fill(&self, f: &mut [L], mut term: impl FnMut(usize) -> Self::Residue) {
        paced(0..self.len(f), self.width()).for_each(|k| self.set(f, k, &term(k)));
    }

    /// Makes `spectrum` the transform of `f`.
    fn transform(&self, plan: &Plan, spectrum: &mut [u64], f: &[L]) {
        self.read(plan, f, |operand| plan.transform(spectrum, operand));
    }

    /// The transform of `f`, in a buffer of its own.
    fn transformed(&self, plan: &Plan, f: &[L]) -> Result<Buffer> {
        self.read(plan, f, |operand| plan.transformed(operand))
    }

    /// Refuses a series whose terms and spectra cannot be had, before any work is done.
    fn check_size(&self, terms: usize, factor_len: usize) -> Result<()> {
        let terms = buffer::checked_len(terms as u128)? as u128 + 2 * factor_len.min(terms) as u128;
        buffer::check_available(8 * self.width() as u128 * terms)
    }
}

impl<L: Word, R: Arithmetic<L> + ?Sized> Lists<L> for R {}
