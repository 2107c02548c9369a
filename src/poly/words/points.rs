//! Values at points, one by one or a vector at a time.

use super::dots::dot;
use super::lanes::{Lanes, MAX_LANES, has_vectors, with_lanes};
use crate::buffer;
use crate::modular::{Class, Sum, Word, WordModulus, Words};
use crate::parallel::{checkpoint, paced};
use crate::tuning::modular_polynomials::{
    CHAINS, LEVELS_IN_HORNERS_STEP, MAX_HORNER_TERMS, MAX_TERMS_IN_CHAINS, ROW_NS, SCALAR_HORNER_NS,
};
use crate::tuning::products::costs;

/// `f(x)` for a reduced `x`.
pub fn evaluate(f: Words<'_>, x: u64, modulus: &WordModulus) -> u64 {
    match f {
        Words::U32(f) => by_rows(f, x, modulus),
        Words::U64(f) => by_rows(f, x, modulus),
    }
}

/// Paterson and Stockmeyer's rectangular splitting (1973): Horner's rule in one power of `x`, on
/// dot products with the powers below it. So most products are not reduced.
fn by_rows<W: Word>(f: &[W], x: u64, modulus: &WordModulus) -> u64 {
    let step = |sum, &term: &W| modulus.add(modulus.mul(sum, x), term.into());
    if Class::of(modulus.value()).has_spare_bits() && (4..=MAX_TERMS_IN_CHAINS).contains(&f.len()) {
        return in_chains(f, x, modulus);
    } else if f.len() <= MAX_HORNER_TERMS {
        return f.iter().rfold(0, step);
    }
    // Whole vectors, and about as long to make as to start the dot products.
    let width = (2 * f.len().isqrt()).next_multiple_of(MAX_LANES);
    let Ok(mut powers) = buffer::filled(width + 1, 1) else {
        // Horner's rule is slower, but takes no memory.
        return f.iter().rfold(0, step);
    };
    powers[1] = x;
    for k in 2..=width {
        powers[k] = modulus.mul(powers[k / 2], powers[k - k / 2]);
    }
    let step = |sum, row| dot(row, &powers, modulus).plus(sum, powers[width]);
    paced(f.chunks(width), width).rfold(0, |sum, row| step(sum, row).reduce(modulus))
}

/// Horner's rule in x⁴, once for each class of degrees, for a modulus with spare bits.
///
/// Shoup's product takes any word to under twice the modulus, so no sum is reduced on the way.
fn in_chains<W: Word>(f: &[W], x: u64, modulus: &WordModulus) -> u64 {
    let square = modulus.mul(x, x);
    let (cube, step) = (modulus.mul(square, x), modulus.mul(square, square));
    let times_step = modulus.times_loosely(step);
    let (groups, top) = f.as_chunks::<4>();
    let mut sums: [u64; 4] = std::array::from_fn(|k| top.get(k).map_or(0, |&term| term.into()));
    for group in groups.iter().rev() {
        for (sum, &term) in sums.iter_mut().zip(group) {
            *sum = times_step(*sum) + term.into();
        }
    }
    let sum = Sum::new(sums[0]).plus(sums[1], x).plus(sums[2], square);
    sum.plus(sums[3], cube).reduce(modulus)
}

/// Horner's rule, which leaves each of its values in the place of a term.
///
/// With spare bits, the value that the next step waits for is only kept under three times the modulus.
pub fn divide_by_line<W: Word>(f: &mut [W], root: u64, modulus: &WordModulus) {
    let (p, times_root, mut above) = (modulus.value(), modulus.times_loosely(root), 0);
    let is_lazy = Class::of(p).has_spare_bits();
    for term in paced(f, 1).rev() {
        above = match is_lazy {
            true => times_root(above) + (*term).into(),
            false => modulus.add(modulus.mul(root, above), (*term).into()),
        };
        let less = |x: u64| std::hint::select_unpredictable(x >= p, x.wrapping_sub(p), x);
        *term = W::truncate(less(less(above)));
    }
}

/// How many of the points take Horner's rule side by side, and the cost of all. The others go one
/// by one, by rows: a run costs the same with few of its lanes in use.
pub fn in_runs(terms: usize, points: usize, modulus: &WordModulus) -> (usize, f64) {
    fn run_len<L: Lanes>(_: L) -> usize {
        CHAINS * L::LANES
    }
    let (costs, run) = (costs(), with_lanes!(modulus, |lanes| run_len(lanes)));
    let product = costs.long_dots[usize::from(modulus.value() > 1 << 32)].2;
    let (step, row) = match has_vectors(modulus) {
        true => (
            LEVELS_IN_HORNERS_STEP * costs.level[Class::of(modulus.value()).cost_index()],
            ROW_NS[0],
        ),
        false => (SCALAR_HORNER_NS, ROW_NS[1]),
    };
    let by_horner = step * run as f64 * terms as f64;
    let by_rows = row * terms.isqrt() as f64 + product * terms as f64;
    // Whether a run pays depends on its points alone, and only the last may have fewer.
    let (whole, rest) = (points / run, points % run);
    let cost = |points: usize| by_horner.min(points as f64 * by_rows);
    let taken = |points: usize| if by_horner <= cost(points) { points } else { 0 };
    (
        whole * taken(run) + taken(rest),
        whole as f64 * cost(run) + cost(rest),
    )
}

/// Replaces each point by the value there, in quadratic time.
pub fn evaluate_each(f: &[u64], points: &mut [u64], modulus: &WordModulus) {
    let (runs, others) = points.split_at_mut(in_runs(f.len(), points.len(), modulus).0);
    with_lanes!(modulus, |lanes| by_horner(lanes, f, runs));
    paced(others, f.len() + 1).for_each(|x| *x = by_rows(f, *x, modulus));
}

fn by_horner<L: Lanes>(lanes: L, f: &[u64], points: &mut [u64]) {
    let mut padded = [0; CHAINS * MAX_LANES];
    for points in points.chunks_mut(CHAINS * L::LANES) {
        checkpoint(f.len().saturating_mul(points.len()));
        padded[..points.len()].copy_from_slice(points);
        lanes.run(
            #[inline(always)]
            || {
                let mut sums = [lanes.splat(0); CHAINS];
                let mut xs = [lanes.factor(sums[0]); CHAINS];
                for (x, words) in xs.iter_mut().zip(padded.chunks_exact(L::LANES)) {
                    *x = lanes.factor(lanes.load(words));
                }
                for &term in f.iter().rev() {
                    let term = lanes.splat(term);
                    for (sum, &x) in sums.iter_mut().zip(&xs) {
                        *sum = lanes.add(lanes.mul(*sum, x), term);
                    }
                }
                for (&sum, words) in sums.iter().zip(padded.chunks_exact_mut(L::LANES)) {
                    lanes.store(sum, words);
                }
            },
        );
        points.copy_from_slice(&padded[..points.len()]);
    }
}
