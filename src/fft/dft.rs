//! What every algorithm for the discrete Fourier transform offers, so that one can build on another.

use std::panic::RefUnwindSafe;

use num_complex::Complex64;

/// The tables for the forward transform of one length.
pub trait Dft: Send + Sync + RefUnwindSafe {
    /// The points of scratch that a transform needs.
    fn scratch_len(&self) -> usize;

    /// Transforms `values`, from natural order to natural order. `scratch` starts on a cache line.
    fn forward(&self, values: &mut [Complex64], scratch: &mut [Complex64]);

    /// Undoes [`forward`](Self::forward): a second transform negates the indices, and scales by `len`.
    fn inverse(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        self.forward(values, scratch);
        let factor = 1.0 / values.len() as f64;
        values[0] *= factor;
        let (mut low, mut high) = (1, values.len() - 1);
        while low <= high {
            (values[low], values[high]) = (values[high] * factor, values[low] * factor);
            (low, high) = (low + 1, high - 1);
        }
    }
}

/// `len` points, rounded up to whole cache lines.
pub fn whole_lines(len: usize) -> usize {
    len.next_multiple_of(4)
}

/// The first `len` points of `scratch`, and the rest from the next cache line on.
pub fn split(scratch: &mut [Complex64], len: usize) -> (&mut [Complex64], &mut [Complex64]) {
    let (first, rest) = scratch.split_at_mut(whole_lines(len));
    (&mut first[..len], rest)
}
