//! `+`, `−` and `×` on [`Poly`], borrowed and owned.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;

use super::Poly;
use crate::convolution::convolve;

impl Poly {
    fn combine(self, other: &Self, step: impl Fn(&mut BigInt, &BigInt)) -> Self {
        let mut terms = self.coefficients;
        terms.resize(terms.len().max(other.coefficients.len()), BigInt::ZERO);
        for (x, y) in terms.iter_mut().zip(&other.coefficients) {
            step(x, y);
        }
        Self::trimmed(terms)
    }
}

/// The operators that reuse an owned left operand.
macro_rules! termwise {
    ($($operator:ident::$method:ident by $assign:tt),*) => {$(
        impl $operator<&Poly> for Poly {
            type Output = Poly;

            fn $method(self, other: &Poly) -> Poly {
                self.combine(other, |x, y| *x $assign y)
            }
        }

        impl $operator for &Poly {
            type Output = Poly;

            fn $method(self, other: &Poly) -> Poly {
                self.clone().$method(other)
            }
        }
    )*};
}
termwise!(Add::add by +=, Sub::sub by -=);

/// Panics where [`convolve`] returns an error: the product is too large, or memory runs out.
impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        let product = convolve(&self.coefficients, &other.coefficients);
        Poly::trimmed(product.unwrap_or_else(|error| panic!("{error}")))
    }
}

impl Mul<&Poly> for Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        &self * other
    }
}

/// The operators that lend an owned right operand.
macro_rules! owned_right {
    ($left:ty: $($operator:ident::$method:ident),*) => {$(
        impl $operator<Poly> for $left {
            type Output = Poly;

            fn $method(self, other: Poly) -> Poly {
                self.$method(&other)
            }
        }
    )*};
}
owned_right!(Poly: Add::add, Sub::sub, Mul::mul);
owned_right!(&Poly: Add::add, Sub::sub, Mul::mul);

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
