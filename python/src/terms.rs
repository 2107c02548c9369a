//! Flat runs of terms, and the lists and arrays that they are returned in.

use std::borrow::Cow;

use exact_ntt::Int;
use exact_ntt::bindings::paced;
use exact_ntt::poly::ModPoly;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;

use crate::calls::{exception, listed, require_memory, require_size};
use crate::int::{self, Answer, Integer, Object, ToPython};
use crate::numpy::NumPy;

/// An operand or a result.
#[derive(Clone)]
pub enum Terms {
    Signed(Vec<i64>),
    Unsigned(Vec<u64>),
    Big(Vec<Int>),
}

/// The same expression on the list of any type.
macro_rules! on_terms {
    ($terms:expr, |$list:pat_param| $value:expr) => {
        match $terms {
            Terms::Signed($list) => $value,
            Terms::Unsigned($list) => $value,
            Terms::Big($list) => $value,
        }
    };
}

/// The same bits as unsigned words, in the same memory.
fn unsigned(words: Vec<i64>) -> Vec<u64> {
    words.into_iter().map(i64::cast_unsigned).collect()
}

fn has_top_bit(words: &[i64]) -> bool {
    words.iter().fold(0, |union, word| union | word) < 0
}

impl Terms {
    /// Words are signed wherever their values allow it.
    #[inline]
    pub fn of_words(words: Vec<i64>, are_uint64: bool) -> Self {
        match are_uint64 && has_top_bit(&words) {
            true => Self::Unsigned(unsigned(words)),
            false => Self::Signed(words),
        }
    }

    #[inline]
    pub fn of_one(integer: &Integer<'_>) -> PyResult<Self> {
        Ok(match *integer {
            Integer::Small(word) => Self::Signed(vec![word]),
            _ => Self::Big(vec![integer.to_int()?]),
        })
    }

    /// The terms or their limbs, whichever are more.
    #[inline]
    pub fn size(&self) -> usize {
        match self {
            Self::Big(terms) => terms.iter().map(|term| 1 + term.limbs().len()).sum(),
            words => on_terms!(words, |terms| terms.len()),
        }
    }

    pub fn try_clone(&self) -> PyResult<Self> {
        require_size(self.size())?;
        Ok(self.clone())
    }

    /// Reverses each run of `side` slabs, of `slab` terms each.
    pub fn flip(&mut self, side: usize, slab: usize) {
        on_terms!(self, |terms| for run in terms.chunks_mut(side * slab) {
            run.reverse();
            if slab > 1 {
                run.chunks_mut(slab).for_each(<[_]>::reverse);
            }
        });
    }

    /// Makes each run of `len` terms one of `period`: the sum of its parts of that length.
    pub fn folded(self, len: usize, period: usize) -> PyResult<Self> {
        require_size(self.size())?;
        let terms = self.into_ints()?;
        let mut sums = listed(std::iter::repeat_n(Int::ZERO, terms.len() / len * period))?;
        for (index, term) in paced(terms, 8).enumerate() {
            sums[index / len * period + index % len % period] += term;
        }
        Ok(Self::Big(sums))
    }

    pub fn to_ints(&self) -> PyResult<Cow<'_, [Int]>> {
        Ok(match self {
            Self::Signed(terms) => listed(terms.iter().map(|&term| term.into()))?.into(),
            Self::Unsigned(terms) => listed(terms.iter().map(|&term| term.into()))?.into(),
            Self::Big(terms) => terms.into(),
        })
    }

    pub fn into_ints(self) -> PyResult<Vec<Int>> {
        match self {
            Self::Big(terms) => Ok(terms),
            words => Ok(words.to_ints()?.into_owned()),
        }
    }

    /// Words that are congruent to the terms. The library needs them no smaller.
    #[inline]
    pub fn into_residues(self, modulus: u64) -> exact_ntt::Result<Vec<u64>> {
        match self {
            Self::Unsigned(terms) => Ok(terms),
            Self::Signed(terms) if !has_top_bit(&terms) => Ok(unsigned(terms)),
            Self::Signed(terms) => exact_ntt::residues(&terms, modulus),
            Self::Big(terms) => exact_ntt::residues(&terms, modulus),
        }
    }

    /// Nested lists of this shape, or an `int` if it has no sides.
    #[inline]
    pub fn into_lists<'py>(self, py: Python<'py>, shape: &[usize]) -> Answer<'py> {
        on_terms!(self, |terms| nested(py, &mut terms.into_iter(), shape))
    }

    /// The bits of the terms, if all are from `least` to `most`, which are those of a type of word.
    #[inline]
    fn into_words(self, least: i64, most: u64) -> Option<Vec<u64>> {
        let fits = |term: i128| i128::from(least) <= term && term <= i128::from(most);
        match self {
            Self::Signed(terms) => (least == i64::MIN || terms.iter().all(|&x| fits(x.into())))
                .then(|| unsigned(terms)),
            Self::Unsigned(terms) => terms.iter().all(|&term| term <= most).then_some(terms),
            Self::Big(terms) => {
                let word = |term: Int| i128::try_from(term).ok().filter(|&x| fits(x));
                terms.into_iter().map(|x| Some(word(x)? as u64)).collect()
            }
        }
    }
}

