//! The value of an expression whose sizes have been checked.
//!
//! Values are sparse, so `x^100000000` is one term. Only a product or a power of several terms
//! is spread out.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::syntax::Node;
use crate::convolution::convolve;
use crate::error::Result;
use crate::poly::integer::Poly;
use crate::{bigint, buffer};

/// Degrees in rising order, with their coefficients.
type Terms = Vec<(usize, BigInt)>;

/// A base with more degrees than this for each term is raised to a power without its zeros.
const SPARSE_GAP: usize = 64;

/// How far a factorial may outgrow its modulus between reductions.
const UNREDUCED_BITS: u64 = 1024;

/// The terms of a node, reduced if there is a modulus.
pub fn of(node: &Node, modulus: Option<&BigInt>) -> Result<Terms> {
    let mut terms = match node {
        Node::Monomial(word, degree) => vec![(*degree as usize, (*word).into())],
        Node::Numeral(numeral) => vec![(0, numeral.to_integer()?)],
        Node::Sum(parts) => sum(parts, modulus)?,
        Node::Product(factors) => product(factors, modulus)?,
        Node::Power(operands, _) => power(
            of(&operands[0], modulus)?,
            &constant(&operands[1])?,
            modulus,
        )?,
        Node::Factorial(argument, _) => vec![(0, factorial(&constant(argument)?, modulus)?)],
    };
    reduce_all(&mut terms, modulus)?;
    Ok(terms)
}

/// The value of a node without a variable.
pub fn constant(node: &Node) -> Result<BigInt> {
    Ok(of(node, None)?.pop().unwrap_or_default().1)
}

/// The coefficients from degree `lowest` up.
pub fn dense(terms: Terms, lowest: usize) -> Result<Vec<BigInt>> {
    let len = terms.last().map_or(0, |top| top.0 + 1 - lowest);
    let mut coefficients = buffer::filled(buffer::checked_len(len as u128)?, BigInt::ZERO)?;
    for (degree, coefficient) in terms {
        coefficients[degree - lowest] = coefficient;
    }
    Ok(coefficients)
}

/// Undoes [`dense`].
fn sparse(coefficients: Vec<BigInt>, lowest: usize) -> Result<Terms> {
    let mut terms = buffer::reserved(coefficients.iter().filter(|c| !c.is_zero()).count())?;
    terms.extend(
        (lowest..)
            .zip(coefficients)
            .filter(|term| !term.1.is_zero()),
    );
    Ok(terms)
}

fn reduce_all(terms: &mut Terms, modulus: Option<&BigInt>) -> Result<()> {
    let Some(modulus) = modulus else {
        return Ok(());
    };
    for (_, value) in terms {
        if value.magnitude() >= modulus.magnitude() {
            *value = bigint::div_rem(value, modulus)?.1;
        }
        if value.is_negative() {
            *value += modulus;
        }
    }
    Ok(())
}

fn sum(parts: &[(bool, Node)], modulus: Option<&BigInt>) -> Result<Terms> {
    let mut terms = buffer::reserved(parts.len())?;
    for (is_subtracted, part) in parts {
        let signed = |(degree, c): (usize, BigInt)| (degree, if *is_subtracted { -c } else { c });
        terms.extend(of(part, modulus)?.into_iter().map(signed));
    }
    Ok(add_like_terms(terms))
}

fn add_like_terms(mut terms: Terms) -> Terms {
    // One sign at a time: a sum that swings could carry through all of its limbs for every term.
    terms.sort_unstable_by_key(|(degree, coefficient)| (*degree, coefficient.sign()));
    let mut kept = 0;
    for next in 0..terms.len() {
        if kept == 0 || terms[kept - 1].0 != terms[next].0 {
            terms.swap(kept, next);
            kept += 1;
        } else {
            let addend = std::mem::take(&mut terms[next].1);
            terms[kept - 1].1 += addend;
            kept -= usize::from(terms[kept - 1].1.is_zero());
        }
    }
    terms.truncate(kept);
    terms
}

/// By halves, so that long values meet seldom.
fn product(factors: &[Node], modulus: Option<&BigInt>) -> Result<Terms> {
    if let [only] = factors {
        return of(only, modulus);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    multiply(product(left, modulus)?, product(right, modulus)?, modulus)
}

fn multiply(a: Terms, b: Terms, modulus: Option<&BigInt>) -> Result<Terms> {
    let (Some(&(a_low, _)), Some(&(b_low, _))) = (a.first(), b.first()) else {
        return Ok(Vec::new());
    };
    let span = a[a.len() - 1].0 - a_low + b[b.len() - 1].0 - b_low + 1;
    let mut terms = if a.len().saturating_mul(b.len()) <= span {
        let mut pairs = buffer::reserved(a.len() * b.len())?;
        for (i, x) in &a {
            pairs.extend(b.iter().map(|(j, y)| (i + j, bigint::mul(x, y))));
        }
        add_like_terms(pairs)
    } else {
        sparse(
            convolve(&dense(a, a_low)?, &dense(b, b_low)?)?,
            a_low + b_low,
        )?
    };
    reduce_all(&mut terms, modulus)?;
    Ok(terms)
}

fn power(base: Terms, exponent: &BigInt, modulus: Option<&BigInt>) -> Result<Terms> {
    // Past a word, the check of sizes lets only constants by, and without a modulus only 0 and ±1.
    let word = exponent.to_u64().unwrap_or(2 + u64::from(exponent.bit(0)));
    let lowest = base.first().map_or(0, |term| term.0);
    let shift = lowest * word as usize;
    match (&base[..], modulus) {
        _ if word == 0 => Ok(vec![(0, 1.into())]),
        ([], _) => Ok(base),
        ([(_, only)], None) => Ok(vec![(shift, bigint::pow(only, word)?)]),
        ([(_, only)], Some(modulus)) => {
            Ok(vec![(shift, bigint::pow_mod(only, exponent, modulus)?)])
        }
        ([.., (top, _)], None) if (top - lowest) / SPARSE_GAP < base.len() => sparse(
            Poly::trimmed(dense(base, lowest)?).pow(word)?.coefficients,
            shift,
        ),
        _ => (0..word.ilog2())
            .rev()
            .try_fold(base.clone(), |power, bit| {
                let square = multiply(power.clone(), power, modulus)?;
                match word >> bit & 1 {
                    0 => Ok(square),
                    _ => multiply(square, base.clone(), modulus),
                }
            }),
    }
}

fn factorial(count: &BigInt, modulus: Option<&BigInt>) -> Result<BigInt> {
    let word = count.to_u64().unwrap_or(u64::MAX);
    match modulus {
        None => bigint::factorial(word),
        Some(modulus) if count >= modulus => Ok(BigInt::ZERO),
        Some(modulus) => (1..=word).try_fold(1.into(), |product: BigInt, factor| {
            if product.bits() < modulus.bits() + UNREDUCED_BITS {
                return Ok(product * factor);
            }
            Ok(bigint::div_rem(&product, modulus)?.1 * factor)
        }),
    }
}
