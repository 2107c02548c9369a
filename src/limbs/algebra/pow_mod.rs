//! Modular powers by sliding windows (Thurber, 1973), with Montgomery's reduction (1985),
//! Barrett's (1986) or plain division. Here B is 2^64.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{
    add, add_multiple, assign, bit_len, compare, low_zeros, sub, trimmed,
};
use crate::limbs::division::{Divisor, divide, divide_into, reciprocal};
use crate::limbs::mul_into;
use crate::modular::WordModulus;
use crate::tuning::integer_algebra::{kept_reciprocal_pays, montgomery_pays, window_bits};

/// `base^exponent` modulo `modulus`, in as many limbs.
///
/// The top limbs of the exponent and the modulus are not zero.
pub fn pow_mod(base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Vec<u64>> {
    let (len, bits) = (modulus.len(), bit_len(exponent));
    let mut ring = ResidueRing::new(modulus, bits)?;
    let mut power = ring.residue(base)?;

    let width = window_bits(bits);
    let mut odd_powers = Buffer::with_rows(1 << (width - 1), len)?;
    odd_powers[..len].copy_from_slice(&power);
    if width > 1 {
        ring.square(&mut power)?;
    }
    for start in (len..odd_powers.len()).step_by(len) {
        odd_powers.copy_within(start - len..start, start);
        ring.mul(&mut odd_powers[start..start + len], &power)?;
    }

    let bit = |place: u64| (exponent[(place / 64) as usize] >> (place % 64) & 1) as usize;
    let mut end = bits;
    while end > 0 {
        // A window is one zero, or runs from a one to a one.
        let mut start = end - 1;
        if bit(start) == 1 {
            start = end.saturating_sub(width);
            while bit(start) == 0 {
                start += 1;
            }
        }
        let window = (start..end).rfold(0, |high, place| 2 * high + bit(place));
        let factor = &odd_powers[window / 2 * len..][..len];
        if end == bits {
            power.copy_from_slice(factor);
        } else {
            (start..end).try_for_each(|_| ring.square(&mut power))?;
            if window != 0 {
                ring.mul(&mut power, factor)?;
            }
        }
        end = start;
    }
    ring.restore(&mut power);
    Ok(power)
}

/// The integers modulo one of n limbs. Residues have n limbs too.
struct ResidueRing<'a> {
    modulus: &'a [u64],
    reduction: Reduction<'a>,
    /// 2n limbs.
    product: Buffer,
    /// n + 1 limbs.
    quotient: Buffer,
}

enum Reduction<'a> {
    /// Holds `−1/modulus` modulo B. A value x is kept as some residue of `x·B^n`.
    Montgomery(u64),
    Barrett(Box<Divisor<'a>>),
    Division,
}

impl<'a> ResidueRing<'a> {
    fn new(modulus: &'a [u64], exponent_bits: u64) -> Result<Self> {
        let len = modulus.len();
        let reduction = if modulus[0] % 2 == 1 && montgomery_pays(len, exponent_bits) {
            let inverse = WordModulus::nonzero(modulus[0]).inverse_mod_word();
            Reduction::Montgomery(inverse.wrapping_neg())
        } else if kept_reciprocal_pays(len - low_zeros(modulus), exponent_bits) {
            let reciprocal = reciprocal(modulus, len + 2)?;
            Reduction::Barrett(Box::new(Divisor::new(modulus, reciprocal.into())?))
        } else {
            Reduction::Division
        };
        Ok(Self {
            modulus,
            reduction,
            product: Buffer::with_rows(2, len)?,
            quotient: Buffer::new(len + 1)?,
        })
    }

    /// The residue that stands for a value of any length.
    fn residue(&self, value: &[u64]) -> Result<Vec<u64>> {
        let len = self.modulus.len();
        let zeros = match self.reduction {
            Reduction::Montgomery(_) => len,
            _ => 0,
        };
        let mut rest = buffer::zeroed(len.max(zeros + value.len()))?;
        assign(&mut rest[zeros..], value);
        if compare(&rest, self.modulus).is_ge() {
            divide(&mut rest, self.modulus)?;
        }
        rest.truncate(len);
        Ok(rest)
    }

    /// Turns a residue into the least value that it stands for.
    fn restore(&mut self, x: &mut [u64]) {
        if let Reduction::Montgomery(inverse) = self.reduction {
            assign(&mut self.product, x);
            // This gives under `(B^n + B^n·modulus) / B^n`, so at most the modulus.
            montgomery_reduce(x, &mut self.product, self.modulus, inverse);
            if x == self.modulus {
                x.fill(0);
            }
        }
    }

    fn square(&mut self, x: &mut [u64]) -> Result<()> {
        mul_into(&mut self.product, x, x)?;
        self.reduce(x)
    }

    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<()> {
        mul_into(&mut self.product, x, y)?;
        self.reduce(x)
    }

    fn reduce(&mut self, out: &mut [u64]) -> Result<()> {
        if let Reduction::Montgomery(inverse) = self.reduction {
            montgomery_reduce(out, &mut self.product, self.modulus, inverse);
            return Ok(());
        }
        let len = trimmed(&self.product).len();
        if let Some(excess) = len.checked_sub(self.modulus.len()) {
            let (quotient, rest) = (&mut self.quotient[..=excess], &mut self.product[..len]);
            match &self.reduction {
                Reduction::Barrett(divisor) => divisor.divide_into(quotient, rest)?,
                _ => divide_into(quotient, rest, self.modulus)?,
            }
        }
        assign(out, &self.product);
        Ok(())
    }
}

/// Writes a residue of `product / B^n`, by adding the multiple of the modulus that makes it whole.
///
/// The quotient is under `B^n + modulus`, so one subtraction makes it fit.
fn montgomery_reduce(out: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64) {
    for (row, carry) in out.iter_mut().enumerate() {
        let factor = product[row].wrapping_mul(inverse);
        *carry = add_multiple(&mut product[row..], modulus, factor);
    }
    if add(out, &product[modulus.len()..]) {
        sub(out, modulus);
    }
}
