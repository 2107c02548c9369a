//! Each call of the command: read, call the library, print.

use std::ffi::{OsStr, OsString};

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Poly};
use exact_ntt::{Error, bigint, decimal, fft, ntt};

use crate::arguments::{self, Call, Files, Options, Pair};
use crate::failure::{Failure, Result};
use crate::operand::{self, choices};
use crate::print::{self, Format, Style, Term};
use crate::read::{self, Choices};
use crate::terms::{big, residues, word_modulus};
use crate::{convolve, fraction, snippet, status};

/// Does what the arguments ask.
pub fn run(call: Call) -> Result<()> {
    match call {
        Call::Convolve(arguments) => convolve::run(arguments),
        Call::Expand {
            expression,
            options,
            marks,
        } => expand(
            &expression,
            Files {
                column: None,
                marks,
            },
            &options,
        ),
        Call::Mul { factors, files } => mul(&factors, &choices(files, None)?),
        Call::Product { factors, files } => product(&factors, &choices(files, None)?),
        Call::Evaluate {
            polynomial,
            at,
            files,
            options,
        } => evaluate(&polynomial, &at, files, &options),
        Call::Interpolate {
            points,
            values,
            files,
            options,
        } => interpolate(&points, values.as_deref(), files, &options),
        Call::Transform {
            values,
            prime,
            inverse,
            files,
        } => {
            let choices = choices(files, prime.as_deref())?;
            match word_modulus(&choices)? {
                Some(prime) => modular_transform(&values, &choices, prime, inverse),
                None => complex_transform(&values, &choices, inverse),
            }
        }
        Call::CrossCheck { operands, files } => cross_check(&operands, &choices(files, None)?),
        Call::Snippet { names } => print::text(&snippet::text(&names)),
        Call::Completions { shell } => completions(shell),
    }
}

fn expand(expression: &OsStr, files: Files, options: &Options) -> Result<()> {
    let choices = choices(files, options.modulus.as_deref())?;
    let mut value = operand::read("operand 1", expression, &choices, |source| {
        status::stage("expanding");
        read::expression(source)
    })?;
    let style = Style::new(options.format, value.variable.take().as_deref());
    let top_word = value.words.iter().rposition(|&word| word != 0);
    let top = top_word.max(value.wide.last().map(|term| term.0));
    value.words.truncate(top.unwrap_or(0) + 1);
    if value.wide.is_empty() {
        return print::list(&value.words, &style);
    }
    print::list(&big(value)?, &style)
}

fn product(factors: &OsStr, choices: &Choices) -> Result<()> {
    let factors = big(operand::read("operand 1", factors, choices, read::points)?)?;
    status::stage("multiplying");
    print::list(&[bigint::product(&factors)], &Style::new(None, None))
}

fn mul(arguments: &[OsString], choices: &Choices) -> Result<()> {
    let read = |(number, argument): (usize, &OsString)| {
        operand::read(
            &format!("operand {number}"),
            argument,
            choices,
            read::factor,
        )
    };
    let mut factors: Vec<String> = (1..).zip(arguments).map(read).collect::<Result<_>>()?;
    status::stage("multiplying");
    // In pairs, so that long factors meet as seldom as they can.
    while factors.len() > 1 {
        let odd = factors.split_off(factors.len() / 2 * 2);
        let products = factors
            .chunks(2)
            .map(|pair| decimal::mul(&pair[0], &pair[1]));
        factors = products
            .chain(odd.into_iter().map(Ok))
            .collect::<exact_ntt::Result<_>>()?;
    }
    print::text(&factors[0])
}

fn evaluate(polynomial: &OsStr, at: &OsStr, files: Files, options: &Options) -> Result<()> {
    if options.format == Some(Format::Poly) {
        return Err(arguments::wrong_call(
            "values are no polynomial; use --format list, lines or json",
        ));
    }
    let choices = choices(files, options.modulus.as_deref())?;
    let (modulus, style) = (word_modulus(&choices)?, Style::new(options.format, None));
    let coefficients = operand::read("operand 1", polynomial, &choices, read::integers)?;
    let points = operand::read("--at", at, &choices, read::points)?;
    status::stage("evaluating");
    let Some(modulus) = modulus else {
        let (polynomial, points) = (Poly::new(big(coefficients)?), big(points)?);
        check_memory_for_powers(&points, polynomial.degree().unwrap_or(0))?;
        return print::list(&polynomial.evaluate_many(&points), &style);
    };
    let polynomial = ModPoly::new(residues(coefficients, modulus)?, modulus)?;
    print::list(
        &polynomial.evaluate_many(&residues(points, modulus)?)?,
        &style,
    )
}

