//! Powers, roots and greatest common divisors: signs, bad input, and inline values.

use super::storage::Int;
use crate::error::{Error, Result, or_abort};
use crate::limbs::algebra::{double_word_sqrt, gcd, gcd_with_cofactor, nth_root, sqrt};
use crate::limbs::division::remainder_by_word;
use crate::limbs::modulus::{LimbModulus, is_probable_prime, modulus_for_power, pow_mod, two_adic};
use crate::limbs::power::power;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::keep_low_bits;
use crate::modular::{WordModulus, double_word_gcd};

impl Int {
    /// `self^exponent`. 0^0 is 1.
    ///
    /// # Panics
    /// If the power is [too large](Error::TooLarge). [`bigint::pow`](crate::bigint::pow) does not.
    #[inline]
    #[track_caller]
    pub fn pow(&self, exponent: u32) -> Self {
        or_abort(self.try_pow(exponent.into()))
    }

    pub(crate) fn try_pow(&self, exponent: u64) -> Result<Self> {
        let negative = self.is_minus() && exponent % 2 == 1;
        match (self.as_word(), exponent) {
            (_, 0) => Ok(Self::small(false, 1)),
            (Some(size @ ..=1), _) => Ok(Self::small(negative, size.into())),
            (Some(size), _) if self.bits().saturating_mul(exponent) <= 128 => {
                Ok(Self::small(negative, u128::from(size).pow(exponent as u32)))
            }
            (_, 1) => self.try_clone(),
            _ => {
                let mut scratch = Scratch::new();
                let (odd, twos) = power(&mut scratch, self.limbs(), exponent)?;
                Self::shifted_limbs(negative, odd, twos.into())
            }
        }
    }

    /// `self^exponent` in `[0, modulus)`, or in `(modulus, 0]` for a negative modulus.
    ///
    /// The time depends on the exponent's bits: it is not for secrets.
    ///
    /// # Panics
    /// If the exponent is negative or the modulus is zero.
    /// [`bigint::pow_mod`](crate::bigint::pow_mod) does not.
    #[track_caller]
    pub fn modpow(&self, exponent: &Self, modulus: &Self) -> Self {
        or_abort(self.try_modpow(exponent, modulus, None))
    }

    /// `kept` is the modulus, if that has been prepared.
    pub(crate) fn try_modpow(
        &self,
        exponent: &Self,
        modulus: &Self,
        kept: Option<&LimbModulus>,
    ) -> Result<Self> {
        if exponent.is_minus() {
            return Err(Error::NegativeOperand { name: "exponent" });
        }
        let negative = self.is_minus() && exponent.bit(0);
        let by_limbs = |kept: &LimbModulus| {
            Self::written(negative, modulus.len(), |out| {
                pow_mod(out, self.limbs(), exponent.limbs(), kept)
            })
        };
        let power = match (exponent.as_word(), modulus.as_word(), kept) {
            (_, Some(0), _) => return Err(Error::ZeroModulus),
            (Some(exponent), Some(word), _) => {
                let base = remainder_by_word(self.limbs(), word);
                Self::small(
                    negative,
                    WordModulus::nonzero(word).pow(base, exponent).into(),
                )
            }
            (_, _, Some(kept)) => by_limbs(kept)?,
            _ => by_limbs(&modulus_for_power(modulus.limbs(), exponent.bits())?)?,
        };
        power.moved_to_side(modulus, modulus.is_minus())
    }

    /// The x with `self·x ≡ 1`, in the range of [`modpow`](Self::modpow), or `None` where `self`
    /// and the modulus share a factor.
    ///
    /// # Panics
    /// If the modulus is zero. [`bigint::inverse_mod`](crate::bigint::inverse_mod) does not.
    #[track_caller]
    pub fn modinv(&self, modulus: &Self) -> Option<Self> {
        or_abort(self.try_modinv(modulus))
    }

    pub(crate) fn try_modinv(&self, modulus: &Self) -> Result<Option<Self>> {
        let is_odd = self.limbs().first().is_some_and(|lowest| lowest % 2 == 1);
        let twos = modulus.trailing_zeros().unwrap_or(0);
        let inverse = match modulus.as_word() {
            Some(word) => {
                let inverse =
                    WordModulus::new(word)?.inverse(remainder_by_word(self.limbs(), word));
                inverse
                    .ok()
                    .map(|size| Self::small(self.is_minus(), size.into()))
            }
            None if is_odd && modulus.bits() == twos + 1 => {
                let invert = |out: &mut [u64]| {
                    two_adic::invert(out, self.limbs()).map(|()| keep_low_bits(out, twos))
                };
                Some(Self::written(
                    self.is_minus(),
                    twos.div_ceil(64) as usize,
                    invert,
                )?)
            }
            None => {
                let [gcd, cofactor] = self.gcd_with_cofactor(modulus)?;
                (gcd.as_word() == Some(1)).then_some(cofactor)
            }
        };
        let placed = |inverse: Self| inverse.moved_to_side(modulus, modulus.is_minus());
        inverse.map(placed).transpose()
    }

