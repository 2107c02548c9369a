//! Square roots of series: by Miller's recurrence where the series has few terms, and otherwise by
//! Newton's iteration. Every division is exact, or shows that there is no root.

use num_bigint::BigInt;
use num_traits::Zero;

use super::power::miller;
use super::quotient::divide;
use super::size::{Forecast, bytes, room};
use super::terms::{count_and_bits, low, spread, trimmed};
use super::words;
use crate::bigint::integer::{Sealed, build_term};
use crate::buffer;
use crate::convolution::convolve_within;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::tuning::integer_polynomials::{TERMWISE_ROOT, root_by_miller_pays};

/// The first `terms` terms of the root whose lowest term is positive, unless one is no integer.
pub fn sqrt_series(f: &[BigInt], terms: usize) -> Result<Option<Vec<BigInt>>> {
    let lowest = f.iter().position(|term| !term.is_zero());
    let (lowest, shift) = lowest.map_or((usize::MAX, terms), |lowest| (lowest, lowest / 2));
    let has_first = lowest.is_multiple_of(2) && shift < terms;
    let first = has_first.then(|| exact_root(&f[lowest])).transpose()?;
    let Some(first) = first.flatten() else {
        // A series that is zero as far as it is asked for has the root zero.
        return Ok((lowest >= terms).then(Vec::new));
    };
    match whole_or_cut(low(&f[lowest..], terms - shift), &first, terms - shift) {
        Err(Error::FractionInQuotient { .. }) => Ok(None),
        root => spread(root?, shift, 1).map(Some),
    }
}

/// The first `len` terms, or fewer if the rest are zero.
fn whole_or_cut(f: &[BigInt], first: &Int, len: usize) -> Result<Vec<BigInt>> {
    if f.len() == 1 || f.len() < len / 8 {
        // Past `f`, a root that ends at half its degree has nothing left to match.
        let start = root(f, first, f.len(), &mut Forecast::new(f.len()))?;
        if 2 * trimmed(&start).len() <= f.len() + 1 {
            return Ok(start);
        }
    }
    root(
        f,
        first,
        buffer::checked_len(len as u128)?,
        &mut Forecast::new(len),
    )
}

fn exact_root(square: &BigInt) -> Result<Option<Int>> {
    if square.is_negative() {
        return Ok(None);
    }
    let square = square.to_int()?;
    let root = square.try_sqrt()?;
    Ok((root.try_mul(&root)? == *square).then_some(root))
}

/// Exactly `len` terms, from the `first`. A fraction is an error.
fn root(f: &[BigInt], first: &Int, len: usize, forecast: &mut Forecast) -> Result<Vec<BigInt>> {
    let f = low(f, len);
    let (count, bits) = count_and_bits(f);
    if count > len / 4
        && let Some(root) = first.as_i64().and_then(|first| words::root(f, first, len))
    {
        forecast.record_words(len);
        return buffer::collected(root.into_iter().map(BigInt::from));
    } else if root_by_miller_pays(count, bits, len) {
        return miller(f, [1, 2], build_term(first.lend())?, len, forecast);
    } else if len <= TERMWISE_ROOT {
        return by_terms(f, first, len, forecast);
    }
    // The second half is `(f − known²)/(2·known)`.
    let half = len.div_ceil(2);
    let mut known = root(f, first, half, forecast)?;
    let (held, mut excess) = (
        || room(bytes(f) + bytes(&known)),
        buffer::reserved(len - half)?,
    );
    let square: Vec<Int> = convolve_within([trimmed(&known); 2], half..len, &held)?;
    for (degree, mut term) in (half..).zip(square) {
        term.accumulate(&*f.get(degree).unwrap_or(&BigInt::ZERO).to_int()?, true)?;
        if !term.divide_exactly(&Int::new_const(-2))? {
            return Err(Error::FractionInQuotient { degree });
        }
        excess.push(build_term(term.lend())?);
    }
    let next = divide(&excess, &known, len - half, forecast)?;
    buffer::extend(&mut known, next.into_iter()).map(|()| known)
}

/// By `2·g[0]·g[k] = f[k] − Σ g[i]·g[k − i]`, in which each product but a square comes twice.
fn by_terms(f: &[BigInt], first: &Int, len: usize, forecast: &mut Forecast) -> Result<Vec<BigInt>> {
    let (mut root, mut widest) = (buffer::reserved::<Int>(len)?, first.len());
    let divisor = first.try_mul(&Int::new_const(-2))?;
    root.push(first.try_clone()?);
    for k in 1..len {
        let mut sum = Int::ZERO;
        let pairs = (1..k.div_ceil(2)).map(|i| (root[i].lend(), root[k - i].lend()));
        sum.add_dot(pairs, [widest; 2])?;
        sum.shift_up(1)?;
        if k % 2 == 0 {
            sum.add_product(root[k / 2].lend(), root[k / 2].lend())?;
        }
        sum.accumulate(&*f.get(k).unwrap_or(&BigInt::ZERO).to_int()?, true)?;
        if !sum.divide_exactly(&divisor)? {
            return Err(Error::FractionInQuotient { degree: k });
        }
        widest = widest.max(sum.len());
        root.push(sum);
    }
    let finish = |term: Int| {
        forecast
            .record(term.bits())
            .and_then(|()| BigInt::from_int(term))
    };
    buffer::try_collected(root.into_iter().map(finish))
}
