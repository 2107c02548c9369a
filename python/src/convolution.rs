//! `convolve` and `correlate`. Doc comments on the two are docstrings.

use exact_ntt::bindings::{Along, Axis, convolve_along, convolve_mod_along};
use exact_ntt::{Coefficient, Error, Int};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{exception, require_memory};
use crate::int::{Answer, Integer, Object};
use crate::jobs::run;
use crate::modes::{self, Mode, Named};
use crate::operand::{Kind, Operand};
use crate::terms::{Container, Terms, reduced};

/// Declares a function that has the arguments of `convolve`.
macro_rules! function {
    ($(#[$doc:meta])* $name:ident, reverses: $reverses:literal) => {
        $(#[$doc])*
        #[pyfunction]
        #[pyo3(signature = (a, b, mode="full", method="auto", *, axes=None, terms=None, modulus=None, dtype=None))]
        #[expect(clippy::too_many_arguments)]
        pub fn $name<'py>(
            a: &Object<'py>,
            b: &Object<'py>,
            mode: &str,
            method: &str,
            axes: Option<&Object<'py>>,
            terms: Option<&Object<'py>>,
            modulus: Option<Integer<'py>>,
            dtype: Option<&Object<'py>>,
        ) -> Answer<'py> {
            check_method(method)?;
            let mode = Mode::named(mode)?;
            Options { mode, axes, terms, modulus, dtype }.convolve(a, b, $reverses)
        }
    };
}

function! {
    /// Return the exact convolution of a and b, in quasi-linear time.
    ///
    /// In one dimension, term k is the sum of a[i] * b[k - i]: the product of two polynomials.
    ///
    /// Parameters
    /// ----------
    /// a, b
    ///     Sequences or iterators of int of any size, nested for more dimensions; or arrays and
    ///     buffers of any integer type, bool or object. Both have the same number of dimensions.
    /// mode
    ///     As in scipy.signal.convolve. "full" is every term. "same" is the centre of that, in
    ///     the shape of a. "valid" is the terms where one operand lies wholly within the other.
    ///     "circular" wraps "full" around the shape of a.
    /// method
    ///     "auto", "direct" or "fft". Each gives the same result, by the fastest way.
    /// axes
    ///     The axes to convolve along, as in scipy.signal.fftconvolve. The others broadcast.
    /// terms
    ///     A slice of the result, in one dimension. Only those terms are computed.
    /// modulus
    ///     Any positive int. Terms then run from 0 to modulus - 1.
    /// dtype
    ///     The result's integer type, or object for int of any size. The default is object if
    ///     either operand is, uint64 if both are, and otherwise int64.
    ///
    /// Returns
    /// -------
    /// An array if either operand is one or dtype is given, and otherwise lists of int.
    ///
    /// Raises
    /// ------
    /// TypeError
    ///     For floats or text.
    /// ValueError
    ///     For empty or ragged operands, missing terms, shapes that do not suit, or a bad mode,
    ///     method, axis or modulus.
    /// OverflowError
    ///     If a term of the result does not fit dtype.
    /// MemoryError
    ///     If the result is too large.
    ///
    /// Examples
    /// --------
    /// >>> convolve([1, 2, 3, 4], [5, 6, 7])
    /// [5, 16, 34, 52, 45, 28]
    /// >>> convolve([1, 2, 3, 4], [5, 6, 7], "valid", modulus=10)
    /// [4, 2]
    /// >>> convolve([1, 2, 3, 4], [5, 6, 7], terms=slice(2))
    /// [5, 16]
    /// >>> convolve([[1, 1], [1, 2]], [[1, 1], [1, -2]], axes=1)
    /// [[1, 2, 1], [1, 0, -4]]
    /// >>> import numpy as np
    /// >>> convolve(np.array([2**62, 1]), [4], dtype=object)
    /// array([18446744073709551616, 4], dtype=object)
    convolve, reverses: false
}

function! {
    /// Return the exact cross-correlation of a and b, as scipy.signal.correlate defines it.
    ///
    /// It is the convolution of a with b reversed along each of the axes, in every mode. The
    /// arguments, the result and the exceptions are those of convolve.
    ///
    /// Examples
    /// --------
    /// >>> correlate([1, 2, 3, 4], [1, -1], "valid")
    /// [-1, -1, -1]
    correlate, reverses: true
}

