//! How an [`Int`] holds its limbs: two inline, and more on the heap.
#![allow(unsafe_code)]

use std::mem::{ManuallyDrop, replace};
use std::ops::Neg;

use crate::buffer::Block;
use crate::error::{Result, or_abort};
use crate::limbs::arithmetic::{clear, double_word, trimmed};

/// The most limbs that take no allocation.
const INLINE: usize = 2;

/// A signed integer of any size, which stands in for `num_bigint::BigInt`.
///
/// It has the operators, methods and traits of `BigInt`, with the same results. Values under 2^128
/// in size take no allocation. Products and quotients take O(n·log n), and text, roots and greatest
/// common divisors a logarithm more.
///
/// ```
/// use exact_ntt::Int;
///
/// let mersenne = (Int::ONE << 756_839u32) - 1u32;
/// assert_eq!(mersenne.to_string().len(), 227_832);
/// assert_eq!(&mersenne * &mersenne % 1000, Int::from(769));
/// ```
///
/// # Panics
/// Where `BigInt` does, and each such call says so. Like `BigInt`, it aborts the process where
/// memory runs out. The functions in [`bigint`](crate::bigint) return an error for both.
pub struct Int {
    /// The number of limbs, with the value's sign. The top limb is not zero, so each value has one form.
    size: isize,
    limbs: Limbs,
}

/// `heap` is in use exactly if there are over [`INLINE`] limbs.
union Limbs {
    /// With zeros above the top limb.
    inline: [u64; INLINE],
    /// With any limbs above the top one.
    heap: ManuallyDrop<Block>,
}

/// A borrowed integer.
#[derive(Clone, Copy, Debug)]
pub struct SignedLimbs<'a> {
    pub negative: bool,
    /// The last limb is not zero.
    pub magnitude: &'a [u64],
}

impl<'a> SignedLimbs<'a> {
    /// The limbs may have zeros on top.
    #[inline]
    pub fn new(negative: bool, limbs: &'a [u64]) -> Self {
        let magnitude = trimmed(limbs);
        Self {
            negative,
            magnitude,
        }
    }

    #[inline]
    pub fn to_int(self) -> Result<Int> {
        Int::copied(self.negative, self.magnitude)
    }
}

impl Neg for SignedLimbs<'_> {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        self.negative = !self.negative;
        self
    }
}

/// `±len`, with no branch: signs are random.
#[inline(always)]
const fn with_sign(negative: bool, len: usize) -> isize {
    let mask = -(negative as isize);
    (len as isize ^ mask) - mask
}

impl Int {
    #[inline(always)]
    pub(crate) const fn small(negative: bool, magnitude: u128) -> Self {
        let inline = [magnitude as u64, (magnitude >> 64) as u64];
        let len = (magnitude != 0) as usize + (inline[1] != 0) as usize;
        let (size, limbs) = (with_sign(negative, len), Limbs { inline });
        Self { size, limbs }
    }

    /// The value of a block's first `len` limbs, which may have zeros on top.
    #[inline(always)]
    pub(super) fn from_block(negative: bool, block: Block, len: usize) -> Self {
        // A product's top limb is zero as often as not, so only a second zero is branched on.
        let len = len - usize::from(block[..len].last() == Some(&0));
        match len > INLINE && block[len - 1] != 0 {
            true => Self::on_heap(negative, block, len),
            false => Self::fitted(negative, block, len),
        }
    }

    /// As [`from_block`](Self::from_block), for a value that may be far shorter than its block.
    #[inline(never)]
    pub(super) fn fitted(negative: bool, block: Block, len: usize) -> Self {
        let limbs = trimmed(&block[..len]);
        if (limbs.len() <= INLINE || limbs.len() < block.len() / 4)
            && let Ok(copy) = Self::copied(negative, limbs)
        {
            return copy;
        }
        let len = limbs.len();
        Self::on_heap(negative, block, len)
    }

    /// `len` is over [`INLINE`], and within the block.
    #[inline(always)]
    fn on_heap(negative: bool, block: Block, len: usize) -> Self {
        let heap = ManuallyDrop::new(block);
        let (size, limbs) = (with_sign(negative, len), Limbs { heap });
        Self { size, limbs }
    }

    /// The value of `len` limbs that `write` fills. They may have zeros on top.
    #[inline(always)]
    pub(crate) fn written(
        negative: bool,
        len: usize,
        write: impl FnOnce(&mut [u64]) -> Result<()>,
    ) -> Result<Self> {
        let mut block = Block::new(len)?;
        write(&mut block[..len])?;
        Ok(Self::from_block(negative, block, len))
    }

    /// A copy of limbs that may have zeros on top.
    #[inline]
    pub(crate) fn copied(negative: bool, limbs: &[u64]) -> Result<Self> {
        let limbs = trimmed(limbs);
        if limbs.len() <= INLINE {
            return Ok(Self::small(negative, double_word(limbs)));
        }
        Ok(Self::on_heap(
            negative,
            Block::copied(limbs, limbs.len())?,
            limbs.len(),
        ))
    }

