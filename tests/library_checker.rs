//! The Library Checker problems, on the cases in the folder that `LIBRARY_CHECKER_DIR` names.

mod common;

use std::fmt::Debug;
use std::fs;
use std::path::PathBuf;
use std::str::{FromStr, SplitAsciiWhitespace};

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, find_recurrence, recurrence_terms};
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

/// Whether an output is right, given the expected one.
type Judge = fn(&[&str], &[&str]) -> bool;

fn same_tokens(output: &[&str], expected: &[&str]) -> bool {
    output == expected
}

/// For a problem with many right answers. Its solution checks its own, and they must be as short
/// as the expected ones, and missing (−1) in the same cases.
fn same_length(output: &[&str], expected: &[&str]) -> bool {
    output.len() == expected.len() && (output == ["-1"]) == (expected == ["-1"])
}

/// A count, and then the rows in any order. `len` gives the length of the row that starts a list.
fn same_rows(output: &[&str], expected: &[&str], len: fn(&[&str]) -> usize) -> bool {
    let sorted = |tokens: &[&str]| {
        let (mut rest, mut rows) = (&tokens[1..], Vec::new());
        while !rest.is_empty() {
            rows.push(rest.split_off(..len(rest)).unwrap().join(" "));
        }
        rows.sort();
        rows
    };
    output[0] == expected[0] && sorted(output) == sorted(expected)
}

fn same_roots(output: &[&str], expected: &[&str]) -> bool {
    same_rows(output, expected, |_| 1)
}

/// A row is a power, a degree and the coefficients.
fn same_factors(output: &[&str], expected: &[&str]) -> bool {
    same_rows(output, expected, |row| row[1].parse::<usize>().unwrap() + 3)
}

fn check(problem: &str, solve: impl Fn(&mut Input) -> Result<String>, judge: Judge) {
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
        let [output, expected] =
            [&output, &expected].map(|text| Vec::from_iter(text.split_ascii_whitespace()));
        assert!(
            judge(&output, &expected),
            "{}: wrong answer",
            path.display()
        );
        cases += 1;
    }
    assert!(cases > 0, "no case in {}", folder.display());
}

/// One test for each problem, named as its folder is.
macro_rules! problems {
    (@judge) => { same_tokens };
    (@judge $judge:ident) => { $judge };
    ($($name:ident: $solve:expr $(=> $judge:ident)?,)*) => {$(
        #[test]
        #[ignore = "needs LIBRARY_CHECKER_DIR"]
        fn $name() {
            let judge = problems!(@judge $($judge)?);
            common::on_every_backend(|| check(stringify!($name), $solve, judge));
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
    composition_of_formal_power_series_large: |input| {
        let len = input.value();
        Ok(padded(&input.poly(len).compose_series(&input.poly(len), len)?, len))
    },
    compositional_inverse_of_formal_power_series_large: |input| series(input, ModPoly::revert_series),
    inv_of_polynomials: |input| {
        let (f, divisor) = input.two_lists();
        Ok(poly(f).inverse_mod(&poly(divisor))?.map_or("-1".into(), |inverse| {
            line(&[inverse.coefficients().len()]) + &line(inverse.coefficients())
        }))
    },
    kth_term_of_linearly_recurrent_sequence: |input| {
        let (order, start) = (input.value(), input.value());
        Ok(line(&recurrence_terms(&input.list(order), &input.list(order), start, 1, PRIME)?))
    },
    consecutive_terms_of_linear_recurrent_sequence: |input| {
        let (order, start, count) = (input.value(), input.value(), input.value());
        Ok(line(&recurrence_terms(&input.list(order), &input.list(order), start, count, PRIME)?))
    },
    sqrt_of_formal_power_series: |input| {
        let len = input.value();
        let f = input.poly(len);
        let Some(root) = f.sqrt_series(len)? else {
            return Ok("-1".into());
        };
        assert!((&root * &root).to_terms(len)? == f.to_terms(len)?, "not a root");
        Ok(padded(&root, len))
    } => same_length,
    find_linear_recurrence: |input| {
        let len = input.value();
        let terms = input.list(len);
        let c = find_recurrence(&terms, PRIME)?;
        assert!(recurrence_terms(&terms[..c.len()], &c, 0, len, PRIME)? == terms, "does not fit");
        Ok(line(&[c.len()]) + &line(&c))
    } => same_length,
    polynomial_root_finding: |input| {
        let degree: usize = input.value();
        let roots = input.poly(degree + 1).roots()?;
        Ok(line(&[roots.len()]) + &line(&roots))
    } => same_roots,
    factorization_of_polynomials: |input| {
        let (degree, prime): (usize, u32) = (input.value(), input.value());
        let factors = ModPoly::new(input.list(degree + 1), prime)?.factor()?;
        let row = |(f, power): &(ModPoly<u32>, _)| line(&[*power, f.degree().unwrap()]) + &line(f.coefficients());
        Ok(line(&[factors.len()]) + &String::from_iter(factors.iter().map(row)))
    } => same_factors,
    factorial: |input| {
        let count = input.value();
        let factorials = input.list(count).into_iter().map(|n| bigint::factorial_mod(n, PRIME.into()));
        Ok(line(&factorials.collect::<Result<Vec<_>>>()?))
    },
}