#[inline]
fn check_method(method: &str) -> PyResult<()> {
    match method {
        "auto" | "direct" | "fft" => Ok(()),
        _ => Err(PyValueError::new_err(format!(
            "method must be 'auto', 'direct' or 'fft', not '{method}'"
        ))),
    }
}

struct Options<'a, 'py> {
    mode: Mode,
    axes: Option<&'a Object<'py>>,
    terms: Option<&'a Object<'py>>,
    modulus: Option<Integer<'py>>,
    dtype: Option<&'a Object<'py>>,
}

impl<'py> Options<'_, 'py> {
    fn convolve(self, a: &Object<'py>, b: &Object<'py>, reverses: bool) -> Answer<'py> {
        let py = a.py();
        self.modulus.iter().try_for_each(Integer::check_modulus)?;
        // One operand that is given twice is read once, as it may be an iterator.
        let (first, is_same) = (Operand::read(a)?, a.is(b));
        let mut second = (!is_same).then(|| Operand::read(b)).transpose()?;
        let b = second.as_ref().unwrap_or(&first);
        modes::check_shapes([&first.shape, &b.shape])?;
        let named = Named::read(self.axes, b.shape.len())?;
        let mut axes = modes::axes([&first.shape, &b.shape], self.mode, named)?;
        let slice = self.terms.map(|terms| modes::take_slice(&mut axes, terms));
        let runs_backwards = slice.transpose()? == Some(true);
        let container = match (self.dtype, [first.kind, b.kind]) {
            (Some(dtype), _) => Container::of_dtype(dtype)?,
            (_, [Kind::Sequence, Kind::Sequence]) => Container::Lists,
            (_, [Kind::ObjectArray, _] | [_, Kind::ObjectArray]) => Container::Objects,
            (_, kinds) => Container::words(kinds != [Kind::Uint64Array; 2]),
        };

        let cells: f64 = axes.iter().map(|axis| axis.count as f64).product();
        // Two words or more for each term that is computed.
        require_memory(16.0 * cells)?;
        let modulus = self.modulus.as_ref().map(Integer::to_int).transpose()?;
        let limbs = self.modulus.as_ref().map_or(1, Integer::len);
        let size = (first.terms.size() + b.terms.size()) as f64 + cells * limbs as f64 / 2.0;
        let (a, mut shape) = (first.terms, first.shape);
        let b = second.take().map(|second| second.terms);
        let mut product = run(py, size as usize, || {
            let b = match reverses {
                true => Some(reversed(b.map_or_else(|| a.try_clone(), Ok)?, &axes, named)),
                false => b,
            };
            // An operand that is given twice is no longer than itself.
            let b = b.map(|b| folded(b, &mut axes)).transpose()?;
            match &modulus {
                _ if cells == 0.0 => Ok(Some(Terms::Signed(Vec::new()))),
                Some(modulus) => modular(a, b, &axes, modulus).map(Some),
                None => exact([&a, b.as_ref().unwrap_or(&a)], &axes, &container),
            }
        })??;
        if runs_backwards && let Some(terms) = &mut product {
            terms.flip(axes[0].count, 1);
        }
        (shape.iter_mut().zip(&axes)).for_each(|(side, axis)| *side = axis.count);
        container.fill(py, product, &shape)
    }
}

fn reversed(mut terms: Terms, axes: &[Axis], named: Named) -> Terms {
    let mut slab = axes.iter().map(|axis| axis.sides[1]).product();
    if named.is_all() {
        terms.flip(slab, 1);
        return terms;
    }
    for (index, axis) in axes.iter().enumerate() {
        slab /= axis.sides[1];
        if named.has(index) {
            terms.flip(axis.sides[1], slab);
        }
    }
    terms
}

/// Wraps `b` around each circular axis that it would go round twice, so that `a` need not repeat.
#[inline]
fn folded(mut b: Terms, axes: &mut [Axis]) -> PyResult<Terms> {
    for index in 0..axes.len() {
        let [period, side] = axes[index].sides;
        if axes[index].along == Along::Circular && side / 2 >= period {
            let slab = axes[index + 1..]
                .iter()
                .map(|axis| axis.sides[1])
                .product::<usize>();
            b = b.folded(side * slab, period * slab)?;
            axes[index].sides[1] = period;
        }
    }
    Ok(b)
}

