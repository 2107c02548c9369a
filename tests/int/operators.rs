//! Operators in each form, and the traits that stand for them.
#![allow(clippy::op_ref, clippy::useless_conversion)]

use exact_ntt::num_bigint::{BigInt, BigUint, Sign};
use exact_ntt::{Int, bigint, convolve, convolve_wide};
use num_integer::Integer;
use num_traits::{CheckedEuclid, Euclid, Pow, Signed, Zero};
use proptest::prelude::*;

use crate::common::{for_all, on_every_backend};
use crate::values::{Plain, borders, pairs, panics, random, rough, same, two_to};

macro_rules! each_form {
    ($a:ident, $b:ident: $($op:tt $assign:tt),*) => {$(
        same!($a, $b => [
            $a $op $b,
            $a.clone() $op $b,
            $a $op $b.clone(),
            $a.clone() $op $b.clone(),
            { let mut x = $a.clone(); x $assign $b; x },
            { let mut x = $a.clone(); x $assign $b.clone(); x },
        ]);
    )*};
}

fn check_pair(a: BigInt, b: BigInt) {
    each_form!(a, b: + +=, - -=, * *=, & &=, | |=, ^ ^=);
    same!(a, b => Plain((a.cmp(b), a == b, a.is_multiple_of(b))));
    same!(a, b => [a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)]);
    same!(a, b => [a.checked_div_euclid(b), a.checked_rem_euclid(b)]);
    same!(a, b => [a.abs_sub(b), { let mut x = a.clone(); x.clone_from(b); x }]);
    if !b.is_zero() {
        each_form!(a, b: / /=, % %=);
        same!(a, b => [a.div_floor(b), a.mod_floor(b), Integer::div_ceil(a, b), a.div_euclid(b), a.rem_euclid(b)]);
        same!(a, b => [a.next_multiple_of(b), a.prev_multiple_of(b)]);
        same!(a, b => [a.div_rem(b), a.div_mod_floor(b), a.div_rem_euclid(b)].map(<[Z; 2]>::from));
    }
}

#[test]
fn operators_agree_at_the_borders() {
    on_every_backend(|| pairs().for_each(|(a, b)| check_pair(a, b)));
}

#[test]
fn operators_agree_on_every_short_length() {
    on_every_backend(|| {
        for (n, m) in (1..48).flat_map(|n| (1..=n.min(26)).map(move |m| (n, m))) {
            let seed = 100 * n + m;
            check_pair(-rough(seed, n as usize), rough(!seed, m as usize));
            check_pair(random(seed, 64 * n), random(!seed, 64 * m - seed % 64));
            let ones: BigInt = two_to(64 * n) - 1;
            same!(ones => ones * ones);
            check_pair(ones, two_to(64 * m) - 1);
        }
    });
}

/// A remainder of 0, or just under the divisor, is where an estimate of the quotient is off.
#[test]
fn quotients_agree_next_to_multiples() {
    for_all(
        300,
        (any::<u64>(), 1..160usize, 1..160usize),
        |(seed, n, m)| {
            let (quotient, b) = (rough(seed, n), rough(!seed, m) + 1u8);
            for a in [-1, 0, 1].map(|offset: i8| -> BigInt { &quotient * &b + offset }) {
                same!(a, b => [a / b, a % b]);
            }
        },
    );
}

#[test]
fn a_word_of_quotient_agrees_where_the_top_word_alone_would_overshoot() {
    for b in [65, 128, 129, 700].map(|bits| two_to(bits) - 1u8) {
        for a in [1u64, 2, 9, 1 << 40, u64::MAX].map(|quotient| &b * quotient - 1u8) {
            same!(a, b => [a / b, -a / b]);
        }
    }
}

