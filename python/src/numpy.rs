//! NumPy, which is optional and slow to import. Only an array or a `dtype` leads to that.

use std::ffi::c_int;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{ffi, intern};

use crate::calls::pace;

type Object<'py> = Bound<'py, PyAny>;

/// The names that short calls need.
pub struct NumPy {
    module: Py<PyAny>,
    ndarray: Py<PyAny>,
    bool: Py<PyAny>,
    /// `int64` and `uint64`.
    words: [Py<PyAny>; 2],
}

static NUMPY: PyOnceLock<NumPy> = PyOnceLock::new();

impl NumPy {
    #[inline]
    pub fn get(py: Python<'_>) -> PyResult<&'static Self> {
        NUMPY.get_or_try_init(py, || {
            let module = py.import("numpy")?.into_any();
            let dtype = |name: &str| module.call_method1("dtype", (name,)).map(Bound::unbind);
            Ok(Self {
                ndarray: module.getattr("ndarray")?.unbind(),
                bool: module.getattr("bool_")?.unbind(),
                words: [dtype("int64")?, dtype("uint64")?],
                module: module.unbind(),
            })
        })
    }

    /// NumPy, if the program has imported it. Otherwise no value is one of its own.
    fn if_imported(py: Python<'_>) -> PyResult<Option<&'static Self>> {
        match NUMPY.get(py) {
            None if imported(py, "numpy")?.is_some() => Self::get(py).map(Some),
            known => Ok(known),
        }
    }

    /// A value that has `__array__`, as a plain array. It may share the caller's memory.
    pub fn as_array<'py>(&self, value: &Object<'py>) -> PyResult<Object<'py>> {
        refuse_masked(value)?;
        (self.module.bind(value.py())).call_method1(intern!(value.py(), "asarray"), (value,))
    }

    /// The exception for a value whose array holds no integers.
    pub fn refusal(&self, value: &Object<'_>, dtype: &Object<'_>) -> PyResult<PyErr> {
        let py = value.py();
        // A column of integers with a gap turns into floats, unless objects are asked for.
        if !is_plain_array(value) && imported(py, "pandas")?.is_some() {
            let objects = (self.module.bind(py)).call_method1("asarray", (value, "O"))?;
            for (index, cell) in objects.call_method0("ravel")?.try_iter()?.enumerate() {
                pace(py, index)?;
                refuse_missing(&cell?)?;
            }
        }
        let message = format!("operands hold integers, not {dtype}; nothing is ever rounded");
        Ok(PyTypeError::new_err(message))
    }

    pub fn dtype<'py>(&self, dtype: &Object<'py>) -> PyResult<Object<'py>> {
        (self.module.bind(dtype.py())).call_method1(intern!(dtype.py(), "dtype"), (dtype,))
    }

    /// An array of `int64` or `uint64` that takes the words over.
    #[inline]
    pub fn of_words<'py>(
        &self,
        py: Python<'py>,
        words: Vec<u64>,
        is_signed: bool,
        shape: &[usize],
    ) -> PyResult<Object<'py>> {
        let dtype = &self.words[usize::from(!is_signed)];
        let arguments = (PyTuple::new(py, shape)?, dtype, Words(words));
        self.ndarray.bind(py).call1(arguments)
    }

    /// An array of the objects in a flat list.
    pub fn of_objects<'py>(&self, list: Object<'py>, shape: &[usize]) -> PyResult<Object<'py>> {
        let (py, len) = (list.py(), list.len()?);
        let flat =
            (self.module.bind(py)).call_method1(intern!(py, "fromiter"), (list, "O", len))?;
        flat.call_method1(intern!(py, "reshape"), (PyTuple::new(py, shape)?,))
    }
}

/// Whether it is known to be an `ndarray`, and of no subclass.
#[inline]
pub fn is_plain_array(value: &Object<'_>) -> bool {
    (NUMPY.get(value.py())).is_some_and(|numpy| has_type(value, &numpy.ndarray))
}

#[inline]
fn has_type(value: &Object<'_>, class: &Py<PyAny>) -> bool {
    value.get_type_ptr().cast() == class.as_ptr()
}

fn imported<'py>(py: Python<'py>, name: &str) -> PyResult<Option<Object<'py>>> {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    let module = MODULES.import(py, "sys", "modules")?.get_item(name)?;
    Ok(module.filter(|module| !module.is_none()))
}

/// Refuses a masked scalar, whose `__index__` would give what lies beneath. Gives the truth of one
/// of NumPy's `bool`, which has none.
pub fn screen_scalar(value: &Object<'_>) -> PyResult<Option<bool>> {
    let py = value.py();
    let Some(numpy) = NumPy::if_imported(py)? else {
        return Ok(None);
    };
    let mut is_bool = has_type(value, &numpy.bool);
    if value.get_type().is_subclass(numpy.ndarray.bind(py))? && value.getattr("ndim")?.eq(0)? {
        refuse_masked(value)?;
        is_bool = value.getattr("dtype")?.eq(&numpy.bool)?;
    }
    is_bool.then(|| value.is_truthy()).transpose()
}

fn refuse_masked(value: &Object<'_>) -> PyResult<()> {
    if let Some(masks) = imported(value.py(), "numpy.ma")?
        && value.is_instance(&masks.getattr("MaskedArray")?)?
        && masks.call_method1("is_masked", (value,))?.is_truthy()?
    {
        let message =
            "an operand has masked terms, which are missing; fill them first, as in a.filled(0)";
        return Err(PyValueError::new_err(message));
    }
    Ok(())
}

/// Refuses pandas' `NA`.
pub fn refuse_missing(value: &Object<'_>) -> PyResult<()> {
    if let Some(pandas) = imported(value.py(), "pandas")?
        && pandas.getattr_opt("NA")?.is_some_and(|na| na.is(value))
    {
        let message = "an operand has a missing term, pandas' NA; fill it first, as in a.fillna(0)";
        return Err(PyValueError::new_err(message));
    }
    Ok(())
}

/// A result's words, which NumPy takes over through the buffer protocol without a copy.
#[pyclass(module = "exact_ntt._core")]
struct Words(Vec<u64>);

#[pymethods]
impl Words {
    unsafe fn __getbuffer__(
        this: Bound<'_, Self>,
        view: *mut ffi::Py_buffer,
        flags: c_int,
    ) -> PyResult<()> {
        let words = &mut this.try_borrow_mut()?.0;
        let (start, bytes) = (words.as_mut_ptr().cast(), 8 * words.len() as isize);
        // SAFETY: Python gives a valid `view`. It keeps `this` alive, and nothing here moves or
        // reads the words again.
        match unsafe { ffi::PyBuffer_FillInfo(view, this.as_ptr(), start, bytes, 0, flags) } {
            0 => Ok(()),
            _ => Err(PyErr::fetch(this.py())),
        }
    }
}
