//! The `transform` call: complex, or modulo a prime.

use std::ffi::OsStr;

use exact_ntt::ntt::{self, BigPlan, Order};
use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::{Error, Int, fft};
use num_integer::Integer;

use crate::failure::{Failure, Result};
use crate::print::{self, Style};
use crate::read::{self, Choices, Integers, reserve};
use crate::terms::{big, collect, residues};
use crate::{operand, status};

pub fn modular(
    values: &OsStr,
    choices: &Choices,
    prime: &BigInt,
    root: Option<&OsStr>,
    inverse: bool,
) -> Result<()> {
    let root = root.map(|root| operand::read("--root", root, choices, read::residue));
    let root = root.transpose()?.map(|root| root.mod_floor(prime));
    let values = operand::read("operand 1", values, choices, read::integers)?;
    status::stage("transforming");
    let Ok(prime) = u64::try_from(prime) else {
        return past_a_word(values, prime, root, inverse);
    };
    let (mut values, root) = (
        residues(values, prime)?,
        root.and_then(|root| root.try_into().ok()),
    );
    let plan = word_plan(values.len(), prime, root)?;
    match inverse {
        true => plan.inverse(&mut values)?,
        false => plan.forward(&mut values)?,
    }
    print::list(&values, &Style::new(None, None))
}

/// The library's advice names its own functions, so the command gives its own.
fn explain(error: Error, len: usize) -> Failure {
    Failure::Refused(match error {
        Error::WrongRootOrder { .. } | Error::BigWrongRootOrder { .. } => {
            format!(
                "the root's order is not {len}, the number of terms; without --root one is picked"
            )
        }
        Error::NotPowerOfTwo { .. } => {
            format!(
                "past 64 bits of modulus the number of terms must be a power of two, and {len} is none"
            )
        }
        error => error.to_string(),
    })
}

/// Where the prime does not serve, this names one that does.
fn word_plan(len: usize, prime: u64, root: Option<u64>) -> Result<ntt::Plan<u64>> {
    let plan = match root {
        Some(root) => ntt::Plan::with_root(len, prime, root),
        None => ntt::Plan::cyclic(len, prime),
    };
    plan.or_else(|error| {
        let cause = match error {
            Error::NotPrime { .. } => format!("{prime} is not prime"),
            Error::NoRootOfUnity { .. } => format!("{len} does not divide {prime} - 1"),
            error => return Err(explain(error, len)),
        };
        let suitable = ntt::find_prime(30, len).or_else(|_| ntt::find_prime(64, len))?;
        Err(Failure::refused(format!(
            "{cause}; a transform of {len} terms works with --mod {suitable}"
        )))
    })
}

fn past_a_word(
    values: Integers,
    prime: &BigInt,
    root: Option<BigInt>,
    inverse: bool,
) -> Result<()> {
    let (len, width) = (values.words.len(), prime.iter_u64_digits().len());
    let plan = match root {
        Some(root) => BigPlan::coset(len, prime.magnitude(), root.magnitude(), &BigUint::ONE),
        None => BigPlan::cyclic(len, prime.magnitude()),
    };
    let plan = plan.map_err(|error| explain(error, len))?;
    let mut limbs = Vec::new();
    reserve(&mut limbs, len * width)?;
    for value in big(values)? {
        limbs.extend(
            value
                .mod_floor(prime)
                .iter_u64_digits()
                .chain(std::iter::repeat(0))
                .take(width),
        );
    }
    match inverse {
        true => plan.inverse(&mut limbs, Order::Natural)?,
        false => plan.forward(&mut limbs, Order::Natural)?,
    }
    let values = collect(
        limbs
            .chunks(width)
            .map(|value| Int::from_limbs(value.to_vec())),
    )?;
    print::list(&values, &Style::new(None, None))
}

pub fn complex(values: &OsStr, choices: &Choices, inverse: bool) -> Result<()> {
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