#[test]
fn long_values_divide_by_each_kind_of_word() {
    for len in (18..27).chain([40, 41, 200]) {
        for b in [
            1,
            2,
            3,
            10,
            1 << 63,
            3 << 62,
            (1 << 32) + 1,
            u64::MAX - 1,
            u64::MAX,
        ]
        .map(BigInt::from)
        {
            let ones: BigInt = two_to(64 * len) - 1;
            for a in [
                rough(len, len as usize),
                -random(len, 64 * len),
                &ones / &b * &b,
                ones,
            ] {
                same!(a, b => [a / b, a % b, a.clone() / b, a.div_rem(b).1]);
            }
        }
    }
}

#[test]
fn a_value_keeps_its_form_as_it_grows_and_shrinks_in_its_place() {
    let (mut ours, mut theirs) = (Int::ONE, BigInt::ONE);
    for step in 0..9000u32 {
        if step < 4400 {
            (ours, theirs) = (ours * u64::MAX + step, theirs * u64::MAX + step);
        } else {
            (ours, theirs) = (ours / (u64::MAX - 7), theirs / (u64::MAX - 7));
        }
        assert!(ours.iter_u64_digits().eq(theirs.iter_u64_digits()));
    }
    assert_eq!(ours, Int::ZERO);
}

#[test]
fn an_owned_operand_gives_the_result_its_memory() {
    let limbs = Vec::from([3, 5, 7, 11, 13]);
    let (start, other) = (limbs.as_ptr(), Int::from(random(1, 200)));
    let x = &other - (((Int::from_limbs(limbs) + &other) * 1000u32 / 7i8) << 9u8 >> 3u8);
    assert_eq!((5u8 * (-x | &other)).limbs().as_ptr(), start);
}

#[test]
fn primitives_stand_on_either_side() {
    macro_rules! check {
        ($a:ident, $p:ident: $($op:tt $assign:tt),*) => {$({
            let wide = BigInt::from($p);
            let (x, expected) = (Int::from(&$a), [&$a $op &wide, &wide $op &$a].map(Int::from));
            let mut assigned = x.clone();
            assigned $assign $p;
            assert!([&x $op $p, x.clone() $op &$p, assigned].iter().all(|found| *found == expected[0]));
            assert!([$p $op &x, &$p $op x].iter().all(|found| *found == expected[1]));
        })*};
    }
    for a in borders().into_iter().filter(|a| !a.is_zero()) {
        macro_rules! each_type {
            ($($type:ty),*) => {$(
                for p in [<$type>::MIN | 1, <$type>::MAX, <$type>::MAX.wrapping_add(1).max(3), 1] {
                    check!(a, p: - -=, * *=, / /=, % %=);
                }
            )*};
        }
        each_type!(i8, u64, i128, u128);
        for p in [i64::MIN, -1, 0, 1] {
            check!(a, p: + +=, & &=, | |=, ^ ^=);
        }
        same!(a => a + 1u8 + 2u16 + 3u32 + 4usize + 5i16 + 6i32 + 7isize + i128::MIN + Z::abs(&(a * 2)));
    }
}

#[test]
fn shifts_and_bits_agree() {
    for a in borders() {
        same!(a => [-a, -a.clone(), !a, !a.clone(), a.abs(), a.signum(), a >> u128::MAX]);
        same!(a => Plain((a.bits(), a.trailing_zeros(), a.is_even(), a.is_positive(), a.bit(u64::MAX))));
        for bits in [
            0u64, 1, 2, 62, 63, 64, 65, 127, 128, 129, 191, 192, 256, 257, 2000,
        ] {
            same!(a => [a << bits, a.clone() << bits as i32, a >> &bits, a.clone() >> bits as usize]);
            same!(a => Plain(a.bit(bits)));
            same!(a => [false, true].map(|value| { let mut x = a.clone(); x.set_bit(bits, value); x }));
        }
        for exponent in [0u32, 1, 2, 3, 4, 31, 64, 65] {
            same!(a => [Z::pow(a, exponent), Pow::pow(a, &u128::from(exponent)), Pow::pow(a, BigUint::from(exponent))]);
        }
    }
    for a in [-1, 0, 1].map(BigInt::from) {
        same!(a => [0u8, 1].map(|low| Pow::pow(a, (BigUint::from(1u8) << 70) + low)));
    }
    same!(=> Z::ZERO << u128::MAX);
}

