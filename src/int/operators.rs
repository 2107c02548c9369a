//! Every form of each operator, on two calls: one that makes a result, and one that assigns it.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign};
use std::ops::{Div, DivAssign, Mul, MulAssign, Neg, Not, Rem, RemAssign};
use std::ops::{Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign};

use super::arithmetic::{small_sum, word_product};
use super::bits::small_bits;
use super::division::word_div_rem;
use super::storage::Int;
use crate::error::or_abort;

/// A primitive integer, or a reference to one. As an [`Int`] it is inline, and so costs nothing.
///
/// Operators are generic over it, so that the type of `x * 2` is known before the literal's.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no operand of an `Int`",
    note = "`Int::from` converts a `BigInt` or a `BigUint`"
)]
pub trait Primitive: Copy {
    fn to_int(self) -> Int;
}

macro_rules! for_primitives {
    ($apply:ident!($($arguments:tt)*)) => {
        $apply!($($arguments)* i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    };
}

macro_rules! primitives {
    ($($type:ty)*) => {$(
        impl Primitive for $type {
            #[inline(always)]
            fn to_int(self) -> Int {
                self.into()
            }
        }
    )*};
}
for_primitives!(primitives!());

impl<P: Primitive> Primitive for &P {
    #[inline(always)]
    fn to_int(self) -> Int {
        (*self).to_int()
    }
}

/// One form of an operator, as an expression.
macro_rules! form {
    ($(<$p:ident>)? $operator:ident::$method:ident, |$a:pat_param, $b:ident: $right:ty| for $left:ty => $value:expr) => {
        impl$(<$p: Primitive>)? $operator<$right> for $left {
            type Output = Int;

            #[inline]
            #[track_caller]
            fn $method(self, $b: $right) -> Int {
                let $a = self;
                $value
            }
        }
    };
}

macro_rules! assigning {
    ($(<$p:ident>)? $operator:ident::$method:ident, |$a:ident, $b:ident: $right:ty| $step:expr) => {
        impl$(<$p: Primitive>)? $operator<$right> for Int {
            #[inline]
            #[track_caller]
            fn $method(&mut self, $b: $right) {
                let $a = self;
                $step
            }
        }
    };
}

macro_rules! primitive_first {
    ($operator:ident::$method:ident $($type:ty)*) => {$(
        form!($operator::$method, |a, b: Int| for $type => (&a.to_int()).$method(b));
        form!($operator::$method, |a, b: &Int| for $type => (&a.to_int()).$method(b));
        form!($operator::$method, |a, b: Int| for &$type => (*a).$method(b));
        form!($operator::$method, |a, b: &Int| for &$type => (*a).$method(b));
    )*};
}

/// `quick` is the result where that takes nanoseconds, or `None`. Elsewhere `make` takes two
/// references, `assign` changes its first, and `reuse` has its second to use up.
macro_rules! operator {
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, |$a:ident, $b:ident|
     quick: $quick:expr, make: $make:expr, assign: $step:expr, reuse: $reuse:expr) => {
        const _: () = {
            #[inline(always)]
            fn quick($a: &Int, $b: &Int) -> Option<Int> {
                $quick
            }

            // With no `Result` around it, a value is written straight to its place.
            #[inline(never)]
            #[track_caller]
            fn make($a: &Int, $b: &Int) -> Int {
                $make
            }

            #[inline(never)]
            #[track_caller]
            fn with_first(mut a: Int, b: &Int) -> Int {
                a.$assign(b);
                a
            }

            #[inline(never)]
            #[track_caller]
            fn with_second($a: &Int, $b: Int) -> Int {
                $reuse
            }

            /// The longer operand's memory is the more likely to hold the result.
            #[inline(never)]
            #[track_caller]
            fn with_both(a: Int, b: Int) -> Int {
                match a.len() < b.len() {
                    true => with_second(&a, b),
                    false => with_first(a, &b),
                }
            }

            form!($operator::$method, |a, b: &Int| for &Int => or_else!(quick(a, b), make(a, b)));
            form!($operator::$method, |a, b: &Int| for Int => or_else!(quick(&a, b), with_first(a, b)));
            form!($operator::$method, |a, b: Int| for &Int => or_else!(quick(a, &b), with_second(a, b)));
            form!($operator::$method, |a, b: Int| for Int => or_else!(quick(&a, &b), with_both(a, b)));
        };
        assigning!($assigning::$assign, |$a, $b: &Int| or_abort($step));
        assigning!($assigning::$assign, |a, b: Int| a.$assign(&b));
        assigning!(<P> $assigning::$assign, |a, b: P| a.$assign(&b.to_int()));
        form!(<P> $operator::$method, |a, b: P| for Int => a.$method(&b.to_int()));
        form!(<P> $operator::$method, |a, b: P| for &Int => a.$method(&b.to_int()));
        for_primitives!(primitive_first!($operator::$method));
    };
}