/// Raises MemoryError unless the terms can be reduced. However short a negative one is, its residue
/// is as long as the modulus.
pub fn require_residues(terms: &[Int], modulus: &Int) -> PyResult<()> {
    let negative = terms.iter().filter(|&term| *term < Int::ZERO).count();
    require_memory(negative as f64 * modulus.bits() as f64 / 8.0)
}

/// The terms modulo a positive `modulus`.
pub fn reduced(terms: Vec<Int>, modulus: &Int) -> PyResult<Vec<Int>> {
    require_residues(&terms, modulus)?;
    let (len, polynomial) = (terms.len(), ModPoly::new(terms, modulus.clone()));
    let mut terms = (polynomial.map_err(exception)?).into_coefficients();
    terms.resize(len, Int::ZERO);
    Ok(terms)
}

fn nested<'py>(
    py: Python<'py>,
    terms: &mut std::vec::IntoIter<impl ToPython>,
    shape: &[usize],
) -> Answer<'py> {
    match *shape {
        [] => terms.next().to_python(py),
        [side] => int::list(py, terms.take(side).map(|term| term.to_python(py))),
        [side, ref inner @ ..] => {
            py.check_signals()?;
            int::list(py, (0..side).map(|_| nested(py, terms, inner)))
        }
    }
}

/// What a result is returned in.
pub enum Container {
    Lists,
    Objects,
    /// An array of words, or of a `dtype` that has these bytes.
    Words {
        is_signed: bool,
        dtype: Option<(Py<PyAny>, u32)>,
    },
}

impl Container {
    pub const fn words(is_signed: bool) -> Self {
        let dtype = None;
        Self::Words { is_signed, dtype }
    }

    pub fn of_dtype(dtype: &Object<'_>) -> PyResult<Self> {
        let py = dtype.py();
        let dtype = NumPy::get(py)?.dtype(dtype)?;
        let bytes = dtype.getattr(intern!(py, "itemsize"))?;
        match dtype.getattr(intern!(py, "kind"))?.extract()? {
            'O' => Ok(Self::Objects),
            kind @ ('i' | 'u') => Ok(Self::Words {
                is_signed: kind == 'i',
                dtype: Some((dtype.unbind(), bytes.extract()?)),
            }),
            _ => Err(PyTypeError::new_err(format!(
                "dtype must be an integer type or object, not {dtype}"
            ))),
        }
    }

    /// `terms` is none where one is known not to fit.
    #[inline]
    pub fn fill<'py>(&self, py: Python<'py>, terms: Option<Terms>, shape: &[usize]) -> Answer<'py> {
        let Self::Words { is_signed, dtype } = self else {
            let terms = terms.expect("any term fits an int");
            return match self {
                Self::Lists => terms.into_lists(py, shape),
                _ => {
                    let flat = terms.into_lists(py, &[shape.iter().product()])?;
                    NumPy::get(py)?.of_objects(flat, shape)
                }
            };
        };
        let bits = dtype.as_ref().map_or(64, |dtype| 8 * dtype.1);
        let (least, most) = match is_signed {
            true => (i64::MIN >> (64 - bits), i64::MAX as u64 >> (64 - bits)),
            false => (0, u64::MAX >> (64 - bits)),
        };
        let Some(words) = terms.and_then(|terms| terms.into_words(least, most)) else {
            return Err(PyOverflowError::new_err(format!(
                "a term of the result does not fit {}int{bits}; pass dtype=object for int of any size",
                if *is_signed { "" } else { "u" }
            )));
        };
        let array = NumPy::get(py)?.of_words(py, words, *is_signed, shape)?;
        match dtype {
            // The last argument is `copy`.
            Some((dtype, _)) => array.call_method1("astype", (dtype, "K", "unsafe", true, false)),
            None => Ok(array),
        }
    }
}
