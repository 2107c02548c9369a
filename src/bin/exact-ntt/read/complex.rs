//! The input of the complex transform: reals, or one `re im` pair a line.

use exact_ntt::num_complex::Complex64;
use num_traits::ToPrimitive;

use super::cursor::Cursor;
use super::integers::Integers;
use super::number::Number;
use super::refusal::{Cause, Result, reserve};
use super::{list, polynomial};

/// Reads complex values. Several rows of two, without brackets, are pairs.
///
/// Where pairs are `expected`, one row of two is a pair as well, and ragged rows are refused.
pub fn complex(cursor: &mut Cursor, expected: bool) -> Result<Vec<Complex64>> {
    let start = cursor.at;
    let take = |cursor: &mut Cursor, _| Number::scan(cursor)?.real();
    let (reals, layout) = match list::walk(cursor, |word| word as f64, take) {
        Ok(list) => list,
        Err(refusal) => {
            cursor.at = start;
            let polynomial = polynomial::read(cursor).unwrap_or(Err(refusal))?;
            return join(&coefficients(polynomial, start)?, 1);
        }
    };
    let has_rows = layout.rows > 1 && layout.wide_rows > 0;
    let (width, note) = match layout.not_a_pair {
        _ if layout.bracketed => (1, None),
        Some(row) if has_rows && expected => return Err(Cause::NotPairs.at(row)),
        Some(_) if has_rows => (1, Some("read the rows as one list of reals")),
        None if has_rows && expected => (2, None),
        None if has_rows || expected => (
            2,
            Some("read each row as `re im`; for a list of reals, put it in brackets"),
        ),
        _ => (1, None),
    };
    cursor.notes.extend(note.map(String::from));
    join(&reals, width)
}

fn coefficients(polynomial: Integers, start: usize) -> Result<Vec<f64>> {
    if let Some(letter @ ('i' | 'j' | 'I')) = polynomial.variable {
        return Err(Cause::ImaginaryUnit(letter).at(start));
    }
    let mut reals = Vec::new();
    reserve(&mut reals, polynomial.words.len())?;
    reals.extend(polynomial.words.iter().map(|&word| word as f64));
    for (degree, value) in polynomial.wide {
        let real = value.to_f64().filter(|real| real.is_finite());
        reals[degree] = real.ok_or_else(|| {
            Cause::NotFinite(format!("the coefficient of degree {degree}")).at(start)
        })?;
    }
    Ok(reals)
}

/// Makes a complex value of each `width` reals.
fn join(reals: &[f64], width: usize) -> Result<Vec<Complex64>> {
    let mut values = Vec::new();
    reserve(&mut values, reals.len() / width)?;
    let value = |parts: &[f64]| Complex64::new(parts[0], parts.get(1).copied().unwrap_or(0.0));
    values.extend(reals.chunks_exact(width).map(value));
    Ok(values)
}
