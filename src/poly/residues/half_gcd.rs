//! Euclid's algorithm, by the half-gcd of Knuth and Schönhage (von zur Gathen and Gerhard, Modern
//! Computer Algebra, 11.1).

use std::ops::Range;

use super::division::div_rem;
use super::product::multiply;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::parallel::checkpoint;
use crate::poly::ring::{Lists, Pair, Ring};
use crate::product::{Request, Reuse};

/// The cofactors of a and those of b: the columns of the matrix that takes `(a, b)` to a later
/// pair of remainders.
pub type Cofactors = [Pair; 2];

/// One step, as a resultant needs it.
pub struct Step<T> {
    pub quotient_degree: usize,
    /// The divisor's leading term.
    pub leading: T,
    /// The unit that the remainder was multiplied by.
    pub scale: T,
}

/// One run of the algorithm.
pub struct Euclid<'a, R: Ring> {
    pub ring: &'a R,
    /// The leading term of the latest divisor. After a failure, it is what has no inverse.
    pub leading: R::Residue,
    log: Option<Vec<Step<R::Residue>>>,
}

impl<'a, R: Ring> Euclid<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        let (leading, log) = Default::default();
        Self { ring, leading, log }
    }

    /// A run that keeps its steps, with room for so many.
    pub fn logging(ring: &'a R, steps: usize) -> Result<Self> {
        let log = Some(buffer::reserved(steps)?);
        Ok(Self {
            log,
            ..Self::new(ring)
        })
    }

    pub fn log(&self) -> &[Step<R::Residue>] {
        self.log.as_deref().unwrap_or_default()
    }

    /// Takes each pair `(a, b)` to `(b, a − q·b)`, with q the quotient of the first pair. The new
    /// terms may all be scaled by one unit, which spares the usual step an inversion.
    ///
    /// The first pair's `b` is neither zero nor longer than its `a`. The error names its leading
    /// coefficient, if that is no unit.
    pub fn step(&mut self, pairs: &mut [Pair]) -> Result<()> {
        let (ring, [a, b]) = (self.ring, &pairs[0]);
        let quotient_degree = ring.len(a) - ring.len(b);
        self.leading = ring.leading(b);
        checkpoint(a.len());
        let scale = ring.cancel_top_terms(pairs)?;
        if scale.is_none() {
            let [quotient, remainder] = div_rem(ring, &pairs[0][0], &pairs[0][1])?;
            pairs[0][0] = remainder;
            for [a, b] in &mut pairs[1..] {
                ring.subtract(a, &multiply(ring, &quotient, b)?)?;
            }
        }
        for pair in pairs {
            ring.trim(&mut pair[0]);
            pair.swap(0, 1);
        }
        let Some(log) = &mut self.log else {
            return Ok(());
        };
        let (leading, scale) = (
            self.leading.clone(),
            scale.unwrap_or_else(|| ring.residue(1)),
        );
        buffer::push(
            log,
            Step {
                quotient_degree,
                leading,
                scale,
            },
        )
    }

    /// The first remainder of trimmed polynomials that is a constant or zero, after the one before it.
    pub fn down_to_constant(&mut self, a: &[u64], b: &[u64]) -> Result<Pair> {
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (ring, mut pair) = (self.ring, [copied(a)?, copied(b)?]);
        while ring.len(&pair[1]) > 1 {
            self.step(std::slice::from_mut(&mut pair))?;
            if ring.len(&pair[1]) > ring.thresholds().euclid {
                [pair, _, _] = self.halve(&pair)?;
            }
        }
        Ok(pair)
    }

    /// The two remainders on either side of half the degree of `a`, and then their cofactors.
    pub fn halve(&mut self, [a, b]: &Pair) -> Result<[Pair; 3]> {
        let ring = self.ring;
        let cofactors = self.half_gcd([a, b], (ring.len(a) - 1) / 2)?;
        let wanted = 0..ring.len(a) - degree_lost(ring, &cofactors);
        let ([pair, _], [of_a, of_b]) = (apply(ring, &cofactors, &[[a, b]], wanted)?, cofactors);
        Ok([pair, of_a, of_b])
    }

    /// The cofactors after all steps whose quotients' degrees add up to at most `k`, for
    /// `deg b ≤ deg a` and `k ≤ deg a`. Those quotients depend on the top `2k + 1` terms alone.
    pub fn half_gcd(&mut self, pair: [&[u64]; 2], k: usize) -> Result<Cofactors> {
        self.by_halves(pair, k, self.ring.thresholds().euclid_cofactors)
    }

    /// The same, step by step for a `k` of up to `most`.
    fn by_halves(&mut self, pair: [&[u64]; 2], k: usize, most: usize) -> Result<Cofactors> {
        let ring = self.ring;
        let [a, b] = pair.map(|f| ring.high(f, ring.len(pair[0]).saturating_sub(2 * k + 1)));
        // The fewest terms in a remainder that is still divided by.
        let least = ring.len(a) - k;
        if k <= most || ring.len(b) < least {
            let cofactor = |first: &[u64]| {
                let mut terms = buffer::reserved(ring.low(b, k).len() + 2 * ring.width())?;
                terms.extend_from_slice(first);
                Ok(terms)
            };
            let [one, zero] = [ring.one(), &[]].map(|first| move || cofactor(first));
            let mut pairs = [
                [copied(a)?, copied(b)?],
                [one()?, zero()?],
                [zero()?, one()?],
            ];
            while ring.len(&pairs[0][1]) >= least {
                self.step(&mut pairs)?;
            }
            let [_, cofactors @ ..] = pairs;
            return Ok(cofactors);
        }
        // One under a power of two, so that the cofactors just fill their transforms.
        let most = ring.thresholds().cofactors_in_halves;
        let first = self.by_halves([a, b], (1 << k.ilog2()) - 1, most)?;
        // The remaining quotients depend on a middle product alone.
        let lost = degree_lost(ring, &first);
        let wanted = (ring.len(a) + lost).saturating_sub(2 * k + 1)..ring.len(a) - lost;
        let least = least - wanted.start;
        let [pair, _] = apply(ring, &first, &[[a, b]], wanted)?;
        if ring.len(&pair[1]) < least {
            return Ok(first);
        }
        let [of_a, of_b] = first;
        let mut pairs = [pair, of_a, of_b];
        self.step(&mut pairs)?;
        let [[c, d], first @ ..] = pairs;
        let second = self.by_halves([&c, &d], ring.len(&c) - least, most)?;
        let wanted = 0..degree_lost(ring, &first) + degree_lost(ring, &second) + 1;
        let columns = first.each_ref().map(|[upper, lower]| [&upper[..], lower]);
        apply(ring, &second, &columns, wanted)
    }
}

