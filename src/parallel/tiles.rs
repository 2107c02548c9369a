//! Shares out the columns of a matrix. They interleave, so no split of a slice can.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use super::threads::{join, pays};

/// The same run of each of several equal bands of a slice, borrowed as a `&mut` is.
pub struct Tile<'a, T> {
    start: *mut T,
    bands: usize,
    band_len: usize,
    run_len: usize,
    data: PhantomData<&'a mut [T]>,
}

// SAFETY: it is the only way to its runs, and needs `&mut self` to reach them.
unsafe impl<T: Send> Send for Tile<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Send> Sync for Tile<'_, T> {}

impl<'a, T> Tile<'a, T> {
    /// All of each band.
    pub fn new(data: &'a mut [T], bands: usize) -> Self {
        let (band_len, start) = (data.len() / bands, data.as_mut_ptr());
        Self {
            start,
            bands,
            band_len,
            run_len: band_len,
            data: PhantomData,
        }
    }

    pub fn run_len(&self) -> usize {
        self.run_len
    }

    #[inline(always)]
    pub fn run(&mut self, band: usize) -> &mut [T] {
        assert!(band < self.bands);
        // SAFETY: the run lies in the data, only this tile has it, and it lends one at a time.
        unsafe {
            std::slice::from_raw_parts_mut(self.start.add(band * self.band_len), self.run_len)
        }
    }

    /// The first halves of the runs, and the second.
    pub fn halves(self) -> [Self; 2] {
        // SAFETY: they do not overlap, and this tile is gone.
        [0, 1].map(|index| unsafe { self.part(index, self.run_len / 2) })
    }

    /// # Safety
    /// The part lies within the runs, and no other tile reaches it while it lives.
    #[inline(always)]
    unsafe fn part(&self, index: usize, run_len: usize) -> Self {
        let start = self.start.wrapping_add(index * run_len);
        Self {
            start,
            run_len,
            ..*self
        }
    }
}

/// The low `bits` bits of `index`, in reverse.
#[inline(always)]
pub const fn reverse_bits(index: usize, bits: u32) -> usize {
    index.reverse_bits().unbounded_shr(usize::BITS - bits)
}

/// A tile, and the one whose number is its reverse. They may be the same.
pub struct Mirror<'a, T>([Tile<'a, T>; 2]);

impl<T> Mirror<'_, T> {
    #[inline(always)]
    pub fn is_one_tile(&self) -> bool {
        self.0[0].start == self.0[1].start
    }

    /// What tile 0 or 1 has of a band.
    #[inline(always)]
    pub fn run(&mut self, tile: usize, band: usize) -> &mut [T] {
        self.0[tile].run(band)
    }
}

type MirrorJob<'a, T> = &'a (dyn Fn(Mirror<'_, T>) + Sync);

/// Cuts a tile into `2^bits`, and gives each to one call of `job`.
pub fn for_each_mirror<T: Send>(whole: Tile<'_, T>, bits: u32, job: MirrorJob<'_, T>) {
    // So many bits at each end of a number change fastest, so that both sides move along memory.
    let ends = (bits / 2).min(2);
    visit(&whole, [ends, bits], 0, bits - 2 * ends, job);
}

/// The tiles whose middle bits are among the `2^levels` values from `first` on.
fn visit<T: Send>(
    whole: &Tile<T>,
    [ends, bits]: [u32; 2],
    first: usize,
    levels: u32,
    job: MirrorJob<T>,
) {
    let (run_len, high) = (whole.run_len >> bits, bits - ends);
    let bytes = (size_of::<T>() * whole.bands * run_len) << (levels + 2 * ends);
    if levels > 0 && pays(bytes) {
        let half = |first| visit(whole, [ends, bits], first, levels - 1, job);
        join(bytes, || half(first), || half(first + (1 << (levels - 1))));
        return;
    }
    for middle in first..first + (1 << levels) {
        let opposite = reverse_bits(middle, high - ends);
        for corner in (0..1 << (2 * ends)).take_while(|_| middle <= opposite) {
            let tile = corner >> ends << high | middle << ends | corner & ((1 << ends) - 1);
            let pair = [tile, reverse_bits(tile, bits)];
            if middle < opposite || pair[0] <= pair[1] {
                // SAFETY: both are under 2^bits. Of a number and its reverse, only the first by middle
                // bits, and then by size, comes here. A mirror lends one run at a time.
                job(Mirror(
                    pair.map(|tile| unsafe { whole.part(tile, run_len) }),
                ));
            }
        }
    }
}
