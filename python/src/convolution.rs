//! Picks the library's function for a convolution. `_convolution.py` has checked the arguments.

use std::ops::Range;

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{Coefficient, Error, Result};
use pyo3::prelude::*;

use crate::calls::{exception, run};
use crate::int::{Int, Object};
use crate::terms::{Source, Terms};

/// The sides of the operands along one axis, and the part of the full result that is wanted.
struct Axis {
    sides: [usize; 2],
    wanted: Range<usize>,
}

impl Axis {
    fn full(&self) -> usize {
        self.sides[0] + self.sides[1] - 1
    }
}

/// Convolves two flat operands. An axis is both sides, then the start and the count that are wanted.
///
/// The result is a list if `signed` is None. Otherwise it is words, or None if a term does not fit.
#[pyfunction]
pub fn convolve<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    axes: Vec<(usize, usize, usize, usize)>,
    modulus: Option<Int>,
    signed: Option<bool>,
) -> PyResult<Option<Object<'py>>> {
    let (py, is_square) = (a.py(), a.is(b));
    let axes = Vec::from_iter(axes.into_iter().map(|(a, b, start, count)| Axis {
        sides: [a, b],
        wanted: start..start + count,
    }));
    let modulus = modulus.as_ref().map(Int::to_bigint).transpose()?;
    let sources = [Source::new(a)?, Source::new(b)?];
    let a = &sources[0].terms()?;
    let b = if is_square { a } else { &sources[1].terms()? };

    let cells: usize = axes.iter().map(|axis| axis.wanted.len()).product();
    let modulus_limbs = modulus
        .as_ref()
        .map_or(0, |modulus| modulus.bits() as usize / 64);
    let size = a.size() + b.size() + cells.saturating_mul(1 + modulus_limbs) / 2;
    let product = run(py, size, || match &modulus {
        Some(modulus) => modular([a, b], &axes, modulus).map(Some),
        None => exact([a, b], &axes, signed),
    })?;
    match (product, signed) {
        (None, _) => Ok(None),
        (Some(terms), None) => terms.into_list(py).map(Some),
        (Some(terms), Some(signed)) => {
            let words = terms.into_words(signed).map(|words| Bound::new(py, words));
            Ok(words.transpose()?.map(Bound::into_any))
        }
    }
}

/// None if a wanted term is known not to fit the words asked for.
fn exact(
    operands: [&Terms; 2],
    axes: &[Axis],
    signed: Option<bool>,
) -> PyResult<Option<Terms<'static>>> {
    let product = match signed {
        Some(true) => product_as(operands, axes)?.map(|terms| Terms::Signed(terms.into())),
        Some(false) => product_as(operands, axes)?.map(|terms| Terms::Unsigned(terms.into())),
        None => product_as(operands, axes)?.map(Terms::Big),
    };
    let is_cropped = axes.len() > 1 && axes.iter().any(|axis| axis.wanted.len() < axis.full());
    match product {
        // A grid is computed whole, so the term that overflowed may not be a wanted one.
        Err(Error::Overflow { .. }) if is_cropped => exact(operands, axes, None),
        Err(Error::Overflow { .. }) => Ok(None),
        product => product.map(Some).map_err(exception),
    }
}

fn product_as<U: Coefficient>([a, b]: [&Terms; 2], axes: &[Axis]) -> PyResult<Result<Vec<U>>> {
    if let (Terms::Signed(a), Terms::Signed(b)) = (a, b) {
        return Ok(product(a, b, axes));
    }
    Ok(product(&a.to_bigints()?, &b.to_bigints()?, axes))
}

fn product<T: Coefficient, U: Coefficient>(a: &[T], b: &[T], axes: &[Axis]) -> Result<Vec<U>> {
    if let [axis] = axes {
        return exact_ntt::convolve_range(a, b, axis.wanted.clone());
    }
    let [a_shape, b_shape] = shapes(axes);
    exact_ntt::convolve_nd(a, &a_shape, b, &b_shape).map(|full| cropped(full, axes))
}

fn modular([a, b]: [&Terms; 2], axes: &[Axis], modulus: &BigInt) -> PyResult<Terms<'static>> {
    let product = match u64::try_from(modulus) {
        Ok(word) => modulo_word(&a.to_residues(word)?, &b.to_residues(word)?, axes, word)
            .map(|terms| Terms::Unsigned(terms.into())),
        Err(_) => modulo_big(&a.to_bigints()?, &b.to_bigints()?, axes, modulus).map(Terms::Big),
    };
    product.map_err(exception)
}

fn modulo_word(a: &[u64], b: &[u64], axes: &[Axis], modulus: u64) -> Result<Vec<u64>> {
    if let [axis] = axes {
        return exact_ntt::convolve_mod_range(a, b, axis.wanted.clone(), modulus);
    }
    let [a_shape, b_shape] = shapes(axes);
    exact_ntt::convolve_mod_nd(a, &a_shape, b, &b_shape, modulus).map(|full| cropped(full, axes))
}

fn modulo_big(a: &[BigInt], b: &[BigInt], axes: &[Axis], modulus: &BigInt) -> Result<Vec<BigInt>> {
    if matches!(axes, [axis] if axis.wanted.len() == axis.full()) {
        return exact_ntt::convolve_mod_big(a, b, modulus);
    }
    // Parts and grids have no function of their own for such a modulus. A product by 1 reduces.
    exact_ntt::convolve_mod_big(&product(a, b, axes)?, &[BigInt::from(1)], modulus)
}

fn shapes(axes: &[Axis]) -> [Vec<usize>; 2] {
    [0, 1].map(|operand| axes.iter().map(|axis| axis.sides[operand]).collect())
}

/// The wanted cells of a full, row-major result, moved to its front.
fn cropped<T>(mut cells: Vec<T>, axes: &[Axis]) -> Vec<T> {
    // The cells in one step along the axis at hand.
    let mut step = cells.len();
    for axis in axes {
        let block = step;
        step /= axis.full();
        if axis.wanted.len() < axis.full() {
            let mut end = 0;
            for start in (0..cells.len()).step_by(block) {
                for index in start + axis.wanted.start * step..start + axis.wanted.end * step {
                    cells.swap(end, index);
                    end += 1;
                }
            }
            cells.truncate(end);
        }
    }
    cells.shrink_to_fit();
    cells
}
