//! From coefficients to values at any points, and back.

use super::lanes::{self, with_lanes};
use super::slices::{resized, reversed, skipped};
use super::thresholds::{HORNER_CHAINS, prefers_horner};
use super::tree::Tree;
use super::{inversion, termwise};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Word, gcd, reduced};
use crate::poly::distinct::check_distinct;

/// `f(x)` for any word `x`.
pub fn evaluate<W: Word>(f: &[W], x: u64, modulus: &Modulus) -> u64 {
    // Interleaved polynomials in a power of x make independent chains.
    let step = |sum, x, term| modulus.add(modulus.mul(sum, x), term);
    let stride = modulus.pow(x, HORNER_CHAINS as u64);
    let mut sums = [0; HORNER_CHAINS];
    for terms in f.chunks(HORNER_CHAINS).rev() {
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = step(*sum, stride, term.into());
        }
    }
    sums.iter().rfold(0, |sum, &term| step(sum, x, term))
}

/// `f` at each point, for any words.
pub fn evaluate_many<W: Word>(f: &[W], xs: &[W], modulus: &Modulus) -> Result<Vec<W>> {
    let xs = reduced(xs, modulus)?;
    let mut values = buffer::zeroed(xs.len())?;
    // A tree of more points than `f` has terms would only pass `f` down.
    let batch = f.len().next_power_of_two();
    let batch = if prefers_horner(f.len(), xs.len(), modulus) {
        usize::MAX
    } else {
        batch
    };
    for (xs, values) in xs.chunks(batch).zip(values.chunks_mut(batch)) {
        if prefers_horner(f.len(), xs.len(), modulus) {
            with_lanes!(modulus, |lanes| by_horner(lanes, f, xs, values));
        } else {
            values.copy_from_slice(&Tree::new(xs, modulus)?.evaluate(f)?);
        }
    }
    Ok(values)
}

fn by_horner<L: lanes::Lanes, W: Word>(lanes: L, f: &[W], xs: &[W], values: &mut [W]) {
    let width = HORNER_CHAINS * L::LANES;
    lanes.run(
        #[inline(always)]
        move || {
            for (xs, values) in xs.chunks(width).zip(values.chunks_mut(width)) {
                let mut sums = [lanes.splat(W::default()); HORNER_CHAINS];
                let mut points = [lanes.factor(sums[0]); HORNER_CHAINS];
                for (chain, x) in points.iter_mut().enumerate() {
                    *x = lanes.factor(lanes.gather(skipped(xs, chain * L::LANES), 1));
                }
                for &term in f.iter().rev() {
                    let term = lanes.splat(term);
                    for (sum, &x) in sums.iter_mut().zip(&points) {
                        *sum = lanes.add(lanes.mul(*sum, x), term);
                    }
                }
                for (&sum, values) in sums.iter().zip(values.chunks_mut(L::LANES)) {
                    lanes.scatter(sum, values, 1);
                }
            }
        },
    );
}

/// Lagrange's formula, for any words: with `M = Π (t − x)`, the sum of `y/M′(x) · M/(t − x)`.
pub fn interpolate<W: Word>(xs: &[W], ys: &[W], modulus: &Modulus) -> Result<Vec<W>> {
    Error::check_len(xs.len(), ys.len())?;
    let xs = reduced(xs, modulus)?;
    let mut weights = resized(&reduced(ys, modulus)?, ys.len())?;
    if xs.len() <= 1 || modulus.value() == 1 {
        return check_distinct(&xs).map(|()| weights);
    }
    let tree = Tree::new(&xs, modulus)?;
    let slope = termwise::times_degrees(&reversed(tree.product(), xs.len() + 1)?, modulus)?;
    let slopes = tree.evaluate(&slope[1..])?;
    if inversion::divide(&mut weights, &slopes, modulus).is_err() {
        check_distinct(&xs)?;
        check_differences(&xs, &slopes, modulus)?;
    }
    tree.combine(&weights)
}

/// Names a difference of two points that has no inverse. A slope is a product of such differences.
fn check_differences<W: Word>(xs: &[W], slopes: &[W], modulus: &Modulus) -> Result<()> {
    let shares_factor = |slope: &W| gcd((*slope).into(), modulus.value()) != 1;
    if let Some(index) = slopes.iter().position(shares_factor) {
        for &x in &xs[index + 1..] {
            modulus.inverse(u64::abs_diff(x.into(), xs[index].into()))?;
        }
    }
    Ok(())
}