/// None if a wanted term does not fit the container's words.
#[inline]
fn exact(operands: [&Terms; 2], axes: &[Axis], container: &Container) -> PyResult<Option<Terms>> {
    let product = match container {
        Container::Words {
            is_signed: true, ..
        } => product_as(operands, axes)?.map(Terms::Signed),
        Container::Words { .. } => product_as(operands, axes)?.map(Terms::Unsigned),
        _ if sums_fit_a_word(operands, axes) => product_as(operands, axes)?.map(Terms::Signed),
        _ => product_as(operands, axes)?.map(Terms::Big),
    };
    match product {
        Err(Error::Overflow { .. }) => Ok(None),
        product => product.map(Some).map_err(exception),
    }
}

/// Each is a sum of at most one product for each term of `b`. Unless `a` comes round again, the
/// same holds for the terms of `a`.
fn sums_fit_a_word(operands: [&Terms; 2], axes: &[Axis]) -> bool {
    let [Terms::Signed(a), Terms::Signed(b)] = operands else {
        return false;
    };
    // No size is larger than all of them ORed.
    let most = |terms: &[i64]| terms.iter().fold(0, |all, term| all | term.unsigned_abs());
    let wraps = axes.iter().any(|axis| axis.along == Along::Circular);
    let products = if wraps { b.len() } else { a.len().min(b.len()) };
    let bound = (most(a).checked_mul(most(b))).and_then(|x| x.checked_mul(products as u64));
    bound.is_some_and(|bound| bound >> 63 == 0)
}

#[inline]
fn product_as<U: Coefficient>(
    [a, b]: [&Terms; 2],
    axes: &[Axis],
) -> PyResult<exact_ntt::Result<Vec<U>>> {
    if let (Terms::Signed(a), Terms::Signed(b)) = (a, b) {
        return Ok(product(a, b, axes));
    }
    let first = a.to_ints()?;
    let second = if std::ptr::eq(a, b) {
        &first
    } else {
        &b.to_ints()?
    };
    Ok(product(&first, second, axes))
}

/// The range of a plain product of polynomials, if that is all that is wanted.
#[inline]
fn plain_range(axes: &[Axis]) -> Option<std::ops::Range<usize>> {
    match axes {
        [axis] if axis.along == Along::Linear && axis.step == 1 => Some(axis.span()),
        _ => None,
    }
}

#[inline]
fn product<T: Coefficient, U: Coefficient>(
    a: &[T],
    b: &[T],
    axes: &[Axis],
) -> exact_ntt::Result<Vec<U>> {
    match plain_range(axes) {
        Some(range) => exact_ntt::convolve_range(a, b, range),
        None => convolve_along(a, b, axes),
    }
}

/// `b` is none where it is `a`.
fn modular(a: Terms, b: Option<Terms>, axes: &[Axis], modulus: &Int) -> PyResult<Terms> {
    match u64::try_from(modulus) {
        Ok(word) => modulo_word(a, b, axes, word)
            .map(Terms::Unsigned)
            .map_err(exception),
        Err(_) => modulo_big(a, b, axes, modulus).map(Terms::Big),
    }
}

fn modulo_word(
    a: Terms,
    b: Option<Terms>,
    axes: &[Axis],
    modulus: u64,
) -> exact_ntt::Result<Vec<u64>> {
    let a = &a.into_residues(modulus)?;
    let b = b.map(|b| b.into_residues(modulus)).transpose()?;
    let b = b.as_ref().unwrap_or(a);
    match plain_range(axes) {
        Some(range) => exact_ntt::convolve_mod_range(a, b, range, modulus),
        None => convolve_mod_along(a, b, axes, modulus),
    }
}

/// Parts and grids have no function of their own for such a modulus.
fn modulo_big(a: Terms, b: Option<Terms>, axes: &[Axis], modulus: &Int) -> PyResult<Vec<Int>> {
    let shortened = |terms: Terms| match terms.into_ints()? {
        terms if terms.iter().all(|term| term.bits() <= modulus.bits()) => Ok(terms),
        terms => reduced(terms, modulus),
    };
    let (a, b) = (&shortened(a)?, b.map(shortened).transpose()?);
    let exact = product(a, b.as_ref().unwrap_or(a), axes).map_err(exception)?;
    reduced(exact, modulus)
}
