//! Each call of the command: read, call the library, print.

use std::ffi::{OsStr, OsString};

use exact_ntt::{bigint, decimal, fft};

use crate::arguments::{self, Call, Files, Options, Pair};
use crate::failure::{Failure, Result};
use crate::operand::{self, choices};
use crate::print::{self, Format, Style};
use crate::read::{self, Choices};
use crate::terms::big;
use crate::{convolve, points, snippet, status, transform};

/// Does what the arguments ask.
pub fn run(call: Call) -> Result<()> {
    match call {
        Call::Convolve(arguments) => convolve::run(arguments),
        Call::Expand {
            expression,
            terms,
            options,
            marks,
        } => {
            let choices = choices(
                Files {
                    column: None,
                    marks,
                },
                options.modulus.as_deref(),
            )?;
            expand(&expression, terms.as_deref(), &choices, &options)
        }
        Call::Mul { factors, files } => mul(&factors, &choices(files, None)?),
        Call::Product { factors, files } => product(&factors, &choices(files, None)?),
        Call::Evaluate {
            polynomial,
            at,
            files,
            options,
        } => points::evaluate(&polynomial, &at, files, &options),
        Call::Interpolate {
            points,
            values,
            files,
            options,
        } => points::interpolate(&points, values.as_deref(), files, &options),
        Call::Transform {
            values,
            prime,
            root,
            inverse,
            files,
        } => {
            let choices = choices(files, prime.as_deref())?;
            match &choices.modulus {
                Some(prime) => {
                    transform::modular(&values, &choices, prime, root.as_deref(), inverse)
                }
                None => transform::complex(&values, &choices, inverse),
            }
        }
        Call::CrossCheck { operands, files } => cross_check(&operands, &choices(files, None)?),
        Call::Snippet { names } => print::text(&snippet::text(&names)),
        Call::Completions { shell } => completions(shell),
    }
}

fn expand(
    expression: &OsStr,
    terms: Option<&OsStr>,
    choices: &Choices,
    options: &Options,
) -> Result<()> {
    let terms =
        terms.map(|terms| operand::read("--terms", terms, &Choices::default(), read::count));
    let terms = terms.transpose()?;
    let mut value = operand::read("operand 1", expression, choices, |source| {
        status::stage("expanding");
        match terms {
            Some(terms) => read::series(source, terms),
            None => read::expression(source),
        }
    })?;
    let format = options.format.or(terms.map(|_| Format::List));
    let style = Style::new(format, value.variable.take().as_deref());
    let top_word = value.words.iter().rposition(|&word| word != 0);
    let top = top_word.max(value.wide.last().map(|term| term.0));
    value.words.truncate(terms.unwrap_or(top.unwrap_or(0) + 1));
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