/// Refuses at once what `evaluate_many`, which cannot refuse, would fill all memory with.
fn check_memory_for_powers(points: &[BigInt], degree: usize) -> Result<()> {
    let bits: u64 = points.iter().map(|x| x.bits().saturating_sub(1)).sum();
    let bytes = u128::from(bits) * degree as u128 / 8;
    let mut probe: Vec<u8> = Vec::new();
    read::reserve(&mut probe, bytes.try_into().unwrap_or(usize::MAX))?;
    // Otherwise the compiler may drop an allocation that nothing uses.
    std::hint::black_box(probe);
    Ok(())
}

fn interpolate(
    points: &OsStr,
    values: Option<&OsStr>,
    files: Files,
    options: &Options,
) -> Result<()> {
    let choices = choices(files, options.modulus.as_deref())?;
    let modulus = word_modulus(&choices)?;
    let (xs, ys) = match values {
        None => operand::read("operand 1", points, &choices, read::points_and_values)?,
        Some(values) => (
            operand::read("operand 1", points, &choices, read::points)?,
            operand::read("operand 2", values, &choices, read::points)?,
        ),
    };
    if xs.words.len() != ys.words.len() {
        let (points, values) = (xs.words.len(), ys.words.len());
        return Err(Failure::Refused(format!(
            "the lists of points and values have lengths {points} and {values}; \
             each point needs one value"
        )));
    }
    status::stage("interpolating");
    let Some(modulus) = modulus else {
        let (numerators, denominator) = Poly::interpolate(&big(xs)?, &big(ys)?)?;
        let fractions = fraction::lowest_terms(numerators.coefficients(), &denominator)?;
        return print_coefficients(&fractions, options);
    };
    let (xs, ys) = (residues(xs, modulus)?, residues(ys, modulus)?);
    print_coefficients(
        ModPoly::interpolate(&xs, &ys, modulus)?.coefficients(),
        options,
    )
}

/// The zero polynomial has no coefficients, and is printed as 0.
fn print_coefficients(coefficients: &[impl Term], options: &Options) -> Result<()> {
    let style = Style::new(options.format, None);
    match coefficients {
        [] => print::list(&[0u32], &style),
        _ => print::list(coefficients, &style),
    }
}

/// The library's advice names its own functions, so the command names a prime instead.
fn modular_plan(len: usize, prime: u64) -> Result<ntt::Plan<u64>> {
    ntt::Plan::cyclic(len, prime).or_else(|error| {
        let cause = match error {
            Error::NotPrime { .. } => format!("{prime} is not prime"),
            Error::NoRootOfUnity { .. } => format!("{len} does not divide {prime} - 1"),
            error => return Err(error.into()),
        };
        let suitable = ntt::find_prime(30, len).or_else(|_| ntt::find_prime(64, len))?;
        Err(Failure::refused(format!(
            "{cause}; a transform of {len} terms works with --mod {suitable}"
        )))
    })
}

fn modular_transform(values: &OsStr, choices: &Choices, prime: u64, inverse: bool) -> Result<()> {
    let mut values = residues(
        operand::read("operand 1", values, choices, read::integers)?,
        prime,
    )?;
    status::stage("transforming");
    let plan = modular_plan(values.len(), prime)?;
    let transform = if inverse {
        ntt::Plan::inverse
    } else {
        ntt::Plan::forward
    };
    transform(&plan, &mut values)?;
    print::list(&values, &Style::new(None, None))
}

fn complex_transform(values: &OsStr, choices: &Choices, inverse: bool) -> Result<()> {
    let mut values = operand::read("operand 1", values, choices, |text| {
        read::complex(text, inverse)
    })?;
    status::stage("transforming");
    let plan = fft::Plan::new(values.len())?;
    let transform = if inverse {
        fft::Plan::inverse
    } else {
        fft::Plan::forward
    };
    transform(&plan, &mut values)?;
    if !values.iter().all(|value| value.is_finite()) {
        return Err(Failure::refused(
            "the transform overflows floating point; scale the input down",
        ));
    }
    print::complex(&values)
}

fn cross_check(operands: &Pair, choices: &Choices) -> Result<()> {
    let (a, b) = operand::read_pair(operands, choices)?;
    for (number, operand) in [(1, &a), (2, &b)] {
        if let Some((degree, _)) = operand.wide.first() {
            return Err(Failure::Refused(format!(
                "operand {number}: the term of degree {degree} does not fit 64 signed bits, \
                 as `cross-check` needs; `convolve --algorithm fft` takes any size"
            )));
        }
    }
    status::stage("multiplying");
    let check = fft::cross_check(&a.words, &b.words)?;
    print::text(&format!(
        "largest error: {}\nproven bound: {}\nterms that round wrongly: {}",
        print::real(check.max_error),
        print::real(check.bound),
        check.mismatches
    ))
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command(), "exact-ntt", &mut script);
    print::text(&String::from_utf8_lossy(&script))
}
