//! The calls between coefficients and values: `evaluate` and `interpolate`.

use std::ffi::OsStr;

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Poly};
use exact_ntt::{Int, bigint};
use num_traits::One;

use crate::arguments::{self, Files, Options};
use crate::failure::{Failure, Result};
use crate::operand::{self, choices};
use crate::print::{self, Format, Style, Term};
use crate::read::{self, Fractions};
use crate::terms::{Modulus, big};
use crate::{fraction, status};

pub fn evaluate(polynomial: &OsStr, at: &OsStr, files: Files, options: &Options) -> Result<()> {
    if options.format == Some(Format::Poly) {
        return Err(arguments::wrong_call(
            "values are no polynomial; use --format list, lines or json",
        ));
    }
    let choices = choices(files, options.modulus.as_deref())?;
    let style = Style::new(options.format, None);
    let coefficients = operand::read("operand 1", polynomial, &choices, read::fractions)?;
    let points = operand::read("--at", at, &choices, read::values)?;
    status::stage("evaluating");
    match choices
        .modulus
        .map(|modulus| u64::try_from(&modulus).or(Err(modulus)))
    {
        None => evaluate_exactly(coefficients, points, &style),
        Some(Ok(word)) => evaluate_modulo(word, coefficients, points, &style),
        Some(Err(modulus)) => evaluate_modulo(Int::from(modulus), coefficients, points, &style),
    }
}

fn evaluate_modulo<M: Modulus>(
    modulus: M,
    coefficients: Fractions,
    points: Fractions,
    style: &Style,
) -> Result<()> {
    let polynomial = ModPoly::new(modulus.residues(coefficients)?, modulus.clone())?;
    print::list(
        &polynomial.evaluate_many(&modulus.residues(points)?)?,
        style,
    )
}

fn evaluate_exactly(coefficients: Fractions, points: Fractions, style: &Style) -> Result<()> {
    let (mut terms, xs) = (big(coefficients.numerators)?, big(points.numerators)?);
    let degree = terms.iter().rposition(|term| !term.is_zero()).unwrap_or(0);
    terms.truncate(degree + 1);
    // With n the degree, `f(x/d)·d^n` has term k times `d^(n − k)`.
    let bits = xs.iter().map(|x| x.bits().saturating_sub(1)).sum::<u64>();
    let scaled = terms.iter().filter(|term| !term.is_zero()).count() / 2 + xs.len();
    let scaling = u128::from(points.denominator.bits() - 1) * scaled as u128;
    check_memory((u128::from(bits) + scaling).saturating_mul(degree as u128) / 8)?;
    let (mut power, mut reached) = (BigInt::ONE, degree);
    let lower = terms
        .iter_mut()
        .enumerate()
        .rev()
        .take_while(|_| !points.denominator.is_one());
    for (k, term) in lower.filter(|(k, term)| *k == 0 || !term.is_zero()) {
        power = bigint::mul(
            &power,
            &bigint::pow(&points.denominator, (reached - k) as u64)?,
        );
        (*term, reached) = (bigint::mul(term, &power), k);
    }
    let (values, denominator) = (
        Poly::new(terms).evaluate_many(&xs),
        bigint::mul(&power, &coefficients.denominator),
    );
    match denominator.is_one() {
        true => print::list(&values, style),
        false => print::list(&fraction::lowest_terms(&values, &denominator)?, style),
    }
}

/// Refuses at once what `evaluate_many`, which cannot refuse, would fill all memory with.
fn check_memory(bytes: u128) -> Result<()> {
    let mut probe: Vec<u8> = Vec::new();
    read::reserve(&mut probe, bytes.try_into().unwrap_or(usize::MAX))?;
    // Otherwise the compiler may drop an allocation that nothing uses.
    std::hint::black_box(probe);
    Ok(())
}

pub fn interpolate(
    points: &OsStr,
    values: Option<&OsStr>,
    files: Files,
    options: &Options,
) -> Result<()> {
    let choices = choices(files, options.modulus.as_deref())?;
    let (xs, ys) = match values {
        None => {
            let (xs, ys) = operand::read("operand 1", points, &choices, read::points_and_values)?;
            (xs, ys.into())
        }
        Some(values) => (
            operand::read("operand 1", points, &choices, read::points)?,
            operand::read("operand 2", values, &choices, read::values)?,
        ),
    };
    let (points, values) = (xs.words.len(), ys.numerators.words.len());
    if points != values {
        return Err(Failure::Refused(format!(
            "the lists of points and values have lengths {points} and {values}; \
             each point needs one value"
        )));
    }
    status::stage("interpolating");
    match choices
        .modulus
        .map(|modulus| u64::try_from(&modulus).or(Err(modulus)))
    {
        None => {
            let (numerators, denominator) = Poly::interpolate(&big(xs)?, &big(ys.numerators)?)?;
            let denominator = bigint::mul(&denominator, &ys.denominator);
            let fractions = fraction::lowest_terms(numerators.coefficients(), &denominator)?;
            print_coefficients(&fractions, options)
        }
        Some(Ok(word)) => interpolate_modulo(word, xs.into(), ys, options),
        Some(Err(modulus)) => interpolate_modulo(Int::from(modulus), xs.into(), ys, options),
    }
}

fn interpolate_modulo<M: Modulus>(
    modulus: M,
    xs: Fractions,
    ys: Fractions,
    options: &Options,
) -> Result<()> {
    let (xs, ys) = (modulus.residues(xs)?, modulus.residues(ys)?);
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
