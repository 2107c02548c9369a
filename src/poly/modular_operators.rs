//! `+`, `−` and `×` on [`ModPoly`]: borrowed, owned and assigning.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::modular::ModPoly;
use crate::error::Result;
use crate::modular::Word;

#[track_caller]
fn or_panic<T>(outcome: Result<T>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

macro_rules! operator {
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, $checked:ident) => {
        operator!($operator::$method, $assigning::$assign, $checked, ModPoly<W>);
        operator!($operator::$method, $assigning::$assign, $checked, &ModPoly<W>);
    };
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, $checked:ident, $right:ty) => {
        #[doc = concat!("Panics on unequal moduli, or any other error of [`ModPoly::", stringify!($checked), "`].")]
        impl<W: Word> $operator<$right> for &ModPoly<W> {
            type Output = ModPoly<W>;

            #[track_caller]
            fn $method(self, other: $right) -> ModPoly<W> {
                or_panic(self.$checked(&other))
            }
        }

        /// Panics on unequal moduli, as the borrowed form does.
        impl<W: Word> $operator<$right> for ModPoly<W> {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: $right) -> Self {
                (&self).$method(other)
            }
        }

        /// Panics on unequal moduli, as the plain operator does.
        impl<W: Word> $assigning<$right> for ModPoly<W> {
            #[track_caller]
            fn $assign(&mut self, other: $right) {
                *self = (&*self).$method(other);
            }
        }
    };
}
operator!(Add::add, AddAssign::add_assign, try_add);
operator!(Sub::sub, SubAssign::sub_assign, try_sub);
operator!(Mul::mul, MulAssign::mul_assign, try_mul);

impl<W: Word> Neg for &ModPoly<W> {
    type Output = ModPoly<W>;

    fn neg(self) -> ModPoly<W> {
        ModPoly::from_reduced(Vec::new(), self.modulus) - self
    }
}

impl<W: Word> Neg for ModPoly<W> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
