//! Flat runs of terms, from and to lists of `int` and buffers of 64-bit words.

use std::borrow::Cow;
use std::ffi::c_int;

use exact_ntt::num_bigint::BigInt;
use pyo3::buffer::{Element, PyUntypedBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::calls::{collected, exception, require_memory, reserved};
use crate::int::{self, Int, Object};

/// An operand or a result.
pub enum Terms<'a> {
    Signed(Cow<'a, [i64]>),
    Unsigned(Cow<'a, [u64]>),
    Big(Vec<BigInt>),
}

/// What an operand's terms are read from.
pub enum Source<'py> {
    List(Bound<'py, PyList>),
    /// A copy of the caller's array, which nothing else refers to.
    Buffer(PyUntypedBuffer),
}

impl<'py> Source<'py> {
    pub fn new(operand: &Object<'py>) -> PyResult<Self> {
        match operand.cast::<PyList>() {
            Ok(list) => Ok(Self::List(list.clone())),
            Err(_) => PyUntypedBuffer::get(operand).map(Self::Buffer),
        }
    }

    pub fn terms(&self) -> PyResult<Terms<'_>> {
        match self {
            Self::List(list) => read_list(list),
            Self::Buffer(buffer) => match words(buffer) {
                Ok(signed) => Ok(Terms::Signed(signed.into())),
                Err(_) => Ok(Terms::from_unsigned(words(buffer)?)),
            },
        }
    }
}

fn words<T: Element>(buffer: &PyUntypedBuffer) -> PyResult<&[T]> {
    let words = buffer.as_typed::<T>()?.as_slice_ptr();
    let words = words.ok_or_else(|| PyValueError::new_err("the buffer is not contiguous"))?;
    // SAFETY: `buffer` keeps the words in place, and no thread can write to a private copy.
    Ok(unsafe { words.as_ref() })
}

fn read_list(list: &Bound<'_, PyList>) -> PyResult<Terms<'static>> {
    let mut small = reserved(list.len())?;
    for term in list {
        match term.extract()? {
            Int::Small(term) => small.push(term),
            Int::Big { .. } => return read_big_list(list),
        }
    }
    Ok(Terms::Signed(small.into()))
}

fn read_big_list(list: &Bound<'_, PyList>) -> PyResult<Terms<'static>> {
    let terms: Vec<Int> = collected(list.iter().map(|term| term.extract()))?;
    // A short list can hold one huge integer many times. We copy each, and so does the library.
    let bytes = |term: &Int| 2.0 * (size_of::<BigInt>() + 8 * term.len()) as f64;
    require_memory(terms.iter().map(bytes).sum())?;
    collected(terms.iter().map(Int::to_bigint)).map(Terms::Big)
}

/// The same bits in the other type of word, if no top bit is set and so no value changes.
fn reinterpreted<T: Word, U: Word>(words: &[T]) -> Option<&[U]> {
    let union = words.iter().fold(0, |union, word| union | word.bits());
    // SAFETY: both types are 64 bits, all patterns of which are values.
    (union >> 63 == 0)
        .then(|| unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) })
}

/// `i64` and `u64`.
trait Word: Copy {
    fn bits(self) -> u64;
}

impl Word for i64 {
    fn bits(self) -> u64 {
        self.cast_unsigned()
    }
}

impl Word for u64 {
    fn bits(self) -> u64 {
        self
    }
}

impl<'a> Terms<'a> {
    fn from_unsigned(words: &'a [u64]) -> Self {
        match reinterpreted(words) {
            Some(signed) => Self::Signed(signed.into()),
            None => Self::Unsigned(words.into()),
        }
    }

    /// The terms or their limbs, whichever are more.
    pub fn size(&self) -> usize {
        match self {
            Self::Signed(terms) => terms.len(),
            Self::Unsigned(terms) => terms.len(),
            Self::Big(terms) => terms.iter().map(|term| 1 + term.bits() as usize / 64).sum(),
        }
    }

    pub fn to_bigints(&self) -> PyResult<Cow<'_, [BigInt]>> {
        Ok(match self {
            Self::Signed(terms) => collected(terms.iter().map(|&term| Ok(term.into())))?.into(),
            Self::Unsigned(terms) => collected(terms.iter().map(|&term| Ok(term.into())))?.into(),
            Self::Big(terms) => terms.into(),
        })
    }

    /// Words that are congruent to the terms. The library needs them no smaller.
    pub fn to_residues(&self, modulus: u64) -> PyResult<Cow<'_, [u64]>> {
        let residues = match self {
            Self::Unsigned(terms) => return Ok(Cow::Borrowed(terms)),
            Self::Signed(terms) => match reinterpreted(terms) {
                Some(unsigned) => return Ok(Cow::Borrowed(unsigned)),
                None => exact_ntt::residues(terms, modulus),
            },
            Self::Big(terms) => exact_ntt::residues(terms, modulus),
        };
        residues.map(Cow::Owned).map_err(exception)
    }

    pub fn into_list(self, py: Python<'_>) -> PyResult<Object<'_>> {
        let list = PyList::empty(py);
        match self {
            Self::Signed(terms) => {
                for &term in terms.iter() {
                    list.append(int::from_word(py, term)?)?;
                }
            }
            Self::Unsigned(terms) => {
                for &term in terms.iter() {
                    list.append(int::from_bigint(py, &term.into())?)?;
                }
            }
            Self::Big(terms) => {
                for term in terms {
                    list.append(int::from_bigint(py, &term)?)?;
                }
            }
        }
        Ok(list.into_any())
    }

    /// The terms as `i64` or as `u64`, unless one does not fit.
    pub fn into_words(self, signed: bool) -> Option<Words> {
        let words: Vec<u64> = match self {
            Self::Signed(terms) if signed => {
                terms.into_owned().into_iter().map(i64::bits).collect()
            }
            Self::Signed(terms) => reinterpreted(&terms)?.to_vec(),
            Self::Unsigned(terms) if signed && reinterpreted::<_, i64>(&terms).is_none() => {
                return None;
            }
            Self::Unsigned(terms) => terms.into_owned(),
            Self::Big(terms) => {
                let word = |term: BigInt| match signed {
                    true => i64::try_from(term).ok().map(i64::bits),
                    false => u64::try_from(term).ok(),
                };
                terms.into_iter().map(word).collect::<Option<_>>()?
            }
        };
        Some(Words(words))
    }
}

/// A result's words, which NumPy takes over through the buffer protocol without a copy.
#[pyclass(module = "exact_ntt._core")]
pub struct Words(Vec<u64>);

#[pymethods]
impl Words {
    unsafe fn __getbuffer__(
        mut this: PyRefMut<'_, Self>,
        view: *mut ffi::Py_buffer,
        flags: c_int,
    ) -> PyResult<()> {
        let (start, bytes) = (this.0.as_mut_ptr().cast(), 8 * this.0.len() as isize);
        // SAFETY: Python gives a valid `view`. It keeps `this` alive, and nothing here moves or
        // reads the words again.
        match unsafe { ffi::PyBuffer_FillInfo(view, this.as_ptr(), start, bytes, 0, flags) } {
            0 => Ok(()),
            _ => Err(PyErr::fetch(this.py())),
        }
    }
}
