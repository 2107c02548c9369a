//! The mixed-radix transform, by decimation in time (Cooley and Tukey, 1965).
//!
//! The leaves are the transforms of evenly spaced terms. They are written to scratch in
//! digit-reversed order, so that the stages which join them can work in place, depth first. The
//! last stage writes the result back.

use num_complex::Complex64;

use super::dft::{Dft, split, whole_lines};
use super::stage::{Stage, supported};
use crate::buffer::reserved;
use crate::error::Result;
use crate::parallel::join;
use crate::simd::{Slot, slots};
use crate::tuning::floating::CACHE_BLOCK_BYTES;

/// The tables for one length.
pub struct MixedRadix {
    len: usize,
    leaves: Leaves,
    joins: Vec<Stage>,
}

enum Leaves {
    /// The whole transform has one point.
    None,
    Codelets(Stage),
    /// Of a length that no codelet has, each gathered to its place and transformed there.
    Nested {
        dft: Box<dyn Dft>,
        len: usize,
        places: Vec<usize>,
    },
}

impl MixedRadix {
    /// For the product of `radices`, of which the first is the leaves' length.
    pub fn new(radices: &[usize]) -> Result<Self> {
        let len = radices.iter().product();
        if let Some(stage) = Stage::whole(len)? {
            return Self::on_leaves(Leaves::Codelets(stage), len, &[]);
        }
        let radices = supported(radices);
        let Some((&leaf_len, radices)) = radices.split_first() else {
            return Self::on_leaves(Leaves::None, 1, &[]);
        };
        let stage = Stage::first(leaf_len, places(leaf_len, radices)?)?;
        Self::on_leaves(Leaves::Codelets(stage), leaf_len, radices)
    }

    /// For the product of one or more `radices` and `len`, which is the length of `dft`.
    pub fn nested(dft: Box<dyn Dft>, len: usize, radices: &[usize]) -> Result<Self> {
        let radices = &supported(radices);
        let places = places(len, radices)?;
        Self::on_leaves(Leaves::Nested { dft, len, places }, len, radices)
    }

    fn on_leaves(leaves: Leaves, mut len: usize, radices: &[usize]) -> Result<Self> {
        let mut joins = Vec::new();
        for &radix in radices {
            joins.push(Stage::join(radix, len)?);
            len *= radix;
        }
        Ok(Self { len, leaves, joins })
    }
}

impl Dft for MixedRadix {
    fn scratch_len(&self) -> usize {
        match &self.leaves {
            Leaves::Nested { dft, .. } => whole_lines(self.len) + dft.scratch_len(),
            _ if self.joins.is_empty() => 0,
            _ => whole_lines(self.len),
        }
    }

    fn forward(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let values = slots(values);
        let Some((last, earlier)) = self.joins.split_last() else {
            if let Leaves::Codelets(stage) = &self.leaves {
                stage.run(values, values);
            }
            return;
        };
        match &self.leaves {
            Leaves::None => {}
            Leaves::Codelets(stage) => stage.run(values, slots(&mut scratch[..self.len])),
            Leaves::Nested { dft, len, places } => {
                nested_leaves(&**dft, *len, places, values, scratch);
            }
        }
        let data = &mut scratch[..self.len];
        if !earlier.is_empty() {
            join_in_place(earlier, data);
        }
        last.run(slots(data), values);
    }
}

#[inline(never)]
fn nested_leaves(
    dft: &dyn Dft,
    len: usize,
    places: &[usize],
    values: &[Slot],
    scratch: &mut [Complex64],
) {
    let (data, scratch) = split(scratch, values.len());
    for (column, &place) in places.iter().enumerate() {
        let leaf = &mut data[place..][..len];
        for (row, term) in leaf.iter_mut().enumerate() {
            *term = values[row * places.len() + column].get();
        }
        dft.forward(leaf, scratch);
    }
}

/// Where each leaf starts, by the index of its first term: that index with its digits reversed.
fn places(leaf_len: usize, radices: &[usize]) -> Result<Vec<usize>> {
    let mut places = reserved(radices.iter().product())?;
    let mut weight = leaf_len * radices.iter().product::<usize>();
    places.push(0);
    for &radix in radices.iter().rev() {
        weight /= radix;
        let known = places.len();
        for index in 0..known * (radix - 1) {
            places.push(places[index] + weight);
        }
    }
    Ok(places)
}

/// Runs `stages` on whole blocks of the last of them.
fn join_in_place(stages: &[Stage], data: &mut [Complex64]) {
    let Some((last, earlier)) = stages.split_last() else {
        return;
    };
    let bytes = size_of_val(data);
    if bytes <= CACHE_BLOCK_BYTES {
        let data = slots(data);
        stages.iter().for_each(|stage| stage.run(data, data));
    } else if data.len() == last.block_len() {
        join_in_place(earlier, data);
        let data = slots(data);
        last.run(data, data);
    } else {
        let (low, high) = data.split_at_mut(data.len() / last.block_len() / 2 * last.block_len());
        join(
            bytes,
            || join_in_place(stages, low),
            || join_in_place(stages, high),
        );
    }
}
