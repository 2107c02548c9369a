//! Each call of the command: read, call the library, print.

use std::ffi::OsStr;

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{fft, ntt};

use crate::arguments::{self, Call, Pair};
use crate::failure::{Failure, Result};
use crate::print::{self, Format};
use crate::read::{self, Integers};
use crate::snippets::{self, SNIPPETS};
use crate::terms::{residues, word_modulus};
use crate::{convolve, operand, status};

/// Does what the arguments ask.
pub fn run(call: Call) -> Result<()> {
    match call {
        Call::Convolve {
            operands,
            options,
            algorithm,
        } => convolve::run(&operands, &options, algorithm),
        Call::Transform {
            values,
            prime,
            inverse,
        } => match read_word_modulus(prime.as_deref())? {
            Some(prime) => modular_transform(&values, prime, inverse),
            None => complex_transform(&values, inverse),
        },
        Call::CrossCheck { operands } => cross_check(&operands),
        Call::Snippet { name } => snippet(name.as_deref()),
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
    let a = operand::read("operand 1", &operands.a, read::integers)?;
    let b = operand::read("operand 2", &operands.b, read::integers)?;
    match a.variable.zip(b.variable) {
        Some((first, second)) if first != second => Err(Failure::Refused(format!(
            "operand 1 is in {first} and operand 2 in {second}, so the product is not a \
             polynomial in one variable; use one letter in both"
        ))),
        _ => Ok((a, b)),
    }
}

fn modular_transform(values: &OsStr, prime: u64, inverse: bool) -> Result<()> {
    let mut values = residues(operand::read("operand 1", values, read::integers)?, prime)?;
    status::stage("transforming");
    let plan = ntt::Plan::cyclic(values.len(), prime)?;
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

fn snippet(name: Option<&str>) -> Result<()> {
    let line = |(name, source)| format!("{name:13}{}\n", snippets::summary(source));
    print::text(
        &match SNIPPETS.into_iter().find(|snippet| Some(snippet.0) == name) {
            Some((name, source)) => snippets::assemble(name, source),
            None => SNIPPETS.map(line).concat(),
        },
    )
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command(), "exact-ntt", &mut script);
    print::text(&String::from_utf8_lossy(&script))
}
