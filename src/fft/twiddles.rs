//! The tree of moduli that a transform descends, and its twiddles.
//!
//! A block that holds a polynomial modulo `y^4m − w⁴` splits into four blocks, modulo `y^m − w`,
//! `y^m + w`, `y^m + iw` and `y^m − iw`. So a whole block needs only `w`, `w²` and `w³`.

use std::borrow::Cow;

use num_complex::Complex64;

use super::roots::root;
use crate::buffer::reserved;
use crate::cache::Once;
use crate::error::Result;
use crate::parallel::reverse_bits;
use crate::tuning::floating::CACHED_DEPTHS;

/// A block's `w`, `w²` and `w³`, each rounded on its own.
pub type Twiddle = [Complex64; 3];

/// The modulus at the top of the tree. Its value is its constant's angle, in clockwise quarter turns.
#[derive(Clone, Copy, PartialEq)]
pub enum TopModulus {
    /// `y^len − 1`.
    Cyclic = 0,
    /// `y^len − i`.
    RightAngle = 3,
}

/// A block: the `index`-th of the `2^depth` that the top modulus splits into.
#[derive(Clone, Copy)]
pub struct Node {
    pub depth: usize,
    pub index: usize,
}

impl Node {
    pub const TOP: Self = Self { depth: 0, index: 0 };

    /// Part number `part`, of `parts` equal ones.
    #[inline(always)]
    pub fn part(self, part: usize, parts: usize) -> Self {
        Self {
            depth: self.depth + parts.ilog2() as usize,
            index: self.index * parts + part,
        }
    }
}

/// The twiddles for one length, by depth.
pub struct Twiddles(Vec<Cow<'static, [Twiddle]>>);

impl Twiddles {
    /// For `len` vectors, a power of two from 4 up.
    pub fn new(top: TopModulus, len: usize) -> Result<Self> {
        static KEPT: [Once<Vec<Twiddle>>; CACHED_DEPTHS] = [const { Once::new() }; _];
        let deepest = len.ilog2() as usize - 2;
        let mut levels = vec![Cow::Borrowed(&[][..]); deepest + 1];
        // The passes skip every other depth. The largest comes first, to fail early.
        for depth in (1..=deepest).rev().step_by(2).chain([0]) {
            levels[depth] = match KEPT.get(depth).filter(|_| top == TopModulus::RightAngle) {
                Some(kept) => kept.get_or_try(|| level(top, depth))?.into(),
                None => level(top, depth)?.into(),
            };
        }
        Ok(Self(levels))
    }

    /// Those of `node` and of the later blocks at its depth.
    #[inline(always)]
    pub fn starting_at(&self, node: Node) -> &[Twiddle] {
        &self.0[node.depth][node.index..]
    }
}

fn level(top: TopModulus, depth: usize) -> Result<Vec<Twiddle>> {
    let mut twiddles = reserved(1 << depth)?;
    twiddles.extend((0..1 << depth).map(|index| {
        let power = top as u64 + 4 * reverse_bits(index, depth as u32) as u64;
        [1, 2, 3].map(|k| root(k * power, 16 << depth))
    }));
    Ok(twiddles)
}
