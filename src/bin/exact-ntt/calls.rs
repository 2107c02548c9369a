//! Each call of the command: read, call the library, print.

use std::ffi::{OsStr, OsString};

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Poly};
use exact_ntt::{Error, decimal, fft, ntt};

use crate::arguments::{self, Call, Options, Pair};
use crate::failure::{Failure, Result};
use crate::print::{self, Format, Term};
use crate::read::{self, Integers};
use crate::terms::{big, residues, word_modulus};
use crate::{convolve, fraction, operand, snippet, status};

/// Does what the arguments ask.
pub fn run(call: Call) -> Result<()> {
    match call {
        Call::Convolve {
            operands,
            options,
            algorithm,
        } => convolve::run(&operands, &options, algorithm),
        Call::Mul { factors } => mul(&factors),
        Call::Evaluate {
            polynomial,
            at,
            options,
        } => evaluate(&polynomial, &at, &options),
        Call::Interpolate {
            points,
            values,
            options,
        } => interpolate(&points, &values, &options),
        Call::Transform {
            values,
            prime,
            inverse,
        } => match read_word_modulus(prime.as_deref())? {
            Some(prime) => modular_transform(&values, prime, inverse),
            None => complex_transform(&values, inverse),
        },
        Call::CrossCheck { operands } => cross_check(&operands),
        Call::Snippet { names } => print::text(&snippet::text(&names)),
        Call::Completions { shell } => completions(shell),
    }
}

/// Reads the value of `--mod`, if there is one.
pub fn read_modulus(argument: Option<&OsStr>) -> Result<Option<BigInt>> {
    let modulus = argument.map(|text| operand::read("--mod", text, read::modulus));
    modulus.transpose()
}

fn read_word_modulus(argument: Option<&OsStr>) -> Result<Option<u64>> {
    read_modulus(argument)?
        .as_ref()
        .map(word_modulus)
        .transpose()
}

/// Reads the operands of a product, which cannot be in different variables.
pub fn read_pair(operands: &Pair) -> Result<(Integers, Integers)> {
    let (a, b) = operand::read_two(&operands.a, &operands.b, read::integers)?;
    match a.variable.zip(b.variable) {
        Some((first, second)) if first != second => Err(Failure::Refused(format!(
            "operand 1 is in {first} and operand 2 in {second}, so the product is not a \
             polynomial in one variable; use one letter in both"
        ))),
        _ => Ok((a, b)),
    }
}

/// Reads points or values, for which polynomial text would be a slip.
fn read_list(role: &str, argument: &OsStr) -> Result<Integers> {
    let list = operand::read(role, argument, read::integers)?;
    match list.variable {
        Some(letter) => Err(Failure::Refused(format!(
            "{role}: this is a polynomial in {letter}, where a list of integers is needed"
        ))),
        None => Ok(list),
    }
}

fn print_list(terms: &[impl Term], options: &Options) -> Result<()> {
    print::list(terms, options.format.unwrap_or(Format::List), 'x')
}

fn mul(arguments: &[OsString]) -> Result<()> {
    let read = |(number, argument): (usize, &OsString)| {
        operand::read(&format!("operand {number}"), argument, read::factor)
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

fn evaluate(polynomial: &OsStr, at: &OsStr, options: &Options) -> Result<()> {
    if options.format == Some(Format::Poly) {
        return Err(arguments::wrong_call(
            "values are no polynomial; use --format list, lines or json",
        ));
    }
    let modulus = read_word_modulus(options.modulus.as_deref())?;
    let coefficients = operand::read("operand 1", polynomial, read::integers)?;
    let points = read_list("--at", at)?;
    status::stage("evaluating");
    let Some(modulus) = modulus else {
        let (polynomial, points) = (Poly::new(big(coefficients)?), big(points)?);
        check_room_for_powers(&points, polynomial.degree().unwrap_or(0))?;
        return print_list(&polynomial.evaluate_many(&points), options);
    };
    let polynomial = ModPoly::new(residues(coefficients, modulus)?, modulus)?;
    print_list(
        &polynomial.evaluate_many(&residues(points, modulus)?)?,
        options,
    )
}

/// Refuses at once what `evaluate_many`, which cannot refuse, would fill all memory with.
fn check_room_for_powers(points: &[BigInt], degree: usize) -> Result<()> {
    let bits: u64 = points.iter().map(|x| x.bits().saturating_sub(1)).sum();
    let bytes = u128::from(bits) * degree as u128 / 8;
    let mut room: Vec<u8> = Vec::new();
    read::reserve(&mut room, bytes.try_into().unwrap_or(usize::MAX))?;
    // Otherwise the compiler may drop an allocation that nothing uses.
    std::hint::black_box(room);
    Ok(())
}

fn interpolate(points: &OsStr, values: &OsStr, options: &Options) -> Result<()> {
    let modulus = read_word_modulus(options.modulus.as_deref())?;
    let (xs, ys) = (
        read_list("operand 1", points)?,
        read_list("operand 2", values)?,
    );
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
    match coefficients {
        [] => print_list(&[0u32], options),
        _ => print_list(coefficients, options),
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

fn modular_transform(values: &OsStr, prime: u64, inverse: bool) -> Result<()> {
    let mut values = residues(operand::read("operand 1", values, read::integers)?, prime)?;
    status::stage("transforming");
    let plan = modular_plan(values.len(), prime)?;
    let transform = if inverse {
        ntt::Plan::inverse
    } else {
        ntt::Plan::forward
    };
    transform(&plan, &mut values)?;
    print::list(&values, Format::List, 'x')
}

fn complex_transform(values: &OsStr, inverse: bool) -> Result<()> {
    let mut values = operand::read("operand 1", values, |text| read::complex(text, inverse))?;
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

fn cross_check(operands: &Pair) -> Result<()> {
    let (a, b) = read_pair(operands)?;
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
