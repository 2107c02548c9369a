//! Operands, and the comparison of the two types.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use exact_ntt::Int;
use exact_ntt::num_bigint::{BigInt, Sign};

use crate::common::words;

pub fn from_limbs(limbs: &[u64]) -> BigInt {
    let bytes = Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
    BigInt::from_bytes_le(Sign::Plus, &bytes)
}

pub fn two_to(bits: u64) -> BigInt {
    BigInt::ONE << bits
}

/// Exactly `bits` bits, which look random.
pub fn random(seed: u64, bits: u64) -> BigInt {
    (from_limbs(&words(seed, bits.div_ceil(64) as usize)) % two_to(bits)) | (two_to(bits) >> 1)
}

/// Up to `len` limbs, in runs of zeros and ones, which carries and estimates find hardest.
pub fn rough(seed: u64, len: usize) -> BigInt {
    let limb = |word: u64| {
        [0, !0, !0, 1 << (word % 64), !0 << (word % 64), word][(word >> 32) as usize % 6]
    };
    from_limbs(&Vec::from_iter(words(seed, len).into_iter().map(limb)))
}

/// Both signs of the values at the borders of a word, of the inline storage, and of the first blocks.
pub fn borders() -> Vec<BigInt> {
    let powers = [1, 32, 63, 64, 126, 127, 128, 192, 256].map(two_to);
    let around = powers
        .iter()
        .flat_map(|power| [power - 1, power.clone(), power + 1]);
    let others = [40, 100, 150, 330, 1400].map(|bits| random(bits, bits));
    let signed = around.chain(others).flat_map(|size| [-&size, size]);
    signed.chain([BigInt::ZERO]).collect()
}

pub fn pairs() -> impl Iterator<Item = (BigInt, BigInt)> {
    let all = borders();
    borders()
        .into_iter()
        .flat_map(move |a| all.clone().into_iter().map(move |b| (a.clone(), b)))
}

/// A result of either type, in a form that they share.
pub trait Shared {
    type Form: PartialEq + Debug;
    fn form(&self) -> Self::Form;
}

impl Shared for BigInt {
    type Form = (Sign, Vec<u64>);
    fn form(&self) -> Self::Form {
        self.to_u64_digits()
    }
}

impl Shared for Int {
    type Form = (Sign, Vec<u64>);
    /// A value has one form, however it came about.
    fn form(&self) -> Self::Form {
        use std::hash::{BuildHasher, RandomState};
        let (plain, state) = (Int::from(BigInt::from(self)), RandomState::new());
        assert!(*self == plain && state.hash_one(self) == state.hash_one(&plain));
        (self.sign(), self.limbs().to_vec())
    }
}

impl<T: Shared, const N: usize> Shared for [T; N] {
    type Form = Vec<T::Form>;
    fn form(&self) -> Self::Form {
        self.iter().map(T::form).collect()
    }
}

impl<T: Shared> Shared for Option<T> {
    type Form = Option<T::Form>;
    fn form(&self) -> Self::Form {
        self.as_ref().map(T::form)
    }
}

/// A result that is the same type for both.
pub struct Plain<T>(pub T);

impl<T: Debug> Shared for Plain<T> {
    type Form = String;
    fn form(&self) -> String {
        format!("{:?}", self.0)
    }
}

/// Asserts that one source gives the same on both types, each of which it knows as `Z`.
macro_rules! same {
    ($($x:ident),* => $result:expr) => {{
        use $crate::values::Shared;
        let ours = {
            #[allow(dead_code)]
            type Z = exact_ntt::Int;
            $(let $x = &Z::from($x.clone());)*
            $result.form()
        };
        let theirs = {
            #[allow(dead_code)]
            type Z = exact_ntt::num_bigint::BigInt;
            $(let $x: &Z = &$x;)*
            $result.form()
        };
        assert!(ours == theirs, "{} on {:x?}", stringify!($result), [$(&$x),*] as [&BigInt; _]);
    }};
}
pub(crate) use same;

pub fn panics<R>(call: impl FnOnce() -> R) -> Plain<bool> {
    Plain(catch_unwind(AssertUnwindSafe(call)).is_err())
}
