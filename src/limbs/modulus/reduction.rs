//! A modulus that is kept for many remainders, with the method that suits its form and length.

use crate::buffer::{self, Block};
use crate::error::Result;
use crate::limbs::arithmetic::{
    add, assign, bit_len, clear, compare, low_zeros, lowest, negate, sub, sub_from, trailing_zeros,
    trimmed,
};
use crate::limbs::division::{Divisor, divide_into, reciprocal};
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{keep_low_bits, shifted_down};
use crate::tuning::integer_algebra::{FOLDED_MODULUS, kept_reciprocal_pays, short_reciprocal_pays};

/// A modulus m of n limbs, from 1 up. A residue is under m, and has n limbs too.
pub struct LimbModulus {
    limbs: Block,
    len: usize,
    reduction: Reduction,
}

enum Reduction {
    /// m is 2 to this power.
    Mask(u64),
    /// m is `2^bits + 1` if `is_above`, and else `2^bits − 1`.
    Fold {
        bits: u64,
        is_above: bool,
    },
    /// Holds `⌊B^(2n + 1) / m⌋` in `n + 3` limbs, for B = 2^64.
    Reciprocal(Block),
    /// The same method, with both factors transformed.
    Barrett(Box<Divisor<'static>>),
    Division,
}

impl LimbModulus {
    /// For about so many `uses`. The top limb is not zero.
    pub fn new(limbs: &[u64], uses: u64) -> Result<Self> {
        let (len, bits) = (limbs.len(), bit_len(limbs));
        let lowest_one = trailing_zeros(limbs);
        let ones = || {
            limbs
                .iter()
                .map(|limb| u64::from(limb.count_ones()))
                .sum::<u64>()
        };
        let may_fold = len >= FOLDED_MODULUS && matches!(limbs[0], 1 | u64::MAX);
        let reduction = if lowest_one == bits - 1 {
            Reduction::Mask(lowest_one)
        } else if may_fold && [2, bits].contains(&ones()) {
            let is_above = limbs[0] == 1;
            let bits = bits - u64::from(is_above);
            Reduction::Fold { bits, is_above }
        } else if short_reciprocal_pays(len, uses) {
            let (mut power, mut reciprocal) = (Block::new(2 * len + 2)?, Block::new(len + 3)?);
            let power = &mut power[..2 * len + 2];
            power.fill(0);
            power[2 * len + 1] = 1;
            divide_into(&mut reciprocal[..len + 3], power, limbs)?;
            Reduction::Reciprocal(reciprocal)
        } else if kept_reciprocal_pays(len - low_zeros(limbs), uses) {
            let divisor = Divisor::new(limbs, reciprocal(limbs, len + 2)?.into())?;
            buffer::check_headroom(size_of_val(&divisor) as u128)?;
            Reduction::Barrett(Box::new(divisor.into_owned()?))
        } else {
            Reduction::Division
        };
        let limbs = Block::copied(limbs, len)?;
        Ok(Self {
            limbs,
            len,
            reduction,
        })
    }

    #[inline]
    pub fn limbs(&self) -> &[u64] {
        &self.limbs[..self.len]
    }

    /// Whether m is `2^k ± 1`, and reduced as that.
    pub fn is_folded(&self) -> bool {
        matches!(self.reduction, Reduction::Fold { .. })
    }

    /// Replaces a value of any length by its remainder.
    pub fn reduce(&self, value: &mut [u64]) -> Result<()> {
        if compare(value, self.limbs()).is_lt() {
            return Ok(());
        }
        let len = trimmed(value).len();
        let (value, excess, mut scratch) = (&mut value[..len], len - self.len, Scratch::new());
        match self.reduction {
            Reduction::Mask(bits) => keep_low_bits(value, bits),
            Reduction::Fold { bits, is_above } => {
                self.fold(value, scratch.limbs(len)?, bits, is_above)
            }
            Reduction::Reciprocal(ref reciprocal) if len <= 2 * self.len + 1 => {
                self.by_reciprocal(value, reciprocal, scratch.limbs(4 * self.len + 8)?)?
            }
            Reduction::Barrett(ref divisor) => {
                divisor.divide_into(scratch.limbs(excess + 1)?, value)?
            }
            _ => divide_into(scratch.limbs(excess + 1)?, value, self.limbs())?,
        }
        Ok(())
    }

    /// Writes the residue of `±value`.
    pub fn residue(&self, out: &mut [u64], negative: bool, value: &[u64]) -> Result<()> {
        self.take_residue(out, negative, Scratch::new().copied(value)?)
    }

    /// As [`residue`](Self::residue), for a value that it may spoil.
    #[inline]
    pub fn take_residue(&self, out: &mut [u64], negative: bool, value: &mut [u64]) -> Result<()> {
        self.reduce(value)?;
        assign(out, value);
        if negative {
            self.negate(out);
        }
        Ok(())
    }

    /// Negates a residue.
    pub fn negate(&self, x: &mut [u64]) {
        if !trimmed(x).is_empty() {
            sub_from(x, self.limbs());
        }
    }

    /// Subtracts one residue from another.
    pub fn sub(&self, x: &mut [u64], y: &[u64]) {
        if sub(x, y) {
            add(x, self.limbs());
        }
    }

    /// Barrett's reduction (1986) of an x of k limbs, from n to `2n + 1`.
    ///
    /// The quotient is about `⌊x / B^(n − 1)⌋·⌊B^k / m⌋ / B^(k − n + 1)`. Each of the three roundings
    /// loses under 1, so under 3m is left, and only the low `n + 1` limbs count.
    fn by_reciprocal(&self, x: &mut [u64], reciprocal: &[u64], scratch: &mut [u64]) -> Result<()> {
        let (modulus, len) = (self.limbs(), self.len);
        let (top, reciprocal) = (
            &x[len - 1..],
            trimmed(&reciprocal[2 * len + 1 - x.len()..len + 3]),
        );
        let (estimate, scratch) = scratch.split_at_mut(top.len() + reciprocal.len());
        mul_into(estimate, top, reciprocal)?;
        let quotient = lowest(&estimate[top.len()..], len + 1);
        let multiple = &mut scratch[..quotient.len() + len];
        mul_into(multiple, quotient, modulus)?;
        let (rest, zeros) = x.split_at_mut(x.len().min(len + 1));
        clear(zeros);
        sub(rest, &multiple[..rest.len()]);
        while compare(rest, modulus).is_ge() {
            sub(rest, modulus);
        }
        Ok(())
    }

    /// As `2^bits` is ∓1, the high half of a value can be added to its low half, or taken off it.
    ///
    /// The cut is at a multiple of `bits`, and below the top bit. So the sum is under the value,
    /// and needs no more limbs.
    fn fold(&self, value: &mut [u64], high: &mut [u64], bits: u64, is_above: bool) {
        let (mut len, mut negative) = (value.len(), false);
        while let size = bit_len(&value[..len])
            && size > bits
        {
            len = size.div_ceil(64) as usize;
            let count = if size < 4 * bits {
                1
            } else {
                size / (2 * bits)
            };
            let (low, cut) = (&mut value[..len], count * bits);
            let high = &mut high[..(size - cut).div_ceil(64) as usize];
            shifted_down(high, low, cut);
            keep_low_bits(low, cut);
            if !is_above || count % 2 == 0 {
                add(low, high);
            } else if sub(low, high) {
                negate(low);
                negative = !negative;
            }
        }
        let rest = &mut value[..self.len];
        if negative {
            self.negate(rest);
        } else if rest[0] == u64::MAX && rest == self.limbs() {
            rest.fill(0);
        }
    }
}
