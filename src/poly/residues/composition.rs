//! Composition of series, and its transpose. Neither needs an inverse.
//!
//! Long series take Kinoshita and Li's method ("Power series composition in near-linear time",
//! 2024), and short ones Brent and Kung's baby steps and giant steps (1978).

use super::graeffe::{Mirror, interleaved};
use super::product::low_product;
use super::rows::Rows;
use super::shift::taylor_shift;
use crate::buffer::copied;
use crate::error::Result;
use crate::parallel::paced;
use crate::poly::ring::{Lists, Ring};
use crate::poly::squaring::spacing;

/// `f(g)` modulo `x^terms`.
pub fn compose<R: Ring>(ring: &R, f: &[u64], g: &[u64], terms: usize) -> Result<Vec<u64>> {
    let g = ring.trimmed(ring.low(g, terms));
    let degree = |f: &[u64]| ring.len(f).saturating_sub(1);
    let terms = terms.min(degree(f).saturating_mul(degree(g)).saturating_add(1));
    ring.check_size(terms, terms)?;
    // Once the outer polynomial has taken in the constant term, only its first terms matter.
    let has_constant = ring.support(g).next() == Some(true);
    let shifted = has_constant.then(|| taylor_shift(ring, f, g));
    let shifted = shifted.transpose()?;
    let f = shifted.as_deref().unwrap_or(f);
    // A series in `x^step` gives one too.
    let step = spacing(ring.support(g).enumerate().map(|(k, has)| has || k == 0)).1;
    if step == 1 {
        return without_constant(ring, f, g, terms);
    }
    let composed = without_constant(ring, f, &ring.every(g, step)?, terms.div_ceil(step))?;
    let mut spread = ring.zeros(terms)?;
    ring.restride(&composed, 1, &mut spread, step);
    Ok(spread)
}

/// As [`compose`], with zero for the constant term of `g`.
fn without_constant(ring: &impl Ring, f: &[u64], g: &[u64], terms: usize) -> Result<Vec<u64>> {
    // Power k of `g` starts at k times its lowest degree.
    let zeros = ring.support(g).skip(1).position(|has| has);
    let reach = zeros.map_or(terms.min(1), |zeros| terms.div_ceil(zeros + 1));
    let f = ring.low(f, reach);
    if ring.len(f) <= 1 {
        return copied(f);
    } else if ring.len(g) == 2 {
        return scale_variable(ring, f, ring.get(g, 1));
    } else if ring.len(f) <= ring.thresholds().brent_kung {
        return brent_kung(ring, f, ring.high(g, 1), terms);
    }
    let mut denominator = ring.resized(g, terms)?;
    denominator[ring.at(0..1)].fill(0);
    ring.negate(&mut denominator);
    let mut composed = kinoshita_li(ring, f, denominator, terms, [1, terms])?;
    composed.truncate(terms * ring.width());
    Ok(composed)
}

/// `f(factor·x)`. Each run of powers is all the earlier ones times the next.
fn scale_variable<R: Ring>(ring: &R, f: &[u64], mut factor: R::Residue) -> Result<Vec<u64>> {
    if factor == ring.residue(1) {
        return copied(f);
    }
    let (mut powers, mut known) = (ring.resized(ring.one(), ring.len(f))?, ring.width());
    while known < f.len() {
        let next = known..f.len().min(2 * known);
        powers.copy_within(..next.len(), known);
        ring.scale(&mut powers[next], &factor);
        (factor, known) = (ring.mul(&factor, &factor), 2 * known);
    }
    ring.mul_terms(&mut powers, f);
    Ok(powers)
}

/// `f(x·g)`: Horner's rule in one power of `x·g`, on sums of the powers below that.
fn brent_kung(ring: &impl Ring, f: &[u64], g: &[u64], terms: usize) -> Result<Vec<u64>> {
    let (steps, width) = (ring.len(f).isqrt(), ring.width());
    // The lower powers of `x·g`, as far as any goes.
    let len = terms.min((steps - 1).saturating_mul(ring.len(g)).saturating_add(1));
    let (mut table, mut power) = (Rows::new(ring, steps, len)?, copied(ring.one())?);
    for j in 0..steps {
        table.set(ring, j, j, &power);
        power = match j {
            0 => copied(ring.low(g, terms - 1))?,
            _ => low_product(ring, &power, g, terms - j - 1)?,
        };
    }
    let mut sum = Vec::new();
    for (index, weights) in f.chunks(steps * width).enumerate().rev() {
        let mut next = ring.zeros(terms - index * steps)?;
        if let Some(product) = next.get_mut(steps * width..) {
            ring.convolve(ring.trimmed(&sum), &power, 0, product)?;
        }
        table.add_combination(ring, weights, &mut next);
        sum = next;
    }
    Ok(sum)
}

