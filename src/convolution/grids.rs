//! Products in several variables, by Kronecker substitution.
//!
//! Laid out with the result's strides, each grid is a polynomial in one variable, and no row of
//! their product reaches the next. The smaller grid stays a list of cells until the planner finds
//! that a transform pays for its zeros.

use super::algorithm::{Algorithm, multiply};
use super::big;
use super::coefficient::Coefficient;
use super::terms::Terms;
use crate::buffer;
use crate::error::{Error, Result};
use crate::limbs::scratch::Scratch;
use crate::modular::{Word, WordModulus};
use crate::product::{
    Request, Sparse, check_copies, convolve_sparse_integers, convolve_sparse_mod,
};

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
    let Some(grids) = Grids::new((a, a_shape), (b, b_shape), check_copies)? else {
        return Ok(Vec::new());
    };
    U::collect(grids.len, &mut |out| {
        let [mut large_scratch, mut scratch] = [Scratch::new(), Scratch::new()];
        let large = T::read(&grids.large, &mut large_scratch)?;
        let cells = T::read(grids.small, &mut scratch)?;
        if let (Terms::Small(large), Terms::Small(cells)) = (&large, &cells) {
            return convolve_sparse_integers(large, cells, &grids.degrees, out);
        }
        let small = Sparse {
            terms: grids.small,
            degrees: &grids.degrees,
        };
        let request = Request::whole(grids.large.len(), small.len());
        let [mut first, mut second] = [Scratch::new(), Scratch::new()];
        let operands = [&large.to_big(&mut first)?, &cells.to_big(&mut second)?];
        if big::sparse_pays(&request, operands) {
            return big::sparse_product(&request, operands, &grids.degrees, out);
        }
        check_copies(grids.small)?;
        let padded = small.to_dense()?;
        let padded = T::read(&padded, &mut scratch)?;
        multiply(Algorithm::Auto, &request, [&large, &padded], out)
    })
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
    let modulus = WordModulus::new(modulus.into())?;
    let Some(grids) = Grids::new((a, a_shape), (b, b_shape), |_| Ok(()))? else {
        return Ok(Vec::new());
    };
    let mut product = buffer::zeroed(grids.len)?;
    let (large, small) = (&grids.large, grids.small);
    convolve_sparse_mod(large, small, &grids.degrees, &modulus, &mut product)?;
    Ok(product)
}

/// Two grids as polynomials in one variable.
struct Grids<'a, T> {
    /// The one with more cells, with zeros between its rows.
    large: Vec<T>,
    small: &'a [T],
    /// Where each cell of `small` stands.
    degrees: Vec<usize>,
    /// The result's cells.
    len: usize,
}

impl<'a, T: Clone + Default> Grids<'a, T> {
    /// None if either is empty.
    fn new(
        a: (&'a [T], &[usize]),
        b: (&'a [T], &[usize]),
        check_copies: impl Fn(&[T]) -> Result<()>,
    ) -> Result<Option<Self>> {
        let Some(sides) = result_sides((a.0.len(), a.1), (b.0.len(), b.1))? else {
            return Ok(None);
        };
        let is_b_larger = a.0.len() < b.0.len();
        let ((cells, shape), small) = if is_b_larger { (b, a) } else { (a, b) };
        let (width, starts) = rows(shape, &sides)?;
        let mut large = buffer::reserved(starts.last().map_or(0, |last| last + width))?;
        check_copies(cells)?;
        for (start, row) in starts.into_iter().zip(cells.chunks(width)) {
            large.resize(start, T::default());
            large.extend_from_slice(row);
        }
        let (width, starts) = rows(small.1, &sides)?;
        let mut degrees = buffer::reserved(small.0.len())?;
        degrees.extend(starts.into_iter().flat_map(|start| start..start + width));
        Ok(Some(Self {
            large,
            small: small.0,
            degrees,
            len: sides.iter().product(),
        }))
    }
}

/// Checks both shapes against their slices' lengths. None if either grid is empty.
fn result_sides(a: (usize, &[usize]), b: (usize, &[usize])) -> Result<Option<Vec<usize>>> {
    let cells = |shape: &[usize]| {
        let sides = shape.iter().map(|&side| side as u128);
        sides.fold(1, u128::saturating_mul)
    };
    if a.1.len() != b.1.len() {
        return Err(Error::UnequalRanks {
            first: a.1.len(),
            second: b.1.len(),
        });
    }
    for (found, shape) in [a, b] {
        let size = cells(shape);
        if size != found as u128 {
            return Err(Error::WrongShape { size, found });
        }
    }
    if a.0 == 0 || b.0 == 0 {
        return Ok(None);
    }
    let sides = buffer::collected(a.1.iter().zip(b.1).map(|(a, b)| a + b - 1))?;
    buffer::checked_len(cells(&sides))?;
    Ok(Some(sides))
}

/// The cells in each row of a grid, and where each row starts in a grid with the given `sides`.
/// Trailing axes that need no zeros between their rows count as one row.
fn rows(shape: &[usize], sides: &[usize]) -> Result<(usize, Vec<usize>)> {
    let differs = |axis: &usize| shape[*axis] != sides[*axis];
    let outer = (0..shape.len()).rfind(differs).unwrap_or(0);
    let mut starts = buffer::reserved(shape[..outer].iter().product())?;
    starts.push(0);
    let mut stride: usize = sides[outer..].iter().product();
    for (&own, side) in shape[..outer].iter().zip(sides).rev() {
        let inner = starts.len();
        for index in inner..own * inner {
            starts.push(starts[index - inner] + stride);
        }
        stride *= side;
    }
    Ok((shape[outer..].iter().product(), starts))
}