/// The sum of the quotients' degrees, by which the first remainder has fallen.
pub fn degree_lost(ring: &impl Ring, cofactors: &Cofactors) -> usize {
    ring.len(&cofactors[1][1]) - 1
}

/// The `wanted` terms of the matrix times one column or two, trimmed. Each entry is transformed once.
fn apply(
    ring: &impl Ring,
    matrix: &Cofactors,
    columns: &[[&[u64]; 2]],
    wanted: Range<usize>,
) -> Result<[Pair; 2]> {
    let longest = columns.as_flattened().iter().map(|f| ring.len(f)).max();
    let [a, b] =
        [degree_lost(ring, matrix) + 1, longest.unwrap_or(1)].map(|len| len.min(wanted.end));
    let plan = ring.plan(&Request::part(a, b, wanted.clone()).reusing(Reuse::Any, 2));
    let transform = |f: &[u64]| ring.transformed(&plan, ring.low(f, wanted.end));
    let row = |row: usize| Ok([transform(&matrix[0][row])?, transform(&matrix[1][row])?]);
    let (rows, mut sum) = ([row(0)?, row(1)?], plan.spectra(1)?);
    let mut products = <[Pair; 2]>::default();
    for ([upper, lower], pair) in columns.iter().zip(&mut products) {
        let (upper, lower) = (transform(upper)?, transform(lower)?);
        for ([left, right], terms) in rows.iter().zip(pair) {
            plan.multiply(&mut sum, [left, &upper], false);
            plan.multiply(&mut sum, [right, &lower], true);
            *terms = ring.zeros(wanted.len())?;
            ring.store(&plan, plan.finish(&mut sum, None), wanted.start, terms);
            ring.trim(terms);
        }
    }
    Ok(products)
}
