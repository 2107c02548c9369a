//! Greatest common divisors and modular inverses by the half-gcd of Knuth and Schönhage (von zur
//! Gathen and Gerhard, Modern Computer Algebra, 11.1).

use std::ops::Range;

use super::division::div_rem;
use super::euclid::{Pair, step};
use super::slices::{constant_term, copied, skipped, trim, truncated};
use super::termwise;
use super::transformer::Transformer;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Sum};
use crate::product::{Spectrum, cyclic_len};
use crate::transform::Shape;
use crate::tuning::modular_polynomials::thresholds;

/// The cofactors of a and those of b: the columns of the matrix that takes `(a, b)` to a later
/// pair of remainders.
pub type Cofactors = [Pair; 2];

/// The monic greatest common divisor of trimmed polynomials, or zero for two zeros.
pub fn gcd(a: &[u64], b: &[u64], modulus: &Modulus) -> Result<Vec<u64>> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut pair = [copied(a)?, copied(b)?];
    while !pair[1].is_empty() {
        step(std::slice::from_mut(&mut pair), modulus)?;
        if pair[1].len() > thresholds(modulus).euclid {
            [pair, _, _] = halve(&pair, modulus)?;
        }
    }
    let [mut gcd, _] = pair;
    if let Some(&leading) = gcd.last() {
        termwise::scale(&mut gcd, modulus.inverse(leading)?, modulus);
    }
    Ok(gcd)
}

/// The inverse of `f` modulo `divisor`, of lower degree than that, if there is one.
pub fn inverse_mod(f: &[u64], divisor: &[u64], modulus: &Modulus) -> Result<Option<Vec<u64>>> {
    let [_, mut f] = div_rem(f, divisor, modulus)?;
    trim(&mut f);
    let cofactors = half_gcd([divisor, &f], divisor.len() - 1, modulus)?;
    if degree_lost(&cofactors) < divisor.len() - 1 {
        return Ok(None);
    }
    // The gcd is a constant.
    let [[other, _], [mut inverse, _]] = cofactors;
    let gcd = Sum::ZERO
        .plus(constant_term(&other), divisor[0])
        .plus(constant_term(&inverse), constant_term(&f));
    termwise::scale(&mut inverse, modulus.inverse(gcd.reduce(modulus))?, modulus);
    Ok(Some(inverse))
}

/// The two remainders on either side of half the degree of `a`, and then their cofactors.
pub fn halve([a, b]: &Pair, modulus: &Modulus) -> Result<[Pair; 3]> {
    let cofactors = half_gcd([a, b], (a.len() - 1) / 2, modulus)?;
    let wanted = 0..a.len() - degree_lost(&cofactors);
    let ([pair], [of_a, of_b]) = (apply(&cofactors, [[a, b]], wanted, modulus)?, cofactors);
    Ok([pair, of_a, of_b])
}

/// The sum of the quotients' degrees, by which the first remainder has fallen.
fn degree_lost(cofactors: &Cofactors) -> usize {
    cofactors[1][1].len() - 1
}

/// The cofactors after all steps whose quotients' degrees add up to at most `k`, for
/// `deg b < deg a` and `k ≤ deg a`. Those quotients depend on the top `2k + 1` terms alone.
fn half_gcd(pair: [&[u64]; 2], k: usize, modulus: &Modulus) -> Result<Cofactors> {
    let [a, b] = pair.map(|f| skipped(f, pair[0].len().saturating_sub(2 * k + 1)));
    // The fewest terms in a remainder that is still divided by.
    let least = a.len() - k;
    if k <= thresholds(modulus).euclid_cofactors || b.len() < least {
        let mut pairs = [
            [copied(a)?, copied(b)?],
            [vec![1], vec![]],
            [vec![], vec![1]],
        ];
        while pairs[0][1].len() >= least {
            step(&mut pairs, modulus)?;
        }
        let [_, cofactors @ ..] = pairs;
        return Ok(cofactors);
    }
    // One under a power of two, so that the cofactors just fill their transforms.
    let first = half_gcd([a, b], (1 << k.ilog2()) - 1, modulus)?;
    // The remaining quotients depend on a middle product alone.
    let lost = degree_lost(&first);
    let wanted = (a.len() + lost).saturating_sub(2 * k + 1)..a.len() - lost;
    let least = least - wanted.start;
    let [pair] = apply(&first, [[a, b]], wanted, modulus)?;
    if pair[1].len() < least {
        return Ok(first);
    }
    let [of_a, of_b] = first;
    let mut pairs = [pair, of_a, of_b];
    step(&mut pairs, modulus)?;
    let [[c, d], first @ ..] = pairs;
    let second = half_gcd([&c, &d], c.len() - least, modulus)?;
    let wanted = 0..degree_lost(&first) + degree_lost(&second) + 1;
    let columns = first.each_ref().map(|[upper, lower]| [&upper[..], lower]);
    apply(&second, columns, wanted, modulus)
}

/// The `wanted` terms of the matrix times each column, trimmed. Each entry is transformed once.
fn apply<const COLUMNS: usize>(
    matrix: &Cofactors,
    columns: [[&[u64]; 2]; COLUMNS],
    wanted: Range<usize>,
    modulus: &Modulus,
) -> Result<[Pair; COLUMNS]> {
    let mut products = [const { [Vec::new(), Vec::new()] }; COLUMNS];
    apply_into(matrix, &columns, wanted, &mut products, modulus)?;
    Ok(products)
}

fn apply_into(
    matrix: &Cofactors,
    columns: &[[&[u64]; 2]],
    wanted: Range<usize>,
    products: &mut [Pair],
    modulus: &Modulus,
) -> Result<()> {
    let longest = columns.as_flattened().iter().map(|f| f.len()).max();
    let lens = [degree_lost(matrix) + 1, longest.unwrap_or(0)].map(|len| len.min(wanted.end));
    let len = cyclic_len(lens, wanted.clone());
    // A term is a sum of two products, and each has at most as many pairs as an entry has terms.
    let transformer = Transformer::new(modulus, 2 * lens[0], len);
    let (primes, shape) = (transformer.primes(), Shape::cyclic(len));
    let transform =
        |f: &[u64]| Spectrum::new(primes, shape, transformer.operand(truncated(f, wanted.end)));
    let row = |row: usize| Ok([transform(&matrix[0][row])?, transform(&matrix[1][row])?]);
    let rows = [row(0)?, row(1)?];
    let mut sum = Spectrum::allocate(primes, shape)?;
    for ([upper, lower], pair) in columns.iter().zip(products) {
        let (upper, lower) = (transform(upper)?, transform(lower)?);
        for ([left, right], terms) in rows.iter().zip(pair) {
            sum.set_product(left, &upper);
            sum.add_product(right, &lower);
            *terms = buffer::zeroed(wanted.len())?;
            transformer.store(sum.finish(), wanted.start, terms);
            trim(terms);
        }
    }
    Ok(())
}