    /// `√self`, rounded down.
    ///
    /// # Panics
    /// If `self` is negative. [`bigint::sqrt`](crate::bigint::sqrt) does not.
    #[inline]
    #[track_caller]
    pub fn sqrt(&self) -> Self {
        or_abort(self.try_sqrt())
    }

    #[inline]
    pub(crate) fn try_sqrt(&self) -> Result<Self> {
        match self.as_small() {
            _ if self.is_minus() => Err(Error::NegativeOperand { name: "radicand" }),
            Some(size) => Ok(Self::small(false, double_word_sqrt(size).into())),
            None => Self::written(false, self.len().div_ceil(2), |root| {
                sqrt(root, self.limbs())
            }),
        }
    }

    /// The cube root, rounded towards zero.
    pub fn cbrt(&self) -> Self {
        self.nth_root(3)
    }

    /// The root of degree n, rounded towards zero.
    ///
    /// # Panics
    /// Where [`try_nth_root`](Self::try_nth_root) refuses its input.
    #[track_caller]
    pub fn nth_root(&self, n: u32) -> Self {
        or_abort(self.try_nth_root(n))
    }

    /// As [`nth_root`](Self::nth_root).
    ///
    /// # Errors
    /// [`Error::ZeroDegree`], [`Error::NegativeOperand`] for an even root of a negative value, or
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::Int;
    /// assert_eq!(Int::from(-1000).try_nth_root(5)?, Int::from(-3));
    /// assert!(Int::from(-1000).try_nth_root(4).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_nth_root(&self, n: u32) -> Result<Self> {
        let (negative, len) = (self.is_minus(), self.len());
        match n {
            0 => Err(Error::ZeroDegree),
            1 => self.try_clone(),
            2 => self.try_sqrt(),
            _ if negative && n.is_multiple_of(2) => {
                Err(Error::NegativeOperand { name: "radicand" })
            }
            _ if self.bits() <= n.into() => Ok(Self::small(negative, (len > 0).into())),
            _ => Self::written(negative, len.div_ceil(n as usize), |root| {
                nth_root(root, self.limbs(), n)
            }),
        }
    }

    /// Whether the value passes the Baillie–PSW test. Every prime does, and no negative value.
    ///
    /// No composite is known to pass, and none under 2^64 does. The answer is the same at each call.
    ///
    /// ```
    /// # use exact_ntt::Int;
    /// assert!(((Int::ONE << 521u32) - 1u8).is_probable_prime());
    /// assert!(!((Int::ONE << 523u32) - 1u8).is_probable_prime());
    /// ```
    #[doc(alias = "is_prime", alias = "bpsw")]
    pub fn is_probable_prime(&self) -> bool {
        !self.is_minus() && or_abort(is_probable_prime(self.limbs()))
    }

    pub(crate) fn try_gcd(&self, other: &Self) -> Result<Self> {
        let (long, short) = if self.len() < other.len() {
            (other, self)
        } else {
            (self, other)
        };
        match (long.as_small(), short.as_small()) {
            (Some(a), Some(b)) => Ok(Self::small(false, double_word_gcd(a, b))),
            (_, Some(0)) => Self::copied(false, long.limbs()),
            (_, Some(_)) => long.try_rem(short)?.try_gcd(short),
            _ => Self::written(false, short.len(), |out| {
                gcd(out, long.limbs(), short.limbs())
            }),
        }
    }

    /// The gcd, and the x and y of Euclid's algorithm with `self·x + other·y` equal to it.
    pub(crate) fn try_extended_gcd(&self, other: &Self) -> Result<[Self; 3]> {
        if other.len() == 0 {
            let gcd = Self::copied(false, self.limbs())?;
            return Ok([gcd, Self::small(self.is_minus(), 1), Self::default()]);
        }
        let [gcd, x] = self.gcd_with_cofactor(other)?;
        let mut y = gcd.sum(&self.try_mul(&x)?, true)?;
        y.divide(other)?;
        Ok([gcd, x, y])
    }

    /// The gcd and its x, for a modulus that is not zero.
    fn gcd_with_cofactor(&self, modulus: &Self) -> Result<[Self; 2]> {
        if self.len() == 0 {
            return Ok([Self::copied(false, modulus.limbs())?, Self::default()]);
        }
        let (len, mut scratch) = (modulus.len(), Scratch::new());
        let (gcd, cofactor) = scratch.limbs(2 * len)?.split_at_mut(len);
        let negative = gcd_with_cofactor(gcd, cofactor, self.limbs(), modulus.limbs())?;
        Ok([
            Self::copied(false, gcd)?,
            Self::copied(negative != self.is_minus(), cofactor)?,
        ])
    }
}
