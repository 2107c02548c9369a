//! Composition and reversion of series. Neither needs an inverse of anything but the slope.
//!
//! Long series take Kinoshita and Li's method ("Power series composition in near-linear time",
//! 2024), and short ones Brent and Kung's baby steps and giant steps (1978).

use super::degrees::check_size;
use super::division::divide;
use super::dots::dot;
use super::exponential::check_constant_term;
use super::graeffe::{Mirror, interleave};
use super::inversion::inverse_degrees;
use super::product::low_product;
use super::shift::taylor_shift;
use super::slices::{constant_term, copied, resized, skipped, trimmed, truncated};
use super::termwise;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Sum};
use crate::product::convolve_mod;
use crate::tuning::modular_polynomials::thresholds;

/// `f(g)` modulo `x^terms`.
pub fn compose(f: &[u64], g: &[u64], terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    let g = trimmed(truncated(g, terms));
    let degree = |f: &[u64]| f.len().saturating_sub(1);
    let terms = terms.min(degree(f).saturating_mul(degree(g)).saturating_add(1));
    check_size(terms, terms)?;
    // Once the outer polynomial has taken in the constant term, only its first terms matter.
    let shifted;
    let f = match constant_term(g) {
        0 => truncated(f, terms),
        constant => {
            shifted = taylor_shift(f, constant, modulus)?;
            truncated(&shifted, terms)
        }
    };
    if f.len() <= 1 {
        return copied(f);
    } else if f.len() <= thresholds(modulus).brent_kung {
        return brent_kung(f, &g[1..], terms, modulus);
    }
    let mut denominator = resized(g, terms)?;
    denominator[0] = 0;
    termwise::negate(&mut denominator, modulus);
    let rows = Rows {
        count: 1,
        width: terms,
    };
    let mut composed = kinoshita_li(f, denominator, terms, rows, modulus)?;
    composed.truncate(terms);
    Ok(composed)
}

/// `f(x·g)`: Horner's rule in one power of `x·g`, on sums of the powers below that.
fn brent_kung(f: &[u64], g: &[u64], terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    let steps = f.len().isqrt();
    // Row k holds term k of each lower power of `x·g`, as far as any goes.
    let rows = terms.min((steps - 1).saturating_mul(g.len()).saturating_add(1));
    let mut table = buffer::zeroed(buffer::checked_len(rows as u128 * steps as u128)?)?;
    let mut power = vec![1];
    for j in 0..steps {
        for (row, &term) in table.chunks_exact_mut(steps).skip(j).zip(&power) {
            row[j] = term;
        }
        power = low_product(&power, g, terms - j - 1, modulus)?;
    }
    let mut sum = Vec::new();
    for (index, weights) in f.chunks(steps).enumerate().rev() {
        let mut next = buffer::zeroed(terms - index * steps)?;
        if let Some(product) = next.get_mut(steps..) {
            convolve_mod(trimmed(&sum), &power, modulus, 0, product)?;
        }
        for (term, row) in next.iter_mut().zip(table.chunks_exact(steps)) {
            *term = dot(weights, row, modulus).plus(*term, 1).reduce(modulus);
        }
        sum = next;
    }
    Ok(sum)
}

/// The size of a polynomial in x and y: a row of terms in x for each power of y.
#[derive(Clone, Copy)]
struct Rows {
    count: usize,
    width: usize,
}

