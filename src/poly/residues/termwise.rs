//! Linear-time work on lists of reduced words.

use super::lanes::{self, MAX_LANES, with_lanes};
use super::thresholds::{INVERSION_BATCH, INVERSION_CHAINS};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Word};
use crate::simd;

/// Replaces each vector of `a` by `step` of it and of the same vector of `b`, as far as both go.
#[inline(always)]
fn combine<L: lanes::Lanes, W: Word>(
    lanes: L,
    a: &mut [W],
    b: &[W],
    step: impl Fn(L::Vector, L::Vector) -> L::Vector,
) {
    let len = a.len().min(b.len());
    lanes.run(
        #[inline(always)]
        move || {
            let mut a = a[..len].chunks_exact_mut(L::LANES);
            let mut b = b[..len].chunks_exact(L::LANES);
            for (x, y) in (&mut a).zip(&mut b) {
                lanes.store(step(lanes.load(x), lanes.load(y)), x);
            }
            let (x, y) = (a.into_remainder(), b.remainder());
            if !x.is_empty() {
                lanes.scatter(step(lanes.gather(x, 1), lanes.gather(y, 1)), x, 1);
            }
        },
    );
}

/// Declares a function that does one operation of [`lanes::Lanes`] to each pair of terms.
macro_rules! termwise {
    ($(#[$doc:meta])* $name:ident, |$lanes:ident, $x:ident, $y:ident| $step:expr) => {
        $(#[$doc])*
        pub fn $name<W: Word>(a: &mut [W], b: &[W], modulus: &Modulus) {
            fn run<L: lanes::Lanes, W: Word>($lanes: L, a: &mut [W], b: &[W]) {
                combine($lanes, a, b, #[inline(always)] move |$x, $y| $step);
            }
            with_lanes!(modulus, |lanes| run(lanes, a, b));
        }
    };
}

termwise! {
    /// `a += b`, as far as both go.
    add, |lanes, x, y| lanes.add(x, y)
}
termwise! {
    /// `a −= b`, as far as both go.
    subtract, |lanes, x, y| lanes.sub(x, y)
}
termwise! {
    /// `a *= b`, as far as both go.
    multiply, |lanes, x, y| lanes.mul(x, lanes.factor(y))
}

/// `a = −a`.
pub fn negate<W: Word>(a: &mut [W], modulus: &Modulus) {
    let (zero, modulus) = (W::default(), modulus.value());
    simd::vectorised(
        #[inline(always)]
        move || {
            for x in a {
                *x = if *x == zero {
                    zero
                } else {
                    W::truncate(modulus - (*x).into())
                };
            }
        },
    );
}

/// Multiplies each term by a reduced `factor`.
pub fn scale<W: Word>(a: &mut [W], factor: u64, modulus: &Modulus) {
    let factors = [W::truncate(factor); 256];
    for run in a.chunks_mut(factors.len()) {
        multiply(run, &factors, modulus);
    }
}

/// Fills `out` with the residues of `first`, `first + 1` and so on.
pub fn count_from<W: Word>(first: usize, out: &mut [W], modulus: &Modulus) {
    let first = first as u64;
    if first + out.len() as u64 <= modulus.value() {
        simd::vectorised(
            #[inline(always)]
            || (out.iter_mut().zip(first..)).for_each(|(word, k)| *word = W::truncate(k)),
        );
    } else {
        (out.iter_mut().zip(first..)).for_each(|(word, k)| *word = W::truncate(modulus.reduce(k)));
    }
}

/// `k·f[k]` for each k: the coefficients of `x·f′`.
pub fn times_degrees<W: Word>(f: &[W], modulus: &Modulus) -> Result<Vec<W>> {
    let mut terms = buffer::zeroed(f.len())?;
    count_from(0, &mut terms, modulus);
    multiply(&mut terms, f, modulus);
    Ok(terms)
}

/// Divides each `terms[k]` by `first + k`.
pub fn divide_by_degrees<W: Word>(terms: &mut [W], first: usize, modulus: &Modulus) -> Result<()> {
    let mut degrees = buffer::zeroed(terms.len().min(INVERSION_BATCH))?;
    for (index, terms) in terms.chunks_mut(INVERSION_BATCH).enumerate() {
        let degrees = &mut degrees[..terms.len()];
        count_from(first + index * INVERSION_BATCH, degrees, modulus);
        divide(terms, degrees, modulus).map_err(|error| match error {
            // The degree that was reduced to zero is the modulus.
            Error::NotInvertible { value: 0, modulus } => Error::NotInvertible {
                value: modulus,
                modulus,
            },
            other => other,
        })?;
    }
    Ok(())
}

/// `a /= b` for lists of one length. The error names the first divisor that has no inverse.
pub fn divide<W: Word>(a: &mut [W], b: &[W], modulus: &Modulus) -> Result<()> {
    fn run<L: lanes::Lanes, W: Word>(
        lanes: L,
        a: &mut [W],
        b: &[W],
        modulus: &Modulus,
    ) -> Result<()> {
        let width = INVERSION_CHAINS * L::LANES;
        let whole = b.len() / width * width;
        let mut products = [W::truncate(modulus.reduce(1)); INVERSION_CHAINS * MAX_LANES];
        let products = &mut products[..width];
        if whole > 0 {
            let rows = a.chunks_exact_mut(width).zip(b.chunks_exact(width));
            sweep(lanes, rows, products);
            let mut inverses = [W::truncate(modulus.reduce(1)); INVERSION_CHAINS * MAX_LANES];
            divide_in_turn(&mut inverses[..width], products, modulus)?;
            let rows = a.chunks_exact_mut(width).zip(b.chunks_exact(width));
            sweep(lanes, rows.rev(), &mut inverses[..width]);
        }
        divide_in_turn(&mut a[whole..], &b[whole..], modulus)
    }
    with_lanes!(modulus, |lanes| run(lanes, a, b, modulus)).or_else(|_| {
        // A product of units is a unit, so one of these fails.
        b.iter()
            .try_for_each(|&x| modulus.inverse(x.into()).map(drop))
    })
}

/// Montgomery's trick: `1/b[k]` is the product of the divisors before it, times that of the
/// divisors after it, over the product of all.
fn divide_in_turn<W: Word>(a: &mut [W], b: &[W], modulus: &Modulus) -> Result<()> {
    let step = |product: u64, (x, &y): (&mut W, &W)| {
        *x = W::truncate(modulus.mul(product, (*x).into()));
        modulus.mul(product, y.into())
    };
    let product = a.iter_mut().zip(b).fold(modulus.reduce(1), step);
    let inverse = modulus.inverse(product)?;
    a.iter_mut().zip(b).rev().fold(inverse, step);
    Ok(())
}

/// One direction of [`divide_in_turn`], down each column of the rows.
fn sweep<'a, L: lanes::Lanes, W: Word>(
    lanes: L,
    rows: impl Iterator<Item = (&'a mut [W], &'a [W])>,
    products: &mut [W],
) {
    lanes.run(
        #[inline(always)]
        move || {
            for (a, b) in rows {
                for chain in 0..INVERSION_CHAINS {
                    let at = chain * L::LANES;
                    let product = lanes.factor(lanes.load(&products[at..]));
                    lanes.store(lanes.mul(lanes.load(&a[at..]), product), &mut a[at..]);
                    lanes.store(
                        lanes.mul(lanes.load(&b[at..]), product),
                        &mut products[at..],
                    );
                }
            }
        },
    );
}

/// The terms up to the last that is not zero.
pub fn trimmed<W: Word>(terms: &[W]) -> &[W] {
    let top = terms.iter().rposition(|&term| term != W::default());
    &terms[..top.map_or(0, |top| top + 1)]
}

/// The first `len` terms, or all if there are fewer.
pub fn truncated<W>(terms: &[W], len: usize) -> &[W] {
    &terms[..len.min(terms.len())]
}

/// The terms from `start` on, if there are any.
pub fn skipped<W>(terms: &[W], start: usize) -> &[W] {
    terms.get(start..).unwrap_or_default()
}

/// A copy of `terms`, cut or filled with zeros to `len`.
pub fn resized<W: Word>(terms: &[W], len: usize) -> Result<Vec<W>> {
    let mut copy = buffer::reserved(len)?;
    copy.extend_from_slice(truncated(terms, len));
    copy.resize(len, W::default());
    Ok(copy)
}

/// The last `len` terms, last first.
pub fn reversed<W: Word>(terms: &[W], len: usize) -> Result<Vec<W>> {
    buffer::collected(terms.iter().rev().take(len).copied())
}
