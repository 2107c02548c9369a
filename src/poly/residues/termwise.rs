//! Sums and products of lists of reduced words, term by term.

use super::lanes::{self, with_lanes};
use crate::buffer;
use crate::error::Result;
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
