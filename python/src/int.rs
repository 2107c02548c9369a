//! Python's `int`. One that fits a word crosses as that, and any other as bytes, in linear time.

use exact_ntt::num_bigint::{BigInt, Sign};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{ffi, intern};

use crate::calls::{collected, require_memory};

pub type Object<'py> = Bound<'py, PyAny>;

/// An integer whose sign and size are known, and whose limbs have not been copied yet.
pub enum Int<'py> {
    Small(i64),
    Big {
        value: Object<'py>,
        negative: bool,
        bits: u64,
    },
}

/// Takes what `operator.index` takes, so a float is a `TypeError`.
impl<'py> FromPyObject<'_, 'py> for Int<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        // SAFETY: the call returns a new reference, or null with an exception. Its result is never
        // of a subclass, whose methods could do anything.
        let value =
            unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyNumber_Index(object.as_ptr())) }?;
        let mut overflow = 0;
        // SAFETY: `value` is an `int`, on which the call cannot fail.
        let small = unsafe { ffi::PyLong_AsLongLongAndOverflow(value.as_ptr(), &mut overflow) };
        Ok(match overflow {
            0 => Self::Small(small),
            sign => Self::Big {
                negative: sign < 0,
                bits: value.call_method0(intern!(py, "bit_length"))?.extract()?,
                value,
            },
        })
    }
}

impl Int<'_> {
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

    pub fn to_limbs(&self) -> PyResult<Vec<u64>> {
        self.magnitude(u64::from_le_bytes)
    }

    pub fn to_bigint(&self) -> PyResult<BigInt> {
        if let Self::Small(value) = *self {
            return Ok(value.into());
        }
        let digits = self.magnitude(u32::from_le_bytes)?;
        require_memory(size_of_val(&digits[..]) as f64)?;
        let sign = if self.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        };
        Ok(BigInt::from_slice(sign, &digits))
    }

    /// The magnitude in digits of `N` bytes, from the least significant up.
    fn magnitude<D, const N: usize>(&self, digit: impl Fn([u8; N]) -> D) -> PyResult<Vec<D>> {
        let digits =
            |bytes: &[u8]| collected(bytes.as_chunks().0.iter().map(|&bytes| Ok(digit(bytes))));
        match self {
            Self::Small(value) => digits(&value.unsigned_abs().to_le_bytes()),
            Self::Big { value, .. } => {
                let py = value.py();
                let arguments = (8 * self.len(), intern!(py, "little"));
                let bytes = value
                    .abs()?
                    .call_method1(intern!(py, "to_bytes"), arguments)?;
                digits(bytes.cast::<PyBytes>()?.as_bytes())
            }
        }
    }
}

/// PyO3's own conversion panics when memory runs out.
pub fn from_word(py: Python<'_>, value: i64) -> PyResult<Object<'_>> {
    // SAFETY: the call returns a new reference, or null with an exception.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromLongLong(value)) }
}

pub fn from_bigint<'py>(py: Python<'py>, value: &BigInt) -> PyResult<Object<'py>> {
    match i64::try_from(value) {
        Ok(word) => from_word(py, word),
        Err(_) => from_limbs(py, value.sign() == Sign::Minus, value.iter_u64_digits()),
    }
}

pub fn from_limbs(
    py: Python<'_>,
    negative: bool,
    limbs: impl ExactSizeIterator<Item = u64>,
) -> PyResult<Object<'_>> {
    static FROM_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let from_bytes = FROM_BYTES.get_or_try_init(py, || {
        py.get_type::<PyInt>()
            .getattr("from_bytes")
            .map(Bound::unbind)
    })?;
    let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
        for (place, limb) in bytes.as_chunks_mut().0.iter_mut().zip(limbs) {
            *place = limb.to_le_bytes();
        }
        Ok(())
    })?;
    let magnitude = from_bytes.bind(py).call1((bytes, intern!(py, "little")))?;
    if negative {
        magnitude.neg()
    } else {
        Ok(magnitude)
    }
}
