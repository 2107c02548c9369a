//! Shifts and bitwise operations. A negative value counts as its two's complement, with no end.

use super::storage::Int;
use crate::buffer;
use crate::error::{Result, or_abort};
use crate::limbs::arithmetic::{add, bit_len, bits_from, is_negative, negate, sub, trailing_zeros};
use crate::limbs::shifts::{shift_down, shift_up, shifted_down, shifted_up};

/// As [`Int::combine_bits`], if both are under 2^127 in size.
#[inline(always)]
pub(super) fn small_bits(a: &Int, b: &Int, step: impl Fn(u64, u64) -> u64) -> Option<Int> {
    let (x, y) = (a.as_i128()?, b.as_i128()?);
    let high = step((x >> 64) as u64, (y >> 64) as u64);
    Some((i128::from(high as i64) << 64 | i128::from(step(x as u64, y as u64))).into())
}

impl Int {
    /// The bits of the magnitude, up to the highest that is set.
    #[inline]
    pub fn bits(&self) -> u64 {
        bit_len(self.limbs())
    }

    /// The zero bits below the lowest that is set, or `None` for zero.
    pub fn trailing_zeros(&self) -> Option<u64> {
        (self.len() > 0).then(|| trailing_zeros(self.limbs()))
    }

    /// Whether this bit is set, in two's complement.
    pub fn bit(&self, bit: u64) -> bool {
        let is_set = bits_from(self.limbs(), bit) % 2 == 1;
        // Negation flips each bit above the lowest that is set.
        is_set != (self.is_minus() && self.trailing_zeros() < Some(bit))
    }

    /// Sets or clears this bit, in two's complement.
    ///
    /// # Panics
    /// If the result is [too large](crate::Error::TooLarge). [`try_shl`](Self::try_shl) does not.
    #[track_caller]
    pub fn set_bit(&mut self, bit: u64, value: bool) {
        if self.bit(bit) != value {
            or_abort(self.flip_bit(bit, value));
        }
    }

    /// Adds or subtracts `2^bit`.
    fn flip_bit(&mut self, bit: u64, sets: bool) -> Result<()> {
        let (place, negative) = (
            buffer::checked_len(u128::from(bit / 64) + 1)? - 1,
            self.is_minus(),
        );
        self.edit(place + 1, |limbs| {
            let (above, power) = (&mut limbs[place..], [1 << (bit % 64)]);
            // The bit was the other way, so nothing is borrowed.
            let step = if sets == negative { sub } else { add };
            (negative, step(above, &power).into())
        })
    }

    /// `self·2^bits`.
    #[inline]
    pub(crate) fn shifted_up(&self, bits: u128) -> Result<Self> {
        match self.as_small() {
            Some(0) => Ok(Self::default()),
            Some(size) if bits <= size.leading_zeros().into() => {
                Ok(Self::small(self.is_minus(), size << bits))
            }
            _ => Self::shifted_limbs(self.is_minus(), self.limbs(), bits),
        }
    }

    /// As `self << bits`.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::Int;
    /// assert!(Int::ONE.try_shl(u64::MAX).is_err());
    /// ```
    pub fn try_shl(&self, bits: u64) -> Result<Self> {
        self.shifted_up(bits.into())
    }

    /// `±limbs·2^bits`.
    pub(crate) fn shifted_limbs(negative: bool, limbs: &[u64], bits: u128) -> Result<Self> {
        if let ([low], ..=64) = (limbs, bits) {
            return Ok(Self::small(negative, u128::from(*low) << bits));
        } else if bits == 0 {
            return Self::copied(negative, limbs);
        }
        let len = buffer::checked_len(bits.div_ceil(64) + limbs.len() as u128)?;
        Self::written(negative, len, |out| {
            shifted_up(out, limbs, bits as u64);
            Ok(())
        })
    }

    /// `self <<= bits`. A shift within a limb stays in its place.
    #[inline]
    pub(crate) fn shift_up(&mut self, bits: u128) -> Result<()> {
        if bits >= 64 || self.as_small().is_some() {
            return self.shifted_up(bits).map(|shifted| *self = shifted);
        }
        let negative = self.is_minus();
        self.edit(0, |limbs| (negative, shift_up(limbs, bits as u32)))
    }

    /// Whether a shift down must round away from zero, to reach the floor.
    #[inline]
    fn loses_bits(&self, bits: u128) -> bool {
        self.is_minus()
            && self
                .trailing_zeros()
                .is_some_and(|zeros| u128::from(zeros) < bits)
    }

    /// `⌊self / 2^bits⌋`.
    #[inline]
    pub(crate) fn shifted_down(&self, bits: u128) -> Result<Self> {
        let (negative, cut) = (self.is_minus(), bits.min(64 * self.len() as u128) as u64);
        let mut high = match self.as_small() {
            Some(size) => Self::small(negative, size.unbounded_shr(cut as u32)),
            None => Self::written(negative, self.len() - (cut / 64) as usize, |out| {
                shifted_down(out, self.limbs(), cut);
                Ok(())
            })?,
        };
        if self.loses_bits(bits) {
            high.grow(true)?;
        }
        Ok(high)
    }

    /// `self >>= bits`. A shift within a limb stays in its place.
    #[inline]
    pub(crate) fn shift_down(&mut self, bits: u128) -> Result<()> {
        if bits >= 64 || self.as_small().is_some() {
            return self.shifted_down(bits).map(|shifted| *self = shifted);
        }
        let (negative, rounds) = (self.is_minus(), self.loses_bits(bits));
        self.edit(0, |limbs| {
            shift_down(limbs, bits as u32);
            (negative, add(limbs, &[rounds.into()]).into())
        })
    }

    /// Replaces each limb by `step` of it and the other's, in two's complement.
    #[inline]
    pub(super) fn combine_bits(
        &mut self,
        other: &Self,
        step: impl Fn(u64, u64) -> u64,
    ) -> Result<()> {
        let (own, theirs) = (self.is_minus(), other.is_minus());
        if let Some(value) = small_bits(self, other, &step) {
            *self = value;
            return Ok(());
        }
        // One more limb holds the signs.
        let len = self.len().max(other.len()) + usize::from(own || theirs);
        self.edit(len, |limbs| {
            if own {
                negate(limbs);
            }
            let (flip, mut carry) = (u64::from(theirs).wrapping_neg(), theirs);
            let (low, high) = limbs.split_at_mut(other.len());
            for (x, &y) in low.iter_mut().zip(other.limbs()) {
                let complement;
                (complement, carry) = (y ^ flip).overflowing_add(carry.into());
                *x = step(*x, complement);
            }
            high.iter_mut().for_each(|x| *x = step(*x, flip));
            let negative = (own || theirs) && is_negative(limbs);
            if negative {
                negate(limbs);
            }
            (negative, 0)
        })
    }
}
