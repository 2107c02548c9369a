//! How an [`Int`] holds its limbs: two inline, and more on the heap.

use std::mem::take;
use std::ops::Neg;

use crate::buffer::Block;
use crate::error::{Result, or_abort};
use crate::limbs::arithmetic::{clear, double_word, trimmed};
use crate::limbs::division::remainder_by_word;
use crate::modular::WordModulus;
use crate::parallel::checkpoint;

use Limbs::{Heap, Inline};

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

/// A union would save a word, but needs a destructor on `Int` itself. Then `&Int::ZERO` would not
/// live for ever, as `&BigInt::ZERO` does.
enum Limbs {
    /// With zeros above the top limb.
    Inline([u64; INLINE]),
    /// For longer values, with any limbs above the top one.
    Heap(Block),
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

    /// Its residue, from 0 up. Signs are random, so nothing branches on them.
    #[inline]
    pub fn residue(self, modulus: &WordModulus) -> u64 {
        let size = remainder_by_word(self.magnitude, modulus.value());
        std::hint::select_unpredictable(self.negative, modulus.sub(0, size), size)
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
    /// 0.
    pub const ZERO: Self = Self {
        size: 0,
        limbs: Inline([0, 0]),
    };
    /// 1.
    pub const ONE: Self = Self {
        size: 1,
        limbs: Inline([1, 0]),
    };
    /// −1.
    pub const NEG_ONE: Self = Self {
        size: -1,
        limbs: Inline([1, 0]),
    };

    /// A value for a constant.
    pub const fn new_const(value: i32) -> Self {
        Self::small(value < 0, value.unsigned_abs() as u128)
    }

    /// The number of limbs with the value's sign, which orders values of unequal lengths.
    #[inline(always)]
    pub(super) const fn size(&self) -> isize {
        self.size
    }

    #[inline(always)]
    pub(crate) const fn small(negative: bool, magnitude: u128) -> Self {
        let limbs = [magnitude as u64, (magnitude >> 64) as u64];
        let len = (magnitude != 0) as usize + (limbs[1] != 0) as usize;
        Self {
            size: with_sign(negative, len),
            limbs: Inline(limbs),
        }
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
        Self {
            size: with_sign(negative, len),
            limbs: Heap(block),
        }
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
        match &self.limbs {
            Inline(limbs) => &limbs[..self.len()],
            Heap(block) => &block[..self.len()],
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

    #[inline(always)]
    pub(crate) const fn is_minus(&self) -> bool {
        self.size < 0
    }

    /// The magnitude, if it has at most two limbs.
    #[inline(always)]
    pub(crate) fn as_small(&self) -> Option<u128> {
        match &self.limbs {
            Inline(limbs) => Some(double_word(limbs)),
            Heap(..) => None,
        }
    }

    /// The magnitude, if it has at most one limb.
    #[inline(always)]
    pub(crate) fn as_word(&self) -> Option<u64> {
        match self.limbs {
            Inline([low, 0]) => Some(low),
            _ => None,
        }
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
        checkpoint(len.max(self.len()));
        if self.len() < len.max(INLINE + 1) {
            self.widen(len.max(INLINE + 1))?;
        }
        let len = self.len();
        let block = self.block();
        let (negative, top) = job(&mut block[..len]);
        let is_zero_on_top = top | block[len - 1] == 0;
        if let Some(place) = block.get_mut(len) {
            *place = top;
        } else if top != 0 {
            self.widen(len + 1)?;
            self.block()[len] = top;
        }
        self.size = with_sign(negative, len + usize::from(top != 0));
        if is_zero_on_top {
            self.trim();
        }
        Ok(())
    }

    /// All the limbs of a value that has been widened.
    #[inline(always)]
    fn block(&mut self) -> &mut [u64] {
        match &mut self.limbs {
            Inline(..) => unreachable!("it has over two limbs"),
            Heap(block) => block,
        }
    }

    /// Pads the magnitude to `len` limbs, which is more than it has and than fit inline. A new block
    /// has enough more that growth takes linear time.
    #[inline(never)]
    fn widen(&mut self, len: usize) -> Result<()> {
        let (own, negative) = (self.len(), self.is_minus());
        let mut block = match take(self).limbs {
            Heap(block) if block.len() >= len => block,
            Heap(block) => Block::copied(&block[..own], len.max(own + own / 8))?,
            Inline(limbs) => Block::copied(&limbs, len)?,
        };
        clear(&mut block[own.max(INLINE)..len]);
        *self = Self::on_heap(negative, block, len);
        Ok(())
    }

    /// Drops the zero limbs on top of a block.
    #[inline(never)]
    fn trim(&mut self) {
        let (len, negative) = (self.len(), self.is_minus());
        if let Heap(block) = take(self).limbs {
            *self = Self::fitted(negative, block, len);
        }
    }

    /// As [`Clone::clone`], with an error where its memory cannot be had.
    #[inline]
    pub(crate) fn try_clone(&self) -> Result<Self> {
        match self.limbs {
            Inline(limbs) => Ok(Self {
                size: self.size,
                limbs: Inline(limbs),
            }),
            Heap(..) => self.lend().to_int(),
        }
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        or_abort(self.try_clone())
    }

    fn clone_from(&mut self, source: &Self) {
        *self = match take(self).limbs {
            Heap(mut block) if block.len() >= source.len() => {
                block[..source.len()].copy_from_slice(source.limbs());
                Self::fitted(source.is_minus(), block, source.len())
            }
            _ => source.clone(),
        };
    }
}
