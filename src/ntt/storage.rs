//! A caller's words, as words of the width that a plan works in.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{self, Word, WordModulus};
use crate::{parallel, simd};

/// The words at the start of a slice that change their width by way of a copy.
const HEAD: usize = 128;

/// Reduces the words, and packs them as `u32` into the first half of their memory.
///
/// Each step fills the half that the words before it have left.
pub fn narrow(words: &mut [u64], prime: &WordModulus) {
    modular::reduce(words, prime);
    let (head, mut done) = (&mut [0; HEAD][..words.len().min(HEAD)], HEAD);
    convert(words, head);
    let halves: &mut [u32] = buffer::cast_mut(words);
    halves[..head.len()].copy_from_slice(head);
    while 2 * done < halves.len() {
        let (low, high) = halves.split_at_mut(2 * done);
        let source: &[u64] = buffer::cast(high);
        let count = source.len().min(done);
        convert(&source[..count], &mut low[done..][..count]);
        done *= 2;
    }
}

/// Undoes [`narrow`].
pub fn widen(words: &mut [u64]) {
    let (mut left, halves): (_, &mut [u32]) = (words.len(), buffer::cast_mut(words));
    while left > HEAD {
        let start = left.div_ceil(2);
        let (low, high) = halves.split_at_mut(2 * start);
        convert(
            &low[start..left],
            &mut buffer::cast_mut::<_, u64>(high)[..left - start],
        );
        left = start;
    }
    let head = &mut [0; HEAD][..left];
    head.copy_from_slice(&halves[..left]);
    convert(head, &mut words[..left]);
}

/// Fills `to` with as many words of `from`, which fit.
fn convert<A: Word, B: Word>(from: &[A], to: &mut [B]) {
    parallel::for_each_piece(to, &|start, piece| {
        let pairs = piece.iter_mut().zip(&from[start..]);
        simd::vectorised(
            #[inline(always)]
            move || {
                for (to, &from) in pairs {
                    *to = B::truncate(from.into());
                }
            },
        )
    });
}

/// Runs `job` on copies of up to `most` columns at a time, in `u64`, and writes them to `out`.
///
/// Each copy has the rows of `out`, of which the first are those of `source`, if that is given. The
/// job is told their width. One that can fail must take all the columns at once.
pub fn in_copies<W: Word>(
    source: Option<&[W]>,
    out: &mut [W],
    [width, most]: [usize; 2],
    job: &dyn Fn(&mut [u64], usize) -> Result<()>,
) -> Result<()> {
    let (rows, most) = (out.len() / width, most.min(width));
    let mut scratch = Buffer::with_rows(rows, most)?;
    for start in (0..width).step_by(most) {
        let columns = most.min(width - start);
        let copy = &mut scratch[..rows * columns];
        copy_rows(&source.unwrap_or(out)[start..], copy, [width, columns]);
        job(copy, columns)?;
        copy_rows(copy, &mut out[start..], [columns, width]);
    }
    Ok(())
}

/// Copies the columns that the narrower matrix has, for the rows that both have.
pub fn copy_rows<A: Word, B: Word>(from: &[A], to: &mut [B], widths: [usize; 2]) {
    if widths[0] == widths[1] {
        let len = from.len().min(to.len());
        return convert(from, &mut to[..len]);
    }
    for (from, to) in from.chunks(widths[0]).zip(to.chunks_mut(widths[1])) {
        for (to, &from) in to.iter_mut().zip(from) {
            *to = B::truncate(from.into());
        }
    }
}