    /// The limbs of the magnitude, least significant first, with no copy. Zero has none.
    ///
    /// ```
    /// # use exact_ntt::Int;
    /// assert_eq!(Int::from(-(5i128 << 64)).limbs(), [0, 5]);
    /// ```
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        // SAFETY: the length tells which field is in use, and that has so many limbs.
        unsafe {
            let start = match self.len() > INLINE {
                true => self.limbs.heap.as_ptr(),
                false => self.limbs.inline.as_ptr(),
            };
            std::slice::from_raw_parts(start, self.len())
        }
    }

    #[inline(always)]
    pub(crate) fn lend(&self) -> SignedLimbs<'_> {
        let (negative, magnitude) = (self.is_minus(), self.limbs());
        SignedLimbs {
            negative,
            magnitude,
        }
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        self.size.unsigned_abs()
    }

    /// The number of limbs with the value's sign, which orders values of unequal lengths.
    #[inline(always)]
    pub(super) const fn size(&self) -> isize {
        self.size
    }

    #[inline(always)]
    pub(crate) const fn is_minus(&self) -> bool {
        self.size < 0
    }

    /// In fewer instructions than a comparison of the length.
    #[inline(always)]
    fn has_at_most(&self, limbs: usize) -> bool {
        (self.size as usize).wrapping_add(limbs) <= 2 * limbs
    }

    /// The magnitude, if it has at most two limbs.
    #[inline(always)]
    pub(crate) fn as_small(&self) -> Option<u128> {
        self.has_at_most(INLINE).then(|| {
            // SAFETY: so few limbs are inline.
            let [low, high] = unsafe { self.limbs.inline };
            u128::from(high) << 64 | u128::from(low)
        })
    }

    /// The magnitude, if it has at most one limb.
    #[inline(always)]
    pub(crate) fn as_word(&self) -> Option<u64> {
        // SAFETY: so few limbs are inline.
        self.has_at_most(1).then(|| unsafe { self.limbs.inline[0] })
    }

    #[inline(always)]
    pub(crate) fn negate_if(&mut self, negates: bool) {
        let mask = -isize::from(negates);
        self.size = (self.size ^ mask) - mask;
    }

    /// Lends `job` the magnitude, with zeros on top up to at least `len` limbs. It returns the new
    /// sign, and a limb to go above those. An error loses the value.
    #[inline(always)]
    pub(super) fn edit(
        &mut self,
        len: usize,
        job: impl FnOnce(&mut [u64]) -> (bool, u64),
    ) -> Result<()> {
        if self.len() < len.max(INLINE + 1) {
            self.widen(len.max(INLINE + 1))?;
        }
        let mut len = self.len();
        // SAFETY: so many limbs are on the heap.
        let block: &mut Block = unsafe { &mut self.limbs.heap };
        let (negative, top) = job(&mut block[..len]);
        if let Some(place) = block.get_mut(len) {
            (*place, len) = (top, len + usize::from(top != 0));
        } else if top != 0 {
            self.widen(len + 1)?;
            // SAFETY: as before.
            unsafe { (*self.limbs.heap)[len] = top };
            len += 1;
        }
        self.size = with_sign(negative, len);
        // SAFETY: as before.
        if unsafe { self.limbs.heap[len - 1] } == 0 {
            self.trim();
        }
        Ok(())
    }

    /// Pads the magnitude to `len` limbs, which is more than it has and than fit inline. A new block
    /// has enough more that growth takes linear time.
    #[inline(never)]
    fn widen(&mut self, len: usize) -> Result<()> {
        let (own, negative) = (self.len(), self.is_minus());
        let mut block = match self.take_block() {
            Some(block) if block.len() >= len => block,
            Some(block) => Block::copied(&block[..own], len.max(own + own / 8))?,
            None => {
                let (mut block, size) = (Block::new(len)?, self.as_small().unwrap_or(0));
                [block[0], block[1]] = [size as u64, (size >> 64) as u64];
                block
            }
        };
        clear(&mut block[own.max(INLINE)..len]);
        *self = Self::on_heap(negative, block, len);
        Ok(())
    }

    /// Drops the zero limbs on top.
    #[inline(never)]
    fn trim(&mut self) {
        let (len, negative) = (self.len(), self.is_minus());
        if let Some(block) = self.take_block() {
            *self = Self::fitted(negative, block, len);
        }
    }

    /// Takes the block, if there is one, and then leaves zero.
    #[inline(always)]
    fn take_block(&mut self) -> Option<Block> {
        (self.len() > INLINE).then(|| {
            self.size = 0;
            let limbs = replace(&mut self.limbs, Limbs { inline: [0; _] });
            // SAFETY: so many limbs were on the heap.
            ManuallyDrop::into_inner(unsafe { limbs.heap })
        })
    }

    /// As [`Clone::clone`], with an error where its memory cannot be had.
    #[inline]
    pub(crate) fn try_clone(&self) -> Result<Self> {
        if self.len() > INLINE {
            return self.lend().to_int();
        }
        // SAFETY: so few limbs are inline.
        let (size, inline) = (self.size, unsafe { self.limbs.inline });
        let limbs = Limbs { inline };
        Ok(Self { size, limbs })
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::small(false, 0)
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        or_abort(self.try_clone())
    }

    fn clone_from(&mut self, source: &Self) {
        let Some(mut block) = self
            .take_block()
            .filter(|block| block.len() >= source.len())
        else {
            return *self = source.clone();
        };
        block[..source.len()].copy_from_slice(source.limbs());
        *self = Self::fitted(source.is_minus(), block, source.len());
    }
}

impl Drop for Int {
    #[inline]
    fn drop(&mut self) {
        if !self.has_at_most(INLINE) {
            // SAFETY: so many limbs are on the heap, and nothing uses them again.
            unsafe { ManuallyDrop::drop(&mut self.limbs.heap) }
        }
    }
}
