//! Reads an operand: an array, a buffer, or nested sequences and iterators.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{
    PyByteArray, PyBytes, PyFrozenSet, PyInt, PyIterator, PyList, PyMapping, PySequence, PySet,
    PyString, PyTuple,
};

use crate::buffer::{self, Cells};
use crate::calls::{collected, pace, push, require_memory, reserved};
use crate::int::{self, Integer, Object};
use crate::numpy::{self, NumPy};
use crate::terms::Terms;

/// NumPy's limit, and the end of a list that holds itself.
const MAX_DIMENSIONS: usize = 64;

/// What an operand came in, which decides what the result comes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Sequence,
    Array,
    Uint64Array,
    ObjectArray,
}

pub struct Operand {
    pub kind: Kind,
    pub shape: Vec<usize>,
    pub terms: Terms,
}

impl Operand {
    #[inline]
    pub fn read(value: &Object<'_>) -> PyResult<Self> {
        let py = value.py();
        if numpy::is_plain_array(value) {
            return Self::of_array(value, value);
        } else if value.is_exact_instance_of::<PyList>() || value.is_exact_instance_of::<PyTuple>()
        {
            return Self::of_rows(value);
        } else if value.hasattr(intern!(py, "__array__"))? {
            return Self::of_array(value, &NumPy::get(py)?.as_array(value)?);
        } else if !is_row(value)? && !value.hasattr(intern!(py, "__index__"))? {
            numpy::refuse_missing(value)?;
            let kind = value.get_type().name()?;
            let message = format!("an operand is a sequence or an array of integers, not {kind}");
            return Err(PyTypeError::new_err(message));
        }
        match buffer::has_buffer(value).then(|| buffer::read(value)) {
            Some(Ok(Some(cells))) => Ok(Self::of_cells(cells, false)),
            Some(Err(error)) => Err(error),
            _ => Self::of_rows(value),
        }
    }

    #[inline]
    fn of_cells(cells: Cells, is_array: bool) -> Self {
        let kind = match (is_array, cells.are_uint64) {
            (false, _) => Kind::Sequence,
            (true, false) => Kind::Array,
            (true, true) => Kind::Uint64Array,
        };
        Self {
            kind,
            shape: cells.shape,
            terms: Terms::of_words(cells.words, cells.are_uint64),
        }
    }

    /// `array` is `value`, as a plain array.
    #[inline]
    fn of_array(value: &Object<'_>, array: &Object<'_>) -> PyResult<Self> {
        if let Some(cells) = buffer::read(array)? {
            return Ok(Self::of_cells(cells, true));
        }
        let (py, dtype) = (array.py(), array.getattr("dtype")?);
        let shape: Vec<usize> = array.getattr("shape")?.extract()?;
        // `np.array([])` holds floats, but the fault is that it is empty.
        if !dtype.getattr("kind")?.eq("O")? && !shape.contains(&0) {
            return Err(NumPy::get(py)?.refusal(value, &dtype)?);
        }
        let mut reader = Reader::new(py);
        reader.make_room(&shape)?;
        for cell in array.call_method0("ravel")?.try_iter()? {
            reader.cell(&cell?)?;
        }
        let (kind, terms) = (Kind::ObjectArray, reader.terms()?);
        Ok(Self { kind, shape, terms })
    }

    #[inline]
    fn of_rows(value: &Object<'_>) -> PyResult<Self> {
        let mut reader = Reader::new(value.py());
        reader.visit(value, 0)?;
        let (kind, shape) = (Kind::Sequence, std::mem::take(&mut reader.shape));
        let terms = reader.terms()?;
        Ok(Self { kind, shape, terms })
    }
}

/// The integers of one dimension that an iterable has in some order.
#[inline]
pub fn read_flat(values: &Object<'_>) -> PyResult<Terms> {
    let is_known = values.is_exact_instance_of::<PyList>()
        || values.hasattr(intern!(values.py(), "__array__"))?
        || is_row(values)?;
    let is_unordered =
        || values.is_instance_of::<PySet>() || values.is_instance_of::<PyFrozenSet>();
    let Operand { shape, terms, .. } = match is_known {
        true => Operand::read(values)?,
        false if is_unordered() || values.cast::<PyMapping>().is_ok() => {
            let message = format!(
                "terms come in order, not in a {}",
                values.get_type().name()?
            );
            return Err(PyTypeError::new_err(message));
        }
        false => Operand::of_rows(values.try_iter()?.as_any())?,
    };
    match shape.len() {
        1 => Ok(terms),
        rank => Err(PyTypeError::new_err(format!(
            "terms have one dimension, not {rank}"
        ))),
    }
}

/// The integers that any iterable gives.
pub fn integers<'py>(values: &Object<'py>) -> PyResult<Vec<Integer<'py>>> {
    collected(
        values.py(),
        values.try_iter()?.map(|value| value?.extract()),
    )
}

/// Whether it holds cells in an order. Text does, but is refused.
fn is_row(value: &Object<'_>) -> PyResult<bool> {
    if value.is_instance_of::<PyInt>() {
        return Ok(false);
    } else if value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyByteArray>()
    {
        let message = format!("operands hold integers, not {}", value.get_type().name()?);
        return Err(PyTypeError::new_err(message));
    }
    match value.getattr_opt(intern!(value.py(), "ndim"))? {
        Some(dimensions) => dimensions.gt(0),
        None => Ok(value.cast::<PySequence>().is_ok()
            || value.cast::<PyIterator>().is_ok()
            || buffer::has_buffer(value)),
    }
}

fn ragged() -> PyErr {
    PyValueError::new_err("an operand is ragged: its rows differ in length or in depth")
}

