//! Comparisons, and the traits of `num-traits` and `num-integer`.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use num_bigint::BigUint;
use num_integer::{ExtendedGcd, Integer, Roots};
use num_traits::{CheckedAdd, CheckedDiv, CheckedEuclid, CheckedMul, CheckedRem, CheckedSub};
use num_traits::{ConstOne, ConstZero, Euclid, One, Pow, Signed, Zero};

use super::storage::Int;
use crate::error::or_abort;
use crate::limbs::arithmetic::compare_limbs;

impl PartialEq for Int {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.size() == other.size()
            && match self.as_small() {
                None => self.limbs() == other.limbs(),
                small => small == other.as_small(),
            }
    }
}

impl Eq for Int {}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.size().cmp(&other.size()).then_with(|| {
            let sizes = match self.as_small() {
                None => compare_limbs(self.limbs(), other.limbs()),
                small => small.cmp(&other.as_small()),
            };
            if self.is_minus() {
                sizes.reverse()
            } else {
                sizes
            }
        })
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.is_minus(), self.limbs()).hash(state);
    }
}

/// Traits whose methods are each one expression.
macro_rules! traits {
    ($this:ident: $($trait:ident { $($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $value:expr;)* })*) => {$(
        impl $trait for Int {
            $(#[inline]
            #[track_caller]
            fn $name(&$this, $($argument: $type),*) -> $result {
                $value
            })*
        }
    )*};
}

traits! { self:
    Signed {
        abs() -> Self = if self.is_minus() { -self } else { self.clone() };
        abs_sub(other: &Self) -> Self = if self > other { self - other } else { Self::ZERO };
        signum() -> Self = self.size().signum().into();
        is_positive() -> bool = self.size() > 0;
        is_negative() -> bool = self.is_minus();
    }
    Euclid {
        div_euclid(divisor: &Self) -> Self = self.div_rem_euclid(divisor).0;
        rem_euclid(divisor: &Self) -> Self = or_abort(self.rem_with_sign(divisor, false));
        div_rem_euclid(divisor: &Self) -> (Self, Self) = or_abort(self.div_rem_with_sign(divisor, false)).into();
    }
    CheckedEuclid {
        checked_div_euclid(divisor: &Self) -> Option<Self> = (!divisor.is_zero()).then(|| self.div_euclid(divisor));
        checked_rem_euclid(divisor: &Self) -> Option<Self> = (!divisor.is_zero()).then(|| self.rem_euclid(divisor));
    }
    CheckedRem {
        checked_rem(divisor: &Self) -> Option<Self> = (!divisor.is_zero()).then(|| self % divisor);
    }
    Integer {
        div_rem(divisor: &Self) -> (Self, Self) = or_abort(self.try_div_rem(divisor)).into();
        div_floor(divisor: &Self) -> Self = self.div_mod_floor(divisor).0;
        mod_floor(divisor: &Self) -> Self = or_abort(self.rem_with_sign(divisor, divisor.is_minus()));
        div_mod_floor(divisor: &Self) -> (Self, Self) = or_abort(self.div_rem_with_sign(divisor, divisor.is_minus())).into();
        div_ceil(divisor: &Self) -> Self = { let [quotient, _] = or_abort(self.div_rem_with_sign(divisor, !divisor.is_minus())); quotient };
        gcd(other: &Self) -> Self = or_abort(self.try_gcd(other));
        lcm(other: &Self) -> Self = self.gcd_lcm(other).1;
        gcd_lcm(other: &Self) -> (Self, Self) = { let gcd = self.gcd(other); let lcm = self.lcm_by(other, &gcd); (gcd, lcm) };
        extended_gcd(other: &Self) -> ExtendedGcd<Self> = { let [gcd, x, y] = or_abort(self.try_extended_gcd(other)); ExtendedGcd { gcd, x, y } };
        extended_gcd_lcm(other: &Self) -> (ExtendedGcd<Self>, Self) = { let found = self.extended_gcd(other); let lcm = self.lcm_by(other, &found.gcd); (found, lcm) };
        is_multiple_of(other: &Self) -> bool = if other.is_zero() { self.is_zero() } else { (self % other).is_zero() };
        is_even() -> bool = !self.is_odd();
        is_odd() -> bool = self.limbs().first().is_some_and(|low| low % 2 == 1);
    }
    Roots {
        nth_root(n: u32) -> Self = Self::nth_root(self, n);
    }
}

/// Methods of both `Int` and a trait.
macro_rules! checked {
    ($($(#[$doc:meta])* $trait:ident::$name:ident = |$a:ident, $b:ident| $value:expr;)*) => {$(
        impl Int {
            $(#[$doc])*
            #[inline]
            pub fn $name(&self, $b: &Self) -> Option<Self> {
                let $a = self;
                $value
            }
        }

        impl $trait for Int {
            #[inline]
            fn $name(&self, other: &Self) -> Option<Self> {
                Self::$name(self, other)
            }
        }
    )*};
}
checked! {
    /// The sum, or `None` where its memory cannot be had.
    CheckedAdd::checked_add = |a, other| a.sum(other, false).ok();
    /// The difference, or `None` where its memory cannot be had.
    CheckedSub::checked_sub = |a, other| a.sum(other, true).ok();
    /// The product, or `None` where its memory cannot be had.
    CheckedMul::checked_mul = |a, other| a.try_mul(other).ok();
    /// The quotient, or `None` where the divisor is zero or memory cannot be had.
    CheckedDiv::checked_div = |a, divisor| a.try_div(divisor).ok();
}

impl Int {
    fn lcm_by(&self, other: &Self, gcd: &Self) -> Self {
        if gcd.is_zero() {
            return Self::ZERO;
        }
        let mut lcm = self / gcd * other;
        lcm.negate_if(lcm.is_minus());
        lcm
    }
}

impl Zero for Int {
    #[inline]
    fn zero() -> Self {
        Self::ZERO
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.size() == 0
    }
}

impl One for Int {
    #[inline]
    fn one() -> Self {
        Self::ONE
    }
}

impl ConstZero for Int {
    const ZERO: Self = Self::ZERO;
}

impl ConstOne for Int {
    const ONE: Self = Self::ONE;
}

impl Int {
    /// Past a word, an exponent that keeps its parity gives the same power, or the same refusal.
    #[track_caller]
    fn pow_by(&self, exponent: Self) -> Self {
        let huge = u64::MAX - u64::from(exponent.is_even());
        or_abort(self.try_pow(exponent.as_word().unwrap_or(huge)))
    }
}

macro_rules! powers {
    ($($exponent:ty),*) => {$(
        powers!(Int, &Int; $exponent);
        powers!(Int, &Int; &$exponent);
    )*};
    ($($base:ty),*; $exponent:ty) => {$(
        /// It panics as [`Int::pow`] does.
        impl Pow<$exponent> for $base {
            type Output = Int;

            #[inline]
            #[track_caller]
            fn pow(self, exponent: $exponent) -> Int {
                self.pow_by(exponent.to_owned().into())
            }
        }
    )*};
}
powers!(u8, u16, u32, u64, u128, usize, BigUint);