/// The size of a polynomial in x and y: its rows, one for each power of y, and the terms in each.
type Grid = [usize; 2];

/// With `F = Σ f[j]·y^(−j)`, the composition `f(g)` is the term y^0 of `F/(1 − y·g)`.
///
/// This returns the last rows, up to y^0, of `F/(1 + y·r)`, at twice their length apart. They are
/// as many as `r` has, `stride` apart, and `r(0, y)` is zero. Graeffe's step in x halves the length
/// and doubles the rows, so each level costs a few products of one length.
fn kinoshita_li(
    ring: &impl Ring,
    f: &[u64],
    r: Vec<u64>,
    stride: usize,
    rows: Grid,
) -> Result<Vec<u64>> {
    let halved @ [count, len] = [ring.len(f).min(2 * rows[0]), rows[1].div_ceil(2)];
    // Rows this far apart stay apart in a product: Kronecker's substitution.
    let gap = 2 * len;
    let mirror = Mirror::new(ring, &spaced(ring, &r, stride, rows, 2 * gap)?)?;
    drop(r);
    let mut lower = ring.zeros(count * gap)?;
    if len == 1 {
        // The denominator is 1.
        ring.restride(&ring.reversed(f, count)?, 1, &mut lower, gap);
    } else {
        // The next denominator is `1 + y·(2·even + y·(even² − x·odd²))`.
        mirror.graeffe(ring.split(&mut lower, gap).1)?;
        ring.add_terms(&mut lower, &mirror.even);
        ring.add_terms(&mut lower, &mirror.even);
        lower = kinoshita_li(ring, f, lower, gap, halved)?;
    }
    // Multiply by `1 + y·r(−x)`. Where all of F's rows are wanted, the first has none below it.
    let (first, end) = ((count - rows[0]) * gap, (count - 1) * gap);
    let mut halves = [ring.zeros(rows[0] * gap)?, ring.zeros(rows[0] * gap)?];
    let missing = gap.saturating_sub(first);
    let outs = halves.each_mut().map(|half| ring.split(half, missing).1);
    mirror.times(ring.low(&lower, end), first.saturating_sub(gap), outs)?;
    ring.add_terms(&mut halves[0], ring.high(&lower, first));
    let whole = interleaved(ring, &halves)?;
    spaced(ring, &whole, 2 * gap, rows, 2 * rows[1])
}

/// The last term of each power of `f` modulo `x^terms`, from the 0th up to the last that has one.
/// The constant term of `f` is zero.
///
/// They are those of `1/(1 − y·f)`. Graeffe's step halves the degree that is wanted in x, and
/// doubles the rows of both the numerator and the denominator `1 + y·r`.
pub fn power_projection(ring: &impl Ring, f: &[u64], terms: usize) -> Result<Vec<u64>> {
    let (mut numerator, mut r) = (ring.resized(ring.one(), terms)?, ring.resized(f, terms)?);
    ring.negate(&mut r);
    let (mut grid, mut stride) = ([1, terms], terms);
    while grid[1] > 1 {
        let halved @ [count, len] = [terms.min(2 * grid[0]), grid[1].div_ceil(2)];
        let (gap, parity) = (2 * len, (grid[1] - 1) % 2);
        let mirror = Mirror::new(ring, &spaced(ring, &r, stride, grid, 2 * gap)?)?;
        let upper = spaced(ring, &numerator, stride, grid, 2 * gap)?;
        [numerator, r] = [ring.zeros(count * gap)?, ring.zeros(count * gap)?];
        mirror.step(
            &upper,
            parity,
            [&mut numerator, &mut r].map(|f| ring.split(f, gap).1),
        )?;
        ring.add_terms(&mut numerator, &ring.every(ring.high(&upper, parity), 2)?);
        ring.add_terms(&mut r, &mirror.even);
        ring.add_terms(&mut r, &mirror.even);
        (grid, stride) = (halved, gap);
    }
    ring.every(&numerator, stride)
}

/// The rows that are `from` apart in `f`, put `to` apart with zeros between them.
fn spaced(ring: &impl Ring, f: &[u64], from: usize, rows: Grid, to: usize) -> Result<Vec<u64>> {
    let mut out = ring.zeros(rows[0] * to)?;
    let [from, to, len] = [from, to, rows[1]].map(|terms| terms * ring.width());
    for (place, row) in paced(out.chunks_exact_mut(to).zip(f.chunks_exact(from)), to) {
        place[..len].copy_from_slice(&row[..len]);
    }
    Ok(out)
}
