//! The operators of [`ModPoly`]: borrowed, owned and assigning.

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::modular::ModPoly;
use super::residue::Residue;
use crate::error::Result;
use crate::int::Int;

#[track_caller]
fn or_panic<T>(outcome: Result<T>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// Each form of an operator whose right side is a `$right`, on the call that can fail.
macro_rules! operator {
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, $right:ty, $doc:literal, $checked:expr) => {
        operator!(@forms $operator::$method, $assigning::$assign, $right, $right, $doc, $checked);
        operator!(@forms $operator::$method, $assigning::$assign, &$right, $right, $doc, $checked);
    };
    (@forms $operator:ident::$method:ident, $assigning:ident::$assign:ident, $given:ty, $right:ty, $doc:literal, $checked:expr) => {
        #[doc = $doc]
        impl<R: Residue> $operator<$given> for &ModPoly<R> {
            type Output = ModPoly<R>;

            #[track_caller]
            fn $method(self, other: $given) -> ModPoly<R> {
                let checked: fn(&ModPoly<R>, &$right) -> Result<ModPoly<R>> = $checked;
                or_panic(checked(self, &other))
            }
        }

        #[doc = $doc]
        impl<R: Residue> $operator<$given> for ModPoly<R> {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: $given) -> Self {
                (&self).$method(other)
            }
        }

        #[doc = $doc]
        impl<R: Residue> $assigning<$given> for ModPoly<R> {
            #[track_caller]
            fn $assign(&mut self, other: $given) {
                *self = (&*self).$method(other);
            }
        }
    };
}
operator!(
    Add::add,
    AddAssign::add_assign,
    ModPoly<R>,
    "Panics on unequal moduli, or any other error of [`ModPoly::try_add`].",
    ModPoly::try_add
);
operator!(
    Sub::sub,
    SubAssign::sub_assign,
    ModPoly<R>,
    "Panics on unequal moduli, or any other error of [`ModPoly::try_sub`].",
    ModPoly::try_sub
);
operator!(
    Mul::mul,
    MulAssign::mul_assign,
    ModPoly<R>,
    "Panics on unequal moduli, or any other error of [`ModPoly::try_mul`].",
    ModPoly::try_mul
);
operator!(
    Div::div,
    DivAssign::div_assign,
    ModPoly<R>,
    "The quotient of [`ModPoly::div_rem`]. Panics on its errors.",
    |a, b| Ok(a.divided(b, [true, false])?.0)
);
operator!(
    Rem::rem,
    RemAssign::rem_assign,
    ModPoly<R>,
    "The remainder of [`ModPoly::div_rem`]. Panics on its errors.",
    |a, b| Ok(a.divided(b, [false, true])?.1)
);
operator!(
    Mul::mul,
    MulAssign::mul_assign,
    R,
    "The scalar need not be reduced. Panics only if memory runs out.",
    ModPoly::scaled
);

/// A scalar on the left.
macro_rules! scalar_first {
    (@forms $type:ty: $($left:ty, $right:ty);*) => {$(
        /// Panics only if memory runs out.
        impl Mul<$right> for $left {
            type Output = ModPoly<$type>;

            #[inline]
            #[track_caller]
            fn mul(self, f: $right) -> ModPoly<$type> {
                f * self
            }
        }
    )*};
    ($($type:ty),*) => {$(
        scalar_first!(@forms $type: $type, ModPoly<$type>; $type, &ModPoly<$type>; &$type, ModPoly<$type>; &$type, &ModPoly<$type>);
    )*};
}
scalar_first!(u32, u64, Int);

impl<R: Residue> Neg for &ModPoly<R> {
    type Output = ModPoly<R>;

    fn neg(self) -> ModPoly<R> {
        ModPoly::from_reduced(Vec::new(), self.ring.clone()) - self
    }
}

impl<R: Residue> Neg for ModPoly<R> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
