//! Python's buffers of integers, in any layout and either byte order.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use pyo3::ffi;
use pyo3::prelude::*;

use crate::calls::{require_memory, reserved};
use crate::int::Object;

/// Cells are copied in runs of at most so many, with Python's signal handlers between.
const RUN: usize = 1 << 20;

/// What a buffer held, in row-major order. This is the one copy, so other threads may write to the
/// buffer while the GIL is away.
pub struct Cells {
    pub shape: Vec<usize>,
    /// Their bits, where they are `uint64`.
    pub words: Vec<i64>,
    pub are_uint64: bool,
}

pub fn has_buffer(value: &Object<'_>) -> bool {
    // SAFETY: it takes any object.
    unsafe { ffi::PyObject_CheckBuffer(value.as_ptr()) != 0 }
}

/// None if the value has no buffer of integers.
#[inline]
pub fn read(value: &Object<'_>) -> PyResult<Option<Cells>> {
    let mut place = MaybeUninit::uninit();
    // SAFETY: the call fills the place, or else raises. The view does not move until it is released.
    let view = unsafe {
        if ffi::PyObject_GetBuffer(value.as_ptr(), place.as_mut_ptr(), ffi::PyBUF_RECORDS_RO) != 0 {
            ffi::PyErr_Clear();
            return Ok(None);
        }
        View(place.assume_init_mut(), value.py())
    };
    view.cells()
}

struct View<'a>(&'a mut ffi::Py_buffer, Python<'a>);

impl Drop for View<'_> {
    fn drop(&mut self) {
        // SAFETY: it was filled by Python, to which this thread is attached.
        unsafe { ffi::PyBuffer_Release(self.0) };
    }
}

impl View<'_> {
    #[inline]
    fn cells(&self) -> PyResult<Option<Cells>> {
        // SAFETY: a format is null, for bytes, or else text.
        let format = (!self.0.format.is_null()).then(|| unsafe { CStr::from_ptr(self.0.format) });
        let (code, is_big) = match format.unwrap_or(c"B").to_bytes() {
            [code] | [b'@' | b'=' | b'^', code] => (*code, cfg!(target_endian = "big")),
            [order @ (b'<' | b'>' | b'!'), code] => (*code, *order != b'<'),
            _ => return Ok(None),
        };
        macro_rules! words {
            ($type:ty) => {
                match is_big {
                    true => self.words(|bytes| <$type>::from_be_bytes(bytes) as i64),
                    false => self.words(|bytes| <$type>::from_le_bytes(bytes) as i64),
                }
            };
        }
        let [is_signed, is_unsigned] = [b"bhilqn", b"BHILQN"].map(|codes| codes.contains(&code));
        let words = match self.0.itemsize {
            1 if code == b'?' => self.words(|[byte]| (byte != 0).into()),
            1 if is_signed => words!(i8),
            2 if is_signed => words!(i16),
            4 if is_signed => words!(i32),
            1 if is_unsigned => words!(u8),
            2 if is_unsigned => words!(u16),
            4 if is_unsigned => words!(u32),
            8 if is_signed || is_unsigned => words!(i64),
            _ => return Ok(None),
        };
        Ok(Some(Cells {
            words: words?,
            shape: self.shape().iter().map(|&side| side as usize).collect(),
            are_uint64: is_unsigned && self.0.itemsize == 8,
        }))
    }

    fn shape(&self) -> &[isize] {
        self.per_axis(self.0.shape)
    }

    fn per_axis(&self, numbers: *const isize) -> &[isize] {
        match numbers.is_null() {
            true => &[],
            // SAFETY: the shape and the strides have a number for each axis, and live as the view does.
            false => unsafe { std::slice::from_raw_parts(numbers, self.0.ndim as usize) },
        }
    }

    fn words<const N: usize>(&self, word: impl Fn([u8; N]) -> i64 + Copy) -> PyResult<Vec<i64>> {
        let len = self.0.len / N as isize;
        // The system might grant this copy, and the job would need as much again.
        require_memory(16.0 * len as f64)?;
        let mut words = reserved(len as usize)?;
        let (start, strides) = (self.0.buf.cast(), self.per_axis(self.0.strides));
        // SAFETY: the view is valid.
        if strides.is_empty() || unsafe { ffi::PyBuffer_IsContiguous(self.0, b'C' as _) } != 0 {
            self.copy(start, &[len], &[N as isize], word, &mut words)?;
        } else if len > 0 {
            self.copy(start, self.shape(), strides, word, &mut words)?;
        }
        Ok(words)
    }

    /// Appends the cells of the buffer's last axes, of which there are some, from `start` on.
    fn copy<const N: usize>(
        &self,
        start: *const [u8; N],
        shape: &[isize],
        strides: &[isize],
        word: impl Fn([u8; N]) -> i64 + Copy,
        words: &mut Vec<i64>,
    ) -> PyResult<()> {
        let (side, stride) = (shape[0] as usize, strides[0]);
        let at = |index: usize| start.wrapping_byte_offset(index as isize * stride);
        if shape.len() > 1 {
            let copy_row = |index| self.copy(at(index), &shape[1..], &strides[1..], word, words);
            return (0..side).try_for_each(copy_row);
        }
        for first in (0..side).step_by(RUN) {
            let (run, runs) = (first..side.min(first + RUN), words.len() / RUN);
            // SAFETY: each index is within the shape, so its cell is in the buffer. Bytes need no
            // alignment.
            let read = |cell: *const [u8; N]| word(unsafe { cell.read() });
            match stride == N as isize {
                // With a stride that it knows, the compiler uses vectors.
                true => words.extend(run.map(|index| read(start.wrapping_add(index)))),
                false => words.extend(run.map(|index| read(at(index)))),
            }
            if words.len() / RUN > runs {
                self.1.check_signals()?;
            }
        }
        Ok(())
    }
}