/// With `F = Σ f[j]·y^(−j)`, the composition `f(g)` is the term y^0 of `F/(1 − y·g)`.
///
/// This returns the last rows, up to y^0, of `F/(1 + y·r)`, at twice their width apart. They are
/// as many as `r` has, `stride` apart, and `r(0, y)` is zero. Graeffe's step in x halves the width
/// and doubles the rows, so each level costs a few products of one length.
fn kinoshita_li(
    f: &[u64],
    r: Vec<u64>,
    stride: usize,
    rows: Rows,
    modulus: &Modulus,
) -> Result<Vec<u64>> {
    let halved = Rows {
        count: f.len().min(2 * rows.count),
        width: rows.width.div_ceil(2),
    };
    // Rows this far apart stay apart in a product: Kronecker's substitution.
    let gap = 2 * halved.width;
    let mirror = Mirror::new(&spaced(&r, stride, rows, 2 * gap)?, modulus)?;
    drop(r);
    let mut lower = buffer::zeroed(halved.count * gap)?;
    if halved.width == 1 {
        // The denominator is 1.
        (lower.iter_mut().step_by(gap).zip(f.iter().rev()))
            .for_each(|(place, &term)| *place = term);
    } else {
        // The next denominator is `1 + y·(2·even + y·(even² − x·odd²))`.
        mirror.graeffe(&mut lower[gap..], modulus)?;
        termwise::add(&mut lower, &mirror.even, modulus);
        termwise::add(&mut lower, &mirror.even, modulus);
        lower = kinoshita_li(f, lower, gap, halved, modulus)?;
    }
    // Multiply by `1 + y·r(−x)`. Where all of F's rows are wanted, the first has none below it.
    let first = (halved.count - rows.count) * gap;
    let wanted = first.saturating_sub(gap)..lower.len() - gap;
    let [even, odd] = mirror.times(&lower[..wanted.end], wanted, modulus)?;
    let mut product = buffer::zeroed(rows.count * 2 * gap)?;
    let start = product.len() - 2 * even.len();
    interleave(&even, &odd, &mut product[start..]);
    for (term, &own) in product.iter_mut().step_by(2).zip(&lower[first..]) {
        *term = modulus.add(*term, own);
    }
    spaced(&product, 2 * gap, rows, 2 * rows.width)
}

/// The rows that are `from` apart in `terms`, put `to` apart with zeros between them.
fn spaced(terms: &[u64], from: usize, rows: Rows, to: usize) -> Result<Vec<u64>> {
    let mut out = buffer::zeroed(rows.count * to)?;
    for (place, row) in out.chunks_exact_mut(to).zip(terms.chunks_exact(from)) {
        place[..rows.width].copy_from_slice(&row[..rows.width]);
    }
    Ok(out)
}

/// The series g with `f(g) = x` modulo `x^terms`.
pub fn revert(f: &[u64], terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    check_constant_term(f, 0)?;
    let line = [0, modulus.inverse(constant_term(skipped(f, 1)))?];
    let f = trimmed(truncated(f, terms));
    if f.len() <= 2 {
        return copied(truncated(&line, terms));
    }
    check_size(terms, terms)?;
    if terms <= thresholds(modulus).brent_kung
        && let Ok(inverses) = inverse_degrees(terms, modulus)
    {
        return by_lagrange(&f[1..], line[1], inverses, modulus);
    }
    // Newton's step. With k terms right, `f(g) − x` is a multiple of x^k, and `1/f′(g)` is `g′`
    // modulo x^(k − 1).
    let known = terms / 2 + 1;
    let mut g = resized(&revert(f, known, modulus)?, terms)?;
    let error = compose(f, &g, terms, modulus)?;
    let slope = termwise::times_degrees(&g[..known], modulus)?;
    let next = &mut g[known..];
    convolve_mod(skipped(&error, known), &slope[1..], modulus, 0, next)?;
    termwise::negate(next, modulus);
    Ok(g)
}

/// Takes [`inverse_degrees`] to the reversion of `x·f`, where `unit` is `1/f[0]`.
///
/// By Lagrange, term k is term k − 1 of `f^(−k)`, over k. Each such power is a baby step times a
/// giant step (Johansson, "A fast algorithm for reversion of power series", 2015).
fn by_lagrange(f: &[u64], unit: u64, mut g: Vec<u64>, modulus: &Modulus) -> Result<Vec<u64>> {
    let len = g.len() - 1;
    let steps = len.isqrt();
    let mut babies = buffer::zeroed(steps * len)?;
    divide(&[1], f, unit, &mut babies[..len], modulus)?;
    for step in 1..steps {
        let (lower, next) = babies.split_at_mut(step * len);
        convolve_mod(
            &lower[..len],
            &lower[(step - 1) * len..],
            modulus,
            0,
            &mut next[..len],
        )?;
    }
    let mut giant = vec![1];
    for (first, terms) in (0..).step_by(steps).zip(g[1..].chunks_mut(steps)) {
        if first > 0 {
            giant = low_product(&giant, &babies[(steps - 1) * len..], len, modulus)?;
        }
        for ((degree, term), baby) in (first..).zip(terms).zip(babies.chunks_exact(len)) {
            let sum = Sum::ZERO.plus_product_term(&giant, &baby[..=degree]);
            *term = modulus.mul(sum.reduce(modulus), *term);
        }
    }
    g[0] = 0;
    Ok(g)
}