/// As `unwrap_or_else`, with no closure to hide the caller from a panic.
macro_rules! or_else {
    ($option:expr, $otherwise:expr) => {
        match $option {
            Some(value) => value,
            None => $otherwise,
        }
    };
}

operator!(Add::add, AddAssign::add_assign, |a, b| quick: small_sum(a, b, false),
    make: or_abort(a.long_sum(b, false)), assign: a.accumulate(b, false), reuse: b + a);
operator!(Sub::sub, SubAssign::sub_assign, |a, b| quick: small_sum(a, b, true),
    make: or_abort(a.long_sum(b, true)), assign: a.accumulate(b, true), reuse: -b + a);
operator!(Mul::mul, MulAssign::mul_assign, |a, b| quick: word_product(a, b),
    make: or_abort(a.long_product(b)), assign: a.multiply(b), reuse: b * a);
operator!(Div::div, DivAssign::div_assign, |a, b| quick: word_div_rem(a, b).map(|[q, _]| q),
    make: or_abort(a.try_div(b)), assign: a.divide(b), reuse: a / &b);
operator!(Rem::rem, RemAssign::rem_assign, |a, b| quick: word_div_rem(a, b).map(|[_, r]| r),
    make: or_abort(a.try_rem(b)), assign: a.try_rem(b).map(|rest| *a = rest), reuse: a % &b);
operator!(BitAnd::bitand, BitAndAssign::bitand_assign, |a, b| quick: small_bits(a, b, u64::bitand),
    make: a.clone() & b, assign: a.combine_bits(b, u64::bitand), reuse: b & a);
operator!(BitOr::bitor, BitOrAssign::bitor_assign, |a, b| quick: small_bits(a, b, u64::bitor),
    make: a.clone() | b, assign: a.combine_bits(b, u64::bitor), reuse: b | a);
operator!(BitXor::bitxor, BitXorAssign::bitxor_assign, |a, b| quick: small_bits(a, b, u64::bitxor),
    make: a.clone() ^ b, assign: a.combine_bits(b, u64::bitxor), reuse: b ^ a);

#[inline(always)]
#[track_caller]
fn shift_count(bits: impl Primitive, direction: &str) -> u128 {
    let bits = bits.to_int();
    assert!(
        !bits.is_minus(),
        "attempt to shift {direction} with negative"
    );
    bits.as_small().unwrap_or(u128::MAX)
}

macro_rules! shift {
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, $direction:literal, $make:ident, $step:ident) => {
        form!(<P> $operator::$method, |a, bits: P| for &Int => or_abort(a.$make(shift_count(bits, $direction))));
        assigning!(<P> $assigning::$assign, |a, bits: P| or_abort(a.$step(shift_count(bits, $direction))));
        form!(<P> $operator::$method, |mut a, bits: P| for Int => {
            a.$assign(bits);
            a
        });
    };
}
shift!(
    Shl::shl,
    ShlAssign::shl_assign,
    "left",
    shifted_up,
    shift_up
);
shift!(
    Shr::shr,
    ShrAssign::shr_assign,
    "right",
    shifted_down,
    shift_down
);

macro_rules! unary {
    ($($operator:ident::$method:ident for $type:ty: |$a:pat_param| $value:expr;)*) => {$(
        impl $operator for $type {
            type Output = Int;

            #[inline]
            fn $method(self) -> Int {
                let $a = self;
                $value
            }
        }
    )*};
}
unary! {
    Neg::neg for Int: |mut a| { a.negate_if(true); a };
    Neg::neg for &Int: |a| -a.clone();
    Not::not for Int: |a| -a - 1u8;
    Not::not for &Int: |a| !a.clone();
}

impl<T> Sum<T> for Int
where
    Int: Add<T, Output = Int>,
{
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

/// The factors meet in a tree that is balanced by their sizes, so the cost is O(n·log² n).
impl<T> Product<T> for Int
where
    Int: Mul<T, Output = Int>,
{
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        // Each product that waits is over twice as long as the next.
        let (mut waiting, mut latest) = (Vec::<Int>::new(), Self::from(1u8));
        for factor in factors {
            latest = latest * factor;
            if latest.len() > crate::tuning::limbs::WORD_PRODUCT_LEAF {
                while let Some(earlier) =
                    waiting.pop_if(|earlier| earlier.len() <= 2 * latest.len())
                {
                    or_abort(latest.multiply(&earlier));
                }
                waiting.push(std::mem::replace(&mut latest, Self::from(1u8)));
            }
        }
        waiting.iter().rfold(latest, |product, earlier| {
            or_abort(product.try_mul(earlier))
        })
    }
}
