//! A modulus of any size, kept for many calls.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result, or_abort};
use crate::int::Int;
use crate::limbs::modulus::LimbModulus;
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;

/// A positive modulus, with what its remainders need prepared once.
///
/// Operands may have any size and sign, and results are in `[0, modulus)`. A long modulus keeps its
/// reciprocal, transformed. Remainders by `2^k` and by `2^k ± 1` take only shifts and sums.
/// Times depend on the values: it is not for secrets.
///
/// ```
/// use exact_ntt::{Int, bigint::Modulus};
///
/// // The Lucas–Lehmer test of 2^607 − 1.
/// let modulus = Modulus::new(&((Int::ONE << 607u32) - 1u8))?;
/// let last = (2..607).fold(Int::from(4), |s, _| modulus.mul(&s, &s) - 2u8);
/// assert_eq!(modulus.reduce(&last), Int::ZERO);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias = "barrett", alias = "montgomery")]
pub struct Modulus {
    value: Int,
    kept: Arc<LimbModulus>,
}

impl Modulus {
    /// # Errors
    /// [`Error::ZeroModulus`], [`Error::NegativeOperand`] or [`Error::OutOfMemory`].
    pub fn new(modulus: &Int) -> Result<Self> {
        if modulus.is_minus() {
            return Err(Error::NegativeOperand { name: "modulus" });
        } else if modulus.len() == 0 {
            return Err(Error::ZeroModulus);
        }
        Ok(Self {
            value: modulus.try_clone()?,
            kept: Arc::new(LimbModulus::new(modulus.limbs(), u64::MAX)?),
        })
    }

    /// The residue of `a`. Aborts if memory runs out.
    pub fn reduce(&self, a: &Int) -> Int {
        let reduce = |out: &mut [u64]| self.kept.residue(out, a.is_minus(), a.limbs());
        or_abort(Int::written(false, self.value.len(), reduce))
    }

    /// The residue of `a·b`. Aborts if memory runs out.
    pub fn mul(&self, a: &Int, b: &Int) -> Int {
        or_abort(Int::written(false, self.value.len(), |out| {
            let mut scratch = Scratch::new();
            let product = scratch.limbs(a.len() + b.len())?;
            mul_into(product, a.limbs(), b.limbs())?;
            self.kept
                .take_residue(out, a.is_minus() != b.is_minus(), product)
        }))
    }

    /// The residue of `a^exponent`. 0^0 is 1.
    ///
    /// # Errors
    /// [`Error::NegativeOperand`] for a negative exponent, where [`inverse_mod`](super::inverse_mod)
    /// of the power by its magnitude is the answer, or [`Error::OutOfMemory`].
    pub fn pow(&self, a: &Int, exponent: &Int) -> Result<Int> {
        a.try_modpow(exponent, &self.value, Some(&self.kept))
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Modulus").field(&self.value).finish()
    }
}
