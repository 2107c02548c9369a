//! Python's `int`. One that fits a word crosses as that, and any other as bytes, in linear time.

use exact_ntt::Int;
use exact_ntt::num_bigint::{BigInt, Sign};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{ffi, intern};

use crate::calls::{collected, pace, require_memory, reserved};
use crate::numpy;

pub type Object<'py> = Bound<'py, PyAny>;
pub type Answer<'py> = PyResult<Object<'py>>;

/// Takes over what a call of Python's C interface has returned.
///
/// # Safety
/// `pointer` is a new reference, or null with an exception.
#[inline]
pub unsafe fn owned(py: Python<'_>, pointer: *mut ffi::PyObject) -> Answer<'_> {
    // SAFETY: as above.
    unsafe { Bound::from_owned_ptr_or_err(py, pointer) }
}

/// An integer whose sign and size are known, and whose limbs have not been copied yet.
pub enum Integer<'py> {
    Small(i64),
    Big {
        value: Object<'py>,
        negative: bool,
        bits: u64,
    },
}

/// Takes what `operator.index` takes, so a float is a `TypeError`; and NumPy's `bool`.
impl<'py> FromPyObject<'_, 'py> for Integer<'py> {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.is_exact_instance_of::<PyInt>() {
            true => Self::of_int(&object),
            false => Self::of_other(&object),
        }
    }
}

impl<'py> Integer<'py> {
    /// `value` is an `int`, and of no subclass, whose methods could do anything.
    #[inline]
    fn of_int(value: &Object<'py>) -> PyResult<Self> {
        let mut overflow = 0;
        // SAFETY: the call cannot fail on an `int`.
        let small = unsafe { ffi::PyLong_AsLongLongAndOverflow(value.as_ptr(), &mut overflow) };
        Ok(match overflow {
            0 => Self::Small(small),
            sign => Self::Big {
                negative: sign < 0,
                bits: (value.call_method0(intern!(value.py(), "bit_length"))?).extract()?,
                value: value.clone(),
            },
        })
    }

    #[inline(never)]
    fn of_other(object: &Object<'py>) -> PyResult<Self> {
        if let Some(truth) = numpy::screen_scalar(object)? {
            return Ok(Self::Small(truth.into()));
        }
        // SAFETY: the call returns a new reference or null. Its result is never of a subclass.
        match unsafe { owned(object.py(), ffi::PyNumber_Index(object.as_ptr())) } {
            Ok(value) => Self::of_int(&value),
            Err(error) => numpy::refuse_missing(object).and(Err(error)),
        }
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Self::Small(..0) | Self::Big { negative: true, .. })
    }

    /// The bits of the magnitude.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Small(value) => (64 - value.unsigned_abs().leading_zeros()).into(),
            Self::Big { bits, .. } => *bits,
        }
    }

    /// The limbs of the magnitude.
    pub fn len(&self) -> usize {
        self.bits().div_ceil(64) as usize
    }

    /// The value, if it is from 0 to 2^64 − 1.
    pub fn word(&self) -> Option<u64> {
        match self {
            _ if self.is_negative() || self.bits() > 64 => None,
            Self::Small(value) => Some(*value as u64),
            Self::Big { value, .. } => value.extract().ok(),
        }
    }

    /// Refuses a modulus that is not positive.
    pub fn check_modulus(&self) -> PyResult<()> {
        match self.is_negative() || self.bits() == 0 {
            true => Err(PyValueError::new_err("the modulus must be positive")),
            false => Ok(()),
        }
    }

    /// The plain `int`.
    pub fn to_object(&self, py: Python<'py>) -> Answer<'py> {
        match self {
            Self::Small(value) => value.to_python(py),
            Self::Big { value, .. } => Ok(value.clone()),
        }
    }

    #[inline]
    pub fn to_int(&self) -> PyResult<Int> {
        let (value, negative) = match self {
            Self::Small(value) => return Ok((*value).into()),
            Self::Big {
                value, negative, ..
            } => (value, *negative),
        };
        let py = value.py();
        py.check_signals()?;
        let magnitude = if negative { &value.neg()? } else { value };
        // The highest byte comes first, by default.
        let bytes = magnitude.call_method1(intern!(py, "to_bytes"), (8 * self.len(),))?;
        let words = bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0;
        let mut limbs = reserved(words.len())?;
        limbs.extend(words.iter().rev().map(|&bytes| u64::from_be_bytes(bytes)));
        let magnitude = Int::from_limbs(limbs);
        Ok(if negative { -magnitude } else { magnitude })
    }
}

