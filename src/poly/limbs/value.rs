//! One term, or one sum of products, outside any list.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use crate::buffer::Block;
use crate::error::or_abort;
use crate::limbs::arithmetic::compare;
use crate::limbs::modulus::MAX_SHORT_LIMBS;

pub type Term = Value<MAX_SHORT_LIMBS>;
pub type Sum = Value<{ 2 * MAX_SHORT_LIMBS + 1 }>;

/// Limbs with zeros on top: in place for a short modulus, and else in a block that the thread reuses.
pub enum Value<const N: usize> {
    Short([u64; N]),
    Long(Block),
}

impl<const N: usize> Value<N> {
    /// Zero, in at least `len` limbs.
    #[inline(always)]
    pub fn zero(len: usize) -> Self {
        #[inline(never)]
        fn zeros(len: usize) -> Block {
            let mut block = or_abort(Block::new(len));
            block.fill(0);
            block
        }
        match len <= N {
            true => Self::default(),
            false => Self::Long(zeros(len)),
        }
    }

    #[inline(always)]
    pub fn new(limbs: &[u64]) -> Self {
        let mut value = Self::zero(limbs.len());
        value[..limbs.len()].copy_from_slice(limbs);
        value
    }

    /// The first `len` limbs, which it grows to have.
    #[inline(always)]
    pub fn padded(&mut self, len: usize) -> &mut [u64] {
        if self.len() < len {
            let short = std::mem::replace(self, Self::zero(len));
            self[..short.len()].copy_from_slice(&short);
        }
        &mut self[..len]
    }
}

impl<const N: usize> Default for Value<N> {
    #[inline(always)]
    fn default() -> Self {
        Self::Short([0; N])
    }
}

impl<const N: usize> Clone for Value<N> {
    #[inline(always)]
    fn clone(&self) -> Self {
        match self {
            Self::Short(limbs) => Self::Short(*limbs),
            Self::Long(block) => Self::new(block),
        }
    }
}

impl From<Term> for Sum {
    #[inline(always)]
    fn from(term: Term) -> Self {
        match term {
            Value::Short(limbs) => Self::new(&limbs),
            Value::Long(block) => Self::Long(block),
        }
    }
}

impl<const N: usize> Deref for Value<N> {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Short(limbs) => limbs,
            Self::Long(block) => block,
        }
    }
}

impl<const N: usize> DerefMut for Value<N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Short(limbs) => limbs,
            Self::Long(block) => block,
        }
    }
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self, other)
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Term {}
