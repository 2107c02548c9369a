//! Products in several variables, by Kronecker substitution.
//!
//! `axes` brings a request to one form, `blocks` cuts it into products in one variable, and
//! `placement` moves the cells in and out. The smaller grid stays a list of cells until the planner
//! finds that a transform pays for its zeros.

mod axes;
mod blocks;
mod placement;

use super::algorithm::{Algorithm, multiply};
use super::big;
use super::coefficient::Coefficient;
use super::integers::write_product;
use super::terms::Terms;
use crate::buffer;
#[cfg(doc)]
use crate::error::Error;
use crate::error::Result;
use crate::limbs::scratch::Scratch;
use crate::modular::{Word, WordModulus};
use crate::product::{
    Output, Request, Sparse, check_copies, convolve_mod, convolve_sparse_integers,
    convolve_sparse_mod,
};
use crate::tuning::products::TYPICAL_MODULUS;
pub use axes::{Along, Axis};
use axes::{Grids, whole_axes};
use blocks::{Block, for_each_block};
use placement::Cropped;

/// The exact convolution of two row-major grids of equal rank: a product in several variables.
///
/// Each side of the result is the sum of the two sides, less one. It is empty if either grid is.
/// The cost is quasi-linear in the result's size.
///
/// # Errors
/// [`Error::UnequalRanks`], [`Error::WrongShape`], and those of
/// [`convolve_wide`](crate::convolve_wide), where an overflow's index is in the flat result.
///
/// ```
/// // (1 + y)(1 + x), from a row and a column.
/// let product: Vec<i32> = exact_ntt::convolve_nd(&[1, 1], &[1, 2], &[1, 1], &[2, 1])?;
/// assert_eq!(product, [1, 1, 1, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("convolve2d", "multivariate", "bivariate"))]
pub fn convolve_nd<T: Coefficient, U: Coefficient>(
    a: &[T],
    a_shape: &[usize],
    b: &[T],
    b_shape: &[usize],
) -> Result<Vec<U>> {
    match whole_axes([a.len(), b.len()], [a_shape, b_shape])? {
        Some(axes) => convolve_along(a, b, &axes),
        None => Ok(Vec::new()),
    }
}

/// As [`convolve_nd`], modulo any `modulus` from 1 up. Inputs need not be reduced.
///
/// # Errors
/// [`Error::UnequalRanks`], [`Error::WrongShape`], and those of [`convolve_mod`](crate::convolve_mod).
///
/// ```
/// let square = exact_ntt::convolve_mod_nd(&[1, 1, 1, 1], &[2, 2], &[1, 1, 1, 1], &[2, 2], 3u32)?;
/// assert_eq!(square, [1, 2, 1, 2, 1, 2, 1, 2, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("convolve2d", "multivariate", "bivariate"))]
pub fn convolve_mod_nd<W: Word>(
    a: &[W],
    a_shape: &[usize],
    b: &[W],
    b_shape: &[usize],
    modulus: W,
) -> Result<Vec<W>> {
    WordModulus::new(modulus.into())?;
    match whole_axes([a.len(), b.len()], [a_shape, b_shape])? {
        Some(axes) => convolve_mod_along(a, b, &axes, modulus),
        None => Ok(Vec::new()),
    }
}

/// The wanted cells of a convolution, in row-major order. It takes only the work that they need,
/// and only they can overflow.
pub fn convolve_along<T: Coefficient, U: Coefficient>(
    a: &[T],
    b: &[T],
    axes: &[Axis],
) -> Result<Vec<U>> {
    let grids = Grids::new([a, b], axes)?;
    let cells = U::collect(grids.len, &mut |out| {
        for_each_block(&grids, TYPICAL_MODULUS, &mut |large, small, block, done| {
            let out = &mut Cropped::new(&block.wanted, out, done);
            write_block(large, small, block, out)
        })
    })?;
    grids.in_order(cells)
}

fn write_block<T: Coefficient>(
    large: &[T],
    small: Sparse<'_, T>,
    block: &Block,
    out: &mut dyn Output,
) -> Result<()> {
    let wanted = block.wanted.span();
    if small.degrees.is_empty() {
        return write_product(Algorithm::Auto, [large, small.terms], wanted, out);
    }
    let [mut large_scratch, mut scratch] = [Scratch::new(), Scratch::new()];
    let request = Request::part(large.len(), small.len(), wanted);
    let large = T::read(large, &mut large_scratch)?;
    let cells = T::read(small.terms, &mut scratch)?;
    if let (Terms::Small(large), Terms::Small(cells)) = (&large, &cells) {
        return convolve_sparse_integers(large, cells, small.degrees, request.wanted, out);
    }
    let [mut first, mut second] = [Scratch::new(), Scratch::new()];
    let operands = [&large.to_big(&mut first)?, &cells.to_big(&mut second)?];
    if big::sparse_pays(&request, operands) {
        return big::sparse_product(&request, operands, small.degrees, out);
    }
    check_copies(small.terms)?;
    let padded = small.to_dense()?;
    let padded = T::read(&padded, &mut scratch)?;
    multiply(Algorithm::Auto, &request, [&large, &padded], out)
}

/// As [`convolve_along`], modulo any `modulus` from 1 up.
pub fn convolve_mod_along<W: Word>(a: &[W], b: &[W], axes: &[Axis], modulus: W) -> Result<Vec<W>> {
    let modulus = WordModulus::new(modulus.into())?;
    let grids = Grids::new([a, b], axes)?;
    let (mut cells, mut spanned) = (buffer::zeroed(grids.len)?, Vec::new());
    for_each_block(&grids, modulus.value(), &mut |large, small, block, done| {
        let (span, cells) = (block.wanted.span(), &mut cells[done..]);
        let fill = |out: &mut [W]| match small.degrees {
            [] => convolve_mod(large, small.terms, &modulus, span.start, out),
            degrees => convolve_sparse_mod(large, small.terms, degrees, &modulus, span.start, out),
        };
        if block.wanted.is_one_run() {
            return fill(&mut cells[..span.len()]);
        }
        buffer::pad(&mut spanned, span.len())?;
        fill(&mut spanned[..span.len()])?;
        block.wanted.for_each_run(0..span.len(), &mut |from, to| {
            cells[to..][..from.len()].copy_from_slice(&spanned[from]);
            Ok(())
        })
    })?;
    grids.in_order(cells)
}
