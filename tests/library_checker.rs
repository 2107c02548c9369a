//! The Library Checker problems, on the cases in the folder that `LIBRARY_CHECKER_DIR` names.

mod common;

use std::fmt::Debug;
use std::fs;
use std::path::PathBuf;
use std::str::{FromStr, SplitAsciiWhitespace};

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::ModPoly;
use exact_ntt::{Result, bigint, convolve_mod, convolve_wrapping, decimal};

const PRIME: u32 = 998_244_353;

struct Input<'a>(SplitAsciiWhitespace<'a>);

impl<'a> Input<'a> {
    fn token(&mut self) -> &'a str {
        self.0.next().expect("the input goes on")
    }

    fn value<T: FromStr<Err: Debug>>(&mut self) -> T {
        self.token().parse().unwrap()
    }

    fn list<T: FromStr<Err: Debug>>(&mut self, len: usize) -> Vec<T> {
        (0..len).map(|_| self.value()).collect()
    }

    /// Both lengths, then both lists.
    fn two_lists<T: FromStr<Err: Debug>>(&mut self) -> (Vec<T>, Vec<T>) {
        let (n, m) = (self.value(), self.value());
        (self.list(n), self.list(m))
    }

    fn poly(&mut self, len: usize) -> ModPoly<u32> {
        poly(self.list(len))
    }

    /// A count, then that many pairs, each of which `solve` answers.
    fn pairs(&mut self, solve: impl Fn(&str, &str) -> Result<String>) -> Result<String> {
        let answers = (0..self.value::<usize>()).map(|_| solve(self.token(), self.token()));
        Ok(line(&answers.collect::<Result<Vec<_>>>()?))
    }
}

fn poly(coefficients: Vec<u32>) -> ModPoly<u32> {
    ModPoly::new(coefficients, PRIME).unwrap()
}

fn line(values: &[impl ToString]) -> String {
    values.iter().map(|value| value.to_string() + " ").collect()
}

/// The coefficients, with the zeros that were trimmed.
fn padded(f: &ModPoly<u32>, len: usize) -> String {
    line(f.coefficients()) + &"0 ".repeat(len - f.coefficients().len())
}

fn series(
    input: &mut Input,
    f: fn(&ModPoly<u32>, usize) -> Result<ModPoly<u32>>,
) -> Result<String> {
    let len = input.value();
    Ok(padded(&f(&input.poly(len), len)?, len))
}

fn check(problem: &str, solve: impl Fn(&mut Input) -> Result<String>) {
    let root = std::env::var_os("LIBRARY_CHECKER_DIR").expect("LIBRARY_CHECKER_DIR is set");
    let folder = PathBuf::from(root).join(problem);
    let mut cases = 0;
    for entry in fs::read_dir(folder.join("in")).unwrap() {
        let path = entry.unwrap().path();
        let answer = folder.join("out").join(path.file_name().unwrap());
        let expected = fs::read_to_string(answer.with_extension("out")).unwrap();
        let input = fs::read_to_string(&path).unwrap();
        let output = solve(&mut Input(input.split_ascii_whitespace()));
        let output = output.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let agrees = (output.split_ascii_whitespace()).eq(expected.split_ascii_whitespace());
        assert!(agrees, "{}: wrong answer", path.display());
        cases += 1;
    }
    assert!(cases > 0, "no case in {}", folder.display());
}

/// One test for each problem, named as its folder is.
macro_rules! problems {
    ($($name:ident: $solve:expr,)*) => {$(
        #[test]
        #[ignore = "needs LIBRARY_CHECKER_DIR"]
        fn $name() {
            common::on_every_backend(|| check(stringify!($name), $solve));
        }
    )*};
}

problems! {
    convolution_mod: |input| {
        let (a, b) = input.two_lists();
        Ok(line(&convolve_mod(&a, &b, PRIME)?))
    },
    convolution_mod_1000000007: |input| {
        let (a, b) = input.two_lists();
        Ok(line(&convolve_mod(&a, &b, 1_000_000_007u32)?))
    },
    convolution_mod_2_64: |input| {
        let (a, b) = input.two_lists::<u64>();
        Ok(line(&convolve_wrapping(&a, &b)?))
    },
    multiplication_of_big_integers: |input| input.pairs(decimal::mul),
    multiplication_of_hex_big_integers: |input| input.pairs(|a, b| {
        let [a, b] = [a, b].map(|text| BigInt::parse_bytes(text.as_bytes(), 16).unwrap());
        Ok(format!("{:X}", bigint::mul(&a, &b)))
    }),
    division_of_big_integers: |input| input.pairs(|a, b| {
        let (a, b): (BigInt, BigInt) = (bigint::from_decimal(a)?, bigint::from_decimal(b)?);
        let (quotient, remainder) = bigint::div_rem(&a, &b)?;
        Ok(line(&[&quotient, &remainder].map(bigint::to_decimal)))
    }),
    multipoint_evaluation: |input| {
        let (f, xs) = input.two_lists();
        Ok(line(&poly(f).evaluate_many(&xs)?))
    },
    polynomial_interpolation: |input| {
        let len = input.value();
        let (xs, ys) = (input.list(len), input.list(len));
        Ok(padded(&ModPoly::interpolate(&xs, &ys, PRIME)?, len))
    },
    division_of_polynomials: |input| {
        let (dividend, divisor) = input.two_lists();
        let (quotient, remainder) = poly(dividend).div_rem(&poly(divisor))?;
        let parts = [quotient.coefficients(), remainder.coefficients()];
        Ok(line(&parts.map(<[u32]>::len)) + &line(&parts.concat()))
    },
    inv_of_formal_power_series: |input| series(input, ModPoly::inverse_series),
    log_of_formal_power_series: |input| series(input, ModPoly::log_series),
    exp_of_formal_power_series: |input| series(input, ModPoly::exp_series),
    pow_of_formal_power_series: |input| {
        let (len, exponent) = (input.value(), input.value());
        Ok(padded(&input.poly(len).pow_series(exponent, len)?, len))
    },
    polynomial_taylor_shift: |input| {
        let (len, by) = (input.value(), input.value());
        Ok(padded(&input.poly(len).taylor_shift(by)?, len))
    },
    product_of_polynomial_sequence: |input| {
        let factors = (0..input.value::<usize>()).map(|_| {
            let degree: usize = input.value();
            input.poly(degree + 1)
        });
        Ok(line(ModPoly::product(&factors.collect::<Vec<_>>(), PRIME)?.coefficients()))
    },
}