/// Takes cells in row-major order. The rows on the way to the first one give the shape.
struct Reader<'py> {
    py: Python<'py>,
    shape: Vec<usize>,
    knows_shape: bool,
    /// The cells, until one is past a word.
    words: Vec<i64>,
    /// All cells, from then on.
    integers: Vec<Integer<'py>>,
}

impl<'py> Reader<'py> {
    fn new(py: Python<'py>) -> Self {
        Self {
            py,
            shape: Vec::new(),
            knows_shape: false,
            words: Vec::new(),
            integers: Vec::new(),
        }
    }

    /// Raises before a range, a broadcast array or a repeated row is spelled out in vain.
    fn make_room(&mut self, shape: &[usize]) -> PyResult<()> {
        let cells = (shape.iter()).fold(1, |cells: usize, &side| cells.saturating_mul(side));
        require_memory(16.0 * cells as f64)?;
        (self.words, self.knows_shape) = (reserved(cells)?, true);
        Ok(())
    }

    fn settle_shape(&mut self) -> PyResult<()> {
        let shape = std::mem::take(&mut self.shape);
        self.make_room(&shape).map(|()| self.shape = shape)
    }

    #[inline]
    fn visit(&mut self, value: &Object<'py>, depth: usize) -> PyResult<()> {
        match self.knows_shape && depth == self.shape.len() {
            true => self.cell(value),
            false => self.row_or_first_cell(value, depth),
        }
    }

    fn row_or_first_cell(&mut self, value: &Object<'py>, depth: usize) -> PyResult<()> {
        if let Ok(list) = value.cast_exact::<PyList>() {
            self.row(list.len(), list.iter().map(Ok), depth)
        } else if let Ok(tuple) = value.cast_exact::<PyTuple>() {
            self.row(tuple.len(), tuple.iter().map(Ok), depth)
        } else if !is_row(value)? {
            if self.knows_shape {
                return Err(ragged());
            }
            self.settle_shape()?;
            self.cell(value)
        } else if !numpy::is_plain_array(value) && value.hasattr(intern!(self.py, "__array__"))? {
            // Its own iterator may give anything: a data frame's gives its labels.
            let Operand { shape, terms, .. } = Operand::read(value)?;
            self.grid(terms, &shape, depth)
        } else if value.cast::<PyIterator>().is_ok() {
            let items = collected(self.py, value.try_iter()?)?;
            self.row(items.len(), items.into_iter().map(Ok), depth)
        } else if let Ok(view) = value.cast::<pyo3::types::PyMemoryView>() {
            self.view(view, depth)
        } else {
            self.row(value.len()?, value.try_iter()?, depth)
        }
    }

    /// Python itself can iterate over only the plainest of these.
    fn view(&mut self, view: &Object<'py>, depth: usize) -> PyResult<()> {
        let Some(cells) = buffer::read(view)? else {
            let message = format!(
                "operands hold integers, not the format {:?}",
                view.getattr("format")?
            );
            return Err(PyTypeError::new_err(message));
        };
        let Operand { shape, terms, .. } = Operand::of_cells(cells, false);
        self.grid(terms, &shape, depth)
    }

    fn grid(&mut self, terms: Terms, shape: &[usize], depth: usize) -> PyResult<()> {
        self.visit(&terms.into_lists(self.py, shape)?, depth)
    }

    #[inline]
    fn row(
        &mut self,
        len: usize,
        items: impl Iterator<Item = PyResult<Object<'py>>>,
        depth: usize,
    ) -> PyResult<()> {
        if depth == MAX_DIMENSIONS {
            let message = format!("an operand has more than {MAX_DIMENSIONS} dimensions");
            return Err(PyValueError::new_err(message));
        } else if !self.knows_shape {
            self.shape.push(len);
            if len == 0 {
                self.settle_shape()?;
            }
        } else if len != self.shape[depth] {
            return Err(ragged());
        }
        if len == 0 {
            return self.py.check_signals();
        }
        // A row may give more or fewer than it says, or change meanwhile.
        let mut left = len;
        for item in items {
            left = left.checked_sub(1).ok_or_else(ragged)?;
            self.visit(&item?, depth + 1)?;
        }
        if left > 0 { Err(ragged()) } else { Ok(()) }
    }

    #[inline]
    fn cell(&mut self, value: &Object<'py>) -> PyResult<()> {
        match value.extract() {
            Ok(Integer::Small(word)) if self.integers.is_empty() => {
                self.words.push(word);
                pace(self.py, self.words.len())
            }
            Ok(integer) => self.wide_cell(integer),
            Err(error) if !error.is_instance_of::<PyTypeError>(self.py) => Err(error),
            Err(error) => Err(if is_row(value)? { ragged() } else { error }),
        }
    }

    fn wide_cell(&mut self, integer: Integer<'py>) -> PyResult<()> {
        if self.integers.is_empty() {
            self.integers = reserved(self.words.capacity())?;
            let words = std::mem::take(&mut self.words);
            self.integers.extend(words.into_iter().map(Integer::Small));
        }
        pace(self.py, self.integers.len())?;
        push(&mut self.integers, integer)
    }

    #[inline]
    fn terms(self) -> PyResult<Terms> {
        if self.integers.is_empty() {
            Ok(Terms::Signed(self.words))
        } else if self
            .integers
            .iter()
            .all(|x| !x.is_negative() && x.len() <= 1)
        {
            let words = self.integers.iter().filter_map(Integer::word).map(Ok);
            collected(self.py, words).map(Terms::Unsigned)
        } else {
            int::copies(self.py, &self.integers, Integer::to_int).map(Terms::Big)
        }
    }
}
