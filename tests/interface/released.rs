//! Every public item of the first release, with its signature and its traits. A change that breaks
//! a program written for that release fails to compile here, so add to this file, but edit nothing.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Mul, Neg, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use exact_ntt::bigint::{self, Integer};
use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::num_complex::Complex64;
use exact_ntt::poly::{self, ModPoly, PointValues, Poly};
use exact_ntt::{Algorithm, Coefficient, Error, Prepared, Result, Word};
use exact_ntt::{crt, decimal, fft, limbs, ntt};

/// Compiles only where each type has all the traits.
macro_rules! implements {
    ($($type:ty),+: $($traits:tt)+) => {{
        fn check<Checked: $($traits)+>() {}
        $(check::<$type>();)+
    }};
}

/// Compiles only where each function has its signature.
macro_rules! signatures {
    ($($function:expr => ($($parameter:ty),*) -> $result:ty;)*) => {
        $(let _: fn($($parameter),*) -> $result = $function;)*
    };
}

fn on_coefficients<T: Coefficient, U: Coefficient>() {
    implements!(T: Clone + Debug + Default + Ord + Send + Sync + 'static);
    signatures! {
        exact_ntt::convolve::<T> => (&[T], &[T]) -> Result<Vec<T>>;
        exact_ntt::convolve_wide::<T, U> => (&[T], &[T]) -> Result<Vec<U>>;
        exact_ntt::convolve_with::<T> => (Algorithm, &[T], &[T]) -> Result<Vec<T>>;
    }
}

fn on_integers<T: Integer>() {
    implements!(T: Clone + Debug + Display + Ord + Send + Sync + 'static);
    signatures! {
        bigint::mul::<T> => (&T, &T) -> T;
        bigint::square::<T> => (&T) -> T;
        bigint::product::<T> => (&[T]) -> T;
        bigint::pow::<T> => (&T, u64) -> Result<T>;
        bigint::div_rem::<T> => (&T, &T) -> Result<(T, T)>;
        bigint::from_decimal::<T> => (&str) -> Result<T>;
        bigint::to_decimal::<T> => (&T) -> String;
    }
}

fn on_numbers<T: num_traits::Num + Clone>() {
    signatures! { poly::horner::<T> => (&[T], &T) -> T; }
}

fn on_words<W: Word>() {
    implements!(W: Copy + Default + Debug + Display + Ord + Hash + Into<u64> + Send + Sync + 'static);
    implements!(Prepared<W>, ntt::Plan<W>: Clone + Debug + Send + Sync);
    implements!(ModPoly<W>, PointValues<W>: Clone + Debug + Eq + Send + Sync);
    implements!(ModPoly<W>: Display);
    signatures! {
        exact_ntt::convolve_mod::<W> => (&[W], &[W], W) -> Result<Vec<W>>;
        exact_ntt::convolve_wrapping::<W> => (&[W], &[W]) -> Result<Vec<W>>;
        Prepared::new => (&[W], usize, W) -> Result<Prepared<W>>;
        Prepared::convolve => (&Prepared<W>, &[W]) -> Result<Vec<W>>;

        ntt::Plan::cyclic => (usize, W) -> Result<ntt::Plan<W>>;
        ntt::Plan::negacyclic => (usize, W) -> Result<ntt::Plan<W>>;
        ntt::Plan::with_root => (usize, W, W) -> Result<ntt::Plan<W>>;
        ntt::Plan::root => (&ntt::Plan<W>) -> W;
        ntt::Plan::forward => (&ntt::Plan<W>, &mut [W]) -> Result<()>;
        ntt::Plan::inverse => (&ntt::Plan<W>, &mut [W]) -> Result<()>;
        ntt::Plan::multiply => (&ntt::Plan<W>, &[W], &[W]) -> Result<Vec<W>>;
        ntt::Plan::forward_unordered => (&ntt::Plan<W>, &mut [W]) -> Result<()>;
        ntt::Plan::multiply_pointwise => (&ntt::Plan<W>, &mut [W], &[W]) -> Result<()>;
        ntt::Plan::inverse_unordered => (&ntt::Plan<W>, &mut [W]) -> Result<()>;

        ModPoly::new => (Vec<W>, W) -> Result<ModPoly<W>>;
        ModPoly::coefficients => (&ModPoly<W>) -> &[W];
        ModPoly::modulus => (&ModPoly<W>) -> W;
        ModPoly::degree => (&ModPoly<W>) -> Option<usize>;
        ModPoly::try_add => (&ModPoly<W>, &ModPoly<W>) -> Result<ModPoly<W>>;
        ModPoly::try_sub => (&ModPoly<W>, &ModPoly<W>) -> Result<ModPoly<W>>;
        ModPoly::try_mul => (&ModPoly<W>, &ModPoly<W>) -> Result<ModPoly<W>>;
        ModPoly::div_rem => (&ModPoly<W>, &ModPoly<W>) -> Result<(ModPoly<W>, ModPoly<W>)>;
        ModPoly::product => (&[ModPoly<W>], W) -> Result<ModPoly<W>>;
        ModPoly::taylor_shift => (&ModPoly<W>, W) -> Result<ModPoly<W>>;
        ModPoly::evaluate => (&ModPoly<W>, W) -> W;
        ModPoly::evaluate_many => (&ModPoly<W>, &[W]) -> Result<Vec<W>>;
        ModPoly::interpolate => (&[W], &[W], W) -> Result<ModPoly<W>>;
        ModPoly::at_points => (&ModPoly<W>, &[W]) -> Result<PointValues<W>>;
        ModPoly::inverse_series => (&ModPoly<W>, usize) -> Result<ModPoly<W>>;
        ModPoly::log_series => (&ModPoly<W>, usize) -> Result<ModPoly<W>>;
        ModPoly::exp_series => (&ModPoly<W>, usize) -> Result<ModPoly<W>>;
        ModPoly::pow_series => (&ModPoly<W>, u64, usize) -> Result<ModPoly<W>>;

        PointValues::new => (Vec<W>, Vec<W>, usize, W) -> Result<PointValues<W>>;
        PointValues::points => (&PointValues<W>) -> &[W];
        PointValues::values => (&PointValues<W>) -> &[W];
        PointValues::max_degree => (&PointValues<W>) -> usize;
        PointValues::modulus => (&PointValues<W>) -> W;
        PointValues::try_add => (&PointValues<W>, &PointValues<W>) -> Result<PointValues<W>>;
        PointValues::try_mul => (&PointValues<W>, &PointValues<W>) -> Result<PointValues<W>>;
        PointValues::interpolate => (&PointValues<W>) -> Result<ModPoly<W>>;
    }
}

/// These two can be named without a bound.
fn on_anything<W>() {
    implements!(Prepared<W>, ntt::Plan<W>: Debug);
}

#[test]
#[allow(clippy::type_complexity)]
fn functions_keep_their_signatures() {
    on_coefficients::<i32, u32>();
    on_coefficients::<i64, u64>();
    on_coefficients::<i128, u128>();
    on_coefficients::<BigInt, BigUint>();
    on_integers::<BigInt>();
    on_integers::<BigUint>();
    on_numbers::<f64>();
    on_words::<u32>();
    on_words::<u64>();
    on_anything::<()>();
    #[cfg(feature = "num-bigint-04")]
    implements!(num_bigint_04::BigInt, num_bigint_04::BigUint: Coefficient + Integer);

    signatures! {
        exact_ntt::backend => () -> &'static str;
        decimal::mul => (&str, &str) -> std::result::Result<String, Error>;
        limbs::mul => (&mut [u64], &[u64], &[u64]) -> Result<()>;
        ntt::find_prime => (u32, usize) -> Result<u64>;

        crt::Basis::new => (&[u64]) -> Result<crt::Basis>;
        crt::Basis::residues => (&crt::Basis, &BigInt) -> Vec<u64>;
        crt::Basis::combine => (&crt::Basis, &[u64]) -> Result<BigUint>;
        crt::Basis::combine_signed => (&crt::Basis, &[u64]) -> Result<BigInt>;

        fft::convolve => (&[f64], &[f64]) -> Result<Vec<f64>>;
        fft::convolve_exact => (&[i64], &[i64]) -> Result<Vec<i64>>;
        fft::error_bound => (&[f64], &[f64]) -> f64;
        fft::cross_check => (&[i64], &[i64]) -> Result<fft::CrossCheck>;
        |x| (x.max_error, x.bound, x.mismatches) => (fft::CrossCheck) -> (f64, f64, usize);
        fft::Plan::new => (usize) -> Result<fft::Plan>;
        fft::Plan::forward => (&fft::Plan, &mut [Complex64]) -> Result<()>;
        fft::Plan::inverse => (&fft::Plan, &mut [Complex64]) -> Result<()>;

        Poly::new => (Vec<BigInt>) -> Poly;
        Poly::new => (std::ops::Range<u8>) -> Poly;
        Poly::zero => () -> Poly;
        Poly::coefficients => (&Poly) -> &[BigInt];
        Poly::degree => (&Poly) -> Option<usize>;
        Poly::evaluate => (&Poly, &BigInt) -> BigInt;
        Poly::evaluate_many => (&Poly, &[BigInt]) -> Vec<BigInt>;
        Poly::interpolate => (&[BigInt], &[BigInt]) -> Result<(Poly, BigInt)>;
        Poly::pow => (&Poly, u64) -> Result<Poly>;
    }
}

#[test]
fn types_keep_their_traits() {
    implements!(
        Algorithm, Error, Poly, crt::Basis, fft::CrossCheck, fft::Plan, Prepared<u32>, Prepared<u64>,
        ntt::Plan<u32>, ntt::Plan<u64>, ModPoly<u32>, ModPoly<u64>, PointValues<u32>, PointValues<u64>:
        Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
    );
    implements!(Algorithm: Copy + Default + Eq + Hash);
    implements!(Error: std::error::Error + Eq);
    implements!(crt::Basis: Eq);
    implements!(fft::CrossCheck: Copy + PartialEq);
    implements!(Poly: Default + Display + Eq + Hash + FromStr<Err = Error>);
    implements!(Poly, &Poly: Neg<Output = Poly>);
    implements!(Poly, &Poly: Add<Poly, Output = Poly> + Add<&'static Poly, Output = Poly>);
    implements!(Poly, &Poly: Sub<Poly, Output = Poly> + Sub<&'static Poly, Output = Poly>);
    implements!(Poly, &Poly: Mul<Poly, Output = Poly> + Mul<&'static Poly, Output = Poly>);
}

/// Compiles only where `Error` has each variant, with these fields among its own.
macro_rules! variants {
    ($($variant:ident { $($field:ident: $type:ty),* })*) => {
        $(let _ = |error| if let Error::$variant { $($field,)* .. } = error {
            $(let _: $type = $field;)*
        };)*
    };
}

#[test]
fn enums_keep_their_variants() {
    variants! {
        ZeroModulus {}
        ZeroLength {}
        NotPrime { modulus: u64 }
        NoRootOfUnity { order: u128, prime: u64 }
        WrongRootOrder { root: u64, len: usize, prime: u64 }
        NoSuchPrime { bits: u32, len: usize }
        WrongLength { expected: usize, found: usize }
        Overflow { index: usize, type_name: &'static str }
        NotCoprime { first: u64, second: u64 }
        NotInvertible { value: u64, modulus: u64 }
        DivisionByZero {}
        InvalidDigit { position: usize, character: char }
        NoDigits {}
        Negative {}
        NotFinite { operand: &'static str, index: usize }
        FloatOverflow {}
        UnequalModuli { first: u64, second: u64 }
        RepeatedPoint { first: usize, second: usize }
        UnequalPoints { index: usize }
        TooFewPoints { degree: usize, points: usize }
        DegreeExceeded { max_degree: usize, index: usize }
        WrongConstantTerm { expected: u64, found: u64 }
        InvalidPolynomial { position: usize, expected: &'static str }
        TooLarge { unit: &'static str, needed: u128, limit: u64 }
        OutOfMemory { bytes: u128 }
    }
    use Algorithm::{Auto, Fft, Karatsuba, Ntt, Schoolbook};
    let numbers = [Auto, Schoolbook, Karatsuba, Ntt, Fft].map(|algorithm| algorithm as u8);
    assert_eq!(numbers, [0, 1, 2, 3, 4]);
    assert_eq!(Algorithm::default(), Auto);
}

/// A second impl of a trait can make such lines ambiguous, though every signature stays.
#[test]
fn types_are_still_inferred() -> Result<()> {
    let product = exact_ntt::convolve(&[1, 2], &[3, 4])?;
    assert_eq!((size_of_val(&product[0]), product), (4, vec![3, 10, 8]));
    assert_eq!(exact_ntt::convolve(&[], &[1])?, [0; 0]);
    assert_eq!(exact_ntt::convolve_mod(&[1, 2], &[3], 5u32)?, [3, 1]);
    let six = bigint::mul(&BigInt::from(2), &3.into());
    assert_eq!(six, bigint::from_decimal("6")?);
    assert_eq!(&six * 2, BigInt::from(12));
    assert_eq!((2 * &six, 2 * six), (12.into(), 12.into()));

    let f = Poly::new([1, 1]);
    assert_eq!(f, "x + 1".parse()?);
    assert_eq!(&f + &"x".parse()?, Poly::new([1, 2]));
    assert_eq!(f.clone() - &"x".parse()?, Poly::new([1]));
    assert_eq!(&f - &f, Default::default());
    assert_eq!((&f * &f).evaluate(&2.into()), 9.into());
    assert_eq!([&f, &f].into_iter().fold(f.clone(), Mul::mul), f.pow(3)?);
    assert_eq!(Poly::zero().coefficients(), []);
    Ok(())
}
