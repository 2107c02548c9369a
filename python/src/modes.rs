//! From SciPy's `mode` and `axes`, and our `terms`, to what the library wants along each axis.

use exact_ntt::bindings::{Along, Axis};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PySlice, PyTuple};

use crate::int::{Integer, Object};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Full,
    Same,
    Valid,
    Circular,
}

impl Mode {
    #[inline]
    pub fn named(name: &str) -> PyResult<Self> {
        match name {
            "full" => Ok(Self::Full),
            "same" => Ok(Self::Same),
            "valid" => Ok(Self::Valid),
            "circular" => Ok(Self::Circular),
            _ => Err(PyValueError::new_err(format!(
                "mode must be 'full', 'same', 'valid' or 'circular', not '{name}'"
            ))),
        }
    }
}

/// The axes that a caller has named, as a bit for each of up to 64.
#[derive(Clone, Copy)]
pub struct Named(Option<u64>);

impl Named {
    /// `axes` is an integer, some of them, or none for all.
    #[inline]
    pub fn read(axes: Option<&Object<'_>>, dimensions: usize) -> PyResult<Self> {
        let Some(axes) = axes else {
            return Ok(Self(None));
        };
        let axes = match axes.try_iter() {
            Ok(axes) => axes,
            Err(_) => PyTuple::new(axes.py(), [axes])?.try_iter()?,
        };
        let mut bits = 0;
        for axis in axes {
            let bit = 1 << axis_index(&axis?.extract()?, dimensions)?;
            if bits & bit != 0 {
                return Err(PyValueError::new_err("axes names an axis twice"));
            }
            bits |= bit;
        }
        match bits {
            0 => Err(PyValueError::new_err("axes is empty; None stands for all")),
            _ => Ok(Self(Some(bits))),
        }
    }

    pub fn has(self, index: usize) -> bool {
        self.0.is_none_or(|bits| bits >> index & 1 == 1)
    }

    pub fn is_all(self) -> bool {
        self.0.is_none()
    }
}

/// An axis, which counts from the end if it is negative.
pub fn axis_index(axis: &Integer<'_>, dimensions: usize) -> PyResult<usize> {
    let count = dimensions as i64;
    match *axis {
        Integer::Small(axis) if (-count..count).contains(&axis) => Ok(axis.rem_euclid(count) as _),
        _ => Err(PyValueError::new_err(format!(
            "an axis is out of range for {dimensions} dimensions"
        ))),
    }
}

/// A shape, as Python prints it.
pub fn spelled(shape: &[usize]) -> String {
    let sides = Vec::from_iter(shape.iter().map(usize::to_string)).join(", ");
    format!("({sides}{})", if shape.len() == 1 { "," } else { "" })
}

/// Refuses operands that are empty, or of unequal dimensions.
#[inline]
pub fn check_shapes([a, b]: [&[usize]; 2]) -> PyResult<()> {
    if a.contains(&0) || b.contains(&0) {
        return Err(refusal("an operand is empty", [a, b]));
    } else if a.len() != b.len() {
        let (a, b) = (a.len(), b.len());
        let message = format!("the operands have {a} and {b} dimensions; give both as many");
        return Err(PyValueError::new_err(message));
    }
    Ok(())
}

#[cold]
fn refusal(cause: &str, shapes: [&[usize]; 2]) -> PyErr {
    let [a, b] = shapes.map(spelled);
    PyValueError::new_err(format!("{cause}: the shapes are {a} and {b}"))
}

/// The axes of the result of `mode`, for shapes that passed [`check_shapes`].
#[inline]
pub fn axes(shapes @ [a, b]: [&[usize]; 2], mode: Mode, named: Named) -> PyResult<Vec<Axis>> {
    let mut axes = Vec::with_capacity(a.len());
    let [mut a_is_longer, mut b_is_longer] = [false; 2];
    for (index, (&n, &m)) in a.iter().zip(b).enumerate() {
        // To broadcast a side of 1 is to convolve with it.
        let broadcasts = !named.is_all() && n.min(m) == 1;
        let mut axis = match (named.has(index), mode) {
            (true, Mode::Circular) => Axis::whole(Along::Circular, [n, m]),
            (false, _) if n == m => Axis::whole(Along::Paired, [n, m]),
            (false, _) if !broadcasts => {
                return Err(refusal("the other axes do not broadcast", shapes));
            }
            _ => Axis::whole(Along::Linear, [n, m]),
        };
        match (axis.along, mode) {
            (Along::Linear, Mode::Same) => (axis.start, axis.count) = ((m - 1) / 2, n),
            (Along::Linear, Mode::Valid) if !broadcasts => {
                (axis.start, axis.count) = (n.min(m) - 1, n.abs_diff(m) + 1);
                (a_is_longer, b_is_longer) = (a_is_longer || n > m, b_is_longer || m > n);
            }
            _ => {}
        }
        axes.push(axis);
    }
    match a_is_longer && b_is_longer {
        true => Err(refusal(
            "in mode 'valid' one operand must fit in the other",
            shapes,
        )),
        false => Ok(axes),
    }
}

/// Narrows the one axis to the slice `terms`. Tells whether that runs backwards.
pub fn take_slice(axes: &mut [Axis], terms: &Object<'_>) -> PyResult<bool> {
    let Ok(slice) = terms.cast::<PySlice>() else {
        let kind = terms.get_type().name()?;
        let message = format!("terms is a slice, such as slice(10) for the first ten, not {kind}");
        return Err(PyTypeError::new_err(message));
    };
    let [axis] = axes else {
        let message = format!("terms needs operands of one dimension, not {}", axes.len());
        return Err(PyValueError::new_err(message));
    };
    let taken = slice.indices(axis.count as isize)?;
    axis.count = taken.slicelength;
    if axis.count > 0 {
        let last = taken.start + (axis.count - 1) as isize * taken.step;
        axis.start += taken.start.min(last) as usize;
    }
    if axis.count > 1 {
        axis.step = taken.step.unsigned_abs();
    }
    Ok(axis.count > 1 && taken.step < 0)
}
