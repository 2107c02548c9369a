//! The algorithms that a caller can ask for, and the way into each.

use super::big::Choice;
use super::classical::{self, Classical};
use super::terms::{Terms, write_all};
use crate::error::Result;
use crate::int::Int;
use crate::limbs::scratch::Scratch;
use crate::product::{Bound, Output, Request, Size, Values, convolve_integers};
use crate::{buffer, fft};

/// A way to multiply polynomials, for [`convolve_with`](crate::convolve_with). Every one gives the same exact answer.
///
/// ```
/// assert_eq!(exact_ntt::Algorithm::default(), exact_ntt::Algorithm::Auto);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the operands' lengths and sizes.
    #[default]
    Auto,
    /// Every term by every term: O(n²).
    Schoolbook,
    /// Three products of half the length: O(n^1.585).
    Karatsuba,
    /// Number-theoretic transforms modulo enough primes: O(n·log n).
    Ntt,
    /// Floating transforms, on pieces so small that rounding is proven exact: O(n·log n).
    Fft,
}

/// Writes the wanted terms. Only `Auto` and `Ntt` can find a part of a product.
pub fn multiply(
    algorithm: Algorithm,
    request: &Request,
    operands @ [a, b]: [&Terms<'_>; 2],
    out: &mut dyn Output,
) -> Result<()> {
    let may_skip_transform = algorithm == Algorithm::Auto;
    match (algorithm, operands) {
        (Algorithm::Auto | Algorithm::Ntt, [Terms::Small(a), Terms::Small(b)]) => {
            convolve_integers(request, [a, b], may_skip_transform, out)
        }
        (Algorithm::Auto | Algorithm::Ntt, [Terms::Big(a), b] | [b, Terms::Big(a)]) => {
            let mut scratch = Scratch::new();
            let b = b.to_big(&mut scratch)?;
            Choice::new(request, [a, &b], may_skip_transform)?.write(out)
        }
        (Algorithm::Schoolbook, _) => classically(Classical::Schoolbook, operands, out),
        (Algorithm::Karatsuba, _) => classically(Classical::Karatsuba, operands, out),
        (Algorithm::Fft, _) => write_all(
            out,
            fft::exact_product(&a.to_integers()?, &b.to_integers()?)?,
        ),
    }
}

/// Wrapping arithmetic is exact where the result fits, whatever happens on the way.
fn classically(method: Classical, [a, b]: [&Terms<'_>; 2], out: &mut dyn Output) -> Result<()> {
    if let (Terms::Small(a), Terms::Small(b)) = (a, b) {
        let bound = Bound::of_product(Size::of(a), Size::of(b));
        if bound.fits(63) {
            return out.write(0, Values::Words(&classical::product(method, a, b)?));
        }
        if bound.fits(127) {
            let widen =
                |terms: &[i64]| buffer::collected(terms.iter().map(|&term| i128::from(term)));
            let product = classical::product(method, &widen(a)?, &widen(b)?)?;
            return out.write(0, Values::DoubleWords(&product));
        }
    }
    let (a, b) = (a.to_integers::<Int>()?, b.to_integers()?);
    write_all(out, classical::product(method, &a, &b)?)
}