/// Copies each of the integers by `convert`, once it is known that all copies fit.
pub fn copies<'py, T>(
    py: Python<'py>,
    integers: &[Integer<'py>],
    convert: impl Fn(&Integer<'py>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    // A short list can hold one huge integer many times. We copy each, and so does the library.
    let limbs = integers.iter().map(|integer| integer.len() as f64);
    require_memory(16.0 * limbs.sum::<f64>())?;
    collected(py, integers.iter().map(convert))
}

/// A result. PyO3's own conversions panic when memory runs out.
pub trait ToPython: Sized {
    fn to_python(self, py: Python<'_>) -> Answer<'_>;
}

impl ToPython for i64 {
    #[inline]
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        // SAFETY: the call returns a new reference, or null with an exception.
        unsafe { owned(py, ffi::PyLong_FromLongLong(self)) }
    }
}

impl ToPython for u64 {
    #[inline]
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        // SAFETY: the call returns a new reference, or null with an exception.
        unsafe { owned(py, ffi::PyLong_FromUnsignedLongLong(self)) }
    }
}

impl ToPython for &Int {
    #[inline]
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        match i64::try_from(self) {
            Ok(word) => word.to_python(py),
            Err(_) => from_limbs(py, self.sign(), self.limbs().iter().copied()),
        }
    }
}

impl ToPython for &BigInt {
    #[inline]
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        match i64::try_from(self) {
            Ok(word) => word.to_python(py),
            Err(_) => from_limbs(py, self.sign(), self.iter_u64_digits()),
        }
    }
}

/// Each type's conversion, as an expression in those above.
macro_rules! derived {
    ($($type:ty: |$value:ident, $py:ident| $object:expr;)*) => {$(
        impl ToPython for $type {
            #[inline]
            fn to_python(self, $py: Python<'_>) -> Answer<'_> {
                let $value = self;
                $object
            }
        }
    )*};
}
derived! {
    Int: |value, py| (&value).to_python(py);
    BigInt: |value, py| (&value).to_python(py);
    &u64: |value, py| (*value).to_python(py);
    usize: |value, py| (value as u64).to_python(py);
    bool: |value, py| Ok(pyo3::types::PyBool::new(py, value).to_owned().into_any());
    String: |value, py| Ok(pyo3::types::PyString::from_bytes(py, value.as_bytes())?.into_any());
}

impl ToPython for Object<'_> {
    #[inline]
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        Ok(self.unbind().into_bound(py))
    }
}

impl<T: ToPython> ToPython for Option<T> {
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        self.map_or(Ok(py.None().into_bound(py)), |value| value.to_python(py))
    }
}

impl<T: ToPython> ToPython for Vec<T> {
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        list(py, self.into_iter().map(|value| value.to_python(py)))
    }
}

macro_rules! tuples {
    ($(($($type:ident: $place:tt),*))*) => {$(
        impl<$($type: ToPython),*> ToPython for ($($type,)*) {
            fn to_python(self, py: Python<'_>) -> Answer<'_> {
                Ok(($(self.$place.to_python(py)?,)*).into_pyobject(py)?.into_any())
            }
        }
    )*};
}
tuples!((A: 0, B: 1)(A: 0, B: 1, C: 2));

/// A list of the items, which are exactly as many as they say.
#[inline]
pub fn list<'py>(
    py: Python<'py>,
    items: impl ExactSizeIterator<Item = PyResult<Object<'py>>>,
) -> Answer<'py> {
    // SAFETY: the call returns a new reference, or null with an exception.
    let list = unsafe { owned(py, ffi::PyList_New(items.len() as isize)) }?;
    // SAFETY: a new list is tracked. Until it is full, no code may find it through the collector.
    // It can be freed either way.
    unsafe { ffi::PyObject_GC_UnTrack(list.as_ptr().cast()) };
    for (index, item) in items.enumerate() {
        pace(py, index)?;
        // SAFETY: `list` is one. The call checks the index, and takes the reference over.
        unsafe { ffi::PyList_SetItem(list.as_ptr(), index as isize, item?.into_ptr()) };
    }
    // SAFETY: it is full, and not tracked.
    unsafe { ffi::PyObject_GC_Track(list.as_ptr().cast()) };
    Ok(list)
}

fn from_limbs(
    py: Python<'_>,
    sign: Sign,
    mut limbs: impl ExactSizeIterator<Item = u64>,
) -> Answer<'_> {
    static FROM_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let magnitude = if limbs.len() == 1 {
        limbs.next().to_python(py)?
    } else {
        py.check_signals()?;
        let find = || {
            py.get_type::<PyInt>()
                .getattr("from_bytes")
                .map(Bound::unbind)
        };
        let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
            for (place, limb) in bytes.as_chunks_mut().0.iter_mut().rev().zip(limbs) {
                *place = limb.to_be_bytes();
            }
            Ok(())
        })?;
        let from_bytes = FROM_BYTES.get_or_try_init(py, find)?.bind(py);
        from_bytes.call1((bytes,))?
    };
    match sign {
        Sign::Minus => magnitude.neg(),
        _ => Ok(magnitude),
    }
}
