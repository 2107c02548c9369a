//! The traits that make [`Poly`] a number: `+`, `−` and `×` in every form, and their folds.

use std::borrow::Borrow;
use std::iter::{Product, Sum, zip};
use std::mem::take;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::bigints;
use super::integer::Poly;
use crate::bigint::{self, integer::as_i64};
use crate::convolution::{Coefficient, convolve};
use crate::error::Result;
use crate::parallel::{in_stages, paced};
use crate::product::Target;

impl Poly {
    fn combine(self, other: &Self, step: fn(&mut BigInt, &BigInt)) -> Self {
        let mut terms = self.coefficients;
        terms.resize(terms.len().max(other.coefficients.len()), BigInt::ZERO);
        for (x, y) in paced(&mut terms, 8).zip(&other.coefficients) {
            step(x, y);
        }
        Self::trimmed(terms)
    }

    /// A new sum or difference. The terms take no call of `step` for as long as they are words.
    #[inline(always)]
    fn combined(
        &self,
        other: &Self,
        on_words: impl Fn(i64, i64) -> Option<i64>,
        step: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        let (a, b, zero) = (&self.coefficients, &other.coefficients, BigInt::ZERO);
        let len = a.len().max(b.len());
        let mut terms = Vec::with_capacity(len);
        // A loop of its own builds each term in its place, and not in a copy.
        let word = |(x, y)| BigInt::from_i64(on_words(as_i64(x)?, as_i64(y)?)?);
        in_stages(a.len().min(b.len()), |part| {
            if terms.len() == part.start {
                terms.extend(zip(&a[part.clone()], &b[part]).map_while(word));
            }
        });
        let term = |k: usize| step(a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        terms.extend(paced(terms.len()..len, 8).map(term));
        Self::trimmed(terms)
    }

    fn or_panic(product: Result<Vec<BigInt>>) -> Self {
        Self::trimmed(product.unwrap_or_else(|error| panic!("{error}")))
    }
}

/// The operators that reuse an owned left operand.
macro_rules! termwise {
    ($($operator:ident::$method:ident by $assign:tt, $checked:ident);*) => {$(
        impl $operator<&Poly> for Poly {
            type Output = Poly;

            fn $method(self, other: &Poly) -> Poly {
                self.combine(other, |x, y| *x $assign y)
            }
        }

        impl $operator for &Poly {
            type Output = Poly;

            fn $method(self, other: &Poly) -> Poly {
                self.combined(other, i64::$checked, |x, y| x.$method(y))
            }
        }
    )*};
}
termwise!(Add::add by +=, checked_add; Sub::sub by -=, checked_sub);

/// Panics where [`convolve`] returns an error: the product is too large, or memory runs out.
impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        Poly::or_panic(convolve(&self.coefficients, &other.coefficients))
    }
}

impl Mul<&BigInt> for &Poly {
    type Output = Poly;

    fn mul(self, scalar: &BigInt) -> Poly {
        Poly::new((self.coefficients.iter()).map(|term| bigint::mul(term, scalar)))
    }
}

/// Each operator between two types, as an expression in those above.
macro_rules! derived {
    ($operator:ident::$method:ident: $(|$a:ident: $left:ty, $b:ident: $right:ty| $value:expr),*) => {$(
        impl $operator<$right> for $left {
            type Output = Poly;

            #[inline]
            fn $method(self, $b: $right) -> Poly {
                let $a = self;
                $value
            }
        }
    )*};
}
derived!(Add::add: |a: Poly, b: Poly| a + &b, |a: &Poly, b: Poly| b + a);
derived!(Sub::sub: |a: Poly, b: Poly| a - &b, |a: &Poly, b: Poly| -b + a);
derived!(Mul::mul: |a: Poly, b: Poly| &a * &b, |a: &Poly, b: Poly| a * &b, |a: Poly, b: &Poly| &a * b);
derived!(Mul::mul: |f: Poly, c: &BigInt| &f * c, |c: &BigInt, f: Poly| &f * c, |c: &BigInt, f: &Poly| f * c);

/// The assigning form of an operator, for each type on its right.
macro_rules! assigning {
    ($operator:ident::$method:ident by $plain:ident: $($right:ty),*) => {$(
        impl $operator<$right> for Poly {
            #[inline]
            fn $method(&mut self, other: $right) {
                *self = take(self).$plain(other);
            }
        }
    )*};
}
assigning!(AddAssign::add_assign by add: Poly, &Poly);
assigning!(SubAssign::sub_assign by sub: Poly, &Poly);
assigning!(MulAssign::mul_assign by mul: Poly, &Poly, &BigInt);

// These are generic, so that the type of `f * 2` is known before the literal's.
impl<T: Coefficient + Into<BigInt>> Mul<T> for &Poly {
    type Output = Poly;

    fn mul(self, scalar: T) -> Poly {
        self * &scalar.into()
    }
}

impl<T: Coefficient + Into<BigInt>> Mul<T> for Poly {
    type Output = Poly;

    fn mul(self, scalar: T) -> Poly {
        &self * scalar
    }
}

impl<T: Coefficient + Into<BigInt>> MulAssign<T> for Poly {
    fn mul_assign(&mut self, scalar: T) {
        *self = &*self * scalar;
    }
}

macro_rules! scalar_first {
    ($($scalar:ty),*) => {$(
        derived!(Mul::mul: |c: $scalar, f: &Poly| f * &Into::<BigInt>::into(c), |c: $scalar, f: Poly| c * &f);
    )*};
}
scalar_first!(BigInt, i8, i16, i32, i64, i128, isize);
scalar_first!(u8, u16, u32, u64, u128, usize);

impl Neg for Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Self::new(self.coefficients.into_iter().map(Neg::neg))
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        -self.clone()
    }
}

impl Zero for Poly {
    fn zero() -> Self {
        Self::default()
    }

    fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }
}

impl One for Poly {
    fn one() -> Self {
        Self::new([1])
    }
}

impl<T: Borrow<Poly>> Sum<T> for Poly {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::zero(), |sum, term| sum + term.borrow())
    }
}

/// As [`Poly::product`], and panics where that returns an error.
impl<T: Borrow<Poly>> Product<T> for Poly {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        let factors = Vec::from_iter(factors);
        let factors = Vec::from_iter(factors.iter().map(|f| f.borrow().coefficients()));
        Self::or_panic(bigints::product(&factors))
    }
}