#[test]
fn it_panics_where_bigint_does_and_has_forms_that_do_not() {
    let (a, zero) = (-two_to(200), BigInt::ZERO);
    macro_rules! both_panic {
        ($($call:expr),*) => {$(
            same!(a, zero => { let _ = (a, zero); let found = panics(|| $call(a, zero)); assert!(found.0); found });
        )*};
    }
    both_panic!(
        |a, zero| a / zero,
        |a, zero| a % zero,
        |a, _| a / 0u8,
        Z::mod_floor,
        Z::div_euclid
    );
    both_panic!(
        |a, _| a << -1,
        |a, _| a >> -1i8,
        |a, _| a << u128::MAX,
        |a, _| Z::sqrt(a),
        Z::modinv
    );
    both_panic!(
        |a, _| Z::nth_root(a, 0),
        |a, _| Z::nth_root(a, 4),
        |a, zero| Z::modpow(a, zero, zero)
    );
    both_panic!(
        |a, _| Z::modpow(a, a, a),
        |a, _| Z::to_str_radix(a, 37),
        |_, _| Z::parse_bytes(b"1", 1)
    );
    both_panic!(|a, _| Pow::pow(a, BigUint::from(1u8) << 200), |_, _| {
        Z::from_radix_le(Sign::Plus, &[1], 257)
    });

    let (a, zero) = (Int::from(a), Int::ZERO);
    let refusals = [
        (bigint::div_rem(&a, &zero).err(), "divisor is zero"),
        (a.try_shl(u64::MAX).err(), "past the limit"),
        (bigint::pow(&a, u64::MAX).err(), "past the limit"),
        (bigint::sqrt(&a).err(), "radicand is negative"),
        (a.try_nth_root(4).err(), "radicand is negative"),
        (a.try_nth_root(0).err(), "degree is 0"),
        (bigint::inverse_mod(&a, &zero).err(), "modulus is 0"),
        (bigint::pow_mod(&a, &a, &a).err(), "exponent is negative"),
        (a.try_to_str_radix(37).err(), "from 2 to 36"),
        (Int::try_parse_bytes(b"1", 0).err(), "from 2 to 36"),
        (a.try_to_radix_be(257).err(), "from 2 to 256"),
        (
            Int::try_from_radix_be(Sign::Plus, &[], 1).err(),
            "from 2 to 256",
        ),
    ];
    for (error, cause) in refusals {
        assert!(error.unwrap().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn sums_and_products_of_many_agree() {
    let nonzero = || {
        borders()
            .into_iter()
            .filter(|a| !a.is_zero())
            .cycle()
            .take(300)
    };
    same!(=> [nonzero().map(Z::from).product::<Z>(), nonzero().map(|a| Z::from(a).abs()).sum()]);
    same!(=> [(1..3000u32).product::<Z>(), (0..9).product(), (1..1u8).product(), [1i64, -5].iter().sum()]);
}

#[test]
fn the_functions_on_any_integer_take_it() {
    let theirs = borders();
    let ours = Vec::from_iter(theirs.iter().map(Int::from));
    let expected = convolve(&theirs, &theirs[..9]).unwrap();
    assert!(
        convolve(&ours, &ours[..9])
            .unwrap()
            .into_iter()
            .eq(expected.iter().map(Int::from))
    );
    assert!(convolve_wide::<_, BigInt>(&ours, &ours[..9]).unwrap() == expected);
    for count in [0, 1, 2, 3, 10, 20, 64] {
        assert!(
            bigint::product(&ours[..count]) == theirs[..count].iter().product::<BigInt>().into()
        );
    }
    for (a, b) in pairs().filter(|(_, b)| !b.is_zero()).step_by(5) {
        same!(a, b => [bigint::mul(a, b), bigint::square(a), bigint::div_rem(a, b).unwrap().1]);
        same!(a => bigint::from_decimal::<Z>(&bigint::to_decimal(a)).unwrap());
    }
}
